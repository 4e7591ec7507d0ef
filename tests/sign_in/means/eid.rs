//! The eID card, with OpenSSL as its authority and curl or Chromium as its reader.

use std::process::Command;

use super::*;

/// `settings` are further keys of `[eid]`, where PORT is a free one. Gives that port too.
fn start(settings: &str) -> (Placet, Process, u16) {
    let (services, port) = (free_port(), free_port());
    let settings = settings.replace("PORT", &port.to_string());
    let placet =
        Placet::prepare(Security::Plain, &format!("[eid]\nauthorities = 'authorities.pem'\n{settings}"));
    self_signed_certificate(&placet.path(""));
    let mut python = tool("python");
    python
        .arg(project_path("tests/peers/eid_authority.py"))
        .arg(services.to_string())
        .current_dir(placet.path(""));
    let authority = Process::start(&mut python, &placet.path("authority.log")).listening_on(services);
    (placet.with_catalog().serving(), authority, port)
}

/// Does what a browser does with the card page. `reader` are curl's arguments for the handshake.
fn present(placet: &Placet, reader: &[&str]) -> Page {
    let page = placet.browser().get("/login").press("Continue with eID", &[]);
    let image =
        page.attributes("#handshake", "src").remove(0).replace("https://card.example.org", &placet.url);
    let mut curl = Command::new("curl");
    curl.args(["-sS", "--noproxy", "*", "--cacert", "cert.pem", "-w", "%{redirect_url}", &image])
        .args(reader);
    page.browser.get(&succeed(curl.current_dir(placet.path(""))));
    page.follow("Continue")
}

#[test]
fn a_new_card_is_the_same_person_and_a_doubtful_one_is_refused() {
    let (placet, _authority, port) = start(
        "url = 'https://127.0.0.1:PORT'\nlisten = '127.0.0.1:PORT'\ncertificate = 'cert.pem'\nkey = 'key.pem'",
    );
    let card =
        |name: &str| present(&placet, &["--cert", &format!("{name}.pem"), "--key", &format!("{name}.key")]);
    assert_eq!(card("rsa").follow("Create an account").field("name").unwrap(), "Lotte Peeters");
    card("rsa").shows(MATCHING).sign_in("ann");
    let claims = placet.claims_of(&card("p384").browser);
    assert_eq!([&claims["sub"], &claims["acr"]], ["fed-ann", "urn:placet:assurance:500"]);
    placet.chromium("card.py", &[&format!("https://127.0.0.1:{port}"), placet.path("").to_str().unwrap()]);

    present(&placet, &[]).shows("Your card could not be read");
    placet.write("no-crl", "");
    for name in ["signing", "expired", "forged", "server", "revoked"] {
        assert!(!is_signed_in(&card(name).shows("This certificate cannot sign you in").browser), "{name}");
    }
    placet.write("no-ocsp", "");
    card("rsa").shows("It cannot be checked right now");
    std::fs::remove_file(placet.path("no-crl")).unwrap();
    card("rsa").shows("My access");
    card("revoked").shows("This certificate cannot sign you in");
    assert!(!placet.has_kept("85073003328") && !claims.to_string().contains("85073003328"));
}

#[test]
fn only_a_trusted_proxy_can_pass_a_certificate_on() {
    let (placet, _authority, _) =
        start("url = 'https://card.example.org'\nproxy_header = 'X-Card'\ntrusted_proxies = ['127.0.0.3']");
    let pem = std::fs::read_to_string(placet.path("rsa.pem")).unwrap();
    let header = format!("X-Card: {}", pem.replace('\n', "%0A").replace(' ', "%20"));
    present(&placet, &["-H", &header]).shows("Your card could not be read");
    present(&placet, &["-H", &header, "--interface", "127.0.0.3"]).shows(MATCHING);
}
