//! Readies a catalog for the store, whether it comes from a file, the console or the API: hashes and seals
//! its secrets, and reads its documents. Nothing here opens a file or reads a variable.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use placet_domain::Refusal;
use placet_domain::address::WebAddress;
use placet_domain::catalog::application::Application;
use placet_domain::catalog::directory::Directory;
use placet_domain::catalog::secret::Secret;
use placet_domain::catalog::theme::Logo;
use placet_domain::catalog::{Attachments, Catalog};
use placet_domain::people::person::check_password;
use placet_domain::sign_in::password::check_guessable;

use crate::master_key::MasterKey;
use crate::oidc::client_assertion::check_key_set;
use crate::saml::metadata;
use crate::totp::Totp;
use crate::{Error, Result, ldap, password, secret, webhook};

/// An application's secret gets a fast hash, so it must be too long to guess.
const SHORTEST_SECRET: usize = 16;
const LARGEST_LOGO: usize = 512 * 1024;
const LOGO_TYPES: [&str; 4] = ["image/svg+xml", "image/png", "image/jpeg", "image/webp"];

fn fault(text: impl ToString) -> Error {
    Refusal::BadCatalog { faults: text.to_string() }.into()
}

/// Says which entry a refusal is about.
fn within<T>(kind: &str, id: &impl std::fmt::Display, work: impl FnOnce() -> Result<T>) -> Result<T> {
    work().map_err(|error| match error {
        Error::Refused(Refusal::BadCatalog { faults }) => fault(format!("{kind} \"{id}\": {faults}")),
        Error::Refused(refusal) => fault(format!("{kind} \"{id}\": {refusal}")),
        failed => failed,
    })
}

fn text(secret: &Secret) -> Result<&str> {
    if let Secret::Text(text) = secret {
        Ok(text)
    } else {
        Err(fault("only a catalog file can name a variable or a file"))
    }
}

/// `stored` is what the store holds for these entries. Call [`seal`] next if [`needs_sealing`].
pub fn prepare(catalog: &mut Catalog, stored: &Attachments) -> Result<Attachments> {
    let mut attachments = Attachments::default();
    // Hashing is slow, and only a first password is set.
    for user in catalog.users.iter().filter(|user| !stored.password_hashes.contains_key(&user.username)) {
        let Some(initial) = &user.password else { continue };
        let hash = within("user", &user.username, || {
            check_password(text(initial)?).map(|()| password::hash(text(initial)?))?
        })?;
        attachments.password_hashes.insert(user.username.clone(), hash);
    }
    for application in &mut catalog.applications {
        let id = application.id.clone();
        let hash = within("application", &id, || {
            read_documents(application)
                .and_then(|()| application.secret.as_ref().map(secret_hash).transpose())
        })?;
        attachments.secret_hashes.extend(hash.map(|hash| (id, hash)));
    }
    for upstream in &mut catalog.upstreams {
        upstream.apply_preset();
        if let Some((given, saml)) =
            upstream.saml.as_mut().and_then(|saml| Some((saml.metadata.take()?, saml)))
        {
            match WebAddress::parse(&given) {
                Ok(address) => saml.metadata_url = Some(address),
                Err(_) => {
                    within("upstream", &upstream.id, || Ok(metadata::complete_upstream(saml, &given)?))?
                }
            }
        }
    }
    for directory in &mut catalog.directories {
        within("directory", &directory.id.clone(), || ldap::prepare(directory).map_err(fault))?;
    }
    for theme in &mut catalog.themes {
        if let Some(given) = &mut theme.logo {
            let logo = within("theme", &theme.id, || read_logo(given))?;
            given.clone_from(&logo.media_type);
            attachments.logos.insert(theme.id.clone(), logo);
        }
    }
    Ok(attachments)
}

/// About the initial passwords that a person could not choose. They are set all the same, as in earlier releases.
pub fn warnings(catalog: &Catalog, stored: &Attachments) -> Vec<String> {
    let new = catalog.users.iter().filter(|user| !stored.password_hashes.contains_key(&user.username));
    new.filter_map(|user| {
        let names = [user.username.as_str(), user.email.as_str(), user.name.as_str()];
        let refusal = check_guessable(text(user.password.as_ref()?).ok()?, names).err()?;
        Some(format!("user \"{}\": {refusal}", user.username))
    })
    .chain(catalog.warnings())
    .collect()
}

pub fn needs_sealing(catalog: &Catalog) -> bool {
    !catalog.upstreams.is_empty()
        || !catalog.directories.is_empty()
        || catalog.users.iter().any(|user| user.totp_secret.is_some())
        || catalog.applications.iter().any(|application| application.webhook.is_some())
}

