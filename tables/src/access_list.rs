//! Makes rows of grants of a line of an access list, be it a list or a matrix.

use placet_domain::Refusal;
use placet_domain::catalog::application::Application;
use placet_domain::intake::table::date::{Order, Reading};
use placet_domain::intake::table::{Outcome, Row, words};

use crate::Line;
use crate::guide::{Guide, Meaning};
use crate::header::Header;

/// `subject` is the application that the table or its sheet is about.
pub fn read(
    mut row: Row,
    header: &Header,
    line: &Line<'_>,
    guide: &Guide,
    subject: Option<&Application>,
) -> Result<Vec<Row>, Refusal> {
    let defaults = [("application", subject.map(|own| own.id.as_str())), ("client", guide.client.as_deref())];
    for (column, default) in defaults {
        if let Some(default) = default.filter(|_| row.cell(column).is_none()) {
            row.set(column, default);
        }
    }
    if row.cell("valid_until").is_some_and(words::means_no_end) {
        row.set("valid_until", "");
    }
    if !header.has("valid_until") && row.skipped.is_none() {
        refuse_unread_end(header, line, guide)?;
    }
    if !header.is_matrix() {
        return Ok(vec![row]);
    }
    let mut rows = Vec::new();
    for (index, cell) in line.cells.iter().enumerate().take(header.cells.len()) {
        let (heading, tick) = (&header.cells[index], words::is_ticked(cell));
        if cell.is_empty() || tick == Some(false) {
            continue;
        }
        let mut own = row.clone();
        match (&header.meanings[index], subject) {
            (Meaning::Role(role), _) => {
                own.set("role", role);
                let doubt = Refusal::UnknownMark { value: (*cell).to_owned(), other: heading.clone() };
                own.faults.extend(tick.is_none().then(|| (heading.clone(), doubt)));
            }
            (Meaning::RolesIn(application), _) => {
                own.set("application", application);
                own.set("role", *cell);
            }
            // A row's number is a 1 too.
            (Meaning::Unknown, Some(application))
                if tick.is_some() && *cell != "1" && !heading.is_empty() =>
            {
                if !application.roles.is_empty() {
                    let application = application.name.to_string();
                    return Err(Refusal::UnknownRoleColumn { value: heading.clone(), application });
                }
                own.set("role", heading);
            }
            _ => continue,
        }
        let is_struck = line.struck.contains(&index).then_some(Outcome::Struck);
        own.skipped =
            own.skipped.or(is_struck).or(line.hidden_columns.contains(&index).then_some(Outcome::Hidden));
        rows.push(own);
    }
    Ok(rows)
}

/// An end under a heading that is not understood would silently become "no end".
fn refuse_unread_end(header: &Header, line: &Line<'_>, guide: &Guide) -> Result<(), Refusal> {
    let is_date = |cell: &str| {
        let reads_as = |order| {
            guide.today.is_none_or(|(_, dates)| Reading { order: Some(order), ..dates }.end(cell).is_ok())
        };
        cell.contains(|c: char| c.is_ascii_digit())
            && cell.parse::<u64>().is_err()
            && (reads_as(Order::Dmy) || reads_as(Order::Mdy))
    };
    for (index, heading) in header.unknown() {
        let cell = line.cells.get(index).filter(|cell| !cell.is_empty());
        if cell.is_some_and(|cell| header.like_an_end[index].unwrap_or_else(|| is_date(cell))) {
            return Err(Refusal::UnknownColumn { value: heading.clone(), field: "valid_until" });
        }
    }
    Ok(())
}
