//! The catalog: clients, people, themes and applications, and the rules that each entry must meet.

mod document;

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use crate::application::Application;
use crate::person::{Email, Language, Person, PlatformRole, Username};
use crate::policy::Policy;
use crate::text::{self, Name};
use crate::theme::Theme;
use crate::{ClientId, GroupId, PersonId, RoleName, Roles};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Catalog {
    pub sml: Vec<ListedName>,
    pub clients: Vec<Client>,
    pub users: Vec<User>,
    pub groups: Vec<Group>,
    pub themes: Vec<Theme>,
    pub upstreams: Vec<crate::upstream::Upstream>,
    pub applications: Vec<Application>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Client {
    pub id: ClientId,
    pub name: Name,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct User {
    pub username: Username,
    pub federation_id: Option<PersonId>,
    pub email: Email,
    pub name: Name,
    /// The initial password: it is set only while the person has none.
    #[serde(skip_serializing)]
    pub password: Option<Secret>,
    pub language: Option<Language>,
    pub active: Option<bool>,
    /// Named like an approver. Left out, the person keeps theirs; empty, they have none.
    pub manager: Option<String>,
    /// The initial one: it is set only for someone who has never had one.
    #[serde(skip_serializing)]
    pub totp_secret: Option<Secret>,
    /// Left out, the person keeps those that they have.
    pub attributes: Option<crate::identity::Attributes>,
    /// Left out, the person keeps those that they have.
    pub platform_roles: Option<BTreeSet<PlatformRole>>,
}

impl From<Person> for User {
    fn from(person: Person) -> Self {
        Self {
            username: person.username,
            federation_id: Some(person.id),
            email: person.email,
            name: person.name,
            password: None,
            language: person.language,
            active: Some(person.active),
            manager: person.manager.map(|id| id.to_string()),
            totp_secret: None,
            attributes: Some(person.attributes).filter(|own| !own.is_empty()),
            platform_roles: Some(person.platform_roles).filter(|own| !own.is_empty()),
        }
    }
}

/// What a catalog's secrets and logos become before the store takes them.
#[derive(Debug, Default)]
pub struct Attachments {
    pub password_hashes: BTreeMap<Username, String>,
    pub secret_hashes: BTreeMap<crate::ApplicationId, String>,
    pub sealed_totp_secrets: BTreeMap<Username, String>,
    pub sealed_client_secrets: BTreeMap<crate::UpstreamId, String>,
    pub sealed_webhook_secrets: BTreeMap<crate::ApplicationId, String>,
    pub logos: BTreeMap<crate::ThemeId, crate::theme::Logo>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Group {
    pub id: GroupId,
    pub name: Name,
    /// Named like approvers. Left out, the group keeps those that it has.
    pub members: Option<BTreeSet<PersonId>>,
}

/// A name of the master list, written alone or as a table.
#[derive(Clone, Debug, Deserialize)]
#[serde(remote = "Self", deny_unknown_fields)]
pub struct ListedName {
    pub name: RoleName,
    #[serde(default)]
    pub description: String,
    #[serde(default)]
    pub synonyms: Roles,
}

impl Serialize for ListedName {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serde_json::json!({ "name": self.name, "description": Some(&self.description).filter(|own| !own.is_empty()), "synonyms": Some(&self.synonyms).filter(|own| !own.is_empty()) }).serialize(serializer)
    }
}

/// By hand, because an untagged enum would lose the error that names the wrong key.
impl<'de> Deserialize<'de> for ListedName {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Either;
        impl<'de> serde::de::Visitor<'de> for Either {
            type Value = ListedName;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a role name, or a table with name, description and synonyms")
            }

            fn visit_str<E: serde::de::Error>(self, name: &str) -> Result<ListedName, E> {
                Ok(ListedName {
                    name: name.parse().map_err(E::custom)?,
                    description: String::new(),
                    synonyms: Roles::new(),
                })
            }

            fn visit_map<M: serde::de::MapAccess<'de>>(self, table: M) -> Result<ListedName, M::Error> {
                ListedName::deserialize(serde::de::value::MapAccessDeserializer::new(table))
            }
        }
        deserializer.deserialize_any(Either)
    }
}

