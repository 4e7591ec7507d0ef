//! Keeps the embedded engine running for as long as Placet runs, and no longer.

use std::fs::{File, TryLockError};
use std::net::{Ipv4Addr, SocketAddr, TcpListener};
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use anyhow::{Context, bail};

use super::binary;
use crate::config::Config;

const WATCH_EVERY: Duration = Duration::from_millis(100);
const FIRST_PAUSE: Duration = Duration::from_millis(500);
const LONGEST_PAUSE: Duration = Duration::from_secs(30);

/// These about double the server's throughput and cut a step's latency to a third.
const TUNING: [(&str, &str); 5] = [
    ("--sqlite-pragma", "journal_mode=WAL"),
    ("--sqlite-pragma", "synchronous=NORMAL"),
    ("--dynamic-config-value", "history.transferProcessorMaxPollRPS=1000"),
    ("--dynamic-config-value", "matching.numTaskqueueReadPartitions=1"),
    ("--dynamic-config-value", "matching.numTaskqueueWritePartitions=1"),
];

/// Dropping it stops the engine.
pub struct Embedded {
    pub address: SocketAddr,
    stop: Sender<()>,
    supervisor: Option<JoinHandle<()>>,
    _lock: File,
}

impl Embedded {
    pub fn start(config: &Config, namespace: &str) -> anyhow::Result<Self> {
        let lock = lock(config)?;
        let address = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?.local_addr()?;
        let log = config.data_path("engine.log")?;
        let output = File::create(&log)?;

        let mut command = Command::new(binary::locate(config)?);
        command
            .args(["server", "start-dev", "--headless", "--ip", "127.0.0.1", "--log-level", "error"])
            .args(["--port", &address.port().to_string(), "--namespace", namespace])
            .arg("--db-filename")
            .arg(config.data_path("engine.db")?)
            .args(TUNING.iter().flat_map(|(flag, value)| [flag, value]))
            .stdin(Stdio::null())
            .stdout(output.try_clone()?)
            .stderr(output)
            // Ctrl-C reaches Placet alone, which stops the engine last.
            .process_group(0);
        die_with_parent(&mut command);

        let (stop, stopped) = mpsc::channel();
        let supervisor = std::thread::spawn(move || supervise(command, &stopped, log));
        Ok(Self { address, stop, supervisor: Some(supervisor), _lock: lock })
    }
}

impl Drop for Embedded {
    fn drop(&mut self) {
        let _ = self.stop.send(());
        let _ = self.supervisor.take().map(JoinHandle::join);
    }
}

/// Two engines on one database file would corrupt it. The kernel frees the lock however Placet ends.
fn lock(config: &Config) -> anyhow::Result<File> {
    let path = config.data_path("engine.lock")?;
    let file = File::create(&path).with_context(|| format!("cannot write {}", path.display()))?;
    match file.try_lock() {
        Err(TryLockError::WouldBlock) => {
            bail!(
                "another Placet runs the engine in {}; stop it, or use --only web",
                config.data_dir.display()
            )
        }
        locked => Ok(locked.map(|()| file)?),
    }
}

/// The signal is tied to the thread that spawns, which is why the supervisor has one of its own.
#[cfg(target_os = "linux")]
#[expect(unsafe_code, reason = "the standard library has no safe way to ask for this")]
fn die_with_parent(command: &mut Command) {
    let parent = std::process::id();
    // SAFETY: between fork and exec the closure makes only system calls, and allocates nothing.
    unsafe {
        command.pre_exec(move || {
            // The second check catches a parent that died before the request was in place.
            let tied = libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL) == 0
                && std::os::unix::process::parent_id() == parent;
            if tied { Ok(()) } else { Err(std::io::ErrorKind::Other.into()) }
        });
    }
}

#[cfg(not(target_os = "linux"))]
fn die_with_parent(_: &mut Command) {}

fn supervise(mut command: Command, stopped: &Receiver<()>, log: PathBuf) {
    let mut pause = FIRST_PAUSE;
    loop {
        let began = Instant::now();
        match command.spawn().and_then(|child| watch(child, stopped)) {
            Ok(None) => return,
            Ok(Some(status)) => {
                tracing::warn!("the engine ended ({status}) and will be restarted; see {}", log.display())
            }
            Err(cause) => tracing::error!("cannot run {}: {cause}", command.get_program().display()),
        }
        pause = if began.elapsed() > LONGEST_PAUSE { FIRST_PAUSE } else { pause };
        if stopped.recv_timeout(pause) != Err(RecvTimeoutError::Timeout) {
            return;
        }
        pause = (pause * 2).min(LONGEST_PAUSE);
    }
}

/// How the engine ended by itself, or `None` once it has been stopped on request.
fn watch(mut child: Child, stopped: &Receiver<()>) -> std::io::Result<Option<std::process::ExitStatus>> {
    while stopped.recv_timeout(WATCH_EVERY) == Err(RecvTimeoutError::Timeout) {
        if let Some(status) = child.try_wait()? {
            return Ok(Some(status));
        }
    }
    // All that it has acknowledged is in its database, so it needs no notice.
    child.kill()?;
    child.wait().map(|_| None)
}
