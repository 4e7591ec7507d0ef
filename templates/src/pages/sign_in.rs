//! Signing in and out, and creating the first administrator.

use placet_domain::people::person::{Email, Username};
use placet_domain::sign_in::identity::Mishap;
use placet_domain::sign_in::link::{Link, Purpose};
use placet_domain::sign_in::session::ActiveSignIn;
use placet_domain::{Level, Refusal, SessionId, Timestamp, UpstreamId};
use serde::Serialize;

/// `query` in these pages is that of the sign-in, with its `?`, to be passed on to the next step.
#[derive(Debug, Default, Serialize)]
pub struct SignIn {
    pub query: String,
    pub username: String,
    /// The application that the person is on their way to.
    pub application: Option<String>,
    pub wrong: bool,
    pub paused_until: Option<Timestamp>,
    pub mishap: Option<Mishap>,
    pub has_new_password: bool,
    pub takes_password: bool,
    /// The address decides whether a password is asked for.
    pub asks_name_first: bool,
    /// This page with both fields.
    pub with_password: String,
    pub can_register: bool,
    pub means: Vec<Means>,
    pub matching: Option<Matching>,
    /// They are signed in, but not strongly enough.
    pub is_short: bool,
    pub can_enrol: bool,
    pub lacks_password: bool,
    pub samples: Vec<SampleAccount>,
}

/// A way in beside the password.
#[derive(Clone, Debug, Serialize)]
pub struct Means {
    pub id: UpstreamId,
    pub name: String,
    /// The most that it can give.
    pub level: Level,
    pub existing_only: bool,
    /// Whether some addresses lead straight to it.
    pub has_domains: bool,
}

#[derive(Debug, Serialize)]
pub struct Matching {
    pub provider: String,
    pub can_create: bool,
}

#[derive(Debug, Serialize)]
pub struct CodeForm {
    pub action: String,
    pub query: String,
    pub wrong: bool,
    pub paused_until: Option<Timestamp>,
    pub sample_code: Option<String>,
}

#[derive(Debug, Serialize)]
pub struct CardPrompt {
    /// Loading it makes the browser ask for the card.
    pub image: String,
    pub onward: String,
}

#[derive(Debug, Serialize)]
pub struct Registration {
    pub query: String,
    pub application: Option<String>,
    pub name: String,
    pub email: String,
    pub refusal: Option<Refusal>,
}

#[derive(Debug, Serialize)]
pub struct ResetForm {
    pub query: String,
}

/// Offered in the demo only.
#[derive(Clone, Debug, Serialize)]
pub struct SampleAccount {
    pub username: String,
    pub password: String,
    pub name: String,
}

#[derive(Debug, Serialize)]
pub struct SignOut {
    pub action: String,
    /// What was wrong with an application's request.
    pub refusal: Option<Refusal>,
}

#[derive(Debug, Default, Serialize)]
pub struct Setup {
    pub action: String,
    pub name: String,
    pub username: String,
    pub email: String,
    pub refusal: Option<Refusal>,
}

#[derive(Debug, Serialize)]
pub struct SignIns {
    pub sign_ins: Vec<ActiveSignIn>,
    pub current: SessionId,
}

#[derive(Debug, Serialize)]
pub struct LinkPage {
    action: String,
    kind: &'static str,
    takes_password: bool,
    username: Username,
    email: Email,
    refusal: Option<Refusal>,
}

impl LinkPage {
    pub fn new(action: String, link: &Link, refusal: Option<Refusal>) -> Self {
        let takes_password = !matches!(link.purpose, Purpose::ConfirmEmail { .. } | Purpose::Verify { .. });
        let recipient = link.recipient();
        Self {
            action,
            kind: (&link.purpose).into(),
            takes_password,
            username: recipient.username,
            email: recipient.email,
            refusal,
        }
    }
}

super::templates!(CodeForm => "code", CardPrompt => "card", Registration => "register", ResetForm => "reset",LinkPage => "link",SignIns => "sign-ins",SignIn => "sign-in", SignOut => "sign-out", Setup => "setup");
