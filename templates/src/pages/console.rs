//! The console.

use std::collections::BTreeMap;

use placet_domain::catalog::master_list::{MasterList, Suggestion};
use placet_domain::catalog::policy::Policy;
use placet_domain::intake::sync::run::Status;
use placet_domain::journal::delivery::Delivery;
use placet_domain::journal::mail::FailedMail;
use placet_domain::overview::{Band, Overview};
use placet_domain::sign_in::identity::Credentials;
use placet_domain::{ClientId, DeliveryId, Named, Refusal, RoleName, Roles, Span, Timestamp};
use serde::Serialize;

use super::access_request::Summary;
use super::grant::ApplicationTabs;
#[doc(hidden)]
pub use super::import::Import;

#[derive(Debug, Serialize)]
pub struct OverviewPage {
    is_empty: bool,
    charts: [Chart; 3],
    median: Option<Span>,
    oldest: Vec<Summary>,
    undelivered: i64,
    pub lacks_mail_server: bool,
    /// Those whose large loss waits to be confirmed.
    pub held_rules: Vec<placet_domain::RuleId>,
    pub directories: Vec<Status>,
    /// The first run's steps, each with its page and whether it is done. Empty once all are.
    pub checklist: Vec<(&'static str, &'static str, bool)>,
}

#[derive(Debug, Serialize)]
struct Chart {
    id: &'static str,
    total: i64,
    /// Each with its share of the largest, of 100.
    bands: Vec<(Band, i64)>,
}

impl OverviewPage {
    pub fn new(overview: Overview, oldest: Vec<Summary>, is_empty: bool) -> Self {
        let chart = |(id, bands): (&'static str, Vec<Band>)| {
            let largest = bands.iter().map(|band| band.count).max().unwrap_or(0).max(1);
            let width = |band: Band| ((band.count * 100 + largest - 1) / largest, band);
            Chart {
                id,
                total: bands.iter().map(|band| band.count).sum(),
                bands: bands.into_iter().map(width).map(|(width, band)| (band, width)).collect(),
            }
        };
        let charts =
            [("waiting", overview.waiting), ("decided", overview.decided), ("ending", overview.ending)]
                .map(chart);
        Self {
            is_empty,
            lacks_mail_server: false,
            checklist: Vec::new(),
            held_rules: Vec::new(),
            directories: Vec::new(),
            charts,
            median: overview.median,
            oldest,
            undelivered: overview.failed_mails + overview.failed_deliveries,
        }
    }
}

#[derive(Debug, Serialize)]
pub struct EntryList {
    pub kind: &'static str,
    pub search: String,
    pub entries: Vec<Listed>,
    pub next: Option<String>,
}

#[derive(Debug, Serialize)]
pub struct Listed {
    pub id: String,
    pub name: String,
    pub detail: String,
    /// Each has a message `option-MARK`.
    pub marks: Vec<&'static str>,
}

#[derive(Debug, Default, Serialize)]
pub struct FormPage {
    pub kind: &'static str,
    /// `None` for a new entry.
    pub id: Option<String>,
    pub name: String,
    pub action: String,
    /// Of the entry that the form was filled from.
    pub version: String,
    pub sections: Vec<SectionView>,
    /// The choices of each source that a field `picks` from.
    pub sources: BTreeMap<&'static str, Vec<OptionView>>,
    pub can_change: bool,
    pub is_saved: bool,
    /// Whether some of its fields are marked.
    pub has_faults: bool,
    /// Of the conditions in an application's policies.
    pub cautions: Vec<placet_domain::people::condition::Caution>,
    pub tabs: Option<ApplicationTabs>,
    pub extras: Option<ApplicationExtras>,
    /// A person's.
    pub credentials: Option<Credentials>,
    /// The name of the directory that a person or a group comes from.
    pub owner: Option<String>,
    /// A provider's.
    pub metadata: Option<placet_domain::catalog::upstream::MetadataState>,
    /// Set while disabling them waits to be confirmed.
    pub leaving: Option<Leaving>,
    /// An application's, just made.
    pub secret: Option<String>,
    pub refusal: Option<Refusal>,
}

#[derive(Debug, Serialize)]
pub struct SectionView {
    pub id: &'static str,
    pub number: usize,
    pub is_open: bool,
    pub fields: Vec<FieldView>,
}

