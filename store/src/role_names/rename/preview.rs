//! Whom a rename affects.

use diesel::prelude::*;
use placet_domain::permission::Action;
use placet_domain::role_names::rename::Rename;
use placet_domain::{Actor, Named, PersonId};

use crate::access::is_live;
use crate::db::schema::{grants, people};
use crate::db::transaction::Tx;
use crate::{Error, Result, Store};

const PREVIEWED_NAMES: i64 = 20;

/// Who is affected.
#[derive(Debug, Default)]
pub struct Preview {
    pub people: i64,
    /// How many of them hold the new name already.
    pub with_both: i64,
    /// Only people whom the viewer answers for, or is asked about.
    pub first: Vec<Named<PersonId>>,
    /// Stored grants that still have the old name.
    pub to_rewrite: i64,
}

impl Tx<'_> {
    /// The clients whose holders the actor may see by name, and the actor's id if they are asked as a manager.
    fn shown_to(&mut self, actor: &Actor, rename: &Rename) -> Result<(Vec<String>, Option<String>)> {
        let mut clients = match self.require_insight(actor, &rename.application.id) {
            Err(Error::Refused(_)) => Vec::new(),
            own => own?,
        };
        let Actor::Person(me) = actor else { return Ok((clients, None)) };
        let in_reserve =
            rename.routes_awaiting(&me.id).filter(|route| route.manager.as_ref() != Some(&me.id));
        clients.extend(in_reserve.map(|route| route.client.to_string()));
        let manages = rename.parties.routes.iter().any(|route| route.manager.as_ref() == Some(&me.id));
        Ok((clients, manages.then(|| me.id.to_string())))
    }
}

impl Store {
    pub fn rename_preview(&self, actor: &Actor, rename: &Rename) -> Result<Preview> {
        actor.require(Action::ViewRename(rename))?;
        self.snapshot(|tx| {
            let (id, old, new) = (rename.id.as_str(), rename.old.as_str(), rename.new.as_str());
            let live = grants::table
                .filter(grants::application_id.eq(rename.application.id.as_str()))
                .filter(is_live!(tx.now));
            let affected = || {
                people::table.filter(people::id.eq_any(
                    live.filter(grants::role.eq(old).or(grants::renamed_by.eq(id))).select(grants::person_id),
                ))
            };
            let by_right = live
                .filter(grants::role.eq(new))
                .filter(grants::renamed_by.is_null().or(grants::renamed_by.ne(id)));
            let (clients, manager) = tx.shown_to(actor, rename)?;
            let shown = live.filter(grants::role.eq(old).or(grants::renamed_by.eq(id)));
            let in_clients = shown.filter(grants::client_id.eq_any(clients)).select(grants::person_id);
            let first: Vec<(String, String)> = affected()
                .filter(people::id.eq_any(in_clients).or(people::manager_id.eq(manager)))
                .order(people::name)
                .limit(PREVIEWED_NAMES)
                .select((people::id, people::name))
                .load(tx.conn)?;
            Ok(Preview {
                people: affected().count().get_result(tx.conn)?,
                with_both: affected()
                    .filter(people::id.eq_any(by_right.select(grants::person_id)))
                    .count()
                    .get_result(tx.conn)?,
                first: first
                    .into_iter()
                    .map(|(id, name)| Ok(Named { id: id.parse()?, name }))
                    .collect::<Result<_>>()?,
                to_rewrite: live.filter(grants::role.eq(old)).count().get_result(tx.conn)?,
            })
        })
    }
}
