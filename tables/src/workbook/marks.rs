//! What a sheet says by its looks: hidden rows, struck cells and merged ones. calamine reads the values alone.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{BufReader, Read, Seek};

use placet_domain::Refusal;
use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::WIDEST;
use crate::unreadable;

/// Of each kind. A sheet has no more rows than this.
const MOST_MARKS: usize = 1 << 20;

/// Rows and columns count from 0.
#[derive(Default)]
pub struct Marks {
    pub hidden_rows: BTreeSet<usize>,
    pub hidden_columns: Vec<usize>,
    struck: BTreeSet<(usize, usize)>,
    /// By their first row and column, the last row of cells that are merged downwards.
    pub merged: BTreeMap<(usize, usize), usize>,
}

enum Piece<'a> {
    Start(&'a [u8], &'a BytesStart<'a>),
    End(&'a [u8]),
    Text(&'a [u8]),
}

fn attribute(element: &BytesStart<'_>, name: &str) -> Option<String> {
    let found =
        element.attributes().flatten().find(|own| own.key.local_name().as_ref() == name.as_bytes())?;
    Some(quick_xml::escape::unescape(std::str::from_utf8(&found.value).ok()?).ok()?.into_owned())
}

fn number(element: &BytesStart<'_>, name: &str) -> Option<usize> {
    attribute(element, name)?.parse().ok()
}

fn flag(element: &BytesStart<'_>, name: &str) -> Option<bool> {
    attribute(element, name).map(|own| own == "1" || own == "true")
}

/// `B3` is (2, 1).
fn place(reference: &str) -> Option<(usize, usize)> {
    let reference = reference.replace('$', "").to_uppercase();
    let (letters, digits) =
        reference.split_at(reference.find(|c: char| !c.is_ascii_uppercase()).filter(|at| *at <= 3)?);
    let column = letters.bytes().fold(0, |sum, letter| sum * 26 + usize::from(letter - b'A') + 1);
    digits.parse::<usize>().ok()?.checked_sub(1).zip(column.checked_sub(1))
}

struct Package<R>(ZipArchive<BufReader<R>>);

impl<R: Read + Seek> Package<R> {
    /// Whether there is such a part. Writers differ in the letter case and the slashes of its path.
    fn scan(&mut self, path: &str, mut each: impl FnMut(Piece<'_>)) -> Result<bool, Refusal> {
        let is_it = |name: &[u8]| String::from_utf8_lossy(name).replace('\\', "/").eq_ignore_ascii_case(path);
        let found = (0..self.0.len())
            .find(|index| self.0.by_index_raw(*index).is_ok_and(|own| is_it(own.name_raw())));
        let Some(index) = found else { return Ok(false) };
        let mut reader =
            quick_xml::Reader::from_reader(BufReader::new(self.0.by_index(index).map_err(unreadable)?));
        reader.config_mut().expand_empty_elements = true;
        reader.config_mut().check_end_names = false;
        let mut buffer = Vec::new();
        loop {
            match reader.read_event_into(&mut buffer).map_err(unreadable)? {
                Event::Start(element) => each(Piece::Start(element.local_name().as_ref(), &element)),
                Event::End(element) => each(Piece::End(element.local_name().as_ref())),
                Event::Text(text) => each(Piece::Text(&text)),
                Event::Eof => return Ok(true),
                _ => {}
            }
            buffer.clear();
        }
    }

    /// The path of the first relation of that part which is wanted.
    fn related(
        &mut self,
        part: &str,
        is_wanted: impl Fn(&BytesStart<'_>) -> bool,
    ) -> Result<Option<String>, Refusal> {
        let (folder, file) = part.split_at(part.rfind('/').map_or(0, |at| at + 1));
        let mut target = None;
        self.scan(&format!("{folder}_rels/{file}.rels"), |piece| match piece {
            Piece::Start(b"Relationship", own) if target.is_none() && is_wanted(own) => {
                target = attribute(own, "Target")
            }
            _ => {}
        })?;
        Ok(target.map(|own| own.strip_prefix('/').map_or(format!("{folder}{own}"), str::to_owned)))
    }

    fn of_type(&mut self, part: &str, kind: &str, usual: &str) -> Result<String, Refusal> {
        let found =
            self.related(part, |own| attribute(own, "Type").is_some_and(|own| own.ends_with(kind)))?;
        Ok(found.unwrap_or(usual.to_owned()))
    }

    /// For each cell format, whether its font is struck through.
    fn struck_formats(&mut self, path: &str) -> Result<Vec<bool>, Refusal> {
        let (mut fonts, mut formats, mut within) = (Vec::new(), Vec::new(), "");
        self.scan(path, |piece| match (piece, within) {
            (Piece::Start(b"fonts", _), _) => within = "fonts",
            (Piece::Start(b"cellXfs", _), _) => within = "formats",
            (Piece::End(b"fonts" | b"cellXfs"), _) => within = "",
            (Piece::Start(b"font", _), "fonts") => fonts.push(false),
            (Piece::Start(b"strike", own), "fonts") => {
                fonts.last_mut().into_iter().for_each(|font| *font = flag(own, "val") != Some(false));
            }
            (Piece::Start(b"xf", own), "formats") => {
                formats.push(fonts.get(number(own, "fontId").unwrap_or(0)) == Some(&true));
            }
            _ => {}
        })?;
        Ok(formats)
    }

    /// For each shared text, whether any part of it is struck through.
    fn struck_texts(&mut self, path: &str) -> Result<Vec<bool>, Refusal> {
        let mut texts = Vec::new();
        self.scan(path, |piece| match (piece, texts.last_mut()) {
            (Piece::Start(b"si", _), _) => texts.push(false),
            (Piece::Start(b"strike", own), Some(text)) => *text |= flag(own, "val") != Some(false),
            _ => {}
        })?;
        Ok(texts)
    }
}

impl Marks {
    pub fn read(input: &mut (impl Read + Seek), sheet: &str) -> Result<Self, Refusal> {
        let mut package = Package(ZipArchive::new(BufReader::new(input)).map_err(unreadable)?);
        let (book, mut id) = (package.of_type("", "/officeDocument", "xl/workbook.xml")?, None);
        package.scan(&book, |piece| match piece {
            Piece::Start(b"sheet", own) if attribute(own, "name").as_deref() == Some(sheet) => {
                id = attribute(own, "id")
            }
            _ => {}
        })?;
        let path = package.related(&book, |own| attribute(own, "Id") == id)?.unwrap_or_default();
        let styles = package.of_type(&book, "/styles", "xl/styles.xml")?;
        let shared = package.of_type(&book, "/sharedStrings", "xl/sharedStrings.xml")?;
        let (formats, texts) = (package.struck_formats(&styles)?, package.struck_texts(&shared)?);

        let (mut marks, mut next, mut cell, mut is_shared) = (Self::default(), (0, 0), (0, 0), false);
        let is_there = package.scan(&path, |piece| {
            let is_struck = match piece {
                _ if marks.is_full() => false,
                Piece::Start(b"row", own) => {
                    cell.0 = number(own, "r").map_or(next.0, |row| row.saturating_sub(1));
                    next = (cell.0.saturating_add(1), 0);
                    marks.hidden_rows.extend((flag(own, "hidden") == Some(true)).then_some(cell.0));
                    false
                }
                Piece::Start(b"c", own) => {
                    cell = attribute(own, "r").and_then(|own| place(&own)).unwrap_or((cell.0, next.1));
                    (next.1, is_shared) = (cell.1 + 1, attribute(own, "t").as_deref() == Some("s"));
                    formats.get(number(own, "s").unwrap_or(0)) == Some(&true)
                }
                Piece::Start(b"strike", own) => flag(own, "val") != Some(false) && next.1 > 0,
                Piece::Text(index) if is_shared => {
                    let index = String::from_utf8_lossy(index).trim().parse::<usize>();
                    index.is_ok_and(|index| texts.get(index) == Some(&true))
                }
                Piece::Start(name, own) => {
                    marks.note_range(name, own);
                    false
                }
                // What follows the row's cells, such as a page header, is none of them.
                Piece::End(b"row") => {
                    (next.1, is_shared) = (0, false);
                    false
                }
                _ => false,
            };
            marks.struck.extend((is_struck && cell.1 < WIDEST).then_some(cell));
        })?;
        match (is_there, marks.is_full()) {
            (false, _) => Err(unreadable(format!("the sheet {sheet:?} cannot be found in it"))),
            (_, true) => Err(unreadable("too many cells are struck through or merged; delete them")),
            _ => Ok(marks),
        }
    }

    fn note_range(&mut self, name: &[u8], element: &BytesStart<'_>) {
        if name == b"col" && flag(element, "hidden") == Some(true) {
            let (first, last) = (number(element, "min").unwrap_or(1), number(element, "max").unwrap_or(0));
            let new =
                (first.saturating_sub(1)..last.min(WIDEST)).filter(|own| !self.hidden_columns.contains(own));
            self.hidden_columns.extend(Vec::from_iter(new));
        }
        if name == b"mergeCell"
            && let Some(range) = attribute(element, "ref")
            && let Some((first, last)) =
                range.split_once(':').and_then(|(first, last)| place(first).zip(place(last)))
            && first.0 < last.0
            && first.1 < WIDEST
        {
            self.merged.insert(first, last.0);
        }
    }

    fn is_full(&self) -> bool {
        [self.hidden_rows.len(), self.struck.len(), self.merged.len()].iter().any(|count| *count > MOST_MARKS)
    }

    pub fn struck_in(&self, row: usize) -> Vec<usize> {
        self.struck.range((row, 0)..(row + 1, 0)).map(|(_, column)| *column).collect()
    }
}
