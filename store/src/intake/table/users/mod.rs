//! Imports people. An empty cell leaves what the person has.

mod check;
mod managers;

use placet_domain::intake::table::{NO_DATE, Options, Row, words};
use placet_domain::people::leaver::Origin;
use placet_domain::people::person::{Email, Language, Person, Username};
use placet_domain::text::{self, Name};
use placet_domain::{Actor, PersonId, Refusal, Timestamp};

pub(super) use self::check::check;
pub(super) use self::managers::link;
use super::Report;
use crate::Result;
use crate::db::transaction::Tx;

/// Disabling someone is much work, and others wait for a batch.
pub(super) const BATCH: usize = 100;

pub(super) fn save(
    tx: &mut Tx<'_>,
    (actor, options): (&Actor, Options),
    row: &Row,
    report: &mut Report<'_>,
) -> Result<()> {
    let Some((before, mut after)) = read(tx, row, |_| false, report)? else { return Ok(()) };
    after.active &= options.revive || tx.may_activate(before.as_ref(), Origin::Table)?;
    let saved = tx.change_person(actor, before.as_ref(), &after);
    if report.check(row, "email", saved)?.is_none() {
        return Ok(());
    }
    if after.end_date.is_some() && after.end_date != before.as_ref().and_then(|own| own.end_date) {
        tx.note_end_date_from_table(&after.id)?;
    }
    if has_left(row) {
        tx.note_disabling(before.as_ref(), &after.id, Origin::Table)?;
    }
    Ok(())
}

fn has_left(row: &Row) -> bool {
    row.cell("active").and_then(words::yes_or_no) == Some(false)
}

fn full_name(row: &Row) -> String {
    let parts = ["first_name", "last_name"].into_iter().filter_map(|column| row.cell(column));
    row.cell("name").map_or_else(|| Vec::from_iter(parts).join(" "), str::to_owned)
}

/// The person before and after the row, unless it has a fault. An earlier row can have given up their address.
fn read(
    tx: &mut Tx<'_>,
    row: &Row,
    is_given_up: impl Fn(&str) -> bool,
    report: &mut Report<'_>,
) -> Result<Option<(Option<Person>, Person)>> {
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
    let date = |cell: &str| (cell != NO_DATE).then(|| cell.parse::<Timestamp>()).transpose();
    let (start_date, end_date) = (report.read(row, "starts_on", date), report.read(row, "left_on", date));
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
        None => tx.person_at(&email)?.filter(|_| !is_given_up(email.as_str())),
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
    // For someone who works here already, a day ahead is that of a new post, and must not lock them out until then.
    let is_here = before.as_ref().is_some_and(|own| own.active && own.require_within_dates(tx.now).is_ok());
    let start_date =
        start_date.filter(|own| !is_here && (base.start_date.is_some() || own.is_some_and(|at| at > tx.now)));
    let may_clear = end_date != Some(None)
        || base.end_date.is_some() && tx.origin_of_end_date(&base.id)? == Origin::Table;
    let end_date = end_date.filter(|_| may_clear);
    let mut after = Person {
        start_date: start_date.unwrap_or(base.start_date),
        end_date: end_date.unwrap_or(base.end_date),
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
    after.active &= !after.has_ended(tx.now);
    // Nobody would be left to undo it.
    let is_limited = after.end_date.is_some() || after.start_date.is_some_and(|at| at > tx.now);
    let is_new = before
        .as_ref()
        .is_some_and(|own| (own.start_date, own.end_date) != (after.start_date, after.end_date));
    let checked = if after.active
        && after.is_admin()
        && is_limited
        && is_new
        && !tx.has_lasting_administrator(Some(&after.id))?
    {
        Err(Refusal::LastAdministrator)
    } else {
        after.check_dates()
    };
    Ok(report.check(row, "left_on", checked.map_err(Into::into))?.map(|()| (before, after)))
}
