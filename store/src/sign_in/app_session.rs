//! Sign-ins at applications: what each was told, and when that stops being true.

use std::collections::{BTreeMap, BTreeSet};

use diesel::prelude::*;
use placet_domain::catalog::application::Application;
use placet_domain::catalog::saml::NameIdFormat;
use placet_domain::journal::process::ProcessKind;
use placet_domain::permission::Action;
use placet_domain::sign_in::app_session::{AppSession, Notice, OUTLASTS_BY, Progress, Protocol};
use placet_domain::sign_in::claims::Claims;
use placet_domain::sign_in::session::Session;
use placet_domain::{
    Actor, AppSessionId, ApplicationId, ClientId, PersonId, Refusal, Roles, SessionId, Timestamp,
};
use serde_json::json;

use crate::db::schema::{app_sessions, sessions};
use crate::db::statement::{Prepared, execute_on_either, on_either};
use crate::db::transaction::Tx;
use crate::{Result, Store};

/// A sign-in at an application that has just been begun or renewed, and what to tell the application.
#[derive(Debug)]
pub struct Entered {
    pub app_session: AppSession,
    pub claims: Claims,
}

#[derive(Queryable, Selectable, Insertable, AsChangeset)]
#[diesel(table_name = app_sessions, treat_none_as_default_value = false, treat_none_as_null = true)]
struct Row {
    id: String,
    session_id: String,
    person_id: String,
    application_id: String,
    client_id: Option<String>,
    protocol: String,
    roles: String,
    roles_end_at: Option<i64>,
    renewed_at: i64,
    ended_at: Option<i64>,
    notice: Option<String>,
}

fn from_row(row: Row) -> Result<AppSession> {
    Ok(AppSession {
        id: row.id.parse()?,
        session: row.session_id.parse()?,
        person: row.person_id.parse()?,
        application: row.application_id.parse()?,
        client: row.client_id.map(ClientId::try_from).transpose()?,
        protocol: serde_json::from_str(&row.protocol)?,
        roles: serde_json::from_str(&row.roles)?,
        roles_end_at: row.roles_end_at.map(Timestamp::from),
        renewed_at: row.renewed_at.into(),
        ended_at: row.ended_at.map(Timestamp::from),
        notice: row.notice.map(|notice| notice.parse()).transpose()?,
    })
}

fn to_row(app_session: &AppSession) -> Result<Row> {
    Ok(Row {
        id: app_session.id.to_string(),
        session_id: app_session.session.to_string(),
        person_id: app_session.person.to_string(),
        application_id: app_session.application.to_string(),
        client_id: app_session.client.as_ref().map(ClientId::to_string),
        protocol: serde_json::to_string(&app_session.protocol)?,
        roles: serde_json::to_string(&app_session.roles)?,
        roles_end_at: app_session.roles_end_at.map(Timestamp::millis),
        renewed_at: app_session.renewed_at.millis(),
        ended_at: app_session.ended_at.map(Timestamp::millis),
        notice: app_session.notice.map(|notice| <&str>::from(notice).to_owned()),
    })
}

/// A transient NameID is made anew for each assertion, but the one of a running sign-in stays.
fn continues(running: &Protocol, new: &Protocol) -> bool {
    let is_transient = |protocol: &Protocol| matches!(protocol, Protocol::Saml(name) if name.format == NameIdFormat::Transient);
    running == new || is_transient(running) && is_transient(new)
}

