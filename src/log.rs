//! Where the log goes, and in what form.

use std::fmt;
use std::io::IsTerminal;

use placet_domain::text;
use serde::Deserialize;
use tracing::field::Field;
use tracing_subscriber::EnvFilter;
use tracing_subscriber::field::MakeExt;
use tracing_subscriber::fmt::format::{Writer, debug_fn};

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
        Format::Text => {
            log.with_ansi(std::io::stderr().is_terminal()).fmt_fields(debug_fn(field).delimited(" ")).init()
        }
        Format::Json => log.json().flatten_event(true).with_span_list(false).init(),
    }
}

/// A value can come from anyone, so nothing in it may begin a line or steer the terminal.
fn field(line: &mut Writer<'_>, field: &Field, value: &dyn fmt::Debug) -> fmt::Result {
    match field.name() {
        "message" => {}
        // What the `log` crate adds to a library's lines.
        name if name.starts_with("log.") => return Ok(()),
        name => write!(line, "{name}=")?,
    }
    format!("{value:?}").chars().try_for_each(|c| {
        if c.is_control() || text::overrides_direction(c) || text::separates_lines(c) {
            write!(line, "{}", c.escape_default())
        } else {
            line.write_char(c)
        }
    })
}

#[cfg(test)]
mod tests {
    use std::io::{Read, Seek};

    use super::*;

    #[test]
    fn a_value_begins_no_line() {
        let (mut file, mut written) = (tempfile::tempfile().unwrap(), String::new());
        let log = tracing_subscriber::fmt().with_ansi(false).with_writer(file.try_clone().unwrap());
        let typed = "x\r\nINFO forged\u{1b}[2K\u{2028}\u{202e}";
        tracing::subscriber::with_default(log.fmt_fields(debug_fn(field).delimited(" ")).finish(), || {
            tracing::info_span!("request", path = %typed)
                .in_scope(|| tracing::warn!(cause = %typed, "said {typed}"));
        });
        file.rewind().and_then(|()| file.read_to_string(&mut written)).unwrap();
        assert_eq!(written.matches(r"x\r\nINFO forged\u{1b}[2K\u{2028}\u{202e}").count(), 3, "{written}");
    }
}
