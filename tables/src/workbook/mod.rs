//! XLSX. Cells are streamed; the workbook's distinct texts are what it keeps in memory.

use std::io::{BufReader, Read, Seek};

use calamine::{DataRef, Reader, Xlsx};
use placet_domain::Refusal;
use placet_domain::intake::table::Kind;

use crate::header::{SEARCHED, likeness};
use crate::{LONGEST_ROW, inflation, unreadable};

const WIDEST: usize = 256;
/// Each is searched for the header, and all of them can be the same part.
const MOST_SHEETS: usize = 1000;

pub struct Book<R> {
    sheets: Xlsx<BufReader<R>>,
    /// How much text its cells may have together, and how much they have had. Any number of them can share one text.
    allowed: u64,
    read: u64,
}

pub fn open<R: Read + Seek>(input: &mut R) -> Result<Book<&mut R>, Refusal> {
    let allowed = inflation::allowance(input)?;
    input.rewind().map_err(unreadable)?;
    let sheets = Xlsx::new(BufReader::new(input)).map_err(|cause| {
        unreadable(format!("it is not an XLSX workbook ({cause}); save it as XLSX or CSV"))
    })?;
    Ok(Book { sheets, allowed, read: 0 })
}

/// The named sheet, or else the only one that has the header.
pub fn pick_sheet(
    input: &mut (impl Read + Seek),
    kind: Kind,
    named: Option<&str>,
) -> Result<String, Refusal> {
    let mut book = open(input)?;
    let (all, mut fitting) = (book.sheets.sheet_names(), Vec::new());
    if all.len() > MOST_SHEETS {
        return Err(unreadable(format!("it has more than {MOST_SHEETS} sheets")));
    }
    if let Some(name) = named {
        let found = all.into_iter().find(|own| own.to_lowercase() == name.to_lowercase());
        return found.ok_or_else(|| Refusal::BadValue { field: "sheet", value: name.to_owned() });
    }
    for sheet in &all {
        // A sheet that holds a chart has no cells to read.
        let _ = records(&mut book, sheet, |number, cells| {
            let (is_header, _) = likeness(kind, cells);
            fitting.extend(is_header.then(|| sheet.clone()));
            Ok::<_, Refusal>(!is_header && number < SEARCHED)
        });
    }
    match &fitting[..] {
        [] | [_] => fitting.into_iter().chain(all).next().ok_or_else(|| unreadable("it has no sheet")),
        several => Err(Refusal::SeveralSheets { value: several.join(", ") }),
    }
}

/// Calls `each` with the row's number and its cells, until it answers `false`.
pub fn records<E: From<Refusal>>(
    book: &mut Book<impl Read + Seek>,
    sheet: &str,
    mut each: impl FnMut(usize, &[&str]) -> Result<bool, E>,
) -> Result<(), E> {
    let mut reader = book.sheets.worksheet_cells_reader(sheet).map_err(unreadable)?;
    let (mut row, mut cells, mut length) = (0, Vec::<String>::new(), 0);
    loop {
        let cell = reader.next_cell().map_err(unreadable)?;
        let place =
            cell.as_ref().map(|cell| (cell.get_position().0 as usize, cell.get_position().1 as usize));
        if place.map(|(own, _)| own) != Some(row) && !cells.is_empty() {
            if !each(row + 1, &Vec::from_iter(cells.iter().map(String::as_str)))? {
                return Ok(());
            }
            cells.clear();
            length = 0;
        }
        let Some((cell, (own, column))) = cell.zip(place) else { return Ok(()) };
        row = own;
        if column < WIDEST {
            cells.resize(cells.len().max(column + 1), String::new());
            cells[column] = text(cell.get_value());
            let size = cells[column].len() as u64;
            (length, book.read) = (length + size, book.read + size);
            if length > LONGEST_ROW {
                return Err(unreadable(format!("row {} is longer than 1 MiB", row + 1)).into());
            }
            if book.read > book.allowed {
                return Err(inflation::too_large(book.allowed).into());
            }
        }
    }
}

fn text(value: &DataRef<'_>) -> String {
    match value {
        DataRef::DateTime(time) => {
            let (year, month, day, hour, minute, second, _) = time.to_ymd_hms_milli();
            format!("{year:04}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
        }
        other => calamine::Data::from(other.clone()).to_string(),
    }
}
