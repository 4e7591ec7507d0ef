//! Signing in with a directory's password, at OpenLDAP and at Samba.

use super::totp::code;
use super::*;

const WRONG: &str = "The name or the password is wrong";

fn attempt(placet: &Placet, name: &str, password: &str) -> Page {
    placet.browser().get("/login").press("Sign in", &[("username", name), ("password", password)])
}

fn sync(placet: &Placet) -> String {
    succeed(placet.command().args(["sync", "corp"]))
}

#[test]
fn openldap_checks_the_password_and_is_never_brought_to_lock_an_account() {
    let expired = "pwdPolicySubentry: cn=brief,dc=example,dc=org\npwdChangedTime: 20200101000000Z";
    let entries = [
        ldap_person("cat", ""),
        ldap_person("dan", ""),
        ldap_person("eve", expired),
        ldap_person("fay", "pwdAccountLockedTime: 20200101000000Z"),
        ldap_person("gus", "objectClass: shadowAccount"),
        ldap_person("ann", "").replace(PASSWORD, "in-the-directory"),
        ldap_person("a*(b", "").replace("mail: a*(b@example.org\n", ""),
    ];
    let (placet, server) = (Placet::start(), Ldap::slapd("", &entries.concat()));
    let relay = LdapRelay::to(server.port);
    let silent = LdapRelay::to(server.port);
    let entry =
        server.entry(&format!("url = ['{}', '{}']\nsign_in = true\nadopts = true", silent.url, relay.url));
    placet.configure(&entry);
    sync(&placet);
    silent.traffic().is_silent = true;
    for name in ["cat", " CAT@example.org", "EXAMPLE\\Cat", "corp\\cat", "a*(b"] {
        attempt(&placet, name, PASSWORD).shows("My access");
    }
    race(6, |_| attempt(&placet, "cat", PASSWORD).shows("My access").status);
    // The password that Ann had here is no way round the directory.
    attempt(&placet, "ann", PASSWORD).shows(WRONG);
    let ann = attempt(&placet, "ann", "in-the-directory").browser;
    let account = ann.get("/account");
    account.shows("You sign in with your password of Corp & Co");
    ann.post("/account", &[("csrf_token", &account.csrf_token()), ("password", "of my own choosing")])
        .shows("comes from the directory");
    placet
        .browser()
        .get("/reset")
        .shows("cannot be reset here")
        .press("Send the link", &[("username", "cat")]);
    assert_eq!(placet.sql("SELECT count(*) FROM mailed_links"), "0");
    assert!(!placet.has_kept("in-the-directory") && !placet.has_kept(BIND_PASSWORD));

    assert!(server.takes("cat", ""), "this server is meant to accept an empty password");
    relay.traffic().binds.clear();
    for (name, password) in
        [("cat", ""), ("*", PASSWORD), ("c*", PASSWORD), ("cat)(uid=*", PASSWORD), ("other\\cat", PASSWORD)]
    {
        attempt(&placet, name, password).shows(WRONG);
    }
    assert!(relay.traffic().binds.is_empty());

    // Side by side, and under each of his names.
    let pages = race(8, |number| {
        attempt(&placet, ["dan", "example\\dan", "dan@example.org"][number % 3], "a guess").status
    });
    assert_eq!(pages.iter().filter(|own| **own == 429).count(), 6);
    assert!(server.takes("dan", PASSWORD));
    placet
        .signed_in("admin")
        .open("/helpdesk", &[("search", "dan")])
        .follow("dan Sample")
        .press("End the pause", &[]);
    attempt(&placet, "dan", PASSWORD).shows("My access");

    attempt(&placet, "eve", "a guess").shows(WRONG);
    for _ in 0..3 {
        attempt(&placet, "eve", PASSWORD).shows("Your password has expired");
    }
    attempt(&placet, "fay", PASSWORD).shows(WRONG).shows("may have locked the account");
    placet.configure(&(entry + "tells_lockout = true"));
    attempt(&placet, "fay", PASSWORD).shows("This account is locked");

    // No sync has run since these.
    server.set("gus", "shadowExpire", "1");
    attempt(&placet, "gus", "a guess").shows(WRONG);
    attempt(&placet, "gus", PASSWORD).shows("This account is disabled");
    server.delete(&["cat"]);
    server.change(&ldap_person("cat", ""));
    attempt(&placet, "cat", PASSWORD).shows(WRONG);
    server.change(&format!("dn: uid=ann,{PEOPLE}\nchangetype: modrdn\nnewrdn: uid=anne\ndeleteoldrdn: 1\n"));
    attempt(&placet, "ann", "in-the-directory").shows("My access");

    let form = ann.get("/account/totp");
    let address = form.attributes("a[href^=otpauth]", "href").remove(0);
    form.press("Turn on", &[("code", &code(&address, 0))]);
    attempt(&placet, "ann", "in-the-directory")
        .press("Continue", &[("code", &code(&address, 1))])
        .shows("My access");

    placet.browser().get("/reset?lost=passkey").press("Send the link", &[("username", "ann")]);
    assert_eq!(placet.sql("SELECT count(*) FROM mailed_links UNION SELECT count(password_hash) FROM people WHERE id = 'fed-ann'"), "0");

    relay.traffic().is_silent = true;
    let pages = race(4, |number| attempt(&placet, ["ann", "gus", "ann", "bva"][number], PASSWORD).text());
    assert!(
        pages[..3].iter().all(|own| own.contains("directory cannot be reached"))
            && pages[3].contains("My access")
    );
}

