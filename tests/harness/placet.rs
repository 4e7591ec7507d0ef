use std::os::unix::fs::{DirBuilderExt, PermissionsExt};
use std::path::PathBuf;
use std::process::Command;
use std::sync::LazyLock;

use tempfile::TempDir;

use super::*;

pub fn placet() -> Command {
    Command::new(env!("CARGO_BIN_EXE_placet"))
}

/// Fetched once, the way that users get it.
pub static TEMPORAL: LazyLock<String> =
    LazyLock::new(|| succeed(placet().arg("engine")).lines().next().unwrap().to_owned());

/// The data folder's files once the fixture catalog is applied and the keys are made, which takes seconds.
static READY_MADE: LazyLock<Vec<(std::ffi::OsString, Vec<u8>)>> = LazyLock::new(|| {
    let first = Placet::prepare(Security::Plain, "").with_catalog();
    succeed(first.command().args(["audit", "checkpoint"]));
    let files = first.path("placet-data").read_dir().unwrap().map(Result::unwrap);
    files.map(|file| (file.file_name(), std::fs::read(file.path()).unwrap())).collect()
});

/// Lets a test learn the engine's process id, and keep the engine from starting.
const ENGINE_WRAPPER: &str =
    "#!/bin/sh\ncd \"$(dirname \"$0\")\"\necho $$ > engine.pid\nwhile [ -e hold ]; do sleep 0.1; done\n";

/// An installation in a folder of its own, with an embedded engine and an SMTP server.
pub struct Placet {
    pub url: String,
    pub port: u16,
    pub process: Option<Process>,
    pub smtp: Smtp,
    folder: TempDir,
}

impl Placet {
    /// Running, with the fixture catalog.
    pub fn start() -> Self {
        Self::start_with("")
    }

    /// The same, with further top-level keys in its configuration.
    pub fn start_with(keys: &str) -> Self {
        Self::prepare(Security::Plain, "").with_settings(keys, "").with_ready_made_store().serving()
    }

    /// Under a name, which passkeys need.
    pub fn at_localhost(mut self) -> Self {
        self.url = format!("http://localhost:{}", self.port);
        let key = format!("public_url = '{}'", self.url);
        self.with_settings(&key, "")
    }

    pub fn with_ready_made_store(self) -> Self {
        std::fs::DirBuilder::new().mode(0o700).create(self.path("placet-data")).unwrap();
        for (name, content) in &*READY_MADE {
            let path = self.path("placet-data").join(name);
            std::fs::write(&path, content).unwrap();
            std::fs::set_permissions(path, std::fs::Permissions::from_mode(0o600)).unwrap();
        }
        self
    }

    /// `more` is added to the `[temporal]` section, which is the file's last.
    pub fn prepare(security: Security, more: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let (port, smtp) = (free_port(), Smtp::start(&folder.path().join("smtp"), security));
        let this = Self { url: format!("http://127.0.0.1:{port}"), port, process: None, smtp, folder };
        let wrapper = this.write("engine", &format!("{ENGINE_WRAPPER}exec '{}' \"$@\"\n", *TEMPORAL));
        std::fs::set_permissions(wrapper, std::fs::Permissions::from_mode(0o755)).unwrap();
        let general = format!("listen = \"127.0.0.1:{port}\"\ntimezone = \"Europe/Zurich\"");
        this.write(
            "placet.toml",
            &format!("{general}\n{}\n[temporal]\nbinary = \"engine\"\n{more}", this.smtp.settings),
        );
        this
    }

    pub fn with_catalog(self) -> Self {
        succeed(self.command().arg("apply").arg(project_path("tests/fixtures/catalog.toml")));
        self
    }

    pub fn serving(mut self) -> Self {
        self.launch(&["serve"]);
        self.await_engine("up");
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: &str, content: &str) -> PathBuf {
        std::fs::write(self.path(name), content).unwrap();
        self.path(name)
    }

    pub fn command(&self) -> Command {
        let mut command = placet();
        command.arg("--config").arg(self.path("placet.toml"));
        command
    }

    pub fn apply(&self, catalog: &str) -> (bool, String) {
        outcome(self.command().arg("apply").arg(self.write("catalog.toml", catalog)))
    }

    /// Applies the fixture catalog with one of its texts replaced.
    #[track_caller]
    pub fn vary(&self, text: &str, replacement: &str) {
        let catalog = include_str!("../fixtures/catalog.toml").replace("logo = \"logo.svg\"", "");
        assert_has(&catalog, text);
        let (applied, printed) = self.apply(&catalog.replace(text, replacement));
        assert!(applied, "{printed}");
    }

    pub fn export(&self, what: &str) -> String {
        succeed(self.command().args(["export", what]))
    }

    /// Adds an application with the roles `User` (granted at once) and `R&D <EU>` (approved by `bva`).
    /// `settings` are further keys and tables of its entry.
    #[track_caller]
    pub fn register(&self, id: &str, settings: &str) {
        let policy = "{ client = \"BIT\", auto_roles = [\"User\"], stages = [{ approvers = [\"bva\"] }] }";
        let secret = if settings.contains("public = true") {
            String::new()
        } else {
            format!("secret = \"{id}-secret-0123456789\"")
        };
        let entry = format!(
            "id = \"{id}\"\nname = \"The {id}\"\n{secret}\nroles = [\"User\", \"R&D <EU>\"]\npolicies = [{policy}]"
        );
        let (applied, printed) = self.apply(&format!("[[applications]]\n{entry}\n{settings}"));
        assert!(applied, "{printed}");
    }

