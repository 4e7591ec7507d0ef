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

    pub(crate) fn usable_upstreams(&mut self) -> Result<Vec<Upstream>> {
        let definitions: Vec<String> =
            upstreams::table.order(upstreams::id).select(upstreams::definition).load(self.conn)?;
        let all = definitions
            .iter()
            .map(|own| serde_json::from_str(own))
            .collect::<serde_json::Result<Vec<Upstream>>>()?;
        Ok(all.into_iter().filter(|upstream| !upstream.disabled).collect())
    }

    pub(crate) fn save_upstream(
        &mut self,
        upstream: &Upstream,
        sealed_secret: Option<&String>,
    ) -> Result<()> {
        let before = self.upstream(&upstream.id)?.map(|(own, _)| own);
        self.follow_metadata(before.as_ref(), upstream)?;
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
        self.read(|tx| {
            let found = tx.upstream(id)?.filter(|(upstream, _)| !upstream.disabled);
            found.map(|(upstream, secret)| Ok((tx.with_metadata(upstream)?, secret))).transpose()
        })
    }

    /// Those that can be used.
    pub fn upstreams(&self) -> Result<Vec<Upstream>> {
        self.read(|tx| tx.usable_upstreams()?.into_iter().map(|own| tx.with_metadata(own)).collect())
    }
}
