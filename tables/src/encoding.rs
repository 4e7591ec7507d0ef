//! Which encoding a text file has.

use std::io::{Read, Seek};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use placet_domain::Refusal;

use crate::unreadable;

const CHUNK: u64 = 64 * 1024;
/// Windows-1252 has signs or nothing here, where the Mac and DOS code pages have their accented letters.
const FOREIGN: [u8; 16] =
    [0x81, 0x82, 0x83, 0x84, 0x85, 0x86, 0x87, 0x88, 0x89, 0x8b, 0x8d, 0x8f, 0x90, 0x94, 0x9d, 0x9f];

/// Reads the whole input, since one late byte can show that it is not UTF-8.
pub fn detect(input: &mut (impl Read + Seek), named: Option<&str>) -> Result<&'static Encoding, Refusal> {
    input.rewind().map_err(unreadable)?;
    let mut chunk = Vec::new();
    let mut fill = |chunk: &mut Vec<u8>| input.by_ref().take(CHUNK).read_to_end(chunk).map_err(unreadable);
    fill(&mut chunk)?;
    match (Encoding::for_bom(&chunk), named, &chunk[..]) {
        (_, _, [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..]) => {
            return Err(unreadable("it is UTF-32; save it as UTF-8"));
        }
        (Some((marked, _)), ..) => return Ok(marked),
        (_, Some(name), _) => {
            return Encoding::for_label(name.as_bytes())
                .ok_or_else(|| Refusal::BadValue { field: "encoding", value: name.to_owned() });
        }
        (_, _, [1..=255, 0, ..]) => return Ok(UTF_16LE),
        (_, _, [0, 1..=255, ..]) => return Ok(UTF_16BE),
        _ => {}
    }
    let (mut has_utf8, mut has_other, mut looks_foreign) = (false, false, false);
    loop {
        // The last bytes may be the start of a character, so they wait for the next chunk.
        let has_more = fill(&mut chunk)? > 0;
        let whole = if has_more {
            chunk.iter().rposition(u8::is_ascii).map_or(chunk.len(), |last| last + 1)
        } else {
            chunk.len()
        };
        for part in chunk[..whole].utf8_chunks() {
            // Below this lie the letters that UTF-8 and Windows-1252 do not write alike by chance.
            has_utf8 |= part.valid().chars().any(|c| ('\u{80}'..'\u{180}').contains(&c));
            has_other |= !part.invalid().is_empty();
        }
        looks_foreign |= chunk.windows(3).any(|own| {
            own[0].is_ascii_alphabetic() && FOREIGN.contains(&own[1]) && own[2].is_ascii_lowercase()
        });
        chunk.drain(..whole);
        if !has_more {
            break;
        }
    }
    match (has_other, has_utf8 || looks_foreign) {
        (false, _) => Ok(UTF_8),
        (true, false) => Ok(WINDOWS_1252),
        (true, true) => Err(Refusal::UnclearEncoding),
    }
}
