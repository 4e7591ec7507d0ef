//! Roles in several applications that the same people hold, where no rule accounts for it.

use std::collections::{BTreeMap, BTreeSet};

use roaring::RoaringBitmap as People;

use super::census::{Census, Column};
use super::{BundleSuggestion, LEAST_PEOPLE, MOST_SUGGESTED, grants_of, new_id, share};
use crate::Refusal;
use crate::access::bundle::Bundle;

/// A role goes with another if so many of that one's holders have it, and at most half that share of everyone else.
const LEAST_SHARE: f64 = 0.7;

struct Candidate<'a> {
    anchor: &'a Column,
    of_anchor: &'a People,
    /// Places in the census's columns.
    roles: BTreeSet<usize>,
    holders: People,
}

fn around<'a>(
    census: &'a Census,
    unexplained: &[&'a People],
    place: usize,
    population: u64,
) -> Option<Candidate<'a>> {
    let (anchor, of_anchor) = (&census.columns[place], unexplained[place]);
    let goes_with_it = |other: &usize| {
        let (column, people) = (&census.columns[*other], unexplained[*other]);
        if !column.fits_a_bundle
            || column.client.id != anchor.client.id
            || share(people.len(), of_anchor.len()) < LEAST_SHARE
        {
            return false;
        }
        let both = people.intersection_len(of_anchor);
        let among_them = share(both, of_anchor.len());
        among_them >= LEAST_SHARE
            && share(people.len() - both, population - of_anchor.len()) <= among_them / 2.0
    };
    if !anchor.fits_a_bundle || of_anchor.len() < LEAST_PEOPLE {
        return None;
    }
    let roles = BTreeSet::from_iter((0..census.columns.len()).filter(goes_with_it));
    let holders = roles.iter().fold(of_anchor.clone(), |all, own| all & unexplained[*own]);
    let is_wide =
        roles.iter().any(|own| census.columns[*own].role.application.id != anchor.role.application.id);
    (is_wide && holders.len() >= LEAST_PEOPLE.max(of_anchor.len() / 2)).then_some(Candidate {
        anchor,
        of_anchor,
        roles,
        holders,
    })
}

pub(super) fn suggest(
    census: &Census,
    unexplained: &[&People],
    existing: &[Bundle],
) -> Result<Vec<BundleSuggestion>, Refusal> {
    // Against those who hold anything in the client, or its most common roles would seem to go with all others.
    let mut members = BTreeMap::<_, People>::new();
    census.columns.iter().for_each(|own| *members.entry(&own.client.id).or_default() |= &own.holders);
    let candidates = census
        .columns
        .iter()
        .enumerate()
        .filter_map(|(place, own)| around(census, unexplained, place, members[&own.client.id].len()));
    let mut candidates = Vec::from_iter(candidates);
    candidates.sort_by_key(|own| (std::cmp::Reverse(own.roles.len()), own.of_anchor.len()));
    let mut kept = Vec::<Candidate<'_>>::new();
    for own in candidates {
        // A part of a larger one counts only if it has people of its own.
        let larger = kept.iter().filter(|other| own.roles.is_subset(&other.roles));
        let left = larger.fold(own.holders.clone(), |left, other| left - &other.holders).len();
        if left >= LEAST_PEOPLE.max(own.holders.len() / 2) {
            kept.push(own);
        }
    }
    kept.retain(|own| {
        let has_all = |bundle: &Bundle| {
            let (parts, mut roles) =
                (bundle.parts(), own.roles.iter().map(|place| &census.columns[*place].role));
            roles.all(|own| parts.get(&own.application.id).is_some_and(|part| part.contains(&own.role)))
        };
        !existing.iter().any(|bundle| bundle.client == own.anchor.client.id && has_all(bundle))
    });
    kept.sort_by_key(|own| std::cmp::Reverse(own.holders.len() * own.roles.len() as u64));
    let mut taken = BTreeSet::from_iter(existing.iter().map(|own| own.id.as_str().to_lowercase()));
    let suggestion = |Candidate { anchor, of_anchor, roles, holders }: Candidate<'_>| {
        let roles = Vec::from_iter(roles.iter().map(|place| census.columns[*place].role.clone()));
        let name: String =
            format!("{} {}", anchor.role.application.name, anchor.role.role).chars().take(100).collect();
        let bundle = Bundle {
            id: new_id(&name, &mut taken).parse()?,
            name: name.parse()?,
            description: None,
            client: anchor.client.id.clone(),
            grants: grants_of(&roles),
            disabled: false,
        };
        Ok(BundleSuggestion {
            bundle,
            client: anchor.client.clone(),
            roles,
            anchor: anchor.role.clone(),
            of_anchor: of_anchor.len(),
            holding: holders.len(),
            exceptions: census.crowd(&(of_anchor - holders)),
        })
    };
    kept.into_iter().take(MOST_SUGGESTED).map(suggestion).collect()
}
