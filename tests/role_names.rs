//! The review, the board and renames, as their people use them.

use placet_domain::Span;
use placet_store::Clock;

use crate::harness::*;

fn write(placet: &Placet, application: &str, person: &str, values: &str) {
    placet
        .technical(application)
        .call("PATCH", &format!("/users/fed-{person}/ail"), json!({"add": values}))
        .expect(200);
}

fn in_seconds(seconds: i64) -> String {
    (Clock::default().now() + Span::seconds(seconds)).to_string()
}

fn step(api: &Api, id: &str, body: Value) -> Page {
    api.post(&format!("/renames/{id}/steps"), body)
}

fn propose(placet: &Placet, old: &str, new: &str) -> String {
    placet.governor("lead").post("/renames", json!({"old": old, "new": new})).expect(201)["items"][0]["id"]
        .as_str()
        .unwrap()
        .to_owned()
}

#[test]
fn the_lead_gets_one_digest_and_none_in_an_empty_week() {
    let placet = Placet::start();
    let lead = placet.governor("lead");
    assert_eq!(lead.post("/sml/reviews", json!({})).expect(201)["flagged"], 0);
    until("the review to end", || placet.open_processes().is_empty());
    write(&placet, "stats", "ann", "End-user,Internal_user,User");
    write(&placet, "stats", "bva", "End-user");
    write(&placet, "forms", "bva2", "End-user");
    assert!(placet.smtp.all().is_empty());

    let flags = lead.get("/sml/flags").expect(200)["items"].clone();
    let summary = |flag: &Value| {
        json!([
            flag["value"],
            flag["people"],
            flag["used_by"].as_array().unwrap().len(),
            flag["suggestions"],
            flag["reasons"]
        ])
    };
    assert_eq!(
        [summary(&flags[0]), summary(&flags[1])],
        [
            json!(["End-user", 3, 2, ["End User"], ["spelling"]]),
            json!(["Internal_user", 1, 1, ["Employee"], ["synonym"]])
        ]
    );
    for digests in 1..=2 {
        placet
            .signed_in("lead")
            .get("/sml/review")
            .shows("Next runs")
            .shows("08:00 CE")
            .press("Run now", &[])
            .shows("has started");
        until("the review to end", || placet.open_processes().is_empty());
        assert_eq!(placet.smtp.all().len(), digests);
    }
    assert_has(
        &placet.smtp.await_mail("lead", "2 role names").text,
        "End-user: 3 people in Forms Portal, R&D Statistics. Suggested: End User",
    );

    let names = placet.technical("forms").get("/sml").expect(200)["items"].clone();
    assert!(
        names.as_array().unwrap().iter().all(|name| name["used_by"] == json!([])),
        "another application's use is not its business"
    );
    placet
        .signed_in("lead")
        .get("/sml")
        .shows("R&D Statistics: 1 person")
        .shows("Also known as: Internal user");
}

#[test]
fn the_engines_schedule_starts_the_review() {
    let placet =
        Placet::prepare(Security::Plain, "[sml]\nreview_schedule = \"* * * * 0-6\"").with_catalog().serving();
    write(&placet, "stats", "ann", "End-user");
    placet.smtp.await_mail("lead", "1 role name");
    assert!(!placet.output().contains("could not be set"), "{}", placet.output());
    assert_has(
        &fail(placet.command().arg("serve").env("PLACET_SML__REVIEW_SCHEDULE", "0 8 * *")),
        "not a schedule of five fields",
    );
}

#[test]
fn the_board_approves_rejects_and_retires() {
    let mut placet = Placet::prepare(Security::Plain, "").with_catalog();
    placet = placet.serving();
    write(&placet, "stats", "ann", "Pilot,Employee");
    let [lead, admin, member] = ["lead", "admin", "bva2"].map(|name| placet.governor(name));
    let open = |api: &Api, kind: &str, name: &str| {
        api.post("/change-requests", json!({"kind": kind, "name": name, "use_case": "=1+1"}))
    };
    let vote = |api: &Api, case: &Value, decision: &str| {
        api.post(
            &format!("/change-requests/{}/votes", case["id"].as_str().unwrap()),
            json!({"decision": decision}),
        )
    };
    let states = || {
        lead.get("/sml/flags").expect(200)["items"]
            .as_array()
            .unwrap()
            .iter()
            .map(|flag| json!([flag["value"], flag["state"]]))
            .collect::<Value>()
    };

    let pilot = open(&lead, "new-value", "Pilot").expect(201);
    open(&admin, "new-value", "Pilot").expect(409);
    open(&admin, "new-value", "User").expect(409);
    assert_eq!((states(), &pilot["quorum"]), (json!([["Pilot", "with-board"]]), &json!(2)));
    placet.smtp.await_mail("bva2", "Your vote: New name: Pilot");
    assert_eq!(vote(&lead, &pilot, "approve").expect(403)["code"], "own-proposal");
    assert_eq!(vote(&admin, &pilot, "approve").expect(200)["status"], "open");
    vote(&admin, &pilot, "approve").expect(409);
    assert_eq!(vote(&member, &pilot, "deny").expect(200)["status"], "rejected");
    placet.smtp.await_mail("lead", "Rejected");
    assert_eq!(states(), json!([["Pilot", "conflict"]]));

    let before_first_use = open(&placet.technical("stats"), "new-value", "Navigator").expect(201);
    let retirement = open(&lead, "retire", "Employee").expect(201);
    open(&placet.technical("stats"), "retire", "User").expect(403);
    for case in [&before_first_use, &retirement] {
        vote(&admin, case, "approve").expect(200);
        assert_eq!(vote(&member, case, "approve").expect(200)["status"], "approved");
    }
    write(&placet, "stats", "ann", "Navigator");
    placet = placet.with_catalog();
    assert_eq!(states(), json!([["Employee", "conflict"], ["Pilot", "conflict"]]));
    assert_eq!(placet.roles("ann", "stats"), json!(["Employee", "Navigator", "Pilot"]));
    assert_eq!(
        placet.technical("stats").get("/change-requests").expect(200)["items"].as_array().unwrap().len(),
        1
    );

    let export = placet.signed_in("bva2").get("/board").shows("Past decisions").follow("Export").body;
    assert_eq!(export.lines().count(), 4);
    assert_has(&export, "new-value,Pilot,'=1+1,Team Lead");
}

