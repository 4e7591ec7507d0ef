//! Timers at their real lengths, on Temporal's time-skipping server, and the replay of recorded histories.

mod grants;
mod imports;
mod providers;
mod real_server;
mod role_names;
mod rules;
mod running;
mod sync;

use std::sync::Arc;

use base64::Engine as _;
use placet_activities::Activities;
use placet_activities::journal::mailer::Mailer;
use placet_domain::access::request::State;
use placet_domain::access::request::decision::Verdict;
use placet_domain::journal::process::{EngineState, Process as Case, ProcessKind};
use placet_domain::role_names::schedule::Schedule;
use placet_domain::sign_in::signing_key::KeyKind;
use placet_domain::{RequestId, Span};
use placet_federation::keys::{self, Keys};
use placet_federation::master_key::MasterKey;
use placet_templates::Templates;
use placet_workflows::{Engine, EngineAddress, worker};
use temporalio_client::tonic::Request;
use temporalio_client::{UntypedWorkflow, WorkflowHistory};
use temporalio_common::protos::temporal::api::testservice::v1::SleepRequest;
use tokio::runtime::Runtime;

use self::running::RunningWorker;
use crate::harness::*;
use crate::store::Fixture;

/// A store, a worker in this process, and an engine whose time the test moves.
pub struct Skipping {
    _worker: RunningWorker,
    pub fixture: Fixture,
    engine: Engine,
    runtime: Runtime,
    _server: Process,
}

fn activities(fixture: &Fixture) -> Activities {
    let master = MasterKey::new("test");
    let key = keys::generate(&master, KeyKind::Rs256, fixture.store.now()).unwrap();
    Activities {
        keys: Arc::new(Keys::new(master, Box::new(move || Ok(vec![key.clone()])))),
        review_schedule: Schedule { cron: "0 8 * * 1".to_owned().try_into().unwrap(), zone: chrono_tz::UTC },
        http: placet_activities::http::client().unwrap(),
        public_http: placet_activities::http::public_client().unwrap(),
        public_url: "https://placet.example.org".to_owned(),
        store: fixture.store.clone(),
        templates: Arc::new(Templates::new(chrono_tz::UTC, "https://placet.example.org").unwrap()),
        mailer: Arc::new(Mailer::to_files("placet@example.org", fixture.folder.path().join("mail")).unwrap()),
    }
}

impl Skipping {
    pub fn start() -> Self {
        let (fixture, port, runtime) = (Fixture::sqlite(), free_port(), Runtime::new().unwrap());
        let mut server = tool("temporal-test-server");
        server.args([&port.to_string(), "--enable-time-skipping"]);
        let server =
            Process::start(&mut server, &fixture.folder.path().join("server.log")).listening_on(port);
        let address = EngineAddress::plain(format!("127.0.0.1:{port}"), "default".to_owned());
        let engine = runtime.block_on(Engine::connect(&address)).unwrap();
        // The server starts out skipping freely; from here on it skips only when told to.
        runtime
            .block_on(
                engine
                    .client
                    .connection()
                    .test_service()
                    .lock_time_skipping(Request::new(Default::default())),
            )
            .unwrap();

        let worker = RunningWorker::start(&runtime, address, activities(&fixture), worker::STEPS_PER_WORKER);
        Self { _worker: worker, fixture, engine, runtime, _server: server }
    }

    /// Returns when the time has passed and everything that fell due in it has run.
    pub fn skip(&self, span: Span) {
        until("the outbox to drain", || self.fixture.undelivered().is_empty());
        let duration = std::time::Duration::from_secs(span.as_seconds() as u64).try_into().ok();
        let mut request = Request::new(SleepRequest { duration });
        // The usual 30 seconds are too few for a large review on a busy machine.
        request.set_timeout(std::time::Duration::from_secs(240));
        let mut service = self.engine.client.connection().test_service();
        self.runtime.block_on(service.unlock_time_skipping_with_sleep(request)).unwrap();
        self.fixture.clock.advance(span);
    }

    pub fn mails(&self, username: &str, subject: &str) -> usize {
        let mails = read_mails(&self.fixture.folder.path().join("mail"), "eml");
        mails
            .iter()
            .filter(|mail| mail.to.starts_with(&format!("{username}@")) && mail.subject.contains(subject))
            .count()
    }

    fn await_grant(&self, id: &RequestId) {
        until("the grant", || self.fixture.case(id).request.state == State::Granted);
    }

