//! A made-up office of 2,000 people, so that the pages can be seen at a real size. It is the same every time.

mod cast;
mod history;

use placet_domain::{Actor, Span};
use placet_store::{Clock, Location, Store};

use self::cast::Cast;
pub use self::cast::{MANAGER, MOVER};
use self::history::History;
use crate::config::Config;
use crate::installation::STORE;

/// Call it before a worker runs. It lives through the past year on a clock of its own.
pub fn once(config: &Config, base: &str) -> anyhow::Result<()> {
    let clock = Clock::default();
    clock.advance(Span::days(-history::DAYS));
    let store = Store::open(Location::Sqlite(config.data_path(STORE)?), clock.clone())?;
    if store.clients()?.iter().any(|client| client.id.as_str() == cast::CLIENT) {
        return Ok(());
    }
    let mut dice = fastrand::Rng::with_seed(2031);
    let cast = Cast::new(&mut dice);
    let mut history = History::new(config, &store, &cast, dice);
    history.begin(base)?;
    store.choose_digest(&Actor::Operator, &MANAGER.parse()?, true)?;
    history.live(&clock)
}
