//! The pages for roles on demand.

use placet_domain::access::activation::Activation;
use placet_domain::access::grant::Grant;
use placet_domain::{ActivationId, Refusal, Span};
use serde::Serialize;

use super::grant::ApplicationTabs;

/// Offered beside the longest period, as far as they are shorter.
const PERIODS: [Span; 5] =
    [Span::hours(8), Span::hours(4), Span::hours(1), Span::minutes(30), Span::minutes(15)];

#[derive(Debug, Serialize)]
pub struct MyActivations {
    pub switches: Vec<Switch>,
    pub activations: Vec<Activation>,
    pub older: Option<ActivationId>,
    pub refusal: Option<Refusal>,
}

/// The form for one role.
#[derive(Debug, Serialize)]
pub struct Switch {
    #[serde(flatten)]
    pub grant: Grant,
    pub periods: Vec<Span>,
    /// Where to sign in more strongly first.
    pub step_up: Option<String>,
    pub home: Option<String>,
    pub reason: String,
}

impl Switch {
    pub fn new(grant: Grant) -> Self {
        let shorter = PERIODS.into_iter().filter(|own| Some(*own) < grant.on_demand);
        let periods = grant.on_demand.into_iter().chain(shorter).collect();
        Self { grant, periods, step_up: None, home: None, reason: String::new() }
    }
}

#[derive(Debug, Serialize)]
pub struct ApplicationActivations {
    #[serde(flatten)]
    pub tabs: ApplicationTabs,
    pub activations: Vec<Activation>,
    pub older: Option<ActivationId>,
}

super::templates!(MyActivations => "my-activations", ApplicationActivations => "application-activations");
