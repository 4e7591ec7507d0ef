//! Pages that belong to no one feature.

use placet_domain::Refusal;

use serde::Serialize;

/// A heading and a sentence: an error, or the end of a flow.
#[derive(Clone, Debug, Serialize)]
pub struct Notice {
    pub topic: Topic,
    pub refusal: Option<Refusal>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, strum::VariantArray)]
#[serde(rename_all = "kebab-case")]
pub enum Topic {
    Invalid,
    Forbidden,
    NotFound,
    Conflict,
    StaleForm,
    TooLarge,
    Busy,
    Failure,
    SignedOut,
    EmailChanged,
    Mailed,
    DeviceAllowed,
    DeviceDenied,
}

#[derive(Debug, Serialize)]
pub struct Choice {
    /// Whether it is on the way to a sign-in rather than to a request.
    pub for_sign_in: bool,
    pub options: Vec<ChoiceOption>,
}

#[derive(Debug, Serialize)]
pub struct ChoiceOption {
    pub application: String,
    pub client: String,
    pub href: String,
}

/// Passes a protocol's message on to an application.
#[derive(Debug, Serialize)]
pub struct Onward {
    pub action: String,
    pub fields: Vec<(String, String)>,
}

super::templates!(Onward => "onward",Notice => "notice", Choice => "choice");
