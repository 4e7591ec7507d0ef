//! Importing a table after a preview, and the exports.

use std::io::Cursor;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use axum::body::Body;
use axum::extract::Path;
use axum::response::IntoResponse;
use placet_domain::Refusal;
use placet_domain::intake::table::date::Reading;
use placet_domain::intake::table::{ATTRIBUTES, Kind, Options, Progress};
use placet_federation::parameters::Parameters;
use placet_store::{Mode, Oversight};
use placet_tables::write::{BYTE_ORDER_MARK, line};
use placet_tables::{Guide, Heading, Hints, Meaning, Table};
use placet_templates::pages::import::{Import, ReadHeading};

use super::Admin;
use super::long_check::{self, Outcome, REFRESH};
use crate::download::{self, CSV};
use crate::visitor::{Query, SignedIn, Uploaded};
use crate::{Failure, Result};

/// How long the web node carries out a long import before it leaves the rest to a worker.
const HAND_OVER_AFTER: Duration = Duration::from_secs(3);

/// With `check` or `import`, it follows that one to its end.
pub async fn show(Admin(me): Admin, Query(query): Query) -> Result {
    if let Some(id) = query.get("check") {
        return long_check::show(&me, id);
    }
    let mut page = blank(&me)?;
    let Some(id) = query.get("import") else { return me.show(&page) };
    let progress = me.app.store.import_progress(&me.actor, &id.parse()?)?;
    (page.is_done, page.left_out) = (progress.is_over, progress.left_out);
    let refresh = (!progress.is_over).then_some(REFRESH);
    Ok((refresh, me.show(&page)?).into_response())
}

fn blank(me: &SignedIn) -> Result<Import> {
    Ok(Import {
        applications: me.app.store.applications()?.iter().map(|own| own.named()).collect(),
        running: me.app.store.running_imports(&me.actor)?,
        ..Import::default()
    })
}

pub async fn import(Admin(me): Admin, Uploaded { form, file }: Uploaded) -> Result {
    // The meanings were chosen for the headings of the table that was shown.
    let is_as_shown = file.is_none()
        && ["table", "sheet", "encoding"]
            .iter()
            .all(|own| form.text(own) == form.text(&format!("shown_{own}")));
    let chosen = |(name, meaning): &(String, String)| {
        let heading = form
            .get(&format!("heading.{}", name.strip_prefix("meaning.")?))
            .filter(|_| is_as_shown && !meaning.is_empty())?;
        Some((heading.to_owned(), meaning.clone()))
    };
    let map = Vec::from_iter(form.pairs().iter().filter_map(chosen));
    let mut page = Import {
        application: form.text("application").to_owned(),
        client: form.text("client").to_owned(),
        table: form.text("table").to_owned(),
        upload: file
            .map(|(_, content)| me.app.store.keep_upload(&me.actor, &content))
            .transpose()?
            .or(form.owned("upload")),
        date_order: form.text("date_order").to_owned(),
        encoding: form.text("encoding").to_owned(),
        sheet: form.text("sheet").to_owned(),
        revive: form.get("revive").is_some(),
        ..blank(&me)?
    };
    long_check::run(me, move |me, rows| match run(me, &form, &map, &mut page, rows) {
        Ok(Some(Progress { id, is_over: false, .. })) => Ok(Outcome::Running(id)),
        outcome => {
            page.refusal = outcome.err().map(Failure::into_refusal).transpose()?;
            Ok(Outcome::Page(Box::new(page)))
        }
    })
    .await
}

