//! Reading a directory's groups.

use ldap3::Scope;
use placet_domain::catalog::directory::Field;
use placet_domain::intake::sync::account::GroupEntry;
use placet_domain::intake::sync::schedule::Mark;

use super::mapping::{Mapping, normalised};
use super::search::{ANY, NO_ATTRIBUTES, Query, Record, incomplete, names};
use super::survey::changed_since;
use super::{Connection, Result, dn};

const RANGE: &str = "member;range=";

/// Active Directory gives 1,500 members at a time, as `member;range=0-1499`, and the last as `member;range=1500-*`.
struct Range {
    values: Vec<Vec<u8>>,
    is_last: bool,
}

impl Range {
    fn take_from(record: &mut Record) -> Option<Self> {
        let (name, values) =
            record.attributes.iter_mut().find(|(name, _)| name.to_ascii_lowercase().starts_with(RANGE))?;
        Some(Self { values: std::mem::take(values), is_last: name.ends_with('*') })
    }
}

fn entry(mapping: &Mapping, record: &Record, ranged: &[Vec<u8>]) -> GroupEntry {
    // A `uniqueMember` can end in a number, as in `#'0101'B`.
    let unique = record
        .texts("uniqueMember")
        .map(|own| own.strip_suffix("'B").and_then(|rest| rest.rsplit_once("#'")).map_or(own, |(dn, _)| dn));
    let members = record.texts("member").chain(ranged.iter().filter_map(|own| str::from_utf8(own).ok()));
    // A SID ends in the number that accounts know their primary group by.
    let relative_id = record
        .values("objectSid")
        .first()
        .and_then(|sid| sid.last_chunk())
        .map(|own| u32::from_le_bytes(*own));
    GroupEntry {
        id: mapping.id(record).unwrap_or_default(),
        dn: normalised(&record.dn),
        name: mapping.text(record, Field::GroupName).unwrap_or_default().to_owned(),
        number: relative_id.map(i64::from).or(record.number("gidNumber")).map(|own| own.to_string()),
        members: members.chain(unique).filter_map(dn::normalise).collect(),
        member_names: record.texts("memberUid").map(str::to_owned).collect(),
    }
}

impl Connection<'_> {
    pub async fn groups(&mut self, mut each: impl FnMut(GroupEntry) + Send) -> Result<()> {
        let (directory, mapping) = (self.directory, self.mapping.clone());
        let Some(base) = &directory.groups else { return Ok(()) };
        let own = names(&["member", "uniqueMember", "memberUid", "objectSid", "gidNumber"]);
        let attributes = [mapping.sources(Field::Id), mapping.sources(Field::GroupName), &own].concat();
        let query = Query {
            base,
            scope: Scope::Subtree,
            filter: &directory.groups_filter(),
            attributes: &attributes,
        };
        let mut long = Vec::new();
        self.search(&query, |mut record| {
            match Range::take_from(&mut record) {
                Some(range) => long.push((record, range)),
                None => each(entry(&mapping, &record, &[])),
            }
            Ok(())
        })
        .await?;
        for (record, first) in long {
            each(entry(&mapping, &record, &self.all_members(&record.dn, first).await?));
        }
        Ok(())
    }

    /// The ranges overlap by one. That shows whether the list has shifted in between, which would hide a member.
    async fn all_members(&mut self, group: &str, mut all: Range) -> Result<Vec<Vec<u8>>> {
        while !all.is_last {
            let wanted = [format!("{RANGE}{}-*", all.values.len().saturating_sub(1))];
            let next =
                self.entry(group, ANY, &wanted).await?.and_then(|mut record| Range::take_from(&mut record));
            let next = next.filter(|own| {
                own.values.first() == all.values.last() && (own.is_last || own.values.len() > 1)
            });
            let next =
                next.ok_or_else(|| incomplete(format!("{group} changed while its members were read")))?;
            all.values.extend(next.values.into_iter().skip(1));
            all.is_last = next.is_last;
        }
        Ok(all.values)
    }

    /// The names of a few: of any, or of those that have changed since the mark.
    pub async fn some_groups(&mut self, since: Option<&Mark>, most: i32) -> Result<Vec<String>> {
        let directory = self.directory;
        let Some(base) = &directory.groups else { return Ok(Vec::new()) };
        let filter = changed_since(directory.groups_filter(), since);
        let attributes = [self.mapping.sources(Field::GroupName), &names(&[NO_ATTRIBUTES])].concat();
        let found = self
            .some(&Query { base, scope: Scope::Subtree, filter: &filter, attributes: &attributes }, most)
            .await?;
        Ok(found
            .iter()
            .map(|own| self.mapping.text(own, Field::GroupName).unwrap_or(&own.dn).to_owned())
            .collect())
    }
}
