//! Imports a table in one transaction: all of it, or with any fault none.

mod export;
mod grants;
mod names;
pub(crate) mod upload;
mod users;

use placet_domain::intake::table::{Kind, Options, Outcome, Remark, Row, Source};
use placet_domain::permission::Action;
use placet_domain::{Actor, Refusal};

use crate::db::transaction::Tx;
use crate::{Error, Mode, Result, Store};

/// Passes on what is said of each row, and counts the faults.
struct Report<'a> {
    sink: &'a mut dyn FnMut(Remark),
    faults: usize,
    mode: Mode,
}

impl Report<'_> {
    fn say(&mut self, row: &Row, outcome: Outcome, subject: impl ToString) {
        (self.sink)(Remark { row: row.number, outcome, subject: subject.to_string(), refusal: None });
    }

    fn fault(&mut self, row: &Row, column: &str, refusal: Refusal) {
        self.faults += 1;
        (self.sink)(Remark {
            row: row.number,
            outcome: Outcome::Fault,
            subject: column.to_owned(),
            refusal: Some(refusal),
        });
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
        before
    }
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
        actor.require(Action::Administer)?;
        let run = |tx: &mut Tx<'_>| {
            tx.lock_installation()?;
            let report = &mut Report { sink, faults: 0, mode };
            match source.kind() {
                Kind::Grants => grants::import(tx, actor, source, options, report),
                Kind::Users => users::import(tx, actor, source, report),
                Kind::Sml => names::import(tx, actor, source, report),
            }?;
            if report.faults == 0 {
                Ok(())
            } else {
                Err(Refusal::TableHasFaults { count: report.faults }.into())
            }
        };
        if mode == Mode::DryRun { self.rehearse(run) } else { self.write(run) }
    }
}
