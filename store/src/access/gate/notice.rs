//! Has people mailed when somebody else takes a role from them.

use diesel::prelude::*;
use placet_domain::Actor;
use placet_domain::access::gate::Reason;
use placet_domain::journal::mail::Letter;
use placet_domain::journal::process::ProcessKind;
use placet_domain::people::person::Email;

use crate::db::schema::{grants, people};
use crate::db::transaction::Tx;
use crate::{Lane, Result};

impl Tx<'_> {
    /// One mail for all that a person has just lost in an application and client.
    pub(super) fn mail_holders(&mut self, actor: &Actor, reason: Reason<'_>, ids: &[String]) -> Result<()> {
        if !matches!(reason, Reason::Revocation { .. } | Reason::RevokedRequest(_)) {
            return Ok(());
        }
        let mut taken: Vec<((String, String), String, String)> = grants::table
            .inner_join(people::table)
            .filter(grants::id.eq_any(ids).and(grants::revoked_at.eq(self.now.millis())))
            .order((grants::person_id, grants::client_id, grants::id))
            .select(((grants::person_id, grants::client_id), grants::id, people::email))
            .load(self.conn)?;
        taken.dedup_by(|next, first| next.0 == first.0);
        for ((person, _), grant, address) in taken {
            let letter = Letter::of_revocation(grant.parse()?, person.parse()?);
            if actor.person() != Some(&letter.to) && address.parse::<Email>()?.is_real() {
                self.wake_by(Lane::Background, &ProcessKind::MailRetry.of(&letter.key()))?;
            }
        }
        Ok(())
    }
}
