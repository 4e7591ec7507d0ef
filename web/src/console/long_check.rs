//! Checks a table in the background. A check that outlasts its request leaves notes in the store, from which any node
//! shows how far it is, and then what it found.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use axum::http::header;
use axum::response::{IntoResponse, Redirect};
use placet_domain::{ImportId, Refusal, Span};
use placet_federation::secret;
use placet_templates::pages::import::{Checking, Import, KeptImport};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use tokio::time::timeout;

use crate::visitor::SignedIn;
use crate::{Failure, Result};

/// How long a request waits for the outcome.
const WAIT: Duration = Duration::from_secs(3);
const NOTE_EVERY: Duration = Duration::from_secs(1);
/// After such a silence, the node that was checking is gone.
const LOST_AFTER: Span = Span::minutes(1);
pub const REFRESH: [(header::HeaderName, &str); 1] = [(header::REFRESH, "2")];

pub enum Outcome {
    Page(Box<Import>),
    /// It is being carried out.
    Running(ImportId),
}

#[derive(Serialize, Deserialize)]
enum Note {
    Checked(usize),
    Page(Value),
    Running(ImportId),
    Failed,
}

/// `work` counts the rows that it has checked.
pub async fn run(
    me: SignedIn,
    work: impl FnOnce(&SignedIn, &AtomicUsize) -> Result<Outcome> + Send + 'static,
) -> Result {
    let (me, rows) = (Arc::new(me), Arc::new(AtomicUsize::new(0)));
    let shared = (me.clone(), rows.clone());
    let mut task = tokio::task::spawn_blocking(move || work(&shared.0, &shared.1));
    if let Ok(outcome) = timeout(WAIT, &mut task).await {
        return match outcome.map_err(Failure::internal)?? {
            Outcome::Page(page) => me.show_refused(page.refusal.as_ref(), &*page),
            Outcome::Running(id) => Ok(follow("import", &id)),
        };
    }
    let id = secret::token()?;
    let onward = follow("check", &id);
    let leave = move |note: Note| -> Result<()> {
        let note = serde_json::to_vec(&note).map_err(Failure::internal)?;
        Ok(me.app.store.keep_check_note(&me.actor, &id, &note)?)
    };
    leave(Note::Checked(rows.load(Ordering::Relaxed)))?;
    tokio::spawn(async move {
        let outcome = loop {
            match timeout(NOTE_EVERY, &mut task).await {
                Ok(outcome) => break outcome,
                Err(_) => drop(leave(Note::Checked(rows.load(Ordering::Relaxed)))),
            }
        };
        leave(match outcome {
            Ok(Ok(Outcome::Page(page))) => serde_json::to_value(page).map_or(Note::Failed, Note::Page),
            Ok(Ok(Outcome::Running(id))) => Note::Running(id),
            Ok(Err(_)) | Err(_) => Note::Failed,
        })
    });
    Ok(onward)
}

fn follow(what: &str, id: &impl std::fmt::Display) -> axum::response::Response {
    Redirect::to(&format!("/admin/import?{what}={id}")).into_response()
}

pub fn show(me: &SignedIn, id: &str) -> Result {
    let (note, at) = me.app.store.check_note(&me.actor, id)?;
    match serde_json::from_slice(&note).map_err(|_| Refusal::UploadGone)? {
        Note::Checked(_) if at + LOST_AFTER < me.app.store.now() => Err(Refusal::UploadGone.into()),
        Note::Checked(rows) => Ok((REFRESH, me.show(&Checking { rows })?).into_response()),
        Note::Page(page) => me.show(&KeptImport(page)),
        Note::Running(id) => Ok(follow("import", &id)),
        Note::Failed => Err(Failure::internal("the check of a table failed")),
    }
}
