//! Who answers for an application's grants, with groups and managers resolved as they are now.

use diesel::prelude::*;
use placet_domain::catalog::application::Application;
use placet_domain::catalog::policy::Stage;
use placet_domain::permission::Action;
use placet_domain::{Actor, ApplicationId, ClientId, PersonId, Refusal};

use crate::db::schema::clients;
use crate::db::transaction::Tx;
use crate::{Result, Store};

impl Tx<'_> {
    /// The people whom the stages name, in person or through a group.
    pub(crate) fn bvas(&mut self, stages: &[Stage]) -> Result<Vec<PersonId>> {
        let mut all = self.members_of(stages.iter().flat_map(|stage| &stage.groups))?;
        all.extend(stages.iter().flat_map(|stage| stage.approvers.clone()));
        Ok(Vec::from_iter(all))
    }

    /// The BVAs, and the requester's manager where a stage asks for them.
    pub(super) fn approvers_for(&mut self, stages: &[Stage], requester: &PersonId) -> Result<Vec<PersonId>> {
        let mut all = self.bvas(stages)?;
        if stages.iter().any(|stage| stage.manager) {
            all.extend(self.known_person(requester)?.manager);
        }
        Ok(all)
    }

    pub(crate) fn all_bvas(&mut self, application: &Application) -> Result<Vec<PersonId>> {
        self.bvas(&Vec::from_iter(application.policies.iter().flat_map(|policy| policy.stages.clone())))
    }

    /// Who answers for its role names: its owners, or else its BVAs.
    pub(crate) fn responsible(&mut self, application: &Application) -> Result<Vec<PersonId>> {
        if application.owners.is_empty() {
            self.all_bvas(application)
        } else {
            Ok(application.owners.clone())
        }
    }

    /// Who answers for its grants in a client: the BVAs, or else its owners.
    pub(crate) fn stewards(&mut self, application: &Application, client: &ClientId) -> Result<Vec<PersonId>> {
        let bvas = self.bvas(application.policy(client).map_or(&[], |policy| &policy.stages))?;
        let falls_to_owners = bvas.is_empty() && application.all_clients().contains(client);
        Ok(if falls_to_owners { application.owners.clone() } else { bvas })
    }

    /// The clients in which the actor answers for the application's grants.
    fn mandate(&mut self, actor: &Actor, application: &Application) -> Result<Vec<String>> {
        let mut own = Vec::new();
        for client in application.all_clients() {
            if actor.may(Action::Steward(&self.stewards(application, client)?)) {
                own.push(client.to_string());
            }
        }
        Ok(own)
    }

    /// An administrator's mandate includes clients that the application has left.
    pub(crate) fn require_mandate(
        &mut self,
        actor: &Actor,
        application: &ApplicationId,
    ) -> Result<Vec<String>> {
        let application = self.known_application(application)?;
        if actor.may(Action::Administer) || actor.may(Action::RunProcess) {
            return Ok(clients::table.select(clients::id).load(self.conn)?);
        }
        Ok(Some(self.mandate(actor, &application)?)
            .filter(|own| !own.is_empty())
            .ok_or(Refusal::NotAllowed)?)
    }

    /// The clients whose grants the actor may look at: auditors see all.
    pub(crate) fn require_insight(
        &mut self,
        actor: &Actor,
        application: &ApplicationId,
    ) -> Result<Vec<String>> {
        self.require_mandate(if actor.may(Action::Audit) { &Actor::Operator } else { actor }, application)
    }

    pub(super) fn stewarded(&mut self, actor: &Actor) -> Result<Vec<Application>> {
        let mut own = Vec::new();
        for application in self.applications_in_use()?.iter() {
            if actor.may(Action::Administer) || !self.mandate(actor, application)?.is_empty() {
                own.push(application.clone());
            }
        }
        Ok(own)
    }
}

impl Store {
    /// The applications whose grants the actor answers for.
    pub fn stewarded(&self, actor: &Actor) -> Result<Vec<Application>> {
        self.read(|tx| tx.stewarded(actor))
    }

    /// The clients in which the actor answers for the application's grants. With none, it is refused.
    pub fn mandate(&self, actor: &Actor, application: &ApplicationId) -> Result<Vec<String>> {
        self.read(|tx| tx.require_mandate(actor, application))
    }

    pub fn is_steward(&self, actor: &Actor, application: &ApplicationId) -> Result<bool> {
        self.read(|tx| {
            let application = tx.known_application(application)?;
            Ok(actor.may(Action::Administer) || !tx.mandate(actor, &application)?.is_empty())
        })
    }

    pub fn responsible(&self, application: &ApplicationId) -> Result<Vec<PersonId>> {
        self.read(|tx| {
            let application = tx.known_application(application)?;
            tx.responsible(&application)
        })
    }
}
