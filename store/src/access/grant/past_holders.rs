//! Who held a role at some time.

use diesel::prelude::*;
use placet_domain::access::grant::Holding;
use placet_domain::permission::Action;
use placet_domain::{Actor, ApplicationId, Named, RoleName, Timestamp};

use crate::db::schema::{grants, people, renames};
use crate::{Result, Store};

impl Store {
    /// Every grant that held at any moment of the period. One that was renamed is found under both names.
    pub fn holders(
        &self,
        actor: &Actor,
        application: &ApplicationId,
        role: &RoleName,
        (from, until): (Timestamp, Timestamp),
    ) -> Result<Vec<Holding>> {
        actor.require(Action::Audit)?;
        type Row = ((String, String), String, String, Option<String>, i64, Option<i64>, Option<i64>);
        let rows: Vec<Row> = self.read(|tx| {
            tx.known_application(application)?;
            let renamed =
                renames::table.filter(renames::old_name.eq(role.as_str())).select(renames::id.nullable());
            Ok(grants::table
                .inner_join(people::table)
                .filter(grants::application_id.eq(application.as_str()))
                .filter(grants::role.eq(role.as_str()).or(grants::renamed_by.eq_any(renamed)))
                .filter(super::held_during!(from, until))
                .order((people::name, grants::id))
                .select((
                    (people::id, people::name),
                    grants::client_id,
                    grants::source,
                    grants::request_id,
                    grants::valid_from,
                    grants::valid_until,
                    grants::revoked_at,
                ))
                .load(tx.conn)?)
        })?;
        let holding = |((id, name), client, source, request, from, until, revoked_at): Row| {
            Ok(Holding {
                person: Named { id: id.parse()?, name },
                client: client.parse()?,
                source: source.parse()?,
                request: request.map(TryInto::try_into).transpose()?,
                from: from.into(),
                until: until.into_iter().chain(revoked_at).min().map(Timestamp::from),
            })
        };
        rows.into_iter().map(holding).collect()
    }
}
