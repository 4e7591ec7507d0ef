//! The attributes that Placet keeps. One table serves discovery, paths and the cleaning of input.

use placet_domain::{Refusal, text};
use serde_json::{Value, json};

use super::{fault, member};

pub const ENTERPRISE: &str = "urn:ietf:params:scim:schemas:extension:enterprise:2.0:User";
const MOST_VALUES: usize = 100;

pub struct Resource {
    pub name: &'static str,
    pub schema: &'static str,
    pub(super) attributes: &'static [Attribute],
}

pub(super) struct Attribute {
    pub name: &'static str,
    pub kind: Kind,
}

pub(super) enum Kind {
    Text,
    Required,
    Boolean,
    /// The address of a user, which Placet fills in.
    Reference,
    Complex(&'static [Attribute]),
    Many(&'static [Attribute]),
}

macro_rules! attributes {
    ($($name:tt $(: $kind:expr)?),* $(,)?) => { &[$(Attribute { name: $name, kind: attributes!(@kind $($kind)?) }),*] };
    (@kind) => { Kind::Text };
    (@kind $kind:expr) => { $kind };
}

const TYPED: &[Attribute] = attributes!["value", "type", "primary": Kind::Boolean];
const POSTAL: &[Attribute] = attributes![
    "formatted", "streetAddress", "locality", "region", "postalCode", "country", "type", "primary": Kind::Boolean,
];
const A_USER: &[Attribute] = attributes!["value", "$ref": Kind::Reference];
pub(super) const ENTERPRISE_ATTRIBUTES: &[Attribute] = attributes!["employeeNumber", "costCenter", "organization", "division", "department", "manager": Kind::Complex(A_USER)];

pub const USER: Resource = Resource {
    name: "User",
    schema: "urn:ietf:params:scim:schemas:core:2.0:User",
    attributes: attributes![
        "externalId", "userName": Kind::Required, "displayName", "title", "userType", "preferredLanguage", "locale",
        "name": Kind::Complex(attributes!["formatted", "familyName", "givenName", "middleName"]),
        "active": Kind::Boolean, "emails": Kind::Many(TYPED), "phoneNumbers": Kind::Many(TYPED),
        "addresses": Kind::Many(POSTAL),
        ENTERPRISE: Kind::Complex(ENTERPRISE_ATTRIBUTES),
    ],
};

pub const GROUP: Resource = Resource {
    name: "Group",
    schema: "urn:ietf:params:scim:schemas:core:2.0:Group",
    attributes: attributes!["externalId", "displayName": Kind::Required, "members": Kind::Many(A_USER)],
};

const COMMON: &[Attribute] = attributes!["id", "schemas", "meta": Kind::Complex(attributes!["resourceType", "created", "lastModified", "location"])];

/// The standard's other attributes. A change to one is dropped, since refusing it would also hold up a
/// deactivation in the same message.
const NOT_KEPT: &str = "id meta schemas password nickname profileurl timezone ims photos addresses groups entitlements roles \
    x509certificates name emails phonenumbers members urn";

pub(super) fn is_dropped(path: &str) -> bool {
    let first = path.split(['.', '[', ':']).next().unwrap_or_default().to_lowercase();
    NOT_KEPT.split_whitespace().any(|own| own == first)
}

pub(super) fn find(attributes: &'static [Attribute], name: &str) -> Option<&'static Attribute> {
    attributes.iter().find(|own| own.name.eq_ignore_ascii_case(name))
}

/// Follows dotted names down from `attributes`.
pub(super) fn descend(mut attributes: &'static [Attribute], dotted: &str) -> Option<Vec<&'static Attribute>> {
    let step = |name| find(attributes, name).inspect(|found| attributes = found.inner());
    dotted.split('.').map(step).collect()
}

impl Resource {
    /// The attributes along a path such as `name.givenName`, which may begin with a schema's URN.
    pub(super) fn resolve(&self, path: &str) -> Option<Vec<&'static Attribute>> {
        let after = |urn: &str| {
            path.get(..urn.len()).filter(|own| own.eq_ignore_ascii_case(urn)).map(|_| &path[urn.len()..])
        };
        let in_extension = |dotted: &str| {
            let below = if dotted.is_empty() {
                Vec::new()
            } else {
                descend(ENTERPRISE_ATTRIBUTES, dotted.trim_start_matches([':', '.']))?
            };
            Some([vec![find(self.attributes, ENTERPRISE)?], below].concat())
        };
        match after(ENTERPRISE) {
            Some(rest) => in_extension(rest),
            // Entra ID names the manager without its schema.
            None => {
                descend(self.attributes, after(self.schema).map_or(path, |rest| rest.trim_start_matches(':')))
                    .or_else(|| in_extension(path).filter(|_| !path.is_empty()))
            }
        }
    }

    /// Likewise for reading, where `id` and `meta` count too.
    pub(super) fn readable(&self, path: &str) -> Option<Vec<&'static Attribute>> {
        self.resolve(path).or_else(|| descend(COMMON, path))
    }

    pub(super) fn path(&self, path: &str) -> Option<Vec<&'static str>> {
        Some(self.readable(path)?.iter().map(|own| own.name).collect())
    }

    /// Keeps the known attributes, under their proper names and with their proper types.
    pub(super) fn clean(&self, resource: &Value) -> Result<Value, Refusal> {
        if !resource.is_object() {
            return Err(fault("invalidSyntax", "the resource must be a JSON object"));
        }
        clean_fields(self.attributes, resource)
    }
}

fn clean_fields(attributes: &[Attribute], object: &Value) -> Result<Value, Refusal> {
    attributes.iter().map(|own| Ok((own.name, own.clean(member(object, own.name))?))).collect()
}

impl Attribute {
    pub fn inner(&self) -> &'static [Attribute] {
        if let Kind::Complex(inner) | Kind::Many(inner) = self.kind { inner } else { &[] }
    }

