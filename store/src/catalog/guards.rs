//! The guards that hold in this installation.

use diesel::prelude::*;
use placet_domain::Level;
use placet_domain::people::person::Person;
use placet_domain::sign_in::guards::{Guards, Withheld};

use crate::db::schema::chosen_guards as chosen;
use crate::db::transaction::Tx;
use crate::{Result, Store};

impl Tx<'_> {
    pub(crate) fn guards(&mut self) -> Result<Guards> {
        let stored: Option<String> = chosen::table.select(chosen::definition).first(self.conn).optional()?;
        Ok(self.configured.or(stored.as_deref().map(serde_json::from_str).transpose()?.unwrap_or_default()))
    }

    pub(crate) fn choose_guards(&mut self, guards: Guards) -> Result<()> {
        diesel::delete(chosen::table).execute(self.conn)?;
        let row = chosen::definition.eq(serde_json::to_string(&guards)?);
        Ok(diesel::insert_into(chosen::table).values(row).execute(self.conn).map(drop)?)
    }
}

impl Store {
    /// Says what the configuration has.
    #[must_use]
    pub fn with_guards(self, configured: Guards) -> Self {
        self.0.guards.get_or_init(|| configured);
        self
    }

    pub fn configured_guards(&self) -> Guards {
        self.0.guards.get().copied().unwrap_or_default()
    }

    pub fn guards(&self) -> Result<Guards> {
        self.look_up(|tx| tx.guards())
    }

    /// Call it before a person becomes an actor. Most have no platform role, and cost no query.
    pub fn withhold_roles(&self, person: &mut Person, level: Level) -> Result<Option<Withheld>> {
        if person.platform_roles.is_empty() {
            return Ok(None);
        }
        Ok(self.guards()?.withhold(person, level))
    }
}
