//! How messages travel: the Redirect, POST and SOAP bindings.

use std::io::{Read, Write};

use base64::Engine;
use base64::engine::general_purpose::{STANDARD, STANDARD_NO_PAD};
use flate2::Compression;
use flate2::read::DeflateDecoder;
use flate2::write::DeflateEncoder;
use openssl::hash::MessageDigest;
use openssl::sign::Verifier;
use openssl::x509::X509;
use placet_domain::catalog::saml::{Binding, SamlSettings};
use placet_domain::{Refusal, Span, Timestamp};
use roxmltree::Node;

use super::xml::{self, Element, Reading};
use super::{ASSERTION, PROTOCOL, fault, signature};
use crate::keys::CertifiedKey;
use crate::parameters::Parameters;
use crate::{Error, Issuer};

const LARGEST_MESSAGE: usize = 128 * 1024;
const LONGEST_RELAY_STATE: usize = 4096;
/// How far a message's time may lie from ours, either way.
const FRESH_FOR: Span = Span::minutes(5);

pub(crate) const REQUEST: &str = "SAMLRequest";
pub(crate) const RESPONSE: &str = "SAMLResponse";

/// A message as it arrived. Nothing in it can be trusted yet.
pub struct Received {
    pub issuer: String,
    pub is_request: bool,
    relay_state: Option<String>,
    xml: String,
    query_signature: Option<QuerySignature>,
}

struct QuerySignature {
    covered: String,
    algorithm: String,
    value: Vec<u8>,
}

/// A fresh message that is addressed to us, and whose signature, if it has one, holds.
pub struct Accepted {
    pub id: String,
    pub is_signed: bool,
    pub relay_state: Option<String>,
    xml: String,
}

/// Senders wrap lines, drop the padding, or leave a `+` unescaped.
pub(crate) fn decode(field: &str, value: &str) -> Result<Vec<u8>, Refusal> {
    let text = value.replace(['\r', '\n'], "").replace(' ', "+");
    STANDARD_NO_PAD.decode(text.trim_end_matches('=')).map_err(|_| fault(format!("{field} is not Base64")))
}

impl Received {
    /// `query` is exactly as it arrived: the signature covers the sender's own escapes.
    pub fn from_query(query: &str) -> Result<Self, Refusal> {
        let parameters = Parameters::parse(query);
        let (field, bytes) = message(&parameters)?;

        let as_sent =
            |name: &str| query.split('&').find(|pair| Parameters::parse(pair).all(name).next().is_some());
        let query_signature = parameters.get("Signature").map(|value| {
            let covered: Vec<&str> =
                [field, "RelayState", "SigAlg"].into_iter().filter_map(as_sent).collect();
            Ok(QuerySignature {
                covered: covered.join("&"),
                algorithm: parameters.text("SigAlg").to_owned(),
                value: decode("Signature", value)?,
            })
        });
        Self::new(&parameters, field, bytes, query_signature.transpose()?)
    }

    pub fn from_form(form: &Parameters) -> Result<Self, Refusal> {
        let (field, bytes) = message(form)?;
        Self::new(form, field, bytes, None)
    }

    fn new(
        parameters: &Parameters,
        field: &str,
        bytes: Vec<u8>,
        query_signature: Option<QuerySignature>,
    ) -> Result<Self, Refusal> {
        if bytes.len() > LARGEST_MESSAGE {
            return Err(fault(format!("it is larger than {} KiB", LARGEST_MESSAGE / 1024)));
        }
        if parameters.is_garbled("RelayState") {
            return Err(fault("its RelayState is not UTF-8, so it cannot come back as it was"));
        }
        if parameters.text("RelayState").len() > LONGEST_RELAY_STATE {
            return Err(Refusal::TooLong { field: "RelayState", most: LONGEST_RELAY_STATE });
        }
        let xml = String::from_utf8(bytes)
            .map_err(|_| fault("it is not UTF-8 text"))?
            .trim_start_matches('\u{feff}')
            .to_owned();
        let issuer = xml::parse(&xml)?.root_element().first(ASSERTION, "Issuer").map(Reading::content);
        let issuer = issuer.ok_or_else(|| fault("it names no Issuer"))?;
        Ok(Self {
            issuer,
            is_request: field == REQUEST,
            relay_state: parameters.owned("RelayState"),
            xml,
            query_signature,
        })
    }

