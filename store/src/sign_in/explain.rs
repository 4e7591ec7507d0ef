//! Gathers what it takes to say why someone holds a role, or does not.

use diesel::prelude::*;
use placet_domain::access::explanation::{Explanation, History};
use placet_domain::access::grant::Grant;
use placet_domain::permission::Action;
use placet_domain::sign_in::claims::Claims;
use placet_domain::{Actor, ApplicationId, ClientId, PersonId, Refusal};

use crate::db::schema::access_requests as requests;
use crate::{Result, Store};

pub struct Explained {
    /// What a sign-in would carry now.
    pub claims: Claims,
    pub roles: Vec<Explanation>,
    /// Other applications' grants that the claims carry too.
    pub foreign: Vec<Grant>,
    pub can_revoke: bool,
    /// The requests that the actor may open.
    pub viewable: Vec<placet_domain::RequestId>,
}

impl Store {
    pub fn explain(
        &self,
        actor: &Actor,
        person: &PersonId,
        (id, client): (&ApplicationId, &ClientId),
    ) -> Result<Explained> {
        self.snapshot(|tx| {
            let application = tx.known_application(id)?;
            let stewards = tx.stewards(&application, client)?;
            let may_see = |person: &_| actor.may(Action::Explain { person, stewards: &stewards });
            let person = tx.person(person)?.filter(may_see).ok_or(Refusal::NoSuchUser)?;
            let mut records = tx.records(&person.id)?;
            records.retain(|own| own.grant.is_for(id, client));
            let asked: Vec<String> = requests::table
                .filter(requests::person_id.eq(person.id.as_str()))
                .filter(requests::application_id.eq(id.as_str()).and(requests::client_id.eq(client.as_str())))
                .select(requests::id)
                .load(tx.conn)?;
            let cases = asked.iter().map(|id| tx.case(&id.parse()?)).collect::<Result<Vec<_>>>()?;
            let mut held = tx.grants(&person.id)?;
            // Answering for one application is no reason to read a stranger's roles in the others.
            if records.is_empty() && !actor.may(Action::Explain { person: &person, stewards: &[] }) {
                held.clear();
            }
            let claims = tx.claims(&held, &person, &application, Some(client))?;
            let reader = tx.with_guarded_aliases(&application)?;
            held.retain(|own| reader.lists(own) && own.client.id == *client && own.application.id != *id);
            let history =
                History { application: &application, client, records: &records, cases: &cases, now: tx.now };
            let (mut roles, eligibility) = (history.explain(), tx.eligibility(&person.id)?);
            let matches = tx.matches_of(&eligibility.profile)?;
            for origin in roles.iter_mut().flat_map(Explanation::origins_mut) {
                origin.rule = matches.get(&origin.grant.id).cloned();
            }
            if let Err(refusal) = eligibility.check(&application, client) {
                roles.iter_mut().for_each(|role| role.bar(&refusal));
            }
            Ok(Explained {
                roles,
                can_revoke: actor.may(Action::TakeRole { person: &person, stewards: &stewards }),
                viewable: cases
                    .iter()
                    .filter(|case| actor.may(Action::View(case)))
                    .map(|case| case.request.id.clone())
                    .collect(),
                foreign: held,
                claims,
            })
        })
    }
}
