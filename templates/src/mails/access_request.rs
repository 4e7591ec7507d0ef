//! The mails about an access request.

use placet_domain::access_request::{Case, State};
use placet_domain::mail::Occasion;

use placet_domain::role;
use serde_json::{Value, json};

use super::{Body, Mail};
use crate::Result;
use crate::words::Words;

pub struct RequestMail<'a> {
    pub occasion: Occasion,
    pub case: &'a Case,
}

impl Mail for RequestMail<'_> {
    fn body(&self, words: &Words<'_>) -> Result<Body> {
        let request = &self.case.request;
        let kind = match (self.occasion, request.state) {
            (Occasion::Decide { round: 0, .. }, _) => "decide",
            (Occasion::Decide { .. }, _) => "reminder",
            (Occasion::SignInAgain, _) => "sign-in-again",
            (Occasion::Outcome, State::Denied) => "denied",
            (Occasion::Outcome, State::Expired) => "expired",
            (Occasion::Outcome | Occasion::Agreed, _) => "granted",
        };
        let arguments = json!({
            "person": request.person,
            "application": request.application,
            "deadline": words.when(request.expires_at())?,
        });

        let page = format!("/requests/{}", request.id);
        let roles = match role::join(&request.terms.roles, ", ") {
            none if none.is_empty() => words.say("roles-left-to-approver", &Value::Null)?,
            roles => roles,
        };
        let mut facts = vec![
            ("application", request.application.name.clone()),
            ("client", request.client.name.clone()),
            ("roles", roles),
            (
                "valid-until",
                request.terms.valid_until.map(|end| words.when(end)).transpose()?.unwrap_or_default(),
            ),
        ];
        let links = if let Occasion::Decide { .. } = self.occasion {
            facts.push(("justification", request.justification.clone()));
            vec![("approve", format!("{page}?decision=approve")), ("deny", format!("{page}?decision=deny"))]
        } else {
            if let Some(last) = self.case.decisions.last().filter(|_| request.state != State::Expired) {
                facts.extend([("decided-by", last.by.name.clone()), ("comment", last.comment.clone())]);
            }
            vec![("view-request", page)]
        };
        Body::new(words, kind, &arguments, facts, links)
    }
}
