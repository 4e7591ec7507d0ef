//! `placet import` and `placet export`.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{BufWriter, Seek, Write};
use std::path::Path;

use anyhow::Context;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use placet_domain::Actor;
use placet_domain::intake::table::date::Reading;
use placet_domain::intake::table::{Kind, Options, Outcome, Remark};
use placet_store::Mode;
use placet_tables::{Hints, Table, write};

use crate::cli::{Export, Import};
use crate::config::Config;
use crate::output::unless_cut_short;
use crate::output::{note, say};

/// A smaller file is done before a bar could be read.
const LONG: u64 = 256 * 1024;

pub fn import(config: &Config, given: Import) -> anyhow::Result<()> {
    let mode = if given.dry_run { Mode::DryRun } else { Mode::Apply };
    let ((store, _scratch), place) = (config.store_for(mode)?, given.file.display().to_string());
    let file = open(&given.file).with_context(|| format!("cannot read {place}"))?;
    let bar = progress_bar(file.metadata()?.len())?;
    let hints = Hints { encoding: given.encoding, sheet: given.sheet };
    let mut table = Table::open(bar.wrap_read(file), given.table, &hints).context(place.clone())?;
    if let Some(name) = table.code_page().filter(|_| hints.encoding.is_none()) {
        bar.suspend(|| note!("note: {place} is not UTF-8, and is read as {name}; --encoding names another"));
    }
    let mut counts = BTreeMap::<Outcome, usize>::new();
    let mut tell = |Remark { row, outcome, subject, refusal }| {
        *counts.entry(outcome).or_default() += 1;
        match (refusal, outcome) {
            (Some(refusal), _) => bar.suspend(|| note!("row {row}, column {subject}: {refusal}")),
            (_, Outcome::Past) => bar.suspend(|| note!("row {row} is skipped, as its end has passed: {subject}")),
            (_, Outcome::Lost) => bar.suspend(|| note!("row {row} is skipped, as the role has been revoked or has run out (see --revive): {subject}")),
            (_, Outcome::Added | Outcome::Changed) if given.dry_run => {
                bar.suspend(|| say!("{} {subject}", if outcome == Outcome::Added { "add" } else { "change" }));
            }
            _ => {}
        }
    };
    let options =
        Options { dates: Reading { zone: config.timezone.0, order: given.date_order }, revive: given.revive };
    let outcome = store.import(&Actor::Operator, &mut table, options, mode, &mut tell);
    bar.finish_and_clear();
    table.ignored.iter().for_each(|heading| note!("note: the column {heading:?} is ignored"));
    outcome.context(place)?;
    let count = |outcome| counts.get(&outcome).copied().unwrap_or(0);
    let (added, changed, unchanged) =
        (count(Outcome::Added), count(Outcome::Changed), count(Outcome::Unchanged));
    let skipped = count(Outcome::Past) + count(Outcome::Lost);
    let ending = if given.dry_run { " Dry run: nothing was imported." } else { "" };
    say!("{added} added, {changed} changed, {unchanged} unchanged, {skipped} skipped.{ending}");
    Ok(())
}

/// A table is read more than once, so one from a pipe is put aside first.
fn open(path: &Path) -> std::io::Result<File> {
    let mut file = File::open(if path == Path::new("-") { Path::new("/dev/stdin") } else { path })?;
    if file.metadata()?.is_file() {
        return Ok(file);
    }
    let mut copy = tempfile::tempfile()?;
    std::io::copy(&mut file, &mut copy)?;
    copy.rewind().map(|()| copy)
}

fn progress_bar(length: u64) -> anyhow::Result<ProgressBar> {
    let bar = if length < LONG { ProgressBar::hidden() } else { ProgressBar::new(length) };
    Ok(bar
        .with_style(ProgressStyle::with_template("{wide_bar} {percent}% {elapsed}")?)
        .with_finish(ProgressFinish::AndClear))
}

pub fn export(config: &Config, what: Export) -> anyhow::Result<()> {
    let (store, mut out) = (config.existing_store()?, BufWriter::new(std::io::stdout()));
    let kind = match what {
        Export::Grants => Kind::Grants,
        Export::Users => Kind::Users,
        Export::Sml => Kind::Sml,
        Export::Catalog => {
            let text = toml::to_string_pretty(&store.export_catalog(&Actor::Operator)?.document()?)?;
            return unless_cut_short(out.write_all(text.as_bytes()).and_then(|()| out.flush()));
        }
    };
    let mut written = Ok(());
    store.export(&Actor::Operator, kind, Reading { zone: config.timezone.0, order: None }, &mut |cells| {
        written = out.write_all(write::line(cells).as_bytes());
        written.is_ok()
    })?;
    unless_cut_short(written.and_then(|()| out.flush()))
}
