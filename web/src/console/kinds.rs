//! The kinds of entry that the console lists and edits.

use placet_domain::catalog::User;
use placet_domain::{Refusal, text};
use placet_templates::pages::console::Listed;
use serde::Deserialize;
use serde_json::{Value, json};

use super::fields::{self, Section};
use crate::Result;
use crate::visitor::SignedIn;

#[derive(Clone, Copy, PartialEq, Deserialize, strum::IntoStaticStr)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase")]
pub enum Kind {
    Applications,
    People,
    Groups,
    Bundles,
    Clients,
    Providers,
    Directories,
    Themes,
}

const PAGE: usize = 50;

impl Kind {
    /// The catalog's list, and the key that tells its entries apart.
    pub fn keys(self) -> (&'static str, &'static str) {
        match self {
            Self::People => ("users", "federation_id"),
            Self::Providers => ("upstreams", "id"),
            other => (other.into(), "id"),
        }
    }

    pub fn sections(self) -> &'static [Section] {
        match self {
            Self::Applications => fields::APPLICATION,
            Self::People => fields::PERSON,
            Self::Groups => fields::GROUP,
            Self::Bundles => fields::BUNDLE,
            Self::Clients => fields::CLIENT,
            Self::Providers => fields::PROVIDER,
            Self::Directories => fields::DIRECTORY,
            Self::Themes => fields::THEME,
        }
    }

    /// What a new one's form starts from.
    pub fn blank(self) -> Value {
        match self {
            Self::Applications => {
                let plan = placet_domain::catalog::review_plan::Plan::default();
                json!({ "ail_applications": true, "writes_roles": true, "writes_to_strangers": true, "access_review": plan })
            }
            Self::People => json!({ "active": true }),
            Self::Directories => json!({ "preset": "active-directory" }),
            _ => json!({}),
        }
    }

    pub fn find(self, me: &SignedIn, id: &str) -> Result<Option<Value>> {
        let (store, actor) = (&me.app.store, &me.actor);
        Ok(match self {
            Self::Applications => store.application_entry(actor, &id.parse()?)?.map(|own| json!(own)),
            Self::People => match store.find_by_id(actor, &id.parse()?)? {
                Some(own) => Some(json!(User {
                    clients: Some(store.clients_of(actor, &own.id)?),
                    ..User::new(own, me.app.zone)
                })),
                None => None,
            },
            Self::Groups => store.group(actor, &id.parse()?)?.map(|own| json!(own)),
            _ => self.all(me)?.into_iter().find(|own| own["id"] == id),
        })
    }

    pub fn require(self, me: &SignedIn, id: &str) -> Result<Value> {
        Ok(self.find(me, id)?.ok_or(Refusal::UnknownEntry)?)
    }

    fn all(self, me: &SignedIn) -> Result<Vec<Value>> {
        Ok(json!(me.app.store.settings(&me.actor)?)[self.keys().0].as_array().cloned().unwrap_or_default())
    }

    /// One page, and the cursor for the next.
    pub fn list(self, me: &SignedIn, search: &str, after: &str) -> Result<(Vec<Listed>, Option<String>)> {
        if self == Self::People {
            let (people, next) = me.app.store.search_people(&me.actor, search, after, PAGE)?;
            let listed = people.into_iter().map(|own| Listed {
                id: own.id.to_string(),
                name: own.name.to_string(),
                detail: if own.username.as_str() == own.email.as_str() {
                    own.email.to_string()
                } else {
                    format!("{} · {}", own.username, own.email)
                },
                marks: own
                    .platform_roles
                    .iter()
                    .map(<&str>::from)
                    .chain((!own.active).then_some("disabled"))
                    .collect(),
            });
            return Ok((listed.collect(), next));
        }
        let listed = |own: Value| {
            let [id, name] = ["id", "name"].map(|key| own[key].as_str().unwrap_or_default().to_owned());
            Listed {
                detail: id.clone(),
                id,
                name,
                marks: ["retired", "disabled"].into_iter().filter(|key| own[key] == true).collect(),
            }
        };
        let place = |own: &Listed| text::fold(&format!("{} {}", own.name, own.id));
        let mut all = Vec::from_iter(
            self.all(me)?
                .into_iter()
                .map(listed)
                .filter(|own| place(own).contains(&text::fold(search)) && *place(own) > *after),
        );
        all.sort_by_cached_key(place);
        let next = (all.len() > PAGE).then(|| place(&all[PAGE - 1]));
        all.truncate(PAGE);
        Ok((all, next))
    }
}
