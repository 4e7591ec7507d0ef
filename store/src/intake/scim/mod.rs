//! What a directory reads and writes through SCIM. A change is read, made and written in one transaction.

mod group;
mod user;

use placet_domain::people::directory::Lookup;
use placet_domain::{Actor, Refusal};

use crate::db::transaction::Tx;
use crate::{Result, Store};

/// Which entries, and which page of them.
pub struct Search<'a, T> {
    pub lookup: Option<Lookup>,
    pub wanted: Option<&'a dyn Fn(&T) -> bool>,
    pub skip: usize,
    pub most: usize,
}

impl<T> Search<'_, T> {
    /// Counts the entry if it is wanted, and keeps it if it is on the page.
    fn consider(&self, entry: T, (page, total): &mut (Vec<T>, usize)) {
        if self.wanted.is_none_or(|wanted| wanted(&entry)) {
            page.extend((*total >= self.skip && page.len() < self.most).then_some(entry));
            *total += 1;
        }
    }
}

impl Tx<'_> {
    fn require_directory(&mut self, actor: &Actor) -> Result<()> {
        if self.known_application(actor.technical()?)?.scim {
            Ok(())
        } else {
            Err(Refusal::NotAllowed.into())
        }
    }
}

impl Store {
    pub fn require_directory(&self, actor: &Actor) -> Result<()> {
        self.read(|tx| tx.require_directory(actor))
    }

    fn provision<T>(&self, actor: &Actor, work: impl Fn(&mut Tx<'_>) -> Result<T>) -> Result<T> {
        self.write(|tx| {
            tx.require_directory(actor).and_then(|()| tx.lock_installation()).and_then(|()| work(tx))
        })
    }
}
