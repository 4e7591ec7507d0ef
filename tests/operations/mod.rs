//! Running Placet for real.

mod backup;
mod capped;
pub mod commands;
mod demo;
mod limits;
mod nodes;
mod reading;
mod released_paths;
mod releases;
mod resilience;
mod watching;

use std::process::Command;

use crate::harness::*;

fn idle() -> Placet {
    Placet::prepare(Security::Plain, "")
}

fn web_only(mut placet: Placet) -> Placet {
    placet.launch(&["serve", "--only", "web"]);
    placet
}

fn on_database(placet: Placet, url: &str) -> Placet {
    placet.with_settings("", &format!("[database]\nurl = '{url}'"))
}

/// Makes `NAME.pem` and `NAME.key` for 127.0.0.1, under the authority in `ca.pem`.
fn issue_certificate(placet: &Placet, name: &str) {
    let openssl = |name: &str, more: &str| {
        let common = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2";
        let arguments = format!("{common} -keyout {name}.key -out {name}.pem -subj /CN={name} {more}");
        succeed(Command::new("openssl").args(arguments.split_whitespace()).current_dir(placet.path("")));
    };
    if !placet.path("ca.pem").exists() {
        openssl("ca", "");
    }
    openssl(
        name,
        "-CA ca.pem -CAkey ca.key -addext basicConstraints=CA:FALSE -addext subjectAltName=IP:127.0.0.1",
    );
}
