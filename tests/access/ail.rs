//! The seven operations on people and their AIL.

use crate::harness::*;

const ANN: &str = "/users/fed-ann/ail";

#[test]
fn an_application_writes_its_own_values_and_leaves_approved_ones_alone() {
    let placet = Placet::start();
    let (stats, forms) = (placet.technical("stats"), placet.technical("forms"));
    let approved = placet.request(&["Power User", "R&D"]);
    placet.governor("bva").decide(&approved, "approve").expect(200);
    forms.call("PUT", ANN, json!({"programs": ["Editor"]})).expect(200);

    let answer = stats.call("PATCH", ANN, json!({"add": "User,End-user, BMS Partner ,"})).expect(200);
    assert_eq!(answer["ail_programs"], "BMS Partner,End-user,Power User,R&D,User");
    assert_eq!(
        answer["programs"][1],
        json!({"value": "End-user", "client": "BIT", "status": "flagged", "valid_until": null, "source": "application", "suggestions": ["End User"]})
    );
    assert_eq!(
        (&answer["programs"][4]["status"], answer["programs"][4].get("suggestions")),
        (&json!("approved"), None)
    );
    assert_eq!(stats.get(ANN).expect(200), answer);
    assert_eq!(placet.roles("ann", "stats").as_array().unwrap().len(), 5);

    assert_eq!(
        stats.call("PATCH", ANN, json!({"remove": ["R&D", "Editor", "End-user"]})).expect(200)["ail_programs"],
        "BMS Partner,Power User,R&D,User"
    );
    assert_eq!(
        stats.call("PUT", ANN, json!({"programs": "Power User,R&D,New"})).expect(200)["ail_programs"],
        "New,Power User,R&D"
    );
    placet.revoke(&approved);
    assert_eq!(
        (placet.roles("ann", "stats"), placet.roles("ann", "forms")),
        (json!(["New"]), json!(["Editor"]))
    );
    assert_eq!(forms.get(ANN).expect(403)["code"], "lookup-not-allowed");
}

#[test]
fn a_refused_write_changes_nothing() {
    let placet = Placet::start();
    let stats = placet.technical("stats");
    for spelling in ["Power User", "power_users", "PowerUser", "Pöwer-User", "P\u{43e}wer User"] {
        assert_eq!(
            stats.call("PATCH", ANN, json!({"add": ["User", spelling]})).expect(403)["code"],
            "approval-only"
        );
    }
    stats.call("PUT", ANN, json!({"programs": ["A,B"]})).expect(400);
    stats.call("PUT", ANN, json!({"programs": ["User"], "client": "BFS"})).expect(400);
    stats
        .call("PUT", ANN, json!({"programs": (0..1001).map(|number| number.to_string()).collect::<Vec<_>>()}))
        .expect(400);
    stats.call("PUT", "/users/nobody/ail", json!({"programs": []})).expect(404);
    assert_has(
        &placet.technical("payments").call("PUT", ANN, json!({"programs": []})).expect(400).to_string(),
        "client is required",
    );
    assert_eq!(
        stats.get(ANN).expect(200),
        json!({"ail_applications": "", "ail_programs": "", "programs": []})
    );

    placet.register("strict", "strict_roles = true");
    let refusal = placet
        .technical("strict")
        .call("PATCH", ANN, json!({"add": ["Employee", "Internal_user"]}))
        .expect(400);
    assert_eq!((&refusal["code"], &refusal["suggestions"]), (&json!("not-on-list"), &json!(["Employee"])));
    assert_eq!(
        placet.technical("strict").call("PATCH", ANN, json!({"add": ["End User"]})).expect(200)["ail_programs"],
        "End User"
    );
}

#[test]
fn the_applications_own_removal_ends_no_sign_in() {
    let (placet, stub) = (Placet::start(), Stub::start());
    placet.register("app", &format!("oidc = {{ redirect_uris = [\"https://app.example.org/callback\"], backchannel_logout_uri = \"{}\" }}", stub.url));
    let application = placet.application("app");
    application.technical().call("PUT", ANN, json!({"programs": ["User"]})).expect(200);
    let tokens = application.tokens(&placet.signed_in("ann"), &[]);
    application.technical().call("PUT", ANN, json!({"programs": []})).expect(200);
    let refreshed = jwt_part(&application.refresh(&tokens).expect(200)["id_token"], 1);
    assert_eq!(
        (&refreshed["roles"], &refreshed["sid"]),
        (&json!([]), &jwt_part(&tokens["id_token"], 1)["sid"])
    );
    assert!(placet.open_processes().is_empty() && stub.calls().is_empty());
}

