//! From a person's entry to an account.

use std::collections::{BTreeMap, BTreeSet};
use std::str::FromStr;

use chrono::NaiveDateTime;
use placet_domain::catalog::directory::{Directory, Field, Preset};
use placet_domain::intake::sync::account::{Account, Entry};
use placet_domain::people::link::Standing;
use placet_domain::people::person::{Email, Language};
use placet_domain::{Refusal, Timestamp, text};
use strum::VariantArray;
use uuid::Uuid;

use super::dn;
use super::search::{Record, names};

const ACCOUNT_DISABLE: i64 = 2;
/// From 1601, where Windows counts from, to 1970.
const WINDOWS_EPOCH_MILLIS: i64 = 11_644_473_600_000;
/// In `pwdAccountLockedTime`, an administrator's lock. Any other time follows wrong passwords, which anyone can type.
const LOCKED_FOR_GOOD: &str = "000001010000Z";

pub(super) struct Mapping {
    preset: Preset,
    fields: BTreeMap<Field, Vec<String>>,
    attributes: BTreeMap<String, Vec<String>>,
}

fn first<'a>(record: &'a Record, sources: &[String]) -> Option<&'a str> {
    sources.iter().find_map(|name| record.text(name))
}

impl Mapping {
    pub fn of(directory: &Directory) -> Self {
        let fields = Field::VARIANTS.iter().map(|field| (*field, directory.sources(*field))).collect();
        Self { preset: directory.preset, fields, attributes: directory.attribute_sources() }
    }

    pub fn sources(&self, field: Field) -> &[String] {
        self.fields.get(&field).map_or(&[], Vec::as_slice)
    }

