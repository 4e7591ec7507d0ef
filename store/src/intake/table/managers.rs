//! Links a table's people to their managers, who may come later in it.

use std::collections::{HashMap, HashSet};

use placet_domain::intake::table::{Outcome, Row, Source};
use placet_domain::people::person::Person;
use placet_domain::{Actor, PersonId, Refusal, text};

use super::Report;
use super::users::full_name;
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

    pub fn is_named_in(row: &Row) -> bool {
        row.cell("manager").or(row.cell("reports_to")).is_some()
    }

    /// `None` also for one who has yet to be created.
    fn of(&self, tx: &mut Tx<'_>, row: &Row) -> Result<Option<PersonId>> {
        let in_table = |column| self.0.get(&key(row.cell(column)?))?.as_deref();
        // Another system's account name or number may be somebody else's username here.
        let address = row.cell("reports_to").filter(|own| own.contains('@'));
        for name in
            [row.cell("manager"), in_table("reports_to"), address, in_table("manager")].into_iter().flatten()
        {
            if let Some(found) = tx.identify(name)? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    pub fn link(&self, tx: &mut Tx<'_>, actor: &Actor, row: &Row, report: &mut Report<'_>) -> Result<()> {
        let address = row.cell("email").and_then(|own| own.parse().ok()).filter(|_| row.skipped.is_none());
        let Some(address) = address.filter(|_| Self::is_named_in(row)) else { return Ok(()) };
        // An export of one branch names managers in others, and the head can be their own.
        let strict = row.cell("manager").filter(|own| !own.contains('=') && row.cell("reports_to").is_none());
        let linked = match (tx.person_at(&address)?, self.of(tx, row)?, strict) {
            (Some(person), Some(manager), _) if strict.is_some() || person != manager => {
                tx.set_manager(actor, &person, Some(&manager)).map(drop)
            }
            (_, None, Some(name)) => Err(Refusal::NobodyNamed { value: name.to_owned() }.into()),
            (_, None, None) => {
                let name = row.cell("reports_to").or(row.cell("manager")).unwrap_or_default();
                report.say(row, Outcome::NoManager, format!("{address}: {name}"));
                Ok(())
            }
            _ => Ok(()),
        };
        report.check(row, "manager", linked).map(drop)
    }

    /// Whether linking will change the person's manager.
    pub fn changes(&self, tx: &mut Tx<'_>, row: &Row, person: &Person) -> Result<bool> {
        let is_in_table = |column: &&str| {
            row.cell(column).is_some_and(|own| matches!(self.0.get(&key(own)), Some(Some(_))))
        };
        Ok(match self.of(tx, row)? {
            Some(manager) => manager != person.id && Some(manager) != person.manager,
            None => ["manager", "reports_to"].iter().any(is_in_table),
        })
    }
}
