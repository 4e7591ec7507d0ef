//! `placet apply`: reads a catalog file and what it points at, and hands both to the store.

use std::path::Path;

use anyhow::{Context, bail, ensure};
use placet_domain::Actor;
use placet_domain::application::Application;
use placet_domain::catalog::{Catalog, Change, Secret};
use placet_domain::person::check_password;
use placet_domain::theme::Logo;
use placet_federation::master_key::MasterKey;
use placet_federation::oidc::client_assertion::check_key_set;
use placet_federation::saml::metadata;
use placet_federation::totp::Totp;
use placet_federation::{password, secret};
use placet_store::{Attachments, Mode, Store};

use crate::config::Config;
use crate::toml_file;

/// An application's secret gets a fast hash, so it must be too long to guess.
const SHORTEST_SECRET: usize = 16;
const LARGEST_LOGO: usize = 512 * 1024;

pub fn run(config: &Config, path: &Path, dry_run: bool) -> anyhow::Result<()> {
    let catalog = toml_file::parse(&toml_file::read_text(path)?, path)?;
    let mode = if dry_run { Mode::DryRun } else { Mode::Apply };
    let folder = path.parent().unwrap_or(Path::new(""));
    let changes = apply(config, &config.open_store()?, catalog, folder, mode)
        .with_context(|| path.display().to_string())?;
    for change in &changes {
        println!("{change}");
    }
    match (changes.len(), mode) {
        (0, _) => println!("No changes."),
        (1, Mode::Apply) => println!("Applied 1 change."),
        (count, Mode::Apply) => println!("Applied {count} changes."),
        (_, Mode::DryRun) => println!("Dry run: nothing was applied."),
    }
    Ok(())
}

pub fn apply(
    config: &Config,
    store: &Store,
    mut catalog: Catalog,
    folder: &Path,
    mode: Mode,
) -> anyhow::Result<Vec<Change>> {
    let mut attachments = Attachments::default();
    for user in &catalog.users {
        // Hashing is slow, and an initial password's file may be gone by now.
        if let (Some(initial), None) = (&user.password, store.password_hash(&user.username)?) {
            let hash =
                password_hash(initial, folder).with_context(|| format!("user \"{}\"", user.username))?;
            attachments.password_hashes.insert(user.username.clone(), hash);
        }
    }
    for application in &mut catalog.applications {
        read_documents(application, folder).with_context(|| format!("application \"{}\"", application.id))?;
        if let Some(secret) = &application.secret {
            let hash =
                secret_hash(secret, folder).with_context(|| format!("application \"{}\"", application.id))?;
            attachments.secret_hashes.insert(application.id.clone(), hash);
        }
    }
    if !catalog.upstreams.is_empty() || catalog.users.iter().any(|user| user.totp_secret.is_some()) {
        seal_secrets(&mut catalog, &mut attachments, &config.open_keys(store)?.master, store, folder)?;
    }
    for theme in &catalog.themes {
        if let Some(file) = &theme.logo {
            let logo = read_logo(&folder.join(file)).with_context(|| format!("theme \"{}\"", theme.id))?;
            attachments.logos.insert(theme.id.clone(), logo);
        }
    }
    Ok(store.apply(&Actor::Operator, &catalog, &attachments, mode)?)
}

/// The secrets that must be read back: TOTP seeds, and the upstreams' client secrets.
fn seal_secrets(
    catalog: &mut Catalog,
    attachments: &mut Attachments,
    master: &MasterKey,
    store: &Store,
    folder: &Path,
) -> anyhow::Result<()> {
    for (user, given) in catalog.users.iter().filter_map(|user| Some((user, user.totp_secret.as_ref()?))) {
        let totp = Totp::parse(&toml_file::reveal(given, folder)?);
        let totp = totp.with_context(|| {
            format!("user \"{}\": totp_secret must be 16 or more Base32 characters", user.username)
        })?;
        attachments.sealed_totp_secrets.insert(user.username.clone(), totp.seal(master)?);
    }
    for upstream in &mut catalog.upstreams {
        upstream.apply_preset();
        let (id, place) = (&upstream.id, format!("upstream \"{}\"", upstream.id));
        if let Some((given, saml)) =
            upstream.saml.as_mut().and_then(|saml| Some((saml.metadata.take()?, saml)))
        {
            metadata::complete_upstream(saml, &document(&given, folder)?).context(place.clone())?;
        }
        if let Some(given) = upstream.oidc.as_ref().and_then(|oidc| oidc.secret.as_ref()) {
            let secret = toml_file::reveal(given, folder).context(place)?;
            // Sealing anew would look like a change.
            let unchanged = store
                .upstream(id)?
                .and_then(|(_, sealed)| sealed)
                .filter(|sealed| master.open_client_secret(id, sealed).is_ok_and(|own| own == secret));
            attachments
                .sealed_client_secrets
                .insert(id.clone(), unchanged.map_or_else(|| master.seal_client_secret(id, &secret), Ok)?);
        }
    }
    Ok(())
}

/// JSON, XML or PEM, given as it is or by the name of its file.
fn document(given: &str, folder: &Path) -> anyhow::Result<String> {
    let is_inline = ["{", "<", "-----BEGIN"].iter().any(|start| given.trim_start().starts_with(start));
    if is_inline { Ok(given.to_owned()) } else { toml_file::read_text(&folder.join(given)) }
}

/// Puts the content of the key set, the certificates and the metadata in place of their file names.
fn read_documents(application: &mut Application, folder: &Path) -> anyhow::Result<()> {
    let content = |given: &str| document(given, folder);
    if let Some(jwks) = &mut application.oidc.jwks {
        *jwks = content(jwks)?;
        check_key_set(jwks).map_err(anyhow::Error::msg).context("oidc.jwks")?;
    }
    let Some(saml) = &mut application.saml else { return Ok(()) };
    for certificate in saml.signing_certificates.iter_mut().chain(&mut saml.encryption_certificate) {
        *certificate = metadata::certificate(&content(certificate)?)?;
    }
    if let Some(given) = saml.metadata.take() {
        metadata::complete(saml, &content(&given)?).context("saml.metadata")?;
    }
    Ok(())
}

fn password_hash(given: &Secret, folder: &Path) -> anyhow::Result<String> {
    let text = toml_file::reveal(given, folder)?;
    check_password(&text)?;
    Ok(password::hash(&text)?)
}

fn secret_hash(given: &Secret, folder: &Path) -> anyhow::Result<String> {
    let text = toml_file::reveal(given, folder)?;
    ensure!(text.len() >= SHORTEST_SECRET, "secret needs at least {SHORTEST_SECRET} characters");
    Ok(secret::hash(&text))
}

fn read_logo(path: &Path) -> anyhow::Result<Logo> {
    let media_type = match path.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
        "svg" => "image/svg+xml",
        "png" => "image/png",
        "jpg" | "jpeg" => "image/jpeg",
        "webp" => "image/webp",
        _ => bail!("logo must be the path of an SVG, PNG, JPEG or WebP file"),
    };
    let content = std::fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
    ensure!(content.len() <= LARGEST_LOGO, "{} is larger than {} KiB", path.display(), LARGEST_LOGO / 1024);
    Ok(Logo { media_type: media_type.to_owned(), content })
}
