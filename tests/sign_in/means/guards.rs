//! Levels that hold: for platform roles, for deputies, and against a stolen password that would raise itself.

use super::oidc_upstream::{add_providers, go_to};
use super::totp::{code, with_authenticator};
use super::*;

const STRONGER: &str = "A stronger sign-in is needed";

/// Sets up an authenticator from a page that offers it, and goes on to where the person was.
fn enrol(offer: &Page) -> Page {
    turn_on(&offer.follow("Set up an authenticator"))
}

fn turn_on(form: &Page) -> Page {
    let address = form.attributes("a[href^=otpauth]", "href").remove(0);
    form.press("Turn on", &[("code", &code(&address, 0))]).follow("Continue")
}

fn printed_link(printed: &str) -> &str {
    printed.lines().last().unwrap()
}

impl Placet {
    fn token_of(&self, browser: &Browser) -> Api {
        let automation = self.application("automation");
        automation.api(&automation.tokens(browser, &[("scope", "openid governance")]))
    }
}

#[test]
fn a_platform_role_takes_its_level_also_where_it_only_stands_in_for_others() {
    let placet = Placet::start_with("admin_assurance = 400");
    let (admin, weak_token) = (placet.signed_in("admin"), placet.governor("admin"));
    let refused = weak_token.get("/catalog").expect(403);
    assert_eq!(refused["code"], "needs-assurance");
    assert_has(refused["detail"].as_str().unwrap(), "400");

    // The board's cases and a request without approvers know the person's roles from the store, not from the sign-in.
    let proposal = json!({"kind": "new-value", "name": "Steward", "use_case": "Test"});
    let case = placet.governor("ann").post("/change-requests", proposal).expect(201)["id"].clone();
    let vote = |api: &Api| {
        api.post(
            &format!("/change-requests/{}/votes", case.as_str().unwrap()),
            json!({"decision": "approve"}),
        )
        .status
    };
    let own = json!({"kind": "new-value", "name": "Keeper", "use_case": "Test"});
    weak_token.post("/change-requests", own).expect(201);
    placet.vary("approvers = [\"bva\", \"bva2\"] }]\nremind", "approvers = ['ann'] }]\nremind");
    let request = placet.request(&["User"]);
    assert!([403, 404].contains(&vote(&weak_token)));
    weak_token.decide(&request, "approve").expect(403);
    weak_token.post("/absences", json!({"deputy": "bva", "until": in_days(3)})).expect(403);
    admin.get(&format!("/requests/{request}")).shows(STRONGER);
    assert_has(
        &outcome(placet.command().arg("doctor")).1,
        "have yet to add a means that opens the console: admin",
    );

    enrol(admin.get("/").follow("Administration").shows(STRONGER)).shows("Waiting for a decision");
    // A first second factor ends the other sign-ins.
    weak_token.get("/catalog").expect(401);
    let token = placet.token_of(&admin);
    token.get("/catalog").expect(200);
    assert_eq!(vote(&token), 200);
    assert_eq!(token.decide(&request, "approve").expect(200)["status"], "granted");
    let receipt = jwt_part(&json!(admin.get(&format!("/requests/{request}/receipt")).body.trim()), 1);
    assert_eq!(receipt["decisions"][0]["means"], json!(["password", "code"]));
}

