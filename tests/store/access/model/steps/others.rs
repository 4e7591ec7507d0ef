//! API writes, imports, revocations, reviews, the catalog, leavers and the clock.

use placet_domain::access::ail::Write;
use placet_domain::catalog::review_plan::Verdict;
use placet_domain::intake::table::{Kind, Options, date::Reading};
use placet_domain::people::leaver::Allowance;
use placet_store::{ItemFilter, Selection};

use super::super::settings::{OFFERED, SHIFTING};
use super::*;

/// Beside the offered roles: a look-alike of the guarded one, and names that are not on the master list.
const VALUES: [&str; 7] = ["power user", "Boss", "Boss", "Boss", "Head", "Head", SHIFTING];

impl World<'_> {
    pub(super) fn write(&mut self) -> Outcome {
        let ((person, client), own) = (self.place(), Actor::Application(self.application.clone()));
        let (values, none) = (self.roles(&[&OFFERED[..], &VALUES].concat()), Default::default());
        let (write, word) = match self.dice.u8(..6) {
            0 => (Write::Replace(values), "replace"),
            1 => (Write::Change { add: none, remove: values }, "remove"),
            _ => (Write::Change { add: values, remove: none }, "add"),
        };
        self.tell(word.to_owned());
        let actor = self.actor(Some(own.clone()));
        self.it.store.write_ail(&actor, &self.id(person), client.parse().ok().as_ref(), &write)?;
        let sources =
            if actor == own && self.ledger.settings.writes_roles { &[Source::Application][..] } else { &[] };
        Ok(Done { may_give: sources, may_take: sources, ..Done::default() })
    }

    pub(super) fn import(&mut self) -> Outcome {
        let mut table = "user,application,client,role,valid_until,source\n".to_owned();
        let ((person, client), source) = (self.place(), self.pick(&["import", "import", "application"]));
        let end = self.some_days_ahead("end", 3).map_or(String::new(), |end| json!(end).to_string());
        for role in self.roles(&OFFERED) {
            table += &format!("{},{},{client},{role},{end},{source}\n", self.id(person), self.application);
        }
        let (actor, mode) =
            (self.actor_among(&["admin"]), if self.one_in(6) { Mode::DryRun } else { Mode::Apply });
        self.tell(format!("as {source}, {mode:?}"));
        let mut table =
            placet_tables::Table::open(std::io::Cursor::new(table), Kind::Grants, &Default::default())?;
        let options = Options { dates: Reading { zone: chrono_tz::UTC, order: None }, revive: true };
        self.it.store.import(&actor, &mut table, options, mode, &mut |_| {})?;
        let may_give = mode == Mode::Apply && (actor == Actor::Operator || self.name_of(&actor) == "admin");
        Ok(Done {
            may_give: if may_give { &[Source::Import, Source::Application] } else { &[] },
            ..Done::default()
        })
    }

    pub(super) fn revoke_role(&mut self) -> Outcome {
        let held = self.dice.choice(self.seen.live.values()).ok_or_else(nothing)?.clone();
        self.tell(format!("{} of {} in {}", held.role, held.person.name, held.client));
        let holder = self.name(&held.person.id).unwrap();
        let actor = self.actor_among(&[holder, "bob", "cat", "admin"]);
        self.it.store.revoke_role(
            &actor,
            &held.person.id,
            (&self.application, &held.client),
            &held.role,
            "Test",
        )?;
        let (by, stages) = (self.name_of(&actor), self.ledger.settings.policies.get(held.client.as_str()));
        let is_approver = stages.is_some_and(|all| all.iter().any(|stage| stage.approvers.contains(&by)));
        let has_right =
            [holder, "admin", "own"].contains(&by) || (holder, by) == ("ann", "bob") || is_approver;
        Ok(if has_right || actor == Actor::Operator { Done::taking() } else { Done::default() })
    }

    /// Starts one, gives a verdict in it, or lets its deadline pass.
    pub(super) fn review(&mut self) -> Outcome {
        let (store, actor) = (&self.it.store, self.actor_among(&["cat", "dan", "eve", "admin"]));
        let (verdict, latest) = (
            self.pick(&[Verdict::Keep, Verdict::Revoke]),
            store.campaigns_of(&Actor::Operator, &self.application, 1)?,
        );
        let mut open =
            latest.iter().filter(|own| store.campaign_progress(&Actor::System, &own.id).unwrap().is_some());
        let Some(campaign) = open.next() else {
            store.start_campaign(&actor, &self.application, store.now() + Span::days(6), verdict)?;
            return Ok(Done::default());
        };
        if campaign.takes_verdicts(store.now()) {
            let (items, _) = store.campaign_items(&Actor::Operator, campaign, &ItemFilter::default(), 99)?;
            let position = self.dice.choice(&items).ok_or_else(nothing)?.position;
            store.give_verdicts(&actor, &campaign.id, &Selection::Positions(&[position], verdict), "")?;
        } else {
            store.settle_unanswered(&Actor::System, &campaign.id)?;
        }
        Ok(Done::taking())
    }

    pub(super) fn change_catalog(&mut self) -> Outcome {
        let next = self.ledger.settings.varied(&mut self.dice);
        self.apply_settings(next)
    }

    pub(super) fn apply_settings(&mut self, next: Settings) -> Outcome {
        self.tell(format!("{next:?}"));
        self.it.apply(&self.application_entry(&next), Mode::Apply)?;
        let is_new = next.shifting_is_guarded && !self.ledger.settings.shifting_is_guarded;
        self.ledger.settings = next;
        Ok(Done { newly_guarded: is_new.then_some(SHIFTING), ..Done::default() })
    }

    /// Most come back soon.
    pub(super) fn set_active(&mut self) -> Outcome {
        let away = self.ledger.disabled.difference(&self.ledger.erased).next().copied();
        let (name, active) = away.map_or_else(|| (self.pick(&PEOPLE[..6]), false), |name| (name, true));
        if self.ledger.erased.contains(name) {
            return Err(nothing());
        }
        self.tell(format!("{name} to {active}"));
        // A directory may have disabled them.
        let (entry, allowance) = (
            toml::from_str(&self.person_entry(name, active)).unwrap(),
            Allowance { revive: true, ..Default::default() },
        );
        self.it.store.apply_within(&Actor::Operator, &entry, &Default::default(), Mode::Apply, allowance)?;
        if active {
            self.ledger.disabled.remove(name);
            return Ok(Done::default());
        }
        self.ledger.disabled.insert(name);
        Ok(Done::taking())
    }

    /// Only late, since policies that name the person can no longer be applied.
    pub(super) fn erase(&mut self) -> Outcome {
        if self.story.len() < STEPS * 2 / 3 {
            return Err(nothing());
        }
        let (name, actor) = (self.pick(&PEOPLE[..6]), self.actor_among(&["admin"]));
        self.tell(name.to_owned());
        self.it.store.erase(&actor, &self.id(name))?;
        self.ledger.erased.insert(name);
        self.ledger.disabled.insert(name);
        Ok(Done::taking())
    }

    pub(super) fn pass_time(&mut self) -> Outcome {
        let days = self.dice.i64(1..4);
        self.tell(format!("{days} days"));
        self.it.clock.advance(Span::days(days));
        Ok(Done { is_clock: true, ..Done::default() })
    }
}
