//! Asking for a run, and reading how the runs have gone.

use diesel::prelude::*;
use placet_domain::intake::sync::loss;
use placet_domain::intake::sync::run::{Kind, Note, Order, Report, Run, Status};
use placet_domain::journal::process::ProcessKind;
use placet_domain::people::person::Person;
use placet_domain::permission::Action;
use placet_domain::{Actor, DirectoryId, Refusal, Span, SyncRunId};
use serde_json::json;

use super::{CHUNK, Claim};
use crate::db::query::{literal, new_id};
use crate::db::schema::{sync_holds as holds, sync_notes as notes, sync_runs as runs};
use crate::db::statement::execute_on_either;
use crate::db::transaction::Tx;
use crate::{Result, Store};

/// A run that finds no worker for longer would carry out losses that nobody has seen.
const CONFIRMED_FOR: Span = Span::hours(1);

#[derive(Queryable, Selectable)]
#[diesel(table_name = runs)]
struct Row {
    id: String,
    ordered: Option<String>,
    created_at: i64,
    outcome: Option<String>,
}

impl Row {
    fn run(self) -> Result<Run> {
        Ok(Run {
            id: self.id.parse()?,
            order: self.ordered.as_deref().map(serde_json::from_str).transpose()?,
            created_at: self.created_at.into(),
            outcome: self.outcome.as_deref().map(serde_json::from_str).transpose()?,
        })
    }
}

macro_rules! runs_of {
    ($directory:expr) => {
        runs::table.filter(runs::directory_id.eq($directory.as_str())).select(Row::as_select())
    };
}

impl Tx<'_> {
    fn add_run(&mut self, directory: &DirectoryId, order: Option<Order>) -> Result<SyncRunId> {
        let id = new_id();
        let row = (
            runs::id.eq(&id),
            runs::directory_id.eq(directory.as_str()),
            runs::ordered.eq(order.as_ref().map(serde_json::to_string).transpose()?),
            runs::created_at.eq(self.now.millis()),
        );
        diesel::insert_into(runs::table).values(row).execute(self.conn)?;
        Ok(id.parse()?)
    }

    pub(super) fn first_open_run(&mut self, directory: &DirectoryId) -> Result<Option<(SyncRunId, Order)>> {
        let row = runs_of!(directory)
            .filter(runs::outcome.is_null())
            .order(runs::id)
            .first(self.conn)
            .optional()?;
        Ok(row.map(Row::run).transpose()?.map(|run| match run.order.unwrap_or_default() {
            order if run.created_at + CONFIRMED_FOR < self.now => {
                (run.id, Order { is_preview: order.is_preview, ..Order::default() })
            }
            order => (run.id, order),
        }))
    }

    pub(super) fn record_run(&mut self, claim: &Claim, report: &Report) -> Result<()> {
        let (directory, outcome) = (&claim.directory.id, &report.outcome);
        let id = claim.run.clone().map_or_else(|| self.add_run(directory, None), |(id, _)| Ok(id))?;
        diesel::update(runs::table.find(id.as_str()))
            .set(runs::outcome.eq(serde_json::to_string(outcome)?))
            .execute(self.conn)?;
        let mut all = Vec::from_iter(&report.notes);
        all.sort_by(|one, other| one.order(other));
        let rows = Vec::from_iter(all.into_iter().zip(0_i64..).map(|(note, position)| {
            (
                notes::run_id.eq(id.as_str()),
                notes::position.eq(position),
                notes::note.eq(json!(note).to_string()),
            )
        }));
        for chunk in rows.chunks(CHUNK) {
            execute_on_either!(self, diesel::insert_into(notes::table).values(chunk))?;
        }
        if outcome.has_changes() && !claim.order().is_preview {
            self.audit(
                &Actor::System,
                "directory.synced",
                directory,
                json!({ "run": id, "counts": outcome.counts }),
            )?;
        }
        Ok(())
    }

    /// Those whom the last runs have disabled without asking.
    pub(super) fn recent_leavers(&mut self, directory: &DirectoryId) -> Result<usize> {
        let recent: Vec<Row> = runs_of!(directory)
            .filter(runs::created_at.gt((self.now - loss::COUNTED_FOR).millis()))
            .load(self.conn)?;
        let recent = recent.into_iter().map(Row::run).collect::<Result<Vec<_>>>()?;
        let unasked = recent.into_iter().filter(|own| own.order.unwrap_or_default() == Order::default());
        Ok(unasked.filter_map(|own| own.outcome).map(|own| own.count(Kind::Disabled)).sum())
    }

    /// This area's part of an erasure. A preview or a fault can name someone without knowing their id.
    pub(crate) fn forget_syncs(&mut self, person: &Person) -> Result<()> {
        let link = self.person_links(&[person.id.as_str()])?.remove(&person.id);
        let names = [person.id.as_str(), person.username.as_str(), person.email.as_str()];
        for name in names.into_iter().chain(link.as_ref().map(|own| own.dn.as_str())) {
            let pattern = format!("%{}%", literal(&json!(name).to_string()));
            diesel::delete(notes::table.filter(notes::note.like(pattern).escape('\\'))).execute(self.conn)?;
        }
        diesel::delete(holds::table.filter(holds::person_id.eq(person.id.as_str()))).execute(self.conn)?;
        self.unlink_person(&person.id)
    }

    pub(crate) fn sync_statuses(&mut self) -> Result<Vec<Status>> {
        let mut all = Vec::new();
        for directory in self.directories()? {
            let (state, is_running) = self.sync_state(&directory.id)?;
            all.push(Status {
                read_at: state.read_at,
                fully_read_at: state.fully_read_at,
                // A first run can take minutes.
                is_stale: state.is_stale(&directory, self.now) && (!is_running || state.failure.is_some()),
                failure: state.failure.map(|(_, fault)| fault),
                is_running,
                waiting: self.count_held(&directory.id)?,
                directory,
            });
        }
        Ok(all)
    }
}

