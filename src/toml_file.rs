//! Reading the files that operators write, with errors that say where and what to do.

use std::io::Cursor;
use std::path::Path;

use anyhow::{Context, anyhow, bail};
use placet_domain::catalog::secret::Secret;
use placet_tables::encoding;
use serde::de::DeserializeOwned;

use crate::output::note;

/// UTF-8, UTF-16 or Windows-1252, as editors save it.
pub fn read_text(path: &Path) -> anyhow::Result<String> {
    let bytes = std::fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
    // What is unclear fails as UTF-8, which finds the line.
    let encoding = encoding::detect(&mut Cursor::new(&bytes), None).unwrap_or(encoding_rs::UTF_8);
    let (text, _, malformed) = encoding.decode(&bytes);
    if let Some(at) = text.find(|c| c == '\0' || malformed && c == char::REPLACEMENT_CHARACTER) {
        bail!(
            "{}, line {}: this is not UTF-8 text; save the file as UTF-8",
            path.display(),
            line_of(&text, at)
        );
    }
    if encoding.is_single_byte() {
        note!("note: {} is not UTF-8, and is read as {}", path.display(), encoding.name());
    }
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

pub fn parse<T: DeserializeOwned>(text: &str, path: &Path) -> anyhow::Result<T> {
    toml::from_str(text).map_err(|error| {
        // The line itself is not quoted: it may hold a secret.
        let line =
            error.span().map(|span| format!(", line {}", line_of(text, span.start))).unwrap_or_default();
        anyhow!("{}{line}: {}", path.display(), explain(error.message()))
    })
}

fn line_of(text: &str, offset: usize) -> usize {
    text.bytes().take(offset).filter(|byte| *byte == b'\n').count() + 1
}

/// Rewords serde's "unknown field `a`, expected one of `b`, `c`".
pub fn explain(message: &str) -> String {
    let kind = match message.split('`').next() {
        Some("unknown field ") => "key",
        Some("unknown variant ") => "value",
        _ => return message.to_owned(),
    };
    let mut quoted = message.split('`').skip(1).step_by(2);
    let given = quoted.next().unwrap_or_default();
    match quoted.min_by_key(|known| strsim::damerau_levenshtein(given, known)) {
        Some(nearest) => format!("unknown {kind} `{given}`; the nearest known {kind} is `{nearest}`"),
        None => message.to_owned(),
    }
}

/// `folder` is that of the file which names the secret.
pub fn reveal(secret: &Secret, folder: &Path) -> anyhow::Result<String> {
    match secret {
        Secret::Text(text) => Ok(text.clone()),
        Secret::Env { env } => {
            std::env::var(env).map_err(|_| anyhow!("the environment variable {env} is not set"))
        }
        Secret::File { file } => Ok(read_text(&folder.join(file))?.trim_end_matches('\n').to_owned()),
    }
}
