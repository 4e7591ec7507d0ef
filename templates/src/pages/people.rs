//! The pages about other people.

use placet_domain::people::person::Person;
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
    pub title: Option<String>,
    pub holdings: Vec<Holding>,
    pub waiting: Vec<Summary>,
}

super::templates!(Team => "team");
