//! Which mails exist, and what became of each.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::{
    CampaignId, ChangeId, DeliveryId, GrantId, LinkId, MeansChangeId, Named, PersonId, RenameId, RequestId,
    ReviewId, Span, Timestamp,
};

/// A mail, by ids alone: its text and address are looked up when it is sent.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Letter {
    pub about: About,
    pub to: PersonId,
    pub occasion: Occasion,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum About {
    Request(RequestId),
    Review(ReviewId),
    Change(ChangeId),
    Rename(RenameId),
    Link(LinkId),
    Grant(GrantId),
    Campaign(CampaignId),
    /// An administrator tries the mail server.
    Test(DeliveryId),
    /// All that waits for an approver at this time.
    Inbox(Timestamp),
    Means(MeansChangeId),
}

/// The id alone, which is unique across the kinds.
impl fmt::Display for About {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Request(id) => id.fmt(f),
            Self::Review(id) => id.fmt(f),
            Self::Change(id) => id.fmt(f),
            Self::Rename(id) => id.fmt(f),
            Self::Link(id) => id.fmt(f),
            Self::Grant(id) => id.fmt(f),
            Self::Campaign(id) => id.fmt(f),
            Self::Test(id) => id.fmt(f),
            Self::Inbox(at) => at.fmt(f),
            Self::Means(id) => id.fmt(f),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Occasion {
    /// Round 0 asks for a decision; later rounds remind.
    Decide {
        stage: usize,
        round: i64,
    },
    /// A question, an answer or a nudge.
    Note {
        position: usize,
    },
    Agreed,
    Outcome,
    EndsSoon,
    Revoked,
    Digest,
    SignInAgain,
    MeansChanged,
}

impl Letter {
    /// Names this mail for good, so that a repeat is noticed, or at least has the same Message-ID.
    pub fn key(&self) -> String {
        let occasion = match self.occasion {
            Occasion::Decide { stage, round } => format!("decide-{stage}-{round}"),
            Occasion::Note { position } => format!("note-{position}"),
            Occasion::EndsSoon => "ends-soon".to_owned(),
            Occasion::Revoked => "revoked".to_owned(),
            Occasion::Digest => "digest".to_owned(),
            Occasion::MeansChanged => "means".to_owned(),
            Occasion::Agreed => "agreed".to_owned(),
            Occasion::Outcome => "outcome".to_owned(),
            Occasion::SignInAgain => "sign-in-again".to_owned(),
        };
        format!("{}/{occasion}/{}", self.about, self.to)
    }

    /// What it is about, in a word that gives nothing away.
    pub fn topic(&self) -> &'static str {
        match (&self.about, self.occasion) {
            (About::Request(_), Occasion::Decide { .. }) | (About::Inbox(_), _) => "decision",
            (About::Request(_), _) => "request",
            (About::Grant(_), Occasion::Revoked) => "revocation",
            (About::Grant(_), _) => "end",
            (About::Link(_), _) => "link",
            (About::Means(_), _) => "means",
            (About::Campaign(_), _) => "review",
            (About::Review(_) | About::Change(_) | About::Rename(_) | About::Test(_), _) => "other",
        }
    }

    pub fn of_revocation(grant: GrantId, to: PersonId) -> Self {
        Self { about: About::Grant(grant), to, occasion: Occasion::Revoked }
    }

    pub fn of_means(change: MeansChangeId, to: PersonId) -> Self {
        Self { about: About::Means(change), to, occasion: Occasion::MeansChanged }
    }

    pub fn digest(at: Timestamp, to: PersonId) -> Self {
        Self { about: About::Inbox(at), to, occasion: Occasion::Digest }
    }

    /// For a letter that has no workflow of a case behind it, and so is known by its key alone until it is tried.
    pub fn from_key(key: &str) -> Option<Self> {
        let (about, rest) = key.split_once('/')?;
        let (occasion, to) = rest.split_once('/')?;
        match occasion {
            "digest" => Some(Self::digest(about.parse().ok()?, to.parse().ok()?)),
            "revoked" => Some(Self::of_revocation(about.parse().ok()?, to.parse().ok()?)),
            "means" => Some(Self::of_means(about.parse().ok()?, to.parse().ok()?)),
            _ => None,
        }
    }
}

/// The next seven o'clock in the morning.
pub fn next_digest(now: Timestamp, zone: chrono_tz::Tz) -> Result<Timestamp, crate::Refusal> {
    let on = |day: chrono::NaiveDate| Timestamp::parse_moment(&format!("{day}T07:00"), zone);
    let today = now.date(zone);
    on(today).and_then(|at| if at > now { Ok(at) } else { on(today + chrono::Days::new(1)) })
}

/// How long a mail is retried, which is about as long as mail servers themselves try.
pub const GIVE_UP_AFTER: Span = Span::days(5);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, strum::EnumString, strum::IntoStaticStr)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum DeliveryState {
    Sent,
    Retrying,
    Failed,
    /// It had nothing to say any more before it got through.
    Overtaken,
}

impl DeliveryState {
    pub const UNSENT: [Self; 2] = [Self::Retrying, Self::Failed];
}

#[derive(Clone, Debug, Serialize)]
pub struct FailedMail {
    pub key: String,
    pub request: Option<RequestId>,
    pub to: Named<PersonId>,
    pub address: String,
    pub state: DeliveryState,
    pub cause: String,
    pub attempts: i32,
    pub last_attempt_at: Timestamp,
}

/// A mail as the helpdesk sees it: not its text, which may have a link that opens the account.
#[derive(Clone, Debug, Serialize)]
pub struct MailRecord {
    pub topic: &'static str,
    pub address: String,
    pub state: DeliveryState,
    pub cause: String,
    pub at: Timestamp,
}

/// What became of a test mail.
#[derive(Clone, Debug, Serialize)]
pub struct MailTest {
    pub address: String,
    pub state: DeliveryState,
    /// The server's own words, or what went wrong on the way there.
    pub answer: String,
}

/// A mail server's answer, for a place that no erasure reaches.
pub fn without_addresses(answer: &str) -> String {
    Vec::from_iter(answer.split_whitespace().map(|word| if word.contains('@') { "<address>" } else { word }))
        .join(" ")
}
