//! Keeps the embedded engine running for as long as Placet runs, and no longer.

use std::fs::{File, TryLockError};
use std::net::{Ipv4Addr, SocketAddr, TcpListener};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use anyhow::{Context, bail};

use super::binary;
use super::damage::Watch;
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

/// It would ask its maker for news at each start. Its HTTP API cannot be closed, but it can refuse every host.
const KEPT_TO_ITSELF: [(&str, &str); 2] = [
    ("--dynamic-config-value", "frontend.enableServerVersionCheck=false"),
    ("--dynamic-config-value", "frontend.httpAllowedHosts=[\"\"]"),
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
            .args(TUNING.iter().chain(&KEPT_TO_ITSELF).flat_map(|(flag, value)| [flag, value]))
            .env("TEMPORAL_VERSION_CHECK_DISABLED", "1")
            .stdin(Stdio::null())
            .stdout(output.try_clone()?)
            .stderr(output)
            // Ctrl-C reaches Placet alone, which stops the engine last.
            .process_group(0);
        die_with_parent(&mut command);

        let (stop, stopped) = mpsc::channel();
        let damage = Watch::new(&log, config.data_path("engine.db")?)?;
        let supervisor = std::thread::spawn(move || supervise(command, &stopped, &log, damage));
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

fn supervise(mut command: Command, stopped: &Receiver<()>, log: &Path, mut damage: Watch) {
    let mut pause = FIRST_PAUSE;
    loop {
        let began = Instant::now();
        match command.spawn().and_then(|child| watch(child, stopped, &mut damage)) {
            Ok(End::Stopped) => return,
            Ok(End::Damaged(complaint)) => match damage.set_aside() {
                Ok(aside) => tracing::warn!(
                    "the engine cannot read its database ({complaint}), which is set aside as {}; open cases are started again",
                    aside.display()
                ),
                Err(cause) => tracing::error!(
                    "the engine cannot read its database ({complaint}), nor can that be moved: {cause}"
                ),
            },
            Ok(End::Died(status)) => {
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

enum End {
    /// On request.
    Stopped,
    Died(ExitStatus),
    Damaged(&'static str),
}

fn watch(mut child: Child, stopped: &Receiver<()>, damage: &mut Watch) -> std::io::Result<End> {
    let mut end = End::Stopped;
    while stopped.recv_timeout(WATCH_EVERY) == Err(RecvTimeoutError::Timeout) {
        // Damage that is found only later does not end the engine.
        match (child.try_wait()?, damage.complaint()) {
            (_, Some(complaint)) => {
                end = End::Damaged(complaint);
                break;
            }
            (Some(status), None) => return Ok(End::Died(status)),
            (None, None) => {}
        }
    }
    // All that it has acknowledged is in its database, so it needs no notice.
    child.kill()?;
    child.wait().map(|_| end)
}
