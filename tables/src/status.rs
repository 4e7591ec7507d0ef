//! Whether a row's person is active, or its grant holds. This is never guessed.

use placet_domain::Refusal;
use placet_domain::intake::table::{Kind, Outcome, Row, words};

use crate::guide::{Guide, Meaning};
use crate::header::{Header, STATUSES};
use crate::{Line, dates};

/// In Active Directory's `userAccountControl`.
const ACCOUNT_DISABLED: u32 = 2;
/// No status word is longer.
const LONGEST_WORD: usize = 24;

/// Leaves the answer in `active`, and skips a grant that does not hold.
pub fn settle(row: &mut Row, header: &Header, line: &Line<'_>, guide: &Guide) -> Result<(), Refusal> {
    let mut said = None;
    for ((meaning, heading), cell) in header.meanings.iter().zip(&header.cells).zip(line.cells) {
        if let Meaning::Column(column) = meaning
            && STATUSES.contains(column)
            && !cell.is_empty()
        {
            match read(row.kind, column, (heading, cell), guide) {
                Ok(own) => said = said.into_iter().chain(own).min(),
                Err(refusal) => row.faults.push(((*column).to_owned(), refusal)),
            }
        }
    }
    if let (Kind::Users, Some(today)) = (row.kind, guide.today) {
        dates::settle(row, header, line, today);
    }
    row.set("active", said.map_or(String::new(), |own| own.to_string()));
    match (said, row.kind) {
        (Some(false), Kind::Grants) => row.skipped = row.skipped.or(Some(Outcome::Revoked)),
        // Leavers are often hidden or struck through, and must leave all the same.
        (Some(false), _) => row.skipped = None,
        _ if row.skipped.is_none() => refuse_unread_status(header, line)?,
        _ => {}
    }
    Ok(())
}

/// `None` where the cell is in order and says nothing.
fn read(
    kind: Kind,
    column: &str,
    (heading, cell): (&str, &str),
    guide: &Guide,
) -> Result<Option<bool>, Refusal> {
    let (word, answer) = (words::status(kind, cell), words::yes_or_no(cell));
    let found = match column {
        "active" => answer.or(word).or(words::is_ticked(cell)),
        // A digit or a letter is a code, whose meaning differs from system to system.
        "status" => word.or(answer.filter(|_| cell.len() > 1)),
        "disabled" => words::is_ticked(cell).map(|is_disabled| !is_disabled).or(word),
        "account_control" => {
            cell.trim_end_matches(".0").parse::<u32>().ok().map(|flags| flags & ACCOUNT_DISABLED == 0)
        }
        _ if answer == Some(false) || words::means_no_end(cell) => return Ok(None),
        "revoked_on" => Some(false),
        _ => match (answer, guide.today) {
            (None, Some(today)) => {
                return Ok(dates::end(cell, today)?.filter(|end| *end < today.0).map(|_| false));
            }
            _ => answer.map(|has_left| !has_left),
        },
    };
    found
        .map(Some)
        .ok_or_else(|| Refusal::UnknownStatus { value: cell.to_owned(), other: heading.to_owned() })
}

fn refuse_unread_status(header: &Header, line: &Line<'_>) -> Result<(), Refusal> {
    for (index, heading) in header.unknown() {
        let Some(cell) = line.cells.get(index).filter(|cell| !cell.is_empty()) else { continue };
        let says_gone = || cell.len() <= LONGEST_WORD && words::status(header.kind, cell) == Some(false);
        if header.like_a_status[index].unwrap_or_else(says_gone) {
            return Err(Refusal::UnknownColumn { value: heading.clone(), field: "status" });
        }
    }
    Ok(())
}
