//! The pages about other people.

use placet_domain::people::person::Person;
use placet_domain::sign_in::dossier::{Dossier, Obstacle};
use placet_domain::{ApplicationId, Named, Refusal, Timestamp};
use serde::Serialize;

use super::access_request::Summary;
use super::home::Holding;

#[derive(Debug, Default, Serialize)]
pub struct Team {
    pub search: String,
    pub members: Vec<TeamMember>,
    pub next: Option<u32>,
}

#[derive(Debug, Serialize)]
pub struct TeamMember {
    pub person: Person,
    pub job: Option<String>,
    pub holdings: Vec<Holding>,
    pub waiting: Vec<Summary>,
}

#[derive(Debug, Default, Serialize)]
pub struct Helpdesk {
    pub search: String,
    pub people: Vec<Person>,
    pub next: Option<String>,
}

#[derive(Debug, Serialize)]
pub struct PersonPage {
    #[serde(flatten)]
    pub dossier: Dossier,
    pub department: Option<String>,
    /// The names of those that they have linked.
    pub providers: Vec<String>,
    pub paused_until: Option<Timestamp>,
    pub holdings: Vec<Holding>,
    pub summaries: Vec<Summary>,
    pub applications: Vec<Named<ApplicationId>>,
    /// The one that was asked about, and what stands in the way there.
    pub application: Option<Named<ApplicationId>>,
    pub obstacles: Vec<Obstacle>,
    pub can_rescue: bool,
    pub done: Option<&'static str>,
    pub refusal: Option<Refusal>,
}

super::templates!(Team => "team", Helpdesk => "helpdesk", PersonPage => "person");
