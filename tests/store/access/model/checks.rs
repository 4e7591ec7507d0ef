//! What must hold after every step.

use placet_domain::GrantId;
use placet_domain::access::grant::{Grant, Holder, Source};
use placet_store::AuditFilter;

use super::ledger::Name;
use super::settings::{APART, GUARDED};
use super::steps::Done;
use super::*;

/// The only reasons for which someone may hold a guarded role.
pub const EXCUSES: [&str; 4] = ["approved", "imported", "renamed with approval", "held before the guard"];

pub const OF_THE_RULE: [&str; 3] = ["given by the rule", "skipped", "kept for a time"];

pub const OF_DEMAND: [&str; 2] = ["switched off", "switched on"];

type Verdict = Result<(), String>;

macro_rules! require {
    ($condition:expr, $($fault:tt)*) => {
        let holds: bool = $condition;
        if !holds {
            return Err(format!($($fault)*));
        }
    };
}

#[derive(Default)]
pub struct Seen {
    /// Every grant that has not ended, be its start yet to come.
    pub live: BTreeMap<GrantId, Holder>,
    /// What has begun, be it switched off. During a rename a grant is here under two names.
    pub held: Vec<(Name, Grant)>,
    last_entry: i64,
}

impl Seen {
    fn names_of(&self, id: &GrantId) -> Vec<&str> {
        self.held.iter().filter(|(_, own)| own.id == *id).map(|(_, own)| own.role.as_str()).collect()
    }
}

