//! Joiners, movers and leavers, and whose a name or a field is.

use super::*;

on_both!(
    people_come_change_and_leave,
    a_rename_keeps_the_person_and_a_reused_name_is_a_new_one,
    a_bad_entry_holds_up_no_other,
    someone_who_is_here_is_adopted_only_if_the_directory_may,
    what_the_directory_has_given_is_changed_nowhere_else,
    export_and_erasure_know_of_the_link,
    a_leaver_of_one_directory_can_join_another,
);

fn people_come_change_and_leave(it: &Fixture) {
    let entries = [
        ldap_person(
            "cat",
            &format!("manager: UID=Dan, {PEOPLE}\ntitle: Clerk\npreferredLanguage: fr-CH\ngivenName: Cat"),
        ),
        ldap_person(
            "dan",
            &format!("objectClass: shadowAccount\nshadowExpire: -1\nmanager: uid=cat,{PEOPLE}"),
        ),
        ldap_person("eve", "").replace("mail: eve@example.org\n", ""),
        ldap_person("old", "pwdAccountLockedTime: 000001010000Z"),
    ];
    let server = Ldap::slapd("", &entries.concat());
    it.connect(&server, "");
    let added = ["added cat <cat@example.org>", "added dan <dan@example.org>", "added eve"];
    assert_eq!(it.sync_with(Order { is_preview: true, ..Order::default() }), added);
    assert!(it.find("cat").is_none() && it.status().read_at.is_none());
    assert_eq!(it.sync(), added);
    let (cat, dan) = (it.get("cat"), it.get("dan"));
    assert_eq!((cat.manager.as_ref(), dan.manager.as_ref()), (Some(&dan.id), Some(&cat.id)));
    assert_eq!(
        json!([cat.name, cat.given_name, cat.language, cat.attributes]),
        json!(["cat Sample", "Cat", "fr", {"department": "Finance", "title": "Clerk"}])
    );
    assert_eq!(it.actions(&it.get("eve").id), ["person.created"]);
    assert!(it.sync_in_vain().is_empty());

    it.apply("movers.attributes = ['department']", Mode::Apply).unwrap();
    let request = placet_domain::access::request::submission::Submission {
        person: cat.id.clone(),
        ..it.submission("ann", "stats", &["User"])
    };
    let request = it.store.submit(&Actor::Person(cat.clone()), &request, None).unwrap().id;
    it.decide("bva", &request, Verdict::Approve).unwrap();
    it.store.grant(&Actor::System, &request).unwrap();
    [("ou", "Sales"), ("title", ""), ("manager", "")]
        .into_iter()
        .for_each(|(name, value)| server.set("cat", name, value));
    // Anyone's wrong guesses can lock an account for a while, so that makes no leaver.
    server.set("eve", "pwdAccountLockedTime", "20300101000000Z");
    assert_eq!(
        it.sync(),
        ["updated cat <cat@example.org>: manager, attributes.department, attributes.title"]
    );
    assert_eq!(it.store.moves_in(BY, &"stats".parse().unwrap(), 9).unwrap()[0].person.id, cat.id);

    server.set("cat", "pwdAccountLockedTime", "000001010000Z");
    server.set("dan", "shadowExpire", "1");
    server.delete(&["eve"]);
    assert_eq!(
        it.sync(),
        [
            "disabled cat <cat@example.org>: disabled",
            "disabled dan <dan@example.org>: expired",
            "disabled eve: vanished"
        ]
    );
    assert!(!it.get("cat").active && !it.holds_a_role("cat"));
    assert!(it.sync_in_vain().is_empty());
    it.apply(
        "[[users]]\nusername = 'cat'\nemail = 'cat@example.org'\nname = 'cat Sample'\nactive = false",
        Mode::Apply,
    )
    .unwrap();
    server.set("cat", "pwdAccountLockedTime", "");
    assert_eq!(it.sync(), ["returned cat <cat@example.org>"]);
    assert!(it.get("cat").active && !it.holds_a_role("cat"));
}

