//! Erasure leaves the opaque id, and with it the facts of who held and decided what. The audit log has
//! nothing else about a person, so it is not touched and its chain still verifies.

use diesel::prelude::*;
use placet_domain::people::person::Person;
use placet_domain::permission::Action;
use placet_domain::sign_in::app_session::{Notice, Protocol};
use placet_domain::{Actor, PersonId, Refusal};
use serde_json::json;

use crate::db::schema::*;
use crate::db::transaction::Tx;
use crate::{Result, Store};

const NAME: &str = "Erased person";

impl Tx<'_> {
    pub fn erase(&mut self, actor: &Actor, id: &PersonId) -> Result<()> {
        self.lock_installation()?;
        let before = self.known_person(id)?;
        if self.administrators()? == [id.clone()] {
            return Err(Refusal::LastAdministrator.into());
        }
        let alias = format!("erased-{}", uuid::Uuid::new_v4().simple());
        let nobody = Person::new(
            id.clone(),
            alias.parse()?,
            format!("{alias}@erased.invalid").parse()?,
            NAME.parse()?,
        );
        self.save_person(&Person { active: false, ..nobody })?;
        self.end_sessions_of(actor, id, None)?;
        self.end_access_of(actor, id)?;
        self.forget_account(&before)?;
        self.forget_texts(id.as_str())?;
        self.reassign(actor, crate::access::request::Affected::Awaiting(id))?;
        self.audit(actor, "person.erased", id, json!({}))
    }

    fn forget_account(&mut self, person: &Person) -> Result<()> {
        let id = person.id.as_str();
        macro_rules! delete_from {
            ($($table:ident),*) => {$(
                diesel::delete($table::table.filter($table::person_id.eq(id))).execute(self.conn)?;
            )*};
        }
        delete_from!(
            linked_identities,
            totp_secrets,
            recovery_codes,
            group_members,
            absences,
            used_applications,
            identity_references,
            mailed_links,
            mail_deliveries
        );
        // Any table that waits for its import may name them.
        diesel::delete(uploads::table).execute(self.conn)?;
        diesel::delete(mailed_links::table.filter(mailed_links::address.eq(person.email.as_str())))
            .execute(self.conn)?;
        diesel::delete(mail_deliveries::table.filter(mail_deliveries::address.eq(person.email.as_str())))
            .execute(self.conn)?;
        diesel::delete(absences::table.filter(absences::deputy_id.eq(id))).execute(self.conn)?;
        let nothing = None::<String>;
        diesel::update(people::table.filter(people::manager_id.eq(id)))
            .set(people::manager_id.eq(&nothing))
            .execute(self.conn)?;
        let fields = (
            people::password_hash.eq(&nothing),
            people::manager_id.eq(&nothing),
            people::external_id.eq(&nothing),
            people::directory_entry.eq(&nothing),
            people::erased_at.eq(self.now.millis()),
        );
        diesel::update(people::table.find(id)).set(fields).execute(self.conn)?;
        let signed_in = sessions::table.filter(sessions::person_id.eq(id));
        diesel::update(signed_in)
            .set((sessions::device.eq(""), sessions::onward.eq(&nothing)))
            .execute(self.conn)?;
        diesel::delete(
            authorizations::table.filter(authorizations::session_id.eq_any(signed_in.select(sessions::id))),
        )
        .execute(self.conn)?;
        // A SAML name can be an address. One that a logout notice still needs goes when the notice has.
        let is_told = app_sessions::notice
            .is_null()
            .or(app_sessions::notice.eq_any([Notice::Told, Notice::Failed].map(<&str>::from)));
        let told = app_sessions::table
            .filter(app_sessions::session_id.eq_any(signed_in.select(sessions::id)))
            .filter(is_told);
        diesel::update(told)
            .set(app_sessions::protocol.eq(serde_json::to_string(&Protocol::Pep)?))
            .execute(self.conn)?;
        Ok(())
    }

    /// All free text about the person's own access. What they wrote about others' is part of those records.
    fn forget_texts(&mut self, id: &str) -> Result<()> {
        let own = access_requests::table.filter(access_requests::person_id.eq(id));
        diesel::update(own)
            .set((access_requests::justification.eq(""), access_requests::answers.eq("[]")))
            .execute(self.conn)?;
        macro_rules! blank {
            ($($table:ident::$column:ident),*) => {$(
                let about = $table::table.filter($table::request_id.eq_any(own.select(access_requests::id)));
                diesel::update(about).set($table::$column.eq("")).execute(self.conn)?;
            )*};
        }
        blank!(decisions::comment, request_notes::text, revocations::reason);
        let held = grants::table.filter(grants::person_id.eq(id));
        diesel::update(held).set(grants::revoked_for.eq("")).execute(self.conn)?;
        let reviewed = campaign_items::table.filter(campaign_items::grant_id.eq_any(held.select(grants::id)));
        Ok(diesel::update(reviewed).set(campaign_items::comment.eq("")).execute(self.conn).map(drop)?)
    }
}

impl Store {
    /// Disables the person and forgets who they were. It cannot be undone.
    pub fn erase(&self, actor: &Actor, person: &PersonId) -> Result<()> {
        actor.require(Action::Administer)?;
        self.write(|tx| tx.erase(actor, person))
    }
}