    /// Whether it says that a logout has succeeded. It is believed for where it came from, so no signature is checked.
    pub fn confirms_logout(&self) -> bool {
        super::logout::soap_answer_confirms(&self.xml)
    }

    /// `sender` is the service provider that `issuer` names, and `endpoint` the address that it arrived at.
    pub fn accept(self, sender: &SamlSettings, endpoint: &str, now: Timestamp) -> Result<Accepted, Refusal> {
        let certificates: Vec<X509> = sender
            .signing_certificates
            .iter()
            .filter_map(|pem| X509::from_pem(pem.as_bytes()).ok())
            .collect();
        let document = xml::parse(&self.xml)?;
        let signed = match &self.query_signature {
            // With no certificate to check it against, a signature counts for nothing.
            _ if certificates.is_empty() => None,
            Some(signature) => Some(signature.verify(&certificates).map(|()| self.xml.clone())?),
            None if signature::is_signed(document.root_element()) => {
                Some(signature::verify(&self.xml, document.root_element(), &certificates)?)
            }
            None => None,
        };
        let is_signed = signed.is_some();
        if !is_signed && self.is_request && sender.require_signed_requests {
            return Err(fault("it is not signed, and this application's requests must be"));
        }
        let xml = signed.unwrap_or_else(|| self.xml.clone());
        let id = check_envelope(xml::parse(&xml)?.root_element(), endpoint, is_signed, now)?;
        Ok(Accepted { id, is_signed, relay_state: self.relay_state, xml })
    }
}

fn message(parameters: &Parameters) -> Result<(&'static str, Vec<u8>), Refusal> {
    if let Some(name) = parameters.repeated() {
        return Err(fault(format!("the parameter {name} was given more than once")));
    }
    match (parameters.get(REQUEST), parameters.get(RESPONSE)) {
        (Some(value), None) => Ok((REQUEST, inflated(REQUEST, decode(REQUEST, value)?)?)),
        (None, Some(value)) => Ok((RESPONSE, inflated(RESPONSE, decode(RESPONSE, value)?)?)),
        _ => Err(fault("there must be either a SAMLRequest or a SAMLResponse")),
    }
}

/// Only the Redirect binding compresses, but libraries mix the two up.
fn inflated(field: &str, sent: Vec<u8>) -> Result<Vec<u8>, Refusal> {
    let is_xml = |text: &str| text.trim_start_matches('\u{feff}').trim_start().starts_with('<');
    if std::str::from_utf8(&sent).is_ok_and(is_xml) {
        return Ok(sent);
    }
    let mut bytes = Vec::new();
    let read = DeflateDecoder::new(sent.as_slice()).take(LARGEST_MESSAGE as u64 + 1).read_to_end(&mut bytes);
    read.map(|_| bytes).map_err(|_| fault(format!("{field} is not DEFLATE-compressed, nor XML in UTF-8")))
}

/// Gives the message's id.
fn check_envelope(
    root: Node<'_, '_>,
    endpoint: &str,
    is_signed: bool,
    now: Timestamp,
) -> Result<String, Refusal> {
    if root.attribute("Version") != Some("2.0") {
        return Err(fault("its Version is not 2.0"));
    }
    match root.attribute("Destination") {
        // The provider's copy of the address may carry our own parameters, such as `client`.
        Some(other) if other.split('?').next() != Some(endpoint) => {
            return Err(fault(format!("its Destination is {other}, not {endpoint}")));
        }
        None if is_signed => return Err(fault("it is signed but has no Destination")),
        _ => {}
    }
    // SAML's times are UTC, whether or not they say so.
    let time = |name| {
        root.attribute(name)
            .and_then(|text| text.parse::<Timestamp>().or_else(|_| format!("{text}Z").parse()).ok())
    };
    let issued = time("IssueInstant").ok_or_else(|| fault("it has no valid IssueInstant"))?;
    if issued + FRESH_FOR < now
        || now + FRESH_FOR < issued
        || time("NotOnOrAfter").is_some_and(|end| end + Span::minutes(1) <= now)
    {
        return Err(fault(format!(
            "it has expired or is not valid yet: it was issued at {issued}, and the time here is {now}"
        )));
    }
    let id = root
        .attribute("ID")
        .filter(|id| (1..=256).contains(&id.len()) && id.chars().all(|c| c.is_ascii_graphic()));
    Ok(id.ok_or_else(|| fault("it has no usable ID"))?.to_owned())
}

