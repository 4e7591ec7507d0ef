//! The helpdesk, invitations, and the language before a sign-in.

use crate::harness::*;

#[test]
fn the_helpdesk_explains_and_sends_links_and_gains_nothing() {
    let placet = Placet::start();
    placet.vary(
        "name = \"Second Approver\"\npassword = \"test-password-1\"\nplatform_roles = [\"board\"]",
        "name = 'Second Approver'\nplatform_roles = ['helpdesk']",
    );
    placet.register("wiki", "coarse_role = 'User'\nmin_assurance = 400");
    let (desk, ann, admin) = (placet.signed_in("bva2"), placet.signed_in("ann"), placet.signed_in("admin"));
    let page = desk.get("/helpdesk?search=brien").follow("Zoë O'Brien");
    desk.get("/helpdesk/fed-ann?application=wiki")
        .shows("level 400, and their strongest is 200")
        .shows("lack the role “User”");

    page.press("Send a reset link", &[]).shows("on its way");
    let link = placet.smtp.await_mail("ann", "Choose a new password").link("/links/").to_owned();
    until("the mail's record", || {
        desk.get("/helpdesk/fed-ann").text().contains("A link for the account Delivered")
    });
    assert!(!desk.get("/helpdesk/fed-ann").body.contains(link.rsplit('/').next().unwrap()));
    page.press("End all their sign-ins", &[]).shows("Not signed in anywhere");
    assert_eq!(ann.get("/").url.path(), "/login");

    desk.get("/helpdesk/fed-admin").shows("only an administrator can act");
    let token = page.csrf_token();
    let post = |path: &str, name, value| {
        desk.post(path, &[("csrf_token", &token), ("reason", "Test"), (name, value)]).status
    };
    placet.grant("wiki", None);
    let refused = [
        post("/helpdesk/fed-admin", "action", "reset"),
        post("/helpdesk/fed-lead", "action", "sign-out"),
        post("/admin/people/action?id=fed-ann", "action", "reset-totp"),
        post("/admin/people/entry?id=fed-ann", "email", "bva2@example.org"),
        post("/access/wiki?client=BIT&person=fed-ann", "role", "User"),
        desk.get("/_pep/accessRequest?appl=forms&for=fed-ann").shows("not open to you").status,
        desk.get("/audit").status,
    ];
    assert_eq!(refused, [403; 7]);
    admin.get("/").shows("My access");
    assert!(placet.smtp.to("admin").is_empty());
}

#[test]
fn an_invitation_says_so_and_lasts_a_week_and_its_reader_picks_a_language() {
    let placet = Placet::start();
    assert!(
        placet
            .apply(
                "[[users]]\nusername = 'new'\nfederation_id = 'n'\nemail = 'new@example.org'\nname = 'New'"
            )
            .0
    );
    placet.signed_in("admin").get("/admin/people/entry?id=n").press("Mail a link", &[]).is(200);
    let mail = placet.smtp.await_mail("new", "Welcome");
    placet.sql("UPDATE mailed_links SET created_at = created_at - 6 * 86400000");
    let browser = placet.browser();
    let sign_in = browser.get(mail.link("/links/")).press("Choose your password", &[("password", PASSWORD)]);
    sign_in.follow("Deutsch").shows("Passwort vergessen");
    let dutch = browser.get("/requests").follow("Nederlands");
    assert_eq!(
        dutch.press("Aanmelden", &[("username", "new"), ("password", PASSWORD)]).url.path(),
        "/requests"
    );
    browser.get(mail.link("/links/")).is(404);
}
