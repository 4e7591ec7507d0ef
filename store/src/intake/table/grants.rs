//! Imports grants, a batch of rows at a time. It adds and prolongs, and takes nothing away.

use std::collections::{BTreeSet, HashMap};

use diesel::prelude::*;
use placet_domain::access::gate::{Reason, Wanted};
use placet_domain::access::grant::Source as GrantSource;
use placet_domain::catalog::application::{Application, by_name};
use placet_domain::catalog::renamings::Renamings;
use placet_domain::intake::table::{Options, Outcome, Row, Source};
use placet_domain::role::MOST_AT_ONCE;
use placet_domain::{Actor, ClientId, Named, PersonId, Refusal, RoleName, Roles, Timestamp, text};

use super::Report;
use crate::access::BATCH;
use crate::access::name_to_store;
use crate::db::schema::{clients, grants, people};
use crate::db::transaction::{Hold, Tx};
use crate::{Error, Mode, Result};

pub(super) fn import(
    tx: &mut Tx<'_>,
    actor: &Actor,
    source: &mut impl Source,
    options: Options,
    report: &mut Report<'_>,
) -> Result<()> {
    let clients = clients::table
        .load::<(String, String)>(tx.conn)?
        .into_iter()
        .map(|(id, name)| Ok(Named { id: id.parse()?, name }));
    let mut run = Run {
        clients: clients.collect::<Result<_>>()?,
        applications: tx.applications()?,
        places: HashMap::new(),
        actor,
        options,
        reason: Reason::Import { is_preview: report.mode == Mode::DryRun },
    };
    run.applications.retain(|own| !own.retired);
    let mut batch = Vec::new();
    source.visit(|row| {
        if report.skips(&row, &["user", "role", "application"]) {
            return Ok(());
        }
        run.look_up(tx, row.cell("application").unwrap_or_default())?;
        batch.extend(run.for_each_role(row)?);
        if batch.len() < BATCH { Ok(()) } else { run.import(tx, &std::mem::take(&mut batch), report) }
    })?;
    run.import(tx, &batch, report)
}

struct Run<'a> {
    actor: &'a Actor,
    options: Options,
    reason: Reason<'static>,
    clients: Vec<Named<ClientId>>,
    applications: Vec<Application>,
    /// By what the table calls the application.
    places: HashMap<String, Place>,
}

struct Place {
    application: Application,
    definition: Application,
    renamings: Renamings,
}

/// A grant that a person has or has had.
#[derive(Queryable, Selectable)]
#[diesel(table_name = grants)]
struct Past {
    application_id: String,
    client_id: String,
    role: String,
    valid_from: i64,
    valid_until: Option<i64>,
    revoked_at: Option<i64>,
}

/// The people of one batch, by federation id and by folded name, and whether they are active.
type People = HashMap<String, (PersonId, bool)>;

