//! Placet's own TLS, and the eID card's listener and authorities.

use crate::config::Config;
use crate::server::Tls;
use crate::{card_listener, server, toml_file};
use anyhow::{Context, ensure};
use placet_federation::upstream::eid::Authorities;
use placet_web::CardReader;
use tokio::net::TcpListener;

impl Config {
    pub fn open_tls(&self) -> anyhow::Result<Option<Tls>> {
        let Some(tls) = &self.tls else { return Ok(None) };
        ensure!(
            self.public_url(self.listen).starts_with("https:"),
            "with [tls], public_url must start with https://"
        );
        let (certificate, key) = (self.folder.join(&tls.certificate), self.folder.join(&tls.key));
        Tls::load(move || server::acceptor("tls", &certificate, &key)).map(Some)
    }

    pub fn open_card_reader(&self) -> anyhow::Result<Option<CardReader>> {
        let Some(eid) = &self.eid else { return Ok(None) };
        let path = self.folder.join(eid.authorities.as_ref().context("eid.authorities is required")?);
        let mut authorities = Authorities::from_pem(toml_file::read_text(&path)?.as_bytes())?
            .context("eid.authorities holds no root certificate")?;
        authorities.issuers = eid.issuers.clone().unwrap_or(authorities.issuers);
        [authorities.ocsp_url, authorities.crl_url] =
            [&eid.ocsp_url, &eid.crl_url].map(|own| own.as_ref().map(|address| address.url().to_string()));
        ensure!(eid.listen.is_some() || eid.proxy_header.is_some(), "eid needs listen, or proxy_header");
        ensure!(
            eid.proxy_header.is_none() == eid.trusted_proxies.is_empty(),
            "eid.proxy_header and eid.trusted_proxies go together"
        );
        let header = eid.proxy_header.as_deref().map(str::parse).transpose().context("eid.proxy_header")?;
        let url = eid.url.as_ref().context("eid.url is required")?.0.clone();
        Ok(Some(CardReader {
            url,
            authorities,
            existing_only: eid.existing_only,
            proxy: header.map(|name| (name, eid.trusted_proxies.clone())),
        }))
    }

    pub async fn open_card_listener(&self) -> anyhow::Result<Option<(TcpListener, Tls)>> {
        let Some((eid, address)) = self.eid.as_ref().and_then(|eid| Some((eid, eid.listen?))) else {
            return Ok(None);
        };
        let (certificate, key) = eid
            .certificate
            .as_ref()
            .zip(eid.key.as_ref())
            .context("eid.listen needs eid.certificate and eid.key")?;
        let (certificate, key) = (self.folder.join(certificate), self.folder.join(key));
        let tls = Tls::load(move || card_listener::acceptor(&certificate, &key))?;
        Ok(Some((crate::serve::listen(address).await?, tls)))
    }
}
