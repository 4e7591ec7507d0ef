//! Reads CSV and XLSX as people save them, row by row, and writes CSV whose cells stay text.

mod access_list;
mod dates;
mod delimited;
pub mod encoding;
mod guide;
mod header;
mod inflation;
mod layout;
mod people;
mod status;
mod workbook;
pub mod write;

use std::io::{Read, Seek};

use encoding_rs::Encoding;
use placet_domain::Refusal;
use placet_domain::intake::table::{Kind, Row, Source};

use self::guide::is_same_heading;
pub use self::guide::{Guide, Meaning};
use self::header::SEARCHED;
use self::layout::{Layout, tidy};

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
    guide: Guide,
    /// Headings that name no column, once the table has been read.
    pub ignored: Vec<String>,
    /// Those that are not empty, and are not read.
    pub other_sheets: Vec<String>,
}

/// A heading as someone sees it who is to say what it means.
#[derive(Clone, Debug)]
pub struct Heading {
    pub text: String,
    pub meaning: Meaning,
    pub samples: Vec<String>,
}

const SAMPLES: usize = 3;

/// A row as the file has it. Columns count from 0.
#[derive(Clone, Copy, Default)]
struct Line<'a> {
    number: usize,
    cells: &'a [&'a str],
    is_hidden: bool,
    hidden_columns: &'a [usize],
    struck: &'a [usize],
}

enum Format {
    Delimited { encoding: &'static Encoding, delimiter: u8 },
    Workbook { sheets: Vec<String> },
}

/// In bytes.
const LONGEST_ROW: u64 = 1024 * 1024;

fn unreadable(cause: impl ToString) -> Refusal {
    Refusal::BadTable { fault: cause.to_string() }
}

impl Format {
    /// `None` is the one sheet of a text file.
    fn sheets(&self) -> Vec<Option<&str>> {
        match self {
            Self::Delimited { .. } => vec![None],
            Self::Workbook { sheets } => sheets.iter().map(|own| Some(own.as_str())).collect(),
        }
    }

    fn records<E: From<Refusal>>(
        &self,
        input: &mut (impl Read + Seek),
        sheet: Option<&str>,
        each: impl FnMut(&Line<'_>) -> Result<bool, E>,
    ) -> Result<(), E> {
        match self {
            Self::Delimited { encoding, delimiter } => delimited::records(input, encoding, *delimiter, each),
            Self::Workbook { .. } => workbook::records(input, sheet.unwrap_or_default(), each),
        }
    }
}

impl<R: Read + Seek> Table<R> {
    pub fn open(input: R, kind: Kind, hints: &Hints) -> Result<Self, Refusal> {
        Self::guided(input, kind, hints, Guide::default())
    }

    /// The content tells the format, whatever the file is called.
    pub fn guided(mut input: R, kind: Kind, hints: &Hints, guide: Guide) -> Result<Self, Refusal> {
        guide.check(kind)?;
        let (mut magic, mut other_sheets) = (Vec::new(), Vec::new());
        input.by_ref().take(4).read_to_end(&mut magic).map_err(unreadable)?;
        let format = match magic[..] {
            [b'P', b'K', 3, 4] => {
                inflation::check(&mut input)?;
                let (sheets, others) =
                    workbook::pick_sheets(&mut input, (kind, &guide), hints.sheet.as_deref())?;
                other_sheets = others;
                Format::Workbook { sheets }
            }
            [0xd0, 0xcf, 0x11, 0xe0] => {
                return Err(unreadable("it is an old or an encrypted workbook; save it as XLSX or CSV"));
            }
            _ => {
                let encoding = encoding::detect(&mut input, hints.encoding.as_deref())?;
                Format::Delimited {
                    encoding,
                    delimiter: delimited::pick_delimiter(&mut input, encoding, kind, &guide),
                }
            }
        };
        Ok(Self { kind, input, format, guide, ignored: Vec::new(), other_sheets })
    }

    /// Those of the header or, if there is none, of the row that comes nearest.
    pub fn headings(&mut self) -> Result<Vec<Heading>, Refusal> {
        let mut all: Vec<Heading> = Vec::new();
        for sheet in self.format.sheets() {
            let (mut layout, mut first) = (Layout::new(self.kind, &self.guide, sheet), Vec::new());
            self.format.records(&mut self.input, sheet, |line| {
                if layout.header.is_none() && line.number <= SEARCHED {
                    layout.search(line);
                }
                let cells =
                    line.cells.iter().take(header::WIDEST).map(|cell| tidy(cell).chars().take(60).collect());
                first.push((line.number, Vec::<String>::from_iter(cells)));
                Ok::<_, Refusal>(first.len() < 2 * SEARCHED)
            })?;
            let Some((number, header)) = layout.nearest else { continue };
            for (index, (text, meaning)) in header.cells.into_iter().zip(header.meanings).enumerate() {
                let mut samples = Vec::new();
                for cell in
                    first.iter().filter(|(own, _)| *own > number).filter_map(|(_, cells)| cells.get(index))
                {
                    samples.extend(
                        (!cell.is_empty() && samples.len() < SAMPLES && !samples.contains(cell))
                            .then(|| cell.clone()),
                    );
                }
                if !text.is_empty() && all.iter().all(|own| own.text != text) {
                    all.push(Heading { text, meaning, samples });
                }
            }
        }
        Ok(all)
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
        if !self.guide.map.is_empty() {
            let all = self.headings()?;
            let mut mapped = self.guide.map.iter().map(|(heading, _)| heading);
            if let Some(heading) =
                mapped.find(|heading| !all.iter().any(|own| is_same_heading(&own.text, heading)))
            {
                return Err(Refusal::NoSuchHeading { value: heading.clone() }.into());
            }
        }
        let (sheets, mut ignored) = (self.format.sheets(), Vec::new());
        for sheet in &sheets {
            let mut layout = Layout::new(self.kind, &self.guide, *sheet);
            let named = sheet.filter(|_| sheets.len() > 1).map(str::to_owned);
            self.format.records(&mut self.input, *sheet, |line| {
                let mut rows = layout.read(line)?.into_iter();
                rows.try_for_each(|row| each(Row { sheet: named.clone(), ..row })).map(|()| true)
            })?;
            for (_, heading) in layout.check()?.unknown() {
                ignored.extend((!ignored.contains(heading)).then(|| heading.clone()));
            }
        }
        self.ignored = ignored;
        Ok(())
    }
}
