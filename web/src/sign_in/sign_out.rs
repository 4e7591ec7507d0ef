//! Ending the sign-in at Placet.

use axum::response::{IntoResponse, Redirect};
use placet_templates::pages::general::{Notice, Topic};
use placet_templates::pages::sign_in::SignOut;

use crate::visitor::{Cookie, Posted};
use crate::{Result, Visitor};

pub async fn show(visitor: Visitor) -> Result {
    match visitor.session {
        Some(_) => visitor.show(&SignOut { action: "/logout".to_owned() }),
        None => visitor.show(&Notice { topic: Topic::SignedOut, refusal: None }),
    }
}

pub async fn submit(visitor: Visitor, _: Posted) -> Result {
    finish(&visitor, None)
}

/// Signs out and goes on to `address`, or else to the page that says so.
pub fn finish(visitor: &Visitor, address: Option<&str>) -> Result {
    let onward = Redirect::to(address.unwrap_or("/logout"));
    let Some(session) = &visitor.session else { return Ok(onward.into_response()) };
    visitor.app.store.sign_out(session)?;
    Ok(Cookie::Session.clear(&visitor.app, onward))
}
