//! Whose turn it is to run a directory's sync, and what a run leaves behind.

use diesel::prelude::*;
use placet_domain::catalog::directory::Directory;
use placet_domain::intake::sync::run::{Order, Report};
use placet_domain::intake::sync::schedule::State;
use placet_domain::journal::process::ProcessKind;
use placet_domain::permission::Action;
use placet_domain::{Actor, DirectoryId, Refusal, Span, SyncRunId, Timestamp};

use crate::db::query::new_id;
use crate::db::schema::syncs;
use crate::db::transaction::Tx;
use crate::{Result, Store};

const ATTENDED_FOR: Span = Span::seconds(15);
const LOOK_AGAIN: Span = Span::seconds(2);

/// The right to run a directory's sync, for as long as it is attended to and the entry stays as it is.
#[derive(Clone, Debug)]
pub struct Claim {
    pub directory: Directory,
    pub sealed_password: Option<String>,
    pub state: State,
    /// `None` for the schedule's.
    pub run: Option<(SyncRunId, Order)>,
    runner: String,
}

impl Claim {
    pub fn order(&self) -> Order {
        self.run.as_ref().map(|(_, order)| *order).unwrap_or_default()
    }
}

#[derive(Debug)]
pub enum NextSync {
    Now(Box<Claim>),
    At(Timestamp),
    /// There is no schedule, and nothing has been asked for. The process is closed.
    Never,
}

impl Tx<'_> {
    /// With whether somebody is running it.
    pub(super) fn sync_state(&mut self, id: &DirectoryId) -> Result<(State, bool)> {
        let own = syncs::table.find(id.as_str()).select((syncs::state, syncs::attended_until));
        let (state, until): (String, i64) = own.first(self.conn)?;
        Ok((serde_json::from_str(&state)?, until > self.now.millis()))
    }

    /// It also ends the claim, if there is one.
    fn save_sync_state(&mut self, id: &DirectoryId, state: &State) -> Result<()> {
        let fields = (
            syncs::state.eq(serde_json::to_string(state)?),
            syncs::runner.eq(None::<&str>),
            syncs::attended_until.eq(0),
        );
        if diesel::update(syncs::table.find(id.as_str())).set(fields.clone()).execute(self.conn)? == 0 {
            diesel::insert_into(syncs::table)
                .values((syncs::directory_id.eq(id.as_str()), fields))
                .execute(self.conn)?;
        }
        Ok(())
    }

    /// After the entry has changed. A run that is under way stops, and the next reads everything.
    pub(in crate::intake) fn restart_sync(&mut self, directory: &Directory) -> Result<()> {
        let (id, process) = (&directory.id, ProcessKind::Sync.of(&directory.id));
        let stored: Option<String> =
            syncs::table.find(id.as_str()).select(syncs::state).first(self.conn).optional()?;
        let mut state: State = stored.as_deref().map(serde_json::from_str).transpose()?.unwrap_or_default();
        (state.saved_at, state.survey.mark, state.failure) = (self.now, None, None);
        self.save_sync_state(id, &state)?;
        if directory.disabled {
            self.forget_fingerprints(id)?;
            self.end_all_holds(id)?;
        } else {
            self.reopen_links(id)?;
        }
        if state.next_run(directory).is_some() { self.wake(&process) } else { self.wake_if_open(&process) }
    }

    fn attend(&mut self, claim: &Claim) -> Result<()> {
        let own = syncs::table.find(claim.directory.id.as_str()).filter(syncs::runner.eq(&claim.runner));
        match diesel::update(own)
            .set(syncs::attended_until.eq((self.now + ATTENDED_FOR).millis()))
            .execute(self.conn)?
        {
            0 => Err(Refusal::ChangedMeanwhile.into()),
            _ => Ok(()),
        }
    }

    /// Begins each of a run's writes.
    pub(super) fn act_on(&mut self, claim: &Claim) -> Result<()> {
        self.lock_installation()?;
        self.is_sync = true;
        self.attend(claim)
    }
}

impl Store {
    /// The runs that were asked for come first, and then the schedule's.
    pub fn claim_sync(&self, actor: &Actor, id: &DirectoryId) -> Result<NextSync> {
        actor.require(Action::RunProcess)?;
        self.write(|tx| {
            tx.lock_installation()?;
            let ((directory, sealed_password), (state, is_running)) =
                (tx.known_directory(id)?, tx.sync_state(id)?);
            if is_running {
                return Ok(NextSync::At(tx.now + LOOK_AGAIN));
            }
            let run = tx.first_open_run(id)?;
            match state.next_run(&directory) {
                _ if run.is_some() => {}
                Some(at) if at <= tx.now => {}
                Some(at) => return Ok(NextSync::At(at)),
                None => return tx.close(&ProcessKind::Sync.of(id)).map(|_| NextSync::Never),
            }
            let claim = Claim { directory, sealed_password, state, run, runner: new_id() };
            diesel::update(syncs::table.find(id.as_str()))
                .set(syncs::runner.eq(&claim.runner))
                .execute(tx.conn)?;
            tx.attend(&claim).map(|()| NextSync::Now(Box::new(claim)))
        })
    }

    /// Call it every few seconds. It is refused once the claim has been lost.
    pub fn attend_sync(&self, claim: &Claim) -> Result<()> {
        self.write(|tx| tx.attend(claim))
    }

    /// A run of the schedule's leaves a record only if it `has_news`. Gives the time of the next.
    pub fn finish_sync(
        &self,
        claim: &Claim,
        state: &State,
        report: &Report,
        has_news: bool,
    ) -> Result<Option<Timestamp>> {
        let (directory, id) = (&claim.directory, &claim.directory.id);
        self.write(|tx| {
            tx.act_on(claim)?;
            tx.save_sync_state(id, state)?;
            if claim.run.is_some() || has_news {
                tx.record_run(claim, report)?;
            }
            let next = tx.first_open_run(id)?.map(|_| tx.now).or(state.next_run(directory));
            if next.is_none() {
                tx.close(&ProcessKind::Sync.of(id))?;
            }
            Ok(next)
        })
    }
}
