//! The home page, the catalogue and the inbox, among several applications.

use crate::harness::*;

const DESCRIBED: &str = r#"description = "Figures for the <annual> report"
category = "Analyse & Prévision"
theme = "Alpine"
roles = ["User", { name = "Power User", description = "Publishes reports.", risk = "high" }, "R&D"]"#;
const ROLES: &str = r#"roles = ["User", "Power User", "R&D"]"#;

#[test]
fn a_described_role_is_found_explained_and_survives_an_export_and_the_console() {
    let placet = Placet::start();
    placet.vary(ROLES, DESCRIBED);
    let ann = placet.signed_in("ann");
    let names = |query: &Fields<'_>| ann.open("/request", query).attributes("a.cover", "href");
    assert_eq!(names(&[]).len(), 3, "an application with no policy is not offered");
    for search in ["prevision ANNUAL", "publishes", "r&d"] {
        assert_eq!(names(&[("search", search)]), ["/_pep/accessRequest?appl=stats"], "{search}");
    }
    assert!(names(&[("search", "payer"), ("category", "Analyse & Prévision")]).is_empty());
    let form = ann.get("/request").shows("Figures for the <annual> report").follow("R&D Statistics");
    form.shows("Power User High risk Publishes reports.")
        .shows("Who decides First Approver, Second Approver");

    let admin = placet.signed_in("admin");
    admin
        .get("/admin/applications/entry?id=stats")
        .press("Save", &[("roles", "User\nPower User\nEnd-user")])
        .shows("For “End-user”: End User");
    admin
        .get("/applications/stats/roles")
        .press("Save", &[("offered.2.description", "Reads."), ("offered.2.risk", "low")])
        .is(200);
    let exported = placet.export("catalog");
    ["Publishes reports.", "Reads.", "risk = \"high\""].iter().for_each(|text| assert_has(&exported, text));
    assert_has(&placet.apply(&exported).1, "No changes.");
    assert_has(&placet.apply(&exported.replace("risk = \"high\"", "risc = \"high\"")).1, "risc");

    let id = placet.request(&["User"]);
    ann.get("/").shows("You are waiting for R&D Statistics User");
    placet
        .governor("bva")
        .post(
            &format!("/access-requests/{id}/decisions"),
            json!({"decision": "approve", "valid_until": in_days(9)}),
        )
        .expect(200);
    placet.roles("ann", "forms");
    let home = ann.get("/");
    home.shows("Ends soon R&D Statistics User");
    assert_eq!(
        home.attributes(".named .button", "href"),
        ["https://gate.example.org/", "https://gate.example.org/stats/"]
    );

    placet.revoke(&id);
    let mail = placet.smtp.await_mail("ann", "have been revoked");
    ["Revoked by First Approver", "User", "Reason: Test"]
        .iter()
        .for_each(|text| assert_has(&mail.text, text));
}

#[test]
fn the_inbox_is_searched_and_filtered_and_holds_votes_and_renames() {
    let placet = Placet::start();
    placet.vary(ROLES, DESCRIBED);
    let ids = [["User"], ["Power User"], ["R&D"]].map(|roles| placet.request(&roles));
    let bva = placet.signed_in("bva2");
    let listed = |query: &str| bva.get(&format!("/inbox?{query}")).attributes("[name=request]", "value");
    assert_eq!(listed("search=zoe+power"), [ids[1].clone()]);
    assert_eq!(listed("risk=high&application=stats"), [ids[1].clone()]);
    assert!(listed("application=forms").is_empty() && listed("search=%25").is_empty());
    let next = |id: &str| bva.get(&format!("/requests/{id}")).follow("Next request").url.path().to_owned();
    assert_eq!([next(&ids[2]), next(&ids[0])], [1, 2].map(|own| format!("/requests/{}", ids[own])));
    let filtered = bva.get("/inbox?search=user").follow("Zoë").follow("Next request").follow("Next request");
    assert_eq!(filtered.url.path(), format!("/requests/{}", ids[1]));
    bva.get("/inbox?search=user")
        .follow("Select all 2")
        .press("Deny selected", &[])
        .shows("Decisions recorded: 2");
    assert_eq!(listed(""), [ids[2].clone()]);

    let (lead, write) = (placet.governor("lead"), json!({"add": "End-user", "client": "BIT"}));
    placet.technical("stats").call("PATCH", "/users/fed-ann/ail", write).expect(200);
    lead.post("/change-requests", json!({"kind": "new-value", "name": "Pilot", "use_case": "Test"}))
        .expect(201);
    let advised = bva.get("/board/new").press("board", &[("name", "Editors"), ("use_case", "Test")]);
    assert_ne!(advised.shows("For “Editors”: Editor").press("board", &[]).url.path(), "/board/new");
    let review = placet.signed_in("lead").get("/sml/review");
    review.press("Propose", &[("cutover_at", "2001-01-01")]).is(400);
    review.press("Propose", &[("cutover_at", "2131-03-01")]).shows("1 Mar 2131, 00:00");
    let inbox = bva.get("/inbox");
    inbox.follow("Vote").shows("Pilot");
    let rename = inbox.follow("View the rename");
    assert_eq!(rename.attributes("#agreed-at", "value"), ["2131-03-01T00:00"]);
    rename.press("Agree", &[("cutover_at", "2131-04-02T08:00")]).shows("2 Apr 2131, 08:00");
    assert!(bva.get("/inbox").link("View the rename").is_none());
    assert!(placet.signed_in("ann").get("/inbox").link("Vote").is_none());
}

#[test]
fn a_policy_can_require_a_reason_and_the_page_shows_the_end_that_will_apply() {
    let placet = Placet::start();
    placet.vary("remind_after = \"2d\"", "require_justification = true\nmax_duration = '90d'");
    let form = placet.signed_in("ann").get("/_pep/accessRequest?appl=stats&role=User");
    for blank in ["", " \n", "\u{200b}", "."] {
        form.press("Request access", &[("justification", blank)]).is(400).shows("say what you need this for");
    }
    let api = placet
        .technical("stats")
        .post("/access-requests", json!({"user": "fed-ann", "application": "stats"}));
    assert_eq!(api.expect(400)["code"], "no-justification");
    let denied = placet.request(&["User"]);
    let verdict = json!({"decision": "deny", "comment": "Not yet"});
    placet.governor("bva").post(&format!("/access-requests/{denied}/decisions"), verdict).expect(200);

    let address = format!("/requests/{}", placet.request(&["User"]));
    let page = placet.signed_in("bva2").get(&address);
    page.shows("the policy allows 90 days at most")
        .shows("Denied before User First Approver")
        .shows("Not yet");
    assert!(!page.text().contains("No end date"));
    assert!(!placet.signed_in("ann").get(&address).text().contains("Denied before"));
}
