//! Answers that a browser saves as a file.

use axum::body::Body;
use axum::http::header;
use axum::response::{IntoResponse, Response};

use placet_tables::write::{BYTE_ORDER_MARK, line};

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
