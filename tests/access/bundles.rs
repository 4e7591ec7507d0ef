//! Bundles, through the console, the pages, the API and the mails.

use crate::harness::*;

#[test]
fn a_bundle_is_followed_as_one_and_an_approver_gets_one_mail() {
    let placet = Placet::start();
    let form = placet.signed_in("admin").get("/admin/bundles").follow("New bundle");
    let save = |grants| {
        form.press(
            "Save",
            &[("id", "analyst"), ("name", "R&D analyst"), ("client", "BIT"), ("grants", grants)],
        )
    };
    save("stats User").is(400).shows("stats User");
    save("stats: Nobody").is(400).shows("Nobody");
    save("stats: User\nforms: Editor\nstats: Power User").shows("Done.");
    assert_has(&placet.apply(&placet.export("catalog")).1, "No changes.");

    let ann = placet.signed_in("ann");
    let page = ann
        .get("/request?search=analyst")
        .follow("R&D analyst")
        .press("Request access", &[("justification", "New job")]);
    page.shows("Granted: sign in again").shows("Waiting for First Approver, Second Approver");
    assert_eq!(ann.get("/requests").attributes(".rows a", "href"), [page.url.path()]);
    let again = placet.governor("ann").post("/bundles/analyst/requests", json!({})).expect(200);
    assert!(page.url.path().ends_with(again["id"].as_str().unwrap()));

    let mail = placet.smtp.await_mail("bva", "requests access to R&D analyst");
    assert!(
        ["Forms Portal: Editor", "Power User, User", "New job"].iter().all(|own| mail.text.contains(own)),
        "{}",
        mail.text
    );
    placet.smtp.await_mail("bva2", "requests access to R&D Statistics");
    let [forms, stats] = [1, 2].map(|part| again["requests"][part]["id"].as_str().unwrap());
    // Whichever part is decided first, the other is not mailed again.
    placet.governor("bva").decide(forms, "deny").expect(200);
    placet
        .signed_in("bva")
        .get(mail.link("/bundle-requests/"))
        .press("Approve selected", &[])
        .shows("Decisions recorded: 1");
    [forms, stats].iter().for_each(|id| placet.await_approval_end(id));
    assert_eq!(
        [placet.roles("ann", "stats"), placet.roles("ann", "forms")],
        [json!(["Power User", "User"]), json!(["ALLOW"])]
    );
    assert_eq!(placet.smtp.to("bva").len(), 1);

    let second =
        placet.governor("admin").post("/bundles/analyst/requests", json!({"user": "fed-ann"})).expect(201);
    assert_eq!(second["left_out"], json!({"stats": "already-held"}));
    ann.get("/").follow("R&D analyst").press("Withdraw all", &[]).shows("Withdrawn");
}
