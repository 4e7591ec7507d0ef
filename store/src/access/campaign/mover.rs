//! A mover's review: one small campaign for each application in which they hold something that no rule gives.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};

use diesel::prelude::*;
use placet_domain::access::campaign::Outcome;
use placet_domain::access::mover::{Change, Move, Movers};
use placet_domain::access::request::progress::MOST_MAILED;
use placet_domain::journal::process::ProcessKind;
use placet_domain::permission::Action;
use placet_domain::{Actor, ApplicationId, CampaignId, ImportId, PersonId, Refusal};
use serde_json::json;

use super::Row;
use super::reach::{held_items, is_within};
use crate::access::BATCH;
use crate::access::grant::is_live;
use crate::db::query::containing;
use crate::db::schema::{
    campaign_items as items, campaigns, grants, imports, mover_settings as settings, moves, people,
};
use crate::db::statement::execute_on_either;
use crate::db::transaction::Tx;
use crate::{Error, Lane, Result, Store};

/// The items of movers' reviews that wait for a verdict.
macro_rules! open_items_of_moves {
    ($now:expr) => {
        held_items!()
            .inner_join(campaigns::table)
            .filter(campaigns::move_id.is_not_null().and(campaigns::closed_at.is_null()))
            .filter(items::outcome.eq(<&str>::from(Outcome::Open)))
            .filter(is_live!($now))
    };
}

/// A move, its person and their manager, and an application and client in which something is left to review.
type Waiting = (String, (String, Option<String>), (String, String));

macro_rules! waiting {
    ($now:expr) => {
        open_items_of_moves!($now)
            .select((
                campaigns::move_id.assume_not_null(),
                (people::id, people::manager_id),
                (grants::application_id, grants::client_id),
            ))
            .distinct()
    };
}

