//! Mails a person a one-time link about their account.

use placet_domain::LinkId;
use placet_domain::journal::mail::About;
use placet_domain::journal::process::ProcessKind;
use temporalio_macros::{workflow, workflow_methods};
use temporalio_sdk::{WorkflowContext, WorkflowResult};

use crate::mails::Mails;

#[workflow]
#[derive(Default)]
pub struct AccountMail;

#[workflow_methods]
impl AccountMail {
    #[run(name = "account-mail")]
    pub async fn run(ctx: &mut WorkflowContext<Self>, link: LinkId) -> WorkflowResult<()> {
        Mails::new(ctx, About::Link(link)).conclude(ProcessKind::AccountMail).await
    }
}
