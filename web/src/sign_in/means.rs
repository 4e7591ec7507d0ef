//! The ways of signing in that are configured.

use placet_domain::catalog::upstream::EID;
use placet_domain::{Level, UpstreamId};
use placet_templates::pages::sign_in::Means;

use crate::{App, Result};

impl App {
    /// Every configured way in beside the password.
    pub(super) fn means(&self) -> Result<Vec<Means>> {
        let upstreams = self.store.upstreams()?.into_iter();
        let mut all: Vec<Means> = upstreams
            .map(|own| Means {
                level: own.highest_level(),
                name: own.name.to_string(),
                existing_only: own.existing_only,
                has_domains: !own.domains.is_empty(),
                id: own.id,
            })
            .collect();
        if let Some(card) = &self.card {
            all.insert(
                0,
                Means {
                    id: EID.parse()?,
                    name: "eID".to_owned(),
                    level: Level::CARD,
                    existing_only: card.existing_only,
                    has_domains: false,
                },
            );
        }
        Ok(all)
    }

    /// The most that any configured means can give.
    pub(crate) fn highest_level(&self) -> Result<Level> {
        let own = if self.relying_party().is_ok() { Level::PASSKEY } else { Level::TWO_FACTORS };
        Ok(self.means()?.iter().map(|means| means.level).fold(own, Level::max))
    }

    /// Whether this provider can give more than a password does.
    pub(super) fn is_strong(&self, provider: &UpstreamId) -> Result<bool> {
        Ok(self.means()?.iter().any(|own| own.id == *provider && own.level > Level::PASSWORD))
    }

    pub(super) fn usable_providers(&self) -> Result<Vec<UpstreamId>> {
        Ok(self.means()?.into_iter().map(|means| means.id).collect())
    }
}
