//! Every mail has one shape, which `mails/` renders as text and as HTML.

mod access_request;

use placet_domain::person::Person;
use serde::Serialize;

pub use self::access_request::RequestMail;
use crate::Result;
use crate::words::Words;

pub trait Mail {
    fn recipient(&self) -> &Person;
    fn body(&self, words: &Words<'_>) -> Result<Body>;
}

#[derive(Debug, Serialize)]
pub struct Body {
    pub subject: String,
    pub lead: String,
    pub facts: Vec<Labelled>,
    /// Each value is a path on Placet. The first is the main button.
    pub links: Vec<Labelled>,
    pub closing: String,
}

#[derive(Debug, Serialize)]
pub struct Labelled {
    pub label: String,
    pub value: String,
}
