//! Entra ID, Google, Okta and Auth0, played by a stand-in that has the habits which their documents describe.

use super::*;
use crate::people::scim::Directory;

const OURS: &str = "aaaabbbb-0000-cccc-1111-dddd2222eeee";
const PARTNER: &str = "bbbbcccc-1111-dddd-2222-eeee3333ffff";
const OBJECT: &str = "00aa00aa-bb11-cc22-dd33-44ee44ee44ee";

struct Company {
    placet: Placet,
    base: String,
    _provider: Process,
}

impl Company {
    fn start(keys: &str) -> Self {
        let (placet, port) = (Placet::start_with(keys), free_port());
        let mut python = tool("python");
        python.arg("-B").arg(project_path("tests/peers/company_provider.py")).arg(port.to_string());
        let _provider =
            Process::start(&mut python, &placet.path("provider.log")).listening_at("127.0.0.2", port);
        Self { placet, base: format!("http://127.0.0.2:{port}"), _provider }
    }

    /// `more` are further keys of the entry.
    fn entry(&self, preset: &str, issuer: &str, more: &str) -> String {
        let oidc = format!(
            "oidc.issuer = '{}{issuer}'\noidc.client_id = 'placet'\noidc.secret = 'company secret~0123456789'",
            self.base
        );
        format!("[[upstreams]]\nid = '{preset}'\nname = '{preset}'\npreset = '{preset}'\n{oidc}\n{more}\n")
    }

    fn add(&self, preset: &str, issuer: &str, more: &str) {
        self.placet.configure(&self.entry(preset, issuer, more));
    }

    fn sign_in(&self, preset: &str, claims: Value) -> Page {
        confirm(&self.placet.browser().get("/login").press(&format!("Continue with {preset}"), &[]), claims)
    }

    /// Gives the person's federation id.
    fn push(&self, name: &str, external_id: &str) -> String {
        let address = format!("{name}@corp.example.org");
        let user = json!({"userName": address, "externalId": external_id, "active": true, "emails": [{"value": address}]});
        Directory(self.placet.browser()).create("/Users", user).replace("/Users/", "")
    }
}

fn confirm(form: &Page, claims: Value) -> Page {
    form.is(200).press("Confirm", &[("claims", &claims.to_string())])
}

fn asked(form: &Page, name: &str) -> Option<String> {
    form.url.query_pairs().find(|(key, _)| key == name).map(|(_, value)| value.into_owned())
}

#[test]
fn entra_id_lets_in_the_listed_tenants_alone() {
    let it = Company::start("");
    it.add("entra", &format!("/entra/{OURS}/v2.0"), "");
    let of = |tenant: &str| json!({"sub": format!("in {tenant}"), "tid": tenant, "name": "Ann"});
    it.sign_in("entra", of(OURS)).shows(MATCHING).sign_in("ann").shows("My access");
    it.sign_in("entra", json!({"sub": "old", "tid": OURS, "iat": 1_700_000_000}))
        .shows("could not be accepted");

    assert_has(
        &it.placet.apply(&it.entry("entra", "/entra/common/v2.0", "")).1,
        "list yours in oidc.tenants",
    );
    it.add(
        "entra",
        "/entra/common/v2.0",
        &format!("oidc.tenants = ['{}', '{PARTNER}']", OURS.to_uppercase()),
    );
    let claims = it.placet.claims_of(&it.sign_in("entra", of(OURS)).browser);
    assert_eq!([&claims["sub"], &claims["acr"]], ["fed-ann", "urn:placet:assurance:200"]);
    it.sign_in("entra", of(PARTNER)).shows(MATCHING);
    it.sign_in("entra", of("cccc0000-0000-0000-0000-000000000000")).shows("cannot sign in here");
    for (claim, value) in
        [("iss", format!("{}/entra/{PARTNER}/v2.0", it.base)), ("signed_with", "consumers".to_owned())]
    {
        let mut forged = of(OURS);
        forged[claim] = json!(value);
        assert!(
            !is_signed_in(&it.sign_in("entra", forged).shows("could not be accepted").browser),
            "{claim}"
        );
    }

    // A claim that a tenant's administrator can set means nothing outside that tenant.
    it.add(
        "entra",
        "/entra/common/v2.0",
        &format!("oidc.tenants = ['{OURS}', '{PARTNER}']\nclaims.subject = 'employee'"),
    );
    let employee = |tenant| json!({"sub": "s", "tid": tenant, "employee": "7", "amr": ["pwd", "mfa"]});
    let browser = it.sign_in("entra", employee(OURS)).sign_in("bva").browser;
    assert_eq!(it.placet.claims_of(&browser)["acr"], "urn:placet:assurance:400");
    it.sign_in("entra", employee(PARTNER)).shows(MATCHING);
    it.sign_in("entra", json!({"sub": "s", "tid": OURS})).shows("could not be accepted");
}

