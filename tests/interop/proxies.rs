//! nginx, Caddy and Traefik, each with its configuration from `ops/proxies/`.

use std::process::Command;

use super::HOST;
use crate::harness::*;

struct Site {
    placet: Placet,
    application: Stub,
    port: u16,
    url: String,
}

impl Site {
    fn new() -> Self {
        let (placet, application, port) = (Placet::start(), Stub::start(), free_port());
        let url = format!("http://{HOST}:{port}");
        placet.register(
            "wiki",
            &format!("urls = [\"{url}/\"]\ncoarse_role = \"User\"\nail_applications = false"),
        );
        Self { placet, application, port, url }
    }

    /// The shipped file, with only its addresses changed.
    fn configuration(&self, name: &str) -> String {
        std::fs::read_to_string(project_path("ops/proxies").join(name))
            .unwrap()
            .replace("127.0.0.1:8080", &format!("127.0.0.1:{}", self.placet.port))
            .replace("127.0.0.1:3000", &format!("127.0.0.1:{}", self.application.port))
            .replace("listen 80;", &format!("listen {HOST}:{};", self.port))
            .replace("wiki.example.org {", &format!("{} {{\n\tbind {HOST}", self.url))
            .replace("wiki.example.org", HOST)
    }

    fn run(&self, command: &mut Command) -> Process {
        let process =
            Process::start(command.current_dir(self.placet.path("")), &self.placet.path("proxy.log"))
                .listening_at(HOST, self.port);
        until("the proxy's routes", || self.placet.browser().get(&self.url).status == 200);
        process
    }

    fn passes_preflights_and_nothing_with_them(&self) {
        let browser = self.placet.browser();
        let send = |method: &str, headers: &Fields<'_>| {
            let request = browser.http.request(method.parse().unwrap(), format!("{}/data?id=1", self.url));
            browser.send_once(headers.iter().fold(request, |own, (name, value)| own.header(*name, *value)))
        };
        let preflight = [("Origin", "https://other.example.org"), ("Access-Control-Request-Method", "PUT")];
        let before = self.application.calls().len();
        send("OPTIONS", &preflight[..1]).is(302);
        send("GET", &[&preflight[..], &[("X-Forwarded-Method", "OPTIONS")]].concat()).is(302);
        assert_eq!(self.application.calls().len(), before);

