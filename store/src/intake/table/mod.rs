//! Imports a table in one transaction: all of it, or with any fault none.

mod export;
mod grants;
mod managers;
mod names;
pub(crate) mod upload;
mod users;

use placet_domain::intake::table::{Kind, Options, Outcome, Remark, Row, Source};
use placet_domain::people::leaver;
use placet_domain::permission::Action;
use placet_domain::{Actor, Refusal};

use crate::db::transaction::Tx;
use crate::{Error, Mode, Result, Store};

/// Passes on what is said of each row, and counts the faults.
struct Report<'a> {
    sink: &'a mut dyn FnMut(Remark),
    faults: usize,
    disabled: usize,
    mode: Mode,
}

impl Report<'_> {
    fn say(&mut self, row: &Row, outcome: Outcome, subject: impl ToString) {
        self.disabled += usize::from(outcome == Outcome::Disabled);
        (self.sink)(Remark { row: row.number, outcome, subject: placed(row, subject), refusal: None });
    }

    fn fault(&mut self, row: &Row, column: &str, refusal: Refusal) {
        self.fault_at(row.number, placed(row, column), refusal);
    }

    fn fault_at(&mut self, row: usize, subject: String, refusal: Refusal) {
        self.faults += 1;
        (self.sink)(Remark { row, outcome: Outcome::Fault, subject, refusal: Some(refusal) });
    }

    /// A refusal becomes a fault of the row, and the import goes on to find the others.
    fn check<T>(&mut self, row: &Row, column: &str, outcome: Result<T>) -> Result<Option<T>> {
        match outcome {
            Err(Error::Refused(refusal)) => {
                self.fault(row, column, refusal);
                Ok(None)
            }
            other => other.map(Some),
        }
    }

    /// `None` for an empty cell, and for one that is a fault.
    fn read<T>(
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
    fn begin(&mut self, row: &Row) -> usize {
        let before = self.faults;
        if let Some(value) = row.surplus.clone() {
            self.fault(row, "–", Refusal::SurplusCell { value });
        }
        row.faults.iter().for_each(|(column, refusal)| self.fault(row, column, refusal.clone()));
        before
    }

    /// Whether the row is to be left out. If so it is reported, by these of its cells.
    fn skips(&mut self, row: &Row, columns: &[&str]) -> bool {
        let cells = columns.iter().filter_map(|column| row.cell(column));
        row.skipped.map(|why| self.say(row, why, Vec::from_iter(cells).join(", "))).is_some()
    }
}

/// Row numbers begin anew on each sheet.
fn placed(row: &Row, subject: impl ToString) -> String {
    subject.to_string() + &row.sheet.as_ref().map_or(String::new(), |sheet| format!(" ({sheet})"))
}

impl Store {
    /// `sink` hears of every row as it is read, so that nothing grows with the table.
    pub fn import(
        &self,
        actor: &Actor,
        source: &mut impl Source,
        options: Options,
        mode: Mode,
        sink: &mut dyn FnMut(Remark),
    ) -> Result<()> {
        self.import_within(actor, source, (options, None), mode, sink)
    }

    /// It disables no more people than `most_disabled`. A dry run shows all that would happen.
    pub fn import_within(
        &self,
        actor: &Actor,
        source: &mut impl Source,
        (options, most_disabled): (Options, Option<usize>),
        mode: Mode,
        sink: &mut dyn FnMut(Remark),
    ) -> Result<()> {
        actor.require(Action::Administer)?;
        let run = |tx: &mut Tx<'_>| {
            tx.lock_installation()?;
            let report = &mut Report { sink, faults: 0, disabled: 0, mode };
            match source.kind() {
                Kind::Grants => grants::import(tx, actor, source, options, report),
                Kind::Users => users::import(tx, actor, source, options, report),
                Kind::Sml => names::import(tx, actor, source, report),
            }?;
            if report.faults == 0 {
                Ok(leaver::check_count(report.disabled, most_disabled.filter(|_| mode == Mode::Apply))?)
            } else {
                Err(Refusal::TableHasFaults { count: report.faults }.into())
            }
        };
        if mode == Mode::DryRun { self.rehearse(run) } else { self.write(run) }
    }
}
