//! The mails about grants: the warning before an end, a revocation, and access reviews.

use placet_domain::access::campaign::{Campaign, Tally};
use placet_domain::access::grant::{Ending, Loss};
use placet_domain::access::mover::Move;
use placet_domain::journal::mail::Occasion;
use placet_domain::role;
use serde_json::json;

use super::{Body, Labelled, Mail};
use crate::Result;
use crate::words::Words;

impl Mail for Ending {
    fn body(&self, words: &Words<'_>) -> Result<Body> {
        let (application, client) = (&self.application.id, &self.client.id);
        let arguments = json!({ "application": self.application, "deadline": words.when(self.at)? });
        let facts = vec![("client", self.client.name.clone()), ("roles", role::join(&self.roles, ", "))];
        let mut links = vec![("view-access", format!("/access/{application}?client={client}"))];
        if self.can_extend {
            links.insert(
                0,
                ("extend", format!("/_pep/accessRequest?appl={application}&client={client}&extend=1")),
            );
        }
        Body::new(words, "ends-soon", &arguments, facts, links)
    }
}

impl Mail for Loss {
    fn body(&self, words: &Words<'_>) -> Result<Body> {
        let (application, client, taken) = (&self.application.id, &self.client.id, &self.retraction);
        let cause = if taken.by.is_some() { "event-revoked" } else { "event-revoked-in-review" };
        let arguments = json!({ "application": self.application, "cause": words.say(cause, &json!({ "by": taken.by }))? });
        let facts = vec![
            ("client", self.client.name.clone()),
            ("roles", role::join(&self.roles, ", ")),
            ("revoke-reason", taken.reason.clone()),
        ];
        let links = vec![("view-access", format!("/access/{application}?client={client}"))];
        Body::new(words, "revoked", &arguments, facts, links)
    }
}

pub struct CampaignMail<'a> {
    pub occasion: Occasion,
    pub campaign: &'a Campaign,
    pub tally: &'a Tally,
}

impl Mail for CampaignMail<'_> {
    fn body(&self, words: &Words<'_>) -> Result<Body> {
        let campaign = self.campaign;
        let kind = match self.occasion {
            Occasion::Decide { round: 0, .. } => "campaign",
            Occasion::Decide { .. } => "campaign-reminder",
            _ => "campaign-over",
        };
        let arguments = json!({ "application": campaign.application, "rule": deadline(words, campaign)? });
        let labels =
            Vec::from_iter(self.tally.keys().map(|outcome| format!("outcome-{}", <&str>::from(outcome))));
        let facts = labels.iter().map(String::as_str).zip(self.tally.values().map(i64::to_string)).collect();
        Body::new(
            words,
            kind,
            &arguments,
            facts,
            vec![("open-campaign", format!("/campaigns/{}", campaign.id))],
        )
    }
}

fn deadline(words: &Words<'_>, campaign: &Campaign) -> Result<String> {
    let rule = format!("campaign-unanswered-{}", <&str>::from(campaign.unanswered));
    words.say(&rule, &json!({ "time": words.when(campaign.due_at)? }))
}

pub struct MoveMail<'a> {
    pub occasion: Occasion,
    pub moved: &'a Move,
}

impl Mail for MoveMail<'_> {
    fn body(&self, words: &Words<'_>) -> Result<Body> {
        let Move { id, person, changes, campaigns } = self.moved;
        let kind =
            if matches!(self.occasion, Occasion::Decide { round: 0, .. }) { "move" } else { "move-reminder" };
        let arguments = json!({ "person": person, "rule": campaigns.first().map(|own| deadline(words, own)).transpose()? });
        let applications =
            Vec::from_iter(campaigns.iter().map(|own| own.application.name.as_str())).join(", ");
        let links = vec![("open-campaign", format!("/moves/{id}"))];
        let mut body = Body::new(words, kind, &arguments, vec![("kind-applications", applications)], links)?;
        for change in changes {
            let label =
                change.attribute.clone().map_or_else(|| words.say("fact-manager", &json!(null)), Ok)?;
            let now = if change.now.is_empty() { "–" } else { &change.now };
            body.facts.push(Labelled { label, value: format!("{} → {now}", change.was) });
        }
        Ok(body)
    }
}
