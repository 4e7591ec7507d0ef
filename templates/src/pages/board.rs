//! The board's cases, and the integration contract that onboarding ends with.

use std::collections::BTreeMap;

use placet_domain::access::request::decision::Verdict;
use placet_domain::catalog::application::Application;
use placet_domain::catalog::master_list::Suggestion;
use placet_domain::role_names::change_request::ChangeRequest;
use placet_domain::role_names::review::Tally;
use placet_domain::{ChangeId, ClientId, Named, PersonId, Refusal, RoleName, Timestamp};
use serde::Serialize;

#[derive(Debug, Serialize)]
pub struct CaseSummary {
    #[serde(flatten)]
    pub case: ChangeRequest,
    pub in_favour: usize,
    pub against: usize,
    pub quorum: usize,
    pub awaited: Vec<Named<PersonId>>,
    pub expires_at: Timestamp,
}

impl From<ChangeRequest> for CaseSummary {
    fn from(case: ChangeRequest) -> Self {
        let (in_favour, against) = (case.count(Verdict::Approve), case.count(Verdict::Deny));
        Self {
            in_favour,
            against,
            quorum: case.quorum(),
            awaited: case.awaited().cloned().collect(),
            expires_at: case.expires_at(),
            case,
        }
    }
}

#[derive(Debug, Serialize)]
pub struct BoardPage {
    pub open: Vec<CaseSummary>,
    pub settled: Vec<CaseSummary>,
    pub older: Option<ChangeId>,
    pub chart: Option<Chart>,
}

/// A pair of bars for each review, in a box of 100 by 100.
#[derive(Debug, Serialize)]
pub struct Chart {
    bars: Vec<Bars>,
    highest: i32,
    first: Tally,
    today: Tally,
}

#[derive(Debug, Serialize)]
struct Bars {
    tally: Tally,
    approved: Bar,
    flagged: Bar,
}

#[derive(Debug, Serialize)]
struct Bar {
    x: f64,
    y: f64,
    width: f64,
    height: f64,
}

impl Chart {
    /// Oldest first, and today's last.
    pub fn new(tallies: &[Tally]) -> Option<Self> {
        let highest = tallies.iter().map(|tally| tally.approved.max(tally.flagged)).max()?.max(1);
        let slot = 100.0 / tallies.len() as f64;
        let width = (slot * 0.35).min(5.0);
        let bars = tallies.iter().zip(0..).map(|(tally, index)| {
            let middle = slot * (f64::from(index) + 0.5);
            let bar = |x, count: i32| {
                let height = f64::from(count) * 100.0 / f64::from(highest);
                Bar { x, y: 100.0 - height, width, height }
            };
            Bars {
                tally: *tally,
                approved: bar(middle - width, tally.approved),
                flagged: bar(middle, tally.flagged),
            }
        });
        Some(Self { bars: bars.collect(), highest, first: *tallies.first()?, today: *tallies.last()? })
    }
}

#[derive(Debug, Serialize)]
pub struct CasePage {
    pub case: CaseSummary,
    /// Names on the list that resemble a proposed one.
    pub similar: Vec<Suggestion>,
    /// Those of an application's roles that approving it would add to the list.
    pub unlisted: Vec<RoleName>,
    pub can_vote: bool,
    pub can_withdraw: bool,
    pub comment: String,
    pub refusal: Option<Refusal>,
}

#[derive(Debug, Serialize)]
pub struct ProposalForm {
    /// `new-value`, `retire` or `onboard`.
    pub kind: String,
    pub values: BTreeMap<&'static str, String>,
    pub clients: Vec<Named<ClientId>>,
    pub unlisted: Vec<super::console::Unlisted>,
    pub listed: Vec<placet_domain::RoleName>,
    pub refusal: Option<Refusal>,
}

impl ProposalForm {
    pub const FIELDS: [&str; 8] =
        ["name", "description", "use_case", "id", "client", "url", "redirect_uri", "roles"];
}

#[derive(Debug, Serialize)]
pub struct Contract {
    pub application: Application,
    pub hash: String,
    /// The label's message, and the address.
    pub endpoints: Vec<(&'static str, String)>,
    pub claims: String,
    pub saml_roles: Vec<String>,
    pub saml_attributes: Vec<(placet_domain::catalog::saml::Attribute, String)>,
    pub certificates: Vec<String>,
    /// Where a sign-in can be tried, and when the viewer's last one arrived.
    pub try_at: Option<String>,
    pub signed_in_at: Option<placet_domain::Timestamp>,
    pub is_new: bool,
    pub can_make_secret: bool,
    /// Only in the answer to the form that made it.
    pub secret: Option<String>,
}

super::templates!(BoardPage => "board", CasePage => "case", ProposalForm => "proposal", Contract => "contract");
