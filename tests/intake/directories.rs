//! Directories from the outside: the command, the API, the console, and what watches over them.

use crate::harness::*;

fn people(count: usize) -> String {
    (0..count)
        .map(|number| {
            ldap_person(&format!("p{number}"), &format!("title: Clerk <b>\nmanager: uid=p1,{PEOPLE}"))
        })
        .collect()
}

#[test]
fn the_command_reads_over_verified_tls_with_no_service_running() {
    let (placet, server) = (
        Placet::prepare(Security::Plain, "").with_ready_made_store(),
        Ldap::slapd("security tls=1", &people(2)),
    );
    let sync = |flags: &[&str]| outcome(placet.command().args(["sync", "corp"]).args(flags));
    let fails = |more: &str, cause: &str| {
        assert!(placet.apply(&server.entry(more)).0);
        let (succeeded, printed) = sync(&["--dry-run"]);
        assert!(!succeeded && printed.contains(cause), "{printed}");
    };
    assert_has(&sync(&[]).1, "there is no directory \"corp\"");
    self_signed_certificate(&placet.path(""));
    fails("ca_file = 'cert.pem'", "certificate verify failed");
    let mut to_der = std::process::Command::new("openssl");
    succeed(
        to_der
            .args(["x509", "-outform", "der", "-in"])
            .arg(server.certificate())
            .arg("-out")
            .arg(placet.path("ca.cer")),
    );
    fails("", "TLS confidentiality required");
    // Placet does not take this spelling for a loopback address, so it asks for STARTTLS and the system's authorities.
    fails(&format!("url = 'ldap://127.1:{}'", server.port), "certificate verify failed");

    assert!(placet.apply(&server.entry("ca_file = 'ca.cer'")).0);
    let added = "added p0 <p0@example.org>\nadded p1 <p1@example.org>\n2 added.";
    assert_eq!(sync(&["--dry-run"]), (true, format!("{added} Dry run: nothing was applied.\n")));
    assert_eq!(sync(&[]), (true, format!("{added}\n")));
    let exported = placet.export("catalog");
    assert!(!exported.contains(BIND_PASSWORD) && placet.apply(&exported).1.ends_with("No changes.\n"));

    for row in ["department\np0@example.org,Board", "manager\np0@example.org,ann"] {
        let table = placet.write("people.csv", &format!("email,{row}\n"));
        assert_has(
            &fail(placet.command().args(["import", "users", "--dry-run"]).arg(table)),
            "comes from the directory",
        );
    }

    // The password is not sent to a server that it was not given for.
    let elsewhere = exported.replace(&server.url, "ldap://127.0.0.1:1");
    assert_has(&placet.apply(&elsewhere).1, "bind_dn needs a password");
    for (more, cause) in [
        ("url = 'https://ldap.example.org'", "not the address of a server"),
        ("people_filter = '(uid=a'", "is not an LDAP filter"),
        ("mapping.email = 'mail)(uid=*'", "not the name of an LDAP attribute"),
        ("mapping.surname = 'sn'", "unknown value `surname`"),
        ("ca_file = 'placet.toml'", "no certificate in PEM"),
    ] {
        let (applied, printed) = placet.apply(&server.entry(more));
        assert!(!applied && printed.contains(cause), "{printed}");
    }
}

#[test]
fn the_workflow_serves_the_command_and_the_api_and_a_stale_sync_shows() {
    let (placet, mut server) = (Placet::start(), Ldap::slapd("", &people(8)));
    assert!(placet.apply(&server.entry("")).0);
    let (api, runs) = (placet.governor("admin"), "/directories/corp/runs");
    let preview = api.post(runs, json!({"dry_run": true})).expect(201);
    let preview = eventually("the preview", || {
        Some(api.get(&format!("{runs}/{}", preview["id"].as_str().unwrap())).expect(200))
            .filter(|own| own["status"] == "done")
    });
    assert_eq!((&preview["counts"], &preview["lines"][0]["subject"]), (&json!({"added": 8}), &json!("p0")));
    assert_has(&succeed(placet.command().args(["sync", "corp"])), "8 added.");

    server.delete(&["p0", "p1", "p2", "p3", "p4"]);
    assert_has(&succeed(placet.command().args(["sync", "corp"])), "A large removal waits: 5 of its people");
    assert_eq!(api.get("/directories").expect(200)["items"][0]["waiting"], 5);
    let metrics = || placet.browser().get("/metrics").body;
    assert_has(&metrics(), "placet_directory_waiting_people{directory=\"corp\"} 5");
    assert_has(
        &succeed(placet.command().args(["sync", "corp", "--confirm-losses"])),
        "5 disabled, 3 updated.",
    );
    assert_eq!(
        api.get(&format!("{runs}?limit=3")).expect(200)["items"][0]["counts"],
        json!({"disabled": 5, "updated": 3})
    );

    assert!(placet.apply(&server.entry("every = '1s'")).0);
    server.delete(&["p5"]);
    until("the leaver", || placet.sql("SELECT active FROM people WHERE username = 'p5'") == "0");
    assert_has(&outcome(placet.command().arg("doctor")).1, "ok     directories: corp was last read");
    assert_has(&metrics(), "placet_directory_stale{directory=\"corp\"} 0");
    server.stop();
    assert_has(&fail(placet.command().args(["sync", "corp"])), "could be reached");
    assert_has(&fail(placet.command().arg("doctor")), "FAULT  directories: corp is stale");
    until("the metric", || metrics().contains("placet_directory_stale{directory=\"corp\"} 1"));
    placet
        .signed_in("admin")
        .get("/admin")
        .follow("Corp & Co is not being read")
        .shows("could not be reached");
}

#[test]
fn chromium_connects_a_directory_and_confirms_a_large_removal() {
    let entries = [
        people(120),
        ldap_person("bad", "").replace("bad@", "bad at "),
        ldap_group("Finance staff", &["p1", "p2"]),
    ];
    let (placet, server) = (Placet::start(), Ldap::slapd("", &entries.concat()));
    placet.chromium(
        "directories.py",
        &[&server.url, &format!("ldap://127.0.0.1:{}", free_port()), BIND_PASSWORD],
    );
    assert_eq!(placet.sql("SELECT count(*) FROM people WHERE username GLOB 'p[0-9]*' AND active"), "31");
}
