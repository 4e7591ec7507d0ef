//! The pages about grants: who holds them, why, and their review.

pub mod campaign;
pub mod explanation;
pub mod holders;
pub mod mover;

use placet_domain::ApplicationId;
use placet_domain::permission::Action;
use placet_templates::pages::grant::ApplicationTabs;

use crate::Result;
use crate::visitor::SignedIn;

pub fn tabs(me: &SignedIn, id: &ApplicationId) -> Result<ApplicationTabs> {
    let application = me.app.store.application(id)?;
    Ok(ApplicationTabs {
        application: application.named(),
        is_steward: me.app.store.is_steward(&me.actor, id)?,
        has_on_demand: application.policies.iter().any(|own| !own.on_demand.is_empty()),
        is_owner: me.actor.may(Action::Own(&application)),
    })
}
