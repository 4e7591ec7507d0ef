//! The review of flagged values, and the Temporal Schedule that starts it.

use placet_activities::role_names::RoleNamesActivities;
use placet_domain::ReviewId;
use placet_domain::journal::mail::About;
use placet_domain::journal::process::ProcessKind;
use placet_domain::role_names::schedule::Schedule;
use temporalio_client::Client;
use temporalio_client::schedules::{
    CreateScheduleOptions, ScheduleAction, ScheduleCalendarSpec, ScheduleError, ScheduleSpec,
};
use temporalio_client::tonic::Code;
use temporalio_macros::{workflow, workflow_methods};
use temporalio_sdk::{WorkflowContext, WorkflowResult};

use crate::engine::TASK_QUEUE;
use crate::mails::Mails;
use crate::steps::{in_store, now};

const SCHEDULE_ID: &str = "sml-review";

/// What the schedule runs. The store decides whether a review is due, so runs that the engine makes up
/// for after an outage lead to one.
#[workflow]
#[derive(Default)]
pub struct ScheduledReview;

#[workflow_methods]
impl ScheduledReview {
    #[run(name = "scheduled-review")]
    pub async fn run(ctx: &mut WorkflowContext<Self>) -> WorkflowResult<()> {
        Ok(ctx.execute_activity(RoleNamesActivities::start_due_review, now(ctx)?, in_store()).await?)
    }
}

/// Mails the digest to the data quality leads, unless nothing waits for them.
#[workflow]
#[derive(Default)]
pub struct Review;

#[workflow_methods]
impl Review {
    #[run(name = "review")]
    pub async fn run(ctx: &mut WorkflowContext<Self>, review: ReviewId) -> WorkflowResult<()> {
        Mails::new(ctx, About::Review(review)).conclude(ProcessKind::Review).await
    }
}

/// Creates the schedule, or brings it in line with the configuration.
pub(crate) async fn keep_schedule(client: &Client, schedule: &Schedule) -> Result<(), ScheduleError> {
    let [minute, hour, day_of_month, month, day_of_week] = schedule.fields();
    let calendar = ScheduleCalendarSpec::builder()
        .minute(minute)
        .hour(hour)
        .day_of_month(day_of_month)
        .month(month)
        .day_of_week(day_of_week);
    let spec = ScheduleSpec::builder()
        .calendars(vec![calendar.build()])
        .timezone_name(schedule.zone.to_string())
        .build();
    let action = ScheduleAction::start_workflow(ScheduledReview::run, (), TASK_QUEUE, SCHEDULE_ID);
    match client
        .create_schedule(
            SCHEDULE_ID,
            CreateScheduleOptions::builder().action(action).spec(spec.clone()).build(),
        )
        .await
    {
        Err(ScheduleError::Rpc(status)) if status.code() == Code::AlreadyExists => {
            client
                .get_schedule_handle(SCHEDULE_ID)
                .update(move |update| _ = update.set_spec(spec), Default::default())
                .await
        }
        created => created.map(drop),
    }
}
