//! Stores that each release wrote, in `tests/releases/`. `RECORD=NAME` records one more, and replaces none.

use std::path::{Path, PathBuf};

use placet_workflows::{Engine, EngineAddress};
use temporalio_client::UntypedWorkflow;

use super::*;

const MASTER_KEY: &str = "master_key = 'the master key of the recorded stores'";

/// So that what is open stays open, whenever the test runs.
const NO_EXPIRY: &str = "[sml]\nexpire_after = '30000d'";
const FAR_OFF: &str = "2099-01-01";

fn record(folder: &Path) {
    let port = free_port();
    let placet = Placet::prepare(Security::Plain, &format!("address = '127.0.0.1:{port}'"));
    let _engine = Process::start(&mut temporal_server(&placet.path(""), port), &placet.path("engine.log"))
        .listening_on(port);
    let mut placet = placet.with_settings(MASTER_KEY, NO_EXPIRY).with_catalog().serving();
    placet.vary("max_duration = \"90d\"", "max_duration = \"90d\"\nexpire_after = \"30000d\"");
    let catalog = placet.export("catalog").replace("expire_after = \"14d\"", "expire_after = \"30000d\"");
    assert!(placet.apply(&catalog).0);
    placet.governor("bva").decide(&placet.request(&["R&D"]), "approve").expect(200);
    placet.technical("stats").call("PATCH", "/users/fed-ann/ail", json!({"add": "End-user"})).expect(200);
    placet.request(&["User"]);
    begin_long_work(&placet);
    record_histories(&placet, port, &folder.join("histories"));
    placet.kill();
    succeed(placet.command().arg("backup").arg(folder.join("sqlite.zip")));
    let url = new_postgres_database();
    succeed(placet.command().arg("move-to-postgres").env("PLACET_DATABASE__URL", &url));
    succeed(Command::new("pg_dump").args(["--no-owner", &url, "--file"]).arg(folder.join("postgres.sql")));
}

/// A half-approved request, a rename in its overlap and one before its approver, a review, an absence, and an
/// onboarded application with no secret yet.
fn begin_long_work(placet: &Placet) {
    let (bva, lead) = (placet.governor("bva"), placet.governor("lead"));
    let asked = json!({"user": "fed-ann", "application": "payments", "client": "BFS", "roles": ["Payer"]});
    let request = placet.technical("payments").post("/access-requests", asked).expect(201);
    bva.decide(request["id"].as_str().unwrap(), "approve").expect(200);

    for (application, person, old, new) in
        [("forms", "ann", "Consumer", "End User"), ("stats", "lead", "Boss", "Power User")]
    {
        let path = format!("/users/fed-{person}/ail");
        placet.technical(application).call("PATCH", &path, json!({"add": old})).expect(200);
        let proposed = lead.post("/renames", json!({"old": old, "new": new})).expect(201);
        let agreement = json!({"step": "agree", "cutover_at": format!("{FAR_OFF}T00:00:00Z")});
        bva.post(&format!("/renames/{}/steps", proposed["items"][0]["id"].as_str().unwrap()), agreement)
            .expect(200);
    }

    let approver = placet.signed_in("bva");
    let review = approver.get("/applications/stats/campaigns").press("Start", &[("due", &in_days(300))]);
    review.press("Keep selected", &[("item", "1"), ("comment", "Still needed")]).is(200);
    let absence = [("deputy", "admin"), ("from", &in_days(300)), ("until", &in_days(301))];
    approver.get("/absence").press("Save", &absence).shows("The Administrator");
    // Further ahead than a person can plan, so that neither has passed when the store is opened.
    placet.sql("UPDATE absences SET starts_at = 4039372800000, ends_at = 4070908800000");
    placet.sql("UPDATE campaigns SET due_at = 4070908800000");

    let atlas =
        [("name", "Atlas"), ("id", "atlas"), ("client", "BIT"), ("roles", "User"), ("use_case", "Maps")];
    let case = placet.signed_in("ann").get("/board").follow("Onboard").press("Send", &atlas);
    for member in ["lead", "admin"] {
        placet.signed_in(member).get(case.url.as_str()).press("Vote in favour", &[]);
    }
    placet.smtp.await_mail("ann", "Approved");
}

/// Of the workflows that are still running.
fn record_histories(placet: &Placet, engine_port: u16, folder: &Path) {
    std::fs::create_dir_all(folder).unwrap();
    until("the workflows to start", || {
        placet.sql("SELECT count(*) FROM outbox WHERE delivered_at IS NULL") == "0"
    });
    std::thread::sleep(std::time::Duration::from_secs(5));
    let runtime = tokio::runtime::Runtime::new().unwrap();
    let address = EngineAddress::plain(format!("127.0.0.1:{engine_port}"), "default".to_owned());
    let engine = runtime.block_on(Engine::connect(&address)).unwrap();
    for (number, id) in placet.open_processes().into_iter().enumerate() {
        let file = folder.join(format!("{}-{number}.json", id.split('/').next().unwrap()));
        let handle = engine.client.get_workflow_handle::<UntypedWorkflow>(id);
        let json = runtime.block_on(handle.fetch_history(Default::default()).to_json()).unwrap();
        std::fs::write(file, format!("{}\n", serde_json::from_slice::<Value>(&json).unwrap())).unwrap();
    }
}

fn releases() -> Vec<PathBuf> {
    static RECORDING: std::sync::Once = std::sync::Once::new();
    let all = project_path("tests/releases");
    RECORDING.call_once(|| {
        std::env::var_os("RECORD")
            .map(|name| all.join(name))
            .filter(|new| !new.exists())
            .inspect(|new| record(new));
    });
    std::fs::read_dir(all).unwrap().map(|entry| entry.unwrap().path()).collect()
}

