//! Reading a large OpenLDAP: the first run, what it does to sign-ins, and a run that finds nothing to do.

use std::fmt::Write;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};

use crate::load::{Rig, Round, Rounds};
use crate::process::{Process, free_port, succeed};
use crate::report::Target::Under;
use crate::report::{Report, Series};
use crate::site::{Node, Site, StoreKind};
use crate::{Options, data};

/// Who are there before, and go on signing in.
const RESIDENTS: u64 = 20_000;
const GROUP_SIZE: u64 = 100;
const BASE: &str = "dc=example,dc=org";
const BIND_DN: &str = "cn=placet,dc=example,dc=org";

/// Everyone has a manager and is in one group. Each ten groups are within another.
fn entries(people: u64) -> Result<String> {
    let mut ldif = format!(
        "dn: {BASE}\nobjectClass: domain\n\ndn: {BIND_DN}\nobjectClass: person\nsn: Placet\nuserPassword: {}\n\n",
        data::SECRET
    );
    for unit in ["people", "groups"] {
        writeln!(ldif, "dn: ou={unit},{BASE}\nobjectClass: organizationalUnit\n")?;
    }
    let person = |number: u64| format!("uid=new{number},ou=people,{BASE}");
    for number in 0..people {
        writeln!(
            ldif,
            "dn: {}\nobjectClass: inetOrgPerson\nuid: new{number}\nmail: new{number}@example.org",
            person(number)
        )?;
        writeln!(
            ldif,
            "cn: New Person {number}\ngivenName: New\nsn: Person {number}\nuserPassword: {}",
            data::PASSWORD
        )?;
        writeln!(
            ldif,
            "title: Clerk\nou: Department {}\nemployeeNumber: {number}\nmanager: {}\n",
            number % 40,
            person(number / 10)
        )?;
    }
    let (group, count) = (|name: String| format!("cn={name},ou=groups,{BASE}"), people / GROUP_SIZE);
    let teams = (0..count).map(|own| {
        (format!("team{own}"), Vec::from_iter((0..GROUP_SIZE).map(|place| person(own * GROUP_SIZE + place))))
    });
    let units = (0..count / 10).map(|own| {
        (
            format!("unit{own}"),
            Vec::from_iter((0..10).map(|place| group(format!("team{}", own * 10 + place)))),
        )
    });
    for (name, members) in teams.chain(units) {
        writeln!(
            ldif,
            "dn: {}\nobjectClass: groupOfNames\ncn: {name}\nmember: {}\n",
            group(name.clone()),
            members.join("\nmember: ")
        )?;
    }
    Ok(ldif)
}

/// Gives its address too.
fn start_slapd(site: &Site, people: u64, rig: &Rig) -> Result<(Process, String)> {
    let (settings, ldif, port) = (site.path("slapd.conf"), site.path("entries.ldif"), free_port()?);
    let schemas =
        ["core", "cosine", "inetorgperson"].map(|own| format!("include /etc/ldap/schema/{own}.schema\n"));
    let database = format!(
        "database mdb\nmaxsize 8000000000\nsuffix {BASE}\ndirectory {}\nindex objectClass eq\n",
        site.path("").display()
    );
    std::fs::write(
        &settings,
        schemas.concat() + "moduleload back_mdb\nsizelimit unlimited\nloglevel 0\n" + &database,
    )?;
    std::fs::write(&ldif, entries(people)?)?;
    succeed(Command::new("slapadd").args(["-q", "-f"]).arg(&settings).arg("-l").arg(ldif))?;
    let (url, mut command) = (format!("ldap://127.0.0.1:{port}"), Command::new("slapd"));
    command.args(["-d", "0", "-h", &url, "-f"]).arg(settings);
    Ok((rig.wait(Process::listening(&mut command, &site.path("slapd.log"), port))?, url))
}

