//! An installation whose every part can be killed or paused.

use std::os::unix::fs::MetadataExt;
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::Command;

use tempfile::TempDir;

use crate::harness::*;

const ENGINE: &str = "engine";
const DATABASE: &str = "database";

#[derive(Clone, Copy, Debug)]
pub enum Fault {
    Kill(&'static str),
    Pause(&'static str),
    DeleteEngineState,
}

impl Fault {
    pub fn hits_the_engine(self) -> bool {
        matches!(self, Self::Kill(ENGINE) | Self::Pause(ENGINE))
    }
}

struct Part {
    name: &'static str,
    command: Command,
    port: Option<u16>,
    process: Option<Process>,
}

pub struct Site {
    parts: Vec<Part>,
    pub nodes: Vec<String>,
    postgres: Option<String>,
    folder: TempDir,
}

fn children(pid: u32) -> Vec<u32> {
    let threads = std::fs::read_dir(format!("/proc/{pid}/task")).into_iter().flatten().flatten();
    let lists = threads.filter_map(|thread| std::fs::read_to_string(thread.path().join("children")).ok());
    lists
        .flat_map(|list| Vec::from_iter(list.split_whitespace().map(|child| child.parse().unwrap())))
        .collect()
}

/// Some may have ended by themselves.
fn signal_all(name: &str, pids: &[u32]) {
    let pids = Vec::from_iter(pids.iter().map(u32::to_string)).join(" ");
    outcome(Command::new("sh").args(["-c", &format!("kill -s {name} {pids}")]));
}

impl Site {
    fn new(ports: &[u16], postgres: Option<String>, folder: TempDir, more: &str) -> Self {
        let nodes = Vec::from_iter(ports.iter().map(|port| format!("http://127.0.0.1:{port}")));
        let (mut this, smtp) = (Self { parts: Vec::new(), nodes, postgres, folder }, free_port());
        let settings = format!(
            "public_url = '{}'\nlimits.sign_ins_per_minute = 100000\nmail.smtp_url = 'smtp://127.0.0.1:{smtp}'\n{more}",
            this.nodes[0]
        );
        std::fs::write(this.path("placet.toml"), settings).unwrap();
        std::fs::create_dir(this.path("mail")).unwrap();
        let mut server = tool("python");
        server
            .arg(project_path("tests/peers/smtp_server.py"))
            .arg(smtp.to_string())
            .arg(this.path("mail"))
            .arg("plain");
        this.add("mail server", server, Some(smtp));
        this
    }

    pub fn single() -> Self {
        let port = free_port();
        let mut this = Self::new(
            &[port],
            None,
            tempfile::tempdir().unwrap(),
            &format!("temporal.binary = '{}'", *TEMPORAL),
        );
        this.add_node("placet", &[], Some(port));
        this
    }

    pub fn cluster() -> Self {
        let (folder, [one, two, engine, database]) =
            (tempfile::tempdir().unwrap(), [(); 4].map(|()| free_port()));
        let url = format!("postgres://placet@127.0.0.1:{database}/postgres");
        let more = format!(
            "master_key = '{}'\ndatabase.url = '{url}'\ntemporal.address = '127.0.0.1:{engine}'",
            "k".repeat(32)
        );
        let mut this = Self::new(&[one, two], Some(url), folder, &more);
        succeed(this.as_postgres("initdb").args([
            "--username",
            "placet",
            "--auth",
            "trust",
            "--encoding",
            "UTF8",
            "--no-sync",
        ]));
        let mut server = this.as_postgres("postgres");
        server.args([
            "-p",
            &database.to_string(),
            "-c",
            "listen_addresses=127.0.0.1",
            "-c",
            "unix_socket_directories=",
        ]);
        this.add(DATABASE, server, Some(database));
        this.add(ENGINE, temporal_server(this.folder.path(), engine), Some(engine));
        this.add_node("web 1", &["--only", "web"], Some(one));
        this.add_node("web 2", &["--only", "web"], Some(two));
        this.add_node("worker 1", &["--only", "worker"], None);
        this.add_node("worker 2", &["--only", "worker"], None);
        this
    }

    /// PostgreSQL refuses to run as root.
    fn as_postgres(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.arg("-D").arg(self.path("postgres")).current_dir(self.folder.path());
        if std::fs::metadata("/proc/self").unwrap().uid() == 0 {
            let user = succeed(Command::new("id").args(["-u", "postgres"])).trim().parse().unwrap();
            std::os::unix::fs::chown(self.folder.path(), Some(user), None).unwrap();
            command.uid(user);
        }
        command
    }

    fn add(&mut self, name: &'static str, command: Command, port: Option<u16>) {
        self.parts.push(Part { name, command, port, process: None });
    }

    fn add_node(&mut self, name: &'static str, arguments: &[&str], port: Option<u16>) {
        let mut command = self.command();
        command
            .arg("serve")
            .args(arguments)
            .env("PLACET_LISTEN", format!("127.0.0.1:{}", port.unwrap_or(1)))
            .env("RUST_LOG", "warn,temporalio=error");
        self.add(name, command, port);
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn command(&self) -> Command {
        let mut command = std::env::var_os("FAULTS_BINARY").map_or_else(placet, Command::new);
        command.arg("--config").arg(self.path("placet.toml"));
        command
    }

    pub fn reader(&self) -> impl Fn(&str) -> Vec<Vec<String>> {
        let (postgres, file) = (self.postgres.clone(), self.path("placet-data/placet.db"));
        move |query| {
            let rows =
                postgres.as_ref().map_or_else(|| on_sqlite(&file, query), |url| on_postgres(url, query));
            rows.lines().map(|row| row.split('|').map(str::to_owned).collect()).collect()
        }
    }

    /// Starts what is not running, the nodes all at once, and returns when each can reach the store.
    pub fn heal(&mut self) {
        for part in self.parts.iter_mut().filter(|part| part.process.is_none()) {
            part.process = Some(Process::start(
                &mut part.command,
                &self.folder.path().join(format!("{}.log", part.name)),
            ));
            if part.name == DATABASE {
                until("the database", || {
                    outcome(Command::new("pg_isready").args(["-d", self.postgres.as_ref().unwrap()])).0
                });
            }
        }
        for part in &mut self.parts {
            part.process =
                part.process.take().map(|process| part.port.into_iter().fold(process, Process::listening_on));
            assert!(
                part.process.as_mut().unwrap().child.try_wait().unwrap().is_none(),
                "{} has ended",
                part.name
            );
        }
        for node in &self.nodes {
            let works = |state: Value| {
                state["store"] == "up" && ["up", "elsewhere"].contains(&state["engine"].as_str().unwrap())
            };
            until("a node to be ready", || works(Browser::new(node).get("/readyz").json()));
        }
    }

    pub fn faults(&self) -> Vec<Fault> {
        let names = self.parts.iter().map(|part| part.name).chain(self.postgres.is_none().then_some(ENGINE));
        names.flat_map(|name| [Fault::Kill(name), Fault::Pause(name)]).collect()
    }

    /// As the engine itself lists them.
    pub fn running_workflows(&self) -> Vec<Vec<String>> {
        let arguments = std::fs::read_to_string(format!("/proc/{}/cmdline", self.pid(ENGINE))).unwrap();
        let port = arguments.split('\0').skip_while(|own| *own != "--port").nth(1).unwrap();
        let mut list = Command::new(&*TEMPORAL);
        list.args([
            "workflow",
            "list",
            "--output",
            "jsonl",
            "--query",
            "ExecutionStatus='Running'",
            "--address",
            &format!("127.0.0.1:{port}"),
        ]);
        let id = |line| {
            Some(vec![
                serde_json::from_str::<Value>(line).ok()?["execution"]["workflowId"].as_str()?.to_owned(),
            ])
        };
        outcome(&mut list).1.lines().filter_map(id).collect()
    }

    /// The embedded engine is Placet's only child.
    fn pid(&self, name: &str) -> u32 {
        let id = |name| Some(self.parts.iter().find(|part| part.name == name)?.process.as_ref()?.child.id());
        id(name).unwrap_or_else(|| eventually("the engine", || children(id("placet")?).pop()))
    }

    /// The database's children are its sessions.
    fn freeze(&self, name: &str) -> Vec<u32> {
        let mut all = vec![self.pid(name)];
        signal_all("STOP", &all);
        if name == DATABASE {
            all.extend(children(all[0]));
            signal_all("STOP", &all);
        }
        all
    }

    fn kill(&mut self, name: &str) {
        let mut all = self.freeze(name);
        let with_it = children(all[0]);
        signal_all("KILL", &all);
        self.parts.iter_mut().filter(|part| part.name == name).for_each(|part| part.process = None);
        all.extend(with_it);
        until("the processes to end", || all.iter().all(|pid| !is_alive(*pid)));
    }

    pub fn suffer(&mut self, fault: Fault, meanwhile: impl FnOnce()) {
        let paused = match fault {
            Fault::Pause(name) => self.freeze(name),
            Fault::Kill(name) => (self.kill(name), Vec::new()).1,
            Fault::DeleteEngineState => {
                // Or Placet would start its engine again before the files are gone.
                let supervisor = if self.postgres.is_none() { self.freeze("placet") } else { Vec::new() };
                self.kill(ENGINE);
                [self.path(""), self.path("placet-data")]
                    .iter()
                    .for_each(|folder| delete_engine_state(folder));
                supervisor
            }
        };
        meanwhile();
        signal_all("CONT", &paused);
        self.heal();
    }
}

impl Drop for Site {
    fn drop(&mut self) {
        // The database's sessions do not all end with their parent.
        if self.parts.iter().any(|part| part.name == DATABASE && part.process.is_some()) {
            signal_all("KILL", &self.freeze(DATABASE));
        }
    }
}
