//! The log in sentences, and the evidence for a period.

use std::io::Read;

use crate::harness::*;

#[test]
fn an_auditor_reads_names_and_takes_the_evidence_along() {
    let placet = Placet::start();
    let id = placet.request(&["R&D"]);
    placet.governor("bva").decide(&id, "approve").expect(200);
    placet.technical("forms").call("PATCH", "/users/fed-ann/ail", json!({"add": "Editor"})).expect(200);
    placet.governor("bva").post("/campaigns", json!({"application": "stats"})).expect(201);
    let admin = placet.signed_in("admin");
    let asking = admin
        .get("/admin/people/entry?id=fed-ann")
        .press("Save", &[("active", ""), ("name", "=Zoë O'Brien")]);
    asking.shows("Disable Zoë O'Brien?").shows("Roles that end2");
    assert_eq!(placet.roles("ann", "stats"), json!(["R&D"]));
    asking.press("Yes, disable them", &[]).is(200);

    let log = admin.open("/audit", &[("about", "ann"), ("application", "stats"), ("until", &in_days(1))]);
    log.shows("First Approver approved the request of =Zoë O'Brien for R&D Statistics. R&D");
    assert!(!log.text().contains("Forms Portal changed"));
    assert_eq!(log.field("until"), Some(in_days(1)));
    admin.get("/audit?about=Forms+Portal").shows("Forms Portal changed the roles of =Zoë O'Brien. Editor");
    assert!(!admin.get("/audit").shows("The Administrator disabled =Zoë").text().contains("no wording yet"));

    let report = |from: i64, until: i64| {
        let mut command = placet.command();
        command.args([
            "audit",
            "report",
            "--application",
            "stats",
            "--from",
            &in_days(from),
            "--until",
            &in_days(until),
        ]);
        outcome(command.arg(placet.path("evidence.zip")))
    };
    assert_has(&report(1, -1).1, "must come after");
    assert_has(&report(-9, -2).1, "Grants: 0, changes: 0, reviews: 0, leavers: 0");
    assert_has(&report(-1, 1).1, "reviews: 1, leavers: 1");
    let mut zip = zip::ZipArchive::new(std::fs::File::open(placet.path("evidence.zip")).unwrap()).unwrap();
    let mut read = |name: &str| {
        let mut text = String::new();
        zip.by_name(name).unwrap().read_to_string(&mut text).unwrap();
        text
    };
    assert_has(&read("holders.csv"), &format!("fed-ann,'=Zoë O'Brien,BIT,R&D,approval,First Approver,{id},"));
    assert_has(&read("changes.csv"), "First Approver started an access review of R&D Statistics.");
    assert_has(&read("reviews.csv"), ",R&D,approval,");
    assert!(read("changes.csv").contains("grants.ended") && !read("changes.csv").contains("forms"));
    assert!(read("leavers.csv").ends_with(",0\n") && !read("holders.csv").contains("Editor"));
    assert_has(&read("report.html"), "Approved by First Approver");
    let [receipt, key, checkpoint] = [&format!("receipts/{id}.jws"), "audit-key.pem", "checkpoint.jws"]
        .map(|name| placet.write(&name.replace('/', "-"), &read(name)));
    assert_has(
        &succeed(placet.command().args(["audit", "receipt"]).arg(receipt).arg("--key").arg(key)),
        "fed-bva",
    );
    succeed(placet.command().args(["audit", "verify", "--checkpoint"]).arg(checkpoint));
}
