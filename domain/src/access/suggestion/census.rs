//! Who is what and who holds what, as sets of people's numbers.

use std::collections::{BTreeMap, HashMap};

use roaring::RoaringBitmap as People;

use super::{LEAST_PEOPLE, Role};
use crate::access::rule::effect::{Crowd, Someone};
use crate::people::profile::{Fact, Profile};
use crate::{ClientId, Named, text};

#[derive(Default)]
pub struct Census {
    people: Vec<Someone>,
    numbers: HashMap<String, u32>,
    /// By fact and folded value, while people are being added.
    seen: BTreeMap<Fact, HashMap<String, Trait>>,
    /// Those that enough people share.
    pub(super) traits: Vec<Trait>,
    pub(super) columns: Vec<Column>,
}

/// A value that a condition can ask for.
pub(super) struct Trait {
    pub fact: Fact,
    pub value: String,
    pub people: People,
}

/// One role in one client.
pub struct Column {
    pub(super) role: Role,
    pub(super) client: Named<ClientId>,
    pub(super) holders: People,
    /// Those of them whom a rule gives it to.
    pub(super) by_rule: People,
    pub fits_a_rule: bool,
    pub fits_a_bundle: bool,
}

impl Column {
    pub fn new(role: Role, client: Named<ClientId>) -> Self {
        Self {
            role,
            client,
            holders: People::new(),
            by_rule: People::new(),
            fits_a_rule: true,
            fits_a_bundle: true,
        }
    }

    /// Someone whom the census does not have, such as a leaver, is left out.
    pub fn add_holder(&mut self, census: &Census, person: &str, by_rule: bool) {
        let number = census.numbers.get(person).copied();
        self.holders.extend(number);
        self.by_rule.extend(number.filter(|_| by_rule));
    }
}

impl Census {
    /// Only facts count that people cannot set for themselves: attributes, groups, and the `closed` clients.
    pub fn add_person(&mut self, profile: &Profile, closed: &[ClientId]) {
        let number = u32::try_from(self.people.len()).unwrap_or(u32::MAX);
        self.people.push(profile.into());
        self.numbers.insert(profile.person.id.to_string(), number);
        let attributes = profile
            .attributes()
            .flat_map(|(fact, values)| values.iter().map(move |value| (fact, value.as_str())));
        let groups = profile.values(&Fact::Groups).iter().map(|value| (&Fact::Groups, value.as_str()));
        let clients =
            closed.iter().filter(|own| profile.is_member(own)).map(|own| (&Fact::Clients, own.as_str()));
        for (fact, value) in attributes.chain(groups).chain(clients) {
            let new = || Trait { fact: fact.clone(), value: value.to_owned(), people: People::new() };
            self.seen
                .entry(fact.clone())
                .or_default()
                .entry(text::fold(value))
                .or_insert_with(new)
                .people
                .insert(number);
        }
    }

    /// Call it after the last person.
    pub fn add_columns(&mut self, columns: impl IntoIterator<Item = Column>) {
        if !self.seen.is_empty() {
            let all = std::mem::take(&mut self.seen).into_values().flat_map(HashMap::into_values);
            self.traits.extend(all.filter(|own| own.people.len() >= LEAST_PEOPLE));
            // Of two that describe the same people the first is taken, so a group's name comes before its generated id.
            self.traits.sort_by_cached_key(|own| {
                (own.value.chars().filter(char::is_ascii_digit).count(), own.fact.clone(), own.value.clone())
            });
        }
        self.columns.extend(columns.into_iter().filter(|own| own.holders.len() >= LEAST_PEOPLE));
    }

    pub(super) fn everyone(&self) -> People {
        let mut all = People::new();
        all.insert_range(0..u32::try_from(self.people.len()).unwrap_or(u32::MAX));
        all
    }

    pub(super) fn crowd(&self, people: &People) -> Crowd {
        let count = usize::try_from(people.len()).unwrap_or(usize::MAX);
        Crowd::of(count, people.iter().map(|number| self.people[number as usize].clone()))
    }
}
