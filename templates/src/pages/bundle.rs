//! Asking for a bundle, and following it.

use placet_domain::access::bundle::{LeftOut, Offer};
use placet_domain::access::request::Case;
use placet_domain::{BundleRequestId, Named, PersonId, Refusal, Timestamp};
use serde::Serialize;

use super::access_request::{QuestionField, Summary};

#[derive(Debug, Serialize)]
pub struct BundleForm {
    pub action: String,
    #[serde(flatten)]
    pub offer: Offer,
    pub is_own: bool,
    pub questions: Vec<PartQuestion>,
    pub can_request: bool,
    pub needs_approval: bool,
    pub needs_justification: bool,
    pub justification: String,
    pub refusal: Option<Refusal>,
}

#[derive(Debug, Serialize)]
pub struct PartQuestion {
    #[serde(flatten)]
    field: QuestionField,
    /// What follows `answer.` in the field's name.
    key: String,
    application: String,
}

impl BundleForm {
    /// `typed` gives what a field of that name had.
    pub fn new(offer: Offer, typed: impl Fn(&str) -> String) -> Self {
        let asked = offer
            .parts
            .iter()
            .flat_map(|part| part.questions.iter().map(move |own| (&part.application, own)));
        let questions = asked.map(|(application, question)| {
            let key = format!("{}/{}", application.id, question.id);
            let field = QuestionField { question: question.clone(), answer: typed(&format!("answer.{key}")) };
            PartQuestion { field, key, application: application.name.clone() }
        });
        Self {
            action: String::new(),
            is_own: true,
            questions: questions.collect(),
            can_request: offer.parts.iter().any(|own| own.obstacle.is_none()),
            needs_approval: offer.parts.iter().any(|own| own.needs_approval),
            needs_justification: offer.parts.iter().any(|own| own.needs_justification),
            justification: typed("justification"),
            refusal: None,
            offer,
        }
    }
}

#[derive(Debug, Serialize)]
pub struct BundlePage {
    /// With the bundle's name.
    request: Named<BundleRequestId>,
    can_decide: bool,
    can_withdraw: bool,
    parts: Vec<PartState>,
    left_out: Vec<LeftOut>,
}

#[derive(Debug, Serialize)]
pub struct PartState {
    #[serde(flatten)]
    pub summary: Summary,
    pub awaited: Vec<Named<PersonId>>,
    pub has_open_question: bool,
    pub can_decide: bool,
    pub can_withdraw: bool,
}

impl PartState {
    pub fn new(case: &Case, now: Timestamp) -> Self {
        Self {
            summary: Summary::new(case.request.clone(), now),
            awaited: case.awaited().cloned().collect(),
            has_open_question: case.has_open_question(),
            can_decide: false,
            can_withdraw: false,
        }
    }
}

impl BundlePage {
    pub fn new(request: Named<BundleRequestId>, parts: Vec<PartState>, left_out: Vec<LeftOut>) -> Self {
        let (can_decide, can_withdraw) =
            (parts.iter().any(|own| own.can_decide), parts.iter().any(|own| own.can_withdraw));
        Self { request, can_decide, can_withdraw, parts, left_out }
    }
}

super::templates!(BundleForm => "bundle-form", BundlePage => "bundle-request");
