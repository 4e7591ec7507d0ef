//! Every mail has one shape, which `mails/` renders as text and as HTML.

mod access_request;
mod account;
mod grant;
mod role_names;

use serde::Serialize;
use serde_json::Value;

pub use self::access_request::{BundleMail, InboxMail, RequestMail};
pub use self::account::{LinkMail, TestMail};
pub use self::grant::{CampaignMail, MoveMail};
pub use self::role_names::{ChangeMail, Digest, RenameMail};
use crate::Result;
use crate::words::Words;

pub trait Mail {
    fn body(&self, words: &Words<'_>) -> Result<Body>;
}

#[derive(Clone, Debug, Serialize)]
pub struct Body {
    pub subject: String,
    pub lead: String,
    pub facts: Vec<Labelled>,
    /// Each value is a path on Placet. The first is the main button.
    pub links: Vec<Labelled>,
    pub closing: String,
}

#[derive(Clone, Debug, Serialize)]
pub struct Labelled {
    pub label: String,
    pub value: String,
}

impl Body {
    /// For plain text, where a further line of what someone has written would pass for one of Placet's.
    pub(crate) fn quoted(&self) -> Self {
        let mut quoted = self.clone();
        quoted.facts.iter_mut().for_each(|fact| fact.value = fact.value.replace('\n', "\n> "));
        quoted
    }

    /// The texts are the messages `mail-KIND-subject`, `-lead` and `-closing`. Facts and links come with
    /// the id of their label, and empty ones are left out.
    fn new(
        words: &Words<'_>,
        kind: &str,
        arguments: &Value,
        facts: Vec<(&str, String)>,
        links: Vec<(&str, String)>,
    ) -> Result<Self> {
        let say = |part: &str| words.say(&format!("mail-{kind}-{part}"), arguments);
        let labelled = |entries: Vec<(&str, String)>| {
            let filled = entries.into_iter().filter(|(_, value)| !value.is_empty());
            filled
                .map(|(id, value)| Ok(Labelled { label: words.say(id, &Value::Null)?, value }))
                .collect::<Result<Vec<_>>>()
        };
        Ok(Self {
            subject: say("subject")?,
            lead: say("lead")?,
            facts: labelled(facts)?,
            links: labelled(links)?,
            closing: say("closing")?,
        })
    }
}
