//! Measures a release build against its peers and against the machine's limits. Every answer is checked,
//! and a wrong one ends the run. `docs/performance.md` has the method and the figures.

mod agent;
mod chart;
mod data;
mod load;
mod parts;
mod peers;
mod process;
mod reference;
mod report;
mod site;

use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;
use clap::{Parser, ValueEnum};

use self::load::Rig;
use self::report::{Report, Series};
use self::site::{Site, StoreKind};

#[derive(Parser)]
#[command(name = "ops/bench", about = "Measures Placet against its peers and this machine's limits")]
pub struct Options {
    /// Left out, all of them
    parts: Vec<Part>,
    /// Left out, both
    #[arg(long)]
    store: Option<StoreKind>,
    /// In the smaller store; the larger has ten times as many
    #[arg(long, default_value_t = 100_000, value_parser = clap::value_parser!(u64).range(20_000..=1_000_000))]
    people: u64,
    /// How many requests the burst leaves waiting
    #[arg(long, default_value_t = 10_000, value_parser = clap::value_parser!(u64).range(500..=10_000))]
    waiting: u64,
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u64).range(1..=11))]
    rounds: u64,
    /// How long a round lasts
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u64).range(1..=10))]
    seconds: u64,
    /// Where the table and the chart are written
    #[arg(long, default_value = "target/bench")]
    out: PathBuf,
    #[arg(long, hide = true)]
    placet: PathBuf,
    /// The folder of the server's socket
    #[arg(long, hide = true)]
    postgres: PathBuf,
    /// The folder of node_modules
    #[arg(long, hide = true)]
    tools: PathBuf,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    Start,
    Tokens,
    Oidc,
    Saml,
    Password,
    Reads,
    Pages,
    Approvals,
    Burst,
    Imports,
    Rules,
    Sync,
}

fn main() -> Result<()> {
    let options = Options::parse();
    let rig = Rig::new(options.rounds, Duration::from_secs(options.seconds))?;
    let mut report = Report::default();
    for store in options.store.map_or(vec![StoreKind::Sqlite, StoreKind::Postgres], |only| vec![only]) {
        report.begin(store.name());
        let before = process::stolen_time()?;
        measure(&options, store, &rig, &mut report)?;
        let after = process::stolen_time()?;
        let share = 100.0 * (after[0] - before[0]) / (after[1] - before[1]);
        report.add("Processor time that the host took away", Series::new("%", [share]), None);
    }
    std::fs::create_dir_all(&options.out)?;
    std::fs::write(options.out.join("figures.md"), report.to_string())?;
    std::fs::write(options.out.join("chart.svg"), chart::draw(&report))?;
    println!("\n{report}This table and a chart are in {}.", options.out.display());
    Ok(())
}

fn measure(options: &Options, store: StoreKind, rig: &Rig, report: &mut Report) -> Result<()> {
    let wants = |part: Part| options.parts.is_empty() || options.parts.contains(&part);
    if wants(Part::Imports) {
        parts::imports::measure(options, store, rig, report)?;
    }
    if wants(Part::Rules) {
        parts::rules::measure(options, store, rig, report)?;
    }
    if wants(Part::Sync) {
        parts::sync::measure(options, store, rig, report)?;
    }
    let has_own_site = |part: &Part| [Part::Imports, Part::Rules, Part::Sync].contains(part);
    if !options.parts.is_empty() && options.parts.iter().all(has_own_site) {
        return Ok(());
    }
    let site = Site::generate(options, store, options.people)?;
    if wants(Part::Start) {
        parts::start::measure(options, &site, rig, report)?;
    }
    let node = site.serve(rig)?;
    if wants(Part::Tokens) {
        parts::oidc::tokens(options, &node, rig, report)?;
    }
    if wants(Part::Oidc) {
        parts::oidc::single_sign_on(options, &node, rig, report)?;
    }
    if wants(Part::Saml) {
        parts::saml::single_sign_on(&node, rig, report)?;
    }
    if wants(Part::Password) {
        parts::password::measure(&node, rig, report)?;
    }
    if wants(Part::Reads) || wants(Part::Pages) {
        let larger = Site::generate(options, store, options.people * 10)?;
        let larger = larger.serve(rig)?;
        if wants(Part::Reads) {
            parts::reads::measure(&node, &larger, rig, report)?;
        }
        if wants(Part::Pages) {
            parts::pages::measure(&larger, rig, report)?;
        }
    }
    if wants(Part::Approvals) {
        parts::approvals::measure(&node, rig, report)?;
    }
    if wants(Part::Burst) {
        parts::burst::measure(options, &node, rig, report)?;
    }
    let warnings = node.warnings()?;
    warnings.iter().take(10).for_each(|line| eprintln!("{line}"));
    report.add("Warnings and errors in Placet's log", Series::new("", [warnings.len() as f64]), None);
    parts::start::peak_memory(&node, report)
}
