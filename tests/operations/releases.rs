//! Stores that each release wrote, in `tests/releases/`. `UPDATE=1` records this version's, and replaces none.

use std::path::{Path, PathBuf};

use super::*;

const MASTER_KEY: &str = "master_key = 'the master key of the recorded stores'";

fn record(folder: &Path) {
    let mut placet = idle().with_settings(MASTER_KEY, "").with_catalog().serving();
    placet.vary("expire_after = \"14d\"", "expire_after = \"30000d\"");
    placet.governor("bva").decide(&placet.request(&["R&D"]), "approve").expect(200);
    placet.technical("stats").call("PATCH", "/users/fed-ann/ail", json!({"add": "End-user"})).expect(200);
    placet.request(&["User"]);
    placet.kill();
    std::fs::create_dir_all(folder).unwrap();
    succeed(placet.command().arg("backup").arg(folder.join("sqlite.zip")));
    let url = new_postgres_database();
    succeed(placet.command().arg("move-to-postgres").env("PLACET_DATABASE__URL", &url));
    succeed(Command::new("pg_dump").args(["--no-owner", &url, "--file"]).arg(folder.join("postgres.sql")));
}

fn releases() -> Vec<PathBuf> {
    static RECORDING: std::sync::Once = std::sync::Once::new();
    let own = project_path("tests/releases").join(env!("CARGO_PKG_VERSION"));
    RECORDING.call_once(|| {
        if std::env::var_os("UPDATE").is_some() && !own.exists() {
            record(&own);
        }
    });
    assert!(own.exists(), "record this version with UPDATE=1 ops/test");
    std::fs::read_dir(own.parent().unwrap()).unwrap().map(|entry| entry.unwrap().path()).collect()
}

fn opens_whole(placet: Placet) {
    let placet = placet.serving();
    assert_eq!(placet.roles("ann", "stats"), json!(["End-user", "R&D"]));
    let open =
        placet.technical("stats").get("/access-requests?status=pending").expect(200)["items"][0].clone();
    assert_eq!(open["justification"], "For R&D <work>");
    placet.governor("bva2").decide(open["id"].as_str().unwrap(), "approve").expect(200);
    until("the grant", || placet.roles("ann", "stats") == json!(["End-user", "R&D", "User"]));
    placet.browser().get("/_pep/themes/Alpine/theme.css").is(200);
    succeed(placet.command().args(["audit", "verify"]));
    placet.signed_in("admin").get("/audit?about=bva").shows("request.decided").shows("mail.sent");
}

#[test]
fn every_release_opens_whole_on_sqlite() {
    for release in releases() {
        let placet = idle().with_settings(MASTER_KEY, "");
        succeed(placet.command().arg("restore").arg(release.join("sqlite.zip")));
        opens_whole(placet);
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
        opens_whole(on_database(idle(), &url).with_settings(MASTER_KEY, ""));
    }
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
