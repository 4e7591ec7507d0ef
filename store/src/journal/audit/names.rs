//! Looks up the names that audit entries are told with.

use std::collections::BTreeSet;

use diesel::prelude::*;
use placet_domain::Actor;
use placet_domain::journal::audit::Entry;
use placet_domain::journal::sentence::{Names, Sentence};
use placet_domain::permission::Action;

use crate::db::schema::{
    access_requests as requests, applications, campaigns, change_requests, clients, groups, people,
};
use crate::{Result, Store};

const CHUNK: usize = 1000;

impl Store {
    pub fn audit_sentences(&self, actor: &Actor, entries: Vec<Entry>) -> Result<Vec<Sentence>> {
        actor.require(Action::Audit)?;
        let mut ids = BTreeSet::from_iter(entries.iter().flat_map(Entry::ids_to_name));
        let names = self.read(|tx| {
            let mut names = Names::default();
            macro_rules! pairs {
                ($table:ident, $name:ident, $ids:expr) => {
                    $table::table
                        .filter($table::id.eq_any($ids))
                        .select(($table::id, $table::$name))
                        .load::<(String, String)>(tx.conn)?
                };
            }
            for some in Vec::from_iter(&ids).chunks(CHUNK) {
                let asked = requests::table.filter(requests::id.eq_any(some));
                let rows: Vec<(String, String, String)> = asked
                    .select((requests::id, requests::person_id, requests::application_id))
                    .load(tx.conn)?;
                names.cases.extend(
                    rows.into_iter().map(|(id, person, application)| (id, (Some(person), application))),
                );
                names.cases.extend(
                    pairs!(campaigns, application_id, some).into_iter().map(|(id, own)| (id, (None, own))),
                );
                let others = [
                    ("client", pairs!(clients, name, some)),
                    ("group", pairs!(groups, name, some)),
                    ("change", pairs!(change_requests, subject, some)),
                ];
                for (family, rows) in others {
                    names.others.extend(rows.into_iter().map(|(id, name)| ((family, id), name)));
                }
            }
            ids.extend(names.cases.values().filter_map(|(person, _)| person.clone()));
            for some in Vec::from_iter(&ids).chunks(CHUNK) {
                names.people.extend(pairs!(people, name, some));
            }
            let all = applications::table.select((applications::id, applications::name));
            names.applications.extend(all.load::<(String, String)>(tx.conn)?);
            Ok(names)
        })?;
        Ok(entries.into_iter().map(|entry| entry.sentence(&names)).collect())
    }
}
