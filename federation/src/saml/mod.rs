//! The SAML 2.0 identity provider's messages.

mod attributes;
pub mod authn_request;
pub mod binding;
pub(crate) mod encryption;
pub mod logout;
pub mod metadata;
pub mod response;
pub(crate) mod signature;
pub(crate) mod xml;

use placet_domain::Refusal;
use placet_domain::catalog::saml::{Binding, NameId, NameIdFormat};

use self::xml::Element;
use crate::{Issuer, Result, secret};

pub const METADATA: &str = "/saml/metadata";
pub const SIGN_ON: &str = "/saml/sso";
pub const LOGOUT: &str = "/saml/slo";

pub(crate) const PROTOCOL: &str = "urn:oasis:names:tc:SAML:2.0:protocol";
pub(crate) const ASSERTION: &str = "urn:oasis:names:tc:SAML:2.0:assertion";
pub(crate) const SIGNATURE: &str = "http://www.w3.org/2000/09/xmldsig#";

pub(crate) const BINDINGS: [(Binding, &str); 3] = [
    (Binding::Redirect, "urn:oasis:names:tc:SAML:2.0:bindings:HTTP-Redirect"),
    (Binding::Post, "urn:oasis:names:tc:SAML:2.0:bindings:HTTP-POST"),
    (Binding::Soap, "urn:oasis:names:tc:SAML:2.0:bindings:SOAP"),
];

pub const NAME_FORMATS: [(NameIdFormat, &str); 3] = [
    (NameIdFormat::Persistent, "urn:oasis:names:tc:SAML:2.0:nameid-format:persistent"),
    (NameIdFormat::Transient, "urn:oasis:names:tc:SAML:2.0:nameid-format:transient"),
    (NameIdFormat::Email, "urn:oasis:names:tc:SAML:1.1:nameid-format:emailAddress"),
];

fn by_urn<T: Copy>(table: &[(T, &str)], urn: &str) -> Option<T> {
    table.iter().find(|(_, own)| *own == urn).map(|(value, _)| *value)
}

pub(crate) fn urn_of<T: PartialEq>(table: &[(T, &'static str)], value: T) -> &'static str {
    table.iter().find(|(own, _)| *own == value).map_or("", |(_, urn)| urn)
}

fn fault(text: impl Into<String>) -> Refusal {
    Refusal::BadSaml { fault: text.into() }
}

fn new_id() -> Result<String> {
    Ok(format!("_{}", hex::encode(secret::random_bytes::<20>()?)))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Success,
    PartialLogout,
    NoPassive,
    NoAuthnContext,
    InvalidNameIdPolicy,
    RequestUnsupported,
    RequestDenied,
}

impl Status {
    const PREFIX: &str = "urn:oasis:names:tc:SAML:2.0:status:";

    fn element(self) -> Element {
        let (outer, inner) = match self {
            Self::Success => ("Success", None),
            Self::PartialLogout => ("Success", Some("PartialLogout")),
            Self::NoPassive => ("Responder", Some("NoPassive")),
            Self::NoAuthnContext => ("Responder", Some("NoAuthnContext")),
            Self::RequestDenied => ("Responder", Some("RequestDenied")),
            Self::InvalidNameIdPolicy => ("Requester", Some("InvalidNameIDPolicy")),
            Self::RequestUnsupported => ("Requester", Some("RequestUnsupported")),
        };
        let code = |name| Element::new("samlp:StatusCode").with("Value", format!("{}{name}", Self::PREFIX));
        Element::new("samlp:Status").child(code(outer).children(inner.map(code)))
    }
}

impl Issuer<'_> {
    pub fn entity_id(&self) -> String {
        format!("{}{METADATA}", self.url)
    }

    /// What every message and assertion begins with. It declares its own namespace, so it can be signed alone.
    fn begin(&self, name: &'static str, id: &str) -> Element {
        self.begin_as(&self.entity_id(), name, id)
    }

    pub(crate) fn begin_as(&self, entity_id: &str, name: &'static str, id: &str) -> Element {
        Element::new(name)
            .with_optional("xmlns:samlp", name.starts_with("samlp:").then_some(PROTOCOL))
            .with("xmlns:saml", ASSERTION)
            .with("ID", id)
            .with("Version", "2.0")
            .with("IssueInstant", xml::instant(self.keys.now))
            .child(Element::new("saml:Issuer").text(entity_id))
    }
}

fn name_id(name: &NameId) -> Element {
    let format = match name.format {
        NameIdFormat::Username => "urn:oasis:names:tc:SAML:1.1:nameid-format:unspecified",
        listed => urn_of(&NAME_FORMATS, listed),
    };
    Element::new("saml:NameID").with("Format", format).text(&name.value)
}
