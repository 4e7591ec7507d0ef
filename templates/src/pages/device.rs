//! Signing in on a device that has no browser.

use placet_domain::{Refusal, Roles, Span};
use serde::Serialize;

#[derive(Debug, Serialize)]
pub struct DeviceCode {
    pub code: String,
    pub refusal: Option<Refusal>,
}

#[derive(Debug, Serialize)]
pub struct DeviceConsent {
    pub action: String,
    pub code: String,
    pub application: String,
    pub person: String,
    pub client: Option<String>,
    pub held: Roles,
    pub reads_profile: bool,
    pub reads_email: bool,
    pub governs: bool,
    pub offline_for: Option<Span>,
}

super::templates!(DeviceCode => "device-code", DeviceConsent => "device-consent");
