//! What one code flow allowed. Its code, its access tokens and its refresh tokens all lead back to this row.

use diesel::prelude::*;
use placet_domain::catalog::application::Application;
use placet_domain::sign_in::app_session::Protocol;
use placet_domain::sign_in::claims::Claims;
use placet_domain::sign_in::session::Session;
use placet_domain::{Actor, AppSessionId, ApplicationId, ClientId, SessionId, Span, Timestamp};
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::db::query::new_id;
use crate::db::schema::{authorizations, refresh_tokens};
use crate::db::statement::{Prepared, execute_on_either, on_either};
use crate::db::transaction::Tx;
use crate::{Ail, Result, Store};

const CODE_LIFETIME: Span = Span::minutes(1);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Authorization {
    pub application: ApplicationId,
    pub client: Option<ClientId>,
    pub scope: String,
    pub redirect_uri: String,
    pub nonce: Option<String>,
    pub code_challenge: Option<String>,
    /// A refreshed ID token keeps this time (OpenID Connect Core, 12.2).
    pub authenticated_at: Timestamp,
    pub assurance: placet_domain::assurance::Assurance,
    /// The PEP's hand-over to an application's host uses a code too, but neither kind passes for the other.
    pub protocol: Protocol,
}

/// An authorization that holds now.
#[derive(Debug)]
pub struct Authorized {
    pub id: String,
    pub authorization: Authorization,
    pub application: Application,
    pub session: Session,
}

/// The same, with what new tokens are to say.
#[derive(Debug)]
pub struct Issued {
    pub authorized: Authorized,
    pub app_session: AppSessionId,
    pub claims: Claims,
}

#[derive(Debug)]
pub struct RefreshToken {
    pub authorized: Authorized,
    pub is_used: bool,
}

#[derive(Queryable, Selectable)]
#[diesel(table_name = authorizations)]
struct Row {
    id: String,
    session_id: String,
    definition: String,
    created_at: i64,
    revoked_at: Option<i64>,
}

impl Tx<'_> {
    fn authorized(&mut self, id: &str) -> Result<Option<Authorized>> {
        let matching = authorizations::table.find(id);
        let row = on_either!(self.conn, |conn| matching.select(Row::as_select()).get_result(conn));
        row.optional()?.map_or(Ok(None), |row| self.still_authorized(row))
    }

    fn still_authorized(&mut self, row: Row) -> Result<Option<Authorized>> {
        if row.revoked_at.is_some() {
            return Ok(None);
        }
        let Some(session) = self.session(&row.session_id.parse()?)? else { return Ok(None) };
        let authorization: Authorization = serde_json::from_str(&row.definition)?;
        let application = self.known_application(&authorization.application)?;
        Ok((!application.retired).then_some(Authorized { id: row.id, application, authorization, session }))
    }

    fn issue(&mut self, authorized: Authorized) -> Result<Option<Issued>> {
        let Authorization { client, protocol, .. } = &authorized.authorization;
        let entered =
            self.enter(&authorized.session, &authorized.application, client.as_ref(), protocol.clone())?;
        Ok(entered.map(|entered| Issued {
            authorized,
            app_session: entered.app_session.id,
            claims: entered.claims,
        }))
    }

    fn revoke_authorization(&mut self, id: &str, by: ApplicationId, action: &str) -> Result<()> {
        let live = authorizations::table.find(id).filter(authorizations::revoked_at.is_null());
        if diesel::update(live).set(authorizations::revoked_at.eq(self.now.millis())).execute(self.conn)? > 0
        {
            self.audit(&Actor::Application(by), action, &id, json!({}))?;
        }
        Ok(())
    }

    /// Exchanges a code, once, if `is_rightful` accepts the caller. A second use revokes what the first gave.
    pub(super) fn redeem(
        &mut self,
        code_hash: &str,
        is_rightful: impl FnOnce(&Authorization) -> bool,
    ) -> Result<Option<Issued>> {
        let by_code = authorizations::table.filter(authorizations::code_hash.eq(code_hash));
        let row = on_either!(self.conn, |conn| by_code.select(Row::as_select()).get_result(conn));
        let Some(row) = row.optional()? else {
            return Ok(None);
        };
        let authorization: Authorization = serde_json::from_str(&row.definition)?;
        if !is_rightful(&authorization) {
            return Ok(None);
        }
        let unused = by_code.filter(authorizations::redeemed_at.is_null());
        let mark = diesel::update(unused).set(authorizations::redeemed_at.eq(self.now.millis()));
        if execute_on_either!(self, Prepared(mark))? == 0 {
            return self
                .revoke_authorization(&row.id, authorization.application, "code.replayed")
                .map(|()| None);
        }
        if self.now > Timestamp::from(row.created_at) + CODE_LIFETIME {
            return Ok(None);
        }
        self.still_authorized(row)?.map_or(Ok(None), |authorized| self.issue(authorized))
    }

    fn add_refresh_token(&mut self, issued: Option<Issued>, token_hash: &str) -> Result<Option<Issued>> {
        if let Some(Issued { authorized, .. }) = &issued {
            let row = (
                refresh_tokens::token_hash.eq(token_hash),
                refresh_tokens::authorization_id.eq(&authorized.id),
            );
            execute_on_either!(self, diesel::insert_into(refresh_tokens::table).values(row))?;
        }
        Ok(issued)
    }

    fn refresh_token(&mut self, token_hash: &str) -> Result<Option<RefreshToken>> {
        let columns = (refresh_tokens::authorization_id, refresh_tokens::used_at);
        let row: Option<(String, Option<i64>)> =
            refresh_tokens::table.find(token_hash).select(columns).first(self.conn).optional()?;
        let Some((id, used_at)) = row else { return Ok(None) };
        Ok(self.authorized(&id)?.map(|authorized| RefreshToken { authorized, is_used: used_at.is_some() }))
    }
}

