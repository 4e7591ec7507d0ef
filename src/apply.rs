//! `placet apply`: reads a catalog file and what it points at, and hands both to the store.

use std::path::Path;

use anyhow::{Context, bail};
use openssl::x509::X509;
use placet_domain::Actor;
use placet_domain::address::WebAddress;
use placet_domain::catalog::secret::Secret;
use placet_domain::catalog::theme::Logo;
use placet_domain::catalog::{Attachments, Catalog, Change};
use placet_domain::people::leaver::Allowance;
use placet_federation::catalog;
use placet_federation::master_key::MasterKey;
use placet_store::{Mode, Store};

use crate::config::Config;
use crate::output::{note, say};
use crate::toml_file;

pub fn run(
    config: &Config,
    path: &Path,
    dry_run: bool,
    (revive, most_disabled, large_losses): (bool, Option<usize>, bool),
) -> anyhow::Result<()> {
    let catalog = toml_file::parse(&toml_file::read_text(path)?, path)?;
    let mode = if dry_run { Mode::DryRun } else { Mode::Apply };
    let folder = path.parent().unwrap_or(Path::new(""));
    let (store, _scratch) = config.store_for(mode)?;
    let allowance = Allowance {
        revive,
        large_losses,
        most_disabled: most_disabled.or(config.limits.disabled_at_once),
        ..Allowance::default()
    };
    let changes = apply(config, &store, catalog, folder, (mode, allowance))
        .with_context(|| path.display().to_string())?;
    for change in &changes {
        say!("{change}");
    }
    match (changes.iter().filter(|own| !own.is_remark()).count(), mode) {
        (0, _) => say!("No changes."),
        (1, Mode::Apply) => say!("Applied 1 change."),
        (count, Mode::Apply) => say!("Applied {count} changes."),
        (_, Mode::DryRun) => say!("Dry run: nothing was applied."),
    }
    Ok(())
}

pub fn apply(
    config: &Config,
    store: &Store,
    mut catalog: Catalog,
    folder: &Path,
    (mode, allowance): (Mode, Allowance),
) -> anyhow::Result<Vec<Change>> {
    let stored = store.stored_secrets(&Actor::Operator, &catalog)?;
    fill_in(&mut catalog, &stored, folder)?;
    catalog::warnings(&catalog, &stored).iter().for_each(|warning| note!("warning: {warning}"));
    let mut attachments = catalog::prepare(&mut catalog, &stored)?;
    // Opening the master key may create it, so only a catalog that needs it does.
    if catalog::needs_sealing(&catalog) {
        let keys =
            if mode == Mode::Apply { Some(config.open_keys(store)?) } else { config.existing_keys(store)? };
        let throwaway = MasterKey::new("a dry run keeps nothing");
        catalog::seal(
            &catalog,
            &stored,
            keys.as_ref().map_or(&throwaway, |own| &own.master),
            &mut attachments,
        )?;
    }
    Ok(store.apply_within(&Actor::Operator, &catalog, &attachments, mode, allowance)?)
}

/// Puts the content of the variables and files that the catalog names in their place.
fn fill_in(catalog: &mut Catalog, stored: &Attachments, folder: &Path) -> anyhow::Result<()> {
    for user in &mut catalog.users {
        // An initial password's file may be gone by now.
        user.password.take_if(|_| stored.password_hashes.contains_key(&user.username));
        read_all(user.password.iter_mut().chain(&mut user.totp_secret), [], folder)
            .with_context(|| format!("user \"{}\"", user.username))?;
    }
    for application in &mut catalog.applications {
        let secrets = application
            .secret
            .iter_mut()
            .chain(application.webhook.iter_mut().flat_map(|hook| &mut hook.secret));
        let saml = application.saml.iter_mut().flat_map(|saml| {
            saml.signing_certificates
                .iter_mut()
                .chain(&mut saml.encryption_certificate)
                .chain(&mut saml.metadata)
        });
        read_all(secrets, saml.chain(&mut application.oidc.jwks), folder)
            .with_context(|| format!("application \"{}\"", application.id))?;
    }
    for upstream in &mut catalog.upstreams {
        let (secret, metadata) = (
            upstream.oidc.iter_mut().flat_map(|oidc| &mut oidc.secret),
            upstream
                .saml
                .iter_mut()
                .flat_map(|saml| &mut saml.metadata)
                .filter(|own| WebAddress::parse(own).is_err()),
        );
        read_all(secret, metadata, folder).with_context(|| format!("upstream \"{}\"", upstream.id))?;
    }
    for directory in &mut catalog.directories {
        // Windows exports a certificate as DER unless it is told otherwise.
        if let Some(file) = &mut directory.ca_file
            && let Ok(certificate) = X509::from_der(&std::fs::read(folder.join(&file)).unwrap_or_default())
        {
            *file = String::from_utf8(certificate.to_pem()?)?;
        }
        read_all(&mut directory.password, &mut directory.ca_file, folder)
            .with_context(|| format!("directory \"{}\"", directory.id))?;
    }
    for theme in &mut catalog.themes {
        if let Some(file) = theme.logo.as_mut().filter(|given| !given.starts_with("data:")) {
            *file = read_logo(&folder.join(&file))
                .with_context(|| format!("theme \"{}\"", theme.id))?
                .data_address();
        }
    }
    Ok(())
}

/// A document is JSON, XML or PEM, given as it is or by the name of its file.
fn read_all<'a>(
    secrets: impl IntoIterator<Item = &'a mut Secret>,
    documents: impl IntoIterator<Item = &'a mut String>,
    folder: &Path,
) -> anyhow::Result<()> {
    for secret in secrets {
        *secret = Secret::Text(toml_file::reveal(secret, folder)?);
    }
    for given in documents {
        if !["{", "<", "-----BEGIN"].iter().any(|start| given.trim_start().starts_with(start)) {
            *given = toml_file::read_text(&folder.join(&given))?;
        }
    }
    Ok(())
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
    Ok(Logo { media_type: media_type.to_owned(), content })
}
