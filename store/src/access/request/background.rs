//! Who would decide a request, and what they want to know.

use diesel::prelude::*;
use placet_domain::access::grant::Source;
use placet_domain::access::request::State;
use placet_domain::access::request::background::{Deciders, Forecast};
use placet_domain::catalog::policy::Policy;
use placet_domain::overview::median;
use placet_domain::{ApplicationId, PersonId};

use crate::db::schema::access_requests as requests;
use crate::{Result, Store};

const NAMED: usize = 5;
const LATEST: i64 = 500;
/// Fewer decisions say little, and would tell how one colleague's request went.
const FEWEST: usize = 3;

impl Store {
    pub fn forecast(
        &self,
        person: &PersonId,
        application: &ApplicationId,
        policy: &Policy,
    ) -> Result<Forecast> {
        self.snapshot(|tx| {
            let mut stages = Vec::new();
            for stage in &policy.stages {
                let approvers = tx.approvers_for(std::slice::from_ref(stage), person)?;
                let mut people = tx.active_people(approvers.iter().filter(|id| *id != person))?;
                let others = people.len().saturating_sub(NAMED);
                people.truncate(NAMED);
                stages.push(Deciders {
                    people,
                    others,
                    quorum: stage.quorum,
                    for_roles: stage.for_roles.clone(),
                });
            }
            let latest: Vec<(String, String, String, i64, Option<i64>)> = requests::table
                .filter(requests::application_id.eq(application.as_str()))
                .order(requests::id.desc())
                .limit(LATEST)
                .select((
                    requests::client_id,
                    requests::source,
                    requests::state,
                    requests::created_at,
                    requests::settled_at,
                ))
                .load(tx.conn)?;
            let decided = [State::Approved, State::Granted, State::Denied].map(<&str>::from);
            let mut times =
                Vec::from_iter(latest.into_iter().filter_map(|(client, source, state, from, until)| {
                    let is_alike =
                        client == policy.client.as_str() && source == <&str>::from(Source::Approval);
                    Some(until.filter(|_| is_alike && decided.contains(&state.as_str()))? - from)
                }));
            Ok(Forecast { stages, usually: median(&mut times).filter(|_| times.len() >= FEWEST) })
        })
    }
}