/// A secret, or where to find it.
#[derive(Clone, PartialEq, Deserialize)]
#[serde(untagged, deny_unknown_fields)]
#[serde(expecting = "expected a text in quotes, { env = \"NAME\" } or { file = \"PATH\" }")]
pub enum Secret {
    Text(String),
    Env { env: String },
    File { file: PathBuf },
}

impl fmt::Debug for Secret {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Secret")
    }
}

impl Catalog {
    /// What is wrong with the catalog by itself. References are checked against the store.
    pub fn faults(&self) -> Vec<String> {
        let mut faults = Vec::new();
        let mut once = |kind: &str, values: Vec<&str>| {
            faults.extend(repeated(values).map(|value| format!("the {kind} \"{value}\" appears twice")));
        };
        once("client", self.clients.iter().map(|client| client.id.as_str()).collect());
        once("role name", self.sml.iter().map(|listed| listed.name.as_str()).collect());
        once("upstream", self.upstreams.iter().map(|upstream| upstream.id.as_str()).collect());
        once("group", self.groups.iter().map(|group| group.id.as_str()).collect());
        once("theme", self.themes.iter().map(|theme| theme.id.as_str()).collect());
        once("application", self.applications.iter().map(|application| application.id.as_str()).collect());
        once("username", self.users.iter().map(|user| user.username.as_str()).collect());
        once("e-mail address", self.users.iter().map(|user| user.email.as_str()).collect());
        once(
            "federation id",
            self.users.iter().flat_map(|user| &user.federation_id).map(PersonId::as_str).collect(),
        );
        faults.extend(
            self.sml
                .iter()
                .filter_map(|listed| text::paragraph("description", &listed.description).err())
                .map(|fault| format!("sml: {fault}")),
        );
        for upstream in &self.upstreams {
            faults.extend(
                upstream.faults().into_iter().map(|fault| format!("upstream \"{}\": {fault}", upstream.id)),
            );
        }
        for user in &self.users {
            let texts = user.attributes.iter().flatten().flat_map(|(name, value)| [name, value]);
            faults.extend(
                texts
                    .filter_map(|own| text::line("attributes", own).err())
                    .map(|fault| format!("user \"{}\": {fault}", user.username)),
            );
        }
        for application in &self.applications {
            let place = |fault| format!("application \"{}\": {fault}", application.id);
            faults.extend(application_faults(application).into_iter().map(place));
        }
        faults
    }
}

/// The values that an earlier one equals, letter case aside.
fn repeated<'a>(values: impl IntoIterator<Item = &'a str>) -> impl Iterator<Item = &'a str> {
    let mut seen = BTreeSet::new();
    values.into_iter().filter(move |value| !seen.insert(text::fold(value)))
}

const OWN_CLAIMS: &str = "iss sub aud exp nbf iat jti azp nonce auth_time acr amr sid events scope client_id active token_type \
    roles ail_programs ail_applications client name username preferred_username email email_verified locale identity_card";

