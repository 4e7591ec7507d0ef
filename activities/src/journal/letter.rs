//! Sends a letter once: looks up what it says, hands it to the mailer and records how that went.

use std::time::Duration;

use placet_domain::access::bundle::BundleRequest;
use placet_domain::catalog::theme::Theme;
use placet_domain::journal::mail::{About, DeliveryState, Letter, Occasion, next_digest, without_addresses};
use placet_domain::people::person::{Person, PlatformRole};
use placet_domain::role_names::change_request::{self, Proposer};
use placet_domain::role_names::rename;
use placet_domain::sign_in::link::{Link, Purpose};
use placet_domain::{Actor, ApplicationId, PersonId, Span};
use placet_federation::parameters::Parameters;
use placet_store::Sending;
use placet_templates::RenderedMail;
use placet_templates::mails::{
    BundleMail, CampaignMail, ChangeMail, Digest, InboxMail, LinkMail, MoveMail, RenameMail, RequestMail,
    TestMail,
};
use temporalio_sdk::ApplicationFailure;
use temporalio_sdk::activities::ActivityError;

use super::smtp::Outcome;
use crate::{Activities, from_store, retry};

const SYSTEM: &Actor = &Actor::System;
/// Of a bundle's first letter, so that another worker does not send the same mail at the same moment.
const HEAD_START: Duration = Duration::from_secs(3);

impl Activities {
    /// An address that the mail server refuses is recorded for the administrators and holds nothing up.
    pub(crate) async fn post(&self, letter: &Letter) -> Result<(), ActivityError> {
        let together = || self.store.mailed_together(SYSTEM, letter).map_err(from_store);
        // A bundle's parts have a letter each, of which the first to be sent stands for all.
        let first = together()?.and_then(|own| own.parts.first().map(|part| letter.about_part(part)));
        if first.as_ref().is_some_and(|first| first != letter) {
            tokio::time::sleep(HEAD_START).await;
        }
        let _claim = self
            .mailer
            .claim(first.as_ref().unwrap_or(letter).key())
            .ok_or_else(|| retry("a mail is still being sent", &letter.about))?;
        let together = if first.is_some() { together()? } else { None };
        let earlier = self.store.delivery_state(letter).map_err(from_store)?;
        if earlier.is_some_and(|state| state != DeliveryState::Retrying) {
            return Ok(());
        }
        if earlier.is_none() && self.leave_to_digest(letter).map_err(from_store)? {
            return Ok(());
        }
        let Some((recipient, mail)) = self
            .write(letter, together.as_ref())
            .map_err(|cause| retry("a mail could not be written", cause))?
        else {
            return earlier.map_or(Ok(()), |_| self.store.abandon_mail(letter).map_err(from_store));
        };
        let outcome = self.mailer.hand_over(&letter.key(), &recipient, mail).await;
        let attempt = Sending::from(&outcome);
        if let About::Test(_) = letter.about {
            let answer = if let Outcome::Accepted(answer) = &outcome { answer.as_str() } else { "" };
            return self.store.record_test_mail(letter, &recipient, attempt, answer).map_err(from_store);
        }
        let covered = together.iter().flat_map(|own| &own.parts).map(|part| letter.about_part(part));
        for other in covered.filter(|other| other != letter && matches!(attempt, Sending::Sent)) {
            self.store.record_attempt(&other, &recipient, &attempt).map_err(from_store)?;
        }
        match (self.store.record_attempt(letter, &recipient, &attempt).map_err(from_store)?, attempt) {
            // Growing pauses would leave the server idle while a backlog waits.
            (DeliveryState::Retrying, _) if matches!(outcome, Outcome::Queued { is_moving: true }) => {
                let pause = Duration::from_millis(fastrand::u64(1_000..30_000));
                let failure =
                    ApplicationFailure::builder("a mail waits for a connection").next_retry_delay(pause);
                Err(ActivityError::application(failure.build()))
            }
            (DeliveryState::Retrying, Sending::Deferred(cause)) => {
                Err(retry("a mail was not accepted", without_addresses(&cause)))
            }
            (_, Sending::Deferred(cause) | Sending::Refused(cause)) => {
                tracing::error!(cause = %without_addresses(&cause), about = %letter.about, "a mail has failed for good");
                Ok(())
            }
            (_, Sending::Sent) => Ok(()),
        }
    }

