//! Shows the mails that the demo has written to files.

use std::path::{Path, PathBuf};

use axum::extract;
use axum::http::{StatusCode, header};
use axum::response::{Html, IntoResponse};
use axum::routing::get;
use axum::{Extension, Router};
use mail_parser::MessageParser;
use placet_templates::pages::demo::{Mailbox, MailboxEntry};
use placet_web::{App, Failure, Result, Visitor};
use serde::Deserialize;

pub fn routes(folder: PathBuf) -> Router<App> {
    Router::new()
        .route("/demo/mailbox", get(list))
        .route("/demo/mailbox/{id}", get(html_part))
        .layer(Extension(folder))
}

#[derive(Deserialize)]
struct Selection {
    open: Option<String>,
}

async fn list(
    visitor: Visitor,
    Extension(folder): Extension<PathBuf>,
    extract::Query(selection): extract::Query<Selection>,
) -> Result {
    let mut mails: Vec<MailboxEntry> = read_all(&folder).map(|(entry, _)| entry).collect();
    mails.sort_by_key(|mail| std::cmp::Reverse(mail.at));
    let open = mails.iter().find(|mail| Some(&mail.id) == selection.open.as_ref()).or(mails.first());
    visitor.show(&Mailbox { open: open.map(|mail| mail.id.clone()), mails })
}

async fn html_part(
    Extension(folder): Extension<PathBuf>,
    extract::Path(id): extract::Path<String>,
) -> Result {
    let (_, html) =
        read_all(&folder).find(|(entry, _)| entry.id == id).ok_or(Failure::Status(StatusCode::NOT_FOUND))?;
    let policy = [(
        header::CONTENT_SECURITY_POLICY,
        "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'self'",
    )];
    // As in a mail client, links leave the frame.
    Ok((policy, Html(html.replacen("<head>", "<head><base target=\"_top\">", 1))).into_response())
}

/// Each mail with its HTML part. The folder does not exist before the first.
fn read_all(folder: &Path) -> impl Iterator<Item = (MailboxEntry, String)> {
    std::fs::read_dir(folder).into_iter().flatten().flatten().filter_map(|file| {
        let id = file.file_name().to_str()?.strip_suffix(".eml")?.to_owned();
        let bytes = std::fs::read(file.path()).ok()?;
        let message = MessageParser::new().parse(&bytes)?;
        let entry = MailboxEntry {
            id,
            to: message.to()?.first()?.address()?.to_owned(),
            subject: message.subject()?.to_owned(),
            at: file.metadata().ok()?.modified().ok()?.into(),
        };
        Some((entry, message.body_html(0)?.into_owned()))
    })
}