fn application_faults(application: &Application) -> Vec<String> {
    let mut faults = Vec::new();
    for role in application.approval_only.difference(&application.roles) {
        faults.push(format!("approval_only has \"{role}\", which is not in roles"));
    }
    if application.conflicts.iter().any(|set| set.len() < 2) {
        faults.push("each set in conflicts needs two roles or more".to_owned());
    }
    if application.access_review.every.is_some_and(|every| every <= application.access_review.lasts) {
        faults.push("access_review.every must be longer than access_review.lasts".to_owned());
    }
    if application.webhook.as_ref().is_some_and(|hook| hook.names_a_forbidden_address()) {
        faults.push("webhook.url is a private address, which needs webhook.allow_private".to_owned());
    }
    match &application.coarse_role {
        Some(role) if !application.roles.contains(role) => {
            faults.push(format!("coarse_role is \"{role}\", which is not in roles"))
        }
        None if application.enforce_coarse_role => {
            faults.push("enforce_coarse_role needs a coarse_role".to_owned())
        }
        _ => {}
    }
    for name in application
        .release
        .iter()
        .filter(|name| OWN_CLAIMS.split_whitespace().any(|own| own == *name) || name.starts_with("AIL "))
    {
        faults.push(format!("release has \"{name}\", which is the name of one of Placet's own claims"));
    }
    if application.oidc.public && (application.secret.is_some() || application.oidc.jwks.is_some()) {
        faults.push("a public application has neither a secret nor jwks".to_owned());
    }
    faults.extend(application.saml.iter().flat_map(|saml| saml.faults()).map(str::to_owned));
    for role in repeated(application.roles.iter().map(|role| role.as_str())) {
        faults.push(format!("roles has \"{role}\" in two spellings"));
    }
    for client in repeated(application.policies.iter().map(|policy| policy.client.as_str())) {
        faults.push(format!("there are two policies for the client \"{client}\""));
    }
    for policy in &application.policies {
        let place = |fault| format!("policy for \"{}\": {fault}", policy.client);
        faults.extend(policy_faults(policy, application).into_iter().map(place));
    }
    faults
}

fn policy_faults(policy: &Policy, application: &Application) -> Vec<String> {
    let mut faults = Vec::new();
    if policy.auto_roles.is_empty() && policy.stages.is_empty() {
        faults.push("it needs auto_roles or stages".to_owned());
    }
    if !policy.stages.is_empty() && application.roles.is_empty() {
        faults.push("it has stages, but the application has no roles to approve".to_owned());
    }
    for role in policy.auto_roles.difference(&application.roles) {
        faults.push(format!("auto_roles has \"{role}\", which is not in roles"));
    }
    for role in policy.auto_roles.intersection(&application.approval_only) {
        faults.push(format!("auto_roles has \"{role}\", which is approval_only"));
    }
    if let Err(conflict) = application.check_conflicts(&policy.auto_roles) {
        faults.push(format!("auto_roles: {conflict}"));
    }
    for (stage, number) in policy.stages.iter().zip(1..) {
        let approvers = stage.approvers.len() + usize::from(stage.manager);
        if stage.quorum == 0 || stage.groups.is_empty() && approvers < stage.quorum {
            faults.push(format!("stage {number} has {approvers} approvers and a quorum of {}", stage.quorum));
        }
        if number == 1 && !stage.for_roles.is_empty() {
            faults.push(
                "the first stage cannot have for_roles, since its approvers choose the roles".to_owned(),
            );
        }
        for role in stage.for_roles.difference(&(&application.roles - &policy.auto_roles)) {
            faults.push(format!("for_roles has \"{role}\", which is not a role that needs approval"));
        }
    }
    if policy.escalate_after.is_some_and(|after| after >= policy.expire_after) {
        faults.push("escalate_after must be shorter than expire_after".to_owned());
    }
    if policy.escalate_after.is_none() && !policy.escalate_to.is_empty() {
        faults.push("escalate_to needs escalate_after".to_owned());
    }
    for id in repeated(policy.questions.iter().map(|question| question.id.as_str())) {
        faults.push(format!("the question \"{id}\" appears twice"));
    }
    for (key, wording) in [("pending_text", &policy.pending_text), ("granted_text", &policy.granted_text)] {
        faults.extend(
            wording.as_ref().and_then(|text| text::paragraph(key, text).err()).map(|fault| fault.to_string()),
        );
    }
    faults
}

/// One thing that applying a catalog did, or would do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Change {
    pub kind: &'static str,
    pub id: String,
    /// The keys that changed; `None` for a new entry.
    pub keys: Option<Vec<String>>,
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.keys {
            None => write!(f, "create {} {}", self.kind, self.id),
            Some(keys) => write!(f, "update {} {}: {}", self.kind, self.id, keys.join(", ")),
        }
    }
}
