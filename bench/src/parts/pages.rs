//! The pages that list things, for one visitor at a time.

use std::cell::Cell;

use anyhow::Result;

use crate::data;
use crate::load::{Rig, Rounds, repeat};
use crate::report::Report;
use crate::report::Target::Under;
use crate::site::Node;

const VIEWS_PER_ROUND: u32 = 20;

/// The address for a person picked at random, and a text that the page must show.
type Visit<'a> = &'a dyn Fn(u64) -> (String, String);

pub fn measure(node: &Node<'_>, rig: &Rig, report: &mut Report) -> Result<()> {
    let mut browser = rig.wait(node.signed_in_as("approver"))?;
    let campaign = rig.wait(async {
        let page = browser.get("/applications/app1/campaigns").await?;
        let (csrf, due) = (page.field("csrf_token")?, page.field("due")?);
        let form = [("csrf_token", csrf.as_str()), ("due", &due), ("unanswered", "keep")];
        let started = browser.post_form("/applications/app1/campaigns", &form).await?;
        anyhow::Ok(started.is(303)?.header("location")?.to_owned())
    })?;
    let fixed = |address: &str, text: &str| (address.to_owned(), text.to_owned());
    let visits: [(&str, Visit<'_>); 10] = [
        ("Inbox", &|_| fixed("/inbox", "Portal Signatory")),
        ("Review of role names", &|_| fixed("/sml/review", "Archive-Auditor")),
        ("Access review", &|_| fixed(&campaign, "Finance Clerk")),
        ("Audit log", &|_| fixed("/audit", "ail.written")),
        ("Audit log of one person", &|n| (format!("/audit?about=person{n}"), data::federation_id(n))),
        ("People", &|_| fixed("/admin/people", "Person 0")),
        ("People, by address", &|n| {
            (format!("/admin/people?search=person{n}@example.org"), format!("Person {n}"))
        }),
        ("People, by part of a name", &|n| {
            (format!("/admin/people?search=person{n}@"), format!("Person {n}"))
        }),
        ("An application's people", &|_| fixed("/applications/portal/access", "@example.org")),
        ("Overview", &|_| fixed("/admin", "Application 0")),
    ];
    let mut browsers = [browser];
    for (page, visit) in visits {
        let mut rounds = Vec::new();
        for _ in 0..=rig.rounds {
            let views = Cell::new(0);
            let view = async |browser: &mut crate::agent::Agent| {
                let (address, text) = visit(fastrand::u64(..node.site.people));
                views.set(views.get() + 1);
                browser.get(&address).await?.is(200)?.has(&text).map(drop)
            };
            rounds.push(rig.wait(repeat(&mut browsers, view, |took| {
                views.get() < VIEWS_PER_ROUND && took < rig.round
            }))?);
        }
        report.add(&format!("{page}, p95"), Rounds(rounds.split_off(1)).percentile(95), Under(100.0));
    }
    Ok(())
}