#[test]
fn onboarding_ends_with_a_contract_and_a_secret_that_is_shown_once() {
    let placet = Placet::start();
    let form = placet.signed_in("ann").get("/board").follow("Onboard");
    let fields = |id, url| {
        [
            ("name", "Atlas"),
            ("id", id),
            ("client", "BIT"),
            ("url", url),
            ("roles", "User, Cartographer"),
            ("use_case", "Maps"),
        ]
    };
    form.press("Send", &fields("Stats", "")).is(409).shows("Maps");
    form.press("Send", &fields("atlas", "https://gate.example.org/stats/atlas")).is(409);
    let case = form.press("Send", &fields("atlas", "https://atlas.example.org/"));
    case.shows("New to the listCartographer")
        .press("Only comment", &[("comment", "Soon, please")])
        .shows("Soon, please");
    for member in ["lead", "admin"] {
        placet.signed_in(member).get(case.url.as_str()).press("Vote in favour", &[]);
    }

    let contract = form.browser.get(placet.smtp.await_mail("ann", "Approved").link("/applications/"));
    let secret = contract.press("Create the secret", &[]).text().split("shown again.").nth(1).unwrap()[..43]
        .to_owned();
    contract.press("Create the secret", &[]).is(409);
    assert!(!form.browser.get(contract.url.as_str()).body.contains(&secret));
    placet.signed_in("bva").get(contract.url.as_str()).is(403);

    let atlas = Application { secret: secret.clone(), ..placet.application("atlas") }.technical();
    assert_eq!(
        atlas.call("PUT", "/users/fed-bva/ail", json!({"programs": "Cartographer"})).expect(200)["programs"]
            [0]["status"],
        "approved"
    );
    let file = contract.follow("Download").body;
    for part in [
        "`atlas`",
        "/.well-known/openid-configuration",
        "`atlas.Cartographer`",
        "\"ail_programs\": \"Cartographer,User\"",
        "\"ail_applications\": \"atlas:",
    ] {
        assert_has(&file, part);
    }
    assert!(!file.contains(&secret));
}

#[test]
fn a_rename_is_countered_overlaps_cuts_over_and_is_rolled_back() {
    let placet = Placet::start();
    write(&placet, "stats", "ann", "Consumer");
    let (id, owner) = (propose(&placet, "Consumer", "User"), placet.governor("bva"));
    let page = placet
        .signed_in("bva")
        .get(placet.smtp.await_mail("bva", "Rename Consumer to User").link("/renames/"));
    page.shows("1 person").shows("Zoë O'Brien");
    step(&placet.governor("lead"), &id, json!({"step": "agree", "cutover_at": in_seconds(0)})).expect(403);
    step(&owner, &id, json!({"step": "agree", "cutover_at": in_seconds(-600)})).expect(400);
    step(&owner, &id, json!({"step": "counter", "name": "Unlisted", "cutover_at": in_seconds(10)}))
        .expect(400);
    step(&owner, &id, json!({"step": "counter", "name": "End User", "cutover_at": in_seconds(10)}))
        .expect(200);
    assert_eq!(placet.roles("ann", "stats"), json!(["Consumer"]));

    let agreed = placet.signed_in("lead").get(&format!("/renames/{id}")).press("Agree", &[]);
    agreed.shows("Both names");
    assert_eq!(placet.roles("ann", "stats"), json!(["Consumer", "End User"]));
    placet.smtp.await_mail("bva", "Agreed: Consumer becomes End User");
    agreed.browser.get("/sml").shows("Also known as: Consumer");
    until("the rewrite", || owner.get(&format!("/renames/{id}")).expect(200)["status"] == "rewritten");
    write(&placet, "stats", "bva2", "Consumer");
    assert_eq!(
        [placet.roles("ann", "stats"), placet.roles("bva2", "stats")],
        [json!(["End User"]), json!(["End User"])]
    );

    page.browser
        .get(page.url.as_str())
        .press("Keep the old name", &[("note", "Not ready")])
        .shows("Not ready");
    assert_eq!(
        [placet.roles("ann", "stats"), placet.roles("bva2", "stats")],
        [json!(["Consumer"]), json!(["Consumer"])]
    );
    placet.smtp.await_mail("lead", "Rolled back");
    assert_eq!(placet.governor("lead").get("/sml/flags").expect(200)["items"][0]["state"], "open");
}

