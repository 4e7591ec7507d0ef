//! Generated organisations with planted rules and bundles. `docs/rules.md` has the method, and must have these figures.

use fastrand::Rng;

use super::*;
use crate::people::profile::{Fact, Profile};

/// The thresholds were chosen on seeds below ten.
const SEEDS: std::ops::Range<u64> = 100..110;
const ROLES: usize = 120;
const RULES: usize = 20;
const BUNDLES: usize = 4;

/// Each fact, with its number of values.
const FACTS: [(&str, usize); 5] = [
    ("attributes.department", 12),
    ("attributes.office", 5),
    ("attributes.title", 8),
    ("attributes.type", 2),
    ("groups", 20),
];

/// Low numbers are the more common, as some departments are larger than others.
fn skewed(dice: &mut Rng, count: usize) -> usize {
    dice.usize(..count).min(dice.usize(..count * 2)).min(count - 1)
}

fn role(number: usize) -> Role {
    let application = Named { id: format!("app{}", number % 30).parse().unwrap(), name: "App".to_owned() };
    Role { application, role: format!("Role {number}").parse().unwrap() }
}

fn person(dice: &mut Rng, number: usize) -> Profile {
    let mut profile = Profile::new(
        Named { id: format!("p{number}").parse().unwrap(), name: String::new() },
        String::new(),
        true,
    );
    let department = skewed(dice, 12);
    // Half of a department shares its office and its title, so the facts are not independent.
    let mut like_theirs = |count| if dice.bool() { department % count } else { skewed(dice, count) };
    let values = [
        department,
        like_theirs(5),
        like_theirs(8),
        usize::from(dice.usize(..10) == 0),
        skewed(dice, 20),
        skewed(dice, 20),
    ];
    for ((fact, _), value) in FACTS.iter().chain(&FACTS[4..]).zip(values) {
        profile.add(fact.parse::<Fact>().unwrap(), format!("v{value}"));
    }
    profile
}

/// Whom a condition describes, and a role.
type Claim = (Vec<bool>, String);

#[derive(Default)]
struct Score {
    planted: usize,
    found: usize,
    invented: usize,
}

impl Score {
    fn add<T: PartialEq>(&mut self, planted: &[T], suggested: &[T]) {
        self.planted += planted.len();
        self.found += planted.iter().filter(|own| suggested.contains(own)).count();
        self.invented += suggested.iter().filter(|own| !planted.contains(own)).count();
    }
}

/// `noise` is the share of people who lack a role that they should hold. A tenth of it hold each role for no reason.
fn try_one(seed: u64, size: usize, noise: f64, [rules, bundles]: &mut [Score; 2]) {
    let dice = &mut Rng::with_seed(seed);
    let people = Vec::from_iter((0..size).map(|number| person(dice, number)));
    let meeting = |when: &crate::people::condition::Condition| {
        Vec::from_iter(people.iter().map(|own| when.matches(own)))
    };
    // The last roles are common for no reason: up to nine in ten hold them.
    let chance =
        |number: usize| if number >= ROLES - 6 { 0.15 * (ROLES - number) as f64 } else { noise / 10.0 };
    let mut holds = Vec::from_iter(
        (0..ROLES).map(|number| Vec::from_iter((0..size).map(|_| dice.f64() < chance(number)))),
    );
    let mut give = |dice: &mut Rng, number: usize, to: &[bool]| {
        holds[number].iter_mut().zip(to).for_each(|(own, is_meant)| *own |= *is_meant && dice.f64() >= noise);
    };
    let mut planted = Vec::<Claim>::new();
    while planted.len() < RULES {
        let mut facts = FACTS;
        dice.shuffle(&mut facts);
        let clauses = Vec::from_iter(
            facts[..1 + planted.len() % 2]
                .iter()
                .map(|(fact, count)| format!("{fact} eq v{}", dice.usize(..*count))),
        );
        // A few roles have two rules.
        let number = planted.len() % (RULES - 4);
        let claim = (meeting(&clauses.join(" and ").parse().unwrap()), role(number).role.to_string());
        if claim.0.iter().filter(|own| **own).count() >= 15 && !planted.contains(&claim) {
            give(dice, number, &claim.0);
            planted.push(claim);
        }
    }
    let mut planted_bundles = Vec::new();
    for bundle in 0..BUNDLES {
        let takers = Vec::from_iter((0..size).map(|_| dice.usize(..20) == 0));
        // Neighbours share a role.
        let numbers = (0..4).map(|part| 40 + bundle * 3 + part);
        numbers.clone().for_each(|number| give(dice, number, &takers));
        planted_bundles.push(BTreeSet::from_iter(numbers.map(|number| role(number).role.to_string())));
    }

    let mut census = Census::default();
    people.iter().for_each(|own| census.add_person(own, &[]));
    let column = |(number, holders): (usize, &Vec<bool>)| {
        let mut column = Column::new(role(number), Named { id: "HQ".parse().unwrap(), name: String::new() });
        let holders = people.iter().zip(holders).filter(|(_, holds)| **holds);
        holders.for_each(|(own, _)| column.add_holder(&census, own.person.id.as_str(), false));
        column
    };
    let columns = Vec::from_iter(holds.iter().enumerate().map(column));
    census.add_columns(columns);
    let suggested = census.suggest(&[], &[]).unwrap();
    let claims = |own: &RuleSuggestion| {
        Vec::from_iter(own.rule.roles().map(|(_, role)| (meeting(&own.rule.when), role.to_string())))
    };
    rules.add(&planted, &Vec::from_iter(suggested.rules.iter().flat_map(claims)));
    let names =
        |own: &BundleSuggestion| BTreeSet::from_iter(own.roles.iter().map(|own| own.role.to_string()));
    bundles.add(&planted_bundles, &Vec::from_iter(suggested.bundles.iter().map(names)));
}

#[test]
fn the_published_figures_are_what_generated_organisations_give() {
    let mut table = String::new();
    for (size, noise) in [(500, 2), (500, 10), (3000, 2), (3000, 10), (3000, 20)] {
        let mut scores = <[Score; 2]>::default();
        SEEDS.for_each(|seed| try_one(seed, size, f64::from(noise) / 100.0, &mut scores));
        let cells = scores.map(|own| format!("{} of {} | {}", own.found, own.planted, own.invented));
        table += &format!("| {size} | {noise}% | {} |\n", cells.join(" | "));
    }
    assert!(include_str!("../../../../docs/rules.md").contains(&table), "\n{table}");
}
