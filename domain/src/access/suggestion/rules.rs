//! For each role, the conditions of one or two facts that best tell its holders from everyone else.

use std::collections::{BTreeMap, BTreeSet};

use roaring::RoaringBitmap as People;

use super::census::{Census, Column};
use super::{Evidence, LEAST_PEOPLE, MOST_SUGGESTED, RuleSuggestion, grants_of, new_id, share, surprise};
use crate::Refusal;
use crate::access::rule::Rule;
use crate::people::condition::{Clause, Condition};

/// Of those who meet a condition, so many must hold the role.
const LEAST_SHARE: f64 = 0.8;
/// Thousands of conditions are tried, so one counts only if chance would give it once in e^15 tries.
const LEAST_SURPRISE: f64 = 15.0;
/// A second fact has to explain this much more than one alone.
const PRICE_OF_A_PAIR: f64 = 3.0;
/// So many of the facts that say most about a role are tried in pairs.
const PAIRED: usize = 16;
const MOST_FOR_A_ROLE: usize = 20;

pub(super) struct Found {
    /// Each as places in the census's traits.
    conditions: Vec<Vec<usize>>,
    pub unexplained: People,
}

/// Those whom nothing accounts for yet, and which of them hold the role.
struct Rest {
    people: People,
    holders: People,
}

/// A condition, with how many of the rest meet it, and how many of those hold the role.
struct Candidate {
    traits: Vec<usize>,
    matching: u64,
    holding: u64,
    score: f64,
}

impl Rest {
    /// `None` unless the role is more common among `people` than among the others.
    fn weigh(&self, traits: Vec<usize>, people: &People) -> Option<Candidate> {
        let holding = Some(people.intersection_len(&self.holders)).filter(|count| *count >= LEAST_PEOPLE)?;
        let matching = people.intersection_len(&self.people);
        let (others, others_holding) = (self.people.len() - matching, self.holders.len() - holding);
        let (overall, elsewhere) =
            (share(self.holders.len(), self.people.len()), share(others_holding, others));
        // The likelihood ratio, which is highest for the condition that fits both holders and the others best.
        let score = surprise(holding, matching, overall) + surprise(others_holding, others, overall);
        let price = if traits.len() > 1 { PRICE_OF_A_PAIR } else { 0.0 };
        (share(holding, matching) > elsewhere).then_some(Candidate {
            traits,
            matching,
            holding,
            score: score - price,
        })
    }

    fn best(&self, census: &Census) -> Option<Vec<usize>> {
        let singles =
            census.traits.iter().enumerate().filter_map(|(place, own)| self.weigh(vec![place], &own.people));
        let mut candidates = Vec::from_iter(singles);
        candidates.sort_by(|one, other| other.score.total_cmp(&one.score));
        let telling = Vec::from_iter(candidates.iter().take(PAIRED).map(|own| (own.traits[0], own.score)));
        for (index, (first, to_beat)) in telling.iter().enumerate() {
            for (second, _) in &telling[index + 1..] {
                let pair = vec![*first.min(second), *first.max(second)];
                // Otherwise it is a part of the first that happens to have few gaps.
                candidates.extend(
                    self.weigh(pair.clone(), &meeting(census, &pair)).filter(|own| own.score > *to_beat),
                );
            }
        }
        let fit = candidates
            .into_iter()
            .filter(|own| own.score >= LEAST_SURPRISE && share(own.holding, own.matching) >= LEAST_SHARE);
        fit.min_by(|one, other| other.score.total_cmp(&one.score)).map(|own| own.traits)
    }
}

fn meeting(census: &Census, traits: &[usize]) -> People {
    match traits {
        [first, second] => &census.traits[*first].people & &census.traits[*second].people,
        _ => traits.first().map(|only| census.traits[*only].people.clone()).unwrap_or_default(),
    }
}

/// Takes the best condition, sets its people aside, and looks again.
pub(super) fn conditions_for(census: &Census, column: &Column) -> Found {
    let mut rest =
        Rest { people: census.everyone() - &column.by_rule, holders: &column.holders - &column.by_rule };
    let mut conditions = Vec::new();
    while column.fits_a_rule && conditions.len() < MOST_FOR_A_ROLE && rest.holders.len() >= LEAST_PEOPLE {
        let Some(traits) = rest.best(census) else { break };
        let people = meeting(census, &traits);
        rest.people -= &people;
        rest.holders -= people;
        conditions.push(traits);
    }
    Found { conditions, unexplained: rest.holders }
}

/// One for each condition and client, with all the roles that it was found for.
pub(super) fn suggest(
    census: &Census,
    found: &[Found],
    existing: &[Rule],
) -> Result<Vec<RuleSuggestion>, Refusal> {
    let mut grouped = BTreeMap::<_, Vec<(&Column, &Found)>>::new();
    for (column, own) in census.columns.iter().zip(found) {
        own.conditions
            .iter()
            .for_each(|traits| grouped.entry((traits, &column.client.id)).or_default().push((column, own)));
    }
    let mut grouped = Vec::from_iter(
        grouped.into_iter().map(|((traits, _), roles)| (traits, meeting(census, traits), roles)),
    );
    grouped.sort_by_key(|(_, people, roles)| std::cmp::Reverse(people.len() * roles.len() as u64));
    let mut taken = BTreeSet::from_iter(existing.iter().map(|own| own.id.as_str().to_lowercase()));
    let mut suggestions = Vec::new();
    for (traits, people, roles) in grouped {
        let traits = traits.iter().map(|place| &census.traits[*place]);
        let clauses = traits.clone().map(|own| Clause {
            fact: own.fact.to_string(),
            operator: "eq".to_owned(),
            value: own.value.clone(),
        });
        // An attribute can have a name that no condition can write.
        let Ok(when) = Condition::of_clauses(&Vec::from_iter(clauses), false) else { continue };
        let (values, client) =
            (Vec::from_iter(traits.map(|own| own.value.clone())), roles[0].0.client.clone());
        let evidence = Vec::from_iter(roles.iter().map(|(column, own)| Evidence {
            role: column.role.clone(),
            holding: people.intersection_len(&column.holders),
            gainers: census.crowd(&(&people - &column.holders)),
            exceptions: census.crowd(&own.unexplained),
        }));
        let (id, grants) =
            (new_id(&values.join(" "), &mut taken).parse()?, grants_of(evidence.iter().map(|own| &own.role)));
        let rule = Rule { id, when, client: client.id.clone(), grants, keep_for: None, disabled: false };
        suggestions.push(RuleSuggestion { rule, client, values, matching: people.len(), evidence });
        if suggestions.len() == MOST_SUGGESTED {
            break;
        }
    }
    Ok(suggestions)
}