/// The secrets that must be read back: TOTP seeds, the upstreams' client secrets, the webhooks' and the directories'.
pub fn seal(
    catalog: &Catalog,
    stored: &Attachments,
    master: &MasterKey,
    attachments: &mut Attachments,
) -> Result<()> {
    for (user, given) in catalog.users.iter().filter_map(|user| Some((user, user.totp_secret.as_ref()?))) {
        let read = || {
            Totp::parse(text(given)?).ok_or_else(|| fault("totp_secret must be 16 or more Base32 characters"))
        };
        attachments
            .sealed_totp_secrets
            .insert(user.username.clone(), within("user", &user.username, read)?.seal(master)?);
    }
    for (id, oidc) in
        catalog.upstreams.iter().filter_map(|upstream| Some((&upstream.id, upstream.oidc.as_ref()?)))
    {
        let (given, before) = (
            within("upstream", id, || oidc.secret.as_ref().map(text).transpose())?,
            stored.sealed_client_secrets.get(id),
        );
        let kept = unchanged(before, given, |sealed| master.open_client_secret(id, sealed));
        let sealed = kept
            .cloned()
            .map(Ok)
            .or_else(|| given.filter(|own| !own.is_empty()).map(|own| master.seal_client_secret(id, own)));
        attachments.sealed_client_secrets.extend(sealed.transpose()?.map(|sealed| (id.clone(), sealed)));
    }
    for (id, hook) in catalog
        .applications
        .iter()
        .filter_map(|application| Some((&application.id, application.webhook.as_ref()?)))
    {
        let given = within("application", id, || hook.secret.as_ref().map(webhook_secret).transpose())?;
        let kept = unchanged(stored.sealed_webhook_secrets.get(id), given, |sealed| {
            master.open_webhook_secret(id, sealed)
        });
        let sealed = kept
            .cloned()
            .map_or_else(|| master.seal_webhook_secret(id, given.unwrap_or(&webhook::new_secret()?)), Ok)?;
        attachments.sealed_webhook_secrets.insert(id.clone(), sealed);
    }
    for Directory { id, password, .. } in catalog.directories.iter().filter(|own| own.bind_dn.is_some()) {
        let sealed = within("directory", id, || {
            let given = password.as_ref().map(text).transpose()?;
            let kept = unchanged(stored.sealed_bind_passwords.get(id), given, |sealed| {
                master.open_bind_password(id, Some(sealed))
            });
            match (kept, given.filter(|own| !own.is_empty())) {
                (Some(kept), _) => Ok(kept.clone()),
                (None, Some(given)) => master.seal_bind_password(id, given),
                (None, None) => {
                    Err(fault("bind_dn needs a password, and a new server or bind_dn needs it again"))
                }
            }
        })?;
        attachments.sealed_bind_passwords.insert(id.clone(), sealed);
    }
    Ok(())
}

/// The stored secret, unless another is given. Sealing the same one anew would look like a change.
fn unchanged<'a>(
    stored: Option<&'a String>,
    given: Option<&str>,
    open: impl Fn(&str) -> Result<String>,
) -> Option<&'a String> {
    stored.filter(|sealed| given.is_none() || open(sealed).ok().as_deref() == given)
}

fn webhook_secret(given: &Secret) -> Result<&str> {
    Some(text(given)?)
        .filter(|own| webhook::key_of(own).is_some())
        .ok_or_else(|| fault("webhook.secret must be whsec_ and then 24 to 64 bytes in Base64"))
}

fn secret_hash(given: &Secret) -> Result<String> {
    Some(text(given)?)
        .filter(|own| own.len() >= SHORTEST_SECRET)
        .map(secret::hash)
        .ok_or_else(|| fault(format!("secret needs at least {SHORTEST_SECRET} characters")))
}

fn read_documents(application: &mut Application) -> Result<()> {
    if let Some(jwks) = &application.oidc.jwks {
        check_key_set(jwks).map_err(|cause| fault(format!("oidc.jwks: {cause}")))?;
    }
    let Some(saml) = &mut application.saml else { return Ok(()) };
    for certificate in saml.signing_certificates.iter_mut().chain(&mut saml.encryption_certificate) {
        *certificate = metadata::certificate(certificate)?;
    }
    let completed = saml.metadata.take().map(|given| metadata::complete(saml, &given));
    completed.transpose().map(drop).map_err(|cause| fault(format!("saml.metadata: {cause}")))
}

fn read_logo(address: &str) -> Result<Logo> {
    let parts = address
        .strip_prefix("data:")
        .and_then(|rest| rest.split_once(";base64,"))
        .filter(|(kind, _)| LOGO_TYPES.contains(kind));
    let logo = parts.and_then(|(kind, content)| {
        Some(Logo { media_type: kind.to_owned(), content: STANDARD.decode(content).ok()? })
    });
    match logo {
        Some(logo) if logo.content.len() > LARGEST_LOGO => {
            Err(fault(format!("the logo is larger than {} KiB", LARGEST_LOGO / 1024)))
        }
        logo => logo.ok_or_else(|| fault("logo must be an SVG, PNG, JPEG or WebP file")),
    }
}