impl QuerySignature {
    fn verify(&self, certificates: &[X509]) -> Result<(), Refusal> {
        let digest = match self.algorithm.strip_prefix("http://www.w3.org/2001/04/xmldsig-more#rsa-") {
            Some("sha256") => MessageDigest::sha256(),
            Some("sha384") => MessageDigest::sha384(),
            Some("sha512") => MessageDigest::sha512(),
            _ => return Err(signature::invalid()),
        };
        let holds = |certificate: &X509| {
            Verifier::new(digest, &*certificate.public_key()?)?
                .verify_oneshot(&self.value, self.covered.as_bytes())
        };
        if certificates.iter().any(|certificate| holds(certificate).unwrap_or(false)) {
            Ok(())
        } else {
            Err(signature::invalid())
        }
    }
}

impl Accepted {
    /// Hands the root element to `read`, if it is the expected kind of message.
    pub(super) fn read<T>(
        &self,
        name: &str,
        read: impl FnOnce(Node<'_, '_>) -> Result<T, Refusal>,
    ) -> Result<T, Refusal> {
        let document = xml::parse(&self.xml)?;
        let root = document.root_element();
        if root.has_tag_name((PROTOCOL, name)) {
            read(root)
        } else {
            Err(fault(format!("it is not a SAML 2.0 {name}")))
        }
    }
}

/// A signed message, ready to go.
#[derive(Debug)]
pub enum Outgoing {
    Redirect(String),
    Post { address: String, fields: Parameters },
    Soap { address: String, envelope: String },
}

pub(super) fn post(address: &str, field: &str, message: &Element, relay_state: Option<&str>) -> Outgoing {
    let fields = Parameters::default()
        .with(field, &STANDARD.encode(message.to_string()))
        .with_optional("RelayState", relay_state);
    Outgoing::Post { address: address.to_owned(), fields }
}

impl Issuer<'_> {
    pub(super) fn send(
        &self,
        binding: Binding,
        address: &str,
        field: &str,
        message: Element,
        relay_state: Option<&str>,
    ) -> crate::Result<Outgoing> {
        send(self.keys.saml_signer()?, binding, address, field, message, relay_state)
    }
}

pub(crate) fn send(
    key: &CertifiedKey,
    binding: Binding,
    address: &str,
    field: &str,
    message: Element,
    relay_state: Option<&str>,
) -> crate::Result<Outgoing> {
    let message = message.with("Destination", address);
    Ok(match binding {
        Binding::Post => post(address, field, &signature::sign(message, key)?, relay_state),
        Binding::Soap => {
            let envelope =
                Element::new("soap:Envelope").with("xmlns:soap", "http://schemas.xmlsoap.org/soap/envelope/");
            let envelope = envelope.child(Element::new("soap:Body").child(signature::sign(message, key)?));
            Outgoing::Soap { address: address.to_owned(), envelope: envelope.to_string() }
        }
        Binding::Redirect => {
            let mut deflater = DeflateEncoder::new(Vec::new(), Compression::default());
            let deflated = write!(deflater, "{message}")
                .and_then(|()| deflater.finish())
                .map_err(|cause| Error::Xml(cause.to_string()))?;
            let covered = Parameters::default()
                .with(field, &STANDARD.encode(deflated))
                .with_optional("RelayState", relay_state)
                .with("SigAlg", signature::RSA_SHA256)
                .encode_as_python_does();
            let signature =
                Parameters::default().with("Signature", &signature::sign_bytes(key, covered.as_bytes())?);
            let separator = if address.contains('?') { '&' } else { '?' };
            Outgoing::Redirect(signature.append_to(&format!("{address}{separator}{covered}")))
        }
    })
}
