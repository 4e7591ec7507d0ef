//! An application's secret, and its rotation.

use diesel::prelude::*;
use placet_domain::catalog::application::Application;
use placet_domain::catalog::webhook::Webhook;
use placet_domain::permission::Action;
use placet_domain::role_names::change_request::{State, subject_of_onboarding};
use placet_domain::{Actor, ApplicationId, Refusal, Span, Timestamp};
use serde_json::json;

use crate::db::schema::{applications, change_requests as cases};
use crate::db::transaction::Tx;
use crate::{Result, Store};

impl Tx<'_> {
    /// A secret lets its holder write roles. Owning an application is no right to that, unless the board has said so.
    fn may_make_secret(&mut self, actor: &Actor, application: &Application) -> Result<bool> {
        let onboarded = cases::table
            .filter(cases::subject.eq(subject_of_onboarding(&application.id)))
            .filter(cases::state.eq(<&str>::from(State::Approved)))
            .filter(cases::person_id.eq(actor.person().map(ToString::to_string)));
        Ok(actor.may(Action::Administer)
            || actor.may(Action::Own(application))
                && diesel::select(diesel::dsl::exists(onboarded)).get_result(self.conn)?)
    }
}

impl Store {
    /// What the integration contract needs: the application, its hash, and whether it has a secret.
    pub fn contract(&self, actor: &Actor, id: &ApplicationId) -> Result<(Application, String, bool)> {
        self.read(|tx| {
            let application = tx.known_application(id)?;
            if !actor.may(Action::Oversee) {
                actor.require(Action::Own(&application))?;
            }
            let (hash, has_secret) = applications::table
                .find(id.as_str())
                .select((applications::hash, applications::secret_hash.is_not_null()))
                .first(tx.conn)?;
            Ok((application, hash, has_secret))
        })
    }

    /// Administrators may, and the owner for whom the board has onboarded it.
    pub fn may_make_secret(&self, actor: &Actor, application: &Application) -> Result<bool> {
        self.read(|tx| tx.may_make_secret(actor, application))
    }

    /// Works once, so the secret is seen once.
    pub fn set_first_secret(&self, actor: &Actor, id: &ApplicationId, secret_hash: &str) -> Result<()> {
        self.write(|tx| {
            let application = tx.known_application(id)?;
            if !tx.may_make_secret(actor, &application)? {
                return Err(Refusal::NotAllowed.into());
            }
            let without = applications::table.find(id.as_str()).filter(applications::secret_hash.is_null());
            if !application.takes_secret()
                || diesel::update(without).set(applications::secret_hash.eq(secret_hash)).execute(tx.conn)?
                    == 0
            {
                return Err(Refusal::SecretShown.into());
            }
            tx.audit(actor, "application.secret-made", id, json!({}))
        })
    }

    /// With the hashes of the secrets that work now.
    pub fn application_with_secrets(&self, id: &ApplicationId) -> Result<Option<(Application, Vec<String>)>> {
        self.look_up(|tx| {
            Ok(tx.stored(id)?.map(|stored| {
                let hashes = stored.secret_hashes(tx.now);
                (stored.current(tx.now), hashes)
            }))
        })
    }

    /// Whether it has a secret, and until when the one before still works.
    pub fn secret_state(&self, actor: &Actor, id: &ApplicationId) -> Result<(bool, Option<Timestamp>)> {
        actor.require(Action::Administer)?;
        let stored = self.read(|tx| tx.stored(id))?.ok_or(Refusal::UnknownEntry)?;
        Ok((
            stored.secret_hash.is_some(),
            stored.old_secret.map(|(_, until)| until).filter(|until| self.now() < *until),
        ))
    }

    /// The present secret goes on working for `overlap`.
    pub fn rotate_secret(
        &self,
        actor: &Actor,
        id: &ApplicationId,
        hash: &str,
        overlap: Option<Span>,
    ) -> Result<()> {
        actor.require(Action::Administer)?;
        self.write(|tx| {
            tx.lock_installation()?;
            let stored = tx.stored(id)?.ok_or(Refusal::UnknownEntry)?;
            if !stored.definition.keeps_secret() {
                return Err(Refusal::NotAllowed.into());
            }
            let until = overlap.filter(|_| stored.secret_hash.is_some()).map(|overlap| tx.now + overlap);
            let fields = (
                applications::secret_hash.eq(hash),
                applications::old_secret_hash.eq(stored.secret_hash.filter(|_| until.is_some())),
                applications::old_secret_until.eq(until.map(Timestamp::millis)),
            );
            diesel::update(applications::table.find(id.as_str())).set(fields).execute(tx.conn)?;
            tx.audit(actor, "application.secret-rotated", id, json!({ "overlap_until": until }))
        })
    }

    pub fn end_secret_overlap(&self, actor: &Actor, id: &ApplicationId) -> Result<()> {
        actor.require(Action::Administer)?;
        self.write(|tx| {
            tx.drop_old_secret(id)?;
            tx.audit(actor, "application.old-secret-ended", id, json!({}))
        })
    }

    /// With its sealed secret.
    pub fn webhook(&self, actor: &Actor, application: &ApplicationId) -> Result<Option<(Webhook, String)>> {
        actor.require(Action::Administer).or_else(|_| actor.require(Action::RunProcess))?;
        Ok(self
            .read(|tx| tx.stored(application))?
            .and_then(|stored| stored.definition.webhook.zip(stored.sealed_webhook_secret)))
    }
}
