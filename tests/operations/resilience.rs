//! `kill -9`, outages and a lost engine.

use std::collections::BTreeSet;

use crate::harness::*;

/// A mail that was sent just before a kill is sent again, under the same id.
fn distinct_mails(placet: &Placet, username: &str) -> usize {
    placet.smtp.to(username).into_iter().map(|mail| mail.id).collect::<BTreeSet<_>>().len()
}

#[test]
fn a_request_survives_kill_9_of_placet_and_the_engine_at_each_stage() {
    let mut placet = Placet::start();
    let approver = placet.governor("bva");

    // Acknowledged, but the engine has not heard of it.
    placet.hold_engine_down();
    let id = placet.request(&["User"]);
    placet.kill();
    placet.release_engine();
    placet = placet.serving();
    placet.smtp.await_mail("bva", "requests access");

    // Waiting for the approver.
    placet = placet.serving();
    assert_eq!(placet.status(&id), "pending");

    // Decided, but not yet granted.
    placet.hold_engine_down();
    assert!(approver.decide(&id, "approve").expect(200)["settled_at"].is_string());
    let defer = placet.write("smtp/defer", "");
    placet.kill();
    placet.release_engine();
    placet = placet.serving();
    until("the grant", || placet.status(&id) == "granted");

    // Granted, but the requester has not been told.
    placet.kill();
    std::fs::remove_file(defer).unwrap();
    placet = placet.serving();
    placet.smtp.await_mail("ann", "granted");

    // Waiting for the sign-in.
    placet = placet.serving();
    assert_eq!(placet.roles("ann", "stats"), json!(["User"]));
    until("both workflows to end", || placet.open_processes().is_empty());
    let requester = placet.signed_in("ann");
    requester.get(&format!("/requests/{id}")).shows("In effect");
    assert_eq!(requester.get("/").attributes(".grants a", "href").len(), 1);
    assert_eq!((distinct_mails(&placet, "bva"), distinct_mails(&placet, "ann")), (1, 1));
}

#[test]
fn what_is_decided_while_the_engine_is_down_takes_effect_when_it_returns() {
    let placet = Placet::start();
    let id = placet.request(&["User"]);
    let mail = placet.smtp.await_mail("bva", "requests access");
    placet.hold_engine_down();

    placet.browser().get("/readyz").expect(200);
    placet
        .browser()
        .get(mail.link("approve"))
        .sign_in("bva")
        .press("Approve", &[])
        .shows("The approval is recorded");
    placet.governor("bva2").decide(&id, "deny").expect(409);
    placet
        .signed_in("ann")
        .get("/_pep/accessRequest?appl=forms")
        .press("Request access", &[])
        .shows("Your request is recorded");
    assert_eq!((placet.status(&id), placet.roles("ann", "stats")), (json!("pending"), json!([])));

    placet.release_engine();
    placet.smtp.await_mail("ann", "granted");
    assert_eq!(placet.roles("ann", "stats"), json!(["User"]));
    until("the automatic role", || placet.roles("ann", "forms") == json!(["ALLOW"]));
}

#[test]
fn an_engine_that_lost_its_state_is_rebuilt_with_the_stored_deadlines() {
    let mut placet = Placet::start();
    let catalog = std::fs::read_to_string(project_path("tests/fixtures/catalog.toml")).unwrap();
    assert!(placet.apply(&catalog.replace("\"14d\"", "\"15s\"").replace("logo = \"logo.svg\"", "")).0);
    let id = placet.request(&["User"]);
    placet.smtp.await_mail("bva", "requests access");
    placet.kill();

    // With the outbox emptied too, only the reconciler can know of the request.
    placet.sql("DELETE FROM outbox");
    delete_engine_state(&placet.path("placet-data"));
    placet = placet.serving();
    placet.smtp.await_mail("ann", "has expired");
    assert_has(&placet.output(), "started workflows for open cases that had none");
    assert_eq!((placet.status(&id), distinct_mails(&placet, "bva")), (json!("expired"), 1));
}

#[test]
fn the_engine_is_restarted_never_shared_and_stopped_with_placet() {
    let mut placet = Placet::start();
    let first = placet.engine_pid();
    signal("KILL", first);
    until("a new engine", || placet.engine_pid() != first);
    placet.request(&["User"]);
    placet.smtp.await_mail("bva", "requests access");

    assert_has(&fail(placet.command().args(["serve", "--only", "worker"])), "another Placet runs the engine");

    let child = &mut placet.process.as_mut().unwrap().child;
    signal("TERM", child.id());
    assert!(child.wait().unwrap().success());
    assert!(!is_alive(placet.engine_pid()));
}

#[test]
fn an_unreadable_engine_database_is_set_aside_and_every_retry_resumes() {
    let mut placet = Placet::start();
    let defer = placet.write("smtp/defer", "");
    let (settled, open) = (placet.request(&["User"]), placet.request(&["R&D"]));
    let retrying = || placet.sql("SELECT count(*) FROM mail_deliveries WHERE state = 'retrying'");
    until("the approvers' mails", || retrying() == "4");
    // A workflow that starts afresh no longer writes to them.
    placet.governor("bva").decide(&settled, "approve").expect(200);
    until("the requester's mail", || {
        placet.sql("SELECT count(*) FROM mail_deliveries WHERE person_id = 'fed-ann'") == "1"
    });
    placet.kill();
    placet.sql("UPDATE mail_deliveries SET state = 'retrying'");

    delete_engine_state(&placet.path("placet-data"));
    placet.write("placet-data/engine.db", "This is no database.");
    std::fs::remove_file(defer).unwrap();
    let placet = placet.serving();
    until("every mail to be settled", || {
        placet.sql("SELECT count(*) FROM mail_deliveries WHERE state = 'retrying'") == "0"
    });
    assert_has(&placet.smtp.await_mail("bva2", "requests access").text, &open);
    assert_eq!((placet.smtp.to("bva2").len(), placet.smtp.to("ann").len()), (1, 1));
    assert_eq!(
        std::fs::read_to_string(placet.path("placet-data/engine.db.unreadable")).unwrap(),
        "This is no database."
    );
    assert_has(&placet.output(), "set aside as");
}

#[test]
fn the_engine_contacts_nobody_and_serves_no_http_api() {
    // With a proxy set, that is where its call would go.
    let (mut placet, proxy) = (Placet::prepare(Security::Plain, "").with_catalog(), Stub::start());
    let mut command = placet.command();
    command.arg("serve").env("HTTPS_PROXY", &proxy.url).env("NO_PROXY", "127.0.0.1");
    placet.process = Some(Process::start(&mut command, &placet.path("placet.log")).listening_on(placet.port));
    placet.request(&["User"]);
    placet.smtp.await_mail("bva", "requests access");

    let sockets = succeed(std::process::Command::new("ss").arg("-Hltnp"));
    let own = sockets.lines().filter(|line| line.contains(&format!("pid={},", placet.engine_pid())));
    let addresses = Vec::from_iter(own.map(|line| line.split_whitespace().nth(3).unwrap()));
    assert!(
        !addresses.is_empty() && addresses.iter().all(|own| own.starts_with("127.0.0.1:")),
        "{addresses:?}"
    );
    for address in addresses {
        let answer = placet.browser().http.get(format!("http://{address}/api/v1/namespaces")).send();
        assert!(!answer.is_ok_and(|own| own.status().is_success()), "{address}");
    }
    assert!(proxy.requests().is_empty(), "{:?}", proxy.requests());
}