impl Store {
    pub fn authorize(
        &self,
        session: &SessionId,
        code_hash: &str,
        authorization: &Authorization,
    ) -> Result<()> {
        self.write(|tx| {
            let row = (
                authorizations::id.eq(new_id()),
                authorizations::code_hash.eq(code_hash),
                authorizations::session_id.eq(session.as_str()),
                authorizations::definition.eq(serde_json::to_string(authorization)?),
                authorizations::created_at.eq(tx.now.millis()),
            );
            execute_on_either!(tx, diesel::insert_into(authorizations::table).values(row))?;
            Ok(())
        })
    }

    /// Exchanges an OIDC code, and stores the first refresh token.
    pub fn redeem(
        &self,
        code_hash: &str,
        refresh_hash: &str,
        is_rightful: impl FnOnce(&Authorization) -> bool,
    ) -> Result<Option<Issued>> {
        self.write(|tx| {
            let issued = tx.redeem(code_hash, |authorization| {
                authorization.protocol == Protocol::Oidc && is_rightful(authorization)
            })?;
            tx.add_refresh_token(issued, refresh_hash)
        })
    }

    /// Exchanges a refresh token for the next. A second use means that one of two holders stole it, so both lose it.
    pub fn refresh(
        &self,
        application: &ApplicationId,
        token_hash: &str,
        next_hash: &str,
    ) -> Result<Option<Issued>> {
        self.write(|tx| {
            let found = tx.refresh_token(token_hash)?.map(|token| token.authorized);
            let Some(authorized) = found.filter(|own| own.application.id == *application) else {
                return Ok(None);
            };
            let unused = refresh_tokens::table.find(token_hash).filter(refresh_tokens::used_at.is_null());
            let mark = diesel::update(unused).set(refresh_tokens::used_at.eq(tx.now.millis()));
            if execute_on_either!(tx, Prepared(mark))? == 0 {
                return tx
                    .revoke_authorization(&authorized.id, application.clone(), "refresh-token.replayed")
                    .map(|()| None);
            }
            let issued = tx.issue(authorized)?;
            tx.add_refresh_token(issued, next_hash)
        })
    }

    pub fn refresh_token(&self, token_hash: &str) -> Result<Option<RefreshToken>> {
        self.read(|tx| tx.refresh_token(token_hash))
    }

    /// What an access token stands for, unless it was revoked or the person has signed out.
    pub fn authorized(&self, id: &str) -> Result<Option<Authorized>> {
        self.look_up(|tx| tx.authorized(id))
    }

    /// As things stand now, whatever the tokens say.
    pub fn current_claims(&self, authorized: &Authorized) -> Result<Claims> {
        let person = &authorized.session.person;
        self.look_up(|tx| {
            let grants = tx.grants(&person.id)?;
            tx.claims(&grants, person, &authorized.application, authorized.authorization.client.as_ref())
        })
    }

    pub fn revoke_authorization(&self, authorized: &Authorized) -> Result<()> {
        self.write(|tx| {
            tx.revoke_authorization(&authorized.id, authorized.application.id.clone(), "tokens.revoked")
        })
    }

    /// For a user token: the person themselves, in the client of that sign-in.
    pub fn own_ail(&self, authorized: &Authorized) -> Result<Ail> {
        self.snapshot(|tx| {
            let person = tx.known_person(&authorized.session.person.id)?;
            tx.ail(person, &authorized.application, authorized.authorization.client.as_ref())
        })
    }
}
