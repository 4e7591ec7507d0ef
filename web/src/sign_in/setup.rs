//! The one-time link that creates the first administrator.

use axum::extract::Path;
use placet_domain::assurance::Assurance;
use placet_domain::people::person::Person;

use placet_federation::parameters::Parameters;
use placet_federation::secret;
use placet_templates::pages::sign_in::Setup;

use crate::failure::status_of;
use crate::visitor::GuestPosted;
use crate::{Result, Visitor};

pub async fn show(visitor: Visitor, Path(token): Path<String>) -> Result {
    visitor.app.store.require_setup_link(&secret::hash(&token))?;
    visitor.show(&Setup { action: format!("/setup/{token}"), ..Setup::default() })
}

pub async fn submit(visitor: Visitor, Path(token): Path<String>, GuestPosted(form): GuestPosted) -> Result {
    let (app, token_hash) = (&visitor.app, secret::hash(&token));
    app.store.require_setup_link(&token_hash)?;
    let refusal = match create(&visitor, &token_hash, &form).await {
        Err(failure) => failure.into_refusal()?,
        created => return created,
    };
    let [name, username, email] = ["name", "username", "email"].map(|field| form.text(field).to_owned());
    let status = status_of(&refusal);
    visitor.render(
        status,
        &Setup { action: format!("/setup/{token}"), name, username, email, refusal: Some(refusal) },
    )
}

async fn create(visitor: &Visitor, token_hash: &str, form: &Parameters) -> Result {
    let (username, email, name) =
        (form.text("username").parse()?, form.text("email").parse()?, form.text("name").parse()?);
    let person = Person::new(placet_store::new_federation_id()?, username, email, name);
    let hash = visitor.app.hash_new_password(form.text("password"), &person).await?;
    let names = (person.username, person.email, person.name);
    super::open_session(visitor, &Assurance::password(), &[], None, |arrival| {
        visitor.app.store.complete_setup(token_hash, names, &hash, arrival)
    })
}
