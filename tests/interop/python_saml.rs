//! python3-saml in strict mode.

use super::HOST;
use super::recipe::{blocks, page, table};
use crate::harness::*;

const ROLES: &str = "http://schemas.eiam.admin.ch/ws/2013/12/identity/claims/role";
const RELAY: &str = "/a b?c=d&é=<\"~*'>+%20";

pub struct Provider {
    pub url: String,
    _process: Process,
}

impl Provider {
    /// Registers it from its metadata, as `id`.
    pub fn start(placet: &Placet, id: &str, security: Value, settings: &str) -> Self {
        let (port, folder) = (free_port(), placet.path(id));
        std::fs::create_dir(&folder).unwrap();
        self_signed_certificate(&folder);
        let url = format!("http://{HOST}:{port}");
        let recipe = page("python3-saml", placet, &url);
        std::fs::write(folder.join("recipe.py"), &blocks(&recipe, "python")[0]).unwrap();
        let mut command = tool("python");
        command
            .arg(project_path("tests/peers/saml_provider.py"))
            .args(["serve", &port.to_string()])
            .arg(&folder);
        let process =
            Process::start(command.current_dir(&folder).arg(security.to_string()), &folder.join("log"))
                .listening_at(HOST, port);
        placet.write("wiki-sp.xml", &placet.browser().get(&format!("{url}/metadata")).body);
        placet.register(id, &(table(&recipe, "saml") + settings));
        Self { url, _process: process }
    }

    pub fn open(&self, browser: &Browser, page: &str) -> Page {
        browser.open(&format!("{}/{page}", self.url), &[("relay", RELAY)])
    }

    /// For a browser that is signed in at Placet.
    #[track_caller]
    pub fn sign_in(&self, browser: &Browser) -> Value {
        let told = self.open(browser, "login").press("Continue", &[]).json();
        assert_eq!(told["error"], Value::Null);
        told
    }

    pub fn knows_someone(&self) -> bool {
        !self.open(&Browser::new(&self.url), "whoami").json()["user"].is_null()
    }
}

fn strictest() -> Value {
    let demands = [
        "authnRequestsSigned",
        "logoutRequestSigned",
        "logoutResponseSigned",
        "wantMessagesSigned",
        "wantAssertionsSigned",
        "rejectDeprecatedAlgorithm",
    ];
    demands.into_iter().map(|demand| (demand, true)).collect()
}

#[test]
fn awkward_names_and_addresses_arrive_unchanged_and_validly_signed() {
    let placet = Placet::start();
    let provider = Provider::start(&placet, "python", strictest(), "");
    let request = placet.grant("python", None);
    let browser = placet.browser();
    let answer = provider.open(&browser, "login").sign_in("ann").press("Continue", &[]);
    let told = answer.json();
    assert_eq!(
        (answer.url.query(), &told["error"], &told["relay"]),
        (Some("a=1&b=2"), &Value::Null, &json!(RELAY))
    );
    assert_eq!(told["user"]["name_id"], "fed-ann");
    let attributes = &told["attributes"];
    assert_eq!(attributes[ROLES], json!(["python.R&D <EU>", "python.User"]));
    assert_eq!(
        (&attributes["AIL Programs"], &attributes["client"]),
        (&json!(["R&D <EU>,User"]), &json!(["BIT"]))
    );
    assert_eq!(attributes["name"], json!(["Zoë O'Brien"]));
    assert!(attributes["AIL Applications"][0].as_str().unwrap().starts_with("python:"));
    placet.await_in_effect(&request);

    placet.revoke(&request);
    until("the provider to be told", || !provider.knows_someone());
    let unsolicited =
        browser.open("/saml/launch/python", &[("RelayState", RELAY)]).press("Continue", &[]).json();
    assert_eq!(
        (&unsolicited["attributes"][ROLES], &unsolicited["relay"]),
        (&json!(["python.User"]), &json!(RELAY))
    );
}

#[test]
fn every_way_of_signing_encrypting_and_naming_is_accepted() {
    let placet = Placet::start();
    let browser = placet.signed_in("ann");
    for (number, (demand, settings, name)) in [
        ("wantMessagesSigned", "sign = \"response\"\nname_id = \"email\"", "ann@example.org"),
        ("wantAssertionsSigned", "sign = \"assertion\"\nname_id = \"transient\"", "_"),
        ("wantAssertionsEncrypted", "encrypt = true", "fed-ann"),
        (
            "wantAssertionsEncrypted",
            "encrypt = true\ncipher = \"aes128-gcm\"\nsign = \"assertion\"",
            "fed-ann",
        ),
        ("wantAssertionsEncrypted", "encrypt = true\ncipher = \"aes256-cbc\"", "fed-ann"),
        ("wantAssertionsEncrypted", "encrypt = true\ncipher = \"aes128-cbc\"", "fed-ann"),
    ]
    .into_iter()
    .enumerate()
    {
        let settings = format!("{settings}\nattributes = {{ email = \"mail\", username = \"\" }}");
        let told = Provider::start(&placet, &format!("python{number}"), json!({demand: true}), &settings)
            .sign_in(&browser);
        assert!(told["user"]["name_id"].as_str().unwrap().starts_with(name), "{told}");
        assert_eq!(
            (&told["attributes"]["mail"], told["attributes"].get("username")),
            (&json!(["ann@example.org"]), None)
        );
    }
}

#[test]
fn the_browser_carries_a_logout_from_provider_to_provider() {
    let placet = Placet::start();
    let providers = [("one", strictest()), ("two", strictest()), ("three", json!({}))]
        .map(|(id, security)| Provider::start(&placet, id, security, ""));
    for initiator in [Some(0), Some(2), None] {
        let browser = placet.signed_in("ann");
        providers.iter().for_each(|provider| drop(provider.sign_in(&browser)));
        match initiator {
            Some(index) => assert_eq!(
                providers[index].open(&browser, "logout").json(),
                json!({"user": null, "error": null, "relay": RELAY})
            ),
            None => drop(browser.get("/logout").press("Sign out", &[]).shows("You are signed out")),
        }
        assert!(!providers.iter().any(Provider::knows_someone));
        assert_eq!(browser.get("/").url.path(), "/login");
    }
    until("the logout workflows to end", || placet.open_processes().is_empty());
}

#[test]
fn a_browser_that_is_stranded_at_a_dead_provider_keeps_no_other_untold() {
    let placet = Placet::start();
    let [alive, dead] = ["alive", "dead"].map(|id| Provider::start(&placet, id, json!({}), ""));
    let browser = placet.signed_in("ann");
    alive.sign_in(&browser);
    dead.sign_in(&browser);
    let token = browser.get("/logout").csrf_token();
    let first_stop =
        browser.send_once(browser.http.post(browser.url("/logout")).form(&[("csrf_token", token)]));
    assert_has(first_stop.header("location"), &dead.url);
    drop(dead);
    assert_eq!(browser.get("/").url.path(), "/login");
    until("Placet to call the other provider itself", || !alive.knows_someone());
}
