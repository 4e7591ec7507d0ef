//! Requests, grants and access reviews.

pub mod approvers;
mod bundles;
pub mod campaigns;
mod colleagues;
mod dates;
mod eligibility;
pub mod grants;
pub mod guards;
pub mod lifecycle;
mod model;
mod movers;
mod on_demand;
pub mod requests;
pub mod rules;

use super::*;
