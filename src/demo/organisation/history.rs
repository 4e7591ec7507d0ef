//! The office's past year, made through the same doors as any other.

use std::collections::BTreeSet;
use std::io::Cursor;
use std::path::Path;

use fastrand::Rng;
use placet_domain::access::campaign;
use placet_domain::access::request::Terms;
use placet_domain::access::request::decision::{Ballot, EndChoice, Verdict};
use placet_domain::access::request::submission::Submission;
use placet_domain::intake::table::date::Reading;
use placet_domain::intake::table::{Kind, Options};
use placet_domain::journal::process::{Process, ProcessKind};
use placet_domain::{Actor, RequestId, Span, Timestamp, role};
use placet_store::{Clock, Mode, Selection, Store};
use placet_tables::Table;
use serde_json::{Value, json};

use super::cast::{CLIENT, Cast, DEPARTMENTS, MANAGER, MANAGERS_APPLICATIONS, ROLES};
use crate::config::Config;

pub const DAYS: i64 = 365;
const WAITING: usize = 200;
const SYSTEM: &Actor = &Actor::System;
const REASONS: [&str; 8] = [
    "I stand in for a colleague who is on parental leave.",
    "I have joined the project that prepares the yearly report.",
    "My team has taken this task over from the head office.",
    "I need to check the figures before the quarterly close.",
    "The internal audit has asked me for extracts.",
    "I am new, and this is part of my daily work.",
    "We are clearing the backlog from last year.",
    "I train the apprentices on it from next month.",
];

/// A person's and an application's places in the cast.
type Pair = (usize, usize);

pub struct History<'a> {
    config: &'a Config,
    store: &'a Store,
    cast: &'a Cast,
    dice: Rng,
    /// Who has a role where, or has asked for one.
    taken: BTreeSet<Pair>,
    imported: Vec<Pair>,
    gone: BTreeSet<usize>,
    /// The processes of a demo that was here before.
    earlier: Vec<Process>,
}

impl<'a> History<'a> {
    pub fn new(config: &'a Config, store: &'a Store, cast: &'a Cast, dice: Rng) -> Self {
        Self {
            config,
            store,
            cast,
            dice,
            taken: BTreeSet::new(),
            imported: Vec::new(),
            gone: BTreeSet::new(),
            earlier: Vec::new(),
        }
    }

    fn apply(&self, document: Value) -> anyhow::Result<()> {
        let catalog = serde_json::from_value(document)?;
        crate::apply::apply(
            self.config,
            self.store,
            catalog,
            Path::new(""),
            (Mode::Apply, Default::default()),
        )
        .map(drop)
    }

    fn actor(&self, id: &str) -> anyhow::Result<Actor> {
        Ok(Actor::Person(self.store.person(&id.parse()?)?))
    }

    /// The people and applications, and the roles that they came with.
    pub fn begin(&mut self, base: &str) -> anyhow::Result<()> {
        self.earlier = self.store.open_processes(None, i64::MAX)?;
        self.apply(self.cast.catalog(base))?;
        let mut table = "user,application,client,role,valid_until\n".to_owned();
        for (person, own) in self.cast.people.iter().enumerate() {
            for (application, tool) in self.cast.applications.iter().enumerate() {
                let is_usual = tool.category == DEPARTMENTS[own.department].2;
                // Of its own field, a department has a few applications that nearly all use, in one role.
                let is_daily = is_usual && application % 3 == 1;
                let in_hundred = if is_daily { 75 } else { usize::from(is_usual) * 4 };
                if person == 0 && is_usual
                    || self.dice.usize(..100) < in_hundred
                    || self.dice.usize(..400) == 0
                {
                    let role = ROLES[if is_daily {
                        usize::from(self.dice.usize(..3) == 0)
                    } else {
                        self.dice.usize(..3)
                    }];
                    let role = if self.dice.usize(..50) == 0 { ROLES[2] } else { role };
                    let ends = (person, application) == (0, 1) || self.dice.usize(..40) == 0;
                    let days = DAYS + if person == 0 { 5 } else { 20 * self.dice.i64(1..5) };
                    let end = (self.store.now() + Span::days(days)).date(self.config.timezone.0).to_string();
                    table +=
                        &format!("{},{},{CLIENT},{role},{}\n", own.id, tool.id, if ends { &end } else { "" });
                    self.imported.push((person, application));
                }
            }
        }
        self.taken.extend(&self.imported);
        table += &self.patterns();
        let options = Options { dates: Reading { zone: self.config.timezone.0, order: None }, revive: false };
        let mut table = Table::open(Cursor::new(table), Kind::Grants, &Default::default())?;
        Ok(self.store.import(&Actor::Operator, &mut table, options, Mode::Apply, &mut |_| {})?)
    }

