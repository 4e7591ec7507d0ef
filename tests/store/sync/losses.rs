//! Only a complete read takes anything away, and only an administrator takes much.

use super::*;

on_both!(
    a_read_that_is_not_complete_changes_nothing,
    a_referral_makes_no_leaver,
    many_leavers_wait_and_hold_up_no_other,
    so_does_a_large_loss_of_groups_or_attributes,
    whatever_costs_many_their_roles_waits,
    a_run_that_breaks_counts_as_failed
);

fn a_read_that_is_not_complete_changes_nothing(it: &Fixture) {
    let limits = "limits dn.exact=cn=placet,dc=example,dc=org size.pr=10 size.prtotal=25";
    let mut server = Ldap::slapd(limits, &(crowd(24).1 + &ldap_group("staff", &["p1"])));
    let relay = LdapRelay::to(server.port);
    let entry = server.entry(&format!("url = '{}'", relay.url));
    it.apply(&entry, Mode::Apply).unwrap();
    assert_eq!(it.sync().len(), 25);
    server.delete(&["p0"]);
    let fails = |cause: &str| {
        assert_has(&it.sync_in_vain().concat(), cause);
        assert!(it.get("p0").active && it.status().failure.is_some());
    };
    // In a page, at the end of one, and among the groups. The first two entries are the root and the policy.
    for count in [5, 9, 10, 25] {
        relay.traffic().cut_after = Some(count);
        fails("the connection was lost");
    }
    relay.traffic().cut_after = None;
    for (old, new, cause) in [
        ("people = 'ou=people", "people = 'ou=gone", "has no entry \"ou=gone"),
        ("groups = 'ou=groups", "groups = 'ou=gone", "has no entry \"ou=gone"),
        ("preset", "people_filter = 'uid=nobody'\npreset", "shows no people"),
        (BIND_PASSWORD, "Another-password", "refuses bind_dn"),
    ] {
        it.apply(&entry.replace(old, new), Mode::Apply).unwrap();
        fails(cause);
    }
    it.apply(&entry, Mode::Apply).unwrap();
    server.change(&["q1", "q2", "q3"].map(|own| ldap_person(own, "")).concat());
    fails("size limit, after 25 entries");
    server.set("cn=placet,dc=example,dc=org", "pwdPolicySubentry", "cn=brief,dc=example,dc=org");
    server.set("cn=placet,dc=example,dc=org", "pwdChangedTime", "20200101000000Z");
    fails("the password of bind_dn has expired");
    server.stop();
    fails("could be reached");
}

fn a_referral_makes_no_leaver(it: &Fixture) {
    let branch = format!("ou=branch,{PEOPLE}");
    let there = ldap_person("eve", "").replace(PEOPLE, &branch);
    let (inner, far) = (format!("cn=inner,{branch}"), ldap_group("inner", &["p1"]).replace(GROUPS, &branch));
    let entries = format!(
        "{}dn: {branch}\nobjectClass: organizationalUnit\n\n{there}{far}{}",
        crowd(2).1,
        ldap_group("staff", &[&inner])
    );
    let server = Ldap::slapd("", &entries);
    it.apply(&server.entry("").replace("groups = 'ou=groups,", "groups = '"), Mode::Apply).unwrap();
    it.sync();
    server.delete(&[&format!("uid=eve,{branch}"), &inner, &branch, "p0"]);
    server.change(&format!("dn: {branch}\nobjectClass: referral\nobjectClass: extensibleObject\nref: ldap://branch.invalid/ou=people,dc=elsewhere\n"));
    let lines = it.sync();
    assert_has(
        &lines[1],
        "uid=eve,ou=branch,ou=people,dc=example,dc=org: the entry is now behind a referral",
    );
    assert_eq!(lines[2..], ["disabled p0 <p0@example.org>: vanished"]);
    assert_eq!(it.members("staff"), ["p1"]);
    it.apply(&server.entry("").replace("people = '", "people = 'ou=branch,"), Mode::Apply).unwrap();
    assert_has(&it.sync_in_vain()[0], "is a referral to ldap://branch.invalid");
}

fn count(lines: &[String], kind: Kind) -> usize {
    lines.iter().filter(|own| own.starts_with(kind.words())).count()
}

