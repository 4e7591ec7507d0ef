//! The typed context of each page.

pub mod access_request;
pub mod account;
pub mod activation;
pub mod api;
pub mod audit;
pub mod board;
pub mod bundle;
pub mod console;
pub mod demo;
pub mod device;
pub mod general;
pub mod grant;
pub mod home;
pub mod import;
pub mod inbox;
pub mod people;
pub mod role_names;
pub mod rules;
pub mod sign_in;
pub mod sync;

use placet_domain::catalog::theme::Theme;
use placet_domain::people::person::Language;
use serde::Serialize;

pub trait Page: Serialize {
    /// The file in `pages/`, without its extension.
    const TEMPLATE: &'static str;
}

macro_rules! templates {
    ($($page:ty => $template:literal),* $(,)?) => {
        $(impl $crate::pages::Page for $page {
            const TEMPLATE: &'static str = $template;
        })*
    };
}
use templates;

/// What surrounds every page.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Frame {
    pub language: Option<Language>,
    /// Placet's origin, since a page can be reached on an application's host.
    pub home: String,
    pub viewer: Option<Viewer>,
    pub theme: Option<Theme>,
    pub now: placet_domain::Timestamp,
    pub csrf_token: String,
    pub is_demo: bool,
}

#[derive(Clone, Debug, Serialize)]
pub struct Viewer {
    pub name: String,
    pub is_admin: bool,
    /// Whether they see the review and all of the board's cases.
    pub oversees: bool,
    pub audits: bool,
    pub assists: bool,
    pub manages: bool,
    /// How many requests wait for their decision.
    pub waiting: i64,
}

/// The stylesheet that puts a theme's colours over the default ones.
pub fn theme_stylesheet(theme: &Theme) -> String {
    let colours = [("primary", &theme.primary_color), ("header", &theme.header_color)];
    let rules: String = colours
        .into_iter()
        .filter_map(|(name, colour)| {
            colour.as_ref().map(|colour| format!("--{name}:{colour};--on-{name}:{};", colour.ink()))
        })
        .collect();
    format!(":root{{{rules}}}\n")
}
