//! The REST API.

use crate::harness::*;

fn the_main_job(placet: &Placet) {
    assert_eq!(placet.roles("ann", "stats"), json!([]));
    let (application, id) = (placet.technical("stats"), placet.request(&["User", "Power User"]));
    let path = format!("/access-requests/{id}");
    assert_eq!(placet.status(&id), "pending");
    for approver in ["bva", "bva2"] {
        assert_has(placet.smtp.await_mail(approver, "requests access").link("decision=approve"), &id);
    }

    let decision = json!({"decision": "approve", "roles": ["User"], "comment": "Not Power User yet", "valid_until": "2031-03-31"});
    let decided = placet.governor("bva").post(&format!("{path}/decisions"), decision).expect(200);
    assert_eq!((&decided["status"], &decided["effective_at"]), (&json!("granted"), &Value::Null));
    assert_eq!(decided["valid_until"], "2031-03-31T21:59:59.999Z");
    assert_has(&placet.smtp.await_mail("ann", "granted").text, "Not Power User yet");

    assert_eq!(placet.roles("ann", "stats"), json!(["User"]));
    assert!(application.get(&path).expect(200)["effective_at"].is_string());
}

#[test]
fn a_request_is_mailed_approved_and_carried_by_the_next_sign_in() {
    let placet = Placet::start();
    the_main_job(&placet);
    until("both workflows to end", || {
        placet.open_processes().iter().all(|open| open.starts_with("end-warning/"))
    });
}

#[test]
fn the_same_on_postgres_with_an_existing_engine_and_separate_processes() {
    let port = free_port();
    let settings = format!(
        "address = \"127.0.0.1:{port}\"\nnamespace = \"own\"\n[database]\nurl = \"{}\"",
        new_postgres_database()
    );
    let mut placet = Placet::prepare(Security::Plain, &settings).with_catalog();
    let mut engine = std::process::Command::new(&*TEMPORAL);
    engine.args([
        "server",
        "start-dev",
        "--headless",
        "--ip",
        "127.0.0.1",
        "--namespace",
        "own",
        "--port",
        &port.to_string(),
    ]);
    let _engine = Process::start(&mut engine, &placet.path("engine.log")).listening_on(port);
    let _worker =
        Process::start(placet.command().args(["serve", "--only", "worker"]), &placet.path("worker.log"));
    placet.launch(&["serve", "--only", "web"]);
    placet.await_engine("elsewhere");

    the_main_job(&placet);
    assert!(!placet.path("engine.pid").exists() && !placet.path("placet-data/placet.db").exists());
}

#[test]
fn repeating_a_request_gives_the_first_one() {
    let placet = Placet::start();
    let api = placet.technical("stats");
    let body = |role: &str| json!({"user": "fed-ann", "application": "stats", "roles": [role]});
    let keyed = |role| {
        api.agent
            .send(api.build("POST", "/access-requests").header("Idempotency-Key", "k1").json(&body(role)))
    };

    let id = keyed("User").expect(201)["id"].as_str().unwrap().to_owned();
    assert_eq!(api.post("/access-requests", body("User")).expect(200)["id"], id);
    assert_eq!(keyed("R&D").expect(400)["code"], "idempotency-key-reused");
    api.post(&format!("/access-requests/{id}/withdrawal"), json!({})).expect(200);
    assert_eq!(keyed("User").expect(200)["status"], "withdrawn");
    assert_ne!(api.post("/access-requests", body("User")).expect(201)["id"], id);

    let automatic = json!({"user": "fed-ann", "application": "payments", "client": "BIT"});
    assert_eq!(
        placet.technical("payments").post("/access-requests", automatic.clone()).expect(201)["status"],
        "granted"
    );
    assert_eq!(
        placet.technical("payments").post("/access-requests", automatic).expect(409)["code"],
        "already-held"
    );
}

#[test]
fn lists_page_by_cursor_and_hold_only_what_the_token_may_see() {
    let placet = Placet::start();
    let ids = ["User", "Power User", "R&D"].map(|role| placet.request(&[role]));
    placet
        .technical("forms")
        .post("/access-requests", json!({"user": "fed-lead", "application": "forms"}))
        .expect(201);
    let listed = |api: &Api, query: &str| {
        let page = api.get(&format!("/access-requests?{query}")).expect(200);
        (
            page["items"].as_array().unwrap().iter().map(|item| item["id"].clone()).collect::<Value>(),
            page["next"].clone(),
        )
    };

    let api = placet.technical("stats");
    assert_eq!(listed(&api, "limit=2"), (json!([ids[2], ids[1]]), json!(ids[1])));
    assert_eq!(listed(&api, &format!("limit=2&cursor={}", ids[1])), (json!([ids[0]]), Value::Null));
    assert_eq!(listed(&api, "status=granted").0, json!([]));
    assert_eq!(listed(&api, "application=forms").0, json!([]));

    let stats = placet.application("stats");
    assert_eq!(listed(&stats.api(&stats.tokens(&placet.signed_in("bva"), &[])), "").0, json!([]));
    assert_eq!(listed(&placet.governor("bva"), "").0.as_array().unwrap().len(), 3);
    assert_eq!(listed(&placet.governor("lead"), "user=fed-ann").0, json!([]));
    assert_eq!(listed(&placet.governor("admin"), "").0.as_array().unwrap().len(), 4);
}

#[test]
fn bad_input_gets_a_problem_document_that_names_the_cause() {
    let placet = Placet::start();
    let api = placet.technical("payments");
    for (change, status, cause) in [
        (json!({"client": null}), 400, "client is required"),
        (json!({"client": "XYZ"}), 400, "XYZ"),
        (json!({"user": "nobody"}), 400, "nobody"),
        (json!({"user": null}), 400, "user is required"),
        (json!({"user": "a\u{0}"}), 400, "control character"),
        (json!({"roles": ["Payer,Viewer"]}), 400, "comma"),
        (json!({"roles": ["Root"]}), 400, "choose from: Payer, Viewer"),
        (json!({"roles": 7}), 400, "roles"),
        (json!({"role": ["Payer"]}), 400, "unknown field `role`"),
        (json!({"valid_until": "soon"}), 400, "soon"),
        (json!({"valid_until": "2999-01-01"}), 400, "at the latest"),
        (json!({"application": "stats"}), 403, "not allowed"),
        (json!({"justification": "x".repeat(300_000)}), 413, "too large"),
    ] {
        let mut body = json!({"user": "fed-ann", "application": "payments", "client": "BFS"});
        body.as_object_mut().unwrap().extend(change.as_object().unwrap().clone());
        let answer = api.post("/access-requests", body);
        assert_eq!(answer.header("content-type"), "application/problem+json");
        assert_has(answer.expect(status)["detail"].as_str().unwrap(), cause);
    }
    api.get("/access-requests?limit=0").expect(400);
    api.get("/nothing").expect(404);
    assert_eq!(api.get("/access-requests").expect(200), json!({"items": [], "next": null}));
}

#[test]
fn the_description_covers_every_route_and_is_the_committed_one() {
    let document = placet_web::api::description::openapi();
    for route in placet_web::route_list() {
        let (method, path) = route.split_once(' ').unwrap();
        let needs_description =
            path.starts_with("/api/") && !["/api/v1/openapi.json", "/api/v1/docs"].contains(&path);
        assert_eq!(document["paths"][path][method.to_lowercase()].is_object(), needs_description, "{route}");
    }
    assert_committed("docs/openapi.json", &format!("{document:#}\n"));
}
