//! The coordinated rename: agree, overlap, cut over, rewrite the grants, and retire the old name.

use placet_activities::role_names::RoleNamesActivities;
use placet_domain::RenameId;
use placet_domain::journal::mail::{About, Occasion};
use placet_domain::journal::process::ProcessKind;
use placet_domain::role_names::rename::Progress;
use temporalio_macros::{workflow, workflow_methods};
use temporalio_sdk::{SyncWorkflowContext, WorkflowContext, WorkflowResult};

use crate::mails::Mails;
use crate::steps::{has_room, in_store, now, wait};

#[workflow]
#[derive(Default)]
pub struct Rename {
    changed: bool,
}

#[workflow_methods]
impl Rename {
    #[run(name = "rename")]
    pub async fn run(ctx: &mut WorkflowContext<Self>, rename: RenameId) -> WorkflowResult<()> {
        let mut mails = Mails::new(ctx, About::Rename(rename.clone()));
        while has_room(ctx) {
            ctx.state_mut(|this| this.changed = false);
            let progress = ctx
                .execute_activity(RoleNamesActivities::read_rename_progress, rename.clone(), in_store())
                .await?;
            if let Progress::CutOver { tell, .. } = &progress {
                mails.send(tell, Occasion::Agreed);
            }
            match progress {
                Progress::Waiting(stage) if now(ctx)? < stage.expires_at => {
                    mails.ask(&stage, |this| this.changed).await?
                }
                Progress::Waiting(stage) => {
                    ctx.execute_activity(
                        RoleNamesActivities::expire_rename,
                        (rename.clone(), stage.number),
                        in_store(),
                    )
                    .await?
                }
                Progress::CutOver { at, .. } | Progress::Retire { at } if now(ctx)? < at => {
                    wait(ctx, |this| this.changed, at).await?
                }
                Progress::CutOver { .. } => {
                    ctx.execute_activity(RoleNamesActivities::rewrite_grants, rename.clone(), in_store())
                        .await?
                }
                Progress::Retire { .. } => {
                    ctx.execute_activity(RoleNamesActivities::retire_old_name, rename.clone(), in_store())
                        .await?
                }
                Progress::Restore => {
                    ctx.execute_activity(RoleNamesActivities::restore_grants, rename.clone(), in_store())
                        .await?
                }
                Progress::Over => return mails.conclude(ProcessKind::Rename).await,
            }
        }
        ctx.continue_as_new(rename, Default::default()).map(|never| match never {})
    }

    /// Someone has agreed, countered, finished or rolled back.
    #[signal(name = "changed")]
    pub fn changed(&mut self, _ctx: &mut SyncWorkflowContext<Self>, _input: ()) {
        self.changed = true;
    }
}
