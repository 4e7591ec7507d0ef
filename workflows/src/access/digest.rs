//! Waits for the morning, and mails an approver all that waits for them.

use placet_activities::journal::JournalActivities;
use placet_domain::journal::mail::{About, Letter};
use placet_domain::journal::process::ProcessKind;
use temporalio_macros::{workflow, workflow_methods};
use temporalio_sdk::{WorkflowContext, WorkflowResult};

use crate::steps::{by_mail, in_store, wait};

#[workflow]
#[derive(Default)]
pub struct Digest;

#[workflow_methods]
impl Digest {
    #[run(name = "digest")]
    pub async fn run(ctx: &mut WorkflowContext<Self>, key: String) -> WorkflowResult<()> {
        if let Some(letter @ Letter { about: About::Inbox(at), .. }) = Letter::from_key(&key) {
            wait(ctx, |_| false, at).await?;
            ctx.execute_activity(JournalActivities::send_letter, letter, by_mail()).await?;
        }
        Ok(ctx
            .execute_activity(JournalActivities::end_process, ProcessKind::Digest.of(&key), in_store())
            .await?)
    }
}
