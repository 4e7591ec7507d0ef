//! Filters, as in RFC 7644, section 3.4.2.2.

use placet_domain::people::directory::Lookup;
use placet_domain::{Refusal, text};
use serde_json::{Value, json};

use super::schema::{Attribute, descend};
use super::{Resource, fault};

const LONGEST: usize = 4096;
const DEEPEST: usize = 16;
const OPERATORS: [&str; 9] = ["eq", "ne", "co", "sw", "ew", "gt", "ge", "lt", "le"];

type Path = Vec<&'static str>;

#[derive(Debug, PartialEq)]
pub enum Filter {
    Present(Path),
    Compare(Path, &'static str, Value),
    /// One of the attribute's values matches.
    Within(Path, Box<Filter>),
    All(Vec<Filter>),
    Any(Vec<Filter>),
    Not(Box<Filter>),
}

fn invalid(text: impl ToString) -> Refusal {
    fault("invalidFilter", text)
}

impl Filter {
    pub fn parse(resource: &Resource, text: &str) -> Result<Self, Refusal> {
        Parser::whole(text, Scope::Resource(resource))
    }

    pub(super) fn parse_within(attribute: &'static Attribute, text: &str) -> Result<Self, Refusal> {
        Parser::whole(text, Scope::Within(attribute))
    }

    pub fn matches(&self, resource: &Value) -> bool {
        match self {
            Self::Present(path) => values(resource, path).iter().any(|own| **own != ""),
            Self::Compare(path, operator, Value::Null) => {
                values(resource, path).is_empty() == (*operator == "eq")
            }
            Self::Compare(path, "ne", wanted) => {
                !values(resource, path).iter().any(|own| compare(path, own, "eq", wanted))
            }
            Self::Compare(path, operator, wanted) => {
                values(resource, path).iter().any(|own| compare(path, own, operator, wanted))
            }
            Self::Within(path, inner) => values(resource, path).iter().any(|own| inner.matches(own)),
            Self::All(parts) => parts.iter().all(|part| part.matches(resource)),
            Self::Any(parts) => parts.iter().any(|part| part.matches(resource)),
            Self::Not(inner) => !inner.matches(resource),
        }
    }

    /// The equalities that every match has.
    pub(super) fn equalities(&self) -> Vec<(&[&'static str], &Value)> {
        match self {
            Self::Compare(path, "eq", value) => vec![(path, value)],
            Self::All(parts) => parts.iter().flat_map(Self::equalities).collect(),
            _ => Vec::new(),
        }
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
    let (own, wanted) = (plain(own.get("value").unwrap_or(own)), plain(wanted));
    match operator {
        "eq" => own == wanted,
        "co" => own.contains(&wanted),
        "sw" => own.starts_with(&wanted),
        "ew" => own.ends_with(&wanted),
        "gt" => own > wanted,
        "ge" => own >= wanted,
        "lt" => own < wanted,
        _ => own <= wanted,
    }
}

#[derive(Clone, Copy)]
enum Scope<'a> {
    Resource(&'a Resource),
    Within(&'static Attribute),
}

struct Parser<'a> {
    rest: &'a str,
}

impl<'a> Parser<'a> {
    fn whole(text: &'a str, scope: Scope<'_>) -> Result<Filter, Refusal> {
        if text.len() > LONGEST {
            return Err(invalid(format!("the filter is longer than {LONGEST} bytes")));
        }
        let mut parser = Self { rest: text };
        let filter = parser.any(scope, 0)?;
        parser.expect("").map(|()| filter)
    }

    /// A bracket, a quote or a word; empty at the end.
    fn peek(&mut self) -> &'a str {
        self.rest = self.rest.trim_start();
        let end =
            self.rest.find(|c: char| c.is_whitespace() || "()[]\"".contains(c)).unwrap_or(self.rest.len());
        &self.rest[..if self.rest.is_empty() { 0 } else { end.max(1) }]
    }

    fn next(&mut self) -> &'a str {
        let token = self.peek();
        self.rest = &self.rest[token.len()..];
        token
    }

