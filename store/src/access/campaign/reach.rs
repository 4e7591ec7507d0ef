//! Which of a review's grants somebody may see or decide.

use diesel::prelude::*;
use placet_domain::access::campaign::{Campaign, Outcome};
use placet_domain::{Actor, PersonId, Refusal};

use super::is_open;
use crate::db::schema::{campaign_items as items, grants, people};
use crate::db::transaction::Tx;
use crate::{Error, Result, Store};

/// The grants in these clients, and those of this manager's people.
pub(super) struct Reach {
    pub clients: Vec<String>,
    pub manager: Option<String>,
}

/// The condition that a grant and its holder are within `$reach`. A comparison with no manager is never true.
macro_rules! is_within {
    ($reach:expr) => {{
        use $crate::db::schema::{grants, people};
        grants::client_id.eq_any($reach.clients.clone()).or(people::manager_id.eq($reach.manager.clone()))
    }};
}
pub(super) use is_within;

/// A review's items, with their grants and holders.
macro_rules! held_items {
    () => {{
        use $crate::db::schema::{campaign_items as items, grants, people};
        items::table.inner_join(grants::table.inner_join(people::table).on(grants::id.eq(items::grant_id)))
    }};
}
pub(super) use held_items;

impl Tx<'_> {
    fn reach(&mut self, actor: &Actor, campaign: &Campaign, clients: Result<Vec<String>>) -> Result<Reach> {
        let mut manager = None;
        if let (Actor::Person(me), true) = (actor, campaign.by_managers) {
            let own = held_items!().filter(items::campaign_id.eq(campaign.id.as_str()));
            let theirs = own.filter(people::manager_id.eq(me.id.as_str())).select(items::position);
            manager = theirs.first::<i64>(self.conn).optional()?.map(|_| me.id.to_string());
        }
        match clients {
            Err(Error::Refused(Refusal::NotAllowed)) if manager.is_some() => {
                Ok(Reach { clients: Vec::new(), manager })
            }
            clients => Ok(Reach { clients: clients?, manager }),
        }
    }

    pub(super) fn reach_to_see(&mut self, actor: &Actor, campaign: &Campaign) -> Result<Reach> {
        let clients = self.require_insight(actor, &campaign.application.id);
        self.reach(actor, campaign, clients)
    }

    pub(super) fn reach_to_decide(&mut self, actor: &Actor, campaign: &Campaign) -> Result<Reach> {
        let clients = self.require_mandate(actor, &campaign.application.id);
        self.reach(actor, campaign, clients)
    }

    fn optional_reach(&mut self, actor: &Actor, campaign: &Campaign) -> Result<Option<Reach>> {
        match self.reach_to_decide(actor, campaign) {
            Err(Error::Refused(_)) => Ok(None),
            reach => reach.map(Some),
        }
    }

    /// A manager is asked only while some of their people's grants are left.
    pub(super) fn is_asked_in(&mut self, actor: &Actor, campaign: &Campaign) -> Result<bool> {
        let Some(Reach { clients, manager }) = self.optional_reach(actor, campaign)? else {
            return Ok(false);
        };
        let theirs =
            held_items!().filter(is_open!(campaign.id, self.now)).filter(people::manager_id.eq(&manager));
        Ok(self.clients_under(campaign.id.as_str())?.iter().any(|client| clients.contains(client))
            || manager.is_some()
                && theirs.select(grants::id).first::<String>(self.conn).optional()?.is_some())
    }

    /// Those who have people with a grant left to review.
    pub(super) fn reviewing_managers(&mut self, campaign: &Campaign) -> Result<Vec<PersonId>> {
        if !campaign.by_managers {
            return Ok(Vec::new());
        }
        let open = held_items!().filter(is_open!(campaign.id, self.now));
        let managers: Vec<Option<String>> = open.select(people::manager_id).distinct().load(self.conn)?;
        let mut active = Vec::new();
        for some in managers.chunks(crate::access::BATCH) {
            active.extend(self.active_people(some.iter().flatten())?.into_iter().map(|own| own.id));
        }
        Ok(active)
    }
}

impl Store {
    pub fn may_review(&self, actor: &Actor, campaign: &Campaign) -> Result<bool> {
        self.read(|tx| Ok(tx.optional_reach(actor, campaign)?.is_some()))
    }
}
