//! How the eID card is set up. The settings themselves are in the configuration file.

use placet_templates::pages::console::EidStatus;

use super::Admin;
use crate::Result;

pub async fn show(Admin(me): Admin) -> Result {
    let Some(card) = &me.app.card else { return me.show(&EidStatus::default()) };
    let (trusted, now) = (&card.authorities, me.app.store.now());
    me.show(&EidStatus {
        url: Some(card.url.clone()),
        proxy_header: card.proxy.as_ref().map(|(header, _)| header.to_string()),
        existing_only: card.existing_only,
        issuers: trusted.issuers.clone(),
        revocation_urls: trusted.ocsp_url.iter().chain(&trusted.crl_url).cloned().collect(),
        authorities: trusted.ends.iter().map(|(name, end)| (name.clone(), *end, *end < now)).collect(),
    })
}
