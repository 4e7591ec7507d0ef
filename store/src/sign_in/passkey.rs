//! People's passkeys. The caller has checked each answer against its challenge.

use diesel::prelude::*;
use placet_domain::assurance::Assurance;
use placet_domain::people::person::Person;
use placet_domain::sign_in::means_change::Kind;
use placet_domain::sign_in::passkey::{MOST_PASSKEYS, Passkey, Shown};
use placet_domain::sign_in::session::Session;
use placet_domain::{Actor, PersonId, Refusal, UpstreamId, text};
use serde_json::json;

use crate::db::schema::passkeys;
use crate::db::statement::{execute_on_either, on_either};
use crate::db::transaction::Tx;
use crate::{Arrival, Result, Store};

pub struct NewPasskey<'a> {
    pub shown: &'a Shown,
    pub name: &'a str,
    /// They are kept only if the person has no recovery codes left.
    pub recovery_hashes: &'a [String],
}

#[derive(Queryable, Selectable)]
#[diesel(table_name = passkeys)]
struct Row {
    id: String,
    name: String,
    credential: String,
    is_synced: bool,
    created_at: i64,
    used_at: Option<i64>,
}

impl From<Row> for Passkey {
    fn from(Row { id, name, credential, is_synced, created_at, used_at }: Row) -> Self {
        Self {
            id,
            name,
            credential,
            is_synced,
            created_at: created_at.into(),
            used_at: used_at.map(Into::into),
        }
    }
}

macro_rules! of_person {
    ($person:expr) => {
        passkeys::table.filter(passkeys::person_id.eq($person.as_str()))
    };
}

impl Tx<'_> {
    /// Oldest first.
    pub(super) fn passkeys(&mut self, person: &PersonId) -> Result<Vec<Passkey>> {
        let own = of_person!(person).order((passkeys::created_at, passkeys::id));
        Ok(on_either!(self.conn, |conn| own.select(Row::as_select()).load::<Row>(conn))?
            .into_iter()
            .map(Into::into)
            .collect())
    }

    pub(super) fn delete_passkeys(&mut self, person: &PersonId) -> Result<usize> {
        Ok(diesel::delete(of_person!(person)).execute(self.conn)?)
    }

    /// Says whether the recovery codes were kept.
    pub(super) fn insert_passkey(&mut self, person: &Person, new: &NewPasskey<'_>) -> Result<bool> {
        let (name, before) = (text::line("name", new.name)?, self.credentials(&person.id)?);
        if before.passkeys.len() >= MOST_PASSKEYS {
            return Err(Refusal::TooManyValues { most: MOST_PASSKEYS }.into());
        }
        self.tell_of_means(&person.id, Kind::PasskeyAdded, &name)?;
        let row = (
            passkeys::id.eq(&new.shown.id),
            passkeys::person_id.eq(person.id.as_str()),
            passkeys::name.eq(&name),
            passkeys::credential.eq(&new.shown.credential),
            passkeys::is_synced.eq(new.shown.is_synced),
            passkeys::created_at.eq(self.now.millis()),
        );
        // A device chooses its own ids, so one could name another person's.
        if execute_on_either!(
            self,
            diesel::insert_into(passkeys::table).values(row).on_conflict_do_nothing()
        )? == 0
        {
            return Err(Refusal::IdentityTaken.into());
        }
        if before.recovery_codes == 0 {
            self.set_recovery_codes(&person.id, new.recovery_hashes)?;
        }
        let detail = json!({ "passkey": new.shown.id, "is_synced": new.shown.is_synced });
        self.audit(&Actor::Person(person.clone()), "passkey.added", &person.id, detail)?;
        Ok(before.recovery_codes == 0)
    }
}

impl Store {
    /// With its owner.
    pub fn passkey(&self, id: &str) -> Result<Option<(PersonId, Passkey)>> {
        let row = passkeys::table.find(id);
        let found = self.look_up(|tx| {
            Ok(on_either!(tx.conn, |conn| row
                .select((passkeys::person_id, Row::as_select()))
                .first::<(String, Row)>(conn))
            .optional()?)
        })?;
        found.map(|(owner, row)| Ok((owner.parse()?, row.into()))).transpose()
    }

