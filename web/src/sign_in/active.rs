//! A person's active sign-ins, and ending them.

use axum::response::{IntoResponse, Redirect};
use placet_templates::pages::sign_in::SignIns;

use super::sign_out;
use crate::Result;
use crate::headers::allow_leaving;
use crate::visitor::{Posted, SignedIn};

pub const PAGE: &str = "/sign-ins";

pub async fn show(me: SignedIn) -> Result {
    let sign_ins = me.app.store.active_sign_ins(&me.actor, &me.session.person.id)?;
    me.show(&SignIns { sign_ins, current: me.session.id.clone() }).map(allow_leaving)
}

/// The field `end` is a sign-in's id, or `all`.
pub async fn end(me: SignedIn, Posted(form): Posted) -> Result {
    let (store, current) = (&me.app.store, &me.session.id);
    match form.text("end") {
        "all" => store.end_other_sessions(&me.actor, &me.session.person.id, current)?,
        own if own == current.as_str() => {}
        other => {
            store.end_session(&me.actor, &other.parse()?)?;
            return Ok(Redirect::to(PAGE).into_response());
        }
    }
    sign_out::begin(&me, Some(current), sign_out::to_own_page()).await
}
