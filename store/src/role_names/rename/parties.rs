//! Who has a say in a rename today.

use std::collections::BTreeSet;

use diesel::prelude::*;
use placet_domain::access::request::{State as RequestState, Terms};
use placet_domain::catalog::application::Application;
use placet_domain::people::person::PlatformRole;
use placet_domain::role_names::approvals::{Route, Seats};
use placet_domain::role_names::rename::Rename;
use placet_domain::spelling::could_pass_for;
use placet_domain::{ClientId, Named, PersonId, RoleName, Roles};

use crate::Result;
use crate::access::is_live;
use crate::db::schema::{access_requests as requests, grants, people};
use crate::db::transaction::Tx;

/// A person, their client and their manager.
type Holder = (String, String, Option<String>);

impl Tx<'_> {
    /// Where nobody is named for a part, the administrators take it.
    pub(super) fn find_parties(&mut self, rename: &mut Rename) -> Result<()> {
        let (application, administrators) =
            (self.known_application(&rename.application.id)?, self.holders_of(PlatformRole::Admin)?);
        let or_administrators =
            |people: Vec<_>| if people.is_empty() { administrators.clone() } else { people };
        let responsible = self.responsible(&application)?;
        rename.parties.owners = or_administrators(self.active_people(responsible)?);
        rename.parties.leads = or_administrators(self.holders_of(PlatformRole::DataQualityLead)?);
        if !application.guards(&rename.old) && !application.guards(&rename.new) {
            return Ok(());
        }
        if !rename.state.is_negotiated() {
            let bvas = self.all_bvas(&application)?;
            rename.parties.bvas = Some(self.active_people(bvas)?);
            return Ok(());
        }
        let (routes, barred) = self.routes(&application, rename)?;
        rename.parties.routes = routes;
        let mut asked = Vec::from_iter(rename.open_routes(None).flat_map(|(_, asked)| asked).cloned());
        // Nobody holds the name any more, or the policy now wants less. Somebody still has to say the last word.
        if rename.open_routes(None).next().is_none() {
            let bvas = self.all_bvas(&application)?;
            asked = [self.active_people(bvas)?, administrators].concat();
            asked.retain(|own| !barred.contains(&own.id));
        }
        asked.sort_by(|one, other| (&one.name, &one.id).cmp(&(&other.name, &other.id)));
        asked.dedup();
        rename.parties.bvas = Some(asked);
        Ok(())
    }

    /// With those who cannot approve: whoever has negotiated it, and whoever would gain a guarded role by it.
    fn routes(
        &mut self,
        application: &Application,
        rename: &Rename,
    ) -> Result<(Vec<Route>, BTreeSet<PersonId>)> {
        let guarded = |name: &RoleName| {
            Roles::from_iter(
                application.approval_only.iter().filter(|own| could_pass_for(name, own)).cloned(),
            )
        };
        let (old, new) = (&rename.old, &rename.new);
        let (mut barred, mut affected) =
            (BTreeSet::from_iter(rename.negotiators().cloned()), BTreeSet::new());
        // The two names become one role, so a guard on the old name comes to cover the holders of the new.
        for (name, other) in [(old, new), (new, old)] {
            let gains = guarded(other).iter().any(|role| role != name);
            if !gains && name == new {
                continue;
            }
            for (person, client, manager) in self.holders_and_seekers(application, name)? {
                affected.insert((client, manager));
                barred.extend(gains.then(|| person.parse()).transpose()?);
            }
        }
        let roles = &(&guarded(old) | &guarded(new)) | &[old.clone(), new.clone()].into();
        let mut routes: Vec<Route> = Vec::new();
        for (client, manager) in affected {
            let (client, manager): (ClientId, _) =
                (client.parse()?, manager.map(PersonId::try_from).transpose()?);
            let stages = application.policy(&client).map_or(&[][..], |policy| &policy.stages);
            let manager =
                manager.filter(|_| stages.iter().any(|stage| stage.manager && stage.applies_to(&roles)));
            if routes.last().is_none_or(|last| (&last.client, &last.manager) != (&client, &manager)) {
                routes.push(self.route(application, (client, manager), &roles, &barred)?);
            }
        }
        Ok((routes, barred))
    }

    fn route(
        &mut self,
        application: &Application,
        (client, manager): (ClientId, Option<PersonId>),
        roles: &Roles,
        barred: &BTreeSet<PersonId>,
    ) -> Result<Route> {
        let policy = application.policy(&client);
        let free = |tx: &mut Self, people: Vec<PersonId>| -> Result<Vec<Named<PersonId>>> {
            tx.active_people(people.into_iter().filter(|id| !barred.contains(id)))
        };
        let mut stages = Vec::new();
        for stage in policy.iter().flat_map(|policy| &policy.stages).filter(|stage| stage.applies_to(roles)) {
            let mut listed = self.bvas(std::slice::from_ref(stage))?;
            listed.extend(manager.clone().filter(|_| stage.manager));
            stages.push(Seats { approvers: free(self, listed)?, quorum: stage.quorum });
        }
        // A client with no approvers is never passed by default.
        if stages.is_empty() {
            stages.push(Seats { approvers: Vec::new(), quorum: 1 });
        }
        let (fallback, administrators) =
            (policy.map(|policy| policy.fallback.clone()).unwrap_or_default(), self.administrators()?);
        Ok(Route {
            reserves: vec![free(self, fallback)?, free(self, administrators)?],
            level: policy.map(|policy| policy.approver_assurance).unwrap_or_default(),
            client,
            manager,
            stages,
        })
    }

    /// Grants that have yet to begin count, and so do open requests, which follow a rename.
    fn holders_and_seekers(&mut self, application: &Application, name: &RoleName) -> Result<Vec<Holder>> {
        let mut all: Vec<Holder> = grants::table
            .inner_join(people::table)
            .filter(grants::application_id.eq(application.id.as_str()).and(grants::role.eq(name.as_str())))
            .filter(is_live!(self.now))
            .select((people::id, grants::client_id, people::manager_id))
            .load(self.conn)?;
        let open: Vec<(Holder, String)> = requests::table
            .inner_join(people::table)
            .filter(requests::application_id.eq(application.id.as_str()).and(requests::revoked_at.is_null()))
            .filter(requests::state.eq_any(RequestState::OPEN.map(<&str>::from)))
            .select(((people::id, requests::client_id, people::manager_id), requests::terms))
            .load(self.conn)?;
        let (_, renamings) = self.definition_and_renamings(&application.id)?;
        for (holder, terms) in open {
            let roles = renamings.all_current(&serde_json::from_str::<Terms>(&terms)?.roles, self.now);
            all.extend(roles.contains(name).then_some(holder));
        }
        Ok(all)
    }
}
