//! Reading the catalog: applications, clients and themes.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::Arc;

use diesel::prelude::*;
use placet_domain::catalog::application::{AilScope, Application};
use placet_domain::catalog::renamings::Renamings;
use placet_domain::catalog::theme::{Logo, Theme};
use placet_domain::{ApplicationId, ClientId, Named, Refusal, ThemeId, Timestamp};

use crate::db::cache::Stored;
use crate::db::query::lower;
use crate::db::schema::{applications, clients, themes};
use crate::db::transaction::Tx;
use crate::{Result, Store};

#[derive(Queryable, Selectable)]
#[diesel(table_name = applications)]
struct Row {
    old_secret_hash: Option<String>,
    old_secret_until: Option<i64>,
    sealed_webhook_secret: Option<String>,
    definition: String,
    renamings: String,
    secret_hash: Option<String>,
}

impl TryFrom<Row> for Stored {
    type Error = crate::Error;

    fn try_from(row: Row) -> Result<Self> {
        Ok(Self {
            definition: serde_json::from_str(&row.definition)?,
            renamings: serde_json::from_str(&row.renamings)?,
            secret_hash: row.secret_hash,
            old_secret: row.old_secret_hash.zip(row.old_secret_until.map(Timestamp::from)),
            sealed_webhook_secret: row.sealed_webhook_secret,
        })
    }
}

impl Tx<'_> {
    /// For judging other applications' values: a guarded role also goes by its names from before and after a rename.
    pub(crate) fn with_guarded_aliases<'a>(
        &mut self,
        application: &'a Application,
    ) -> Result<Cow<'a, Application>> {
        if application.ail_scope == AilScope::Own || application.approval_only.is_empty() {
            return Ok(Cow::Borrowed(application));
        }
        let Stored { definition, renamings, .. } = self.known_stored(&application.id)?;
        let approval_only = renamings.with_aliases(&(&application.approval_only | &definition.approval_only));
        Ok(Cow::Owned(Application { approval_only, ..application.clone() }))
    }

    /// As it is stored, with the names that the catalog gave.
    pub(crate) fn stored(&mut self, id: &ApplicationId) -> Result<Option<Stored>> {
        if let Some(cached) = self.cached()? {
            return Ok(cached.stored.get(id).cloned());
        }
        applications::table
            .find(id.as_str())
            .select(Row::as_select())
            .first(self.conn)
            .optional()?
            .map(Stored::try_from)
            .transpose()
    }

    fn known_stored(&mut self, id: &ApplicationId) -> Result<Stored> {
        let unknown = || Refusal::UnknownApplication { field: "application", value: id.to_string() };
        Ok(self.stored(id)?.ok_or_else(unknown)?)
    }

    pub(crate) fn definition_and_renamings(
        &mut self,
        id: &ApplicationId,
    ) -> Result<(Application, Renamings)> {
        self.known_stored(id).map(|stored| (stored.definition, stored.renamings))
    }

    pub(crate) fn known_application(&mut self, id: &ApplicationId) -> Result<Application> {
        Ok(self.known_stored(id)?.current(self.now))
    }

    pub(crate) fn saml_application(&mut self, entity_id: &str) -> Result<Option<Application>> {
        let matching = applications::table.filter(applications::saml_entity_id.eq(entity_id));
        matching
            .select(Row::as_select())
            .first(self.conn)
            .optional()?
            .map(|row| Ok(Stored::try_from(row)?.current(self.now)))
            .transpose()
    }

    /// By name, the retired ones too.
    pub(crate) fn applications(&mut self) -> Result<Vec<Application>> {
        Ok(self.load_applications()?.into_iter().map(|stored| stored.current(self.now)).collect())
    }

    pub(crate) fn applications_in_use(&mut self) -> Result<Arc<[Application]>> {
        match self.cached()? {
            Some(cached) => Ok(cached.applications.clone()),
            None => Ok(self.applications()?.into_iter().filter(|own| !own.retired).collect()),
        }
    }

    pub(super) fn load_applications(&mut self) -> Result<Vec<Stored>> {
        let rows = applications::table
            .order((lower(applications::name), applications::id))
            .select(Row::as_select())
            .load(self.conn)?;
        rows.into_iter().map(Stored::try_from).collect()
    }

    pub(crate) fn client(&mut self, id: &ClientId) -> Result<Option<Named<ClientId>>> {
        let name = clients::table.find(id.as_str()).select(clients::name).first(self.conn).optional()?;
        Ok(name.map(|name| Named { id: id.clone(), name }))
    }

    /// By id.
    pub(crate) fn client_names(&mut self) -> Result<BTreeMap<String, String>> {
        Ok(clients::table
            .select((clients::id, clients::name))
            .load::<(String, String)>(self.conn)?
            .into_iter()
            .collect())
    }

    pub(crate) fn known_client(&mut self, id: &ClientId) -> Result<Named<ClientId>> {
        Ok(self.client(id)?.ok_or_else(|| Refusal::BadValue { field: "client", value: id.to_string() })?)
    }

    /// In any letter case.
    pub(crate) fn theme(&mut self, id: &ThemeId) -> Result<Option<Theme>> {
        let matching = themes::table.filter(lower(themes::id).eq(id.as_str().to_lowercase()));
        let definition: Option<String> = matching.select(themes::definition).first(self.conn).optional()?;
        Ok(definition.map(|definition| serde_json::from_str(&definition)).transpose()?)
    }

    pub(crate) fn logo(&mut self, id: &ThemeId) -> Result<Option<Logo>> {
        let row: Option<(Option<String>, Option<Vec<u8>>)> = themes::table
            .find(id.as_str())
            .select((themes::logo_type, themes::logo))
            .first(self.conn)
            .optional()?;
        Ok(row.and_then(|(media_type, content)| Some(Logo { media_type: media_type?, content: content? })))
    }
}

impl Store {
    pub fn application(&self, id: &ApplicationId) -> Result<Application> {
        self.look_up(|tx| tx.known_application(id))
    }

    pub fn saml_application(&self, entity_id: &str) -> Result<Option<Application>> {
        let is_it =
            |own: &&Application| own.saml.as_ref().is_some_and(|saml| saml.entity_id.as_str() == entity_id);
        Ok(self.applications()?.iter().find(is_it).cloned())
    }

    /// By name, without the retired ones.
    pub fn applications(&self) -> Result<Arc<[Application]>> {
        self.look_up(|tx| tx.applications_in_use())
    }

    pub fn applications_ever(&self) -> Result<Vec<Application>> {
        self.read(|tx| tx.applications())
    }

    pub fn client(&self, id: &ClientId) -> Result<Named<ClientId>> {
        self.read(|tx| tx.known_client(id))
    }

    pub fn clients(&self) -> Result<Vec<Named<ClientId>>> {
        let rows: Vec<(String, String)> = self.read(|tx| {
            Ok(clients::table.select((clients::id, clients::name)).order(clients::name).load(tx.conn)?)
        })?;
        rows.into_iter().map(|(id, name)| Ok(Named { id: id.parse()?, name })).collect()
    }

    pub fn theme(&self, id: &ThemeId) -> Result<Option<Theme>> {
        self.look_up(|tx| tx.theme(id))
    }

    pub fn logo(&self, id: &ThemeId) -> Result<Option<Logo>> {
        self.read(|tx| tx.logo(id))
    }
}
