//! Searches that either give every entry or fail. The library's own paging can report a cut read as a whole one.

use std::time::Duration;

use ldap3::asn1::StructureTag;
use ldap3::controls::{ControlType, PagedResults};
use ldap3::{LdapResult, Scope, SearchOptions};
use placet_domain::Refusal;
use tokio::time::timeout;

use super::{Connection, Result};

const PAGE: i32 = 1000;
const LONGEST_SILENCE: Duration = Duration::from_secs(30);

const SIZE_LIMIT: u32 = 4;
const REFERRAL: u32 = 10;
const ADMIN_LIMIT: u32 = 11;
const NO_SUCH_OBJECT: u32 = 32;

/// An entry with its values as bytes. The library would sort them by whether they happen to be UTF-8.
#[derive(Debug, Default)]
pub(super) struct Record {
    pub dn: String,
    pub attributes: Vec<(String, Vec<Vec<u8>>)>,
}

impl Record {
    fn read(tag: StructureTag) -> Option<Self> {
        let [dn, attributes] = tag.expect_constructed()?.try_into().ok()?;
        let attribute = |tag: StructureTag| {
            let [name, values] = tag.expect_constructed()?.try_into().ok()?;
            let values = values.expect_constructed()?.into_iter().map(StructureTag::expect_primitive);
            Some((String::from_utf8(name.expect_primitive()?).ok()?, values.collect::<Option<_>>()?))
        };
        Some(Self {
            dn: String::from_utf8_lossy(&dn.expect_primitive()?).into_owned(),
            attributes: attributes.expect_constructed()?.into_iter().map(attribute).collect::<Option<_>>()?,
        })
    }

    pub fn values(&self, name: &str) -> &[Vec<u8>] {
        self.attributes
            .iter()
            .find(|(own, _)| own.eq_ignore_ascii_case(name))
            .map_or(&[], |(_, values)| values)
    }

    pub fn texts(&self, name: &str) -> impl Iterator<Item = &str> + use<'_> {
        self.values(name)
            .iter()
            .filter_map(|own| str::from_utf8(own).ok())
            .filter(|own| !own.trim().is_empty())
    }

    pub fn text(&self, name: &str) -> Option<&str> {
        self.texts(name).next()
    }

    pub fn number(&self, name: &str) -> Option<i64> {
        self.text(name)?.trim().parse().ok()
    }
}

pub(super) struct Query<'a> {
    pub base: &'a str,
    pub scope: Scope,
    pub filter: &'a str,
    pub attributes: &'a [String],
}

pub(super) fn incomplete(cause: impl ToString) -> Refusal {
    Refusal::ReadIncomplete { cause: cause.to_string() }
}

pub(super) fn describe(answer: &LdapResult) -> String {
    answer.to_string().replace(char::is_control, " ")
}

fn require_success(answer: &LdapResult, base: &str, count: usize) -> Result<()> {
    match answer.rc {
        0 => Ok(()),
        SIZE_LIMIT => Err(Refusal::SizeLimit { count }),
        NO_SUCH_OBJECT => Err(Refusal::NoSuchBase { value: base.to_owned() }),
        REFERRAL => Err(incomplete(format!("{base} is a referral to {}", answer.refs.join(", ")))),
        _ => Err(incomplete(describe(answer))),
    }
}

impl Connection<'_> {
    /// One request, with the answer that ends it.
    pub(super) async fn ask(
        &mut self,
        query: &Query<'_>,
        each: &mut (impl FnMut(Record) -> Result<()> + Send),
    ) -> Result<LdapResult> {
        let lost = |_| incomplete("the connection was lost");
        let mut stream = self
            .ldap
            .streaming_search(query.base, query.scope, query.filter, query.attributes)
            .await
            .map_err(lost)?;
        while let Some(item) = timeout(LONGEST_SILENCE, stream.next())
            .await
            .map_err(|_| incomplete("the server has gone silent"))?
            .map_err(lost)?
        {
            self.has_met_referral |= item.is_ref();
            if !item.is_ref() && !item.is_intermediate() {
                each(Record::read(item.0).ok_or_else(|| incomplete("an entry is malformed"))?)?;
            }
        }
        Ok(stream.finish().await)
    }

    /// Gives how many there were.
    pub(super) async fn search(
        &mut self,
        query: &Query<'_>,
        mut each: impl FnMut(Record) -> Result<()> + Send,
    ) -> Result<usize> {
        let (mut page, mut count) = (PagedResults { size: PAGE, cookie: Vec::new() }, 0);
        loop {
            self.ldap.with_controls(page.clone());
            let answer = self.ask(query, &mut |record| each(record).map(|()| count += 1)).await?;
            // OpenLDAP refuses a page that is larger than it allows, and does not say what it would.
            if answer.rc == ADMIN_LIMIT && count == 0 && page.size > 1 {
                page.size /= 2;
                continue;
            }
            require_success(&answer, query.base, count)?;
            let control = answer.ctrls.iter().find(|own| matches!(own.0, Some(ControlType::PagedResults)));
            page.cookie = control.map(|own| own.1.parse::<PagedResults>().cookie).unwrap_or_default();
            if page.cookie.is_empty() {
                return Ok(count);
            }
        }
    }

    /// No more than `most`, for when it does not matter whether there are others.
    pub(super) async fn some(&mut self, query: &Query<'_>, most: i32) -> Result<Vec<Record>> {
        let mut found = Vec::new();
        self.ldap.with_search_options(SearchOptions::new().sizelimit(most));
        let answer = self
            .ask(query, &mut |record| {
                found.push(record);
                Ok(())
            })
            .await?;
        found.truncate(most.unsigned_abs() as usize);
        if answer.rc == SIZE_LIMIT {
            Ok(found)
        } else {
            require_success(&answer, query.base, 0).map(|()| found)
        }
    }

    /// `None` if the server shows no such entry.
    pub(super) async fn entry(
        &mut self,
        dn: &str,
        filter: &str,
        attributes: &[String],
    ) -> Result<Option<Record>> {
        match self.some(&Query { base: dn, scope: Scope::Base, filter, attributes }, 1).await {
            Err(Refusal::NoSuchBase { .. }) => Ok(None),
            found => Ok(found?.pop()),
        }
    }

    /// Whether the place where this entry was is now kept by another server.
    pub async fn is_referred(&mut self, dn: &str) -> Result<bool> {
        let query = Query { base: dn, scope: Scope::Base, filter: ANY, attributes: &names(&[NO_ATTRIBUTES]) };
        Ok(self.ask(&query, &mut |_| Ok(())).await?.rc == REFERRAL)
    }
}

pub(super) const ANY: &str = "(objectClass=*)";
pub(super) const NO_ATTRIBUTES: &str = "1.1";

pub(super) fn names(attributes: &[&str]) -> Vec<String> {
    attributes.iter().map(|own| (*own).to_owned()).collect()
}
