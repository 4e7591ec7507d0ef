//! The settings of LDAP directories.

use diesel::prelude::*;
use placet_domain::catalog::directory::Directory;
use placet_domain::permission::Action;
use placet_domain::{Actor, DirectoryId, Refusal};

use crate::db::schema::directories;
use crate::db::transaction::Tx;
use crate::{Result, Store};

impl Tx<'_> {
    /// By id, the disabled ones too.
    pub(crate) fn directories(&mut self) -> Result<Vec<Directory>> {
        let all: Vec<String> =
            directories::table.order(directories::id).select(directories::definition).load(self.conn)?;
        all.iter().map(|own| Ok(serde_json::from_str(own)?)).collect()
    }

    /// With its sealed password.
    pub(crate) fn directory(&mut self, id: &DirectoryId) -> Result<Option<(Directory, Option<String>)>> {
        let own = directories::table
            .find(id.as_str())
            .select((directories::definition, directories::sealed_password));
        let row: Option<(String, Option<String>)> = own.first(self.conn).optional()?;
        row.map(|(definition, password)| Ok((serde_json::from_str(&definition)?, password))).transpose()
    }

    pub(crate) fn known_directory(&mut self, id: &DirectoryId) -> Result<(Directory, Option<String>)> {
        Ok(self.directory(id)?.ok_or(Refusal::UnknownEntry)?)
    }

    pub(crate) fn save_directory(
        &mut self,
        directory: &Directory,
        sealed_password: Option<&String>,
    ) -> Result<()> {
        let id = directory.id.as_str();
        let fields = (
            directories::definition.eq(serde_json::to_string(directory)?),
            directories::sealed_password.eq(sealed_password),
            directories::name.eq(directory.name.as_str()),
            directories::is_disabled.eq(directory.disabled),
            directories::signs_in.eq(directory.sign_in && !directory.disabled),
        );
        if diesel::update(directories::table.find(id)).set(fields.clone()).execute(self.conn)? == 0 {
            diesel::insert_into(directories::table)
                .values((directories::id.eq(id), fields))
                .execute(self.conn)?;
        }
        Ok(())
    }
}

impl Store {
    /// With its sealed password.
    pub fn directory(&self, actor: &Actor, id: &DirectoryId) -> Result<(Directory, Option<String>)> {
        actor.require(Action::Administer)?;
        self.read(|tx| tx.known_directory(id))
    }
}
