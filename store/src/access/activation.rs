//! The record of each time that a role on demand was switched on.

use diesel::prelude::*;
use placet_domain::access::activation::{Activation, Demand};
use placet_domain::permission::Action;
use placet_domain::{ActivationId, Actor, ApplicationId, Named, Refusal, Span, Timestamp};

use crate::db::query::{new_id, paged};
use crate::db::schema::{activations, applications, clients, grants, people};
use crate::db::transaction::Tx;
use crate::{Result, Store};

/// The same demand again within this time is a double click.
const REPEAT: Span = Span::seconds(10);

#[derive(Queryable, Selectable, Insertable)]
#[diesel(table_name = activations, treat_none_as_default_value = false)]
struct Row {
    id: String,
    grant_id: String,
    person_id: String,
    application_id: String,
    role: String,
    reason: String,
    level: i32,
    started_at: i64,
    valid_until: i64,
    ended_at: Option<i64>,
}

/// With the names of its person and application, its client, and how its grant ends.
type Joined = (Row, (String, String), (String, String), (Option<i64>, Option<i64>));

macro_rules! named_activations {
    () => {
        activations::table
            .inner_join(
                grants::table
                    .inner_join(people::table)
                    .inner_join(applications::table)
                    .inner_join(clients::table)
                    .on(grants::id.eq(activations::grant_id)),
            )
            .order(activations::id.desc())
            .select((
                Row::as_select(),
                (people::name, applications::name),
                (clients::id, clients::name),
                (grants::revoked_at, grants::valid_until),
            ))
    };
}

fn from_row(
    (row, (person, application), (client, name), (revoked_at, end)): Joined,
    now: Timestamp,
) -> Result<Activation> {
    let cut_short = row.ended_at.into_iter().chain(revoked_at).min();
    let valid_until = Timestamp::from(cut_short.into_iter().chain(end).fold(row.valid_until, i64::min));
    Ok(Activation {
        id: row.id.parse()?,
        person: Named { id: row.person_id.parse()?, name: person },
        application: Named { id: row.application_id.parse()?, name: application },
        client: Named { id: client.parse()?, name },
        role: row.role.parse()?,
        reason: row.reason,
        level: row.level.try_into()?,
        started_at: row.started_at.into(),
        is_running: cut_short.is_none() && now <= valid_until,
        valid_until,
    })
}

impl Tx<'_> {
    /// With the id of its grant.
    fn activation(&mut self, id: &str) -> Result<(Activation, String)> {
        let found: Option<Joined> =
            named_activations!().filter(activations::id.eq(id)).first(self.conn).optional()?;
        let found = found.ok_or(Refusal::UnknownEntry)?;
        let grant = found.0.grant_id.clone();
        Ok((from_row(found, self.now)?, grant))
    }

    fn end_activations(&mut self, ids: &[&str]) -> Result<()> {
        let own = activations::table.filter(activations::id.eq_any(ids));
        Ok(diesel::update(own)
            .set(activations::ended_at.eq(self.now.millis()))
            .execute(self.conn)
            .map(drop)?)
    }
}

impl Store {
    /// One that is running is replaced, so the period always counts from the latest reason.
    pub fn switch_on(&self, actor: &Actor, demand: &Demand) -> Result<Activation> {
        let (person, reason) = (actor.in_person()?.id, demand.reason()?);
        self.write(|tx| {
            tx.lock_person(&person)?;
            let held = tx.held_grants(&person)?;
            let meant = demand.grant(&held)?;
            let alike = held
                .iter()
                .filter(|own| own.is_for(&demand.application, &meant.client.id) && own.role == meant.role);
            let running = named_activations!()
                .filter(activations::person_id.eq(person.as_str()))
                .filter(activations::grant_id.eq_any(alike.map(|own| own.id.as_str())))
                .filter(activations::ended_at.is_null().and(activations::valid_until.ge(tx.now.millis())));
            let running = running
                .load(tx.conn)?
                .into_iter()
                .map(|row| from_row(row, tx.now))
                .collect::<Result<Vec<_>>>()?;
            if let Some(same) = running.iter().find(|own| {
                own.reason == reason
                    && tx.now < own.started_at + REPEAT
                    && demand.period.is_none_or(|period| own.started_at + period == own.valid_until)
            }) {
                return Ok(same.clone());
            }
            let (grant, until) = tx.switch_on(actor, demand)?;
            tx.end_activations(&Vec::from_iter(running.iter().map(|own| own.id.as_str())))?;
            let row = Row {
                id: new_id(),
                grant_id: grant.id.to_string(),
                person_id: person.to_string(),
                application_id: demand.application.to_string(),
                role: grant.role.to_string(),
                reason: reason.clone(),
                level: demand.level.number(),
                started_at: tx.now.millis(),
                valid_until: until.millis(),
                ended_at: None,
            };
            diesel::insert_into(activations::table).values(&row).execute(tx.conn)?;
            Ok(tx.activation(&row.id)?.0)
        })
    }

    /// For its holder, and for whoever could take the role from them. One that is over stays as it is.
    pub fn switch_off(&self, actor: &Actor, id: &ActivationId) -> Result<Activation> {
        self.write(|tx| {
            let (Activation { person, application, client, .. }, grant) = tx.activation(id.as_str())?;
            let application = tx.known_application(&application.id)?;
            let (holder, stewards) = (tx.known_person(&person.id)?, tx.stewards(&application, &client.id)?);
            if !actor.may(Action::TakeRole { person: &holder, stewards: &stewards }) {
                return Err(Refusal::UnknownEntry.into());
            }
            tx.lock_person(&person.id)?;
            if tx.activation(id.as_str())?.0.is_running {
                tx.switch_off(actor, &person.id, &grant)?;
                tx.end_activations(&[id.as_str()])?;
            }
            Ok(tx.activation(id.as_str())?.0)
        })
    }

    /// Newest first: the actor's own, or an application's in the clients that they answer for.
    pub fn activations(
        &self,
        actor: &Actor,
        application: Option<&ApplicationId>,
        before: Option<&ActivationId>,
        most: usize,
    ) -> Result<(Vec<Activation>, Option<ActivationId>)> {
        self.snapshot(|tx| {
            let query = named_activations!().limit(i64::try_from(most)? + 1).into_boxed();
            let mut query = match application {
                Some(id) => query
                    .filter(activations::application_id.eq(id.as_str()))
                    .filter(grants::client_id.eq_any(tx.require_insight(actor, id)?)),
                None => query.filter(activations::person_id.eq(actor.in_person()?.id.to_string())),
            };
            if let Some(cursor) = before {
                query = query.filter(activations::id.lt(cursor.as_str()));
            }
            let all =
                query.load(tx.conn)?.into_iter().map(|row| from_row(row, tx.now)).collect::<Result<_>>()?;
            Ok(paged(all, most, |last| last.id.clone()))
        })
    }
}
