//! Finds the header among the first rows of a file or a sheet, and makes Placet's rows of the later ones.

use placet_domain::Refusal;
use placet_domain::catalog::application::Application;
use placet_domain::intake::table::{Kind, Outcome, Row};

use crate::guide::{Guide, Meaning};
use crate::header::{Header, SEARCHED};
use crate::write::as_written;
use crate::{Line, access_list, people, status};

pub fn tidy(cell: &str) -> &str {
    let trimmed =
        cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}'));
    // After a stray space, quotes were not read as quotes.
    let unquoted =
        trimmed.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).filter(|_| cell.starts_with(' '));
    as_written(unquoted.map_or(trimmed, str::trim))
}

/// A code fence, or the rule under the header, of a table that was copied from Markdown.
fn is_markdown(cells: &[&str]) -> bool {
    let filled = Vec::from_iter(cells.iter().filter(|cell| !cell.is_empty()));
    let is_rule = |cell: &&&str| cell.contains("---") && cell.chars().all(|c| "-:".contains(c));
    matches!(filled[..], [only] if only.starts_with("```") || only.starts_with("~~~"))
        || filled.iter().all(is_rule)
}

pub struct Layout<'a> {
    kind: Kind,
    guide: &'a Guide,
    sheet: Option<&'a str>,
    pub header: Option<Header>,
    /// The row that came nearest to being the header, with its number.
    pub nearest: Option<(usize, Header)>,
}

impl<'a> Layout<'a> {
    pub fn new(kind: Kind, guide: &'a Guide, sheet: Option<&'a str>) -> Self {
        Self { kind, guide, sheet, header: None, nearest: None }
    }

    fn subject(&self) -> Option<&'a Application> {
        self.guide.subject(self.sheet)
    }

    /// Whether it is worth going on.
    pub fn search(&mut self, line: &Line<'_>) -> bool {
        let cells = Vec::from_iter(line.cells.iter().map(|cell| tidy(cell)));
        let candidate = Header::new(self.kind, self.guide, self.sheet, &cells);
        let is_header = candidate.missing(self.subject()).is_empty();
        let score = |own: &Header| (own.named(), own.unknown().len());
        if is_header || self.nearest.as_ref().map_or((0, 0), |(_, own)| score(own)) < score(&candidate) {
            self.header = is_header.then(|| candidate.clone());
            self.nearest = Some((line.number, candidate));
        }
        !is_header && line.number <= SEARCHED
    }

    /// None for a title, the header or an empty row, and one for each cross of a matrix.
    pub fn read(&mut self, line: &Line<'_>) -> Result<Vec<Row>, Refusal> {
        let Some(header) = &self.header else {
            return if self.search(line) { Ok(Vec::new()) } else { self.check().map(|_| Vec::new()) };
        };
        let cells = Vec::from_iter(line.cells.iter().map(|cell| tidy(cell)));
        // Files that were pasted together repeat the header.
        if is_markdown(&cells) || cells.len() > 1 && cells == header.cells {
            return Ok(Vec::new());
        }
        let width = header.cells.iter().rposition(|own| !own.is_empty()).map_or(0, |last| last + 1);
        let is_struck = |index: &usize| {
            cells.get(*index).is_some_and(|cell| !cell.is_empty())
                && !matches!(header.meanings.get(*index), Some(Meaning::Role(_) | Meaning::RolesIn(_)))
        };
        let mut row = Row {
            kind: self.kind,
            number: line.number,
            cells: vec![String::new(); self.kind.columns().len()],
            surplus: cells.iter().skip(width).find(|cell| !cell.is_empty()).map(|cell| (*cell).to_owned()),
            sheet: None,
            attributes: Default::default(),
            skipped: line.is_hidden.then_some(Outcome::Hidden).or(line
                .struck
                .iter()
                .any(is_struck)
                .then_some(Outcome::Struck)),
            faults: Vec::new(),
        };
        for (meaning, cell) in header.meanings.iter().zip(&cells).filter(|(_, cell)| !cell.is_empty()) {
            match meaning {
                Meaning::Column(name) => row.set(name, *cell),
                Meaning::Attribute(name) => drop(row.attributes.insert(name.clone(), (*cell).to_owned())),
                _ => {}
            }
        }
        let line = Line { cells: &cells, ..*line };
        if self.kind != Kind::Sml {
            status::settle(&mut row, header, &line, self.guide)?;
        }
        match self.kind {
            Kind::Users => Ok(vec![people::read(row, header)]),
            Kind::Grants => access_list::read(row, header, &line, self.guide, self.subject()),
            Kind::Sml => Ok(vec![row]),
        }
    }

    /// The header, if there is one and it leaves no doubt.
    pub fn check(&self) -> Result<&Header, Refusal> {
        let Some(header) = &self.header else { return Err(self.no_header()) };
        let names_applications = header.meanings.iter().any(|own| matches!(own, Meaning::RolesIn(_)));
        if self.kind == Kind::Grants
            && !header.has("application")
            && !names_applications
            && self.subject().is_none()
        {
            return Err(self.no_application());
        }
        header.check().map(|()| header)
    }

    fn no_application(&self) -> Refusal {
        Refusal::NoApplicationColumn {
            value: self.sheet.map_or("the table".to_owned(), |own| format!("the sheet {own:?}")),
        }
    }

    fn no_header(&self) -> Refusal {
        let empty = Header::new(self.kind, self.guide, self.sheet, &[]);
        let nearest = self.nearest.as_ref().map_or(&empty, |(_, own)| own);
        match &nearest.missing(self.subject())[..] {
            // It may be a matrix, whose roles are known once its application is.
            ["application", "role"] => self.no_application(),
            missing => Refusal::NoHeader { value: missing.join(", ") },
        }
    }
}
