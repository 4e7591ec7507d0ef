//! My access and my requests.

use placet_domain::RequestId;
use placet_domain::application::Application;
use placet_federation::parameters::Parameters;
use placet_store::RequestFilter;
use placet_templates::pages::access_request::{MyAccess, MyRequests, Summary};

use crate::Result;
use crate::visitor::{Query, SignedIn};

const PAGE: usize = 50;

pub async fn my_access(me: SignedIn) -> Result {
    let grants = me.app.store.grants(&me.actor, &me.session.person.id)?;
    let applications = me.app.store.applications()?;
    let requestable = applications.iter().filter(|application| !application.policies.is_empty());
    me.show(&MyAccess::new(&grants, requestable.map(Application::named).collect()))
}

pub async fn my_requests(me: SignedIn, Query(query): Query) -> Result {
    let filter = RequestFilter { made_by: Some(me.session.person.id.clone()), ..RequestFilter::default() };
    let (requests, older) = summaries(&me, filter, &query)?;
    me.show(&MyRequests { requests, older })
}

/// One page of requests, and the cursor for older ones.
pub fn summaries(
    me: &SignedIn,
    filter: RequestFilter,
    query: &Parameters,
) -> Result<(Vec<Summary>, Option<RequestId>)> {
    let before = query.get("before").map(str::parse).transpose()?;
    let (requests, older) = me.app.store.requests(&me.actor, &RequestFilter { before, ..filter }, PAGE)?;
    let now = me.app.store.now();
    Ok((requests.into_iter().map(|request| Summary::new(request, now)).collect(), older))
}
