//! Imports grants, a batch of rows at a time. It adds and prolongs, and takes nothing away.

mod row;

use std::collections::{BTreeSet, HashMap, HashSet};
use std::hash::{BuildHasher, RandomState};

use diesel::prelude::*;
use placet_domain::access::eligibility::ClosedClients;
use placet_domain::access::gate::{Reason, Wanted};
use placet_domain::catalog::application::{Application, by_name};
use placet_domain::catalog::renamings::Renamings;
use placet_domain::intake::table::{Options, Outcome, Row, Source};
use placet_domain::{Actor, ClientId, Named, PersonId, RoleName, Roles, Timestamp, text};

use self::row::{people_of, person_in};
use super::plan::{Plan, Step};
use super::{Report, in_batches};
pub(super) use crate::access::BATCH;
use crate::db::schema::grants;
use crate::db::transaction::{Hold, Tx};
use crate::{Error, Result, Store};

pub(super) fn check(
    store: &Store,
    by: (&Actor, Options),
    source: &mut impl Source,
    report: &mut Report<'_>,
    plan: &mut Plan<'_>,
) -> Result<()> {
    let (mut run, mut earlier) = (store.read(|tx| Run::new(tx, by))?, Earlier::default());
    in_batches(source, BATCH, |mut rows| {
        rows.retain(|row| !report.skips(row, &["user", "role", "application"]));
        store.read(|tx| run.look_up(tx, &rows))?;
        let mut batch = Vec::new();
        let mut check = |batch: Vec<Row>| {
            let new = store.snapshot(|tx| {
                let people = people_of(tx, &batch)?;
                Ok(Vec::from_iter(
                    run.judge_all(tx, (&batch, &people), &mut earlier, report)?
                        .into_iter()
                        .map(|(row, _)| row.clone()),
                ))
            })?;
            if report.faults == 0 { plan.add(Step::Rows, new) } else { Ok(()) }
        };
        for row in rows {
            batch.extend(run.for_each_role(row)?);
            if batch.len() >= BATCH {
                check(std::mem::take(&mut batch))?;
            }
        }
        check(batch)
    })
}

pub(super) fn give(
    tx: &mut Tx<'_>,
    by: (&Actor, Options),
    rows: Vec<Row>,
    report: &mut Report<'_>,
) -> Result<()> {
    // Nobody is disabled meanwhile, since that takes the installation lock.
    let (mut run, people) = (Run::new(tx, by)?, people_of(tx, &rows)?);
    tx.lock_people(&Vec::from_iter(people.values().map(|(id, _)| id.to_string())))?;
    run.look_up(tx, &rows)?;
    let (rows, wanted): (Vec<_>, Vec<_>) =
        run.judge_all(tx, (&rows, &people), &mut Earlier::default(), report)?.into_iter().unzip();
    // The gate refuses before it writes. A batch that failed for good would hold up every later import and export.
    match tx.give(run.actor, Reason::Import, &wanted) {
        Err(Error::Refused(refusal)) => {
            rows.iter().for_each(|row| report.fault(row, "role", refusal.clone()))
        }
        given => given?,
    }
    Ok(())
}

/// What earlier batches of a check would have given. It keeps hashes, so that a million take a few megabytes.
#[derive(Default)]
struct Earlier(HashSet<u64>, RandomState);

impl Earlier {
    /// Whether it is the first with that very period.
    fn add(&mut self, own: &Wanted<'_>) -> bool {
        let period = [own.starts_at, own.until].map(|time| time.map(Timestamp::millis));
        self.0.insert(self.1.hash_one((self.key(own, &own.role), period)))
    }

    fn key(&self, own: &Wanted<'_>, role: &RoleName) -> u64 {
        self.1.hash_one([own.person.as_str(), own.application.as_str(), own.client.as_str(), role.as_str()])
    }
}

struct Run<'a> {
    actor: &'a Actor,
    options: Options,
    clients: Vec<Named<ClientId>>,
    closed: ClosedClients,
    applications: Vec<Application>,
    /// By what the table calls the application.
    places: HashMap<String, Place>,
}

