//! What an import says of each row.

use placet_domain::Refusal;
use placet_domain::intake::table::{Outcome, Remark, Row};

use crate::{Error, Result};

/// Passes on what is said of each row, and counts the faults.
pub(super) struct Report<'a> {
    sink: &'a mut dyn FnMut(Remark),
    pub faults: usize,
    pub disabled: usize,
}

impl<'a> Report<'a> {
    pub fn new(sink: &'a mut dyn FnMut(Remark)) -> Self {
        Self { sink, faults: 0, disabled: 0 }
    }

    pub fn require_no_fault(&self) -> Result<()> {
        if self.faults == 0 { Ok(()) } else { Err(Refusal::TableHasFaults { count: self.faults }.into()) }
    }

    pub fn say(&mut self, row: &Row, outcome: Outcome, subject: impl ToString) {
        self.disabled += usize::from(outcome == Outcome::Disabled);
        (self.sink)(Remark { row: row.number, outcome, subject: placed(row, subject), refusal: None });
    }

    pub fn fault(&mut self, row: &Row, column: &str, refusal: Refusal) {
        self.fault_at(row.number, placed(row, column), refusal);
    }

    pub fn fault_at(&mut self, row: usize, subject: String, refusal: Refusal) {
        self.faults += 1;
        (self.sink)(Remark { row, outcome: Outcome::Fault, subject, refusal: Some(refusal) });
    }

    /// A refusal becomes a fault of the row, and the import goes on to find the others.
    pub fn check<T>(&mut self, row: &Row, column: &str, outcome: Result<T>) -> Result<Option<T>> {
        match outcome {
            Err(Error::Refused(refusal)) => {
                self.fault(row, column, refusal);
                Ok(None)
            }
            other => other.map(Some),
        }
    }

    /// `None` for an empty cell, and for one that is a fault.
    pub fn read<T>(
        &mut self,
        row: &Row,
        column: &'static str,
        parse: impl FnOnce(&str) -> std::result::Result<T, Refusal>,
    ) -> Option<T> {
        let is_required = row.kind.columns().iter().any(|own| own.name == column && own.required);
        let read =
            row.cell(column).map(parse).or(is_required.then_some(Err(Refusal::Missing { field: column })));
        read?.map_err(|refusal| self.fault(row, column, refusal)).ok()
    }

    /// Says how many faults there were before this row.
    pub fn begin(&mut self, row: &Row) -> usize {
        let before = self.faults;
        if let Some(value) = row.surplus.clone() {
            self.fault(row, "–", Refusal::SurplusCell { value });
        }
        row.faults.iter().for_each(|(column, refusal)| self.fault(row, column, refusal.clone()));
        before
    }

    /// Whether the row is to be left out. If so it is reported, by these of its cells.
    pub fn skips(&mut self, row: &Row, columns: &[&str]) -> bool {
        let cells = columns.iter().filter_map(|column| row.cell(column));
        row.skipped.map(|why| self.say(row, why, Vec::from_iter(cells).join(", "))).is_some()
    }
}

/// Row numbers begin anew on each sheet.
fn placed(row: &Row, subject: impl ToString) -> String {
    subject.to_string() + &row.sheet.as_ref().map_or(String::new(), |sheet| format!(" ({sheet})"))
}
