//! Groups: nested, large, and with their members spelt in every way.

use super::*;

on_both!(
    groups_are_flattened_and_feed_the_rules,
    a_group_of_more_than_1500_is_read_in_ranges,
    a_group_takes_no_name_that_is_in_use,
    a_rename_during_the_read_costs_no_role
);

fn groups_are_flattened_and_feed_the_rules(it: &Fixture) {
    let within = |name: &str| format!("CN={name},{GROUPS}");
    let entries = [
        format!("dn: cn=Müller\\, Zoë,{PEOPLE}\nobjectClass: inetOrgPerson\nsn: Müller\nuid: zoe\n\n"),
        ldap_person("cat", "objectClass: posixAccount\nuidNumber: 1\ngidNumber: 700\nhomeDirectory: /"),
        ldap_person("dan", ""),
        ldap_person("eve", ""),
        ldap_group("staff", &[within("inner"), "DAN".to_owned(), "nobody".to_owned()]),
        ldap_group(
            "inner",
            &[within("Staff"), within("inner"), "CN=MÜLLER\\2C ZOË, OU=People,DC=Example,DC=org".to_owned()],
        ),
        format!("dn: cn=unix,{GROUPS}\nobjectClass: posixGroup\ngidNumber: 700\nmemberUid: eve\n\n"),
        format!(
            "dn: cn=unique,{GROUPS}\nobjectClass: groupOfUniqueNames\nuniqueMember: uid=eve,{PEOPLE}#'01'B\n\n"
        ),
    ];
    let server = Ldap::slapd("", &entries.concat());
    it.connect(&server, "");
    it.apply(RULE, Mode::Apply).unwrap();
    it.sync();
    assert_eq!(
        ["staff", "inner", "unix", "unique"].map(|own| it.members(own).join(" ")),
        ["dan zoe", "dan zoe", "cat eve", "eve"]
    );
    assert!(it.holds_a_role("zoe") && !it.holds_a_role("eve"));
    assert!(it.sync_in_vain().is_empty());

    server.delete(&[within("inner")]);
    server.set(&within("unique"), "uniqueMember", &within("unix"));
    assert_eq!(
        it.sync(),
        [
            "updated group staff: members +0 -1",
            "updated group unique: members +1 -0",
            "removed group inner: members +0 -2"
        ]
    );
    assert!(!it.holds_a_role("zoe") && it.holds_a_role("dan"));
}

fn a_group_of_more_than_1500_is_read_in_ranges(it: &Fixture) {
    let (names, entries) = crowd(1600);
    let server = Ldap::slapd("", &(entries + &ldap_group("everybody", &names)));
    let relay = LdapRelay::to(server.port);
    it.connect(&server, &format!("url = '{}'", relay.url));
    it.sync();
    assert_eq!((it.members("everybody").len(), relay.traffic().ranges), (1600, 2));

    // A member who goes between two ranges shifts the rest, and the first of the next range would be missed.
    let (server, group) = (std::sync::Arc::new(server), "cn=everybody,ou=groups,dc=example,dc=org");
    let shared = server.clone();
    let shift = move || {
        shared.change(&format!("dn: {group}\nchangetype: modify\ndelete: member\nmember: uid=p0,{PEOPLE}\n"))
    };
    relay.traffic().before_search = Some((group, Box::new(shift)));
    assert_has(&it.sync()[0], "changed while its members were read");
    assert_eq!(it.sync(), ["updated group everybody: members +0 -1"]);
}

fn a_group_takes_no_name_that_is_in_use(it: &Fixture) {
    it.apply("[[groups]]\nid = 'ours'\nname = 'Staff'\nmembers = ['ann']", Mode::Apply).unwrap();
    let server = Ldap::slapd("", &[ldap_person("cat", ""), ldap_group("staff", &["cat"])].concat());
    it.connect(&server, "");
    assert_has(&it.sync()[0], "fault cn=staff,");
    assert_eq!(it.members("Staff"), ["ann"]);

    it.connect(&server, "adopts = true");
    assert_eq!(it.sync(), ["added group staff: name, members +1 -1"]);
    // Made again, it is still the one that policies name.
    server.delete(&[format!("cn=staff,{GROUPS}")]);
    server.change(&ldap_group("staff", &["cat"]));
    assert!(it.sync().is_empty() && it.store.owner_of_group(&"ours".parse().unwrap()).unwrap().is_some());

    // One whose rename is refused keeps its name, so a new group cannot have that.
    it.apply("[[groups]]\nid = 'more'\nname = 'More'", Mode::Apply).unwrap();
    server.change(&format!(
        "dn: cn=staff,{GROUPS}\nchangetype: modrdn\nnewrdn: cn=more\ndeleteoldrdn: 1\n\n{}",
        ldap_group("staff", &["cat"])
    ));
    assert!(it.sync_in_vain().iter().map(|own| &own[..13]).eq(["fault cn=more", "fault cn=staf"]));
    // Groups have no `uid`.
    it.connect(&server, "mapping.id = 'uid'");
    assert_has(&it.sync()[0], "fault cn=more,ou=groups,dc=example,dc=org: the entry has no uid");
}

fn a_rename_during_the_read_costs_no_role(it: &Fixture) {
    let server = std::sync::Arc::new(Ldap::slapd(
        "",
        &[ldap_person("cat", ""), ldap_group("staff", &["cat"])].concat(),
    ));
    let (relay, shared) = (LdapRelay::to(server.port), server.clone());
    it.connect(&server, &format!("url = '{}'\n{RULE}", relay.url));
    it.sync();
    let rename = move || {
        shared.change(&format!(
            "dn: uid=cat,{PEOPLE}\nchangetype: modrdn\nnewrdn: uid=kate\ndeleteoldrdn: 1\n"
        ));
        shared.set(&format!("cn=staff,{GROUPS}"), "member", &format!("uid=kate,{PEOPLE}"));
    };
    relay.traffic().before_search = Some((GROUPS, Box::new(rename)));
    assert_eq!(it.sync(), ["updated kate <cat@example.org>: username"]);
    assert!(it.holds_a_role("kate"));
}
