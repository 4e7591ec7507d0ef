//! Answers that a browser saves as a file.

use axum::body::Body;
use axum::http::header;
use axum::response::{IntoResponse, Response};

/// Tells spreadsheets that a file is UTF-8.
pub const BYTE_ORDER_MARK: &str = "\u{feff}";
pub const CSV: &str = "text/csv; charset=utf-8";

pub fn file(name: &str, media_type: &str, body: impl IntoResponse) -> Response {
    let headers = [
        (header::CONTENT_TYPE, media_type.to_owned()),
        (header::CONTENT_DISPOSITION, format!("attachment; filename=\"{name}\"")),
    ];
    (headers, body).into_response()
}

/// For what can be larger than memory. A failure breaks the download off, so it cannot pass for whole.
pub fn stream(
    name: &str,
    media_type: &str,
    chunks: impl Iterator<Item = placet_store::Result<String>> + Send + 'static,
) -> Response {
    file(name, media_type, Body::from_stream(futures::stream::iter(chunks)))
}

pub fn table<T, const WIDTH: usize>(
    name: &str,
    heading: [&str; WIDTH],
    pages: impl Iterator<Item = placet_store::Result<Vec<T>>> + Send + 'static,
    row: impl Fn(T) -> [String; WIDTH] + Send + 'static,
) -> Response {
    let lines = pages.map(move |page| Ok(page?.into_iter().map(|item| line(row(item))).collect()));
    stream(name, CSV, [Ok(format!("{BYTE_ORDER_MARK}{}", line(heading)))].into_iter().chain(lines))
}

fn line(cells: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let mut writer = csv::Writer::from_writer(Vec::new());
    // Writing to memory does not fail.
    let _ = writer.write_record(cells.into_iter().map(|cell| as_text(cell.as_ref())));
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
}

/// A spreadsheet would run a cell that begins like a formula.
pub fn as_text(cell: &str) -> String {
    if cell.starts_with(['=', '+', '-', '@', '\t', '\'']) { format!("'{cell}") } else { cell.to_owned() }
}
