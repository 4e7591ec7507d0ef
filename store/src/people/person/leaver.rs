//! Who has disabled a person, which says who may bring them back.

use diesel::prelude::*;
use placet_domain::PersonId;
use placet_domain::people::leaver::Origin;
use placet_domain::people::person::Person;

use crate::Result;
use crate::db::schema::people;
use crate::db::transaction::Tx;

impl Tx<'_> {
    /// A file can be old, so it undoes only what a file of its kind has done.
    pub(crate) fn may_activate(&mut self, before: Option<&Person>, origin: Origin) -> Result<bool> {
        let Some(leaver) = before.filter(|own| !own.active && origin != Origin::Live) else {
            return Ok(true);
        };
        let by: Option<String> =
            people::table.find(leaver.id.as_str()).select(people::disabled_by).first(self.conn)?;
        Ok(by.as_deref() == Some(origin.into()))
    }

    /// Whose word the end date is, and so the disabling that follows it.
    pub(crate) fn origin_of_end_date(&mut self, id: &PersonId) -> Result<Origin> {
        let from_table =
            people::table.find(id.as_str()).select(people::end_date_from_table).first(self.conn)?;
        Ok(if from_table { Origin::Table } else { Origin::Live })
    }

    pub(crate) fn note_end_date_from_table(&mut self, id: &PersonId) -> Result<()> {
        Ok(diesel::update(people::table.find(id.as_str()))
            .set(people::end_date_from_table.eq(true))
            .execute(self.conn)
            .map(drop)?)
    }

    /// Call it whenever someone is said to be disabled. Once two have said so, neither can undo it alone.
    pub(crate) fn note_disabling(
        &mut self,
        before: Option<&Person>,
        id: &PersonId,
        origin: Origin,
    ) -> Result<()> {
        let (own, name) = (people::table.find(id.as_str()), <&str>::from(origin));
        if before.is_none_or(|before| before.active) {
            diesel::update(own).set(people::disabled_by.eq(name)).execute(self.conn)?;
        } else if origin == Origin::Directory
            || !self.owner_of_person(id)?.is_some_and(|(link, _)| link.is_owner_of("active"))
        {
            // A form or an export only repeats that a directory's leaver is disabled, which is no second word.
            let by_another = own.filter(people::disabled_by.ne(name));
            diesel::update(by_another).set(people::disabled_by.eq(None::<&str>)).execute(self.conn)?;
        }
        Ok(())
    }
}
