//! The SAML identity provider, at the level of its messages.

use std::io::Write;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use openssl::hash::MessageDigest;
use openssl::pkey::PKey;
use placet_domain::Span;
use placet_federation::parameters::Parameters;
use placet_store::Clock;

use crate::harness::*;

const ACS: &str = "https://sp.example.org/acs";
pub const PROVIDER: &str = "[applications.saml]\nentity_id = \"urn:sp\"\nacs_urls = [\"https://sp.example.org/acs\", \"https://sp.example.org/second\"]\n\
                        logout = [{ binding = \"post\", url = \"https://sp.example.org/slo\" }]\nsigning_certificates = [\"cert.pem\"]";

pub fn start(before: &str, after: &str) -> Placet {
    let placet = Placet::start();
    self_signed_certificate(&placet.path(""));
    placet.register("sp", &format!("{before}\n{PROVIDER}\n{after}"));
    placet
}

pub fn message(placet: &Placet, kind: &str, attributes: &str, content: &str) -> String {
    let endpoint = if kind == "AuthnRequest" { "sso" } else { "slo" };
    format!(
        "<p:{kind} xmlns:p=\"urn:oasis:names:tc:SAML:2.0:protocol\" xmlns:saml=\"urn:oasis:names:tc:SAML:2.0:assertion\" ID=\"_1\" Version=\"2.0\" \
         IssueInstant=\"{}\" Destination=\"{}/saml/{endpoint}\" {attributes}><saml:Issuer>urn:sp</saml:Issuer>{content}</p:{kind}>",
        Clock::default().now(),
        placet.url
    )
}

fn request(placet: &Placet, attributes: &str, content: &str) -> String {
    message(placet, "AuthnRequest", attributes, content)
}

pub fn query(xml: &str) -> String {
    let mut deflater = flate2::write::DeflateEncoder::new(Vec::new(), flate2::Compression::default());
    deflater.write_all(xml.as_bytes()).unwrap();
    Parameters::default().with("SAMLRequest", &STANDARD.encode(deflater.finish().unwrap())).encode()
}

fn signed(placet: &Placet, query: &str, digest: (&str, MessageDigest)) -> String {
    let covered = format!("{query}&SigAlg=http%3a%2f%2fwww.w3.org%2f{}", digest.0);
    let key = PKey::private_key_from_pem(&std::fs::read(placet.path("key.pem")).unwrap()).unwrap();
    let signature =
        openssl::sign::Signer::new(digest.1, &key).unwrap().sign_oneshot_to_vec(covered.as_bytes()).unwrap();
    format!("{}&{covered}", Parameters::default().with("Signature", &STANDARD.encode(signature)).encode())
}

fn sha256() -> (&'static str, MessageDigest) {
    ("2001%2f04%2fxmldsig-more%23rsa-sha256", MessageDigest::sha256())
}

fn redirect(browser: &Browser, xml: &str) -> Page {
    browser.get(&format!("/saml/sso?{}", query(xml)))
}

pub fn post(browser: &Browser, endpoint: &str, xml: &str) -> Page {
    browser.post(&format!("/saml/{endpoint}"), &[("SAMLRequest", &STANDARD.encode(xml))])
}

#[track_caller]
pub fn response(page: &Page) -> String {
    String::from_utf8(
        STANDARD
            .decode(page.field("SAMLResponse").unwrap_or_else(|| panic!("no response: {}", page.text())))
            .unwrap(),
    )
    .unwrap()
}

