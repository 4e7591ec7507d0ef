//! Our metadata out, and a service provider's in.

use openssl::x509::X509;
use placet_domain::Refusal;
use placet_domain::catalog::saml::{Binding, LogoutService, SamlSettings, Signed};
use placet_domain::catalog::upstream::SamlUpstream;
use roxmltree::Node;

use super::signature::{RSA_SHA256, SHA256, key_info};
use super::xml::{self, Element, Reading};
use super::{BINDINGS, LOGOUT, NAME_FORMATS, PROTOCOL, SIGN_ON, SIGNATURE, by_urn, fault, urn_of};
use crate::Issuer;

pub(crate) const METADATA: &str = "urn:oasis:names:tc:SAML:2.0:metadata";

impl Issuer<'_> {
    pub fn saml_metadata(&self) -> String {
        let services = |name, path| {
            [Binding::Redirect, Binding::Post].map(|binding| {
                Element::new(name)
                    .with("Binding", urn_of(&BINDINGS, binding))
                    .with("Location", format!("{}{path}", self.url))
            })
        };
        let descriptor = Element::new("md:IDPSSODescriptor")
            .with("protocolSupportEnumeration", PROTOCOL)
            .children(self.keys.saml_keys().map(|key| {
                Element::new("md:KeyDescriptor").with("use", "signing").child(key_info(&key.certificate))
            }))
            .children(services("md:SingleLogoutService", LOGOUT))
            .children(NAME_FORMATS.map(|(_, urn)| Element::new("md:NameIDFormat").text(urn)))
            .children(services("md:SingleSignOnService", SIGN_ON));
        let entity =
            Element::new("md:EntityDescriptor").with("xmlns:md", METADATA).with("entityID", self.entity_id());
        // Without this, Shibboleth SP signs with SHA-1.
        let algorithms = Element::new("md:Extensions")
            .with("xmlns:alg", "urn:oasis:names:tc:SAML:metadata:algsupport")
            .children([
                Element::new("alg:DigestMethod").with("Algorithm", SHA256),
                Element::new("alg:SigningMethod").with("Algorithm", RSA_SHA256),
            ]);
        format!(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{}\n",
            entity.with("cacheDuration", "PT1H").children([algorithms, descriptor])
        )
    }
}

/// Checks a certificate, given as PEM or as bare Base64, and gives it as PEM.
pub fn certificate(text: &str) -> Result<String, Refusal> {
    let bare =
        || X509::from_der(&openssl::base64::decode_block(&text.split_whitespace().collect::<String>())?);
    let certificate = X509::from_pem(text.as_bytes())
        .or_else(|_| bare())
        .map_err(|_| fault("a certificate cannot be read"))?;
    if !certificate.public_key().is_ok_and(|key| key.rsa().is_ok() && key.bits() >= 2048) {
        return Err(fault("a certificate's key is not RSA of 2048 bits or more"));
    }
    Ok(String::from_utf8_lossy(&certificate.to_pem().unwrap_or_default()).into_owned())
}

/// Fills in what `settings` leaves out. It never weakens what the metadata demands.
pub fn complete(settings: &mut SamlSettings, metadata: &str) -> Result<(), Refusal> {
    let document = xml::parse(metadata.trim_start())?;
    let descriptor = sole_descriptor(&document, "SPSSODescriptor", &mut settings.entity_id)?;
    settings.require_signed_requests |= descriptor.flag("AuthnRequestsSigned");
    if descriptor.flag("WantAssertionsSigned") && settings.sign == Signed::Response {
        settings.sign = Signed::Both;
    }
    if settings.acs_urls.is_empty() {
        let mut services: Vec<_> = descriptor
            .all(METADATA, "AssertionConsumerService")
            .filter(|node| binding(*node) == Some(Binding::Post))
            .collect();
        services.sort_by_key(|service| (!service.flag("isDefault"), service.has_attribute("isDefault")));
        settings.acs_urls = services
            .iter()
            .map(|service| service.attribute("Location").unwrap_or_default().parse())
            .collect::<Result<_, _>>()?;
        settings.acs_indexes = services
            .iter()
            .map(|service| service.attribute("index")?.parse().ok())
            .collect::<Option<_>>()
            .unwrap_or_default();
    }
    if settings.logout.is_empty() {
        settings.logout = descriptor
            .all(METADATA, "SingleLogoutService")
            .filter_map(logout_service)
            .collect::<Result<_, _>>()?;
    }
    if settings.signing_certificates.is_empty() {
        settings.signing_certificates = certificates(descriptor, "signing").collect::<Result<_, _>>()?;
    }
    if settings.encryption_certificate.is_none() {
        settings.encryption_certificate = certificates(descriptor, "encryption").find_map(Result::ok);
    }
    // Of the formats that it lists, persistent is the one that carries the federation id.
    let formats: Vec<String> = descriptor.all(METADATA, "NameIDFormat").map(Reading::content).collect();
    let listed = NAME_FORMATS.into_iter().find(|(_, urn)| formats.iter().any(|own| own == urn));
    settings.name_id = settings.name_id.or(listed.map(|(format, _)| format));
    Ok(())
}

