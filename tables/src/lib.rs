//! Reads CSV and XLSX as people save them, row by row, and writes CSV whose cells stay text.

mod delimited;
pub mod encoding;
mod header;
mod inflation;
mod workbook;
pub mod write;

use std::io::{Read, Seek};

use encoding_rs::Encoding;
use placet_domain::Refusal;
use placet_domain::intake::table::{Kind, Row, Source};

use self::header::Layout;

/// What a file cannot say for itself.
#[derive(Clone, Debug, Default)]
pub struct Hints {
    pub encoding: Option<String>,
    pub sheet: Option<String>,
}

pub struct Table<R> {
    kind: Kind,
    input: R,
    format: Format,
    /// Headings that name no column, once the table has been read.
    pub ignored: Vec<String>,
}

enum Format {
    Delimited { encoding: &'static Encoding, delimiter: u8 },
    Workbook { sheet: String },
}

/// In bytes.
const LONGEST_ROW: u64 = 1024 * 1024;

fn unreadable(cause: impl ToString) -> Refusal {
    Refusal::BadTable { fault: cause.to_string() }
}

impl<R: Read + Seek> Table<R> {
    /// The content tells the format, whatever the file is called.
    pub fn open(mut input: R, kind: Kind, hints: &Hints) -> Result<Self, Refusal> {
        let mut magic = Vec::new();
        input.by_ref().take(4).read_to_end(&mut magic).map_err(unreadable)?;
        let format = match magic[..] {
            [b'P', b'K', 3, 4] => {
                inflation::check(&mut input)?;
                Format::Workbook { sheet: workbook::pick_sheet(&mut input, kind, hints.sheet.as_deref())? }
            }
            [0xd0, 0xcf, 0x11, 0xe0] => {
                return Err(unreadable("it is an old or an encrypted workbook; save it as XLSX or CSV"));
            }
            _ => {
                let encoding = encoding::detect(&mut input, hints.encoding.as_deref())?;
                Format::Delimited {
                    encoding,
                    delimiter: delimited::pick_delimiter(&mut input, encoding, kind)?,
                }
            }
        };
        Ok(Self { kind, input, format, ignored: Vec::new() })
    }

    /// The encoding, unless it is one of Unicode's, which leave no doubt.
    pub fn code_page(&self) -> Option<&'static str> {
        match self.format {
            Format::Delimited { encoding, .. } if encoding.is_single_byte() => Some(encoding.name()),
            _ => None,
        }
    }
}

impl<R: Read + Seek> Source for Table<R> {
    fn kind(&self) -> Kind {
        self.kind
    }

    fn visit<E: From<Refusal>>(&mut self, mut each: impl FnMut(Row) -> Result<(), E>) -> Result<(), E> {
        let mut layout = Layout::new(self.kind);
        let record =
            |number, cells: &[&str]| layout.read(number, cells)?.map_or(Ok(()), &mut each).map(|()| true);
        match &self.format {
            Format::Delimited { encoding, delimiter } => {
                delimited::records(&mut self.input, encoding, *delimiter, record)?
            }
            Format::Workbook { sheet } => {
                workbook::records(&mut workbook::open(&mut self.input)?, sheet, record)?
            }
        }
        self.ignored = layout.finish()?;
        Ok(())
    }
}
