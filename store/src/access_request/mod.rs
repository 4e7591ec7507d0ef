//! Access requests. The domain decides what changes; this writes it, under the requester's lock.

mod assign;
mod change;
mod list;
mod row;
mod submit;

use diesel::prelude::*;
use placet_domain::access_request::decision::Decision;
use placet_domain::access_request::{Assignment, Case, Revocation};
use placet_domain::grant::Grant;
use placet_domain::permission::Action;
use placet_domain::policy::Policy;
use placet_domain::{Actor, ApplicationId, Named, Refusal, RequestId, Roles};

pub use self::list::RequestFilter;
pub use self::submit::Submitted;
use crate::schema::{assignments, decisions, people, revocations};
use crate::transaction::Tx;
use crate::{Result, Store};

impl Tx<'_> {
    fn case(&mut self, id: &RequestId) -> Result<Case> {
        let request = self.request(id)?.ok_or(Refusal::UnknownRequest)?;
        let revocation = if request.revoked_at.is_some() { Some(self.revocation(id)?) } else { None };
        let application = self.known_application(&request.application.id)?;
        let current_approvers =
            application.policy(&request.client.id).into_iter().flat_map(Policy::approvers).cloned().collect();
        Ok(Case {
            request,
            current_approvers,
            assignments: self.assignments(id)?,
            decisions: self.decisions(id)?,
            revocation,
        })
    }

    /// Either name of a rename stands for the one that the application offers now.
    fn offered_names(&mut self, application: &ApplicationId, given: &Roles) -> Result<Roles> {
        let (definition, renamings) = self.stored_application(application)?;
        Ok(given
            .iter()
            .map(|role| {
                renamings.current(
                    &crate::grant::name_to_store(
                        role,
                        placet_domain::grant::Source::Approval,
                        &definition,
                        &renamings,
                    ),
                    self.now,
                )
            })
            .collect())
    }

    fn assignments(&mut self, request: &RequestId) -> Result<Vec<Assignment>> {
        let rows: Vec<(i32, String, String)> = assignments::table
            .inner_join(people::table)
            .filter(assignments::request_id.eq(request.as_str()))
            .order((assignments::stage, people::name))
            .select((assignments::stage, people::id, people::name))
            .load(self.conn)?;
        rows.into_iter()
            .map(|(stage, id, name)| {
                Ok(Assignment { stage: stage.try_into()?, approver: Named { id: id.parse()?, name } })
            })
            .collect()
    }

    fn decisions(&mut self, request: &RequestId) -> Result<Vec<Decision>> {
        type Row = ((String, String), i32, String, String, String, i32, i64);
        let rows: Vec<Row> = decisions::table
            .inner_join(people::table)
            .filter(decisions::request_id.eq(request.as_str()))
            .order(decisions::position)
            .select((
                (people::id, people::name),
                decisions::stage,
                decisions::verdict,
                decisions::terms,
                decisions::comment,
                decisions::level,
                decisions::decided_at,
            ))
            .load(self.conn)?;
        let decision = |((id, name), stage, verdict, terms, comment, level, at): Row| {
            Ok(Decision {
                stage: stage.try_into()?,
                by: Named { id: id.parse()?, name },
                verdict: verdict.parse()?,
                terms: serde_json::from_str(&terms)?,
                comment,
                level: level.try_into()?,
                at: at.into(),
            })
        };
        rows.into_iter().map(decision).collect()
    }

    fn revocation(&mut self, request: &RequestId) -> Result<Revocation> {
        let (id, name, reason): (String, String, String) = revocations::table
            .inner_join(people::table)
            .filter(revocations::request_id.eq(request.as_str()))
            .select((people::id, people::name, revocations::reason))
            .first(self.conn)?;
        Ok(Revocation { by: Named { id: id.parse()?, name }, reason })
    }
}

impl Store {
    pub fn case(&self, actor: &Actor, id: &RequestId) -> Result<Case> {
        let case = self.snapshot(|tx| tx.case(id))?;
        actor.require(Action::View(&case))?;
        Ok(case)
    }

    /// What the requester holds in the request's application and client.
    pub fn held_by_requester(&self, actor: &Actor, case: &Case) -> Result<Vec<Grant>> {
        actor.require(Action::View(case))?;
        let request = &case.request;
        self.read(|tx| tx.grants_in(&request.person.id, &request.application.id, &request.client.id))
    }
}
