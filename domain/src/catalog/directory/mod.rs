//! An LDAP directory that Placet reads people from.

mod preset;

use std::collections::BTreeMap;
use std::net::IpAddr;

use serde::{Deserialize, Deserializer, Serialize};
use url::Url;

pub use self::preset::{Field, Preset};
use super::Secret;
use crate::sign_in::session::Lockout;
use crate::text::{self, Name, checked_string};
use crate::{DirectoryId, Refusal, Span};

const CHANGES_EVERY: Span = Span::seconds(30);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Directory {
    pub id: DirectoryId,
    pub name: Name,
    pub preset: Preset,
    /// In the order in which they are tried.
    #[serde(deserialize_with = "one_or_several")]
    pub url: Vec<Server>,
    /// The only authorities to trust, in PEM. A catalog file can name a file instead.
    pub ca_file: Option<String>,
    /// Without one, Placet reads anonymously.
    pub bind_dn: Option<String>,
    #[serde(default, skip_serializing)]
    pub password: Option<Secret>,
    pub people: String,
    pub people_filter: Option<String>,
    pub groups: Option<String>,
    pub groups_filter: Option<String>,
    /// These two lie over the preset's. Each value lists LDAP attributes, and the first that is set counts.
    #[serde(default)]
    pub mapping: BTreeMap<Field, String>,
    #[serde(default)]
    pub attributes: BTreeMap<String, String>,
    /// Between full reads. Without it, there are none but those that somebody asks for.
    pub every: Option<Span>,
    pub changes_every: Option<Span>,
    #[serde(default)]
    pub adopts: bool,
    /// How many people a run may take something from without asking.
    pub max_losses: Option<usize>,
    #[serde(default)]
    pub sign_in: bool,
    /// For a lockout policy that Placet cannot read.
    pub lockout_threshold: Option<i32>,
    pub lockout_window: Option<Span>,
    /// Servers say "locked" whatever the password, so passing that on tells anyone that the account exists.
    #[serde(default)]
    pub tells_lockout: bool,
    /// It is not read, signs nobody in and owns nothing.
    #[serde(default)]
    pub disabled: bool,
}

checked_string!(
    /// Such as `ldaps://ldap.example.org`.
    Server,
    |text: &str| {
        let is_bare = |own: &Url| own.host_str().is_some_and(|host| !host.is_empty()) && own.username().is_empty() && own.password().is_none() && own.query().is_none() && ["", "/"].contains(&own.path());
        match Url::parse(text) {
            Ok(own) if ["ldap", "ldaps"].contains(&own.scheme()) && is_bare(&own) => Ok(own.as_str().trim_end_matches('/').to_owned()),
            _ => Err(Refusal::BadServer { value: text.to_owned() }),
        }
    }
);

impl Server {
    pub fn is_loopback(&self) -> bool {
        let address = Url::parse(&self.0).ok();
        let host = address.as_ref().and_then(Url::host_str).unwrap_or_default().trim_matches(['[', ']']);
        host.eq_ignore_ascii_case("localhost") || host.parse::<IpAddr>().is_ok_and(|own| own.is_loopback())
    }
}

fn one_or_several<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<Server>, D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged, expecting = "an address such as \"ldaps://ldap.example.org\", or a list of them")]
    enum Written {
        One(String),
        Several(Vec<String>),
    }
    let all = match Written::deserialize(deserializer)? {
        Written::One(only) => vec![only],
        Written::Several(all) => all,
    };
    all.iter().map(|own| own.parse().map_err(serde::de::Error::custom)).collect()
}

fn names(list: &str) -> Vec<String> {
    list.split([',', ' ']).filter(|own| !own.is_empty()).map(str::to_owned).collect()
}

impl Directory {
    pub fn people_filter(&self) -> String {
        bracketed(self.people_filter.as_deref().unwrap_or(self.preset.people_filter()))
    }

    pub fn groups_filter(&self) -> String {
        bracketed(self.groups_filter.as_deref().unwrap_or(self.preset.groups_filter()))
    }

    /// The LDAP attributes that a field comes from.
    pub fn sources(&self, field: Field) -> Vec<String> {
        names(self.mapping.get(&field).map_or(self.preset.sources(field), String::as_str))
    }

    /// The same for each of a person's attributes.
    pub fn attribute_sources(&self) -> BTreeMap<String, Vec<String>> {
        let own = self.attributes.iter().map(|(name, list)| (name.trim(), list.as_str()));
        let all = self.preset.attributes().iter().copied().chain(own);
        all.map(|(name, list)| (name.to_owned(), names(list))).collect()
    }

    pub fn changes_every(&self) -> Span {
        self.changes_every.unwrap_or(CHANGES_EVERY)
    }

    /// `found` is the directory's own policy, as far as it could be read.
    pub fn lockout(&self, found: Option<Lockout>) -> Option<Lockout> {
        Some(Lockout {
            threshold: self.lockout_threshold.or(found.map(|own| own.threshold)).filter(|own| *own > 0)?,
            window: self.lockout_window.or(found.map(|own| own.window)).unwrap_or(Lockout::USUAL_WINDOW),
        })
    }

    pub fn faults(&self) -> Vec<String> {
        let mut faults = Vec::new();
        if self.url.is_empty() {
            faults.push("url needs a server".to_owned());
        }
        if self.changes_every.is_some() && self.every.is_none() {
            faults.push("changes_every needs every".to_owned());
        }
        if self.password.is_some() && self.bind_dn.is_none() {
            faults.push("password needs bind_dn".to_owned());
        }
        if self.sources(Field::Id).len() != 1 {
            faults.push("mapping.id takes one attribute".to_owned());
        }
        let refusals = self.attributes.keys().filter_map(|name| text::line("attributes", name).err());
        faults.extend(refusals.map(|refusal| refusal.to_string()));
        let is_name = |own: &String| own.chars().all(|c| c.is_ascii_alphanumeric() || "-_.;".contains(c));
        let written = self.mapping.values().chain(self.attributes.values()).flat_map(|list| names(list));
        faults.extend(
            written
                .filter(|own| !is_name(own))
                .map(|own| format!("{own:?} is not the name of an LDAP attribute")),
        );
        faults
    }
}

fn bracketed(filter: &str) -> String {
    let filter = filter.trim();
    if filter.starts_with('(') { filter.to_owned() } else { format!("({filter})") }
}