#[test]
fn a_pushed_person_signs_in_at_once_by_their_directory_id_and_never_by_address() {
    let it = Company::start("local_passwords = false");
    let entry = |claim: &str| {
        let more = format!("domains = ['Corp.example.org']\ndirectory_match = {{ claim = '{claim}' }}");
        it.entry("entra", &format!("/entra/{OURS}/v2.0"), &more)
    };
    for claim in [
        "email",
        "preferred_username",
        "UPN",
        "http://schemas.xmlsoap.org/ws/2005/05/identity/claims/emailaddress",
    ] {
        assert_has(&it.placet.apply(&entry(claim)).1, "not a name or an address");
    }
    let of_both = format!("{}oidc.tenants = ['{OURS}', '{PARTNER}']", entry("employeeid"));
    assert_has(&it.placet.apply(&of_both).1, "must be oid or sub");
    it.placet.configure(&entry("oid"));
    assert_has(
        &it.placet.apply(&it.entry("okta", "/okta", "domains = ['corp.example.org']")).1,
        "both have the domain",
    );
    assert_has(&it.placet.apply(&it.placet.export("catalog")).1, "No changes.");
    let id = it.push("mia", &OBJECT.to_uppercase());

    let page = it.placet.browser().get("/login");
    assert!(!page.body.contains("type=\"password\""));
    page.press("Next", &[("username", "ann@example.org")]).shows("No provider takes this address");
    page.press("Next", &[("username", "ann"), ("password", PASSWORD)])
        .is(403)
        .shows("Passwords are turned off");
    let form = page.press("Next", &[("username", " Mia@CORP.example.org")]);
    assert_eq!(asked(&form, "login_hint").unwrap(), "Mia@CORP.example.org");
    let mia =
        |subject: &str, object: &str| json!({"sub": subject, "oid": object, "email": "mia@corp.example.org"});
    let browser = confirm(&form, mia("1", OBJECT)).shows("My access").browser.clone();
    assert_eq!(it.placet.claims_of(&browser)["sub"], id);
    let account = browser.get("/account");
    assert!(!account.body.contains("type=\"password\""));
    let fields = [("csrf_token", account.csrf_token()), ("password", PASSWORD.to_owned())];
    browser.post("/account", &fields.each_ref().map(|(name, value)| (*name, value.as_str()))).is(403);

    it.sign_in("entra", mia("2", PARTNER)).shows(MATCHING);
    it.sign_in("entra", mia("3", "fed-ann")).shows(MATCHING);
    it.push("noa", "noa@corp.example.org");
    it.sign_in("entra", mia("6", "noa@corp.example.org")).shows(MATCHING);
    ["twin", "other-twin"].iter().for_each(|name| drop(it.push(name, "shared")));
    it.sign_in("entra", mia("4", "shared")).shows(MATCHING);
    let hinted = it
        .placet
        .application("stats")
        .authorize(&it.placet.browser(), &[("login_hint", "mia@corp.example.org")]);
    assert!(confirm(&hinted, mia("1", OBJECT)).sent("code").is_some());

    Directory(it.placet.browser())
        .patch(&format!("/Users/{id}"), json!({"op": "replace", "path": "active", "value": false}));
    it.sign_in("entra", mia("5", OBJECT)).shows("This account is disabled");
}

