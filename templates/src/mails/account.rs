//! The mails that carry a one-time link, the news of a changed means, and the test mail.

use placet_domain::sign_in::link::Link;
use placet_domain::sign_in::means_change::MeansChange;
use serde_json::json;

use super::{Body, Mail};
use crate::Result;
use crate::words::Words;

pub struct LinkMail<'a> {
    pub link: &'a Link,
    pub token: &'a str,
    /// The name of the application that it comes from, if any.
    pub application: &'a str,
}

impl Mail for LinkMail<'_> {
    fn body(&self, words: &Words<'_>) -> Result<Body> {
        let kind: &str = (&self.link.purpose).into();
        let arguments =
            json!({ "application": self.application, "deadline": words.when(self.link.expires_at())? });
        let facts = vec![("username", self.link.person.username.to_string())];
        Body::new(
            words,
            kind,
            &arguments,
            facts,
            vec![(&format!("link-{kind}"), format!("/links/{}", self.token))],
        )
    }
}

impl Mail for MeansChange {
    fn body(&self, words: &Words<'_>) -> Result<Body> {
        let what = words.say(&format!("means-{}", <&str>::from(self.kind)), &json!({}))?;
        let facts = vec![("means-name", self.name.clone()), ("means-time", words.when(self.at)?)];
        Body::new(words, "means", &json!({ "what": what }), facts, vec![("account", "/account".to_owned())])
    }
}

pub struct TestMail;

impl Mail for TestMail {
    fn body(&self, words: &Words<'_>) -> Result<Body> {
        Body::new(words, "test", &json!({}), Vec::new(), vec![("administration", "/admin/mail".to_owned())])
    }
}
