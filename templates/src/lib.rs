//! Pages and mails: Handlebars in strict mode, a typed context for each, and all text from Fluent.

mod files;
mod helpers;
pub mod mails;
pub mod pages;
#[cfg(test)]
mod tests;
mod words;

use std::sync::Arc;

use chrono_tz::Tz;
use handlebars::Handlebars;
use placet_domain::catalog::theme::Theme;
use placet_domain::people::person::{Language, Person};
use placet_domain::text::contained;
use serde::Serialize;

pub use self::files::Files;
use self::mails::{Body, Mail};
use self::pages::board::Contract;
use self::pages::{Frame, Page};
use self::words::Translations;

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
    #[error("{0} replaces none of Placet's files")]
    UnknownFile(String),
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
    files: Files,
}

impl Templates {
    /// Times are shown in `zone`, and links in mails begin with `public_url`.
    pub fn new(zone: Tz, public_url: &str) -> Result<Self> {
        Self::from_files(zone, public_url, Files::built_in())
    }

    pub fn from_files(zone: Tz, public_url: &str, files: Files) -> Result<Self> {
        let translations = Arc::new(Translations::load(zone, &files)?);
        let mut html = registry(&translations, &files, &["pages", "partials", "mails"])?;
        html.register_escape_fn(escape_html);
        let mut text = registry(&translations, &files, &["mails"])?;
        text.register_escape_fn(contained);
        Ok(Self { html, text, translations, public_url: public_url.to_owned(), files })
    }

    pub fn zone(&self) -> Tz {
        self.translations.words(None).zone()
    }

    /// A file in `static/`.
    pub fn asset(&self, name: &str) -> String {
        self.files.within("static").filter(|(own, _)| *own == name).last().unwrap_or_default().1.to_owned()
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

    pub fn sentence(
        &self,
        language: Option<Language>,
        told: &placet_domain::journal::sentence::Sentence,
    ) -> Result<String> {
        self.translations.words(language).sentence(serde_json::to_value(told)?)
    }

    /// The integration contract as a Markdown file.
    pub fn contract(&self, language: Option<Language>, contract: &Contract) -> Result<String> {
        let mut context = serde_json::to_value(contract)?;
        context["language"] = serde_json::to_value(self.translations.words(language).language)?;
        Ok(self.text.render("contract.md", &context)?)
    }

    pub fn mail(&self, to: &Person, theme: Option<&Theme>, mail: &impl Mail) -> Result<RenderedMail> {
        #[derive(Serialize)]
        struct Context<'a> {
            language: Language,
            public_url: &'a str,
            recipient: &'a str,
            theme: Option<&'a Theme>,
            /// Each with the colour of the text on it.
            primary: [&'a str; 2],
            header: [&'a str; 2],
            #[serde(flatten)]
            body: &'a Body,
        }
        let words = self.translations.words(to.language);
        let body = mail.body(&words)?;
        let recipient = to.name.as_str();
        let primary = theme
            .and_then(|own| own.primary_color.as_ref())
            .map_or(["#1d5c4b", "#ffffff"], |own| [own.as_str(), own.ink()]);
        let header = theme
            .and_then(|own| own.header_color.as_ref())
            .map_or(["#ffffff", "#1b2421"], |own| [own.as_str(), own.ink()]);
        let context = Context {
            theme,
            primary,
            header,
            language: words.language,
            public_url: &self.public_url,
            recipient,
            body: &body,
        };
        let html = self.html.render("mail.html", &context)?;
        let text = self.text.render("mail.txt", &Context { body: &body.quoted(), ..context })?;
        Ok(RenderedMail { subject: contained(&body.subject), text, html })
    }
}

fn registry(
    translations: &Arc<Translations>,
    files: &Files,
    folders: &[&str],
) -> Result<Handlebars<'static>> {
    let mut registry = Handlebars::new();
    registry.set_strict_mode(true);
    // Indenting a partial would also indent the lines of a person's own text.
    registry.set_prevent_indent(true);
    helpers::register(&mut registry, translations);
    for (name, source) in folders.iter().flat_map(|folder| files.within(folder)) {
        registry.register_template_string(name.trim_end_matches(".hbs"), source)?;
    }
    Ok(registry)
}

/// Enough for text and quoted attributes. Handlebars' own also escapes `=`, which garbles links for no gain.
fn escape_html(text: &str) -> String {
    contained(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
        .replace('\'', "&#39;")
}
