//! Counts wrong passwords and codes.

use diesel::prelude::*;
use placet_domain::sign_in::session::Failures;
use placet_domain::{Actor, PersonId, Timestamp};
use serde_json::json;

use crate::db::schema::password_failures as failures;
use crate::db::statement::execute_on_either;
use crate::db::transaction::Tx;
use crate::{Result, Store};

impl Tx<'_> {
    pub(super) fn failures(&mut self, key: &str) -> Result<Option<Failures>> {
        let row: Option<(i32, i64)> = failures::table
            .find(key)
            .select((failures::count, failures::last_at))
            .first(self.conn)
            .optional()?;
        Ok(row.map(|(count, last_at)| Failures { count, last_at: last_at.into() }))
    }

    pub(super) fn paused_until(&mut self, key: &str) -> Result<Option<Timestamp>> {
        Ok(self.failures(key)?.and_then(|failures| failures.paused_until(self.now)))
    }

    pub(super) fn count_failure(&mut self, key: &str) -> Result<()> {
        let now = self.now.millis();
        diesel::delete(
            failures::table.filter(failures::last_at.lt((self.now - Failures::FORGOTTEN_AFTER).millis())),
        )
        .execute(self.conn)?;
        let row = (failures::name_hash.eq(key), failures::count.eq(1), failures::last_at.eq(now));
        let insert = diesel::insert_into(failures::table).values(row).on_conflict(failures::name_hash);
        Ok(execute_on_either!(
            self,
            insert.do_update().set((failures::count.eq(failures::count + 1), failures::last_at.eq(now)))
        )
        .map(drop)?)
    }

    pub(super) fn take_back_failure(&mut self, key: &str) -> Result<()> {
        diesel::update(failures::table.find(key))
            .set(failures::count.eq(failures::count - 1))
            .execute(self.conn)?;
        Ok(diesel::delete(failures::table.find(key).filter(failures::count.le(0)))
            .execute(self.conn)
            .map(drop)?)
    }

    pub(super) fn forget_failures(&mut self, key: &str) -> Result<()> {
        Ok(diesel::delete(failures::table.find(key)).execute(self.conn).map(drop)?)
    }
}

/// Names are counted by their hash, because people do type passwords into the name field.
impl Store {
    pub fn password_paused_until(&self, name_hash: &str) -> Result<Option<Timestamp>> {
        self.read(|tx| tx.paused_until(name_hash))
    }

    pub fn count_wrong_password(&self, name_hash: &str, person: Option<&PersonId>) -> Result<()> {
        self.write(|tx| {
            tx.count_failure(name_hash)?;
            tx.audit(
                &Actor::System,
                "password.refused",
                &person.map_or("unknown", PersonId::as_str),
                json!({}),
            )
        })
    }

    /// It writes only if there were any.
    pub fn forget_wrong_passwords(&self, name_hash: &str) -> Result<()> {
        self.read(|tx| tx.failures(name_hash))?
            .map_or(Ok(()), |_| self.write(|tx| tx.forget_failures(name_hash)))
    }
}
