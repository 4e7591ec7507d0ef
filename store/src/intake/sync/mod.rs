//! Bringing people and groups into line with a read of their LDAP directory. A plan is made with reads alone, and
//! carried out in short writes. It needs no record of its own: after a crash, the next read finds what is left.

mod carry_out;
mod claim;
mod groups;
mod holds;
mod known;
mod losses;
mod names;
mod plan;
mod runs;
mod step;

pub use self::claim::{Claim, NextSync};
pub use self::plan::SyncPlan;

/// How many people one statement asks about.
const CHUNK: usize = 500;
