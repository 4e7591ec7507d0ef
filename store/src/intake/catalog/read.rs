//! Reads entries back in the form that a catalog has them, for the export and the console.

use diesel::prelude::*;
use placet_domain::catalog::application::Application;
use placet_domain::catalog::theme::Theme;
use placet_domain::catalog::upstream::Upstream;
use placet_domain::catalog::{Attachments, Catalog, Client, Join, ListedName, User};
use placet_domain::people::group::Group;
use placet_domain::permission::Action;
use placet_domain::{Actor, ApplicationId, Timestamp};

use crate::db::schema::{applications, clients, groups, themes, upstreams};
use crate::db::transaction::Tx;
use crate::{Result, Store};

impl Tx<'_> {
    /// With the names that finished renames have given its roles.
    pub(super) fn catalog_entry(&mut self, id: &ApplicationId) -> Result<Option<Application>> {
        Ok(self
            .stored(id)?
            .map(|stored| stored.renamings.applied_to(stored.definition, Timestamp::default())))
    }

    pub(super) fn client_entries(&mut self) -> Result<Vec<Client>> {
        let entry = |(id, name, is_closed): (String, String, bool)| {
            Ok(Client {
                id: id.parse()?,
                name: name.parse()?,
                join: if is_closed { Join::Members } else { Join::Anyone },
            })
        };
        clients::table.order(clients::id).load(self.conn)?.into_iter().map(entry).collect()
    }

    fn choices(&mut self) -> Result<Catalog> {
        let mut catalog = Catalog { clients: self.client_entries()?, ..Catalog::default() };
        for (id, name) in groups::table
            .order((groups::name, groups::id))
            .select((groups::id, groups::name))
            .load::<(String, String)>(self.conn)?
        {
            catalog.groups.push(Group { id: id.parse()?, name: name.parse()?, members: None });
        }
        for definition in
            themes::table.order(themes::id).select(themes::definition).load::<String>(self.conn)?
        {
            catalog.themes.push(serde_json::from_str::<Theme>(&definition)?);
        }
        Ok(catalog)
    }

    /// All but the names, the people and the groups' members, which can be many.
    fn settings(&mut self) -> Result<Catalog> {
        let mut catalog = self.choices()?;
        for theme in &mut catalog.themes {
            theme.logo = self.logo(&theme.id)?.map(|logo| logo.data_address());
        }
        for definition in
            upstreams::table.order(upstreams::id).select(upstreams::definition).load::<String>(self.conn)?
        {
            catalog.upstreams.push(serde_json::from_str::<Upstream>(&definition)?);
        }
        for id in
            applications::table.order(applications::id).select(applications::id).load::<String>(self.conn)?
        {
            catalog.applications.extend(self.catalog_entry(&id.parse()?)?);
        }
        catalog.directories = self.directories()?;
        catalog.bundles = self.bundles()?;
        Ok(catalog)
    }
}

impl Store {
    /// Applying it changes nothing. It holds no secret.
    pub fn export_catalog(&self, actor: &Actor) -> Result<Catalog> {
        actor.require(Action::Administer)?;
        self.snapshot(|tx| {
            let mut catalog = tx.settings()?;
            let list = tx.master_list()?;
            catalog.sml = list
                .approved()
                .map(|own| ListedName {
                    name: own.name.clone(),
                    description: own.description.clone(),
                    synonyms: own.synonyms.clone(),
                })
                .collect();
            for stored in tx.stored_rules()? {
                catalog.rules.push(tx.with_settled_names(stored.rule)?);
            }
            catalog.movers = Some(tx.mover_settings()?).filter(|own| *own != Default::default());
            for group in &mut catalog.groups {
                group.members = Some(tx.members_of([&group.id])?);
            }
            tx.walk_people(|tx, page| {
                let mut clients =
                    tx.clients_of_each(&Vec::from_iter(page.iter().map(|own| own.id.as_str())))?;
                catalog.users.extend(
                    page.into_iter().map(|own| User {
                        clients: clients.remove(own.id.as_str()),
                        ..User::new(own, tx.zone)
                    }),
                );
                Ok(true)
            })?;
            Ok(catalog)
        })
    }

    /// Clients, groups without their members, themes, providers, applications, directories and bundles.
    pub fn settings(&self, actor: &Actor) -> Result<Catalog> {
        actor.require(Action::Administer)?;
        self.snapshot(|tx| tx.settings())
    }

    /// The names of the clients, groups and themes that an entry can refer to.
    pub fn choices(&self) -> Result<Catalog> {
        self.read(|tx| tx.choices())
    }

    /// For its BVAs too.
    pub fn application_entry(&self, actor: &Actor, id: &ApplicationId) -> Result<Option<Application>> {
        self.read(|tx| {
            if actor.may(Action::Administer) || !tx.require_mandate(actor, id)?.is_empty() {
                tx.catalog_entry(id)
            } else {
                Ok(None)
            }
        })
    }

    /// The secrets that applying this catalog may keep. A provider's is not carried over to another issuer, nor a
    /// directory's to another server or account.
    pub fn stored_secrets(&self, actor: &Actor, catalog: &Catalog) -> Result<Attachments> {
        actor.require(Action::Administer)?;
        self.read(|tx| {
            let mut stored = Attachments::default();
            for user in catalog.users.iter().filter(|user| user.password.is_some()) {
                stored.password_hashes.extend(
                    tx.account(user.username.as_str())?
                        .and_then(|(_, hash)| Some((user.username.clone(), hash?))),
                );
            }
            let issuer = |own: &Upstream| own.oidc.as_ref().map(|oidc| oidc.issuer.clone());
            for upstream in &catalog.upstreams {
                let sealed = tx
                    .upstream(&upstream.id)?
                    .filter(|(before, _)| issuer(before) == issuer(upstream))
                    .and_then(|(_, sealed)| sealed);
                stored.sealed_client_secrets.extend(sealed.map(|sealed| (upstream.id.clone(), sealed)));
            }
            for directory in &catalog.directories {
                let sealed = tx.directory(&directory.id)?.filter(|(before, _)| {
                    before.bind_dn == directory.bind_dn
                        && directory.url.iter().all(|own| before.url.contains(own))
                });
                stored.sealed_bind_passwords.extend(sealed.and_then(|(own, sealed)| Some((own.id, sealed?))));
            }
            for id in catalog.applications.iter().map(|own| &own.id) {
                stored
                    .sealed_webhook_secrets
                    .extend(tx.stored(id)?.and_then(|own| Some((id.clone(), own.sealed_webhook_secret?))));
            }
            Ok(stored)
        })
    }
}
