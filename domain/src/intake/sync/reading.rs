//! One read of a directory, compared with what Placet has as the entries arrive. It keeps little of an entry that
//! has not changed, since there can be a million.

use std::collections::{HashMap, HashSet};

use sha2::{Digest, Sha256};

use super::account::{Account, Entry, GroupEntry};
use super::nesting;
use crate::people::link::Standing;
use crate::{PersonId, Refusal, Timestamp, text};

/// Stands for a text, in 16 bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Key([u8; 16]);

impl Key {
    pub fn of(text: &str) -> Self {
        let mut bytes = [0; 16];
        bytes.copy_from_slice(&Sha256::digest(text)[..16]);
        Self(bytes)
    }

    pub fn fingerprint(self) -> i64 {
        i128::from_le_bytes(self.0) as i64
    }
}

/// An account as a JSON array, which takes a quarter of the memory.
#[derive(Debug)]
pub struct Packed(Box<str>);

macro_rules! packed_as {
    ($($field:ident),*) => {
        impl Packed {
            pub fn of(Account { $($field),* }: &Account) -> serde_json::Result<Self> {
                serde_json::to_string(&($($field),*)).map(|text| Self(text.as_str().into()))
            }

            pub fn unpack(&self) -> serde_json::Result<Account> {
                serde_json::from_str(&self.0).map(|($($field),*)| Account { $($field),* })
            }
        }
    };
}
packed_as!(
    id,
    dn,
    standing,
    username,
    account_name,
    principal_name,
    email,
    name,
    given_name,
    family_name,
    language,
    attributes,
    primary_group
);

impl Packed {
    pub fn fingerprint(&self) -> i64 {
        Key::of(&self.0).fingerprint()
    }
}

/// What the store has of an entry.
#[derive(Debug)]
pub struct Known {
    pub standing: Standing,
    pub manager: Option<PersonId>,
    pub fingerprint: Option<i64>,
}

/// An entry that the store or the read has.
#[derive(Debug, Default)]
pub struct Subject {
    pub person: Option<PersonId>,
    pub known: Option<Known>,
    /// Whether it has shown that it is still there.
    pub is_listed: bool,
    /// Whether its values have been read.
    pub is_seen: bool,
    /// Its account, if that is not as the store has it.
    pub changed: Option<Packed>,
    /// Whether its leaving waits for an administrator. Until then it is left as it is.
    pub is_held: bool,
    manager: Option<Key>,
    /// What else a group can have it by: its account name, and its primary group's number.
    aliases: [Option<Key>; 2],
}

#[derive(Debug)]
pub struct Group {
    pub id: String,
    pub dn: String,
    pub name: String,
    members: Vec<Key>,
}

#[derive(Debug, Default)]
pub struct Reading {
    pub subjects: Vec<Subject>,
    /// `None` unless all of them have been read.
    pub groups: Option<Vec<Group>>,
    /// Whether every entry has been listed, so that one that is missing has vanished.
    pub is_complete: bool,
    /// Whether someone has come, or goes by another name in the groups.
    pub has_moves: bool,
    /// The next time at which an account expires, which changes nothing in its entry.
    pub next_expiry: Option<Timestamp>,
    /// Each with the DN that it is about.
    pub faults: Vec<(String, Refusal)>,
    by_id: HashMap<Key, usize>,
    by_dn: HashMap<Key, usize>,
    /// The ids and DNs of entries that are on another server now.
    referred: HashSet<Key>,
}

/// No DN begins like either of these.
fn name_key(name: &str) -> Key {
    Key::of(&format!("={}", text::fold(name)))
}

fn number_key(number: &str) -> Key {
    Key::of(&format!("#{number}"))
}

impl Reading {
    /// Call it for each of the store's links before the read.
    pub fn know(
        &mut self,
        entry: &str,
        person: PersonId,
        known: Known,
        (dn, account_name, primary_group): (&str, Option<&str>, Option<&str>),
    ) {
        let (index, mut aliases) = (self.index_of(entry), [None; 2]);
        if known.standing != Standing::Vanished {
            self.by_dn.insert(Key::of(dn), index);
            aliases = [account_name.map(name_key), primary_group.map(number_key)];
        }
        self.subjects[index] =
            Subject { person: Some(person), known: Some(known), aliases, ..Subject::default() };
    }

    fn index_of(&mut self, entry: &str) -> usize {
        *self.by_id.entry(Key::of(entry)).or_insert_with(|| {
            self.subjects.push(Subject::default());
            self.subjects.len() - 1
        })
    }

    /// An entry that is there, whatever its values. Its DN counts: renaming a branch changes that and nothing else.
    pub fn list(&mut self, entry: &str, dn: &str) {
        let found =
            if entry.is_empty() { self.by_dn.get(&Key::of(dn)) } else { self.by_id.get(&Key::of(entry)) };
        if let Some(index) = found.copied() {
            self.subjects[index].is_listed = true;
            self.by_dn.insert(Key::of(dn), index);
        }
    }