#[test]
fn a_domain_controller_is_read_from_its_root_and_signs_its_people_in() {
    let (placet, server) = (Placet::start(), Ldap::samba());
    let dn = |cn: &str| format!("CN={cn},CN=Users,{DOMAIN}");
    let group = |cn: &str, more: &str| format!("dn: {}\nobjectClass: group\n{more}\n\n", dn(cn));
    let zoe = "Müller\\, Zoë";
    server.change(
        &[
            domain_user(zoe, "zmueller", "userPrincipalName: zoe@mail.example.org\ndepartment: IT"),
            domain_user("Cat", "cat", &format!("mail: cat@example.org\nmanager: {}", dn(zoe))),
            domain_user("Dan", "dan", ""),
            domain_user("Eve", "eve", "pwdLastSet: 0"),
            domain_user("Fay", "fay", ""),
            format!("dn: CN=Printer,CN=Computers,{DOMAIN}\nobjectClass: computer\n\n"),
            group("Inner", &format!("member: {}", dn(zoe))),
            group("Outer", &format!("member: {}\nmember: {}", dn("Inner"), dn("Cat"))),
            format!("dn: {}\nchangetype: modify\nadd: member\nmember: {}\n\n", dn("Inner"), dn("Outer")),
        ]
        .concat(),
    );
    server.set(DOMAIN, "lockoutThreshold", "3");
    placet.configure(&server.entry("sign_in = true\nevery = '1h'\nchanges_every = '1s'"));
    sync(&placet);
    assert_eq!(sync(&placet), "No changes.\n");
    let members = |group: &str| {
        placet.sql(&format!("SELECT username FROM people p JOIN group_members ON person_id = p.id JOIN groups g ON group_id = g.id WHERE g.name = '{group}' ORDER BY 1")).replace('\n', " ")
    };
    assert_eq!([members("Inner"), members("Outer")], ["cat zmueller"; 2]);
    assert_has(&members("Domain Users"), "cat dan dns-dc eve fay placet text zmueller");
    assert_eq!(placet.sql("SELECT name, department FROM people WHERE id = (SELECT manager_id FROM people WHERE username = 'cat')"), "Müller, Zoë|IT");
    assert_eq!(
        placet.sql("SELECT entry_id FROM person_links WHERE account_name = 'text'"),
        "33323130-3534-3736-3839-616263646566"
    );

    for name in ["zmueller", "OFFICE\\zmueller", "Zoe@mail.example.org", "zmueller@corp.example.org"] {
        attempt(&placet, name, PASSWORD).shows("My access");
    }
    attempt(&placet, "eve", "a guess").shows(WRONG);
    attempt(&placet, "eve", PASSWORD).shows("Your password has expired");
    assert_eq!([(); 4].map(|()| attempt(&placet, "fay", "a guess").status), [200, 200, 429, 429]);
    assert!(server.takes(&dn("Fay"), PASSWORD));

    // These come with the reads in between.
    let (cat, full_read) = (attempt(&placet, "cat", PASSWORD).browser, || {
        placet.sql("SELECT state ->> 'fully_read_at' FROM syncs")
    });
    let before = full_read();
    server.set(&dn("Cat"), "userAccountControl", "514");
    server.set(&dn("Dan"), "accountExpires", "131000000000000000");
    server.delete(&[dn("Fay")]);
    server.change(&format!("dn: {}\nchangetype: modrdn\nnewrdn: CN=Zoe\ndeleteoldrdn: 1\n", dn(zoe)));
    attempt(&placet, "zmueller", PASSWORD).shows("My access");
    until("the leavers", || placet.sql("SELECT count(*) FROM people WHERE NOT active") == "3");
    assert!(!is_signed_in(&cat) && full_read() == before);
    assert_eq!(members("Outer"), "cat zmueller");
    attempt(&placet, "cat", PASSWORD).shows("This account is disabled");

    server.set(&dn("Placet"), "pwdLastSet", "0");
    assert_has(&fail(placet.command().args(["sync", "corp"])), "the password of bind_dn has expired");
    attempt(&placet, "zmueller", PASSWORD).shows("directory cannot be reached");
}
