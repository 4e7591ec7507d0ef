//! Logouts that a service provider begins.

use super::logout::listener;
use super::saml::{message, post, query, response, start};
use crate::harness::*;

fn logout(placet: &Placet, index: &str) -> String {
    let content = format!("<saml:NameID>fed-ann</saml:NameID><p:SessionIndex>{index}</p:SessionIndex>");
    message(placet, "LogoutRequest", "", &content)
}

/// Gives the session's index.
fn sign_in(browser: &Browser) -> String {
    let xml = response(&browser.get("/saml/launch/sp"));
    xml.split("SessionIndex=\"").nth(1).unwrap().split('"').next().unwrap().to_owned()
}

#[test]
fn it_is_a_success_only_once_every_application_has_confirmed() {
    let placet = start("", "");
    let (application, stub) = listener(&placet, "app");
    for (status, is_partial) in [(503, true), (200, false)] {
        stub.answer_with(status);
        let browser = placet.signed_in("ann");
        application.tokens(&browser, &[]);
        let answer = response(&post(&browser, "slo", &logout(&placet, &sign_in(&browser))));
        assert_eq!(answer.contains("PartialLogout"), is_partial, "{answer}");
    }
}

#[test]
fn a_stale_or_faulty_one_asks_and_signs_out() {
    let placet = start("", "");
    let browser = placet.signed_in("ann");
    let answer =
        post(&browser, "slo", &logout(&placet, "forgotten")).shows("Sign out?").press("Sign out", &[]);
    assert_has(&response(&answer), "InResponseTo=\"_1\"");
    assert_eq!(browser.get("/").url.path(), "/login");

    let browser = placet.signed_in("ann");
    let faulty = logout(&placet, &sign_in(&browser)).replace("Version=\"2.0\"", "Version=\"1.1\"");
    post(&placet.browser(), "slo", &faulty).is(400).follow("Sign out").shows("You are signed out");
    post(&browser, "slo", &faulty).is(400).shows("Version").press("Sign out", &[]);
    assert_eq!(browser.get("/").url.path(), "/login");
}

#[test]
fn a_post_may_be_deflated() {
    let placet = start("", "");
    let browser = placet.signed_in("ann");
    let form =
        browser.http.post(browser.url("/saml/sso")).body(query(&message(&placet, "AuthnRequest", "", "")));
    assert_has(&response(&browser.send(form)), "fed-ann");
}

#[test]
fn one_for_a_lapsed_sign_in_is_as_honest_and_reaches_the_new_sign_in_without_cookies() {
    let placet = start("", "");
    let ((application, stub), browser) = (listener(&placet, "app"), placet.signed_in("ann"));
    stub.answer_with(503);
    application.tokens(&browser, &[]);
    let request = logout(&placet, &sign_in(&browser));
    placet.sql("UPDATE sessions SET expires_at = expires_at - 86400000");
    assert_has(&response(&post(&placet.browser(), "slo", &request)), "PartialLogout");

    let (browser, other_site) = (placet.signed_in("ann"), placet.browser());
    let form = other_site.http.post(other_site.url("/saml/slo")).body(query(&request));
    browser.get(other_site.send_once(form).location().unwrap().as_str()).press("Sign out", &[]);
    assert_eq!(browser.get("/").url.path(), "/login");
}
