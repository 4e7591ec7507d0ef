//! Registration, and forgotten and changed passwords.

use super::*;

const NEW: [(&str, &str); 1] = [("password", "another-password-2")];

#[test]
fn a_newcomer_registers_and_comes_back_to_the_application() {
    let placet = Placet::start();
    let (stats, browser) = (placet.application("stats"), placet.browser());
    let form = stats.authorize(&browser, &[]).follow("Create an account");
    form.shows("R&D Statistics").press("Continue", &[("name", "Zoë"), ("email", "no address")]).is(400);
    let register = |email| form.press("Continue", &[("name", "Zoë <b>"), ("email", email)]).text();
    assert_eq!(register("zoe@example.org"), register("ANN@example.org"));
    placet.smtp.await_mail("ann", "You already have an account");

    let mail = placet.smtp.await_mail("zoe", "Activate your account");
    for _scanner in 0..2 {
        placet.browser().get(mail.link("/links/")).is(200);
    }
    let page = placet.browser().get(mail.link("/links/"));
    page.press("Activate", &[("password", "short")]).is(400);
    let tokens = stats.exchange(&page.press("Activate", &NEW), &[]).expect(200);
    let claims = jwt_part(&tokens["id_token"], 1);
    assert_eq!([&claims["name"], &claims["acr"]], ["Zoë <b>", "urn:placet:assurance:200"]);
    assert_ne!(placet.browser().get(mail.link("/links/")).status, 200);

    placet.register("shop", "urls = [\"https://shop.example.org/\"]");
    let deep = placet
        .browser()
        .open("/register", &[("appl", "shop"), ("returnURL", "https://shop.example.org/cart")]);
    deep.shows("The shop").press("Continue", &[("name", "Max"), ("email", "max@example.org")]);
    let back = placet
        .browser()
        .get(placet.smtp.await_mail("max", "Activate").link("/links/"))
        .press("Activate", &NEW);
    assert_eq!(back.header("location"), "https://shop.example.org/cart");
}

#[test]
fn registration_can_be_turned_off() {
    let placet = Placet::prepare(Security::Plain, "").with_catalog();
    placet.write(
        "placet.toml",
        &format!("registration = false\n{}", std::fs::read_to_string(placet.path("placet.toml")).unwrap()),
    );
    let placet = placet.serving();
    assert_eq!(placet.browser().get("/login").link("Create an account"), None);
    placet.browser().get("/register").is(403).shows("cannot be created");
}

#[test]
fn a_reset_or_a_change_of_password_ends_the_other_sign_ins() {
    let placet = Placet::start();
    let (earlier, form) = (placet.signed_in("ann"), placet.browser().get("/login").follow("Forgot"));
    let ask = |name| form.press("Send the link", &[("username", name)]).text();
    assert_eq!([ask("nobody"), ask("gone")], [ask("ann"), ask("nobody@example.org")]);
    let mail = placet.smtp.await_mail("ann", "Choose a new password");
    assert!(is_signed_in(&earlier));
    assert_eq!(placet.sql("SELECT person_id FROM mailed_links ORDER BY 1"), "fed-ann\nfed-gone");
    let (link, browser) = (placet.browser().get(mail.link("/links/")), placet.browser());
    link.press("Save", &NEW).shows("Your new password is saved");
    assert_ne!(link.press("Save", &[("password", "a-third-password-3")]).status, 200);
    assert!(!is_signed_in(&earlier));
    assert_eq!(browser.get("/login").sign_in("ann").url.path(), "/login");
    for browser in [&browser, &earlier] {
        browser.get("/login").press("Sign in", &[("username", "ann"), NEW[0]]).shows("My access");
    }

    let change = |current| {
        browser.get("/account").press("Save the password", &[("current", current), ("password", PASSWORD)])
    };
    change("a guess").shows("The current password is wrong");
    change(NEW[0].1).shows("Your password is saved");
    assert!(is_signed_in(&browser) && !is_signed_in(&earlier));
    placet.signed_in("ann");
}