impl Run<'_> {
    fn import(&mut self, tx: &mut Tx<'_>, rows: &[Row], report: &mut Report<'_>) -> Result<()> {
        let people = people_of(tx, rows, report.mode)?;
        let ids = BTreeSet::from_iter(people.values().map(|(id, _)| id.as_str()));
        let mut history = HashMap::<String, Vec<Past>>::new();
        for (person, past) in grants::table
            .filter(grants::person_id.eq_any(ids))
            .select((grants::person_id, Past::as_select()))
            .load(tx.conn)?
        {
            history.entry(person).or_default().push(past);
        }
        let mut new = Vec::new();
        for row in rows {
            if person_in(row, &people).is_ok_and(|(_, is_active)| !is_active) {
                let cells =
                    ["user", "role", "application"].map(|column| row.cell(column).unwrap_or_default());
                report.say(row, Outcome::OfLeaver, cells.join(", "));
                continue;
            }
            let Some((place, wanted)) = self.read(row, &people, report) else { continue };
            let own = history.entry(wanted.person.to_string()).or_default();
            let outcome = self.judge(tx, place, &wanted, own);
            let Some(outcome) = report.check(row, "role", outcome)? else { continue };
            let Wanted { client, role, .. } = &wanted;
            report.say(
                row,
                outcome,
                format!(
                    "{}: {role}, {}, {client}",
                    row.cell("user").unwrap_or_default(),
                    place.application.name
                ),
            );
            if matches!(outcome, Outcome::Added | Outcome::Changed) {
                own.push(Past {
                    application_id: place.application.id.to_string(),
                    client_id: client.to_string(),
                    role: role.to_string(),
                    valid_from: wanted.starts_at.unwrap_or(tx.now).millis(),
                    valid_until: wanted.until.map(Timestamp::millis),
                    revoked_at: None,
                });
                new.push(wanted);
            }
        }
        new.chunks(BATCH).try_for_each(|batch| tx.give(self.actor, self.reason, batch))
    }

    fn look_up(&mut self, tx: &mut Tx<'_>, name: &str) -> Result<()> {
        if !self.places.contains_key(name)
            && let [application] = by_name(&self.applications, name)[..]
        {
            tx.hold_roles(&application.id, Hold::Shared)?;
            let (definition, renamings) = tx.definition_and_renamings(&application.id)?;
            self.places.insert(
                name.to_owned(),
                Place {
                    application: renamings.applied_to(definition.clone(), tx.now),
                    definition,
                    renamings,
                },
            );
        }
        Ok(())
    }

    /// A cell can list several. What an application wrote, or offers, is one name whatever it contains.
    fn for_each_role(&self, row: Row) -> Result<Vec<Row>> {
        let place = row.cell("application").and_then(|name| self.places.get(name));
        let is_offered = |name: &str| {
            place.is_some_and(|own| {
                own.application.roles.iter().any(|role| text::fold(role.as_str()) == text::fold(name))
            })
        };
        let cell = row.cell("role").unwrap_or_default();
        if !cell.contains([';', ',', '|', '\n', '/', '+'])
            || source_of(&row) == GrantSource::Application
            || is_offered(cell)
        {
            return Ok(vec![row]);
        }
        let listed = cell.split([';', ',', '|', '\n']).map(str::trim).filter(|own| !own.is_empty());
        // "Read/Write" is more often one role than two.
        let roles = Vec::from_iter(listed.flat_map(|own| {
            let parts = Vec::from_iter(own.split(['/', '+']).map(str::trim));
            if !is_offered(own) && parts.iter().all(|part| is_offered(part)) { parts } else { vec![own] }
        }));
        if roles.len() > MOST_AT_ONCE {
            return Err(Refusal::BadTable {
                fault: format!("row {} lists more than {MOST_AT_ONCE} roles", row.number),
            }
            .into());
        }
        let mut base = row.clone();
        base.set("role", "");
        let with_role = |role: &&str| {
            let mut own = base.clone();
            own.set("role", *role);
            own
        };
        Ok(if roles.is_empty() { vec![base] } else { roles.iter().map(with_role).collect() })
    }

    fn read<'a>(
        &'a self,
        row: &Row,
        people: &'a People,
        report: &mut Report<'_>,
    ) -> Option<(&'a Place, Wanted<'a>)> {
        let (faults, dates) = (report.begin(row), self.options.dates);
        let person = person_in(row, people)
            .map(|(id, _)| id)
            .map_err(|refusal| report.fault(row, "user", refusal))
            .ok();
        let place = report.read(row, "application", |name| {
            self.places
                .get(name)
                .ok_or_else(|| Refusal::NoSingleApplication { field: "application", value: name.to_owned() })
        });
        let client = place.and_then(|place| {
            self.client(&place.application, row.cell("client"))
                .map_err(|refusal| report.fault(row, "client", refusal))
                .ok()
        });
        let role: Option<RoleName> = report.read(row, "role", str::parse);
        let (until, from) = (
            report.read(row, "valid_until", |own| dates.end(own)),
            report.read(row, "valid_from", |own| dates.start(own)),
        );
        if until.zip(from).is_some_and(|(until, from)| until <= from) {
            report.fault(row, "valid_until", Refusal::EndBeforeStart);
        }
        let source = source_of(row);
        let (place, role) = (place?, role?);
        let offered = || place.application.roles.iter().chain(&place.definition.roles);
        let spelt = offered().find(|own| **own == role).or_else(|| {
            offered().find(|own| {
                source == GrantSource::Import && text::fold(own.as_str()) == text::fold(role.as_str())
            })
        });
        let role = name_to_store(spelt.unwrap_or(&role), source, &place.definition, &place.renamings);
        let (person, application, client) = (person?, &place.application.id, client?);
        Some((place, Wanted { person, application, client, role, source, starts_at: from, until }))
            .filter(|_| report.faults == faults)
    }

    fn client<'a>(
        &self,
        application: &'a Application,
        written: Option<&str>,
    ) -> std::result::Result<&'a ClientId, Refusal> {
        let find = |name: &str| {
            let by_id = self.clients.iter().find(|own| own.id.as_str().eq_ignore_ascii_case(name));
            let found =
                by_id.or_else(|| self.clients.iter().find(|own| text::fold(&own.name) == text::fold(name)));
            found.map(|own| &own.id).ok_or_else(|| Refusal::UnknownClient {
                value: name.to_owned(),
                application: application.name.to_string(),
            })
        };
        application.pick_client(written.map(find).transpose()?)
    }

    fn judge(
        &self,
        tx: &mut Tx<'_>,
        place: &Place,
        wanted: &Wanted<'_>,
        history: &[Past],
    ) -> Result<Outcome> {
        let (Place { application, renamings, .. }, now) = (place, tx.now);
        let (role, until) = (renamings.current(&wanted.role, now), wanted.until.map(Timestamp::millis));
        let name = |past: &Past| past.role.parse().map(|own| renamings.current(&own, now)).ok();
        let is_live = |past: &&Past| {
            past.revoked_at.is_none() && past.valid_until.is_none_or(|end| end >= now.millis())
        };
        let here = || {
            history.iter().filter(|own| {
                own.application_id == application.id.as_str() && own.client_id == wanted.client.as_str()
            })
        };
        let aliases = renamings.with_aliases(&[role.clone()].into());
        let same = || here().filter(|own| name(own).is_some_and(|own| aliases.contains(&own)));
        let covers = |past: &Past| {
            past.valid_from <= wanted.starts_at.unwrap_or(now).max(now).millis()
                && past.valid_until.is_none_or(|end| until.is_some_and(|until| until <= end))
        };
        // An old table must not undo a revocation or an expiry. A later end than the one that has passed is a renewal.
        let was_lost = same().any(|own| !is_live(&own) && (own.revoked_at.is_some() || until.is_none()));
        if wanted.until.is_some_and(|end| end < now) {
            return Ok(Outcome::Past);
        }
        if same().filter(is_live).any(covers) {
            return Ok(Outcome::Unchanged);
        }
        if was_lost && !self.options.revive {
            return Ok(Outcome::Lost);
        }
        // The gate asks again for the whole batch. Asking here lets the report name the row.
        self.reason.may_give(self.actor, wanted, (application, renamings), now)?;
        if !application.conflicts.is_empty() {
            let with_it: Roles = here().filter(is_live).filter_map(name).chain([role]).collect();
            tx.require_separation(wanted.person, &application.id, wanted.client, &with_it)?;
        }
        Ok(if same().any(|own| is_live(&own)) { Outcome::Changed } else { Outcome::Added })
    }
}

