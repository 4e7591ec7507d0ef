//! What happens to a request between its decisions: questions, answers, nudges, escalation and hand-overs.

use serde::Serialize;

use super::Case;
use crate::{Named, PersonId, Refusal, Span, Timestamp, text};

/// Bounds the mail that one request can cause.
pub const MOST_QUESTIONS: usize = 20;
const NUDGE_EVERY: Span = Span::days(1);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, strum::EnumString, strum::IntoStaticStr)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum NoteKind {
    Question,
    Answer,
    Nudge,
    Escalation,
    Handover,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Note {
    pub kind: NoteKind,
    pub stage: usize,
    pub by: Option<Named<PersonId>>,
    /// Of a hand-over.
    pub to: Option<Named<PersonId>>,
    pub text: String,
    pub at: Timestamp,
}

impl Case {
    pub fn ask_requester(
        &mut self,
        by: Named<PersonId>,
        question: &str,
        now: Timestamp,
    ) -> Result<(), Refusal> {
        self.require_pending()?;
        if !self.awaits(&by.id) {
            return Err(Refusal::NotYourTurn);
        }
        if self.notes_of(NoteKind::Question).count() >= MOST_QUESTIONS {
            return Err(Refusal::TooManyValues { most: MOST_QUESTIONS });
        }
        self.note(NoteKind::Question, Some(by), text::required_paragraph("question", question)?, now);
        Ok(())
    }

    pub fn answer(&mut self, by: Named<PersonId>, answer: &str, now: Timestamp) -> Result<(), Refusal> {
        self.require_pending()?;
        if !self.has_open_question() {
            return Err(Refusal::NoOpenQuestion);
        }
        self.note(NoteKind::Answer, Some(by), text::required_paragraph("answer", answer)?, now);
        Ok(())
    }

    pub fn nudge(&mut self, by: Named<PersonId>, now: Timestamp) -> Result<(), Refusal> {
        self.require_pending()?;
        if let Some(at) = self.next_nudge(now) {
            return Err(Refusal::NudgedAlready { at });
        }
        self.note(NoteKind::Nudge, Some(by), String::new(), now);
        Ok(())
    }

    /// Makes `to` an approver of the current stage. Nobody with a stake in the request chooses or is chosen.
    pub fn hand_over(
        &mut self,
        by: Named<PersonId>,
        to: Named<PersonId>,
        reason: &str,
        now: Timestamp,
    ) -> Result<(), Refusal> {
        self.require_pending()?;
        if by.id == to.id || self.request.requesters().any(|own| [&by.id, &to.id].contains(&own)) {
            return Err(Refusal::BadHandover);
        }
        if !self.can_count(&to.id) || self.awaited().any(|own| own.id == to.id) {
            return Err(Refusal::AlreadyAsked { person: to.name });
        }
        if self.notes_of(NoteKind::Handover).count() >= MOST_QUESTIONS {
            return Err(Refusal::TooManyValues { most: MOST_QUESTIONS });
        }
        let (kind, text) = (NoteKind::Handover, text::paragraph("reason", reason)?);
        self.notes.push(Note { kind, stage: self.request.stage, by: Some(by), to: Some(to), text, at: now });
        Ok(())
    }

    /// Who has handed the current stage to whom.
    pub fn handovers(&self) -> impl Iterator<Item = (&PersonId, &PersonId)> {
        let current = self.notes.iter().filter(|note| note.stage == self.request.stage);
        current.filter_map(|note| Some((&note.by.as_ref()?.id, &note.to.as_ref()?.id)))
    }

    /// Does nothing if the request has left that stage.
    pub fn escalate(&mut self, stage: usize, now: Timestamp) {
        if self.require_pending().is_ok() && stage == self.request.stage && !self.is_escalated() {
            self.note(NoteKind::Escalation, None, String::new(), now);
        }
    }

    pub fn is_escalated(&self) -> bool {
        self.notes_of(NoteKind::Escalation).any(|(_, note)| note.stage == self.request.stage)
    }

    pub fn escalates_at(&self) -> Option<Timestamp> {
        let due = self.request.stage_started_at + self.request.policy.escalate_after?;
        (!self.is_escalated() && due < self.request.expires_at()).then_some(due)
    }

    /// `None` if the approvers can be nudged now.
    pub fn next_nudge(&self, now: Timestamp) -> Option<Timestamp> {
        self.notes_of(NoteKind::Nudge).last().map(|(_, note)| note.at + NUDGE_EVERY).filter(|at| now < *at)
    }

    pub fn has_open_question(&self) -> bool {
        let last = |kind| self.notes_of(kind).last().map(|(position, _)| position);
        last(NoteKind::Question) > last(NoteKind::Answer)
    }

    /// Who is to be mailed which note: the requester a question, those who asked the answer, and the
    /// approvers the latest nudge.
    pub fn note_recipients(&self) -> Vec<(PersonId, usize)> {
        let request = &self.request;
        let (mut letters, mut askers) = (Vec::new(), Vec::new());
        for (position, note) in self.notes.iter().enumerate() {
            match note.kind {
                NoteKind::Question => {
                    askers.extend(note.by.iter().map(|by| by.id.clone()));
                    letters.extend(request.requesters().map(|own| (own.clone(), position)));
                }
                NoteKind::Answer => letters.extend(askers.drain(..).map(|asker| (asker, position))),
                NoteKind::Nudge | NoteKind::Escalation | NoteKind::Handover => {}
            }
        }
        if let Some((position, _)) =
            self.notes_of(NoteKind::Nudge).last().filter(|(_, own)| own.stage == request.stage)
        {
            letters.extend(self.to_mail().into_iter().map(|approver| (approver, position)));
        }
        letters
    }

    fn notes_of(&self, kind: NoteKind) -> impl Iterator<Item = (usize, &Note)> {
        self.notes.iter().enumerate().filter(move |(_, note)| note.kind == kind)
    }

    fn note(&mut self, kind: NoteKind, by: Option<Named<PersonId>>, text: String, at: Timestamp) {
        self.notes.push(Note { kind, stage: self.request.stage, by, to: None, text, at });
    }
}
