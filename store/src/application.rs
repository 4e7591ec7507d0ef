//! Reading the catalog: applications, clients and themes.

use diesel::prelude::*;
use placet_domain::application::Application;
use placet_domain::theme::{Logo, Theme};
use placet_domain::{ApplicationId, ClientId, Named, Refusal, ThemeId};

use crate::schema::{applications, clients, themes};
use crate::transaction::Tx;
use crate::{Result, Store};

diesel::define_sql_function!(fn lower(text: diesel::sql_types::Text) -> diesel::sql_types::Text);

impl Tx<'_> {
    /// The application, and the hash of its secret.
    pub fn application(&mut self, id: &ApplicationId) -> Result<Option<(Application, Option<String>)>> {
        let row: Option<(String, Option<String>)> = applications::table
            .find(id.as_str())
            .select((applications::definition, applications::secret_hash))
            .first(self.conn)
            .optional()?;
        row.map(|(definition, secret_hash)| Ok((serde_json::from_str(&definition)?, secret_hash))).transpose()
    }

    pub fn known_application(&mut self, id: &ApplicationId) -> Result<Application> {
        let unknown = || Refusal::UnknownApplication { field: "application", value: id.to_string() };
        Ok(self.application(id)?.ok_or_else(unknown)?.0)
    }

    pub fn saml_application(&mut self, entity_id: &str) -> Result<Option<Application>> {
        let matching = applications::table.filter(applications::saml_entity_id.eq(entity_id));
        let definition: Option<String> =
            matching.select(applications::definition).first(self.conn).optional()?;
        Ok(definition.map(|definition| serde_json::from_str(&definition)).transpose()?)
    }

    pub fn client(&mut self, id: &ClientId) -> Result<Option<Named<ClientId>>> {
        let name = clients::table.find(id.as_str()).select(clients::name).first(self.conn).optional()?;
        Ok(name.map(|name| Named { id: id.clone(), name }))
    }

    pub fn known_client(&mut self, id: &ClientId) -> Result<Named<ClientId>> {
        Ok(self.client(id)?.ok_or_else(|| Refusal::BadValue { field: "client", value: id.to_string() })?)
    }

    /// In any letter case.
    pub fn theme(&mut self, id: &ThemeId) -> Result<Option<Theme>> {
        let matching = themes::table.filter(lower(themes::id).eq(id.as_str().to_lowercase()));
        let definition: Option<String> = matching.select(themes::definition).first(self.conn).optional()?;
        Ok(definition.map(|definition| serde_json::from_str(&definition)).transpose()?)
    }

    pub fn logo(&mut self, id: &ThemeId) -> Result<Option<Logo>> {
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
        self.read(|tx| tx.known_application(id))
    }

    pub fn application_with_secret_hash(
        &self,
        id: &ApplicationId,
    ) -> Result<Option<(Application, Option<String>)>> {
        self.read(|tx| tx.application(id))
    }

    pub fn saml_application(&self, entity_id: &str) -> Result<Option<Application>> {
        self.read(|tx| tx.saml_application(entity_id))
    }

    /// By name.
    pub fn applications(&self) -> Result<Vec<Application>> {
        self.read(|tx| {
            let by_name = applications::table.order((lower(applications::name), applications::id));
            let definitions: Vec<String> = by_name.select(applications::definition).load(tx.conn)?;
            definitions.iter().map(|definition| Ok(serde_json::from_str(definition)?)).collect()
        })
    }

    pub fn client(&self, id: &ClientId) -> Result<Named<ClientId>> {
        self.read(|tx| tx.known_client(id))
    }

    pub fn theme(&self, id: &ThemeId) -> Result<Option<Theme>> {
        self.read(|tx| tx.theme(id))
    }

    pub fn logo(&self, id: &ThemeId) -> Result<Option<Logo>> {
        self.read(|tx| tx.logo(id))
    }
}
