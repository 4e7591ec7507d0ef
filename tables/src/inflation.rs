//! Measures what a workbook inflates to, before any of it is parsed. The sizes that it states may be lies.

use std::io::{BufReader, Read, Seek, SeekFrom};

use placet_domain::Refusal;
use zip::ZipArchive;

use crate::unreadable;

const MIB: u64 = 1024 * 1024;
/// Real workbooks inflate about tenfold, and a crafted one a thousandfold.
const MOST_TIMES_ITS_SIZE: u64 = 100;
const ALWAYS_ALLOWED: u64 = 8 * MIB;
const LARGEST: u64 = 1024 * MIB;
/// For the parts that are kept in memory. Sheets are streamed.
const LARGEST_KEPT: u64 = 128 * MIB;
const KEPT: [&str; 4] = ["sharedstrings.xml", "styles.xml", "workbook.xml", ".rels"];

pub fn too_large(limit: u64) -> Refusal {
    unreadable(format!("it unpacks to more than {} MiB; save it as CSV", limit / MIB))
}

/// How much text a workbook of this size can be expected to hold.
pub fn allowance(input: &mut impl Seek) -> Result<u64, Refusal> {
    let size = input.seek(SeekFrom::End(0)).map_err(unreadable)?;
    Ok(size.saturating_mul(MOST_TIMES_ITS_SIZE).clamp(ALWAYS_ALLOWED, LARGEST))
}

pub fn check(input: &mut (impl Read + Seek)) -> Result<(), Refusal> {
    let (allowed, mut total) = (allowance(input)?, 0);
    // What is no archive at all is refused, in better words, by the reader.
    let Ok(mut archive) = ZipArchive::new(BufReader::new(input)) else { return Ok(()) };
    for index in 0..archive.len() {
        let Ok(part) = archive.by_index(index) else { continue };
        let name = String::from_utf8_lossy(part.name_raw()).to_lowercase();
        let is_kept = KEPT.iter().any(|end| name.ends_with(end));
        let room = if is_kept { LARGEST_KEPT.min(allowed - total) } else { allowed - total };
        let mut limited = part.take(room + 1);
        // A damaged part counts as far as it can be read. Only the reader knows whether it is needed.
        let _ = std::io::copy(&mut limited, &mut std::io::sink());
        if limited.limit() == 0 {
            return Err(too_large(if room == LARGEST_KEPT { LARGEST_KEPT } else { allowed }));
        }
        total += room + 1 - limited.limit();
    }
    Ok(())
}
