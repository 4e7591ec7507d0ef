//! SCIM, as scim2-tester, Entra ID and Okta speak it.

use crate::harness::*;

pub const ENTERPRISE: &str = "urn:ietf:params:scim:schemas:extension:enterprise:2.0:User";
const FIXED_TOKEN: &str = "automation~automation-secret-0123456789";

pub struct Directory(pub Browser);

impl Directory {
    pub fn send(&self, method: &str, path: &str, body: Value) -> Page {
        let request = self.0.http.request(method.parse().unwrap(), self.0.url(&format!("/scim/v2{path}")));
        self.0.send(
            request
                .bearer_auth(FIXED_TOKEN)
                .header("content-type", "application/scim+json")
                .body(body.to_string()),
        )
    }

    pub fn get(&self, path: &str) -> Page {
        self.send("GET", path, Value::Null)
    }

    #[track_caller]
    pub fn patch(&self, path: &str, operation: Value) -> Value {
        self.send("PATCH", path, json!({"Operations": [operation]})).expect(200)
    }

    #[track_caller]
    pub fn create(&self, path: &str, resource: Value) -> String {
        format!("{path}/{}", self.send("POST", path, resource).expect(201)["id"].as_str().unwrap())
    }
}

#[test]
fn scim2_tester_passes() {
    let placet = Placet::start();
    let check = project_path("tests/peers/scim_check.py");
    succeed(
        tool("python")
            .arg(check)
            .arg(format!("{}/scim/v2", placet.url))
            .arg(placet.technical("automation").token),
    );
}

#[test]
fn users_are_created_found_and_changed_as_directories_do_it() {
    let placet = Placet::start();
    let directory = Directory(placet.browser());
    let new = json!({"userName": "Mia.Roth@Example.org", "externalId": "E-1", "password": "unused", "name": {"givenName": "Mia", "familyName": "Roth"}, "roles": []});
    let mia = directory.create("/Users", new.clone());
    assert_eq!(directory.send("POST", "/Users", new.clone()).expect(409)["scimType"], "uniqueness");

    directory.patch(
        &mia,
        json!({"op": "Add", "path": "emails[type eq \"work\"].value", "value": "mia@example.org"}),
    );
    directory.patch(&mia, json!({"op": "Add", "path": format!("{ENTERPRISE}:manager"), "value": "fed-lead"}));
    directory.patch(
        &mia,
        json!({"op": "Replace", "path": "addresses[type eq \"work\"].locality", "value": "Bern"}),
    );
    let changed = directory.patch(
        &mia,
        json!({"op": "replace", "value": {"name.familyName": "Frei", "preferredLanguage": "fr-CH"}}),
    );
    assert_eq!((&changed["userName"], &changed["password"]), (&json!("Mia.Roth@Example.org"), &Value::Null));
    assert_has(&placet.export("users"), ",mia@example.org,Mia Frei,fr,true,lead@example.org,Mia,Frei");

    for (filter, total) in [
        ("userName eq \"mia.roth@example.ORG\"", 1),
        ("externalId eq \"e-1\"", 0),
        ("manager eq \"fed-lead\"", 1),
        ("emails.value sw \"bva\"", 2),
    ] {
        assert_eq!(
            directory.get(&format!("/Users?filter={filter}")).expect(200)["totalResults"],
            total,
            "{filter}"
        );
    }
    let page = directory.get("/Users?startIndex=6&count=5&attributes=userName").expect(200);
    assert_eq!(
        (&page["totalResults"], &page["itemsPerPage"], &page["Resources"][0]["emails"]),
        (&json!(7), &json!(2), &Value::Null)
    );
    assert_eq!(directory.get("/Users?filter=userName eq").expect(400)["scimType"], "invalidFilter");

    let half_good = json!({"Operations": [{"op": "replace", "path": "title", "value": "Boss"}, {"op": "replace", "path": "shoe", "value": 1}]});
    assert_eq!(directory.send("PATCH", &mia, half_good).expect(400)["scimType"], "invalidPath");
    assert_eq!(directory.get(&mia).expect(200)["title"], Value::Null);
    directory.send("DELETE", &mia, Value::Null).is(204);
    directory.get(&mia).expect(404);
    assert_ne!(directory.create("/Users", new), mia);

    let agent = placet.browser();
    let as_basic = |id: &str, secret: &str| {
        agent.send(agent.http.get(agent.url("/scim/v2/Users")).basic_auth(id, Some(secret))).status
    };
    assert_eq!(
        [
            as_basic("automation", "automation-secret-0123456789"),
            as_basic("automation", "wrong"),
            as_basic("stats", "stats-secret-0123456789")
        ],
        [200, 401, 403]
    );
}

