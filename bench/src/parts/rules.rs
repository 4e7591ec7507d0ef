//! Previews, a new rule and suggestions beside 50 rules, and what they do to sign-ins.

use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use diesel::connection::SimpleConnection;

use super::oidc::sign_ons;
use crate::load::{Rig, Round, Rounds, until};
use crate::process::{Process, succeed};
use crate::report::Target::{AtLeast, Under};
use crate::report::{Report, Series};
use crate::site::{Node, Site, StoreKind};
use crate::{Options, data};

const RULES: u64 = 50;
const OFFICES: u64 = 5;
const PATIENCE: Duration = Duration::from_secs(900);
const UNFINISHED: &str = "rules WHERE done_until IS NOT NULL";

/// A person's portal role follows their title, which is for the suggestions to find.
fn give_attributes(site: &Site) -> Result<()> {
    // A rule can give only a role that is offered.
    let offered = format!("roles = {:?}", data::DUTIES.map(|duty| format!("Portal {duty}")));
    std::fs::write(
        site.path("catalog.toml"),
        data::catalog().replacen(r#"roles = ["Portal User"]"#, &offered, 1),
    )?;
    succeed(site.command().args(["apply", "catalog.toml"]))?;
    let number = "CAST(substr(username, 7) AS BIGINT)";
    Ok(site.connect()?.batch_execute(&format!(
        r#"UPDATE people SET attributes = '{{"department":"D' || ({number} % {RULES}) || '","employee_number":"' || {number}
            || '","office":"O' || ({number} / {RULES} % {OFFICES}) || '","title":"T' || ({number} % 9) || '"}}'
        WHERE username LIKE 'person%'; ANALYZE"#
    ))?)
}

fn rule(id: &str, when: &str, (application, role): (&str, &str)) -> String {
    format!(
        "[[rules]]\nid = '{id}'\nwhen = '{when}'\nclient = 'HQ'\ngrants = [{{ application = '{application}', roles = ['{role}'] }}]\n"
    )
}

fn timed(rig: &Rig, mut work: impl FnMut() -> Result<()>) -> Result<Series> {
    let seconds = (0..rig.rounds).map(|_| {
        let began = Instant::now();
        work().map(|()| began.elapsed().as_secs_f64())
    });
    Ok(Series::new(" s", seconds.collect::<Result<Vec<_>>>()?))
}

pub fn measure(options: &Options, store: StoreKind, rig: &Rig, report: &mut Report) -> Result<()> {
    let site = Site::generate(options, store, options.people)?;
    give_attributes(&site)?;
    let by_department = |number| {
        rule(
            &format!("d{number}"),
            &format!("attributes.department eq D{number}"),
            ("wiki", "Library Reader"),
        )
    };
    std::fs::write(site.path("rules.toml"), String::from_iter((0..RULES).map(by_department)))?;
    std::fs::write(
        site.path("new.toml"),
        rule("new", "attributes.office eq O0", ("ledger", "Finance Clerk")),
    )?;
    let (node, began) = (site.serve(rig)?, Instant::now());
    succeed(site.command().args(["apply", "rules.toml"]))?;
    rig.wait(until("the rules", PATIENCE, async || Ok(node.count(UNFINISHED)? == 0)))?;
    ensure!(node.count("grants WHERE rule_id IS NOT NULL")? == site.people, "the rules have missed some");
    report.add(
        &format!("{RULES} new rules, for {} people", site.people),
        Series::new(" s", [began.elapsed().as_secs_f64()]),
        None,
    );

    let gainers = node.count(r#"people WHERE attributes LIKE '%"O0"%'"#)?;
    let preview = || {
        let printed = succeed(site.command().args(["apply", "new.toml", "--dry-run"]))?;
        ensure!(printed.contains(&format!("{gainers} people")), "a wrong preview: {printed}");
        Ok(())
    };
    report.add("Preview of a rule", timed(rig, preview)?, Under(5.0));

    let mut admin = rig.wait(node.signed_in_as("approver"))?;
    let suggest = || {
        let page = rig.wait(admin.get("/admin/suggestions"))?.is(200)?;
        ensure!(
            (0..9).all(|title| page.body.contains(&format!("people in T{title} hold"))),
            "suggestions are missing"
        );
        Ok(())
    };
    report.add("Suggestions", timed(rig, suggest)?, Under(10.0));

    let began = Instant::now();
    let apply = Process::start(site.command().args(["apply", "new.toml"]), &site.path("apply.log"))?;
    let sign_ins = rig.wait(meanwhile(&node, apply))?;
    let took = Series::new(" s", [began.elapsed().as_secs_f64()]);
    ensure!(node.count("grants WHERE rule_id = 'new'")? == gainers, "the new rule has missed some");
    report.add(&format!("A new rule for {gainers} people"), took, Under(60.0));
    report.add("A sign-in meanwhile, p99", Rounds(vec![sign_ins]).percentile(99), Under(500.0));

    let plain = Site::generate(options, store, options.people)?;
    give_attributes(&plain)?;
    let plain = plain.serve(rig)?;
    let [with, without] = rig.take_turns([&mut sign_ons(&node, rig)?, &mut sign_ons(&plain, rig)?])?;
    report.compare(
        "OIDC single sign-on, with rules",
        with.rate(),
        ("without", without.rate()),
        AtLeast(0.95),
    );
    Ok(())
}

/// One person after another signs in with a password, until the rule is through.
async fn meanwhile(node: &Node<'_>, mut apply: Process) -> Result<Round> {
    let (mut sign_ins, began) = (Round::default(), Instant::now());
    while apply.is_running()? || node.count(UNFINISHED)? > 0 {
        ensure!(began.elapsed() < PATIENCE, "gave up waiting for the new rule");
        let asked = Instant::now();
        node.signed_in_as(&format!("person{}", fastrand::u64(..node.site.people))).await?;
        sign_ins.latencies.push(asked.elapsed());
        tokio::time::sleep(Duration::from_millis(100)).await;
    }
    Ok(sign_ins)
}
