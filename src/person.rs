//! The commands about one person.

use anyhow::Context;
use placet_domain::Actor;
use placet_domain::people::person::Person;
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
    say!("{} now signs in with a password alone.", person.username);
    Ok(())
}

pub fn run(config: &Config, command: PersonCommand) -> anyhow::Result<()> {
    let store = config.existing_store()?;
    match command {
        PersonCommand::Export { username } => {
            say!("{:#}", store.export_person(&Actor::Operator, &find(&store, &username)?.id)?)
        }
        PersonCommand::Erase { username } => {
            let person = find(&store, &username)?;
            store.erase(&Actor::Operator, &person.id)?;
            say!("Erased {}. Records now name them only as {}.", person.username, person.id);
        }
    }
    Ok(())
}
