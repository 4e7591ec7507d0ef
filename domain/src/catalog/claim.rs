//! `[applications.claims]`: claims under the names, and with the values, that an application wants.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::{Refusal, RoleName, text};

/// What a token's reader relies on, and what only Placet can know.
const PROTOCOL_CLAIMS: &str = "iss sub aud exp nbf iat jti azp nonce auth_time acr amr sid events scope client_id active \
    token_type typ at_hash c_hash s_hash cnf act may_act authorization credential email_verified _claim_names _claim_sources";

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct ClaimRule {
    pub from: Option<Source>,
    /// The same for everyone.
    pub value: Option<Value>,
    /// What to say for each value. One without an entry is left out.
    pub map: Option<BTreeMap<String, String>>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, strum::EnumString, strum::IntoStaticStr)]
#[serde(into = "String", try_from = "String")]
#[strum(serialize_all = "snake_case")]
pub enum Source {
    Roles,
    Groups,
    FederationId,
    Username,
    Email,
    Name,
    GivenName,
    FamilyName,
    Client,
    #[strum(disabled)]
    Attribute(String),
}

impl TryFrom<String> for Source {
    type Error = String;

    fn try_from(written: String) -> Result<Self, String> {
        let attribute = written.strip_prefix("attributes.").filter(|name| !name.is_empty());
        attribute.map(|name| Self::Attribute(name.to_owned())).or_else(|| written.parse().ok()).ok_or_else(|| {
            format!(
                "from is \"{written}\", and must be roles, groups, federation_id, username, email, name, given_name, \
                 family_name, client or attributes.NAME"
            )
        })
    }
}

impl From<Source> for String {
    fn from(source: Source) -> Self {
        match source {
            Source::Attribute(name) => format!("attributes.{name}"),
            plain => <&str>::from(plain).to_owned(),
        }
    }
}

impl ClaimRule {
    /// The entry of a role goes with it to its new name, unless that has one of its own.
    pub(super) fn follow_renames(&mut self, current: impl Fn(&RoleName) -> RoleName) {
        let Some(map) = self.map.as_mut().filter(|_| self.from == Some(Source::Roles)) else { return };
        for written in Vec::from_iter(map.keys().cloned()) {
            let new = written.parse().map(|role| current(&role).to_string()).unwrap_or(written.clone());
            if let Some(said) = map.remove(&written) {
                map.entry(new).or_insert(said);
            }
        }
    }

    pub(super) fn faults(&self, name: &str) -> Vec<String> {
        let is_plain = |value: &Value| value.is_string() || value.is_number() || value.is_boolean();
        let fixed = self
            .value
            .iter()
            .flat_map(|value| value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice));
        // Some JSON readers take `Sub` for `sub`.
        let is_reserved = PROTOCOL_CLAIMS.split_whitespace().any(|own| own == text::fold(name));
        let rules = [
            (is_reserved, "belongs to the protocol, and cannot be set"),
            (name.trim() != name, "begins or ends with a space"),
            (self.from.is_some() == self.value.is_some(), "needs either from or value"),
            (self.map.is_some() && self.from.is_none(), "has a map, which needs from"),
            (
                !fixed.clone().all(is_plain),
                "must have a text, a number, true, false or a list of those as its value",
            ),
        ];
        let said = self.map.iter().flatten().map(|(_, own)| own.as_str());
        let texts = fixed.filter_map(Value::as_str).chain(said).chain([name]);
        let unfit =
            texts.filter_map(|own| text::line("claims", own).err()).map(|own: Refusal| own.to_string());
        let broken = rules.into_iter().filter(|(is_broken, _)| *is_broken);
        broken.map(|(_, fault)| format!("the claim \"{name}\" {fault}")).chain(unfit).collect()
    }
}
