//! What one OIDC code flow allowed. Its code and its tokens all lead back to this row.

use diesel::prelude::*;
use placet_domain::application::Application;
use placet_domain::claims::Claims;
use placet_domain::sign_in::Session;
use placet_domain::{Actor, ApplicationId, ClientId, SessionId, Span, Timestamp};
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::schema::authorizations;
use crate::transaction::Tx;
use crate::{Result, Store, new_id};

const CODE_LIFETIME: Span = Span::minutes(1);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Authorization {
    pub application: ApplicationId,
    pub client: Option<ClientId>,
    pub scope: String,
    pub redirect_uri: String,
    pub nonce: Option<String>,
    pub code_challenge: Option<String>,
}

/// An authorization that holds now, with what it lets the application know.
#[derive(Debug)]
pub struct Authorized {
    pub id: String,
    pub authorization: Authorization,
    pub application: Application,
    pub session: Session,
    pub claims: Claims,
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
    fn authorized(
        &mut self,
        row: Row,
        claims: impl FnOnce(&mut Self, &Session, &Application, Option<&ClientId>) -> Result<Claims>,
    ) -> Result<Option<Authorized>> {
        let session = self.session(&row.session_id.parse()?)?;
        let Some(session) = session.filter(|_| row.revoked_at.is_none()) else { return Ok(None) };
        let authorization: Authorization = serde_json::from_str(&row.definition)?;
        let application = self.known_application(&authorization.application)?;
        let claims = claims(self, &session, &application, authorization.client.as_ref())?;
        Ok(Some(Authorized { id: row.id, authorization, application, session, claims }))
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
            diesel::insert_into(authorizations::table).values(row).execute(tx.conn)?;
            Ok(())
        })
    }

    /// Exchanges a code, once, if `is_rightful` accepts the caller. A second use revokes what the first gave.
    pub fn redeem(
        &self,
        code_hash: &str,
        is_rightful: impl FnOnce(&Authorization) -> bool,
    ) -> Result<Option<Authorized>> {
        self.write(|tx| {
            let by_code = authorizations::table.filter(authorizations::code_hash.eq(code_hash));
            let Some(row) = by_code.select(Row::as_select()).first(tx.conn).optional()? else {
                return Ok(None);
            };
            let authorization: Authorization = serde_json::from_str(&row.definition)?;
            if !is_rightful(&authorization) {
                return Ok(None);
            }
            let now = tx.now.millis();
            let unused = by_code.filter(authorizations::redeemed_at.is_null());
            if diesel::update(unused).set(authorizations::redeemed_at.eq(now)).execute(tx.conn)? == 0 {
                diesel::update(by_code).set(authorizations::revoked_at.eq(now)).execute(tx.conn)?;
                tx.audit(
                    &Actor::Application(authorization.application),
                    "code.replayed",
                    &row.id,
                    json!({}),
                )?;
                return Ok(None);
            }
            if Timestamp::from(row.created_at) + CODE_LIFETIME < tx.now {
                return Ok(None);
            }
            tx.authorized(row, |tx, session, application, client| {
                tx.issue_claims(&session.person, application, client)
            })
        })
    }

    /// What an access token stands for, unless it was revoked or the person has signed out.
    pub fn authorized(&self, id: &str) -> Result<Option<Authorized>> {
        self.read(|tx| {
            match authorizations::table.find(id).select(Row::as_select()).first(tx.conn).optional()? {
                Some(row) => tx.authorized(row, |tx, session, application, client| {
                    tx.claims(&session.person, application, client)
                }),
                None => Ok(None),
            }
        })
    }
}
