//! Starts real parts, and talks to them as people and programs do.

mod application;
mod browser;
mod engine;
mod ldap;
mod ldap_relay;
mod mail;
mod placet;
mod process;
mod sql;
mod stub;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

pub use serde_json::{Value, json};

pub use self::application::*;
pub use self::browser::*;
pub use self::engine::*;
pub use self::ldap::*;
pub use self::ldap_relay::*;
pub use self::mail::*;
pub use self::placet::*;
pub use self::process::*;
pub use self::sql::*;
pub use self::stub::*;

pub const PASSWORD: &str = "test-password-1";

pub fn project_path(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn provided(variable: &str) -> String {
    std::env::var(variable).unwrap_or_else(|_| panic!("{variable} is not set: run the tests with ops/test"))
}

pub fn tools() -> PathBuf {
    provided("TEST_TOOLS").into()
}

pub fn tool(name: &str) -> Command {
    Command::new(tools().join("bin").join(name))
}

/// The address of a new, empty PostgreSQL database.
pub fn new_postgres_database() -> String {
    static COUNT: AtomicUsize = AtomicUsize::new(0);
    let name = format!("test_{}_{}", std::process::id(), COUNT.fetch_add(1, Ordering::Relaxed));
    let socket = provided("TEST_POSTGRES_SOCKET");
    succeed(Command::new("createdb").args(["--host", &socket, "--username", "placet", &name]));
    format!("postgres:///{name}?host={socket}&user=placet")
}

#[track_caller]
pub fn eventually<T>(what: &str, mut probe: impl FnMut() -> Option<T>) -> T {
    let began = Instant::now();
    loop {
        if let Some(found) = probe() {
            return found;
        }
        assert!(began.elapsed() < Duration::from_secs(90), "gave up waiting for {what}");
        std::thread::sleep(Duration::from_millis(50));
    }
}

#[track_caller]
pub fn until(what: &str, mut holds: impl FnMut() -> bool) {
    eventually(what, || holds().then_some(()));
}

/// Compares with a committed file. `UPDATE=1 ops/test` writes it instead.
#[track_caller]
pub fn assert_committed(path: &str, actual: &str) {
    if std::env::var_os("UPDATE").is_some() {
        std::fs::write(project_path(path), actual).unwrap();
    }
    let committed = std::fs::read_to_string(project_path(path)).unwrap();
    let difference = committed.lines().zip(actual.lines()).find(|(old, new)| old != new);
    assert!(
        committed == actual,
        "{path} is out of date ({difference:?}); run UPDATE=1 ops/test and review it"
    );
}

#[track_caller]
pub fn assert_has(text: &str, wanted: &str) {
    assert!(text.contains(wanted), "{wanted:?} is not in: {text}");
}

/// Runs `work` on so many threads at the same moment.
pub fn race<T: Send>(count: usize, work: impl Fn(usize) -> T + Sync) -> Vec<T> {
    let (start, work) = (&std::sync::Barrier::new(count), &work);
    std::thread::scope(|scope| {
        let racers: Vec<_> =
            (0..count).map(|number| scope.spawn(move || (start.wait(), work(number)).1)).collect();
        racers.into_iter().map(|racer| racer.join().unwrap()).collect()
    })
}

/// The date so many days from now.
pub fn in_days(days: i64) -> String {
    (placet_store::Clock::default().now() + placet_domain::Span::days(days)).date(chrono_tz::UTC).to_string()
}