#[test]
fn an_application_creates_and_reads_its_own_people_only() {
    let placet = Placet::start();
    let stats = placet.technical("stats");
    let newcomer = json!({"email": "New@Example.org", "name": "New Comer", "programs": "User"});
    let created = stats.post("/users", newcomer.clone()).expect(201);
    assert_eq!((&created["username"], &created["ail_programs"]), (&json!("new@example.org"), &json!("User")));
    stats.post("/users", newcomer).expect(409);
    stats
        .post("/users", json!({"email": "x@example.org", "name": "X", "password": "set-by-the-caller"}))
        .expect(400);
    stats
        .post("/users", json!({"email": "x@example.org", "name": "X", "programs": "Power User"}))
        .expect(403);
    stats.post("/users", json!({"email": "x@example.org", "name": "X"})).expect(201);

    let mail = placet.smtp.await_mail("new", "Activate your account for R&D Statistics");
    placet.browser().get(mail.link("/links/")).press("Activate", &[]).is(400);
    let form = placet.browser().get(mail.link("/links/"));
    form.press("Activate", &[("password", PASSWORD)]).shows("New Comer").shows("Given by the application");
    form.press("Activate", &[("password", "another-password")]).is(404);
    placet.signed_in("new@example.org");

    placet.roles("bva", "stats");
    stats.call("PUT", ANN, json!({"programs": ["User"]})).expect(200);
    assert_eq!(stats.get("/applications/stats/users/fed-ann").expect(200)["name"], "Zoë O'Brien");
    stats.get("/applications/stats/users/fed-lead").expect(404);
    stats.get("/applications/forms/users").expect(403);
    let count = |query: &str| {
        let (mut cursor, mut seen) = (String::new(), 0);
        loop {
            let page = stats.get(&format!("/applications/stats/users?limit=1{query}{cursor}")).expect(200);
            seen += page["items"].as_array().unwrap().len();
            let Some(next) = page["next"].as_str() else { return seen };
            cursor = format!("&cursor={next}");
        }
    };
    assert_eq!([count(""), count("&role=User"), count("&role=Nothing")], [4, 2, 0]);
}

#[test]
fn a_new_address_needs_the_persons_confirmation_in_placet() {
    let placet = Placet::start();
    let stats = placet.application("stats");
    let me = stats.api(&stats.tokens(&placet.signed_in("ann"), &[]));
    let changed = me
        .call("PATCH", "/me", json!({"name": "Ann Other", "language": "fr", "email": "moved@example.org"}))
        .expect(200);
    assert_eq!(
        [&changed["name"], &changed["language"], &changed["email"]],
        ["Ann Other", "fr", "ann@example.org"]
    );
    me.call("PATCH", "/me", json!({"language": "xx"})).expect(400);

    let mail = placet.smtp.await_mail("moved", "Confirm");
    let stranger = placet.signed_in("bva");
    let token = stranger.get(mail.link("/links/")).shows("Sign in").csrf_token();
    stranger.post(mail.link("/links/"), &[("csrf_token", &token)]);
    assert_eq!(me.get("/me").expect(200)["email"], "ann@example.org");
    placet.browser().get(mail.link("/links/")).sign_in("ann").press("Confirm", &[]).shows("a été modifiée");
    assert_eq!(me.get("/me").expect(200)["email"], "moved@example.org");

    let statuses: Vec<u16> =
        (0..5).map(|_| me.call("PATCH", "/me", json!({"email": "bva@example.org"})).status).collect();
    assert_eq!(statuses, [200, 200, 200, 200, 409]);
}

#[test]
fn schemathesis_finds_no_server_error_or_mismatch() {
    let placet = Placet::start();
    placet.request(&["User"]);
    placet.technical("stats").call("PUT", ANN, json!({"programs": "End-user,Pilot"})).expect(200);
    placet.governor("lead").post("/renames", json!({"old": "End-user", "new": "End User"})).expect(201);
    placet
        .governor("lead")
        .post("/change-requests", json!({"kind": "new-value", "name": "Pilot", "use_case": "Flying"}))
        .expect(201);
    // Known ids take it past the 404s.
    placet.write("schemathesis.toml", "[parameters]\nfederation_id = \"fed-ann\"\n[[operations]]\ninclude-path-regex = \"applications\"\nparameters = { id = \"stats\" }");
    let checks =
        "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance";
    for api in [placet.technical("stats"), placet.governor("admin")] {
        let mut command = tool("schemathesis");
        command.current_dir(placet.path("")).args([
            "run",
            &format!("{}/api/v1/openapi.json", placet.url),
            "--checks",
            checks,
        ]);
        command.args([
            "--phases",
            "coverage,fuzzing",
            "--max-examples",
            "12",
            "--seed",
            "1",
            "--suppress-health-check",
            "all",
        ]);
        succeed(command.args(["--header", &format!("Authorization: Bearer {}", api.token)]));
    }
}
