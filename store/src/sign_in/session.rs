//! Sign-ins at Placet.

use std::collections::BTreeSet;

use diesel::prelude::*;
use placet_domain::assurance::Assurance;
use placet_domain::journal::process::ProcessKind;
use placet_domain::permission::Action;
use placet_domain::sign_in::identity::Identity;
use placet_domain::sign_in::session::{ActiveSignIn, SESSION_LIFETIME, Session, device};
use placet_domain::{Actor, PersonId, Refusal, SessionId, Timestamp};
use serde_json::json;

use crate::db::query::new_id;
use crate::db::schema::{app_sessions, applications, people, pep_passes, platform_roles, sessions};
use crate::db::statement::on_either;
use crate::db::transaction::Tx;
use crate::people::PersonRow;
use crate::{Result, Store};

/// The browser at which someone has just proved who they are.
pub struct Arrival<'a> {
    /// The hash of the cookie that it is about to get.
    pub token_hash: &'a str,
    pub user_agent: &'a str,
    pub current: Option<&'a Session>,
    pub assurance: &'a Assurance,
    /// Those that it has proved on the way. They are linked to the person, or nothing happens at all.
    pub identities: &'a [Identity],
}

#[derive(Queryable, Selectable)]
#[diesel(table_name = sessions)]
struct Row {
    id: String,
    level: i32,
    methods: String,
    authenticated_at: i64,
    expires_at: i64,
    ended_at: Option<i64>,
}

/// The one that `$sessions` selects, with its person. Nearly every request asks, so it is one statement.
macro_rules! live_session {
    ($tx:expr, $sessions:expr) => {{
        let with_person = $sessions
            .inner_join(people::table.on(people::id.eq(sessions::person_id)))
            .left_join(platform_roles::table.on(platform_roles::person_id.eq(sessions::person_id)));
        let rows = on_either!($tx.conn, |conn| {
            let columns = (Row::as_select(), PersonRow::as_select(), platform_roles::role.nullable());
            with_person.select(columns).load(conn)
        })?;
        from_rows(&rows, $tx.now)
    }};
}

/// There is a row for each platform role.
fn from_rows(rows: &[(Row, PersonRow, Option<String>)], now: Timestamp) -> Result<Option<Session>> {
    let is_live = |row: &Row| row.ended_at.is_none() && row.expires_at > now.millis();
    let Some((row, person, _)) = rows.first().filter(|(row, ..)| is_live(row)) else { return Ok(None) };
    let person = person.person(rows.iter().filter_map(|(.., role)| role.as_ref()))?;
    if person.require_within_dates(now).is_err() {
        return Ok(None);
    }
    Ok(Some(Session {
        id: row.id.parse()?,
        expires_at: person.end_date.into_iter().fold(row.expires_at.into(), Timestamp::min),
        person,
        assurance: Assurance {
            level: row.level.try_into()?,
            methods: row.methods.split(' ').map(str::to_owned).collect(),
        },
        authenticated_at: row.authenticated_at.into(),
    }))
}

