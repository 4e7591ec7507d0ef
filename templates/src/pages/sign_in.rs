//! Signing in and out, and creating the first administrator.

use placet_domain::link::Purpose;
use placet_domain::person::Username;
use placet_domain::sign_in::ActiveSignIn;
use placet_domain::{Refusal, SessionId, Timestamp};
use serde::Serialize;

#[derive(Debug, Default, Serialize)]
pub struct SignIn {
    pub action: String,
    pub username: String,
    /// The application that the person is on their way to.
    pub application: Option<String>,
    pub wrong: bool,
    pub paused_until: Option<Timestamp>,
    pub samples: Vec<SampleAccount>,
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
    pub action: String,
    pub purpose: Purpose,
    pub username: Username,
    pub refusal: Option<Refusal>,
}

super::templates!(LinkPage => "link",SignIns => "sign-ins",SignIn => "sign-in", SignOut => "sign-out", Setup => "setup");
