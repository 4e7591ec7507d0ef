//! The other products, each set up to use every core and to do the same work as Placet.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result};
use tempfile::TempDir;

use crate::load::{Rig, Round};
use crate::process::{Process, cores, free_port, succeed};
use crate::{Options, data};

const FILES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/peers");

pub struct Peer {
    pub ports: Vec<u16>,
    _processes: Vec<Process>,
    _folder: TempDir,
}

fn with_key() -> Result<TempDir> {
    let folder = tempfile::tempdir()?;
    let request = "req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -subj /CN=peer -days 2";
    succeed(Command::new("openssl").args(request.split(' ')).current_dir(&folder))?;
    Ok(folder)
}

impl Peer {
    /// One process for each core. They share no state, so a caller stays with one of them.
    pub fn oidc_provider(options: &Options, rig: &Rig) -> Result<Self> {
        let (folder, mut ports, mut processes) = (with_key()?, Vec::new(), Vec::new());
        for _ in 0..cores() {
            let (port, mut node) = (free_port()?, Command::new("node"));
            node.arg(Path::new(FILES).join("oidc_provider.mjs"))
                .arg(&options.tools)
                .args([&port.to_string(), data::SECRET, data::PORTAL])
                .env("NODE_ENV", "production")
                .current_dir(&folder);
            processes.push(rig.wait(Process::listening(
                &mut node,
                &folder.path().join(port.to_string()),
                port,
            ))?);
            ports.push(port);
        }
        Ok(Self { ports, _processes: processes, _folder: folder })
    }

    /// Behind nginx, in PHP-FPM with its code cache.
    pub fn simplesamlphp(rig: &Rig) -> Result<Self> {
        let (folder, port) = (with_key()?, free_port()?);
        // Started by root, nginx's workers are nobody.
        fs::set_permissions(&folder, Permissions::from_mode(0o755))?;
        let values = [
            ("@FOLDER@", folder.path().display().to_string()),
            ("@PORT@", port.to_string()),
            ("@WORKERS@", (2 * cores()).to_string()),
            ("@PORTAL@", data::PORTAL.to_owned()),
            ("@PASSWORD@", data::PASSWORD.to_owned()),
        ];
        for file in fs::read_dir(Path::new(FILES).join("simplesamlphp"))? {
            let file = file?;
            let text = fs::read_to_string(file.path())?;
            let text = values.iter().fold(text, |text, (name, value)| text.replace(name, value));
            fs::write(folder.path().join(file.file_name()), text)?;
        }
        let at = |name: &str| folder.path().join(name);
        let version =
            succeed(Command::new("php").args(["-r", "echo PHP_MAJOR_VERSION, '.', PHP_MINOR_VERSION;"]))?;
        let mut php = Command::new(format!("php-fpm{version}"));
        php.args(["--nodaemonize", "--allow-to-run-as-root", "--fpm-config"]).arg(at("fpm.conf"));
        let php = Process::start(&mut php, &at("php.log"))?;
        let is_up = async || Ok(at("php.sock").exists());
        rig.wait(crate::load::until("PHP", Duration::from_secs(30), is_up))?;
        let mut nginx = Command::new("nginx");
        nginx.args(["-e", "stderr", "-c"]).arg(at("nginx.conf"));
        let nginx = rig.wait(Process::listening(&mut nginx, &at("nginx.log"), port))?;
        Ok(Self { ports: vec![port], _processes: vec![nginx, php], _folder: folder })
    }
}

/// A trial of bare RSA-2048 signatures on every core.
pub fn openssl_speed(_: Duration) -> Result<Round> {
    let mut speed = Command::new("openssl");
    let printed = succeed(speed.args(["speed", "-seconds", "1", "-multi", &cores().to_string(), "rsa2048"]))?;
    // The columns differ between versions, and the heading has none for the row's name.
    let mut lines = printed.lines().skip_while(|line| !line.contains("sign/s"));
    let column =
        lines.next().and_then(|heading| heading.split_whitespace().position(|name| name == "sign/s"));
    let rate = column.and_then(|column| lines.next()?.split_whitespace().nth(3 + column));
    let steps = rate.with_context(|| format!("no rate in: {printed}"))?.parse()?;
    Ok(Round { steps, took: Duration::from_secs(1), latencies: Vec::new() })
}
