//! Ending sign-ins, and leading a browser through the applications that only it can tell.

use diesel::prelude::*;
use placet_domain::journal::process::ProcessKind;
use placet_domain::permission::Action;
use placet_domain::sign_in::app_session::{AppSession, Notice, Onward, Protocol};
use placet_domain::{Actor, AppSessionId, ApplicationId, PersonId, SessionId, Timestamp};
use serde_json::json;

use crate::db::schema::sessions;
use crate::db::transaction::Tx;
use crate::{Result, Store};

/// Where a browser that has signed out goes next.
#[derive(Debug)]
pub enum LogoutStep {
    Tell(Box<AppSession>),
    /// `complete` is false if an application did not confirm, or cannot be told. `onward` is given once.
    Finish {
        onward: Option<Onward>,
        complete: bool,
    },
}

/// How far the news of a logout has got.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Spread {
    Complete,
    /// Placet is still calling an application.
    UnderWay,
    /// An application did not confirm, or cannot be told.
    Partial,
}

/// The service provider that asked for the logout gets its answer, and no notice.
fn has_asked(onward: Option<&Onward>, sign_in: &AppSession) -> bool {
    matches!((onward, &sign_in.protocol),
        (Some(Onward::SamlAnswer { application, .. }), Protocol::Saml(_)) if *application == sign_in.application)
}

impl Tx<'_> {
    fn require_right_to_end(&mut self, actor: &Actor, person: &PersonId) -> Result<()> {
        if actor.may(Action::ManageSignIns(person)) {
            return Ok(());
        }
        Ok(actor.require(Action::Rescue(&self.known_person(person)?))?)
    }

    /// `onward` is given when the browser is there to carry the logout. Says whether the session was live.
    pub(super) fn end_session(
        &mut self,
        actor: &Actor,
        id: &SessionId,
        onward: Option<&Onward>,
    ) -> Result<bool> {
        let Some(session) = self.session(id)? else { return Ok(false) };
        self.require_right_to_end(actor, &session.person.id)?;
        self.lock_person(&session.person.id)?;
        let live = sessions::table.find(id.as_str()).filter(sessions::ended_at.is_null());
        let fields = (
            sessions::ended_at.eq(self.now.millis()),
            sessions::onward.eq(onward.map(serde_json::to_string).transpose()?),
        );
        if diesel::update(live).set(fields).execute(self.conn)? == 0 {
            return Ok(false);
        }
        for app_session in self.app_sessions(id)?.into_iter().filter(|own| own.ended_at.is_none()) {
            self.end_or_note(app_session, onward, onward.is_some())?;
        }
        self.audit(actor, "session.ended", &session.person.id, json!({ "session": id }))?;
        Ok(true)
    }

    fn end_or_note(
        &mut self,
        mut app_session: AppSession,
        onward: Option<&Onward>,
        has_browser: bool,
    ) -> Result<()> {
        if !has_asked(onward, &app_session) {
            return self.end_app_session(app_session, has_browser);
        }
        app_session.ended_at = Some(self.now);
        self.save_app_session(&app_session)?;
        self.wake_if_open(&ProcessKind::Logout.of(&app_session.id))
    }

    pub(crate) fn end_sessions_of(
        &mut self,
        actor: &Actor,
        person: &PersonId,
        except: Option<&SessionId>,
    ) -> Result<()> {
        self.require_right_to_end(actor, person)?;
        self.lock_person(person)?;
        for sign_in in self.active_sign_ins(person)?.iter().filter(|sign_in| Some(&sign_in.id) != except) {
            self.end_session(actor, &sign_in.id, None)?;
        }
        for outlasting in
            self.running_app_sessions(person)?.into_iter().filter(|own| Some(&own.session) != except)
        {
            self.end_app_session(outlasting, false)?;
        }
        Ok(())
    }

    /// Applications' own sessions can outlast the sign-in at Placet.
    fn end_lapsed(&mut self, id: &SessionId, onward: Option<&Onward>) -> Result<()> {
        let Some(any) = self.app_sessions(id)?.pop() else { return Ok(()) };
        self.lock_person(&any.person)?;
        if self.session(id)?.is_some() {
            return Ok(());
        }
        let mut running = self.app_sessions(id)?.into_iter().filter(|own| own.ended_at.is_none());
        running.try_for_each(|own| self.end_or_note(own, onward, false))
    }

    fn next_logout_step(&mut self, session: &SessionId) -> Result<LogoutStep> {
        let app_sessions = self.app_sessions(session)?;
        if let Some(next) = app_sessions.iter().find(|own| own.notice == Some(Notice::ForBrowser)) {
            self.save_app_session(&AppSession { notice: Some(Notice::WithBrowser), ..next.clone() })?;
            return Ok(LogoutStep::Tell(Box::new(next.clone())));
        }
        let row = sessions::table.find(session.as_str());
        let onward: Option<String> = row.select(sessions::onward).first(self.conn)?;
        let onward: Option<Onward> = onward.map(|onward| serde_json::from_str(&onward)).transpose()?;
        diesel::update(row).set(sessions::onward.eq(None::<String>)).execute(self.conn)?;
        Ok(LogoutStep::Finish {
            complete: self.logout_spread(session, onward.as_ref())? == Spread::Complete,
            onward,
        })
    }

    fn logout_spread(&mut self, session: &SessionId, onward: Option<&Onward>) -> Result<Spread> {
        let app_sessions = self.app_sessions(session)?;
        // An application whose sign-in had ended earlier has no part in this logout.
        let ended_at: Option<Option<i64>> =
            sessions::table.find(session.as_str()).select(sessions::ended_at).first(self.conn).optional()?;
        let ended_at = ended_at
            .flatten()
            .map(Timestamp::from)
            .or(app_sessions.iter().filter_map(|own| own.ended_at).max());
        let is_left_out = |own: &AppSession| {
            !has_asked(onward, own) && own.protocol != Protocol::Pep && own.ended_at == ended_at
        };
        let spread = |own: &AppSession| match own.notice {
            Some(Notice::Due | Notice::ForBrowser) => Spread::UnderWay,
            Some(Notice::WithBrowser | Notice::Failed) => Spread::Partial,
            None if is_left_out(own) => Spread::Partial,
            Some(Notice::Told) | None => Spread::Complete,
        };
        Ok(app_sessions.iter().map(spread).max().unwrap_or(Spread::Complete))
    }
}

