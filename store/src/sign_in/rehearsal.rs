//! A sign-in that is rolled back, to see what an application would be told.

use placet_domain::assurance::Assurance;
use placet_domain::catalog::application::Application;
use placet_domain::permission::Action;
use placet_domain::sign_in::app_session::Protocol;
use placet_domain::sign_in::session::Session;
use placet_domain::{Actor, ClientId, Refusal};

use crate::db::query::new_id;
use crate::{Arrival, Entered, Result, Store};

impl Store {
    /// A BVA can name only someone who holds, or has held, one of the application's roles.
    pub fn rehearse_sign_in(
        &self,
        actor: &Actor,
        name: &str,
        application: &Application,
        client: Option<&ClientId>,
    ) -> Result<(Session, Entered)> {
        self.rehearse(|tx| {
            let (mandate, unknown) = (
                tx.require_mandate(actor, &application.id)?,
                Refusal::NobodyNamed { value: name.to_owned() },
            );
            let person = tx.find_active(name)?.ok_or(unknown.clone())?.id;
            let own_client = client.filter(|client| mandate.contains(&client.to_string()));
            let records = tx.records(&person)?;
            if !actor.may(Action::Administer)
                && own_client
                    .is_none_or(|client| records.iter().all(|own| !own.grant.is_for(&application.id, client)))
            {
                return Err(unknown.into());
            }
            let token_hash = &new_id();
            tx.start_session(
                &person,
                &Arrival {
                    token_hash,
                    user_agent: "",
                    current: None,
                    assurance: &Assurance::password(),
                    identities: &[],
                },
            )?;
            let session = tx.session_by_token(token_hash)?.ok_or(Refusal::SignInEnded)?;
            let entered =
                tx.enter(&session, application, client, Protocol::Oidc)?.ok_or(Refusal::SignInEnded)?;
            Ok((session, entered))
        })
    }
}