#[test]
fn the_first_run_offers_the_guards_and_the_operator_has_a_way_back() {
    let mut placet = Placet::prepare(Security::Plain, "").serving();
    let doctor = |placet: &Placet| outcome(placet.command().arg("doctor")).1;
    for finding in ["admin_assurance is off", "confirm_first_factor is off", "public_url has an IP address"] {
        assert_has(&doctor(&placet), finding);
    }
    let link = placet.output().split_whitespace().find(|word| word.contains("/setup/")).unwrap().to_owned();
    let create = |password| {
        let names = [
            ("name", "Ada Lovelace"),
            ("username", "ada"),
            ("email", "ada@example.org"),
            ("password", password),
        ];
        let ticked = [("admin_assurance", "true"), ("confirm_first_factor", "true")];
        placet.browser().get(&link).press("Create the administrator", &[&names[..], &ticked].concat())
    };
    create("password").is(400).shows("among the first that anyone would guess");
    create("Ada.Lovelace1815").is(400).shows("made of your name");
    let console = enrol(create(PASSWORD).shows(STRONGER));
    assert_eq!(console.url.path(), "/admin");
    console.browser.get("/account").shows("this is an IP address");
    assert!(!doctor(&placet).contains("is off"));

    // She loses her device and her recovery codes, and no mail arrives.
    let printed = succeed(placet.command().args(["person", "reset", "ada"]));
    assert!(!is_signed_in(&console.browser));
    let browser = placet.signed_in("ada");
    browser.get("/admin").follow("Set up an authenticator").shows("follow a link");
    let (back, unused) =
        (printed_link(&printed), succeed(placet.command().args(["person", "invite", "ada"])));
    browser.get(printed_link(&unused)).shows("Confirm that it is you");
    // The link takes no password of hers, which she may have forgotten too.
    let browser =
        placet.browser().get(back).press("Get back into your account", &[("password", PASSWORD)]).browser;
    enrol(&browser.get("/admin")).shows("Waiting for a decision");
    placet.browser().get(back).is(404);

    placet = placet.with_settings("admin_assurance = 500", "");
    assert_has(&fail(placet.command().arg("doctor")), "no means here gives level 500");
    succeed(placet.command().args(["person", "reset", "ada"]));
    let lowered = std::fs::read_to_string(placet.path("placet.toml")).unwrap().replace("= 500", "= 100");
    placet.write("placet.toml", &lowered);
    placet.serving().signed_in("ada").get("/admin").shows("Waiting for a decision");
}

#[test]
fn a_stolen_password_cannot_raise_itself() {
    let (placet, _provider) = add_providers(Placet::start_with("confirm_first_factor = true"), "");
    let thief = placet.signed_in("bva");
    let asking = thief.get("/account/totp");
    asking.shows("follow a link");
    thief.get("/account").press("Link itsme", &[]).shows("follow a link");
    let matched = go_to(&placet, "itsme").press("Confirm", &[("sub", "the thief")]).sign_in("bva");
    assert_eq!(placet.claims_of(&matched.shows("follow a link").browser)["acr"], "urn:placet:assurance:200");
    assert_eq!(placet.sql("SELECT count(*) FROM linked_identities"), "0");

    // Nor by having the link sent elsewhere.
    placet.token_of(&thief).call("PATCH", "/me", json!({"email": "thief@example.org"})).expect(200);
    thief.get(placet.smtp.await_mail("thief", "new e-mail address").link("/links/")).shows("follow a link");

    asking.press("Send the link", &[]).shows("on its way to bva@example.org");
    let mail = placet.smtp.await_mail("bva", "stronger way");
    assert_eq!(placet.signed_in("ann").get(mail.link("/links/")).url.path(), "/login");
    let owner = placet.browser().get(mail.link("/links/")).sign_in("bva");
    let form = owner.press("Confirm that it is you", &[]);
    thief.get("/account/totp").shows("follow a link");
    turn_on(&form);
    assert!(!is_signed_in(&thief));
    placet.smtp.await_mail("bva", "an authenticator was added");
    form.browser.get("/account").press("Turn off", &[]);
    placet.smtp.await_mail("bva", "the authenticator was removed");

    placet
        .signed_in("admin")
        .get("/admin/people/entry?id=fed-ann")
        .press("Invite to add a second factor", &[]);
    let invited = placet.signed_in("ann").get(placet.smtp.await_mail("ann", "stronger way").link("/links/"));
    enrol(&invited.press("Confirm that it is you", &[]));
    let (admin, other) = (placet.governor("admin"), placet.governor("lead"));
    assert_eq!(admin.get("/users/fed-ann/means").expect(200)["authenticator"], true);
    other.get("/users/fed-ann/means").expect(403);
    admin.call("DELETE", "/users/fed-admin/second-factors", Value::Null).expect(403);
    admin.call("DELETE", "/users/fed-ann/second-factors", Value::Null).is(204);
    placet.smtp.await_mail("ann", "an administrator removed the second factors");
    placet.signed_in("ann");
}

