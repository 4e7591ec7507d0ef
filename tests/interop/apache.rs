//! Shibboleth SP and mod_auth_openidc.

use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use super::HOST;
use super::recipe::{blocks, page, table};
use crate::harness::*;

const LOGGER: &str = "log4j.rootCategory=WARN, console\nlog4j.appender.console=org.apache.log4j.ConsoleAppender\n\
                      log4j.appender.console.layout=org.apache.log4j.BasicLayout\n";

struct Apache {
    url: String,
    _processes: [Process; 2],
}

const SHIBBOLETH: &str = "LoadModule mod_shib ${MODULES}/mod_shib.so\nShibConfig ${FOLDER}/shibboleth2.xml\nShibCompatValidUser On\n\
    <Location /Shibboleth.sso>\nSetHandler shib\n</Location>\n\
    <Location /shib/>\nAuthType shibboleth\nShibRequestSetting requireSession 1\nRequire shib-session\n</Location>\n";

pub fn serve(placet: &Placet, port: u16, site: &str) -> Process {
    // Started by root, Apache becomes another user.
    std::fs::set_permissions(placet.path(""), std::fs::Permissions::from_mode(0o755)).unwrap();
    placet.write("page.html", "<main><pre><!--#printenv --></pre></main>");
    placet.write("site.conf", site);
    let mut server = Command::new("apache2");
    server.args(["-X", "-f"]).arg(project_path("tests/peers/httpd.conf"));
    server.env("FOLDER", placet.path("")).env("PORT", port.to_string());
    server.env("WIKI_SECRET", "apache-secret-0123456789").env("WIKI_PASSPHRASE", "only-for-this-test");
    Process::start(&mut server, &placet.path("httpd.log")).listening_at(HOST, port)
}

/// Both recipes on one host: `shib` under /shib/ and `apache` under /oidc/.
fn start(placet: &Placet, binding: &str, saml_settings: &str) -> Apache {
    let (folder, port, daemon_port) = (placet.path(""), free_port(), free_port());
    let url = format!("http://{HOST}:{port}");
    let (saml, oidc) =
        (page("shibboleth", placet, &url), page("mod-auth-openidc", placet, &format!("{url}/oidc")));
    self_signed_certificate(&folder);
    placet.write("shibboleth.logger", LOGGER);
    let parts = blocks(&saml, "xml");
    let sessions = parts[0].replace(
        ">SAML2",
        &format!(" outgoingBindings=\"urn:oasis:names:tc:SAML:2.0:bindings:{binding}\">SAML2"),
    );
    let configuration = include_str!("../peers/shibboleth2.xml")
        .replace("DAEMON", &daemon_port.to_string())
        .replace("SESSIONS", &sessions)
        .replace("METADATA", &parts[1].replace("/var/cache/shibboleth", "FOLDER"))
        .replace("ATTRIBUTES", &parts[2])
        .replace("FOLDER", folder.to_str().unwrap());
    let configuration = placet.write("shibboleth2.xml", &configuration);

    let mut daemon = Command::new("shibd");
    daemon
        .args(["-F", "-f", "-c"])
        .arg(configuration)
        .env("SHIBSP_LOGGING", placet.path("shibboleth.logger"));
    let daemon = Process::start(&mut daemon, &placet.path("shibd.log")).listening_on(daemon_port);
    let settings = blocks(&oidc, "apache")[0]
        .replace("ID wiki", "ID apache")
        .replace("<Location />", "<Location /oidc/>");
    let module = "LoadModule auth_openidc_module ${MODULES}/mod_auth_openidc.so";
    let server = serve(placet, port, &format!("{SHIBBOLETH}{module}\n{settings}"));

    placet.write("wiki-sp.xml", &placet.browser().get(&format!("{url}/Shibboleth.sso/Metadata")).body);
    placet.register("shib", &(table(&saml, "saml") + saml_settings));
    placet.register("apache", &table(&oidc, "oidc"));
    Apache { url, _processes: [server, daemon] }
}

