//! Instants and durations.

use std::fmt;
use std::ops::Add;
use std::str::FromStr;
use std::time::{Duration, SystemTime};

use chrono::{DateTime, NaiveDate, SecondsFormat, TimeZone, Utc};
use chrono_tz::Tz;
use serde::{Deserialize, Serialize};

use crate::Refusal;

/// An instant, to the millisecond.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Timestamp(i64);

impl Timestamp {
    /// The last instant that RFC 3339 can write.
    const LATEST: i64 = 253_402_300_799_999;

    pub fn millis(self) -> i64 {
        self.0
    }

    pub fn seconds(self) -> i64 {
        self.0.div_euclid(1000)
    }

    pub fn utc(self) -> DateTime<Utc> {
        DateTime::from_timestamp_millis(self.0).unwrap_or_default()
    }

    pub fn date(self, zone: Tz) -> NaiveDate {
        self.utc().with_timezone(&zone).date_naive()
    }

    /// The time from `earlier` to this instant, or zero if that is not earlier.
    pub fn since(self, earlier: Self) -> Duration {
        Duration::from_millis(u64::try_from(self.0 - earlier.0).unwrap_or(0))
    }

    /// Reads the end of a period: an RFC 3339 time, or a date that holds through its day in `zone`.
    pub fn parse_end(text: &str, zone: Tz) -> Result<Self, Refusal> {
        let day = NaiveDate::parse_from_str(text.trim(), "%Y-%m-%d").ok();
        day.and_then(|day| Self::end_of(day, zone)).map_or_else(|| text.parse(), Ok)
    }

    /// Reads the start of a period: an RFC 3339 time, or a date in `zone`.
    pub fn parse_start(text: &str, zone: Tz) -> Result<Self, Refusal> {
        let eve = NaiveDate::parse_from_str(text.trim(), "%Y-%m-%d").ok().and_then(|day| day.pred_opt());
        eve.and_then(|eve| Self::end_of(eve, zone)).map_or_else(|| text.parse(), |end| Ok(Self(end.0 + 1)))
    }

    /// Reads an RFC 3339 time, or one like `2031-03-31T08:00` on the clocks of `zone`.
    pub fn parse_moment(text: &str, zone: Tz) -> Result<Self, Refusal> {
        let local = chrono::NaiveDateTime::parse_from_str(text.trim(), "%Y-%m-%dT%H:%M").ok();
        let moment = local.and_then(|local| zone.from_local_datetime(&local).earliest());
        moment.map_or_else(|| text.parse(), |moment| Ok(Self::from(moment.timestamp_millis())))
    }

    fn end_of(day: NaiveDate, zone: Tz) -> Option<Self> {
        let next = day.succ_opt()?;
        // Where the clocks jump over midnight, the next day starts at one o'clock.
        let start =
            (0..24).find_map(|hour| zone.from_local_datetime(&next.and_hms_opt(hour, 0, 0)?).earliest())?;
        Some(Self::from(start.timestamp_millis() - 1))
    }
}

impl From<i64> for Timestamp {
    fn from(millis: i64) -> Self {
        Self(millis.clamp(0, Self::LATEST))
    }
}

impl From<SystemTime> for Timestamp {
    fn from(time: SystemTime) -> Self {
        Self::from(DateTime::<Utc>::from(time).timestamp_millis())
    }
}

impl FromStr for Timestamp {
    type Err = Refusal;

    fn from_str(text: &str) -> Result<Self, Refusal> {
        DateTime::parse_from_rfc3339(text.trim())
            .map(|time| Self::from(time.timestamp_millis()))
            .map_err(|_| Refusal::BadTime { value: text.to_owned() })
    }
}

impl fmt::Display for Timestamp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.utc().to_rfc3339_opts(SecondsFormat::Millis, true))
    }
}

impl Add<Span> for Timestamp {
    type Output = Self;

    fn add(self, span: Span) -> Self {
        Self::from(self.0.saturating_add(span.0.saturating_mul(1000)))
    }
}

impl std::ops::Sub<Span> for Timestamp {
    type Output = Self;

    fn sub(self, span: Span) -> Self {
        Self::from(self.0.saturating_sub(span.0.saturating_mul(1000)))
    }
}

/// A whole number of seconds, written like `2s`, `36h` or `14d`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Span(i64);

const UNITS: [(char, i64); 4] = [('d', 86_400), ('h', 3600), ('m', 60), ('s', 1)];

impl Span {
    const LONGEST: Self = Self::days(36_500);

    pub const fn seconds(count: i64) -> Self {
        Self(count)
    }

    pub const fn minutes(count: i64) -> Self {
        Self(count * 60)
    }

    pub const fn hours(count: i64) -> Self {
        Self(count * 3600)
    }

    pub const fn days(count: i64) -> Self {
        Self(count * 86_400)
    }

    pub const fn as_seconds(self) -> i64 {
        self.0
    }

    pub const fn times(self, factor: i64) -> Self {
        Self(self.0.saturating_mul(factor))
    }

    /// The count in the largest unit that divides this span, and that unit's letter.
    pub fn in_largest_unit(self) -> (i64, char) {
        let (unit, size) = UNITS.into_iter().find(|(_, size)| self.0 % size == 0).unwrap_or(('s', 1));
        (self.0 / size, unit)
    }
}

impl FromStr for Span {
    type Err = Refusal;

    fn from_str(text: &str) -> Result<Self, Refusal> {
        UNITS
            .into_iter()
            .find_map(|(unit, size)| {
                text.trim().strip_suffix(unit)?.trim().parse::<i64>().ok()?.checked_mul(size)
            })
            .map(Self)
            .filter(|span| (Self(1)..=Self::LONGEST).contains(span))
            .ok_or_else(|| Refusal::BadDuration { value: text.to_owned() })
    }
}

impl fmt::Display for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (count, unit) = self.in_largest_unit();
        write!(f, "{count}{unit}")
    }
}

macro_rules! written_as_text {
    ($($name:ident),*) => {$(
        impl TryFrom<String> for $name {
            type Error = Refusal;

            fn try_from(text: String) -> Result<Self, Refusal> {
                text.parse()
            }
        }

        impl From<$name> for String {
            fn from(value: $name) -> Self {
                value.to_string()
            }
        }
    )*};
}
written_as_text!(Timestamp, Span);

#[cfg(test)]
mod tests {
    use chrono_tz::{America, Europe};
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn a_date_holds_to_the_end_of_its_day_when_the_clocks_change() {
        let end = |day, zone| Timestamp::parse_end(day, zone).unwrap().to_string();
        assert_eq!(end("2031-03-29", Europe::Zurich), "2031-03-29T22:59:59.999Z");
        assert_eq!(end("2031-03-30", Europe::Zurich), "2031-03-30T21:59:59.999Z");
        assert_eq!(end("2018-11-03", America::Sao_Paulo), "2018-11-04T02:59:59.999Z");
    }

    #[test]
    fn durations_need_a_unit_and_a_positive_count() {
        assert_eq!("36h".parse(), Ok(Span::hours(36)));
        for bad in ["", "14", "0d", "-1d", "1.5h", "d", "99999999999999999d"] {
            assert!(bad.parse::<Span>().is_err(), "{bad}");
        }
    }

    proptest! {
        #![proptest_config(crate::seeded())]

        #[test]
        fn what_is_written_reads_back(seconds in 1..3_000_000_000i64, millis: i64) {
            prop_assert_eq!(Span(seconds).to_string().parse(), Ok(Span(seconds)));
            prop_assert_eq!(Timestamp::from(millis).to_string().parse(), Ok(Timestamp::from(millis)));
        }
    }
}
