//! XLSX. Cells are streamed; the workbook's distinct texts are what it keeps in memory.

use std::io::{BufReader, Read, Seek};

use calamine::{DataRef, Reader, Xlsx};
use placet_domain::Refusal;
use placet_domain::intake::table::Kind;

use crate::header::{SEARCHED, likeness};
use crate::unreadable;

const WIDEST: usize = 256;

pub fn open<R: Read + Seek>(input: &mut R) -> Result<Xlsx<BufReader<&mut R>>, Refusal> {
    input.rewind().map_err(unreadable)?;
    Xlsx::new(BufReader::new(input))
        .map_err(|cause| unreadable(format!("it is not an XLSX workbook ({cause}); save it as XLSX or CSV")))
}

/// The named sheet, or else the only one that has the header.
pub fn pick_sheet(
    input: &mut (impl Read + Seek),
    kind: Kind,
    named: Option<&str>,
) -> Result<String, Refusal> {
    let mut book = open(input)?;
    let (all, mut fitting) = (book.sheet_names(), Vec::new());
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
    book: &mut Xlsx<impl Read + Seek>,
    sheet: &str,
    mut each: impl FnMut(usize, &[&str]) -> Result<bool, E>,
) -> Result<(), E> {
    let mut reader = book.worksheet_cells_reader(sheet).map_err(unreadable)?;
    let (mut row, mut cells) = (0, Vec::<String>::new());
    loop {
        let cell = reader.next_cell().map_err(unreadable)?;
        let place =
            cell.as_ref().map(|cell| (cell.get_position().0 as usize, cell.get_position().1 as usize));
        if place.map(|(own, _)| own) != Some(row) && !cells.is_empty() {
            if !each(row + 1, &Vec::from_iter(cells.iter().map(String::as_str)))? {
                return Ok(());
            }
            cells.clear();
        }
        let Some((cell, (own, column))) = cell.zip(place) else { return Ok(()) };
        row = own;
        if column < WIDEST {
            cells.resize(cells.len().max(column + 1), String::new());
            cells[column] = text(cell.get_value());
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
