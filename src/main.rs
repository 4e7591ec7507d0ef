//! The `placet` command: configuration, wiring, and the embedded engine.

mod apply;
mod audit;
mod card_listener;
mod cli;
mod config;
mod demo;
mod engine;
mod installation;
mod keys;
mod person;
mod serve;
mod table;
mod toml_file;

use std::io::IsTerminal;
use std::process::ExitCode;

use clap::Parser;

use tracing_subscriber::EnvFilter;

use self::cli::{Cli, Command};
use self::config::Config;

#[tokio::main]
async fn main() -> ExitCode {
    let cli = Cli::parse();
    // The SDK warns on every poll while the engine is down. Placet says so once.
    let filter =
        EnvFilter::try_from_default_env().unwrap_or_else(|_| "warn,placet=info,temporalio=error".into());
    let colours = std::io::stderr().is_terminal();
    tracing_subscriber::fmt().with_env_filter(filter).with_writer(std::io::stderr).with_ansi(colours).init();

    match run(cli).await {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

async fn run(cli: Cli) -> anyhow::Result<()> {
    let config = Config::load(cli.config.as_deref())?;
    match cli.command {
        Command::Serve { only } => serve::run(config, only).await,
        Command::Apply { catalog, dry_run } => apply::run(&config, &catalog, dry_run),
        Command::Demo { listen, data_dir } => demo::run(config, listen, data_dir).await,
        Command::Audit(command) => audit::run(&config, command),
        Command::Keys(command) => keys::run(&config, command),
        Command::ResetTotp { username } => person::reset_totp(&config, &username),
        Command::Import(given) => table::import(&config, given),
        Command::Export { what } => table::export(&config, what),
        Command::Person(command) => person::run(&config, command),
        Command::Engine => engine::binary::locate(&config).map(|path| println!("{}", path.display())),
    }
}
