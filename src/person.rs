//! The commands about one person.

use anyhow::Context;
use placet_domain::Actor;
use placet_domain::people::person::Person;
use placet_domain::sign_in::link::{Link, Purpose};
use placet_store::Store;

use crate::cli::PersonCommand;
use crate::config::Config;
use crate::output::say;

fn find(store: &Store, username: &str) -> anyhow::Result<Person> {
    store
        .find_person(&Actor::Operator, &username.parse()?)?
        .with_context(|| format!("there is no user {username:?}"))
}

pub fn reset_totp(config: &Config, username: &str) -> anyhow::Result<()> {
    let store = config.existing_store()?;
    let person = find(&store, username)?;
    store.remove_totp(&Actor::Operator, &person.id)?;
    if store.has_second_factor(&person.id)? {
        say!(
            "{} has no authenticator now. `placet person reset` also removes their passkeys.",
            person.username
        );
    } else {
        say!("{} now signs in with a password alone.", person.username);
    }
    Ok(())
}

/// It needs no mail server, and no administrator who can sign in.
fn print_link(config: &Config, store: &Store, link: &Link) -> anyhow::Result<()> {
    let keys = config.open_keys(store)?;
    let purpose = match link.purpose {
        Purpose::Enrol { .. } => "sign in and add a second factor",
        Purpose::Recover { .. } => "sign in with a code",
        _ => "choose a way to sign in",
    };
    say!("With this link they {purpose}. It works once, until {}:", link.expires_at());
    say!("{}/links/{}", config.public_url(config.listen), keys.master.link_token(&link.id)?);
    Ok(())
}

pub fn run(config: &Config, command: PersonCommand) -> anyhow::Result<()> {
    let store = config.existing_store()?;
    match command {
        PersonCommand::Export { username } => {
            say!("{:#}", store.export_person(&Actor::Operator, &find(&store, &username)?.id)?)
        }
        PersonCommand::Reset { username } => {
            let person = find(&store, &username)?;
            store.reset_second_factors(&Actor::Operator, &person.id)?;
            say!("{} has no second factor now, and is signed out.", person.username);
            if let Some(directory) = store.ways_in(&person.id)?.directory {
                say!("They sign in with their password of {directory}.");
            } else if person.active {
                print_link(config, &store, &store.reopen_account(&person.id)?)?;
            }
        }
        PersonCommand::Invite { username } => {
            print_link(config, &store, &store.operators_invitation(&find(&store, &username)?.id)?)?
        }
        PersonCommand::Erase { username } => {
            let person = find(&store, &username)?;
            store.erase(&Actor::Operator, &person.id)?;
            say!("Erased {}. Records now name them only as {}.", person.username, person.id);
        }
    }
    Ok(())
}
