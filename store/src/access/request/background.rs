//! Who would decide a request, and what they want to know.

use diesel::prelude::*;
use placet_domain::access::grant::Source;
use placet_domain::access::request::background::{AskedRole, Background, Deciders, Forecast};
use placet_domain::access::request::timeline::EventKind;
use placet_domain::access::request::{Case, State};
use placet_domain::catalog::policy::Policy;
use placet_domain::overview::median;
use placet_domain::permission::Action;
use placet_domain::{Actor, ApplicationId, PersonId, RoleName};

use crate::db::schema::access_requests as requests;
use crate::{Result, Store};

const NAMED: usize = 5;
const LATEST: i64 = 500;
const DENIALS: i64 = 3;
/// Fewer decisions say little, and would tell how one colleague's request went.
const FEWEST: usize = 3;

impl Store {
    /// `None` for anyone but its approvers, auditors and administrators, and once it is settled.
    pub fn background(&self, actor: &Actor, case: &Case) -> Result<Option<Background>> {
        let request = &case.request;
        let may_see = actor.may(Action::Decide(case)) || actor.may(Action::Audit);
        if !may_see || request.state != State::Pending {
            return Ok(None);
        }
        let (id, client) = (&request.application.id, &request.client.id);
        self.snapshot(|tx| {
            let (person, application) = (tx.known_person(&request.person.id)?, tx.known_application(id)?);
            let held = tx.grants_in(&person.id, id, client)?;
            let departments =
                tx.departments(id, [client].into(), &person.department().into_iter().collect())?;
            let role = |name: &RoleName| {
                let is_holder = held.iter().any(|grant| grant.role == *name);
                let colleagues =
                    person.department().map(|own| departments.colleagues(own, client, name, is_holder));
                AskedRole { name: name.clone(), risk: application.role(name).risk, colleagues }
            };
            let asked =
                if request.terms.roles.is_empty() { &application.roles } else { &request.terms.roles };
            let denied: Vec<String> = requests::table
                .filter(requests::person_id.eq(person.id.as_str()))
                .filter(requests::application_id.eq(id.as_str()).and(requests::client_id.eq(client.as_str())))
                .filter(requests::state.eq(<&str>::from(State::Denied)))
                .order(requests::id.desc())
                .limit(DENIALS)
                .select(requests::id)
                .load(tx.conn)?;
            let mut denials = Vec::new();
            for earlier in denied {
                let earlier = tx.case(&earlier.parse()?)?;
                let mut denial = earlier.timeline().into_iter().find(|event| event.kind == EventKind::Denied);
                denial.iter_mut().for_each(|own| own.roles = earlier.request.terms.roles.clone());
                denials.extend(denial);
            }
            Ok(Some(Background {
                department: person.department().map(str::to_owned),
                job: person.attributes.get("title").cloned(),
                manager: person.manager.as_ref().map(|own| tx.named(own.as_str())).transpose()?,
                roles: asked.iter().map(role).collect(),
                denials,
            }))
        })
    }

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