#[test]
fn faulty_messages_get_a_clear_refusal_and_no_answer() {
    let placet = start("", "");
    let (browser, good) = (placet.signed_in("ann"), request(&placet, "", ""));
    let issued = |shift| {
        good.replace(
            "IssueInstant=",
            &format!("IssueInstant=\"{}\" Old=", Clock::default().now() + Span::minutes(shift)),
        )
    };
    for (xml, cause) in [
        ("<p:AuthnRequest".to_owned(), "not well-formed"),
        (format!("<!DOCTYPE a [<!ENTITY e \"urn:sp\">]>{good}"), "it has a DTD"),
        (request(&placet, "", &"<a>".repeat(30_000)), "nested deeper"),
        (request(&placet, "", &" ".repeat(130 * 1024)), "larger than 128 KiB"),
        (good.replace("urn:sp", "urn:other"), "urn:other is not registered"),
        (good.replace("urn:sp", "urn:sp<!-- -->x"), "urn:spx is not registered"),
        (good.replace("/saml/sso", "/elsewhere"), "its Destination is"),
        (good.replace("\"2.0\"", "\"1.1\""), "Version"),
        (good.replace("ID=\"_1\"", ""), "no usable ID"),
        (good.replace("AuthnRequest", "AttributeQuery"), "not a SAML 2.0 AuthnRequest"),
        (issued(-10), "has expired"),
        (issued(10), "not valid yet"),
        (
            request(&placet, "AssertionConsumerServiceURL=\"https://evil.example.org/\"", ""),
            "is not registered",
        ),
        (request(&placet, "AssertionConsumerServiceIndex=\"2\"", ""), "is not registered"),
        (request(&placet, "ProtocolBinding=\"urn:artifact\"", ""), "must be HTTP-POST"),
    ] {
        for page in [redirect(&browser, &xml), post(&browser, "sso", &xml)] {
            assert_eq!(page.is(400).shows(cause).field("SAMLResponse"), None);
        }
    }
    redirect(&browser, &" ".repeat(20_000_000)).is(400).shows("larger than");
    browser.get("/saml/sso").is(400).shows("either a SAMLRequest");
    browser.get("/saml/sso?SAMLRequest=%21").is(400).shows("not Base64");
    browser.get("/saml/sso?SAMLRequest=////").is(400).shows("not DEFLATE");
    browser.get(&format!("/saml/sso?{0}&{0}", query(&good))).is(400).shows("more than once");
    browser.get("/saml/resume?ticket=AAAA").is(400).shows("Start again");
    assert_has(&response(&redirect(&browser, &issued(-1))), "status:Success");
    browser.get(&format!("/saml/sso?{}&RelayState=%FF", query(&good))).is(400).shows("RelayState");
    assert_has(
        &response(
            &browser
                .get(&format!("/saml/sso?client=BIT&{}", query(&good.replace("/sso", "/sso?client=BIT")))),
        ),
        ">BIT<",
    );

    for end in (0..good.len()).step_by(7) {
        post(&browser, "sso", &good[..end]).is(400);
    }
}

#[test]
fn a_redirect_signature_is_checked_on_the_query_as_it_arrived() {
    let placet = start("", "require_signed_requests = true");
    let browser = placet.signed_in("ann");
    let plain = format!(
        "{}&RelayState=a+b%2fc%2F%7e",
        query(&request(&placet, "", "")).replace("%2B", "%2b").replace("%3D", "%3d")
    );
    let send = |query: &str| browser.get(&format!("/saml/sso?{query}"));
    let good = signed(&placet, &plain, sha256());
    assert_eq!(send(&good).field("RelayState").unwrap(), "a b/c/~");

    send(&plain).is(400).shows("is not signed");
    send(&good.replace("a+b", "a+c")).is(400).shows("signature is not valid");
    send(good.split("&SigAlg").next().unwrap()).is(400).shows("signature is not valid");
    send(&signed(&placet, &plain, ("2000%2f09%2fxmldsig%23rsa-sha1", MessageDigest::sha1())))
        .is(400)
        .shows("SHA-256");
}

