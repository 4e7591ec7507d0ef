//! The console.

use std::collections::BTreeMap;

use placet_domain::catalog::policy::Policy;
use placet_domain::journal::delivery::Delivery;
use placet_domain::journal::mail::FailedMail;
use placet_domain::overview::{Band, Overview};
use placet_domain::sign_in::identity::Credentials;
use placet_domain::{ClientId, DeliveryId, Named, Refusal, Span, Timestamp};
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
    pub tabs: Option<ApplicationTabs>,
    pub extras: Option<ApplicationExtras>,
    /// A person's.
    pub credentials: Option<Credentials>,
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
    pub is_retired: bool,
    pub takes_secret: bool,
    pub has_secret: bool,
    pub old_secret_until: Option<Timestamp>,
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
    OverviewPage => "overview",
    EntryList => "entries",
    FormPage => "entry",
    Preview => "preview",
    Undelivered => "undelivered",
    WebhookLog => "webhook-log",
);
