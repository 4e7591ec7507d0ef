//! Single logout, in both directions.

use placet_domain::catalog::saml::{LogoutService, NameId};
use placet_domain::{AppSessionId, Refusal, Span};
use roxmltree::Node;

use super::binding::{Accepted, Outgoing, REQUEST, RESPONSE};
use super::xml::{self, Element, Reading};
use super::{ASSERTION, PROTOCOL, Status, fault, name_id, new_id};
use crate::{Issuer, Result};

/// A service provider's own logout.
pub struct LogoutRequest {
    pub name: String,
    pub session_indexes: Vec<String>,
}

impl LogoutRequest {
    pub fn read(message: &Accepted) -> std::result::Result<Self, Refusal> {
        message.read("LogoutRequest", |root| {
            let name = root
                .first(ASSERTION, "NameID")
                .ok_or_else(|| fault("it has no NameID in the clear"))?
                .content();
            Ok(Self {
                name,
                session_indexes: root.all(PROTOCOL, "SessionIndex").map(Reading::content).take(20).collect(),
            })
        })
    }
}

/// A service provider's answer to our request.
pub struct LogoutResponse {
    pub app_session: AppSessionId,
    pub confirmed: bool,
}

impl LogoutResponse {
    pub fn read(message: &Accepted) -> std::result::Result<Self, Refusal> {
        message.read("LogoutResponse", |root| {
            let id = root.attribute("InResponseTo").and_then(|id| id.split('_').nth(1)?.parse().ok());
            Ok(Self { app_session: id.ok_or_else(unasked)?, confirmed: is_success(root) })
        })
    }
}

pub fn unasked() -> Refusal {
    fault("it answers no logout request of ours")
}

fn is_success(response: Node<'_, '_>) -> bool {
    let code = response.first(PROTOCOL, "Status").and_then(|status| status.first(PROTOCOL, "StatusCode"));
    code.and_then(|code| code.attribute("Value")?.strip_prefix(Status::PREFIX)) == Some("Success")
}

pub fn soap_answer_confirms(envelope: &str) -> bool {
    xml::parse(envelope).is_ok_and(|document| {
        document.descendants().any(|node| node.has_tag_name((PROTOCOL, "LogoutResponse")) && is_success(node))
    })
}

impl Issuer<'_> {
    /// Its id holds the sign-in's, which is how the answer finds its way back.
    pub fn logout_request(
        &self,
        service: &LogoutService,
        ended: &AppSessionId,
        name: &NameId,
    ) -> Result<Outgoing> {
        let request = self.begin("samlp:LogoutRequest", &format!("_{ended}{}", new_id()?));
        let request = request
            .with("NotOnOrAfter", xml::instant(self.keys.now + Span::minutes(10)))
            .children([name_id(name), Element::new("samlp:SessionIndex").text(ended)]);
        self.send(service.binding, service.url.as_str(), REQUEST, request, None)
    }

    pub fn logout_response(
        &self,
        service: &LogoutService,
        request_id: &str,
        status: Status,
        relay_state: Option<&str>,
    ) -> Result<Outgoing> {
        let response = self
            .begin("samlp:LogoutResponse", &new_id()?)
            .with("InResponseTo", request_id)
            .child(status.element());
        self.send(
            service.binding,
            service.response_url.as_ref().unwrap_or(&service.url).as_str(),
            RESPONSE,
            response,
            relay_state,
        )
    }
}
