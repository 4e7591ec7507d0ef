//! The console's page that imports a table.

use std::collections::BTreeMap;

use placet_domain::intake::table::{Outcome, Progress, Remark};
use placet_domain::{ApplicationId, Named, Refusal, RoleName};
use serde::Serialize;

const MOST_FAULTS: usize = 1000;
const MOST_ROWS: usize = 50;

#[derive(Debug, Default, Serialize)]
pub struct Import {
    pub table: String,
    /// The id of the file that is kept for the next step.
    pub upload: Option<String>,
    pub application: String,
    pub applications: Vec<Named<ApplicationId>>,
    pub client: String,
    pub date_order: String,
    pub encoding: String,
    pub sheet: String,
    pub revive: bool,
    pub code_page: Option<&'static str>,
    pub ignored: Vec<String>,
    pub other_sheets: Vec<String>,
    pub headings: Vec<ReadHeading>,
    /// What a heading can mean: a column, or for a matrix a role, by its value in the menu.
    pub columns: Vec<&'static str>,
    pub roles: BTreeMap<String, RoleName>,
    pub counts: BTreeMap<Outcome, usize>,
    pub faults: Vec<Remark>,
    /// The first rows of each outcome.
    pub groups: Vec<Group>,
    pub running: Vec<Progress>,
    pub is_done: bool,
    pub left_out: i64,
    pub refusal: Option<Refusal>,
}

#[derive(Debug, Serialize)]
pub struct ReadHeading {
    pub text: String,
    pub samples: Vec<String>,
    /// What it is read as, with the name of the role or attribute if it has one.
    pub column: &'static str,
    pub name: String,
    /// Empty where it is left to Placet.
    pub chosen: String,
}

#[derive(Debug, Serialize)]
pub struct Group {
    pub outcome: Outcome,
    pub count: usize,
    pub rows: Vec<Remark>,
    /// How many are not among them.
    pub more: usize,
}

impl Import {
    /// Counts every row, and keeps as many as a page can show.
    pub fn note(&mut self, remark: Remark) {
        let outcome = remark.outcome;
        *self.counts.entry(outcome).or_default() += 1;
        if outcome == Outcome::Fault {
            return self.faults.extend((self.faults.len() < MOST_FAULTS).then_some(remark));
        }
        let place = self.groups.binary_search_by_key(&outcome, |own| own.outcome).unwrap_or_else(|place| {
            self.groups.insert(place, Group { outcome, count: 0, rows: Vec::new(), more: 0 });
            place
        });
        let group = &mut self.groups[place];
        group.count += 1;
        group.rows.extend((group.count <= MOST_ROWS).then_some(remark));
        group.more = group.count - group.rows.len();
    }
}

/// The same page, as a long check has left it.
#[derive(Debug, Serialize)]
pub struct KeptImport(pub serde_json::Value);

#[derive(Debug, Serialize)]
pub struct Checking {
    pub rows: usize,
}

super::templates!(Import => "import", KeptImport => "import", Checking => "import-check");