    pub fn text<'a>(&self, record: &'a Record, field: Field) -> Option<&'a str> {
        first(record, self.sources(field))
    }

    /// What to ask for of a person.
    pub fn wanted(&self) -> Vec<String> {
        let own = names(match self.preset {
            Preset::ActiveDirectory => &["userAccountControl", "accountExpires", "primaryGroupID"],
            Preset::Openldap => {
                &["pwdAccountLockedTime", "nsAccountLock", "pwdEndTime", "shadowExpire", "gidNumber"]
            }
        });
        let fields =
            self.fields.iter().filter(|(field, _)| **field != Field::GroupName).map(|(_, sources)| sources);
        Vec::from_iter(BTreeSet::from_iter(
            fields.chain(self.attributes.values()).flatten().cloned().chain(own),
        ))
    }

    fn id_attribute(&self) -> &str {
        self.sources(Field::Id).first().map_or("", String::as_str)
    }

    fn has_binary_ids(&self) -> bool {
        self.id_attribute().eq_ignore_ascii_case("objectGUID")
    }

    pub fn id(&self, record: &Record) -> Result<String, Refusal> {
        let read = |bytes: &Vec<u8>| match self.has_binary_ids() {
            true => Uuid::from_slice_le(bytes).ok().map(|own| own.to_string()),
            false => text::line("id", str::from_utf8(bytes).ok()?).ok().map(|own| text::fold(&own)),
        };
        let found = record.values(self.id_attribute()).first().and_then(read);
        found.ok_or_else(|| Refusal::AttributeMissing { value: self.id_attribute().to_owned() })
    }

    pub fn filter_for(&self, id: &str) -> String {
        let guid = Uuid::try_parse(id).ok().filter(|_| self.has_binary_ids());
        let escaped =
            guid.map(|own| String::from_iter(own.to_bytes_le().map(|byte| format!("\\{byte:02x}"))));
        format!(
            "({}={})",
            self.id_attribute(),
            escaped.unwrap_or_else(|| ldap3::ldap_escape(id).into_owned())
        )
    }

    /// Whether it is disabled, and when it expires.
    fn limits(&self, record: &Record) -> Result<(bool, Option<Timestamp>), Refusal> {
        if self.preset == Preset::ActiveDirectory {
            let flags = record
                .number("userAccountControl")
                .ok_or_else(|| Refusal::AttributeMissing { value: "userAccountControl".to_owned() })?;
            let ticks = record.number("accountExpires").filter(|own| (1..i64::MAX).contains(own));
            return Ok((
                flags & ACCOUNT_DISABLE != 0,
                ticks.map(|own| (own / 10_000 - WINDOWS_EPOCH_MILLIS).into()),
            ));
        }
        let is_disabled = record.text("pwdAccountLockedTime") == Some(LOCKED_FOR_GOOD)
            || record.text("nsAccountLock").is_some_and(|own| own.eq_ignore_ascii_case("true"));
        let day =
            record.number("shadowExpire").filter(|own| *own >= 0).map(|own| own.saturating_mul(86_400_000));
        Ok((
            is_disabled,
            day.map(Timestamp::from).into_iter().chain(record.text("pwdEndTime").and_then(time)).min(),
        ))
    }

    pub fn entry(&self, record: &Record, now: Timestamp) -> Entry {
        let dn = normalised(&record.dn);
        let (id, (is_disabled, expires_at)) = match (self.id(record), self.limits(record)) {
            (Ok(id), Ok(limits)) => (id, limits),
            (id, limits) => {
                let account = Account { id: id.clone().unwrap_or_default(), dn, ..Account::default() };
                return Entry {
                    account,
                    faults: id.err().into_iter().chain(limits.err()).collect(),
                    is_unusable: true,
                    ..Entry::default()
                };
            }
        };
        let mut values = Values { mapping: self, record, faults: Vec::new() };
        let email: Option<Email> = values.get(Field::Email);
        let account = Account {
            id,
            dn,
            standing: match expires_at {
                _ if is_disabled => Standing::Disabled,
                Some(at) if at <= now => Standing::Expired,
                _ => Standing::Active,
            },
            username: values.get(Field::Username).or_else(|| email.as_ref()?.as_str().parse().ok()),
            account_name: self.text(record, Field::AccountName).and_then(|own| own.parse().ok()),
            principal_name: values.get(Field::PrincipalName),
            email,
            name: values.get(Field::Name),
            given_name: values.get(Field::GivenName),
            family_name: values.get(Field::FamilyName),
            language: self.text(record, Field::Language).and_then(Language::preferred),
            attributes: self
                .attributes
                .iter()
                .filter_map(|(name, sources)| Some((name.clone(), values.attribute(sources)?)))
                .collect(),
            primary_group: record
                .number("primaryGroupID")
                .or(record.number("gidNumber"))
                .map(|own| own.to_string()),
        };
        // Nobody is going to mend the accounts that were closed years ago.
        let faults = if account.is_active() { values.faults } else { Vec::new() };
        Entry {
            account,
            manager: self.text(record, Field::Manager).and_then(dn::normalise),
            expires_at,
            faults,
            is_unusable: false,
        }
    }
}

/// Of a DN that the server has sent, and so takes for one.
pub(super) fn normalised(dn: &str) -> String {
    dn::normalise(dn).unwrap_or_else(|| text::fold(dn).replace(char::is_control, " "))
}

/// A generalised time in UTC, whose minutes and seconds can be left out.
fn time(written: &str) -> Option<Timestamp> {
    let digits = written.split(|c: char| !c.is_ascii_digit()).next()?;
    Some(
        NaiveDateTime::parse_from_str(&format!("{digits:0<14}"), "%Y%m%d%H%M%S")
            .ok()?
            .and_utc()
            .timestamp_millis()
            .into(),
    )
}

/// Leaves out each value that Placet cannot take, and keeps the reason.
struct Values<'a> {
    mapping: &'a Mapping,
    record: &'a Record,
    faults: Vec<Refusal>,
}

impl Values<'_> {
    fn get<T: FromStr<Err = Refusal>>(&mut self, field: Field) -> Option<T> {
        self.mapping.text(self.record, field)?.parse().map_err(|fault| self.faults.push(fault)).ok()
    }

    fn attribute(&mut self, sources: &[String]) -> Option<String> {
        let value = first(self.record, sources)?.replace(['\r', '\n'], " ");
        text::line("attributes", &value).map_err(|fault| self.faults.push(fault)).ok()
    }
}
