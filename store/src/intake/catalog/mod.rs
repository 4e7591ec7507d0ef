//! Applying a catalog, all or nothing.

mod application;
mod bundles;
mod people;
mod read;
mod rules;

use std::collections::BTreeSet;

use diesel::prelude::*;
use placet_domain::access::mover::Movers;
use placet_domain::access::rule::Rule;
use placet_domain::journal::changes;

use placet_domain::catalog::{Attachments, Catalog, Change, Client, ListedName};
use placet_domain::people::leaver::{self, Allowance};
use placet_domain::permission::Action;

use placet_domain::catalog::directory::Directory;
use placet_domain::catalog::theme::Theme;
use placet_domain::{Actor, ChangeId, Refusal};
use serde::Serialize;
use serde_json::json;

use crate::access::Among;
use crate::db::query::lower;
use crate::db::schema::clients;
use crate::db::transaction::Tx;
use crate::{Error, Result, Store};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Apply,
    DryRun,
}

impl Store {
    /// Creates and updates what the catalog names, and leaves the rest alone.
    pub fn apply(
        &self,
        actor: &Actor,
        catalog: &Catalog,
        attachments: &Attachments,
        mode: Mode,
    ) -> Result<Vec<Change>> {
        self.apply_within(actor, catalog, attachments, mode, Allowance::default())
    }

    /// A dry run shows all that would happen, whatever the limit.
    pub fn apply_within(
        &self,
        actor: &Actor,
        catalog: &Catalog,
        attachments: &Attachments,
        mode: Mode,
        mut allowance: Allowance,
    ) -> Result<Vec<Change>> {
        actor.require(Action::Administer)?;
        allowance.most_disabled.take_if(|_| mode == Mode::DryRun);
        let run = |tx: &mut Tx<'_>| tx.apply(actor, catalog, attachments, (mode, allowance));
        let (mut changes, to_preview) =
            if mode == Mode::DryRun { self.rehearse(run) } else { self.write(run) }?;
        if !to_preview.is_empty() {
            changes.extend(self.snapshot(|tx| tx.effect_lines(&to_preview, Among::Everyone))?);
        }
        Ok(changes)
    }

    /// Makes the change that the board has approved, once.
    pub fn carry_out(&self, actor: &Actor, id: &ChangeId) -> Result<()> {
        self.carry_out_with(actor, id, |tx, application| {
            let catalog = Catalog { applications: vec![application], ..Catalog::default() };
            tx.apply(&Actor::System, &catalog, &Attachments::default(), (Mode::Apply, Allowance::default()))
                .map(drop)
        })
    }
}

impl Tx<'_> {
    fn apply(
        &mut self,
        actor: &Actor,
        catalog: &Catalog,
        attachments: &Attachments,
        (mode, allowance): (Mode, Allowance),
    ) -> Result<(Vec<Change>, Vec<Rule>)> {
        self.lock_installation()?;
        let mut run = Run {
            tx: self,
            actor,
            attachments,
            mode,
            allowance,
            disabled: 0,
            changes: Vec::new(),
            to_preview: Vec::new(),
            faults: catalog.faults(),
        };
        run.apply(catalog)?;
        if run.faults.is_empty() {
            leaver::check_count(run.disabled, allowance.most_disabled)?;
            Ok((run.changes, run.to_preview))
        } else {
            Err(Refusal::BadCatalog { faults: run.faults.join("\n  ") }.into())
        }
    }
}

struct Run<'a, 'c> {
    tx: &'a mut Tx<'c>,
    actor: &'a Actor,
    attachments: &'a Attachments,
    mode: Mode,
    allowance: Allowance,
    disabled: usize,
    changes: Vec<Change>,
    /// Rules whose effect a dry run can work out afterwards, holding nobody up, as nothing else changes.
    to_preview: Vec<Rule>,
    faults: Vec<String>,
}

impl Run<'_, '_> {
    fn apply(&mut self, catalog: &Catalog) -> Result<()> {
        let had_administrator = !self.tx.administrators()?.is_empty();
        let had_lasting_one = self.tx.has_lasting_administrator(None)?;
        self.names(&catalog.sml)?;
        catalog.clients.iter().try_for_each(|client| self.client(client))?;
        catalog.movers.iter().try_for_each(|movers| self.movers(movers))?;
        // Before the people, since one that is disabled lets go of theirs.
        catalog.directories.iter().try_for_each(|directory| self.directory(directory))?;
        catalog.users.iter().try_for_each(|user| self.user(user))?;
        catalog.users.iter().try_for_each(|user| self.manager(user))?;
        catalog.groups.iter().try_for_each(|group| self.group(group))?;
        catalog.themes.iter().try_for_each(|theme| self.theme(theme))?;
        catalog.upstreams.iter().try_for_each(|upstream| self.upstream(upstream))?;
        catalog.applications.iter().try_for_each(|application| self.application(application))?;
        if self.changes.iter().any(|change| matches!(change.kind, "user" | "group" | "application")) {
            self.tx.reassign(self.actor, crate::access::Affected::All)?;
        }
        self.bundles(catalog)?;
        self.rules(catalog)?;
        if !catalog.applications.is_empty() {
            self.faults
                .extend(placet_domain::catalog::application::shared_audiences(&self.tx.applications()?));
        }
        if !catalog.upstreams.is_empty() {
            self.faults
                .extend(placet_domain::catalog::upstream::shared_domains(&self.tx.usable_upstreams()?));
        }
        for application in catalog.applications.iter().filter(|own| !own.conflicts.is_empty()) {
            match self.tx.require_separation_of_all(&application.id) {
                Err(Error::Refused(refusal)) => {
                    self.faults.push(format!("application \"{}\": {refusal}", application.id))
                }
                checked => checked?,
            }
        }
        if had_administrator && self.tx.administrators()?.is_empty() {
            self.faults.push("it would remove the last administrator".to_owned());
        } else if had_lasting_one && !self.tx.has_lasting_administrator(None)? {
            self.faults.push("one administrator must have access now, and no end_date".to_owned());
        }
        Ok(())
    }

