//! The copies of SAML metadata that a workflow fetches. They lie apart from the entry, so applying it again loses none.

use diesel::prelude::*;
use placet_domain::address::WebAddress;
use placet_domain::catalog::upstream::{MetadataState, SamlUpstream, Upstream};
use placet_domain::journal::audit::digest;
use placet_domain::journal::process::ProcessKind;
use placet_domain::permission::Action;
use placet_domain::{Actor, Span, UpstreamId};
use serde_json::json;

use crate::db::schema::upstream_metadata as metadata;
use crate::db::transaction::Tx;
use crate::{Result, Store};

/// Anyone can post an answer that does not verify, so that brings a fetch forward only so often.
const SHORTEST_PAUSE: Span = Span::minutes(1);

fn source(upstream: &Upstream) -> Option<(&WebAddress, &str)> {
    let saml = upstream.saml.as_ref()?;
    Some((saml.metadata_url.as_ref()?, &saml.entity_id))
}

impl Tx<'_> {
    fn metadata_copy(&mut self, id: &UpstreamId) -> Result<Option<SamlUpstream>> {
        let copy: Option<Option<String>> =
            metadata::table.find(id.as_str()).select(metadata::copy).first(self.conn).optional()?;
        Ok(copy.flatten().as_deref().map(serde_json::from_str).transpose()?)
    }

    pub(super) fn with_metadata(&mut self, mut upstream: Upstream) -> Result<Upstream> {
        if let Some(saml) = upstream.saml.as_mut().filter(|own| own.metadata_url.is_some())
            && let Some(SamlUpstream { entity_id, sso_url, certificates, .. }) =
                self.metadata_copy(&upstream.id)?
        {
            (saml.entity_id, saml.sso_url, saml.certificates) = (entity_id, sso_url, certificates);
        }
        Ok(upstream)
    }

    /// Saving an entry has its metadata fetched at once. A copy from another address is dropped.
    pub(super) fn follow_metadata(&mut self, before: Option<&Upstream>, after: &Upstream) -> Result<()> {
        let (id, process) = (after.id.as_str(), ProcessKind::ProviderMetadata.of(&after.id));
        if before.and_then(source) != source(after) {
            diesel::delete(metadata::table.find(id)).execute(self.conn)?;
            if source(after).is_some() {
                let row = (metadata::upstream_id.eq(id), metadata::tried_at.eq(0));
                diesel::insert_into(metadata::table).values(row).execute(self.conn)?;
            }
        }
        if source(after).is_some() { self.wake(&process) } else { self.wake_if_open(&process) }
    }
}

impl Store {
    /// The settings in use, or `None` once there is nothing to fetch, which closes the process.
    pub fn metadata_to_fetch(&self, actor: &Actor, id: &UpstreamId) -> Result<Option<SamlUpstream>> {
        actor.require(Action::RunProcess)?;
        self.write(|tx| {
            tx.lock_installation()?;
            match tx.upstream(id)?.filter(|(own, _)| !own.disabled && source(own).is_some()) {
                Some((upstream, _)) => Ok(tx.with_metadata(upstream)?.saml),
                None => tx.close(&ProcessKind::ProviderMetadata.of(id)).map(|_| None),
            }
        })
    }

    /// A failure leaves the last good copy in use. `asked` is what [`Self::metadata_to_fetch`] gave.
    pub fn record_metadata(
        &self,
        actor: &Actor,
        id: &UpstreamId,
        asked: &SamlUpstream,
        fetched: &std::result::Result<SamlUpstream, String>,
    ) -> Result<()> {
        actor.require(Action::RunProcess)?;
        self.write(|tx| {
            tx.lock_installation()?;
            let Some((upstream, _)) = tx.upstream(id)? else { return Ok(()) };
            // The entry has changed meanwhile, and that has woken the workflow again.
            if tx.with_metadata(upstream)?.saml.as_ref() != Some(asked) {
                return Ok(());
            }
            let (row, now) = (metadata::table.find(id.as_str()), tx.now.millis());
            let fault = fetched.as_ref().err().map(|own| own.replace(char::is_control, " "));
            diesel::update(row).set((metadata::tried_at.eq(now), metadata::fault.eq(fault))).execute(tx.conn)?;
            let Ok(fresh) = fetched else { return Ok(()) };
            let copy = metadata::copy.eq(serde_json::to_string(fresh)?);
            diesel::update(row).set((copy, metadata::fetched_at.eq(now))).execute(tx.conn)?;
            if fresh == asked {
                return Ok(());
            }
            let certificates = Vec::from_iter(fresh.certificates.iter().map(|own| digest(&json!(own))));
            let detail = json!({ "entity_id": fresh.entity_id, "sso_url": fresh.sso_url, "certificates": certificates });
            tx.audit(actor, "upstream.metadata-changed", id, detail)
        })
    }

    /// For when an answer does not verify: the provider may have changed its certificate without notice.
    pub fn refresh_metadata_soon(&self, id: &UpstreamId) -> Result<()> {
        self.write(|tx| {
            let rested = metadata::table
                .find(id.as_str())
                .filter(metadata::tried_at.lt((tx.now - SHORTEST_PAUSE).millis()));
            match diesel::update(rested).set(metadata::tried_at.eq(tx.now.millis())).execute(tx.conn)? {
                0 => Ok(()),
                _ => tx.wake(&ProcessKind::ProviderMetadata.of(id)),
            }
        })
    }

    /// `None` for a provider that has no `metadata_url`.
    pub fn metadata_state(&self, id: &UpstreamId) -> Result<Option<MetadataState>> {
        let row = metadata::table.find(id.as_str()).select((metadata::fetched_at, metadata::fault));
        let found: Option<(Option<i64>, Option<String>)> =
            self.read(|tx| Ok(row.first(tx.conn).optional()?))?;
        Ok(found.map(|(at, fault)| MetadataState { fetched_at: at.map(Into::into), fault }))
    }
}
