//! Writes entries as they are given. Call these under the installation lock.

use diesel::prelude::*;
use placet_domain::ApplicationId;
use placet_domain::catalog::application::Application;
use placet_domain::catalog::on_demand::OnDemandRoles;
use placet_domain::catalog::renamings::Renamings;
use placet_domain::catalog::theme::{Logo, Theme};
use placet_domain::catalog::{Client, Join};

use crate::Result;
use crate::db::schema::{applications, clients, themes};
use crate::db::transaction::Tx;

impl Tx<'_> {
    pub(crate) fn save_application(
        &mut self,
        application: &Application,
        entity_id: Option<&str>,
        secret_hash: Option<&String>,
        sealed_webhook_secret: Option<&String>,
    ) -> Result<()> {
        let id = application.id.as_str();
        let on_demand = Some(OnDemandRoles::of(application)).filter(|own| !own.is_empty());
        let fields = (
            applications::on_demand.eq(on_demand
                .as_ref()
                .map(serde_json::to_string)
                .transpose()?
                .unwrap_or_default()),
            applications::saml_entity_id.eq(entity_id),
            applications::name.eq(application.name.as_str()),
            applications::definition.eq(serde_json::to_string(application)?),
            applications::secret_hash.eq(secret_hash),
            applications::sealed_webhook_secret.eq(sealed_webhook_secret),
        );
        if diesel::update(applications::table.find(id)).set(fields.clone()).execute(self.conn)? == 0 {
            let row = (applications::id.eq(id), applications::hash.eq(ail_hash(&application.id)), fields);
            diesel::insert_into(applications::table).values(row).execute(self.conn)?;
        }
        Ok(())
    }

    /// The one from before a rotation.
    pub(crate) fn drop_old_secret(&mut self, id: &ApplicationId) -> Result<()> {
        let own = applications::table.find(id.as_str());
        diesel::update(own).set(applications::old_secret_hash.eq(None::<String>)).execute(self.conn)?;
        Ok(())
    }

    /// This one needs the application's roles held instead.
    pub(crate) fn save_renamings(&mut self, id: &ApplicationId, renamings: &Renamings) -> Result<()> {
        let stored = applications::renamings.eq(serde_json::to_string(renamings)?);
        diesel::update(applications::table.find(id.as_str())).set(stored).execute(self.conn)?;
        Ok(())
    }

    pub(crate) fn save_client(&mut self, client: &Client) -> Result<()> {
        let id = client.id.as_str();
        let fields =
            (clients::name.eq(client.name.as_str()), clients::is_closed.eq(client.join == Join::Members));
        if diesel::update(clients::table.find(id)).set(fields).execute(self.conn)? == 0 {
            diesel::insert_into(clients::table).values((clients::id.eq(id), fields)).execute(self.conn)?;
        }
        Ok(())
    }

    pub(crate) fn save_theme(&mut self, theme: &Theme, logo: Option<&Logo>) -> Result<()> {
        let id = theme.id.as_str();
        let fields = (
            themes::definition.eq(serde_json::to_string(theme)?),
            themes::logo_type.eq(logo.map(|logo| logo.media_type.as_str())),
            themes::logo.eq(logo.map(|logo| logo.content.as_slice())),
        );
        if diesel::update(themes::table.find(id)).set(fields.clone()).execute(self.conn)? == 0 {
            diesel::insert_into(themes::table).values((themes::id.eq(id), fields)).execute(self.conn)?;
        }
        Ok(())
    }
}

/// The hash in `ail_applications`. It derives from the id, so it is the same in every installation.
fn ail_hash(id: &ApplicationId) -> String {
    let name = format!("urn:placet:application:{id}");
    uuid::Uuid::new_v5(&uuid::Uuid::NAMESPACE_URL, name.as_bytes()).simple().to_string()
}
