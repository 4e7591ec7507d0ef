//! What a command prints. `println!` panics when the reader has gone, as `head` does.

use std::fmt::Arguments;
use std::io::{ErrorKind, Write};
use std::sync::OnceLock;

use anyhow::Context;

static FAILURE: OnceLock<String> = OnceLock::new();

/// A line on standard output.
macro_rules! say {
    ($($text:tt)*) => { $crate::output::write(format_args!("{}\n", format_args!($($text)*))) };
}

/// A line on standard error.
macro_rules! note {
    ($($text:tt)*) => { _ = std::io::Write::write_fmt(&mut std::io::stderr(), format_args!("{}\n", format_args!($($text)*))) };
}

pub(crate) use {note, say};

/// The command goes on after a failure, and [`finish`] reports it.
pub fn write(text: Arguments<'_>) {
    if let Err(cause) = unless_cut_short(std::io::stdout().write_fmt(text)) {
        FAILURE.get_or_init(|| format!("{cause:#}"));
    }
}

pub fn finish() -> anyhow::Result<()> {
    FAILURE.get().map_or(Ok(()), |cause| Err(anyhow::anyhow!("{cause}")))
}

/// A reader such as `head` may stop early.
pub fn unless_cut_short(written: std::io::Result<()>) -> anyhow::Result<()> {
    written
        .or_else(|cause| if cause.kind() == ErrorKind::BrokenPipe { Ok(()) } else { Err(cause) })
        .context("cannot write the output")
}