impl Tx<'_> {
    fn app_session(&mut self, id: &AppSessionId) -> Result<Option<AppSession>> {
        app_sessions::table
            .find(id.as_str())
            .select(Row::as_select())
            .first(self.conn)
            .optional()?
            .map(from_row)
            .transpose()
    }

    /// Ended ones too. The most recently renewed comes first.
    pub(super) fn app_sessions(&mut self, session: &SessionId) -> Result<Vec<AppSession>> {
        let own = app_sessions::table.filter(app_sessions::session_id.eq(session.as_str()));
        let mut rows: Vec<Row> = on_either!(self.conn, |conn| own.select(Row::as_select()).load(conn))?;
        rows.sort_by_key(|row| std::cmp::Reverse(row.renewed_at));
        rows.into_iter().map(from_row).collect()
    }

    pub(super) fn save_app_session(&mut self, app_session: &AppSession) -> Result<()> {
        let row = to_row(app_session)?;
        diesel::update(app_sessions::table.find(&row.id)).set(&row).execute(self.conn)?;
        Ok(())
    }

    /// Touches no index, as saving the whole row would.
    fn save_renewal(&mut self, app_session: &AppSession) -> Result<()> {
        let fields = (
            app_sessions::roles.eq(serde_json::to_string(&app_session.roles)?),
            app_sessions::roles_end_at.eq(app_session.roles_end_at.map(Timestamp::millis)),
            app_sessions::renewed_at.eq(app_session.renewed_at.millis()),
        );
        let own = app_sessions::table.find(app_session.id.as_str());
        execute_on_either!(self, Prepared(diesel::update(own).set(fields)))?;
        Ok(())
    }

    /// `None` if the sign-in at Placet has ended meanwhile.
    pub(super) fn enter(
        &mut self,
        session: &Session,
        application: &Application,
        client: Option<&ClientId>,
        protocol: Protocol,
    ) -> Result<Option<Entered>> {
        self.enter_telling(session, (application, client, protocol), true)
    }

    pub(super) fn enter_telling(
        &mut self,
        session: &Session,
        (application, client, protocol): (&Application, Option<&ClientId>, Protocol),
        tells_roles: bool,
    ) -> Result<Option<Entered>> {
        self.lock_person(&session.person.id)?;
        let Some(session) = self.session(&session.id)? else { return Ok(None) };
        let grants = self.grants(&session.person.id)?;
        let claims = self.issue_claims(&grants, &session.person, (application, client), tells_roles)?;

        let running = self.app_sessions(&session.id)?.into_iter().find(|own| {
            own.ended_at.is_none()
                && own.application == application.id
                && own.client.as_ref() == client
                && continues(&own.protocol, &protocol)
        });
        let is_running = running.is_some();
        let mut app_session = running.unwrap_or(AppSession {
            id: uuid::Uuid::new_v4().to_string().parse()?,
            session: session.id,
            person: session.person.id,
            application: application.id.clone(),
            client: client.cloned(),
            protocol,
            roles: Roles::new(),
            roles_end_at: None,
            renewed_at: self.now,
            ended_at: None,
            notice: None,
        });
        let watched = app_session.progress(session.expires_at);
        app_session.roles.clone_from(&claims.roles);
        app_session.roles_end_at = app_session.first_end(&grants);
        app_session.renewed_at = self.now;
        if is_running {
            self.save_renewal(&app_session)?;
        } else {
            let row = to_row(&app_session)?;
            execute_on_either!(self, diesel::insert_into(app_sessions::table).values(&row))?;
        }
        if app_session.progress(session.expires_at) != watched {
            self.wake(&ProcessKind::Logout.of(&app_session.id))?;
        }
        Ok(Some(Entered { app_session, claims }))
    }

    pub(super) fn end_app_session(&mut self, mut app_session: AppSession, has_browser: bool) -> Result<()> {
        app_session.ended_at = Some(self.now);
        app_session.notice =
            app_session.way_to_tell(&self.known_application(&app_session.application)?, has_browser);
        self.save_app_session(&app_session)?;
        let process = ProcessKind::Logout.of(&app_session.id);
        if app_session.notice.is_some() { self.wake(&process) } else { self.wake_if_open(&process) }
    }

    /// Ends the person's sign-ins at the application that carry a role which is not held beyond `at`.
    fn end_outdated(
        &mut self,
        actor: &Actor,
        person: &PersonId,
        application: &ApplicationId,
        at: Timestamp,
    ) -> Result<()> {
        let mut grants = self.grants(person)?;
        grants.retain(|grant| grant.valid_until.is_none_or(|end| end > at));
        for mut app_session in
            self.running_app_sessions(person)?.into_iter().filter(|own| own.application == *application)
        {
            let end = app_session.first_end(&grants);
            if app_session.is_outdated(&grants) {
                self.audit(actor, "app-session.outdated", person, json!({ "application": application }))?;
                self.end_app_session(app_session, false)?;
            } else if end != app_session.roles_end_at {
                app_session.roles_end_at = end;
                self.save_app_session(&app_session)?;
                self.wake(&ProcessKind::Logout.of(&app_session.id))?;
            }
        }
        Ok(())
    }

    /// The same for people who have just lost a role, each with whoever took it. Few of them are signed in.
    pub(crate) fn end_outdated_of_each(
        &mut self,
        application: &ApplicationId,
        losers: BTreeMap<&PersonId, &Actor>,
    ) -> Result<()> {
        if losers.is_empty() {
            return Ok(());
        }
        self.end_outdated_offline_access(
            application,
            Some(&Vec::from_iter(losers.keys().map(|id| id.as_str()))),
        )?;
        let signed_in: Vec<(String, String)> = sessions::table
            .inner_join(app_sessions::table)
            .filter(sessions::person_id.eq_any(losers.keys().map(|id| id.as_str())))
            .filter(app_sessions::ended_at.is_null())
            .select((sessions::person_id, app_sessions::application_id))
            .load(self.conn)?;
        let signed_in = BTreeSet::from_iter(signed_in);
        for (person, actor) in losers {
            if signed_in.contains(&(person.to_string(), application.to_string())) {
                self.end_outdated(actor, person, application, self.now)?;
            }
        }
        Ok(())
    }

    /// Those that an application may still believe in.
    pub(super) fn running_app_sessions(&mut self, person: &PersonId) -> Result<Vec<AppSession>> {
        let own = app_sessions::table
            .inner_join(sessions::table)
            .filter(sessions::person_id.eq(person.as_str()))
            .filter(sessions::expires_at.gt((self.now - OUTLASTS_BY).millis()))
            .filter(app_sessions::ended_at.is_null());
        own.select(Row::as_select()).load(self.conn)?.into_iter().map(from_row).collect()
    }

    /// Reads it again under its person's lock.
    pub(super) fn lock_app_session(&mut self, id: &AppSessionId) -> Result<Option<AppSession>> {
        let Some(found) = self.app_session(id)? else { return Ok(None) };
        self.lock_person(&found.person)?;
        self.app_session(id)
    }

    pub(super) fn record_notice(&mut self, mut app_session: AppSession, notice: Notice) -> Result<()> {
        app_session.notice = Some(notice);
        // Erasure had to leave the SAML name for this notice.
        if self.is_erased(&app_session.person)? {
            app_session.protocol = Protocol::Pep;
        }
        self.save_app_session(&app_session)?;
        let action = format!("logout-notice.{}", <&str>::from(notice));
        self.audit(
            &Actor::System,
            &action,
            &app_session.person,
            json!({ "application": app_session.application }),
        )
    }
}

