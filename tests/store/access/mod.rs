//! Requests, grants and access reviews.

pub mod approvers;
pub mod campaigns;
mod colleagues;
pub mod grants;
pub mod guards;
pub mod lifecycle;
mod model;
pub mod requests;

use super::*;
