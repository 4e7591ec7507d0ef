//! Enveloped XML signatures.

use std::sync::{Mutex, PoisonError};

use bergshamra_c14n::C14nMode;
use openssl::base64::encode_block;
use openssl::hash::MessageDigest;
use openssl::sign::Signer;
use openssl::x509::X509;
use placet_domain::Refusal;
use roxmltree::Node;
use samael::crypto::{AllowedSignatureAlgorithm, CertificateDer, Crypto, CryptoProvider, ReduceMode};

use super::xml::Element;
use super::{ASSERTION, SIGNATURE, fault};
use crate::keys::CertifiedKey;
use crate::{Error, Result, secret};

pub const RSA_SHA256: &str = "http://www.w3.org/2001/04/xmldsig-more#rsa-sha256";
pub const SHA256: &str = "http://www.w3.org/2001/04/xmlenc#sha256";
const EXCLUSIVE: &str = "http://www.w3.org/2001/10/xml-exc-c14n#";
const ENVELOPED: &str = "http://www.w3.org/2000/09/xmldsig#enveloped-signature";

pub fn sign_bytes(key: &CertifiedKey, bytes: &[u8]) -> Result<String> {
    Ok(encode_block(&Signer::new(MessageDigest::sha256(), &key.private)?.sign_oneshot_to_vec(bytes)?))
}

fn canonical(element: &Element) -> Result<Vec<u8>> {
    bergshamra_c14n::canonicalize::<&str>(&element.to_string(), C14nMode::Exclusive, None, &[])
        .map_err(|cause| Error::Xml(cause.to_string()))
}

pub fn key_info(certificate: &str) -> Element {
    let data = Element::new("ds:X509Data").child(Element::new("ds:X509Certificate").text(certificate));
    Element::new("ds:KeyInfo").with("xmlns:ds", SIGNATURE).child(data)
}

/// Puts the signature after the issuer, where the schema wants it.
pub fn sign(mut element: Element, key: &CertifiedKey) -> Result<Element> {
    let algorithm = |name, uri| Element::new(name).with("Algorithm", uri);
    let reference = Element::new("ds:Reference")
        .with("URI", format!("#{}", element.id()))
        .child(
            Element::new("ds:Transforms")
                .children([ENVELOPED, EXCLUSIVE].map(|uri| algorithm("ds:Transform", uri))),
        )
        .child(algorithm("ds:DigestMethod", SHA256))
        .child(Element::new("ds:DigestValue").text(encode_block(&secret::sha256(&canonical(&element)?))));
    let signed_info = Element::new("ds:SignedInfo").with("xmlns:ds", SIGNATURE).children([
        algorithm("ds:CanonicalizationMethod", EXCLUSIVE),
        algorithm("ds:SignatureMethod", RSA_SHA256),
        reference,
    ]);
    let value = Element::new("ds:SignatureValue").text(sign_bytes(key, &canonical(&signed_info)?)?);
    let signature = Element::new("ds:Signature").with("xmlns:ds", SIGNATURE);
    element.children.insert(1, signature.children([signed_info, value, key_info(&key.certificate)]));
    Ok(element)
}

pub fn is_signed(root: Node<'_, '_>) -> bool {
    root.descendants().any(|node| node.has_tag_name((SIGNATURE, "Signature")))
}

/// Gives back exactly what was signed, which is all that the caller may go on to read.
pub fn verify(text: &str, root: Node<'_, '_>, certificates: &[X509]) -> std::result::Result<String, Refusal> {
    // libxml2 and xmlsec keep global state.
    static XMLSEC: Mutex<()> = Mutex::new(());
    require_saml_profile(text, root)?;
    let certificates: Vec<CertificateDer> =
        certificates.iter().filter_map(|own| own.to_der().ok()).map(Into::into).collect();
    let allowed = [
        AllowedSignatureAlgorithm::RsaSha256,
        AllowedSignatureAlgorithm::RsaSha384,
        AllowedSignatureAlgorithm::RsaSha512,
    ];
    let _turn = XMLSEC.lock().unwrap_or_else(PoisonError::into_inner);
    Crypto::reduce_xml_to_signed_with_allowed_algorithms(
        text,
        &certificates,
        ReduceMode::PreDigest,
        Some(&allowed),
    )
    .map_err(|_| invalid())
}

pub fn invalid() -> Refusal {
    fault(
        "its signature is not valid for the registered certificates, or is not RSA with SHA-256, SHA-384 or SHA-512",
    )
}

/// xmlsec would fetch any address and run any transform that a signature names, before checking it.
fn require_saml_profile(text: &str, root: Node<'_, '_>) -> std::result::Result<(), Refusal> {
    fn named<'a, 'i>(within: Node<'a, 'i>, name: &'static str) -> impl Iterator<Item = Node<'a, 'i>> {
        within.descendants().filter(move |node| node.tag_name().name() == name)
    }
    let is_harmless = |node: Node<'_, '_>| {
        node.attribute("Algorithm").is_some_and(|uri| uri == ENVELOPED || uri.starts_with(EXCLUSIVE))
    };
    // xmlsec finds an attribute by its local name, so a prefixed twin could stand in for the checked one.
    let has_twin = |node: Node<'_, '_>| {
        node.attributes()
            .any(|own| own.namespace().is_some() && ["URI", "Algorithm", "ID"].contains(&own.name()))
    };
    let covers_its_parent = |signature: Node<'_, '_>| {
        let is_assertion = |parent: &Node<'_, '_>| {
            parent.has_tag_name((ASSERTION, "Assertion")) && parent.parent() == Some(root)
        };
        let own = signature
            .parent()
            .filter(|parent| *parent == root || is_assertion(parent))
            .and_then(|parent| parent.attribute("ID"));
        own.is_some_and(|id| {
            named(signature, "Reference")
                .map(|node| node.attribute("URI"))
                .eq([Some(format!("#{id}").as_str())])
        }) && named(signature, "Transform").all(is_harmless)
            && named(signature, "Transform").count() <= 2
            && ["RetrievalMethod", "Object", "EncryptedKey"]
                .into_iter()
                .all(|name| named(signature, name).next().is_none())
    };
    // Another encoding would make xmlsec read other elements than were checked here.
    let declaration = text
        .strip_prefix("<?xml")
        .and_then(|rest| rest.split("?>").next())
        .unwrap_or_default()
        .to_lowercase();
    let follows_profile = (1..=2).contains(&named(root, "Signature").count())
        && named(root, "Signature").all(covers_its_parent)
        && !root.descendants().any(has_twin)
        && (!declaration.contains("encoding") || declaration.contains("utf-8"));
    if follows_profile {
        Ok(())
    } else {
        Err(fault("it must be UTF-8, with one enveloped signature over the whole message or its assertion"))
    }
}
