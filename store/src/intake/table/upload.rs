//! Keeps a table between its preview and its import, so that any node can take the second step. A long check leaves
//! word of itself in the same place, and so is pruned and erased with its table.

use diesel::prelude::*;
use placet_domain::permission::Action;
use placet_domain::{Actor, Refusal, Span, Timestamp};

use crate::db::query::new_id;
use crate::db::schema::uploads;
use crate::db::statement::execute_on_either;
use crate::db::transaction::Tx;
use crate::{Result, Store};

pub(crate) const KEPT_FOR: Span = Span::hours(1);

impl Tx<'_> {
    pub(crate) fn drop_all_uploads(&mut self) -> Result<()> {
        Ok(diesel::delete(uploads::table).execute(self.conn).map(drop)?)
    }
}

impl Store {
    /// It replaces the actor's earlier one. Gives its id.
    pub fn keep_upload(&self, actor: &Actor, content: &[u8]) -> Result<String> {
        actor.require(Action::Administer)?;
        let (id, owner) = (new_id(), actor.in_person()?.id);
        self.write(|tx| {
            diesel::delete(uploads::table.filter(uploads::person_id.eq(owner.as_str()))).execute(tx.conn)?;
            let row = (
                uploads::id.eq(&id),
                uploads::person_id.eq(owner.as_str()),
                uploads::content.eq(content),
                uploads::created_at.eq(tx.now.millis()),
            );
            Ok(diesel::insert_into(uploads::table).values(row).execute(tx.conn)?)
        })?;
        Ok(id)
    }

    pub fn upload(&self, actor: &Actor, id: &str) -> Result<Vec<u8>> {
        Ok(self.check_note(actor, id)?.0)
    }

    /// Replaces what was said under that id. It is read with [`Self::check_note`].
    pub fn keep_check_note(&self, actor: &Actor, id: &str, note: &[u8]) -> Result<()> {
        actor.require(Action::Administer)?;
        let owner = uploads::person_id.eq(actor.in_person()?.id.to_string());
        self.write(|tx| {
            let fields = (uploads::content.eq(note), uploads::created_at.eq(tx.now.millis()));
            let insert =
                diesel::insert_into(uploads::table).values((uploads::id.eq(id), owner.clone(), fields));
            Ok(execute_on_either!(tx, insert.on_conflict(uploads::id).do_update().set(fields)).map(drop)?)
        })
    }

    /// With the time at which it was left.
    pub fn check_note(&self, actor: &Actor, id: &str) -> Result<(Vec<u8>, Timestamp)> {
        actor.require(Action::Administer)?;
        let own = uploads::table
            .find(id.replace('\0', ""))
            .filter(uploads::person_id.eq(actor.in_person()?.id.to_string()));
        self.read(|tx| {
            let own = own.filter(uploads::created_at.ge((tx.now - KEPT_FOR).millis()));
            let found: Option<(_, i64)> =
                own.select((uploads::content, uploads::created_at)).first(tx.conn).optional()?;
            Ok(found.map(|(content, at)| (content, at.into())).ok_or(Refusal::UploadGone)?)
        })
    }

    pub fn drop_one_upload(&self, actor: &Actor, id: &str) -> Result<()> {
        let own = uploads::table.find(id).filter(uploads::person_id.eq(actor.in_person()?.id.to_string()));
        self.write(|tx| Ok(diesel::delete(own.clone()).execute(tx.conn).map(drop)?))
    }

    pub fn drop_upload(&self, actor: &Actor) -> Result<()> {
        let own = uploads::table.filter(uploads::person_id.eq(actor.in_person()?.id.to_string()));
        self.write(|tx| Ok(diesel::delete(own.clone()).execute(tx.conn).map(drop)?))
    }
}
