//! Who holds what, why, and the access reviews.

use placet_domain::access::campaign::{Campaign, Item, Outcome, Tally};
use placet_domain::access::explanation::Explanation;
use placet_domain::access::grant::{Grant, Holder};
use placet_domain::access::mover::Move;
use placet_domain::catalog::review_plan::Verdict;
use placet_domain::{ApplicationId, ClientId, GrantId, Named, PersonId, Refusal, Roles, Timestamp};
use serde::Serialize;

#[derive(Debug, Serialize)]
pub struct Why {
    pub person: Named<PersonId>,
    pub is_own: bool,
    pub application: Named<ApplicationId>,
    pub client: Named<ClientId>,
    pub clients: Vec<Named<ClientId>>,
    pub asserted: Roles,
    pub ail_programs: String,
    pub roles: Vec<Explanation>,
    pub foreign: Vec<Grant>,
    pub can_revoke: bool,
    /// The requests that the viewer may open.
    pub viewable: Vec<placet_domain::RequestId>,
    pub refusal: Option<Refusal>,
}

#[derive(Debug, Serialize)]
pub struct MyApplications {
    pub applications: Vec<Named<ApplicationId>>,
}

/// What the pages about one application share.
#[derive(Debug, Serialize)]
pub struct ApplicationTabs {
    pub application: Named<ApplicationId>,
    pub is_steward: bool,
    pub is_owner: bool,
    pub has_on_demand: bool,
}

#[derive(Debug, Serialize)]
pub struct ApplicationAccess {
    #[serde(flatten)]
    pub tabs: ApplicationTabs,
    pub takes_requests: bool,
    pub search: String,
    pub holders: Vec<Holder>,
    pub older: Option<GrantId>,
}

#[derive(Debug, Serialize)]
pub struct Campaigns {
    #[serde(flatten)]
    pub tabs: ApplicationTabs,
    pub campaigns: Vec<Campaign>,
    pub moves: Vec<Move>,
    pub is_running: bool,
    pub next: Option<Timestamp>,
    pub due: String,
    pub unanswered: Verdict,
    pub managers: bool,
    pub refusal: Option<Refusal>,
}

#[derive(Debug, Serialize)]
pub struct CampaignPage {
    pub campaign: Campaign,
    pub is_running: bool,
    pub can_review: bool,
    pub viewer: PersonId,
    pub shares: Vec<Share>,
    pub only_open: bool,
    pub only_marked: bool,
    /// Their grants are not among the items.
    pub rules: Vec<placet_domain::access::rule::Reviewed>,
    /// Set while "keep all" waits to be confirmed.
    pub keeping: Option<Keeping>,
    pub search: String,
    pub items: Vec<Item>,
    pub next: Option<i64>,
    /// How many verdicts were recorded just now. As text, since a template takes 0 for nothing.
    pub recorded: Option<String>,
    pub refusal: Option<Refusal>,
}

#[derive(Debug, Default, Serialize)]
pub struct Keeping {
    pub count: usize,
    pub marked: usize,
    pub comment: String,
}

#[derive(Debug, Serialize)]
pub struct MovePage {
    pub moved: Move,
    pub parts: Vec<MovePart>,
    /// Whether anything is left that the viewer can decide.
    pub has_choices: bool,
    pub recorded: Option<String>,
    pub refusal: Option<Refusal>,
}

#[derive(Debug, Serialize)]
pub struct MovePart {
    pub campaign: Campaign,
    pub items: Vec<Item>,
    pub has_more: bool,
    pub can_review: bool,
}

impl MovePage {
    pub fn new(moved: Move, parts: Vec<MovePart>) -> Self {
        let has_choices = parts
            .iter()
            .any(|own| own.can_review && own.items.iter().any(|item| item.outcome == Outcome::Open));
        Self { moved, parts, has_choices, recorded: None, refusal: None }
    }
}

/// One outcome's part of a bar that is 1000 wide.
#[derive(Debug, Serialize)]
pub struct Share {
    outcome: Outcome,
    count: i64,
    x: i64,
    length: i64,
}

impl Share {
    pub fn all(tally: &Tally) -> Vec<Self> {
        let (total, mut before) = (tally.values().sum::<i64>().max(1), 0);
        let share = |(outcome, count): (&Outcome, &i64)| {
            let x = before * 1000 / total;
            before += count;
            Self { outcome: *outcome, count: *count, x, length: before * 1000 / total - x }
        };
        tally.iter().map(share).collect()
    }
}

super::templates!(
    Why => "why",
    MyApplications => "my-applications",
    ApplicationAccess => "application-access",
    Campaigns => "campaigns",
    CampaignPage => "campaign",
    MovePage => "move",
);