impl Store {
    /// Begins or renews a sign-in at an application, for an assertion or for the PEP.
    pub fn enter(
        &self,
        session: &Session,
        application: &Application,
        client: Option<&ClientId>,
        protocol: Protocol,
    ) -> Result<Entered> {
        self.write(|tx| {
            Ok(tx.enter(session, application, client, protocol.clone())?.ok_or(Refusal::SignInEnded)?)
        })
    }

    pub fn app_session(&self, id: &AppSessionId) -> Result<Option<AppSession>> {
        self.read(|tx| tx.app_session(id))
    }

    /// The sign-ins at Placet behind those at which the application knows someone by this SAML name.
    pub fn sessions_named(
        &self,
        application: &ApplicationId,
        protocols: &[Protocol],
    ) -> Result<Vec<SessionId>> {
        let protocols =
            protocols.iter().map(serde_json::to_string).collect::<serde_json::Result<Vec<_>>>()?;
        self.read(|tx| {
            let ids: Vec<String> = app_sessions::table
                .filter(app_sessions::application_id.eq(application.as_str()))
                .filter(app_sessions::protocol.eq_any(&protocols))
                .select(app_sessions::session_id)
                .load(tx.conn)?;
            ids.iter().map(|id| Ok(id.parse()?)).collect()
        })
    }

    /// What the logout workflow has to do next. With nothing to do, its process is closed.
    pub fn logout_progress(&self, actor: &Actor, id: &AppSessionId) -> Result<Progress> {
        actor.require(Action::RunProcess)?;
        self.write(|tx| {
            let progress = match tx.lock_app_session(id)? {
                Some(app_session) => {
                    let ends: i64 = sessions::table
                        .find(app_session.session.as_str())
                        .select(sessions::expires_at)
                        .first(tx.conn)?;
                    if app_session.ended_at.is_none() && Timestamp::from(ends) + OUTLASTS_BY <= tx.now {
                        Progress::Done
                    } else {
                        app_session.progress(ends.into())
                    }
                }
                None => Progress::Done,
            };
            if progress == Progress::Done {
                tx.close(&ProcessKind::Logout.of(id))?;
            }
            Ok(progress)
        })
    }

    /// The workflow's timer says that `at` has passed.
    pub fn end_lapsed_roles(&self, actor: &Actor, id: &AppSessionId, at: Timestamp) -> Result<()> {
        actor.require(Action::RunProcess)?;
        self.write(|tx| match tx.lock_app_session(id)? {
            Some(app_session) => tx.end_outdated(actor, &app_session.person, &app_session.application, at),
            None => Ok(()),
        })
    }

    pub fn record_notice(&self, actor: &Actor, id: &AppSessionId, notice: Notice) -> Result<()> {
        actor.require(Action::RunProcess)?;
        self.write(|tx| {
            tx.lock_app_session(id)?.map_or(Ok(()), |app_session| tx.record_notice(app_session, notice))
        })
    }
}
