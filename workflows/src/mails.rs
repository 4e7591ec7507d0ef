//! The mails of one workflow. They are not awaited until its end, so that a mail server which is down
//! holds up no decision.

use std::collections::BTreeSet;

use futures::FutureExt;
use futures::future::LocalBoxFuture;
use placet_activities::journal::JournalActivities;
use placet_domain::PersonId;
use placet_domain::access::request::progress::OpenStage;
use placet_domain::journal::mail::{About, Letter, Occasion};
use placet_domain::journal::process::ProcessKind;
use temporalio_sdk::{ActivityExecutionError, WorkflowContext, WorkflowResult};

use crate::steps::{by_mail, in_store, now, wait};

pub struct Mails<'a, W> {
    ctx: &'a WorkflowContext<W>,
    about: About,
    written: BTreeSet<Letter>,
    under_way: Vec<LocalBoxFuture<'a, Result<(), ActivityExecutionError>>>,
}

impl<'a, W> Mails<'a, W> {
    pub fn new(ctx: &'a WorkflowContext<W>, about: About) -> Self {
        Self { ctx, about, written: BTreeSet::new(), under_way: Vec::new() }
    }

    /// To each of them once, however often it is called.
    pub fn send(&mut self, people: &[PersonId], occasion: Occasion) {
        for person in people {
            let letter = Letter { about: self.about.clone(), to: person.clone(), occasion };
            if self.written.insert(letter.clone()) {
                self.under_way.push(Box::pin(self.ctx.execute_activity(
                    JournalActivities::send_letter,
                    letter,
                    by_mail(),
                )));
            }
        }
    }

    /// Asks or reminds those whom the stage awaits, passes on its notes, and waits for a change or for the next deadline.
    pub async fn ask(&mut self, stage: &OpenStage, changed: fn(&W) -> bool) -> WorkflowResult<()> {
        let now = now(self.ctx)?;
        self.send(&stage.awaited, Occasion::Decide { stage: stage.number, round: stage.round(now) });
        for (person, position) in &stage.notes {
            self.send(std::slice::from_ref(person), Occasion::Note { position: *position });
        }
        wait(self.ctx, changed, stage.next_deadline(now)).await
    }

    fn all_have_gone(&mut self) -> WorkflowResult<bool> {
        for mut mail in std::mem::take(&mut self.under_way) {
            match (&mut mail).now_or_never() {
                Some(outcome) => outcome?,
                None => self.under_way.push(mail),
            }
        }
        Ok(self.under_way.is_empty())
    }

    /// Tells the outcome to whom it concerns, sees every mail out, and closes the process.
    pub async fn conclude(mut self, kind: ProcessKind) -> WorkflowResult<()> {
        // Each step costs the engine far more than the work in it, and usually one is enough.
        if self.ctx.patched("conclude-at-once") && self.all_have_gone()? {
            let case = (kind.of(&self.about), self.about.clone());
            if self.ctx.execute_activity(JournalActivities::try_to_conclude, case, by_mail()).await? {
                return Ok(());
            }
        }
        let audience = self
            .ctx
            .execute_activity(JournalActivities::read_audience, self.about.clone(), in_store())
            .await?;
        self.send(&audience, Occasion::Outcome);
        for mail in self.under_way {
            mail.await?;
        }
        Ok(self
            .ctx
            .execute_activity(JournalActivities::end_process, kind.of(&self.about), in_store())
            .await?)
    }
}
