//! The one-time link that creates the first administrator.

use diesel::prelude::*;
use placet_domain::people::person::{Email, Person, PlatformRole, Username};
use placet_domain::sign_in::guards::Guards;
use placet_domain::text::Name;
use placet_domain::{Actor, Refusal, Span};
use serde_json::json;

use crate::db::schema::setup_links;
use crate::db::transaction::Tx;
use crate::{Arrival, Result, Store};

const LINK_LIFETIME: Span = Span::days(1);

impl Tx<'_> {
    fn require_setup_link(&mut self, token_hash: &str) -> Result<()> {
        let live = setup_links::table.find(token_hash).filter(setup_links::expires_at.gt(self.now.millis()));
        let found: i64 = live.count().get_result(self.conn)?;
        if found > 0 && self.administrators()?.is_empty() {
            Ok(())
        } else {
            Err(Refusal::SetupLinkSpent.into())
        }
    }
}

impl Store {
    /// Whether the link is needed, which it is while there is no administrator. It replaces earlier links.
    pub fn offer_setup(&self, token_hash: &str) -> Result<bool> {
        self.write(|tx| {
            tx.lock_installation()?;
            diesel::delete(setup_links::table).execute(tx.conn)?;
            if !tx.administrators()?.is_empty() {
                return Ok(false);
            }
            let expires_at = setup_links::expires_at.eq((tx.now + LINK_LIFETIME).millis());
            diesel::insert_into(setup_links::table)
                .values((setup_links::token_hash.eq(token_hash), expires_at))
                .execute(tx.conn)?;
            tx.audit(&Actor::Operator, "setup.offered", &"setup", json!({}))?;
            Ok(true)
        })
    }

    pub fn require_setup_link(&self, token_hash: &str) -> Result<()> {
        self.read(|tx| tx.require_setup_link(token_hash))
    }

    /// Spends the link, creates the administrator and signs them in.
    pub fn complete_setup(
        &self,
        token_hash: &str,
        (username, email, name): (Username, Email, Name),
        password_hash: &str,
        arrival: &Arrival<'_>,
    ) -> Result<()> {
        let person = Person::new(crate::new_federation_id()?, username, email, name);
        self.complete_setup_with(token_hash, &person, Some(password_hash), Guards::default(), arrival)
    }

    /// The same, and turns on the guards that they have chosen.
    pub fn complete_setup_with(
        &self,
        token_hash: &str,
        person: &Person,
        password_hash: Option<&str>,
        guards: Guards,
        arrival: &Arrival<'_>,
    ) -> Result<()> {
        self.write(|tx| {
            tx.lock_installation()?;
            tx.require_setup_link(token_hash)?;
            diesel::delete(setup_links::table).execute(tx.conn)?;
            let person = Person { platform_roles: [PlatformRole::Admin].into(), ..person.clone() };
            tx.save_person(&person)?;
            password_hash.map(|hash| tx.set_first_password(&person.id, hash)).transpose()?;
            if guards != Guards::default() {
                tx.choose_guards(guards)?;
                tx.audit(&Actor::Operator, "guards.chosen", &"setup", json!(guards))?;
            }
            tx.audit(
                &Actor::Operator,
                "person.created",
                &person.id,
                json!({ "platform_roles": person.platform_roles }),
            )?;
            tx.start_confirmed_session(&person.id, arrival)
        })
    }
}
