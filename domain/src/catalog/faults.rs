//! What can be wrong with a catalog by itself, whatever the store holds.

use crate::PersonId;
use crate::catalog::application::Application;
use crate::catalog::policy::Policy;
use crate::text::{self};
use std::collections::BTreeSet;

use super::Catalog;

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
    let descriptions = application.described_roles.iter().map(|entry| &entry.description);
    for description in descriptions.chain([&application.description]) {
        faults.extend(text::paragraph("description", description).err().map(|fault| fault.to_string()));
    }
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
    faults.extend(application.claims.iter().flat_map(|(name, rule)| rule.faults(name)));
    for audience in &application.oidc.audiences {
        if !(1..=500).contains(&audience.len()) || !audience.chars().all(|c| c.is_ascii_graphic() && c != '#')
        {
            faults
                .push(format!("the audience {audience:?} must be an address or a name, without spaces or #"));
        }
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
