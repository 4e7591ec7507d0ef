//! The parameters of a SCIM request, from its query or from the body of a search.

use axum::http::{StatusCode, header};
use axum::response::IntoResponse;
use placet_federation::parameters::Parameters;
use placet_federation::scim::filter::Filter;
use placet_federation::scim::{self, MOST_RESULTS, Resource, member};
use placet_store::Search;
use serde_json::{Value, json};

use crate::Result;

const USUAL_COUNT: i64 = 100;

pub struct Asked(pub Value);

impl From<Parameters> for Asked {
    fn from(query: Parameters) -> Self {
        Self(query.pairs().iter().map(|(name, value)| (name.as_str(), json!(value))).collect())
    }
}

impl Asked {
    fn text(&self, name: &str) -> String {
        match member(&self.0, name) {
            Value::Null => String::new(),
            Value::String(text) => text.clone(),
            Value::Array(names) => Vec::from_iter(names.iter().filter_map(Value::as_str)).join(","),
            other => other.to_string(),
        }
    }

    /// A number below `least` counts as that, as the standard says.
    fn number(&self, name: &str, usual: i64, least: i64) -> Result<usize> {
        let text = self.text(name);
        let number = if text.is_empty() { Ok(usual) } else { text.parse() };
        let number =
            number.map_err(|_| scim::fault("invalidValue", format!("{name} must be a whole number")))?;
        Ok(usize::try_from(number.max(least)).unwrap_or(usize::MAX))
    }

    fn shape(&self, kind: &Resource, resource: Value) -> Value {
        scim::project(kind, resource, &self.text("attributes"), &self.text("excludedAttributes"))
    }

    pub fn one(&self, kind: &Resource, resource: Value) -> Result {
        super::ok(&self.shape(kind, resource))
    }

    pub fn created(&self, kind: &Resource, resource: Value) -> Result {
        let location =
            [(header::LOCATION, resource["meta"]["location"].as_str().unwrap_or_default().to_owned())];
        Ok((location, super::answer(StatusCode::CREATED, &self.shape(kind, resource))).into_response())
    }

    pub fn list<T>(
        &self,
        kind: &Resource,
        describe: impl Fn(&T) -> Value,
        find: impl FnOnce(&Search<'_, T>) -> placet_store::Result<(Vec<T>, usize)>,
    ) -> Result {
        let filter = Some(self.text("filter"))
            .filter(|text| !text.is_empty())
            .map(|text| Filter::parse(kind, &text))
            .transpose()?;
        let (start, most) =
            (self.number("startIndex", 1, 1)?, self.number("count", USUAL_COUNT, 0)?.min(MOST_RESULTS));
        let matches = |entry: &T| filter.iter().all(|filter| filter.matches(&describe(entry)));
        let wanted = filter.as_ref().map(|_| &matches as &dyn Fn(&T) -> bool);
        let (page, total) = find(&Search {
            lookup: filter.as_ref().and_then(|own| own.lookup(kind)),
            wanted,
            skip: start - 1,
            most,
        })?;
        super::ok(&scim::list(
            page.iter().map(|entry| self.shape(kind, describe(entry))).collect(),
            total,
            start,
        ))
    }
}
