//! Pages and mails: Handlebars in strict mode, a typed context for each, and all text from Fluent.

mod helpers;
pub mod mails;
pub mod pages;
#[cfg(test)]
mod tests;
mod words;

use std::sync::Arc;

use chrono_tz::Tz;
use handlebars::Handlebars;
use include_dir::{Dir, include_dir};
use placet_domain::person::{Language, Person};
use serde::Serialize;

use self::mails::{Body, Mail};
use self::pages::board::Contract;
use self::pages::{Frame, Page};
use self::words::Translations;

pub const STYLESHEET: &str = include_str!("../static/placet.css");
pub const SUBMIT_SCRIPT: &str = include_str!("../static/submit.js");
pub const ICON: &str = include_str!("../static/icon.svg");

static PAGES: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/pages");
static PARTIALS: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/partials");
static MAILS: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/mails");

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Template(#[from] handlebars::TemplateError),
    #[error(transparent)]
    Render(#[from] handlebars::RenderError),
    #[error(transparent)]
    Context(#[from] serde_json::Error),
    #[error("translation: {0}")]
    Translation(String),
}

#[derive(Clone, Debug)]
pub struct RenderedMail {
    pub subject: String,
    pub text: String,
    pub html: String,
}

pub struct Templates {
    html: Handlebars<'static>,
    text: Handlebars<'static>,
    translations: Arc<Translations>,
    public_url: String,
}

impl Templates {
    /// Times are shown in `zone`, and links in mails begin with `public_url`.
    pub fn new(zone: Tz, public_url: &str) -> Result<Self> {
        let translations = Arc::new(Translations::load(zone)?);
        let mut html = registry(&translations, &[&PAGES, &PARTIALS, &MAILS])?;
        html.register_escape_fn(escape_html);
        let mut text = registry(&translations, &[&MAILS])?;
        text.register_escape_fn(handlebars::no_escape);
        Ok(Self { html, text, translations, public_url: public_url.to_owned() })
    }

    pub fn page<P: Page>(&self, frame: &Frame, page: &P) -> Result<String> {
        #[derive(Serialize)]
        struct Context<'a, P> {
            language: Language,
            frame: &'a Frame,
            /// The navigation entry to mark. A page names its own when it calls the layout.
            section: &'a str,
            #[serde(flatten)]
            page: &'a P,
        }
        let language = self.translations.words(frame.language).language;
        Ok(self.html.render(P::TEMPLATE, &Context { language, frame, section: "", page })?)
    }

    /// The integration contract as a Markdown file.
    pub fn contract(&self, language: Option<Language>, contract: &Contract) -> Result<String> {
        let mut context = serde_json::to_value(contract)?;
        context["language"] = serde_json::to_value(self.translations.words(language).language)?;
        Ok(self.text.render("contract.md", &context)?)
    }

    pub fn mail(&self, to: &Person, mail: &impl Mail) -> Result<RenderedMail> {
        #[derive(Serialize)]
        struct Context<'a> {
            language: Language,
            public_url: &'a str,
            recipient: &'a str,
            #[serde(flatten)]
            body: &'a Body,
        }
        let words = self.translations.words(to.language);
        let body = mail.body(&words)?;
        let recipient = to.name.as_str();
        let context =
            Context { language: words.language, public_url: &self.public_url, recipient, body: &body };
        let (text, html) =
            (self.text.render("mail.txt", &context)?, self.html.render("mail.html", &context)?);
        Ok(RenderedMail { subject: body.subject, text, html })
    }
}

fn registry(translations: &Arc<Translations>, folders: &[&Dir<'_>]) -> Result<Handlebars<'static>> {
    let mut registry = Handlebars::new();
    registry.set_strict_mode(true);
    // Indenting a partial would also indent the lines of a person's own text.
    registry.set_prevent_indent(true);
    helpers::register(&mut registry, translations);
    for file in folders.iter().flat_map(|folder| folder.files()) {
        let name = file.path().with_extension("");
        registry
            .register_template_string(&name.to_string_lossy(), String::from_utf8_lossy(file.contents()))?;
    }
    Ok(registry)
}

/// Enough for text and quoted attributes. Handlebars' own also escapes `=`, which garbles links for no gain.
fn escape_html(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
        .replace('\'', "&#39;")
}
