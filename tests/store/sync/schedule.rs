//! The reads in between, failover, and a run that is cut off.

use placet_domain::intake::sync::account::{Account, Entry};
use placet_domain::intake::sync::run::Report;
use placet_store::NextSync;

use super::*;

on_both!(
    between_full_reads_only_what_has_changed_is_fetched,
    a_run_that_is_cut_off_is_finished_by_the_next,
    a_read_of_changes_takes_nothing_that_it_has_not_read
);

const LONG_AGO: &str = "modifyTimestamp: 20200101000000Z\n\n";

fn between_full_reads_only_what_has_changed_is_fetched(it: &Fixture) {
    let ends_at = (it.store.now() + Span::minutes(20)).utc().format("%Y%m%d%H%M%SZ");
    let entries = crowd(20).1
        + &ldap_person("temp", &format!("pwdEndTime: {ends_at}"))
        + &ldap_group("staff", &["p1", "new"]);
    let server = Ldap::slapd(
        "",
        &String::from_iter(
            entries
                .split("\n\n")
                .filter(|own| own.contains("dn:"))
                .map(|own| format!("{}\n{LONG_AGO}", own.trim())),
        ),
    );
    let (dead, relay) = (format!("ldap://127.0.0.1:{}", free_port()), LdapRelay::to(server.port));
    it.connect(&server, &format!("url = ['{dead}', '{}']\nevery = '1h'\n{RULE}", relay.url));
    it.run_sync();
    let first = it.status().fully_read_at;
    // Gives how many entries it took, beside the root and the policy.
    let after = |span: Span| {
        it.clock.advance(span);
        relay.traffic().entries = 0;
        it.run_sync();
        relay.traffic().entries
    };
    let runs = || it.store.sync_runs(BY, &corp(), None, 9).unwrap().0.len();
    assert_eq!((after(Span::seconds(30)), runs()), (0, 1));

    server.set("p1", "pwdAccountLockedTime", "000001010000Z");
    server.delete(&["p2"]);
    // The one that has changed comes twice, since a deletion is worth a second look.
    assert_eq!((after(Span::seconds(30)), runs()), (2, 2));
    assert!(!it.holds_a_role("p1") && !it.get("p2").active && it.get("p3").active);
    // The group named them before they were there, and has not changed.
    server.change(&ldap_person("new", ""));
    assert!(after(Span::seconds(30)) < 5 && it.holds_a_role("new") && it.status().fully_read_at == first);

    assert!(after(Span::minutes(19)) > 20 && !it.get("temp").active);
    assert!(!it.status().is_stale);
    it.clock.advance(Span::minutes(6));
    assert!(it.status().is_stale);
}

fn a_run_that_is_cut_off_is_finished_by_the_next(it: &Fixture) {
    let server = Ldap::slapd("", &ldap_person("cat", ""));
    it.connect(&server, "");
    it.sync();
    let run = it.store.request_sync(BY, &corp(), Order::default()).unwrap();
    let claim = || it.store.claim_sync(&Actor::System, &corp()).unwrap();
    let NextSync::Now(first) = claim() else { panic!("it is not due") };
    assert!(matches!(claim(), NextSync::At(_)));
    let mut reading = it.store.begin_reading(&corp()).unwrap();
    let account = Account {
        id: "late".to_owned(),
        dn: "uid=late".to_owned(),
        username: "late".parse().ok(),
        ..Account::default()
    };
    reading.see(Entry { account, ..Entry::default() }, it.store.now()).unwrap();
    let mut plan =
        it.store.plan_sync(&first.directory, &mut reading, Order::default(), Report::new(9)).unwrap();

    server.change(&ldap_person("dan", ""));
    it.clock.advance(Span::seconds(20));
    it.run_sync();
    assert_eq!(it.store.sync_run(BY, &corp(), &run).unwrap().1[0].subject, "dan");
    // The first was only slow, and what it has read is out of date.
    assert_eq!(refusal(it.store.carry_on_sync(&first, &reading, &mut plan)), Refusal::ChangedMeanwhile);
    assert!(it.find("late").is_none());
}

fn a_read_of_changes_takes_nothing_that_it_has_not_read(it: &Fixture) {
    let (old, new) = (format!("ou=old,{PEOPLE}"), format!("ou=new,{PEOPLE}"));
    let entries = [
        format!("dn: {old}\nobjectClass: organizationalUnit\n\n"),
        ldap_person("cat", LONG_AGO).replace(PEOPLE, &old),
        ldap_person("lead", &format!("pwdAccountLockedTime: 000001010000Z\n{LONG_AGO}")),
        ldap_group("staff", &[format!("uid=cat,{old}")]),
    ];
    let server = Ldap::slapd("", &entries.concat());
    it.connect(&server, &format!("every = '1h'\nadopts = true\nmax_losses = 0\n{RULE}"));
    it.run_sync();
    // Cat's DN changes, and her entry does not.
    server.change(&format!("dn: {old}\nchangetype: modrdn\nnewrdn: ou=new\ndeleteoldrdn: 1\n"));
    server.set(&format!("cn=staff,{GROUPS}"), "member", &format!("uid=cat,{new}"));
    it.clock.advance(Span::seconds(30));
    it.run_sync();
    let waiting = it.store.waiting_losses(BY, &corp(), 9).unwrap();
    assert_eq!(Vec::from_iter(waiting.iter().map(|own| own.subject.as_str())), ["lead"]);
    assert!(it.holds_a_role("cat") && it.status().read_at > it.status().fully_read_at);
}
