//! XLSX. Cells are streamed; the workbook's distinct texts are what it keeps in memory.

mod marks;

use std::collections::BTreeMap;
use std::io::{BufReader, Read, Seek};

use calamine::{DataRef, Reader, SheetVisible, Xlsx};
use placet_domain::Refusal;
use placet_domain::intake::table::Kind;

use self::marks::Marks;
use crate::layout::Layout;
use crate::{Guide, LONGEST_ROW, Line, inflation, unreadable};

const WIDEST: usize = 256;
/// Each is searched for the header, and all of them can be the same part.
const MOST_SHEETS: usize = 1000;

struct Book<R> {
    sheets: Xlsx<BufReader<R>>,
    /// How much text its cells may have together, and how much they have had. Any number of them can share one text.
    allowed: u64,
    read: u64,
}

fn open<R: Read + Seek>(input: &mut R) -> Result<Book<&mut R>, Refusal> {
    let allowed = inflation::allowance(input)?;
    input.rewind().map_err(unreadable)?;
    let sheets = Xlsx::new(BufReader::new(input)).map_err(|cause| {
        unreadable(format!("it is not an XLSX workbook ({cause}); save it as XLSX or CSV"))
    })?;
    Ok(Book { sheets, allowed, read: 0 })
}

/// Those to read, and the others that are not empty.
pub fn pick_sheets(
    input: &mut (impl Read + Seek),
    (kind, guide): (Kind, &Guide),
    named: Option<&str>,
) -> Result<(Vec<String>, Vec<String>), Refusal> {
    let mut book = open(input)?;
    let all = book.sheets.sheets_metadata().to_vec();
    if all.len() > MOST_SHEETS {
        return Err(unreadable(format!("it has more than {MOST_SHEETS} sheets")));
    }
    if let Some(name) = named {
        let found = all.into_iter().find(|own| own.name.to_lowercase() == name.to_lowercase());
        let found = found.ok_or_else(|| Refusal::BadValue { field: "sheet", value: name.to_owned() })?;
        return Ok((vec![found.name], Vec::new()));
    }
    let mut filled = Vec::new();
    for sheet in &all {
        let mut layout = Layout::new(kind, guide, Some(&sheet.name));
        // A sheet that holds a chart has no cells to read.
        let _ = book.records(&sheet.name, &Marks::default(), |line| Ok::<_, Refusal>(layout.search(line)));
        let fit = (layout.header.is_some(), sheet.visible == SheetVisible::Visible);
        filled.extend(layout.nearest.map(|_| (fit, sheet.name.clone())));
    }
    let best = filled.iter().map(|(fit, _)| *fit).max().unwrap_or_default();
    let mut chosen =
        Vec::from_iter(filled.iter().filter(|(fit, _)| *fit == best).map(|(_, name)| name.clone()));
    // Otherwise one of them may be last year's, or the list of what was revoked.
    let is_by_application = kind == Kind::Grants
        && guide.application.is_none()
        && chosen.iter().all(|own| guide.of_sheet(own).is_some());
    match (best.0, chosen.len()) {
        (true, 2..) if !is_by_application => return Err(Refusal::SeveralSheets { value: chosen.join(", ") }),
        (_, 0) => chosen.push(all.first().ok_or_else(|| unreadable("it has no sheet"))?.name.clone()),
        (false, _) => chosen.truncate(1),
        _ => {}
    }
    let others = filled.into_iter().map(|(_, name)| name).filter(|name| !chosen.contains(name)).collect();
    Ok((chosen, others))
}

/// Calls `each` with each row, until it answers `false`.
pub fn records<E: From<Refusal>>(
    input: &mut (impl Read + Seek),
    sheet: &str,
    each: impl FnMut(&Line<'_>) -> Result<bool, E>,
) -> Result<(), E> {
    let marks = Marks::read(input, sheet)?;
    open(input)?.records(sheet, &marks, each)
}

impl<R: Read + Seek> Book<R> {
    fn records<E: From<Refusal>>(
        &mut self,
        sheet: &str,
        marks: &Marks,
        mut each: impl FnMut(&Line<'_>) -> Result<bool, E>,
    ) -> Result<(), E> {
        let mut reader = self.sheets.worksheet_cells_reader(sheet).map_err(unreadable)?;
        let (mut row, mut cells, mut length, mut merged) = (0, Vec::<String>::new(), 0, Merged::default());
        loop {
            let cell = reader.next_cell().map_err(unreadable)?;
            let place =
                cell.as_ref().map(|cell| (cell.get_position().0 as usize, cell.get_position().1 as usize));
            if place.map(|(own, _)| own) != Some(row) && !cells.is_empty() {
                let struck = merged.fill(row, &mut cells, marks);
                self.read += cells.iter().map(|own| own.len() as u64).sum::<u64>();
                if self.read > self.allowed {
                    return Err(inflation::too_large(self.allowed).into());
                }
                let line = Line {
                    number: row + 1,
                    cells: &Vec::from_iter(cells.iter().map(String::as_str)),
                    is_hidden: marks.hidden_rows.contains(&row),
                    hidden_columns: &marks.hidden_columns,
                    struck: &struck,
                };
                if !each(&line)? {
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
                length += cells[column].len() as u64;
                if length > LONGEST_ROW {
                    return Err(unreadable(format!("row {} is longer than 1 MiB", row + 1)).into());
                }
            }
        }
    }
}

/// The cells that reach down from an earlier row: by column, their last row, their text and whether it is struck.
#[derive(Default)]
struct Merged(BTreeMap<usize, (usize, String, bool)>);

impl Merged {
    /// Repeats them in this row, and gives its struck columns.
    fn fill(&mut self, row: usize, cells: &mut Vec<String>, marks: &Marks) -> Vec<usize> {
        let mut struck = marks.struck_in(row);
        self.0.retain(|_, (last, ..)| row <= *last);
        // A row with nothing of its own is only room for the merged cell.
        let is_filled = cells.iter().any(|own| !own.is_empty());
        for (column, (_, text, is_struck)) in self.0.iter().filter(|_| is_filled) {
            cells.resize(cells.len().max(column + 1), String::new());
            cells[*column].clone_from(text);
            struck.extend(is_struck.then_some(column));
        }
        for ((_, column), last) in marks.merged.range((row, 0)..(row + 1, 0)) {
            let text = cells.get(*column).cloned().unwrap_or_default();
            self.0.insert(*column, (*last, text, struck.contains(column)));
        }
        struck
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
