//! What the routes about people take and give.

use chrono::{DateTime, Utc};

use placet_domain::{Refusal, RoleName, Roles, Timestamp, role};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

/// Role names, as a list or as one comma-separated text.
#[derive(Deserialize, ToSchema)]
#[serde(untagged, expecting = "expected a list of role names, or one comma-separated text")]
pub enum Values {
    List(Vec<String>),
    Csv(String),
}

impl Values {
    pub fn parse(given: Option<Self>) -> Result<Roles, Refusal> {
        match given {
            Some(Self::List(names)) => role::parse_all(names),
            Some(Self::Csv(text)) => role::parse_csv(&text),
            None => Ok(Roles::new()),
        }
    }
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct AilChange {
    pub add: Option<Values>,
    pub remove: Option<Values>,
    /// Can be left out where the application belongs to one client.
    pub client: Option<String>,
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct AilReplacement {
    pub programs: Values,
    /// Can be left out where the application belongs to one client.
    pub client: Option<String>,
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct ProfileChange {
    pub name: Option<String>,
    /// en, de, fr, it or nl.
    pub language: Option<String>,
    /// It is mailed a link, and takes effect when the person confirms it in Placet.
    pub email: Option<String>,
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct NewUser {
    pub email: String,
    pub name: String,
    /// Left out, it is the e-mail address.
    pub username: Option<String>,
    /// en, de, fr, it or nl.
    pub language: Option<String>,
    pub client: Option<String>,
    /// Values to write at once.
    pub programs: Option<Values>,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
#[serde(deny_unknown_fields)]
pub struct ClientQuery {
    /// Left out, all of the application's clients.
    pub client: Option<String>,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
#[serde(deny_unknown_fields)]
pub struct UsersQuery {
    /// Only those who hold this role.
    pub role: Option<String>,
    /// The next of the page before.
    pub cursor: Option<String>,
    #[param(minimum = 1, maximum = 200, default = 50)]
    pub limit: Option<usize>,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "lowercase")]
pub enum ProgramStatus {
    Approved,
    Flagged,
}

#[derive(Serialize, ToSchema)]
pub struct Program {
    value: String,
    client: String,
    /// Whether the value is on the master list.
    status: ProgramStatus,
    valid_until: Option<DateTime<Utc>>,
    /// application for what the application wrote; approval, auto-role, import or rule for what it cannot remove.
    source: &'static str,
    /// For a flagged value: names from the master list, the best first.
    #[serde(skip_serializing_if = "Option::is_none")]
    suggestions: Option<Vec<String>>,
}

#[derive(Serialize, ToSchema)]
pub struct Ail {
    /// CSV of id:hash. Null for an application that is denied the list.
    ail_applications: Option<String>,
    /// CSV of role names.
    ail_programs: String,
    programs: Vec<Program>,
}

#[derive(Serialize, ToSchema)]
pub struct User {
    federation_id: String,
    username: String,
    name: String,
    email: String,
    language: Option<&'static str>,
    active: bool,
    #[serde(flatten)]
    ail: Ail,
}

#[derive(Serialize, ToSchema)]
pub struct UserList {
    pub items: Vec<User>,
    /// The cursor of the next page, or null on the last.
    pub next: Option<String>,
}

impl From<placet_store::Ail> for Ail {
    fn from(ail: placet_store::Ail) -> Self {
        let list = ail.master_list;
        let programs = ail.programs.into_iter().map(|grant| {
            let suggestions = (!list.approves(&grant.role))
                .then(|| list.suggested_names(&grant.role).iter().map(RoleName::to_string).collect());
            Program {
                value: grant.role.to_string(),
                client: grant.client.id.to_string(),
                status: if suggestions.is_some() { ProgramStatus::Flagged } else { ProgramStatus::Approved },
                valid_until: grant.valid_until.map(Timestamp::utc),
                source: grant.source.into(),
                suggestions,
            }
        });
        Self {
            ail_applications: ail.ail_applications,
            ail_programs: ail.ail_programs,
            programs: programs.collect(),
        }
    }
}

impl From<placet_store::Ail> for User {
    fn from(ail: placet_store::Ail) -> Self {
        let person = &ail.person;
        Self {
            federation_id: person.id.to_string(),
            username: person.username.to_string(),
            name: person.name.to_string(),
            email: person.email.to_string(),
            language: person.language.map(Into::into),
            active: person.active,
            ail: ail.into(),
        }
    }
}
