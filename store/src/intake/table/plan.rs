//! The rows of a checked table that change something. A short plan is one transaction. A long one is staged in the
//! store, which changes nothing, and then committed by one small write. From then on it is carried out to its end, a
//! batch at a time, by whoever began it or else by a workflow.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use diesel::prelude::*;
use placet_domain::intake::table::{Kind, Options, Progress, Remark, Row};
use placet_domain::journal::process::ProcessKind;
use placet_domain::people::person::Person;
use placet_domain::permission::Action;
use placet_domain::{Actor, ImportId, Refusal, Span, Timestamp};
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::{Oversight, Report, grants, users};
use crate::access::Affected;
use crate::db::query::new_id;
use crate::db::schema::{import_batches as batches, imports};
use crate::db::transaction::Tx;
use crate::{Mode, Result, Store};

const STAGING: &str = "staging";
const COMMITTED: &str = "committed";
const OVER: &str = "over";
/// How long a workflow leaves an import to whoever has carried out its last batch.
const ATTENDED_FOR: Span = Span::seconds(10);
/// Of one step of the workflow's, which has ten seconds.
const LONGEST_TURN: Duration = Duration::from_secs(3);

/// All people are saved before any is linked to a manager.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Step {
    Rows,
    Managers,
}

#[derive(Serialize, Deserialize)]
struct Terms {
    /// `None` is the operator.
    by: Option<Person>,
    options: Options,
}

/// A row's number, cells and attributes.
type Staged = (usize, Vec<String>, BTreeMap<String, String>);

pub(super) struct Plan<'a> {
    store: &'a Store,
    kind: Kind,
    terms: Terms,
    mode: Mode,
    /// For each step, what is not staged yet.
    pending: [Vec<Staged>; 2],
    /// Once it has outgrown one transaction.
    id: Option<ImportId>,
    rows: i64,
}

impl<'a> Plan<'a> {
    pub fn new(store: &'a Store, actor: &Actor, kind: Kind, options: Options, mode: Mode) -> Self {
        let by = if let Actor::Person(person) = actor { Some(person.clone()) } else { None };
        Self {
            store,
            kind,
            terms: Terms { by, options },
            mode,
            pending: Default::default(),
            id: None,
            rows: 0,
        }
    }

    pub fn add(&mut self, step: Step, rows: Vec<Row>) -> Result<()> {
        let size = if self.kind == Kind::Users { users::BATCH } else { grants::BATCH };
        for row in rows.into_iter().filter(|_| self.mode == Mode::Apply).collect::<Vec<_>>() {
            if self.pending[step as usize].len() == size {
                self.stage(step)?;
            }
            self.pending[step as usize].push((row.number, row.cells, row.attributes));
        }
        Ok(())
    }

    fn stage(&mut self, step: Step) -> Result<ImportId> {
        let rows = std::mem::take(&mut self.pending[step as usize]);
        let (id, content) =
            (self.id.clone().map_or_else(|| new_id().parse(), Ok)?, serde_json::to_string(&rows)?);
        self.store.write(|tx| {
            let attended = imports::attended_until.eq((tx.now + ATTENDED_FOR).millis());
            if self.id.is_none() {
                let terms = imports::terms.eq(serde_json::to_string(&self.terms)?);
                let row = (
                    imports::id.eq(id.as_str()),
                    imports::kind.eq(<&str>::from(self.kind)),
                    imports::state.eq(STAGING),
                );
                diesel::insert_into(imports::table).values((row, terms, attended)).execute(tx.conn)?;
            } else if diesel::update(imports::table.find(id.as_str()).filter(imports::state.eq(STAGING)))
                .set(attended)
                .execute(tx.conn)?
                == 0
            {
                return Err(Refusal::ImportDropped.into());
            }
            let key = (
                batches::import_id.eq(id.as_str()),
                batches::step.eq(step as i32),
                batches::position.eq(self.rows),
            );
            Ok(diesel::insert_into(batches::table)
                .values((key, batches::content.eq(&content)))
                .execute(tx.conn)?)
        })?;
        self.rows += i64::try_from(rows.len())?;
        Ok(self.id.insert(id).clone())
    }

    pub fn discard(self) -> Result<()> {
        self.id.map_or(Ok(()), |id| self.store.drop_import(id.as_str()))
    }

