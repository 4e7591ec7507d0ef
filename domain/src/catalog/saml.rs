//! A SAML service provider's settings.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::address::Endpoint;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct SamlSettings {
    /// Present only in a catalog file: applying it fills in the keys that the file leaves out.
    #[serde(skip_serializing)]
    pub metadata: Option<String>,
    pub entity_id: String,
    /// The first is the default.
    pub acs_urls: Vec<Endpoint>,
    /// The index of each of `acs_urls`. Left out, they count from 0.
    pub acs_indexes: Vec<u16>,
    pub logout: Vec<LogoutService>,
    /// PEM. A catalog file may name files instead.
    pub signing_certificates: Vec<String>,
    pub encryption_certificate: Option<String>,
    pub require_signed_requests: bool,
    pub sign: Signed,
    pub encrypt: bool,
    pub cipher: Cipher,
    pub name_id: Option<NameIdFormat>,
    /// Other names for attributes. An empty one leaves the attribute out.
    pub attributes: BTreeMap<Attribute, String>,
    /// Leaves out the second copy of attributes, under their `urn:oid:` names.
    pub omit_uri_names: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct LogoutService {
    pub binding: Binding,
    pub url: Endpoint,
    pub response_url: Option<Endpoint>,
}

/// In the order in which Placet prefers them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Binding {
    Soap,
    Redirect,
    Post,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Signed {
    Assertion,
    Response,
    #[default]
    Both,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Cipher {
    #[default]
    Aes256Gcm,
    Aes128Gcm,
    Aes256Cbc,
    Aes128Cbc,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum NameIdFormat {
    #[default]
    Persistent,
    Transient,
    Email,
    Username,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct NameId {
    pub format: NameIdFormat,
    pub value: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, strum::VariantArray)]
#[serde(rename_all = "snake_case")]
pub enum Attribute {
    Roles,
    AilPrograms,
    AilApplications,
    Client,
    Name,
    Email,
    Username,
    FederationId,
    GivenName,
    FamilyName,
}

impl SamlSettings {
    pub fn attribute_name(&self, attribute: Attribute) -> Option<&str> {
        let usual = match attribute {
            Attribute::Roles => "http://schemas.eiam.admin.ch/ws/2013/12/identity/claims/role",
            Attribute::AilPrograms => "AIL Programs",
            Attribute::AilApplications => "AIL Applications",
            Attribute::Client => "client",
            Attribute::Name => "name",
            Attribute::Email => "email",
            Attribute::Username => "username",
            // A provider that is denied someone's name or username does not get it another way.
            Attribute::FederationId => {
                self.attribute_name(Attribute::Username).map_or("", |_| "federation_id")
            }
            Attribute::GivenName => self.attribute_name(Attribute::Name).map_or("", |_| "given_name"),
            Attribute::FamilyName => self.attribute_name(Attribute::Name).map_or("", |_| "family_name"),
        };
        Some(self.attributes.get(&attribute).map_or(usual, String::as_str)).filter(|name| !name.is_empty())
    }

    pub fn acs_by_index(&self, index: u16) -> Option<&Endpoint> {
        match self.acs_indexes.as_slice() {
            [] => self.acs_urls.get(usize::from(index)),
            indexes => self.acs_urls.get(indexes.iter().position(|own| *own == index)?),
        }
    }

    pub fn logout_for_server(&self) -> Option<&LogoutService> {
        self.logout.iter().min_by_key(|service| service.binding)
    }

    pub fn logout_for_browser(&self) -> Option<&LogoutService> {
        self.logout
            .iter()
            .filter(|service| service.binding != Binding::Soap)
            .min_by_key(|service| service.binding)
    }

    pub(crate) fn faults(&self) -> Vec<&'static str> {
        let texts = self.attributes.values().chain([&self.entity_id]);
        let rules = [
            (self.entity_id.is_empty(), "saml needs entity_id or metadata"),
            (
                self.acs_urls.is_empty(),
                "saml needs acs_urls, or metadata with an HTTP-POST assertion consumer service",
            ),
            (
                ![0, self.acs_urls.len()].contains(&self.acs_indexes.len()),
                "saml.acs_indexes needs one index for each of acs_urls",
            ),
            (
                self.encrypt && self.encryption_certificate.is_none(),
                "saml.encrypt needs an encryption certificate",
            ),
            (
                self.require_signed_requests && self.signing_certificates.is_empty(),
                "signed SAML requests need a signing certificate",
            ),
            (
                texts.flat_map(|text| text.chars()).any(char::is_control),
                "a SAML name contains a control character",
            ),
        ];
        rules.into_iter().filter_map(|(broken, fault)| broken.then_some(fault)).collect()
    }
}
