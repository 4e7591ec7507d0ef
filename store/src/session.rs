//! Sign-ins at Placet, and the count of wrong passwords.

use diesel::prelude::*;
use placet_domain::sign_in::{Failures, SESSION_LIFETIME, Session};
use placet_domain::{Actor, PersonId, SessionId, Timestamp};
use serde_json::json;

use crate::connection::execute_on_either;
use crate::schema::{password_failures as failures, sessions};
use crate::transaction::Tx;
use crate::{Result, Store, new_id};

#[derive(Queryable, Selectable)]
#[diesel(table_name = sessions)]
struct Row {
    id: String,
    person_id: String,
    authenticated_at: i64,
    expires_at: i64,
    ended_at: Option<i64>,
}

impl Tx<'_> {
    /// `None` once it has ended or expired.
    pub fn session(&mut self, id: &SessionId) -> Result<Option<Session>> {
        let row = sessions::table.find(id.as_str()).select(Row::as_select()).first(self.conn).optional()?;
        self.live_session(row)
    }

    fn live_session(&mut self, row: Option<Row>) -> Result<Option<Session>> {
        let Some(row) = row.filter(|row| row.ended_at.is_none() && row.expires_at > self.now.millis()) else {
            return Ok(None);
        };
        Ok(Some(Session {
            id: row.id.parse()?,
            person: self.known_person(&row.person_id.parse()?)?,
            authenticated_at: row.authenticated_at.into(),
            expires_at: row.expires_at.into(),
        }))
    }

    /// Someone who is signed in and proves it again keeps their session, under a new token.
    pub fn start_session(
        &mut self,
        person: &PersonId,
        token_hash: &str,
        current: Option<&Session>,
    ) -> Result<()> {
        let fields = (
            sessions::token_hash.eq(token_hash),
            sessions::authenticated_at.eq(self.now.millis()),
            sessions::expires_at.eq((self.now + SESSION_LIFETIME).millis()),
        );
        let id = match current.map(|current| self.session(&current.id)).transpose()?.flatten() {
            Some(own) if own.person.id == *person => {
                diesel::update(sessions::table.find(own.id.as_str())).set(fields).execute(self.conn)?;
                own.id.to_string()
            }
            other => {
                other.map(|session| self.end_session(&session)).transpose()?;
                let id = new_id();
                let row = (sessions::id.eq(&id), sessions::person_id.eq(person.as_str()), fields);
                diesel::insert_into(sessions::table).values(row).execute(self.conn)?;
                id
            }
        };
        let actor = Actor::Person(self.known_person(person)?);
        self.audit(&actor, "session.started", person, json!({ "session": id }))
    }

    fn end_session(&mut self, session: &Session) -> Result<()> {
        let live = sessions::table.find(session.id.as_str()).filter(sessions::ended_at.is_null());
        if diesel::update(live).set(sessions::ended_at.eq(self.now.millis())).execute(self.conn)? > 0 {
            let actor = Actor::Person(session.person.clone());
            self.audit(&actor, "session.ended", &session.person.id, json!({ "session": session.id }))?;
        }
        Ok(())
    }
}

impl Store {
    pub fn session(&self, token_hash: &str) -> Result<Option<Session>> {
        self.read(|tx| {
            let matching = sessions::table.filter(sessions::token_hash.eq(token_hash));
            let row = matching.select(Row::as_select()).first(tx.conn).optional()?;
            tx.live_session(row)
        })
    }

    /// Call it once the password for the name behind `name_hash` has been verified.
    pub fn sign_in(
        &self,
        person: &PersonId,
        name_hash: &str,
        token_hash: &str,
        current: Option<&Session>,
    ) -> Result<()> {
        self.write(|tx| {
            diesel::delete(failures::table.find(name_hash)).execute(tx.conn)?;
            tx.start_session(person, token_hash, current)
        })
    }

    pub fn sign_out(&self, session: &Session) -> Result<()> {
        self.write(|tx| tx.end_session(session))
    }

    /// Names are counted by their hash, because people do type passwords into the name field.
    pub fn password_paused_until(&self, name_hash: &str) -> Result<Option<Timestamp>> {
        self.read(|tx| {
            let row: Option<(i32, i64)> = failures::table
                .find(name_hash)
                .select((failures::count, failures::last_at))
                .first(tx.conn)
                .optional()?;
            Ok(row.and_then(|(count, last_at)| {
                Failures { count, last_at: last_at.into() }.paused_until(tx.now)
            }))
        })
    }

    pub fn count_wrong_password(&self, name_hash: &str, person: Option<&PersonId>) -> Result<()> {
        self.write(|tx| {
            let now = tx.now.millis();
            let forgotten = failures::last_at.lt(now - Failures::FORGOTTEN_AFTER.as_seconds() * 1000);
            diesel::delete(failures::table.filter(forgotten)).execute(tx.conn)?;
            let insert = diesel::insert_into(failures::table)
                .values((failures::name_hash.eq(name_hash), failures::count.eq(1), failures::last_at.eq(now)))
                .on_conflict(failures::name_hash);
            execute_on_either!(
                tx,
                insert.do_update().set((failures::count.eq(failures::count + 1), failures::last_at.eq(now)))
            )?;
            tx.audit(
                &Actor::System,
                "password.refused",
                &person.map_or("unknown", PersonId::as_str),
                json!({}),
            )
        })
    }
}
