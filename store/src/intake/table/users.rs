//! Imports people. An empty cell leaves what the person has.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasher, RandomState};

use placet_domain::intake::table::{Options, Outcome, Row, Source, words};
use placet_domain::people::leaver::Origin;
use placet_domain::people::person::{Email, Language, Person, Username};
use placet_domain::text::{self, Name};
use placet_domain::{Actor, PersonId, Refusal};

use super::Report;
use super::managers::Managers;
use crate::Result;
use crate::access::Affected;
use crate::db::transaction::Tx;

pub(super) fn import(
    tx: &mut Tx<'_>,
    actor: &Actor,
    source: &mut impl Source,
    options: Options,
    report: &mut Report<'_>,
) -> Result<()> {
    let managers = Managers::find(source)?;
    let mut run = Run {
        actor,
        options,
        managers,
        hasher: RandomState::new(),
        seen: HashSet::new(),
        unmatched: HashMap::new(),
    };
    let mut has_managers = false;
    source.visit(|row| {
        has_managers |= Managers::is_named_in(&row);
        run.import(tx, &row, report)
    })?;
    if has_managers {
        source.visit(|row| run.managers.link(tx, actor, &row, report))?;
    }
    run.look_for_unmatched_leavers(tx, report)?;
    tx.reassign(actor, Affected::All)
}

/// It keeps hashes, so that a million people take a few megabytes.
struct Run<'a> {
    actor: &'a Actor,
    options: Options,
    managers: Managers,
    hasher: RandomState,
    seen: HashSet<u64>,
    /// The rows of leavers who match nobody, by each thing that could tell who they are.
    unmatched: HashMap<u64, usize>,
}

impl Run<'_> {
    fn import(&mut self, tx: &mut Tx<'_>, row: &Row, report: &mut Report<'_>) -> Result<()> {
        let has_left = row.cell("active").and_then(words::yes_or_no) == Some(false);
        if report.skips(row, &["name", "email", "dn", "principal_name"]) {
            if has_left && row.skipped == Some(Outcome::NoAddress) {
                self.note_unmatched(row);
            }
            return Ok(());
        }
        let Some((before, mut after)) = read(tx, row, report)? else { return Ok(()) };
        let subject = format!("{} <{}>", after.name, after.email);
        if after.active && !self.options.revive && !tx.may_activate(before.as_ref(), Origin::Table)? {
            after.active = false;
            report.say(row, Outcome::StaysDisabled, &subject);
        }
        let has_changed = before.as_ref() != Some(&after);
        if !self.seen.insert(self.hasher.hash_one(&after.id)) && has_changed {
            report.fault(row, "email", Refusal::RepeatedRow { value: after.email.to_string() });
            return Ok(());
        }
        let saved = tx.change_person(self.actor, before.as_ref(), &after);
        let column = match &saved {
            Err(crate::Error::Refused(Refusal::NameTaken { value })) if value != after.email.as_str() => {
                "username"
            }
            Err(crate::Error::Refused(Refusal::LastAdministrator)) => "active",
            _ => "email",
        };
        if report.check(row, column, saved)?.is_none() {
            return Ok(());
        }
        if has_left {
            tx.note_disabling(before.as_ref(), &after.id, Origin::Table)?;
        }
        let outcome = match &before {
            None if has_left => {
                self.note_unmatched(row);
                Outcome::AddedDisabled
            }
            None => Outcome::Added,
            Some(before) if before.active && !after.active => Outcome::Disabled,
            _ if has_changed || self.managers.changes(tx, row, &after)? => Outcome::Changed,
            _ => Outcome::Unchanged,
        };
        report.say(row, outcome, subject);
        Ok(())
    }

    fn clue(&self, kind: &str, text: &str) -> u64 {
        self.hasher.hash_one((kind, text::fold(text)))
    }

    fn note_unmatched(&mut self, row: &Row) {
        let name = full_name(row);
        let accounts =
            ["username", "account_name", "principal_name"].iter().filter_map(|column| row.cell(column));
        let number = row.attributes.get("employee_number").map(|own| ("number", own.as_str()));
        for (kind, text) in
            accounts.map(|own| ("account", own)).chain([("name", name.as_str())]).chain(number)
        {
            self.unmatched.insert(self.clue(kind, text), row.number);
        }
    }

    /// A leaver whose address has changed must not stay active beside a disabled double.
    fn look_for_unmatched_leavers(&self, tx: &mut Tx<'_>, report: &mut Report<'_>) -> Result<()> {
        if self.unmatched.is_empty() {
            return Ok(());
        }
        tx.walk_people(|_, page| {
            for person in
                page.iter().filter(|own| own.active && !self.seen.contains(&self.hasher.hash_one(&own.id)))
            {
                let number = person.attributes.get("employee_number").map(|own| ("number", own.as_str()));
                let clues = [
                    ("name", person.name.as_str()),
                    ("account", person.username.as_str()),
                    ("account", person.email.as_str()),
                ];
                let mut clues = clues.into_iter().chain(number);
                if let Some(row) = clues.find_map(|(kind, text)| self.unmatched.get(&self.clue(kind, text))) {
                    let person = format!("{} <{}>", person.name, person.email);
                    report.fault_at(*row, "email".to_owned(), Refusal::LeaverUnmatched { person });
                }
            }
            Ok(true)
        })
    }
}