    pub fn clean(&self, value: &Value) -> Result<Value, Refusal> {
        let wrong = || fault("invalidValue", format!("{} has a value of the wrong kind", self.name));
        match (&self.kind, value) {
            (Kind::Required, Value::Null) => Err(Refusal::Missing { field: self.name }),
            (_, Value::Null) | (Kind::Reference, _) => Ok(Value::Null),
            (Kind::Text | Kind::Required, Value::String(given)) => {
                Ok(json!(text::paragraph(self.name, given)?))
            }
            (Kind::Text, Value::Number(number)) => Ok(json!(number.to_string())),
            (Kind::Boolean, Value::Bool(_)) => Ok(value.clone()),
            // Entra ID sends "False".
            (Kind::Boolean, Value::String(word)) => {
                word.to_lowercase().parse().map(Value::Bool).map_err(|_| wrong())
            }
            (Kind::Many(_), Value::Array(items)) if items.len() > MOST_VALUES && self.name != "members" => {
                Err(Refusal::TooManyValues { most: MOST_VALUES })
            }
            (Kind::Many(_), Value::Array(items)) => {
                items.iter().map(|item| self.clean_one(item).ok_or_else(wrong)?).collect()
            }
            (Kind::Many(_), single) => self.clean(&json!([single])),
            // It has also sent the manager as a list of one.
            (Kind::Complex(_), Value::Array(items)) if items.len() <= 1 => {
                self.clean(items.first().unwrap_or(&Value::Null))
            }
            (Kind::Complex(_), single) => self.clean_one(single).ok_or_else(wrong)?,
            _ => Err(wrong()),
        }
    }

    /// A bare text stands for its `value`.
    fn clean_one(&self, value: &Value) -> Option<Result<Value, Refusal>> {
        match value {
            Value::Object(_) => Some(clean_fields(self.inner(), value)),
            Value::String(_) => {
                find(self.inner(), "value").map(|_| clean_fields(self.inner(), &json!({ "value": value })))
            }
            _ => None,
        }
    }
}
