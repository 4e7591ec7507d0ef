//! Grants. Validity is checked on reading, so an expiry holds with no worker running.

use diesel::prelude::*;
use placet_domain::access_request::AccessRequest;
use placet_domain::grant::Grant;
use placet_domain::permission::Action;
use placet_domain::{Actor, ApplicationId, ClientId, Named, PersonId, RequestId, Timestamp};

use crate::schema::{applications, clients, grants};
use crate::transaction::Tx;
use crate::{Result, Store, new_id};

#[derive(Queryable, Selectable)]
#[diesel(table_name = grants)]
struct Row {
    application_id: String,
    client_id: String,
    role: String,
    source: String,
    request_id: Option<String>,
    valid_from: i64,
    valid_until: Option<i64>,
}

impl Tx<'_> {
    /// All that the person holds now.
    pub fn grants(&mut self, person: &PersonId) -> Result<Vec<Grant>> {
        let rows: Vec<(Row, String, String)> = grants::table
            .inner_join(applications::table)
            .inner_join(clients::table)
            .filter(grants::person_id.eq(person.as_str()))
            .filter(grants::revoked_at.is_null())
            .filter(grants::valid_until.is_null().or(grants::valid_until.ge(self.now.millis())))
            .order((applications::name, grants::application_id, grants::client_id, grants::role, grants::id))
            .select((Row::as_select(), applications::name, clients::name))
            .load(self.conn)?;
        let grant = |(row, application, client): (Row, String, String)| {
            Ok(Grant {
                application: Named { id: row.application_id.parse()?, name: application },
                client: Named { id: row.client_id.parse()?, name: client },
                role: row.role.parse()?,
                source: row.source.parse()?,
                request: row.request_id.map(RequestId::try_from).transpose()?,
                valid_from: row.valid_from.into(),
                valid_until: row.valid_until.map(Timestamp::from),
            })
        };
        rows.into_iter().map(grant).collect()
    }

    pub fn grants_in(
        &mut self,
        person: &PersonId,
        application: &ApplicationId,
        client: &ClientId,
    ) -> Result<Vec<Grant>> {
        Ok(self.grants(person)?.into_iter().filter(|grant| grant.is_for(application, client)).collect())
    }

    pub fn insert_grants(&mut self, request: &AccessRequest) -> Result<()> {
        for role in &request.terms.roles {
            let row = (
                grants::id.eq(new_id()),
                grants::person_id.eq(request.person.id.as_str()),
                grants::application_id.eq(request.application.id.as_str()),
                grants::client_id.eq(request.client.id.as_str()),
                grants::role.eq(role.as_str()),
                grants::source.eq(<&str>::from(request.source)),
                grants::request_id.eq(request.id.as_str()),
                grants::valid_from.eq(self.now.millis()),
                grants::valid_until.eq(request.terms.valid_until.map(Timestamp::millis)),
            );
            diesel::insert_into(grants::table).values(row).execute(self.conn)?;
        }
        Ok(())
    }

    pub fn revoke_grants(&mut self, request: &RequestId) -> Result<()> {
        let live = grants::table
            .filter(grants::request_id.eq(request.as_str()))
            .filter(grants::revoked_at.is_null());
        diesel::update(live).set(grants::revoked_at.eq(self.now.millis())).execute(self.conn)?;
        Ok(())
    }
}

impl Store {
    pub fn grants(&self, actor: &Actor, person: &PersonId) -> Result<Vec<Grant>> {
        actor.require(Action::ReadGrants(person))?;
        self.read(|tx| tx.grants(person))
    }
}
