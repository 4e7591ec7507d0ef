//! Writes what an import reads, from one moment and in a stable order.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use diesel::prelude::*;
use placet_domain::access::grant::Source;
use placet_domain::catalog::renamings::Renamings;
use placet_domain::intake::table::date::Reading;
use placet_domain::intake::table::{ATTRIBUTES, Kind};
use placet_domain::permission::Action;
use placet_domain::{Actor, Timestamp, role};

use crate::access::is_live;
use crate::db::schema::{applications, grants, people};
use crate::db::transaction::Tx;
use crate::{Result, Store};

/// Takes the header and then each row, and answers whether to go on.
type Sink<'a> = &'a mut dyn FnMut(&[String]) -> bool;

fn header(kind: Kind, width: usize) -> Vec<String> {
    kind.columns().iter().take(width).map(|own| own.name.to_owned()).collect()
}

impl Tx<'_> {
    fn export_users(&mut self, dates: Reading, sink: Sink<'_>) -> Result<()> {
        // These columns appear only where someone needs them.
        let (mut has_parts, mut has_dates, mut attributes) = (false, false, BTreeSet::new());
        self.walk_people(|_, page| {
            has_parts |= page.iter().any(|own| own.given_name.is_some() || own.family_name.is_some());
            has_dates |= page.iter().any(|own| own.start_date.or(own.end_date).is_some());
            attributes.extend(page.into_iter().flat_map(|own| own.attributes.into_keys()));
            Ok(true)
        })?;
        let parts = ["given_name", "family_name"].iter().filter(|_| has_parts).map(ToString::to_string);
        let days = ["start_date", "end_date"].iter().filter(|_| has_dates).map(ToString::to_string);
        let heading = |name: &String| {
            if ATTRIBUTES.iter().any(|own| own.name == name) {
                name.clone()
            } else {
                format!("attributes.{name}")
            }
        };
        sink(&Vec::from_iter(
            header(Kind::Users, 7).into_iter().chain(parts).chain(attributes.iter().map(heading)).chain(days),
        ));
        self.walk_people(|tx, page| {
            let managers = people::table.filter(
                people::id.eq_any(page.iter().filter_map(|own| Some(own.manager.as_ref()?.as_str()))),
            );
            let addresses =
                BTreeMap::from_iter(
                    managers.select((people::id, people::email)).load::<(String, String)>(tx.conn)?,
                );
            Ok(page.iter().all(|own| {
                let manager =
                    own.manager.as_ref().and_then(|id| addresses.get(id.as_str())).map_or("", String::as_str);
                let (language, active) = (own.language.map_or("", <&str>::from), own.active.to_string());
                let first = [
                    own.username.as_str(),
                    own.id.as_str(),
                    own.email.as_str(),
                    own.name.as_str(),
                    language,
                    &active,
                    manager,
                ];
                let parts = [&own.given_name, &own.family_name]
                    .map(|part| part.as_ref().map_or("", |own| own.as_str()));
                let values =
                    attributes.iter().map(|name| own.attributes.get(name).map_or("", String::as_str));
                let cells = first.into_iter().chain(parts.into_iter().filter(|_| has_parts)).chain(values);
                let days = [
                    own.start_date.map(|at| dates.write(at, Reading::start)),
                    own.end_date.map(|at| dates.write(at, Reading::end)),
                ];
                let days = days.into_iter().filter(|_| has_dates).map(Option::unwrap_or_default);
                sink(&Vec::from_iter(cells.map(str::to_owned).chain(days)))
            }))
        })
    }

    fn export_grants(&mut self, dates: Reading, sink: Sink<'_>) -> Result<()> {
        let (live, now, by_application) =
            (grants::table.filter(is_live!(self.now)), self.now, <&str>::from(Source::Application));
        let by_rule = <&str>::from(Source::Rule);
        // The last two columns appear only where a grant needs them.
        let special = live.filter(
            grants::source
                .eq_any([by_application, by_rule])
                .or(grants::scheduled.and(grants::valid_from.gt(now.millis()))),
        );
        let width = if diesel::select(diesel::dsl::exists(special)).get_result(self.conn)? { 7 } else { 5 };
        sink(&header(Kind::Grants, width));
        let stored: Vec<(String, String)> =
            applications::table.select((applications::id, applications::renamings)).load(self.conn)?;
        let renamings = stored
            .into_iter()
            .map(|(id, own)| Ok((id, serde_json::from_str(&own)?)))
            .collect::<Result<HashMap<String, Renamings>>>()?;
        self.walk_people(|tx, page| {
            type Row = ((String, String, String, String), Option<String>, String, i64, Option<i64>);
            let columns = (
                (grants::person_id, grants::application_id, grants::client_id, grants::role),
                grants::renamed_by,
                grants::source,
                grants::valid_from,
                grants::valid_until,
            );
            let rows: Vec<Row> = live
                .filter(grants::person_id.eq_any(page.iter().map(|own| own.id.as_str())))
                .select(columns)
                .load(tx.conn)?;
            let owners = HashMap::<_, _>::from_iter(page.iter().map(|own| (own.id.as_str(), own)));
            // Of several grants of one role, the longest speaks for all.
            let mut longest = BTreeMap::new();
            for ((person, application, client, stored), renamed_by, source, from, until) in rows {
                let Some((owner, names)) = owners.get(person.as_str()).zip(renamings.get(&application))
                else {
                    continue;
                };
                let role =
                    names.current(names.original(&stored.parse()?, renamed_by.as_deref()), now).to_string();
                let key = (
                    &owner.username,
                    owner.email.to_string(),
                    application,
                    client,
                    role,
                    Some(from).filter(|from| *from > now.millis()),
                    // An import passes such a row over, so it must not speak for another grant.
                    source == by_rule,
                );
                let end = longest.entry(key).or_insert((i64::MIN, false));
                *end = (*end).max((until.unwrap_or(i64::MAX), source != by_application));
            }
            Ok(longest.into_iter().all(
                |((_, email, application, client, role, from, is_by_rule), (until, is_granted))| {
                    let until = Some(until)
                        .filter(|end| *end < i64::MAX)
                        .map(|end| dates.write(Timestamp::from(end), Reading::end));
                    let from = from.map(|start| dates.write(Timestamp::from(start), Reading::start));
                    let source = if is_by_rule {
                        by_rule
                    } else if is_granted {
                        ""
                    } else {
                        by_application
                    }
                    .to_owned();
                    sink(
                        &[
                            email,
                            application,
                            client,
                            role,
                            until.unwrap_or_default(),
                            from.unwrap_or_default(),
                            source,
                        ][..width],
                    )
                },
            ))
        })
    }
}

impl Store {
    pub fn export(&self, actor: &Actor, kind: Kind, dates: Reading, sink: Sink<'_>) -> Result<()> {
        actor.require(Action::Administer)?;
        self.finish_imports()?;
        self.snapshot(|tx| match kind {
            Kind::Grants => tx.export_grants(dates, sink),
            Kind::Users => tx.export_users(dates, sink),
            Kind::Sml => {
                sink(&header(kind, 3));
                tx.master_list()?.approved().all(|own| {
                    sink(&[own.name.to_string(), own.description.clone(), role::join(&own.synonyms, ",")])
                });
                Ok(())
            }
        })
    }
}
