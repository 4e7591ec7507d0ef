//! Between a rename and its rows.

use diesel::prelude::*;
use placet_domain::role_names::rename::{Event, Parties, Rename};
use placet_domain::{Actor, Named, Refusal, RenameId, Timestamp};
use serde_json::json;

use crate::Result;
use crate::db::schema::{applications, people, rename_events as events, renames};
use crate::db::transaction::Tx;

#[derive(Queryable, Selectable, Insertable, AsChangeset)]
#[diesel(table_name = renames, treat_none_as_default_value = false)]
struct Row {
    id: String,
    application_id: String,
    old_name: String,
    new_name: String,
    rules: String,
    state: String,
    cutover_at: Option<i64>,
}

impl Tx<'_> {
    pub(super) fn rename(&mut self, id: &RenameId) -> Result<Rename> {
        let named = renames::table
            .find(id.as_str())
            .inner_join(applications::table)
            .select((Row::as_select(), applications::name));
        let (row, name): (Row, String) = named.first(self.conn).optional()?.ok_or(Refusal::UnknownRequest)?;
        let (application, old, new) =
            (row.application_id.parse()?, row.old_name.parse()?, row.new_name.parse()?);
        let mut rename = Rename {
            id: id.clone(),
            parties: Parties::default(),
            application: Named { id: application, name },
            old,
            new,
            rules: serde_json::from_str(&row.rules)?,
            state: row.state.parse()?,
            cutover_at: row.cutover_at.map(Timestamp::from),
            events: self.rename_events(id)?,
        };
        self.find_parties(&mut rename).map(|()| rename)
    }

    fn rename_events(&mut self, id: &RenameId) -> Result<Vec<Event>> {
        type Row = (String, Option<(String, String)>, String, i64);
        let own = events::table
            .left_join(people::table)
            .filter(events::rename_id.eq(id.as_str()))
            .order(events::position);
        let event = |(kind, by, note, at): Row| {
            let by = by.map(|(id, name)| id.parse().map(|id| Named { id, name })).transpose()?;
            Ok(Event { kind: kind.parse()?, by, note, at: at.into() })
        };
        own.select((events::kind, (people::id, people::name).nullable(), events::note, events::happened_at))
            .load::<Row>(self.conn)?
            .into_iter()
            .map(event)
            .collect()
    }

    /// Also keeps the application's renamings true.
    pub(super) fn save_rename(
        &mut self,
        actor: &Actor,
        before: Option<&Rename>,
        rename: &Rename,
    ) -> Result<()> {
        let row = Row {
            id: rename.id.to_string(),
            application_id: rename.application.id.to_string(),
            old_name: rename.old.to_string(),
            new_name: rename.new.to_string(),
            rules: serde_json::to_string(&rename.rules)?,
            state: <&str>::from(rename.state).to_owned(),
            cutover_at: rename.cutover_at.map(Timestamp::millis),
        };
        if diesel::update(renames::table.find(&row.id)).set(&row).execute(self.conn)? == 0 {
            diesel::insert_into(renames::table).values(&row).execute(self.conn)?;
        }
        let known = before.map_or(0, |before| before.events.len());
        for (position, event) in rename.events.iter().enumerate().skip(known) {
            let fields = (
                events::rename_id.eq(&row.id),
                events::position.eq(i32::try_from(position)?),
                events::kind.eq(<&str>::from(event.kind)),
                events::person_id.eq(event.by.as_ref().map(|by| by.id.as_str())),
                events::note.eq(&event.note),
                events::happened_at.eq(event.at.millis()),
            );
            diesel::insert_into(events::table).values(fields).execute(self.conn)?;
        }

        let (_, mut renamings) = self.definition_and_renamings(&rename.application.id)?;
        renamings.0.retain(|own| own.id != rename.id);
        renamings.0.extend(rename.renaming());
        self.save_renamings(&rename.application.id, &renamings)?;
        let detail = json!({ "application": row.application_id, "old": rename.old, "new": rename.new, "cutover_at": rename.cutover_at });
        self.tell(&row.application_id, "rename.step", || {
            json!({ "id": rename.id, "application": row.application_id, "state": row.state, "old": rename.old, "new": rename.new, "cutover_at": rename.cutover_at })
        })?;
        let step = match rename.events.last() {
            Some(event) if before.is_some_and(|before| before.state == rename.state) => event.kind.into(),
            _ => row.state.as_str(),
        };
        self.audit(actor, &format!("rename.{step}"), &rename.id, detail)
    }
}
