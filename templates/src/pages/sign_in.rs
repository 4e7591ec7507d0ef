//! Signing in and out, and creating the first administrator.

use placet_domain::{Refusal, Timestamp};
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

super::templates!(SignIn => "sign-in", SignOut => "sign-out", Setup => "setup");
