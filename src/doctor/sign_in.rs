//! The ways of signing in, and the guards that are switched off.

use anyhow::anyhow;
use placet_domain::address::WebAddress;
use placet_domain::catalog::upstream::{EID, MetadataState};
use placet_domain::people::person::PlatformRole;
use placet_domain::sign_in::passkey::relying_party_id;
use placet_domain::{Level, Span};
use placet_store::Store;

use super::Report;
use crate::config::Config;

const STALE: Span = Span::days(1);

/// Says whether there can be any.
pub fn passkeys(config: &Config, report: &Report) -> anyhow::Result<bool> {
    let origin = WebAddress::parse(&config.public_url(config.listen))?;
    let id = relying_party_id(&origin);
    match id {
        Ok(id) => {
            report.well("passkeys", &format!("they belong to {id}, and stop working if that name changes"))
        }
        Err(unfit) => report.warn(
            "passkeys",
            &format!("there can be none: {unfit}"),
            "Set public_url to an https address with a host name, or to http://localhost:PORT.",
        ),
    }
    Ok(id.is_ok())
}

pub fn guards(
    config: &Config,
    store: &Store,
    takes_passkeys: bool,
    report: &mut Report,
) -> anyhow::Result<()> {
    let guards = store.guards()?;
    let needed = guards.admin_level();
    if needed > Level::PASSWORD {
        report.well("sign-in", &format!("admin_assurance: a platform role takes level {}", needed.number()));
    } else {
        report.warn(
            "sign-in",
            "admin_assurance is off, so a password alone opens the console",
            "Set admin_assurance = 400.",
        );
    }
    if !guards.wants_second_proof(Level::PASSWORD) {
        report.warn(
            "sign-in",
            "confirm_first_factor is off, so whoever has stolen a password can add a second factor to it",
            "Set confirm_first_factor = true.",
        );
    }

    let mut providers =
        Vec::from_iter(store.upstreams()?.into_iter().map(|own| (own.id.clone(), own.highest_level())));
    providers.extend(config.eid.is_some().then_some((EID.parse()?, Level::CARD)));
    let own =
        [takes_passkeys.then_some(Level::PASSKEY), guards.allows_passwords().then_some(Level::TWO_FACTORS)];
    if providers.iter().map(|(_, level)| *level).chain(own.into_iter().flatten()).all(|level| level < needed)
    {
        let cause = anyhow!("no means here gives level {}, so nobody can use the console", needed.number());
        report.fault("sign-in", &cause, "Lower admin_assurance, or add a means that reaches it.");
        return Ok(());
    }
    let mut short = Vec::new();
    for administrator in store
        .holders_of(PlatformRole::Admin)?
        .into_iter()
        .filter(|_| needed > Level::PASSWORD || !guards.allows_passwords())
    {
        let mut own = store.ways_in(&administrator.id)?;
        own.passkeys.retain(|_| takes_passkeys);
        if own.best_level(&providers).is_none_or(|best| best < needed) {
            short.push(store.person(&administrator.id)?.username.to_string());
        }
    }
    if !short.is_empty() {
        let finding = format!(
            "these administrators have yet to add a means that opens the console: {}",
            short.join(", ")
        );
        report.warn(
            "sign-in",
            &finding,
            "They add one on their account page, or with a link from `placet person invite USERNAME`.",
        );
    }
    Ok(())
}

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
