//! The paths of 0.1.0, which keep working. Placet's own code uses none of them.

pub use crate::access::{approval, auto_role, campaign, end_warning, relogin};
pub use crate::journal::{mail_retry, webhook};
pub use crate::role_names::{change_request, rename, review};
pub use crate::sign_in::{account_mail, logout};
