//! Where the log goes, and in what form.

use std::io::IsTerminal;

use serde::Deserialize;
use tracing_subscriber::EnvFilter;

#[derive(Clone, Copy, Default, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Format {
    #[default]
    Text,
    Json,
}

pub fn start(format: Format, with_requests: bool) {
    // The SDK warns on every poll while the engine is down. Placet says so once.
    let usual = format!(
        "warn,placet=info,temporalio=error{}",
        if with_requests { "" } else { ",placet_requests=off" }
    );
    let log = tracing_subscriber::fmt()
        .with_env_filter(EnvFilter::try_from_default_env().unwrap_or_else(|_| usual.into()))
        .with_writer(std::io::stderr)
        // Reporting that the log cannot be written would panic, on a full disk for one.
        .log_internal_errors(false);
    match format {
        Format::Text => log.with_ansi(std::io::stderr().is_terminal()).init(),
        Format::Json => log.json().flatten_event(true).with_span_list(false).init(),
    }
}
