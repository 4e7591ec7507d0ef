//! An event on its way to an application's webhook.

use serde::Serialize;

use crate::journal::mail::DeliveryState;
use crate::{ApplicationId, DeliveryId, Named, Span, Timestamp};

/// The specification's schedule: ten attempts in a little over three days.
const PAUSES: [Span; 9] = [
    Span::seconds(5),
    Span::minutes(5),
    Span::minutes(30),
    Span::hours(2),
    Span::hours(5),
    Span::hours(10),
    Span::hours(14),
    Span::hours(20),
    Span::hours(24),
];

/// `None` when it is time to give up.
pub fn pause_after(attempts: i32) -> Option<Span> {
    PAUSES.get(usize::try_from(attempts - 1).ok()?).copied()
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Delivery {
    pub id: DeliveryId,
    pub application: Named<ApplicationId>,
    pub event: String,
    /// Exactly what is signed and sent.
    pub body: String,
    pub state: DeliveryState,
    pub cause: String,
    pub attempts: i32,
    pub created_at: Timestamp,
    pub last_attempt_at: Option<Timestamp>,
}
