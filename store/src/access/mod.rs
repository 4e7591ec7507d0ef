//! Grants, requests, reviews, absences and AIL writes.

mod absence;
mod activation;
mod ail;
mod campaign;
mod colleagues;
mod eligibility;
mod evidence;
mod forget;
mod gate;
mod grant;
mod request;
mod rule;
mod steward;
mod suggest;
mod team;

pub use self::ail::Ail;
pub use self::campaign::{ItemFilter, Selection};
pub(crate) use self::gate::BATCH;
pub(crate) use self::grant::{is_live, name_to_store};
pub(crate) use self::request::Affected;
pub use self::request::{RequestFilter, Submitted};
pub use self::rule::Skipped;
pub(crate) use self::rule::{Among, StoredRule};
pub use self::team::Member;
