//! Absences. A deputy's right is worked out on reading, so it begins and ends with no worker running.

use diesel::prelude::*;
use placet_domain::access::absence::{Absence, check_period};
use placet_domain::access::request::approvers::StandIn;
use placet_domain::journal::process::ProcessKind;
use placet_domain::permission::Action;
use placet_domain::{Actor, Level, Named, PersonId, Refusal, Timestamp};
use serde_json::json;

use crate::db::schema::{absences, assignments, people};
use crate::db::transaction::Tx;
use crate::{Result, Store};

macro_rules! current {
    ($now:expr) => {
        absences::table
            .filter(absences::starts_at.le($now.millis()))
            .filter(absences::ends_at.ge($now.millis()))
    };
}

impl Tx<'_> {
    /// For those of the approvers who are away now.
    pub(super) fn stand_ins<'a>(
        &mut self,
        approvers: impl Iterator<Item = &'a Named<PersonId>>,
    ) -> Result<Vec<StandIn>> {
        let approvers = Vec::from_iter(approvers);
        let rows: Vec<(String, String, String)> = current!(self.now)
            .inner_join(people::table)
            .filter(absences::person_id.eq_any(approvers.iter().map(|own| own.id.as_str())))
            .filter(people::active)
            .select((absences::person_id, people::id, people::name))
            .load(self.conn)?;
        let stand_in = |(absent, id, name): (String, String, String)| {
            let absent = (*approvers.iter().find(|own| own.id.as_str() == absent)?).clone();
            Some(StandIn { absent, deputy: Named { id: id.parse().ok()?, name } })
        };
        Ok(rows.into_iter().filter_map(stand_in).collect())
    }

    /// The person, and everyone whose deputy they are now.
    pub(super) fn seats_of(&mut self, person: &PersonId) -> Result<Vec<String>> {
        let absent =
            current!(self.now).filter(absences::deputy_id.eq(person.as_str())).select(absences::person_id);
        Ok([absent.load(self.conn)?, vec![person.to_string()]].concat())
    }

    /// One that is running or still to come.
    pub(crate) fn absence(&mut self, person: &PersonId) -> Result<Option<Absence>> {
        let row: Option<(String, String, i64, i64)> = absences::table
            .find(person.as_str())
            .inner_join(people::table)
            .filter(absences::ends_at.ge(self.now.millis()))
            .select((people::id, people::name, absences::starts_at, absences::ends_at))
            .first(self.conn)
            .optional()?;
        row.map(|(id, name, from, until)| {
            Ok(Absence { deputy: Named { id: id.parse()?, name }, from: from.into(), until: until.into() })
        })
        .transpose()
    }

    /// The highest level that any of their decisions can need.
    fn level_to_name_deputy(&mut self, id: &PersonId) -> Result<Level> {
        let mut needed =
            if self.known_person(id)?.is_admin() { self.guards()?.admin_level() } else { Level::LOWEST };
        let is_manager = self.is_manager(id)?;
        for policy in self.applications_in_use()?.iter().flat_map(|own| &own.policies) {
            let has_a_seat = policy.approver_assurance > needed
                && (policy.fallback.iter().chain(&policy.escalate_to).any(|own| own == id)
                    || is_manager && policy.stages.iter().any(|stage| stage.manager)
                    || self.bvas(&policy.stages)?.contains(id));
            if has_a_seat {
                needed = policy.approver_assurance;
            }
        }
        Ok(needed)
    }

    /// A request may need more than anything that the approver had to decide when they named their deputy.
    pub(super) fn require_deputy_named_at(&mut self, absent: &Named<PersonId>, needed: Level) -> Result<()> {
        let stored = absences::table.find(absent.id.as_str()).select(absences::level);
        let level: Option<Option<i32>> = stored.first(self.conn).optional()?;
        if level.is_some_and(|level| level.unwrap_or(Level::PASSWORD.number()) < needed.number()) {
            return Err(
                Refusal::DeputyNamedWeakly { person: absent.name.clone(), least: needed.number() }.into()
            );
        }
        Ok(())
    }

    fn approves_anything(&mut self, person: &PersonId) -> Result<bool> {
        let asked = assignments::table.filter(assignments::person_id.eq(person.as_str()));
        let as_actor = Actor::Person(self.known_person(person)?);
        Ok(diesel::select(diesel::dsl::exists(asked)).get_result(self.conn)?
            || self.is_manager(person)?
            || !self.stewarded(&as_actor)?.is_empty())
    }
}

impl Store {
    pub fn absence(&self, actor: &Actor, person: &PersonId) -> Result<Option<Absence>> {
        actor.require(Action::ActFor(person))?;
        self.read(|tx| tx.absence(person))
    }

    /// Only approvers name deputies, or anyone could use the form to learn who has an account.
    pub fn can_name_deputy(&self, person: &PersonId) -> Result<bool> {
        self.read(|tx| tx.approves_anything(person))
    }

    pub fn level_to_name_deputy(&self, person: &PersonId) -> Result<Level> {
        self.read(|tx| tx.level_to_name_deputy(person))
    }

    pub fn plan_absence(
        &self,
        actor: &Actor,
        person: &PersonId,
        deputy: &str,
        period: (Timestamp, Timestamp),
    ) -> Result<()> {
        self.plan_absence_at(actor, Level::default(), person, deputy, period)
    }

    /// It replaces an earlier one. `level` is that of the actor's sign-in, and `deputy` a username, an address or a federation id.
    pub fn plan_absence_at(
        &self,
        actor: &Actor,
        level: Level,
        person: &PersonId,
        deputy: &str,
        (from, until): (Timestamp, Timestamp),
    ) -> Result<()> {
        actor.require(Action::ActFor(person))?;
        self.write(|tx| {
            if !tx.approves_anything(person)? {
                return Err(Refusal::NotAllowed.into());
            }
            level.require(tx.level_to_name_deputy(person)?)?;
            let deputy =
                tx.find_active(deputy)?.ok_or_else(|| Refusal::NobodyNamed { value: deputy.to_owned() })?.id;
            if deputy == *person {
                return Err(Refusal::Oneself.into());
            }
            check_period(from, until, tx.now)?;
            tx.lock_person(person)?;
            diesel::delete(absences::table.find(person.as_str())).execute(tx.conn)?;
            let row = (
                absences::person_id.eq(person.as_str()),
                absences::deputy_id.eq(deputy.as_str()),
                absences::starts_at.eq(from.millis()),
                absences::ends_at.eq(until.millis()),
                absences::level.eq(level.number()),
            );
            diesel::insert_into(absences::table).values(row).execute(tx.conn)?;
            let waiting = assignments::table
                .filter(assignments::person_id.eq(person.as_str()))
                .filter(assignments::awaited.eq(true));
            for request in waiting
                .order(assignments::request_id)
                .select(assignments::request_id)
                .load::<String>(tx.conn)?
            {
                tx.wake_if_open(&ProcessKind::Approval.of(&request))?;
            }
            tx.audit(
                actor,
                "absence.planned",
                person,
                json!({ "deputy": deputy, "from": from, "until": until, "assurance": level }),
            )
        })
    }

    pub fn end_absence(&self, actor: &Actor, person: &PersonId) -> Result<()> {
        actor.require(Action::ActFor(person))?;
        self.write(|tx| match diesel::delete(absences::table.find(person.as_str())).execute(tx.conn)? {
            0 => Ok(()),
            _ => tx.audit(actor, "absence.ended", person, json!({})),
        })
    }
}
