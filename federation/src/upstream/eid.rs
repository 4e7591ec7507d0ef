//! The Belgian eID card's authentication certificate. That the card holds its key, TLS has shown already.

use openssl::hash::MessageDigest;
use openssl::nid::Nid;
use openssl::ocsp::{OcspCertId, OcspCertStatus, OcspFlag, OcspRequest, OcspResponse};
use openssl::stack::Stack;
use openssl::x509::store::{X509Store, X509StoreBuilder};
use openssl::x509::{CrlStatus, X509, X509Crl, X509NameRef, X509StoreContext};
use placet_domain::assurance::Assurance;
use placet_domain::catalog::upstream::EID;
use placet_domain::sign_in::identity::{Identity, Mishap};
use placet_domain::{Level, Timestamp};

use super::{Outcome, SKEW, because, fetch};
use crate::master_key::MasterKey;

pub type Certificate = X509;

/// The oldest OCSP answer that is believed, where it names no next update.
const FRESHEST_SECONDS: u32 = 24 * 3600;

pub struct Authorities {
    roots: X509Store,
    intermediates: Vec<X509>,
    /// The name and the end of each certificate, the roots too.
    pub ends: Vec<(String, Timestamp)>,
    /// The common names of the authorities that issue cards. The same roots vouch for other things too.
    pub issuers: Vec<String>,
    /// In place of the addresses in the certificate.
    pub ocsp_url: Option<String>,
    pub crl_url: Option<String>,
}

fn refused(cause: impl std::fmt::Display) -> Mishap {
    because(Mishap::CardRefused, cause)
}

fn field(name: &X509NameRef, nid: Nid) -> String {
    name.entries_by_nid(nid).next().and_then(|entry| entry.data().to_string().ok()).unwrap_or_default()
}

fn stack(certificates: impl IntoIterator<Item = X509>) -> Result<Stack<X509>, openssl::error::ErrorStack> {
    let mut stack = Stack::new()?;
    certificates.into_iter().try_for_each(|certificate| stack.push(certificate))?;
    Ok(stack)
}

/// A certificate as a proxy passes it on: PEM, perhaps percent-encoded, or bare Base64.
pub fn from_header(value: &[u8]) -> Option<X509> {
    let text = percent_encoding::percent_decode(value)
        .decode_utf8_lossy()
        .replace("-----BEGIN CERTIFICATE-----", "");
    let body: String = text.split(['-', ',']).next()?.split_whitespace().collect();
    X509::from_der(&openssl::base64::decode_block(&body).ok()?).ok()
}

impl Authorities {
    /// Self-signed certificates are the roots; the others help to build chains.
    pub fn from_pem(pem: &[u8]) -> crate::Result<Option<Self>> {
        let is_root = |own: &X509| own.public_key().and_then(|key| own.verify(&key)).unwrap_or(false);
        let (all, epoch, mut ends) =
            (X509::stack_from_pem(pem)?, openssl::asn1::Asn1Time::from_unix(0)?, Vec::new());
        for own in &all {
            let since = epoch.diff(own.not_after())?;
            let seconds = i64::from(since.days) * 86_400 + i64::from(since.secs);
            ends.push((field(own.subject_name(), Nid::COMMONNAME), Timestamp::from(seconds * 1000)));
        }
        let (own_roots, intermediates): (Vec<_>, Vec<_>) = all.into_iter().partition(is_root);
        let mut roots = X509StoreBuilder::new()?;
        own_roots.iter().try_for_each(|root| roots.add_cert(root.clone()))?;
        let issuers = vec!["Citizen CA".to_owned(), "Foreigner CA".to_owned()];
        Ok((!own_roots.is_empty()).then(|| Self {
            roots: roots.build(),
            intermediates,
            ends,
            issuers,
            ocsp_url: None,
            crl_url: None,
        }))
    }

