use std::fs::File;
use std::net::{TcpListener, TcpStream};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicU32, Ordering};

use super::until;

/// From below the range that the kernel hands out, so nothing takes it before its server does.
pub fn free_port() -> u16 {
    static NEXT: AtomicU32 = AtomicU32::new(0);
    let candidate =
        || (20_000 + (std::process::id() * 500 + NEXT.fetch_add(1, Ordering::Relaxed)) % 12_000) as u16;
    std::iter::repeat_with(candidate).find(|port| TcpListener::bind(("127.0.0.1", *port)).is_ok()).unwrap()
}

/// Runs the command, and gives whether it succeeded and all that it printed.
pub fn outcome(command: &mut Command) -> (bool, String) {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    (output.status.success(), String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned())
}

#[track_caller]
pub fn succeed(command: &mut Command) -> String {
    let (succeeded, printed) = outcome(command);
    assert!(succeeded, "{command:?} failed: {printed}");
    printed
}

#[track_caller]
pub fn fail(command: &mut Command) -> String {
    let (succeeded, printed) = outcome(command);
    assert!(!succeeded, "{command:?} succeeded: {printed}");
    printed
}

pub fn signal(name: &str, pid: u32) {
    succeed(Command::new("sh").args(["-c", &format!("kill -s {name} {pid}")]));
}

/// A zombie counts as gone: in a container nobody may be there to collect it.
pub fn is_alive(pid: u32) -> bool {
    std::fs::read_to_string(format!("/proc/{pid}/stat")).is_ok_and(|stat| !stat.contains(") Z "))
}

/// A child that gets `kill -9` when this is dropped, and whose output a failing test shows.
pub struct Process {
    pub child: Child,
    log: PathBuf,
}

impl Process {
    pub fn start(command: &mut Command, log: &Path) -> Self {
        let output = File::create(log).unwrap();
        let child = command.stdin(Stdio::null()).stdout(output.try_clone().unwrap()).stderr(output).spawn();
        Self { child: child.unwrap_or_else(|error| panic!("{command:?}: {error}")), log: log.to_owned() }
    }

    pub fn listening_on(self, port: u16) -> Self {
        self.listening_at("127.0.0.1", port)
    }

    pub fn listening_at(mut self, host: &str, port: u16) -> Self {
        until("a port to open", || {
            assert!(self.child.try_wait().unwrap().is_none(), "the process ended");
            TcpStream::connect((host, port)).is_ok()
        });
        self
    }

    pub fn output(&self) -> String {
        std::fs::read_to_string(&self.log).unwrap_or_default()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
        if std::thread::panicking() {
            let output = self.output();
            let telling = Vec::from_iter(output.lines().filter(|line| !line.contains("placet_requests")));
            eprintln!(
                "--- {}\n{}",
                self.log.display(),
                telling[telling.len().saturating_sub(30)..].join("\n")
            );
        }
    }
}
