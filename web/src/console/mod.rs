//! The console. Its forms make catalog entries, so it has no rules of its own.

pub mod actions;
pub mod connect;
pub mod eid;
pub mod entries;
mod faults;
mod fields;
mod form;
mod kinds;
mod long_check;
pub mod movers;
pub mod overview;
pub mod policy;
pub mod preview;
pub mod roles;
mod rule_form;
pub mod rules;
pub mod suggestions;
pub mod sync;
pub mod tables;
pub mod undelivered;

use axum::extract::FromRequestParts;
use axum::http::request::Parts;
use axum::response::{IntoResponse, Response};
use placet_domain::catalog::{Catalog, Change};
use placet_domain::people::leaver::{Allowance, Origin};
use placet_domain::permission::Action;
use placet_domain::{Actor, Refusal};
use placet_federation::catalog;
use placet_store::Mode;
use serde_json::Value;

use crate::visitor::SignedIn;
use crate::{App, Failure, Result};

/// Checked before a body is read, since an administrator's may be large.
pub struct Admin(SignedIn);

impl FromRequestParts<App> for Admin {
    type Rejection = Response;

    async fn from_request_parts(parts: &mut Parts, app: &App) -> std::result::Result<Self, Response> {
        let me = SignedIn::from_request_parts(parts, app).await?;
        me.actor
            .require(Action::Administer)
            .map(|()| Self(me))
            .map_err(|refusal| Failure::from(refusal).into_response())
    }
}

impl App {
    /// What an administrator has typed into a form.
    fn apply_entry(&self, actor: &Actor, document: Value) -> Result<Vec<Change>> {
        self.apply_catalog(
            actor,
            document,
            Mode::Apply,
            Allowance { origin: Origin::Live, ..Allowance::default() },
        )
        .map(|(changes, _)| changes)
    }

    /// Gives the changes, and the warnings.
    pub(crate) fn apply_catalog(
        &self,
        actor: &Actor,
        document: Value,
        mode: Mode,
        allowance: Allowance,
    ) -> Result<(Vec<Change>, Vec<String>)> {
        let mut catalog: Catalog = serde_path_to_error::deserialize(document)
            .map_err(|fault| Refusal::BadCatalog { faults: fault.to_string() })?;
        let stored = self.store.stored_secrets(actor, &catalog)?;
        let mut attachments = tokio::task::block_in_place(|| catalog::prepare(&mut catalog, &stored))?;
        catalog::seal(&catalog, &stored, &self.keys.master, &mut attachments)?;
        Ok((
            self.store.apply_within(actor, &catalog, &attachments, mode, allowance)?,
            catalog::warnings(&catalog, &stored),
        ))
    }
}
