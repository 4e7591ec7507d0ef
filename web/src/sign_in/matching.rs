//! What becomes of a proved identity: it signs its person in, or waits to be matched with an account.
//! An equal e-mail address never links the two. A directory's id does, where an administrator has said so.

use axum::response::Redirect;
use placet_domain::sign_in::identity::Identity;
use placet_federation::parameters::Parameters;

use super::attempt::{Attempt, Stage};
use super::{PAGE, conclude};
use crate::{Result, Visitor};

pub fn recognise(visitor: Visitor, query: &Parameters, mut identity: Identity) -> Result {
    let store = &visitor.app.store;
    let owner = match (store.owner_of(&identity)?, identity.directory_id.take()) {
        (None, Some(id)) => store.directory_person(&identity.provider, &id)?,
        (owner, _) => owner,
    };
    match owner {
        Some(person) => conclude(
            visitor,
            query,
            &person,
            identity.assurance.clone(),
            super::Proof::Identity(Box::new(identity)),
        ),
        None => {
            let attempt = Attempt::begin(&visitor, &Parameters::default(), Stage::Matching(identity))?;
            Ok(visitor
                .with_guest_cookie(Redirect::to(&query.clone().with("attempt", &attempt.id).append_to(PAGE))))
        }
    }
}

/// The identity that this browser has proved and that no account has yet.
pub fn waiting(visitor: &Visitor, query: &Parameters) -> Result<Option<Identity>> {
    Ok(match Attempt::find(visitor, query.text("attempt"))? {
        Some(Attempt { stage: Stage::Matching(identity), .. }) => Some(identity),
        _ => None,
    })
}
