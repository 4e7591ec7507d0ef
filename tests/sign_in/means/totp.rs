//! Authenticator codes, made by pyotp.

use super::*;

const KEY: &str = "JBSWY3DPEHPK3PXPJBSWY3DPEHPK3PXP";

/// The code of this half minute, or of a later one.
pub fn code(address: &str, steps_ahead: u8) -> String {
    let script =
        "import pyotp, sys, time; print(pyotp.parse_uri(sys.argv[1]).at(time.time(), int(sys.argv[2])))";
    succeed(tool("python").args(["-c", script, address, &steps_ahead.to_string()])).trim().to_owned()
}

pub fn with_authenticator(placet: &Placet, username: &str) -> String {
    let names = format!("username = '{username}'\nemail = '{username}@example.org'\nname = '{username}'");
    placet.configure(&format!("[[users]]\n{names}\ntotp_secret = '{KEY}'"));
    format!("otpauth://totp/test?secret={KEY}")
}

fn enter(page: &Page, code: &str) -> Page {
    page.press("Continue", &[("code", code)])
}

#[test]
fn an_application_demands_a_second_factor_and_the_person_enrols_on_the_way() {
    let placet = Placet::start();
    placet.register(
        "vault",
        "min_assurance = 400\noidc.redirect_uris = [\"https://vault.example.org/callback\"]",
    );
    let (mut vault, browser) = (placet.application("vault"), placet.signed_in("ann"));
    vault.redirect_uri = "https://vault.example.org/callback".into();
    assert!(vault.authorize(&browser, &[("prompt", "none")]).sent("error").is_some());
    let form = vault.authorize(&browser, &[]).shows("A stronger sign-in").follow("Set up an authenticator");
    let address = form.attributes("a[href^=otpauth]", "href").remove(0);
    form.press("Turn on", &[("code", "000000x")]).shows("The code is wrong");
    let recovery = form.press("Turn on", &[("code", &code(&address, 0))]);
    let claims = jwt_part(&vault.exchange(&recovery.follow("Continue"), &[]).expect(200)["id_token"], 1);
    assert_eq!(claims["acr"], "urn:placet:assurance:400");
    assert!(claims["amr"].as_array().unwrap().contains(&json!("otp")));

    let spare = recovery.body.split("<code>").nth(1).unwrap().split('<').next().unwrap();
    let second_step = || placet.browser().get("/login").sign_in("ann");
    enter(&second_step(), spare).shows("My access");
    enter(&second_step(), spare).shows("The code is wrong");
    browser.get("/account").shows("9 recovery codes left");
    assert!(
        !placet.has_kept(spare)
            && !placet.has_kept(&spare.replace('-', ""))
            && !placet.has_kept(address.split("secret=").nth(1).unwrap().split('&').next().unwrap())
    );

    placet
        .signed_in("admin")
        .open("/admin/people", &[("search", "ann")])
        .follow("Zoë")
        .press("Reset the authenticator", &[])
        .shows("Done.");
    assert!(!is_signed_in(&browser));
    placet.signed_in("ann");
}

#[test]
fn a_code_works_once_and_nothing_gets_around_it() {
    let placet = Placet::start();
    let address = with_authenticator(&placet, "ann");
    let pages = race(4, |_| placet.browser().get("/login").sign_in("ann"));
    assert!(!is_signed_in(&pages[0].browser));
    placet.browser().get(pages[0].url.as_str()).shows("began in another browser");
    let now = code(&address, 0);
    assert_eq!(
        race(4, |number| enter(&pages[number], &now).url.path() == "/").iter().filter(|won| **won).count(),
        1
    );

    let (halfway, registration) =
        (placet.browser().get("/login").sign_in("ann"), placet.browser().get("/register"));
    (0..6).for_each(|_| {
        drop(registration.press("Continue", &[("name", "A stranger"), ("email", "ann@example.org")]))
    });
    placet.browser().get("/reset").press("Send the link", &[("username", "ann")]);
    let link = placet.browser().get(placet.smtp.await_mail("ann", "new password").link("/links/"));
    let page = link.press("Save", &[("password", PASSWORD)]).sign_in("ann");
    page.shows("Enter your code");
    enter(&halfway, &code(&address, 1)).shows("This attempt has expired");
    (0..6).for_each(|_| drop(enter(&page, "wrong")));
    enter(&page, &code(&address, 1)).is(429).shows("too many wrong codes");
    succeed(placet.command().args(["reset-totp", "ann"]));
    placet.signed_in("ann");
}

#[test]
fn a_policy_demands_a_level_of_its_approvers() {
    let placet = Placet::start();
    let policy = "{ client = 'BIT', approver_assurance = 400, stages = [{ approvers = ['bva'] }] }";
    placet.configure(&format!(
        "[[applications]]\nid = 'stats'\nname = 'S'\nroles = ['User']\npolicies = [{policy}]"
    ));
    let (id, browser, api) = (placet.request(&["User"]), placet.signed_in("bva"), placet.governor("bva"));
    api.decide(&id, "approve").is(403);
    let address = with_authenticator(&placet, "bva");
    let link = placet.smtp.await_mail("bva", "requests access").link("approve").to_owned();
    let step_up = browser.get(&link).shows("A stronger sign-in").sign_in("bva");
    enter(&step_up, &code(&address, 0)).shows("Confirm your approval").press("Approve", &[]);
    until("the grant", || placet.status(&id) == "granted");
}
