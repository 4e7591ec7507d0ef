//! The figures on the administrators' first page.

use serde::Serialize;

use crate::Span;

pub const WAITING_STEPS: [Span; 4] = [Span::days(1), Span::days(3), Span::days(7), Span::days(14)];
pub const DECISION_STEPS: [Span; 4] = [Span::hours(1), Span::days(1), Span::days(3), Span::days(7)];
pub const ENDING_STEPS: [Span; 4] = [Span::days(7), Span::days(30), Span::days(60), Span::days(90)];
/// How far back decisions are counted.
pub const DECISIONS_OF: Span = Span::days(90);

#[derive(Clone, Debug, Default, Serialize)]
pub struct Overview {
    pub waiting: Vec<Band>,
    pub decided: Vec<Band>,
    pub median: Option<Span>,
    pub ending: Vec<Band>,
    pub failed_mails: i64,
    pub failed_deliveries: i64,
}

/// How many durations are at least `from` and less than `to`.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Band {
    pub from: Option<Span>,
    pub to: Option<Span>,
    pub count: i64,
}

pub fn bands(steps: &[Span], millis: &[i64]) -> Vec<Band> {
    let bounds = || steps.iter().copied().map(Some);
    let band = |(from, to): (Option<Span>, Option<Span>)| {
        let fits = |own: &&i64| {
            from.is_none_or(|from| from.as_seconds() <= **own / 1000)
                && to.is_none_or(|to| **own / 1000 < to.as_seconds())
        };
        Band { from, to, count: millis.iter().filter(fits).map(|_| 1).sum() }
    };
    [None].into_iter().chain(bounds()).zip(bounds().chain([None])).map(band).collect()
}

/// Rounded to the unit that one would say.
pub fn median(millis: &mut [i64]) -> Option<Span> {
    millis.sort_unstable();
    let seconds = millis.get(millis.len() / 2)? / 1000;
    let unit = [86_400, 3600, 60].into_iter().find(|unit| seconds >= 2 * unit).unwrap_or(1);
    Some(Span::seconds(((seconds + unit / 2) / unit * unit).max(1)))
}