pub fn measure(options: &Options, store: StoreKind, rig: &Rig, report: &mut Report) -> Result<()> {
    let (site, people) = (Site::generate(options, store, RESIDENTS)?, options.people);
    let (_slapd, url) = start_slapd(&site, people, rig)?;
    let catalog = format!(
        "[[directories]]\nid = 'corp'\nname = 'Corp'\npreset = 'openldap'\nurl = '{url}'\nbind_dn = '{BIND_DN}'\npassword = '{}'\n\
         people = 'ou=people,{BASE}'\ngroups = 'ou=groups,{BASE}'\nsign_in = true",
        data::SECRET
    );
    std::fs::write(site.path("directory.toml"), catalog)?;
    succeed(site.command().args(["apply", "directory.toml"]))?;

    let (node, log) = (site.serve(rig)?, site.path("sync.log"));
    let (began, first) = (Instant::now(), Process::start(site.command().args(["sync", "corp"]), &log)?);
    let [here, there] = rig.wait(sign_in_meanwhile(&node, first))?;
    let (took, printed) = (began.elapsed(), std::fs::read_to_string(log)?);
    let last = printed.lines().last().unwrap_or_default();
    ensure!(last.starts_with(&format!("{people} added")), "the sync has failed: {last}");
    let work = format!("First sync of {people} people");
    report.add(&work, Series::new(" s", [took.as_secs_f64()]), Under(120.0));
    report.add(
        &format!("{work}: the service's memory"),
        Series::new(" MB", [node.placet().megabytes("VmHWM")?]),
        Under(200.0),
    );
    report.add(&format!("{work}: sign-in, p99"), Rounds(vec![here]).percentile(99), Under(500.0));
    report.add(
        &format!("{work}: sign-in at the directory, p99"),
        Rounds(vec![there]).percentile(99),
        Under(500.0),
    );

    let is_chained = async || Ok(node.count("audit_log WHERE position IS NULL")? == 0);
    rig.wait(crate::load::until("the audit log to be chained", Duration::from_secs(600), is_chained))?;
    let (entries, mut times) = (node.count("audit_log")?, [Vec::new(), Vec::new()]);
    for _ in 0..options.rounds {
        let began = Instant::now();
        ensure!(
            succeed(site.command().args(["sync", "corp"]))? == "No changes.\n",
            "a second run has found changes"
        );
        times[0].push(began.elapsed().as_secs_f64());
        let (began, mut search) = (Instant::now(), Command::new("ldapsearch"));
        search.args([
            "-x",
            "-H",
            &url,
            "-D",
            BIND_DN,
            "-w",
            data::SECRET,
            "-b",
            BASE,
            "-E",
            "pr=1000/noprompt",
        ]);
        succeed(search.args(["(objectClass=*)", "*", "entryUUID"]).stdout(Stdio::null()))?;
        times[1].push(began.elapsed().as_secs_f64());
    }
    ensure!(node.count("audit_log")? == entries, "a run with no changes has written");
    let [own, bare] = times.map(|all| Series::new(" s", all));
    report.compare("A sync with no changes", own, ("ldapsearch", bare), Under(3.0));
    Ok(())
}

/// With a password that is kept here, and once the first have arrived also with the directory's.
async fn sign_in_meanwhile(node: &Node<'_>, mut sync: Process) -> Result<[Round; 2]> {
    let (mut rounds, mut has_arrived) = ([Round::default(), Round::default()], false);
    while sync.is_running()? {
        has_arrived = has_arrived || node.count("people WHERE username = 'new0'")? > 0;
        let names = [format!("person{}", fastrand::u64(..RESIDENTS)), "new0".to_owned()];
        for (name, round) in names.iter().zip(&mut rounds).take(1 + usize::from(has_arrived)) {
            let began = Instant::now();
            node.signed_in_as(name).await?;
            round.latencies.push(began.elapsed());
        }
        tokio::time::sleep(Duration::from_millis(100)).await;
    }
    Ok(rounds)
}
