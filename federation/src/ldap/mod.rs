//! Reading an LDAP directory, and asking it about a password. What a server does wrong is a [`Refusal`].

mod bind;
mod connection;
pub mod dn;
mod groups;
mod mapping;
mod people;
mod search;
mod survey;

use openssl::x509::X509;
use placet_domain::Refusal;
use placet_domain::catalog::directory::Directory;

pub use self::bind::Verdict;
pub use self::connection::Connection;

type Result<T> = std::result::Result<T, Refusal>;

/// Checks the entry's DNs and filters, and leaves nothing but certificates in its `ca_file`.
pub(crate) fn prepare(directory: &mut Directory) -> std::result::Result<(), String> {
    for (key, base) in [("people", Some(&directory.people)), ("groups", directory.groups.as_ref())] {
        if let Some(base) = base.filter(|own| dn::normalise(own).is_none()) {
            return Err(format!("{key}: {base:?} is not a DN, such as ou=people,dc=example,dc=org"));
        }
    }
    for (key, filter) in
        [("people_filter", directory.people_filter()), ("groups_filter", directory.groups_filter())]
    {
        ldap3::parse_filter(&filter).map_err(|()| format!("{key}: {filter:?} is not an LDAP filter"))?;
    }
    if let Some(given) = &mut directory.ca_file {
        let all = X509::stack_from_pem(given.as_bytes()).ok().filter(|all| !all.is_empty());
        let pem = all.and_then(|all| all.iter().map(|own| own.to_pem().ok()).collect::<Option<Vec<_>>>());
        *given =
            String::from_utf8_lossy(&pem.ok_or("ca_file has no certificate in PEM")?.concat()).into_owned();
    }
    Ok(())
}