impl Store {
    /// A full read, which the directory's workflow makes as soon as it is free.
    pub fn request_sync(&self, actor: &Actor, id: &DirectoryId, order: Order) -> Result<SyncRunId> {
        actor.require(Action::Administer)?;
        self.write(|tx| {
            tx.lock_installation()?;
            if tx.known_directory(id)?.0.disabled {
                return Err(Refusal::DirectoryDisabled.into());
            }
            let run = tx.add_run(id, Some(order))?;
            if (order.confirmed > 0 || order.confirms_all) && !order.is_preview {
                let detail = json!({ "run": run, "waiting": tx.count_held(id)? });
                tx.audit(actor, "directory.losses-confirmed", id, detail)?;
            }
            tx.wake(&ProcessKind::Sync.of(id)).map(|()| run)
        })
    }

    pub fn sync_statuses(&self, actor: &Actor) -> Result<Vec<Status>> {
        actor.require(Action::Administer)?;
        self.snapshot(|tx| tx.sync_statuses())
    }

    pub fn sync_status(&self, actor: &Actor, id: &DirectoryId) -> Result<Status> {
        Ok(self
            .sync_statuses(actor)?
            .into_iter()
            .find(|own| own.directory.id == *id)
            .ok_or(Refusal::UnknownEntry)?)
    }

    /// Newest first.
    pub fn sync_runs(
        &self,
        actor: &Actor,
        directory: &DirectoryId,
        before: Option<&SyncRunId>,
        most: usize,
    ) -> Result<(Vec<Run>, Option<SyncRunId>)> {
        actor.require(Action::Administer)?;
        self.read(|tx| {
            tx.known_directory(directory)?;
            let earlier = runs_of!(directory).filter(runs::id.lt(before.map_or("g", SyncRunId::as_str)));
            let rows: Vec<Row> =
                earlier.order(runs::id.desc()).limit(i64::try_from(most + 1)?).load(tx.conn)?;
            Ok(crate::db::query::paged(rows.into_iter().map(Row::run).collect::<Result<_>>()?, most, |own| {
                own.id.clone()
            }))
        })
    }

    pub fn sync_run(
        &self,
        actor: &Actor,
        directory: &DirectoryId,
        id: &SyncRunId,
    ) -> Result<(Run, Vec<Note>)> {
        actor.require(Action::Administer)?;
        self.snapshot(|tx| {
            let row: Option<Row> =
                runs_of!(directory).filter(runs::id.eq(id.as_str())).first(tx.conn).optional()?;
            let own =
                notes::table.filter(notes::run_id.eq(id.as_str())).order(notes::position).select(notes::note);
            let lines = own
                .load::<String>(tx.conn)?
                .iter()
                .map(|own| serde_json::from_str(own))
                .collect::<serde_json::Result<_>>()?;
            Ok((row.ok_or(Refusal::UnknownEntry)?.run()?, lines))
        })
    }
}
