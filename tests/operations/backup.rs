//! Backups, and a disk that is full.

use std::os::unix::fs::PermissionsExt;

use super::*;

/// The request is still open, can be decided, and ends up in a token that the old key signs.
#[track_caller]
fn goes_on(placet: &Placet, open: &str, keys: &Value) {
    assert_eq!(placet.governor("bva").decide(open, "approve").expect(200)["id"], open);
    until("the grant", || placet.roles("ann", "stats") == json!(["User"]));
    assert_eq!(&placet.browser().get("/oidc/jwks").json(), keys);
    succeed(placet.command().args(["audit", "verify"]));
}

#[test]
fn a_backup_of_a_running_service_is_restored_elsewhere_and_over_itself() {
    let mut placet = Placet::start();
    let (open, keys, file) =
        (placet.request(&["User"]), placet.browser().get("/oidc/jwks").json(), placet.path("backup"));
    assert_has(&succeed(placet.command().arg("backup").arg(&file)), "holds the master key");
    assert_has(&fail(placet.command().arg("backup").arg(&file)), "exists already");
    for path in ["backup", "placet-data/placet.db", "placet-data/placet.db-wal", "placet-data/engine.db"] {
        assert_eq!(placet.path(path).metadata().unwrap().permissions().mode() & 0o077, 0, "{path}");
    }
    placet.governor("bva").decide(&open, "deny").expect(200);
    assert_has(&fail(placet.command().args(["restore", "--replace"]).arg(&file)), "stop it first");
    placet.kill();
    assert_has(&fail(placet.command().arg("restore").arg(&file)), "pass --replace");

    let mut damaged = std::fs::read(&file).unwrap();
    damaged[5000] ^= 1;
    std::fs::write(placet.path("damaged"), damaged).unwrap();
    assert_has(
        &fail(placet.command().args(["restore", "--replace"]).arg(placet.path("damaged"))),
        "not a whole Placet backup",
    );
    assert_has(
        &fail(
            placet
                .command()
                .args(["restore", "--replace"])
                .arg(&file)
                .env("PLACET_MASTER_KEY", "x".repeat(32)),
        ),
        "not the one that sealed",
    );
    assert_eq!(placet.sql("SELECT state FROM access_requests"), "denied");
    assert_has(&succeed(placet.command().args(["restore", "--replace"]).arg(&file)), "replaced-");
    goes_on(&placet.serving(), &open, &keys);

    assert_has(&fail(idle().command().arg("backup").arg("unwritten")), "there is no store");
}

#[test]
fn a_key_that_the_backup_lacks_stays_in_place() {
    let placet = idle();
    succeed(placet.command().args(["keys", "rotate"]));
    let placet = placet.with_settings("master_key = { file = 'placet-data/master.key' }", "");
    succeed(placet.command().arg("backup").arg(placet.path("backup")));
    succeed(placet.command().args(["restore", "--replace"]).arg(placet.path("backup")));
    succeed(placet.command().args(["keys", "list"]));
}

#[test]
fn the_recipe_for_postgres_restores_an_installation() {
    let (old, new) = (new_postgres_database(), new_postgres_database());
    let placet = web_only(on_database(idle(), &old).with_catalog());
    let (open, keys) = (placet.request(&["User"]), placet.browser().get("/oidc/jwks").json());
    assert_has(&fail(placet.command().arg("backup").arg(placet.path("file"))), "pg_dump");
    let manual = std::fs::read_to_string(project_path("docs/operations.md")).unwrap();
    let recipe = Vec::from_iter(manual.lines().filter(|line| line.starts_with("pg_"))).join("\n");
    succeed(
        Command::new("sh")
            .args(["-ec", &recipe])
            .env("DATABASE_URL", old)
            .env("EMPTY_DATABASE_URL", &new)
            .current_dir(placet.path("")),
    );

    let key = format!("master_key = {{ file = '{}' }}", placet.path("placet-data/master.key").display());
    goes_on(&on_database(idle(), &new).with_settings(&key, "").serving(), &open, &keys);
}

/// A limit on the size of files stands in for the disk, and holds for the log too.
#[test]
fn a_full_disk_gives_errors_and_loses_nothing_that_was_acknowledged() {
    let mut placet = idle().with_catalog();
    let mut serve = Command::new("sh");
    serve
        .args(["-c", "trap '' XFSZ; exec \"$0\" serve --only web", env!("CARGO_BIN_EXE_placet")])
        .current_dir(placet.path(""));
    placet.process = Some(Process::start(&mut serve, &placet.path("placet.log")).listening_on(placet.port));
    let (stats, pid) = (placet.technical("stats"), placet.process.as_ref().unwrap().child.id().to_string());
    let limit = |bytes: &str| {
        succeed(Command::new("prlimit").args(["--pid", &pid, &format!("--fsize={bytes}:unlimited")]))
    };
    let write = |number: usize| {
        stats.call("PATCH", "/users/fed-ann/ail", json!({"add": [format!("V{number}")]})).status
    };
    let log = placet.path("placet-data/placet.db-wal").metadata().unwrap().len();
    limit(&(log + 300_000).to_string());
    let mut statuses = Vec::from_iter((0..40).map(write));
    limit("1");
    statuses.extend((40..45).map(write));
    stats.get("/users/fed-ann/ail").expect(200);
    limit("unlimited");
    statuses.push(write(45));
    assert_eq!((statuses[0], statuses[39], statuses[44], statuses[45]), (200, 500, 500, 200));

    placet.kill();
    let acknowledged = statuses
        .iter()
        .enumerate()
        .filter(|(_, status)| **status == 200)
        .map(|(number, _)| format!("V{number}"));
    assert_eq!(placet.sql("SELECT role FROM grants ORDER BY id"), Vec::from_iter(acknowledged).join("\n"));
    assert_eq!(placet.sql("PRAGMA integrity_check"), "ok");
    succeed(placet.command().args(["audit", "verify"]));
}
