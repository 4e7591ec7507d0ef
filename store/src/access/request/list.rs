//! Lists of requests.

use diesel::prelude::*;
use placet_domain::access::request::{AccessRequest, State};
use placet_domain::permission::Reach;
use placet_domain::{Actor, ApplicationId, Named, PersonId, RequestId};

use super::row::{from_row, named_requests};
use crate::db::schema::{access_requests as requests, assignments, decisions};
use crate::db::transaction::Tx;
use crate::{Result, Store};

/// Narrows what the actor may see anyway.
#[derive(Clone, Debug, Default)]
pub struct RequestFilter {
    pub person: Option<PersonId>,
    /// For themselves or for someone else.
    pub made_by: Option<PersonId>,
    pub application: Option<ApplicationId>,
    pub states: Option<Vec<State>>,
    pub decided_by: Option<PersonId>,
    /// For one page, with no cursor.
    pub oldest_first: bool,
    /// The cursor: only requests older than this one.
    pub before: Option<RequestId>,
}

/// The assignments that wait for one of the `$seats`, in requests in which `$person` could still count.
macro_rules! awaiting {
    ($person:expr, $seats:expr) => {{
        let own = requests::table.filter(requests::person_id.eq($person.as_str())).select(requests::id);
        let decided = decisions::table
            .filter(decisions::request_id.eq(assignments::request_id))
            .filter(decisions::person_id.eq($person.as_str()));
        assignments::table
            .filter(assignments::person_id.eq_any($seats).and(assignments::awaited.eq(true)))
            .filter(assignments::request_id.ne_all(own))
            .filter(diesel::dsl::not(diesel::dsl::exists(decided)))
    }};
}

impl Tx<'_> {
    /// Newest first.
    pub(crate) fn latest_requests(&mut self, person: &PersonId, most: i64) -> Result<Vec<AccessRequest>> {
        let own =
            named_requests!().filter(requests::person_id.eq(person.as_str())).order(requests::id.desc());
        own.limit(most).load(self.conn)?.into_iter().map(|row| from_row(row, self.now)).collect()
    }

    pub(in crate::access) fn pending_of(&mut self, people: &[String]) -> Result<Vec<AccessRequest>> {
        let theirs = named_requests!().filter(requests::person_id.eq_any(people));
        let pending = theirs.filter(requests::state.eq(<&str>::from(State::Pending))).order(requests::id);
        pending.load(self.conn)?.into_iter().map(|row| from_row(row, self.now)).collect()
    }
}

impl Store {
    /// Newest first, with the cursor for the next page if there is one.
    pub fn requests(
        &self,
        actor: &Actor,
        filter: &RequestFilter,
        most: usize,
    ) -> Result<(Vec<AccessRequest>, Option<RequestId>)> {
        let assigned = |person: &PersonId| {
            assignments::table
                .filter(assignments::person_id.eq(person.to_string()))
                .select(assignments::request_id)
        };
        let made_by = |person: &PersonId| {
            requests::person_id.eq(person.to_string()).or(requests::requested_by.eq(person.to_string()))
        };
        let mut query =
            named_requests!().order(requests::id.desc()).limit(i64::try_from(most)? + 1).into_boxed();
        let (mut own_application, mut own_person) = (None, None);
        match actor.reach() {
            Reach::All => {}
            // Each of these filters implies the involvement, and has an index that the OR below would defeat.
            Reach::Involving(me)
                if [&filter.person, &filter.made_by, &filter.decided_by].contains(&&Some(me.clone())) => {}
            Reach::Involving(me) => {
                query = query.filter(made_by(me).or(requests::id.eq_any(assigned(me))));
            }
            Reach::Within { application, person } => {
                (own_application, own_person) = (Some(application), person)
            }
        }
        for person in filter.person.iter().chain(own_person) {
            query = query.filter(requests::person_id.eq(person.as_str()));
        }
        for application in filter.application.iter().chain(own_application) {
            query = query.filter(requests::application_id.eq(application.as_str()));
        }
        if filter.oldest_first {
            query = query.order(requests::created_at);
        }
        if let Some(states) = &filter.states {
            query = query.filter(requests::state.eq_any(states.iter().map(<&str>::from)));
        }
        if let Some(person) = &filter.made_by {
            query = query.filter(made_by(person));
        }
        if let Some(approver) = &filter.decided_by {
            let decided = decisions::table.filter(decisions::person_id.eq(approver.as_str()));
            query = query.filter(requests::id.eq_any(decided.select(decisions::request_id)));
        }
        if let Some(cursor) = &filter.before {
            query = query.filter(requests::id.lt(cursor.as_str()));
        }

        let page =
            self.read(|tx| query.load(tx.conn)?.into_iter().map(|row| from_row(row, tx.now)).collect())?;
        Ok(crate::db::query::paged(page, most, |last: &AccessRequest| last.id.clone()))
    }

    /// Those that wait for the actor's decision, paged in the same way.
    pub fn inbox(
        &self,
        actor: &Actor,
        before: Option<&RequestId>,
        most: usize,
    ) -> Result<(Vec<AccessRequest>, Option<RequestId>)> {
        let approver = actor.in_person()?.id;
        let page = self.read(|tx| {
            let seats = tx.seats_of(&approver)?;
            let waiting = awaiting!(approver, seats).select(assignments::request_id).distinct();
            let mut ids =
                waiting.order(assignments::request_id.desc()).limit(i64::try_from(most)? + 1).into_boxed();
            if let Some(cursor) = before {
                ids = ids.filter(assignments::request_id.lt(cursor.as_str()));
            }
            let ids: Vec<String> = ids.load(tx.conn)?;
            let rows = named_requests!().filter(requests::id.eq_any(ids)).order(requests::id.desc());
            rows.load(tx.conn)?.into_iter().map(|row| from_row(row, tx.now)).collect()
        })?;
        Ok(crate::db::query::paged(page, most, |last: &AccessRequest| last.id.clone()))
    }

    /// The applications of the requests that wait for the actor, or of those that they have `decided`.
    pub fn inbox_applications(&self, actor: &Actor, decided: bool) -> Result<Vec<Named<ApplicationId>>> {
        let approver = actor.in_person()?.id;
        self.read(|tx| {
            let ids: Vec<String> = if decided {
                let own = decisions::table
                    .inner_join(requests::table)
                    .filter(decisions::person_id.eq(approver.as_str()));
                own.select(requests::application_id).distinct().load(tx.conn)?
            } else {
                let seats = assignments::person_id.eq_any(tx.seats_of(&approver)?);
                let own = assignments::table
                    .inner_join(requests::table)
                    .filter(seats.and(assignments::awaited.eq(true)));
                own.select(requests::application_id).distinct().load(tx.conn)?
            };
            let all = tx.applications_in_use()?;
            Ok(all
                .iter()
                .filter(|own| ids.iter().any(|id| id == own.id.as_str()))
                .map(|own| own.named())
                .collect())
        })
    }

    /// How many requests wait for this person's decision.
    pub fn inbox_size(&self, person: &PersonId) -> Result<i64> {
        self.read(|tx| {
            let seats = tx.seats_of(person)?;
            let requests = diesel::dsl::count(assignments::request_id).aggregate_distinct();
            Ok(awaiting!(person, seats).select(requests).get_result(tx.conn)?)
        })
    }
}
