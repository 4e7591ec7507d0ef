//! The home page, and the applications that can be requested.

use placet_domain::access::grant::{Grant, longest_of_each};
use placet_domain::catalog::application::Application;
use placet_domain::catalog::theme::Theme;
use placet_domain::{ApplicationId, BundleId, ClientId, Named, PersonId, Roles, ThemeId};
use serde::Serialize;

use super::access_request::Summary;

const HUES: usize = 6;

/// An application as a card shows it.
#[derive(Clone, Debug, Serialize)]
pub struct Tile {
    pub id: ApplicationId,
    pub name: String,
    pub description: String,
    pub home: Option<String>,
    /// The theme that has its logo. Without one it gets its initial, on one of a few colours.
    pub logo: Option<ThemeId>,
    initial: String,
    hue: usize,
}

impl Tile {
    pub fn new(application: &Application, theme: Option<Theme>) -> Self {
        Self {
            id: application.id.clone(),
            name: application.name.to_string(),
            description: application.description.clone(),
            home: application.home().map(|address| address.url().to_string()),
            logo: theme.filter(|own| own.logo.is_some()).map(|own| own.id),
            initial: application.name.as_str().chars().take(1).flat_map(char::to_uppercase).collect(),
            hue: application.id.as_str().bytes().map(usize::from).sum::<usize>() % HUES,
        }
    }
}

#[derive(Debug, Serialize)]
pub struct MyAccess {
    pub holdings: Vec<Holding>,
    pub requestable: Vec<Named<ApplicationId>>,
    /// The applications that the person has used or holds roles in.
    pub applications: Vec<Tile>,
    pub ending: Vec<Grant>,
    pub on_demand: Vec<Grant>,
    pub waiting: Vec<Summary>,
}

/// What a person holds in one application and client.
#[derive(Debug, Serialize)]
pub struct Holding {
    pub application: Named<ApplicationId>,
    pub client: Named<ClientId>,
    pub grants: Vec<Grant>,
}

impl Holding {
    pub fn all(grants: &[Grant]) -> Vec<Self> {
        let holding = |grants: &[Grant]| Self {
            application: grants[0].application.clone(),
            client: grants[0].client.clone(),
            grants: grants.to_vec(),
        };
        let grants = longest_of_each(grants.to_vec());
        grants.chunk_by(|one, next| next.is_for(&one.application.id, &one.client.id)).map(holding).collect()
    }
}

impl MyAccess {
    pub fn new(grants: &[Grant], requestable: Vec<Named<ApplicationId>>) -> Self {
        let holdings = Holding::all(grants);
        Self {
            holdings,
            requestable,
            applications: Vec::new(),
            ending: Vec::new(),
            on_demand: Vec::new(),
            waiting: Vec::new(),
        }
    }
}

#[derive(Debug, Default, Serialize)]
pub struct Catalogue {
    pub search: String,
    pub category: String,
    pub categories: Vec<String>,
    pub bundles: Vec<OfferedBundle>,
    pub shelves: Vec<Shelf>,
    /// Whom a manager is choosing for.
    pub beneficiary: Option<Named<PersonId>>,
}

#[derive(Debug, Serialize)]
pub struct OfferedBundle {
    pub id: BundleId,
    pub name: String,
    pub description: Option<String>,
    /// The names of those that the person can get roles in.
    pub applications: Vec<String>,
}

/// The applications of one category, which is empty for those that have none.
#[derive(Debug, Serialize)]
pub struct Shelf {
    pub category: String,
    pub offers: Vec<Offered>,
}

#[derive(Debug, Serialize)]
pub struct Offered {
    #[serde(flatten)]
    pub tile: Tile,
    pub roles: Roles,
    pub is_held: bool,
    pub is_automatic: bool,
}

super::templates!(MyAccess => "my-access", Catalogue => "catalogue");
