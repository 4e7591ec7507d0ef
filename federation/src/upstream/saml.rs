//! Placet as a SAML service provider.

use openssl::x509::X509;
use placet_domain::catalog::saml::Binding;
use placet_domain::catalog::upstream::{Comparison, NameIdPolicy, SamlUpstream, Upstream};
use placet_domain::sign_in::identity::{Identity, Mishap};
use placet_domain::{Level, Timestamp};
use roxmltree::Node;

use super::{Outcome, SKEW, Statement, Wish, because, invalid, require_fresh};
use crate::Issuer;
use crate::master_key::MasterKey;
use crate::parameters::Parameters;
use crate::saml::binding::{self, Outgoing, REQUEST, RESPONSE};
use crate::saml::xml::{self, Element, Reading};
use crate::saml::{ASSERTION, BINDINGS, PROTOCOL, SIGNATURE, encryption, signature, urn_of};

pub struct ServiceProvider<'a> {
    pub upstream: &'a Upstream,
    pub settings: &'a SamlUpstream,
    pub issuer: Issuer<'a>,
    pub master: &'a MasterKey,
}

/// A posted response, of which nothing is trusted yet.
pub struct Response {
    pub attempt: String,
    xml: String,
}

impl Response {
    /// One that answers no request has no attempt, and so is never accepted.
    pub fn read(form: &Parameters) -> Outcome<Self> {
        let xml = String::from_utf8(binding::decode(RESPONSE, form.text(RESPONSE)).map_err(invalid)?)
            .map_err(invalid)?;
        let attempt = xml::parse(&xml)
            .map_err(invalid)?
            .root_element()
            .attribute("InResponseTo")
            .and_then(|id| id.strip_prefix('_'))
            .map(str::to_owned);
        Ok(Self { attempt: attempt.ok_or_else(|| invalid("the response answers no request"))?, xml })
    }
}

fn require(holds: bool, fault: &str) -> Outcome<()> {
    if holds { Ok(()) } else { Err(invalid(fault)) }
}

fn time(node: Node<'_, '_>, attribute: &str) -> Option<Timestamp> {
    node.attribute(attribute).map(|text| text.parse().unwrap_or_default())
}

