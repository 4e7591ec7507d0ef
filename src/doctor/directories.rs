//! Whether each directory can be reached, and is being read.

use anyhow::{anyhow, bail};
use placet_domain::Actor;
use placet_domain::intake::sync::run::Status;
use placet_domain::people::person::PlatformRole;
use placet_federation::ldap::Connection;
use placet_store::Store;

use super::Report;
use crate::config::Config;

const PART: &str = "directories";

pub async fn check(config: &Config, store: &Store, report: &mut Report) -> anyhow::Result<()> {
    // The check of the keys says what is wrong with them.
    let keys = config.existing_keys(store).ok().flatten();
    for status in store.sync_statuses(&Actor::Operator)?.iter().filter(|own| !own.directory.disabled) {
        let (directory, id) = (&status.directory, &status.directory.id);
        if let Some(keys) = &keys {
            let password =
                keys.master.open_bind_password(id, store.directory(&Actor::Operator, id)?.1.as_deref())?;
            for server in &directory.url {
                if let Err(cause) = Connection::open_at(directory, server, &password).await {
                    report.fault(
                        PART,
                        &anyhow!("{id}: {cause}"),
                        "Check the server, and the directory's url, ca_file, bind_dn and password.",
                    );
                }
            }
        }
        report.check(
            PART,
            reads(status),
            &format!("Run `placet sync {id}` to try now, and check that a worker runs and can reach it."),
        );
        if status.waiting > 0 {
            let finding = format!("{id} waits to take something from {} people", status.waiting);
            report.warn(
                PART,
                &finding,
                &format!("See `placet sync {id} --dry-run`, and confirm with --confirm-losses."),
            );
        }
        if directory.every.is_none() {
            report.warn(
                PART,
                &format!("{id} has no schedule, so its leavers keep their access until it is read"),
                "Set every.",
            );
        }
        if directory.sign_in && !config.guards().allows_passwords() {
            report.warn(
                PART,
                &format!("{id} signs nobody in, since passwords are turned off"),
                "Turn them on, or set sign_in = false.",
            );
        }
    }
    let ways_in = store
        .holders_of(PlatformRole::Admin)?
        .iter()
        .map(|own| store.ways_in(&own.id))
        .collect::<Result<Vec<_>, _>>()?;
    if !ways_in.is_empty() && ways_in.iter().all(|own| own.directory.is_some()) {
        report.warn(
            PART,
            "every administrator's password is a directory's",
            "Add one who is not in it, for when it is down.",
        );
    }
    Ok(())
}

fn reads(status: &Status) -> anyhow::Result<String> {
    let id = &status.directory.id;
    let last =
        status.read_at.map_or("has not been read yet".to_owned(), |at| format!("was last read at {at}"));
    match &status.failure {
        Some(fault) => bail!("{id} is stale: it {last}, and {}", fault.text),
        None if status.is_stale => bail!("{id} is stale: it {last}"),
        None => Ok(format!("{id} {last}")),
    }
}
