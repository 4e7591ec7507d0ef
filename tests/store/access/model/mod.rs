//! The gate's model-based test. It takes random steps through every door, by every kind of actor, and after each
//! compares what people hold with its own record of who allowed what. A new door adds a step and an excuse.
//!
//! `MODEL_SEEDS=100..400` runs other seeds. A failure prints its seed and steps.

mod checks;
mod ledger;
mod settings;
mod steps;

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use placet_domain::{ApplicationId, PersonId, Span};

use self::checks::Seen;
use self::ledger::Ledger;
use self::settings::Settings;
use super::*;

on_both!(no_sequence_of_steps_gets_round_the_gate);

const STEPS: usize = 240;

/// Bob is Ann's manager. The last two are the fixture's, and stay active.
const PEOPLE: [&str; 8] = ["ann", "bob", "cat", "dan", "eve", "own", "lead", "admin"];
const CLIENTS: [&str; 2] = ["BIT", "BFS"];

/// One seed's application and people, in a store that the seeds share.
struct World<'a> {
    it: &'a Fixture,
    seed: u64,
    dice: fastrand::Rng,
    application: ApplicationId,
    ledger: Ledger,
    seen: Seen,
    story: Vec<String>,
    /// What has happened at all, to show that the steps reach every door.
    reached: &'a mut BTreeSet<String>,
}

impl<'a> World<'a> {
    fn new(it: &'a Fixture, seed: u64, reached: &'a mut BTreeSet<String>) -> Self {
        let mut dice = fastrand::Rng::with_seed(seed);
        let (application, ledger) =
            (format!("app{seed}").parse().unwrap(), Ledger::new(Settings::first(&mut dice)));
        let mut world =
            Self { it, seed, dice, application, ledger, seen: Seen::default(), story: Vec::new(), reached };
        let people: String = PEOPLE[..6].iter().map(|name| world.person_entry(name, true)).collect();
        let movers =
            format!("movers = {{ attributes = ['team{seed}'], lasts = '4d', unanswered = 'revoke' }}\n");
        it.apply(&(movers + &people + &world.application_entry(&world.ledger.settings)), Mode::Apply)
            .unwrap();
        world.seen = world.look();
        world
    }

    fn id(&self, name: &str) -> PersonId {
        let id =
            if PEOPLE[6..].contains(&name) { format!("fed-{name}") } else { format!("{name}-{}", self.seed) };
        id.parse().unwrap()
    }

    fn name(&self, id: &PersonId) -> Option<&'static str> {
        PEOPLE.into_iter().find(|name| self.id(name) == *id)
    }

    fn pick<T: Clone>(&mut self, from: &[T]) -> T {
        from[self.dice.usize(..from.len())].clone()
    }

    fn one_in(&mut self, count: u32) -> bool {
        self.dice.u32(..count) == 0
    }
}

fn seeds() -> Range<u64> {
    let given = std::env::var("MODEL_SEEDS").unwrap_or("0..16".to_owned());
    let (first, end) = given.split_once("..").expect("MODEL_SEEDS is a range, such as 100..400");
    first.parse().unwrap()..end.parse().unwrap()
}

fn no_sequence_of_steps_gets_round_the_gate(it: &Fixture) {
    let mut reached = BTreeSet::new();
    for seed in seeds() {
        let mut world = World::new(it, seed, &mut reached);
        for left in (0..STEPS).rev() {
            // A retirement ends everything, so only the last steps come after one.
            let done = if left == 12 { world.retire() } else { world.step() };
            if let Err(fault) = world.check(&done) {
                panic!("{}\n\nseed {seed}: {fault}", world.story.join("\n"));
            }
        }
    }
    let wanted = checks::EXCUSES
        .iter()
        .chain(&checks::OF_THE_RULE)
        .chain(&checks::OF_DEMAND)
        .chain(&steps::NAMES)
        .chain(&steps::REFUSALS);
    let missed = Vec::from_iter(wanted.filter(|own| !reached.contains(**own)));
    assert!(missed.is_empty(), "these seeds never reach {missed:?}");
}
