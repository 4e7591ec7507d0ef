//! Single sign-on, begun by the service provider or at Placet.

use axum::extract::Path;
use axum::http::Method;
use axum::response::{IntoResponse, Redirect};
use placet_domain::catalog::application::Application;
use placet_domain::catalog::saml::SamlSettings;
use placet_domain::sign_in::app_session::Protocol;
use placet_domain::{ApplicationId, Refusal, Span, Timestamp};
use placet_federation::parameters::Parameters;
use placet_federation::saml::Status;
use placet_federation::saml::authn_request::SignOn;
use placet_federation::saml::response::{Subject, name_for};
use serde::{Deserialize, Serialize};

use super::{Incoming, send};
use crate::sign_in::admission::{Admission, Demand, Obstacle};
use crate::visitor::Query;
use crate::{App, Result, Visitor};

pub const RESUME: &str = "/saml/resume";
const TICKET_LIFETIME: Span = Span::hours(1);

/// A checked request, sealed into the address for the way through the sign-in. Nothing is stored for it.
#[derive(Serialize, Deserialize)]
struct Ticket {
    application: ApplicationId,
    sign_on: SignOn,
    received_at: Timestamp,
}

impl Ticket {
    /// The query for [`RESUME`]. `client_id` only names the application on the sign-in page.
    fn resumption(&self, app: &App, query: &Parameters) -> Result<Parameters> {
        let sealed = app.seal(RESUME, self)?;
        let kept = ["client", "CICD", "ui_locales"]
            .into_iter()
            .fold(Parameters::default(), |kept, name| kept.with_optional(name, query.get(name)));
        Ok(kept.with("client_id", self.application.as_str()).with("ticket", &sealed))
    }
}

pub async fn receive(visitor: Visitor, method: Method, Query(query): Query, incoming: Incoming) -> Result {
    let app = visitor.app.clone();
    let (sign_on, objection) = SignOn::read(&incoming.message, &incoming.provider)?;
    if let Some(status) = objection {
        return send(&visitor, app.issuer()?.saml_refusal(&sign_on, status)?);
    }
    let ticket =
        Ticket { application: incoming.application.id.clone(), sign_on, received_at: app.store.now() };
    // A POST from another site comes without the session cookie; the GET that follows has it.
    if method == Method::POST && visitor.session.is_none() {
        return Ok(Redirect::to(&ticket.resumption(&app, &query)?.append_to(RESUME)).into_response());
    }
    answer(visitor, &incoming.application, &incoming.provider, &ticket, &query)
}

pub async fn launch(visitor: Visitor, Path(id): Path<ApplicationId>, Query(query): Query) -> Result {
    let (application, provider) = service_provider(&visitor.app, &id)?;
    let sign_on = SignOn::unsolicited(&provider, query.owned("RelayState"));
    let ticket = Ticket { application: id, sign_on, received_at: visitor.app.store.now() };
    answer(visitor, &application, &provider, &ticket, &query)
}

pub async fn resume(visitor: Visitor, Query(query): Query) -> Result {
    let app = &visitor.app;
    let opened = app.unseal::<Ticket>(RESUME, query.text("ticket"));
    let ticket = opened
        .filter(|ticket| app.store.now() < ticket.received_at + TICKET_LIFETIME)
        .ok_or(Refusal::SignInEnded)?;
    let (application, provider) = service_provider(app, &ticket.application)?;
    if provider.acs_urls.iter().all(|url| url.as_str() != ticket.sign_on.acs_url) {
        return Err(Refusal::SignInEnded.into());
    }
    answer(visitor, &application, &provider, &ticket, &query)
}

fn service_provider(app: &App, id: &ApplicationId) -> Result<(Application, SamlSettings)> {
    let application = app.store.application(id)?;
    let provider = application
        .saml
        .clone()
        .ok_or_else(|| Refusal::UnknownApplication { field: "application", value: id.to_string() })?;
    Ok((application, provider))
}

fn answer(
    mut visitor: Visitor,
    application: &Application,
    provider: &SamlSettings,
    ticket: &Ticket,
    query: &Parameters,
) -> Result {
    visitor.adapt_to(query)?;
    let (app, sign_on) = (&visitor.app, &ticket.sign_on);
    let demand = Demand {
        application,
        passive: sign_on.passive,
        level: sign_on.level,
        authenticated_since: sign_on.force.then_some(ticket.received_at),
        needs_coarse_role: application.enforce_coarse_role,
        resume: (RESUME, ticket.resumption(app, query)?),
    };
    let message = match demand.admit(&visitor)? {
        Admission::Detour(page) => return Ok(page),
        Admission::Refused(Obstacle::NotSignedIn | Obstacle::NeedsPage) => {
            app.issuer()?.saml_refusal(sign_on, Status::NoPassive)?
        }
        Admission::Refused(Obstacle::ForeignClient | Obstacle::LacksRole) => {
            app.issuer()?.saml_refusal(sign_on, Status::RequestDenied)?
        }
        Admission::Refused(Obstacle::OutOfReach) => {
            app.issuer()?.saml_refusal(sign_on, Status::NoAuthnContext)?
        }
        Admission::Admitted(session, client) => {
            let protocol = Protocol::Saml(name_for(&session.person, sign_on.name_id)?);
            let entered = app.store.enter(&session, application, client.as_ref(), protocol)?;
            let subject =
                Subject { session: &session, app_session: &entered.app_session, claims: &entered.claims };
            app.issuer()?.saml_response(sign_on, provider, &subject)?
        }
    };
    send(&visitor, message)
}
