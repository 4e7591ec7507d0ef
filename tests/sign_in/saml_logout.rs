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
