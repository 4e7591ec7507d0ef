//! Reads a request with everyone who had a say in it.

use diesel::prelude::*;
use placet_domain::access::request::approvers::Assignment;
use placet_domain::access::request::decision::Decision;
use placet_domain::access::request::note::Note;
use placet_domain::access::request::{Case, Revocation};
use placet_domain::{Named, Refusal, RequestId};

use crate::Result;
use crate::db::schema::{assignments, decisions, people, request_notes as notes, revocations};
use crate::db::transaction::Tx;

impl Tx<'_> {
    pub(crate) fn case(&mut self, id: &RequestId) -> Result<Case> {
        let mut case = Case::new(self.request(id)?.ok_or(Refusal::UnknownRequest)?);
        let request = &case.request;
        if let Some(policy) = self.known_application(&request.application.id)?.policy(&request.client.id) {
            case.current_approvers = self.approvers_for(&policy.stages, &request.person.id)?;
        }
        case.submitter = request.requested_by.as_ref().map(|by| self.named(by.as_str())).transpose()?;
        if request.revoked_at.is_some() {
            case.revocation = self.revocation(id)?;
        }
        if request.granted_at.is_some() {
            let with_the_request = request.revoked_at.filter(|_| case.revocation.is_some());
            case.retractions = self.retractions(id)?;
            case.retractions.retain(|own| Some(own.at) != with_the_request);
        }
        case.assignments = self.assignments(id)?;
        if !case.assignments.is_empty() {
            case.stand_ins = self.stand_ins(case.assignments.iter().map(|own| &own.approver))?;
        }
        Ok(Case { decisions: self.decisions(id)?, notes: self.notes(id)?, ..case })
    }

    fn notes(&mut self, request: &RequestId) -> Result<Vec<Note>> {
        type Row = (String, i32, Option<(String, String)>, Option<String>, String, i64);
        let rows: Vec<Row> = notes::table
            .left_join(people::table)
            .filter(notes::request_id.eq(request.as_str()))
            .order(notes::position)
            .select((
                notes::kind,
                notes::stage,
                (people::id, people::name).nullable(),
                notes::handed_to,
                notes::text,
                notes::made_at,
            ))
            .load(self.conn)?;
        let note = |(kind, stage, by, to, text, at): Row| {
            let by = by.map(|(id, name)| id.parse().map(|id| Named { id, name })).transpose()?;
            let to = to.map(|id| self.named(&id)).transpose()?;
            Ok(Note { kind: kind.parse()?, stage: stage.try_into()?, by, to, text, at: at.into() })
        };
        rows.into_iter().map(note).collect()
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
        type Row = ((String, String), i32, String, String, String, (i32, String), i64, Option<String>);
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
                (decisions::level, decisions::methods),
                decisions::decided_at,
                decisions::on_behalf_of,
            ))
            .load(self.conn)?;
        let decision = |((id, name), stage, verdict, terms, comment, (level, methods), at, absent): Row| {
            Ok(Decision {
                stage: stage.try_into()?,
                by: Named { id: id.parse()?, name },
                on_behalf_of: absent.map(|id| self.named(&id)).transpose()?,
                verdict: verdict.parse()?,
                terms: serde_json::from_str(&terms)?,
                comment,
                level: level.try_into()?,
                methods: methods.split_whitespace().map(str::to_owned).collect(),
                at: at.into(),
            })
        };
        rows.into_iter().map(decision).collect()
    }

    fn revocation(&mut self, request: &RequestId) -> Result<Option<Revocation>> {
        let row: Option<(String, String, String)> = revocations::table
            .inner_join(people::table)
            .filter(revocations::request_id.eq(request.as_str()))
            .select((people::id, people::name, revocations::reason))
            .first(self.conn)
            .optional()?;
        row.map(|(id, name, reason)| Ok(Revocation { by: Named { id: id.parse()?, name }, reason }))
            .transpose()
    }
}