    /// False if it has been removed, or another use has moved its counter, since `before` was read.
    pub fn use_passkey(&self, before: &Passkey, shown: &Shown) -> Result<bool> {
        self.write(|tx| {
            let unchanged =
                passkeys::table.find(&before.id).filter(passkeys::credential.eq(&before.credential));
            let fields = (
                passkeys::credential.eq(&shown.credential),
                passkeys::is_synced.eq(shown.is_synced),
                passkeys::used_at.eq(tx.now.millis()),
            );
            Ok(diesel::update(unchanged).set(fields).execute(tx.conn)? > 0)
        })
    }

    pub fn note_copied_passkey(&self, owner: &PersonId, passkey: &Passkey) -> Result<()> {
        self.write(|tx| tx.audit(&Actor::System, "passkey.copied", owner, json!({ "passkey": passkey.id })))
    }

    /// A reset since the passkey was checked wins.
    pub fn sign_in_by_passkey(&self, person: &PersonId, passkey: &str, arrival: &Arrival<'_>) -> Result<()> {
        self.write(|tx| {
            tx.start_session(person, arrival)?;
            Ok(tx
                .passkeys(person)?
                .iter()
                .find(|own| own.id == passkey)
                .map(drop)
                .ok_or(Refusal::SignInEnded)?)
        })
    }

    /// The sign-in has thereby shown a passkey. Says whether the recovery codes were kept.
    pub fn add_passkey(&self, session: &Session, new: &NewPasskey<'_>) -> Result<bool> {
        let (person, actor) = (&session.person, Actor::Person(session.person.clone()));
        self.write(|tx| {
            tx.require_live(session)?;
            // Whoever else knows the password is signed out, and an old invitation no longer opens the account.
            if !tx.credentials(&person.id)?.has_second_factor() {
                tx.end_sessions_of(&actor, &person.id, Some(&session.id))?;
                tx.void_links(person)?;
            }
            let earlier = if session.assurance == Assurance::password() { &["pwd"][..] } else { &[] };
            tx.raise_session(session, &Assurance::passkey(new.shown, earlier))?;
            tx.insert_passkey(person, new)
        })
    }

    pub fn rename_passkey(&self, session: &Session, id: &str, name: &str) -> Result<()> {
        let (person, name) = (&session.person, text::line("name", name)?);
        self.write(|tx| {
            let own =
                tx.passkeys(&person.id)?.into_iter().find(|own| own.id == id).ok_or(Refusal::UnknownEntry)?;
            diesel::update(passkeys::table.find(&own.id)).set(passkeys::name.eq(&name)).execute(tx.conn)?;
            tx.audit(&Actor::Person(person.clone()), "passkey.renamed", &person.id, json!({ "passkey": id }))
        })
    }

    /// The person's other sign-ins end, since the device may be in other hands. `usable` is as for [`Self::unlink_identity`].
    pub fn remove_passkey(&self, session: &Session, id: &str, usable: &[UpstreamId]) -> Result<()> {
        let (person, actor) = (&session.person.id, Actor::Person(session.person.clone()));
        self.write(|tx| {
            tx.require_live(session)?;
            let Some(leaving) = tx.passkeys(person)?.into_iter().find(|own| own.id == id) else {
                return Ok(());
            };
            tx.tell_of_means(person, Kind::PasskeyRemoved, &leaving.name)?;
            diesel::delete(passkeys::table.find(id)).execute(tx.conn)?;
            tx.require_way_in(person, usable)?;
            tx.drop_idle_recovery_codes(person)?;
            tx.end_sessions_of(&actor, person, Some(&session.id))?;
            tx.audit(&actor, "passkey.removed", person, json!({ "passkey": id }))
        })
    }
}
