//! Devices that wait for someone to enter their code (RFC 8628).

use diesel::prelude::*;
use placet_domain::sign_in::session::Session;
use placet_domain::{Actor, ApplicationId, Refusal, Span, Timestamp};
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::db::schema::device_requests as requests;
use crate::{Authorization, Issued, Result, Store};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct DeviceRequest {
    pub application: ApplicationId,
    pub client: Option<String>,
    pub scope: String,
    pub audiences: Vec<String>,
}

impl DeviceRequest {
    pub const LIFETIME: Span = Span::minutes(10);
    pub const POLL_EVERY: Span = Span::seconds(5);
}

#[derive(Debug)]
pub enum Polled {
    Unknown,
    Expired,
    Pending,
    TooSoon,
    Denied,
    Allowed(Box<Issued>),
}

/// No code of the code flow has such a hash.
pub(super) const CODE_PREFIX: &str = "device ";

fn authorization_code(code_hash: &str) -> String {
    format!("{CODE_PREFIX}{code_hash}")
}

impl Store {
    pub fn begin_device_request(
        &self,
        code_hash: &str,
        user_code_hash: &str,
        request: &DeviceRequest,
    ) -> Result<()> {
        self.write(|tx| {
            let row = (
                requests::code_hash.eq(code_hash),
                requests::user_code_hash.eq(user_code_hash),
                requests::definition.eq(serde_json::to_string(request)?),
                requests::expires_at.eq((tx.now + DeviceRequest::LIFETIME).millis()),
            );
            Ok(diesel::insert_into(requests::table).values(row).execute(tx.conn).map(drop)?)
        })
    }

    /// One that still waits. Wrong codes are throttled like wrong passwords, since a code is short.
    pub fn device_request(&self, session: &Session, user_code_hash: &str) -> Result<DeviceRequest> {
        let key = format!("device {}", session.person.id);
        let found = self.write(|tx| {
            tx.lock_person(&session.person.id)?;
            if tx.paused_until(&key)?.is_some() {
                return Err(Refusal::TooManyCodes.into());
            }
            let waiting = requests::table
                .filter(requests::user_code_hash.eq(user_code_hash))
                .filter(requests::is_allowed.is_null().and(requests::expires_at.gt(tx.now.millis())));
            match waiting.select(requests::definition).first::<String>(tx.conn).optional()? {
                Some(definition) => Ok(Some(serde_json::from_str(&definition)?)),
                None => tx.count_failure(&key).map(|()| None),
            }
        })?;
        Ok(found.ok_or(Refusal::UnknownDeviceCode)?)
    }

    /// Without an authorization, it is denied.
    pub fn answer_device(
        &self,
        session: &Session,
        user_code_hash: &str,
        allowed: Option<&Authorization>,
    ) -> Result<()> {
        self.write(|tx| {
            tx.require_live(session)?;
            let waiting = requests::table
                .filter(requests::user_code_hash.eq(user_code_hash))
                .filter(requests::is_allowed.is_null().and(requests::expires_at.gt(tx.now.millis())));
            let (code_hash, definition): (String, String) = diesel::update(waiting)
                .set(requests::is_allowed.eq(allowed.is_some()))
                .returning((requests::code_hash, requests::definition))
                .get_result(tx.conn)
                .optional()?
                .ok_or(Refusal::UnknownDeviceCode)?;
            allowed.map_or(Ok(()), |own| tx.authorize(&session.id, &authorization_code(&code_hash), own))?;
            let DeviceRequest { application, scope, .. } = serde_json::from_str(&definition)?;
            let action = if allowed.is_some() { "device.allowed" } else { "device.denied" };
            let detail = json!({ "application": application, "scope": scope });
            tx.audit(&Actor::Person(session.person.clone()), action, &session.person.id, detail)
        })
    }

    /// Gives tokens once, with the first refresh token, if `is_rightful` accepts the call.
    pub fn poll_device(
        &self,
        application: &ApplicationId,
        (code_hash, refresh_hash): (&str, &str),
        is_rightful: impl Fn(&Authorization) -> bool,
    ) -> Result<Polled> {
        let own = requests::table.find(code_hash);
        self.write(|tx| {
            tx.hold(code_hash, crate::db::transaction::Hold::Alone)?;
            let columns =
                (requests::definition, requests::expires_at, requests::polled_at, requests::is_allowed);
            let row: Option<(String, i64, Option<i64>, Option<bool>)> =
                own.select(columns).first(tx.conn).optional()?;
            let Some((definition, expires_at, polled_at, is_allowed)) = row else {
                return Ok(Polled::Unknown);
            };
            Ok(match is_allowed {
                _ if serde_json::from_str::<DeviceRequest>(&definition)?.application != *application => {
                    Polled::Unknown
                }
                _ if expires_at <= tx.now.millis() => Polled::Expired,
                Some(false) => Polled::Denied,
                Some(true) => {
                    let issued =
                        tx.redeem_for_tokens((&authorization_code(code_hash), refresh_hash), &is_rightful)?;
                    let Some(issued) = issued else { return Ok(Polled::Unknown) };
                    diesel::delete(own).execute(tx.conn)?;
                    Polled::Allowed(Box::new(issued))
                }
                None => {
                    diesel::update(own).set(requests::polled_at.eq(tx.now.millis())).execute(tx.conn)?;
                    // A second is for the network, which can bring two calls closer together.
                    let due = polled_at
                        .map(|at| Timestamp::from(at) + DeviceRequest::POLL_EVERY - Span::seconds(1));
                    if due.is_some_and(|due| tx.now < due) { Polled::TooSoon } else { Polled::Pending }
                }
            })
        })
    }
}
