//! The store's tests, each on SQLite and on PostgreSQL.

use placet_domain::access::request::decision::{Ballot, EndChoice, Verdict};
use placet_domain::access::request::submission::Submission;
use placet_domain::access::request::{Case, Terms};
use placet_domain::assurance::Assurance;
use placet_domain::sign_in::app_session::Protocol;
use placet_domain::sign_in::claims::Claims;
use placet_domain::sign_in::session::Session;
use placet_domain::{Actor, Refusal, RequestId, role};
use placet_federation::secret;
use placet_store::{Arrival, Authorization, Clock, Error, Issued, Lane, Location, Mode, OutboxEntry, Store};
use tempfile::TempDir;

use crate::harness::*;

/// Makes two tests of each function that takes a [`Fixture`].
macro_rules! on_both {
    ($($name:ident),* $(,)?) => {
        mod sqlite {
            $(#[test] fn $name() { super::$name(&$crate::store::Fixture::sqlite()) })*
        }
        mod postgres {
            $(#[test] fn $name() { super::$name(&$crate::store::Fixture::postgres()) })*
        }
    };
}

pub mod access;
mod catalog;
mod deadlock;
pub mod imports;
mod journal;
mod role_names;
mod scale;
mod sign_in;
pub mod sync;

/// A store with the fixture catalog, and a clock that the test moves.
pub struct Fixture {
    pub store: Store,
    pub clock: Clock,
    pub folder: TempDir,
    location: Location,
}

#[track_caller]
pub fn refusal<T: std::fmt::Debug>(outcome: placet_store::Result<T>) -> Refusal {
    match outcome {
        Err(Error::Refused(refusal)) => refusal,
        other => panic!("not refused: {other:?}"),
    }
}

impl Fixture {
    pub fn sqlite() -> Self {
        let folder = tempfile::tempdir().unwrap();
        Self::open(Location::Sqlite(folder.path().join("placet.db")), folder)
    }

    pub fn postgres() -> Self {
        Self::open(Location::Postgres(new_postgres_database()), tempfile::tempdir().unwrap())
    }

    /// Three open it at once, as processes that start together do.
    fn open(location: Location, folder: TempDir) -> Self {
        let clock = Clock::default();
        let store = race(3, |_| Store::open(location.clone(), clock.clone()).unwrap()).remove(0);
        let this = Self { store, clock, folder, location };
        this.apply(include_str!("../fixtures/catalog.toml"), Mode::Apply).unwrap();
        this
    }

    pub fn apply(&self, catalog: &str, mode: Mode) -> placet_store::Result<Vec<String>> {
        let (catalog, mut attachments) = (toml::from_str(catalog).unwrap(), Default::default());
        let (stored, master) = (
            self.store.stored_secrets(&Actor::Operator, &catalog)?,
            placet_federation::master_key::MasterKey::new("test"),
        );
        placet_federation::catalog::seal(&catalog, &stored, &master, &mut attachments).unwrap();
        let changes = self.store.apply(&Actor::Operator, &catalog, &attachments, mode)?;
        Ok(changes.iter().map(ToString::to_string).collect())
    }

    pub fn actor(&self, username: &str) -> Actor {
        Actor::Person(self.store.person(&format!("fed-{username}").parse().unwrap()).unwrap())
    }

    pub fn submission(&self, username: &str, application: &str, roles: &[&str]) -> Submission {
        let application = self.store.application(&application.parse().unwrap()).unwrap();
        Submission {
            person: format!("fed-{username}").parse().unwrap(),
            client: Some(application.policies[0].client.clone()),
            application: application.id,
            terms: Terms { roles: role::parse_all(roles).unwrap(), valid_until: None },
            knows_auto_roles_are_held: false,
            starts_at: None,
            theme: None,
            answers: Default::default(),
            justification: "For the quarterly figures".to_owned(),
        }
    }

    /// By Ann, under the application's first policy.
    pub fn request(&self, application: &str, roles: &[&str]) -> RequestId {
        self.store.submit(&self.actor("ann"), &self.submission("ann", application, roles), None).unwrap().id
    }

    pub fn decide(&self, username: &str, id: &RequestId, verdict: Verdict) -> placet_store::Result<()> {
        let ballot = Ballot {
            verdict,
            roles: None,
            end: EndChoice::Unchanged,
            level: Default::default(),
            comment: String::new(),
        };
        self.store.decide(&self.actor(username), id, &ballot)
    }

    pub fn case(&self, id: &RequestId) -> Case {
        self.store.case(&Actor::System, id).unwrap()
    }

    /// The audit entries with this subject, oldest first.
    pub fn trail(&self, subject: &impl ToString) -> Vec<placet_domain::journal::audit::Entry> {
        let all = self.store.audit_entries(&Actor::Operator, &Default::default(), 10_000).unwrap();
        all.into_iter().rev().filter(|entry| entry.subject == subject.to_string()).collect()
    }

    pub fn actions(&self, subject: &impl ToString) -> Vec<String> {
        self.trail(subject).into_iter().map(|entry| entry.action).collect()
    }

    pub fn undelivered(&self) -> Vec<OutboxEntry> {
        let mut all =
            [Lane::Prompt, Lane::Background].map(|lane| self.store.undelivered(lane, 99).unwrap()).concat();
        all.sort_by_key(|entry| entry.id);
        all
    }

    /// Ann's, and the hash that finds it.
    pub fn session(&self) -> (Session, String) {
        let token = secret::token().unwrap();
        self.store
            .sign_in(
                &"fed-ann".parse().unwrap(),
                &Arrival {
                    token_hash: &token,
                    user_agent: "",
                    current: None,
                    assurance: &Assurance::password(),
                    identities: &[],
                },
            )
            .unwrap();
        (self.store.session(&token).unwrap().unwrap(), token)
    }

    pub fn code(&self, session: &Session, application: &str) -> String {
        let submission = self.submission("ann", application, &[]);
        let authorization = Authorization {
            audiences: Vec::new(),
            began_in: None,
            application: submission.application,
            client: submission.client,
            scope: "openid".to_owned(),
            redirect_uri: String::new(),
            nonce: None,
            code_challenge: None,
            authenticated_at: session.authenticated_at,
            assurance: session.assurance.clone(),
            protocol: Protocol::Oidc,
        };
        let code = secret::token().unwrap();
        self.store.authorize(&session.id, &code, &authorization).unwrap();
        code
    }

    pub fn sign_in_to(&self, application: &str) -> Claims {
        self.redeem(&self.code(&self.session().0, application)).unwrap().claims
    }

    /// The refresh token's hash is the code with `r` in front.
    pub fn redeem(&self, code: &str) -> Option<Issued> {
        self.store.redeem(code, &format!("r{code}"), |_| true).unwrap()
    }
}

impl Fixture {
    pub fn use_back_channel(&self, address: &str) {
        let setting = format!("backchannel_logout_uri = \"{address}\"\npost_logout_redirect_uris");
        self.apply(
            &include_str!("../fixtures/catalog.toml").replace("post_logout_redirect_uris", &setting),
            Mode::Apply,
        )
        .unwrap();
    }

    /// Ann holds `User` in R&D Statistics, for so long.
    pub fn approved(&self, period: Option<placet_domain::Span>) -> RequestId {
        let mut submission = self.submission("ann", "stats", &["User"]);
        submission.terms.valid_until = period.map(|period| self.store.now() + period);
        let id = self.store.submit(&self.actor("ann"), &submission, None).unwrap().id;
        self.decide("bva", &id, Verdict::Approve).unwrap();
        self.store.grant(&Actor::System, &id).unwrap();
        id
    }
}
