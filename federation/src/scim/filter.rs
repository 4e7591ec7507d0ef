//! Filters, as in RFC 7644, section 3.4.2.2.

use placet_domain::filter::{self, Expression};
use placet_domain::people::directory::Lookup;
use placet_domain::{Refusal, text};
use serde_json::Value;

use super::schema::{Attribute, descend};
use super::{Resource, fault};

type Path = Vec<&'static str>;

#[derive(Debug, PartialEq)]
pub struct Filter(Expression<Path>);

impl Filter {
    pub fn parse(resource: &Resource, text: &str) -> Result<Self, Refusal> {
        Self::parse_in(Scope::Resource(resource), text)
    }

    pub(super) fn parse_within(attribute: &'static Attribute, text: &str) -> Result<Self, Refusal> {
        Self::parse_in(Scope::Within(attribute), text)
    }

    fn parse_in(scope: Scope<'_>, text: &str) -> Result<Self, Refusal> {
        filter::parse(text, scope).map(Self).map_err(|cause| fault("invalidFilter", cause))
    }

    pub(super) fn everything() -> Self {
        Self(Expression::All(Vec::new()))
    }

    pub fn matches(&self, resource: &Value) -> bool {
        self.0.holds(&Document(resource))
    }

    /// The equalities that every match has.
    pub(super) fn equalities(&self) -> Vec<(&[&'static str], &Value)> {
        equalities(&self.0)
    }

    pub fn lookup(&self, resource: &Resource) -> Option<Lookup> {
        self.equalities().into_iter().find_map(|(path, value)| {
            let value = value.as_str()?.replace('\0', "");
            match (path, resource.name) {
                (["id"], _) => Some(Lookup::Id(value)),
                (["externalId"], _) => Some(Lookup::ExternalId(value)),
                (["userName"], _) | (["displayName"], "Group") => Some(Lookup::Name(text::fold(&value))),
                _ => None,
            }
        })
    }
}

struct Document<'a>(&'a Value);

impl filter::Subject<Path> for Document<'_> {
    fn lacks(&self, path: &Path) -> bool {
        values(self.0, path).is_empty()
    }

    fn is_present(&self, path: &Path) -> bool {
        values(self.0, path).iter().any(|own| **own != "")
    }

    fn has(&self, path: &Path, operator: &str, wanted: &Value) -> bool {
        values(self.0, path).iter().any(|own| compare(path, own, operator, wanted))
    }

    fn has_within(&self, path: &Path, inner: &Expression<Path>) -> bool {
        values(self.0, path).iter().any(|own| inner.holds(&Document(own)))
    }
}

fn equalities(filter: &Expression<Path>) -> Vec<(&[&'static str], &Value)> {
    match filter {
        Expression::Compare(path, "eq", value) => vec![(path, value)],
        Expression::All(parts) => parts.iter().flat_map(equalities).collect(),
        _ => Vec::new(),
    }
}

fn values<'a>(value: &'a Value, path: &[&str]) -> Vec<&'a Value> {
    match (value, path) {
        (Value::Null, _) => Vec::new(),
        (Value::Array(items), _) => items.iter().flat_map(|item| values(item, path)).collect(),
        (_, [name, rest @ ..]) => values(&value[name], rest),
        (_, []) => vec![value],
    }
}

fn compare(path: &[&str], own: &Value, operator: &str, wanted: &Value) -> bool {
    let is_exact = matches!(path, ["id" | "externalId"]);
    let plain = |value: &Value| match value {
        Value::String(text) if is_exact => text.clone(),
        Value::String(text) if matches!(path, ["meta", "created" | "lastModified"]) => {
            text.parse::<placet_domain::Timestamp>().map_or(text.clone(), String::from)
        }
        Value::String(own) => text::fold(own),
        other => other.to_string(),
    };
    filter::compare(&plain(own.get("value").unwrap_or(own)), operator, &plain(wanted))
}

#[derive(Clone, Copy)]
enum Scope<'a> {
    Resource(&'a Resource),
    Within(&'static Attribute),
}

impl filter::Scope for Scope<'_> {
    type Path = Path;

    fn resolve(self, name: &str) -> Result<(Path, Option<Self>), String> {
        let found = match self {
            Self::Resource(resource) => resource.readable(name),
            Self::Within(attribute) => descend(attribute.inner(), name),
        };
        let found = found.and_then(|all| {
            Some((all.iter().map(|own| own.name).collect(), Some(Self::Within(all.last()?))))
        });
        found.ok_or_else(|| format!("there is no attribute {name:?}"))
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::scim::USER;

    #[test]
    fn filters_match_as_the_standard_says() {
        let emails = json!([{"type": "work", "value": "a@x.org"}, {"type": "home", "value": "b@y.org"}]);
        let user = json!({"id": "Id1", "userName": "Zoë \"Z\"", "active": true, "emails": emails});
        for (text, expected) in [
            (r#"USERNAME Eq "zoë \"z\"""#, true),
            (r#"id eq "id1""#, false),
            ("id eq Id1 and (emails.value co Y.org)", true),
            (r#"urn:ietf:params:scim:schemas:core:2.0:User:userName sw "Z" and active eq true"#, true),
            (r#"title pr and active eq false or emails co "y.org""#, true),
            (r#"title pr and (active eq false or emails co "y.org")"#, false),
            (r#"emails[type eq "work" and value ew "y.org"]"#, false),
            (r#"emails[type eq "work"].value eq "A@x.org""#, true),
            (r#"not (manager eq "x") and title eq null and title ne "x""#, true),
        ] {
            assert_eq!(Filter::parse(&USER, text).unwrap().matches(&user), expected, "{text}");
        }
        for text in [
            "",
            "userName",
            "(userName eq)",
            "shoe pr",
            "(title pr",
            "title pr)",
            "title eq \"x",
            &"(".repeat(999),
            &"not ".repeat(999),
        ] {
            assert!(
                matches!(Filter::parse(&USER, text), Err(Refusal::BadScim { kind: "invalidFilter", .. })),
                "{text}"
            );
        }
    }
}