/// What the application wrote stays its own to change.
fn source_of(row: &Row) -> GrantSource {
    match row.cell("source").map(text::fold).as_deref() {
        Some("application") => GrantSource::Application,
        _ => GrantSource::Import,
    }
}

/// A list that has both can know someone by a name that is another's here.
fn person_in<'a>(row: &Row, people: &'a People) -> std::result::Result<&'a (PersonId, bool), Refusal> {
    let [user, address] = ["user", "address"].map(|column| row.cell(column));
    let find = |name: &str| people.get(name).or_else(|| people.get(&text::fold(name)));
    let written = |cell: Option<&str>| cell.unwrap_or_default().to_owned();
    match (user.and_then(find), address.and_then(find), address.or(user)) {
        (Some(one), Some(other), _) if one != other => {
            Err(Refusal::TwoPeople { value: written(user), other: written(address) })
        }
        (Some(found), ..) | (_, Some(found), _) => Ok(found),
        (.., None) => Err(Refusal::Missing { field: "user" }),
        (.., name) => Err(Refusal::NobodyNamed { value: written(name) }),
    }
}

/// Finds them and, unless it is a preview, locks them.
fn people_of(tx: &mut Tx<'_>, rows: &[Row], mode: Mode) -> Result<People> {
    let written = BTreeSet::from_iter(
        rows.iter()
            .flat_map(|row| [row.cell("user"), row.cell("address")])
            .flatten()
            .filter(|name| !name.contains('\0')),
    );
    let folded = Vec::from_iter(written.iter().map(|name| text::fold(name)));
    let named = people::table.filter(
        people::id.eq_any(written).or(people::username.eq_any(&folded)).or(people::email.eq_any(&folded)),
    );
    let found: Vec<(String, String, String, bool)> =
        named.select((people::id, people::username, people::email, people::active)).load(tx.conn)?;
    // Nobody is disabled meanwhile, since that takes the installation lock.
    if mode != Mode::DryRun {
        tx.lock_people(&Vec::from_iter(found.iter().map(|own| own.0.clone())))?;
    }
    let by_name = found.iter().flat_map(|own| [(&own.1, own), (&own.2, own)]);
    by_name
        .chain(found.iter().map(|own| (&own.0, own)))
        .map(|(name, own)| Ok::<_, Error>((name.clone(), (own.0.parse()?, own.3))))
        .collect()
}