impl Tx<'_> {
    /// `None` once it has ended or expired.
    pub(super) fn session(&mut self, id: &SessionId) -> Result<Option<Session>> {
        live_session!(self, sessions::table.filter(sessions::id.eq(id.as_str())))
    }

    /// Under the person's lock, since a password reset may have ended it while the request was under way.
    pub(super) fn require_live(&mut self, session: &Session) -> Result<()> {
        self.lock_person(&session.person.id)?;
        Ok(self.session(&session.id)?.map(drop).ok_or(Refusal::SignInEnded)?)
    }

    pub(super) fn session_by_token(&mut self, token_hash: &str) -> Result<Option<Session>> {
        live_session!(self, sessions::table.filter(sessions::token_hash.eq(token_hash)))
    }

    pub(super) fn session_by_pass(&mut self, token_hash: &str, origin: &str) -> Result<Option<Session>> {
        let pass = pep_passes::token_hash.eq(token_hash).and(pep_passes::origin.eq(origin));
        live_session!(self, pep_passes::table.inner_join(sessions::table).filter(pass))
    }

    /// Someone who is signed in and proves it again keeps their session, under a new token.
    pub(super) fn start_session(&mut self, person: &PersonId, arrival: &Arrival<'_>) -> Result<()> {
        let current = arrival.current.map(|current| self.session(&current.id)).transpose()?.flatten();
        // In a fixed order, so that two people who swap accounts cannot wait for each other.
        for id in BTreeSet::from_iter(current.iter().map(|session| &session.person.id).chain([person])) {
            self.lock_person(id)?;
        }
        let signing_in = self.active_person(person)?;
        signing_in.require_within_dates(self.now)?;
        arrival.identities.iter().try_for_each(|identity| self.link_identity(&signing_in, identity))?;
        let expires_at = self.now + SESSION_LIFETIME;
        let fields = (
            sessions::token_hash.eq(arrival.token_hash),
            sessions::device.eq(device(arrival.user_agent)),
            sessions::level.eq(arrival.assurance.level.number()),
            sessions::methods.eq(arrival.assurance.methods.join(" ")),
            sessions::authenticated_at.eq(arrival
                .identities
                .iter()
                .filter_map(|own| own.signed_in_at)
                .min()
                .unwrap_or(self.now)
                .millis()),
            sessions::expires_at.eq(expires_at.millis()),
        );
        let id = match current {
            Some(own) if own.person.id == *person && self.session(&own.id)?.is_some() => {
                diesel::update(sessions::table.find(own.id.as_str())).set(fields).execute(self.conn)?;
                // A role may now run out before the session does.
                for app_session in self.app_sessions(&own.id)? {
                    if app_session.progress(expires_at) != app_session.progress(own.expires_at) {
                        self.wake(&ProcessKind::Logout.of(&app_session.id))?;
                    }
                }
                own.id.to_string()
            }
            other => {
                if let Some(session) = other {
                    self.end_session(&Actor::Person(session.person), &session.id, None)?;
                }
                let id = new_id();
                let row = (sessions::id.eq(&id), sessions::person_id.eq(person.as_str()), fields);
                diesel::insert_into(sessions::table).values(row).execute(self.conn)?;
                id
            }
        };
        self.audit(
            &Actor::Person(signing_in),
            "session.started",
            person,
            json!({ "session": id, "assurance": arrival.assurance }),
        )
    }

    /// For a sign-in that has just shown a stronger means by adding it.
    pub(super) fn raise_session(&mut self, session: &Session, to: &Assurance) -> Result<()> {
        let weaker = sessions::table.find(session.id.as_str()).filter(sessions::level.lt(to.level.number()));
        let fields = (sessions::level.eq(to.level.number()), sessions::methods.eq(to.methods.join(" ")));
        Ok(diesel::update(weaker).set(fields).execute(self.conn).map(drop)?)
    }

    pub(super) fn mark_confirmed(&mut self, id: &SessionId) -> Result<()> {
        let confirmed = sessions::is_confirmed.eq(true);
        Ok(diesel::update(sessions::table.find(id.as_str())).set(confirmed).execute(self.conn).map(drop)?)
    }

    /// For a sign-in that begins with a one-time link.
    pub(super) fn start_confirmed_session(&mut self, person: &PersonId, arrival: &Arrival<'_>) -> Result<()> {
        self.start_session(person, arrival)?;
        let session = self.session_by_token(arrival.token_hash)?.ok_or(Refusal::SignInEnded)?;
        self.mark_confirmed(&session.id)
    }

    /// Newest first.
    pub(super) fn active_sign_ins(&mut self, person: &PersonId) -> Result<Vec<ActiveSignIn>> {
        let live = sessions::table
            .filter(sessions::person_id.eq(person.as_str()))
            .filter(sessions::ended_at.is_null())
            .filter(sessions::expires_at.gt(self.now.millis()));
        let used: Vec<(String, String)> = app_sessions::table
            .inner_join(applications::table)
            .filter(app_sessions::session_id.eq_any(live.select(sessions::id)))
            .filter(app_sessions::ended_at.is_null())
            .select((app_sessions::session_id, applications::name))
            .load(self.conn)?;
        let keeper = applications::table.on(applications::id.nullable().eq(sessions::offline_application_id));
        let times = (sessions::authenticated_at, sessions::expires_at);
        type Row = (String, String, (i64, i64), Option<String>);
        let rows: Vec<Row> = live
            .left_join(keeper)
            .order(sessions::authenticated_at.desc())
            .select((sessions::id, sessions::device, times, applications::name.nullable()))
            .load(self.conn)?;
        let sign_in = |(id, device, (from, until), kept_by): Row| {
            let names: BTreeSet<String> =
                used.iter().filter(|(own, _)| *own == id).map(|(_, name)| name.clone()).collect();
            Ok(ActiveSignIn {
                id: id.parse()?,
                device,
                authenticated_at: from.into(),
                expires_at: until.into(),
                applications: Vec::from_iter(names),
                kept_by,
            })
        };
        rows.into_iter().map(sign_in).collect()
    }
}

impl Store {
    pub fn session(&self, token_hash: &str) -> Result<Option<Session>> {
        self.look_up(|tx| tx.session_by_token(token_hash))
    }

    pub fn is_signed_in(&self, id: &SessionId) -> Result<bool> {
        self.look_up(|tx| Ok(tx.session(id)?.is_some()))
    }

    /// Whether `confirm_first_factor` still wants a mailed link before this sign-in adds a strong means.
    pub fn needs_second_proof(&self, session: &Session) -> Result<bool> {
        self.read(|tx| {
            let is_confirmed = sessions::table.find(session.id.as_str()).select(sessions::is_confirmed);
            Ok(tx.guards()?.wants_second_proof(session.assurance.level)
                && !is_confirmed.first::<bool>(tx.conn)?)
        })
    }

    /// Call it once the person has proved who they are.
    pub fn sign_in(&self, person: &PersonId, arrival: &Arrival<'_>) -> Result<()> {
        self.write(|tx| tx.start_session(person, arrival))
    }

    /// `verified` is the hash that the password was checked against. A reset since then wins.
    pub fn sign_in_by_password(
        &self,
        person: &PersonId,
        verified: &str,
        arrival: &Arrival<'_>,
    ) -> Result<()> {
        self.write(|tx| {
            tx.start_session(person, arrival)?;
            let stored: Option<String> =
                people::table.find(person.as_str()).select(people::password_hash).first(tx.conn)?;
            if stored.unwrap_or_default() == verified { Ok(()) } else { Err(Refusal::WrongPassword.into()) }
        })
    }

    pub fn active_sign_ins(&self, actor: &Actor, person: &PersonId) -> Result<Vec<ActiveSignIn>> {
        actor.require(Action::ManageSignIns(person))?;
        self.read(|tx| tx.active_sign_ins(person))
    }
}