    pub fn see(&mut self, entry: Entry, now: Timestamp) -> serde_json::Result<()> {
        let account = entry.account;
        self.faults.extend(entry.faults.into_iter().map(|fault| (account.dn.clone(), fault)));
        if entry.is_unusable {
            self.list(&account.id, &account.dn);
            return Ok(());
        }
        let later = entry.expires_at.filter(|at| *at > now && account.is_active());
        self.next_expiry = self.next_expiry.into_iter().chain(later).min();
        let (index, packed) = (self.index_of(&account.id), Packed::of(&account)?);
        let is_same = self.subjects[index]
            .known
            .as_ref()
            .is_some_and(|own| own.fingerprint == Some(packed.fingerprint()));
        // An earlier DN stays, as a group may have been read before the rename.
        let has_moved = self.by_dn.insert(Key::of(&account.dn), index) != Some(index);
        let subject = &mut self.subjects[index];
        if !is_same {
            let aliases = [
                account.account_name.as_ref().map(|own| name_key(own.as_str())),
                account.primary_group.as_deref().map(number_key),
            ];
            let has_other_aliases = std::mem::replace(&mut subject.aliases, aliases) != aliases;
            self.has_moves |= account.is_active() && (has_moved || has_other_aliases);
        }
        (subject.is_listed, subject.is_seen) = (true, true);
        subject.manager = entry.manager.as_deref().map(Key::of);
        subject.changed = (!is_same).then_some(packed);
        Ok(())
    }

    pub fn see_group(&mut self, entry: GroupEntry) {
        let names = entry.member_names.iter().map(|name| name_key(name));
        self.groups.get_or_insert_default().push(Group {
            members: entry
                .members
                .iter()
                .map(|dn| Key::of(dn))
                .chain(names)
                .chain(entry.number.as_deref().map(number_key))
                .collect(),
            id: entry.id,
            dn: entry.dn,
            name: entry.name,
        });
    }

    /// For a person or a group that is missing only because its part of the tree is on another server now.
    pub fn keep_referred(&mut self, entry: &str, dn: String) {
        self.list(entry, &dn);
        self.referred.extend([Key::of(entry), Key::of(&dn)]);
        self.faults.push((dn, Refusal::BehindReferral));
    }

    pub fn is_referred(&self, entry: &str) -> bool {
        self.referred.contains(&Key::of(entry))
    }

    /// Whether it is missing, and the store has yet to learn of that.
    pub fn has_vanished(&self, subject: &Subject) -> bool {
        self.is_complete
            && !subject.is_listed
            && !subject.is_held
            && subject.known.as_ref().is_some_and(|own| own.standing != Standing::Vanished)
    }

    /// The subject who is this one's manager, if that is a person here.
    pub fn manager_of(&self, index: usize) -> Option<usize> {
        let found = *self.by_dn.get(&self.subjects[index].manager?)?;
        let manager = &self.subjects[found];
        (found != index && manager.person.is_some() && !self.has_vanished(manager)).then_some(found)
    }

    /// For each group in turn, the subjects who are people here, and in it or in any group within it. And whether
    /// those are all, which they are not if one of those groups is behind a referral.
    pub fn members(&self) -> impl Iterator<Item = (&Group, Vec<usize>, bool)> {
        const UNKNOWN: usize = usize::MAX;
        let groups = self.groups.as_deref().unwrap_or_default();
        let groups_by_dn: HashMap<Key, usize> = groups.iter().map(|own| Key::of(&own.dn)).zip(0..).collect();
        let mut by_alias = Vec::from_iter(
            self.subjects
                .iter()
                .enumerate()
                .flat_map(|(index, own)| own.aliases.iter().flatten().map(move |alias| (alias.0, index))),
        );
        by_alias.sort_unstable();
        let (mut within, mut direct) = (vec![Vec::new(); groups.len()], vec![Vec::new(); groups.len()]);
        for (index, key) in
            groups.iter().enumerate().flat_map(|(index, own)| own.members.iter().map(move |key| (index, key)))
        {
            within[index].extend(groups_by_dn.get(key));
            match self.by_dn.get(key) {
                Some(subject) => direct[index].push(*subject),
                None if self.referred.contains(key) => direct[index].push(UNKNOWN),
                None => {
                    let from = by_alias.partition_point(|own| own.0 < key.0);
                    direct[index]
                        .extend(by_alias[from..].iter().take_while(|own| own.0 == key.0).map(|own| own.1));
                }
            }
        }
        groups.iter().enumerate().map(move |(index, group)| {
            let mut members = nesting::flatten(index, &within, &direct);
            let are_all = members.pop_if(|last| *last == UNKNOWN).is_none();
            members.retain(|own| {
                self.subjects[*own].person.is_some() && !self.has_vanished(&self.subjects[*own])
            });
            (group, members, are_all)
        })
    }
}
