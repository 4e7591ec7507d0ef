//! Keeps duties apart. An approved request counts as held, so its roles cannot be crowded out before they are written.

use std::collections::BTreeMap;

use diesel::prelude::*;
use placet_domain::access::request::{State, Terms};
use placet_domain::catalog::conflict::Conflicts;
use placet_domain::catalog::renamings::Renamings;
use placet_domain::{ApplicationId, ClientId, PersonId, Refusal, Roles};

use crate::Result;
use crate::access::grant::is_live;
use crate::db::schema::{access_requests as requests, grants};
use crate::db::transaction::{Hold, Tx};

impl Tx<'_> {
    /// Call it under the person's lock. `wanted` are roles that they ask for on top.
    pub(crate) fn require_separation(
        &mut self,
        person: &PersonId,
        application: &ApplicationId,
        client: &ClientId,
        wanted: &Roles,
    ) -> Result<()> {
        self.hold_roles(application, Hold::Shared)?;
        let (definition, renamings) = self.definition_and_renamings(application)?;
        if definition.conflicts.is_empty() {
            return Ok(());
        }
        let mut holdings = self.holdings(application, &renamings, Some(person))?;
        let held = holdings.remove(&(person.to_string(), client.to_string())).unwrap_or_default();
        Ok(Conflicts { sets: &definition.conflicts, renamings: &renamings }.check(&(&held | wanted))?)
    }

    /// After the rules or the names have changed. Call it with no further person left to lock.
    pub(crate) fn require_separation_of_all(&mut self, application: &ApplicationId) -> Result<()> {
        self.hold_roles(application, Hold::Alone)?;
        let (definition, renamings) = self.definition_and_renamings(application)?;
        if definition.conflicts.is_empty() {
            return Ok(());
        }
        let conflicts = Conflicts { sets: &definition.conflicts, renamings: &renamings };
        for ((person, _), held) in self.holdings(application, &renamings, None)? {
            if let Err(Refusal::RolesConflict { role, other }) = conflicts.check(&held) {
                let person = self.known_person(&person.parse()?)?.username.to_string();
                return Err(Refusal::ConflictHeld { person, role, other }.into());
            }
        }
        Ok(())
    }

    /// By person and client.
    fn holdings(
        &mut self,
        application: &ApplicationId,
        renamings: &Renamings,
        only: Option<&PersonId>,
    ) -> Result<BTreeMap<(String, String), Roles>> {
        let mut live = grants::table
            .filter(grants::application_id.eq(application.as_str()))
            .filter(is_live!(self.now))
            .select(((grants::person_id, grants::client_id), grants::role, grants::renamed_by))
            .into_boxed();
        let mut approved = requests::table
            .filter(requests::application_id.eq(application.as_str()))
            .filter(requests::state.eq(<&str>::from(State::Approved)))
            .filter(requests::revoked_at.is_null())
            .select(((requests::person_id, requests::client_id), requests::terms))
            .into_boxed();
        if let Some(person) = only {
            live = live.filter(grants::person_id.eq(person.as_str()));
            approved = approved.filter(requests::person_id.eq(person.as_str()));
        }
        let mut all = BTreeMap::<_, Roles>::new();
        for (holder, terms) in approved.load::<((String, String), String)>(self.conn)? {
            let terms: Terms = serde_json::from_str(&terms)?;
            if !terms.have_ended(self.now) {
                all.entry(holder).or_default().extend(terms.roles);
            }
        }
        for (holder, role, renamed_by) in
            live.load::<((String, String), String, Option<String>)>(self.conn)?
        {
            all.entry(holder)
                .or_default()
                .insert(renamings.original(&role.parse()?, renamed_by.as_deref()).clone());
        }
        Ok(all)
    }
}
