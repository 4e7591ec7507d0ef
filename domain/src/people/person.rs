//! People and the names they sign in with.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use crate::text::{self, Name, checked_string};
use crate::{Named, PersonId, Refusal, Timestamp};

pub type Attributes = BTreeMap<String, String>;

pub const SHORTEST_PASSWORD: usize = 8;
pub const LONGEST_PASSWORD: usize = 1024;

checked_string!(
    /// Folded, so that `Ann ` and `ann` are one name.
    Username,
    |value| text::line("username", &text::fold(value))
);

checked_string!(
    /// Folded, so that `Ann@Example.org ` and `ann@example.org` are one address.
    Email,
    parse_email
);

impl Username {
    /// Left out, it is the address. It cannot be another address, which its owner may yet want to sign in with.
    pub fn for_new_account(wanted: Option<&str>, email: &Email) -> Result<Self, Refusal> {
        let name: Self = wanted.unwrap_or(email.as_str()).parse()?;
        if name.0.contains('@') && name.0 != email.0 {
            Err(Refusal::BadValue { field: "username", value: name.0 })
        } else {
            Ok(name)
        }
    }
}

impl Email {
    /// For someone who has none. The domain is reserved, so it is nobody's.
    pub fn none_for(id: &PersonId) -> Result<Self, Refusal> {
        format!("{id}@no-address.invalid").parse()
    }

    pub fn is_real(&self) -> bool {
        !self.0.ends_with(".invalid")
    }
}

fn parse_email(value: &str) -> Result<String, Refusal> {
    let address = text::line("email", &text::fold(value))?;
    let dotted = |part: &str, extra: &str| {
        let allowed = |c: char| c.is_alphanumeric() || extra.contains(c);
        part.split('.').all(|label| !label.is_empty() && label.chars().all(allowed))
    };
    match address.split_once('@') {
        Some((local, host)) if dotted(local, "!#$%&'*+-/=?^_`{|}~") && dotted(host, "-") => Ok(address),
        _ => Err(Refusal::BadEmail { value: value.to_owned() }),
    }
}

pub fn check_password(password: &str) -> Result<(), Refusal> {
    match password.chars().count() {
        ..SHORTEST_PASSWORD => Err(Refusal::TooShort { field: "password", least: SHORTEST_PASSWORD }),
        SHORTEST_PASSWORD..=LONGEST_PASSWORD => Ok(()),
        _ => Err(Refusal::TooLong { field: "password", most: LONGEST_PASSWORD }),
    }
}

#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    Hash,
    Serialize,
    Deserialize,
    strum::EnumString,
    strum::IntoStaticStr,
    strum::VariantArray,
)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase")]
pub enum Language {
    #[default]
    En,
    De,
    Fr,
    It,
    Nl,
}

impl Language {
    /// The best that Placet speaks, from `ui_locales` or an `Accept-Language` header.
    pub fn preferred(tags: &str) -> Option<Self> {
        let tags = tags.replace(" ;", ";").replace("; ", ";").to_lowercase();
        let weighted = tags.split([',', ' ']).filter_map(|item| {
            let (tag, weight) = item.split_once(";q=").unwrap_or((item, "1"));
            Some((
                tag.split(['-', '_']).next()?.parse().ok()?,
                weight.parse::<f32>().ok().filter(|own| *own > 0.0)?,
            ))
        });
        weighted.min_by(|one, other| other.1.total_cmp(&one.1)).map(|(language, _)| language)
    }
}

