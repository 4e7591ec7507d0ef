//! Says what a table of people would do, with reads alone.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasher, RandomState};

use placet_domain::intake::table::{Options, Outcome, Row, Source};
use placet_domain::people::leaver::Origin;
use placet_domain::people::person::Person;
use placet_domain::{PersonId, Refusal, text};

use super::super::plan::{Plan, Step};
use super::super::{Report, in_batches};
use super::managers::Managers;
use super::{BATCH, full_name, has_left, read};
use crate::db::transaction::Tx;
use crate::{Result, Store};

const SAID: [&str; 8] =
    ["username", "email", "name", "first_name", "last_name", "language", "starts_on", "left_on"];

pub(in super::super) fn check(
    store: &Store,
    options: Options,
    source: &mut impl Source,
    report: &mut Report<'_>,
    plan: &mut Plan<'_>,
) -> Result<()> {
    let mut run = Run {
        options,
        managers: Managers::find(source)?,
        administrators: store.read(|tx| tx.administrators())?,
        hasher: RandomState::new(),
        seen: HashMap::new(),
        claimed: HashMap::new(),
        given_up: HashSet::new(),
        unmatched: HashMap::new(),
    };
    in_batches(source, BATCH, |rows| {
        let mut steps = [Vec::new(), Vec::new()];
        store.snapshot(|tx| rows.iter().try_for_each(|row| run.check(tx, row, &mut steps, report)))?;
        let mut steps = [Step::Rows, Step::Managers].into_iter().zip(steps).filter(|_| report.faults == 0);
        steps.try_for_each(|(step, rows)| plan.add(step, rows))
    })?;
    store.read(|tx| run.look_for_unmatched_leavers(tx, report))
}

/// What the earlier rows would have done. It keeps hashes, so that a hundred thousand people take a few megabytes.
struct Run {
    options: Options,
    managers: Managers,
    /// Those who are still active.
    administrators: Vec<PersonId>,
    hasher: RandomState,
    /// By person, what their first row has said. 0 is an empty cell.
    seen: HashMap<u64, [u32; SAID.len() + 2]>,
    /// The usernames and addresses that are new, with whose they are.
    claimed: HashMap<u64, u64>,
    given_up: HashSet<u64>,
    /// The rows of leavers who match nobody, by each thing that could tell who they are.
    unmatched: HashMap<u64, usize>,
}

impl Run {
    fn hash(&self, text: &str) -> u64 {
        self.hasher.hash_one(text)
    }

    /// Adds the row to those that are to be saved, or linked to a manager.
    fn check(
        &mut self,
        tx: &mut Tx<'_>,
        row: &Row,
        [saved, linked]: &mut [Vec<Row>; 2],
        report: &mut Report<'_>,
    ) -> Result<()> {
        if report.skips(row, &["name", "email", "dn", "principal_name"]) {
            if has_left(row) && row.skipped == Some(Outcome::NoAddress) {
                self.note_unmatched(row);
            }
            return Ok(());
        }
        let is_given_up = |name: &str| self.given_up.contains(&self.hash(name));
        let Some((before, mut after)) = read(tx, row, is_given_up, report)? else { return Ok(()) };
        let subject = format!("{} <{}>", after.name, after.email);
        let is_past_end = after.has_ended(tx.now) && row.cell("active").is_some() && !has_left(row);
        if is_past_end
            || after.active && !self.options.revive && !tx.may_activate(before.as_ref(), Origin::Table)?
        {
            after.active = false;
            report.say(row, Outcome::StaysDisabled, &subject);
        }
        // Someone new has no id yet, unless the row gives one.
        let who = match (&before, row.cell("federation_id")) {
            (None, None) => self
                .claimed
                .get(&self.hash(after.email.as_str()))
                .copied()
                .unwrap_or(self.hash(after.email.as_str())),
            _ => self.hash(after.id.as_str()),
        };
        let is_changed = before.as_ref() != Some(&after);
        let is_repeat = self.seen.contains_key(&who);
        let fault = if self.contradicts(who, row, before.is_some() && !is_changed) {
            Some(("email", Refusal::RepeatedRow { value: after.email.to_string() }))
        } else if is_changed && !is_repeat {
            self.obstacle(tx, who, before.as_ref(), &after)?
        } else {
            None
        };
        if let Some((column, refusal)) = fault {
            report.fault(row, column, refusal);
            return Ok(());
        }
        let link = self.managers.check(tx, row, &after, report)?;
        let outcome = match &before {
            _ if is_repeat => Outcome::Unchanged,
            None if has_left(row) => {
                self.note_unmatched(row);
                Outcome::AddedDisabled
            }
            None => Outcome::Added,
            Some(before) if before.active && !after.active => Outcome::Disabled,
            _ if is_changed || link.is_some() => Outcome::Changed,
            _ => Outcome::Unchanged,
        };
        report.say(row, outcome, subject);
        // That a table too says so matters even for someone who is disabled already.
        saved.extend((!is_repeat && (is_changed || has_left(row))).then(|| row.clone()));
        linked.extend(link);
        Ok(())
    }

