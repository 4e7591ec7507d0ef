//! Umbrella and other SAML providers, played by SimpleSAMLphp on another site.

use std::process::Command;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::*;

const HASH: &str = "urn:oid:1.3.6.1.4.1.42750.1.1.1";
const MARIE: &str = "6f1c2f0e-5b7a-4c58-9d55-0d6c1f4ab9e3";

struct Federation {
    placet: Placet,
    _provider: Process,
}

impl Federation {
    /// `entry` has further keys of the upstream. The metadata announces the old and the new certificate.
    fn start(entry: &str) -> Self {
        let (placet, port) = (Placet::start(), free_port());
        for name in ["old", "new", "unannounced"] {
            std::fs::create_dir(placet.path(name)).unwrap();
            self_signed_certificate(&placet.path(name));
        }
        placet.write("placet.xml", "<EntitiesDescriptor xmlns=\"urn:oasis:names:tc:SAML:2.0:metadata\"/>");
        placet.write(
            "settings.json",
            &json!({"new_privatekey": "new/key.pem", "new_certificate": "new/cert.pem"}).to_string(),
        );
        let mut php = Command::new("php");
        php.args([
            "-d",
            "opcache.enable=0",
            "-S",
            &format!("127.0.0.2:{port}"),
            "-t",
            "/usr/share/simplesamlphp/www",
        ])
        .env("SIMPLESAMLPHP_CONFIG_DIR", project_path("tests/peers/simplesamlphp"))
        .env("PEER_FOLDER", placet.path(""))
        .env("FAKETIME_TIMESTAMP_FILE", placet.write("clock", "+0"))
        .envs([("LD_PRELOAD", "/usr/$LIB/faketime/libfaketime.so.1"), ("FAKETIME_NO_CACHE", "1")]);
        let _provider = Process::start(&mut php, &placet.path("php.log")).listening_at("127.0.0.2", port);
        let this = Self { placet, _provider };
        this.person(json!({HASH: [MARIE], "urn:oid:0.9.2342.19200300.100.1.1": ["marie"], "urn:oid:1.3.6.1.4.1.42750.1.1.3": ["the-eaa-key"]}));
        let (placet, browser) = (&this.placet, this.placet.browser());
        placet.write(
            "university.xml",
            &browser.get(&format!("http://127.0.0.2:{port}/saml2/idp/metadata.php")).is(200).body,
        );
        placet.configure(&format!(
            "[[upstreams]]\nid = 'eaa'\nname = 'Umbrella'\nsaml.metadata = 'university.xml'\n{entry}"
        ));
        placet.write("placet.xml", &browser.get("/upstream/eaa/metadata").body);
        this.settings(json!({}));
        this
    }

    fn person(&self, attributes: Value) {
        self.placet.write("person.json", &attributes.to_string());
    }

    fn settings(&self, settings: Value) {
        self.placet.write("settings.json", &settings.to_string());
    }

    /// The provider's page that posts its answer.
    fn answer(&self) -> Page {
        let form = self.placet.browser().get("/login").press("Continue with Umbrella", &[]);
        form.press("Login", &[("username", "marie"), ("password", "radium")])
    }

    fn sign_in(&self) -> Page {
        let answer = self.answer();
        deliver(&answer.browser, &answer)
    }

    #[track_caller]
    fn refuses(&self, cause: &str) {
        self.sign_in().shows("could not be accepted");
        assert_has(self.placet.output().lines().rfind(|line| line.contains("WARN")).unwrap(), cause);
    }
}

fn deliver(browser: &Browser, answer: &Page) -> Page {
    let response = answer.field("SAMLResponse").unwrap_or_else(|| panic!("no answer in: {}", answer.text()));
    browser.post("/upstream/eaa/callback", &[("SAMLResponse", &response)])
}