    /// The same, with the redirect address that [`Application`] uses. `oidc` are further keys of that table.
    #[track_caller]
    pub fn register_oidc(&self, id: &str, settings: &str, oidc: &str) -> Application {
        let addresses =
            format!("redirect_uris = ['https://{id}.example.org/callback', 'http://[::1]/native']");
        self.register(id, &format!("{settings}\n[applications.oidc]\n{addresses}\n{oidc}"));
        let application = self.application(id);
        Application {
            secret: if oidc.contains("public = true") { String::new() } else { application.secret },
            ..application
        }
    }

    /// Gives Ann both roles of a registered application. Returns the approved request's id.
    pub fn grant(&self, application: &str, valid_until: Option<String>) -> String {
        let body = json!({"user": "fed-ann", "application": application, "roles": ["R&D <EU>"]});
        let id = self.technical(application).post("/access-requests", body).expect(201)["id"]
            .as_str()
            .unwrap()
            .to_owned();
        let decision = json!({"decision": "approve", "valid_until": valid_until});
        assert_eq!(
            self.governor("bva").post(&format!("/access-requests/{id}/decisions"), decision).expect(200)["status"],
            "granted"
        );
        id
    }

    pub fn revoke(&self, id: &str) {
        self.governor("bva")
            .post(&format!("/access-requests/{id}/revocation"), json!({"reason": "Test"}))
            .expect(200);
    }

    #[track_caller]
    pub fn await_in_effect(&self, id: &str) {
        self.signed_in("ann").get(&format!("/requests/{id}")).shows("In effect");
        until("the re-login workflows to end", || {
            self.open_processes().iter().all(|open| !open.starts_with("relogin/"))
        });
    }

    pub fn chromium(&self, script: &str, arguments: &[&str]) {
        succeed(
            tool("python")
                .arg("-B")
                .arg(project_path("tests/chromium").join(script))
                .arg(&self.url)
                .args(arguments),
        );
    }

    /// Whatever ran before gets `kill -9` first.
    pub fn launch(&mut self, arguments: &[&str]) {
        self.kill();
        self.process = Some(
            Process::start(self.command().args(arguments), &self.path("placet.log")).listening_on(self.port),
        );
    }

    pub fn kill(&mut self) {
        if self.process.take().is_some() && self.path("engine.pid").exists() {
            until("the engine to die with Placet", || !is_alive(self.engine_pid()));
        }
    }

    pub fn output(&self) -> String {
        self.process.as_ref().unwrap().output()
    }

    pub fn engine_pid(&self) -> u32 {
        eventually("the engine's id", || {
            std::fs::read_to_string(self.path("engine.pid")).ok()?.trim().parse().ok()
        })
    }

    pub fn await_engine(&self, state: &str) {
        until(&format!("the engine to be {state}"), || {
            self.browser().get("/readyz").json()["engine"] == state
        });
    }

    /// `kill -9`, and no new engine until it is released.
    pub fn hold_engine_down(&self) {
        self.write("hold", "");
        signal("KILL", self.engine_pid());
        self.await_engine("down");
    }

    pub fn release_engine(&self) {
        std::fs::remove_file(self.path("hold")).unwrap();
    }

    pub fn browser(&self) -> Browser {
        Browser::new(&self.url)
    }

    pub fn signed_in(&self, username: &str) -> Browser {
        let browser = self.browser();
        browser.get("/login").sign_in(username).shows("My access");
        browser
    }

    pub fn application(&self, id: &str) -> Application {
        Application::new(&self.url, id)
    }

    pub fn technical(&self, application: &str) -> Api {
        self.application(application).technical()
    }

    pub fn governor(&self, username: &str) -> Api {
        let automation = self.application("automation");
        automation.api(&automation.tokens(&self.signed_in(username), &[("scope", "openid governance")]))
    }

    /// The roles that a new sign-in carries.
    pub fn roles(&self, username: &str, application: &str) -> Value {
        self.application(application).claims(&self.signed_in(username), &[])["roles"].clone()
    }

    /// Ann asks for roles in R&D Statistics. Gives the request's id.
    pub fn request(&self, roles: &[&str]) -> String {
        let body = json!({"user": "fed-ann", "application": "stats", "roles": roles, "justification": "For R&D <work>"});
        self.technical("stats").post("/access-requests", body).expect(201)["id"].as_str().unwrap().to_owned()
    }

    pub fn status(&self, id: &str) -> Value {
        self.technical("stats").get(&format!("/access-requests/{id}")).expect(200)["status"].clone()
    }

    /// The ids of the workflows that the store still counts on.
    pub fn open_processes(&self) -> Vec<String> {
        let store = placet_store::Store::open(
            placet_store::Location::Sqlite(self.path("placet-data/placet.db")),
            Default::default(),
        );
        store.unwrap().open_processes(None, 100).unwrap().iter().map(ToString::to_string).collect()
    }

    /// Once this returns, the request's workflow has sent every mail that it ever will.
    pub fn await_approval_end(&self, id: &str) {
        until("the approval workflow to end", || !self.open_processes().contains(&format!("approval/{id}")));
    }
}
