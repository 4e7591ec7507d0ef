//! The workflow that reads a directory.

use placet_domain::Actor;
use placet_store::Mode;

use super::*;

#[test]
fn a_directory_is_read_on_its_schedule_until_it_is_disabled() {
    let (time, server) =
        (Skipping::start(), Ldap::slapd("", &ldap_person("cat", "").replace("Sample", "O'Brien")));
    let (it, entry) = (&time.fixture, server.entry("every = '15m'"));
    let is_active =
        || it.store.find_person(&Actor::Operator, &"cat".parse().unwrap()).unwrap().map(|own| own.active);
    it.apply(&entry, Mode::Apply).unwrap();
    until("the first run", || it.store.sync_statuses(&Actor::Operator).unwrap()[0].read_at.is_some());
    assert_eq!(is_active(), Some(true));
    server.set("cat", "pwdAccountLockedTime", "000001010000Z");
    // The store's clock says what is due, so it has to be there first.
    it.clock.advance(Span::seconds(30));
    time.skip(Span::seconds(35));
    assert_eq!(is_active(), Some(false));

    // The second is due at once, with no pause in between.
    let id = "corp".parse().unwrap();
    let [_, second] =
        [(); 2].map(|()| it.store.request_sync(&Actor::Operator, &id, Default::default()).unwrap());
    until("both runs", || it.store.sync_run(&Actor::Operator, &id, &second).unwrap().0.outcome.is_some());

    it.apply(&(entry + "disabled = true"), Mode::Apply).unwrap();
    time.finish(ProcessKind::Sync.of(&id), "sync");
}