        let answer = send("OPTIONS", &preflight);
        assert!([200, 204].contains(&answer.status), "{}", answer.status);
        assert_eq!((answer.header("access-control-allow-origin"), &*answer.body), (preflight[0].1, ""));
        assert_eq!(self.application.requests()[before].0, "/data?id=1");
        for name in ["X-Placet-User", "X_Placet_Roles", "X-HTTP-Method-Override"] {
            assert!(
                !send("OPTIONS", &[&preflight[..], &[(name, "forged")]].concat()).body.contains("reached")
            );
        }
        assert!(!format!("{:?}", &self.application.requests()[before..]).contains("forged"));
    }

    /// It takes the application's port for a WebSocket server.
    fn passes_websockets_of_those_who_are_signed_in(self) {
        let (browser, port) = (self.placet.browser(), self.application.port);
        browser.get(&self.url).sign_in("ann");
        let upgrading = browser.http.get(&self.url).header("Connection", "Upgrade").header("Upgrade", "h2c");
        browser.send_once(upgrading.try_clone().unwrap().header("Upgrade", "websocket"));
        browser.send_once(upgrading);
        assert!(!format!("{:?}", self.application.requests()).contains("h2c"));

        drop(self.application);
        let script = |arguments: &[&str]| {
            let mut command = tool("python");
            command.arg(project_path("tests/peers/websocket_echo.py")).args(arguments);
            command
        };
        let _server = Process::start(&mut script(&["serve", &port.to_string()]), &self.placet.path("ws.log"))
            .listening_on(port);
        let call =
            |cookies: &str| outcome(&mut script(&["call", &self.url.replace("http", "ws"), cookies])).1;
        assert_eq!(call(&browser.cookies(&self.url)).trim(), "Hello ['fed-ann']");
        assert!(!call("a=b").contains("Hello"));
    }

    fn guards_the_application(&self) {
        let (placet, browser) = (&self.placet, self.placet.browser());
        let address = format!("{}/page?a=1&b=%26&application=other", self.url);
        let forging = |name: &str| browser.send(browser.http.get(&address).header(name, "forged"));
        let form = forging("X-Placet-User").shows("continue to The wiki").sign_in("ann");
        assert!(self.application.calls().is_empty());

        let page = form.shows("Request access to The wiki").press("Request access", &[]);
        page.shows("You reached /page?a=1&b=%26")
            .shows("x-placet-user: [fed-ann]")
            .shows("x-placet-roles: [User]");
        page.shows("x-placet-name: [Zo%C3%AB O'Brien]").shows("x-placet-client: [BIT]");
        for name in [
            "X-Placet-Roles",
            "X-Placet-Ail-Applications",
            "X_Placet_Roles",
            "X-Forwarded-Uri",
            "X-Forwarded-Host",
        ] {
            let answer = forging(name);
            // A proxy that passes the underscores on has the request refused.
            let is_refused = name.contains('_') && answer.status == 400;
            assert!(
                is_refused || !answer.shows("x-placet-user: [fed-ann]").body.contains("[forged"),
                "{name}"
            );
        }
        assert!(!page.body.contains('{'), "a placeholder came through: {}", page.body);

        let closing = browser
            .get(&format!("{}/_pep/accessRequest?applURL={}/", self.url, self.url))
            .press("Request access", &[("role", "R&D <EU>")]);
        let request = closing.link("View the request").unwrap();
        let id = request.rsplit('/').next().unwrap();
        placet.governor("bva").decide(id, "approve").expect(200);
        assert_has(&browser.get(&address).body, "x-placet-roles: [R&D <EU>,User]");
        placet.await_in_effect(id);
        placet.revoke(id);
        browser.get(&address).shows("x-placet-roles: [User]");

        browser.get(&format!("{}/_pep/logout", self.url)).press("Sign out", &[]);
        assert_eq!(browser.get(&address).url.path(), "/login");
    }
}

#[test]
fn nginx_also_in_chromium() {
    let site = Site::new();
    let scratch = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
        .map(|kind| format!("{kind}_temp_path {kind};"))
        .concat();
    let around = "daemon off; master_process off; pid nginx.pid; error_log stderr; events {}";
    let file = site.placet.write(
        "nginx.conf",
        &format!("{around} http {{ access_log off; {scratch}\n{}}}", site.configuration("nginx.conf")),
    );
    let _nginx = site.run(Command::new("nginx").args(["-e", "stderr", "-p", ".", "-c"]).arg(file));
    site.guards_the_application();
    site.passes_preflights_and_nothing_with_them();
    site.placet.chromium("pep.py", &[&site.url]);
    site.passes_websockets_of_those_who_are_signed_in();
}

#[test]
fn caddy() {
    let site = Site::new();
    site.placet.write("Caddyfile", &format!("{{\n\tadmin off\n}}\n{}", site.configuration("Caddyfile")));
    let _caddy = site.run(
        Command::new("caddy")
            .arg("run")
            .envs(["XDG_CONFIG_HOME", "XDG_DATA_HOME"].map(|name| (name, site.placet.path("caddy")))),
    );
    site.guards_the_application();
    site.passes_preflights_and_nothing_with_them();
    site.passes_websockets_of_those_who_are_signed_in();
}

#[test]
fn traefik() {
    let site = Site::new();
    site.placet.write("routes.yml", &site.configuration("traefik.yml"));
    let entry = format!("--entrypoints.web.address={HOST}:{}", site.port);
    let offline = ["--global.checknewversion=false", "--global.sendanonymoususage=false"];
    let _traefik =
        site.run(tool("traefik").args(["--providers.file.filename=routes.yml", &entry]).args(offline));
    site.guards_the_application();
    site.passes_preflights_and_nothing_with_them();
    site.passes_websockets_of_those_who_are_signed_in();
}
