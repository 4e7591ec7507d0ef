//! Imports people. An empty cell leaves what the person has.

use std::collections::HashSet;
use std::hash::{BuildHasher, RandomState};

use placet_domain::intake::table::{Outcome, Row, Source};
use placet_domain::people::person::{Email, Language, Person, Username};
use placet_domain::text::{self, Name};
use placet_domain::{Actor, PersonId, Refusal};

use super::Report;
use crate::Result;
use crate::access::Affected;
use crate::db::transaction::Tx;

pub(super) fn import(
    tx: &mut Tx<'_>,
    actor: &Actor,
    source: &mut impl Source,
    report: &mut Report<'_>,
) -> Result<()> {
    // Hashes, so that a million people take a few megabytes.
    let (hasher, mut seen, mut has_managers) = (RandomState::new(), HashSet::new(), false);
    source.visit(|row| -> Result<()> {
        has_managers |= row.cell("manager").is_some();
        let Some((before, after)) = read(tx, &row, report)? else { return Ok(()) };
        let has_changed = before.as_ref() != Some(&after);
        if !seen.insert(hasher.hash_one(&after.id)) && has_changed {
            report.fault(&row, "email", Refusal::RepeatedRow { value: after.email.to_string() });
            return Ok(());
        }
        let saved = tx.change_person(actor, before.as_ref(), &after);
        let column = match &saved {
            Err(crate::Error::Refused(Refusal::NameTaken { value })) if value != after.email.as_str() => {
                "username"
            }
            Err(crate::Error::Refused(Refusal::LastAdministrator)) => "active",
            _ => "email",
        };
        if report.check(&row, column, saved)?.is_some() {
            let manager = row.cell("manager").map(|name| tx.identify(name)).transpose()?;
            let has_changed = has_changed || manager.is_some_and(|own| own.is_none() || own != after.manager);
            let outcome = if before.is_none() {
                Outcome::Added
            } else if has_changed {
                Outcome::Changed
            } else {
                Outcome::Unchanged
            };
            report.say(&row, outcome, format!("{} <{}>", after.name, after.email));
        }
        Ok(())
    })?;
    // A manager may come later in the table than their people.
    if has_managers {
        source.visit(|row| -> Result<()> {
            let Some((name, address)) = row.cell("manager").zip(row.cell("email")) else { return Ok(()) };
            let set = match (tx.identify(name)?, address.parse().map_or(Ok(None), |own| tx.person_at(&own))?)
            {
                (Some(manager), Some(person)) => tx.set_manager(actor, &person, Some(&manager)),
                (None, _) => Err(Refusal::NobodyNamed { value: name.to_owned() }.into()),
                (_, None) => Ok(false),
            };
            report.check(&row, "manager", set).map(drop)
        })?;
    }
    tx.reassign(actor, Affected::All)
}

/// The person before and after the row, unless it has a fault.
fn read(tx: &mut Tx<'_>, row: &Row, report: &mut Report<'_>) -> Result<Option<(Option<Person>, Person)>> {
    let faults = report.begin(row);
    let username: Option<Username> = report.read(row, "username", str::parse);
    let id: Option<PersonId> = report.read(row, "federation_id", str::parse);
    let email: Option<Email> = report.read(row, "email", str::parse);
    let parts = Vec::from_iter(["first_name", "last_name"].into_iter().filter_map(|column| row.cell(column)))
        .join(" ");
    let name: Option<Name> = report.read(row, "name", str::parse).or_else(|| parts.parse().ok());
    let language = report.read(row, "language", |tag| {
        Language::preferred(tag).ok_or_else(|| Refusal::BadValue { field: "language", value: tag.to_owned() })
    });
    let active = report.read(row, "active", yes_or_no);
    let Some(email) = email.filter(|_| report.faults == faults) else { return Ok(None) };

    // Never by username alone: whoever had taken that name would be handed the other's address and roles.
    let known = match &id {
        Some(id) => Some(id.clone()),
        None => tx.person_at(&email)?,
    };
    let before = known.map(|id| tx.person(&id)).transpose()?.flatten();
    let base = match (before.clone(), name.clone()) {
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
        language: language.or(base.language),
        active: active.unwrap_or(base.active),
        email,
        ..base
    };
    Ok(Some((before, after)))
}

/// Spreadsheets write true and false in their own language.
fn yes_or_no(word: &str) -> std::result::Result<bool, Refusal> {
    let is_among = |words: &str| words.split(' ').any(|own| own == text::fold(word));
    match (
        is_among("true yes y 1 x wahr ja vrai oui vero sì si waar"),
        is_among("false no n 0 falsch nein faux non falso onwaar nee"),
    ) {
        (false, false) => Err(Refusal::BadValue { field: "active", value: word.to_owned() }),
        (yes, _) => Ok(yes),
    }
}
