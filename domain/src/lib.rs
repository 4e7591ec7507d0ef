//! Placet's types and pure rules. Nothing here reads a file, a socket or a clock.

// What every area uses.
pub mod address;
pub mod assurance;
pub mod filter;
pub mod ids;
pub mod refusal;
pub mod role;
pub mod spelling;
pub mod text;
pub mod time;

// The areas.
pub mod access;
pub mod catalog;
pub mod journal;
pub mod people;
pub mod role_names;
pub mod sign_in;

// What spans several.
pub mod intake;
pub mod overview;
pub mod permission;

mod released;

pub use assurance::Level;
pub use ids::{
    ActivationId, AppSessionId, ApplicationId, BundleId, BundleRequestId, CampaignId, ChangeId, ClientId,
    DeliveryId, DirectoryId, GrantId, GroupId, ImportId, LinkId, MeansChangeId, Named, PersonId, QuestionId,
    RenameId, RequestId, ReviewId, RuleId, SessionId, SyncRunId, ThemeId, UpstreamId,
};
pub use permission::Actor;
pub use refusal::Refusal;
#[doc(hidden)]
pub use released::*;
pub use role::{RoleName, Roles};
pub use time::{Span, Timestamp};

/// A seeded run, so that a failure repeats on every machine.
#[cfg(test)]
fn seeded() -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    proptest::test_runner::Config { rng_seed, failure_persistence: None, ..Default::default() }
}
