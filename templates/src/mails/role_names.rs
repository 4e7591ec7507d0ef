//! The mails about role names: the digest, the board's cases and renames.

use placet_domain::journal::mail::Occasion;
use placet_domain::role_names::change_request::{ChangeRequest, Proposal};
use placet_domain::role_names::rename::Rename;
use placet_domain::role_names::review::Flag;
use serde_json::json;

use super::{Body, Labelled, Mail};
use crate::Result;
use crate::words::Words;

const LONGEST_DIGEST: usize = 50;

pub struct Digest<'a> {
    pub flags: &'a [Flag],
}

impl Mail for Digest<'_> {
    fn body(&self, words: &Words<'_>) -> Result<Body> {
        let line = |flag: &Flag| {
            let applications: Vec<_> = flag.uses.iter().map(|own| &own.application).collect();
            let id = if flag.suggestions.is_empty() { "digest-line" } else { "digest-line-suggested" };
            let value = words.say(
                id,
                &json!({ "count": flag.people, "applications": applications, "names": flag.suggestions }),
            )?;
            Ok(Labelled { label: flag.value.to_string(), value })
        };
        let body = Body::new(
            words,
            "digest",
            &json!({ "count": self.flags.len() }),
            vec![],
            vec![("open-review", "/sml/review".to_owned())],
        )?;
        Ok(Body { facts: self.flags.iter().take(LONGEST_DIGEST).map(line).collect::<Result<_>>()?, ..body })
    }
}

pub struct ChangeMail<'a> {
    pub occasion: Occasion,
    pub case: &'a ChangeRequest,
}

impl Mail for ChangeMail<'_> {
    fn body(&self, words: &Words<'_>) -> Result<Body> {
        let (case, proposal) = (self.case, json!(self.case.proposal));
        let arguments = json!({
            "title": words.say(&format!("proposal-{}", proposal["kind"].as_str().unwrap_or_default()), &proposal)?,
            "person": case.proposer,
            "deadline": words.when(case.expires_at())?,
            "outcome": words.say(&format!("case-{}", <&str>::from(case.state)), &json!({}))?,
        });
        let kind = match self.occasion {
            Occasion::Decide { round: 0, .. } => "vote",
            Occasion::Decide { .. } => "vote-reminder",
            _ => "case-settled",
        };
        let mut links = vec![("view-case", format!("/board/{}", case.id))];
        if let (Proposal::Onboard { id, .. }, placet_domain::role_names::change_request::State::Approved) =
            (&case.proposal, case.state)
        {
            links.insert(0, ("contract", format!("/applications/{id}")));
        }
        Body::new(words, kind, &arguments, vec![("use-case", case.use_case.clone())], links)
    }
}

pub struct RenameMail<'a> {
    pub occasion: Occasion,
    pub rename: &'a Rename,
}

impl Mail for RenameMail<'_> {
    fn body(&self, words: &Words<'_>) -> Result<Body> {
        let rename = self.rename;
        let outcome = words.say(&format!("rename-{}", <&str>::from(rename.state)), &json!({}))?;
        let arguments = json!({ "old": rename.old, "new": rename.new, "application": rename.application, "outcome": outcome });
        let kind = match self.occasion {
            Occasion::Decide { round: 0, .. } => "rename",
            Occasion::Decide { .. } => "rename-reminder",
            Occasion::Agreed => "rename-agreed",
            _ => "rename-over",
        };
        let facts = vec![
            ("application", rename.application.name.clone()),
            ("cutover", rename.cutover_at.map(|at| words.when(at)).transpose()?.unwrap_or_default()),
            ("comment", rename.events.last().map(|event| event.note.clone()).unwrap_or_default()),
        ];
        Body::new(words, kind, &arguments, facts, vec![("view-rename", format!("/renames/{}", rename.id))])
    }
}
