//! The PEP's passes, each of which ties a cookie on one application host to a sign-in at Placet.

use diesel::prelude::*;
use placet_domain::ClientId;
use placet_domain::access::grant::Grant;
use placet_domain::catalog::application::Application;
use placet_domain::sign_in::app_session::{AppSession, Protocol};
use placet_domain::sign_in::claims::{Claims, client_candidates};

use crate::db::schema::pep_passes as passes;
use crate::db::transaction::repeatable;
use crate::{Authorization, Result, Store};

#[derive(Debug)]
pub enum Check {
    SignIn,
    LacksRole(Option<ClientId>),
    Through(Box<Claims>),
}

/// The client of the last sign-in, or else the only one that fits. `None`: the person must choose.
fn pick_client(
    application: &Application,
    grants: &[Grant],
    last: Option<&AppSession>,
) -> Option<Option<ClientId>> {
    let chosen =
        last.and_then(|last| last.client.clone()).filter(|client| application.all_clients().contains(client));
    let mut candidates = chosen.map_or_else(|| client_candidates(application, grants), |client| vec![client]);
    (candidates.len() <= 1).then(|| candidates.pop())
}

impl Store {
    /// Exchanges the hand-over code for a pass, and gives the address that the person was going to.
    pub fn redeem_for_pass(
        &self,
        code_hash: &str,
        token_hash: &str,
        origin: &str,
        is_rightful: impl FnOnce(&Authorization) -> bool,
    ) -> Result<Option<String>> {
        let is_rightful = repeatable(is_rightful);
        self.write(|tx| {
            let issued = tx.redeem(code_hash, |authorization| {
                authorization.protocol == Protocol::Pep && is_rightful(authorization) == Some(true)
            })?;
            let Some(authorized) = issued.map(|issued| issued.authorized) else { return Ok(None) };
            let row = (
                passes::token_hash.eq(token_hash),
                passes::origin.eq(origin),
                passes::session_id.eq(authorized.session.id.as_str()),
            );
            diesel::insert_into(passes::table).values(row).execute(tx.conn)?;
            Ok(Some(authorized.authorization.redirect_uri))
        })
    }

    /// Reads the grants each time. It writes only to renew the sign-in: at first use, and after a change of roles.
    pub fn check_pass(&self, token_hash: &str, origin: &str, application: &Application) -> Result<Check> {
        let mut renewal = None;
        let check = self.look_up(|tx| {
            let Some(session) = tx
                .session_by_pass(token_hash, origin)?
                .filter(|own| own.assurance.level >= application.min_assurance)
            else {
                return Ok(Check::SignIn);
            };
            let grants = tx.grants(&session.person.id)?;
            let app_sessions = tx.app_sessions(&session.id)?;
            let last = app_sessions
                .iter()
                .find(|own| own.application == application.id && own.protocol == Protocol::Pep);
            let Some(client) = pick_client(application, &grants, last) else { return Ok(Check::SignIn) };
            if !application.admits(&grants, client.as_ref()) {
                return Ok(Check::LacksRole(client));
            }
            let claims = tx.claims(&grants, &session.person, application, client.as_ref())?;
            let is_current = last.is_some_and(|last| {
                last.ended_at.is_none()
                    && last.client == client
                    && last.own(&grants).all(|grant| {
                        // Switching a role on leaves its grant as old as it was.
                        grant.valid_from < last.renewed_at
                            && (grant.on_demand.is_none() || last.roles.contains(&grant.role))
                    })
            });
            renewal = (!is_current).then_some((session, client));
            Ok(Check::Through(Box::new(claims)))
        })?;
        let Some((session, client)) = renewal else { return Ok(check) };
        Ok(match self.write(|tx| tx.enter(&session, application, client.as_ref(), Protocol::Pep))? {
            Some(entered)
                if application
                    .coarse_role
                    .as_ref()
                    .is_none_or(|role| entered.claims.roles.contains(role)) =>
            {
                Check::Through(Box::new(entered.claims))
            }
            _ => Check::SignIn,
        })
    }
}