#[test]
fn a_posted_signature_must_cover_the_whole_message_and_fetches_nothing() {
    let (placet, bystander) = (start("", "require_signed_requests = true"), Stub::start());
    let browser = placet.signed_in("ann");
    let sign = |folder: &str| {
        let file = placet.write("request.xml", &request(&placet, "AssertionConsumerServiceIndex=\"1\"", ""));
        succeed(
            tool("python")
                .arg(project_path("tests/peers/saml_provider.py"))
                .arg("sign")
                .arg(file)
                .arg(placet.path(folder)),
        )
    };
    let good = sign("");
    assert_eq!(post(&browser, "sso", &good).attributes("form", "action"), ["https://sp.example.org/second"]);

    self_signed_certificate(&placet.path("smtp"));
    post(&browser, "sso", &sign("smtp")).is(400).shows("signature is not valid");
    post(&browser, "sso", &good.replace("Index=\"1\"", "Index=\"0\""))
        .is(400)
        .shows("signature is not valid");
    for reshaped in [
        request(&placet, "", &good).replacen("\"_1\"", "\"_2\"", 1),
        good.replace("URI=\"#_1\"", &format!("URI=\"{}\"", bystander.url)),
        good.replace("URI=\"#_1\"", &format!("p:URI=\"{}\" URI=\"#_1\"", bystander.url)),
        good.replace("2000/09/xmldsig#enveloped-signature", "TR/1999/REC-xslt-19991116"),
    ] {
        post(&browser, "sso", &reshaped).is(400).shows("one enveloped signature");
    }
    assert!(bystander.calls().is_empty());
}

#[test]
fn passive_forced_and_demanding_requests_get_what_the_specification_says() {
    let placet = start("", "");
    let browser = placet.browser();
    let passive = request(&placet, "IsPassive=\"true\"", "");
    for page in [redirect(&browser, &passive), post(&browser, "sso", &passive)] {
        assert_has(&response(&page), "status:NoPassive");
        assert_eq!(page.attributes("form", "action"), [ACS]);
    }
    let first = response(&post(&browser, "sso", &request(&placet, "", "")).sign_in("ann"));
    assert_has(&first, "InResponseTo=\"_1\"");
    assert_has(
        &first,
        "Name=\"AIL Programs\" NameFormat=\"urn:oasis:names:tc:SAML:2.0:attrname-format:unspecified\"",
    );
    assert_has(&response(&redirect(&browser, &passive)), "status:Success");
    assert_has(
        &response(&redirect(&browser, &request(&placet, "IsPassive=\"1\" ForceAuthn=\"1\"", ""))),
        "status:NoPassive",
    );

    let forced = redirect(&browser, &request(&placet, "ForceAuthn=\"true\"", ""));
    let skipping_the_form = forced.url.query_pairs().find(|(name, _)| name == "next").unwrap().1.into_owned();
    assert_eq!(browser.get(&skipping_the_form).url.path(), "/login");
    assert_has(&response(&forced.sign_in("ann")), "status:Success");

    let context = |comparison: &str, class: &str| {
        let class = format!(
            "<saml:AuthnContextClassRef>urn:oasis:names:tc:SAML:2.0:ac:classes:{class}</saml:AuthnContextClassRef>"
        );
        format!("<p:RequestedAuthnContext Comparison=\"{comparison}\">{class}</p:RequestedAuthnContext>")
    };
    for (content, expected) in [
        (context("exact", "Password"), "classes:Password<"),
        (context("minimum", "Password"), "classes:PasswordProtectedTransport<"),
        (context("better", "TimeSyncToken"), "status:NoAuthnContext"),
        (context("exact", "SmartcardPKI"), "status:NoAuthnContext"),
        (
            "<p:NameIDPolicy Format=\"urn:oasis:names:tc:SAML:1.1:nameid-format:emailAddress\"/>".to_owned(),
            "ann@example.org</saml:NameID>",
        ),
        ("<p:NameIDPolicy Format=\"urn:kerberos\"/>".to_owned(), "status:InvalidNameIDPolicy"),
    ] {
        assert_has(&response(&redirect(&browser, &request(&placet, "", &content))), expected);
    }
    redirect(&browser, &request(&placet, "", &context("better", "PasswordProtectedTransport")))
        .shows("A stronger sign-in");
}

