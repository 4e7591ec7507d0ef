//! The templates, and the mailer.

use crate::config::{Config, MailOauth2};
use crate::toml_file;
use anyhow::Context;
use placet_activities::journal::mailer::{Mailer, Oauth2, ServerOptions};
use placet_templates::{Files, Templates};
use std::path::PathBuf;

impl Config {
    pub fn open_templates(&self, public_url: &str) -> anyhow::Result<Templates> {
        let (mut files, root) =
            (Files::built_in(), self.templates.as_ref().map(|path| self.folder.join(path)));
        let mut folders = Vec::from_iter(root.map(|root| (root, String::new())));
        while let Some((folder, prefix)) = folders.pop() {
            for entry in std::fs::read_dir(&folder)
                .with_context(|| format!("templates: cannot read {}", folder.display()))?
            {
                let (path, name) =
                    entry.map(|own| (own.path(), own.file_name().to_string_lossy().into_owned()))?;
                match (name.starts_with('.'), path.is_dir()) {
                    (true, _) => {}
                    (_, true) => folders.push((path, format!("{prefix}{name}/"))),
                    _ => files
                        .add(&format!("{prefix}{name}"), toml_file::read_text(&path)?)
                        .context("templates")?,
                }
            }
        }
        Templates::from_files(self.timezone.0, public_url, files).context("templates")
    }

    pub fn mail_folder(&self) -> PathBuf {
        self.data_dir.join("mail")
    }

    pub fn open_mailer(&self) -> anyhow::Result<Mailer> {
        let Some(url) = self.reveal("mail.smtp_url", self.mail.smtp_url.as_ref())? else {
            return Mailer::to_files(self.sender(), self.data_path("mail")?);
        };
        let authorities = self.read_file("mail.ca_file", self.mail.ca_file.as_ref())?;
        let options = ServerOptions {
            authorities_pem: authorities.as_deref(),
            connections: self.mail.connections.map(usize::from),
            oauth2: self.mail.oauth2.as_ref().map(|own| self.mail_oauth2(own)).transpose()?,
        };
        Mailer::to_server_with(self.sender(), &url, options)
    }

    fn mail_oauth2(&self, given: &MailOauth2) -> anyhow::Result<Oauth2> {
        Ok(Oauth2 {
            token_url: given.token_url.as_ref().context("mail.oauth2 needs token_url")?.url().clone(),
            client_id: given.client_id.clone().context("mail.oauth2 needs client_id")?,
            secret: self
                .reveal("mail.oauth2.secret", given.secret.as_ref())?
                .context("mail.oauth2 needs secret")?,
            scope: given.scope.clone(),
            refresh_token: self.reveal("mail.oauth2.refresh_token", given.refresh_token.as_ref())?,
        })
    }

    fn sender(&self) -> &str {
        self.mail.from.as_deref().unwrap_or("Placet <placet@localhost>")
    }
}
