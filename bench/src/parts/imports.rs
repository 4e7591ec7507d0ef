//! Long imports and a large group, and what they do to everyone else.

use std::cell::Cell;
use std::fmt::Write;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use hyper::Request;
use serde_json::json;

use super::approvals::{approvers, ask};
use crate::Options;
use crate::load::{Rig, Round, Rounds};
use crate::process::{Process, succeed};
use crate::report::Target::Under;
use crate::report::{Report, Series};
use crate::site::{Node, Site, StoreKind, TECHNICAL, with_secret};

/// Who are there before the import, and go on working.
const RESIDENTS: u64 = 20_000;
const GRANTS_EACH: usize = 10;
const LARGE_GROUP: u64 = 50_000;

pub fn measure(options: &Options, store: StoreKind, rig: &Rig, report: &mut Report) -> Result<()> {
    let site = Site::generate(options, store, RESIDENTS)?;
    let roles = Vec::from_iter((0..GRANTS_EACH).map(|number| format!("Level {number}")));
    let catalog = format!(
        "[[applications]]\nid = 'moved'\nname = 'Moved'\nclients = ['HQ']\nroles = {roles:?}\n\
         [[applications]]\nid = 'directory'\nname = 'Directory'\nscim = true\nsecret = '{}'",
        crate::data::SECRET
    );
    std::fs::write(site.path("moving.toml"), catalog)?;
    succeed(site.command().args(["apply", "moving.toml"]))?;

    let (mut people, mut grants) = (
        "federation_id,email,first_name,last_name,department,manager\n".to_owned(),
        "user,application,role\n".to_owned(),
    );
    for number in 0..options.people {
        let manager = (number / 10 + 1) * 10 % options.people;
        writeln!(
            people,
            "new-{number},new{number}@example.org,New,Person {number},Sales,new{manager}@example.org"
        )?;
        roles.iter().try_for_each(|role| writeln!(grants, "new{number}@example.org,moved,{role}"))?;
    }
    let (node, asked) = (site.serve(rig)?, Cell::new(0));
    for (table, content, rows) in
        [("users", people, options.people), ("grants", grants, options.people * GRANTS_EACH as u64)]
    {
        std::fs::write(site.path("table.csv"), content)?;
        for (verb, flags) in [("Preview", &["--dry-run"][..]), ("Import", &[])] {
            let (began, log) = (Instant::now(), site.path("import.log"));
            let import =
                Process::start(site.command().args(["import", table, "table.csv"]).args(flags), &log)?;
            let (peak, [sign_ins, decisions]) = rig.wait(meanwhile(&node, import, &asked))?;
            let printed = std::fs::read_to_string(log)?;
            let last = printed.lines().last().unwrap_or_default();
            ensure!(last.starts_with(&format!("{rows} added")), "the import has failed: {last}");
            let work = format!("{verb} of {rows} {table}");
            report.add(&work, Series::new(" s", [began.elapsed().as_secs_f64()]), None);
            report.add(&format!("{work}: memory"), Series::new(" MB", [peak]), Under(100.0));
            report.add(&format!("{work}: sign-in, p99"), Rounds(vec![sign_ins]).percentile(99), Under(500.0));
            report.add(
                &format!("{work}: decision, p99"),
                Rounds(vec![decisions]).percentile(99),
                Under(500.0),
            );
        }
    }
    for members in [LARGE_GROUP / 10, LARGE_GROUP].map(|count| count.min(options.people)) {
        let took = rig.wait(patch_group(&node, members))?;
        report.add(
            &format!("PATCH of {members} members"),
            Series::new(" s", [took.as_secs_f64()]),
            Under(5.0),
        );
    }
    Ok(())
}

/// One person after another signs in and has a request approved. Gives the import's peak of memory too.
async fn meanwhile(node: &Node<'_>, mut import: Process, asked: &Cell<u64>) -> Result<(f64, [Round; 2])> {
    let (mut application, mut approver) =
        (node.bearers("ledger", TECHNICAL).await?(), approvers(node).await?());
    let (mut peak, [mut sign_ins, mut decisions]) = (0.0, [Round::default(), Round::default()]);
    while import.is_running()? {
        peak = import.pid().megabytes("VmHWM").unwrap_or(peak);
        let (person, began) = (asked.replace(asked.get() + 1), Instant::now());
        node.signed_in_as(&format!("person{person}")).await?;
        sign_ins.latencies.push(began.elapsed());

        let address = format!("/api/v1/access-requests/{}/decisions", ask(&mut application, person).await?);
        let began = Instant::now();
        approver.post_json(&address, &json!({ "decision": "approve" })).await?.is(200)?;
        decisions.latencies.push(began.elapsed());
        tokio::time::sleep(Duration::from_millis(100)).await;
    }
    Ok((peak, [sign_ins, decisions]))
}

async fn patch_group(node: &Node<'_>, count: u64) -> Result<Duration> {
    let mut directory = with_secret(node.port, "directory");
    let new = json!({ "displayName": format!("Group {}", fastrand::u32(..)) });
    let group = directory.post_json("/scim/v2/Groups", &new).await?.is(201)?.json()?;
    let address = format!("/scim/v2/Groups/{}", group["id"].as_str().context("no id")?);
    let members = Vec::from_iter((0..count).map(|number| json!({ "value": format!("new-{number}") })));
    let message = json!({ "Operations": [{ "op": "add", "path": "members", "value": members }] }).to_string();
    let began = Instant::now();
    let answer = directory.send(Request::patch(address), message).await?.is(200)?;
    let took = began.elapsed();
    ensure!(answer.json()?["members"].as_array().map(Vec::len) == Some(members.len()), "members are missing");
    Ok(took)
}