fn a_rename_keeps_the_person_and_a_reused_name_is_a_new_one(it: &Fixture) {
    let server = Ldap::slapd("", &["cat", "dan", "eve"].map(|own| ldap_person(own, "")).concat());
    it.connect(&server, "");
    it.sync();
    let [cat, dan, eve] = ["cat", "dan", "eve"].map(|own| it.get(own).id);
    let rename = |old: &str, new: &str, place: &str| {
        format!(
            "dn: uid={old},{PEOPLE}\nchangetype: modrdn\nnewrdn: uid={new}\ndeleteoldrdn: 1\nnewsuperior: {place}\n\n"
        )
    };
    // Cat and Dan swap their usernames, and one of them moves.
    let branch = format!("ou=branch,{PEOPLE}");
    server.change(
        &[
            format!("dn: {branch}\nobjectClass: organizationalUnit\n\n"),
            rename("cat", "dan", &branch),
            rename("dan", "cat", PEOPLE),
        ]
        .concat(),
    );
    server.delete(&["eve"]);
    server.change(&ldap_person("eve", ""));
    let expected = [
        "disabled eve <eve@example.org>: vanished",
        "added eve <eve@example.org>",
        "updated cat <dan@example.org>: username",
        "updated dan <cat@example.org>: username",
    ];
    assert_eq!(it.sync(), expected);
    assert_eq!((it.get("dan").id, it.get("cat").id), (cat, dan));
    assert!(
        it.get("eve").id != eve && it.get("eve@example.org").active && !it.store.person(&eve).unwrap().active
    );
    assert!(it.sync_in_vain().is_empty());
}

fn a_bad_entry_holds_up_no_other(it: &Fixture) {
    let entries = [
        ldap_person("cat", ""),
        ldap_person("dan", "").replace("dan@example.org", "no address"),
        ldap_person("eve", "").replace("eve@", "cat@"),
        ldap_person("bva", "").replace("bva@", "another@"),
        format!("dn: cn=Nameless,{PEOPLE}\nobjectClass: inetOrgPerson\nsn: Nameless\n\n"),
    ];
    let server = Ldap::slapd("", &entries.concat());
    it.connect(&server, "");
    let (lines, faults) = (it.sync(), it.sync_in_vain());
    assert_eq!(lines[4..], ["added cat <cat@example.org>", "added dan", "added eve"]);
    assert_eq!(faults, lines[..4]);
    for (line, parts) in faults.iter().zip([
        ["cn=nameless,", "has no uid"],
        ["uid=bva,", "\"bva\""],
        ["uid=dan,", "not an e-mail address"],
        ["uid=eve,", "cat@example.org"],
    ]) {
        parts.into_iter().for_each(|part| assert_has(line, part));
    }
    // A fault keeps nobody from leaving, and a leaver's address is free.
    ["cat", "dan"].into_iter().for_each(|own| server.set(own, "pwdAccountLockedTime", "000001010000Z"));
    it.sync();
    assert!(!it.get("dan").active && it.get("cat@example.org").username.as_str() == "eve");
    assert_eq!(it.sync_in_vain().len(), 2);
}

fn someone_who_is_here_is_adopted_only_if_the_directory_may(it: &Fixture) {
    let same_address = |uid: &str, name: &str, more: &str| {
        ldap_person(uid, more).replace(&format!("{uid}@"), &format!("{name}@"))
    };
    let locked = "pwdAccountLockedTime: 000001010000Z";
    let server = Ldap::slapd(
        "",
        &[
            same_address("asample", "ann", ""),
            ldap_person("bva2", ""),
            ldap_person("lead", locked),
            ldap_person("admin", locked),
        ]
        .concat(),
    );
    it.approved(None);
    it.apply(
        "[[users]]\nusername = 'bva2'\nemail = 'bva2@example.org'\nname = 'Gone'\nactive = false",
        Mode::Apply,
    )
    .unwrap();
    it.connect(&server, "");
    let lines = it.sync_in_vain();
    assert!(lines.len() == 2 && lines.iter().all(|own| own.contains("may not adopt")), "{lines:?}");

    it.connect(&server, "adopts = true");
    assert_has(&it.sync()[0], "fault admin: ");
    assert!(it.get("asample").id.as_str() == "fed-ann" && it.holds_a_role("asample"));
    assert!(it.actions(&"fed-ann").contains(&"person.adopted".to_owned()));
    // It brings back no leaver, and leaves the last administrator.
    assert_eq!(["bva2", "lead", "admin"].map(|own| it.get(own).active), [false, false, true]);
    assert_eq!(it.sync_in_vain().len(), 1);
}

