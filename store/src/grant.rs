//! Grants. Validity and renames are worked out on reading, so both hold with no worker running.

use diesel::prelude::*;
use placet_domain::access_request::AccessRequest;
use placet_domain::application::Application;
use placet_domain::grant::{Grant, Source};
use placet_domain::permission::Action;
use placet_domain::rename::Renamings;
use placet_domain::{Actor, ApplicationId, ClientId, Named, PersonId, RequestId, RoleName, Timestamp};

use crate::connection::execute_on_either;
use crate::schema::{applications, clients, grants, role_uses};
use crate::transaction::{Hold, Tx};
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
    renamed_by: Option<String>,
}

/// The condition that a grant holds at `$now`.
macro_rules! is_live {
    ($now:expr) => {{
        use $crate::schema::grants;
        grants::revoked_at
            .is_null()
            .and(grants::valid_until.is_null().or(grants::valid_until.ge($now.millis())))
    }};
}
pub(crate) use is_live;

pub(crate) struct NewGrant<'a> {
    pub person: &'a PersonId,
    pub application: &'a ApplicationId,
    pub client: &'a ClientId,
    pub source: Source,
    pub request: Option<&'a RequestId>,
    pub valid_until: Option<Timestamp>,
}

impl Tx<'_> {
    /// All that the person holds now. One statement reads grants and renames, so the two agree.
    pub fn grants(&mut self, person: &PersonId) -> Result<Vec<Grant>> {
        let rows: Vec<(Row, String, String, String)> = grants::table
            .inner_join(applications::table)
            .inner_join(clients::table)
            .filter(grants::person_id.eq(person.as_str()))
            .filter(is_live!(self.now))
            .order((applications::name, grants::application_id, grants::client_id, grants::role, grants::id))
            .select((Row::as_select(), applications::name, applications::renamings, clients::name))
            .load(self.conn)?;
        let mut held = Vec::with_capacity(rows.len());
        for (row, application, renamings, client) in rows {
            let grant = Grant {
                application: Named { id: row.application_id.parse()?, name: application },
                client: Named { id: row.client_id.parse()?, name: client },
                role: row.role.parse()?,
                source: row.source.parse()?,
                request: row.request_id.map(RequestId::try_from).transpose()?,
                valid_from: row.valid_from.into(),
                valid_until: row.valid_until.map(Timestamp::from),
            };
            let names = serde_json::from_str::<Renamings>(&renamings)?.asserted(
                &grant.role,
                row.renamed_by.as_deref(),
                self.now,
            );
            held.extend(names.into_iter().map(|role| Grant { role, ..grant.clone() }));
        }
        Ok(held)
    }

    pub fn grants_in(
        &mut self,
        person: &PersonId,
        application: &ApplicationId,
        client: &ClientId,
    ) -> Result<Vec<Grant>> {
        Ok(self.grants(person)?.into_iter().filter(|grant| grant.is_for(application, client)).collect())
    }

    /// Call it with the application's roles held.
    pub fn insert_grant(&mut self, grant: &NewGrant<'_>, role: &RoleName) -> Result<()> {
        let row = (
            grants::id.eq(new_id()),
            grants::person_id.eq(grant.person.as_str()),
            grants::application_id.eq(grant.application.as_str()),
            grants::client_id.eq(grant.client.as_str()),
            grants::role.eq(role.as_str()),
            grants::source.eq(<&str>::from(grant.source)),
            grants::request_id.eq(grant.request.map(RequestId::as_str)),
            grants::valid_from.eq(self.now.millis()),
            grants::valid_until.eq(grant.valid_until.map(Timestamp::millis)),
        );
        diesel::insert_into(grants::table).values(row).execute(self.conn)?;
        self.note_role_use(grant.application, role)
    }

    pub fn note_role_use(&mut self, application: &ApplicationId, role: &RoleName) -> Result<()> {
        let row = (
            role_uses::role.eq(role.as_str()),
            role_uses::application_id.eq(application.as_str()),
            role_uses::first_at.eq(self.now.millis()),
        );
        execute_on_either!(self, diesel::insert_into(role_uses::table).values(row).on_conflict_do_nothing())?;
        Ok(())
    }

    pub fn insert_grants(&mut self, request: &AccessRequest) -> Result<()> {
        let application = &request.application.id;
        self.hold_roles(application, Hold::Shared)?;
        let (definition, renamings) = self.stored_application(application)?;
        let grant = NewGrant {
            person: &request.person.id,
            application,
            client: &request.client.id,
            source: request.source,
            request: Some(&request.id),
            valid_until: request.terms.valid_until,
        };
        request.terms.roles.iter().try_for_each(|role| {
            self.insert_grant(&grant, &name_to_store(role, request.source, &definition, &renamings))
        })
    }

    pub fn revoke_all_grants(&mut self, actor: &Actor, person: &PersonId) -> Result<()> {
        let live = grants::table.filter(grants::person_id.eq(person.as_str())).filter(is_live!(self.now));
        let count = diesel::update(live).set(grants::revoked_at.eq(self.now.millis())).execute(self.conn)?;
        self.audit(actor, "person.access-ended", person, serde_json::json!({ "grants": count }))
    }

    pub fn revoke_grants(&mut self, request: &RequestId) -> Result<()> {
        let live = grants::table
            .filter(grants::request_id.eq(request.as_str()))
            .filter(grants::revoked_at.is_null());
        diesel::update(live).set(grants::revoked_at.eq(self.now.millis())).execute(self.conn)?;
        Ok(())
    }
}

/// A role that the application offers only thanks to an unfinished rename is stored under its old name, so
/// that a rollback takes it along.
pub(crate) fn name_to_store(
    role: &RoleName,
    source: Source,
    definition: &Application,
    renamings: &Renamings,
) -> RoleName {
    let offered = if source == Source::AutoRole { &definition.auto_roles() } else { &definition.roles };
    let offered: Vec<RoleName> = offered.iter().map(|own| renamings.settled(own)).collect();
    let role = renamings.settled(role);
    let old = renamings.twins(&role).find(|twin| offered.contains(twin)).filter(|_| !offered.contains(&role));
    old.cloned().unwrap_or_else(|| role.clone())
}

impl Store {
    pub fn grants(&self, actor: &Actor, person: &PersonId) -> Result<Vec<Grant>> {
        actor.require(Action::ReadGrants(person))?;
        self.read(|tx| tx.grants(person))
    }
}
