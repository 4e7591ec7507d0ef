//! Syncs with a real OpenLDAP, run as the workflow's activity runs them.

mod groups;
mod losses;
mod people;
mod schedule;

use placet_activities::intake::sync;
use placet_domain::intake::sync::run::{Kind, Order, Status};
use placet_domain::people::person::Person;
use placet_domain::{DirectoryId, Span};
use placet_federation::keys::Keys;
use placet_federation::master_key::MasterKey;

use super::*;

const BY: &Actor = &Actor::Operator;
const RULE: &str = "[[rules]]\nid = 'staff'\nwhen = 'groups eq \"staff\"'\nclient = 'BIT'\ngrants = [{ application = 'stats', roles = ['User'] }]\n";

pub fn corp() -> DirectoryId {
    "corp".parse().unwrap()
}

fn crowd(count: usize) -> (Vec<String>, String) {
    let names = Vec::from_iter((0..count).map(|number| format!("p{number}")));
    let entries = names.iter().map(|own| ldap_person(own, "")).collect();
    (names, entries)
}

impl Fixture {
    fn connect(&self, server: &Ldap, more: &str) {
        self.apply(&server.entry(more), Mode::Apply).unwrap();
    }

    fn run_sync(&self) {
        self.run_sync_of(&corp());
    }

    /// Whatever is due.
    fn run_sync_of(&self, id: &DirectoryId) {
        let keys = Keys::new(MasterKey::new("test"), Box::new(|| Ok(Vec::new())));
        let runtime = tokio::runtime::Runtime::new().unwrap();
        runtime.block_on(sync::run_next(&self.store, &keys, id)).unwrap();
        self.work_on_rules();
    }

    /// The lines of its report, or why it failed.
    fn sync_with(&self, order: Order) -> Vec<String> {
        let id = self.store.request_sync(BY, &corp(), order).unwrap();
        self.run_sync();
        let (run, notes) = self.store.sync_run(BY, &corp(), &id).unwrap();
        notes
            .iter()
            .map(ToString::to_string)
            .chain(run.outcome.unwrap().failure.map(|own| own.text))
            .collect()
    }

    fn sync(&self) -> Vec<String> {
        self.sync_with(Order::default())
    }

    /// One that finds nothing to do, and writes nothing about anyone.
    #[track_caller]
    fn sync_in_vain(&self) -> Vec<String> {
        let state = || {
            (
                self.store.audit_entries(BY, &Default::default(), 1).unwrap()[0].id,
                json!(self.store.export_catalog(BY).unwrap()),
            )
        };
        let (before, lines) = (state(), self.sync());
        assert!(state() == before, "{lines:?}");
        lines
    }

    fn status(&self) -> Status {
        self.store.sync_status(BY, &corp()).unwrap()
    }

    fn find(&self, name: &str) -> Option<Person> {
        self.store.find_person(BY, &name.parse().unwrap()).unwrap()
    }

    #[track_caller]
    fn get(&self, name: &str) -> Person {
        self.find(name).unwrap_or_else(|| panic!("there is no {name}"))
    }

    fn holds_a_role(&self, name: &str) -> bool {
        let person = self.get(name);
        !self.store.held_grants(&Actor::Person(person.clone()), &person.id).unwrap().is_empty()
    }

    fn members(&self, group: &str) -> Vec<String> {
        let groups = self.store.choices().unwrap().groups;
        let id = &groups.iter().find(|own| own.name.as_str() == group).unwrap().id;
        let ids = Vec::from_iter(self.store.group(BY, id).unwrap().unwrap().members.unwrap());
        let mut names = Vec::from_iter(self.store.usernames(&ids).unwrap().into_iter().map(|(_, name)| name));
        names.sort();
        names
    }
}
