//! What a catalog says of a role beside its name.

use std::fmt;
use std::marker::PhantomData;

use serde::de::value::MapAccessDeserializer;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use serde_json::json;

use crate::RoleName;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Risk {
    Low,
    Medium,
    High,
}

/// One of an application's `roles`, written as a name or as a table.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(remote = "Self", deny_unknown_fields)]
pub struct RoleEntry {
    pub name: RoleName,
    #[serde(default)]
    pub description: String,
    #[serde(default)]
    pub risk: Option<Risk>,
}

impl RoleEntry {
    pub(super) fn is_bare(&self) -> bool {
        self.description.is_empty() && self.risk.is_none()
    }
}

impl NameOrTable for RoleEntry {
    const EXPECTED: &str = "a role name, or a table with name, description and risk";

    fn named(name: RoleName) -> Self {
        Self { name, description: String::new(), risk: None }
    }

    fn from_table<'de, D: Deserializer<'de>>(table: D) -> Result<Self, D::Error> {
        Self::deserialize(table)
    }
}

impl Serialize for RoleEntry {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.is_bare() {
            return self.name.serialize(serializer);
        }
        json!({ "name": self.name, "description": self.description, "risk": self.risk }).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for RoleEntry {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        name_or_table(deserializer)
    }
}

pub(super) trait NameOrTable: Sized {
    const EXPECTED: &str;

    fn named(name: RoleName) -> Self;

    fn from_table<'de, D: Deserializer<'de>>(table: D) -> Result<Self, D::Error>;
}

/// By hand, because an untagged enum would lose the error that names the wrong key.
pub(super) fn name_or_table<'de, T: NameOrTable, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<T, D::Error> {
    struct Either<T>(PhantomData<T>);
    impl<'de, T: NameOrTable> de::Visitor<'de> for Either<T> {
        type Value = T;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str(T::EXPECTED)
        }

        fn visit_str<E: de::Error>(self, name: &str) -> Result<T, E> {
            name.parse().map(T::named).map_err(E::custom)
        }

        fn visit_map<M: de::MapAccess<'de>>(self, table: M) -> Result<T, M::Error> {
            T::from_table(MapAccessDeserializer::new(table))
        }
    }
    deserializer.deserialize_any(Either(PhantomData))
}
