//! An application's integration contract, and its first secret.

use axum::extract::Path;
use placet_domain::catalog::saml::{Attribute, SamlSettings};
use placet_domain::{ApplicationId, role};
use placet_federation::oidc::discovery::{DISCOVERY, TOKEN};
use placet_federation::{saml, secret};
use placet_templates::pages::board::Contract;
use serde_json::json;

use crate::Result;
use crate::access::request::ENTRY;
use crate::visitor::{Posted, Query, SignedIn};

pub async fn show(me: SignedIn, Path(id): Path<ApplicationId>, Query(query): Query) -> Result {
    me.show(&Contract { is_new: query.get("added").is_some(), ..contract(&me, &id)? })
}

pub async fn make_secret(me: SignedIn, Path(id): Path<ApplicationId>, _: Posted) -> Result {
    let secret = secret::token()?;
    me.app.store.set_first_secret(&me.actor, &id, &secret::hash(&secret))?;
    me.show(&Contract { secret: Some(secret), ..contract(&me, &id)? })
}

pub async fn download(me: SignedIn, Path(id): Path<ApplicationId>) -> Result {
    let text = me.app.templates.contract(me.language(), &contract(&me, &id)?)?;
    Ok(crate::download::file(&format!("{id}-contract.md"), "text/markdown; charset=utf-8", text))
}

fn contract(me: &SignedIn, id: &ApplicationId) -> Result<Contract> {
    let (application, hash, has_secret) = me.app.store.contract(&me.actor, id)?;
    let claims = json!({
        "sub": "3f2c9a1e-7b64-4d0a-9c55-0e8d1f6b2a47",
        "client": application.all_clients().first(),
        "roles": application.roles,
        "ail_programs": role::join(&application.roles, ","),
        "ail_applications": format!("{id}:{hash}"),
    });
    let endpoints = [
        ("contract-discovery", DISCOVERY),
        ("contract-token", TOKEN),
        ("contract-saml-metadata", saml::METADATA),
        ("contract-access-request", &format!("{ENTRY}?appl={id}")),
        ("contract-api", "/api/v1/openapi.json"),
    ];
    let mut endpoints =
        Vec::from_iter(endpoints.into_iter().map(|(label, path)| (label, me.app.address(path))));
    if !application.oidc.redirect_uris.is_empty() {
        endpoints.splice(
            0..0,
            [("contract-issuer", me.app.public_url.clone()), ("contract-client-id", id.to_string())],
        );
    }
    if !application.urls.is_empty() && application.coarse_role.is_some() {
        endpoints.push(("contract-proxy", me.app.address("/_pep/auth")));
    }
    let (issuer, provider) = (me.app.issuer()?, application.saml.as_ref());
    endpoints.extend(provider.map(|own| saml_settings(&issuer, own)).unwrap_or_default());
    let launch = provider.map(|_| format!("/saml/launch/{id}"));
    Ok(Contract {
        endpoints,
        certificates: provider.map(|_| issuer.keys.saml_certificates()).unwrap_or_default(),
        saml_attributes: provider.map(attribute_names).unwrap_or_default(),
        try_at: application.home().map(|own| own.url().to_string()).or(launch),
        signed_in_at: me.app.store.last_sign_ins(&me.actor, &me.session.person.id)?.remove(id),
        is_new: false,
        claims: format!("{claims:#}"),
        saml_roles: application.roles.iter().map(|role| format!("{id}.{role}")).collect(),
        can_make_secret: !has_secret
            && application.takes_secret()
            && me.app.store.may_make_secret(&me.actor, &application)?,
        secret: None,
        application,
        hash,
    })
}

/// Both sides' settings, for a provider that does not read metadata.
fn saml_settings(
    issuer: &placet_federation::Issuer<'_>,
    provider: &SamlSettings,
) -> Vec<(&'static str, String)> {
    let word = |value: serde_json::Value| value.as_str().unwrap_or_default().to_owned();
    let mut all = vec![
        ("contract-idp-entity", issuer.entity_id()),
        ("contract-sso", format!("{}{}", issuer.url, saml::SIGN_ON)),
        ("contract-slo", format!("{}{}", issuer.url, saml::LOGOUT)),
        ("contract-sp-entity", provider.entity_id.clone()),
    ];
    all.extend(provider.acs_urls.iter().map(|own| ("contract-acs", own.to_string())));
    all.extend(provider.logout.iter().map(|own| ("contract-sp-slo", own.url.to_string())));
    all.push(("contract-name-id", word(json!(provider.name_id.unwrap_or_default()))));
    all.push(("contract-signed", word(json!(provider.sign)).replace("both", "response, assertion")));
    all.extend(provider.encrypt.then(|| ("contract-encrypted", word(json!(provider.cipher)))));
    all
}

/// Each with the name that the provider gets it under.
fn attribute_names(provider: &SamlSettings) -> Vec<(Attribute, String)> {
    let named = |own: &Attribute| Some((*own, provider.attribute_name(*own)?.to_owned()));
    <Attribute as strum::VariantArray>::VARIANTS.iter().filter_map(named).collect()
}
