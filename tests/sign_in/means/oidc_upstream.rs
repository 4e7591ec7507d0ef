//! itsme and FAS, played by oidc-provider.

use std::process::Command;

use super::*;

const NUMBER: &str = "85073003328";
const LOTTE: [(&str, &str); 4] = [
    ("sub", "pairwise-1"),
    ("given_name", "Lotte"),
    ("family_name", "Peeters"),
    ("email", "ann@example.org"),
];

/// `fas_settings` are further keys of that upstream.
fn start(fas_settings: &str) -> (Placet, Process) {
    add_providers(Placet::start(), fas_settings)
}

pub fn add_providers(placet: Placet, fas_settings: &str) -> (Placet, Process) {
    let port = free_port();
    let mut node = Command::new("node");
    node.arg(project_path("tests/peers/openid_provider.mjs")).arg(port.to_string()).arg(&placet.url);
    let provider = Process::start(&mut node, &placet.path("provider.log")).listening_at("127.0.0.2", port);
    let entry = |id: &str, oidc: &str| {
        format!(
            "[[upstreams]]\nid = '{id}'\nname = '{id}'\npreset = '{id}'\noidc = {{ issuer = 'http://127.0.0.2:{port}', client_id = '{id}', {oidc} }}\n"
        )
    };
    placet.configure(
        &(entry("itsme", "service_code = 'TEST'")
            + &entry("fas", "secret = 'fas secret+0123456789'")
            + fas_settings),
    );
    (placet, provider)
}

pub fn go_to(placet: &Placet, provider: &str) -> Page {
    placet.browser().get("/login").press(&format!("Continue with {provider}"), &[])
}

#[test]
fn itsme_is_matched_with_an_account_once() {
    let (placet, _provider) = start("");
    let matching =
        go_to(&placet, "itsme").shows("openid service:TEST").shows("acr_basic").press("Confirm", &LOTTE);
    assert!(!is_signed_in(&matching.shows(MATCHING).browser), "an equal address links nothing");
    placet.browser().get(matching.url.as_str()).shows("began in another browser");
    matching
        .press("Sign in", &[("username", "ann"), ("password", "a guess")])
        .shows(MATCHING)
        .sign_in("ann")
        .shows("My access");

    let browser = go_to(&placet, "itsme").press("Confirm", &LOTTE).browser;
    let claims = placet.claims_of(&browser);
    assert_eq!([&claims["sub"], &claims["acr"]], ["fed-ann", "urn:placet:assurance:450"]);
    placet.smtp.await_mail("ann", "an identity was linked");
    let demanding = [("acr_values", "urn:placet:assurance:450")];
    placet
        .application("stats")
        .authorize(&placet.browser(), &demanding)
        .press("Continue with itsme", &[])
        .shows("acr_advanced");
    placet
        .signed_in("bva")
        .get("/account")
        .press("Link itsme", &[])
        .press("Confirm", &LOTTE)
        .shows("linked to another account");
    browser.get("/account").press("Remove itsme", &[]).shows("The identity is removed");
    go_to(&placet, "itsme").press("Confirm", &LOTTE).shows(MATCHING);
    placet.smtp.await_mail("ann", "an identity was removed");
}

#[test]
fn a_new_account_needs_a_verified_address_and_keeps_its_last_way_in() {
    let (placet, _provider) = start("");
    let form = go_to(&placet, "itsme").press("Confirm", &LOTTE).follow("Create an account");
    assert_eq!(form.field("name").unwrap(), "Lotte Peeters");
    let browser =
        form.press("Continue", &[("email", "lotte@example.org")]).shows("Check your mail").browser.clone();
    let mail = placet.smtp.await_mail("lotte", "Confirm your e-mail address");
    placet.browser().get(mail.link("/links/")).shows("in the browser in which you began");
    assert!(!is_signed_in(&browser));
    browser.get(mail.link("/links/")).press("Create the account", &[]).shows("My access");
    browser.get("/account/totp").press("Remove itsme", &[]).shows("your last way to sign in");
    // Her mailbox must not become a weaker way in.
    let links = placet.sql("SELECT count(*) FROM mailed_links");
    placet.browser().get("/reset").press("Send the link", &[("username", "lotte@example.org")]).is(200);
    assert_eq!(placet.sql("SELECT count(*) FROM mailed_links"), links);

    placet.configure("[[users]]\nusername = 'lotte@example.org'\nemail = 'lotte@example.org'\nname = 'Lotte'\nactive = false");
    go_to(&placet, "itsme").press("Confirm", &LOTTE).shows("This account is disabled");
}

