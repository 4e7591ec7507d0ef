//! Importing a table after a preview, and the exports.

use std::io::Cursor;

use axum::body::Body;
use axum::extract::Path;
use placet_domain::Refusal;
use placet_domain::intake::table::date::Reading;
use placet_domain::intake::table::{Kind, Options};
use placet_federation::parameters::Parameters;
use placet_store::Mode;
use placet_tables::write::{BYTE_ORDER_MARK, line};
use placet_tables::{Hints, Table};
use placet_templates::pages::console::Import;

use super::Admin;
use crate::download::{self, CSV};
use crate::visitor::{SignedIn, Uploaded};
use crate::{Failure, Result};

pub async fn show(Admin(me): Admin) -> Result {
    me.show(&Import::default())
}

pub async fn import(Admin(me): Admin, Uploaded { form, file }: Uploaded) -> Result {
    let mut page = Import {
        table: form.text("table").to_owned(),
        upload: file
            .map(|(_, content)| me.app.store.keep_upload(&me.actor, &content))
            .transpose()?
            .or(form.owned("upload")),
        date_order: form.text("date_order").to_owned(),
        encoding: form.text("encoding").to_owned(),
        sheet: form.text("sheet").to_owned(),
        revive: form.get("revive").is_some(),
        ..Import::default()
    };
    page.refusal = tokio::task::block_in_place(|| run(&me, &form, &mut page))
        .err()
        .map(Failure::into_refusal)
        .transpose()?;
    me.show_refused(page.refusal.as_ref(), &page)
}

fn run(me: &SignedIn, form: &Parameters, page: &mut Import) -> Result<()> {
    let (store, kind) = (&me.app.store, kind(form.text("table"))?);
    let content =
        store.upload(&me.actor, page.upload.as_deref().ok_or(Refusal::Missing { field: "file" })?)?;
    let mut table = Table::open(
        Cursor::new(content),
        kind,
        &Hints { encoding: form.owned("encoding"), sheet: form.owned("sheet") },
    )?;
    let options = Options {
        dates: Reading { zone: me.app.zone, order: form.text("date_order").parse().ok() },
        revive: page.revive,
    };
    let mode = if form.get("confirm").is_some() { Mode::Apply } else { Mode::DryRun };
    let outcome = store.import(&me.actor, &mut table, options, mode, &mut |remark| page.note(remark));
    (page.code_page, page.ignored) = (table.code_page(), table.ignored);
    outcome?;
    if mode == Mode::Apply {
        store.drop_upload(&me.actor)?;
        (page.is_done, page.upload) = (true, None);
    }
    Ok(())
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
