//! `placet import` and `placet export`.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{BufWriter, Seek, Write};
use std::path::Path;

use anyhow::Context;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use placet_domain::Actor;
use placet_domain::intake::table::date::Reading;
use placet_domain::intake::table::{Kind, Options, Outcome, Progress, Remark};
use placet_store::{Mode, Oversight};
use placet_tables::{Guide, Hints, Table, write};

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
    let dates = Reading { zone: config.timezone.0, order: given.date_order };
    let guide = Guide {
        map: given.map,
        application: given.application,
        client: given.client,
        applications: store.applications()?,
        today: Some((store.now(), dates)),
    };
    let mut table = Table::guided(bar.wrap_read(file), given.table, &hints, guide).context(place.clone())?;
    for sheet in &table.other_sheets {
        bar.suspend(|| note!("note: the sheet {sheet:?} is not read; --sheet picks it"));
    }
    if let Some(name) = table.code_page().filter(|_| hints.encoding.is_none()) {
        bar.suspend(|| note!("note: {place} is not UTF-8, and is read as {name}; --encoding names another"));
    }
    let mut counts = BTreeMap::<Outcome, usize>::new();
    let mut tell = |Remark { row, outcome, subject, refusal }| {
        *counts.entry(outcome).or_default() += 1;
        match (refusal, remark_on(outcome)) {
            (Some(refusal), _) => bar.suspend(|| note!("row {row}, column {subject}: {refusal}")),
            (_, Some(remark)) => bar.suspend(|| note!("row {row} {remark}: {subject}")),
            _ => {}
        }
        let verb = match outcome {
            Outcome::Added | Outcome::AddedDisabled => "add",
            Outcome::Changed => "change",
            Outcome::Disabled => "disable",
            _ => return,
        };
        if given.dry_run {
            bar.suspend(|| say!("{verb} {subject}"));
        }
    };
    let progress = |Progress { rows, done, .. }: &Progress| {
        bar.set_message("writing");
        bar.set_length(rows.unsigned_abs());
        bar.set_position(done.unsigned_abs());
    };
    let most_disabled = given.max_disabled.or(config.limits.disabled_at_once);
    let within = (
        Options { dates, revive: given.revive },
        Oversight { most_disabled, progress: Some(&progress), wait_until: None },
    );
    let outcome = store.import_within(&Actor::Operator, &mut table, within, mode, &mut tell);
    bar.finish_and_clear();
    table.ignored.iter().for_each(|heading| note!("note: the column {heading:?} is ignored"));
    let left_out = outcome.context(place)?.map_or(0, |own| own.left_out);
    let count = |outcome| counts.get(&outcome).copied().unwrap_or(0);
    let (added, disabled) = (count(Outcome::Added) + count(Outcome::AddedDisabled), count(Outcome::Disabled));
    let (changed, unchanged) = (count(Outcome::Changed) + disabled, count(Outcome::Unchanged));
    let skipped: usize =
        counts.iter().filter(|(outcome, _)| outcome.is_skipped()).map(|(_, count)| count).sum();
    let leavers =
        if disabled > 0 { format!(" Of those changed, {disabled} disabled.") } else { String::new() };
    let ending = if given.dry_run { " Dry run: nothing was imported." } else { "" };
    say!("{added} added, {changed} changed, {unchanged} unchanged, {skipped} skipped.{leavers}{ending}");
    anyhow::ensure!(
        left_out == 0,
        "{left_out} rows were left out, since something changed after the check; see why with --dry-run"
    );
    Ok(())
}

fn remark_on(outcome: Outcome) -> Option<&'static str> {
    Some(match outcome {
        Outcome::Added | Outcome::Changed | Outcome::Disabled | Outcome::Unchanged | Outcome::Fault => {
            return None;
        }
        Outcome::AddedDisabled => "matches nobody, and adds a disabled person",
        Outcome::Past => "is skipped, as its end has passed",
        Outcome::Lost => "is skipped, as the role has been revoked or has run out (see --revive)",
        Outcome::Revoked => "is skipped, as its status says that it does not hold",
        Outcome::OfLeaver => "is skipped, as the person is disabled",
        Outcome::Hidden => "is skipped, as it is hidden",
        Outcome::Struck => "is skipped, as it is struck through",
        Outcome::NoAddress => "is skipped, as it has no address",
        Outcome::NoPerson => "is skipped, as it is not a person",
        Outcome::StaysDisabled => "stays disabled, as something else has disabled them (see --revive)",
        Outcome::NoManager => "names a manager who is neither in the table nor in Placet",
    })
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
        .with_style(ProgressStyle::with_template("{msg} {wide_bar} {percent}% {elapsed}")?)
        .with_message("checking")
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