#[test]
fn fas_gives_its_level_and_never_the_national_number() {
    let (placet, _provider) = start("existing_only = true");
    let citizen = |sub, level| [("sub", sub), ("egovNRN", NUMBER), ("acr", level)];
    go_to(&placet, "fas").press("Confirm", &[("sub", "0")]).shows("did not send “egovNRN”");
    let matching = go_to(&placet, "fas").press("Confirm", &citizen("1", "urn:be:fedict:iam:fas:Level200"));
    assert_eq!(matching.link("Create an account"), None);
    matching.browser.get(matching.url.as_str().replace("/login", "/register").as_str()).is(403);
    assert_eq!(placet.claims_of(&matching.sign_in("ann").browser)["acr"], "urn:placet:assurance:200");

    let stats = placet.application("stats");
    let step_up = stats.authorize(&placet.signed_in("ann"), &[("acr_values", "urn:placet:assurance:500")]);
    assert!(!step_up.text().contains("itsme") && !step_up.body.contains("type=\"password\""));
    let back = step_up
        .press("Continue with fas", &[])
        .shows("Level500")
        .press("Confirm", &citizen("2", "urn:be:fedict:iam:fas:Level500"));
    let claims = jwt_part(&stats.exchange(&back, &[]).expect(200)["id_token"], 1);
    assert_eq!([&claims["sub"], &claims["acr"]], ["fed-ann", "urn:placet:assurance:500"]);
    assert!(
        !claims.to_string().contains(NUMBER) && !placet.has_kept(NUMBER) && !placet.has_kept("fas secret")
    );
}

#[test]
fn each_failure_is_explained_and_offers_another_try() {
    let (placet, provider) = start("encrypted = true");
    go_to(&placet, "itsme")
        .press("Refuse", &[])
        .shows("cancelled or refused")
        .sign_in("ann")
        .shows("My access");
    go_to(&placet, "fas")
        .press("Confirm", &[("sub", "1"), ("egovNRN", NUMBER)])
        .shows("could not be accepted");
    assert_has(&placet.output(), "a token is not encrypted");
    placet.browser().get("/upstream/itsme/callback?state=unknown&code=1").shows("This attempt has expired");
    drop(provider);
    go_to(&placet, "itsme").is(502).shows("could not be reached").shows("Continue with itsme");
    assert!(placet.has_kept("sign-in.failed"));
}

#[test]
fn a_weak_provider_cannot_stand_in_for_the_second_factor_in_matching() {
    let (placet, _provider) = start("");
    let weak = [("sub", "1"), ("egovNRN", NUMBER), ("acr", "urn:be:fedict:iam:fas:Level200")];
    go_to(&placet, "fas").press("Confirm", &weak).sign_in("ann");
    let address = totp::with_authenticator(&placet, "ann");
    // One subject, since the provider keeps one session per browser.
    let matching = go_to(&placet, "itsme").press("Confirm", &weak[..1]);
    let step = matching.press("Continue with fas", &[]).press("Confirm", &weak);
    assert!(!is_signed_in(&step.shows("Enter your code").browser));
    step.press("Continue", &[("code", &totp::code(&address, 0))])
        .browser
        .get("/account")
        .shows("Remove itsme");
}

#[test]
fn two_accounts_race_for_one_identity() {
    let (placet, _provider) = start("");
    let names = ["ann", "bva", "bva2", "lead"];
    let pages = names.map(|_| go_to(&placet, "itsme").press("Confirm", &LOTTE));
    let outcomes = race(4, |number| pages[number].sign_in(names[number]).text());
    assert_eq!(outcomes.iter().filter(|text| text.contains("linked to another account")).count(), 3);
    assert_eq!(pages.iter().filter(|page| is_signed_in(&page.browser)).count(), 1);
}
