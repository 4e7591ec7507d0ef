//! Links a table's people to their managers, who may come later in it.

use std::collections::{HashMap, HashSet};

use placet_domain::intake::table::{Outcome, Row, Source};
use placet_domain::people::person::Person;
use placet_domain::{Actor, Refusal, text};

use super::{Report, full_name};
use crate::Result;
use crate::db::transaction::Tx;

/// One way of writing a name or a DN.
fn key(written: &str) -> String {
    text::fold(written).replace(", ", ",")
}

/// The people whom rows call their manager, by what they call them. `None` where that fits several.
pub(super) struct Managers(HashMap<String, Option<String>>);

impl Managers {
    /// Reads the table once if it names no manager, and otherwise twice.
    pub fn find(source: &mut impl Source) -> Result<Self> {
        let (mut wanted, mut found) = (HashSet::new(), HashMap::new());
        source.visit(|row| -> Result<()> {
            wanted.extend(["manager", "reports_to"].iter().filter_map(|column| row.cell(column)).map(key));
            Ok(())
        })?;
        if wanted.is_empty() {
            return Ok(Self(found));
        }
        source.visit(|row| -> Result<()> {
            let Some(address) = row.cell("email").filter(|_| row.skipped.is_none()) else { return Ok(()) };
            let names = ["email", "username", "federation_id", "dn", "principal_name", "account_name"]
                .into_iter()
                .filter_map(|column| row.cell(column));
            let (name, number) = (full_name(&row), row.attributes.get("employee_number"));
            for key in names.chain([name.as_str()]).chain(number.map(String::as_str)).map(key) {
                if wanted.contains(&key) {
                    let known = found.entry(key).or_insert_with(|| Some(address.to_owned()));
                    known.take_if(|known| known != address);
                }
            }
            Ok(())
        })?;
        Ok(Self(found))
    }

    /// If the row gives the person another manager, a row that names just the two.
    pub fn check(
        &self,
        tx: &mut Tx<'_>,
        row: &Row,
        person: &Person,
        report: &mut Report<'_>,
    ) -> Result<Option<Row>> {
        let Some(written) = row.cell("reports_to").or(row.cell("manager")) else { return Ok(None) };
        // An export of one branch names managers in others, and the head can be their own.
        let is_strict = row.cell("reports_to").is_none() && !written.contains('=');
        let manager = self.of(tx, row)?;
        let is_own = |name: &String| name == person.id.as_str() || text::fold(name) == person.email.as_str();
        match manager {
            None if is_strict => {
                report.fault(row, "manager", Refusal::NobodyNamed { value: written.to_owned() })
            }
            None => report.say(row, Outcome::NoManager, format!("{}: {written}", person.email)),
            Some(name) if is_own(&name) && is_strict => report.fault(row, "manager", Refusal::Oneself),
            Some(name)
                if is_own(&name) || person.manager.as_ref().is_some_and(|own| own.as_str() == name) => {}
            Some(_)
                if person.manager.is_some()
                    && let Some(refusal) = tx.owner_refuses_manager(&person.id)? =>
            {
                report.fault(row, "manager", refusal)
            }
            Some(name) => {
                let mut link = Row {
                    cells: vec![String::new(); row.cells.len()],
                    attributes: Default::default(),
                    ..row.clone()
                };
                link.set("email", person.email.as_str());
                link.set("manager", name);
                return Ok(Some(link));
            }
        }
        Ok(None)
    }

    /// Their federation id or, for one whom the table has yet to create, their address.
    fn of(&self, tx: &mut Tx<'_>, row: &Row) -> Result<Option<String>> {
        let in_table = |column| Some((self.0.get(&key(row.cell(column)?))?.as_deref()?, true));
        let as_written = |name| (name, false);
        // Another system's account name or number may be somebody else's username here.
        let address = row.cell("reports_to").filter(|own| own.contains('@')).map(as_written);
        let candidates =
            [row.cell("manager").map(as_written), in_table("reports_to"), address, in_table("manager")];
        for (name, will_be_there) in candidates.into_iter().flatten() {
            let found =
                tx.identify(name)?.map(|id| id.to_string()).or(will_be_there.then(|| name.to_owned()));
            if found.is_some() {
                return Ok(found);
            }
        }
        Ok(None)
    }
}

/// Carries out a row that [`Managers::check`] has made.
pub(in super::super) fn link(
    tx: &mut Tx<'_>,
    actor: &Actor,
    row: &Row,
    report: &mut Report<'_>,
) -> Result<()> {
    let mut find = |column| {
        let name = row.cell(column).unwrap_or_default();
        Ok::<_, crate::Error>(tx.identify(name)?.ok_or(Refusal::NobodyNamed { value: name.to_owned() })?)
    };
    let both = find("email").and_then(|person| Ok((person, find("manager")?)));
    let linked = both.and_then(|(person, manager)| tx.set_manager(actor, &person, Some(&manager)));
    report.check(row, "manager", linked).map(drop)
}
