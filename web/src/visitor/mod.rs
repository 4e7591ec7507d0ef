//! Who is at the browser, and rendering pages for them.

mod cookies;
mod form;

use std::ops::{Deref, DerefMut};

use axum::extract::FromRequestParts;
use axum::http::request::Parts;
use axum::http::{HeaderMap, StatusCode, Uri, header};
use axum::response::{Html, IntoResponse, Redirect, Response};
use placet_domain::catalog::theme::Theme;
use placet_domain::people::person::Language;
use placet_domain::permission::Action;
use placet_domain::sign_in::guards::Withheld;
use placet_domain::sign_in::session::Session;
use placet_domain::{Actor, Refusal, ThemeId};
use placet_federation::parameters::Parameters;
use placet_federation::secret;

use placet_templates::pages::general::Onward;
use placet_templates::pages::{Frame, Page, Viewer};

pub use self::cookies::Cookie;
pub use self::form::{GuestPosted, Posted, Query, Uploaded};
use crate::{App, Failure, Result};

pub struct Visitor {
    pub app: App,
    pub session: Option<Session>,
    /// Taken out of the session's person, so that no check can overlook `admin_assurance`.
    pub(crate) withheld: Option<Withheld>,
    theme: Option<Theme>,
    language: Option<Language>,
    chosen_language: Option<Language>,
    pub(crate) user_agent: String,
    /// What this browser's forms are tied to: its session's token, or else its guest cookie.
    form_secret: String,
    guest_secret: String,
    is_new_guest: bool,
}

impl Visitor {
    pub fn new(app: &App, headers: &HeaderMap) -> Result<Self> {
        let token = Cookie::Session.read(app, headers);
        let mut session =
            token.as_ref().map(|token| app.store.session(&secret::hash(token))).transpose()?.flatten();
        let withheld =
            session.as_mut().map(|own| app.store.withhold_roles(&mut own.person, own.assurance.level));
        let guest = Cookie::Guest.read(app, headers);
        let (is_new_guest, guest_secret) = (guest.is_none(), guest.map_or_else(secret::token, Ok)?);
        let form_secret = token.filter(|_| session.is_some()).unwrap_or_else(|| guest_secret.clone());
        let user_agent =
            headers.get("user-agent").and_then(|value| value.to_str().ok()).unwrap_or_default().to_owned();
        Ok(Self {
            app: app.clone(),
            session,
            withheld: withheld.transpose()?.flatten(),
            theme: None,
            chosen_language: Cookie::Language.read(app, headers).and_then(|code| code.parse().ok()),
            language: headers
                .get("accept-language")
                .and_then(|value| Language::preferred(value.to_str().ok()?)),
            user_agent,
            form_secret,
            guest_secret,
            is_new_guest,
        })
    }

    /// The same browser, after its sign-in has ended.
    pub(crate) fn into_guest(self) -> Self {
        Self { session: None, withheld: None, form_secret: self.guest_secret.clone(), ..self }
    }

    /// Takes the look that `CICD` names and the language of `ui_locales`. Unknown ones leave the default.
    pub fn adapt_to(&mut self, parameters: &Parameters) -> Result<()> {
        self.language = Language::preferred(parameters.text("ui_locales")).or(self.language);
        if let Ok(id) = parameters.text("CICD").trim().parse() {
            self.theme = self.app.store.theme(&id)?;
        }
        Ok(())
    }

    /// Takes this look, unless `CICD` has picked another.
    pub(crate) fn default_to(&mut self, theme: Option<&ThemeId>) -> Result<()> {
        if let Some(id) = theme.filter(|_| self.theme.is_none()) {
            self.theme = self.app.store.theme(id)?;
        }
        Ok(())
    }

    pub(crate) fn theme_id(&self) -> Option<ThemeId> {
        self.theme.as_ref().map(|theme| theme.id.clone())
    }

    /// The person's own setting, then their choice on the sign-in page, then `ui_locales`, then the browser's.
    pub(crate) fn language(&self) -> Option<Language> {
        self.session
            .as_ref()
            .and_then(|session| session.person.language)
            .or(self.chosen_language)
            .or(self.language)
    }

    /// Tells this browser from others for as long as it runs, signed in or not.
    pub(crate) fn browser_id(&self) -> String {
        secret::hash(&self.guest_secret)
    }

    pub(crate) fn with_guest_cookie(&self, response: impl IntoResponse) -> Response {
        if self.is_new_guest {
            Cookie::Guest.set(&self.app, &self.guest_secret, response)
        } else {
            response.into_response()
        }
    }