impl Store {
    /// Ends a sign-in whose browser is at hand. The caller has seen its cookie, or an application's proof.
    pub fn sign_out(&self, id: &SessionId, onward: Onward) -> Result<LogoutStep> {
        self.write(|tx| match tx.session(id)? {
            Some(session) if tx.end_session(&Actor::Person(session.person.clone()), id, Some(&onward))? => {
                tx.next_logout_step(id)
            }
            _ => {
                tx.end_lapsed(id, Some(&onward))?;
                let complete = tx.logout_spread(id, Some(&onward))? == Spread::Complete;
                Ok(LogoutStep::Finish { onward: Some(onward.clone()), complete })
            }
        })
    }

    pub fn logout_spread(&self, session: &SessionId, onward: &Onward) -> Result<Spread> {
        self.read(|tx| tx.logout_spread(session, Some(onward)))
    }

    /// Leaves a sign-in alone while it is live.
    pub fn sign_out_lapsed(&self, id: &SessionId) -> Result<()> {
        self.write(|tx| tx.end_lapsed(id, None))
    }

    /// The browser is back from `application`. `None` if it was never sent there with this logout.
    pub fn continue_logout(
        &self,
        id: &AppSessionId,
        application: &ApplicationId,
        confirmed: bool,
    ) -> Result<Option<LogoutStep>> {
        self.write(|tx| {
            let app_session = tx
                .lock_app_session(id)?
                .filter(|own| own.application == *application && own.notice.is_some());
            let Some(app_session) = app_session else { return Ok(None) };
            let session = app_session.session.clone();
            if confirmed && app_session.notice == Some(Notice::WithBrowser) {
                tx.record_notice(app_session, Notice::Told)?;
                tx.wake_if_open(&ProcessKind::Logout.of(id))?;
            }
            tx.next_logout_step(&session).map(Some)
        })
    }

    /// Ends a sign-in from afar.
    pub fn end_session(&self, actor: &Actor, id: &SessionId) -> Result<()> {
        self.write(|tx| tx.end_session(actor, id, None).map(drop))
    }

    pub fn end_other_sessions(&self, actor: &Actor, person: &PersonId, current: &SessionId) -> Result<()> {
        self.write(|tx| tx.end_sessions_of(actor, person, Some(current)))
    }
}
