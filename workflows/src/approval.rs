//! BVA approval: ask the approvers, remind them, and carry out what they decide.

use std::collections::BTreeSet;

use placet_activities::Activities;
use placet_domain::RequestId;
use placet_domain::access_request::progress::Progress;
use placet_domain::mail::{Letter, Occasion};
use temporalio_macros::{workflow, workflow_methods};
use temporalio_sdk::{SyncWorkflowContext, WorkflowContext, WorkflowResult};

use crate::steps::{by_mail, in_store, now, wait};

#[workflow]
#[derive(Default)]
pub struct Approval {
    changed: bool,
}

#[workflow_methods]
impl Approval {
    #[run(name = "approval")]
    pub async fn run(ctx: &mut WorkflowContext<Self>, request: RequestId) -> WorkflowResult<()> {
        let mut written = BTreeSet::new();
        // Not awaited until the end: a mail server that is down must not hold up a decision.
        let mut mails = Vec::new();

        loop {
            ctx.state_mut(|this| this.changed = false);
            let stage = match ctx
                .execute_activity(Activities::read_progress, request.clone(), in_store())
                .await?
            {
                Progress::Waiting(stage) => stage,
                Progress::Approved => {
                    break ctx.execute_activity(Activities::grant_roles, request.clone(), in_store()).await?;
                }
                Progress::Closed => break,
            };

            let now = now(ctx)?;
            if now >= stage.expires_at {
                ctx.execute_activity(Activities::expire_request, request.clone(), in_store()).await?;
                continue;
            }
            let occasion = Occasion::Decide { stage: stage.number, round: stage.round(now) };
            for approver in &stage.awaited {
                let letter = Letter { request: request.clone(), to: approver.clone(), occasion };
                if written.insert(letter.clone()) {
                    mails.push(ctx.execute_activity(Activities::send_letter, letter, by_mail()));
                }
            }
            wait(ctx, |this| this.changed, stage.next_deadline(now)).await?;
        }

        ctx.execute_activity(Activities::tell_requester, request.clone(), by_mail()).await?;
        for mail in mails {
            mail.await?;
        }
        Ok(ctx.execute_activity(Activities::end_approval, request, in_store()).await?)
    }

    /// Someone has decided, or the requester has withdrawn.
    #[signal(name = "changed")]
    pub fn changed(&mut self, _ctx: &mut SyncWorkflowContext<Self>, _input: ()) {
        self.changed = true;
    }
}