#[test]
fn umbrella_people_are_known_by_their_hash_and_their_card_goes_only_where_allowed() {
    let it = Federation::start("preset = 'umbrella'");
    let form = it.sign_in().shows(MATCHING).follow("Create an account");
    assert_eq!(form.field("email").unwrap(), "");
    let browser = it.sign_in().sign_in("ann").browser;

    it.placet.configure("[[users]]\nusername = 'ann'\nemail = 'ann@example.org'\nname = 'Ann'\nattributes = { profession = 'Physicist', institution = 'R&D' }");
    let mut beamline = it.placet.application("beamline");
    beamline.redirect_uri = "https://beamline.example.org/".into();
    it.placet.register("beamline", "identity_card = true\nrelease = ['profession']\noidc.redirect_uris = ['https://beamline.example.org/']");
    let (allowed, other) = (beamline.claims(&browser, &[]), it.placet.claims_of(&browser));
    assert_eq!(allowed["identity_card"], json!({"eaa": {"EAAHash": MARIE, "uid": "marie"}}));
    assert_eq!(allowed["profession"], "Physicist");
    assert_eq!([&allowed["institution"], &other["profession"], &other["identity_card"]], [&Value::Null; 3]);
    assert!(!it.placet.has_kept("the-eaa-key"));

    it.person(
        json!({HASH: [MARIE.to_uppercase()], "mail": ["bva@example.org"], "displayName": ["Another Name"]}),
    );
    assert_eq!(it.placet.claims_of(&it.sign_in().browser)["sub"], "fed-ann");
    it.person(json!({"mail": ["ann@example.org"]}));
    it.sign_in().shows(&format!("did not send “{HASH}”"));
}

#[test]
fn clocks_certificates_and_encryption_are_checked() {
    let it = Federation::start("preset = 'umbrella'\nencrypted = true");
    it.refuses("is not encrypted");
    let signing_with = |name: &str| {
        it.settings(json!({"assertion.encryption": true, "privatekey": format!("{name}/key.pem"), "certificate": format!("{name}/cert.pem")}));
    };
    signing_with("unannounced");
    it.refuses("signature");
    for (key, clock) in [("old", "+60"), ("new", "-60")] {
        signing_with(key);
        it.placet.write("clock", clock);
        it.sign_in().shows(MATCHING);
    }
    for clock in ["+600", "-600"] {
        it.placet.write("clock", clock);
        it.refuses("and the time here is 20");
    }
}

#[test]
fn an_answer_works_once_in_its_own_browser_and_for_its_own_audience() {
    let it = Federation::start("trust_email = true\nclaims.subject = 'uid'");
    it.person(json!({"uid": ["marie"], "mail": ["marie@example.org"], "displayName": ["Marie S."]}));
    let answer = it.answer();
    deliver(&it.placet.browser(), &answer).shows("began in another browser");
    deliver(&answer.browser, &answer)
        .follow("Create an account")
        .press("Continue", &[])
        .shows("Marie S.")
        .shows("My access");
    deliver(&answer.browser, &answer).shows("This attempt has expired");

    it.settings(json!({"saml20.sign.response": false}));
    it.sign_in().shows("My access");
    let answer = it.answer();
    let xml =
        String::from_utf8(openssl::base64::decode_block(&answer.field("SAMLResponse").unwrap()).unwrap())
            .unwrap();
    let altered = openssl::base64::encode_block(xml.replace(">marie<", ">pierre<").as_bytes());
    answer
        .browser
        .post("/upstream/eaa/callback", &[("SAMLResponse", &altered)])
        .shows("could not be accepted");
    it.settings(json!({"saml20.sign.response": false, "saml20.sign.assertion": false}));
    it.refuses("one enveloped signature");

    // The provider knows our key and address under another name, and is asked in that name.
    let ours = std::fs::read_to_string(it.placet.path("placet.xml")).unwrap();

    it.settings(json!({"validate.authnrequest": false}));
    let start = it.placet.browser().get("/login");
    let form = [("provider", "eaa"), ("csrf_token", &start.csrf_token())];
    let mut address = start
        .browser
        .send_once(start.browser.http.post(start.browser.url("/login/with")).form(&form))
        .location()
        .unwrap();
    let script = "import base64, sys, zlib; text = zlib.decompress(base64.b64decode(sys.argv[1]), -15); \
                  print(base64.b64encode(zlib.compress(text.replace(b'eaa/metadata', b'eaa/another'))[2:-4]).decode())";
    let request = address.query_pairs().find(|(name, _)| name == "SAMLRequest").unwrap().1.into_owned();
    address
        .query_pairs_mut()
        .clear()
        .append_pair("SAMLRequest", succeed(tool("python").args(["-c", script, &request])).trim());
    it.placet.write(
        "placet.xml",
        &ours.replace("eaa/metadata", "eaa/another").replace("AuthnRequestsSigned=\"true\"", ""),
    );
    deliver(
        &start.browser,
        &start.browser.get(address.as_str()).press("Login", &[("username", "marie"), ("password", "radium")]),
    )
    .shows("could not be accepted");
    assert_has(&it.placet.output(), "its Audience is not us");
}

