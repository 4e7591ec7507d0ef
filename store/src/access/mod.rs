//! Grants, requests, reviews, absences and AIL writes.

pub(crate) mod absence;
pub(crate) mod ail;
pub(crate) mod campaign;
pub(crate) mod forget;
pub(crate) mod gate;
pub(crate) mod grant;
pub(crate) mod request;
pub(crate) mod steward;
