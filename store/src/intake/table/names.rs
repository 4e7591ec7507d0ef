//! Imports role names into the master list.

use std::collections::BTreeMap;

use placet_domain::intake::table::{Outcome, Source};
use placet_domain::journal::changes;
use placet_domain::{Actor, RoleName, role, text};
use serde_json::json;

use super::Report;
use crate::Result;
use crate::db::transaction::Tx;

/// As a catalog does, it adds names and synonyms, and leaves a retired name retired.
pub(super) fn import(
    tx: &mut Tx<'_>,
    actor: &Actor,
    source: &mut impl Source,
    report: &mut Report<'_>,
) -> Result<()> {
    let entries = tx.master_list()?.entries().to_vec().into_iter();
    let mut listed = BTreeMap::from_iter(
        entries.map(|own| (text::fold(own.name.as_str()), (own.name, own.description, own.synonyms))),
    );
    source.visit(|row| {
        if report.skips(&row, &["name"]) {
            return Ok(());
        }
        let faults = report.begin(&row);
        let name: Option<RoleName> = report.read(&row, "name", str::parse);
        let description = report.read(&row, "description", |own| text::paragraph("description", own));
        let synonyms = report.read(&row, "synonyms", role::parse_csv).unwrap_or_default();
        let Some(name) = name.filter(|_| report.faults == faults) else { return Ok(()) };
        let before = listed.get(&text::fold(name.as_str())).cloned();
        let (name, known_description, known_synonyms) =
            before.clone().unwrap_or((name, String::new(), Default::default()));
        let after = (name.clone(), description.unwrap_or(known_description), &known_synonyms | &synonyms);
        let (outcome, action) = match &before {
            Some(before) if *before == after => (Outcome::Unchanged, None),
            Some(_) => (Outcome::Changed, Some("name.updated")),
            None => (Outcome::Added, Some("name.created")),
        };
        report.say(&row, outcome, &name);
        let Some(action) = action else { return Ok(()) };
        tx.save_name(&name, &after.1, &synonyms)?;
        let entry = |(_, description, synonyms): &(_, String, _)| json!({ "description": description, "synonyms": synonyms });
        let changes = changes::of_entry(before.as_ref().map(entry).as_ref(), &entry(&after));
        listed.insert(text::fold(name.as_str()), after);
        tx.audit(actor, action, &name, json!({ "changes": changes }))
    })
}
