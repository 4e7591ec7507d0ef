//! `/_pep/accessRequest` and the pages around it.

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;

use crate::harness::*;

const ENTRY: &str = "/_pep/accessRequest";

#[test]
fn the_parameters_survive_the_sign_in_and_the_closing_page_links_back() {
    let placet = Placet::start();
    let back = "https://external.example.org/stats/done?a=1&b=~~~>";
    let encoded = STANDARD_NO_PAD.encode(back);
    assert!(encoded.contains('+'), "the sample should need the unescaped-plus repair");
    let address =
        format!("{ENTRY}?applURL=https://gate.example.org/stats/report&returnURLb64={encoded}&CICD=alpine");

    let browser = placet.browser();
    let form = browser.get(&address).shows("Alpine Office").sign_in("ann");
    form.shows("Request access to R&D Statistics").shows("Alpine Office");
    assert_has(
        &browser.get(&form.attributes("link[href*=theme]", "href")[0]).body,
        "--primary:#ffcc00;--on-primary:#000000",
    );
    assert_eq!(browser.get(&form.attributes(".brand img", "src")[0]).header("content-type"), "image/svg+xml");

    let closing = form.press("Request access", &[("justification", "Please <b>now</b>")]);
    closing.shows("An approver will decide and you will get a mail.").shows("Alpine Office");
    assert_eq!(closing.link("Back to").unwrap(), url::Url::parse(back).unwrap().as_str());
    browser.get("/requests").shows("Pending").shows("Left to the approver");

    let approver = placet.signed_in("bva");
    let page = approver.get("/inbox").follow("Zoë O'Brien");
    page.shows("Please <b>now</b>");
    page.press("Approve", &[("comment", "Kept")]).is(400).shows("Choose at least one role").shows("Kept");
    page.press("Approve", &[("role", "User"), ("valid_until", "2131-03-31")]).shows("Granted: sign in again");
    approver.get("/inbox").shows("Nothing waits for you").follow("Decided by you").shows("Zoë O'Brien");
    browser.get("/").shows("User").shows("until 31 Mar 2131, 23:59 CE");
    assert_eq!(placet.roles("ann", "stats"), json!(["User"]));
    browser.get("/requests").shows("In effect");
}

#[test]
fn a_wrong_parameter_gets_a_page_that_names_it() {
    let placet = Placet::start();
    let browser = placet.signed_in("ann");
    for (query, named) in [
        ("", "appl or applURL"),
        ("appl=nothing", "parameter appl is “nothing”"),
        ("appl=%00", "parameter appl"),
        ("appl=automation", "takes no access requests"),
        ("applURL=https://other.example.org/", "parameter applURL"),
        ("applURL=stats", "parameter applURL"),
        ("appl=stats&applURL=https://gate.example.org/statsx", "name different applications"),
        ("appl=stats&client=BFS", "parameter client"),
        ("appl=stats&returnURL=https://evil.example.org/", "parameter returnURL is"),
        ("appl=stats&returnURL=https://gate.example.org/stats/../other", "parameter returnURL is"),
        ("appl=stats&returnURL=javascript:alert(1)", "parameter returnURL has"),
        ("appl=stats&returnURLb64=!!", "parameter returnURLb64"),
    ] {
        browser.get(&format!("{ENTRY}?{query}")).is(400).shows(named);
    }
    let form = browser.open(
        ENTRY,
        &[("appl", "r&d STATISTICS"), ("client", "bit"), ("CICD", "unknown"), ("returnURL", "")],
    );
    assert!(form.is(200).attributes("link[href*=theme]", "href").is_empty());

    form.press("Request access", &[("role", "Root")]).is(400).shows("“Root” cannot be granted");
    form.press("Request access", &[("valid_until", "2001-01-01"), ("justification", "Kept")])
        .is(400)
        .shows("has passed")
        .shows("Kept");
    form.press("Request access", &[("justification", &"x".repeat(2001))]).is(400).shows("longer than 2000");
    browser.get("/requests").shows("You have not requested anything");

    let closing = form.press("Request access", &[]);
    assert_eq!(closing.link("Back to"), None);
    browser.get(&format!("{}&returnURL=https://evil.example.org/", closing.url)).is(400);
}

#[test]
fn auto_roles_come_before_the_closing_page_and_further_roles_go_to_the_stages() {
    let placet = Placet::start();
    let browser = placet.signed_in("ann");
    let first = browser.get(&format!("{ENTRY}?appl=forms"));
    first.press("Request access", &[]).shows("You have access").shows("Welcome to <Forms>.");
    first.press("Request access", &[]).is(409).shows("You already hold");
    assert_eq!(placet.roles("ann", "forms"), json!(["ALLOW"]));
    until("both workflows to end", || placet.open_processes().is_empty());
    assert!(placet.smtp.all().is_empty());

    let form = browser.get(&format!("{ENTRY}?appl=forms"));
    assert_eq!(form.shows("You hold ALLOW").attributes("[name=role]", "value"), ["Editor"]);

    let newcomer = placet.signed_in("lead").get(&format!("{ENTRY}?appl=forms"));
    newcomer
        .press("Request access", &[("role", "Editor")])
        .shows("An approver will decide")
        .shows("Without approval you get: ALLOW");
    assert_eq!(placet.roles("lead", "forms"), json!(["ALLOW"]));
    assert_has(&placet.smtp.await_mail("bva", "Team Lead requests").text, "Roles: Editor");
}

#[test]
fn the_person_chooses_a_client_and_every_stage_has_its_say() {
    let placet = Placet::start();
    let choice = placet.signed_in("ann").get(&format!("{ENTRY}?appl=payments"));
    choice.shows("Office of Information Technology");
    let closing =
        choice.follow("Statistical Office").press("Request access", &[("role", "Payer"), ("role", "Viewer")]);
    let page = closing.link("View the request").unwrap();

    placet.signed_in("lead").get(&page).is(404);
    placet
        .signed_in("bva")
        .get(&page)
        .press("Approve", &[("role", "Payer")])
        .shows("Waiting for Second Approver");
    let second = placet.signed_in("bva2").get(&page);
    second.press("Approve", &[("role", "Viewer")]).is(400);
    second.press("Approve", &[]).shows("Stage 2 of 2");
    let mail = placet.smtp.await_mail("lead", "requests access to Payments");
    placet.browser().get(mail.link("approve")).sign_in("lead").press("Approve", &[]).shows("Granted");

    assert_has(&placet.smtp.await_mail("ann", "granted").text, "Valid until");
    assert_eq!(placet.roles("ann", "payments"), json!(["Payer"]));
}
