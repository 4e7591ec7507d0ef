//! The AIL read and the PEP's check, each time for a person picked at random, at two sizes.

use anyhow::{Result, ensure};
use hyper::Request;
use placet_federation::secret;

use crate::agent::Agent;
use crate::data;
use crate::load::{CROWD, Rig};
use crate::report::Report;
use crate::report::Target::{AtLeast, Under};
use crate::site::{Node, TECHNICAL};

pub async fn read_ail(agent: &mut Agent, people: u64) -> Result<()> {
    let person = fastrand::u64(..people);
    let answer = agent.get(&format!("/api/v1/users/{}/ail", data::federation_id(person))).await?;
    answer.is(200)?.has(&format!("\"ail_programs\":\"{}\"", data::portal_roles(person))).map(drop)
}

async fn check(agent: &mut Agent, people: u64, cookie: &str) -> Result<()> {
    let person = fastrand::u64(..people / data::SIGNED_IN) * data::SIGNED_IN;
    let request = Request::get("/_pep/auth")
        .header("cookie", format!("{cookie}={}", data::token(person)))
        .header("x-forwarded-proto", "https")
        .header("x-forwarded-host", data::PORTAL.trim_start_matches("https://"))
        .header("x-forwarded-uri", "/some/page?number=1");
    let answer = agent.send(request, String::new()).await?.is(200)?;
    ensure!(answer.header("x-placet-user")? == data::federation_id(person), "the PEP named someone else");
    ensure!(answer.header("x-placet-roles")? == data::portal_roles(person), "the PEP gave other roles");
    Ok(())
}

pub fn measure(smaller: &Node<'_>, larger: &Node<'_>, rig: &Rig, report: &mut Report) -> Result<()> {
    let cookie = &format!("__Host-placet_pass_{}", &secret::hash(data::PORTAL)[..8]);
    let agents = |node: &Node<'_>| Vec::from_iter((0..CROWD).map(|_| Agent::new(node.port)));
    let readers = |node: &Node<'_>| {
        let bearer = rig.wait(node.bearers("portal", TECHNICAL))?;
        anyhow::Ok(Vec::from_iter((0..CROWD).map(|_| bearer())))
    };
    let (few, many) = (smaller.site.people, larger.site.people);
    let [health, ail, ail_larger, pep, pep_larger] = rig.take_turns([
        &mut rig.crowd(agents(smaller), async |agent| agent.get("/healthz").await?.is(200).map(drop)),
        &mut rig.crowd(readers(smaller)?, async |agent| read_ail(agent, few).await),
        &mut rig.crowd(readers(larger)?, async |agent| read_ail(agent, many).await),
        &mut rig.crowd(agents(smaller), async |agent| check(agent, few, cookie).await),
        &mut rig.crowd(agents(larger), async |agent| check(agent, many, cookie).await),
    ])?;
    report.add("/healthz, p99", health.percentile(99), None);
    for (work, small, large) in [("AIL read", ail, ail_larger), ("PEP check", pep, pep_larger)] {
        report.compare(work, small.rate(), ("/healthz", health.rate()), AtLeast(1.0 / 6.0));
        report.add(&format!("{work}, p99"), small.percentile(99), Under(10.0));
        let work = format!("{work}, larger store");
        report.compare(&work, large.rate(), ("smaller", small.rate()), AtLeast(1.0 / 1.3));
        report.add(&format!("{work}, p99"), large.percentile(99), Under(10.0));
    }
    Ok(())
}