#[test]
fn chromium_is_checked_quietly_once_across_sites() {
    let it = Federation::start("preset = 'umbrella'\nsession_check = true");
    for is_signed in [true, false] {
        it.settings(json!({"saml20.sign.response": is_signed}));
        let browser = it.placet.browser();
        assert!(
            deliver(&browser, &browser.get("/login")).is(200).attributes("[role=alert]", "role").is_empty()
        );
        browser.get("/login").shows("Continue with Umbrella");
    }
    it.settings(json!({}));
    it.placet.chromium("federation.py", &[]);
}

#[test]
fn metadata_from_an_address_follows_a_rollover_and_outlives_an_outage() {
    let it = Federation::start("preset = 'umbrella'");
    let (placet, doctor) = (&it.placet, || outcome(it.placet.command().arg("doctor")).1);
    let provider = placet
        .browser()
        .get("/login")
        .press("Continue with Umbrella", &[])
        .url
        .origin()
        .ascii_serialization();
    let entry = |address: &str, more: &str| {
        format!(
            "[[upstreams]]\nid = 'eaa'\nname = 'Umbrella'\npreset = 'umbrella'\nsaml.metadata = '{address}'\n{more}"
        )
    };
    assert_has(&placet.apply(&entry("http://idp.example.org/metadata", "")).1, "must be an https address");
    let address = format!("{provider}/saml2/idp/metadata.php");
    placet.configure(&entry(&address, ""));
    until("the first copy", || doctor().contains("the metadata of eaa was fetched"));
    it.sign_in().shows(MATCHING);
    assert_has(&placet.apply(&placet.export("catalog")).1, "No changes.");

    // The provider changes its key without notice. The first answer that fails has the metadata fetched again.
    it.settings(json!({"privatekey": "unannounced/key.pem", "certificate": "unannounced/cert.pem"}));
    until("the new certificate", || {
        placet.sql("UPDATE upstream_metadata SET tried_at = 0");
        it.sign_in().text().contains(MATCHING)
    });
    assert_eq!(placet.sql("SELECT count(*) FROM audit_log WHERE action = 'upstream.metadata-changed'"), "2");

    let broken = Stub::start();
    placet.sql(&format!(
        "UPDATE upstreams SET definition = replace(definition, '{address}', '{}')",
        broken.url
    ));
    placet.configure(&entry(&broken.url, ""));
    until("the failure", || doctor().contains("eaa keeps its metadata"));
    it.sign_in().shows(MATCHING);
    placet
        .signed_in("admin")
        .get("/admin/providers/entry?id=eaa")
        .shows("The copy in use")
        .shows("The latest try failed");
}

#[test]
fn the_name_id_policy_and_the_comparison_can_be_set() {
    let it = Federation::start("");
    let request = |more: &str| {
        let levels = "levels = { 'urn:example:two' = 400, 'urn:example:card' = 500 }";
        it.placet.configure(&format!(
            "[[upstreams]]\nid = 'eaa'\nname = 'U'\nsaml.metadata = 'university.xml'\n{levels}\n{more}"
        ));
        let (browser, page) = (it.placet.browser(), "/login/with?level=400");
        let fields = [("csrf_token", browser.get("/login").csrf_token()), ("provider", "eaa".to_owned())];
        let sent = browser.send_once(browser.http.post(browser.url(page)).form(&fields));
        browser.get(sent.header("location")).shows("Enter your username");
        let deflated = STANDARD.decode(sent.sent("SAMLRequest").unwrap()).unwrap();
        std::io::read_to_string(flate2::read::DeflateDecoder::new(&deflated[..])).unwrap()
    };
    let usual = request("");
    assert!(
        usual.contains("Comparison=\"minimum\"")
            && !usual.contains("urn:example:card")
            && !usual.contains("Format="),
        "{usual}"
    );
    let exact = request("saml.comparison = 'exact'\nsaml.name_id_policy = 'persistent'");
    for part in ["Comparison=\"exact\"", "urn:example:two", "urn:example:card", "nameid-format:persistent"] {
        assert_has(&exact, part);
    }
    let bare = request("saml.comparison = 'none'\nsaml.name_id_policy = 'none'");
    assert!(!bare.contains("RequestedAuthnContext") && !bare.contains("NameIDPolicy"), "{bare}");
}
