//! Tokens that outlast the browser's sign-in. They get a sign-in of their own, which no browser has, so whatever
//! lists, ends, prunes or erases a person's sign-ins takes them along.

use diesel::prelude::*;
use placet_domain::{Actor, ApplicationId, SessionId, Timestamp};
use serde_json::json;

use crate::db::query::new_id;
use crate::db::schema::{authorizations, sessions};
use crate::db::transaction::Tx;
use crate::{Authorized, Result};

impl Tx<'_> {
    /// Call it under the person's lock.
    pub(super) fn go_offline_if_asked(&mut self, authorized: &mut Authorized) -> Result<()> {
        let Authorized { id, authorization, application, session } = authorized;
        let Some(lasts) = application.oidc.offline_for.filter(|_| authorization.has_scope("offline_access"))
        else {
            return Ok(());
        };
        authorization.began_in = Some(std::mem::replace(&mut session.id, new_id().parse()?));
        session.expires_at = self.now + lasts;
        let row = (
            sessions::id.eq(session.id.as_str()),
            // No cookie has this hash.
            sessions::token_hash.eq(format!("offline {id}")),
            sessions::person_id.eq(session.person.id.as_str()),
            sessions::device.eq(""),
            sessions::level.eq(authorization.assurance.level.number()),
            sessions::methods.eq(authorization.assurance.methods.join(" ")),
            sessions::authenticated_at.eq(authorization.authenticated_at.millis()),
            sessions::expires_at.eq(session.expires_at.millis()),
            sessions::offline_application_id.eq(application.id.as_str()),
        );
        diesel::insert_into(sessions::table).values(row).execute(self.conn)?;
        let fields = (
            authorizations::session_id.eq(session.id.as_str()),
            authorizations::definition.eq(serde_json::to_string(authorization)?),
        );
        diesel::update(authorizations::table.find(&*id)).set(fields).execute(self.conn)?;
        let actor =
            Actor::Delegate { person: session.person.id.clone(), application: application.id.clone() };
        let detail =
            json!({ "application": application.id, "session": session.id, "until": session.expires_at });
        self.audit(&actor, "offline-access.granted", &session.person.id, detail)
    }

    /// It lasts too long to rest on the entry and the roles of its first day. A write that finds it over ends it for good.
    pub(super) fn offline_access_holds(&mut self, authorized: &Authorized, since: Timestamp) -> Result<bool> {
        let Authorized { authorization, application, session, .. } = authorized;
        if authorization.began_in.is_none() {
            return Ok(true);
        }
        let holds = application.oidc.offline_for.is_some_and(|lasts| self.now < since + lasts)
            && authorization.assurance.level >= application.min_assurance
            && (!application.enforce_coarse_role
                || application.admits(&self.grants(&session.person.id)?, authorization.client.as_ref()));
        if !holds && self.writes {
            self.end_session(&Actor::System, &session.id, None)?;
        }
        Ok(holds)
    }

    /// After a change that may have ended some, so that undoing it revives none. `people` narrows the search.
    pub(crate) fn end_outdated_offline_access(
        &mut self,
        application: &ApplicationId,
        people: Option<&[&str]>,
    ) -> Result<()> {
        let mut live = authorizations::table
            .inner_join(sessions::table)
            .filter(sessions::offline_application_id.eq(application.as_str()))
            .filter(sessions::ended_at.is_null().and(sessions::expires_at.gt(self.now.millis())))
            .select(authorizations::id)
            .into_boxed();
        if let Some(people) = people {
            live = live.filter(sessions::person_id.eq_any(people));
        }
        live.load::<String>(self.conn)?.iter().try_for_each(|id| self.authorized(id).map(drop))
    }

    /// If that authorization has one.
    pub(super) fn end_offline_sign_in_of(&mut self, authorization: &str) -> Result<()> {
        let own = authorizations::table
            .find(authorization)
            .inner_join(sessions::table)
            .filter(sessions::offline_application_id.is_not_null());
        let id: Option<String> = own.select(sessions::id).first(self.conn).optional()?;
        let Some(id) = id.map(SessionId::try_from).transpose()? else { return Ok(()) };
        self.end_session(&Actor::System, &id, None).map(drop)
    }
}