    /// Waits for the workflow's end, and checks that its history replays and holds no personal data.
    /// `UPDATE=1` records a history that has no file yet: a released one is never replaced.
    pub fn finish(&self, case: Case, name: &str) {
        until("the process to close", || {
            !self.fixture.store.open_processes(None, 100).unwrap().contains(&case)
        });
        let handle = self.engine.client.get_workflow_handle::<UntypedWorkflow>(case.to_string());
        self.runtime.block_on(handle.get_result(Default::default())).unwrap();
        let json = self.runtime.block_on(handle.fetch_history(Default::default()).to_json()).unwrap();
        let history: Value = serde_json::from_slice(&json).unwrap();
        let text = readable(&history);
        assert_has(&text, &case.subject);
        assert!(
            ["example.org", "Brien", "Approver", "quarterly"].iter().all(|personal| !text.contains(personal)),
            "{text}"
        );

        let path = project_path(&format!("tests/histories/{name}.json"));
        if std::env::var_os("UPDATE").is_some() && !path.exists() {
            std::fs::write(&path, format!("{history}\n")).unwrap();
        }
        assert!(path.exists(), "record {name} with UPDATE=1 ops/test");
        self.runtime.block_on(replay(&json)).unwrap();
    }
}

/// All text in a history, with the payloads decoded.
fn readable(value: &Value) -> String {
    match value {
        Value::String(text) => {
            let decoded = base64::engine::general_purpose::STANDARD.decode(text).unwrap_or_default();
            format!("{text} {} ", String::from_utf8_lossy(&decoded))
        }
        Value::Array(items) if items.iter().all(Value::is_u64) => {
            items.iter().map(|byte| byte.as_u64().unwrap() as u8 as char).collect()
        }
        Value::Array(items) => items.iter().map(readable).collect(),
        Value::Object(fields) => fields.values().map(readable).collect(),
        _ => String::new(),
    }
}

async fn replay(json: &[u8]) -> anyhow::Result<()> {
    worker::replayer()?.replay_workflow(WorkflowHistory::from_json(json)?).await?;
    Ok(())
}

#[test]
fn approvers_are_reminded_every_two_days_and_the_request_expires_after_fourteen() {
    let time = Skipping::start();
    let id = time.fixture.request("stats", &["User"]);
    time.skip(Span::hours(47));
    assert_eq!((time.mails("bva", "requests access"), time.mails("bva", "Reminder")), (1, 0));
    time.skip(Span::hours(2));
    assert_eq!((time.mails("bva", "Reminder"), time.mails("bva2", "Reminder")), (1, 1));

    time.skip(Span::hours(14 * 24 - 50));
    assert_eq!((time.fixture.case(&id).request.state, time.mails("bva", "Reminder")), (State::Pending, 6));
    time.skip(Span::hours(2));
    assert_eq!((time.fixture.case(&id).request.state, time.mails("ann", "has expired")), (State::Expired, 1));
    time.finish(ProcessKind::Approval.of(&id), "approval-concluded-at-once");
    assert!(time.fixture.decide("bva", &id, Verdict::Approve).is_err());
}

#[test]
fn a_withdrawal_or_a_denial_stops_the_reminders() {
    let time = Skipping::start();
    let (withdrawn, denied) =
        (time.fixture.request("stats", &["User"]), time.fixture.request("stats", &["R&D"]));
    time.skip(Span::days(1));
    time.fixture.store.withdraw(&time.fixture.actor("ann"), &withdrawn).unwrap();
    time.fixture.decide("bva", &denied, Verdict::Deny).unwrap();
    time.skip(Span::days(20));
    assert_eq!(
        (time.mails("bva", "Reminder"), time.mails("ann", "denied"), time.mails("ann", "")),
        (0, 1, 1)
    );
    time.finish(ProcessKind::Approval.of(&withdrawn), "approval-withdrawn");
    time.finish(ProcessKind::Approval.of(&denied), "approval-denied");
}

#[test]
fn each_stage_reminds_only_those_who_have_not_decided() {
    let time = Skipping::start();
    let id = time.fixture.request("payments", &["Payer"]);
    time.skip(Span::hours(1));
    time.fixture.decide("bva", &id, Verdict::Approve).unwrap();
    time.skip(Span::days(3));
    assert_eq!(
        (time.mails("bva", "Reminder"), time.mails("bva2", "Reminder"), time.mails("lead", "")),
        (0, 1, 0)
    );

    time.fixture.decide("bva2", &id, Verdict::Approve).unwrap();
    time.skip(Span::hours(71));
    assert_eq!((time.mails("lead", ""), time.mails("lead", "Reminder")), (1, 0));
    time.fixture.decide("lead", &id, Verdict::Approve).unwrap();
    time.finish(ProcessKind::Approval.of(&id), "approval-in-stages");

    time.skip(Span::hours(1));
    time.fixture.sign_in_to("payments");
    time.finish(ProcessKind::Relogin.of(&id), "relogin-in-effect");
    time.skip(Span::days(5));
    assert_eq!(time.mails("ann", "Sign in again"), 0);
}

