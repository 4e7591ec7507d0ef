//! A person's sign-in at one application, and how the application learns that it has ended.

use serde::{Deserialize, Serialize};

use crate::access::grant::Grant;
use crate::catalog::application::Application;
use crate::catalog::saml::{Binding, NameId};
use crate::{AppSessionId, ApplicationId, ClientId, PersonId, RoleName, Roles, SessionId, Span, Timestamp};

/// How long the browser gets to carry a logout to an application before Placet calls it itself.
const BROWSER_TIMEOUT: Span = Span::minutes(1);
/// An application's own session can outlast the sign-in at Placet. For this long it is still told of an end.
pub const OUTLASTS_BY: Span = Span::days(30);
pub const GIVE_UP_AFTER: Span = Span::days(1);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Protocol {
    Oidc,
    /// With the name under which the service provider knows the person.
    Saml(NameId),
    Pep,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::EnumString, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum Notice {
    /// The browser that signed out is to carry it.
    ForBrowser,
    /// The browser has been sent to the application with it.
    WithBrowser,
    /// Placet is to call the application.
    Due,
    Told,
    Failed,
}

#[derive(Clone, Debug, PartialEq)]
pub struct AppSession {
    /// OIDC's `sid` and SAML's `SessionIndex`. It cannot be guessed.
    pub id: AppSessionId,
    pub session: SessionId,
    pub person: PersonId,
    pub application: ApplicationId,
    pub client: Option<ClientId>,
    pub protocol: Protocol,
    /// What the application was last told.
    pub roles: Roles,
    /// When the first of those roles runs out.
    pub roles_end_at: Option<Timestamp>,
    pub renewed_at: Timestamp,
    pub ended_at: Option<Timestamp>,
    pub notice: Option<Notice>,
}

/// What the workflow is told. It is part of recorded histories.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Progress {
    RoleEnds(Timestamp),
    NoticeDue(Timestamp),
    Done,
}

impl AppSession {
    /// `session_ends` is when the sign-in at Placet lapses. Only OIDC does not pass that on to the application.
    pub fn progress(&self, session_ends: Timestamp) -> Progress {
        let session_ends =
            if self.protocol == Protocol::Oidc { session_ends + OUTLASTS_BY } else { session_ends };
        match (self.ended_at, self.notice, self.roles_end_at) {
            (None, _, Some(end)) if end < session_ends => Progress::RoleEnds(end),
            (Some(at), Some(Notice::Due), _) => Progress::NoticeDue(at),
            (Some(at), Some(Notice::ForBrowser | Notice::WithBrowser), _) => {
                Progress::NoticeDue(at + BROWSER_TIMEOUT)
            }
            _ => Progress::Done,
        }
    }

    /// How this application is told of the end, if it can be. The PEP needs no telling: it asks each time.
    pub fn way_to_tell(&self, application: &Application, has_browser: bool) -> Option<Notice> {
        match (&self.protocol, &application.saml) {
            (Protocol::Oidc, _) => application.oidc.backchannel_logout_uri.as_ref().map(|_| Notice::Due),
            (Protocol::Saml(_), Some(saml)) => saml.logout_for_server().map(|service| {
                if has_browser && service.binding != Binding::Soap { Notice::ForBrowser } else { Notice::Due }
            }),
            (Protocol::Saml(_), None) | (Protocol::Pep, _) => None,
        }
    }

    /// Those of a person's grants that are for this application and client.
    pub fn own<'a>(&'a self, grants: &'a [Grant]) -> impl Iterator<Item = &'a Grant> {
        grants.iter().filter(|grant| {
            self.client.as_ref().is_some_and(|client| grant.is_for(&self.application, client))
        })
    }

    /// Whether the application believes in a role that the person no longer holds.
    pub fn is_outdated(&self, grants: &[Grant]) -> bool {
        self.roles.iter().any(|role| self.own(grants).all(|grant| grant.role != *role))
    }

    /// A role that several grants give lasts as long as the longest of them.
    pub fn first_end(&self, grants: &[Grant]) -> Option<Timestamp> {
        let end_of = |role: &RoleName| {
            let ends = self.own(grants).filter(|grant| grant.role == *role).map(|grant| grant.valid_until);
            ends.collect::<Option<Vec<_>>>()?.into_iter().max()
        };
        self.roles.iter().filter_map(end_of).min()
    }
}

/// Where a browser goes once it has carried a logout to every application.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Onward {
    Address(String),
    /// Back to the service provider that asked, with the answer.
    SamlAnswer {
        application: ApplicationId,
        request_id: String,
        relay_state: Option<String>,
    },
}