pub(super) fn full_name(row: &Row) -> String {
    let parts = ["first_name", "last_name"].into_iter().filter_map(|column| row.cell(column));
    row.cell("name").map_or_else(|| Vec::from_iter(parts).join(" "), str::to_owned)
}

/// The person before and after the row, unless it has a fault.
fn read(tx: &mut Tx<'_>, row: &Row, report: &mut Report<'_>) -> Result<Option<(Option<Person>, Person)>> {
    let faults = report.begin(row);
    let username: Option<Username> = report.read(row, "username", str::parse);
    let id: Option<PersonId> = report.read(row, "federation_id", str::parse);
    let email: Option<Email> = report.read(row, "email", str::parse);
    let name: Option<Name> = report.read(row, "name", str::parse).or_else(|| full_name(row).parse().ok());
    let given_name: Option<Name> = report.read(row, "first_name", str::parse);
    let family_name: Option<Name> = report.read(row, "last_name", str::parse);
    let bad = |field, value: &str| Refusal::BadValue { field, value: value.to_owned() };
    let language =
        report.read(row, "language", |tag| Language::preferred(tag).ok_or_else(|| bad("language", tag)));
    let active = report.read(row, "active", |word| words::yes_or_no(word).ok_or_else(|| bad("active", word)));
    let mut attributes = row.attributes.clone();
    for (name, value) in &mut attributes {
        // A spreadsheet wraps long titles.
        *value = Vec::from_iter(value.lines().map(str::trim)).join(" ");
        report.check(
            row,
            name,
            text::line("attributes", name).and(text::line("attributes", value)).map_err(Into::into),
        )?;
    }
    let Some(email) = email.filter(|_| report.faults == faults) else { return Ok(None) };

    // Never by username alone: whoever had taken that name would be handed the other's address and roles.
    let known = match &id {
        Some(id) => Some(id.clone()),
        None => tx.person_at(&email)?,
    };
    let before = known.map(|id| tx.person(&id)).transpose()?.flatten();
    // A directory's own accounts can have no name but that.
    let first =
        name.clone().or_else(|| row.cell("account_name").or(row.cell("principal_name"))?.parse().ok());
    let base = match (before.clone(), first) {
        (Some(before), _) => before,
        (None, Some(name)) => Person::new(
            id.map_or_else(crate::new_federation_id, Ok)?,
            email.as_str().parse()?,
            email.clone(),
            name,
        ),
        (None, None) => return report.check(row, "name", Err(Refusal::Missing { field: "name" }.into())),
    };
    let after = Person {
        username: username.unwrap_or(base.username),
        name: name.unwrap_or(base.name),
        given_name: given_name.or(base.given_name),
        family_name: family_name.or(base.family_name),
        language: language.or(base.language),
        active: active.unwrap_or(base.active),
        attributes: base.attributes.into_iter().chain(attributes).collect(),
        email,
        ..base
    };
    Ok(Some((before, after)))
}