impl Apache {
    /// Passes through the pages that only carry a message.
    fn open(&self, browser: &Browser, path: &str) -> Page {
        carry(browser.get(&format!("{}{path}", self.url)))
    }

    fn knows(&self, browser: &Browser, path: &str) -> bool {
        browser.send_once(browser.http.get(format!("{}{path}", self.url))).body.contains("fed-ann")
    }
}

pub fn carry(page: Page) -> Page {
    let fields: Vec<_> = ["SAMLRequest", "SAMLResponse", "RelayState"]
        .into_iter()
        .filter_map(|name| Some((name, page.field(name)?)))
        .collect();
    match page.attributes("form", "action").pop() {
        Some(action) if !fields.is_empty() => {
            carry(page.browser.send(page.browser.http.post(action).form(&fields)))
        }
        _ => page,
    }
}

fn signs_in_and_out_in_both_directions(binding: &str, saml_settings: &str) {
    let placet = Placet::start();
    let apache = start(&placet, binding, saml_settings);
    let (by_saml, by_oidc) = (placet.grant("shib", None), placet.grant("apache", None));
    let browser = placet.browser();
    let sign_in_to_both = || {
        let page = carry(apache.open(&browser, "/shib/").shows("continue to The shib").sign_in("ann"));
        page.shows("REMOTE_USER=fed-ann")
            .shows("programs=R&D <EU>,User")
            .shows("name=Zoë O'Brien")
            .shows("shib.R&D <EU>");
        apache.open(&browser, "/oidc/").shows("OIDC_CLAIM_roles=R&D <EU>,User").shows(",shib:");
    };
    let await_signed_out = || {
        assert_eq!(browser.get("/").url.path(), "/login");
        until("both applications to forget Ann", || {
            !apache.knows(&browser, "/shib/") && !apache.knows(&browser, "/oidc/")
        });
        // mod_auth_openidc would take a late notice for the next session too.
        until("the notices to be done", || placet.open_processes().is_empty());
    };

    sign_in_to_both();
    placet.await_in_effect(&by_saml);
    placet.await_in_effect(&by_oidc);
    apache.open(&browser, "/Shibboleth.sso/Logout").shows("Logout completed successfully");
    await_signed_out();

    sign_in_to_both();
    assert_eq!(
        apache.open(&browser, &format!("/oidc/callback?logout={}/oidc/", apache.url)).url.path(),
        "/login"
    );
    await_signed_out();

    sign_in_to_both();
    placet.revoke(&by_saml);
    until("Shibboleth to drop the session", || !apache.knows(&browser, "/shib/"));
    assert!(apache.knows(&browser, "/oidc/"));
    apache.open(&browser, "/shib/").shows("programs=User");
    placet.revoke(&by_oidc);
    until("mod_auth_openidc to drop the session", || !apache.knows(&browser, "/oidc/"));
    apache.open(&browser, "/oidc/").shows("OIDC_CLAIM_roles=User");

    until("the logout workflows to end", || placet.open_processes().is_empty());
    assert!(!placet.output().contains("not confirmed"), "{}", placet.output());
}

#[test]
fn with_signed_redirects() {
    signs_in_and_out_in_both_directions(
        "HTTP-Redirect",
        "require_signed_requests = true\nsign = \"assertion\"",
    );
}

#[test]
fn with_signed_posts_and_encrypted_assertions() {
    signs_in_and_out_in_both_directions(
        "HTTP-POST",
        "require_signed_requests = true\nencrypt = true\nsign = \"response\"",
    );
}

#[test]
fn across_sites_in_chromium() {
    let placet = Placet::start();
    let apache = start(&placet, "HTTP-Redirect", "");
    placet.grant("shib", None);
    placet.chromium("single_sign_on.py", &[&apache.url]);
}
