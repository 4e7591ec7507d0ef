//! Imports a table: all of it, or with any fault none. The whole table is checked first, with reads alone, so that a
//! long one holds nobody up. What it would change becomes a plan, which is then carried out.

mod export;
mod grants;
mod names;
mod plan;
mod report;
pub(crate) mod upload;
mod users;

use std::time::Instant;

use placet_domain::Actor;
use placet_domain::intake::table::{Kind, Options, Progress, Remark, Row, Source};
use placet_domain::people::leaver;
use placet_domain::permission::Action;

use self::plan::Plan;
use self::report::Report;
use crate::db::transaction::Tx;
use crate::{Mode, Result, Store};

/// What the caller of a long import wants, beside its [`Options`].
#[derive(Default)]
pub struct Oversight<'a> {
    /// It is refused if it would disable more people. A dry run shows all that would happen.
    pub most_disabled: Option<usize>,
    /// Hears of each batch that has been carried out.
    pub progress: Option<&'a dyn Fn(&Progress)>,
    /// What is left to carry out by then is left to a worker.
    pub wait_until: Option<Instant>,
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
        self.import_within(actor, source, (options, Oversight::default()), mode, sink).map(drop)
    }

    /// Says how far it has got, if it was too long for one transaction.
    pub fn import_within(
        &self,
        actor: &Actor,
        source: &mut impl Source,
        (options, oversight): (Options, Oversight<'_>),
        mode: Mode,
        sink: &mut dyn FnMut(Remark),
    ) -> Result<Option<Progress>> {
        actor.require(Action::Administer)?;
        // It may rest on an earlier one, as grants do on people.
        self.finish_imports()?;
        let (report, kind) = (&mut Report::new(sink), source.kind());
        let mut plan = Plan::new(self, actor, kind, options, mode);
        let checked = match kind {
            Kind::Grants => grants::check(self, (actor, options), source, report, &mut plan),
            Kind::Users => users::check(self, options, source, report, &mut plan),
            // A master list is short.
            Kind::Sml => {
                let run = |tx: &mut Tx<'_>| {
                    tx.lock_installation()?;
                    names::import(tx, actor, source, report).and_then(|()| report.require_no_fault())
                };
                return if mode == Mode::DryRun { self.rehearse(run) } else { self.write_once(run) }
                    .map(|()| None);
            }
        };
        let most = oversight.most_disabled.filter(|_| mode == Mode::Apply);
        match checked
            .and_then(|()| report.require_no_fault())
            .and_then(|()| Ok(leaver::check_count(report.disabled, most)?))
        {
            Ok(()) if mode == Mode::DryRun => Ok(None),
            Ok(()) => plan.carry_out(&oversight, report),
            Err(cause) => plan.discard().and(Err(cause)),
        }
    }
}

/// Hands `each` the table's rows, `size` at a time.
fn in_batches(
    source: &mut impl Source,
    size: usize,
    mut each: impl FnMut(Vec<Row>) -> Result<()>,
) -> Result<()> {
    let mut batch = Vec::new();
    source.visit(|row| {
        batch.push(row);
        if batch.len() < size { Ok(()) } else { each(std::mem::take(&mut batch)) }
    })?;
    each(batch)
}