    /// Whether an earlier row has said something else about the same person.
    fn contradicts(&mut self, who: u64, row: &Row, changes_nothing: bool) -> bool {
        let short = |hash: u64| (hash >> 32) as u32 | 1;
        let mut said = [0; SAID.len() + 2];
        for (own, column) in said.iter_mut().zip(SAID.iter().chain(&["active"])) {
            *own = row.cell(column).map_or(0, |cell| short(self.hash(&text::fold(cell))));
        }
        said[SAID.len() + 1] =
            if row.attributes.is_empty() { 0 } else { short(self.hasher.hash_one(&row.attributes)) };
        let first = *self.seen.entry(who).or_insert(said);
        !said
            .into_iter()
            .zip(first)
            .all(|(now, first)| now == 0 || now == first || first == 0 && changes_nothing)
    }

    /// What saving them would run into, with its column.
    fn obstacle(
        &mut self,
        tx: &mut Tx<'_>,
        who: u64,
        before: Option<&Person>,
        after: &Person,
    ) -> Result<Option<(&'static str, Refusal)>> {
        if before.is_some() && tx.is_erased(&after.id)? {
            return Ok(Some(("email", Refusal::Erased)));
        }
        if let Some(refusal) = before.map(|_| tx.owner_refuses(after)).transpose()?.flatten() {
            return Ok(Some(("email", refusal)));
        }
        if !after.active && self.administrators == [after.id.clone()] {
            return Ok(Some(("active", Refusal::LastAdministrator)));
        }
        self.administrators.retain(|id| *id != after.id);
        self.administrators.extend((after.active && after.is_admin()).then(|| after.id.clone()));

        let names = |own: &Person| [own.email.to_string(), own.username.to_string()];
        let (old, new) = (before.map(names).unwrap_or_default(), names(after));
        for (name, column) in new.iter().zip(["email", "username"]).filter(|(name, _)| !old.contains(name)) {
            let key = self.hash(name);
            let stored = tx
                .account(name)?
                .filter(|_| !self.given_up.contains(&key))
                .map(|(id, _)| self.hash(id.as_str()));
            if stored.or(self.claimed.get(&key).copied()).is_some_and(|owner| owner != who) {
                return Ok(Some((column, Refusal::NameTaken { value: name.clone() })));
            }
            self.claimed.insert(key, who);
        }
        let given_up = old.iter().filter(|name| !name.is_empty() && !new.contains(name));
        self.given_up.extend(given_up.map(|name| self.hasher.hash_one(name.as_str())));
        Ok(None)
    }

    fn clue(&self, kind: &str, text: &str) -> u64 {
        self.hasher.hash_one((kind, text::fold(text)))
    }

    fn note_unmatched(&mut self, row: &Row) {
        let name = full_name(row);
        let accounts =
            ["username", "account_name", "principal_name"].iter().filter_map(|column| row.cell(column));
        let number = row.attributes.get("employee_number").map(|own| ("number", own.as_str()));
        for (kind, text) in
            accounts.map(|own| ("account", own)).chain([("name", name.as_str())]).chain(number)
        {
            self.unmatched.insert(self.clue(kind, text), row.number);
        }
    }

    /// A leaver whose address has changed must not stay active beside a disabled double.
    fn look_for_unmatched_leavers(&self, tx: &mut Tx<'_>, report: &mut Report<'_>) -> Result<()> {
        if self.unmatched.is_empty() {
            return Ok(());
        }
        tx.walk_people(|_, page| {
            for person in
                page.iter().filter(|own| own.active && !self.seen.contains_key(&self.hash(own.id.as_str())))
            {
                let number = person.attributes.get("employee_number").map(|own| ("number", own.as_str()));
                let clues = [
                    ("name", person.name.as_str()),
                    ("account", person.username.as_str()),
                    ("account", person.email.as_str()),
                ];
                let mut clues = clues.into_iter().chain(number);
                if let Some(row) = clues.find_map(|(kind, text)| self.unmatched.get(&self.clue(kind, text))) {
                    let person = format!("{} <{}>", person.name, person.email);
                    report.fault_at(*row, "email".to_owned(), Refusal::LeaverUnmatched { person });
                }
            }
            Ok(true)
        })
    }
}
