//! The paths of 0.1.0, which keep working. Placet's own code uses none of them.

pub use crate::access::{absence, ail, campaign, explanation, grant, request as access_request};
pub use crate::catalog::{application, conflict, policy, saml, theme, upstream};
pub use crate::intake::table;
pub use crate::journal::{audit, mail, process};
pub use crate::people::{directory, person};
pub use crate::role_names::{change_request, rename};
pub use crate::sign_in::{app_session, claims, identity, link, signing_key};

pub mod sml {
    pub use crate::catalog::master_list::{Entry, MasterList, Reason, Suggestion};
    pub use crate::role_names::review::{Flag, FlagState, Rules, Tally, Use};
    pub use crate::role_names::schedule;
    pub use crate::spelling;
}

pub mod webhook {
    pub use crate::catalog::webhook::{Webhook, is_public};
    pub use crate::journal::delivery::{Delivery, pause_after};
}

#[doc(hidden)]
#[allow(non_upper_case_globals)]
impl process::Lane {
    pub const Patient: Self = Self::Background;
}