#[test]
fn google_checks_the_domain_and_okta_and_auth0_are_asked_for_a_second_factor() {
    let it = Company::start("");
    assert_has(&it.placet.apply(&it.entry("google", "/google", "")).1, "google needs your Workspace domains");
    let by_subject = "directory_match = { claim = 'sub' }";
    let all = [
        ("google", "domains = ['corp.example.org']\ntrust_email = true"),
        ("okta", by_subject),
        ("auth0", by_subject),
    ];
    it.placet.configure(&all.map(|(preset, more)| it.entry(preset, &format!("/{preset}"), more)).concat());

    let page = it.placet.browser().get("/login");
    page.press("Next", &[("username", "ann")]).press("Sign in", &[("password", PASSWORD)]).shows("My access");
    let form =
        it.placet.browser().get("/login?prompt=login").press("Next", &[("username", "max@corp.example.org")]);
    assert_eq!(
        [asked(&form, "hd"), asked(&form, "prompt")].map(Option::unwrap),
        ["corp.example.org", "select_account"]
    );
    // Anyone can make a Google account with a company's address. Only Workspace accounts have `hd`.
    confirm(&form, json!({"sub": "1", "email": "max@corp.example.org"})).shows("cannot sign in here");
    it.sign_in("google", json!({"sub": "1", "hd": "corp.example.org.evil.example"}))
        .shows("cannot sign in here");
    let newcomer =
        it.sign_in("google", json!({"sub": "2", "hd": "corp.example.org", "email": "max@corp.example.org"}));
    let form = newcomer.follow("Create an account");
    assert_eq!(form.field("name").unwrap(), "From userinfo");
    form.press("Continue", &[]).shows("My access");

    let stats = it.placet.application("stats");
    for (preset, subject, levels) in [("okta", "00u1", &[400, 450][..]), ("auth0", "auth0|1", &[400])] {
        let id = it.push(preset, subject);
        let browser = it.sign_in(preset, json!({"sub": subject})).browser;
        assert_eq!(it.placet.claims_of(&browser)["acr"], "urn:placet:assurance:200");
        for level in levels {
            let acr = format!("urn:placet:assurance:{level}");
            let form = stats
                .authorize(&browser, &[("acr_values", &acr)])
                .press(&format!("Continue with {preset}"), &[]);
            let claims = jwt_part(
                &stats.exchange(&confirm(&form, json!({"sub": subject})), &[]).expect(200)["id_token"],
                1,
            );
            assert_eq!([&claims["sub"], &claims["acr"]], [&id, &acr]);
        }
    }
}

#[test]
fn without_a_password_a_code_follows_a_weak_provider() {
    let it = Company::start("");
    it.add("entra", &format!("/entra/{OURS}/v2.0"), "directory_match = { claim = 'oid' }");
    let (id, mia, secret) =
        (it.push("mia", OBJECT), json!({"sub": "1", "oid": OBJECT}), "JBSWY3DPEHPK3PXPJBSWY3DPEHPK3PXP");
    it.placet.configure(&format!(
        "[[users]]\nfederation_id = '{id}'\nusername = 'mia'\nemail = 'mia@corp.example.org'\nname = 'Mia'\ntotp_secret = '{secret}'"
    ));
    let browser = it.sign_in("entra", mia.clone()).browser;
    let short = browser.get("/account/passkeys");
    let asked = confirm(&short.shows("A stronger sign-in").press("Continue with entra", &[]), mia);
    asked.press(
        "Continue",
        &[("code", &super::totp::code(&format!("otpauth://totp/mia?secret={secret}"), 0))],
    );
    assert_eq!(it.placet.claims_of(&browser)["amr"], json!(["fed", "otp", "mfa"]));
}
