//! Managers, hand-overs, and the API for reviews, absences and notes.

use crate::harness::*;

fn with_manager() -> Placet {
    let placet = Placet::start();
    placet.vary("username = \"ann\"", "username = 'ann'\nmanager = 'lead'");
    placet
}

#[test]
fn a_manager_sees_requests_for_and_revokes_their_own_people_only() {
    let placet = with_manager();
    placet.governor("bva").decide(&placet.request(&["User"]), "approve").expect(200);
    let lead = placet.signed_in("lead");
    let form =
        lead.get("/team").follow("Request for them").shows("choosing for Zoë").follow("R&D Statistics");
    form.press("Request access", &[("role", "R&D")]).shows("Requested by Team Lead");
    let team = lead.get("/team");
    team.shows("R&D Statistics User").shows("Pending R&D Statistics R&D");
    team.follow("R&D Statistics")
        .press("Revoke", &[("reason", "Other tasks now")])
        .shows("Revoked by Team Lead");
    assert_has(&placet.smtp.await_mail("ann", "have been revoked").text, "Other tasks now");

    let other = placet.signed_in("bva");
    other.get("/team").shows("Nobody reports to you");
    other.get("/request?for=fed-ann").is(403);
    let found = |browser: &Browser, search: &str| {
        let all = browser.open("/people/suggestions", &[("search", search)]).json();
        Vec::from_iter(all.as_array().unwrap().iter().map(|own| own["value"].as_str().unwrap().to_owned()))
            .join(" ")
    };
    // Ann alone is a member of a client, and the lead's alone.
    assert_eq!([found(&lead, "example.org"), found(&other, "example.org")], ["ann lead", "ann bva"]);
    assert_eq!(
        [found(&placet.signed_in("ann"), "example.org"), found(&placet.signed_in("admin"), "approver")],
        ["", "bva bva2 gone"]
    );
}

#[test]
fn a_review_is_run_through_the_api_and_a_manager_has_a_say_where_it_says_so() {
    let placet = with_manager();
    for person in ["fed-ann", "fed-bva2"] {
        placet
            .technical("stats")
            .call("PATCH", &format!("/users/{person}/ail"), json!({"add": "User", "client": "BIT"}))
            .expect(200);
    }
    let (bva, lead) = (placet.governor("bva"), placet.governor("lead"));
    let start = |managers: bool| {
        let started =
            bva.post("/campaigns", json!({"application": "stats", "managers": managers})).expect(201);
        format!("/campaigns/{}", started["id"].as_str().unwrap())
    };
    let verdicts = |api: &Api, review: &str, verdict| {
        api.post(&format!("{review}/verdicts"), json!({"positions": [1, 2], "verdict": verdict}))
    };
    let first = start(false);
    verdicts(&lead, &first, "revoke").is(403);
    let asking = placet.signed_in("bva").get(&first).press("Keep all that are left", &[]);
    assert_eq!(bva.get(&first).expect(200)["outcomes"], json!({"open": 2}));
    asking.shows("Keep them all? Roles: 2").press("Yes, keep them", &[]).shows("Decisions recorded: 2");
    until("the review to close", || !bva.get(&first).json()["closed_at"].is_null());

    let second = start(true);
    placet.smtp.await_mail("lead", "Please review");
    assert_eq!(lead.get("/campaigns").expect(200)["items"][0]["outcomes"], json!({"open": 1}));
    let items = lead.get(&format!("{second}/items")).expect(200)["items"].clone();
    assert_eq!((items.as_array().unwrap().len(), &items[0]["user"]), (1, &json!("fed-ann")));
    assert_eq!(verdicts(&lead, &second, "revoke").expect(200)["recorded"], 1);
    assert_eq!([placet.roles("ann", "stats"), placet.roles("bva2", "stats")], [json!([]), json!(["User"])]);
    assert_eq!(lead.get("/campaigns").expect(200)["items"], json!([]));
}

#[test]
fn an_administrator_hands_a_request_on_but_never_to_someone_with_a_stake() {
    let placet = Placet::start();
    let (id, admin) = (placet.request(&["User"]), placet.governor("admin"));
    let notes = format!("/access-requests/{id}/notes");
    let hand = |api: &Api, to: &str| api.post(&notes, json!({"kind": "handover", "to": to}));
    for (to, status) in [("admin", 403), ("ann", 403), ("bva", 409), ("nobody", 400)] {
        hand(&admin, to).is(status);
    }
    hand(&placet.governor("bva"), "lead").is(403);
    let page = placet.signed_in("admin").get(&format!("/requests/{id}"));
    page.press("Remind the approvers", &[]).shows("Nudge from The Administrator");
    page.press("Hand over", &[("to", "lead")]).shows("Handed to Team Lead by The Administrator");
    placet.smtp.await_mail("lead", "requests access");

    // It does not come back to the administrator as the deputy.
    let lead = placet.governor("lead");
    assert_eq!(
        lead.post("/absences", json!({"deputy": "admin", "until": in_days(3)})).expect(201)["deputy"],
        "fed-admin"
    );
    admin.decide(&id, "approve").is(409);
    lead.call("DELETE", "/absences", json!({})).is(204);
    assert_eq!(lead.get("/absences").expect(200)["items"], json!([]));

    lead.post(&notes, json!({"kind": "question", "text": "What for?"})).expect(201);
    let all = placet.governor("ann").post(&notes, json!({"kind": "answer", "text": "Reports"})).expect(201);
    let kinds = Vec::from_iter(all["items"].as_array().unwrap().iter().map(|own| own["kind"].clone()));
    assert_eq!(kinds, ["nudge", "handover", "question", "answer"]);
    assert_eq!(lead.decide(&id, "approve").expect(200)["status"], "granted");

    let staged = json!({"application": "payments", "client": "BFS", "roles": ["Payer"]});
    let staged = placet.governor("ann").post("/access-requests", staged).expect(201);
    let to_last = json!({"kind": "handover", "to": "lead"});
    assert_eq!(
        admin
            .post(&format!("/access-requests/{}/notes", staged["id"].as_str().unwrap()), to_last)
            .expect(409)["code"],
        "needed-later"
    );
    admin.post("/absences", json!({"user": "fed-bva", "deputy": "admin", "until": in_days(3)})).is(400);
    let own = admin.post("/access-requests", json!({"application": "stats", "roles": ["User"]})).expect(201);
    admin
        .post(
            &format!("/access-requests/{}/notes", own["id"].as_str().unwrap()),
            json!({"kind": "handover", "to": "lead"}),
        )
        .is(403);
}
