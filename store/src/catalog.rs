//! Applying a catalog, all or nothing.

use std::collections::{BTreeMap, BTreeSet};

use diesel::prelude::*;
use placet_domain::application::Application;
use placet_domain::catalog::{Catalog, Change, Client, ListedName, User};
use placet_domain::permission::Action;
use placet_domain::person::{Person, Username};
use placet_domain::theme::{Logo, Theme};
use placet_domain::{Actor, ApplicationId, PersonId, Refusal, ThemeId, text};
use serde::Serialize;
use serde_json::json;

use crate::application::lower;
use crate::schema::{applications, clients, themes};
use crate::transaction::Tx;
use crate::{Error, Result, Store};

/// What a catalog only points at, read and hashed by the caller.
#[derive(Debug, Default)]
pub struct Attachments {
    pub password_hashes: BTreeMap<Username, String>,
    pub secret_hashes: BTreeMap<ApplicationId, String>,
    pub sealed_totp_secrets: BTreeMap<Username, String>,
    pub sealed_client_secrets: BTreeMap<placet_domain::UpstreamId, String>,
    pub logos: BTreeMap<ThemeId, Logo>,
}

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
        actor.require(Action::Administer)?;
        let run = |tx: &mut Tx<'_>| tx.apply(actor, catalog, attachments);
        if mode == Mode::DryRun { self.rehearse(run) } else { self.write(run) }
    }
}

impl Tx<'_> {
    pub fn apply(
        &mut self,
        actor: &Actor,
        catalog: &Catalog,
        attachments: &Attachments,
    ) -> Result<Vec<Change>> {
        self.lock_installation()?;
        let mut run = Run { tx: self, actor, attachments, changes: Vec::new(), faults: catalog.faults() };
        run.apply(catalog)?;
        if run.faults.is_empty() {
            Ok(run.changes)
        } else {
            Err(Refusal::BadCatalog { faults: run.faults.join("\n  ") }.into())
        }
    }
}

struct Run<'a, 'c> {
    tx: &'a mut Tx<'c>,
    actor: &'a Actor,
    attachments: &'a Attachments,
    changes: Vec<Change>,
    faults: Vec<String>,
}

impl Run<'_, '_> {
    fn apply(&mut self, catalog: &Catalog) -> Result<()> {
        let had_administrator = !self.tx.administrators()?.is_empty();
        self.names(&catalog.sml)?;
        catalog.clients.iter().try_for_each(|client| self.client(client))?;
        catalog.users.iter().try_for_each(|user| self.user(user))?;
        catalog.themes.iter().try_for_each(|theme| self.theme(theme))?;
        catalog.upstreams.iter().try_for_each(|upstream| self.upstream(upstream))?;
        catalog.applications.iter().try_for_each(|application| self.application(application))?;
        if self.changes.iter().any(|change| matches!(change.kind, "user" | "application")) {
            self.tx.reassign_pending(self.actor)?;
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
        }
        Ok(())
    }

    /// A name that the board has retired stays retired.
    fn names(&mut self, names: &[ListedName]) -> Result<()> {
        let before = self.tx.master_list()?;
        names
            .iter()
            .try_for_each(|own| self.tx.save_name(&own.name, own.description.trim(), &own.synonyms))?;
        for after in self.tx.master_list()?.0 {
            let before = before.0.iter().find(|own| own.name == after.name);
            self.note("name", after.name.as_str(), changed_keys(before, &after, &[])?)?;
        }
        Ok(())
    }

    fn client(&mut self, client: &Client) -> Result<()> {
        let id = client.id.as_str();
        let stored = clients::table.filter(lower(clients::id).eq(id.to_lowercase())).select(clients::id);
        let stored = stored.first(self.tx.conn).optional()?;
        self.require_spelling("client", id, stored);
        let before = self.tx.client(&client.id)?;
        let name = clients::name.eq(client.name.as_str());
        match before {
            Some(_) => diesel::update(clients::table.find(id)).set(name).execute(self.tx.conn)?,
            None => diesel::insert_into(clients::table)
                .values((clients::id.eq(id), name))
                .execute(self.tx.conn)?,
        };
        self.note("client", id, changed_keys(before.as_ref(), client, &[])?)
    }