#[test]
fn naming_a_deputy_takes_the_level_that_deciding_does() {
    let placet = Placet::start();
    let absence = json!({"deputy": "lead", "until": in_days(7)});
    let (browser, weak) = (placet.signed_in("bva"), placet.governor("bva"));
    weak.post("/absences", absence.clone()).expect(201);
    placet.vary("remind_after = \"2d\"", "approver_assurance = 400");

    // What was named before the policy was raised does not reach as far.
    let (request, address) = (placet.request(&["User"]), with_authenticator(&placet, "lead"));
    let deputy =
        placet.browser().get("/login").sign_in("lead").press("Continue", &[("code", &code(&address, 0))]);
    let deputy = placet.token_of(&deputy.browser);
    assert_eq!(deputy.decide(&request, "approve").expect(403)["code"], "deputy-named-weakly");

    placet.sql("UPDATE absences SET level = NULL");
    deputy.decide(&request, "approve").expect(403);
    weak.call("DELETE", "/absences", Value::Null).is(204);
    assert_eq!(weak.post("/absences", absence).expect(403)["code"], "needs-assurance");
    let form = enrol(&browser.get("/absence").follow("Confirm who you are"));
    form.press("Save", &[("deputy", "lead"), ("until", &in_days(7))]).shows("stands in for you");
    assert_eq!(deputy.decide(&request, "approve").expect(200)["status"], "granted");
}

#[test]
fn a_guessable_password_is_refused_except_from_a_catalog() {
    let placet = Placet::start();
    let entry =
        "[[users]]\nusername = 'max'\nemail = 'max@example.org'\nname = 'Max Muster'\npassword = 'password'";
    let (applied, printed) = placet.apply(entry);
    assert!(
        applied && printed.contains("warning: user \"max\": the password is one of the commonest"),
        "{printed}"
    );
    assert!(!placet.apply(entry).1.contains("warning"));
    let user = json!({"username": "eva", "email": "eva@example.org", "name": "Eva Muster", "password": "evamuster1"});
    let answer = placet.governor("admin").post("/catalog", json!({"users": [user]})).expect(200);
    assert_has(answer["warnings"][0].as_str().unwrap(), "own name");

    let account = placet
        .browser()
        .get("/login?next=/account")
        .press("Sign in", &[("username", "max"), ("password", "password")]);
    let change = |new| account.press("Save the password", &[("current", "password"), ("password", new)]);
    change("Passw0rd!").is(400).shows("anyone would guess");
    change("max.muster.88").is(400).shows("made of your name");
    placet.browser().get("/reset").press("Send the link", &[("username", "max")]);
    let reset = placet.browser().get(placet.smtp.await_mail("max", "new password").link("/links/"));
    reset.press("Save", &[("password", "iloveyou1")]).is(400).shows("anyone would guess");
    change("green kayaks in fog").shows("Your password is saved");
    placet.smtp.await_mail("max", "a password was set");
}

#[test]
fn someone_who_has_followed_the_link_links_a_strong_provider_on_their_way() {
    let (placet, _provider) = add_providers(Placet::start_with("confirm_first_factor = true"), "");
    let through_itsme = |browser: &Browser| {
        let page = browser.get("/login?next=/absence&level=450&prompt=login");
        page.press("Continue with itsme", &[]).press("Confirm", &[("sub", "ann")]).sign_in("ann")
    };
    let browser = placet.browser();
    through_itsme(&browser).press("Send the link", &[]);
    let link = placet.smtp.await_mail("ann", "stronger way");
    assert_eq!(browser.get(link.link("/links/")).press("Confirm that it is you", &[]).url.path(), "/absence");
    assert_eq!(through_itsme(&browser).url.path(), "/absence");
    assert_eq!(placet.claims_of(&browser)["acr"], "urn:placet:assurance:450");
}
