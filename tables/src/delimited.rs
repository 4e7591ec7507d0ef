//! Text with commas, semicolons or tabs.

use std::io::{self, Read, Seek};

use encoding_rs::Encoding;
use encoding_rs_io::DecodeReaderBytesBuilder;
use placet_domain::Refusal;
use placet_domain::intake::table::Kind;

use crate::layout::Layout;
use crate::{Guide, LONGEST_ROW, Line, unreadable};

/// Follows the last row. The parser accepts a quote that never closes, but then this ends up inside a cell.
const END: &str = "\n\u{ffff}\n";

/// The one under which some row looks most like the header.
pub fn pick_delimiter(
    input: &mut (impl Read + Seek),
    encoding: &'static Encoding,
    kind: Kind,
    guide: &Guide,
) -> u8 {
    let mut best = ((false, 0, 0), b',');
    for delimiter in *b",;\t|" {
        let mut layout = Layout::new(kind, guide, None);
        // Under the wrong delimiter, quotes can make a row look endless.
        let _ = records(input, encoding, delimiter, |line| Ok::<_, Refusal>(layout.search(line)));
        let Some((_, nearest)) = layout.nearest else { continue };
        let score = (layout.header.is_some(), nearest.named(), nearest.cells.len());
        if score > best.0 {
            best = (score, delimiter);
        }
    }
    best.1
}

/// Calls `each` with each row, until it answers `false`.
pub fn records<E: From<Refusal>>(
    input: &mut (impl Read + Seek),
    encoding: &'static Encoding,
    delimiter: u8,
    mut each: impl FnMut(&Line<'_>) -> Result<bool, E>,
) -> Result<(), E> {
    input.rewind().map_err(unreadable)?;
    let text = DecodeReaderBytesBuilder::new().encoding(Some(encoding)).strip_bom(true).build(input);
    let lines = LineFeeds { text, after_return: false }.chain(END.as_bytes()).take(LONGEST_ROW);
    let mut reader =
        csv::ReaderBuilder::new().has_headers(false).flexible(true).delimiter(delimiter).from_reader(lines);
    let (mut record, mut within_cells) = (csv::StringRecord::new(), 0);
    while reader.read_record(&mut record).map_err(unreadable)? {
        within_cells += record.as_slice().matches('\n').count();
        let number = usize::try_from(reader.position().line()).map_err(unreadable)? - 1 - within_cells;
        if reader.get_ref().limit() == 0 {
            return Err(unreadable(format!(
                "row {} is longer than 1 MiB; is a quote not closed?",
                number + 1
            ))
            .into());
        }
        if record.as_slice().ends_with(END) {
            return Err(unreadable(format!("a quote in row {} is not closed", number + 1)).into());
        }
        if record.as_slice() == END.trim() {
            continue;
        }
        if record.as_slice().contains(char::REPLACEMENT_CHARACTER) {
            return Err(unreadable(format!(
                "row {number} has a damaged character, or is not {}",
                encoding.name()
            ))
            .into());
        }
        reader.get_mut().set_limit(LONGEST_ROW);
        if !each(&Line { number, cells: &Vec::from_iter(&record), ..Line::default() })? {
            break;
        }
    }
    Ok(())
}

/// Turns every kind of line end into a line feed, which is what rows are counted by.
struct LineFeeds<R> {
    text: R,
    after_return: bool,
}

impl<R: Read> Read for LineFeeds<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let (count, mut kept) = (self.text.read(buffer)?, 0);
            for index in 0..count {
                let byte = buffer[index];
                if !(self.after_return && byte == b'\n') {
                    buffer[kept] = if byte == b'\r' { b'\n' } else { byte };
                    kept += 1;
                }
                self.after_return = byte == b'\r';
            }
            if kept > 0 || count == 0 {
                return Ok(kept);
            }
        }
    }
}