    /// `presented` is the card's certificate, and after it whatever else the browser sent.
    pub async fn identify(
        &self,
        presented: &[X509],
        master: &MasterKey,
        http: &reqwest::Client,
        now: Timestamp,
    ) -> Outcome<Identity> {
        let card = presented.first().ok_or(Mishap::CardNotRead)?;
        let issuer = self.issuer_of(card, presented)?;
        let number = field(card.subject_name(), Nid::SERIALNUMBER);
        if !signs_people_in(card) || number.len() != 11 || !number.bytes().all(|digit| digit.is_ascii_digit())
        {
            return Err(refused("it is not a card's authentication certificate"));
        }
        let is_revoked = match self.ask_responder(card, &issuer, http).await {
            Some(answer) => Some(answer),
            None => self.read_list(card, &issuer, http, now).await,
        };
        match is_revoked {
            Some(false) => {}
            Some(true) => return Err(refused("it is revoked")),
            None => return Err(because(Mishap::CardUnchecked, "neither OCSP nor a CRL gave a valid answer")),
        }
        let name = field(card.subject_name(), Nid::COMMONNAME);
        Ok(Identity {
            directory_id: None,
            provider: EID.parse().map_err(refused)?,
            subject_hash: master.keyed_hash(&format!("{EID} {number}")).map_err(refused)?,
            assurance: Assurance::new(Level::CARD, &["sc", "pin", "mfa"]),
            name: name.trim_end_matches("(Authentication)").trim().to_owned(),
            email: None,
            email_is_verified: false,
            signed_in_at: None,
            card: Default::default(),
        })
    }

    /// Checks the chain and its validity.
    fn issuer_of(&self, card: &X509, presented: &[X509]) -> Outcome<X509> {
        let verify = || {
            let others = stack(self.intermediates.iter().chain(presented).cloned())?;
            X509StoreContext::new()?.init(&self.roots, card, &others, |context| {
                let issuer =
                    context.verify_cert()?.then(|| Some(context.chain()?.get(1)?.to_owned())).flatten();
                Ok(issuer.ok_or(context.error().error_string()))
            })
        };
        let issuer = verify().map_err(refused)?.map_err(refused)?;
        if self.issuers.contains(&field(issuer.subject_name(), Nid::COMMONNAME)) {
            Ok(issuer)
        } else {
            Err(refused("its issuer issues no cards"))
        }
    }

    /// Whether it is revoked, if the responder knows and its answer holds.
    async fn ask_responder(&self, card: &X509, issuer: &X509, http: &reqwest::Client) -> Option<bool> {
        let address = self
            .ocsp_url
            .clone()
            .or_else(|| Some(card.ocsp_responders().ok()?.iter().next()?.to_string()))?;
        let id = || OcspCertId::from_cert(MessageDigest::sha1(), card, issuer).ok();
        let question = OcspRequest::new().ok().and_then(|mut request| {
            request.add_id(id()?).ok().map(drop).and_then(|()| request.to_der().ok())
        })?;
        let answer =
            fetch(http.post(address).header("content-type", "application/ocsp-request").body(question))
                .await
                .ok()?;
        let answer = OcspResponse::from_der(&answer).ok()?.basic().ok()?;
        answer
            .verify(
                &*stack(self.intermediates.iter().chain([issuer]).cloned()).ok()?,
                &self.roots,
                OcspFlag::empty(),
            )
            .ok()?;
        let status = answer.find_status(&*id()?)?;
        status
            .check_validity(
                SKEW.as_seconds() as u32,
                status.next_update().is_none().then_some(FRESHEST_SECONDS),
            )
            .ok()?;
        (status.status != OcspCertStatus::UNKNOWN).then_some(status.status != OcspCertStatus::GOOD)
    }

    async fn read_list(
        &self,
        card: &X509,
        issuer: &X509,
        http: &reqwest::Client,
        now: Timestamp,
    ) -> Option<bool> {
        let own = || {
            Some(
                card.crl_distribution_points()?
                    .iter()
                    .next()?
                    .distpoint()?
                    .fullname()?
                    .iter()
                    .next()?
                    .uri()?
                    .to_owned(),
            )
        };
        let address = self.crl_url.clone().or_else(own)?;
        let bytes = fetch(http.get(address)).await.ok()?;
        let list = X509Crl::from_der(&bytes).or_else(|_| X509Crl::from_pem(&bytes)).ok()?;
        let is_current = *list.next_update()? > openssl::asn1::Asn1Time::from_unix(now.seconds()).ok()?;
        (is_current && list.verify(&*issuer.public_key().ok()?).ok()?)
            .then(|| matches!(list.get_by_serial(card.serial_number()), CrlStatus::Revoked(_)))
    }
}

/// The card's other certificate makes legally binding signatures, and must never pass for a sign-in.
fn signs_people_in(card: &X509) -> bool {
    let allows = || {
        let der = card.to_der().ok()?;
        let (_, parsed) = x509_parser::parse_x509_certificate(&der).ok()?;
        let (usage, purposes) = (parsed.key_usage().ok()??.value, parsed.extended_key_usage().ok()?);
        Some(
            usage.digital_signature()
                && !usage.non_repudiation()
                && !parsed.is_ca()
                && purposes.is_none_or(|own| own.value.client_auth),
        )
    };
    allows().unwrap_or(false)
}