    /// Whether the recipient reads of this request in the morning. Not if that would leave them under a day.
    fn leave_to_digest(&self, letter: &Letter) -> placet_store::Result<bool> {
        let (About::Request(id), Occasion::Decide { .. }) = (&letter.about, letter.occasion) else {
            return Ok(false);
        };
        if !self.store.wants_digest(&letter.to)? {
            return Ok(false);
        }
        let (case, at) =
            (self.store.case(SYSTEM, id)?, next_digest(self.store.now(), self.templates.zone())?);
        if case.escalates_at().unwrap_or(case.request.expires_at()) < at + Span::days(1) {
            return Ok(false);
        }
        self.store.schedule_digest(SYSTEM, &letter.to, at).map(|()| true)
    }

    /// `None` if it has nothing to say any more.
    fn write(
        &self,
        letter: &Letter,
        together: Option<&BundleRequest>,
    ) -> anyhow::Result<Option<(Person, RenderedMail)>> {
        let (store, templates, occasion) = (&self.store, &self.templates, letter.occasion);
        // A link may go to someone who has no account yet, or to an address that is not theirs yet.
        let link = if let About::Link(id) = &letter.about { Some(store.link(id)?) } else { None };
        let mut recipient = match &link {
            Some(None) => return Ok(None),
            Some(Some(link)) => link.recipient(),
            None => store.person(&letter.to)?,
        };
        let theme = self.theme(letter, link.as_ref().and_then(Option::as_ref))?;
        let theme = theme.as_ref();
        let mail = match &letter.about {
            About::Request(id) => match together {
                Some(request) => Some(templates.mail(&recipient, None, &BundleMail { occasion, request })),
                None => {
                    let case = &store.case(SYSTEM, id)?;
                    let mail = RequestMail { occasion, case, to: &letter.to };
                    letter.is_due(case).then(|| templates.mail(&recipient, theme, &mail))
                }
            },
            About::Grant(id) if occasion == Occasion::Revoked => {
                store.loss(SYSTEM, &letter.to, id)?.map(|loss| templates.mail(&recipient, theme, &loss))
            }
            About::Grant(id) => {
                store.ending(SYSTEM, &letter.to, id)?.map(|ending| templates.mail(&recipient, theme, &ending))
            }
            About::Campaign(id) if store.campaign(SYSTEM, id)?.move_id.is_some() => {
                let moved = match store.moved(&Actor::Person(recipient.clone()), id) {
                    Err(placet_store::Error::Refused(_)) => return Ok(None),
                    moved => &moved?,
                };
                let is_due = moved.campaigns.iter().any(|own| own.closed_at.is_none());
                is_due.then(|| templates.mail(&recipient, theme, &MoveMail { occasion, moved }))
            }
            About::Campaign(id) => {
                let campaign = &store.campaign(SYSTEM, id)?;
                // The figures are those that the recipient may see. Someone who has lost the right gets none.
                let tally = match store.campaign_tally(&Actor::Person(recipient.clone()), campaign) {
                    Err(placet_store::Error::Refused(_)) => return Ok(None),
                    tally => &tally?,
                };
                let is_due = occasion == Occasion::Outcome || campaign.closed_at.is_none();
                is_due.then(|| templates.mail(&recipient, theme, &CampaignMail { occasion, campaign, tally }))
            }
            About::Review(_) => {
                let mut flags = store.flags(SYSTEM)?;
                flags.retain(|flag| flag.needs_the_lead());
                (!flags.is_empty()).then(|| templates.mail(&recipient, theme, &Digest { flags: &flags }))
            }
            About::Change(id) => {
                let case = &store.change_request(SYSTEM, id)?;
                let is_due = if occasion == Occasion::Outcome {
                    case.state != change_request::State::Withdrawn
                } else {
                    case.awaits(&letter.to)
                };
                is_due.then(|| templates.mail(&recipient, theme, &ChangeMail { occasion, case }))
            }
            About::Rename(id) => {
                let rename = &store.rename(SYSTEM, id)?;
                let is_due = match occasion {
                    Occasion::Decide { stage, .. } => {
                        stage == rename.events.len() && rename.awaits(&letter.to)
                    }
                    Occasion::Agreed => rename::State::SETTLED.contains(&rename.state),
                    _ => true,
                };
                is_due.then(|| templates.mail(&recipient, theme, &RenameMail { occasion, rename }))
            }
            About::Inbox(_) => {
                let (requests, _) =
                    store.inbox(&Actor::Person(recipient.clone()), None, InboxMail::LISTED)?;
                let mail = InboxMail { requests: &requests, count: store.inbox_size(&letter.to)? };
                (!requests.is_empty()).then(|| templates.mail(&recipient, theme, &mail))
            }
            About::Means(id) => store.means_change(SYSTEM, id)?.map(|change| {
                recipient.email = change.address.clone();
                templates.mail(&recipient, theme, &change)
            }),
            About::Test(_) => Some(templates.mail(&recipient, theme, &TestMail)),
            About::Link(id) => {
                let Some(link) = &link.flatten() else { return Ok(None) };
                let application = if let Purpose::Activate { application } = &link.purpose {
                    Some(store.application(application)?)
                } else {
                    None
                };
                let token = &self.keys.master.link_token(id)?;
                Some(templates.mail(
                    &recipient,
                    theme,
                    &LinkMail {
                        link,
                        token,
                        application: application.as_ref().map_or("", |own| own.name.as_str()),
                    },
                ))
            }
        };
        Ok(mail
            .transpose()?
            .filter(|_| recipient.active && recipient.email.is_real())
            .map(|mail| (recipient, mail)))
    }

