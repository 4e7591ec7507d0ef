//! The people whose password is their directory's.

use diesel::prelude::*;
use placet_domain::catalog::directory::Directory;
use placet_domain::intake::sync::schedule::State;
use placet_domain::people::link::{Link, Standing};
use placet_domain::people::person::Username;
use placet_domain::sign_in::session::Lockout;
use placet_domain::{PersonId, Refusal};

use crate::db::schema::{directories, person_links as links, syncs};
use crate::db::transaction::Tx;
use crate::{Result, Store};

#[derive(Debug)]
pub struct DirectoryAccount {
    pub person: PersonId,
    pub link: Link,
    pub directory: Directory,
    pub sealed_password: Option<String>,
    pub lockout: Option<Lockout>,
}

impl Tx<'_> {
    /// The name of the directory that signs them in.
    pub(super) fn password_directory(&mut self, person: &PersonId) -> Result<Option<String>> {
        let own =
            links::table.find(person.as_str()).inner_join(directories::table).filter(directories::signs_in);
        Ok(own.select(directories::name).first(self.conn).optional()?)
    }

    /// A password here would outlast the directory's lock, and its expiry.
    pub(super) fn require_own_password(&mut self, person: &PersonId) -> Result<()> {
        let refusal = |directory| Refusal::OwnedByDirectory { field: "password".to_owned(), directory };
        self.password_directory(person)?.map_or(Ok(()), |name| Err(refusal(name).into()))
    }

    /// Whom this is the name of in one of the directories. `domains` has the names that each of those goes by.
    /// With whether it is their principal name.
    fn known_there_as(
        &mut self,
        name: &str,
        domains: &[(&str, Vec<String>)],
    ) -> Result<Option<(PersonId, bool)>> {
        let (account_name, domain) = match (name.split_once('\\'), name.rsplit_once('@')) {
            (Some((domain, own)), _) | (None, Some((own, domain))) => (own, Some(domain)),
            (None, None) => (name, None),
        };
        let within = |domain: Option<&str>| {
            Vec::from_iter(
                domains
                    .iter()
                    .filter(|(_, own)| domain.is_none_or(|domain| own.iter().any(|own| own == domain)))
                    .map(|(id, _)| *id),
            )
        };
        let is_principal = links::principal_name.eq(name).and(links::directory_id.eq_any(within(None)));
        let is_account = links::account_name.eq(account_name).and(links::directory_id.eq_any(within(domain)));
        let found = links::table
            .filter(is_principal.or(is_account))
            .filter(links::standing.ne(<&str>::from(Standing::Vanished)));
        let found: Vec<(String, String, Option<String>)> =
            found.select((links::person_id, links::standing, links::principal_name)).load(self.conn)?;
        // An account in use comes before a closed one, and then a principal name before one that is only implied.
        let rank = |(_, standing, principal): &(String, String, Option<String>)| {
            (standing == <&str>::from(Standing::Active), principal.as_deref() == Some(name))
        };
        let best = Vec::from_iter(found.iter().filter(|own| Some(rank(own)) == found.iter().map(rank).max()));
        Ok(if let [only] = best[..] { Some((only.0.parse()?, rank(only) == (true, true))) } else { None })
    }
}

impl Store {
    pub fn has_directory_passwords(&self) -> Result<bool> {
        self.read(|tx| {
            Ok(diesel::select(diesel::dsl::exists(directories::table.filter(directories::signs_in)))
                .get_result(tx.conn)?)
        })
    }

    /// Whoever signs in with this name, if their directory checks the password.
    pub fn directory_account(&self, name: &Username) -> Result<Option<DirectoryAccount>> {
        self.read(|tx| {
            let signing_in = syncs::table.inner_join(directories::table).filter(directories::signs_in);
            let rows: Vec<(String, String)> =
                signing_in.select((directories::id, syncs::state)).load(tx.conn)?;
            if rows.is_empty() {
                return Ok(None);
            }
            let surveys = rows
                .iter()
                .map(|(id, state)| Ok((id.as_str(), serde_json::from_str::<State>(state)?.survey)))
                .collect::<Result<Vec<_>>>()?;
            let domains = Vec::from_iter(
                surveys.iter().map(|(id, own)| (*id, [&own.domains[..], &[id.to_lowercase()]].concat())),
            );
            let (here, there) = (tx.account(name.as_str())?, tx.known_there_as(name.as_str(), &domains)?);
            // Anyone can register the username `corp\ann`, and an application can create someone under any address.
            let person = match (here, there) {
                (Some((_, hash)), Some((there, is_principal)))
                    if name.as_str().contains('\\') || is_principal && hash.is_none() =>
                {
                    Some(there)
                }
                (here, there) => here.map(|(id, _)| id).or(there.map(|(id, _)| id)),
            };
            let Some((person, link)) = person
                .map(|id| tx.person_links(&[id.as_str()]))
                .transpose()?
                .and_then(|mut own| own.pop_first())
            else {
                return Ok(None);
            };
            let Some((_, survey)) = surveys.iter().find(|(id, _)| *id == link.directory.as_str()) else {
                return Ok(None);
            };
            let (directory, sealed_password) = tx.known_directory(&link.directory)?;
            Ok(Some(DirectoryAccount {
                lockout: directory.lockout(survey.lockout),
                person,
                link,
                directory,
                sealed_password,
            }))
        })
    }
}
