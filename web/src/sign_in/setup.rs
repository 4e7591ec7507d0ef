//! The one-time link that creates the first administrator, and offers the guards that are off by default.

use axum::extract::Path;
use placet_domain::assurance::Assurance;
use placet_domain::people::person::Person;
use placet_domain::sign_in::guards::Guards;
use placet_domain::{Level, Refusal};
use placet_federation::parameters::Parameters;
use placet_federation::secret;
use placet_templates::pages::sign_in::Setup;

use super::account;
use crate::visitor::GuestPosted;
use crate::{Result, Visitor};

const ADMIN_ASSURANCE: &str = "admin_assurance";
const CONFIRM_FIRST_FACTOR: &str = "confirm_first_factor";

pub async fn show(visitor: Visitor, Path(token): Path<String>) -> Result {
    visitor.app.store.require_setup_link(&secret::hash(&token))?;
    render(&visitor, &token, &Parameters::default(), None)
}

pub async fn submit(visitor: Visitor, Path(token): Path<String>, GuestPosted(form): GuestPosted) -> Result {
    let token_hash = secret::hash(&token);
    visitor.app.store.require_setup_link(&token_hash)?;
    match create(&visitor, &token_hash, &form).await {
        Err(failure) => render(&visitor, &token, &form, Some(failure.into_refusal()?)),
        created => created,
    }
}

fn render(visitor: &Visitor, token: &str, form: &Parameters, refusal: Option<Refusal>) -> Result {
    let [name, username, email] = ["name", "username", "email"].map(|field| form.text(field).to_owned());
    let configured = visitor.app.store.configured_guards();
    let open = [
        configured.admin_assurance.is_none().then_some(ADMIN_ASSURANCE),
        configured.confirm_first_factor.is_none().then_some(CONFIRM_FIRST_FACTOR),
    ];
    let page = Setup {
        action: format!("/setup/{token}"),
        takes_password: visitor.app.takes_passwords(),
        guards: open.into_iter().flatten().map(|key| (key, form.get(key).is_some())).collect(),
        name,
        username,
        email,
        refusal,
    };
    visitor.show_refused(page.refusal.as_ref(), &page)
}

async fn create(visitor: &Visitor, token_hash: &str, form: &Parameters) -> Result {
    let app = &visitor.app;
    let (username, email, name) =
        (form.text("username").parse()?, form.text("email").parse()?, form.text("name").parse()?);
    let person = Person::new(placet_store::new_federation_id()?, username, email, name);
    let chosen = Guards {
        admin_assurance: form.get(ADMIN_ASSURANCE).map(|_| Level::TWO_FACTORS),
        confirm_first_factor: form.get(CONFIRM_FIRST_FACTOR).map(|_| true),
        ..Guards::default()
    };
    // The console then has them add a second factor, while the set-up link still vouches for this sign-in.
    let is_guarded = app.store.configured_guards().or(chosen).admin_level() > Level::PASSWORD;
    let (hash, assurance, next) = if app.takes_passwords() {
        let hash = app.hash_new_password(form.text("password"), &person).await?;
        (Some(hash), Assurance::password(), is_guarded.then_some("/admin"))
    } else {
        (None, Assurance::new(Level::LOWEST, &["otp"]), Some(account::PAGE))
    };
    super::open_session(visitor, &assurance, &[], next, |arrival| {
        app.store.complete_setup_with(token_hash, &person, hash.as_deref(), chosen, arrival)
    })
}