fn many_leavers_wait_and_hold_up_no_other(it: &Fixture) {
    let (names, entries) = crowd(130);
    let server = Ldap::slapd("", &(entries + &ldap_group("staff", &names)));
    it.connect(&server, RULE);
    it.sync();
    // A filter that is wrong, and then mended.
    it.connect(&server, "people_filter = 'uid=p1*'");
    assert_eq!((count(&it.sync(), Kind::Waiting), it.status().waiting), (89, 89));
    assert!(it.holds_a_role("p2") && it.members("staff").len() == 130);
    it.connect(&server, "");
    assert!(it.sync().is_empty() && it.status().waiting == 0);

    server.delete(&names[..30]);
    assert_eq!(count(&it.sync(), Kind::Disabled), 30);
    // In slices it is just as large.
    server.delete(&names[30..60]);
    assert_eq!(count(&it.sync(), Kind::Waiting), 30);
    it.clock.advance(Span::hours(1));
    server.delete(&["p100"]);
    let lines = it.sync();
    assert_eq!((count(&lines, Kind::Waiting), count(&lines, Kind::Disabled)), (30, 1));
    assert!(it.holds_a_role("p30") && !it.get("p100").active);
    assert_eq!(count(&it.sync_in_vain(), Kind::Waiting), 30);

    it.store.request_sync(BY, &corp(), Order { confirms_all: true, ..Order::default() }).unwrap();
    it.clock.advance(Span::hours(2));
    it.run_sync();
    assert_eq!(count(&it.sync_with(Order { confirmed: 29, ..Order::default() }), Kind::Disabled), 0);
    assert_eq!(count(&it.sync_with(Order { confirmed: 30, ..Order::default() }), Kind::Disabled), 30);
    assert!(!it.holds_a_role("p30") && it.members("staff").len() == 69 && it.status().waiting == 0);
    assert!(
        ["directory.losses-held", "directory.losses-confirmed"]
            .iter()
            .all(|own| it.actions(&"corp").contains(&(*own).to_owned()))
    );
}

fn so_does_a_large_loss_of_groups_or_attributes(it: &Fixture) {
    let (names, entries) = crowd(8);
    let server =
        Ldap::slapd("", &[entries, ldap_group("staff", &names), ldap_group("few", &["p0", "p1"])].concat());
    it.connect(&server, RULE);
    it.sync();
    it.connect(
        &server,
        "max_losses = 3\nattributes.department = 'businessCategory'\ngroups_filter = 'cn=few'",
    );
    let lines = it.sync();
    assert_eq!(
        (lines.len(), lines[0].as_str()),
        (8, "waiting p0 <p0@example.org>: groups.staff, attributes.department")
    );
    server.set(&format!("cn=few,{GROUPS}"), "member", &format!("uid=p0,{PEOPLE}"));
    server.set("p0", "cn", "Renamed");
    assert_eq!(it.sync()[8..], ["updated p0 <p0@example.org>: name", "updated group few: members +0 -1"]);
    assert!(it.holds_a_role("p0") && it.get("p0").department() == Some("Finance"));
    it.sync_in_vain();
    it.sync_with(Order { confirmed: 8, ..Order::default() });
    assert!(!it.holds_a_role("p0") && it.get("p0").department().is_none());
}

fn whatever_costs_many_their_roles_waits(it: &Fixture) {
    let names = crowd(6).0;
    let entries =
        String::from_iter(names.iter().map(|own| ldap_person(own, &format!("manager: uid=p0,{PEOPLE}"))));
    let (server, staff) =
        (Ldap::slapd("", &(entries + &ldap_group("staff", &names))), format!("cn=staff,{GROUPS}"));
    it.connect(&server, RULE);
    it.sync();
    for (keys, part) in [
        ("max_losses = 3\nmapping.email = 'mobile'", "email"),
        ("max_losses = 3\nmapping.manager = ''", "manager"),
        ("max_losses = 3\nmapping.group_name = 'objectClass'", "groups.staff"),
        ("groups_filter = 'cn=none'", "groups.staff"),
    ] {
        it.connect(&server, keys);
        let lines = it.sync();
        assert_eq!(
            (count(&lines, Kind::Waiting), lines.last().unwrap()),
            (lines.len(), &format!("waiting p5 <p5@example.org>: {part}"))
        );
        assert!(it.holds_a_role("p5") && it.get("p5@example.org").manager.is_some());
        assert_eq!(it.sync_in_vain(), lines);
    }
    // The server takes the deleted out of their groups.
    it.connect(&server, "");
    server.delete(&names[1..]);
    server.set(&staff, "member", &format!("uid=p0,{PEOPLE}"));
    assert_eq!((it.sync().len(), it.holds_a_role("p5")), (5, true));
    it.sync_with(Order { confirms_all: true, ..Order::default() });
    assert_eq!(it.members("staff"), ["p0"]);

    it.connect(&server, "disabled = true");
    let (back, revive) = (
        "[[users]]\nusername = 'p5'\nemail = 'p5@example.org'\nname = 'Back'\nactive = true",
        placet_domain::people::leaver::Allowance { revive: true, ..Default::default() },
    );
    it.store
        .apply_within(BY, &toml::from_str(back).unwrap(), &Default::default(), Mode::Apply, revive)
        .unwrap();
    it.connect(&server, "");
    assert_eq!(it.sync(), ["disabled p5 <p5@example.org>: vanished"]);
}

fn a_run_that_breaks_counts_as_failed(it: &Fixture) {
    it.connect(&Ldap::slapd("", ""), "every = '1h'");
    let keys = Keys::new(MasterKey::new("another"), Box::new(|| Ok(Vec::new())));
    tokio::runtime::Runtime::new().unwrap().block_on(sync::run_next(&it.store, &keys, &corp())).unwrap();
    assert!(it.status().failure.unwrap().text.contains("broke off") && !it.status().is_running);
}
