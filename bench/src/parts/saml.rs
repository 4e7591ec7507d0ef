//! SAML single sign-on with one signature. Placet and SimpleSAMLphp get the same requests and the same checks.

use std::io::Write;
use std::process::Command;

use anyhow::{Result, anyhow, ensure};
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use flate2::Compression;
use flate2::write::DeflateEncoder;
use placet_federation::saml::{METADATA, SIGN_ON};
use samael::crypto::{CertificateDer, Crypto, CryptoProvider};

use crate::agent::{Agent, between, encode};
use crate::data;
use crate::load::{CROWD, Rig};
use crate::peers::{Peer, openssl_speed};
use crate::process::succeed;
use crate::report::Report;
use crate::report::Target::AtLeast;
use crate::site::Node;

const PEER_SIGN_ON: &str = "/saml2/idp/SSOService.php";
/// Every assertion's content is checked. xmlsec verifies one in so many.
const VERIFIED: u32 = 200;

struct SignOn {
    browser: Agent,
    /// Each browser repeats one request, which neither side minds, so that deflating it takes no time.
    request: (String, String),
    certificate: CertificateDer,
    roles: String,
}

impl SignOn {
    async fn new(mut browser: Agent, (metadata, sign_on): (&str, &str), roles: String) -> Result<Self> {
        let metadata = browser.get(metadata).await?.is(200)?.body;
        let certificate = STANDARD.decode(between(&metadata, "X509Certificate>", "<")?)?.into();
        let (id, mut deflated) =
            (format!("_{}", fastrand::u64(..)), DeflateEncoder::new(Vec::new(), Compression::fast()));
        write!(
            deflated,
            "<AuthnRequest xmlns='urn:oasis:names:tc:SAML:2.0:protocol' ID='{id}' Version='2.0' \
             IssueInstant='{}'>\
             <Issuer xmlns='urn:oasis:names:tc:SAML:2.0:assertion'>{}</Issuer></AuthnRequest>",
            succeed(Command::new("date").args(["--utc", "+%FT%TZ"]))?.trim(),
            data::PORTAL
        )?;
        let address =
            format!("{sign_on}?{}", encode(&[("SAMLRequest", &STANDARD.encode(deflated.finish()?))]));
        Ok(Self { browser, request: (id, address), certificate, roles })
    }

    async fn at_peer(port: u16) -> Result<Self> {
        let paths = ("/saml2/idp/metadata.php", PEER_SIGN_ON);
        let mut this = Self::new(Agent::new(port), paths, data::portal_roles(0)).await?;
        let sent_on = this.browser.get(&this.request.1).await?;
        let form = [
            ("AuthState", &*sent_on.onward("AuthState")?),
            ("username", "person"),
            ("password", data::PASSWORD),
        ];
        this.browser.post_form("/module.php/core/loginuserpass.php", &form).await?.is(200)?;
        Ok(this)
    }

    async fn run(&mut self) -> Result<()> {
        let (id, address) = &self.request;
        let response = self.browser.get(address).await?.is(200)?.field("SAMLResponse")?;
        let xml = String::from_utf8(STANDARD.decode(response)?)?;
        let is_right = xml.contains(id) && xml.contains(&format!(">{}<", self.roles));
        ensure!(is_right && xml.matches("</ds:SignatureValue>").count() == 1, "a wrong response: {xml}");
        if fastrand::u32(..VERIFIED) == 0 {
            Crypto::reduce_xml_to_signed(&xml, std::slice::from_ref(&self.certificate), Default::default())
                .map_err(|cause| anyhow!("a wrong signature: {cause}"))?;
        }
        Ok(())
    }
}

pub fn single_sign_on(node: &Node<'_>, rig: &Rig, report: &mut Report) -> Result<()> {
    let (peer, mut at_placet, mut at_peer) = (Peer::simplesamlphp(rig)?, Vec::new(), Vec::new());
    for _ in 0..CROWD {
        let (browser, person) = node.visitor();
        at_placet.push(rig.wait(SignOn::new(browser, (METADATA, SIGN_ON), data::portal_roles(person)))?);
        at_peer.push(rig.wait(SignOn::at_peer(peer.ports[0]))?);
    }
    let [placet, other, rsa] = rig.take_turns([
        &mut rig.crowd(at_placet, SignOn::run),
        &mut rig.crowd(at_peer, SignOn::run),
        &mut openssl_speed,
    ])?;
    report.compare("SAML single sign-on", placet.rate(), ("SimpleSAMLphp", other.rate()), AtLeast(5.0));
    report.compare("SAML single sign-on", placet.rate(), ("RSA", rsa.rate()), AtLeast(0.4));
    Ok(())
}
