//! A worker in this process, on the real server: replacing the worker and the connection.

use std::collections::BTreeSet;
use std::time::Duration;

use super::*;

struct Working {
    worker: RunningWorker,
    engine: Engine,
    mailer: Arc<Mailer>,
    runtime: Runtime,
    _server: Process,
}

impl Working {
    fn start(fixture: &Fixture, server_arguments: &[&str], steps_per_worker: usize) -> Self {
        let (folder, port, runtime) = (fixture.folder.path(), free_port(), Runtime::new().unwrap());
        let server =
            Process::start(temporal_server(folder, port).args(server_arguments), &folder.join("server.log"))
                .listening_on(port);
        let address = EngineAddress::plain(format!("127.0.0.1:{port}"), "default".to_owned());
        let engine = eventually("the engine", || runtime.block_on(Engine::connect(&address)).ok());
        let activities = activities(fixture);
        let mailer = activities.mailer.clone();
        let mut worker = RunningWorker::start(&runtime, address, activities, steps_per_worker);
        until("the worker", || *worker.states.borrow_and_update() == EngineState::Up);
        Self { worker, engine, mailer, runtime, _server: server }
    }
}

#[test]
fn a_connection_that_the_server_retires_is_no_outage() {
    let fixture = Fixture::sqlite();
    let setting = ["--dynamic-config-value", r#"frontend.keepAliveMaxConnectionAge="700ms""#];
    let working = Working::start(&fixture, &setting, worker::STEPS_PER_WORKER);
    std::thread::sleep(Duration::from_secs(8));
    assert!(!working.worker.states.has_changed().unwrap(), "the worker began anew");
}

#[test]
fn workers_take_over_in_mid_case_and_the_old_ones_are_freed() {
    let fixture = Fixture::sqlite();
    let (folder, working) = (fixture.folder.path(), Working::start(&fixture, &[], 2));
    let Working { engine, mailer, runtime, .. } = &working;
    let holders_with_one_worker = Arc::strong_count(mailer);

    let id = fixture.request("stats", &["User"]);
    until("the approvers' mails", || read_mails(&folder.join("mail"), "eml").len() == 2);
    fixture.decide("bva", &id, Verdict::Approve).unwrap();
    let approval =
        engine.client.get_workflow_handle::<UntypedWorkflow>(ProcessKind::Approval.of(&id).to_string());
    until("the grant", || fixture.case(&id).request.state == State::Granted);
    runtime.block_on(approval.get_result(Default::default())).unwrap();

    let history = runtime.block_on(approval.fetch_history(Default::default()).to_json()).unwrap();
    let history: Value = serde_json::from_slice(&history).unwrap();
    let all = |pointer: &str| {
        let events = history["events"].as_array().unwrap().iter();
        BTreeSet::from_iter(events.filter_map(|event| event.pointer(pointer)).map(Value::to_string))
    };
    // Beside the common queue, each worker has one of its own.
    let queues = all("/attributes/WorkflowTaskScheduledEventAttributes/task_queue/name");
    assert!(queues.len() > 2, "one worker did it all: {queues:?}");
    let attempts = all("/attributes/ActivityTaskStartedEventAttributes/attempt");
    assert_eq!(Vec::from_iter(attempts), ["1"], "a step was cut off");
    until("the old workers to be freed", || Arc::strong_count(mailer) == holders_with_one_worker);
}
