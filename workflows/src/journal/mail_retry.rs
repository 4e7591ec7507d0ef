//! Keeps trying one mail: the news of a revocation or a changed means, a deferred warning, or a failed mail at an administrator's wish.

use placet_activities::journal::JournalActivities;
use placet_domain::journal::process::ProcessKind;
use temporalio_macros::{workflow, workflow_methods};
use temporalio_sdk::{WorkflowContext, WorkflowResult};

use crate::steps::{by_mail, in_store};

#[workflow]
#[derive(Default)]
pub struct MailRetry;

#[workflow_methods]
impl MailRetry {
    #[run(name = "mail-retry")]
    pub async fn run(ctx: &mut WorkflowContext<Self>, key: String) -> WorkflowResult<()> {
        ctx.execute_activity(JournalActivities::send_letter_again, key.clone(), by_mail()).await?;
        Ok(ctx
            .execute_activity(JournalActivities::end_process, ProcessKind::MailRetry.of(&key), in_store())
            .await?)
    }
}
