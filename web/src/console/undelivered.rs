//! Mails and webhook deliveries that have not arrived, and an application's delivery log.

use axum::extract::Path;
use axum::response::{IntoResponse, Redirect};
use placet_domain::ApplicationId;
use placet_domain::journal::mail::{DeliveryState, MailTest};
use placet_templates::pages::console::{Undelivered, WebhookLog};

use super::Admin;
use crate::Result;
use crate::visitor::{Posted, Query};

const MOST_LISTED: usize = 200;
const PAGE: usize = 50;

/// With `test`, it waits for that mail.
pub async fn show(Admin(me): Admin, Query(query): Query) -> Result {
    let (store, actor) = (&me.app.store, &me.actor);
    let id = query.get("test").map(str::parse).transpose()?;
    let read = || Ok(id.as_ref().map(|id| store.test_mail(actor, id)).transpose()?.flatten());
    let waits =
        |test: &Option<MailTest>| test.as_ref().is_some_and(|own| own.state == DeliveryState::Retrying);
    let test = me.app.await_workflow(read, |own| !waits(own)).await?;
    let refresh = waits(&test).then_some(super::long_check::REFRESH);

    let (mut deliveries, _) = store.deliveries(actor, None, None, MOST_LISTED)?;
    deliveries.retain(|own| own.attempts > 0);
    let mut mails = store.failed_mails(actor, MOST_LISTED)?;
    mails.retain(|own| own.attempts > 0);
    let page = Undelivered { lacks_server: store.lacks_mail_server()?, test, mails, deliveries };
    Ok((refresh, me.show(&page)?).into_response())
}

pub async fn send_test(Admin(me): Admin, _: Posted) -> Result {
    Ok(Redirect::to(&format!("/admin/mail?test={}", me.app.store.send_test_mail(&me.actor)?)).into_response())
}

pub async fn retry(Admin(me): Admin, Posted(form): Posted) -> Result {
    match form.get("delivery") {
        Some(id) => me.app.store.deliver_again(&me.actor, &id.parse()?)?,
        None => me.app.store.mail_again(&me.actor, form.text("mail"))?,
    }
    Ok(Redirect::to(me.app.next_page(&form).as_deref().unwrap_or("/admin/mail")).into_response())
}

pub async fn log(Admin(me): Admin, Path(id): Path<ApplicationId>, Query(query): Query) -> Result {
    let (store, before) = (&me.app.store, query.get("before").map(str::parse).transpose()?);
    let (deliveries, older) = store.deliveries(&me.actor, Some(&id), before.as_ref(), PAGE)?;
    let (hook, sealed) = store.webhook(&me.actor, &id)?.unzip();
    let secret = sealed.map(|sealed| me.app.keys.master.open_webhook_secret(&id, &sealed)).transpose()?;
    me.show(&WebhookLog {
        tabs: crate::access::grant::tabs(&me, &id)?,
        url: hook.map(|hook| hook.url.url().to_string()),
        secret,
        deliveries,
        older,
    })
}
