//! What an older store needs after its migrations, where SQL alone cannot do it. A migration asks for a step by
//! its name. Each is safe to repeat, so processes that start together, or a crash, do no harm.

use diesel::prelude::*;
use placet_domain::Actor;

use crate::access::is_live;
use crate::db::schema::{grants, people, upgrade_steps as steps};
use crate::{Error, Result, Store};

impl Store {
    pub(crate) fn finish_upgrade(&self) -> Result<()> {
        for name in self.read(|tx| Ok(steps::table.select(steps::name).load::<String>(tx.conn)?))? {
            match name.as_str() {
                "end-access-of-the-disabled" => self.end_access_of_the_disabled()?,
                "index-the-audit-log" => drop(self.reindex_audit_log(&Actor::Operator)?),
                _ => return Err(Error::Unfit(format!("it asks for the unknown upgrade step {name:?}"))),
            }
            self.write(|tx| Ok(diesel::delete(steps::table.find(&name)).execute(tx.conn)?))?;
        }
        Ok(())
    }

    /// In 0.1.0 an application could write roles to them.
    fn end_access_of_the_disabled(&self) -> Result<()> {
        let holders: Vec<String> = self.read(|tx| {
            let theirs = grants::table.inner_join(people::table).filter(people::active.eq(false));
            Ok(theirs.filter(is_live!(tx.now)).select(people::id).distinct().load(tx.conn)?)
        })?;
        holders.iter().try_for_each(|id| self.write(|tx| tx.end_access_of(&Actor::System, &id.parse()?)))
    }
}