    fn user(&mut self, user: &User) -> Result<()> {
        let id = match (&user.federation_id, self.tx.account(user.username.as_str())?) {
            (Some(id), _) => id.clone(),
            (None, Some((id, _))) if self.tx.known_person(&id)?.username == user.username => id,
            (None, _) => crate::new_federation_id()?,
        };
        let before = self.tx.person(&id)?;
        let kept_roles = before.as_ref().map(|person| person.platform_roles.clone());
        let person = Person {
            id,
            username: user.username.clone(),
            email: user.email.clone(),
            name: user.name.clone(),
            attributes: user
                .attributes
                .clone()
                .or(before.as_ref().map(|person| person.attributes.clone()))
                .unwrap_or_default(),
            active: user.active.or(before.as_ref().map(|person| person.active)).unwrap_or(true),
            language: user.language.or(before.as_ref().and_then(|person| person.language)),
            platform_roles: user.platform_roles.clone().or(kept_roles).unwrap_or_default(),
        };
        match self.tx.save_person(&person) {
            Err(Error::Refused(refusal)) => {
                self.faults.push(format!("user \"{}\": {refusal}", user.username));
                return Ok(());
            }
            saved => saved?,
        }
        if !person.active {
            self.tx.end_sessions_of(self.actor, &person.id, None)?;
        }
        if !person.active && before.as_ref().is_some_and(|before| before.active) {
            self.tx.end_access_of(self.actor, &person.id)?;
        }
        let new_password = match self.attachments.password_hashes.get(&user.username) {
            Some(hash) => self.tx.set_first_password(&person.id, hash)?,
            None => false,
        };
        let first_totp = self
            .attachments
            .sealed_totp_secrets
            .get(&user.username)
            .filter(|_| matches!(self.tx.totp(&person.id), Ok(None)));
        if let Some(sealed) = first_totp {
            self.tx.set_totp(&person.id, Some(sealed), 0)?;
        }
        let Some(keys) = changed_keys(
            before.as_ref(),
            &person,
            &[("password", new_password), ("totp_secret", first_totp.is_some())],
        )?
        .real() else {
            return Ok(());
        };
        let detail = json!({ "keys": keys, "platform_roles": person.platform_roles });
        self.tx.audit(self.actor, &action("person", keys.as_ref()), &person.id, detail)?;
        self.changes.push(Change { kind: "user", id: user.username.to_string(), keys });
        Ok(())
    }

    fn upstream(&mut self, upstream: &placet_domain::upstream::Upstream) -> Result<()> {
        let (before, old_secret) = self.tx.upstream(&upstream.id)?.unzip();
        let secret = self.attachments.sealed_client_secrets.get(&upstream.id);
        self.tx.save_upstream(upstream, secret)?;
        self.note(
            "upstream",
            upstream.id.as_str(),
            changed_keys(before.as_ref(), upstream, &[("secret", old_secret.flatten().as_ref() != secret)])?,
        )
    }

    fn theme(&mut self, theme: &Theme) -> Result<()> {
        let id = theme.id.as_str();
        let before = self.tx.theme(&theme.id)?;
        self.require_spelling("theme", id, before.as_ref().map(|theme| theme.id.to_string()));
        let logo = self.attachments.logos.get(&theme.id);
        let new_logo = self.tx.logo(&theme.id)?.as_ref() != logo;
        let fields = (
            themes::definition.eq(serde_json::to_string(theme)?),
            themes::logo_type.eq(logo.map(|logo| logo.media_type.as_str())),
            themes::logo.eq(logo.map(|logo| logo.content.as_slice())),
        );
        match before {
            Some(_) => diesel::update(themes::table.find(id)).set(fields).execute(self.tx.conn)?,
            None => diesel::insert_into(themes::table)
                .values((themes::id.eq(id), fields))
                .execute(self.tx.conn)?,
        };
        self.note("theme", id, changed_keys(before.as_ref(), theme, &[("logo", new_logo)])?)
    }

    fn application(&mut self, written: &Application) -> Result<()> {
        let id = written.id.as_str();
        let stored = applications::table
            .filter(lower(applications::id).eq(id.to_lowercase()))
            .select(applications::id);
        let stored = stored.first(self.tx.conn).optional()?;
        self.require_spelling("application", id, stored);
        let application = self.resolve_references(written)?;
        let stored = self.tx.stored(&application.id)?;
        if let Some(stored) = &stored {
            let faults = stored.renamings.faults(&stored.definition, &application);
            self.faults.extend(faults.iter().map(|fault| format!("application \"{id}\": {fault}")));
        }
        let (before, old_secret) = stored.map(|stored| (stored.definition, stored.secret_hash)).unzip();
        let old_secret = old_secret.flatten();
        let secret_hash =
            self.attachments.secret_hashes.get(&application.id).or(old_secret
                .as_ref()
                .filter(|_| !application.oidc.public && application.oidc.jwks.is_none()));
        let mut entity_id = application.saml.as_ref().map(|saml| saml.entity_id.as_str());
        let owner = entity_id.map(|entity_id| self.tx.saml_application(entity_id)).transpose()?.flatten();
        if let Some(owner) = owner.filter(|owner| owner.id != application.id) {
            self.faults.push(format!("application \"{id}\": its SAML entity_id belongs to \"{}\"", owner.id));
            entity_id = None;
        }
        let fields = (
            applications::saml_entity_id.eq(entity_id),
            applications::name.eq(application.name.as_str()),
            applications::definition.eq(serde_json::to_string(&application)?),
            applications::secret_hash.eq(secret_hash),
        );
        if before.is_some() {
            diesel::update(applications::table.find(id)).set(fields).execute(self.tx.conn)?;
        } else {
            let row = (applications::id.eq(id), applications::hash.eq(ail_hash(&application.id)), fields);
            diesel::insert_into(applications::table).values(row).execute(self.tx.conn)?;
        }
        let new_secret = secret_hash != old_secret.as_ref();
        self.note("application", id, changed_keys(before.as_ref(), &application, &[("secret", new_secret)])?)
    }

