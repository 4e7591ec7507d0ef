//! The steps. Each is mostly taken by someone who could, so that things get somewhere, and otherwise by anyone.

mod moves;
mod on_demand;
mod others;
mod renames;
mod requests;
mod rules;
mod sync;

use placet_domain::access::grant::Source;

use super::ledger::Name;
use super::*;

/// What a step that succeeded was entitled to.
#[derive(Default)]
pub struct Done {
    pub may_give: &'static [Source],
    pub may_take: &'static [Source],
    pub newly_guarded: Option<&'static str>,
    pub is_clock: bool,
    pub has_changed_rule: bool,
}

const ANY: &[Source] = &[Source::Approval, Source::AutoRole, Source::Application, Source::Import];

impl Done {
    fn taking() -> Self {
        Self { may_take: ANY, ..Self::default() }
    }
}

type Outcome = placet_store::Result<Done>;
type Step = fn(&mut World<'_>) -> Outcome;

macro_rules! steps {
    ($($name:ident: $weight:literal),* $(,)?) => {
        pub const NAMES: [&str; [$($weight),*].len()] = [$(stringify!($name)),*];
        const TABLE: [(Step, usize); NAMES.len()] = [$((|world| world.$name(), $weight)),*];
    };
}

steps! {
    request: 14, grant_directly: 2, decide: 22, work_on_request: 10, end_request: 2, plan_absence: 2, hand_over: 2,
    write: 10, import: 4, revoke_role: 4, review: 3, change_catalog: 7, set_active: 4, erase: 1, pass_time: 4,
    propose_rename: 6, follow_rename: 16, work_on_rename: 3, change_rule: 3, change_team: 5,
    request_bundle: 3, review_move: 3, pass_end_date: 1, sync: 3, switch_on: 10, switch_off: 8,
}

/// Guards that the seeds must run into.
pub const REFUSALS: [&str; 9] = [
    "not-on-demand",
    "approval-only",
    "roles-conflict",
    "own-request",
    "not-allowed",
    "disabled",
    "writes-off",
    "not-eligible",
    "given-by-rule",
];

impl World<'_> {
    pub(super) fn step(&mut self) -> Done {
        let weighted = Vec::from_iter(TABLE.iter().enumerate().flat_map(|(number, own)| vec![number; own.1]));
        loop {
            let number = self.pick(&weighted);
            if let Some(done) = self.take(NAMES[number], TABLE[number].0) {
                return done;
            }
        }
    }

    pub(super) fn retire(&mut self) -> Done {
        self.take("retire", |world| {
            let retired = Settings { retired: true, ..world.ledger.settings.clone() };
            world.apply_settings(retired).map(|_| Done::taking())
        })
        .unwrap()
    }

    /// A step that is refused is entitled to nothing. `None` if it had nothing to act on.
    fn take(&mut self, name: &str, step: Step) -> Option<Done> {
        self.story.push(name.to_owned());
        let (done, word) = match step(self) {
            Ok(done) => (done, name.to_owned()),
            Err(Error::Unfit(cause)) if cause.is_empty() => {
                self.story.pop();
                return None;
            }
            Err(Error::Refused(refusal)) => {
                (Done::default(), json!(refusal)["code"].as_str().unwrap().to_owned())
            }
            Err(failed) => panic!("{}\n\nseed {}: {failed:?}", self.story.join("\n"), self.seed),
        };
        self.it.work_on_rules();
        self.tell(if word == name { "=> done".to_owned() } else { format!("=> {word}") });
        self.reached.insert(word);
        Some(done)
    }

    fn tell(&mut self, detail: String) {
        *self.story.last_mut().unwrap() += &format!(" {detail}");
    }

    pub(super) fn as_person(&self, name: &str) -> Actor {
        Actor::Person(self.it.store.person(&self.id(name)).unwrap())
    }

    fn actor(&mut self, likely: Option<Actor>) -> Actor {
        let (name, application) = (self.pick(&PEOPLE), self.application.clone());
        let actor = match (likely.filter(|_| !self.one_in(4)), self.dice.u8(..14)) {
            (Some(likely), _) => likely,
            (_, 0) => Actor::Application(application),
            (_, 1) => Actor::Application("stats".parse().unwrap()),
            (_, 2) => Actor::Delegate { person: self.id(name), application },
            (_, 3) => Actor::Operator,
            (_, 4) => Actor::System,
            _ => self.as_person(name),
        };
        self.tell(format!("by {actor}"));
        actor
    }

    fn actor_among(&mut self, likely: &[Name]) -> Actor {
        let likely = self.dice.choice(likely).map(|name| self.as_person(name));
        self.actor(likely)
    }

    /// Whoever is not a person of the model counts for nothing.
    fn name_of(&self, actor: &Actor) -> Name {
        actor.person().and_then(|id| self.name(id)).unwrap_or("no person")
    }

    /// Few people get most roles, so that their roles meet.
    fn place(&mut self) -> (Name, Name) {
        let person = if self.one_in(3) { self.pick(&PEOPLE) } else { self.pick(&PEOPLE[..3]) };
        let client = self.pick(&CLIENTS);
        self.tell(format!("for {person} in {client}"));
        (person, client)
    }

    fn roles(&mut self, from: &[&str]) -> placet_domain::Roles {
        let from = if self.one_in(4) { &super::settings::APART } else { from };
        let names = Vec::from_iter((0..self.dice.usize(1..3)).map(|_| self.pick(from)));
        self.tell(format!("{names:?}"));
        role::parse_all(&names).unwrap()
    }

    fn some_days_ahead(&mut self, what: &str, chance: u32) -> Option<placet_domain::Timestamp> {
        let days = Some(self.dice.i64(1..8)).filter(|_| self.one_in(chance))?;
        self.tell(format!("{what} in {days} days"));
        Some(self.it.store.now() + Span::days(days))
    }
}

/// For a step that has nothing to act on.
fn nothing() -> Error {
    Error::Unfit(String::new())
}