fn binding(service: Node<'_, '_>) -> Option<Binding> {
    by_urn(&BINDINGS, service.attribute("Binding")?)
}

fn logout_service(node: Node<'_, '_>) -> Option<Result<LogoutService, Refusal>> {
    let (binding, url, response_url) =
        (binding(node)?, node.attribute("Location")?, node.attribute("ResponseLocation"));
    Some(url.parse().and_then(|url| {
        Ok(LogoutService { binding, url, response_url: response_url.map(str::parse).transpose()? })
    }))
}

/// A key with no stated use serves both. Of a chain, the first certificate holds the key.
fn certificates(
    descriptor: Node<'_, '_>,
    purpose: &'static str,
) -> impl Iterator<Item = Result<String, Refusal>> {
    descriptor
        .all(METADATA, "KeyDescriptor")
        .filter(move |key| key.attribute("use").is_none_or(|own| own == purpose))
        .filter_map(|key| key.descendants().find(|node| node.has_tag_name((SIGNATURE, "X509Certificate"))))
        .map(|node| certificate(&node.content()))
}

/// Fills in an upstream provider's settings.
pub fn complete_upstream(settings: &mut SamlUpstream, metadata: &str) -> Result<(), Refusal> {
    let document = xml::parse(metadata.trim_start())?;
    let descriptor = sole_descriptor(&document, "IDPSSODescriptor", &mut settings.entity_id)?;
    let service = descriptor
        .all(METADATA, "SingleSignOnService")
        .find(|node| binding(*node) == Some(Binding::Redirect));
    settings.sso_url = service.and_then(|own| own.attribute("Location")).map(str::parse).transpose()?;
    // A key of a kind that Placet cannot use must not keep out the new one beside it.
    let (usable, faults): (Vec<_>, Vec<_>) = certificates(descriptor, "signing").partition(Result::is_ok);
    settings.certificates =
        if usable.is_empty() { faults } else { usable }.into_iter().collect::<Result<_, _>>()?;
    Ok(())
}

/// The earliest `validUntil` on the provider's descriptor or around it.
pub(crate) fn upstream_valid_until(metadata: &str, entity_id: &str) -> Option<placet_domain::Timestamp> {
    let document = xml::parse(metadata.trim_start()).ok()?;
    let descriptor = sole_descriptor(&document, "IDPSSODescriptor", &mut entity_id.to_owned()).ok()?;
    descriptor.ancestors().filter_map(|node| node.attribute("validUntil")?.parse().ok()).min()
}

/// Among several, `entity_id` picks; if it is empty, it is filled in.
fn sole_descriptor<'a, 'input>(
    document: &'a roxmltree::Document<'input>,
    kind: &str,
    entity_id: &mut String,
) -> Result<Node<'a, 'input>, Refusal> {
    let own_id = |descriptor: Node<'a, '_>| {
        descriptor.parent().and_then(|entity| entity.attribute("entityID")).unwrap_or_default()
    };
    let all = document.descendants().filter(|node| node.has_tag_name((METADATA, kind)));
    let party = if kind == "SPSSODescriptor" { "service provider" } else { "identity provider" };
    match all.filter(|node| entity_id.is_empty() || own_id(*node) == entity_id).collect::<Vec<_>>()[..] {
        [only] => {
            own_id(only).clone_into(entity_id);
            Ok(only)
        }
        [] => Err(fault(format!("it describes no {party}, or none with this entity_id"))),
        _ => Err(fault(format!("it describes more than one {party}; pick one with entity_id"))),
    }
}
