//! The one-time link that creates the first administrator.

use axum::extract::Path;
use axum::response::Redirect;

use placet_federation::parameters::Parameters;
use placet_federation::secret;
use placet_templates::pages::sign_in::Setup;

use crate::failure::status_of;
use crate::visitor::{Cookie, GuestPosted};
use crate::{Result, Visitor};

pub async fn show(visitor: Visitor, Path(token): Path<String>) -> Result {
    visitor.app.store.require_setup_link(&secret::hash(&token))?;
    visitor.show(&Setup { action: format!("/setup/{token}"), ..Setup::default() })
}

pub async fn submit(visitor: Visitor, Path(token): Path<String>, GuestPosted(form): GuestPosted) -> Result {
    let (app, token_hash) = (&visitor.app, secret::hash(&token));
    app.store.require_setup_link(&token_hash)?;
    let refusal = match create(&visitor, &token_hash, &form).await {
        Ok(session) => return Ok(Cookie::Session.set(app, &session, Redirect::to("/"))),
        Err(failure) => failure.into_refusal()?,
    };
    let [name, username, email] = ["name", "username", "email"].map(|field| form.text(field).to_owned());
    let status = status_of(&refusal);
    visitor.render(
        status,
        &Setup { action: format!("/setup/{token}"), name, username, email, refusal: Some(refusal) },
    )
}

/// Gives the new session's token.
async fn create(visitor: &Visitor, token_hash: &str, form: &Parameters) -> Result<String> {
    let app = &visitor.app;
    let names = (form.text("username").parse()?, form.text("email").parse()?, form.text("name").parse()?);
    let password_hash = app.hash_new_password(form.text("password")).await?;
    let session = secret::token()?;
    app.store.complete_setup(token_hash, names, &password_hash, &visitor.browser(&secret::hash(&session)))?;
    Ok(session)
}
