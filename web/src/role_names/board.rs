//! The board's page, its cases and the export of its decisions.

use axum::extract::Path;

use axum::response::{IntoResponse, Redirect};
use placet_domain::access::request::decision::Verdict;
use placet_domain::permission::Action;
use placet_domain::role_names::change_request::{ChangeRequest, Proposal, State};
use placet_domain::{Actor, ChangeId, Refusal};
use placet_store::ChangeFilter;
use placet_templates::pages::board::{BoardPage, CasePage, Chart};
use serde_json::json;

use crate::download;
use crate::visitor::{Posted, Query, SignedIn};
use crate::{App, Failure, Result, case_id};

const PAGE: usize = 50;

impl App {
    /// The case, after a moment's wait if the workflow is about to carry it out.
    pub(crate) async fn change_outcome(&self, actor: &Actor, id: &ChangeId) -> Result<ChangeRequest> {
        self.await_workflow(|| Ok(self.store.change_request(actor, id)?), |case| case.state != State::Carried)
            .await
    }
}

pub async fn show(me: SignedIn, Query(query): Query) -> Result {
    let store = &me.app.store;
    let (open, _) = store.change_requests(
        &me.actor,
        &ChangeFilter { open: Some(true), ..ChangeFilter::default() },
        1000,
    )?;
    let before = query.get("before").map(str::parse).transpose()?;
    let (settled, older) =
        store.change_requests(&me.actor, &ChangeFilter { open: Some(false), before, id: None }, PAGE)?;
    let chart = if me.actor.may(Action::Oversee) { Chart::new(&store.tallies(&me.actor)?) } else { None };
    me.show(&BoardPage {
        open: open.into_iter().rev().map(Into::into).collect(),
        settled: settled.into_iter().map(Into::into).collect(),
        older,
        chart,
    })
}

pub async fn case(me: SignedIn, Path(id): Path<String>) -> Result {
    render(&me, me.app.store.change_request(&me.actor, &case_id(&id)?)?, "", None)
}

pub async fn act(me: SignedIn, Path(id): Path<String>, Posted(form): Posted) -> Result {
    let (store, id, comment) = (&me.app.store, case_id(&id)?, form.text("comment"));
    let outcome = match form.text("step") {
        "withdraw" => store.withdraw_change(&me.actor, &id),
        step => store.contribute(&me.actor, &id, step.parse().ok(), comment),
    };
    let case = me.app.change_outcome(&me.actor, &id).await?;
    match outcome {
        Ok(()) => Ok(Redirect::to(&format!("/board/{id}")).into_response()),
        Err(error) => render(&me, case, comment, Some(Failure::from(error).into_refusal()?)),
    }
}

fn render(me: &SignedIn, case: ChangeRequest, comment: &str, refusal: Option<Refusal>) -> Result {
    let list = me.app.store.master_list()?;
    let (similar, unlisted) = match &case.proposal {
        Proposal::NewValue { name, .. } if !list.approves(name) => (list.suggest(name), Vec::new()),
        Proposal::Onboard { roles, .. } => {
            let unlisted: Vec<_> = roles.iter().filter(|role| !list.approves(role)).cloned().collect();
            (unlisted.iter().flat_map(|role| list.suggest(role)).collect(), unlisted)
        }
        _ => Default::default(),
    };
    let (can_vote, can_withdraw) =
        (case.awaits(&me.session.person.id), me.actor.may(Action::WithdrawProposal(&case)));
    let page = CasePage {
        case: case.into(),
        similar,
        unlisted,
        can_vote,
        can_withdraw,
        comment: comment.to_owned(),
        refusal: refusal.clone(),
    };
    me.show_refused(refusal.as_ref(), &page)
}

pub async fn export(me: SignedIn) -> Result {
    me.actor.require(Action::Oversee)?;
    let (cases, _) = me.app.store.change_requests(
        &me.actor,
        &ChangeFilter { open: Some(false), ..ChangeFilter::default() },
        1_000_000,
    )?;
    let heading = [
        "id",
        "kind",
        "name",
        "use_case",
        "proposer",
        "proposed_at",
        "outcome",
        "settled_at",
        "in_favour",
        "against",
    ];
    let row = |case: placet_domain::role_names::change_request::ChangeRequest| {
        let voters = |verdict| {
            Vec::from_iter(
                case.contributions
                    .iter()
                    .filter(|own| own.verdict == Some(verdict))
                    .map(|own| own.by.name.as_str()),
            )
            .join("; ")
        };
        let own = json!(case);
        let at = |path| own.pointer(path).and_then(|value| value.as_str()).unwrap_or_default().to_owned();
        [
            at("/id"),
            at("/proposal/kind"),
            at("/proposal/name"),
            at("/use_case"),
            at("/proposer/name"),
            at("/created_at"),
            at("/state"),
            at("/settled_at"),
            voters(Verdict::Approve),
            voters(Verdict::Deny),
        ]
    };
    Ok(download::table("decisions.csv", heading, [Ok(cases.into_iter().rev().collect())].into_iter(), row))
}
