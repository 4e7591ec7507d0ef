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
use crate::db::transaction::{Tx, repeatable};
use crate::{Ail, Result, Store};

const CODE_LIFETIME: Span = Span::minutes(1);
/// Tabs and workers of one application refresh at the same moment, and an answer can get lost.
const REPEAT_WITHIN: Span = Span::seconds(10);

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
    /// The APIs that were named. None leaves the choice to the token request.
    #[serde(default)]
    pub audiences: Vec<String>,
    /// The browser's sign-in, once `offline_access` has given it one of its own.
    #[serde(default)]
    pub began_in: Option<SessionId>,
}

impl Authorization {
    pub(super) fn has_scope(&self, name: &str) -> bool {
        self.scope.split(' ').any(|own| own == name)
    }
}

/// An authorization that holds now.
#[derive(Debug)]
pub struct Authorized {
    pub id: String,
    pub authorization: Authorization,
    pub application: Application,
    pub session: Session,
}

impl Authorized {
    /// Plain OAuth tokens name no roles, so their application has to ask.
    fn tokens_carry_roles(&self) -> bool {
        self.authorization.protocol != Protocol::Oidc
            || self.authorization.has_scope("openid")
            || !self.application.oidc.audiences.is_empty() && !self.authorization.has_scope("governance")
    }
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
    pub(super) fn authorized(&mut self, id: &str) -> Result<Option<Authorized>> {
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
        let authorized = Authorized { id: row.id, application, authorization, session };
        let holds =
            self.offline_access_holds(&authorized, row.created_at.into())? && !authorized.application.retired;
        Ok(holds.then_some(authorized))
    }

    fn issue(&mut self, authorized: Authorized) -> Result<Option<Issued>> {
        let Authorization { client, protocol, began_in, .. } = &authorized.authorization;
        // While the browser is signed in, the application keeps the `sid` by which it learns of a logout.
        let browser = began_in.as_ref().map(|id| self.session(id)).transpose()?.flatten();
        let mut entered = None;
        for session in browser.iter().chain([&authorized.session]) {
            if entered.is_none() {
                let place = (&authorized.application, client.as_ref(), protocol.clone());
                entered = self.enter_telling(session, place, authorized.tokens_carry_roles())?;
            }
        }
        Ok(entered.map(|own| Issued { authorized, app_session: own.app_session.id, claims: own.claims }))
    }

    fn revoke_authorization(&mut self, id: &str, by: ApplicationId, action: &str) -> Result<()> {
        let live = authorizations::table.find(id).filter(authorizations::revoked_at.is_null());
        if diesel::update(live).set(authorizations::revoked_at.eq(self.now.millis())).execute(self.conn)? > 0
        {
            self.audit(&Actor::Application(by), action, &id, json!({}))?;
            self.end_offline_sign_in_of(id)?;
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
        // A device's own request says how long it may take.
        if !code_hash.starts_with(super::device::CODE_PREFIX)
            && self.now > Timestamp::from(row.created_at) + CODE_LIFETIME
        {
            return Ok(None);
        }
        self.still_authorized(row)?.map_or(Ok(None), |authorized| self.issue(authorized))
    }

    /// The same for an OIDC code, with the first refresh token.
    pub(super) fn redeem_for_tokens(
        &mut self,
        (code_hash, refresh_hash): (&str, &str),
        is_rightful: impl FnOnce(&Authorization) -> bool,
    ) -> Result<Option<Issued>> {
        let issued = self.redeem(code_hash, |own| own.protocol == Protocol::Oidc && is_rightful(own))?;
        let Some(mut issued) = issued else { return Ok(None) };
        self.go_offline_if_asked(&mut issued.authorized)?;
        self.add_refresh_token(Some(issued), refresh_hash)
    }

    pub(super) fn authorize(
        &mut self,
        session: &SessionId,
        code_hash: &str,
        authorization: &Authorization,
    ) -> Result<()> {
        let row = (
            authorizations::id.eq(new_id()),
            authorizations::code_hash.eq(code_hash),
            authorizations::session_id.eq(session.as_str()),
            authorizations::definition.eq(serde_json::to_string(authorization)?),
            authorizations::created_at.eq(self.now.millis()),
        );
        Ok(execute_on_either!(self, diesel::insert_into(authorizations::table).values(row)).map(drop)?)
    }

    /// A repeated refresh brings the one that is there already.
    fn add_refresh_token(&mut self, issued: Option<Issued>, token_hash: &str) -> Result<Option<Issued>> {
        if let Some(Issued { authorized, .. }) = &issued {
            let row = (
                refresh_tokens::token_hash.eq(token_hash),
                refresh_tokens::authorization_id.eq(&authorized.id),
            );
            execute_on_either!(
                self,
                diesel::insert_into(refresh_tokens::table).values(row).on_conflict_do_nothing()
            )?;
        }
        Ok(issued)
    }

    /// Whether this is its first use, or follows that at once.
    fn use_refresh_token(&mut self, token_hash: &str) -> Result<bool> {
        let own = refresh_tokens::table.find(token_hash);
        let mark = diesel::update(own.filter(refresh_tokens::used_at.is_null()))
            .set(refresh_tokens::used_at.eq(self.now.millis()));
        if execute_on_either!(self, Prepared(mark))? > 0 {
            return Ok(true);
        }
        let used_at: Option<i64> = own.select(refresh_tokens::used_at).first(self.conn)?;
        Ok(used_at.is_some_and(|at| self.now <= Timestamp::from(at) + REPEAT_WITHIN))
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
        self.write(|tx| tx.authorize(session, code_hash, authorization))
    }

    /// Exchanges an OIDC code, and stores the first refresh token.
    pub fn redeem(
        &self,
        code_hash: &str,
        refresh_hash: &str,
        is_rightful: impl FnOnce(&Authorization) -> bool,
    ) -> Result<Option<Issued>> {
        let is_rightful = repeatable(is_rightful);
        self.write(|tx| tx.redeem_for_tokens((code_hash, refresh_hash), |own| is_rightful(own) == Some(true)))
    }

    /// Exchanges a refresh token for the next. A later second use means that one of two holders stole it, so both lose it.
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
            if !tx.use_refresh_token(token_hash)? {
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

    /// The application has asked for roles that its tokens do not carry, so they are in effect now.
    pub fn note_roles_read(&self, authorized: &Authorized) -> Result<()> {
        let Some(client) =
            authorized.authorization.client.as_ref().filter(|_| !authorized.tokens_carry_roles())
        else {
            return Ok(());
        };
        let person = &authorized.session.person.id;
        self.write(|tx| {
            tx.lock_person(person)?;
            let grants = tx.grants(person)?;
            tx.put_in_effect(&grants, person, &authorized.application, client)
        })
    }

    pub fn revoke_authorization(&self, authorized: &Authorized) -> Result<()> {
        self.write(|tx| {
            tx.revoke_authorization(&authorized.id, authorized.application.id.clone(), "tokens.revoked")
        })
    }

    /// For a user token: the person themselves, in the client of that sign-in.
    pub fn own_ail(&self, authorized: &Authorized) -> Result<Ail> {
        self.note_roles_read(authorized)?;
        self.snapshot(|tx| {
            let person = tx.known_person(&authorized.session.person.id)?;
            tx.ail(person, &authorized.application, authorized.authorization.client.as_ref())
        })
    }
}
