//! Access requests. The domain decides what changes; this writes it, under the requester's lock.

mod assign;
mod background;
mod bundle;
mod case;
mod change;
mod end;
mod list;
mod note;
mod row;
mod submit;

use placet_domain::access::grant::Grant;
use placet_domain::access::request::Case;
use placet_domain::permission::Action;
use placet_domain::{Actor, RequestId};

pub(crate) use self::assign::Affected;
pub use self::list::RequestFilter;
pub use self::submit::Submitted;

use crate::{Result, Store};

impl Store {
    pub fn case(&self, actor: &Actor, id: &RequestId) -> Result<Case> {
        let case = self.snapshot(|tx| tx.case(id))?;
        // A deputy whose days are over, or an approver who has been replaced, comes from a mail.
        if let Actor::Person(person) = actor
            && !actor.may(Action::View(&case))
            && self.read(|tx| tx.was_mailed_about(&person.id, id))?
        {
            return Err(placet_domain::Refusal::NoLongerAsked.into());
        }
        actor.require(Action::View(&case))?;
        Ok(case)
    }

    /// What the requester holds in the request's application and client.
    pub fn held_by_requester(&self, actor: &Actor, case: &Case) -> Result<Vec<Grant>> {
        actor.require(Action::View(case))?;
        let request = &case.request;
        self.read(|tx| tx.grants_in(&request.person.id, &request.application.id, &request.client.id))
    }
}
