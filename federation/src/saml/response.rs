//! The response to a sign-on request, and its assertion.

use placet_domain::catalog::saml::{Binding, NameId, NameIdFormat, SamlSettings, Signed};
use placet_domain::people::person::Person;
use placet_domain::sign_in::app_session::{AppSession, Protocol};
use placet_domain::sign_in::claims::Claims;
use placet_domain::sign_in::session::Session;
use placet_domain::{Span, Timestamp};

use super::attributes::attributes;
use super::authn_request::SignOn;
use super::binding::{self, Outgoing, RESPONSE};
use super::xml::{Element, instant};
use super::{Status, encryption, name_id, new_id, signature};
use crate::{Issuer, Result};

const LIFETIME: Span = Span::minutes(5);

pub fn name_for(person: &Person, format: NameIdFormat) -> Result<NameId> {
    let value = match format {
        NameIdFormat::Persistent => person.id.to_string(),
        NameIdFormat::Email => person.email.to_string(),
        NameIdFormat::Username => person.username.to_string(),
        NameIdFormat::Transient => new_id()?,
    };
    Ok(NameId { format, value })
}

/// The sign-in that an assertion is about.
pub struct Subject<'a> {
    pub session: &'a Session,
    pub app_session: &'a AppSession,
    pub claims: &'a Claims,
}

impl Issuer<'_> {
    pub fn saml_refusal(&self, sign_on: &SignOn, status: Status) -> Result<Outgoing> {
        self.send(
            Binding::Post,
            &sign_on.acs_url,
            RESPONSE,
            self.response(sign_on, status)?,
            sign_on.relay_state.as_deref(),
        )
    }

    pub fn saml_response(
        &self,
        sign_on: &SignOn,
        provider: &SamlSettings,
        subject: &Subject<'_>,
    ) -> Result<Outgoing> {
        let key = self.keys.saml_signer()?;
        let mut assertion = self.assertion(sign_on, provider, subject)?;
        if provider.sign != Signed::Response {
            assertion = signature::sign(assertion, key)?;
        }
        if let Some(certificate) = provider.encryption_certificate.as_ref().filter(|_| provider.encrypt) {
            assertion = encryption::encrypt(&assertion, certificate, provider.cipher)?;
        }
        let mut response =
            self.response(sign_on, Status::Success)?.with("Destination", &sign_on.acs_url).child(assertion);
        if provider.sign != Signed::Assertion {
            response = signature::sign(response, key)?;
        }
        Ok(binding::post(&sign_on.acs_url, RESPONSE, &response, sign_on.relay_state.as_deref()))
    }

    /// For a person to read, with one element to a line.
    pub fn unsigned_assertion(&self, provider: &SamlSettings, subject: &Subject<'_>) -> Result<String> {
        let sign_on = SignOn::unsolicited(provider, None);
        let protocol = Protocol::Saml(name_for(&subject.claims.person, sign_on.name_id)?);
        let app_session = &AppSession { protocol, ..subject.app_session.clone() };
        Ok(self.assertion(&sign_on, provider, &Subject { app_session, ..*subject })?.indented(0))
    }

    fn response(&self, sign_on: &SignOn, status: Status) -> Result<Element> {
        Ok(self
            .begin("samlp:Response", &new_id()?)
            .with_optional("InResponseTo", sign_on.request_id.as_ref())
            .child(status.element()))
    }

    fn assertion(&self, sign_on: &SignOn, provider: &SamlSettings, subject: &Subject<'_>) -> Result<Element> {
        let (now, app_session) = (self.keys.now, subject.app_session);
        let name = if let Protocol::Saml(name) = &app_session.protocol { Some(name_id(name)) } else { None };
        let confirmation = Element::new("saml:SubjectConfirmation")
            .with("Method", "urn:oasis:names:tc:SAML:2.0:cm:bearer")
            .child(
                Element::new("saml:SubjectConfirmationData")
                    .with("NotOnOrAfter", instant(now + LIFETIME))
                    .with("Recipient", &sign_on.acs_url)
                    .with_optional("InResponseTo", sign_on.request_id.as_ref()),
            );
        let conditions = Element::new("saml:Conditions")
            .with("NotBefore", instant(now - Span::minutes(1)))
            .with("NotOnOrAfter", instant(now + LIFETIME))
            .child(
                Element::new("saml:AudienceRestriction")
                    .child(Element::new("saml:Audience").text(&provider.entity_id)),
            );
        // So a service provider that cannot be told of an expiry still ends its session in time.
        let session_ends: Timestamp = app_session
            .roles_end_at
            .map_or(subject.session.expires_at, |end| end.min(subject.session.expires_at));
        let authentication = Element::new("saml:AuthnStatement")
            .with("AuthnInstant", instant(subject.session.authenticated_at))
            .with("SessionIndex", &app_session.id)
            .with("SessionNotOnOrAfter", instant(session_ends))
            .child(Element::new("saml:AuthnContext").child(Element::new("saml:AuthnContextClassRef").text(
                sign_on.context.clone().unwrap_or_else(|| subject.session.assurance.level.saml_class()),
            )));
        let attributes = Element::new("saml:AttributeStatement").children(attributes(
            provider,
            &app_session.application,
            subject.claims,
        ));
        Ok(self
            .begin("saml:Assertion", &new_id()?)
            .children([
                Element::new("saml:Subject").children(name).child(confirmation),
                conditions,
                authentication,
            ])
            .children(Some(attributes).filter(|statement| !statement.children.is_empty())))
    }
}