impl Tx<'_> {
    pub(crate) fn mover_settings(&mut self) -> Result<Movers> {
        let stored: Option<String> =
            settings::table.select(settings::definition).first(self.conn).optional()?;
        Ok(stored.as_deref().map(serde_json::from_str).transpose()?.unwrap_or_default())
    }

    /// Call it under the installation lock.
    pub(crate) fn save_mover_settings(&mut self, movers: &Movers) -> Result<()> {
        diesel::delete(settings::table).execute(self.conn)?;
        let row = settings::definition.eq(serde_json::to_string(movers)?);
        Ok(diesel::insert_into(settings::table).values(row).execute(self.conn).map(drop)?)
    }

    /// For the people whom this write has changed.
    pub(crate) fn review_movers(&mut self) -> Result<()> {
        let moves = std::mem::take(&mut self.moves);
        if moves.is_empty() {
            return Ok(());
        }
        // By person, and then by grant, the move in which it is under review.
        let (movers, mut open) =
            (self.mover_settings()?, BTreeMap::<String, BTreeMap<String, String>>::new());
        for some in Vec::from_iter(moves.keys()).chunks(BATCH) {
            let rows: Vec<(String, String, String)> = open_items_of_moves!(self.now)
                .filter(grants::person_id.eq_any(some).and(campaigns::due_at.gt(self.now.millis())))
                .select((grants::person_id, grants::id, campaigns::move_id.assume_not_null()))
                .load(self.conn)?;
            rows.into_iter()
                .for_each(|(person, grant, lead)| drop(open.entry(person).or_default().insert(grant, lead)));
        }
        for (person, mut changes) in moves {
            changes.retain(|own| movers.counts(own));
            let under_review = open.remove(&person).unwrap_or_default();
            for lead in BTreeSet::from_iter(under_review.values()) {
                self.prolong_move(lead, &changes, &movers)?;
            }
            if !changes.is_empty() {
                self.start_move(&person, &changes, &movers, &under_review)?;
            }
        }
        Ok(())
    }

    /// There may be another manager now, who has to be asked. After a further move they get the whole time.
    fn prolong_move(&mut self, lead: &str, further: &[Change], movers: &Movers) -> Result<()> {
        if !further.is_empty() {
            let mut changes: Vec<Change> = serde_json::from_str(
                &moves::table.find(lead).select(moves::changes).first::<String>(self.conn)?,
            )?;
            changes.extend_from_slice(further);
            diesel::update(moves::table.find(lead))
                .set(moves::changes.eq(serde_json::to_string(&changes)?))
                .execute(self.conn)?;
            let due_at = self.now + movers.lasts;
            let parts = campaigns::table
                .filter(campaigns::move_id.eq(lead).and(campaigns::due_at.lt(due_at.millis())));
            let prolonged =
                diesel::update(parts).set(campaigns::due_at.eq(due_at.millis())).returning(campaigns::id);
            for id in prolonged.get_results::<String>(self.conn)? {
                let detail = json!({ "clients": self.clients_under(&id)?, "due_at": due_at });
                self.audit(&Actor::System, "campaign.prolonged", &id, detail)?;
            }
        }
        self.wake_by(Lane::Background, &ProcessKind::Campaign.of(&lead))
    }

    /// A long table links its managers last, so the moves that it causes ask nobody until it is through. Ids sort by time.
    pub(crate) fn wake_moves_after(&mut self, import: &ImportId) -> Result<()> {
        let leads: Vec<String> =
            moves::table.filter(moves::id.gt(import.as_str())).select(moves::id).load(self.conn)?;
        leads.iter().try_for_each(|lead| self.wake_by(Lane::Background, &ProcessKind::Campaign.of(lead)))
    }

    fn start_move(
        &mut self,
        person: &str,
        changes: &[Change],
        movers: &Movers,
        under_review: &BTreeMap<String, String>,
    ) -> Result<()> {
        let mut held: Vec<(String, String, String)> = grants::table
            .filter(grants::person_id.eq(person).and(grants::rule_id.is_null()))
            .filter(is_live!(self.now))
            .order((grants::application_id, grants::role, grants::id))
            .select((grants::application_id, grants::client_id, grants::id))
            .load(self.conn)?;
        held.retain(|(.., id)| !under_review.contains_key(id));
        let (mut lead, due_at) = (None, self.now + movers.lasts);
        for part in held.chunk_by(|one, next| one.0 == next.0) {
            let mut row = Row::new(&Actor::System, &part[0].0, &movers.plan(), (self.now, due_at));
            row.move_id = Some(lead.get_or_insert(row.id.clone()).clone());
            diesel::insert_into(campaigns::table).values(&row).execute(self.conn)?;
            let item = |((_, client, grant), position): (&(String, String, String), i64)| {
                let key = (items::campaign_id.eq(&row.id), items::position.eq(position));
                let open = (items::outcome.eq(<&str>::from(Outcome::Open)), items::comment.eq(""));
                (key, items::grant_id.eq(grant.clone()), items::client_id.eq(client.clone()), open)
            };
            for batch in Vec::from_iter(part.iter().zip(1..).map(item)).chunks(BATCH) {
                execute_on_either!(self, diesel::insert_into(items::table).values(batch))?;
            }
            let clients = BTreeSet::from_iter(part.iter().map(|own| &own.1));
            let detail = json!({ "application": row.application_id, "clients": clients, "grants": part.len(), "due_at": due_at, "unanswered": movers.unanswered, "mover": person });
            self.audit(&Actor::System, "campaign.started", &row.id, detail)?;
        }
        let Some(lead) = lead else { return Ok(()) };
        let row = (
            moves::id.eq(&lead),
            moves::person_id.eq(person),
            moves::changes.eq(serde_json::to_string(changes)?),
        );
        diesel::insert_into(moves::table).values(row).execute(self.conn)?;
        self.wake_by(Lane::Background, &ProcessKind::Campaign.of(&lead))
    }

    /// By move: the manager, or else each application's stewards, or else the administrators. Never the mover.
    fn asked_about(&mut self, rows: Vec<Waiting>) -> Result<BTreeMap<String, BTreeSet<PersonId>>> {
        let mut managers = BTreeSet::new();
        for some in Vec::from_iter(BTreeSet::from_iter(rows.iter().flat_map(|own| &own.1.1))).chunks(BATCH) {
            managers.extend(self.active_people(some)?.into_iter().map(|own| own.id));
        }
        let (administrators, mut stewards) = (self.administrators()?, BTreeMap::new());
        let mut all = BTreeMap::<_, BTreeSet<_>>::new();
        for (lead, (mover, manager), place) in rows {
            let manager = manager.map(PersonId::try_from).transpose()?.filter(|id| managers.contains(id));
            let stewards: &Vec<PersonId> = match stewards.entry(place) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(unknown) => {
                    let application = self.known_application(&unknown.key().0.parse()?)?;
                    let named = self.stewards(&application, &unknown.key().1.parse()?)?;
                    unknown.insert(self.active_people(named)?.into_iter().map(|own| own.id).collect())
                }
            };
            let others =
                |some: &[PersonId]| Vec::from_iter(some.iter().filter(|id| id.as_str() != mover).cloned());
            let first = [manager.as_slice(), stewards, &administrators]
                .map(others)
                .into_iter()
                .find(|own| !own.is_empty());
            all.entry(lead).or_default().extend(first.unwrap_or_default());
        }
        Ok(all)
    }

    pub(super) fn reviewers_of_move(&mut self, lead: &CampaignId) -> Result<Vec<PersonId>> {
        let unfinished = imports::table
            .filter(imports::state.eq("committed").and(imports::kind.eq("users")))
            .filter(imports::id.lt(lead.as_str()));
        if diesel::select(diesel::dsl::exists(unfinished)).get_result(self.conn)? {
            return Ok(Vec::new());
        }
        let rows = waiting!(self.now).filter(campaigns::move_id.eq(lead.as_str())).load(self.conn)?;
        Ok(self.asked_about(rows)?.into_values().flatten().take(MOST_MAILED).collect())
    }

    /// Whoever may see none of the mover's grants learns nothing of the move.
    fn moved(&mut self, actor: &Actor, id: &CampaignId) -> Result<Move> {
        let row = moves::table.find(id.as_str()).select((moves::person_id, moves::changes));
        let (person, changes): (String, String) =
            row.first(self.conn).optional()?.ok_or(Refusal::UnknownRequest)?;
        let mut campaigns = Vec::new();
        for part in self.parts_of(id)? {
            let reach = match self.reach_to_see(actor, &part) {
                Err(Error::Refused(_)) => continue,
                reach => reach?,
            };
            let seen =
                held_items!().filter(items::campaign_id.eq(part.id.as_str())).filter(is_within!(reach));
            if seen.select(items::position).first::<i64>(self.conn).optional()?.is_some() {
                campaigns.push(part);
            }
        }
        if campaigns.is_empty() {
            return Err(Refusal::UnknownRequest.into());
        }
        let mut changes: Vec<Change> = serde_json::from_str(&changes)?;
        let managers = changes
            .iter_mut()
            .filter(|own| own.attribute.is_none())
            .flat_map(|own| [&mut own.was, &mut own.now]);
        for manager in managers.filter(|id| !id.is_empty()) {
            *manager = self.named(manager)?.name;
        }
        Ok(Move { id: id.clone(), person: self.named(&person)?, changes, campaigns })
    }
}

