//! The mails about an access request.

use placet_domain::access::bundle::BundleRequest;
use placet_domain::access::request::note::{Note, NoteKind};
use placet_domain::access::request::{Case, State};
use placet_domain::journal::mail::Occasion;
use placet_domain::{PersonId, Timestamp, role};
use serde_json::{Value, json};

use super::{Body, Labelled, Mail};
use crate::Result;
use crate::words::Words;

pub struct RequestMail<'a> {
    pub occasion: Occasion,
    pub case: &'a Case,
    pub to: &'a PersonId,
}

impl RequestMail<'_> {
    fn note(&self) -> Option<&Note> {
        if let Occasion::Note { position } = self.occasion { self.case.notes.get(position) } else { None }
    }

    fn kind(&self) -> &'static str {
        let request = &self.case.request;
        match (self.occasion, self.note().map(|note| note.kind), request.state) {
            (_, Some(NoteKind::Question), _) => "question",
            (_, Some(NoteKind::Answer), _) => "answer",
            (_, Some(_), _) => "nudge",
            (Occasion::Decide { round: 0, .. }, ..) => "decide",
            (Occasion::Decide { .. }, ..) if self.case.is_escalated() => "overdue",
            (Occasion::Decide { .. }, ..) => "reminder",
            (Occasion::SignInAgain, ..) => "sign-in-again",
            (.., State::Denied) => "denied",
            (.., State::Expired) => "expired",
            _ if request.is_on_demand() => "on-demand",
            _ if request.requested_by.is_some() || request.starts_at.is_some() => "approved",
            _ => "granted",
        }
    }
}

impl Mail for RequestMail<'_> {
    fn body(&self, words: &Words<'_>) -> Result<Body> {
        let (case, request) = (self.case, &self.case.request);
        let arguments = json!({
            "person": request.person,
            "application": request.application,
            "deadline": words.when(request.expires_at())?,
            "by": self.note().map(|note| &note.by),
        });
        let page = format!("/requests/{}", request.id);
        let roles = match role::join(&request.terms.roles, ", ") {
            none if none.is_empty() => words.say("roles-left-to-approver", &Value::Null)?,
            roles => roles,
        };
        let when = |time: Option<Timestamp>| {
            time.map(|time| words.when(time)).transpose().map(Option::unwrap_or_default)
        };
        let mut facts = Vec::from_iter(self.note().map(|note| ("message", note.text.clone())));
        if let Some(submitter) = &case.submitter {
            facts.extend([("person", request.person.name.clone()), ("requested-by", submitter.name.clone())]);
        }
        facts.extend([
            ("application", request.application.name.clone()),
            ("client", request.client.name.clone()),
            ("roles", roles),
            ("standing-on-demand", role::join(&request.on_demand_roles(), ", ")),
            ("valid-from", when(request.starts_at)?),
            ("valid-until", when(request.terms.valid_until)?),
        ]);
        let Some(seat) =
            case.seat_of(self.to).filter(|_| !matches!(self.kind(), "question" | "sign-in-again"))
        else {
            if let Some(last) =
                case.decisions.last().filter(|_| !matches!(request.state, State::Expired | State::Pending))
            {
                facts.extend([("decided-by", last.by.name.clone()), ("comment", last.comment.clone())]);
            }
            let can_switch_on = self.kind() == "on-demand" && *self.to == request.person.id;
            let first = can_switch_on.then(|| ("on-demand", "/activations".to_owned()));
            return Body::new(
                words,
                self.kind(),
                &arguments,
                facts,
                first.into_iter().chain([("view-request", page)]).collect(),
            );
        };
        facts.extend((seat.id != *self.to).then(|| ("deputy-for", seat.name.clone())));
        if let Some(longest) = request.policy.max_duration {
            let (count, unit) = longest.in_largest_unit();
            facts.push(("longest-period", words.say(&format!("span-{unit}"), &json!({ "count": count }))?));
        }
        facts.push(("justification", request.justification.clone()));
        let links =
            vec![("approve", format!("{page}?decision=approve")), ("deny", format!("{page}?decision=deny"))];
        let mut body = Body::new(words, self.kind(), &arguments, facts, links)?;
        body.facts.extend(
            request
                .answers
                .iter()
                .map(|own| Labelled { label: own.question.clone(), value: own.text.clone() }),
        );
        Ok(body)
    }
}

/// Asks an approver about several parts of a bundle at once.
pub struct BundleMail<'a> {
    pub occasion: Occasion,
    pub request: &'a BundleRequest,
}

impl Mail for BundleMail<'_> {
    fn body(&self, words: &Words<'_>) -> Result<Body> {
        let BundleRequest { id, bundle, parts, .. } = self.request;
        let kind =
            if matches!(self.occasion, Occasion::Decide { round: 0, .. }) { "decide" } else { "reminder" };
        let first = parts.iter().min_by_key(|own| own.request.expires_at());
        let deadline = first.map(|own| words.when(own.request.expires_at())).transpose()?;
        let arguments = json!({ "person": first.map(|own| &own.request.person), "application": bundle, "deadline": deadline });
        let facts = |own: &Case| {
            let by = own.submitter.as_ref().map(|by| by.name.clone()).unwrap_or_default();
            vec![
                ("requested-by", by),
                ("client", own.request.client.name.clone()),
                ("justification", own.request.justification.clone()),
            ]
        };
        let links = vec![("view-request", format!("/bundle-requests/{id}"))];
        let mut body = Body::new(words, kind, &arguments, first.map(facts).unwrap_or_default(), links)?;
        for Case { request, .. } in parts {
            let roles = role::join(&request.terms.roles, ", ");
            body.facts.push(Labelled { label: request.application.name.clone(), value: roles });
        }
        Ok(body)
    }
}

/// An approver's daily digest.
pub struct InboxMail<'a> {
    /// The newest.
    pub requests: &'a [placet_domain::access::request::AccessRequest],
    pub count: i64,
}

impl InboxMail<'_> {
    pub const LISTED: usize = 20;
}

impl Mail for InboxMail<'_> {
    fn body(&self, words: &Words<'_>) -> Result<Body> {
        let links = vec![("inbox", "/inbox".to_owned())];
        let mut body = Body::new(words, "inbox", &json!({ "count": self.count }), Vec::new(), links)?;
        for request in self.requests {
            let asked = [request.application.name.clone(), role::join(&request.terms.roles, ", ")].join(": ");
            let value = asked.trim_end_matches(": ").to_owned();
            body.facts.push(Labelled { label: request.person.name.clone(), value });
        }
        Ok(body)
    }
}