#[derive(Debug, Default, Serialize)]
pub struct FieldView {
    pub name: String,
    /// As the catalog and its error messages have it.
    pub key: &'static str,
    pub label: String,
    pub control: &'static str,
    pub shape: Option<&'static str>,
    pub value: String,
    pub options: Vec<OptionView>,
    /// What is offered while it is typed: `people`, `roles`, `listed` or `groups`.
    pub picks: Option<&'static str>,
    /// What is wrong with it, in the form of a refusal.
    pub fault: Option<serde_json::Value>,
}

#[derive(Debug, Serialize)]
pub struct OptionView {
    pub value: String,
    /// Empty where a message `option-VALUE` names it.
    pub name: String,
    pub chosen: bool,
}

#[derive(Debug, Serialize)]
pub struct ApplicationExtras {
    pub policies: Vec<PolicyLink>,
    pub unlisted: Vec<Unlisted>,
    pub is_retired: bool,
    pub takes_secret: bool,
    pub has_secret: bool,
    pub old_secret_until: Option<Timestamp>,
}

/// A role that the master list lacks, and has a like name for.
#[derive(Debug, Serialize)]
pub struct Unlisted {
    name: RoleName,
    suggestions: Vec<Suggestion>,
}

impl Unlisted {
    pub fn among(roles: &Roles, list: &MasterList) -> Vec<Self> {
        let unlisted = roles.iter().filter(|role| !list.approves(role));
        let all = unlisted.map(|role| Self { name: role.clone(), suggestions: list.suggest(role) });
        all.filter(|own| !own.suggestions.is_empty()).collect()
    }
}

#[derive(Debug, Default, Serialize)]
pub struct Connect {
    /// By their labels.
    pub fields: BTreeMap<String, FieldView>,
    pub protocol: String,
    pub approval: String,
    pub clients: Vec<Named<ClientId>>,
    pub client: String,
    pub sources: BTreeMap<&'static str, Vec<OptionView>>,
    pub unlisted: Vec<Unlisted>,
    /// The role names that the suggestions were shown for.
    pub advised: String,
    pub has_faults: bool,
    pub refusal: Option<Refusal>,
}

#[derive(Debug, Default, Serialize)]
pub struct EidStatus {
    /// Where browsers are asked for the card. `None` if it is not set up.
    pub url: Option<String>,
    pub proxy_header: Option<String>,
    pub existing_only: bool,
    pub issuers: Vec<String>,
    pub revocation_urls: Vec<String>,
    /// Each with its end, and whether that has passed.
    pub authorities: Vec<(String, Timestamp, bool)>,
}

/// What disabling a person would end.
#[derive(Debug, Serialize)]
pub struct Leaving {
    pub roles: usize,
    pub requests: usize,
    pub sign_ins: usize,
    pub awaited: i64,
}

#[derive(Debug, Serialize)]
pub struct PolicyLink {
    pub client: Named<ClientId>,
    pub policy: Option<Policy>,
}

#[derive(Debug, Serialize)]
pub struct Preview {
    #[serde(flatten)]
    pub tabs: ApplicationTabs,
    pub clients: Vec<Named<ClientId>>,
    pub person: String,
    pub client: String,
    pub id_token: Option<String>,
    pub access_token: Option<String>,
    pub assertion: Option<String>,
    pub refusal: Option<Refusal>,
}

#[derive(Debug, Serialize)]
pub struct Undelivered {
    pub lacks_server: bool,
    pub test: Option<placet_domain::journal::mail::MailTest>,
    pub mails: Vec<FailedMail>,
    pub deliveries: Vec<Delivery>,
}

#[derive(Debug, Serialize)]
pub struct WebhookLog {
    #[serde(flatten)]
    pub tabs: ApplicationTabs,
    pub url: Option<String>,
    pub secret: Option<String>,
    pub deliveries: Vec<Delivery>,
    pub older: Option<DeliveryId>,
}

super::templates!(
    Connect => "connect",
    EidStatus => "eid-status",
    OverviewPage => "overview",
    EntryList => "entries",
    FormPage => "entry",
    Preview => "preview",
    Undelivered => "undelivered",
    WebhookLog => "webhook-log",
);