    /// The look of the pages that the person came from, or else of the application.
    fn theme(&self, letter: &Letter, link: Option<&Link>) -> placet_store::Result<Option<Theme>> {
        let of = |id: ApplicationId| self.store.application(&id).ok()?.theme;
        let id = match (&letter.about, link.map(|link| &link.purpose)) {
            (About::Request(id), _) => self.store.case(SYSTEM, id)?.request.theme,
            (About::Grant(id), _) if letter.occasion == Occasion::Revoked => {
                self.store.loss(SYSTEM, &letter.to, id)?.and_then(|loss| of(loss.application.id))
            }
            (About::Grant(id), _) => {
                self.store.ending(SYSTEM, &letter.to, id)?.and_then(|ending| of(ending.application.id))
            }
            (_, Some(Purpose::Activate { application })) => of(application.clone()),
            (_, Some(purpose)) => {
                let ahead = Parameters::parse(
                    purpose.next().and_then(|next| next.split_once('?')).unwrap_or_default().1,
                );
                ahead
                    .text("CICD")
                    .parse()
                    .ok()
                    .or_else(|| of(ahead.get("client_id").or(ahead.get("appl"))?.parse().ok()?))
            }
            _ => None,
        };
        Ok(id.map(|id| self.store.theme(&id)).transpose()?.flatten())
    }

    /// Who is told how it ended.
    pub(crate) fn audience(&self, about: &About) -> placet_store::Result<Vec<PersonId>> {
        let store = &self.store;
        Ok(match about {
            About::Request(id) => store.case(SYSTEM, id)?.request.requesters().cloned().collect(),
            About::Campaign(id) => store.campaign_audience(SYSTEM, id)?,
            About::Grant(_) | About::Inbox(_) | About::Means(_) | About::Test(_) => Vec::new(),
            About::Review(_) => {
                store.holders_of(PlatformRole::DataQualityLead)?.into_iter().map(|lead| lead.id).collect()
            }
            About::Rename(id) => store.rename(SYSTEM, id)?.audience(),
            About::Link(id) => Vec::from_iter(store.link(id)?.map(|link| link.person.id)),
            About::Change(id) => match store.change_request(SYSTEM, id)?.proposer {
                Proposer::Person(person) => vec![person.id],
                Proposer::Application(own) => store.responsible(&own.id)?,
            },
        })
    }
}
