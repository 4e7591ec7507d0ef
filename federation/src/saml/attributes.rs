//! The attributes of an assertion.

use std::collections::BTreeSet;

use placet_domain::ApplicationId;
use placet_domain::catalog::saml::{Attribute, SamlSettings};
use placet_domain::sign_in::claims::Claims;
use serde_json::Value;

use super::xml::Element;

/// The names of the X.500/LDAP attribute profile and of eduPerson, which many providers know by default.
const URI_NAMES: [(Attribute, &str, &str); 6] = [
    (Attribute::Roles, "urn:oid:1.3.6.1.4.1.5923.1.1.1.7", "eduPersonEntitlement"),
    (Attribute::Name, "urn:oid:2.16.840.1.113730.3.1.241", "displayName"),
    (Attribute::Email, "urn:oid:0.9.2342.19200300.100.1.3", "mail"),
    (Attribute::Username, "urn:oid:0.9.2342.19200300.100.1.1", "uid"),
    (Attribute::GivenName, "urn:oid:2.5.4.42", "givenName"),
    (Attribute::FamilyName, "urn:oid:2.5.4.4", "sn"),
];

struct Entry {
    name: String,
    values: Vec<String>,
    is_uri: bool,
    friendly_name: Option<&'static str>,
}

fn entry(name: &str, values: Vec<String>) -> Entry {
    Entry { name: name.to_owned(), values, is_uri: name.contains(':'), friendly_name: None }
}

/// Each name comes once, since some providers refuse a repeat. What the application's entry asks for goes first.
pub(super) fn attributes(
    provider: &SamlSettings,
    application: &ApplicationId,
    claims: &Claims,
) -> Vec<Element> {
    let own = |attribute: Attribute| {
        let usual = entry(provider.attribute_name(attribute)?, values(attribute, application, claims));
        let is_ail = matches!(attribute, Attribute::AilPrograms | Attribute::AilApplications);
        Some(Entry { is_uri: usual.is_uri && !is_ail, ..usual })
    };
    let first = [
        Attribute::Roles,
        Attribute::AilPrograms,
        Attribute::AilApplications,
        Attribute::Client,
        Attribute::Name,
        Attribute::Email,
        Attribute::Username,
    ];
    let cards = claims.identity_card.iter().flat_map(|(provider, card)| {
        card.iter().map(move |(name, value)| (format!("identity_card.{provider}.{name}"), value))
    });
    let released = claims.attributes.iter().map(|(name, value)| (name.clone(), value)).chain(cards);
    let by_uri = URI_NAMES.into_iter().filter(|_| !provider.omit_uri_names).filter_map(
        |(attribute, name, friendly)| {
            let original = own(attribute).filter(|own| !claims.custom.contains_key(&own.name))?;
            Some(Entry { friendly_name: Some(friendly), ..entry(name, original.values) })
        },
    );

    let mut all = Vec::from_iter(claims.custom.iter().map(|(name, value)| entry(name, texts(value))));
    all.extend(first.into_iter().filter_map(own).filter(|own| !claims.custom.contains_key(&own.name)));
    let mut taken = BTreeSet::from_iter(claims.custom.keys().cloned());
    all.extend(
        released
            .map(|(name, value)| entry(&name, vec![value.clone()]))
            .filter(|own| !taken.contains(&own.name)),
    );
    taken.extend(all.iter().map(|own| own.name.clone()));
    let last =
        [Attribute::FederationId, Attribute::GivenName, Attribute::FamilyName].into_iter().filter_map(own);
    // Some providers look an attribute up by its friendly name.
    let is_free = |own: &Entry| {
        !taken.contains(&own.name) && own.friendly_name.is_none_or(|name| !taken.contains(name))
    };
    all.extend(last.chain(by_uri).filter(is_free));
    all.into_iter().filter(|own| !own.values.is_empty()).map(element).collect()
}

fn values(attribute: Attribute, application: &ApplicationId, claims: &Claims) -> Vec<String> {
    let person = &claims.person;
    match attribute {
        Attribute::Roles => claims.roles.iter().map(|role| format!("{application}.{role}")).collect(),
        Attribute::AilPrograms => vec![claims.ail_programs.clone()],
        Attribute::AilApplications => claims.ail_applications.iter().cloned().collect(),
        Attribute::Client => claims.client.iter().map(ToString::to_string).collect(),
        Attribute::Name => vec![person.name.to_string()],
        Attribute::Email => vec![person.email.to_string()],
        Attribute::Username => vec![person.username.to_string()],
        Attribute::FederationId => vec![person.id.to_string()],
        Attribute::GivenName => person.given_name.iter().map(ToString::to_string).collect(),
        Attribute::FamilyName => person.family_name.iter().map(ToString::to_string).collect(),
    }
}

fn texts(value: &Value) -> Vec<String> {
    match value {
        Value::Null => Vec::new(),
        Value::String(text) => vec![text.clone()],
        Value::Array(items) => items.iter().flat_map(texts).collect(),
        other => vec![other.to_string()],
    }
}

fn element(Entry { name, values, is_uri, friendly_name }: Entry) -> Element {
    let format = if is_uri { "uri" } else { "unspecified" };
    Element::new("saml:Attribute")
        .with("Name", name)
        .with("NameFormat", format!("urn:oasis:names:tc:SAML:2.0:attrname-format:{format}"))
        .with_optional("FriendlyName", friendly_name)
        .children(values.iter().map(|value| Element::new("saml:AttributeValue").text(value)))
}
