//! An application's integration contract, and its first secret.

use axum::extract::Path;
use placet_domain::{ApplicationId, role};
use placet_federation::oidc::discovery::{DISCOVERY, TOKEN};
use placet_federation::{saml, secret};
use placet_templates::pages::board::Contract;
use serde_json::json;

use crate::Result;
use crate::access::request::ENTRY;
use crate::visitor::{Posted, SignedIn};

pub async fn show(me: SignedIn, Path(id): Path<ApplicationId>) -> Result {
    me.show(&contract(&me, &id)?)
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
    Ok(Contract {
        endpoints: endpoints.into_iter().map(|(label, path)| (label, me.app.address(path))).collect(),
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
