//! CSV whose cells a spreadsheet will not run.

/// Tells spreadsheets that a file is UTF-8.
pub const BYTE_ORDER_MARK: &str = "\u{feff}";

/// What a formula can begin with, and the mark that defuses it.
const RISKY: [char; 7] = ['=', '+', '-', '@', '\t', '\r', '\''];

/// With its line end.
pub fn line(cells: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let defused = |cell: &str| if cell.starts_with(RISKY) { format!("'{cell}") } else { cell.to_owned() };
    // A spreadsheet that splits at semicolons would find a new cell after one, so those are quoted too.
    let quoted = |cell: String| {
        if cell.contains([',', ';', '"', '\n', '\r', '\t']) {
            format!("\"{}\"", cell.replace('"', "\"\""))
        } else {
            cell
        }
    };
    Vec::from_iter(cells.into_iter().map(|cell| quoted(defused(cell.as_ref())))).join(",") + "\n"
}

/// Undoes what [`line`] did to a cell.
pub(crate) fn as_written(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|rest| rest.starts_with(RISKY)).unwrap_or(cell)
}