/// A duty in Placet itself, as opposed to a role in an application.
#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Serialize,
    Deserialize,
    strum::EnumString,
    strum::IntoStaticStr,
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum PlatformRole {
    Admin,
    DataQualityLead,
    Board,
    Auditor,
    Helpdesk,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Person {
    pub id: PersonId,
    pub username: Username,
    pub email: Email,
    pub name: Name,
    #[serde(default)]
    pub given_name: Option<Name>,
    #[serde(default)]
    pub family_name: Option<Name>,
    pub language: Option<Language>,
    /// Someone who is not active cannot sign in or request anything.
    pub active: bool,
    pub platform_roles: BTreeSet<PlatformRole>,
    /// Such as a profession. An application gets those that it is released.
    pub attributes: Attributes,
    #[serde(default)]
    pub manager: Option<PersonId>,
    /// The first instant of their access.
    #[serde(default)]
    pub start_date: Option<Timestamp>,
    /// The last instant of their access.
    #[serde(default)]
    pub end_date: Option<Timestamp>,
}

impl Person {
    pub fn new(id: PersonId, username: Username, email: Email, name: Name) -> Self {
        Self {
            id,
            username,
            email,
            name,
            given_name: None,
            family_name: None,
            language: None,
            active: true,
            platform_roles: BTreeSet::new(),
            attributes: Attributes::new(),
            manager: None,
            start_date: None,
            end_date: None,
        }
    }

    pub fn has_ended(&self, now: Timestamp) -> bool {
        self.end_date.is_some_and(|end| end < now)
    }

    /// Asked at each use of a sign-in, so that the dates hold with no worker running.
    pub fn require_within_dates(&self, now: Timestamp) -> Result<(), Refusal> {
        match self.start_date {
            _ if self.has_ended(now) => Err(Refusal::Disabled),
            Some(at) if now < at => Err(Refusal::NotStarted { at }),
            _ => Ok(()),
        }
    }

    pub fn check_dates(&self) -> Result<(), Refusal> {
        // Someone can leave before they have come, and a leaver must not be held up.
        let is_reversed =
            self.active && self.start_date.zip(self.end_date).is_some_and(|(start, end)| end < start);
        if is_reversed { Err(Refusal::EndBeforeStart) } else { Ok(()) }
    }

    pub fn attribute_key(name: &str) -> String {
        format!("attributes.{name}")
    }

    pub fn attribute_in(key: &str) -> Option<&str> {
        key.strip_prefix("attributes.")
    }

    /// Of the fields that a directory can give, those in which the other differs.
    pub fn differences(&self, other: &Self) -> Vec<String> {
        let fields = [
            ("username", self.username != other.username),
            ("email", self.email != other.email),
            ("name", self.name != other.name),
            ("given_name", self.given_name != other.given_name),
            ("family_name", self.family_name != other.family_name),
            ("language", self.language != other.language),
            ("manager", self.manager != other.manager),
            ("active", self.active != other.active),
        ];
        let names = BTreeSet::from_iter(self.attributes.keys().chain(other.attributes.keys()));
        let attributes =
            names.into_iter().filter(|name| self.attributes.get(*name) != other.attributes.get(*name));
        let fields = fields.into_iter().filter(|(_, differs)| *differs).map(|(field, _)| field.to_owned());
        fields.chain(attributes.map(|name| Self::attribute_key(name))).collect()
    }

    pub fn department(&self) -> Option<&str> {
        self.attributes.get("department").map(String::as_str)
    }

    pub fn is_admin(&self) -> bool {
        self.is(PlatformRole::Admin)
    }

    pub fn is(&self, role: PlatformRole) -> bool {
        self.platform_roles.contains(&role)
    }

    pub fn named(&self) -> Named<PersonId> {
        Named { id: self.id.clone(), name: self.name.to_string() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn addresses_are_folded_and_cannot_carry_a_second_recipient() {
        assert_eq!("Ann@Example.org ".parse::<Email>().unwrap().as_str(), "ann@example.org");
        assert!("o'brien+x@example.org".parse::<Email>().is_ok());
        for bad in
            ["ann", "ann@", "@x.org", "a@x.org,b@x.org", "a b@x.org", "a@x.org\r\nBcc: b", "a..b@x.org"]
        {
            assert!(bad.parse::<Email>().is_err(), "{bad:?}");
        }
    }
}
