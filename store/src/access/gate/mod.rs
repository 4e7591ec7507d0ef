//! The one gate: every grant is given, taken and renamed here. A door says why, with a [`Reason`], and the gate
//! does the same for each of them:
//!
//! 1. It locks, and checks that the person is active and eligible, and that the client is the application's.
//! 2. It checks what that reason may give, by the rules in [`placet_domain::access::gate`], and the conflicts.
//! 3. It writes the grants and their audit entry, and has the change announced.
//!
//! Everywhere else `grants` is a view, so a statement that writes it does not compile.

mod audit;
mod check;
mod conflict;
mod new_guard;
mod notice;
mod on_demand;
mod rename;
mod write;

use placet_domain::access::gate::{Reason, Wanted};
use placet_domain::access::rule::Rule;
use placet_domain::{Actor, Span, Timestamp};

use crate::Result;
use crate::db::transaction::Tx;

/// How many grants one passage takes. More would hold up others, or outgrow a statement.
pub(crate) const BATCH: usize = 500;

impl Tx<'_> {
    /// A refusal comes before anything is written, so the caller can go on.
    pub(crate) fn give(&mut self, actor: &Actor, reason: Reason<'_>, wanted: &[Wanted<'_>]) -> Result<()> {
        self.exchange(actor, reason, &[], wanted)
    }

    /// `ids` are those of grants. One that has ended already is left as it is.
    pub(super) fn take(&mut self, actor: &Actor, reason: Reason<'_>, ids: &[String]) -> Result<()> {
        self.exchange(actor, reason, ids, &[])
    }

    /// Takes first, so that one of two conflicting roles can replace the other.
    pub(super) fn exchange(
        &mut self,
        actor: &Actor,
        reason: Reason<'_>,
        ids: &[String],
        wanted: &[Wanted<'_>],
    ) -> Result<()> {
        self.lock_holders(reason, ids, wanted)?;
        let taken = self.revoke_grants(actor, reason, ids)?;
        self.mail_holders(actor, reason, ids)?;
        let places = self.admit(actor, reason, wanted)?;
        let given = self.insert_grants(actor, reason, wanted, &places)?;
        self.audit_passage(actor, reason, &given, &taken)?;
        // What was taken may have stood in a rule's way.
        if !matches!(reason, Reason::Rule(_) | Reason::Retired) {
            self.changed_people.extend(taken.iter().map(|own| own.person.to_string()));
        }
        self.grant_changes.extend(taken.into_iter().chain(given));
        // The rules announce theirs themselves.
        if self.grant_changes.len() < BATCH || reason.rule().is_some() { Ok(()) } else { self.announce() }
    }

    /// An exchange of grants for others of the same roles. A refusal comes before anything is taken.
    pub(super) fn renew(
        &mut self,
        actor: &Actor,
        reason: Reason<'_>,
        ids: &[String],
        wanted: &[Wanted<'_>],
    ) -> Result<()> {
        if !ids.is_empty() {
            self.lock_holders(reason, ids, wanted)?;
            self.admit(actor, reason, wanted)?;
        }
        self.exchange(actor, reason, ids, wanted)
    }

    /// Has a rule's grants of one application and client end at `end`.
    pub(super) fn shorten(
        &mut self,
        rule: &Rule,
        ids: &[String],
        end: Timestamp,
        warn_before: Span,
    ) -> Result<()> {
        self.lock_holders(Reason::Rule(rule), ids, &[])?;
        let shortened = self.end_grants_at(ids, end, warn_before)?;
        self.audit_rule(&Actor::System, "grants.shortened", rule, &shortened)?;
        self.grant_changes.extend(shortened);
        Ok(())
    }
}