    /// A name that the board has retired stays retired.
    fn names(&mut self, names: &[ListedName]) -> Result<()> {
        let before = self.tx.master_list()?;
        names
            .iter()
            .try_for_each(|own| self.tx.save_name(&own.name, own.description.trim(), &own.synonyms))?;
        for after in self.tx.master_list()?.entries() {
            let before = before.entries().iter().find(|own| own.name == after.name);
            self.note(("name", after.name.as_str()), before, after, &[])?;
        }
        Ok(())
    }

    fn client(&mut self, client: &Client) -> Result<()> {
        let id = client.id.as_str();
        let stored = clients::table.filter(lower(clients::id).eq(id.to_lowercase())).select(clients::id);
        let stored = stored.first(self.tx.conn).optional()?;
        self.require_spelling("client", id, stored);
        let before = self.tx.client_entries()?.into_iter().find(|own| own.id == client.id);
        self.tx.save_client(client)?;
        self.note(("client", id), before.as_ref(), client, &[])
    }

    fn movers(&mut self, movers: &Movers) -> Result<()> {
        let before = self.tx.mover_settings()?;
        self.tx.save_mover_settings(movers)?;
        self.note(("settings", "movers"), Some(&before), movers, &[])
    }

    fn upstream(&mut self, upstream: &placet_domain::catalog::upstream::Upstream) -> Result<()> {
        let (before, old_secret) = self.tx.upstream(&upstream.id)?.unzip();
        let secret = self.attachments.sealed_client_secrets.get(&upstream.id);
        self.tx.save_upstream(upstream, secret)?;
        self.note(
            ("upstream", upstream.id.as_str()),
            before.as_ref(),
            upstream,
            &[("secret", old_secret.flatten().as_ref() != secret)],
        )
    }

    fn directory(&mut self, directory: &Directory) -> Result<()> {
        let id = directory.id.as_str();
        let stored = self.tx.directories()?.into_iter().find(|own| own.id.as_str().eq_ignore_ascii_case(id));
        self.require_spelling("directory", id, stored.map(|own| own.id.to_string()));
        let (before, old_password) = self.tx.directory(&directory.id)?.unzip();
        let (password, noted) =
            (self.attachments.sealed_bind_passwords.get(&directory.id), self.changes.len());
        self.note(
            ("directory", id),
            before.as_ref(),
            directory,
            &[("password", old_password.flatten().as_ref() != password)],
        )?;
        if self.changes.len() > noted {
            self.tx.save_directory(directory, password)?;
            self.tx.restart_sync(directory)?;
        }
        Ok(())
    }

    fn theme(&mut self, theme: &Theme) -> Result<()> {
        let id = theme.id.as_str();
        let before = self.tx.theme(&theme.id)?;
        self.require_spelling("theme", id, before.as_ref().map(|theme| theme.id.to_string()));
        let logo = self.attachments.logos.get(&theme.id);
        let new_logo = self.tx.logo(&theme.id)?.as_ref() != logo;
        self.tx.save_theme(theme, logo)?;
        self.note(("theme", id), before.as_ref(), theme, &[("logo", new_logo)])
    }

    /// Ids are looked up in any letter case, so two may not differ in that alone.
    fn require_spelling(&mut self, kind: &str, id: &str, stored: Option<String>) {
        if let Some(stored) = stored.filter(|stored| stored != id) {
            self.faults.push(format!("the {kind} \"{id}\" exists already as \"{stored}\""));
        }
    }

    /// `others` are as for [`changed_keys`].
    fn note(
        &mut self,
        (kind, id): (&'static str, &str),
        before: Option<&impl Serialize>,
        after: &impl Serialize,
        others: &[(&str, bool)],
    ) -> Result<()> {
        let keys = changed_keys(before, after, others)?;
        if is_unchanged(keys.as_ref()) {
            return Ok(());
        }
        let mut changes = changes::of_entry(
            before.map(serde_json::to_value).transpose()?.as_ref(),
            &serde_json::to_value(after)?,
        );
        // They can be thousands, and have an entry of their own.
        changes.remove("members");
        self.tx.audit(
            self.actor,
            &action(kind, keys.as_ref()),
            &id,
            json!({ "keys": keys, "changes": changes }),
        )?;
        self.changes.push(Change { kind, id: id.to_owned(), keys });
        Ok(())
    }
}

fn action(kind: &str, keys: Option<&Vec<String>>) -> String {
    format!("{kind}.{}", if keys.is_some() { "updated" } else { "created" })
}

fn is_unchanged(keys: Option<&Vec<String>>) -> bool {
    keys.is_some_and(Vec::is_empty)
}

/// The keys that differ, or `None` for a new entry.
/// `others` are keys that are stored apart from the entry, and whether they changed.
fn changed_keys(
    before: Option<&impl Serialize>,
    after: &impl Serialize,
    others: &[(&str, bool)],
) -> Result<Option<Vec<String>>> {
    let Some(before) = before else { return Ok(None) };
    let (before, after) = (serde_json::to_value(before)?, serde_json::to_value(after)?);
    let own =
        after.as_object().into_iter().flatten().map(|(key, value)| (key.as_str(), before[key] != *value));
    let keys: BTreeSet<&str> =
        own.chain(others.iter().copied()).filter_map(|(key, changed)| changed.then_some(key)).collect();
    Ok(Some(keys.into_iter().map(str::to_owned).collect()))
}
