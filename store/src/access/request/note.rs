//! Questions, answers, nudges, escalation and hand-overs.

use diesel::prelude::*;
use placet_domain::access::request::Case;
use placet_domain::permission::Action;
use placet_domain::{Actor, Refusal, RequestId};
use serde_json::json;

use crate::db::schema::request_notes as notes;
use crate::db::transaction::Tx;
use crate::{Result, Store};

impl Store {
    pub fn ask_requester(&self, actor: &Actor, id: &RequestId, question: &str) -> Result<()> {
        self.note(actor, id, |tx, case| {
            Ok(case.ask_requester(tx.require_right_to_decide(actor, case)?, question, tx.now)?)
        })
    }

    pub fn answer(&self, actor: &Actor, id: &RequestId, answer: &str) -> Result<()> {
        self.note(actor, id, |tx, case| {
            actor.require(Action::ActAsRequester(case))?;
            Ok(case.answer(actor.in_person()?, answer, tx.now)?)
        })
    }

    pub fn nudge(&self, actor: &Actor, id: &RequestId) -> Result<()> {
        self.note(actor, id, |tx, case| {
            actor.require(Action::Administer).or_else(|_| actor.require(Action::ActAsRequester(case)))?;
            Ok(case.nudge(actor.in_person()?, tx.now)?)
        })
    }

    /// `to` is a username, an address or a federation id. Those who were asked before can still decide.
    pub fn hand_over(&self, actor: &Actor, id: &RequestId, to: &str, reason: &str) -> Result<()> {
        self.note(actor, id, |tx, case| {
            actor.require(Action::View(case)).and_then(|()| actor.require(Action::Administer))?;
            let to = tx.find_active(to)?.ok_or_else(|| Refusal::NobodyNamed { value: to.to_owned() })?;
            // Nobody counts twice, so that stage would fall to the administrators.
            for later in case.stages_ahead().filter_map(|number| case.request.policy.stages.get(number)) {
                let approvers = tx.approvers_for(std::slice::from_ref(later), &case.request.person.id)?;
                let free = tx.active_people(approvers.iter().filter(|own| case.can_count(own)))?;
                if free.len() <= later.quorum && free.contains(&to.named()) {
                    return Err(Refusal::NeededLater { person: to.name.to_string() }.into());
                }
            }
            Ok(case.hand_over(actor.in_person()?, to.named(), reason, tx.now)?)
        })
    }

    pub fn escalate(&self, actor: &Actor, id: &RequestId, stage: usize) -> Result<()> {
        actor.require(Action::RunProcess)?;
        self.note(actor, id, |tx, case| {
            case.escalate(stage, tx.now);
            Ok(())
        })
    }

    /// Stores the note that `work` adds, if any.
    fn note(
        &self,
        actor: &Actor,
        id: &RequestId,
        work: impl Fn(&mut Tx<'_>, &mut Case) -> Result<()>,
    ) -> Result<()> {
        self.change(id, |tx, case| {
            let position = case.notes.len();
            work(tx, case)?;
            let Some(note) = case.notes.get(position) else { return Ok(()) };
            let kind = <&str>::from(note.kind);
            let row = (
                notes::request_id.eq(id.as_str()),
                notes::position.eq(i32::try_from(position)?),
                notes::stage.eq(i32::try_from(note.stage)?),
                notes::kind.eq(kind),
                notes::person_id.eq(note.by.as_ref().map(|by| by.id.as_str())),
                notes::text.eq(&note.text),
                notes::handed_to.eq(note.to.as_ref().map(|to| to.id.as_str())),
                notes::made_at.eq(note.at.millis()),
            );
            diesel::insert_into(notes::table).values(row).execute(tx.conn)?;
            let mut detail = json!({ "stage": note.stage });
            note.to.iter().for_each(|to| detail["to"] = json!(to.id));
            tx.audit(actor, &format!("request.{kind}"), id, detail)?;
            tx.wake(&case.request.process())
        })
    }
}
