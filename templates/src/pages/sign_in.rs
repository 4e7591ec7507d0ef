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
    /// A directory does not say whether the password of a locked account is right.
    pub may_be_locked: bool,
    pub wrong: bool,
    pub paused_until: Option<Timestamp>,
    pub mishap: Option<Mishap>,
    pub has_new_password: bool,
    pub takes_password: bool,
    /// The address decides whether a password is asked for.
    pub asks_name_first: bool,
    /// This page with both fields.
    pub with_password: String,
    /// Where someone goes who has lost their passkey.
    pub recovery: String,
    pub can_register: bool,
    /// The field for a name or an address. Without passwords it only leads to a provider.
    pub takes_name: bool,
    pub passkey: Option<Ceremony>,
    pub means: Vec<Means>,
    pub matching: Option<Matching>,
    /// They are signed in, but not strongly enough.
    pub is_short: bool,
    pub can_enrol: bool,
    pub can_add_passkey: bool,
    /// The same sign-in with every means, after which they can add a passkey.
    pub without_level: Option<String>,
    pub lacks_password: bool,
    pub samples: Vec<SampleAccount>,
}

/// What the browser needs to make a passkey, or to use one.
#[derive(Debug, Default, Serialize)]
pub struct Ceremony {
    /// JSON, for `navigator.credentials`.
    pub options: String,
    /// Sealed for the way back.
    pub challenge: String,
    /// In the demo at an IP address: the page at `localhost` where it takes place.
    pub elsewhere: Option<String>,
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

#[derive(Debug, Default, Serialize)]
pub struct CodeForm {
    pub passkey: Option<Ceremony>,
    /// The person has no authenticator, so only a recovery code can be entered.
    pub is_for_recovery: bool,
    pub mishap: Option<Mishap>,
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
    /// It is a passkey that is lost, and not a password.
    pub is_for_recovery: bool,
    pub query: String,
    pub has_directory: bool,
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
    pub takes_password: bool,
    /// The guards that the configuration leaves open, each with whether it is ticked.
    pub guards: Vec<(&'static str, bool)>,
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
    pub takes_password: bool,
    /// In place of a first password.
    pub passkey: Option<Ceremony>,
    pub opens_account: bool,
    pub mishap: Option<Mishap>,
    username: Username,
    email: Email,
    refusal: Option<Refusal>,
}

impl LinkPage {
    pub fn new(action: String, link: &Link, refusal: Option<Refusal>) -> Self {
        let takes_password = link.purpose.opens_account() || matches!(link.purpose, Purpose::Reset { .. });
        let recipient = link.recipient();
        Self {
            action,
            kind: (&link.purpose).into(),
            takes_password,
            passkey: None,
            opens_account: link.purpose.opens_account(),
            mishap: None,
            username: recipient.username,
            email: recipient.email,
            refusal,
        }
    }
}

super::templates!(CodeForm => "code", CardPrompt => "card", Registration => "register", ResetForm => "reset",LinkPage => "link",SignIns => "sign-ins",SignIn => "sign-in", SignOut => "sign-out", Setup => "setup");
