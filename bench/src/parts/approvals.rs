//! Whole approvals against an empty workflow, and AutoRole as a person sees it.

use std::cell::Cell;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use placet_domain::journal::mail::{About, Letter, Occasion};
use placet_federation::secret;
use serde_json::json;

use crate::agent::{Agent, encode};
use crate::load::{CROWD, Rig, Round, Rounds, until};
use crate::report::Report;
use crate::report::Target::{AtLeast, Under};
use crate::site::{Node, TECHNICAL};
use crate::{data, reference};

const TIMEOUT: Duration = Duration::from_secs(120);
/// One approval takes about a second when many run at once, so their rounds are longer.
pub const LONGER: u32 = 3;

/// Gives the request's id.
pub async fn ask(application: &mut Agent, person: u64) -> Result<String> {
    let body =
        json!({ "user": data::federation_id(person), "application": "ledger", "roles": ["Finance Clerk"] });
    let request = application.post_json("/api/v1/access-requests", &body).await?.is(201)?.json()?;
    ensure!(request["status"] == "pending", "not pending: {request}");
    Ok(request["id"].as_str().context("no id")?.to_owned())
}

pub async fn approve(approver: &mut Agent, id: &str) -> Result<()> {
    let address = format!("/api/v1/access-requests/{id}");
    let answer =
        approver.post_json(&format!("{address}/decisions"), &json!({ "decision": "approve" })).await?;
    if answer.is(200)?.json()?["status"] == "granted" {
        return Ok(());
    }
    until("a grant", TIMEOUT, async || Ok(approver.get(&address).await?.json()?["status"] == "granted")).await
}

/// Makes agents with the approver's governance token.
pub async fn approvers(node: &Node<'_>) -> Result<impl Fn() -> Agent + use<>> {
    let back = format!("{}/back", data::PORTAL);
    let query = [
        ("response_type", "code"),
        ("client_id", "ledger"),
        ("scope", "governance"),
        ("redirect_uri", &back),
    ];
    let mut browser = node.signed_in_as("approver").await?;
    let code = browser.get(&format!("/oidc/authorize?{}", encode(&query))).await?.onward("code")?;
    node.bearers("ledger", &[("grant_type", "authorization_code"), ("code", &code), ("redirect_uri", &back)])
        .await
}

async fn await_mail(node: &Node<'_>, request: &str, to: &str, occasion: Occasion) -> Result<()> {
    let letter = Letter { about: About::Request(request.parse()?), to: to.parse()?, occasion };
    let file = node.site.path(&format!("data/mail/mail-{}.eml", secret::hash(&letter.key())));
    until("a mail", TIMEOUT, async || Ok(file.exists())).await
}

/// Until the engine has been handed all that the approvals have caused.
pub async fn settle(node: &Node<'_>, timeout: Duration) -> Result<()> {
    until("the outbox", timeout, async || Ok(node.count("outbox WHERE delivered_at IS NULL")? == 0)).await
}

/// From the click on the form's button to the closing page.
pub async fn click_for_auto_role(node: &Node<'_>) -> Result<Duration> {
    let (address, (mut browser, _)) = ("/_pep/accessRequest?appl=wiki", node.visitor());
    let csrf = browser.get(address).await?.field("csrf_token")?;
    let clicked = Instant::now();
    let sent = browser.post_form(address, &[("csrf_token", &csrf)]).await?;
    browser.follow(sent).await?.is(200)?.has("Welcome to the wiki.")?;
    Ok(clicked.elapsed())
}

pub fn measure(node: &Node<'_>, rig: &Rig, report: &mut Report) -> Result<()> {
    let clicks = rig.wait(async {
        let mut rounds = Vec::new();
        for _ in 0..rig.rounds {
            let mut round = Round::default();
            for _ in 0..10 {
                tokio::time::sleep(Duration::from_millis(200)).await;
                round.latencies.push(click_for_auto_role(node).await?);
            }
            rounds.push(round);
        }
        anyhow::Ok(Rounds(rounds))
    })?;
    report.add("AutoRole, median", clicks.percentile(50), Under(150.0));

    let (application, approver) = (rig.wait(node.bearers("ledger", TECHNICAL))?, rig.wait(approvers(node))?);
    let asked = Cell::new(0);
    let mut crowd =
        rig.crowd((0..CROWD).map(|_| (application(), approver())), async |(application, approver)| {
            let person = asked.replace(asked.get() + 1);
            let id = ask(application, person).await?;
            await_mail(node, &id, "approver", Occasion::Decide { stage: 0, round: 0 }).await?;
            approve(approver, &id).await?;
            await_mail(node, &id, &data::federation_id(person), Occasion::Outcome).await
        });
    let [placet, same, shortest] = rig.take_turns([
        &mut |length| {
            let (began, round) = (Instant::now(), crowd(length * LONGER)?);
            rig.wait(settle(node, TIMEOUT))?;
            Ok(Round { took: began.elapsed(), ..round })
        },
        &mut |length| reference::run(node, reference::APPROVAL, length * LONGER),
        &mut |length| reference::run(node, reference::SHORTEST, length * LONGER),
    ])?;
    ensure!(
        node.count("grants WHERE application_id = 'ledger'")? == asked.get(),
        "not one grant for each approval"
    );
    report.compare("Complete approvals", placet.rate(), ("five empty steps", same.rate()), AtLeast(0.7));
    report.compare("Complete approvals", placet.rate(), ("two empty steps", shortest.rate()), AtLeast(0.7));
    Ok(())
}
