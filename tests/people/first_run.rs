//! A directory that meets an installation which is in use, and the liberties that it takes.

use super::scim::{Directory, ENTERPRISE};
use crate::harness::*;

fn user(name: &str, address: &str) -> Value {
    json!({"userName": name, "active": true, "emails": [{"type": "work", "value": address}]})
}

fn operations(all: Value) -> Value {
    json!({"Operations": all})
}

#[test]
fn a_first_run_adopts_only_where_it_is_allowed_and_the_address_is_proven() {
    let placet = Placet::start();
    let directory = Directory(placet.browser());
    let second = user("BVA2@example.org", "bva2@example.org");
    directory.send("POST", "/Users", second.clone()).expect(409);
    placet.vary("scim = true", "scim = true\nscim_adopts = true");
    assert_eq!(directory.create("/Users", second.clone()), "/Users/fed-bva2");
    assert_eq!(
        directory.get("/Users?filter=userName eq \"bva2@example.org\"").expect(200)["Resources"][0]["id"],
        "fed-bva2"
    );
    directory.patch(
        "/Users/fed-bva2",
        json!({"op": "add", "path": format!("{ENTERPRISE}:department"), "value": "Legal"}),
    );
    assert_has(&placet.export("users"), "bva2,fed-bva2,bva2@example.org,Second Approver,,true,,Legal");
    directory.send("POST", "/Users", second).expect(409);

    directory.send("POST", "/Users", user("lead", "another@example.org")).expect(409);
    placet
        .technical("stats")
        .post("/users", json!({"email": "chief@example.org", "name": "Planted"}))
        .expect(201);
    directory.send("POST", "/Users", user("chief@example.org", "chief@example.org")).expect(409);
    assert!(
        placet
            .apply("[[users]]\nusername = 'ann'\nemail = 'ann@example.org'\nname = 'Ann'\nactive = false")
            .0
    );
    assert_eq!(directory.send("POST", "/Users", user("ann", "ann@example.org")).expect(201)["active"], false);

    assert!(placet.apply("[[groups]]\nid = 'finance'\nname = 'Finance'").0);
    assert_eq!(
        directory.create("/Groups", json!({"displayName": "Finance", "externalId": "F"})),
        "/Groups/finance"
    );
}

#[test]
fn a_deactivation_takes_effect_whatever_else_is_wrong() {
    let placet = Placet::start();
    let directory = Directory(placet.browser());
    let leave = json!({"op": "Replace", "path": "active", "value": "False"});
    let with =
        |path: &str, value: &str| operations(json!([{"op": "replace", "path": path, "value": value}, leave]));
    let address = "emails[type eq \"work\"].value";
    for (method, message, status) in [
        ("PATCH", with(address, "no address"), 200),
        ("PATCH", with(address, "bva@example.org"), 200),
        ("PATCH", with("userName", "bva"), 200),
        ("PATCH", with("shoe", "44"), 400),
        ("PATCH", with("displayName", &"long".repeat(99)), 400),
        ("PUT", json!({"userName": "ann", "active": false, "emails": [{"value": "@"}]}), 200),
        ("PUT", json!({"Active": false}), 400),
    ] {
        directory.patch("/Users/fed-ann", json!({"op": "replace", "path": "active", "value": true}));
        directory.send(method, "/Users/fed-ann", message.clone()).expect(status);
        assert_eq!(
            placet.sql("SELECT username, email, active FROM people WHERE id = 'fed-ann'"),
            "ann|ann@example.org|0",
            "{message}"
        );
    }
    let taken = operations(json!([{"op": "replace", "path": address, "value": "bva@example.org"}]));
    directory.send("PATCH", "/Users/fed-lead", taken).expect(409);
}

#[test]
fn groups_and_managers_connect_whenever_they_arrive() {
    let placet = Placet::start();
    let directory = Directory(placet.browser());
    let group = |name: &str, id: Value| json!({"displayName": name, "externalId": id, "members": [{"value": "fed-lead"}]});
    let first = directory.create("/Groups", group("Approvers", json!("G-1")));
    placet.vary("{ approvers = [\"bva\", \"bva2\"] }", "{ groups = [\"Approvers\"] }");
    for again in [group("Stewards", json!("G-1")), group("stewards", Value::Null)] {
        directory.send("DELETE", &first, Value::Null).is(204);
        assert_eq!(directory.create("/Groups", again), first);
    }
    placet.governor("lead").decide(&placet.request(&["User"]), "approve").expect(200);

    let reports = ["E-7", "Boss@example.org"].map(|manager| {
        directory.create(
            "/Users",
            json!({"userName": format!("under {manager}"), ENTERPRISE: {"manager": {"value": manager}}}),
        )
    });
    directory.patch(&reports[0], json!({"op": "add", "path": "title", "value": "Clerk"}));
    let boss = directory.create("/Users", json!({"userName": "boss@example.org", "externalId": "E-7"}));
    let late = directory.create("/Users", json!({"userName": "late", ENTERPRISE: {"manager": "E-7"}}));
    for report in reports.iter().chain([&late]) {
        let manager = directory.get(report).expect(200)[ENTERPRISE]["manager"]["value"].clone();
        assert_eq!(manager.as_str(), boss.strip_prefix("/Users/"));
    }
}

#[test]
fn what_entra_id_sends_beside_the_standard_is_understood() {
    let database = format!("[database]\nurl = '{}'", new_postgres_database());
    let placet = Placet::prepare(Security::Plain, &database).with_catalog().serving();
    let directory = Directory(placet.browser());
    let long = String::from_iter((0..2000).map(|_| fastrand::char('\u{4e00}'..'\u{9fff}')));
    let mut mia = user("Mia", "desk@example.org");
    (mia["externalId"], mia["addresses"]) = (json!(long), json!([{"type": "work", "country": "CH"}]));
    let mia = directory.create("/Users/", mia).replace("//", "/");
    let made = directory.get(&mia).expect(200);
    assert_eq!(json!([made["name"]["formatted"], made["addresses"][0]["country"]]), json!(["Mia", "CH"]));
    let changed = directory.patch(&mia, json!({"op": "add", "path": "name.familyName", "value": "Frei"}));
    assert!(changed["meta"]["lastModified"].as_str() > made["meta"]["lastModified"].as_str());

    // Tom shares Mia's mailbox, which stays hers.
    let tom = directory.create("/users", user("tom", "desk@example.org"));
    directory.patch(&tom, json!({"op": "add", "path": "title", "value": "Clerk"}));
    assert_eq!(placet.export("users").matches("desk@example.org,Frei").count(), 1);
    assert_eq!(placet.export("users").matches("desk@example.org").count(), 1);
    for (filter, total) in [
        ("userName sw m".to_owned(), 1),
        ("name.FamilyName eq Frei or (emails.Value co desk@example.org)".to_owned(), 2),
        (format!("meta.lastModified gt {}", made["meta"]["lastModified"].as_str().unwrap()), 2),
    ] {
        assert_eq!(
            directory.get(&format!("/Users/?filter={filter}")).expect(200)["totalResults"],
            total,
            "{filter}"
        );
    }
    assert_eq!(directory.get("/Users/fed-ann").expect(200)["name"]["formatted"], "Zoë O'Brien");
}
