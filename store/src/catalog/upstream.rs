//! The settings of other identity providers.

use crate::db::schema::upstreams;
use crate::db::transaction::Tx;
use crate::{Result, Store};
use diesel::prelude::*;
use placet_domain::UpstreamId;
use placet_domain::catalog::upstream::Upstream;

impl Tx<'_> {
    /// With its sealed client secret.
    pub(crate) fn upstream(&mut self, id: &UpstreamId) -> Result<Option<(Upstream, Option<String>)>> {
        let columns = (upstreams::definition, upstreams::sealed_secret);
        let row: Option<(String, Option<String>)> =
            upstreams::table.find(id.as_str()).select(columns).first(self.conn).optional()?;
        row.map(|(definition, secret)| Ok((serde_json::from_str(&definition)?, secret))).transpose()
    }

    pub(crate) fn save_upstream(
        &mut self,
        upstream: &Upstream,
        sealed_secret: Option<&String>,
    ) -> Result<()> {
        diesel::delete(upstreams::table.find(upstream.id.as_str())).execute(self.conn)?;
        let row = (
            upstreams::id.eq(upstream.id.as_str()),
            upstreams::definition.eq(serde_json::to_string(upstream)?),
            upstreams::sealed_secret.eq(sealed_secret),
        );
        Ok(diesel::insert_into(upstreams::table).values(row).execute(self.conn).map(drop)?)
    }
}

impl Store {
    /// `None` also for one that is disabled.
    pub fn upstream(&self, id: &UpstreamId) -> Result<Option<(Upstream, Option<String>)>> {
        Ok(self.read(|tx| tx.upstream(id))?.filter(|(upstream, _)| !upstream.disabled))
    }

    /// Those that can be used.
    pub fn upstreams(&self) -> Result<Vec<Upstream>> {
        let definitions: Vec<String> = self.read(|tx| {
            Ok(upstreams::table.order(upstreams::id).select(upstreams::definition).load(tx.conn)?)
        })?;
        let all = definitions
            .iter()
            .map(|definition| serde_json::from_str(definition))
            .collect::<serde_json::Result<Vec<Upstream>>>()?;
        Ok(all.into_iter().filter(|upstream| !upstream.disabled).collect())
    }
}