    /// A form that carries `fields` to an application, by itself or at the press of a button.
    pub(crate) fn post_to(&self, address: &str, fields: &Parameters) -> Result {
        let guest = Self {
            session: None,
            withheld: None,
            language: self.language(),
            chosen_language: None,
            app: self.app.clone(),
            theme: self.theme.clone(),
            user_agent: String::new(),
            form_secret: String::new(),
            guest_secret: String::new(),
            ..*self
        };
        let page = Onward { action: address.to_owned(), fields: fields.pairs().to_vec() };
        // Under the usual policy the browser would send `Origin: null`, which frameworks refuse.
        let policy = [(header::REFERRER_POLICY, "origin")];
        Ok(crate::headers::allow_leaving((policy, guest.render_only(StatusCode::OK, &page)?).into_response()))
    }

    pub fn show(&self, page: &impl Page) -> Result {
        self.render(StatusCode::OK, page)
    }

    /// A form, with the status of the refusal that it shows, if any.
    pub fn show_refused(&self, refusal: Option<&Refusal>, page: &impl Page) -> Result {
        self.render(refusal.map_or(StatusCode::OK, crate::failure::status_of), page)
    }

    pub fn render(&self, status: StatusCode, page: &impl Page) -> Result {
        Ok(self.with_guest_cookie(self.render_only(status, page)?))
    }

    /// Sets no cookie, so that a request which came without its cookies does not replace them.
    pub fn render_only(&self, status: StatusCode, page: &impl Page) -> Result {
        let person = self.session.as_ref().map(|session| &session.person);
        let viewer = person.map(|person| -> Result<Viewer> {
            // The links stay, and lead to a stronger sign-in.
            let mut whole = person.clone();
            whole.platform_roles.extend(self.withheld.iter().flat_map(|own| &own.roles));
            let (store, actor) = (&self.app.store, Actor::Person(whole));
            Ok(Viewer {
                name: person.name.to_string(),
                is_admin: actor.may(Action::Administer),
                oversees: actor.may(Action::Oversee),
                audits: actor.may(Action::Audit),
                assists: actor.may(Action::Assist),
                manages: store.is_manager(&person.id)?,
                waiting: store.inbox_size(&person.id)?,
            })
        });
        let frame = Frame {
            language: self.language(),
            home: self.app.public_url.clone(),
            viewer: viewer.transpose()?,
            theme: self.theme.clone(),
            now: self.app.store.now(),
            csrf_token: form::csrf_token(&self.form_secret),
            is_demo: !self.app.samples.is_empty(),
        };
        Ok((status, Html(self.app.templates.page(&frame, page)?)).into_response())
    }

    /// Or the way to the sign-in, which then leads to `back_to`.
    pub fn signed_in(self, back_to: &str) -> std::result::Result<SignedIn, Redirect> {
        match &self.session {
            Some(session) => Ok(SignedIn {
                actor: Actor::Person(session.person.clone()),
                session: session.clone(),
                visitor: self,
            }),
            None => Err(self.app.to_sign_in(back_to, false)),
        }
    }
}

pub fn path_and_query(uri: &Uri) -> &str {
    uri.path_and_query().map_or("/", |own| own.as_str())
}

impl FromRequestParts<App> for Visitor {
    type Rejection = Failure;

    async fn from_request_parts(parts: &mut Parts, app: &App) -> Result<Self> {
        let mut visitor = Self::new(app, &parts.headers)?;
        visitor
            .adapt_to(&Parameters::parse(parts.uri.query().unwrap_or_default()).only("ui_locales"))
            .map(|()| visitor)
    }
}

pub struct SignedIn {
    pub actor: Actor,
    pub session: Session,
    visitor: Visitor,
}

impl SignedIn {
    pub fn into_visitor(self) -> Visitor {
        self.visitor
    }
}

impl Deref for SignedIn {
    type Target = Visitor;

    fn deref(&self) -> &Visitor {
        &self.visitor
    }
}

impl DerefMut for SignedIn {
    fn deref_mut(&mut self) -> &mut Visitor {
        &mut self.visitor
    }
}

impl FromRequestParts<App> for SignedIn {
    type Rejection = Response;

    async fn from_request_parts(parts: &mut Parts, app: &App) -> std::result::Result<Self, Response> {
        let visitor = Visitor::from_request_parts(parts, app).await.map_err(IntoResponse::into_response)?;
        // A form is not sent again after the sign-in, so go back to its page: `/things/{id}` for `/things/{id}/action`.
        let page = parts.uri.path().split_inclusive('/').take(3).collect::<String>();
        let page = page.trim_end_matches('/');
        let back_to = if parts.method.is_safe() { path_and_query(&parts.uri) } else { page };
        visitor.signed_in(back_to).map_err(IntoResponse::into_response)
    }
}