#[test]
fn a_logout_request_needs_the_session_index_or_a_signature() {
    let placet = start("", "");
    let browsers = [(); 3].map(|()| placet.signed_in("ann"));
    let responses = browsers.each_ref().map(|browser| response(&browser.get("/saml/launch/sp")));
    let index = responses[0].split("SessionIndex=\"").nth(1).unwrap().split('"').next().unwrap();
    let logout = |name: &str, index: &str| {
        message(&placet, "LogoutRequest", "", &format!("<saml:NameID>{name}</saml:NameID>{index}"))
    };
    let signed_in = || browsers.each_ref().map(|browser| browser.get("/").url.path() == "/");

    post(&browsers[0], "slo", &logout("fed-ann", "")).is(400).shows("needs a SessionIndex or a signature");
    post(&browsers[0], "slo", &logout("fed-bva", &format!("<p:SessionIndex>{index}</p:SessionIndex>")));
    post(&browsers[0], "slo", &logout("fed-ann", "<p:SessionIndex>guess</p:SessionIndex>"));
    assert_eq!(signed_in(), [true; 3]);

    let without_cookies = post(
        &placet.browser(),
        "slo",
        &logout("fed-ann", &format!("<p:SessionIndex>{index}</p:SessionIndex>")),
    );
    assert_has(&response(&without_cookies), "status:Success");
    assert_eq!(signed_in(), [false, true, true]);

    // The other sign-in is told by the back channel, which must stay on this machine.
    let stub = Stub::start();
    placet.register("sp", &PROVIDER.replace("https://sp.example.org/slo", &stub.url));
    browsers[1].get(&format!("/saml/slo?{}", signed(&placet, &query(&logout("fed-ann", "")), sha256())));
    assert_eq!(signed_in(), [false; 3]);
    until("the notice", || stub.calls().len() == 1);
}

#[test]
fn someone_without_the_coarse_role_requests_it_and_goes_on() {
    let placet = start("coarse_role = \"User\"\nenforce_coarse_role = true", "");
    let browser = placet.signed_in("ann");
    assert_has(
        &response(&redirect(&browser, &request(&placet, "IsPassive=\"true\"", ""))),
        "status:NoPassive",
    );
    let form = browser.get(&format!("/saml/sso?{}&RelayState=deep", query(&request(&placet, "", ""))));
    let onward = form.shows("Request access to The sp").press("Request access", &[]);
    assert_has(&response(&onward), ">sp.User<");
    assert_eq!(onward.field("RelayState").unwrap(), "deep");
}

#[test]
fn a_faulty_registration_is_refused() {
    let placet = start("", "");
    let metadata = |descriptor: &str| {
        format!(
            "metadata = '<EntityDescriptor xmlns=\"urn:oasis:names:tc:SAML:2.0:metadata\" entityID=\"urn:x\">{descriptor}</EntityDescriptor>'"
        )
    };
    let service = "<AssertionConsumerService Binding=\"urn:oasis:names:tc:SAML:2.0:bindings:HTTP-POST\" Location=\"https://x.example.org/\"/>";
    let by_hand = |more: &str| format!("entity_id = \"urn:x\"\nacs_urls = [\"{ACS}\"]\n{more}");
    for (settings, cause) in [
        (metadata(""), "describes no service provider"),
        (metadata("<SPSSODescriptor/>"), "needs acs_urls"),
        (
            metadata(&format!("<SPSSODescriptor AuthnRequestsSigned=\"true\">{service}</SPSSODescriptor>")),
            "need a signing certificate",
        ),
        (
            metadata(&format!(
                "<SPSSODescriptor>{}</SPSSODescriptor>",
                service.replace("https:", "javascript:")
            )),
            "not an absolute address",
        ),
        (by_hand("encrypt = true"), "needs an encryption certificate"),
        (by_hand("signing_certificates = [\"key.pem\"]"), "a certificate cannot be read"),
        (by_hand("").replace("urn:x", "urn:sp"), "entity_id belongs to \"sp\""),
    ] {
        let (applied, printed) = placet
            .apply(&format!("[[applications]]\nid = \"x\"\nname = \"X\"\n[applications.saml]\n{settings}"));
        assert!(!applied);
        assert_has(&printed, cause);
    }
}
