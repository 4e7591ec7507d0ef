//! Addresses of Placet's own pages. They are absolute, because some pages are reached on an application's host.

use axum::response::Redirect;
use placet_domain::Level;
use placet_federation::parameters::Parameters;
use url::{Position, Url};

use crate::App;

impl App {
    pub(crate) fn address(&self, path: &str) -> String {
        format!("{}{path}", self.public_url)
    }

    /// With `insist`, the form is shown even to someone who is signed in.
    pub(crate) fn to_sign_in(&self, back_to: &str, insist: bool) -> Redirect {
        self.to_step_up(back_to, insist, Level::LOWEST)
    }

    pub(crate) fn to_step_up(&self, back_to: &str, insist: bool, needed: Level) -> Redirect {
        Redirect::to(&self.step_up_address(back_to, insist, needed))
    }

    pub(crate) fn step_up_address(&self, back_to: &str, insist: bool, needed: Level) -> String {
        let level = (needed > Level::LOWEST).then(|| needed.number().to_string());
        let query = Parameters::default()
            .with("next", back_to)
            .with_optional("level", level.as_deref())
            .with_optional("prompt", insist.then_some("login"));
        query.append_to(&self.address(crate::sign_in::PAGE))
    }

    /// The path and query that the parameter `next` leads to, if that is a page of Placet.
    pub(crate) fn next_page(&self, query: &Parameters) -> Option<String> {
        let home = Url::parse(&self.public_url).ok()?;
        let next = home.join(query.get("next")?).ok()?;
        let is_local = next.origin() == home.origin()
            && next.scheme() == home.scheme()
            && !next.path().starts_with("//");
        is_local.then(|| next[Position::BeforePath..].to_owned())
    }
}
