//! Who gains and who loses what by a rule.

use std::collections::BTreeMap;
use std::fmt;

use serde::Serialize;

use super::plan::Target;
use crate::people::profile::Profile;
use crate::{ApplicationId, ClientId, PersonId, RoleName};

/// How many people of a crowd are named.
const NAMED: usize = 20;

#[derive(Clone, Debug, Default, Serialize)]
pub struct Crowd {
    pub count: usize,
    pub first: Vec<Someone>,
    pub others: usize,
}

#[derive(Clone, Debug, Serialize)]
pub struct Someone {
    pub id: PersonId,
    pub name: String,
    pub username: String,
}

impl From<&Profile> for Someone {
    fn from(profile: &Profile) -> Self {
        Self {
            id: profile.person.id.clone(),
            name: profile.person.name.clone(),
            username: profile.username.clone(),
        }
    }
}

impl Crowd {
    /// Only the first of `people` are read.
    pub fn of(count: usize, people: impl Iterator<Item = Someone>) -> Self {
        let first = Vec::from_iter(people.take(NAMED));
        Self { count, others: count - first.len(), first }
    }

    pub fn add(&mut self, profile: &Profile) {
        self.count += 1;
        if self.first.len() < NAMED {
            self.first.push(profile.into());
        } else {
            self.others += 1;
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, strum::VariantArray)]
#[serde(rename_all = "kebab-case")]
pub enum Fate {
    Gains,
    Loses,
    /// After `keep_for`.
    LosesLater,
    /// They meet the condition, but the role conflicts with one of theirs, or they are not eligible.
    IsSkipped,
}

#[derive(Clone, Debug, Serialize)]
pub struct Outcome {
    pub fate: Fate,
    pub application: ApplicationId,
    pub client: ClientId,
    pub role: RoleName,
    pub people: Crowd,
}

#[derive(Clone, Debug, Default)]
pub struct Effect {
    pub matching: Crowd,
    /// How many people lose a role, now or later.
    pub losers: usize,
    by_role: BTreeMap<(Fate, Target), Crowd>,
}

impl Effect {
    pub fn add(&mut self, fate: Fate, target: &Target, profile: &Profile) {
        self.by_role.entry((fate, target.clone())).or_default().add(profile);
    }

    pub fn outcomes(self) -> Vec<Outcome> {
        let outcome = |((fate, (application, client, role)), people)| Outcome {
            fate,
            application,
            client,
            role,
            people,
        };
        self.by_role.into_iter().map(outcome).collect()
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { fate, application, client, role, people: Crowd { count, first, others } } = self;
        let verb = match fate {
            Fate::Gains => "gain",
            Fate::Loses => "lose",
            Fate::LosesLater => "lose, after keep_for,",
            Fate::IsSkipped => "be skipped, for a conflict or as not eligible, for",
        };
        let names = Vec::from_iter(first.iter().map(|own| own.username.as_str())).join(", ");
        let noun = if *count == 1 { "person" } else { "people" };
        write!(f, "{count} {noun} would {verb} {role} in {application} ({client}): {names}")?;
        if *others > 0 { write!(f, " and {others} more") } else { Ok(()) }
    }
}