#[test]
fn a_rename_of_100_000_grants_is_killed_midway_and_finishes() {
    const PEOPLE: usize = 100_000;
    let mut placet = Placet::start();
    write(&placet, "stats", "ann", "End-user");
    let database = placet.path("placet-data/placet.db");
    let sql = |statements: &str| {
        let script = "import sqlite3, sys\ndb = sqlite3.connect(sys.argv[1], timeout=60)\nfor s in sys.argv[2].split(';'): rows = db.execute(s).fetchall()\ndb.commit(); print(*sum(rows, ()))";
        succeed(tool("python").args(["-c", script]).arg(&database).arg(statements))
    };
    sql(&format!(
        "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < {PEOPLE}) \
         INSERT INTO people (id, username, email, name, active, created_at) SELECT 'p' || i, 'p' || i, i || '@example.org', 'P', 1, 0 FROM n; \
         INSERT INTO grants (id, person_id, application_id, client_id, role, source, valid_from) \
         SELECT id, id, 'stats', 'BIT', 'End-user', 'application', 0 FROM people WHERE id LIKE 'p%'"
    ));
    let left = || {
        sql("SELECT count(*) FROM grants WHERE application_id = 'stats' AND role = 'End-user'")
            .trim()
            .parse::<usize>()
            .unwrap()
    };

    // The reader has a process of its own, so that it runs through the kill too.
    let port = free_port();
    let mut second = placet.command();
    second.args(["serve", "--only", "web"]).env("PLACET_LISTEN", format!("127.0.0.1:{port}"));
    let _second = Process::start(&mut second, &placet.path("reader.log")).listening_on(port);
    let api = Application::new(&format!("http://127.0.0.1:{port}"), "stats").technical();
    let (stop, stopped) = std::sync::mpsc::channel::<()>();
    let reader = std::thread::spawn(move || {
        let mut seen: Vec<String> = Vec::new();
        for turn in (0..).take_while(|_| stopped.try_recv() == Err(std::sync::mpsc::TryRecvError::Empty)) {
            let names =
                api.get(&format!("/users/p{}/ail", turn * 7919 % PEOPLE + 1)).expect(200)["ail_programs"]
                    .as_str()
                    .unwrap()
                    .to_owned();
            seen.extend((seen.last() != Some(&names)).then_some(names));
        }
        seen
    });

    let (id, owner) = (propose(&placet, "End-user", "End User"), placet.governor("bva"));
    step(&owner, &id, json!({"step": "agree", "cutover_at": in_seconds(3)})).expect(200);
    until("the rewrite to begin", || left() < PEOPLE * 9 / 10);
    placet.kill();
    assert!(left() > 0, "the kill came too late");
    placet = placet.serving();
    let status = || owner.get(&format!("/renames/{id}")).expect(200)["status"].clone();
    until("half of the rewrite", || left() < PEOPLE / 2);
    until("the rewrite to end", || status() == "rewritten");
    step(&owner, &id, json!({"step": "finish"})).expect(200);
    until("the old name to be retired", || status() == "done");

    drop(stop);
    assert_eq!(reader.join().unwrap(), ["End-user", "End User,End-user", "End User"]);
    assert_eq!((left(), sql("SELECT count(*) FROM grants WHERE role = 'End User'").trim()), (0, "100001"));
    assert_eq!(placet.governor("lead").get("/sml/flags").expect(200)["items"], json!([]));
}

#[test]
fn chromium_follows_one_value_to_its_new_name_and_another_onto_the_list() {
    let placet = Placet::start();
    write(&placet, "stats", "ann", "End-user,Field Analyst");
    let (lead, page) = (placet.governor("lead"), |username: &str, subject: &str, part: &str| {
        placet.smtp.await_mail(username, subject).link(part).to_owned()
    });
    lead.post("/sml/reviews", json!({})).expect(201);
    placet.chromium("role_names.py", &[&page("lead", "2 role names", "/sml/review")]);

    assert_eq!(placet.roles("ann", "stats"), json!(["End User", "Field Analyst"]));
    let programs = placet.technical("stats").get("/users/fed-ann/ail").expect(200)["programs"].clone();
    assert_eq!([&programs[0]["status"], &programs[1]["status"]], ["approved", "approved"]);
    assert_has(&page("bva", "Done: rename of End-user", "/renames/"), &placet.url);
}
