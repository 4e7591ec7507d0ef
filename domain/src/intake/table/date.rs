//! Dates as spreadsheets and people write them.

use chrono::{Days, NaiveDate, NaiveTime, TimeZone};
use chrono_tz::Tz;
use serde::{Deserialize, Serialize};

use crate::{Refusal, Timestamp};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, strum::EnumString)]
#[strum(serialize_all = "lowercase")]
pub enum Order {
    Dmy,
    Mdy,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Reading {
    pub zone: Tz,
    pub order: Option<Order>,
}

/// The days that a spreadsheet's bare number is taken for: 1954 to 2119.
const SERIALS: std::ops::Range<u64> = 20_000..80_000;
const MONTH_NAMED: [&str; 5] = ["%d %B %Y", "%d-%B-%Y", "%B %d, %Y", "%B %d %Y", "%d. %B %Y"];

impl Reading {
    /// A date holds to the end of its day.
    pub fn end(&self, text: &str) -> Result<Timestamp, Refusal> {
        self.read(text, Timestamp::parse_end)
    }

    pub fn start(&self, text: &str) -> Result<Timestamp, Refusal> {
        self.read(text, Timestamp::parse_start)
    }

    /// As a date where that reads back as the same instant.
    pub fn write(&self, time: Timestamp, read: fn(&Self, &str) -> Result<Timestamp, Refusal>) -> String {
        Some(time.date(self.zone).to_string())
            .filter(|day| read(self, day) == Ok(time))
            .unwrap_or_else(|| time.to_string())
    }

    fn read(
        &self,
        text: &str,
        whole_day: fn(&str, Tz) -> Result<Timestamp, Refusal>,
    ) -> Result<Timestamp, Refusal> {
        let bad = || Refusal::BadTime { value: text.to_owned() };
        let (day, time) = split_time(text);
        let day = match (self.day(day), text.parse()) {
            (_, Ok(instant)) => return Ok(instant),
            (day, _) => day?.ok_or_else(bad)?,
        };
        // Spreadsheets add midnight to a plain date.
        match time.filter(|time| *time != NaiveTime::MIN) {
            None => whole_day(&day.to_string(), self.zone),
            Some(time) => Ok(self
                .zone
                .from_local_datetime(&day.and_time(time))
                .earliest()
                .ok_or_else(bad)?
                .timestamp_millis()
                .into()),
        }
    }

    fn day(&self, text: &str) -> Result<Option<NaiveDate>, Refusal> {
        let ambiguous = Refusal::AmbiguousDate { value: text.to_owned() };
        let parts: Vec<&str> = text.trim_end_matches('.').split(['.', '/', '-']).map(str::trim).collect();
        let numbers: Option<Vec<u32>> = parts.iter().map(|part| part.parse().ok()).collect();
        let date = |year: u32, month, day| NaiveDate::from_ymd_opt(i32::try_from(year).ok()?, month, day);
        Ok(match numbers.as_deref() {
            Some(&[serial] | &[serial, 0]) if SERIALS.contains(&serial.into()) => {
                date(1899, 12, 30).map(|zero| zero + Days::new(serial.into()))
            }
            Some(&[packed]) if text.len() == 8 => date(packed / 10_000, packed / 100 % 100, packed % 100),
            Some(&[year, month, day]) if parts[0].len() == 4 => date(year, month, day),
            Some(&[first, second, year]) if matches!(parts[2].len(), 2 | 4) => {
                let (is_short, is_dotted) = (parts[2].len() == 2, text.contains('.'));
                let year = if is_short { 2000 + year } else { year };
                match (self.order, date(year, second, first), date(year, first, second)) {
                    (Some(Order::Dmy), day_first, _) => day_first,
                    (Some(Order::Mdy), _, month_first) => month_first,
                    // With dots the day comes first everywhere. Without a century, any part could be the year.
                    (None, day_first, _) if is_dotted => day_first,
                    (None, None, None) => None,
                    (None, one, other)
                        if is_short || one.zip(other).is_some_and(|(one, other)| one != other) =>
                    {
                        return Err(ambiguous);
                    }
                    (None, one, other) => one.or(other),
                }
            }
            Some(_) => None,
            None => match MONTH_NAMED.iter().find_map(|form| NaiveDate::parse_from_str(text, form).ok()) {
                Some(day) if chrono::Datelike::year(&day) < 100 && self.order.is_none() => {
                    return Err(ambiguous);
                }
                Some(day) if chrono::Datelike::year(&day) < 100 => {
                    day.checked_add_months(chrono::Months::new(2000 * 12))
                }
                day => day,
            },
        })
    }
}

fn split_time(text: &str) -> (&str, Option<NaiveTime>) {
    let timed = text.match_indices([' ', 'T']).find_map(|(at, _)| {
        let forms = ["%H:%M:%S%.f", "%H:%M", "%I:%M:%S %p", "%I:%M %p"];
        let time =
            forms.iter().find_map(|form| NaiveTime::parse_from_str(text[at + 1..].trim(), form).ok())?;
        Some((text[..at].trim_end_matches([',', ' ']), Some(time)))
    });
    timed.unwrap_or((text, None))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn reading(order: Option<Order>) -> Reading {
        Reading { zone: chrono_tz::Europe::Zurich, order }
    }

    #[test]
    fn every_spelling_of_a_day_is_that_day() {
        let spellings = "2031-03-31|2031/3/31|31.03.2031|31. 3. 2031|31.03.31|31/03/2031|3/31/2031|31-03-2031|20310331|47938|47938.0|\
            31 Mar 2031|31-Mar-2031|March 31, 2031|2031-03-31 00:00:00|2031-03-31T00:00:00|3/31/2031 12:00:00 AM|31.03.2031 00:00";
        for text in spellings.split('|') {
            assert_eq!(
                reading(None).end(text).map(String::from),
                Ok("2031-03-31T21:59:59.999Z".to_owned()),
                "{text}"
            );
        }
        assert_eq!(
            reading(None).end("31.03.2031 14:00").map(String::from),
            Ok("2031-03-31T12:00:00.000Z".to_owned())
        );
        for text in ["31.02.2031", "03.31.2031", "2031", "soon", "13/13/2031", "1.2"] {
            assert!(matches!(reading(None).end(text), Err(Refusal::BadTime { .. })), "{text}");
        }
    }

    #[test]
    fn an_ambiguous_date_needs_the_order() {
        for text in ["01/02/2031", "01-02-2031", "31/03/31", "31-Mar-31"] {
            assert_eq!(reading(None).end(text), Err(Refusal::AmbiguousDate { value: text.to_owned() }));
        }
        assert_eq!(reading(Some(Order::Dmy)).end("01/02/31"), reading(None).end("2031-02-01"));
        assert_eq!(reading(Some(Order::Mdy)).end("01/02/2031"), reading(None).end("2031-01-02"));
    }

    proptest! {
        #![proptest_config(crate::seeded())]

        #[test]
        fn what_is_written_reads_back_and_nothing_panics(millis in 0..4_000_000_000_000i64, noise in "[0-9TMar:./, é-]{0,24}") {
            let (dates, time) = (reading(None), Timestamp::from(millis));
            for time in [time, dates.end(&time.date(dates.zone).to_string()).unwrap()] {
                prop_assert_eq!(dates.end(&dates.write(time, Reading::end)), Ok(time));
            }
            let _ = dates.end(&noise);
        }
    }
}
