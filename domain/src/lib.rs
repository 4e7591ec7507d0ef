//! Placet's types and pure rules. Nothing here reads a file, a socket or a clock.

pub mod absence;
pub mod access_request;
pub mod address;
pub mod ail;
pub mod app_session;
pub mod application;
pub mod assurance;
pub mod audit;
pub mod campaign;
pub mod catalog;
pub mod change_request;
pub mod claims;
pub mod conflict;
pub mod directory;
pub mod explanation;
pub mod grant;
pub mod identity;
pub mod ids;
pub mod link;
pub mod mail;
pub mod overview;
pub mod permission;
pub mod person;
pub mod policy;
pub mod process;
pub mod refusal;
pub mod rename;
pub mod role;
pub mod saml;
pub mod sign_in;
pub mod signing_key;
pub mod sml;
pub mod table;
pub mod text;
pub mod theme;
pub mod time;
pub mod upstream;
pub mod webhook;

pub use assurance::Level;
pub use ids::{
    AppSessionId, ApplicationId, CampaignId, ChangeId, ClientId, DeliveryId, GrantId, GroupId, LinkId, Named,
    PersonId, QuestionId, RenameId, RequestId, ReviewId, SessionId, ThemeId, UpstreamId,
};
pub use permission::Actor;
pub use refusal::Refusal;
pub use role::{RoleName, Roles};
pub use time::{Span, Timestamp};

/// A seeded run, so that a failure repeats on every machine.
#[cfg(test)]
fn seeded() -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    proptest::test_runner::Config { rng_seed, failure_persistence: None, ..Default::default() }
}