fn opens_whole(placet: Placet, release: &Path) {
    let placet = placet.serving();
    for about in ["ann", "stats", "BIT"] {
        placet
            .signed_in("admin")
            .open("/audit", &[("about", about)])
            .shows("request.decided")
            .shows("request.granted");
    }
    assert_eq!(placet.roles("ann", "stats"), json!(["End-user", "R&D"]));
    let open =
        placet.technical("stats").get("/access-requests?status=pending").expect(200)["items"][0].clone();
    assert_eq!(open["justification"], "For R&D <work>");
    placet.governor("bva2").decide(open["id"].as_str().unwrap(), "approve").expect(200);
    until("the grant", || placet.roles("ann", "stats") == json!(["End-user", "R&D", "User"]));
    placet.browser().get("/_pep/themes/Alpine/theme.css").is(200);
    succeed(placet.command().args(["audit", "verify"]));
    placet.signed_in("admin").get("/audit?about=bva").shows("request.decided").shows("mail.sent");
    // The oldest store has nothing else under way.
    if !release.ends_with("0.1.0") {
        finish_long_work(&placet);
    }
}

fn finish_long_work(placet: &Placet) {
    let request =
        placet.technical("payments").get("/access-requests?status=pending").expect(200)["items"][0].clone();
    for approver in ["bva2", "lead"] {
        placet.governor(approver).decide(request["id"].as_str().unwrap(), "approve").expect(200);
    }
    until("the grant", || placet.roles("ann", "payments") == json!(["Payer"]));

    assert_eq!(placet.roles("ann", "forms"), json!(["Consumer", "End User"]));
    assert_eq!(placet.roles("lead", "stats"), json!(["Boss"]));
    for rename in placet.governor("lead").get("/renames").expect(200)["items"].as_array().unwrap() {
        let (by, step) = if rename["old"] == "Boss" { ("bva2", "agree") } else { ("lead", "stop") };
        let steps = format!("/renames/{}/steps", rename["id"].as_str().unwrap());
        placet.governor(by).post(&steps, json!({"step": step})).expect(200);
    }
    assert_eq!(placet.roles("ann", "forms"), json!(["Consumer"]));
    assert_eq!(placet.roles("lead", "stats"), json!(["Boss", "Power User"]));

    let auditor = placet.signed_in("admin");
    let finds_verdict = |about| {
        auditor
            .open("/audit", &[("about", about), ("action", "campaign.d")])
            .body
            .contains("campaign.decided")
    };
    assert_eq!(["lead", "stats", "BIT", "ann", "BFS"].map(finds_verdict), [true, true, true, false, false]);
    // The catalog made Ann, so an entry with no federation id still changes her address.
    assert!(placet.apply("[[users]]\nusername = 'ann'\nemail = 'ann@example.net'\nname = 'Ann'").0);
    let approver = placet.signed_in("bva");
    let review = approver.get("/applications/stats/campaigns").follow("Review started");
    approver.get(&format!("{}?show=all", review.url)).shows("Still needed");
    review.press("Keep all", &[]).press("Yes, keep them", &[]).is(200);
    placet.smtp.await_mail("bva", "is over");
    approver.get("/absence").shows("The Administrator");
    placet.signed_in("ann").get("/applications/atlas").press("Create the secret", &[]).is(200);
    succeed(placet.command().args(["audit", "verify"]));
}

#[test]
fn every_release_opens_whole_on_sqlite() {
    for release in releases() {
        let placet = idle().with_settings(MASTER_KEY, "");
        succeed(placet.command().arg("restore").arg(release.join("sqlite.zip")));
        opens_whole(placet, &release);
    }
}

#[test]
fn every_release_opens_whole_on_postgres() {
    for release in releases() {
        let url = new_postgres_database();
        succeed(
            Command::new("psql")
                .args(["-Xq", "-v", "ON_ERROR_STOP=1", &url, "-f"])
                .arg(release.join("postgres.sql")),
        );
        opens_whole(on_database(idle(), &url).with_settings(MASTER_KEY, ""), &release);
    }
}

#[test]
fn what_a_release_wrote_to_a_disabled_person_ends_with_the_upgrade() {
    let url = new_postgres_database();
    let dump = project_path("tests/releases/0.1.0-bd96ebf/postgres.sql");
    succeed(Command::new("psql").args(["-Xq", "-v", "ON_ERROR_STOP=1", &url, "-f"]).arg(dump));
    on_postgres(&url, "UPDATE people SET active = FALSE WHERE id = 'fed-lead'");
    let grants = on_database(idle(), &url).with_settings(MASTER_KEY, "").export("grants");
    assert!(grants.contains("ann@") && !grants.contains("lead@"), "{grants}");
    assert_has(&on_postgres(&url, "SELECT detail FROM audit_log WHERE action = 'grants.ended'"), "Boss");
}

#[test]
fn a_store_of_a_newer_release_is_refused() {
    let (url, from_the_future) =
        (new_postgres_database(), "INSERT INTO __diesel_schema_migrations (version) VALUES ('9999')");
    let both = [idle().with_catalog(), on_database(idle(), &url).with_catalog()];
    both[0].sql(from_the_future);
    on_postgres(&url, from_the_future);
    for (placet, command) in both.iter().flat_map(|own| [(own, "serve"), (own, "doctor")]) {
        assert_has(&fail(placet.command().arg(command)), "a newer Placet has migrated it to version 9999");
    }
}