    /// Rows for the suggestions to find: two departments with a role that nearly all hold, and a side job of three roles.
    fn patterns(&mut self) -> String {
        let mut rows = String::new();
        for (person, own) in self.cast.people.iter().enumerate() {
            let by_department = [("Research", "documents"), ("Legal Affairs", "translations")]
                .into_iter()
                .filter(|(department, _)| DEPARTMENTS[own.department].0 == *department && person % 23 != 0)
                .map(|(_, id)| (id, ROLES[0]));
            let side_job = ["projects", "website", "service-desk"]
                .into_iter()
                .filter(|_| person % 45 == 0 && person > 0);
            for (id, role) in by_department.chain(side_job.map(|id| (id, ROLES[1]))) {
                let application = self.cast.applications.iter().position(|tool| tool.id == id);
                if application.is_some_and(|application| self.taken.insert((person, application))) {
                    rows += &format!("{},{id},{CLIENT},{role},\n", own.id);
                }
            }
        }
        rows
    }

    fn ask(&mut self, (person, application): Pair) -> anyhow::Result<RequestId> {
        let (person, tool) = (&self.cast.people[person], &self.cast.applications[application]);
        let role = ROLES
            [[0, 0, 1, 1, 1, 2][self.dice.usize(..6)].max(usize::from(tool.category == "Collaboration"))];
        let submission = Submission {
            person: person.id.parse()?,
            application: tool.id.parse()?,
            client: None,
            terms: Terms { roles: role::parse_csv(role)?, valid_until: None },
            starts_at: None,
            theme: None,
            answers: Default::default(),
            knows_auto_roles_are_held: false,
            justification: REASONS[self.dice.usize(..REASONS.len())].to_owned(),
        };
        let submitted = self.store.submit(&self.actor(&person.id)?, &submission, None)?;
        submitted.automatic.iter().try_for_each(|id| self.store.grant(SYSTEM, id))?;
        Ok(submitted.id)
    }

    /// Someone who approves nothing, and one of the first applications in which they have no role.
    fn newcomer(&mut self, applications: usize) -> Pair {
        loop {
            let (person, application) =
                (self.dice.usize(..self.cast.people.len()), self.dice.usize(..applications));
            let is_usual = self.cast.applications[application].category
                == DEPARTMENTS[self.cast.people[person].department].2;
            let is_free = !self.cast.people[person].leads && !self.gone.contains(&person);
            if is_free && (is_usual || self.dice.usize(..12) == 0) && self.taken.insert((person, application))
            {
                return (person, application);
            }
        }
    }

    /// Whether it was approved.
    fn decide(&mut self, (_, application): Pair, id: &RequestId) -> anyhow::Result<bool> {
        let (verdict, comment) = match self.dice.usize(..6) {
            0 => (Verdict::Deny, "Please ask your manager to confirm the task first."),
            _ => (Verdict::Approve, ""),
        };
        let ballot = Ballot {
            verdict,
            roles: None,
            end: EndChoice::Unchanged,
            level: Default::default(),
            comment: comment.to_owned(),
        };
        self.store.decide(&self.actor(&self.cast.applications[application].approver)?, id, &ballot)?;
        self.store.grant(SYSTEM, id)?;
        Ok(verdict == Verdict::Approve)
    }

    fn sign_in(&self, pairs: &[Pair], carried: &[RequestId]) -> anyhow::Result<()> {
        let ids = |(person, application): &Pair| {
            anyhow::Ok((
                self.cast.people[*person].id.parse()?,
                self.cast.applications[*application].id.parse()?,
            ))
        };
        Ok(self.store.note_sample_sign_ins(
            SYSTEM,
            &pairs.iter().map(ids).collect::<Result<Vec<_>, _>>()?,
            carried,
        )?)
    }

