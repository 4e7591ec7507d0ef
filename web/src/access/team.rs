//! `/team`: a manager's people, with what each holds and waits for.

use placet_store::Member;
use placet_templates::pages::home::Holding;
use placet_templates::pages::people::{Team, TeamMember};

use super::lists::{PAGE, summaries};
use crate::Result;
use crate::visitor::{Query, SignedIn};

pub async fn show(me: SignedIn, Query(query): Query) -> Result {
    let (search, after) =
        (query.text("search"), query.get("after").map_or(Ok(0), |own| crate::parsed("after", own))?);
    let (members, next) = me.app.store.team(&me.actor, search, after, PAGE)?;
    let member = |Member { person, grants, waiting }| TeamMember {
        job: person.attributes.get("title").cloned(),
        holdings: Holding::all(&grants),
        waiting: summaries(&me, waiting),
        person,
    };
    me.show(&Team { search: search.to_owned(), members: members.into_iter().map(member).collect(), next })
}