#[test]
fn relogin_reminds_once_after_an_approval_and_gives_up_after_thirty_days() {
    let time = Skipping::start();
    let id = time.fixture.request("stats", &["User"]);
    time.fixture.decide("bva", &id, Verdict::Approve).unwrap();
    time.await_grant(&id);
    time.skip(Span::hours(47));
    assert_eq!(time.mails("ann", "Sign in again"), 0);
    time.skip(Span::hours(2));
    assert_eq!(time.mails("ann", "Sign in again"), 1);

    time.skip(Span::hours(30 * 24 - 50));
    assert_eq!(time.fixture.store.open_processes(None, 9).unwrap(), [ProcessKind::Relogin.of(&id)]);
    time.skip(Span::hours(2));
    time.finish(ProcessKind::Relogin.of(&id), "relogin-given-up");
    assert_eq!(
        (time.mails("ann", "Sign in again"), time.fixture.actions(&id).last().unwrap().as_str()),
        (1, "request.sign-in-overdue")
    );

    time.fixture.sign_in_to("stats");
    assert!(time.fixture.case(&id).request.effective_at.is_some());
}

#[test]
fn relogin_never_reminds_after_auto_role() {
    let time = Skipping::start();
    let id = time.fixture.request("forms", &[]);
    time.finish(ProcessKind::AutoRole.of(&id), "auto-role");
    time.skip(Span::days(31));
    time.finish(ProcessKind::Relogin.of(&id), "relogin-after-auto-role");
    assert_eq!(time.mails("ann", ""), 0);
}

#[tokio::test]
async fn recorded_histories_replay_and_an_altered_one_does_not() {
    // Beside a release's store lie those of the workflows that were running in it.
    let releases = std::fs::read_dir(project_path("tests/releases")).unwrap();
    let running =
        releases.map(|release| release.unwrap().path().join("histories")).filter(|own| own.exists());
    for file in running.chain([project_path("tests/histories")]).flat_map(|own| own.read_dir().unwrap()) {
        let path = file.unwrap().path();
        replay(&std::fs::read(&path).unwrap())
            .await
            .unwrap_or_else(|error| panic!("{}: {error:#}", path.display()));
    }
    let recorded = std::fs::read_to_string(project_path("tests/histories/auto-role.json")).unwrap();
    assert!(replay(recorded.replace("grant_roles", "something_else").as_bytes()).await.is_err());
}

#[test]
fn a_sign_in_ends_when_its_role_runs_out_unless_that_is_prolonged() {
    let (time, application) = (Skipping::start(), Stub::start());
    time.fixture.use_back_channel(&application.url);
    time.fixture.approved(Some(Span::hours(3)));
    let sign_in =
        time.fixture.redeem(&time.fixture.code(&time.fixture.session().0, "stats")).unwrap().app_session;
    time.skip(Span::hours(1));
    time.fixture.approved(Some(Span::hours(7)));
    time.skip(Span::minutes(7 * 60 - 1));
    assert_eq!(application.calls().len(), 0);
    time.skip(Span::minutes(2));
    time.finish(ProcessKind::Logout.of(&sign_in), "logout-on-expiry");
    assert_eq!(application.calls().len(), 1);
}

#[test]
fn a_webhook_is_tried_ten_times_in_three_days() {
    let (time, application) = (Skipping::start(), Stub::start());
    application.answer_with(503);
    let entry = format!(
        "id = 'stats'\nname = 'S'\nclients = ['BIT']\nwebhook = {{ url = '{}', allow_private = true }}",
        application.url
    );
    time.fixture.apply(&format!("[[applications]]\n{entry}"), placet_store::Mode::Apply).unwrap();
    time.fixture.add("ann", "User").unwrap();
    let process = time.fixture.store.open_processes(None, 9).unwrap().remove(0);
    for (minutes, attempts) in [(4, 2), (2, 3), (75 * 60 + 25, 9), (10, 10), (9999, 10)] {
        time.skip(Span::minutes(minutes));
        assert_eq!(application.requests().len(), attempts);
    }
    time.finish(process, "webhook-given-up");
}

#[test]
fn a_logout_notice_is_retried_for_a_day() {
    let (time, application) = (Skipping::start(), Stub::start());
    application.answer_with(503);
    time.fixture.use_back_channel(&application.url);
    let (session, _) = time.fixture.session();
    let sign_in = time.fixture.redeem(&time.fixture.code(&session, "stats")).unwrap().app_session;
    time.fixture.store.end_session(&time.fixture.actor("ann"), &session.id).unwrap();
    time.skip(Span::hours(23));
    assert!(
        application.calls().len() > 200 && !time.fixture.store.open_processes(None, 9).unwrap().is_empty()
    );
    time.skip(Span::hours(1));
    time.skip(Span::minutes(10));
    time.finish(ProcessKind::Logout.of(&sign_in), "logout-given-up");
    assert_eq!(time.fixture.actions(&"fed-ann").last().unwrap(), "logout-notice.failed");
}
