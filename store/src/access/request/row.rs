//! Between a request and its row.

use diesel::prelude::*;
use placet_domain::access::request::{AccessRequest, State};
use placet_domain::catalog::renamings::Renamings;
use placet_domain::{Named, RequestId, Timestamp};

use crate::Result;
use crate::access::grant::name_to_store;
use crate::db::schema::access_requests as requests;
use crate::db::transaction::Tx;

#[derive(Queryable, Selectable, Insertable, AsChangeset)]
#[diesel(table_name = requests, treat_none_as_default_value = false)]
pub(super) struct Row {
    id: String,
    person_id: String,
    application_id: String,
    client_id: String,
    by_application: bool,
    source: String,
    asked: String,
    terms: String,
    justification: String,
    #[diesel(skip_update)]
    policy: String,
    requested_by: Option<String>,
    starts_at: Option<i64>,
    answers: String,
    theme: Option<String>,
    state: String,
    stage: i32,
    stage_started_at: i64,
    created_at: i64,
    settled_at: Option<i64>,
    granted_at: Option<i64>,
    effective_at: Option<i64>,
    revoked_at: Option<i64>,
}

/// The requests with the names of their person, application and client, ready to be filtered.
macro_rules! named_requests {
    () => {{
        use $crate::db::schema::{access_requests, applications, clients, people};
        access_requests::table
            .inner_join(people::table)
            .inner_join(applications::table)
            .inner_join(clients::table)
            .select((
                $crate::access::request::row::Row::as_select(),
                people::name,
                (applications::name, applications::renamings),
                clients::name,
            ))
    }};
}
pub(super) use named_requests;

/// An open request follows the application's renames.
pub(super) fn from_row(
    (row, person, (application, renamings), client): (Row, String, (String, String), String),
    now: Timestamp,
) -> Result<AccessRequest> {
    let mut request = AccessRequest {
        id: row.id.parse()?,
        person: Named { id: row.person_id.parse()?, name: person },
        application: Named { id: row.application_id.parse()?, name: application },
        client: Named { id: row.client_id.parse()?, name: client },
        by_application: row.by_application,
        requested_by: row.requested_by.map(TryInto::try_into).transpose()?,
        starts_at: row.starts_at.map(Timestamp::from),
        answers: serde_json::from_str(&row.answers)?,
        theme: row.theme.map(TryInto::try_into).transpose()?,
        source: row.source.parse()?,
        asked: serde_json::from_str(&row.asked)?,
        terms: serde_json::from_str(&row.terms)?,
        justification: row.justification,
        policy: serde_json::from_str(&row.policy)?,
        state: row.state.parse()?,
        stage: row.stage.try_into()?,
        stage_started_at: row.stage_started_at.into(),
        created_at: row.created_at.into(),
        settled_at: row.settled_at.map(Timestamp::from),
        granted_at: row.granted_at.map(Timestamp::from),
        effective_at: row.effective_at.map(Timestamp::from),
        revoked_at: row.revoked_at.map(Timestamp::from),
    };
    if State::OPEN.contains(&request.state) {
        let renamings: Renamings = serde_json::from_str(&renamings)?;
        request.asked.roles = renamings.all_current(&request.asked.roles, now);
        request.terms.roles = renamings.all_current(&request.terms.roles, now);
        // A rename must not take a role out from under its stage.
        for stage in &mut request.policy.stages {
            stage.for_roles = renamings.with_aliases(&stage.for_roles);
        }
    }
    Ok(request)
}

fn to_row(tx: &mut Tx<'_>, request: &AccessRequest) -> Result<Row> {
    let mut request = request.clone();
    if State::OPEN.contains(&request.state) {
        let (definition, renamings) = tx.definition_and_renamings(&request.application.id)?;
        for roles in [&mut request.asked.roles, &mut request.terms.roles] {
            *roles = roles
                .iter()
                .map(|role| name_to_store(role, request.source, &definition, &renamings))
                .collect();
        }
    }
    Ok(Row {
        id: request.id.to_string(),
        person_id: request.person.id.to_string(),
        application_id: request.application.id.to_string(),
        client_id: request.client.id.to_string(),
        by_application: request.by_application,
        requested_by: request.requested_by.as_ref().map(ToString::to_string),
        starts_at: request.starts_at.map(Timestamp::millis),
        answers: serde_json::to_string(&request.answers)?,
        theme: request.theme.as_ref().map(ToString::to_string),
        source: <&str>::from(request.source).to_owned(),
        asked: serde_json::to_string(&request.asked)?,
        terms: serde_json::to_string(&request.terms)?,
        justification: request.justification.clone(),
        policy: serde_json::to_string(&request.policy)?,
        state: <&str>::from(request.state).to_owned(),
        stage: request.stage.try_into()?,
        stage_started_at: request.stage_started_at.millis(),
        created_at: request.created_at.millis(),
        settled_at: request.settled_at.map(Timestamp::millis),
        granted_at: request.granted_at.map(Timestamp::millis),
        effective_at: request.effective_at.map(Timestamp::millis),
        revoked_at: request.revoked_at.map(Timestamp::millis),
    })
}

impl Tx<'_> {
    pub(super) fn request(&mut self, id: &RequestId) -> Result<Option<AccessRequest>> {
        named_requests!()
            .filter(requests::id.eq(id.as_str()))
            .first(self.conn)
            .optional()?
            .map(|row| from_row(row, self.now))
            .transpose()
    }

    pub(super) fn insert_request(&mut self, request: &AccessRequest) -> Result<()> {
        diesel::insert_into(requests::table).values(to_row(self, request)?).execute(self.conn)?;
        Ok(())
    }

    pub(super) fn update_request(&mut self, request: &AccessRequest) -> Result<()> {
        diesel::update(requests::table.find(request.id.as_str()))
            .set(to_row(self, request)?)
            .execute(self.conn)?;
        Ok(())
    }
}
