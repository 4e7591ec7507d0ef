//! Has a person mailed when one of their ways in changes, since it may not have been them.

use diesel::prelude::*;
use placet_domain::journal::mail::Letter;
use placet_domain::journal::process::ProcessKind;
use placet_domain::permission::Action;
use placet_domain::sign_in::means_change::{Kind, MeansChange};
use placet_domain::{Actor, MeansChangeId, PersonId};

use crate::db::query::new_id;
use crate::db::schema::means_changes as changes;
use crate::db::transaction::Tx;
use crate::{Result, Store};

impl Tx<'_> {
    /// Call it before the change: an account's very first means is no news.
    pub(crate) fn tell_of_means(&mut self, person: &PersonId, kind: Kind, name: &str) -> Result<()> {
        let (address, before) = (self.known_person(person)?.email, self.credentials(person)?);
        if !address.is_real() || !before.has_way_in() {
            return Ok(());
        }
        let id = new_id();
        let row = (
            changes::id.eq(&id),
            changes::person_id.eq(person.as_str()),
            changes::kind.eq(<&str>::from(kind)),
            changes::name.eq(name),
            changes::address.eq(address.as_str()),
            changes::made_at.eq(self.now.millis()),
        );
        diesel::insert_into(changes::table).values(row).execute(self.conn)?;
        self.wake(&ProcessKind::MailRetry.of(&Letter::of_means(id.parse()?, person.clone()).key()))
    }
}

impl Store {
    /// `None` once it has been pruned, or its person erased.
    pub fn means_change(&self, actor: &Actor, id: &MeansChangeId) -> Result<Option<MeansChange>> {
        actor.require(Action::RunProcess)?;
        let row = changes::table.find(id.as_str()).select((
            changes::kind,
            changes::name,
            changes::address,
            changes::made_at,
        ));
        let found: Option<(String, String, String, i64)> =
            self.read(|tx| Ok(row.first(tx.conn).optional()?))?;
        found
            .map(|(kind, name, address, at)| {
                Ok(MeansChange { kind: kind.parse()?, name, address: address.parse()?, at: at.into() })
            })
            .transpose()
    }
}
