//! A command that only reads creates nothing, and minds no reader that stops early.

use super::*;

const READERS: [&str; 8] = [
    "audit verify",
    "audit key",
    "export users",
    "export grants",
    "export sml",
    "export catalog",
    "keys list",
    "person export ann",
];

fn files(placet: &Placet) -> Vec<String> {
    // SQLite's journal comes and goes, and the harness notes each start of the engine and each call of its mail server.
    let others =
        ["-not", "-name", "placet.db-*", "-not", "-name", "engine.pid", "-not", "-name", "connections"];
    let all = succeed(Command::new("find").arg(placet.path("")).args(others));
    let mut all = Vec::from_iter(all.lines().map(str::to_owned));
    all.sort();
    all
}

fn rehearse(placet: &Placet) {
    let catalog = "[[applications]]\nid = 'new'\nname = 'New'\nwebhook.url = 'https://hooks.example.org/'";
    let (catalog, table) = (placet.write("new.toml", catalog), placet.write("names.csv", "name\nPilot\n"));
    let before = files(placet);
    assert_has(
        &succeed(placet.command().args(["apply", "--dry-run"]).arg(catalog)),
        "create application new",
    );
    assert_has(&succeed(placet.command().args(["import", "sml", "--dry-run"]).arg(table)), "1 added");
    succeed(placet.command().arg("doctor"));
    assert_eq!(files(placet), before);
}

#[test]
fn with_no_store_none_is_made() {
    let url = new_postgres_database();
    for placet in [idle(), on_database(idle(), &url)] {
        for command in READERS.into_iter().chain(["audit checkpoint", "reset-totp ann", "person erase ann"]) {
            assert_has(&fail(placet.command().args(command.split(' '))), "there is no store");
        }
        rehearse(&placet);
        assert!(!placet.path("placet-data").exists());
    }
    assert_eq!(on_postgres(&url, "SELECT count(*) FROM pg_tables WHERE schemaname = 'public'").trim(), "0");
}

#[test]
fn with_no_keys_none_are_made() {
    let placet = idle().with_catalog();
    let before = files(&placet);
    for command in READERS {
        assert_eq!(outcome(placet.command().args(command.split(' '))).0, command != "audit key", "{command}");
    }
    assert_eq!(files(&placet), before);
    rehearse(&placet);
    assert_eq!(placet.sql("SELECT count(*) FROM signing_keys"), "0");
}

#[test]
fn a_closed_pipe_is_no_failure_and_a_full_disk_is() {
    let placet = idle().with_catalog();
    succeed(placet.command().args(["audit", "checkpoint"]));
    for command in READERS.into_iter().chain(["doctor", "audit checkpoint", "completions bash", "engine"]) {
        let (_, closed) = std::io::pipe().unwrap();
        let ended = placet.command().args(command.split(' ')).stdout(closed).output().unwrap();
        assert!(ended.status.success() && ended.stderr.is_empty(), "{command}: {ended:?}");
        let full = std::fs::File::create("/dev/full").unwrap();
        assert_has(&fail(placet.command().args(command.split(' ')).stdout(full)), "cannot write the output");
    }
}
