//! The rules that an application's entry and its policies must meet.

use super::application::Application;
use super::faults::repeated;
use super::policy::Policy;
use crate::text;

const OWN_CLAIMS: &str = "iss sub aud exp nbf iat jti azp nonce auth_time acr amr sid events scope client_id active token_type \
    roles ail_programs ail_applications client name username preferred_username email email_verified locale identity_card";

/// A broken rule. A form shows it at the field `key`, worded by `rule`; a command prints `text`.
#[derive(Clone, Debug)]
pub struct Fault {
    pub key: String,
    pub rule: &'static str,
    pub value: String,
    pub text: String,
}

#[derive(Default)]
struct Faults(Vec<Fault>);

impl Faults {
    fn add(&mut self, key: &str, rule: &'static str, value: impl ToString, text: impl Into<String>) {
        self.0.push(Fault { key: key.to_owned(), rule, value: value.to_string(), text: text.into() });
    }

    /// For what only a specialist meets, and has no words of its own.
    fn other(&mut self, key: &str, texts: impl IntoIterator<Item = impl ToString>) {
        texts.into_iter().for_each(|text| self.add(key, "other", text.to_string(), text.to_string()));
    }
}

impl Application {
    /// Without those of its policies.
    pub fn faults(&self) -> Vec<Fault> {
        let mut faults = Faults::default();
        for description in
            self.described_roles.iter().map(|entry| &entry.description).chain([&self.description])
        {
            faults.other("description", text::paragraph("description", description).err());
        }
        for role in self.approval_only.difference(&self.roles) {
            faults.add(
                "approval_only",
                "no-such-role",
                role,
                format!("approval_only has \"{role}\", which is not in roles"),
            );
        }
        if self.conflicts.iter().any(|set| set.len() < 2) {
            faults.add("conflicts", "two-roles", "", "each set in conflicts needs two roles or more");
        }
        if self.access_review.every.is_some_and(|every| every <= self.access_review.lasts) {
            let text = "access_review.every must be longer than access_review.lasts";
            faults.add("access_review.every", "longer", self.access_review.lasts, text);
        }
        if self.webhook.as_ref().is_some_and(|hook| hook.names_a_forbidden_address()) {
            faults.add(
                "webhook.url",
                "private",
                "",
                "webhook.url is a private address, which needs webhook.allow_private",
            );
        }
        match &self.coarse_role {
            Some(role) if !self.roles.contains(role) => {
                faults.add(
                    "coarse_role",
                    "no-such-role",
                    role,
                    format!("coarse_role is \"{role}\", which is not in roles"),
                );
            }
            None if self.enforce_coarse_role => {
                faults.add("coarse_role", "required", "", "enforce_coarse_role needs a coarse_role")
            }
            _ => {}
        }
        let is_own = |name: &&String| {
            OWN_CLAIMS.split_whitespace().any(|own| own == *name) || name.starts_with("AIL ")
        };
        for name in self.release.iter().filter(is_own) {
            let text = format!("release has \"{name}\", which is the name of one of Placet's own claims");
            faults.add("release", "own-claim", name, text);
        }
        faults.other("claims", self.claims.iter().flat_map(|(name, rule)| rule.faults(name)));
        for audience in &self.oidc.audiences {
            if !(1..=500).contains(&audience.len())
                || !audience.chars().all(|c| c.is_ascii_graphic() && c != '#')
            {
                let text =
                    format!("the audience {audience:?} must be an address or a name, without spaces or #");
                faults.add("oidc.audiences", "unusable", audience, text);
            }
        }
        if self.oidc.public && (self.secret.is_some() || self.oidc.jwks.is_some()) {
            faults.add("oidc.jwks", "public", "", "a public application has neither a secret nor jwks");
        }
        faults.other("saml.entity_id", self.saml.iter().flat_map(|saml| saml.faults()));
        for role in repeated(self.roles.iter().map(|role| role.as_str())) {
            faults.add("roles", "twice", role, format!("roles has \"{role}\" in two spellings"));
        }
        for client in repeated(self.policies.iter().map(|policy| policy.client.as_str())) {
            faults.add(
                "policies",
                "twice",
                client,
                format!("there are two policies for the client \"{client}\""),
            );
        }
        faults.0
    }
}

impl Policy {
    pub fn faults(&self, application: &Application) -> Vec<Fault> {
        let mut faults = Faults::default();
        if self.auto_roles.is_empty() && self.stages.is_empty() {
            faults.add("stages.0.approvers", "no-way", "", "it needs auto_roles or stages");
        }
        if !self.stages.is_empty() && application.roles.is_empty() {
            faults.add(
                "stages.0.approvers",
                "no-roles",
                "",
                "it has stages, but the application has no roles to approve",
            );
        }
        for role in self.auto_roles.difference(&application.roles) {
            faults.add(
                "auto_roles",
                "no-such-role",
                role,
                format!("auto_roles has \"{role}\", which is not in roles"),
            );
        }
        for role in self.auto_roles.intersection(&application.approval_only) {
            faults.add(
                "auto_roles",
                "guarded",
                role,
                format!("auto_roles has \"{role}\", which is approval_only"),
            );
        }
        for role in self.on_demand_roles().difference(&application.roles) {
            faults.add(
                "on_demand",
                "no-such-role",
                role,
                format!("on_demand has \"{role}\", which is not in roles"),
            );
        }
        for role in repeated(self.on_demand.iter().map(|own| own.role.as_str())) {
            faults.add("on_demand", "twice", role, format!("on_demand has \"{role}\" twice"));
        }
        if let Err(conflict) = application.check_conflicts(&self.auto_roles) {
            faults.add("auto_roles", "conflict", "", format!("auto_roles: {conflict}"));
        }
        for (index, stage) in self.stages.iter().enumerate() {
            let (approvers, for_roles) =
                (stage.approvers.len() + usize::from(stage.manager), &format!("stages.{index}.for_roles"));
            if stage.quorum == 0 || stage.groups.is_empty() && approvers < stage.quorum {
                let text =
                    format!("stage {} has {approvers} approvers and a quorum of {}", index + 1, stage.quorum);
                faults.add(&format!("stages.{index}.quorum"), "quorum", approvers, text);
            }
            if index == 0 && !stage.for_roles.is_empty() {
                let text = "the first stage cannot have for_roles, since its approvers choose the roles";
                faults.add(for_roles, "first-stage", "", text);
            }
            for role in stage.for_roles.difference(&(&application.roles - &self.auto_roles)) {
                let text = format!("for_roles has \"{role}\", which is not a role that needs approval");
                faults.add(for_roles, "not-approved", role, text);
            }
        }
        if self.escalate_after.is_some_and(|after| after >= self.expire_after) {
            faults.add(
                "escalate_after",
                "shorter",
                self.expire_after,
                "escalate_after must be shorter than expire_after",
            );
        }
        if self.escalate_after.is_none() && !self.escalate_to.is_empty() {
            faults.add("escalate_after", "required", "", "escalate_to needs escalate_after");
        }
        for id in repeated(self.questions.iter().map(|question| question.id.as_str())) {
            faults.add("questions.0.id", "twice", id, format!("the question \"{id}\" appears twice"));
        }
        for (key, wording) in [("pending_text", &self.pending_text), ("granted_text", &self.granted_text)] {
            faults.other(key, wording.as_ref().and_then(|text| text::paragraph(key, text).err()));
        }
        faults.0
    }
}
