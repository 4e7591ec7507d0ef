//! Reaching one of a directory's servers, as Placet's own account.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use futures::stream::{self, FuturesUnordered, Stream, StreamExt};
use ldap3::{Ldap, LdapConnAsync, LdapConnSettings};
use native_tls::{Certificate, TlsConnector};
use placet_domain::Refusal;
use placet_domain::catalog::directory::{Directory, Server};
use tokio::task::AbortHandle;
use tokio::time::{sleep, timeout};

use super::mapping::Mapping;
use super::{Result, Verdict};

const CONNECT_TIMEOUT: Duration = Duration::from_secs(4);
/// How long a server has before the next is tried beside it.
const HEAD_START: Duration = Duration::from_millis(500);

pub struct Connection<'a> {
    pub(super) ldap: Ldap,
    pub(super) directory: &'a Directory,
    /// Shared, since a search has the connection to itself while its entries are mapped.
    pub(super) mapping: Arc<Mapping>,
    /// Whether a search has met a part of the tree that is on another server.
    pub has_met_referral: bool,
    driver: AbortHandle,
}

impl Drop for Connection<'_> {
    fn drop(&mut self) {
        self.driver.abort();
    }
}

/// They are kept, because making one reads all of the system's authorities.
fn connector(authorities: Option<&String>) -> native_tls::Result<TlsConnector> {
    static MADE: Mutex<BTreeMap<Option<String>, TlsConnector>> = Mutex::new(BTreeMap::new());
    let mut made = MADE.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(connector) = made.get(&authorities.cloned()) {
        return Ok(connector.clone());
    }
    let mut builder = TlsConnector::builder();
    if let Some(pem) = authorities {
        builder.disable_built_in_roots(true);
        for certificate in Certificate::stack_from_pem(pem.as_bytes())? {
            builder.add_root_certificate(certificate);
        }
    }
    Ok(made.entry(authorities.cloned()).or_insert(builder.build()?).clone())
}

async fn first_open<'a>(
    mut attempts: impl Stream<Item = Result<Connection<'a>>> + Unpin,
) -> Result<Connection<'a>> {
    let mut causes = Vec::new();
    while let Some(outcome) = attempts.next().await {
        match outcome {
            Err(Refusal::DirectoryUnreachable { cause }) => causes.push(cause),
            // The others would refuse it too, and each would count that against the account.
            settled => return settled,
        }
    }
    Err(Refusal::DirectoryUnreachable { cause: causes.join("; ") })
}

impl<'a> Connection<'a> {
    /// To the first server that lets Placet in.
    pub async fn open(directory: &'a Directory, password: &str) -> Result<Self> {
        let attempt = async |(server, place)| {
            if place > 0 {
                sleep(HEAD_START * place).await;
            }
            Self::open_at(directory, server, password).await
        };
        first_open(FuturesUnordered::from_iter(directory.url.iter().zip(0..).map(attempt))).await
    }

    /// The same with no hurry. A sync must not turn to a replica, which can be behind, because of one slow answer.
    pub async fn open_in_order(directory: &'a Directory, password: &str) -> Result<Self> {
        let attempts = directory.url.iter().map(|server| Self::open_at(directory, server, password));
        first_open(stream::iter(Vec::from_iter(attempts)).buffered(1)).await
    }

    pub async fn open_at(directory: &'a Directory, server: &Server, password: &str) -> Result<Self> {
        let unreachable = |cause: &dyn std::fmt::Display| Refusal::DirectoryUnreachable {
            cause: format!("{server}: {cause}"),
        };
        let open = async {
            let mut settings = LdapConnSettings::new();
            if server.as_str().starts_with("ldaps:") || !server.is_loopback() || directory.ca_file.is_some() {
                let connector = connector(directory.ca_file.as_ref()).map_err(|cause| unreachable(&cause))?;
                settings = settings.set_connector(connector).set_starttls(true);
            }
            let (driver, ldap) = LdapConnAsync::with_settings(settings, server.as_str()).await.map_err(
                |cause| match cause {
                    ldap3::LdapError::LdapResult { result } => {
                        unreachable(&format!("it refuses STARTTLS: {}", result.text))
                    }
                    other => unreachable(&other),
                },
            )?;
            let driver = tokio::spawn(driver.drive()).abort_handle();
            let mut this = Self {
                ldap,
                directory,
                mapping: Arc::new(Mapping::of(directory)),
                has_met_referral: false,
                driver,
            };
            let Some(name) = &directory.bind_dn else { return Ok(this) };
            match this.bind(name, password).await.map_err(|cause| unreachable(&cause))? {
                Verdict::Right => Ok(this),
                Verdict::Expired => Err(Refusal::BindExpired),
                refused => Err(Refusal::BindRefused { cause: refused.to_string() }),
            }
        };
        timeout(CONNECT_TIMEOUT, open).await.unwrap_or_else(|_| Err(unreachable(&"no answer in time")))
    }
}
