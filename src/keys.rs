//! `placet keys`.

use anyhow::ensure;
use placet_domain::sign_in::signing_key::KeyKind;
use placet_domain::{Actor, Span};
use placet_federation::keys::{self, RELOAD_AFTER};

use crate::cli::{KeysCommand, Protocol};
use crate::config::Config;
use crate::output::say;

/// `None` for a key that is not rotated.
fn protocol(kind: KeyKind) -> Option<Protocol> {
    match kind {
        KeyKind::Rs256 | KeyKind::Es256 => Some(Protocol::Oidc),
        KeyKind::Saml => Some(Protocol::Saml),
        KeyKind::Upstream | KeyKind::Decryption => Some(Protocol::Upstream),
        KeyKind::Audit => None,
    }
}

pub fn run(config: &Config, command: KeysCommand) -> anyhow::Result<()> {
    let store =
        if matches!(command, KeysCommand::List) { config.existing_store()? } else { config.open_store()? };
    // Also a list says so if the master key is the wrong one.
    config.existing_keys(&store)?;
    if let KeysCommand::Rotate { only, after } = command {
        let master = &config.open_keys(&store)?.master;
        let soonest = Span::seconds(2 * i64::try_from(RELOAD_AFTER.as_secs())?);
        ensure!(
            after >= soonest,
            "--after must be {soonest} or more, so that every process has the key before it signs"
        );
        let kinds = KeyKind::ALL
            .into_iter()
            .filter(|kind| protocol(*kind).is_some_and(|own| only.is_none_or(|only| only == own)));
        let mut next =
            kinds.map(|kind| keys::generate(master, kind, store.now())).collect::<Result<Vec<_>, _>>()?;
        // Making keys takes a while, and the notice counts from their publication.
        let signs_from = store.now() + after;
        next.iter_mut().for_each(|key| key.signs_from = signs_from);
        store.rotate_signing_keys(&Actor::Operator, &next)?;
    }
    let (all, now) = (store.signing_keys()?, store.now());
    say!("{:<18}{:<12}{:<10}SIGNS FROM", "ID", "KIND", "STATE");
    for key in &all {
        say!("{:<18}{:<12}{:<10}{}", key.id, key.kind, key.phase(&all, now), key.signs_from);
    }
    Ok(())
}
