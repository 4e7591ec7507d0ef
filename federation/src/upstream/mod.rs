//! Signing in through others: OIDC and SAML providers, and the eID card.

mod discovery;
pub mod eid;
pub mod metadata;
pub mod oidc;
pub mod saml;

use std::collections::BTreeMap;
use std::fmt::Display;
use std::time::Duration;

use placet_domain::assurance::Assurance;
use placet_domain::catalog::upstream::Upstream;
use placet_domain::sign_in::identity::{Identity, Mishap};
use placet_domain::{Level, Span, Timestamp, text};

use crate::master_key::MasterKey;

pub const JWKS: &str = "/upstream/jwks";
const LONGEST_ANSWER: usize = 16 * 1024 * 1024;
/// How far a provider's clock may be off.
const SKEW: Span = Span::minutes(3);
/// Entra ID dates its tokens this far back.
const BACKDATED: Span = Span::minutes(5);

pub type HttpClient = reqwest::Client;
pub type Outcome<T> = Result<T, Mishap>;

/// What Placet asks of a provider.
pub struct Wish<'a> {
    /// Comes back with the answer: OIDC's `state`, and the id of the SAML request.
    pub attempt: &'a str,
    pub level: Level,
    pub passive: bool,
    pub fresh: bool,
}

/// Calls go to configured addresses only, so redirects are not followed.
pub fn http_client() -> reqwest::Result<reqwest::Client> {
    reqwest::Client::builder()
        .redirect(reqwest::redirect::Policy::none())
        .timeout(Duration::from_secs(10))
        .user_agent("Placet")
        .build()
}

/// Logs the cause, which is for the operator, and gives what the person is told.
fn because(mishap: Mishap, cause: impl Display) -> Mishap {
    tracing::warn!(?mishap, %cause, "a sign-in through another party failed");
    mishap
}

fn invalid(cause: impl Display) -> Mishap {
    because(Mishap::Invalid, cause)
}

/// The cause of a failure is for the operator.
async fn download(request: reqwest::RequestBuilder) -> Result<Vec<u8>, (Mishap, String)> {
    let lost = |cause: reqwest::Error| {
        let cause = cause.without_url();
        let chain = std::iter::successors(Some(&cause as &dyn std::error::Error), |own| own.source());
        (Mishap::Unreachable, Vec::from_iter(chain.map(ToString::to_string)).join(": "))
    };
    let mut answer = request.send().await.map_err(lost)?;
    let mut body = Vec::new();
    while body.len() < LONGEST_ANSWER
        && let Some(chunk) = answer.chunk().await.map_err(lost)?
    {
        body.extend(chunk);
    }
    let (path, status) = (answer.url().path(), answer.status());
    let refusal = || format!("{path} answered {status}: {:.200}", String::from_utf8_lossy(&body));
    match status {
        status if status.is_success() => Ok(body),
        status if status.is_server_error() || status.as_u16() == 429 => Err((Mishap::Unreachable, refusal())),
        _ => Err((Mishap::Invalid, refusal())),
    }
}

async fn fetch(request: reqwest::RequestBuilder) -> Outcome<Vec<u8>> {
    download(request).await.map_err(|(mishap, cause)| because(mishap, cause))
}

fn require_fresh(issued: Timestamp, now: Timestamp) -> Outcome<()> {
    let is_fresh = issued <= now + SKEW && now <= issued + BACKDATED + SKEW;
    if is_fresh {
        Ok(())
    } else {
        Err(invalid(format!("it was issued at {issued}, and the time here is {now}")))
    }
}

/// What a provider said, in either protocol.
struct Statement {
    /// Its own stable identifier, if it gave one.
    subject: Option<String>,
    /// At a provider that serves many.
    tenant: Option<String>,
    claims: BTreeMap<String, String>,
    level: Level,
    /// The addresses that the provider vouches for.
    verified: Vouched,
    signed_in_at: Option<Timestamp>,
}

enum Vouched {
    Any,
    Only(Option<String>),
}

impl Statement {
    fn into_identity(self, upstream: &Upstream, master: &MasterKey, now: Timestamp) -> Outcome<Identity> {
        let (names, claim) = (&upstream.claims, |name: &str| {
            self.claims.get(name).map(|value| value.trim()).filter(|value| !value.is_empty())
        });
        let first = |names: &[&str]| names.iter().find_map(|name| claim(name));
        let subject = match &names.subject {
            Some(name) => claim(name).map(text::fold),
            None => self.subject.clone().filter(|subject| !subject.is_empty()),
        };
        let missing = || Mishap::MissingAttribute {
            name: names.subject.clone().unwrap_or_else(|| "NameID (persistent)".to_owned()),
        };
        let subject = subject.ok_or_else(|| because(missing(), &upstream.id))?;
        // A tenant's administrators can give their people any value of a claim, also that of another tenant's person.
        let tenant = self.tenant.iter().filter(|_| names.subject.is_some());
        let subject = Vec::from_iter(tenant.cloned().chain([subject])).join(" ");

        let name = match &names.name {
            Some(parts) => parts.iter().filter_map(|part| claim(part)).collect::<Vec<_>>().join(" "),
            None => first(&["name", "displayName", "urn:oid:2.16.840.1.113730.3.1.241", "urn:oid:2.5.4.3"])
                .unwrap_or_default()
                .to_owned(),
        };
        let email = names
            .email
            .as_deref()
            .map_or_else(|| first(&["email", "mail", "urn:oid:0.9.2342.19200300.100.1.3"]), claim);
        Ok(Identity {
            directory_id: upstream
                .directory_match
                .as_ref()
                .and_then(|own| claim(&own.claim))
                // A NameID or a claim of any name may hold an address.
                .filter(|id| !id.contains('@'))
                .map(str::to_owned),
            provider: upstream.id.clone(),
            subject_hash: master.keyed_hash(&format!("{} {subject}", upstream.id)).map_err(invalid)?,
            assurance: Assurance::new(self.level, &["fed"]),
            name: text::line("name", &name).unwrap_or_default(),
            email: email.and_then(|email| email.parse().ok()),
            email_is_verified: upstream.trust_email
                && match &self.verified {
                    Vouched::Any => true,
                    Vouched::Only(address) => address.is_some() && address.as_deref() == email,
                },
            signed_in_at: self.signed_in_at.filter(|at| *at + SKEW < now),
            card: names
                .card
                .iter()
                .filter_map(|(ours, theirs)| Some((ours.clone(), text::line("card", claim(theirs)?).ok()?)))
                .collect(),
        })
    }
}
