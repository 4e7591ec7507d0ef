//! The `placet` command: configuration, wiring, and the embedded engine.
#![warn(clippy::print_stdout, clippy::print_stderr)]

mod apply;
mod audit;
mod backup;
mod card_listener;
mod cli;
mod config;
mod demo;
mod doctor;
mod engine;
mod installation;
mod keys;
mod log;
mod output;
mod person;
mod process;
mod serve;
mod server;
mod sync;
mod table;
mod toml_file;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use self::cli::{Cli, Command};
use self::config::Config;
use self::output::{note, say};

fn main() -> ExitCode {
    process::keep_files_private();
    process::keep_memory_small();
    match run(Cli::parse()).and_then(|()| output::finish()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            note!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

#[tokio::main]
async fn run(cli: Cli) -> anyhow::Result<()> {
    let config = Config::load(cli.config.as_deref())?;
    log::start(config.log_format, matches!(cli.command, Command::Serve { .. }));
    match cli.command {
        Command::Backup { file } => backup::backup(&config, &file),
        Command::Restore { file, replace } => backup::restore(config, &file, replace),
        Command::MoveToPostgres => backup::move_to_postgres(&config),
        Command::Doctor => doctor::run(&config).await,
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "placet", &mut script);
            output::write(format_args!("{}", String::from_utf8_lossy(&script)));
            Ok(())
        }
        Command::Manual { folder } => Ok(clap_mangen::generate_to(Cli::command(), folder)?),
        Command::Serve { only } => serve::run(config, only).await,
        Command::Apply { catalog, dry_run, revive, max_disabled, confirm_losses } => {
            apply::run(&config, &catalog, dry_run, (revive, max_disabled, confirm_losses))
        }
        Command::Demo { listen, data_dir } => demo::run(config, listen, data_dir).await,
        Command::Audit(command) => audit::run(&config, command),
        Command::Keys(command) => keys::run(&config, command),
        Command::ResetTotp { username } => person::reset_totp(&config, &username),
        Command::Import(given) => table::import(&config, given),
        Command::Sync { directory, dry_run, confirm_losses } => {
            sync::run(&config, &directory, dry_run, confirm_losses).await
        }
        Command::Export { what } => table::export(&config, what),
        Command::Person(command) => person::run(&config, command),
        Command::Engine => engine::binary::locate(&config).map(|path| say!("{}", path.display())),
    }
}