impl World<'_> {
    pub(super) fn look(&self) -> Seen {
        let store = &self.it.store;
        let (live, _) = store.current_holders(&Actor::Operator, &self.application, "", None, 1000).unwrap();
        let held_by = |name| {
            let own = store.held_grants(&self.as_person(name), &self.id(name)).unwrap();
            own.into_iter().filter(|own| own.application.id == self.application).map(move |own| (name, own))
        };
        Seen {
            live: live.into_iter().map(|own| (own.grant.clone(), own)).collect(),
            held: PEOPLE.into_iter().flat_map(held_by).collect(),
            last_entry: store.audit_entries(&Actor::Operator, &Default::default(), 1).unwrap()[0].id,
        }
    }

    pub(super) fn check(&mut self, done: &Done) -> Verdict {
        let now = self.look();
        let before = std::mem::replace(&mut self.seen, now);
        self.check_changes(&before, done)?;
        self.check_rule()?;
        self.check_on_demand()?;
        for holder in self.seen.live.values() {
            let name = self.name(&holder.person.id).unwrap();
            require!(!self.ledger.disabled.contains(name), "a disabled person holds {holder:?}");
        }
        require!(
            !self.ledger.settings.retired || self.seen.held.is_empty(),
            "a retired application has holders"
        );
        for request in &self.ledger.requests {
            let wrongful = request.wrongful_approval();
            require!(wrongful.is_none(), "{} took {wrongful:?}", request.id);
        }
        for (name, grant) in &self.seen.held {
            require!(self.seen.live.contains_key(&grant.id), "its stewards do not see {grant:?}");
            self.check_separation(name, grant)?;
            self.check_request(name, grant)?;
            if let Some(role) = self.ledger.settings.guard_on(grant.role.as_str()) {
                let excuse = self.excuse(name, grant, role);
                let excuse =
                    excuse.ok_or(format!("{name} holds a guarded role with no approval: {grant:?}"))?;
                self.reached.insert(excuse.to_owned());
            }
        }
        Ok(())
    }

    /// Whoever meets it holds its roles for good or is reported, and the others for a time at most.
    fn check_rule(&mut self) -> Verdict {
        let skips = self
            .it
            .store
            .skipped_by(&Actor::Operator, &self.application.as_str().parse().unwrap(), 99)
            .unwrap();
        for name in PEOPLE {
            let id = self.id(name);
            let mut given =
                self.seen.live.values().filter(|own| own.source == Source::Rule && own.person.id == id);
            if self.ledger.meets_rule(name) && !self.ledger.settings.retired {
                let is_reported = skips.iter().any(|own| own.person.id == id);
                require!(
                    is_reported || given.any(|own| own.valid_until.is_none()),
                    "the rule has passed over {name}"
                );
                self.reached.insert(if is_reported { "skipped" } else { "given by the rule" }.to_owned());
                continue;
            }
            let latest = self
                .ledger
                .rule
                .as_ref()
                .and_then(|own| own.keep_days)
                .map(|days| self.it.store.now() + Span::days(days));
            for grant in given {
                require!(
                    grant.valid_until.zip(latest).is_some_and(|(end, latest)| end <= latest),
                    "{name} keeps {grant:?}"
                );
                self.reached.insert("kept for a time".to_owned());
            }
        }
        Ok(())
    }

    /// A sign-in carries a role on demand only while its holder has switched it on.
    fn check_on_demand(&mut self) -> Verdict {
        let Some(client) = self.ledger.settings.on_demand_in else { return Ok(()) };
        for name in PEOPLE {
            let is_it = |own: &Grant| {
                own.application.id == self.application
                    && (own.client.id.as_str(), own.role.as_str()) == (client, GUARDED)
            };
            if !self.seen.held.iter().any(|(holder, own)| *holder == name && is_it(own)) {
                continue;
            }
            let latest = self.ledger.activations.get(&(name, client)).map(|(_, end)| *end);
            let carried = self.it.store.grants(&self.as_person(name), &self.id(name)).unwrap();
            self.reached.insert(OF_DEMAND[usize::from(carried.iter().any(is_it))].to_owned());
            for grant in carried.iter().filter(|own| is_it(own)) {
                require!(
                    grant.valid_until.zip(latest).is_some_and(|(end, latest)| end <= latest),
                    "{name} has not switched on {grant:?}"
                );
            }
        }
        Ok(())
    }

    fn check_separation(&self, name: Name, grant: &Grant) -> Verdict {
        let holds = |role: &&str| {
            let mut held = self.seen.held.iter();
            held.any(|(holder, own)| {
                *holder == name && own.client == grant.client && own.role.as_str() == *role
            })
        };
        require!(!self.ledger.settings.keeps_apart || !APART.iter().all(holds), "{name} holds a conflict");
        Ok(())
    }

    /// Guarded or not, what a request gave had its approvals, and keeps to the longest period.
    fn check_request(&self, name: Name, grant: &Grant) -> Verdict {
        let Some(id) = &grant.request else { return Ok(()) };
        let request = self.ledger.requests.iter().find(|own| own.id == *id).unwrap();
        let is_its_own = (request.person, request.client) == (name, grant.client.id.as_str());
        require!(is_its_own && !request.is_ended, "{grant:?} is not what {request:?} gives");
        if grant.source == Source::Approval {
            require!(request.is_approved_for("any role"), "too few have approved {request:?}");
        }
        let latest = request.settings.longest_days.map(|days| grant.valid_from + Span::days(days));
        let is_in_time = latest.is_none_or(|latest| grant.valid_until.is_some_and(|end| end <= latest));
        require!(is_in_time, "{grant:?} lasts longer than its policy allows");
        Ok(())
    }

    fn excuse(&self, name: Name, grant: &Grant, role: &str) -> Option<&'static str> {
        let request = self.ledger.requests.iter().find(|own| Some(&own.id) == grant.request.as_ref());
        let was_renamed = self.ledger.renames.iter().filter(|own| own.new == role).any(|rename| {
            rename.agreed.as_ref().is_some_and(|agreed| {
                (agreed.grants.contains(&grant.id)
                    || request.is_some_and(|own| agreed.requests.contains(&own.id)))
                    && rename.is_approved_for(name, grant.client.id.as_str(), agreed)
            })
        });
        let applies = [
            grant.source == Source::Approval && request.is_some_and(|own| own.is_approved_for(role)),
            // An imported role that a rename turns into a guarded one needs that rename's approvals.
            grant.source == Source::Import && !self.was_renamed_after(&grant.id),
            was_renamed,
            self.ledger.kept.contains(&grant.id),
        ];
        EXCUSES.into_iter().zip(applies).find(|(_, applies)| *applies).map(|(excuse, _)| excuse)
    }

    fn was_renamed_after(&self, grant: &GrantId) -> bool {
        self.ledger.renames.iter().flat_map(|own| &own.agreed).any(|own| own.grants.contains(grant))
    }

    /// Each change came through the door that the step used, with its authority, and is in the audit log.
    fn check_changes(&mut self, before: &Seen, done: &Done) -> Verdict {
        let (now, settings) = (self.it.store.now(), &self.ledger.settings);
        for (id, new) in self.seen.live.iter().filter(|(id, _)| !before.live.contains_key(id)) {
            let name = self.name(&new.person.id).unwrap();
            let is_the_rules = new.source == Source::Rule
                && self.ledger.meets_rule(name)
                && self.ledger.rule.as_ref().is_some_and(|rule| rule.client == new.client.as_str());
            require!(is_the_rules || done.may_give.contains(&new.source), "this step may not give {new:?}");
            require!(
                self.ledger.is_eligible(name, new.client.as_str()),
                "{name} is not eligible for {new:?}"
            );
            require!(
                !settings.retired && settings.policies.contains_key(new.client.as_str()),
                "{id} has no client"
            );
            self.check_entry(
                before,
                new,
                &["request.granted", "ail.written", "grants.imported", "grants.given"],
            )?;
        }
        for (id, old) in &before.live {
            if self.seen.live.contains_key(id) {
                let is_renamed = !done.is_clock && before.names_of(id) != self.seen.names_of(id);
                require!(
                    !is_renamed || self.was_logged(before, self.application.as_str(), &["rename."]),
                    "no audit entry explains the new name of {old:?}"
                );
            } else if old.valid_until.is_none_or(|end| end >= now) {
                let is_the_rules = old.source == Source::Rule
                    && (done.has_changed_rule
                        || settings.retired
                        || old.valid_until.is_some()
                        || !self.ledger.meets_rule(self.name(&old.person.id).unwrap()));
                require!(
                    is_the_rules || done.may_take.contains(&old.source),
                    "this step may not take {old:?}"
                );
                self.check_entry(
                    before,
                    old,
                    &["request.revoked", "ail.written", "grant.revoked", "grants.ended", "grants.lapsed"],
                )?;
            }
        }
        if let Some(role) = done.newly_guarded {
            let has_role =
                |own: &&Holder| own.role.as_str() == role || self.seen.names_of(&own.grant).contains(&role);
            for holder in self.seen.live.values().filter(has_role) {
                self.ledger.kept.insert(holder.grant.clone());
                if matches!(holder.source, Source::Application | Source::AutoRole | Source::Rule) {
                    self.check_entry(before, holder, &["grants.kept"])?;
                }
            }
        }
        Ok(())
    }

    fn check_entry(&self, before: &Seen, grant: &Holder, actions: &[&str]) -> Verdict {
        for about in [grant.person.id.as_str(), self.application.as_str(), grant.client.as_str()] {
            require!(self.was_logged(before, about, actions), "no audit entry under {about} for {grant:?}");
        }
        Ok(())
    }

    fn was_logged(&self, before: &Seen, about: &str, actions: &[&str]) -> bool {
        let filter = AuditFilter { about: Some(about.to_owned()), ..Default::default() };
        let entries = self.it.store.audit_entries(&Actor::Operator, &filter, 60).unwrap();
        let mut new = entries.iter().filter(|own| own.id > before.last_entry);
        new.any(|own| actions.iter().any(|action| own.action.starts_with(action)))
    }
}
