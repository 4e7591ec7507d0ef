//! Reading a directory's people.

use ldap3::Scope;
use placet_domain::Timestamp;
use placet_domain::catalog::directory::Field;
use placet_domain::intake::sync::account::Entry;
use placet_domain::intake::sync::schedule::Mark;
use placet_domain::people::link::Link;

use super::mapping::normalised;
use super::search::Query;
use super::survey::changed_since;
use super::{Connection, Result};

impl Connection<'_> {
    /// All, or those that have changed since the mark. Gives how many there were.
    pub async fn people(
        &mut self,
        since: Option<&Mark>,
        now: Timestamp,
        mut each: impl FnMut(Entry) -> Result<()> + Send,
    ) -> Result<usize> {
        let (directory, mapping) = (self.directory, self.mapping.clone());
        let filter = changed_since(directory.people_filter(), since);
        let query = Query {
            base: &directory.people,
            scope: Scope::Subtree,
            filter: &filter,
            attributes: &mapping.wanted(),
        };
        self.search(&query, |record| each(mapping.entry(&record, now))).await
    }

    /// The id and the DN of each. The id is empty if it shows none.
    pub async fn list_people(&mut self, mut each: impl FnMut(&str, &str) + Send) -> Result<usize> {
        let (directory, mapping) = (self.directory, self.mapping.clone());
        let query = Query {
            base: &directory.people,
            scope: Scope::Subtree,
            filter: &directory.people_filter(),
            attributes: mapping.sources(Field::Id),
        };
        self.search(&query, |record| {
            each(&mapping.id(&record).unwrap_or_default(), &normalised(&record.dn));
            Ok(())
        })
        .await
    }

    pub async fn sample_people(&mut self, most: i32, now: Timestamp) -> Result<Vec<Entry>> {
        let directory = self.directory;
        let query = Query {
            base: &directory.people,
            scope: Scope::Subtree,
            filter: &directory.people_filter(),
            attributes: &self.mapping.wanted(),
        };
        Ok(self.some(&query, most).await?.iter().map(|record| self.mapping.entry(record, now)).collect())
    }

    /// The linked entry as it is now, with the DN to bind as. The DN that Placet has may be somebody else's by now.
    pub async fn find(&mut self, link: &Link, now: Timestamp) -> Result<Option<(String, Entry)>> {
        let (directory, attributes) = (self.directory, self.mapping.wanted());
        let filter = format!("(&{}{})", self.mapping.filter_for(&link.entry), directory.people_filter());
        let is_within = format!(",{}", link.dn).ends_with(&format!(",{}", normalised(&directory.people)));
        // OpenLDAP often has no index of ids, so the old place is worth a look first.
        let mut found =
            if is_within { self.entry(&link.dn, &filter, &attributes).await.ok().flatten() } else { None };
        if found.is_none() {
            let query = Query {
                base: &directory.people,
                scope: Scope::Subtree,
                filter: &filter,
                attributes: &attributes,
            };
            found = <[_; 1]>::try_from(self.some(&query, 2).await?).ok().map(|[only]| only);
        }
        let found = found.map(|record| (self.mapping.entry(&record, now), record.dn));
        Ok(found.filter(|(entry, _)| entry.account.id == link.entry).map(|(entry, dn)| (dn, entry)))
    }
}
