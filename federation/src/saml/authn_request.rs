//! What a service provider asks for.

use placet_domain::catalog::saml::{Binding, NameIdFormat, SamlSettings};
use placet_domain::{Level, Refusal};
use roxmltree::Node;
use serde::{Deserialize, Serialize};

use super::binding::Accepted;
use super::xml::Reading;
use super::{ASSERTION, BINDINGS, NAME_FORMATS, PROTOCOL, Status, by_urn, fault};

/// All that is needed to answer. It can be put aside while the person signs in.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SignOn {
    /// `None` where the sign-in began at Placet.
    pub request_id: Option<String>,
    pub acs_url: String,
    pub relay_state: Option<String>,
    pub name_id: NameIdFormat,
    pub level: Level,
    /// The class to assert, if not the sign-in's own.
    pub context: Option<String>,
    pub passive: bool,
    pub force: bool,
}

impl SignOn {
    pub fn unsolicited(provider: &SamlSettings, relay_state: Option<String>) -> Self {
        Self {
            request_id: None,
            acs_url: provider.acs_urls.first().map(ToString::to_string).unwrap_or_default(),
            relay_state,
            name_id: provider.name_id.unwrap_or_default(),
            level: Level::LOWEST,
            context: None,
            passive: false,
            force: false,
        }
    }

    /// A refusal means that there is no safe address to answer to. A status is the answer to send there.
    pub fn read(message: &Accepted, provider: &SamlSettings) -> Result<(Self, Option<Status>), Refusal> {
        message.read("AuthnRequest", |root| {
            let usual = Self::unsolicited(provider, message.relay_state.clone());
            let (name_id, context) = (name_id(root, usual.name_id), context(root));
            let objections = [
                (name_id.is_none(), Status::InvalidNameIdPolicy),
                (context.is_none(), Status::NoAuthnContext),
                (root.first(ASSERTION, "Subject").is_some(), Status::RequestUnsupported),
            ];
            let sign_on = Self {
                request_id: Some(message.id.clone()),
                acs_url: acs_url(root, provider)?.unwrap_or(usual.acs_url),
                relay_state: usual.relay_state,
                name_id: name_id.unwrap_or_default(),
                level: context.as_ref().map(|(level, _)| *level).unwrap_or_default(),
                context: context.and_then(|(_, class)| class),
                passive: root.flag("IsPassive"),
                force: root.flag("ForceAuthn"),
            };
            Ok((sign_on, objections.into_iter().find_map(|(applies, status)| applies.then_some(status))))
        })
    }
}

fn acs_url(root: Node<'_, '_>, provider: &SamlSettings) -> Result<Option<String>, Refusal> {
    if root.attribute("ProtocolBinding").is_some_and(|urn| by_urn(&BINDINGS, urn) != Some(Binding::Post)) {
        return Err(fault("its ProtocolBinding must be HTTP-POST"));
    }
    let (asked, found) = match (
        root.attribute("AssertionConsumerServiceURL"),
        root.attribute("AssertionConsumerServiceIndex"),
    ) {
        (Some(url), _) => (url, provider.acs_urls.iter().find(|own| own.as_str() == url)),
        (None, Some(index)) => (index, index.parse().ok().and_then(|index| provider.acs_by_index(index))),
        (None, None) => return Ok(None),
    };
    found
        .map(|url| Some(url.to_string()))
        .ok_or_else(|| fault(format!("the assertion consumer service {asked} is not registered")))
}

fn name_id(root: Node<'_, '_>, usual: NameIdFormat) -> Option<NameIdFormat> {
    match root.first(PROTOCOL, "NameIDPolicy").and_then(|policy| policy.attribute("Format")) {
        Some(urn) if !urn.ends_with(":unspecified") => by_urn(&NAME_FORMATS, urn),
        _ => Some(usual),
    }
}

/// The level to reach, and the class to assert if the provider wants its own back (SAML Core, 3.3.2.2.1).
/// A class stands for a level, so a stronger sign-in meets it too.
fn context(root: Node<'_, '_>) -> Option<(Level, Option<String>)> {
    let Some(requested) = root.first(PROTOCOL, "RequestedAuthnContext") else {
        return Some((Level::LOWEST, None));
    };
    let known = requested
        .all(ASSERTION, "AuthnContextClassRef")
        .map(Reading::content)
        .filter_map(|class| Some((Level::named(&class)?, class)));
    let (level, class) = known.min_by_key(|(level, _)| *level)?;
    match requested.attribute("Comparison").unwrap_or("exact") {
        "exact" => Some((level, Some(class))),
        "maximum" => Some((
            level.min(Level::PASSWORD),
            Some(if level <= Level::PASSWORD { class } else { Level::PASSWORD.saml_class() }),
        )),
        "minimum" => Some((level, None)),
        "better" if level < Level::CARD => Some((level.just_above(), None)),
        _ => None,
    }
}
