//! My requests, and what lists of requests share.

use placet_domain::RequestId;
use placet_domain::access::request::AccessRequest;
use placet_federation::parameters::Parameters;
use placet_store::RequestFilter;
use placet_templates::pages::access_request::{MyRequests, Summary};

use crate::Result;
use crate::visitor::{Query, SignedIn};

pub const PAGE: usize = 50;

pub async fn my_requests(me: SignedIn, Query(query): Query) -> Result {
    let made_by = Some(me.session.person.id.clone());
    let filter = RequestFilter { made_by, before: cursor(&query)?, ..RequestFilter::default() };
    let (requests, older) = me.app.store.requests(&me.actor, &filter, PAGE)?;
    me.show(&MyRequests { requests: by_bundle(&me, requests)?, older })
}

pub fn cursor(query: &Parameters) -> Result<Option<RequestId>> {
    Ok(query.get("before").map(str::parse).transpose()?)
}

pub fn summaries(me: &SignedIn, requests: Vec<AccessRequest>) -> Vec<Summary> {
    let now = me.app.store.now();
    requests.into_iter().map(|request| Summary::new(request, now)).collect()
}

/// The parts of a bundle become one entry.
pub fn by_bundle(me: &SignedIn, requests: Vec<AccessRequest>) -> Result<Vec<Summary>> {
    let mut bundles = me.app.store.bundles_of(&Vec::from_iter(requests.iter().map(|own| &own.id)))?;
    let mut entries = Vec::<Summary>::new();
    for summary in summaries(me, requests) {
        let bundle = bundles.remove(&summary.request.id);
        match entries.iter_mut().find(|own| bundle.is_some() && own.bundle == bundle) {
            Some(first) => first.other_parts.push(summary),
            None => entries.push(Summary { bundle, ..summary }),
        }
    }
    Ok(entries)
}