    fn take(&mut self, token: &str) -> bool {
        self.peek().eq_ignore_ascii_case(token) && self.next().len() == token.len()
    }

    fn expect(&mut self, token: &str) -> Result<(), Refusal> {
        let wanted = if token.is_empty() { "the end" } else { token };
        if self.take(token) { Ok(()) } else { Err(invalid(format!("expected {wanted} at {:?}", self.rest))) }
    }

    fn any(&mut self, scope: Scope<'_>, depth: usize) -> Result<Filter, Refusal> {
        self.joined("or", Filter::Any, |this| this.joined("and", Filter::All, |this| this.term(scope, depth)))
    }

    fn joined(
        &mut self,
        word: &str,
        join: fn(Vec<Filter>) -> Filter,
        part: impl Fn(&mut Self) -> Result<Filter, Refusal>,
    ) -> Result<Filter, Refusal> {
        let mut parts = vec![part(self)?];
        while self.take(word) {
            parts.push(part(self)?);
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { join(parts) })
    }

    fn term(&mut self, scope: Scope<'_>, depth: usize) -> Result<Filter, Refusal> {
        if depth > DEEPEST {
            return Err(invalid(format!("the filter is nested deeper than {DEEPEST}")));
        }
        if self.take("not") {
            return Ok(Filter::Not(Box::new(self.term(scope, depth + 1)?)));
        }
        if self.take("(") {
            return self.any(scope, depth + 1).and_then(|inner| self.expect(")").map(|()| inner));
        }
        let name = self.next();
        let (path, last) = resolve(scope, name)?;
        if !self.take("[") {
            return self.test(path);
        }
        let mut inner = self.any(Scope::Within(last), depth + 1)?;
        self.expect("]")?;
        // Entra ID goes on after the bracket: emails[type eq "work"].value eq "…"
        if self.rest.starts_with('.') {
            let (below, _) = resolve(Scope::Within(last), &self.next()[1..])?;
            inner = Filter::All(vec![inner, self.test(below)?]);
        }
        Ok(Filter::Within(path, Box::new(inner)))
    }

    fn test(&mut self, path: Path) -> Result<Filter, Refusal> {
        if self.take("pr") {
            return Ok(Filter::Present(path));
        }
        let operator = OPERATORS.into_iter().find(|own| self.take(own));
        let operator = operator.ok_or_else(|| invalid(format!("expected an operator at {:?}", self.rest)))?;
        let value = if self.peek() == "\"" {
            let mut texts = serde_json::Deserializer::from_str(self.rest).into_iter::<String>();
            let text = texts.next().and_then(Result::ok);
            self.rest = self.rest.get(texts.byte_offset()..).unwrap_or_default();
            text.map(|text| json!(text))
        } else {
            // Entra ID has left out the quotes.
            let word = Some(self.next()).filter(|word| !word.is_empty() && !"()[]".contains(word));
            word.map(|word| {
                serde_json::from_str(&word.to_lowercase())
                    .ok()
                    .filter(|own: &Value| own.is_boolean() || own.is_null())
                    .unwrap_or(json!(word))
            })
        };
        Ok(Filter::Compare(
            path,
            operator,
            value.ok_or_else(|| invalid(format!("{operator} needs a value")))?,
        ))
    }
}

fn resolve(scope: Scope<'_>, name: &str) -> Result<(Path, &'static Attribute), Refusal> {
    let found = match scope {
        Scope::Resource(resource) => resource.readable(name),
        Scope::Within(attribute) => descend(attribute.inner(), name),
    };
    let found = found.and_then(|all| Some((all.iter().map(|own| own.name).collect(), *all.last()?)));
    found.ok_or_else(|| invalid(format!("there is no attribute {name:?}")))
}

#[cfg(test)]
mod tests {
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
