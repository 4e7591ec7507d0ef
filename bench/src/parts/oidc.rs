//! Technical tokens and single sign-on. Placet and oidc-provider get the same requests and the same checks.

use std::time::Duration;

use anyhow::{Context, Result, ensure};
use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use josekit::jwk::Jwk;
use josekit::jws::{self, JwsVerifier, RS256};
use placet_federation::secret;
use serde_json::Value;

use crate::agent::{Agent, encode};
use crate::load::{CROWD, Rig, Round};
use crate::peers::{Peer, openssl_speed};
use crate::report::Report;
use crate::report::Target::AtLeast;
use crate::site::{Node, TECHNICAL, with_secret};
use crate::{Options, data};

/// Every token's claims are checked, and one signature in so many.
const VERIFIED: u32 = 50;

struct Application {
    agent: Agent,
    key: Box<dyn JwsVerifier>,
}

impl Application {
    async fn at(port: u16) -> Result<Self> {
        let published = Agent::new(port).get("/oidc/jwks").await?.json()?;
        let key = published["keys"].as_array().into_iter().flatten().find(|key| key["kty"] == "RSA");
        let key = Jwk::from_bytes(key.context("no RSA key")?.to_string())?;
        Ok(Self { agent: with_secret(port, "portal"), key: Box::new(RS256.verifier_from_jwk(&key)?) })
    }

    fn claims(&self, token: &Value) -> Result<Value> {
        let token = token.as_str().context("no token")?;
        if fastrand::u32(..VERIFIED) == 0 {
            jws::deserialize_compact(token, self.key.as_ref())?;
        }
        Ok(serde_json::from_slice(&URL_SAFE_NO_PAD.decode(token.split('.').nth(1).context("not a JWT")?)?)?)
    }

    async fn get_token(&mut self) -> Result<()> {
        let tokens = self.agent.post_form("/oidc/token", TECHNICAL).await?.is(200)?.json()?;
        ensure!(self.claims(&tokens["access_token"])?["client_id"] == "portal", "a wrong token: {tokens}");
        Ok(())
    }
}

struct SignIn {
    browser: Agent,
    application: Application,
    subject: String,
    roles: String,
}

impl SignIn {
    async fn run(&mut self) -> Result<()> {
        let (verifier, nonce) = (secret::token()?, fastrand::u64(..).to_string());
        let back = format!("{}/back", data::PORTAL);
        let query = encode(&[
            ("response_type", "code"),
            ("client_id", "portal"),
            ("scope", "openid"),
            ("redirect_uri", &back),
            ("nonce", &nonce),
            ("login_hint", &self.subject),
            ("code_challenge", &secret::hash(&verifier)),
            ("code_challenge_method", "S256"),
        ]);
        let answer = self.browser.get(&format!("/oidc/authorize?{query}")).await?;
        let code = self.browser.follow(answer).await?.onward("code")?;
        let form = [
            ("grant_type", "authorization_code"),
            ("code", &code),
            ("redirect_uri", &back),
            ("code_verifier", &verifier),
        ];
        let tokens = self.application.agent.post_form("/oidc/token", &form).await?.is(200)?.json()?;
        let (id, access) = (
            self.application.claims(&tokens["id_token"])?,
            self.application.claims(&tokens["access_token"])?,
        );
        ensure!(
            id["sub"] == self.subject && id["nonce"] == nonce && id["ail_programs"] == self.roles,
            "wrong: {id}"
        );
        ensure!(access["sub"] == self.subject && tokens["refresh_token"].is_string(), "wrong: {tokens}");
        Ok(())
    }
}

fn applications(ports: &[u16], rig: &Rig) -> Result<Vec<Application>> {
    ports.iter().cycle().take(CROWD as usize).map(|port| rig.wait(Application::at(*port))).collect()
}

pub fn tokens(options: &Options, node: &Node<'_>, rig: &Rig, report: &mut Report) -> Result<()> {
    let peer = Peer::oidc_provider(options, rig)?;
    let [placet, other, rsa] = rig.take_turns([
        &mut rig.crowd(applications(&[node.port], rig)?, Application::get_token),
        &mut rig.crowd(applications(&peer.ports, rig)?, Application::get_token),
        &mut openssl_speed,
    ])?;
    report.compare("Technical tokens", placet.rate(), ("oidc-provider", other.rate()), AtLeast(2.0));
    report.compare("Technical tokens", placet.rate(), ("RSA", rsa.rate()), AtLeast(0.75));
    Ok(())
}

/// The trial of people who are signed in at Placet, and go on to the portal.
pub fn sign_ons(node: &Node<'_>, rig: &Rig) -> Result<impl FnMut(Duration) -> Result<Round>> {
    let callers = applications(&[node.port], rig)?.into_iter().map(|application| {
        let (browser, person) = node.visitor();
        SignIn {
            browser,
            application,
            subject: data::federation_id(person),
            roles: data::portal_roles(person),
        }
    });
    Ok(rig.crowd(callers, SignIn::run))
}

pub fn single_sign_on(options: &Options, node: &Node<'_>, rig: &Rig, report: &mut Report) -> Result<()> {
    let peer = Peer::oidc_provider(options, rig)?;
    let at_peer = applications(&peer.ports, rig)?.into_iter().zip(peer.ports.iter().cycle()).zip(0..).map(
        |((application, port), person)| SignIn {
            browser: Agent::new(*port),
            application,
            subject: data::federation_id(person),
            roles: data::portal_roles(0),
        },
    );
    let [placet, other] =
        rig.take_turns([&mut sign_ons(node, rig)?, &mut rig.crowd(at_peer, SignIn::run)])?;
    report.compare("OIDC single sign-on", placet.rate(), ("oidc-provider", other.rate()), AtLeast(1.5));
    Ok(())
}
