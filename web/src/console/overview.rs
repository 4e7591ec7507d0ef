//! The console's first page.

use placet_domain::access::request::State;
use placet_store::RequestFilter;
use placet_templates::pages::access_request::Summary;
use placet_templates::pages::console::OverviewPage;

use super::Admin;
use crate::Result;

const LONGEST_WAITING: usize = 10;

pub async fn show(Admin(me): Admin) -> Result {
    let (store, filter) = (
        &me.app.store,
        RequestFilter { states: Some(vec![State::Pending]), oldest_first: true, ..Default::default() },
    );
    let oldest = store
        .requests(&me.actor, &filter, LONGEST_WAITING)?
        .0
        .into_iter()
        .map(|own| Summary::new(own, store.now()));
    let mut page =
        OverviewPage::new(store.overview(&me.actor)?, oldest.collect(), store.applications()?.is_empty());
    page.lacks_mail_server = store.lacks_mail_server()?;
    page.held_rules = store.held_rules(&me.actor)?;
    page.directories = store.sync_statuses(&me.actor)?;
    let checklist = [
        ("new-clients", "/admin/clients/entry", !store.clients()?.is_empty()),
        ("start-import", "/admin/import", store.search_people(&me.actor, "", "", 1)?.1.is_some()),
        ("new-applications", "/admin/connect", !store.applications()?.is_empty()),
        // The demo has a mailbox of its own.
        ("start-mail", "/admin/mail", !page.lacks_mail_server || !me.app.samples.is_empty()),
        ("start-sign-in", "/admin/applications", store.has_signed_anyone_in()?),
    ];
    if checklist.iter().any(|(.., is_done)| !is_done) {
        page.checklist = checklist.into();
    }
    me.show(&page)
}
