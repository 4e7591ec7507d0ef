//! PostgreSQL gives up one of two writes that wait for each other.

use std::process::Command;

use super::*;

#[test]
fn a_write_that_loses_a_deadlock_is_run_again() {
    let it = Fixture::postgres();
    let Location::Postgres(url) = &it.location else { unreachable!() };
    let (code, waiting) = (
        it.code(&it.session().0, "stats"),
        "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND wait_event",
    );
    // It takes the two rows that redeeming a code takes, the other way round, and is the slower to give up.
    let script = format!(
        "BEGIN; SET deadlock_timeout = '60s'; UPDATE people SET name = name WHERE id = 'fed-ann'; \
         DO $$ BEGIN WHILE ({waiting}_type = 'Lock') = 0 LOOP PERFORM pg_sleep(0.02), pg_stat_clear_snapshot(); END LOOP; END $$; \
         UPDATE authorizations SET definition = definition; COMMIT"
    );
    let mut rival = Process::start(
        Command::new("psql").args(["-Xq", url, "-c", &script]),
        &it.folder.path().join("psql.log"),
    );
    until("the rival's first lock", || on_postgres(url, &format!("{waiting} = 'PgSleep'")).trim() == "1");
    assert!(it.redeem(&code).is_some());
    assert!(rival.child.wait().unwrap().success(), "{}", rival.output());
}
