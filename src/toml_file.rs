//! Reading the files that operators write, with errors that say where and what to do.

use std::path::Path;

use anyhow::{Context, anyhow, bail};
use encoding_rs::{Encoding, UTF_8};
use placet_domain::catalog::Secret;
use serde::de::DeserializeOwned;

/// Keys and values of features that this version lacks. They get a plainer refusal than a misspelling.
const NOT_BUILT: [&str; 1] = ["scim"];

/// UTF-8, or UTF-16 with a byte-order mark, as Windows editors save it.
pub fn read_text(path: &Path) -> anyhow::Result<String> {
    let bytes = std::fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
    let (encoding, mark) = Encoding::for_bom(&bytes).unwrap_or((UTF_8, 0));
    let (text, malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
    if let Some(at) = text.find(|c| c == '\0' || malformed && c == char::REPLACEMENT_CHARACTER) {
        bail!(
            "{}, line {}: this is not UTF-8 text; save the file as UTF-8",
            path.display(),
            line_of(&text, at)
        );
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
    if NOT_BUILT.contains(&given) {
        return format!("this version of Placet does not support `{given}`; remove it");
    }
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
