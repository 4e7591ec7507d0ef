//! A grant's whole life, through the pages.

use placet_domain::Span;
use placet_store::Clock;

use crate::harness::*;

const FORM: &str = "/_pep/accessRequest?appl=stats";

#[test]
fn a_policy_asks_its_questions_and_an_approver_asks_another() {
    let placet = Placet::start();
    placet.vary(
        "remind_after = \"2d\"",
        "questions = [{ id = 'unit', text = 'Which <unit>?', required = true, choices = ['R&D', 'Sales'] }]",
    );
    let form = placet.signed_in("ann").get(FORM);
    form.press("Request access", &[("role", "User")])
        .is(400)
        .shows("Please answer this question: Which <unit>?");
    form.press("Request access", &[("role", "User"), ("answer.unit", "Other")]).is(400);
    let own =
        form.press("Request access", &[("role", "User"), ("answer.unit", "R&D")]).follow("View the request");
    own.shows("Waiting for First Approver, Second Approver").shows("Expires");
    let mail = placet.smtp.await_mail("bva", "requests access");
    assert_has(&mail.text, "Which <unit>?: R&D");

    placet.signed_in("bva").get(mail.link("approve")).press("Send the question", &[("text", "Since when?")]);
    let question = placet.smtp.await_mail("ann", "A question");
    let answered = own
        .browser
        .get(question.link("/requests/"))
        .shows("Since when?")
        .press("Send the answer", &[("text", "May")]);
    assert_has(&placet.smtp.await_mail("bva", "Answered").text, "Message: May");
    answered.press("Nudge", &[]).shows("You can do so again from");
    answered.press("Nudge", &[]).is(409);

    let body = json!({"user": "fed-lead", "application": "stats", "roles": ["User"], "answers": {"unit": "Sales"}, "valid_from": "2131-01-01"});
    let made = placet.technical("stats").post("/access-requests", body).expect(201);
    assert_eq!(
        (&made["answers"]["unit"], &made["valid_from"]),
        (&json!("Sales"), &json!("2130-12-31T23:00:00Z"))
    );
}

#[test]
fn a_deputy_decides_several_from_the_inbox_and_learns_which_was_too_late() {
    let placet = Placet::start();
    let ids = ["User", "R&D", "Power User"].map(|role| placet.request(&[role]));
    let absence = placet.signed_in("bva").get("/absence");
    absence.press("Save", &[("deputy", "nobody"), ("until", &in_days(7))]).is(400).shows("No active person");
    let planned = absence.press("Save", &[("deputy", "lead"), ("until", &in_days(7))]);
    assert_has(&placet.smtp.await_mail("lead", "requests access").text, "You stand in for: First Approver");

    let inbox = placet.signed_in("lead").get("/inbox");
    inbox.press("Approve selected", &[]).is(400).shows("Select at least one");
    placet.governor("bva2").decide(&ids[2], "deny").expect(200);
    let after = inbox.press("Approve selected", &ids.each_ref().map(|id| ("request", id.as_str())));
    after.shows("Decisions recorded: 2.").shows("already been denied by Second Approver");
    ids.iter().for_each(|id| placet.await_approval_end(id));
    assert_eq!(placet.roles("ann", "stats"), json!(["R&D", "User"]));
    assert!(!planned.press("Remove the absence", &[]).is(200).text().contains("stands in for you"));
    inbox
        .browser
        .get(&format!("/requests/{}", ids[0]))
        .shows("Approved by Team Lead on behalf of First Approver");
}

#[test]
fn a_bva_grants_reviews_and_revokes_and_the_holder_reads_why() {
    let placet = Placet::start();
    let (bva, ann) = (placet.signed_in("bva"), placet.signed_in("ann"));
    for name in ["lead", "nobody"] {
        ann.get(&format!("{FORM}&for={name}")).is(403).shows("You are not allowed");
    }
    let fields = [("role", "User"), ("role", "R&D"), ("role", "Power User"), ("justification", "Joins us")];
    bva.get(&format!("{FORM}&for=ann")).press("Request and approve", &fields).shows("Granted: sign in again");
    placet.smtp.await_mail("ann", "granted");
    let holders = bva.get("/inbox").follow("My applications").follow("R&D Statistics");
    holders
        .shows("Has never signed in")
        .follow("Zoë")
        .press("Revoke Power User", &[("reason", "Too <much>")]);

    let campaign = holders.follow("Access reviews").press("Start the review", &[("unanswered", "keep")]);
    let other =
        placet.signed_in("bva2").get(placet.smtp.await_mail("bva2", "Please review").link("/campaigns/"));
    other.press("Revoke selected", &[("item", "1"), ("comment", "=1+1")]).shows("Decisions recorded: 1.");
    campaign.press("Keep selected", &[("item", "1"), ("item", "2")]).shows("Decisions recorded: 1.");
    assert_has(&placet.smtp.await_mail("bva", "is over").text, "Revoked: 1");
    let report = campaign.follow("Download the report").body;
    assert_has(&report, "fed-ann,Zoë O'Brien,ann@example.org,BIT,R&D,approval,,revoked,Second Approver,");
    assert_has(&report, ",'=1+1\n");

    assert_eq!(placet.roles("ann", "stats"), json!(["User"]));
    let why = ann.get("/").follow("Why these roles");
    why.shows("Approved by First Approver")
        .shows("The policy asked for: one approval")
        .shows("Too <much>")
        .shows("in an access review");
    why.press("Give back User", &[("reason", "Done")]).shows("No roles");
}

