//! Open processes, and the outbox that tells their workflows to look at the store again.

use diesel::prelude::*;
use placet_domain::journal::process::{Lane, Process, ProcessKind};
use placet_domain::{Actor, Span, Timestamp, permission::Action};

use crate::db::schema::{open_processes, outbox};
use crate::db::statement::{Prepared, execute_on_either};
use crate::db::transaction::Tx;
use crate::{Result, Store};

#[derive(Clone, Debug, PartialEq)]
pub struct OutboxEntry {
    pub id: i64,
    pub process: Process,
}

fn process(kind: &str, subject: String) -> Result<Process> {
    Ok(Process { kind: kind.parse()?, subject })
}

impl Tx<'_> {
    /// Opens the process if need be, and has its workflow started or signalled.
    pub(crate) fn wake(&mut self, process: &Process) -> Result<()> {
        let can_wait =
            matches!(process.kind, ProcessKind::Relogin | ProcessKind::EndWarning | ProcessKind::Webhook);
        self.wake_by(if can_wait { Lane::Background } else { Lane::Prompt }, process)
    }

    pub(crate) fn wake_by(&mut self, lane: Lane, process: &Process) -> Result<()> {
        let id = process.to_string();
        let row = (
            open_processes::id.eq(&id),
            open_processes::kind.eq(<&str>::from(process.kind)),
            open_processes::subject.eq(&process.subject),
        );
        // Updating, where doing nothing would seem enough, locks the row against a concurrent close.
        let insert = diesel::insert_into(open_processes::table).values(row).on_conflict(open_processes::id);
        execute_on_either!(
            self,
            Prepared(insert.do_update().set(open_processes::subject.eq(&process.subject)))
        )?;
        let entry = diesel::insert_into(outbox::table).values((
            outbox::process_id.eq(&id),
            outbox::created_at.eq(self.now.millis()),
            outbox::can_wait.eq(lane == Lane::Background),
        ));
        execute_on_either!(self, entry)?;
        self.filled_outbox.insert(lane);
        Ok(())
    }

    pub(crate) fn is_open(&mut self, process: &Process) -> Result<bool> {
        Ok(open_processes::table.find(process.to_string()).count().get_result::<i64>(self.conn)? > 0)
    }

    pub(crate) fn wake_if_open(&mut self, process: &Process) -> Result<()> {
        if self.is_open(process)? { self.wake(process) } else { Ok(()) }
    }

    /// Whether it was open. Its outbox entries go with it.
    pub(crate) fn close(&mut self, process: &Process) -> Result<bool> {
        Ok(diesel::delete(open_processes::table.find(process.to_string())).execute(self.conn)? > 0)
    }
}

impl Store {
    /// Returns when this process has added to the outbox. Other processes' entries need polling.
    pub async fn outbox_filled(&self, lane: Lane) {
        self.0.outbox_filled[lane as usize].notified().await;
    }

    pub fn undelivered(&self, lane: Lane, most: i64) -> Result<Vec<OutboxEntry>> {
        self.look_up(|tx| {
            let waiting = outbox::table
                .inner_join(open_processes::table)
                .filter(outbox::delivered_at.is_null().and(outbox::can_wait.eq(lane == Lane::Background)))
                .order(outbox::id)
                .limit(most)
                .select((outbox::id, open_processes::kind, open_processes::subject));
            let mut rows: Vec<(i64, String, String)> = waiting.load(tx.conn)?;
            // A review can revoke thousands of roles at once, and an import can move thousands of people. New requests
            // must not wait for those.
            let last =
                [ProcessKind::MailRetry, ProcessKind::Campaign, ProcessKind::EndDate].map(<&str>::from);
            if lane == Lane::Background && rows.iter().any(|(_, kind, _)| last.contains(&kind.as_str())) {
                let others: Vec<_> = waiting.filter(open_processes::kind.ne_all(last)).load(tx.conn)?;
                rows.retain(|(_, kind, _)| last.contains(&kind.as_str()));
                rows.splice(0..0, others);
                rows.truncate(most.try_into()?);
            }
            rows.into_iter()
                .map(|(id, kind, subject)| Ok(OutboxEntry { id, process: process(&kind, subject)? }))
                .collect()
        })
    }

    pub fn mark_delivered(&self, ids: &[i64]) -> Result<()> {
        self.write(|tx| {
            let entries = outbox::table.filter(outbox::id.eq_any(ids));
            diesel::update(entries).set(outbox::delivered_at.eq(tx.now.millis())).execute(tx.conn)?;
            Ok(())
        })
    }

    /// Queues again what was delivered within `span` of the last delivery.
    pub fn redeliver_last(&self, span: Span) -> Result<()> {
        self.write(|tx| {
            let last: Option<i64> =
                outbox::table.select(diesel::dsl::max(outbox::delivered_at)).get_result(tx.conn)?;
            let recent = outbox::delivered_at.ge((Timestamp::from(last.unwrap_or(0)) - span).millis());
            diesel::update(outbox::table.filter(recent))
                .set(outbox::delivered_at.eq(None::<i64>))
                .execute(tx.conn)?;
            Ok(())
        })
    }

    /// One page of the processes that should have a running workflow.
    pub fn open_processes(&self, after: Option<&Process>, most: i64) -> Result<Vec<Process>> {
        self.read(|tx| {
            let rows: Vec<(String, String)> = open_processes::table
                .filter(open_processes::id.gt(after.map(Process::to_string).unwrap_or_default()))
                .order(open_processes::id)
                .limit(most)
                .select((open_processes::kind, open_processes::subject))
                .load(tx.conn)?;
            rows.into_iter().map(|(kind, subject)| process(&kind, subject)).collect()
        })
    }

    /// For a made-up history, whose workflows have nothing left to do.
    pub fn close_processes(&self, actor: &Actor, processes: &[Process]) -> Result<()> {
        actor.require(Action::RunProcess)?;
        self.write(|tx| processes.iter().try_for_each(|process| tx.close(process).map(drop)))
    }

    pub fn close_process(&self, actor: &Actor, process: &Process) -> Result<()> {
        self.close_processes(actor, std::slice::from_ref(process))
    }
}
