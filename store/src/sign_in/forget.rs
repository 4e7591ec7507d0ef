//! This area's part of an erasure.

use diesel::prelude::*;
use placet_domain::people::person::Person;
use placet_domain::sign_in::app_session::{Notice, Protocol};

use crate::Result;
use crate::db::schema::*;
use crate::db::statement::delete_rows_of;
use crate::db::transaction::Tx;

impl Tx<'_> {
    pub(crate) fn forget_sign_ins(&mut self, person: &Person) -> Result<()> {
        let id = person.id.as_str();
        delete_rows_of!(
            self,
            id,
            linked_identities,
            totp_secrets,
            recovery_codes,
            mailed_links,
            passkeys,
            means_changes
        );
        diesel::delete(mailed_links::table.filter(mailed_links::address.eq(person.email.as_str())))
            .execute(self.conn)?;
        let signed_in = sessions::table.filter(sessions::person_id.eq(id));
        diesel::update(signed_in)
            .set((sessions::device.eq(""), sessions::onward.eq(None::<String>)))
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
}
