//! Passwords, cookies and the first administrator.

use crate::harness::*;

#[test]
fn an_unknown_name_is_answered_and_throttled_like_a_known_one() {
    let placet = Placet::start();
    let form = placet.browser().get("/login");
    let answers = |name: &str| -> Vec<(u16, String)> {
        let attempt = |_| form.press("Sign in", &[("username", name), ("password", "wrong")]);
        (0..6)
            .map(attempt)
            .map(|page| (page.status, page.text().split("Try again after").next().unwrap().to_owned()))
            .collect()
    };
    let known = answers("ann");
    assert_eq!(known, answers("nobody"));
    assert_eq!(known.iter().map(|(status, _)| *status).collect::<Vec<_>>(), [200, 200, 200, 200, 200, 429]);

    form.sign_in(" ANN").is(429);
    form.sign_in("gone").shows("is wrong");
    form.sign_in("a\0b").shows("is wrong");
    form.sign_in("bva").shows("My access");
}

#[test]
fn forms_need_their_own_browsers_token_and_origin() {
    let placet = Placet::start();
    let (victim, other) = (placet.browser(), placet.browser());
    let (own, foreign) = (victim.get("/login").csrf_token(), other.get("/login").csrf_token());
    let fields = |token| [("username", "ann"), ("password", PASSWORD), ("csrf_token", token)];
    victim.post("/login", &fields("")).is(403).shows("This form has expired");
    victim.post("/login", &fields(&foreign)).is(403);
    victim
        .send(
            victim.http.post(victim.url("/login")).header("Sec-Fetch-Site", "same-site").form(&fields(&own)),
        )
        .is(403);

    let answer = victim.send_once(victim.http.post(victim.url("/login")).form(&fields(&own)));
    assert_has(answer.header("set-cookie"), "HttpOnly; SameSite=Lax");
    victim.post("/logout", &[("csrf_token", &own)]).is(403);
    assert_has(victim.get("/").shows("My access").header("content-security-policy"), "default-src 'none'");
    victim.get("/logout").press("Sign out", &[]).shows("You are signed out");
    assert_eq!(victim.get("/").url.path(), "/login");
}

#[test]
fn the_sign_in_leads_only_to_placets_own_pages() {
    let placet = Placet::start();
    for next in [
        "https://evil.example.org/",
        "//evil.example.org",
        "/\\evil.example.org",
        "/.//evil.example.org",
        "/\t/evil.example.org",
    ] {
        let page = placet.browser().open("/login", &[("next", next)]).sign_in("ann");
        assert_eq!((page.status, page.url.as_str()), (200, format!("{}/", placet.url).as_str()), "{next}");
    }
}

#[test]
fn an_empty_store_offers_a_link_that_creates_the_administrator_once() {
    let mut placet = Placet::prepare(Security::Plain, "").serving();
    let link = |placet: &Placet| {
        placet.output().split_whitespace().find(|word| word.contains("/setup/")).map(str::to_owned)
    };
    let replaced = link(&placet).unwrap();
    placet = placet.serving();
    placet.browser().get(&replaced).is(404);
    assert!(!placet.browser().get("/login").body.contains("sample"));

    let form = placet.browser().get(&link(&placet).unwrap());
    let fields = |password| {
        [("name", "Root"), ("username", "root"), ("email", "root@example.org"), ("password", password)]
    };
    form.press("Create", &fields("short")).is(400).shows("at least 8");
    form.press("Create", &fields(PASSWORD)).shows("Administration");
    form.press("Create", &fields(PASSWORD)).is(404);

    placet = placet.serving();
    assert_eq!(link(&placet), None);
    placet.signed_in("root").get("/admin/mail").is(200);
}
