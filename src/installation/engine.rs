//! Where an external engine is, and how to reach it.

use crate::config::Config;
use anyhow::ensure;
use placet_workflows::{EngineAddress, EngineTls};

impl Config {
    pub fn namespace(&self) -> String {
        self.temporal.namespace.clone().unwrap_or_else(|| "default".to_owned())
    }

    /// `None` where Placet runs its own.
    pub fn external_engine(&self) -> anyhow::Result<Option<EngineAddress>> {
        let given = &self.temporal;
        let api_key = self.reveal("temporal.api_key", given.api_key.as_ref())?;
        let authority = self.read_file("temporal.ca_file", given.ca_file.as_ref())?;
        ensure!(
            given.certificate.is_some() == given.key.is_some(),
            "temporal.certificate and temporal.key go together"
        );
        let identity = self
            .read_file("temporal.certificate", given.certificate.as_ref())?
            .zip(self.read_file("temporal.key", given.key.as_ref())?);
        let names_tls = authority.is_some() || identity.is_some() || given.server_name.is_some();
        ensure!(
            !(names_tls && given.tls == Some(false)),
            "temporal.tls is false, but other keys of [temporal] are for TLS"
        );
        let uses_tls = given.tls.unwrap_or(names_tls || api_key.is_some());
        let Some(address) = given.address.clone() else {
            ensure!(!uses_tls && api_key.is_none(), "TLS and temporal.api_key need temporal.address");
            return Ok(None);
        };
        let has_port = address.rsplit_once(':').is_some_and(|(_, port)| port.parse::<u16>().is_ok());
        ensure!(
            has_port && !address.contains('/'),
            "temporal.address must be like 127.0.0.1:7233, not {address:?}"
        );
        let tls = uses_tls.then(|| EngineTls { authority, server_name: given.server_name.clone(), identity });
        Ok(Some(EngineAddress { address, namespace: self.namespace(), tls, api_key }))
    }
}