fn run(
    me: &SignedIn,
    form: &Parameters,
    map: &[(String, String)],
    page: &mut Import,
    rows: &AtomicUsize,
) -> Result<Option<Progress>> {
    let (store, kind) = (&me.app.store, kind(form.text("table"))?);
    let content =
        store.upload(&me.actor, page.upload.as_deref().ok_or(Refusal::Missing { field: "file" })?)?;
    let dates = Reading { zone: me.app.zone, order: form.text("date_order").parse().ok() };
    let guide = Guide {
        map: map
            .iter()
            .map(|(heading, own)| {
                (heading.clone(), if own == LEFT_OUT { String::new() } else { own.clone() })
            })
            .collect(),
        application: form.owned("application").filter(|_| kind == Kind::Grants),
        client: form.owned("client"),
        applications: store.applications()?,
        today: Some((store.now(), dates)),
    };
    let attributes = ATTRIBUTES.iter().filter(|_| kind == Kind::Users);
    page.columns = kind.columns().iter().chain(attributes).map(|own| own.name).collect();
    let subject =
        guide.applications.iter().filter(|own| Some(own.id.as_str()) == guide.application.as_deref());
    page.roles =
        subject.flat_map(|own| &own.roles).map(|role| (format!("role:{role}"), role.clone())).collect();
    let hints = Hints { encoding: form.owned("encoding"), sheet: form.owned("sheet") };
    let mut table = Table::guided(Cursor::new(content), kind, &hints, guide)?;
    page.headings = table.headings()?.into_iter().map(|own| describe(own, map)).collect();
    page.other_sheets.clone_from(&table.other_sheets);

    let mode = if form.get("confirm").is_some() { Mode::Apply } else { Mode::DryRun };
    // No more people are disabled than the preview has shown.
    let most_disabled = Some(form.text("disabled").parse().unwrap_or(0));
    let oversight =
        Oversight { most_disabled, progress: None, wait_until: Some(Instant::now() + HAND_OVER_AFTER) };
    let within = (Options { dates, revive: page.revive }, oversight);
    let outcome = store.import_within(&me.actor, &mut table, within, mode, &mut |remark| {
        rows.fetch_add(1, Ordering::Relaxed);
        page.note(remark);
    });
    (page.code_page, page.ignored) = (table.code_page(), table.ignored);
    let progress = outcome?;
    page.left_out = progress.as_ref().map_or(0, |own| own.left_out);
    if mode == Mode::Apply {
        page.upload.iter().try_for_each(|id| store.drop_one_upload(&me.actor, id))?;
        (page.is_done, page.upload, page.headings) = (true, None, Vec::new());
    }
    Ok(progress)
}

/// The menu's value for a heading that is to be ignored. Its empty value leaves the heading to Placet.
const LEFT_OUT: &str = "-";

fn describe(Heading { text, meaning, samples }: Heading, map: &[(String, String)]) -> ReadHeading {
    let (column, name) = match meaning {
        Meaning::Column(name) => (name, String::new()),
        Meaning::Attribute(name) => ATTRIBUTES
            .iter()
            .find(|own| own.name == name)
            .map_or(("attribute", name), |own| (own.name, String::new())),
        Meaning::Role(role) => ("crosses", role),
        Meaning::RolesIn(_) => ("role", String::new()),
        Meaning::LeftOut | Meaning::Unknown => ("none", String::new()),
    };
    let chosen =
        map.iter().find(|(heading, _)| *heading == text).map(|(_, own)| own.clone()).unwrap_or_default();
    ReadHeading { text, samples, column, name, chosen }
}

fn kind(name: &str) -> Result<Kind> {
    crate::parsed("table", name)
}

pub async fn export(Admin(me): Admin, Path(name): Path<String>) -> Result {
    let (store, actor, dates) =
        (me.app.store.clone(), me.actor.clone(), Reading { zone: me.app.zone, order: None });
    if name == "catalog" {
        let document = store.export_catalog(&actor)?.document().map_err(Failure::internal)?;
        return Ok(download::file(
            "catalog.toml",
            "application/toml",
            toml::to_string_pretty(&document).map_err(Failure::internal)?,
        ));
    }
    let (kind, (sender, mut receiver)) = (kind(&name)?, tokio::sync::mpsc::channel(1024));
    tokio::task::spawn_blocking(move || {
        let send = |text| sender.blocking_send(Ok(text)).is_ok();
        send(BYTE_ORDER_MARK.to_owned());
        store
            .export(&actor, kind, dates, &mut |cells| send(line(cells)))
            .or_else(|failure| sender.blocking_send(Err(failure)))
    });
    Ok(download::file(
        &format!("{name}.csv"),
        CSV,
        Body::from_stream(futures::stream::poll_fn(move |context| receiver.poll_recv(context))),
    ))
}
