//! Sign-ins at Placet, and the throttle on wrong passwords.

use crate::people::person::Person;
use crate::{SessionId, Span, Timestamp};

pub const SESSION_LIFETIME: Span = Span::hours(12);

#[derive(Clone, Debug, PartialEq)]
pub struct Session {
    pub id: SessionId,
    pub person: Person,
    pub assurance: crate::assurance::Assurance,
    pub authenticated_at: Timestamp,
    pub expires_at: Timestamp,
}

/// The wrong passwords given for one name, whether or not an account has that name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Failures {
    pub count: i32,
    pub last_at: Timestamp,
}

impl Failures {
    const FREE: i32 = 5;
    const FIRST_PAUSE: Span = Span::seconds(30);
    const LONGEST_PAUSE: Span = Span::minutes(15);
    pub const FORGOTTEN_AFTER: Span = Span::days(1);

    /// When the next attempt is allowed, if that is not now. The pause doubles with each failure.
    pub fn paused_until(self, now: Timestamp) -> Option<Timestamp> {
        let doublings = u32::try_from(self.count - Self::FREE).ok()?.min(16);
        let pause = Self::FIRST_PAUSE.times(1 << doublings).min(Self::LONGEST_PAUSE);
        Some(self.last_at + pause).filter(|until| *until > now)
    }
}

/// A directory locks an account after `threshold` wrong passwords, and forgets them after `window`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Lockout {
    pub threshold: i32,
    pub window: Span,
}

impl Lockout {
    /// Also for a server that never forgets.
    pub const USUAL_WINDOW: Span = Span::minutes(30);
    /// The server counts from when it got the password, and Placet from just before.
    const MARGIN: Span = Span::seconds(10);

    /// Placet stops one short of the threshold, until the directory has forgotten.
    pub fn paused_until(self, failures: Failures, now: Timestamp) -> Option<Timestamp> {
        let until = failures.last_at + self.window.min(Failures::FORGOTTEN_AFTER) + Self::MARGIN;
        (self.is_near(failures) && until > now).then_some(until)
    }

    pub fn is_near(self, failures: Failures) -> bool {
        failures.count >= self.threshold - 1
    }
}

/// One of a person's sign-ins, as they are shown it.
#[derive(Clone, Debug, serde::Serialize)]
pub struct ActiveSignIn {
    pub id: SessionId,
    /// Such as "Firefox, Linux", or empty if the browser is not recognised.
    pub device: String,
    pub authenticated_at: Timestamp,
    pub expires_at: Timestamp,
    pub applications: Vec<String>,
    /// The application, if this is no browser's sign-in but that of its long-lived tokens.
    pub kept_by: Option<String>,
}

/// Enough for people to tell their own sign-ins apart. Browsers name those they imitate too, so order matters.
pub fn device(user_agent: &str) -> String {
    let browsers = [("Edg", "Edge"), ("Firefox", "Firefox"), ("Chrom", "Chrome"), ("Safari", "Safari")];
    let systems = [
        ("iPhone", "iPhone"),
        ("iPad", "iPad"),
        ("Android", "Android"),
        ("Windows", "Windows"),
        ("Mac", "macOS"),
        ("Linux", "Linux"),
    ];
    let first = |marks: &[(&str, &'static str)]| {
        marks.iter().find(|(mark, _)| user_agent.contains(mark)).map(|(_, name)| *name)
    };
    [first(&browsers), first(&systems)].into_iter().flatten().collect::<Vec<_>>().join(", ")
}