    /// `report` hears of the rows that a change since the check has ruled out.
    pub fn carry_out(
        mut self,
        oversight: &Oversight<'_>,
        report: &mut Report<'_>,
    ) -> Result<Option<Progress>> {
        let store = self.store;
        if self.id.is_none() {
            let report = RefCell::new(report);
            return store.write(|tx| {
                let report = &mut **report.borrow_mut();
                for (step, rows) in [Step::Rows, Step::Managers].into_iter().zip(self.pending.clone()) {
                    tx.carry_out_batch(self.kind, &self.terms, step, rows, report)?;
                }
                tx.conclude(self.kind, &self.terms).and_then(|()| report.require_no_fault()).map(|()| None)
            });
        }
        self.stage(Step::Rows)?;
        let id = self.stage(Step::Managers)?;
        store.write(|tx| {
            // After any erasure that is under way, which drops what is staged.
            tx.lock_installation()?;
            let committed = (imports::state.eq(COMMITTED), imports::row_count.eq(self.rows));
            if diesel::update(imports::table.find(id.as_str()).filter(imports::state.eq(STAGING)))
                .set(committed)
                .execute(tx.conn)?
                == 0
            {
                return Err(Refusal::ImportDropped.into());
            }
            tx.audit(
                &self.terms.actor(),
                "import.committed",
                &id,
                json!({ "table": self.kind, "rows": self.rows }),
            )?;
            tx.wake(&ProcessKind::Import.of(&id))
        })?;
        loop {
            let is_last = oversight.wait_until.is_some_and(|until| Instant::now() >= until);
            let progress = store.next_batch(&id, !is_last, report)?;
            oversight.progress.inspect(|tell| tell(&progress));
            if is_last || progress.is_over {
                return Ok(Some(progress));
            }
        }
    }
}

impl Terms {
    fn actor(&self) -> Actor {
        self.by.clone().map_or(Actor::Operator, Actor::Person)
    }
}

impl Tx<'_> {
    /// Each row is judged again, under the locks. One that no longer passes is a fault, and is left out.
    fn carry_out_batch(
        &mut self,
        kind: Kind,
        terms: &Terms,
        step: Step,
        rows: Vec<Staged>,
        report: &mut Report<'_>,
    ) -> Result<()> {
        self.lock_installation()?;
        let row = |(number, cells, attributes)| Row {
            kind,
            number,
            cells,
            attributes,
            surplus: None,
            sheet: None,
            skipped: None,
            faults: Vec::new(),
        };
        let (rows, by) = (Vec::from_iter(rows.into_iter().map(row)), (&terms.actor(), terms.options));
        // The check has said all that there is to say of the others.
        let mut faults = |remark: Remark| {
            remark
                .refusal
                .into_iter()
                .for_each(|own| report.fault_at(remark.row, remark.subject.clone(), own))
        };
        let report = &mut Report::new(&mut faults);
        match (kind, step) {
            _ if rows.is_empty() => Ok(()),
            (Kind::Users, Step::Rows) => rows.iter().try_for_each(|row| users::save(self, by, row, report)),
            (Kind::Users, Step::Managers) => {
                rows.iter().try_for_each(|row| users::link(self, by.0, row, report))
            }
            _ => grants::give(self, by, rows, report),
        }
    }

    fn conclude(&mut self, kind: Kind, terms: &Terms) -> Result<()> {
        if kind == Kind::Users { self.reassign(&terms.actor(), Affected::All) } else { Ok(()) }
    }

    fn import_progress(&mut self, id: &ImportId) -> Result<Progress> {
        let counts = (imports::row_count, imports::rows_done, imports::rows_left_out);
        let row = imports::table
            .find(id.as_str())
            .select((imports::kind, imports::state, counts))
            .first(self.conn)
            .optional()?;
        let (kind, state, (rows, done, left_out)): (String, String, _) = row.ok_or(Refusal::UnknownEntry)?;
        Ok(Progress { id: id.clone(), kind: kind.parse()?, rows, done, left_out, is_over: state == OVER })
    }

    fn next_batch(&mut self, id: &ImportId, is_attended: bool, report: &mut Report<'_>) -> Result<Progress> {
        self.lock_installation()?;
        let (before, import) = (self.import_progress(id)?, imports::table.find(id.as_str()));
        if before.is_over {
            return Ok(before);
        }
        let terms: Terms = serde_json::from_str(&import.select(imports::terms).first::<String>(self.conn)?)?;
        let own = batches::table
            .filter(batches::import_id.eq(id.as_str()))
            .order((batches::step, batches::position));
        let next: Option<(i32, i64, String)> =
            own.select((batches::step, batches::position, batches::content)).first(self.conn).optional()?;
        let Some((step, position, content)) = next else {
            self.conclude(before.kind, &terms)?;
            self.wake_moves_after(id)?;
            diesel::update(import)
                .set((imports::state.eq(OVER), imports::terms.eq("")))
                .execute(self.conn)?;
            self.audit(&terms.actor(), "import.finished", id, json!({ "left_out": before.left_out }))?;
            return self.close(&ProcessKind::Import.of(id)).map(|_| Progress { is_over: true, ..before });
        };
        let (rows, faults): (Vec<Staged>, _) = (serde_json::from_str(&content)?, report.faults);
        let done = before.done + i64::try_from(rows.len())?;
        self.carry_out_batch(
            before.kind,
            &terms,
            if step == 0 { Step::Rows } else { Step::Managers },
            rows,
            report,
        )?;
        let left_out = before.left_out + i64::try_from(report.faults - faults)?;
        let attended_until = if is_attended { self.now + ATTENDED_FOR } else { self.now };
        let fields = (
            imports::rows_done.eq(done),
            imports::rows_left_out.eq(left_out),
            imports::attended_until.eq(attended_until.millis()),
        );
        diesel::update(import).set(fields).execute(self.conn)?;
        diesel::delete(batches::table.find((id.as_str(), step, position))).execute(self.conn)?;
        Ok(Progress { done, left_out, ..before })
    }

    /// For an erasure: what is staged may name the person. Says whether any import is still being carried out.
    pub(crate) fn drop_staged_imports(&mut self) -> Result<bool> {
        diesel::delete(imports::table.filter(imports::state.eq(STAGING))).execute(self.conn)?;
        Ok(!self.committed_imports()?.is_empty())
    }

    fn committed_imports(&mut self) -> Result<Vec<ImportId>> {
        let all = imports::table.filter(imports::state.eq(COMMITTED)).order(imports::id).select(imports::id);
        all.load::<String>(self.conn)?.iter().map(|id| Ok(id.parse()?)).collect()
    }
}

