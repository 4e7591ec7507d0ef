//! Finds the header among the first rows, and puts each later row's cells in the order of the columns.

use placet_domain::Refusal;
use placet_domain::intake::table::{Column, Kind, Row};

use crate::write::as_written;

/// How many rows a title and notes can take.
pub const SEARCHED: usize = 50;

fn key(heading: &str) -> String {
    heading.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// A column's own name wins over an alias.
fn place(column: &Column, keys: &[String]) -> Option<usize> {
    let by = |is_it: &dyn Fn(&str) -> bool| keys.iter().position(|own| is_it(own));
    by(&|own| own == key(column.name)).or_else(|| by(&|own| column.aliases.contains(&own)))
}

/// Whether these cells name every required column, and how many columns they name.
pub fn likeness(kind: Kind, cells: &[&str]) -> (bool, usize) {
    let keys = Vec::from_iter(cells.iter().map(|cell| key(cell)));
    let is_there = |column: &&Column| place(column, &keys).is_some();
    (
        kind.columns().iter().filter(|own| own.required).all(|own| is_there(&own)),
        kind.columns().iter().filter(is_there).count(),
    )
}

fn tidy(cell: &str) -> &str {
    let trimmed =
        cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}'));
    // After a stray space, quotes were not read as quotes.
    let unquoted =
        trimmed.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).filter(|_| cell.starts_with(' '));
    as_written(unquoted.map_or(trimmed, str::trim))
}

pub struct Layout {
    kind: Kind,
    header: Option<Header>,
    /// The row that came nearest to being the header.
    nearest: (usize, Vec<String>),
}

struct Header {
    cells: Vec<String>,
    places: Vec<Option<usize>>,
    ignored: Vec<String>,
}

impl Layout {
    pub fn new(kind: Kind) -> Self {
        Self { kind, header: None, nearest: Default::default() }
    }

    /// `None` for a title, the header or an empty row.
    pub fn read(&mut self, number: usize, cells: &[&str]) -> Result<Option<Row>, Refusal> {
        let cells = Vec::from_iter(cells.iter().map(|cell| tidy(cell)));
        let Some(header) = &self.header else { return self.look_for_header(number, &cells).map(|()| None) };
        // Files that were pasted together repeat the header.
        if cells.iter().all(|cell| cell.is_empty()) || cells.len() > 1 && cells == header.cells {
            return Ok(None);
        }
        let at = |place: &Option<usize>| {
            place.and_then(|place| cells.get(place)).copied().unwrap_or_default().to_owned()
        };
        let width = header.cells.iter().rposition(|own| !own.is_empty()).map_or(0, |last| last + 1);
        let surplus = cells.iter().skip(width).find(|cell| !cell.is_empty()).map(|cell| (*cell).to_owned());
        Ok(Some(Row { kind: self.kind, number, cells: header.places.iter().map(at).collect(), surplus }))
    }

    fn look_for_header(&mut self, number: usize, cells: &[&str]) -> Result<(), Refusal> {
        let keys = Vec::from_iter(cells.iter().map(|cell| key(cell)));
        match likeness(self.kind, cells) {
            (true, _) => self.header = Some(self.header(cells, &keys)?),
            _ if number > SEARCHED => return Err(self.no_header()),
            (_, named) if named > self.nearest.0 => self.nearest = (named, keys),
            _ => {}
        }
        Ok(())
    }

    fn header(&self, cells: &[&str], keys: &[String]) -> Result<Header, Refusal> {
        let columns = self.kind.columns();
        let places = Vec::from_iter(columns.iter().map(|column| place(column, keys)));
        let absent = Vec::from_iter(
            columns.iter().zip(&places).filter(|(_, place)| place.is_none()).map(|(column, _)| column.name),
        );
        let mut ignored = Vec::new();
        for (index, own) in
            keys.iter().enumerate().filter(|(index, own)| !own.is_empty() && !places.contains(&Some(*index)))
        {
            let value = cells[index].to_owned();
            if places.iter().flatten().any(|place| keys[*place] == *own) {
                return Err(Refusal::RepeatedColumn { value });
            }
            // An end date under a heading that is not understood would silently become "no end".
            let misspelt =
                absent.iter().find(|name| strsim::normalized_damerau_levenshtein(own, &key(name)) > 0.75);
            if let Some(field) = misspelt.or(absent.iter().find(|name| **name == "valid_until")) {
                return Err(Refusal::UnknownColumn { value, field });
            }
            ignored.push(value);
        }
        Ok(Header { cells: cells.iter().map(|cell| (*cell).to_owned()).collect(), places, ignored })
    }

    fn no_header(&self) -> Refusal {
        let missing =
            self.kind.columns().iter().filter(|own| own.required && place(own, &self.nearest.1).is_none());
        Refusal::NoHeader { value: Vec::from_iter(missing.map(|own| own.name)).join(", ") }
    }

    /// Gives the headings that were ignored.
    pub fn finish(self) -> Result<Vec<String>, Refusal> {
        let missing = self.no_header();
        self.header.map(|header| header.ignored).ok_or(missing)
    }
}
