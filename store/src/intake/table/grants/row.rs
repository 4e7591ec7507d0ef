//! Reads what a row of grants names: its person, its application, its client and its roles.

use std::collections::BTreeSet;

use diesel::prelude::*;
use placet_domain::access::gate::Wanted;
use placet_domain::access::grant::Source as GrantSource;
use placet_domain::catalog::application::Application;
use placet_domain::intake::table::Row;
use placet_domain::role::MOST_AT_ONCE;
use placet_domain::{ClientId, PersonId, Refusal, RoleName, text};

use super::{People, Place, Report, Run};
use crate::access::name_to_store;
use crate::db::schema::people;
use crate::db::transaction::Tx;
use crate::{Error, Result};

impl Run<'_> {
    /// A cell can list several. What an application wrote, or offers, is one name whatever it contains.
    pub(super) fn for_each_role(&self, row: Row) -> Result<Vec<Row>> {
        let place = row.cell("application").and_then(|name| self.places.get(name));
        let is_offered = |name: &str| {
            place.is_some_and(|own| {
                own.application.roles.iter().any(|role| text::fold(role.as_str()) == text::fold(name))
            })
        };
        let cell = row.cell("role").unwrap_or_default();
        if !cell.contains([';', ',', '|', '\n', '/', '+'])
            || source_of(&row) == GrantSource::Application
            || is_offered(cell)
        {
            return Ok(vec![row]);
        }
        let listed = cell.split([';', ',', '|', '\n']).map(str::trim).filter(|own| !own.is_empty());
        // "Read/Write" is more often one role than two.
        let roles = Vec::from_iter(listed.flat_map(|own| {
            let parts = Vec::from_iter(own.split(['/', '+']).map(str::trim));
            if !is_offered(own) && parts.iter().all(|part| is_offered(part)) { parts } else { vec![own] }
        }));
        if roles.len() > MOST_AT_ONCE {
            return Err(Refusal::BadTable {
                fault: format!("row {} lists more than {MOST_AT_ONCE} roles", row.number),
            }
            .into());
        }
        let mut base = row.clone();
        base.set("role", "");
        let with_role = |role: &&str| {
            let mut own = base.clone();
            own.set("role", *role);
            own
        };
        Ok(if roles.is_empty() { vec![base] } else { roles.iter().map(with_role).collect() })
    }

    pub(super) fn read<'a>(
        &'a self,
        row: &Row,
        people: &'a People,
        report: &mut Report<'_>,
    ) -> Option<(&'a Place, Wanted<'a>)> {
        let (faults, dates) = (report.begin(row), self.options.dates);
        let person = person_in(row, people)
            .map(|(id, _)| id)
            .map_err(|refusal| report.fault(row, "user", refusal))
            .ok();
        let place = report.read(row, "application", |name| {
            self.places
                .get(name)
                .ok_or_else(|| Refusal::NoSingleApplication { field: "application", value: name.to_owned() })
        });
        let client = place.and_then(|place| {
            self.client(&place.application, row.cell("client"))
                .map_err(|refusal| report.fault(row, "client", refusal))
                .ok()
        });
        let role: Option<RoleName> = report.read(row, "role", str::parse);
        let (until, from) = (
            report.read(row, "valid_until", |own| dates.end(own)),
            report.read(row, "valid_from", |own| dates.start(own)),
        );
        if until.zip(from).is_some_and(|(until, from)| until <= from) {
            report.fault(row, "valid_until", Refusal::EndBeforeStart);
        }
        let source = source_of(row);
        let (place, role) = (place?, role?);
        let offered = || place.application.roles.iter().chain(&place.definition.roles);
        let spelt = offered().find(|own| **own == role).or_else(|| {
            offered().find(|own| {
                source == GrantSource::Import && text::fold(own.as_str()) == text::fold(role.as_str())
            })
        });
        let role = name_to_store(spelt.unwrap_or(&role), source, &place.definition, &place.renamings);
        let (person, application, client) = (person?, &place.application.id, client?);
        Some((place, Wanted { person, application, client, role, source, starts_at: from, until }))
            .filter(|_| report.faults == faults)
    }

    fn client<'a>(
        &self,
        application: &'a Application,
        written: Option<&str>,
    ) -> std::result::Result<&'a ClientId, Refusal> {
        let find = |name: &str| {
            let by_id = self.clients.iter().find(|own| own.id.as_str().eq_ignore_ascii_case(name));
            let found =
                by_id.or_else(|| self.clients.iter().find(|own| text::fold(&own.name) == text::fold(name)));
            found.map(|own| &own.id).ok_or_else(|| Refusal::UnknownClient {
                value: name.to_owned(),
                application: application.name.to_string(),
            })
        };
        application.pick_client(written.map(find).transpose()?)
    }
}

/// What the application wrote stays its own to change.
fn source_of(row: &Row) -> GrantSource {
    match row.cell("source").map(text::fold).as_deref() {
        Some("application") => GrantSource::Application,
        _ => GrantSource::Import,
    }
}

/// A list that has both can know someone by a name that is another's here.
pub(super) fn person_in<'a>(
    row: &Row,
    people: &'a People,
) -> std::result::Result<&'a (PersonId, bool), Refusal> {
    let [user, address] = ["user", "address"].map(|column| row.cell(column));
    let find = |name: &str| people.get(name).or_else(|| people.get(&text::fold(name)));
    let written = |cell: Option<&str>| cell.unwrap_or_default().to_owned();
    match (user.and_then(find), address.and_then(find), address.or(user)) {
        (Some(one), Some(other), _) if one != other => {
            Err(Refusal::TwoPeople { value: written(user), other: written(address) })
        }
        (Some(found), ..) | (_, Some(found), _) => Ok(found),
        (.., None) => Err(Refusal::Missing { field: "user" }),
        (.., name) => Err(Refusal::NobodyNamed { value: written(name) }),
    }
}

pub(super) fn people_of(tx: &mut Tx<'_>, rows: &[Row]) -> Result<People> {
    let written = BTreeSet::from_iter(
        rows.iter()
            .flat_map(|row| [row.cell("user"), row.cell("address")])
            .flatten()
            .filter(|name| !name.contains('\0')),
    );
    let folded = Vec::from_iter(written.iter().map(|name| text::fold(name)));
    let named = people::table.filter(
        people::id.eq_any(written).or(people::username.eq_any(&folded)).or(people::email.eq_any(&folded)),
    );
    let found: Vec<(String, String, String, bool)> =
        named.select((people::id, people::username, people::email, people::active)).load(tx.conn)?;
    let by_name = found.iter().flat_map(|own| [(&own.1, own), (&own.2, own)]);
    by_name
        .chain(found.iter().map(|own| (&own.0, own)))
        .map(|(name, own)| Ok::<_, Error>((name.clone(), (own.0.parse()?, own.3))))
        .collect()
}