struct Place {
    application: Application,
    definition: Application,
    renamings: Renamings,
    /// The names that take part in a conflict.
    apart: Roles,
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

impl<'r> Run<'r> {
    fn new(tx: &mut Tx<'_>, (actor, options): (&'r Actor, Options)) -> Result<Self> {
        let clients = tx
            .client_names()?
            .into_iter()
            .map(|(id, name)| Ok(Named { id: id.parse()?, name }))
            .collect::<Result<_>>()?;
        let applications = tx.applications()?.into_iter().filter(|own| !own.retired).collect();
        Ok(Self {
            actor,
            options,
            clients,
            closed: tx.closed_clients()?,
            applications,
            places: HashMap::new(),
        })
    }

    /// Gives the rows that add or prolong a grant.
    fn judge_all<'a>(
        &'a self,
        tx: &mut Tx<'_>,
        (rows, people): (&'a [Row], &'a People),
        earlier: &mut Earlier,
        report: &mut Report<'_>,
    ) -> Result<Vec<(&'a Row, Wanted<'a>)>> {
        let ids = BTreeSet::from_iter(people.values().map(|(id, _)| id.as_str()));
        let mut history = HashMap::<String, Vec<Past>>::new();
        for (person, past) in grants::table
            .filter(grants::person_id.eq_any(ids).and(grants::rule_id.is_null()))
            .select((grants::person_id, Past::as_select()))
            .load(tx.conn)?
        {
            history.entry(person).or_default().push(past);
        }
        let mut new = Vec::new();
        for row in rows {
            // As an imported grant, a rule's would outlast its condition.
            let is_a_rules = row.cell("source").is_some_and(|own| text::fold(own) == "rule");
            if is_a_rules || person_in(row, people).is_ok_and(|(_, is_active)| !is_active) {
                let cells =
                    ["user", "role", "application"].map(|column| row.cell(column).unwrap_or_default());
                report.say(
                    row,
                    if is_a_rules { Outcome::Unchanged } else { Outcome::OfLeaver },
                    cells.join(", "),
                );
                continue;
            }
            let Some((place, wanted)) = self.read(row, people, report) else { continue };
            let own = history.entry(wanted.person.to_string()).or_default();
            let outcome = self.judge(tx, place, &wanted, own, earlier);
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
                new.push((row, wanted));
            }
        }
        Ok(new)
    }

    fn look_up(&mut self, tx: &mut Tx<'_>, rows: &[Row]) -> Result<()> {
        for name in BTreeSet::from_iter(rows.iter().filter_map(|row| row.cell("application"))) {
            if !self.places.contains_key(name)
                && let [application] = by_name(&self.applications, name)[..]
            {
                tx.hold_roles(&application.id, Hold::Shared)?;
                let (definition, renamings) = tx.definition_and_renamings(&application.id)?;
                let application = renamings.applied_to(definition.clone(), tx.now);
                let apart =
                    renamings.with_aliases(&application.conflicts.iter().flatten().cloned().collect());
                self.places.insert(name.to_owned(), Place { application, definition, renamings, apart });
            }
        }
        Ok(())
    }

    fn judge(
        &self,
        tx: &mut Tx<'_>,
        place: &Place,
        wanted: &Wanted<'_>,
        history: &[Past],
        earlier: &mut Earlier,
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
        Reason::Import.may_give(self.actor, wanted, (application, renamings), now)?;
        if self.closed.restrict(application, wanted.client) {
            self.closed.check(&tx.profile(wanted.person)?, application, wanted.client)?;
        }
        if !application.conflicts.is_empty() {
            let planned =
                place.apart.iter().filter(|own| earlier.0.contains(&earlier.key(wanted, own))).cloned();
            let with_it: Roles =
                here().filter(is_live).filter_map(name).chain(planned).chain([role.clone()]).collect();
            tx.require_separation(wanted.person, &application.id, wanted.client, &with_it)?;
            let key = place.apart.contains(&role).then(|| earlier.key(wanted, &role));
            earlier.0.extend(key);
        }
        if !earlier.add(wanted) {
            return Ok(Outcome::Unchanged);
        }
        Ok(if same().any(|own| is_live(&own)) { Outcome::Changed } else { Outcome::Added })
    }
}
