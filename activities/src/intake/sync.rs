//! One run of a directory's sync: it reads, has the store plan, and has it write. Entries never leave this process,
//! so none is in a history. `placet sync` calls it too, when no worker does.

use std::time::{Duration, Instant};

use placet_domain::catalog::directory::Directory;
use placet_domain::intake::sync::reading::{Key, Reading};
use placet_domain::intake::sync::run::{Fault, Kind, MOST_NOTES, Order, Report};
use placet_domain::intake::sync::schedule::{Mark, State};
use placet_domain::{Actor, DirectoryId, Refusal, Span, Timestamp};
use placet_federation::keys::Keys;
use placet_federation::ldap::Connection;
use placet_store::{Claim, Error, NextSync, Result, Store, SyncPlan};
use tokio_util::task::AbortOnDropHandle;

const ATTEND_EVERY: Duration = Duration::from_secs(4);
/// Listing every id may take one part in so many of the time.
const LISTING_SHARE: u32 = 50;

/// Makes the run that is due, if any. Gives the time to come back, or `None` if there is no more to do.
pub async fn run_next(store: &Store, keys: &Keys, id: &DirectoryId) -> Result<Option<Timestamp>> {
    let claim = match store.claim_sync(&Actor::System, id)? {
        NextSync::Now(claim) => claim,
        NextSync::At(at) => return Ok(Some(at)),
        NextSync::Never => return Ok(None),
    };
    let outcome = match keys.master.open_bind_password(id, claim.sealed_password.as_deref()) {
        Ok(password) => run_attended(store, &claim, password).await,
        Err(cause) => Err(Error::Failed(cause.into())),
    };
    let outcome = outcome.or_else(|error| match error {
        Error::Refused(Refusal::ChangedMeanwhile) => Err(error),
        // Or a run that breaks each time would pass for one that is still under way.
        cause => {
            tracing::error!(directory = %id, %cause, "a sync broke off");
            fail(store, &claim, Refusal::SyncBrokeOff)
        }
    });
    match outcome {
        Err(Error::Refused(Refusal::ChangedMeanwhile)) => Ok(Some(store.now())),
        outcome => outcome,
    }
}

async fn run_attended(store: &Store, claim: &Claim, password: String) -> Result<Option<Timestamp>> {
    // In a task of its own, since the store blocks.
    let mut running = AbortOnDropHandle::new(tokio::spawn(run(store.clone(), claim.clone(), password)));
    loop {
        match tokio::time::timeout(ATTEND_EVERY, &mut running).await {
            Ok(outcome) => return outcome.map_err(|panic| Error::Failed(panic.into()))?,
            Err(_) => store.attend_sync(claim)?,
        }
    }
}

fn fail(store: &Store, claim: &Claim, refusal: Refusal) -> Result<Option<Timestamp>> {
    let (before, fault, mut report) = (&claim.state, Fault::from(refusal), Report::new(0));
    let is_new =
        before.failure.as_ref().is_none_or(|(_, last)| last.refusal["code"] != fault.refusal["code"]);
    if is_new {
        tracing::warn!(directory = %claim.directory.id, cause = fault.text, "a sync has failed");
    }
    let failed = State { failure: Some((store.now(), fault.clone())), ..before.clone() };
    report.outcome.failure = Some(fault);
    store.finish_sync(claim, if claim.order().is_preview { before } else { &failed }, &report, is_new)
}

/// All that a full run would do now. It writes nothing.
pub async fn preview(store: &Store, directory: &Directory, password: &str, order: Order) -> Result<Report> {
    let mut reader = Reader { store, directory, order, most_notes: usize::MAX, state: State::default() };
    Ok(reader.read(password, None).await?.1.report)
}

async fn run(store: Store, claim: Claim, password: String) -> Result<Option<Timestamp>> {
    let (directory, before, order) = (&claim.directory, &claim.state, claim.order());
    let since = before.changes_since(directory, store.now()).filter(|_| claim.run.is_none());
    let mut reader =
        Reader { store: &store, directory, order, most_notes: MOST_NOTES, state: before.clone() };
    let (reading, mut plan) = match reader.read(&password, since).await {
        Err(Error::Refused(refusal)) => return fail(&store, &claim, refusal),
        read => read?,
    };
    if order.is_preview {
        return store.finish_sync(&claim, before, &plan.report, true);
    }
    while store.carry_on_sync(&claim, &reading, &mut plan)? {
        tokio::task::yield_now().await;
    }
    let (mut state, report) = (reader.state, &plan.report);
    if report.outcome.is_full {
        let faults = report.notes.iter().filter(|own| own.kind == Kind::Fault);
        state.faults_fingerprint =
            faults.fold(0, |sum: i64, own| sum.wrapping_add(Key::of(&own.to_string()).fingerprint()));
    }
    state.read_at = Some(store.now());
    state.fully_read_at = if report.outcome.is_full { state.read_at } else { state.fully_read_at };
    let has_news = report.outcome.has_changes()
        || plan.has_new_holds
        || before.failure.is_some()
        || state.faults_fingerprint != before.faults_fingerprint;
    store.finish_sync(&claim, &state, report, has_news)
}

