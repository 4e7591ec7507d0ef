//! When the review runs.

use std::fmt;

use chrono_tz::Tz;
use cron::TimeUnitSpec;
use serde::Deserialize;

use crate::{Refusal, Timestamp};

/// Five fields, as in a crontab: minute, hour, day of the month, month and day of the week, Sunday being 0 or 7.
#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "String")]
pub struct Cron {
    written: String,
    parsed: cron::Schedule,
}

impl TryFrom<String> for Cron {
    type Error = Refusal;

    fn try_from(written: String) -> Result<Self, Refusal> {
        let parse = || {
            let [minute, hour, day, month, weekday] = written.split_whitespace().collect::<Vec<_>>()[..]
            else {
                return None;
            };
            let weekday = weekday.split(',').map(counted_from_one).collect::<Option<Vec<_>>>()?.join(",");
            let parsed: cron::Schedule = format!("0 {minute} {hour} {day} {month} {weekday}").parse().ok()?;
            // With both restricted, a crontab runs on either day and Temporal only where they meet.
            let is_clear = parsed.days_of_month().is_all() || parsed.days_of_week().is_all();
            (is_clear && parsed.after(&Timestamp::from(0).utc()).next().is_some()).then_some(parsed)
        };
        parse()
            .map(|parsed| Self { written: written.clone(), parsed })
            .ok_or(Refusal::BadSchedule { value: written })
    }
}

/// The `cron` crate counts Sunday as 1.
fn counted_from_one(item: &str) -> Option<String> {
    if !item.starts_with(|c: char| c.is_ascii_digit()) {
        return Some(item.to_owned());
    }
    let (range, step) = item.split_once('/').unwrap_or((item, "1"));
    let (first, last) =
        range.split_once('-').unwrap_or((range, if item.contains('/') { "6" } else { range }));
    let (first, last, step): (u8, u8, usize) = (first.parse().ok()?, last.parse().ok()?, step.parse().ok()?);
    (first <= last && last <= 7 && step > 0).then(|| {
        (first..=last).step_by(step).map(|day| (day % 7 + 1).to_string()).collect::<Vec<_>>().join(",")
    })
}

#[derive(Clone, Debug)]
pub struct Schedule {
    pub cron: Cron,
    pub zone: Tz,
}

impl Schedule {
    pub fn after(&self, time: Timestamp) -> impl Iterator<Item = Timestamp> {
        let start = Timestamp::from(time.seconds() * 1000).utc().with_timezone(&self.zone);
        self.cron.parsed.after_owned(start).map(|run| Timestamp::from(run.timestamp_millis()))
    }

    /// Whether a run fell due after `covered`, up to `now`.
    pub fn is_due(&self, covered: Timestamp, now: Timestamp) -> bool {
        self.after(covered).next().is_some_and(|run| run <= now)
    }

    /// Every value of each of the five fields, Sunday being 0, so that the engine has nothing to interpret.
    pub fn fields(&self) -> [String; 5] {
        fn list(unit: &impl TimeUnitSpec, shift: u32) -> String {
            unit.iter().map(|value| (value - shift).to_string()).collect::<Vec<_>>().join(",")
        }
        let own = &self.cron.parsed;
        [
            list(own.minutes(), 0),
            list(own.hours(), 0),
            list(own.days_of_month(), 0),
            list(own.months(), 0),
            list(own.days_of_week(), 1),
        ]
    }
}

impl fmt::Display for Schedule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.cron.written, self.zone)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn schedule(text: &str) -> Schedule {
        Schedule { cron: text.to_owned().try_into().unwrap(), zone: chrono_tz::Europe::Zurich }
    }

    #[test]
    fn one_is_monday_in_the_configured_zone() {
        for text in ["0 8 * * 1", "0 8 * * MON"] {
            let runs: Vec<_> = schedule(text)
                .after("2031-03-20T00:00:00Z".parse().unwrap())
                .take(2)
                .map(|run| run.to_string())
                .collect();
            assert_eq!(runs, ["2031-03-24T07:00:00.000Z", "2031-03-31T06:00:00.000Z"]);
        }
        for (weekdays, expected) in [
            ("1", "1"),
            ("0", "0"),
            ("7", "0"),
            ("5-7", "0,5,6"),
            ("1-5/2", "1,3,5"),
            ("*/3", "0,3,6"),
            ("MON-WED,6", "1,2,3,6"),
        ] {
            assert_eq!(schedule(&format!("0 8 * * {weekdays}")).fields()[4], expected);
        }
        for bad in ["", "0 0 8 * * MON", "61 8 * * 1", "0 8 * * 8", "0 8 1 * 1", "0 8 30 2 *", "0 8 * * 1/0"]
        {
            assert!(Cron::try_from(bad.to_owned()).is_err(), "{bad}");
        }
    }
}
