//! The pages that only `placet demo` serves.

use placet_domain::Timestamp;
use serde::Serialize;

#[derive(Debug, Serialize)]
pub struct Tour {}

#[derive(Debug, Serialize)]
pub struct Mailbox {
    /// Newest first.
    pub mails: Vec<MailboxEntry>,
    /// The id of the mail that is shown.
    pub open: Option<String>,
}

#[derive(Debug, Serialize)]
pub struct MailboxEntry {
    pub id: String,
    pub to: String,
    pub subject: String,
    pub at: Timestamp,
}

#[derive(Debug, Serialize)]
pub struct SampleApplication {
    pub id: String,
    pub name: String,
    /// `None` while nobody is signed in.
    pub user: Option<String>,
    pub roles: Vec<String>,
    pub claims: Vec<(String, String)>,
    pub request_url: String,
}

#[derive(Debug, Serialize)]
pub struct SampleProvider {
    pub name: &'static str,
    /// Each name, and the address that signs in as them.
    pub people: Vec<(String, String)>,
    pub cancel: String,
}

#[derive(Debug, Serialize)]
pub struct SampleDevice {
    /// While it waits.
    pub code: Option<String>,
    /// Those of its access token, once it has one.
    pub claims: Option<String>,
}

#[derive(Debug, Serialize)]
pub struct PasskeyDetour {}

super::templates!(PasskeyDetour => "demo-passkey", SampleDevice => "demo-device", SampleProvider => "demo-provider",Tour => "demo-tour", Mailbox => "demo-mailbox", SampleApplication => "demo-application");
