//! Languages, themes and an operator's own templates.

use crate::harness::*;

#[test]
fn a_page_follows_the_person_then_ui_locales_then_the_browser_and_a_mail_its_recipient() {
    let placet = Placet::start();
    let language = |browser: &Browser, path: &str| {
        browser
            .send(browser.http.get(browser.url(path)).header("accept-language", "es, it-CH;q=0.8, en;q=0.5"))
            .attributes("html", "lang")
            .remove(0)
    };
    let bva = placet.signed_in("bva");
    assert_eq!(["/", "/nothing", "/?ui_locales=rm+nl"].map(|path| language(&bva, path)), ["it", "it", "nl"]);
    assert_eq!(
        placet
            .application("stats")
            .authorize(&placet.browser(), &[("ui_locales", "fr")])
            .attributes("html", "lang"),
        ["fr"]
    );
    bva.get("/account").press("Use this language", &[("language", "de")]);
    assert_eq!(language(&bva, "/?ui_locales=nl"), "de");

    placet.request(&["User"]);
    let [german, english] = ["bva", "bva2"].map(|name| placet.smtp.await_mail(name, "R&D Statistics"));
    assert!(
        german.html.contains("lang=\"de\"")
            && english.html.contains("lang=\"en\"")
            && german.subject != english.subject
    );
}

#[test]
fn an_applications_theme_covers_its_sign_in_its_requests_and_their_mails() {
    let placet = Placet::start();
    placet.vary("ail_lookup = true", "theme = 'Alpine'");
    let sign_in = placet.browser().get("/_pep/accessRequest?appl=stats");
    let form = sign_in.sign_in("ann");
    let closing = form.press("Request access", &[("role", "User")]);
    for page in [&sign_in, &form, &closing, &closing.follow("View the request")] {
        assert_has(&page.body, "/_pep/themes/Alpine/theme.css");
    }
    form.browser
        .get("/_pep/accessRequest?appl=payments&client=BFS&CICD=alpine")
        .press("Request access", &[("role", "Payer")]);
    sign_in.follow("Forgot").press("Send the link", &[("username", "lead")]);
    for (name, subject) in [("bva", "R&D Statistics"), ("bva", "Payments"), ("lead", "")] {
        let mail = placet.smtp.await_mail(name, subject);
        assert!(
            mail.html.contains("Alpine Office") && mail.html.contains("background:#ffcc00;color:#000000"),
            "{}",
            mail.html
        );
    }
}

#[test]
fn an_operator_overrides_templates_and_messages_from_a_folder() {
    let mut placet = Placet::prepare(Security::Plain, "");
    placet.write(
        "placet.toml",
        &format!("templates = 'own'\n{}", std::fs::read_to_string(placet.path("placet.toml")).unwrap()),
    );
    ["own/partials", "own/locales/en"]
        .into_iter()
        .for_each(|folder| std::fs::create_dir_all(placet.path(folder)).unwrap());
    placet.write("own/locales/en/ours.ftl", "sign-in = Come in\nours = Run by us");
    let misspelt = placet.write("own/partials/demo-bra.hbs", "<p>{{t \"ours\"}}</p>");
    assert_has(
        &fail(placet.command().args(["serve", "--only", "web"])),
        "partials/demo-bra.hbs replaces none",
    );
    std::fs::rename(misspelt, placet.path("own/partials/demo-bar.hbs")).unwrap();
    placet.launch(&["serve", "--only", "web"]);
    placet.browser().get("/login").shows("Come in").shows("Run by us");
    placet.browser().get("/login?ui_locales=de").shows("Run by us");
}
