//! The generated organisation. What a person holds follows from their number, so each answer can be checked.

use std::fmt::Write;

use anyhow::Result;
use diesel::connection::SimpleConnection;
use diesel::prelude::*;
use diesel::sql_types::Text;
use placet_domain::sign_in::app_session::Protocol;
use placet_federation::{password, secret};

use crate::site::Database;

pub const PASSWORD: &str = "a password for the benchmark";
pub const SECRET: &str = "a-secret-for-the-benchmark";
pub const PORTAL: &str = "https://portal.example.org";
/// One in so many people is signed in, and has a pass for the PEP.
pub const SIGNED_IN: u64 = 20;

const AREAS: [&str; 20] = [
    "Portal", "Finance", "Payroll", "Customs", "Archive", "Library", "Fleet", "Housing", "Permit", "Health",
    "Census", "Tender", "Water", "Forest", "School", "Court", "Transit", "Energy", "Museum", "Harbour",
];
pub const DUTIES: [&str; 10] = [
    "User",
    "Reader",
    "Editor",
    "Clerk",
    "Auditor",
    "Manager",
    "Planner",
    "Inspector",
    "Operator",
    "Signatory",
];
/// Beside the portal and the two that take requests.
const OTHER_APPLICATIONS: usize = 47;

/// Scattered over the index, as random ids are. `data.sql` has the same formula.
pub fn federation_id(person: u64) -> String {
    format!("{}-4000-8000-00000000000000", 10_000_000_000 + person * 2_654_435_761 % 4_294_967_296)
}

/// Of the person's session, and of their pass.
pub fn token(person: u64) -> String {
    format!("{person:043}")
}

/// What the portal is told. One person in fifty holds a misspelt name, which is flagged.
pub fn portal_roles(person: u64) -> String {
    let mut roles = [
        format!("Portal{}{}", if person % 50 == 7 { "-" } else { " " }, DUTIES[1 + person as usize % 9]),
        "Portal User".to_owned(),
    ];
    roles.sort();
    roles.join(",")
}

pub fn catalog() -> String {
    let names = Vec::from_iter(AREAS.iter().flat_map(|area| DUTIES.map(|duty| format!("{area} {duty}"))));
    let mut catalog = format!("sml = {names:?}\n{}", include_str!("../catalog.toml"));
    for (number, roles) in (0..OTHER_APPLICATIONS).zip(names.chunks(DUTIES.len()).cycle()) {
        let _ = write!(
            catalog,
            "[[applications]]\nid = 'app{number}'\nname = 'Application {number}'\nroles = {roles:?}\n\
             urls = ['https://app{number}.example.org/']\n\
             policies = [{{ client = 'HQ', stages = [{{ approvers = ['approver'] }}] }}]\n"
        );
    }
    catalog.replace("$PASSWORD", PASSWORD).replace("$SECRET", SECRET).replace("$PORTAL", PORTAL)
}

/// By SQL, because `placet import` would take most of the run's time.
pub fn fill(database: &mut Database, people: u64) -> Result<()> {
    let (prepare, indexes, finish) = match database {
        Database::Sqlite(_) => (
            "PRAGMA synchronous = OFF; PRAGMA journal_mode = OFF; PRAGMA cache_size = -1000000",
            "name, sql FROM sqlite_master WHERE type = 'index' AND sql IS NOT NULL",
            "PRAGMA journal_mode = WAL",
        ),
        Database::Postgres(_) => (
            "SET session_replication_role = replica; SET maintenance_work_mem = '1GB'; SET work_mem = '500MB'",
            "indexname, indexdef FROM pg_indexes WHERE schemaname = 'public' AND indexname NOT LIKE '%key'",
            "VACUUM ANALYZE",
        ),
    };
    database.batch_execute(prepare)?;
    if matches!(database, Database::Sqlite(_)) {
        database.batch_execute("PRAGMA foreign_keys = OFF")?;
    }
    // Building an index afterwards is many times quicker than keeping it up.
    let indexes: Vec<(String, String)> =
        diesel::select(diesel::dsl::sql::<(Text, Text)>(indexes)).load(database)?;
    indexes.iter().try_for_each(|(name, _)| database.batch_execute(&format!("DROP INDEX {name}")))?;
    let list = |names: &[&str]| {
        Vec::from_iter(names.iter().enumerate().map(|(index, name)| format!("({index}, '{name}')")))
            .join(", ")
    };
    let tokens =
        (0..people).step_by(SIGNED_IN as usize).map(|n| format!("({n}, '{}')", secret::hash(&token(n))));
    let values = [
        ("$PEOPLE", people.to_string()),
        ("$OTHERS", OTHER_APPLICATIONS.to_string()),
        ("$AREAS", list(&AREAS)),
        ("$DUTIES", list(&DUTIES)),
        ("$PORTAL", PORTAL.to_owned()),
        ("$PEP", serde_json::to_string(&Protocol::Pep)?),
        ("$NOW", "(SELECT created_at FROM people WHERE id = 'approver')".to_owned()),
        ("$HASH", password::hash(PASSWORD)?),
        ("$TOKENS", Vec::from_iter(tokens).join(", ")),
    ];
    let script = include_str!("../data.sql").to_owned();
    database
        .batch_execute(&values.iter().fold(script, |script, (name, value)| script.replace(name, value)))?;
    indexes.iter().try_for_each(|(_, definition)| database.batch_execute(definition))?;
    database.batch_execute(finish)?;
    // So that writing it all out does not fall into the first rounds.
    if matches!(database, Database::Postgres(_)) {
        database.batch_execute("CHECKPOINT")?;
    }
    crate::process::succeed(&mut std::process::Command::new("sync")).map(drop)
}
