//! The templates, and the mailer.

use crate::config::Config;
use crate::toml_file;
use anyhow::Context;
use placet_activities::journal::mailer::Mailer;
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
        Mailer::to_server(
            self.sender(),
            &url,
            self.read_file("mail.ca_file", self.mail.ca_file.as_ref())?.as_deref(),
        )
    }

    fn sender(&self) -> &str {
        self.mail.from.as_deref().unwrap_or("Placet <placet@localhost>")
    }
}