    /// One holder leaves, and another changes department.
    fn come_and_go(&mut self) -> anyhow::Result<()> {
        let [leaver, mover] = [(); 2].map(|()| self.imported[self.dice.usize(..self.imported.len())].0);
        if leaver == mover
            || [leaver, mover].iter().any(|own| self.cast.people[*own].leads || self.gone.contains(own))
        {
            return Ok(());
        }
        self.gone.insert(leaver);
        let [leaver, mover] = [leaver, mover].map(|own| &self.cast.people[own]);
        let mut left = self.cast.user(leaver, leaver.department);
        left["active"] = json!(false);
        self.apply(
            json!({ "users": [left, self.cast.user(mover, (mover.department + 1) % DEPARTMENTS.len())] }),
        )
    }

    fn review(&self, application: usize, is_finished: bool) -> anyhow::Result<Process> {
        let (manager, due_at) = (self.actor(MANAGER)?, self.store.now() + Span::days(14));
        let application = self.cast.applications[application].id.parse()?;
        let id = self.store.start_campaign(&manager, &application, due_at, campaign::Verdict::Keep)?;
        if is_finished {
            let unneeded = Selection::Positions(&[2, 3, 5], campaign::Verdict::Revoke);
            self.store.give_verdicts(&manager, &id, &unneeded, "No longer part of the job.")?;
            self.store.give_verdicts(&manager, &id, &Selection::KeepMatching(""), "")?;
            self.store.settle_unanswered(SYSTEM, &id)?;
            self.store.campaign_progress(SYSTEM, &id)?;
        }
        Ok(ProcessKind::Campaign.of(&id))
    }

    pub fn live(&mut self, clock: &Clock) -> anyhow::Result<()> {
        let (end, mut denied) = (self.store.now() + Span::days(DAYS), Vec::new());
        for week in 0..50 {
            let next_week = self.store.now() + Span::days(7);
            // Every other week's are the sample manager's, so that those applications have a past.
            let among = if week % 2 == 0 { MANAGERS_APPLICATIONS } else { self.cast.applications.len() };
            let (mut users, mut carried) = (Vec::new(), Vec::new());
            for _ in 0..4 {
                let pair = self.newcomer(among);
                let id = self.ask(pair)?;
                clock.advance(Span::minutes(self.dice.i64(20..2400)));
                if self.decide(pair, &id)? {
                    users.push(pair);
                    carried.push(id);
                } else {
                    denied.push(pair);
                }
            }
            // Most people last signed in within the latest weeks, and some long ago.
            let share = |number: usize| if number.is_multiple_of(9) { number % 30 } else { 42 + number % 8 };
            let regulars = self
                .imported
                .iter()
                .enumerate()
                .filter(|(number, own)| share(*number) == week && !self.gone.contains(&own.0));
            users.extend(regulars.map(|(_, own)| *own));
            self.sign_in(&users, &carried)?;
            self.come_and_go()?;
            if week == 24 {
                self.review(0, true)?;
            }
            clock.advance(Span::seconds(next_week.seconds() - self.store.now().seconds()));
        }
        denied.retain(|(person, application)| {
            *application < MANAGERS_APPLICATIONS && !self.gone.contains(person)
        });
        self.fill_inbox(clock, end, denied)
    }

    /// The last days bring the requests that still wait. Some have been denied before.
    fn fill_inbox(&mut self, clock: &Clock, end: Timestamp, mut denied: Vec<Pair>) -> anyhow::Result<()> {
        clock
            .advance(Span::seconds(end.seconds() - self.store.now().seconds() - Span::days(10).as_seconds()));
        let mut open = BTreeSet::from([self.review(1, false)?]);
        for number in (0..=WAITING).rev() {
            let again = if number % 10 == 1 { denied.pop() } else { None };
            let pair = match number {
                // The sample manager waits for one of their own.
                7 => (0, MANAGERS_APPLICATIONS + 1),
                _ => again.unwrap_or_else(|| self.newcomer(MANAGERS_APPLICATIONS)),
            };
            open.insert(ProcessKind::Approval.of(&self.ask(pair)?));
            clock.advance(Span::minutes(70));
        }
        let mut past = self.store.open_processes(None, i64::MAX)?;
        let is_ahead = |own: &Process| {
            own.kind == ProcessKind::EndWarning && own.subject.parse().is_ok_and(|at: Timestamp| at > end)
        };
        past.retain(|own| !open.contains(own) && !is_ahead(own) && !self.earlier.contains(own));
        Ok(self.store.close_processes(SYSTEM, &past)?)
    }
}
