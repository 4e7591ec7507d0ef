//! When a signing key is published, and when it signs.

pub use crate::catalog::application::Algorithm;
use crate::{Span, Timestamp};

/// A key stays published this long after its successor took over: longer than any token or sign-in lasts.
const KEPT_FOR: Span = Span::days(1);

/// SAML has a key of its own, because many service providers must be told of a new one by hand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::EnumString, strum::IntoStaticStr, strum::Display)]
#[strum(serialize_all = "UPPERCASE")]
pub enum KeyKind {
    Rs256,
    Es256,
    Saml,
    /// Signs Placet's requests to upstream providers.
    Upstream,
    /// Opens what upstream providers encrypt.
    Decryption,
    /// Signs checkpoints and receipts. These must verify for years, so it is not rotated.
    Audit,
}

impl KeyKind {
    pub const ALL: [Self; 6] =
        [Self::Rs256, Self::Es256, Self::Saml, Self::Upstream, Self::Decryption, Self::Audit];
}

impl From<Algorithm> for KeyKind {
    fn from(algorithm: Algorithm) -> Self {
        match algorithm {
            Algorithm::Rs256 => Self::Rs256,
            Algorithm::Es256 => Self::Es256,
        }
    }
}

/// A key as the master key has sealed it.
#[derive(Clone, Debug, PartialEq)]
pub struct SealedKey {
    pub id: String,
    pub kind: KeyKind,
    pub sealed: String,
    pub signs_from: Timestamp,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, strum::Display)]
#[strum(serialize_all = "lowercase")]
pub enum Phase {
    Signing,
    Next,
    Previous,
    /// No longer published.
    Retired,
}

impl SealedKey {
    /// `all` is ordered by `signs_from`, and holds this key.
    pub fn phase(&self, all: &[Self], now: Timestamp) -> Phase {
        let line = || all.iter().filter(|other| other.kind == self.kind);
        // The first key has no predecessor to wait for, even on a machine whose clock is behind.
        let is_first = line().next().is_some_and(|first| first.id == self.id);
        match line().skip_while(|other| other.id != self.id).nth(1) {
            _ if now < self.signs_from && !is_first => Phase::Next,
            Some(successor) if successor.signs_from + KEPT_FOR <= now => Phase::Retired,
            Some(successor) if successor.signs_from <= now => Phase::Previous,
            _ => Phase::Signing,
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::seeded())]

        #[test]
        fn one_key_signs_and_stays_published_for_a_day(mut starts in prop::collection::vec(0..200i64, 1..6), hour in 0..250i64) {
            starts.sort_unstable();
            let at = |hours| Timestamp::from(0) + Span::hours(hours);
            let key = |(id, start): (usize, &i64)| SealedKey { id: id.to_string(), kind: KeyKind::Saml, sealed: String::new(), signs_from: at(*start) };
            let keys: Vec<_> = starts.iter().enumerate().map(key).collect();
            let signing: Vec<_> = keys.iter().filter(|key| key.phase(&keys, at(hour)) == Phase::Signing).collect();
            prop_assert_eq!(signing.len(), 1);
            prop_assert_ne!(signing[0].phase(&keys, at(hour + 24)), Phase::Retired);
        }
    }
}
