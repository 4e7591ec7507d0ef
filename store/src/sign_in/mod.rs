//! Means, sessions, tokens, claims, the PEP, logout and keys.

mod account;
mod app_session;
mod attempt;
mod authorization;
mod claims;
mod device;
mod explain;
mod forget;
mod helpdesk;
mod identity;
mod link;
mod logout;
mod means_change;
mod offline;
mod passkey;
mod pep;
mod rehearsal;
mod sample;
mod second_factor;
mod session;
mod setup;
mod signing_key;
mod throttle;
mod used_ids;

pub use self::account::ProfileChange;
pub use self::app_session::Entered;
pub use self::authorization::{Authorization, Authorized, Issued, RefreshToken};
pub use self::device::{DeviceRequest, Polled};
pub use self::explain::Explained;
pub use self::logout::{LogoutStep, Spread};
pub use self::passkey::NewPasskey;
pub use self::pep::Check;
pub use self::second_factor::{CodeCheck, Enrolment};
pub use self::session::Arrival;
pub use self::used_ids::Working;
