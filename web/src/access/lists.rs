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
    me.show(&MyRequests { requests: summaries(&me, requests), older })
}

pub fn cursor(query: &Parameters) -> Result<Option<RequestId>> {
    Ok(query.get("before").map(str::parse).transpose()?)
}

pub fn summaries(me: &SignedIn, requests: Vec<AccessRequest>) -> Vec<Summary> {
    let now = me.app.store.now();
    requests.into_iter().map(|request| Summary::new(request, now)).collect()
}
