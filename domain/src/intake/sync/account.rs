//! A directory's entries, in Placet's terms.

use serde::Serialize;

use crate::people::link::{Owned, Standing};
use crate::people::person::{Attributes, Email, Language, Person, Username};
use crate::text::Name;
use crate::{PersonId, Refusal, Timestamp};

#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Account {
    /// Its `objectGUID` or `entryUUID`.
    pub id: String,
    /// Normalised, as all DNs here are.
    pub dn: String,
    pub standing: Standing,
    pub username: Option<Username>,
    pub account_name: Option<Username>,
    pub principal_name: Option<Username>,
    pub email: Option<Email>,
    pub name: Option<Name>,
    pub given_name: Option<Name>,
    pub family_name: Option<Name>,
    pub language: Option<Language>,
    pub attributes: Attributes,
    /// The number of a group that it is in without being listed there.
    pub primary_group: Option<String>,
}

/// An entry among the people, as far as it could be read.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Entry {
    pub account: Account,
    /// A DN.
    pub manager: Option<String>,
    pub expires_at: Option<Timestamp>,
    /// About the values that were left out.
    pub faults: Vec<Refusal>,
    /// It does not show who it is, or whether it is disabled. So it changes nothing.
    pub is_unusable: bool,
}

#[derive(Clone, Debug, Default)]
pub struct GroupEntry {
    /// Empty if it shows none.
    pub id: String,
    pub dn: String,
    pub name: String,
    /// What accounts that have it for their primary group call it.
    pub number: Option<String>,
    /// The DNs of people and of other groups.
    pub members: Vec<String>,
    pub member_names: Vec<String>,
}

impl Account {
    pub fn is_active(&self) -> bool {
        self.standing == Standing::Active
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.username.iter().map(Username::as_str).chain(self.email.iter().map(Email::as_str))
    }

    /// The directory owns what it has a value for. The rest is free for others to fill in.
    pub fn owns(&self) -> Owned {
        let fields = [
            ("username", self.username.is_some()),
            ("email", self.email.is_some()),
            ("name", self.name.is_some()),
            ("given_name", self.given_name.is_some()),
            ("family_name", self.family_name.is_some()),
        ];
        let fields = fields.into_iter().filter(|(_, is_set)| *is_set).map(|(field, _)| field.to_owned());
        fields.chain(self.attributes.keys().map(|name| Person::attribute_key(name))).collect()
    }

    /// Of the address and the attributes, those that the directory gave and no longer has.
    pub fn dropped<'a>(&self, owned: &'a Owned) -> impl Iterator<Item = &'a String> {
        let is_dropped = |field: &&String| match Person::attribute_in(field) {
            Some(name) => !self.attributes.contains_key(name),
            None => *field == "email" && self.email.is_none(),
        };
        owned.iter().filter(is_dropped)
    }

    /// Takes the person's value for such a field, as if it were still its own.
    pub fn keep(&mut self, field: &str, person: &Person) {
        match Person::attribute_in(field) {
            Some(name) => self
                .attributes
                .extend(person.attributes.get(name).map(|value| (name.to_owned(), value.clone()))),
            None if field == "email" => self.email = Some(person.email.clone()),
            None => {}
        }
    }

    /// The person with its values. `owned` is what the directory gave last time, and so may take away.
    pub fn onto(&self, before: &Person, owned: &Owned) -> Result<Person, Refusal> {
        let kept = |field: &str, value: &Option<Name>| value.clone().filter(|_| !owned.contains(field));
        let mut attributes = before.attributes.clone();
        self.dropped(owned)
            .filter_map(|field| Person::attribute_in(field))
            .for_each(|name| drop(attributes.remove(name)));
        attributes.extend(self.attributes.clone());
        Ok(Person {
            username: self.username.as_ref().unwrap_or(&before.username).clone(),
            email: match &self.email {
                Some(email) => email.clone(),
                None if owned.contains("email") && before.email.is_real() => Email::none_for(&before.id)?,
                None => before.email.clone(),
            },
            name: self.name.as_ref().unwrap_or(&before.name).clone(),
            given_name: self.given_name.clone().or_else(|| kept("given_name", &before.given_name)),
            family_name: self.family_name.clone().or_else(|| kept("family_name", &before.family_name)),
            // People choose their own.
            language: before.language.or(self.language),
            attributes,
            ..before.clone()
        })
    }

    pub fn newcomer(&self, id: PersonId) -> Result<Person, Refusal> {
        let username = self.username.clone().ok_or(Refusal::Missing { field: "username" })?;
        let (email, name) = (Email::none_for(&id)?, username.as_str().parse()?);
        self.onto(&Person::new(id, username, email, name), &Owned::new())
    }
}
