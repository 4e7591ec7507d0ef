//! The ways of signing in that are configured.

use placet_domain::Level;
use placet_domain::catalog::upstream::EID;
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
        Ok(self.means()?.iter().map(|means| means.level).fold(Level::TWO_FACTORS, Level::max))
    }
}
