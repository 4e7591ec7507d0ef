//! What the store has of a directory, for a read to be compared with.

use std::collections::HashSet;

use diesel::connection::DefaultLoadingMode;
use diesel::prelude::*;
use placet_domain::DirectoryId;
use placet_domain::intake::sync::reading::{Known, Reading};

use super::CHUNK;
use crate::db::schema::{group_links, person_links as links};
use crate::db::statement::on_either;
use crate::{Result, Store};

/// A page at a time bounds the memory that PostgreSQL's client takes.
const PAGE: i64 = 20_000;

impl Store {
    pub fn begin_reading(&self, directory: &DirectoryId) -> Result<Reading> {
        type Row =
            ((String, String, String, String), (Option<String>, Option<String>, Option<String>), Option<i64>);
        self.snapshot(|tx| {
            let (mut reading, mut after) = (Reading::default(), Some(String::new()));
            while let Some(from) = after.take() {
                let page = links::table
                    .filter(links::directory_id.eq(directory.as_str()).and(links::person_id.gt(from)))
                    .order(links::person_id)
                    .limit(PAGE)
                    .select((
                        (links::person_id, links::entry_id, links::dn, links::standing),
                        (links::account_name, links::primary_group, links::manager_id),
                        links::fingerprint,
                    ));
                let mut know = |row: QueryResult<Row>| -> Result<()> {
                    let ((person, entry, dn, standing), (name, group, manager), fingerprint) = row?;
                    let known = Known {
                        standing: standing.parse()?,
                        manager: manager.map(TryInto::try_into).transpose()?,
                        fingerprint,
                    };
                    reading.know(&entry, person.parse()?, known, (&dn, name.as_deref(), group.as_deref()));
                    after = Some(person);
                    Ok(())
                };
                on_either!(tx.conn, |conn| page
                    .load_iter::<Row, DefaultLoadingMode>(conn)?
                    .try_for_each(&mut know))?;
            }
            Ok(reading)
        })
    }

    /// The id and the last DN of each person and group that the read has missed.
    pub fn missing_entries(
        &self,
        directory: &DirectoryId,
        reading: &Reading,
    ) -> Result<Vec<(String, String)>> {
        let missing = reading.subjects.iter().filter(|own| reading.has_vanished(own));
        let people = Vec::from_iter(missing.filter_map(|own| Some(own.person.as_ref()?.as_str())));
        self.read(|tx| {
            let mut all = Vec::new();
            if let Some(groups) = &reading.groups {
                let present: HashSet<&str> = groups.iter().map(|own| own.id.as_str()).collect();
                let own = group_links::table.filter(group_links::directory_id.eq(directory.as_str()));
                all =
                    own.select((group_links::entry_id, group_links::dn)).load::<(String, String)>(tx.conn)?;
                all.retain(|(entry, _)| !present.contains(entry.as_str()));
            }
            for chunk in people.chunks(CHUNK) {
                all.extend(tx.person_links(chunk)?.into_values().map(|own| (own.entry, own.dn)));
            }
            Ok(all)
        })
    }
}