impl Store {
    pub fn mover_settings(&self, actor: &Actor) -> Result<Movers> {
        actor.require(Action::Administer)?;
        self.read(|tx| tx.mover_settings())
    }

    pub fn moved(&self, actor: &Actor, id: &CampaignId) -> Result<Move> {
        self.snapshot(|tx| tx.moved(actor, id))
    }

    /// Those that the actor is asked to review, the oldest first. `search` is a part of the mover's name.
    pub fn moves_awaiting(&self, actor: &Actor, search: &str, most: usize) -> Result<Vec<Move>> {
        let me = actor.in_person()?.id;
        self.snapshot(|tx| {
            let mut rows = waiting!(tx.now)
                .filter(people::search_text.like(containing(search)).escape('\\'))
                .into_boxed();
            if !actor.may(Action::Administer) {
                let mine = Vec::from_iter(tx.stewarded(actor)?.iter().map(|own| own.id.to_string()));
                rows =
                    rows.filter(people::manager_id.eq(me.as_str()).or(grants::application_id.eq_any(mine)));
            }
            let rows = rows.load(tx.conn)?;
            let mut mine = Vec::new();
            for (lead, _) in tx.asked_about(rows)?.iter().filter(|(_, asked)| asked.contains(&me)).take(most)
            {
                // An administrator whose sign-in is too weak is asked, and cannot see it.
                match tx.moved(actor, &lead.parse()?) {
                    Err(Error::Refused(_)) => {}
                    moved => mine.push(moved?),
                }
            }
            Ok(mine)
        })
    }

    /// The latest that concern the application, in the clients that the actor may look at.
    pub fn moves_in(&self, actor: &Actor, application: &ApplicationId, most: i64) -> Result<Vec<Move>> {
        self.snapshot(|tx| {
            let seen = items::table
                .filter(items::campaign_id.eq(campaigns::id))
                .filter(items::client_id.eq_any(tx.require_insight(actor, application)?));
            let leads: Vec<String> = campaigns::table
                .filter(
                    campaigns::application_id.eq(application.as_str()).and(campaigns::move_id.is_not_null()),
                )
                .filter(diesel::dsl::exists(seen))
                .order(campaigns::id.desc())
                .limit(most)
                .select(campaigns::move_id.assume_not_null())
                .load(tx.conn)?;
            leads.iter().map(|lead| tx.moved(actor, &lead.parse()?)).collect()
        })
    }
}
