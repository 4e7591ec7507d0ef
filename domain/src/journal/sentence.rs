//! An audit entry in names, ready to be worded. The log keeps ids alone, so the names are today's.

use std::collections::BTreeMap;

use serde::Serialize;
use serde_json::Value;

use super::audit::Entry;

/// What the ids in some entries stand for.
#[derive(Debug, Default)]
pub struct Names {
    pub people: BTreeMap<String, String>,
    pub applications: BTreeMap<String, String>,
    /// Clients, groups and the board's cases, by the first word of their actions and their id.
    pub others: BTreeMap<(&'static str, String), String>,
    /// Of each request its person, and of each request or review its application.
    pub cases: BTreeMap<String, (Option<String>, String)>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Sentence {
    pub entry: Entry,
    /// The action, told apart further where it has several meanings.
    pub verb: String,
    /// Empty for the operator and for Placet itself.
    pub actor: String,
    pub subject: String,
    /// Such as a deputy.
    pub other: String,
    pub application: String,
    /// All that it concerns.
    pub application_ids: Vec<String>,
    pub roles: Vec<String>,
    pub removed_roles: Vec<String>,
    pub count: usize,
    /// The settings that changed.
    pub keys: Vec<String>,
    pub page: Option<String>,
}

fn texts(value: &Value) -> Vec<String> {
    let items = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
    items.iter().filter_map(Value::as_str).map(str::to_owned).collect()
}

impl Entry {
    fn parsed_detail(&self) -> Value {
        serde_json::from_str(&self.detail).unwrap_or_default()
    }

    fn acting_person(&self) -> Option<&str> {
        self.actor.split_once("person:").map(|(_, id)| id)
    }

    fn other_person(detail: &Value) -> Option<&str> {
        ["on_behalf_of", "to", "deputy", "manager", "mover"].iter().find_map(|key| detail[key].as_str())
    }

    /// What its sentence needs the names of.
    pub fn ids_to_name(&self) -> Vec<String> {
        let detail = self.parsed_detail();
        let ids = [
            Some(self.subject.as_str()),
            self.acting_person(),
            Self::other_person(&detail),
            detail["client"].as_str(),
        ];
        ids.into_iter().flatten().map(str::to_owned).collect()
    }

    pub fn sentence(self, names: &Names) -> Sentence {
        let (detail, family) = (self.parsed_detail(), self.action.split('.').next().unwrap_or_default());
        let named =
            |all: &BTreeMap<String, String>, id: &str| all.get(id).map_or(id, String::as_str).to_owned();
        let other = |family: &'static str, id: &str| names.others.get(&(family, id.to_owned())).cloned();
        let by_application = self.actor.strip_prefix("application:").and_then(|rest| rest.split(' ').next());
        let case = names.cases.get(&self.subject);
        let rows = detail["grants"].as_array().map_or(&[][..], Vec::as_slice);

        let mut application_ids = Vec::from_iter(case.map(|own| own.1.clone()));
        application_ids.extend(texts(&detail["application"]));
        application_ids.extend((family == "application").then(|| self.subject.clone()));
        application_ids.extend(rows.iter().flat_map(|row| texts(&row[1])));
        application_ids.extend(by_application.map(str::to_owned));
        application_ids.dedup();

        let subject = match family {
            "application" => named(&names.applications, &self.subject),
            "client" => other("client", &self.subject).unwrap_or_else(|| self.subject.clone()),
            "group" => other("group", &self.subject).unwrap_or_else(|| self.subject.clone()),
            "change" => other("change", &self.subject).unwrap_or_default(),
            "rename" => [&detail["old"], &detail["new"]].map(texts).concat().join(" → "),
            _ => named(&names.people, case.and_then(|own| own.0.as_ref()).unwrap_or(&self.subject)),
        };
        let verb = match (self.action.as_str(), detail["verdict"].as_str().or(detail["outcome"].as_str())) {
            ("request.submitted", _) if self.acting_person() == detail["person"].as_str() => {
                "request.asked".to_owned()
            }
            ("campaign.started", _) if detail["mover"].is_string() => "campaign.for-mover".to_owned(),
            ("request.decided", Some(verdict)) => format!("request.{verdict}"),
            ("campaign.decided", Some(outcome)) => {
                format!("campaign.{}", outcome.trim_end_matches("-unanswered"))
            }
            ("person.updated", _) if detail["changes"]["active"]["now"] == false => {
                "person.disabled".to_owned()
            }
            ("password.refused", _) if !names.people.contains_key(&self.subject) => {
                "password.unknown".to_owned()
            }
            (action, _) => action.to_owned(),
        };
        let place = match family {
            "request" => Some("requests"),
            "campaign" if case.is_some() => Some("campaigns"),
            _ => None,
        };
        let is_of_roles = family != "group";
        let roles = [&detail["terms"]["roles"], &detail["roles"], &detail["role"], &detail["added"]];
        Sentence {
            verb,
            actor: (self.acting_person().map(|id| named(&names.people, id)))
                .or(by_application.map(|id| named(&names.applications, id)))
                .or(detail["directory"].as_str().map(str::to_owned))
                .unwrap_or_default(),
            subject,
            other: (Self::other_person(&detail).map(|id| named(&names.people, id)))
                .or(detail["client"]
                    .as_str()
                    .and_then(|id| other("client", id))
                    .filter(|_| family == "identity-reference"))
                .unwrap_or_default(),
            application: application_ids.first().map(|id| named(&names.applications, id)).unwrap_or_default(),
            application_ids,
            roles: if is_of_roles { roles.map(texts).concat() } else { Vec::new() },
            removed_roles: if is_of_roles { texts(&detail["removed"]) } else { Vec::new() },
            count: rows.len().max(detail["positions"].as_array().map_or(0, Vec::len)),
            keys: texts(&detail["keys"]),
            page: place.map(|place| format!("/{place}/{}", self.subject)),
            entry: self,
        }
    }
}
