//! The ways of signing in, and the guards that are switched off.

use anyhow::anyhow;
use placet_domain::Span;
use placet_domain::catalog::upstream::MetadataState;
use placet_store::Store;

use super::Report;

const STALE: Span = Span::days(1);

pub fn metadata(store: &Store, report: &mut Report) -> anyhow::Result<()> {
    for provider in store.upstreams()? {
        let Some(MetadataState { fetched_at, fault }) = store.metadata_state(&provider.id)? else { continue };
        let (id, remedy) =
            (&provider.id, "Check saml.metadata_url, and that a worker runs and can reach it.");
        let cause = fault.as_deref().unwrap_or("no worker has tried");
        match fetched_at {
            None if fault.is_none() => {
                report.warn("providers", &format!("the metadata of {id} has yet to be fetched"), remedy)
            }
            None => report.fault(
                "providers",
                &anyhow!("the metadata of {id} has never been fetched: {cause}"),
                remedy,
            ),
            Some(at) if at + STALE < store.now() => report.fault(
                "providers",
                &anyhow!("the metadata of {id} is still that of {at}: {cause}"),
                remedy,
            ),
            Some(at) if fault.is_some() => {
                report.warn("providers", &format!("{id} keeps its metadata of {at}: {cause}"), remedy)
            }
            Some(at) => report.well("providers", &format!("the metadata of {id} was fetched at {at}")),
        }
    }
    Ok(())
}
