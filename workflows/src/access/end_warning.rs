//! Warns the people whose access ends soon, and offers an extension.

use placet_activities::access::AccessActivities;
use placet_activities::journal::JournalActivities;
use placet_domain::Timestamp;
use temporalio_macros::{workflow, workflow_methods};
use temporalio_sdk::{WorkflowContext, WorkflowResult};

use crate::steps::{by_mail, has_room, in_store, wait};

#[workflow]
#[derive(Default)]
pub struct EndWarning;

#[workflow_methods]
impl EndWarning {
    #[run(name = "end-warning")]
    pub async fn run(ctx: &mut WorkflowContext<Self>, at: Timestamp) -> WorkflowResult<()> {
        wait(ctx, |_| false, at).await?;
        while has_room(ctx) {
            let letters = ctx.execute_activity(AccessActivities::read_due_warnings, at, in_store()).await?;
            if letters.is_empty() {
                return Ok(());
            }
            let mails = letters.iter().map(|letter| {
                ctx.execute_activity(JournalActivities::send_or_pass_on, letter.clone(), by_mail())
            });
            for mail in Vec::from_iter(mails) {
                mail.await?;
            }
            ctx.execute_activity(AccessActivities::mark_warned, letters, in_store()).await?;
        }
        ctx.continue_as_new(at, Default::default()).map(|never| match never {})
    }
}
