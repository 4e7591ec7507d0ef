//! What an approved case changes.

use std::collections::BTreeSet;

use diesel::prelude::*;
use placet_domain::catalog::application::Application;
use placet_domain::role_names::change_request::{ChangeRequest, Proposal, Proposer};
use placet_domain::{Refusal, RoleName, Roles, text};
use serde_json::json;

use crate::db::query::lower;
use crate::db::schema::applications;
use crate::db::transaction::Tx;
use crate::{Error, Result};

/// Puts an onboarded application into the catalog.
pub(crate) type AddApplication = fn(&mut Tx<'_>, Application) -> Result<()>;

impl Tx<'_> {
    /// Checked when the case is opened, and again when it is carried out.
    pub(super) fn check_proposal(&mut self, proposal: &Proposal) -> Result<()> {
        let list = self.master_list()?;
        match proposal {
            Proposal::NewValue { name, .. } if list.approves(name) => {
                Err(Refusal::AlreadyListed { value: name.to_string() }.into())
            }
            Proposal::NewValue { description, .. } => {
                Ok(text::paragraph("description", description).map(drop)?)
            }
            Proposal::Retire { name } if list.approves(name) => Ok(()),
            Proposal::Retire { name } => {
                Err(Refusal::NotOnList { value: name.to_string(), suggestions: list.suggested_names(name) }
                    .into())
            }
            Proposal::Onboard { id, client, url, roles, .. } => {
                placet_domain::role::check_count(roles)?;
                self.known_client(client)?;
                let same_id =
                    applications::table.filter(lower(applications::id).eq(id.as_str().to_lowercase()));
                if same_id.count().get_result::<i64>(self.conn)? > 0 {
                    return Err(Refusal::ApplicationExists { value: id.to_string() }.into());
                }
                // A longer prefix would take over part of the other application at the PEP.
                let others = self.applications()?;
                if let Some(url) = url.iter().find(|url| {
                    others.iter().flat_map(|other| &other.urls).any(|prefix| prefix.covers(url).is_some())
                }) {
                    return Err(Refusal::ApplicationExists { value: url.url().to_string() }.into());
                }
                let mut seen = BTreeSet::new();
                match roles.iter().find(|role| !seen.insert(text::fold(role.as_str()))) {
                    Some(twice) => Err(Refusal::BadValue { field: "roles", value: twice.to_string() }.into()),
                    None => Ok(()),
                }
            }
        }
    }

    /// Whether the change could still be made. A name that reached the list some other way meanwhile is no obstacle.
    pub(super) fn make_change(&mut self, case: &ChangeRequest, add: AddApplication) -> Result<bool> {
        match (&case.proposal, &case.proposer) {
            (Proposal::NewValue { name, description }, _) => self.approve_name(name, description.trim())?,
            (Proposal::Retire { name }, _) => self.set_retired(name, true)?,
            (Proposal::Onboard { id, name, client, url, redirect_uris, roles }, Proposer::Person(owner)) => {
                match self.check_proposal(&case.proposal) {
                    Err(Error::Refused(_)) => return Ok(false),
                    checked => checked?,
                }
                let policy = (!roles.is_empty())
                    .then(|| json!({ "client": client, "stages": [{ "approvers": [owner.id] }] }));
                let application: Application = serde_json::from_value(json!({
                    "id": id, "name": name, "owners": [owner.id], "clients": [client], "roles": roles,
                    "urls": Vec::from_iter(url), "oidc": { "redirect_uris": redirect_uris }, "policies": Vec::from_iter(policy),
                }))?;
                roles.iter().try_for_each(|role| self.approve_name(role, ""))?;
                add(self, application)?;
            }
            (Proposal::Onboard { .. }, Proposer::Application(_)) => return Ok(false),
        }
        Ok(true)
    }

    fn approve_name(&mut self, name: &RoleName, description: &str) -> Result<()> {
        self.save_name(name, description, &Roles::new())?;
        self.set_retired(name, false)
    }
}
