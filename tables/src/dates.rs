//! A person's first and last day.

use placet_domain::intake::table::date::{Order, Reading};
use placet_domain::intake::table::{NO_DATE, Row, words};
use placet_domain::{Refusal, Span, Timestamp};

use crate::Line;
use crate::guide::Meaning;
use crate::header::Header;

/// Windows counts time in tenths of a microsecond, from this long before 1970.
const WINDOWS_EPOCH_MILLIS: i64 = 11_644_473_600_000;
/// HR systems and directories write "never" as a day that is further off than this.
const NEVER: Span = Span::days(365 * 200);
const FURTHEST_START: Span = Span::days(365 * 5);
const CENTURY: Span = Span::days(36_525);

type Today = (Timestamp, Reading);

/// The order of day and month does not matter where both readings have passed.
fn read(
    cell: &str,
    (now, dates): Today,
    as_day: fn(&Reading, &str) -> Result<Timestamp, Refusal>,
) -> Result<Timestamp, Refusal> {
    as_day(&dates, cell).or_else(|doubt| {
        let [one, other] =
            [Order::Dmy, Order::Mdy].map(|order| as_day(&Reading { order: Some(order), ..dates }, cell).ok());
        one.zip(other).map(|(one, other)| one.max(other)).filter(|later| *later < now).ok_or(doubt)
    })
}

/// `None` for one that never comes.
pub fn end(cell: &str, today: Today) -> Result<Option<Timestamp>, Refusal> {
    let end = match cell.parse::<i64>().ok().filter(|_| cell.len() > 16) {
        Some(ticks) => Timestamp::from(ticks / 10_000 - WINDOWS_EPOCH_MILLIS),
        None => read(cell, today, Reading::end)?,
    };
    Ok(Some(end).filter(|end| *end < today.0 + NEVER))
}

/// A year of two digits is read as one of this century, which for someone's first day can be a hundred years late.
fn start(cell: &str, today: Today) -> Result<Timestamp, Refusal> {
    let has_century = cell.as_bytes().windows(4).any(|part| part.iter().all(u8::is_ascii_digit));
    let start = read(cell, today, Reading::start)?;
    Ok(if !has_century && start > today.0 + FURTHEST_START { start - CENTURY } else { start })
}

/// Leaves an instant or [`NO_DATE`] in `starts_on` and `left_on`. A last day that has passed is a status instead.
pub fn settle(row: &mut Row, header: &Header, line: &Line<'_>, today: Today) {
    let written = |date: Option<Timestamp>| date.map_or(NO_DATE.to_owned(), |at| at.to_string());
    let says_none = |cell: &str| words::yes_or_no(cell) == Some(false) || words::means_no_end(cell);
    let cells = header
        .meanings
        .iter()
        .zip(line.cells)
        .filter(|(meaning, _)| matches!(meaning, Meaning::Column("left_on")));
    // What is no date here has been read as a status, or refused.
    let ends =
        cells.filter_map(
            |(_, cell)| if cell.is_empty() || says_none(cell) { Some(None) } else { end(cell, today).ok() },
        );
    let ends = Vec::from_iter(ends);
    let first = ends.iter().flatten().min().copied();
    let is_news = !ends.is_empty() && first.is_none_or(|end| end >= today.0);
    row.set("left_on", if is_news { written(first) } else { String::new() });

    let start = row.cell("starts_on").map(|cell| (!says_none(cell)).then(|| start(cell, today)).transpose());
    match start.transpose() {
        Ok(start) => row.set("starts_on", start.map(written).unwrap_or_default()),
        Err(refusal) => {
            row.faults.push(("starts_on".to_owned(), refusal));
            row.set("starts_on", "");
        }
    }
}