    /// Checks that its clients exist, and names its approvers by federation id.
    fn resolve_references(&mut self, written: &Application) -> Result<Application> {
        let mut faults = Vec::new();
        for client in written.all_clients() {
            if self.tx.client(client)?.is_none() {
                faults.push(format!("there is no client \"{client}\""));
            }
        }
        if let Some(theme) = written.theme.as_ref().filter(|theme| matches!(self.tx.theme(theme), Ok(None))) {
            faults.push(format!("there is no theme \"{theme}\""));
        }
        let mut application = written.clone();
        for owner in &mut application.owners {
            match self.approver(owner)? {
                Some(id) => *owner = id,
                None => faults.push(format!("there is no user \"{owner}\" to be an owner")),
            }
        }
        for stage in application.policies.iter_mut().flat_map(|policy| &mut policy.stages) {
            let mut seen = BTreeSet::new();
            for approver in &mut stage.approvers {
                match self.approver(approver)? {
                    Some(id) if seen.insert(id.clone()) => *approver = id,
                    Some(_) => faults.push(format!("the approver \"{approver}\" appears twice in one stage")),
                    None => faults.push(format!("there is no user \"{approver}\" to be an approver")),
                }
            }
        }
        self.faults.extend(faults.iter().map(|fault| format!("application \"{}\": {fault}", written.id)));
        Ok(application)
    }

    /// The federation id comes first: it is the one name that nobody can take over.
    fn approver(&mut self, written: &PersonId) -> Result<Option<PersonId>> {
        match self.tx.person(written)? {
            Some(person) => Ok(Some(person.id)),
            None => Ok(self.tx.account(&text::fold(written.as_str()))?.map(|(id, _)| id)),
        }
    }

    /// Ids are looked up in any letter case, so two may not differ in that alone.
    fn require_spelling(&mut self, kind: &str, id: &str, stored: Option<String>) {
        if let Some(stored) = stored.filter(|stored| stored != id) {
            self.faults.push(format!("the {kind} \"{id}\" exists already as \"{stored}\""));
        }
    }

    fn note(&mut self, kind: &'static str, id: &str, difference: Difference) -> Result<()> {
        let Some(keys) = difference.real() else { return Ok(()) };
        self.tx.audit(self.actor, &action(kind, keys.as_ref()), &id, json!({ "keys": keys }))?;
        self.changes.push(Change { kind, id: id.to_owned(), keys });
        Ok(())
    }
}

/// The hash in `ail_applications`. It derives from the id, so it is the same in every installation.
fn ail_hash(id: &ApplicationId) -> String {
    let name = format!("urn:placet:application:{id}");
    uuid::Uuid::new_v5(&uuid::Uuid::NAMESPACE_URL, name.as_bytes()).simple().to_string()
}

fn action(kind: &str, keys: Option<&Vec<String>>) -> String {
    format!("{kind}.{}", if keys.is_some() { "updated" } else { "created" })
}

/// The keys that differ, or `None` for a new entry.
struct Difference(Option<Vec<String>>);

impl Difference {
    fn real(self) -> Option<Option<Vec<String>>> {
        (!self.0.as_ref().is_some_and(Vec::is_empty)).then_some(self.0)
    }
}

/// `others` are keys that are stored apart from the entry, and whether they changed.
fn changed_keys(
    before: Option<&impl Serialize>,
    after: &impl Serialize,
    others: &[(&str, bool)],
) -> Result<Difference> {
    let Some(before) = before else { return Ok(Difference(None)) };
    let (before, after) = (serde_json::to_value(before)?, serde_json::to_value(after)?);
    let own =
        after.as_object().into_iter().flatten().map(|(key, value)| (key.as_str(), before[key] != *value));
    let keys: BTreeSet<&str> =
        own.chain(others.iter().copied()).filter_map(|(key, changed)| changed.then_some(key)).collect();
    Ok(Difference(Some(keys.into_iter().map(str::to_owned).collect())))
}