impl Store {
    fn next_batch(&self, id: &ImportId, is_attended: bool, report: &mut Report<'_>) -> Result<Progress> {
        let (began, report) = (Instant::now(), RefCell::new(report));
        let progress = self.write(|tx| tx.next_batch(id, is_attended, &mut report.borrow_mut()))?;
        if !progress.is_over {
            self.let_others_write(began.elapsed());
        }
        Ok(progress)
    }

    /// Carries out what is left of any import, for a caller that must not see half of one.
    pub(crate) fn finish_imports(&self) -> Result<()> {
        for id in self.read(|tx| tx.committed_imports())? {
            while !self.next_batch(&id, true, &mut Report::new(&mut drop))?.is_over {}
        }
        Ok(())
    }

    /// The workflow's step. Says when to come back, unless the import is over.
    pub fn carry_on_import(&self, actor: &Actor, id: &ImportId) -> Result<Option<Timestamp>> {
        actor.require(Action::RunProcess)?;
        let running = imports::table
            .find(id.as_str())
            .filter(imports::state.eq(COMMITTED))
            .select(imports::attended_until);
        let Some(until) = self.read(|tx| Ok(running.first::<i64>(tx.conn).optional()?))? else {
            return Ok(None);
        };
        let began = Instant::now();
        while until <= self.now().millis() && began.elapsed() < LONGEST_TURN {
            if self.next_batch(id, false, &mut Report::new(&mut drop))?.is_over {
                return Ok(None);
            }
        }
        Ok(Some(until.into()))
    }

    pub fn import_progress(&self, actor: &Actor, id: &ImportId) -> Result<Progress> {
        actor.require(Action::Administer)?;
        self.read(|tx| tx.import_progress(id))
    }

    pub fn running_imports(&self, actor: &Actor) -> Result<Vec<Progress>> {
        actor.require(Action::Administer)?;
        self.snapshot(|tx| tx.committed_imports()?.iter().map(|id| tx.import_progress(id)).collect())
    }

    /// Those that are over, or were cut off before they were committed, and have lain for that long.
    pub(crate) fn prune_imports(&self, after: Span) -> Result<usize> {
        let old = imports::table.filter(
            imports::state.ne(COMMITTED).and(imports::attended_until.lt((self.now() - after).millis())),
        );
        let ids: Vec<String> = self.read(|tx| Ok(old.select(imports::id).load(tx.conn)?))?;
        ids.iter().try_for_each(|id| self.drop_import(id)).map(|()| ids.len())
    }

    /// A few batches at a time, as they came.
    fn drop_import(&self, id: &str) -> Result<()> {
        // First, so that what is left of it can never be committed.
        let uncommitted = imports::table.find(id).filter(imports::state.ne(COMMITTED));
        if self
            .write(|tx| Ok(diesel::update(uncommitted).set(imports::state.eq(OVER)).execute(tx.conn)?))?
            == 0
        {
            return Ok(());
        }
        let own = batches::table.filter(batches::import_id.eq(id));
        loop {
            let some: Vec<i64> =
                self.read(|tx| Ok(own.select(batches::position).limit(20).load(tx.conn)?))?;
            if some.is_empty() {
                return self
                    .write(|tx| Ok(diesel::delete(imports::table.find(id)).execute(tx.conn).map(drop)?));
            }
            self.write(|tx| {
                Ok(diesel::delete(own.filter(batches::position.eq_any(&some))).execute(tx.conn)?)
            })?;
        }
    }
}