impl ServiceProvider<'_> {
    fn address(&self, page: &str) -> String {
        format!("{}/upstream/{}/{page}", self.issuer.url, self.upstream.id)
    }

    pub fn metadata(&self) -> String {
        let keys = self.issuer.keys.upstream_certificates().map(|(purpose, certificate)| {
            Element::new("md:KeyDescriptor").with("use", purpose).child(signature::key_info(certificate))
        });
        let service = Element::new("md:AssertionConsumerService")
            .with("Binding", urn_of(&BINDINGS, Binding::Post))
            .with("Location", self.address("callback"))
            .with("index", 0);
        let descriptor = Element::new("md:SPSSODescriptor")
            .with("protocolSupportEnumeration", PROTOCOL)
            .with("AuthnRequestsSigned", true);
        let entity = Element::new("md:EntityDescriptor")
            .with("xmlns:md", crate::saml::metadata::METADATA)
            .with("entityID", self.address("metadata"));
        format!("{}\n", entity.child(descriptor.children(keys).child(service)))
    }

    fn requested_context(&self, needed: Level) -> Option<Element> {
        let mut classes = self.upstream.names_for(needed);
        let comparison = match self.settings.comparison.unwrap_or(Comparison::Minimum) {
            Comparison::None => return None,
            Comparison::Exact => "exact",
            Comparison::Minimum => {
                classes.truncate(1);
                "minimum"
            }
        };
        let references = classes.iter().map(|class| Element::new("saml:AuthnContextClassRef").text(class));
        (needed > self.upstream.level_of([]) && !classes.is_empty()).then(|| {
            Element::new("samlp:RequestedAuthnContext").with("Comparison", comparison).children(references)
        })
    }

    fn name_id_policy(&self) -> Option<Element> {
        let format = match self.settings.name_id_policy {
            None => None,
            Some(NameIdPolicy::None) => return None,
            Some(NameIdPolicy::Persistent) => Some("urn:oasis:names:tc:SAML:2.0:nameid-format:persistent"),
            Some(NameIdPolicy::Transient) => Some("urn:oasis:names:tc:SAML:2.0:nameid-format:transient"),
            Some(NameIdPolicy::Email) => Some("urn:oasis:names:tc:SAML:1.1:nameid-format:emailAddress"),
            Some(NameIdPolicy::Unspecified) => Some("urn:oasis:names:tc:SAML:1.1:nameid-format:unspecified"),
        };
        Some(Element::new("samlp:NameIDPolicy").with_optional("Format", format).with("AllowCreate", true))
    }

    /// Where to send the browser.
    pub fn begin(&self, wish: &Wish<'_>) -> Outcome<String> {
        let unfetched = || because(Mishap::Unreachable, "its metadata has yet to be fetched");
        let address = self.settings.sso_url.as_ref().ok_or_else(unfetched)?.as_str();
        let request = self
            .issuer
            .begin_as(&self.address("metadata"), "samlp:AuthnRequest", &format!("_{}", wish.attempt))
            .with("AssertionConsumerServiceURL", self.address("callback"))
            .with("ProtocolBinding", urn_of(&BINDINGS, Binding::Post))
            .with_optional("IsPassive", wish.passive.then_some(true))
            .with_optional("ForceAuthn", (wish.fresh && !wish.passive).then_some(true))
            .children(self.name_id_policy())
            .children(self.requested_context(wish.level));
        let sent = self
            .issuer
            .keys
            .upstream_signer()
            .and_then(|key| binding::send(key, Binding::Redirect, address, REQUEST, request, None));
        match sent.map_err(invalid)? {
            Outgoing::Redirect(address) => Ok(address),
            other => Err(invalid(format!("{other:?}"))),
        }
    }

    pub fn finish(&self, response: &Response) -> Outcome<Identity> {
        let document = xml::parse(&response.xml).map_err(invalid)?;
        let root = document.root_element();
        // A refusal needs no signature: it signs nobody in.
        let codes = root.first(PROTOCOL, "Status").into_iter().flat_map(|status| status.descendants());
        match codes.filter_map(|code| code.attribute("Value")?.rsplit(':').next()).collect::<Vec<_>>()[..] {
            ["Success", ..] => {}
            [.., "NoPassive"] => return Err(Mishap::NobodyThere),
            [.., "AuthnFailed" | "RequestDenied"] => return Err(Mishap::Cancelled),
            ref other => return Err(invalid(format!("its status is {other:?}"))),
        }
        require(
            root.attribute("Destination").is_none_or(|address| address == self.address("callback")),
            "its Destination is not ours",
        )?;
        let signed = self.signed_assertion(&response.xml, root)?;
        let document = xml::parse(&signed).map_err(invalid)?;
        let assertion = document
            .descendants()
            .find(|node| node.has_tag_name((ASSERTION, "Assertion")))
            .ok_or_else(|| invalid("it has no assertion"))?;
        self.check(assertion, &response.attempt)?;
        self.statement(assertion).into_identity(self.upstream, self.master, self.issuer.keys.now)
    }

    /// XML that a signature covers all of, and that holds the assertion in the clear.
    fn signed_assertion(&self, text: &str, root: Node<'_, '_>) -> Outcome<String> {
        let certificates: Vec<X509> =
            self.settings.certificates.iter().filter_map(|pem| X509::from_pem(pem.as_bytes()).ok()).collect();
        let verify = |text: &str| {
            signature::verify(text, xml::parse(text).map_err(invalid)?.root_element(), &certificates)
                .map_err(invalid)
        };
        let assertions = root
            .descendants()
            .filter(|node| ["Assertion", "EncryptedAssertion"].contains(&node.tag_name().name()));
        require(assertions.count() == 1, "it must have exactly one assertion")?;
        let Some(as_sent) = root.first(ASSERTION, "EncryptedAssertion") else {
            require(
                self.upstream.encrypted != Some(true),
                "its assertion is not encrypted, and this provider's must be",
            )?;
            return verify(text);
        };
        let is_signed = root.first(SIGNATURE, "Signature").is_some();
        let covered = if is_signed { verify(text)? } else { text.to_owned() };
        let document = xml::parse(&covered).map_err(invalid)?;
        let encrypted = document.root_element().first(ASSERTION, "EncryptedAssertion");
        let plain = encrypted.and_then(|node| encryption::decrypt(node, &self.issuer.keys, is_signed));
        let plain = plain
            .ok_or_else(|| invalid("its assertion cannot be decrypted (AES-CBC needs a signed response)"))?;
        // The assertion may rely on prefixes that were declared around it.
        let declare = |own: &roxmltree::Namespace<'_>| {
            format!(
                " xmlns{}=\"{}\"",
                own.name().map(|name| format!(":{name}")).unwrap_or_default(),
                quick_xml::escape::escape(own.uri())
            )
        };
        let wrapped = format!(
            "<decrypted{}>{plain}</decrypted>",
            as_sent.namespaces().map(declare).collect::<String>()
        );
        if is_signed { Ok(wrapped) } else { verify(&wrapped) }
    }

    fn check(&self, assertion: Node<'_, '_>, attempt: &str) -> Outcome<()> {
        let now = self.issuer.keys.now;
        let holds_now = |node: Node<'_, '_>| {
            time(node, "NotBefore").is_none_or(|start| start <= now + SKEW)
                && time(node, "NotOnOrAfter").is_none_or(|end| now < end + SKEW)
        };
        require(
            assertion.first(ASSERTION, "Issuer").is_some_and(|own| own.content() == self.settings.entity_id),
            "its Issuer is another",
        )?;
        require_fresh(time(assertion, "IssueInstant").unwrap_or_default(), now)?;

        let conditions = assertion
            .first(ASSERTION, "Conditions")
            .filter(|own| holds_now(*own))
            .ok_or_else(|| invalid("its conditions are missing or do not hold now"))?;
        let names_us = |restriction: Node<'_, '_>| {
            restriction.all(ASSERTION, "Audience").any(|own| own.content() == self.address("metadata"))
        };
        let restrictions: Vec<_> = conditions.all(ASSERTION, "AudienceRestriction").collect();
        require(
            !restrictions.is_empty() && restrictions.into_iter().all(names_us),
            "its Audience is not us",
        )?;

        let confirmations = assertion
            .first(ASSERTION, "Subject")
            .into_iter()
            .flat_map(|subject| subject.all(ASSERTION, "SubjectConfirmation"));
        let mut bearers = confirmations
            .filter(|own| own.attribute("Method").is_some_and(|method| method.ends_with(":bearer")))
            .filter_map(|own| own.first(ASSERTION, "SubjectConfirmationData"));
        let is_ours = |data: Node<'_, '_>| {
            data.attribute("Recipient") == Some(&self.address("callback"))
                && data.attribute("InResponseTo") == Some(&format!("_{attempt}"))
                && holds_now(data)
        };
        require(bearers.any(is_ours), "it is not confirmed for this request and this address")?;
        require(assertion.first(ASSERTION, "AuthnStatement").is_some(), "it tells of no sign-in")
    }

    fn statement(&self, assertion: Node<'_, '_>) -> Statement {
        let named = |name: &'static str| {
            assertion.descendants().filter(move |node| node.has_tag_name((ASSERTION, name)))
        };
        let name_id =
            assertion.first(ASSERTION, "Subject").and_then(|subject| subject.first(ASSERTION, "NameID"));
        // An address changes and gets handed on, so it is no more an identifier than a transient name is.
        let is_stable = |name: &Node<'_, '_>| {
            !name
                .attribute("Format")
                .is_some_and(|format| format.ends_with(":transient") || format.ends_with(":emailAddress"))
        };
        let classes: Vec<String> = named("AuthnContextClassRef").map(Reading::content).collect();
        let subject = name_id.filter(is_stable).map(Reading::content);
        let attributes = named("Attribute").filter_map(|own| {
            Some((own.attribute("Name")?.to_owned(), own.first(ASSERTION, "AttributeValue")?.content()))
        });
        Statement {
            claims: attributes.chain(subject.clone().map(|own| ("NameID".to_owned(), own))).collect(),
            subject,
            tenant: None,
            level: self.upstream.level_of(classes.iter().map(String::as_str)),
            verified: super::Vouched::Any,
            signed_in_at: named("AuthnStatement").find_map(|own| time(own, "AuthnInstant")),
        }
    }
}
