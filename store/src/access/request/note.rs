//! Questions, answers, nudges and escalation.

use diesel::prelude::*;
use placet_domain::access::request::Case;
use placet_domain::permission::Action;
use placet_domain::{Actor, RequestId};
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
            actor.require(Action::ActAsRequester(case))?;
            Ok(case.nudge(actor.in_person()?, tx.now)?)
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
                notes::made_at.eq(note.at.millis()),
            );
            diesel::insert_into(notes::table).values(row).execute(tx.conn)?;
            tx.audit(actor, &format!("request.{kind}"), id, json!({ "stage": note.stage }))?;
            tx.wake(&case.request.process())
        })
    }
}
