//! The pages of renames.

use axum::extract::Path;
use axum::response::{IntoResponse, Redirect};
use placet_domain::people::person::PlatformRole::{Admin, DataQualityLead};
use placet_domain::permission::Action;
use placet_domain::role_names::rename::{State, Step};
use placet_domain::sign_in::guards::Withheld;
use placet_domain::{Refusal, RenameId, Timestamp};
use placet_templates::pages::role_names::{RenamePage, RenameSummary, Renames};

use crate::visitor::{Posted, SignedIn};
use crate::{App, Result, case_id};

/// From a form or from the API.
pub fn read_step(app: &App, step: &str, name: Option<&str>, cutover_at: Option<&str>) -> Result<Step> {
    let cutover_at = cutover_at.map(|at| Timestamp::parse_moment(at, app.zone)).transpose()?;
    Ok(match step {
        "agree" => Step::Agree { cutover_at },
        "counter" => Step::Counter {
            name: name.unwrap_or_default().parse()?,
            cutover_at: cutover_at.ok_or(Refusal::Missing { field: "cutover_at" })?,
        },
        "stop" => Step::Stop,
        "finish" => Step::Finish,
        other => return Err(Refusal::BadValue { field: "step", value: other.to_owned() }.into()),
    })
}

pub async fn list(me: SignedIn) -> Result {
    let now = me.app.store.now();
    me.show(&Renames {
        renames: me
            .app
            .store
            .renames(&me.actor)?
            .into_iter()
            .map(|rename| RenameSummary::new(rename, now))
            .collect(),
    })
}

pub async fn show(me: SignedIn, Path(id): Path<String>) -> Result {
    let has_a_part = |own: &Withheld| [Admin, DataQualityLead].iter().any(|role| own.roles.contains(role));
    if let Some(withheld) = me.withheld.as_ref().filter(|own| has_a_part(own)) {
        return Ok(me.app.to_step_up(&format!("/renames/{id}"), true, withheld.needed).into_response());
    }
    render(&me, &case_id(&id)?, None)
}

pub async fn act(me: SignedIn, Path(id): Path<String>, Posted(form): Posted) -> Result {
    let (app, id) = (&me.app, case_id(&id)?);
    let step = read_step(app, form.text("step"), form.get("name"), form.get("cutover_at"));
    match step.and_then(|step| {
        Ok(app
            .store
            .take_rename_step_at(&me.actor, me.session.assurance.level, &id, &step, form.text("note"))
            .map(|()| step)?)
    }) {
        Ok(step) => {
            app.await_workflow(
                || Ok(app.store.rename(&me.actor, &id)?),
                |rename| step != Step::Finish || rename.state != State::Rewritten,
            )
            .await?;
            Ok(Redirect::to(&format!("/renames/{id}")).into_response())
        }
        Err(failure) => render(&me, &id, Some(failure.into_refusal()?)),
    }
}

fn render(me: &SignedIn, id: &RenameId, refusal: Option<Refusal>) -> Result {
    let (store, now) = (&me.app.store, me.app.store.now());
    let rename = store.rename(&me.actor, id)?;
    let (preview, follows) =
        (store.rename_preview(&me.actor, &rename)?, me.actor.may(Action::Follow(&rename)));
    let proposed = rename.cutover_at.filter(|at| *at > now);
    let page = RenamePage {
        people: preview.people,
        with_both: preview.with_both,
        first: preview.first,
        to_rewrite: preview.to_rewrite,
        is_my_turn: rename.awaits(&me.session.person.id),
        can_stop: follows && rename.can_stop(),
        can_finish: follows && rename.state == State::Rewritten,
        approved: super::approved_names(me)?.into_iter().filter(|name| *name != rename.new).collect(),
        suggested_cutover: proposed
            .unwrap_or(now + RenamePage::SUGGESTED_OVERLAP)
            .utc()
            .with_timezone(&me.app.zone)
            .format(if proposed.is_some() { "%Y-%m-%dT%H:%M" } else { "%Y-%m-%dT%H:00" })
            .to_string(),
        rename: RenameSummary::new(rename, now),
        refusal: refusal.clone(),
    };
    me.show_refused(refusal.as_ref(), &page)
}
