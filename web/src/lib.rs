//! Pages, the REST API and the protocol endpoints. Handlers are thin: they read the request, call
//! the store as an identified actor and render the answer.

mod access;
mod addresses;
pub mod api;
mod assets;
mod await_workflow;
mod console;
mod cors;
mod download;
mod edge;
mod failure;
mod headers;
mod health;
mod journal;
mod metrics;
mod people;
mod role_names;
mod routes;
mod scan;
mod sign_in;
mod visitor;

use std::ops::Deref;
use std::sync::Arc;

use axum::extract::DefaultBodyLimit;
use axum::{Router, middleware};
use chrono_tz::Tz;
use placet_domain::Refusal;
use placet_domain::journal::process::EngineState;
use placet_domain::role_names::review::Rules;
use placet_domain::role_names::schedule::Schedule;
use placet_federation::Issuer;
use placet_federation::keys::Keys;
use placet_store::Store;
use placet_templates::Templates;
use placet_templates::pages::sign_in::SampleAccount;
use tokio::sync::watch;

pub use self::edge::{LARGEST_HEAD, Limits, Proxies, network_of};
pub use self::failure::{Failure, Result};
pub use self::journal::evidence::Archive;
pub use self::routes::route_list;
pub use self::sign_in::card::{CardReader, Presented};
pub use self::visitor::Visitor;

const LARGEST_BODY: usize = 256 * 1024;

/// The id of a request, a case or a rename. One that cannot exist is as unknown as one that does not.
fn case_id<Id: std::str::FromStr>(text: &str) -> Result<Id> {
    Ok(text.parse().map_err(|_| Refusal::UnknownRequest)?)
}

/// The same for a directory, or one of its runs.
fn entry_id<Id: std::str::FromStr>(text: &str) -> Result<Id> {
    Ok(text.parse().map_err(|_| Refusal::UnknownEntry)?)
}

fn parsed<T: std::str::FromStr>(field: &'static str, text: &str) -> Result<T> {
    Ok(text.parse().map_err(|_| Refusal::BadValue { field, value: text.to_owned() })?)
}

/// What the handlers work with.
pub struct Parts {
    pub store: Store,
    pub templates: Arc<Templates>,
    pub keys: Arc<Keys>,
    pub engine: watch::Receiver<EngineState>,
    /// With no slash at the end.
    pub public_url: String,
    pub zone: Tz,
    pub rules: Rules,
    /// Whether people can create a password account by themselves.
    pub registration: bool,
    pub card: Option<CardReader>,
    pub http: placet_federation::upstream::HttpClient,
    pub review_schedule: Schedule,
    pub limits: Limits,
    pub proxies: Proxies,
    pub metrics_token: Option<String>,
    /// Empty outside the demo.
    pub samples: Vec<SampleAccount>,
}

#[derive(Clone)]
pub struct App(Arc<Shared>);

struct Shared {
    parts: Parts,
    hashing: sign_in::hashing::Hashing,
    directory_checks: sign_in::directory::Checks,
    edge: edge::Edge,
    metrics: metrics::Metrics,
}

impl Deref for App {
    type Target = Parts;

    fn deref(&self) -> &Parts {
        &self.0.parts
    }
}

impl App {
    pub fn new(parts: Parts) -> Self {
        Self(Arc::new(Shared {
            parts,
            hashing: Default::default(),
            directory_checks: Default::default(),
            edge: Default::default(),
            metrics: Default::default(),
        }))
    }

    /// `extra` is served with the same headers and error pages as Placet's own routes.
    pub fn router(self, extra: Router<Self>) -> Router {
        routes::router()
            .merge(extra)
            .layer(DefaultBodyLimit::max(LARGEST_BODY))
            .layer(middleware::from_fn_with_state(self.clone(), edge::pass))
            .layer(cors::layer(self.clone()))
            .with_state(self)
    }

    /// For the card's own listener, which must be served with [`Presented`] as its connection info.
    pub fn card_router(self) -> Router {
        Router::new()
            .route(sign_in::card::READ, axum::routing::get(sign_in::card::from_listener))
            .with_state(self)
    }

    fn issuer(&self) -> Result<Issuer<'_>> {
        Ok(Issuer { url: &self.public_url, keys: self.keys.ring(self.store.now())? })
    }
}
