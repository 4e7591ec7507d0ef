//! The facts about a person that a condition can rest on.

use std::collections::BTreeMap;
use std::fmt;
use std::str::FromStr;

use crate::{ClientId, Named, PersonId, text};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fact {
    Groups,
    Clients,
    Manager,
    Email,
    Username,
    Language,
    Attribute(String),
}

impl Fact {
    pub const OWN: [Self; 6] =
        [Self::Groups, Self::Clients, Self::Manager, Self::Email, Self::Username, Self::Language];

    /// A condition writes `_` for what would end a word there, such as the space in `Cost centre`.
    pub fn attribute(name: &str) -> Self {
        Self::Attribute(text::fold(name).replace(|c: char| c.is_whitespace() || "()[]\"".contains(c), "_"))
    }
}

impl fmt::Display for Fact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Groups => "groups",
            Self::Clients => "clients",
            Self::Manager => "manager",
            Self::Email => "email",
            Self::Username => "username",
            Self::Language => "language",
            Self::Attribute(name) => return write!(f, "attributes.{name}"),
        })
    }
}

impl FromStr for Fact {
    type Err = String;

    fn from_str(written: &str) -> Result<Self, String> {
        let name = text::fold(written);
        let attribute = name.strip_prefix("attributes.").filter(|own| !own.is_empty()).map(Self::attribute);
        attribute.or_else(|| Self::OWN.into_iter().find(|own| own.to_string() == name)).ok_or_else(|| {
            format!("{written:?} is none of username, email, language, manager, groups, clients and attributes.NAME")
        })
    }
}

#[derive(Clone, Debug)]
pub struct Profile {
    pub person: Named<PersonId>,
    pub username: String,
    pub is_active: bool,
    facts: BTreeMap<Fact, Vec<String>>,
}

impl Profile {
    pub fn new(person: Named<PersonId>, username: String, is_active: bool) -> Self {
        Self { facts: [(Fact::Username, vec![username.clone()])].into(), person, username, is_active }
    }

    /// An empty value is none.
    pub fn add(&mut self, fact: Fact, value: String) {
        if !value.trim().is_empty() {
            self.facts.entry(fact).or_default().push(value);
        }
    }

    pub fn values(&self, fact: &Fact) -> &[String] {
        self.facts.get(fact).map_or(&[], Vec::as_slice)
    }

    pub fn attributes(&self) -> impl Iterator<Item = (&Fact, &Vec<String>)> {
        self.facts.iter().filter(|(fact, _)| matches!(fact, Fact::Attribute(_)))
    }

    pub fn is_member(&self, client: &ClientId) -> bool {
        self.values(&Fact::Clients).iter().any(|own| own == client.as_str())
    }
}
