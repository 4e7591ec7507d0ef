//! What every protocol does before it tells an application anything: see that the person is signed
//! in, settle the client, and check the coarse role.

use axum::response::{IntoResponse, Redirect, Response};
use placet_domain::catalog::application::Application;
use placet_domain::sign_in::claims::client_candidates;
use placet_domain::sign_in::session::Session;
use placet_domain::{Actor, ClientId, Level, RoleName, Timestamp};
use placet_federation::parameters::Parameters;
use placet_templates::pages::general::{Choice, ChoiceOption};

use crate::access::request::ENTRY;
use crate::{App, Result, Visitor};

pub struct Demand<'a> {
    pub application: &'a Application,
    /// No page may be shown.
    pub passive: bool,
    pub authenticated_since: Option<Timestamp>,
    /// Beside the application's own minimum.
    pub level: Level,
    pub needs_coarse_role: bool,
    /// The path and query that ask again after a detour. The query's `client` picks the client.
    pub resume: (&'a str, Parameters),
}

#[expect(clippy::large_enum_variant, reason = "there is one at a time")]
pub enum Admission {
    Admitted(Session, Option<ClientId>),
    Detour(Response),
    Refused(Obstacle),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Obstacle {
    NotSignedIn,
    /// A page would have to be shown.
    NeedsPage,
    ForeignClient,
    /// No configured means gives the level.
    OutOfReach,
    /// The coarse role is missing and cannot be requested.
    LacksRole,
}

impl Demand<'_> {
    pub fn admit(&self, visitor: &Visitor) -> Result<Admission> {
        let (app, application, (path, query)) = (&visitor.app, self.application, &self.resume);
        let all = application.all_clients();
        let named = query
            .get("client")
            .map(|name| all.iter().find(|client| client.as_str().eq_ignore_ascii_case(name)));
        if named == Some(None) {
            return Ok(Admission::Refused(Obstacle::ForeignClient));
        }

        let is_fresh = |session: &&Session| {
            self.authenticated_since.is_none_or(|since| since <= session.authenticated_at)
        };
        let needed = self.level.max(application.min_assurance);
        let Some(session) =
            visitor.session.as_ref().filter(is_fresh).filter(|session| session.assurance.level >= needed)
        else {
            if needed > Level::TWO_FACTORS && needed > app.highest_level()? {
                return Ok(Admission::Refused(Obstacle::OutOfReach));
            }
            let insist = visitor.session.is_some() || self.authenticated_since.is_some();
            return self.detour(Obstacle::NotSignedIn, || {
                Ok(app.to_step_up(&query.append_to(path), insist, needed).into_response())
            });
        };
        let grants = if self.needs_coarse_role || named.is_none() && all.len() > 1 {
            app.store.grants(&Actor::Person(session.person.clone()), &session.person.id)?
        } else {
            Vec::new()
        };
        let mut clients = named
            .flatten()
            .map_or_else(|| client_candidates(application, &grants), |client| vec![(*client).clone()]);
        if clients.len() > 1 {
            return self.detour(Obstacle::NeedsPage, || self.choose(visitor, &clients));
        }

        let client = clients.pop();
        if !self.needs_coarse_role || application.admits(&grants, client.as_ref()) {
            return Ok(Admission::Admitted(session.clone(), client));
        }
        let Some(client) = client.filter(|client| application.policy(client).is_some()) else {
            return Ok(Admission::Refused(Obstacle::LacksRole));
        };
        let next = query.clone().with("client", client.as_str()).append_to(path);
        let onward = Parameters::default()
            .with_optional("CICD", query.get("CICD"))
            .with_optional("ui_locales", query.get("ui_locales"))
            .with("next", &next);
        self.detour(Obstacle::NeedsPage, || {
            Ok(Redirect::to(&app.coarse_role_request(application, Some(&client), onward)).into_response())
        })
    }

    fn detour(&self, obstacle: Obstacle, page: impl FnOnce() -> Result) -> Result<Admission> {
        if self.passive { Ok(Admission::Refused(obstacle)) } else { page().map(Admission::Detour) }
    }

    fn choose(&self, visitor: &Visitor, clients: &[ClientId]) -> Result {
        let (path, query) = &self.resume;
        let option = |client: &ClientId| {
            Ok(ChoiceOption {
                application: self.application.name.to_string(),
                client: visitor.app.store.client(client)?.name,
                href: query.clone().with("client", client.as_str()).append_to(path),
            })
        };
        visitor
            .show(&Choice { for_sign_in: true, options: clients.iter().map(option).collect::<Result<_>>()? })
    }
}

impl App {
    /// The access request, filled in for the coarse role. Once that is held, it leads on by itself.
    pub(crate) fn coarse_role_request(
        &self,
        application: &Application,
        client: Option<&ClientId>,
        onward: Parameters,
    ) -> String {
        onward
            .with("appl", application.id.as_str())
            .with_optional("client", client.map(ClientId::as_str))
            .with_optional("role", application.coarse_role.as_ref().map(RoleName::as_str))
            .with("continue", "true")
            .append_to(&self.address(ENTRY))
    }
}