#[test]
fn every_form_of_deactivation_is_the_leaver_process() {
    let placet = Placet::start();
    let directory = Directory(placet.browser());
    for operation in [
        json!({"op": "Replace", "path": "active", "value": "False"}),
        json!({"op": "replace", "path": "active", "value": false}),
        json!({"op": "replace", "value": {"active": false}}),
    ] {
        let (ann, open) = (placet.signed_in("ann"), placet.request(&["R&D"]));
        placet.technical("stats").call("PATCH", "/users/fed-ann/ail", json!({"add": "User"})).expect(200);
        assert_eq!(directory.patch("/Users/fed-ann", operation)["active"], false);
        assert_eq!((ann.get("/").url.path(), placet.status(&open)), ("/login", json!("withdrawn")));
        assert_eq!(
            directory.patch("/Users/fed-ann", json!({"op": "Replace", "path": "active", "value": "True"}))["active"],
            true
        );
        assert_eq!(placet.roles("ann", "stats"), json!([]));
    }
    directory.send("DELETE", "/Users/fed-admin", Value::Null).expect(409);
}

#[test]
fn a_group_approves_and_loses_only_the_member_that_is_removed() {
    let placet = Placet::start();
    let directory = Directory(placet.browser());
    let members = |group: Value| {
        Vec::from_iter(
            group["members"]
                .as_array()
                .into_iter()
                .flatten()
                .map(|own| own["value"].as_str().unwrap().replace("fed-", "")),
        )
        .join(" ")
    };
    let group = directory.create(
        "/Groups",
        json!({"displayName": "R&D Approvers", "members": [{"value": "fed-bva"}, {"value": "fed-bva2"}]}),
    );
    placet.vary("{ approvers = [\"bva\", \"bva2\"] }", "{ groups = [\"r&d approvers\"] }");
    let id = placet.request(&["User"]);

    let added = directory.patch(
        &group,
        json!({"op": "Add", "path": "members", "value": [{"value": "fed-lead"}, {"value": "fed-bva"}]}),
    );
    assert_eq!(members(added), "bva bva2 lead");
    assert_eq!(
        members(directory.patch(&group, json!({"op": "remove", "path": "members[value eq \"fed-bva\"]"}))),
        "bva2 lead"
    );
    assert_eq!(
        members(directory.patch(
            &group,
            json!({"op": "Remove", "path": "members", "value": [{"$ref": null, "value": "fed-bva2"}]})
        )),
        "lead"
    );
    assert_eq!(
        members(
            directory.patch(
                &group,
                json!({"op": "replace", "value": {"id": "ignored", "displayName": "Stewards"}})
            )
        ),
        "lead"
    );
    directory
        .send(
            "PATCH",
            &group,
            json!({"Operations": [{"op": "add", "path": "members", "value": [{"value": "nobody"}]}]}),
        )
        .expect(400);
    let found =
        directory.get("/Groups?excludedAttributes=members&filter=displayName eq \"stewards\"").expect(200);
    assert_eq!((&found["totalResults"], &found["Resources"][0]["members"]), (&json!(1), &Value::Null));

    placet.governor("bva").decide(&id, "approve").expect(404);
    placet.smtp.await_mail("lead", "requests access");
    directory.send("DELETE", &group, Value::Null).is(204);
    directory.get(&group).expect(404);
    placet.governor("admin").decide(&id, "approve").expect(200);
    assert_has(&placet.apply(&placet.export("catalog")).1, "No changes.");
}
