//! A page of `docs/recipes/`, with only its addresses changed.

use std::process::Command;

use super::HOST;
use crate::harness::*;

pub const SECRET: &str = "wiki-secret-0123456789";

pub struct Recipe {
    pub placet: Placet,
    pub port: u16,
    /// Of the application.
    pub url: String,
    text: String,
}

pub fn page(name: &str, placet: &Placet, url: &str) -> String {
    let text = std::fs::read_to_string(project_path(&format!("docs/recipes/{name}.md"))).unwrap();
    let text = text.replace("https://placet.example.org", &placet.url);
    text.replace("https://wiki.example.org", url).replace("https://hub.example.org", url)
}

pub fn blocks(page: &str, language: &str) -> Vec<String> {
    page.split(&format!("```{language}\n"))
        .skip(1)
        .map(|rest| rest.split("```").next().unwrap().to_owned())
        .collect()
}

/// For a test that needs an entry of its own: the recipe's table of that name.
pub fn table(page: &str, name: &str) -> String {
    let entry = blocks(page, "toml").remove(0);
    entry[entry.find(&format!("[applications.{name}]")).unwrap()..].to_owned()
}

impl Recipe {
    pub fn read(name: &str) -> Self {
        let (placet, port) = (Placet::start(), free_port());
        let url = format!("http://{HOST}:{port}");
        Self { text: page(name, &placet, &url), placet, port, url }
    }

    pub fn blocks(&self, language: &str) -> Vec<String> {
        blocks(&self.text, language)
    }

    /// Applies its catalog, and gives Ann these roles.
    pub fn register(&self, application: &str, roles: &[&str]) {
        let catalog = self.placet.write(
            "recipe.toml",
            &format!("clients = [{{ id = 'HQ', name = 'HQ' }}]\n{}", self.blocks("toml")[0]),
        );
        succeed(self.within(self.placet.command()).arg("apply").arg(catalog));
        let rows = String::from_iter(roles.iter().map(|role| format!("ann,{application},{role}\n")));
        let table = self.placet.write("grants.csv", &format!("user,application,role\n{rows}"));
        succeed(self.placet.command().args(["import", "grants"]).arg(table));
    }

    /// With the recipe's secrets, in the folder of its files.
    pub fn within(&self, mut command: Command) -> Command {
        command.current_dir(self.placet.path("")).envs([
            ("WIKI_SECRET", SECRET),
            ("HUB_SECRET", SECRET),
            ("HOST", HOST),
        ]);
        command.env("PORT", self.port.to_string());
        command
    }

    pub fn serve(&self, command: &mut Command) -> Process {
        Process::start(command, &self.placet.path("peer.log")).listening_at(HOST, self.port)
    }
}

#[test]
fn every_recipes_catalog_applies() {
    let placet = Placet::prepare(Security::Plain, "");
    assert!(placet.apply("clients = [{ id = 'HQ', name = 'HQ' }]").0);
    // Those that need a provider's metadata have tests of their own.
    for name in ["grafana", "nextcloud", "gitlab", "mod-auth-openidc"] {
        let file =
            placet.write("recipe.toml", &blocks(&page(name, &placet, "https://a.example.org"), "toml")[0]);
        let secrets = ["GRAFANA", "CLOUD", "GITLAB", "WIKI"].map(|own| (format!("{own}_SECRET"), SECRET));
        succeed(placet.command().envs(secrets).arg("apply").arg(file));
    }
}
