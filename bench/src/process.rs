//! The benchmark's child processes, and what the kernel says about them.

use std::fs::{self, File};
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, ensure};

use crate::load::until;

/// It is asked to end when this is dropped, so that it takes its own children along.
pub struct Process(Child);

#[derive(Clone, Copy)]
pub struct Pid(u32);

pub fn free_port() -> Result<u16> {
    Ok(TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?.local_addr()?.port())
}

pub fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// The processor time that the host has given to other guests, and all of it, in ticks since the boot.
pub fn stolen_time() -> Result<[f64; 2]> {
    let stat = fs::read_to_string("/proc/stat")?;
    let ticks = stat.split_whitespace().skip(1).take(8).map(str::parse).collect::<Result<Vec<f64>, _>>()?;
    Ok([ticks.last().copied().unwrap_or_default(), ticks.iter().sum()])
}

/// Gives what it printed.
pub fn succeed(command: &mut Command) -> Result<String> {
    let output = command.output().with_context(|| format!("cannot run {command:?}"))?;
    ensure!(output.status.success(), "{command:?} failed: {}", String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8(output.stdout)?)
}

impl Process {
    pub fn start(command: &mut Command, log: &Path) -> Result<Self> {
        let output = File::create(log)?;
        let child = command.stdin(Stdio::null()).stdout(output.try_clone()?).stderr(output).spawn();
        Ok(Self(child.with_context(|| format!("cannot run {command:?}"))?))
    }

    pub async fn listening(command: &mut Command, log: &Path, port: u16) -> Result<Self> {
        let mut this = Self::start(command, log)?;
        until("a port to open", Duration::from_secs(120), async || {
            ensure!(this.0.try_wait()?.is_none(), "{command:?} has ended: {}", fs::read_to_string(log)?);
            Ok(TcpStream::connect((Ipv4Addr::LOCALHOST, port)).is_ok())
        })
        .await?;
        Ok(this)
    }

    pub fn is_running(&mut self) -> Result<bool> {
        Ok(self.0.try_wait()?.is_none())
    }

    pub fn pid(&self) -> Pid {
        Pid(self.0.id())
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        if matches!(self.0.try_wait(), Ok(None)) {
            let _ = Command::new("sh").args(["-c", &format!("kill {}", self.0.id())]).status();
            let _ = self.0.wait();
        }
    }
}

impl Pid {
    fn threads(self, file: &str) -> Result<Vec<String>> {
        let threads = fs::read_dir(format!("/proc/{}/task", self.0))?.flatten();
        Ok(threads.filter_map(|thread| fs::read_to_string(thread.path().join(file)).ok()).collect())
    }

    pub fn only_child(self) -> Result<Self> {
        Ok(Self(self.threads("children")?.concat().trim().parse().context("expected one child")?))
    }

    pub fn argument_after(self, flag: &str) -> Result<String> {
        let line = fs::read_to_string(format!("/proc/{}/cmdline", self.0))?;
        Ok(line.split('\0').skip_while(|own| *own != flag).nth(1).context("no such flag")?.to_owned())
    }

    /// `VmRSS` is what is resident now, the program's own code included, `VmHWM` its peak, and `RssAnon` the data alone.
    pub fn megabytes(self, key: &str) -> Result<f64> {
        let status = fs::read_to_string(format!("/proc/{}/status", self.0))?;
        let kibibytes: f64 = crate::agent::between(&status, &format!("{key}:"), "kB")?.trim().parse()?;
        Ok(kibibytes * 1024.0 / 1e6)
    }

    /// The kernel counts it in hundredths of a second.
    pub fn processor_time(self) -> Result<Duration> {
        let stat = fs::read_to_string(format!("/proc/{}/stat", self.0))?;
        let fields = stat.rsplit_once(") ").unwrap_or_default().1.split(' ');
        let ticks: u64 = fields.skip(11).take(2).map(str::parse::<u64>).sum::<Result<_, _>>()?;
        Ok(Duration::from_millis(ticks * 10))
    }
}