fn what_the_directory_has_given_is_changed_nowhere_else(it: &Fixture) {
    let server = Ldap::slapd(
        "",
        &[
            ldap_person("cat", &format!("manager: uid=dan,{PEOPLE}")),
            ldap_person("dan", ""),
            ldap_group("staff", &["cat"]),
        ]
        .concat(),
    );
    it.connect(&server, "");
    it.sync();
    let group =
        it.store.choices().unwrap().groups.into_iter().find(|own| own.name.as_str() == "staff").unwrap().id;
    let cat = |more: &str| {
        format!("[[users]]\nusername = 'cat'\nemail = 'cat@example.org'\nname = 'cat Sample'\n{more}")
    };
    let revive = placet_domain::people::leaver::Allowance { revive: true, ..Default::default() };
    let apply = |catalog: &str| {
        it.store.apply_within(BY, &toml::from_str(catalog).unwrap(), &Default::default(), Mode::Apply, revive)
    };
    let refuses = |catalog: &str, field: &str| {
        assert_has(&refusal(apply(catalog)).to_string(), &format!("{field} comes from the directory"))
    };
    refuses(&cat("attributes.department = 'Board'"), "attributes.department");
    refuses(&cat("manager = 'ann'"), "manager");
    refuses(&format!("[[groups]]\nid = '{group}'\nname = 'staff'\nmembers = ['cat', 'ann']"), "members");
    assert!(matches!(refusal(it.store.remove_group(BY, &group)), Refusal::OwnedByDirectory { .. }));
    let change = placet_store::ProfileChange { name: "Boss".parse().ok(), language: None, email: None };
    assert!(matches!(
        refusal(it.store.change_profile(&Actor::Person(it.get("cat")), change)),
        Refusal::OwnedByDirectory { .. }
    ));
    assert_eq!(
        it.apply(
            &toml::to_string(&it.store.export_catalog(BY).unwrap().document().unwrap())
                .unwrap()
                .replace("logo =", "#"),
            Mode::DryRun
        )
        .unwrap()
        .iter()
        .filter(|own| !own.contains("theme"))
        .count(),
        0
    );

    // What it has not given is free, and an administrator's block outlasts whatever it says.
    apply(&cat("attributes = { department = 'Finance', desk = '4' }\nactive = false")).unwrap();
    for value in ["000001010000Z", ""] {
        server.set("cat", "pwdAccountLockedTime", value);
        it.sync();
        if !value.is_empty() {
            refuses(&cat("active = true"), "active");
        }
    }
    assert!(!it.get("cat").active && it.get("cat").attributes["desk"] == "4");
    apply(&cat("active = true")).unwrap();

    it.connect(&server, "disabled = true");
    apply(&cat("attributes.department = 'Board'\nmanager = 'ann'")).unwrap();
    it.connect(&server, "");
    assert_eq!(it.sync(), ["updated cat <cat@example.org>: manager, attributes.department"]);
}

fn export_and_erasure_know_of_the_link(it: &Fixture) {
    let server = Ldap::slapd("", &[ldap_person("cat", ""), ldap_person("dan", "")].concat());
    it.connect(&server, "");
    it.sync_with(Order { is_preview: true, ..Order::default() });
    it.sync();
    let cat = it.get("cat").id;
    assert_eq!(
        it.store.export_person(BY, &cat).unwrap()["directory_account"]["dn"],
        format!("uid=cat,{PEOPLE}")
    );
    server.set("cat", "pwdAccountLockedTime", "000001010000Z");
    it.sync();
    it.store.erase(BY, &cat).unwrap();
    assert!(
        it.sync_in_vain().is_empty()
            && it.store.export_person(BY, &cat).unwrap()["directory_account"].is_null()
    );
    let runs = it.store.sync_runs(BY, &corp(), None, 9).unwrap().0;
    let notes = runs.iter().flat_map(|own| it.store.sync_run(BY, &corp(), &own.id).unwrap().1);
    assert_eq!(Vec::from_iter(notes.map(|own| own.subject)), ["dan", "dan"]);
}

fn a_leaver_of_one_directory_can_join_another(it: &Fixture) {
    let first = Ldap::slapd("", &[ldap_person("cat", ""), ldap_person("dan", "")].concat());
    it.connect(&first, "");
    it.sync();
    first.set("cat", "pwdAccountLockedTime", "000001010000Z");
    it.sync();
    let second = Ldap::slapd("", &[ldap_person("cat", ""), ldap_person("dan", "")].concat());
    it.apply(&second.entry("adopts = true\nevery = '1h'").replace("'corp'", "'other'"), Mode::Apply).unwrap();
    let dan = it.get("dan");
    it.run_sync_of(&"other".parse().unwrap());
    assert!(it.get("cat").active && it.get("dan") == dan);
    assert_eq!(it.store.owner_of_person(&dan.id).unwrap().unwrap().0.directory, corp());
}