struct Reader<'a> {
    store: &'a Store,
    directory: &'a Directory,
    order: Order,
    most_notes: usize,
    /// As it is to be once the plan has been carried out.
    state: State,
}

async fn read_people(
    server: &mut Connection<'_>,
    reading: &mut Reading,
    since: Option<&Mark>,
    now: Timestamp,
) -> Result<usize> {
    let unfit = |cause: serde_json::Error| Refusal::ReadIncomplete { cause: cause.to_string() };
    Ok(server.people(since, now, |entry| reading.see(entry, now).map_err(unfit)).await?)
}

/// All entries have been listed, and there are so many.
fn complete(reading: &mut Reading, count: usize) -> Result<()> {
    reading.is_complete = count > 0;
    if reading.is_complete { Ok(()) } else { Err(Refusal::NobodyFound.into()) }
}

impl Reader<'_> {
    /// Nothing is planned unless every search has come to its proper end.
    async fn read(&mut self, password: &str, since: Option<&Mark>) -> Result<(Reading, SyncPlan)> {
        let (store, directory, now) = (self.store, self.directory, self.store.now());
        if directory.disabled {
            return Err(Refusal::DirectoryDisabled.into());
        }
        let mut reading = store.begin_reading(&directory.id)?;
        let server = &mut Connection::open_in_order(directory, password).await?;
        let survey = server.survey(now).await;
        let since = since.filter(|earlier| survey.mark.as_ref().is_some_and(|own| own.follows(earlier)));

        let changed = read_people(server, &mut reading, since, now).await?;
        // One group's members can rest on any other, so all are read if any has changed.
        let reads_groups = directory.groups.is_some()
            && (reading.has_moves || since.is_some() && !server.some_groups(since, 1).await?.is_empty());
        match since {
            None => complete(&mut reading, changed)?,
            Some(_) if reads_groups || now >= self.state.next_listing => {
                self.list(server, &mut reading).await?
            }
            Some(_) => {}
        }
        if since.is_none() || reads_groups {
            reading.groups = Some(Vec::new());
            server.groups(|group| reading.see_group(group)).await?;
        }
        let mut plan = self.plan(server, &mut reading, since.is_none()).await?;
        // Someone who was moved or renamed during the read can be missing from a page, or seem to be from a group.
        if plan.rests_on_absence {
            drop(plan);
            read_people(server, &mut reading, survey.mark.as_ref(), now).await?;
            if !reading.is_complete {
                self.list(server, &mut reading).await?;
            }
            plan = self.plan(server, &mut reading, since.is_none()).await?;
        }
        let known_expiry = self.state.next_expiry.filter(|_| since.is_some());
        self.state = State {
            next_expiry: known_expiry.into_iter().chain(reading.next_expiry).min(),
            survey,
            failure: None,
            ..self.state.clone()
        };
        Ok((reading, plan))
    }

    async fn list(&mut self, server: &mut Connection<'_>, reading: &mut Reading) -> Result<()> {
        let began = Instant::now();
        let count = server.list_people(|id, dn| reading.list(id, dn)).await?;
        self.state.next_listing =
            self.store.now() + Span::seconds((began.elapsed() * LISTING_SHARE).as_secs().cast_signed());
        complete(reading, count)
    }

    async fn plan(
        &self,
        server: &mut Connection<'_>,
        reading: &mut Reading,
        is_full: bool,
    ) -> Result<SyncPlan> {
        if server.has_met_referral {
            for (entry, dn) in self.store.missing_entries(&self.directory.id, reading)? {
                if server.is_referred(&dn).await? {
                    reading.keep_referred(&entry, dn);
                }
            }
        }
        let mut report = Report::new(self.most_notes);
        report.outcome.is_full = is_full;
        self.store.plan_sync(self.directory, reading, self.order, report)
    }
}