#[test]
fn the_warning_before_an_end_leads_to_an_extension() {
    let placet = Placet::start();
    let decision = json!({"decision": "approve", "valid_until": Clock::default().now() + Span::seconds(24)});
    let (bva, ann) = (placet.governor("bva"), placet.signed_in("ann"));
    bva.post(&format!("/access-requests/{}/decisions", placet.request(&["R&D"])), decision).expect(200);
    let form = ann.get(placet.smtp.await_mail("ann", "ends soon").link("extend"));
    form.press("Request access", &[]).shows("Your request has been sent").shows("RolesR&D");
}

#[test]
fn an_end_that_has_passed_needs_a_new_date_and_a_date_names_its_zone() {
    let placet = Placet::start();
    let (api, bva) = (placet.technical("stats"), placet.governor("bva"));
    let soon = Clock::default().now() + Span::seconds(4);
    let ask = |role| {
        api.post(
            "/access-requests",
            json!({"user": "fed-ann", "application": "stats", "roles": [role], "valid_until": soon}),
        )
        .expect(201)
    };
    let [dated, endless] = ["User", "R&D"]
        .map(|role| format!("/access-requests/{}/decisions", ask(role)["id"].as_str().unwrap()));
    until("the end to pass", || Clock::default().now() > soon);
    assert_eq!(bva.post(&dated, json!({"decision": "approve"})).expect(400)["code"], "end-has-passed");

    let granted = bva.post(&dated, json!({"decision": "approve", "valid_until": "2031-03-31"})).expect(200);
    assert_eq!(granted["valid_until"], "2031-03-31T21:59:59.999Z");
    assert_has(&placet.smtp.await_mail("ann", "granted").text, "31 Mar 2031, 23:59 CEST");
    placet.signed_in("ann").get("/").shows("31 Mar 2031, 23:59 CEST");
    assert_eq!(
        bva.post(&endless, json!({"decision": "approve", "valid_until": null})).expect(200)["valid_until"],
        Value::Null
    );
}

#[test]
fn after_an_erasure_no_table_names_the_person_and_the_chain_verifies() {
    let placet = Placet::start();
    let id = placet.request(&["User"]);
    placet.governor("bva").decide(&id, "approve").expect(200);
    placet.await_approval_end(&id);
    assert_eq!(placet.roles("ann", "stats"), json!(["User"]));
    let ann = placet.signed_in("ann");
    assert_eq!(
        ann.get("/account").follow("Download all").json()["requests"][0]["justification"],
        "For R&D <work>"
    );
    assert_has(&succeed(placet.command().args(["person", "export", "ann"])), "Zoë O'Brien");
    let checkpoint = placet.write("checkpoint.jws", &succeed(placet.command().args(["audit", "checkpoint"])));

    succeed(placet.command().args(["person", "erase", "ann"]));
    assert_eq!(ann.get("/").url.path(), "/login");
    let dump = "import sqlite3, sys; print(*sqlite3.connect(sys.argv[1]).iterdump())";
    let tables = succeed(tool("python").args(["-c", dump]).arg(placet.path("placet-data/placet.db")));
    assert_has(&tables, "First Approver");
    assert_eq!(["Brien", "brien", "ann@", "<work>"].into_iter().find(|detail| tables.contains(detail)), None);
    succeed(placet.command().args(["audit", "verify", "--checkpoint"]).arg(checkpoint));
    placet
        .signed_in("bva")
        .get(&format!("/requests/{id}"))
        .shows("Erased person")
        .shows("Approved by First Approver");
}

#[test]
fn a_deputy_whose_days_are_over_is_told_so() {
    let placet = Placet::start();
    let planned =
        placet.signed_in("bva").get("/absence").press("Save", &[("deputy", "lead"), ("until", &in_days(7))]);
    placet.request(&["User"]);
    let mail = placet.smtp.await_mail("lead", "requests access");
    planned.press("Remove the absence", &[]);
    let page = placet.signed_in("lead").get(mail.link("approve"));
    assert!(!page.is(404).shows("no longer waits for you").text().contains("Zoë"));
}
