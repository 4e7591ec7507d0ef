//! A period in which a deputy decides in someone's place.

use serde::Serialize;

use crate::{Named, PersonId, Refusal, Span, Timestamp};

/// How long an absence can last, and how far ahead it can begin. A lasting deputy belongs in the policy.
pub const LONGEST: Span = Span::days(366);

pub fn check_period(from: Timestamp, until: Timestamp, now: Timestamp) -> Result<(), Refusal> {
    let latest = from.clamp(now, now + LONGEST) + LONGEST;
    if until < now {
        Err(Refusal::EndHasPassed { at: until })
    } else if until <= from {
        Err(Refusal::EndBeforeStart)
    } else if until > latest {
        Err(Refusal::PeriodTooLong { at: latest })
    } else {
        Ok(())
    }
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Absence {
    pub deputy: Named<PersonId>,
    pub from: Timestamp,
    pub until: Timestamp,
}
