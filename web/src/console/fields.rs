//! Which keys of a catalog entry each form has.

use self::Input::*;

#[derive(Clone, Copy, PartialEq)]
pub enum Input {
    /// A line that cannot be changed once the entry exists.
    Id,
    Line,
    Text,
    /// Never shown. Left empty, the stored one is kept.
    Secret,
    Number,
    Flag,
    /// One to a line.
    Lines,
    /// Names, one to a line. A role that stays keeps its description and risk.
    Roles,
    /// Comma-separated sets, one to a line.
    Sets,
    /// `name = value`, one to a line.
    Pairs,
    /// Likewise, where the values are levels.
    Levels,
    /// `role = duration`, one to a line.
    Periods,
    /// `application: role`, one to a line.
    Grants,
    /// `name = { … }` as in the catalog, one to a line.
    Claims,
    Person,
    People,
    OneOf(Options),
    SomeOf(Options),
    Logo,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Options {
    /// The catalog's own words.
    Words(&'static [&'static str]),
    /// Words that have a message `option-WORD`.
    Labelled(&'static [&'static str]),
    Level,
    Clients,
    Groups,
    Themes,
}

/// The key is a dotted path in the entry.
pub type Field = (&'static str, Input);

#[derive(Clone, Copy)]
pub struct Section {
    pub id: &'static str,
    pub fields: &'static [Field],
    /// If there are any and all are empty, the table that they are in is left out.
    pub needs: &'static [&'static str],
    /// For one of several alike: its place in the list that `id` names.
    pub index: Option<usize>,
}

const fn section(id: &'static str, needs: &'static [&'static str], fields: &'static [Field]) -> Section {
    Section { id, fields, needs, index: None }
}

const LANGUAGES: Options = Options::Labelled(&["en", "de", "fr", "it", "nl"]);

pub const CLIENT: &[Section] = &[section(
    "general",
    &[],
    &[("id", Id), ("name", Line), ("join", OneOf(Options::Labelled(&["anyone", "members"])))],
)];
pub const GROUP: &[Section] = &[section("general", &[], &[("id", Id), ("name", Line), ("members", People)])];
pub const BUNDLE: &[Section] = &[section(
    "bundle",
    &[],
    &[
        ("id", Id),
        ("name", Line),
        ("description", Line),
        ("client", OneOf(Options::Clients)),
        ("grants", Grants),
        ("disabled", Flag),
    ],
)];
pub const THEME: &[Section] = &[section(
    "general",
    &[],
    &[("id", Id), ("name", Line), ("primary_color", Line), ("header_color", Line), ("logo", Logo)],
)];

pub const MOVERS: &[Section] = &[section(
    "movers",
    &[],
    &[
        ("attributes", Lines),
        ("manager", Flag),
        ("lasts", Line),
        ("remind_after", Line),
        ("unanswered", OneOf(Options::Labelled(&["keep", "revoke"]))),
    ],
)];

pub const PERSON: &[Section] = &[
    section(
        "general",
        &[],
        &[
            ("name", Line),
            ("email", Line),
            ("username", Line),
            ("active", Flag),
            ("manager", Person),
            ("start_date", Line),
            ("end_date", Line),
            ("language", OneOf(LANGUAGES)),
            (
                "platform_roles",
                SomeOf(Options::Labelled(&["admin", "auditor", "helpdesk", "data-quality-lead", "board"])),
            ),
        ],
    ),
    section(
        "more",
        &[],
        &[("given_name", Line), ("family_name", Line), ("federation_id", Id), ("attributes", Pairs)],
    ),
    section("memberships", &[], &[("clients", SomeOf(Options::Clients))]),
];

pub const APPLICATION: &[Section] = &[
    section(
        "general",
        &[],
        &[
            ("id", Id),
            ("name", Line),
            ("description", Line),
            ("category", Line),
            ("home_url", Line),
            ("roles", Roles),
            ("clients", SomeOf(Options::Clients)),
            ("oidc.redirect_uris", Lines),
        ],
    ),
    section(
        "roles",
        &[],
        &[
            ("approval_only", Lines),
            ("conflicts", Sets),
            ("coarse_role", Line),
            ("enforce_coarse_role", Flag),
            ("strict_roles", Flag),
            ("owners", People),
        ],
    ),
    section(
        "sign-in",
        &[],
        &[
            ("urls", Lines),
            ("return_urls", Lines),
            ("theme", OneOf(Options::Themes)),
            ("min_assurance", OneOf(Options::Level)),
        ],
    ),
    section(
        "oidc",
        &[],
        &[
            ("oidc.post_logout_redirect_uris", Lines),
            ("oidc.backchannel_logout_uri", Line),
            ("oidc.public", Flag),
            ("oidc.audiences", Lines),
            ("oidc.offline_for", Line),
            ("oidc.device", Flag),
            ("oidc.require_pushed_requests", Flag),
            ("oidc.signing_algorithm", OneOf(Options::Words(&["RS256", "ES256"]))),
            ("oidc.jwks", Text),
        ],
    ),
    section(
        "saml",
        &["saml.metadata", "saml.entity_id"],
        &[
            ("saml.metadata", Text),
            ("saml.entity_id", Line),
            ("saml.acs_urls", Lines),
            ("saml.name_id", OneOf(Options::Words(&["persistent", "transient", "email", "username"]))),
            ("saml.sign", OneOf(Options::Words(&["both", "assertion", "response"]))),
            ("saml.require_signed_requests", Flag),
            ("saml.encrypt", Flag),
            ("saml.cipher", OneOf(Options::Words(&["aes256-gcm", "aes128-gcm", "aes256-cbc", "aes128-cbc"]))),
            ("saml.attributes", Pairs),
            ("saml.omit_uri_names", Flag),
        ],
    ),
    section(
        "claims",
        &[],
        &[
            ("ail_scope", OneOf(Options::Labelled(&["own", "all"]))),
            ("ail_applications", Flag),
            ("identity_card", Flag),
            ("release", Lines),
            ("claims", Claims),
            ("ail_lookup", Flag),
            ("writes_roles", Flag),
            ("writes_to_strangers", Flag),
            ("governance_api", Flag),
            ("scim", Flag),
            ("scim_adopts", Flag),
        ],
    ),
    section(
        "reviews",
        &[],
        &[
            ("access_review.every", Line),
            ("access_review.lasts", Line),
            ("access_review.remind_after", Line),
            ("access_review.unanswered", OneOf(Options::Labelled(&["keep", "revoke"]))),
            ("access_review.managers", Flag),
        ],
    ),
    section(
        "webhook",
        &["webhook.url"],
        &[("webhook.url", Line), ("webhook.allow_private", Flag), ("webhook.secret", Secret)],
    ),
];

pub const CONNECT: &[Section] = &[section(
    "general",
    &[],
    &[
        ("name", Line),
        ("description", Line),
        ("home_url", Line),
        ("oidc.redirect_uris", Lines),
        ("saml.metadata", Text),
        ("urls", Lines),
        ("roles", Roles),
        ("approvers", People),
    ],
)];

pub const DIRECTORY: &[Section] = &[
    section(
        "ldap-server",
        &[],
        &[
            ("id", Id),
            ("name", Line),
            ("preset", OneOf(Options::Labelled(&["active-directory", "openldap"]))),
            ("url", Lines),
            ("ca_file", Text),
            ("bind_dn", Line),
            ("password", Secret),
            ("people", Line),
            ("groups", Line),
        ],
    ),
    section(
        "ldap-sync",
        &[],
        &[
            ("every", Line),
            ("changes_every", Line),
            ("adopts", Flag),
            ("max_losses", Number),
            ("disabled", Flag),
        ],
    ),
    section(
        "ldap-sign-in",
        &[],
        &[
            ("sign_in", Flag),
            ("lockout_threshold", Number),
            ("lockout_window", Line),
            ("tells_lockout", Flag),
        ],
    ),
    section(
        "ldap-mapping",
        &[],
        &[("people_filter", Line), ("groups_filter", Line), ("mapping", Pairs), ("attributes", Pairs)],
    ),
];

pub const PROVIDER: &[Section] = &[
    section(
        "general",
        &[],
        &[
            ("id", Id),
            ("name", Line),
            (
                "preset",
                OneOf(Options::Words(&["entra", "google", "okta", "auth0", "itsme", "fas", "umbrella"])),
            ),
            ("domains", Lines),
            ("disabled", Flag),
            ("existing_only", Flag),
            ("trust_email", Flag),
            ("session_check", Flag),
            ("encrypted", Flag),
            ("level", OneOf(Options::Level)),
        ],
    ),
    section(
        "oidc",
        &["oidc.issuer"],
        &[
            ("oidc.issuer", Line),
            ("oidc.client_id", Line),
            ("oidc.secret", Secret),
            ("oidc.scopes", Lines),
            ("oidc.service_code", Line),
            ("oidc.tenants", Lines),
        ],
    ),
    section(
        "saml",
        &["saml.metadata_url", "saml.metadata", "saml.entity_id"],
        &[
            ("saml.metadata_url", Line),
            ("saml.metadata", Text),
            ("saml.entity_id", Line),
            ("saml.sso_url", Line),
            (
                "saml.name_id_policy",
                OneOf(Options::Words(&["persistent", "transient", "email", "unspecified", "none"])),
            ),
            ("saml.comparison", OneOf(Options::Words(&["minimum", "exact", "none"]))),
        ],
    ),
    section(
        "directory_match",
        &["directory_match.claim"],
        &[
            ("directory_match.claim", Line),
            ("directory_match.id", OneOf(Options::Words(&["external_id", "federation_id"]))),
        ],
    ),
    section(
        "more",
        &[],
        &[
            ("levels", Levels),
            ("claims.subject", Line),
            ("claims.name", Lines),
            ("claims.email", Line),
            ("claims.card", Pairs),
        ],
    ),
];

pub const POLICY: &[Section] = &[
    section(
        "general",
        &[],
        &[
            ("eligible", Line),
            ("auto_roles", Lines),
            ("on_demand", Periods),
            ("max_duration", Line),
            ("require_justification", Flag),
        ],
    ),
    section(
        "deadlines",
        &[],
        &[
            ("remind_after", Line),
            ("expire_after", Line),
            ("escalate_after", Line),
            ("escalate_to", People),
            ("fallback", People),
            ("warn_before", Line),
        ],
    ),
    section(
        "more",
        &[],
        &[
            ("approver_assurance", OneOf(Options::Level)),
            ("pending_text", Text),
            ("granted_text", Text),
            ("relogin_remind_after", Line),
            ("relogin_expire_after", Line),
        ],
    ),
];
pub const STAGE: Section = section(
    "stages",
    &["approvers", "groups", "manager"],
    &[
        ("approvers", People),
        ("groups", SomeOf(Options::Groups)),
        ("manager", Flag),
        ("quorum", Number),
        ("for_roles", Lines),
    ],
);
pub const QUESTION: Section =
    section("questions", &["text"], &[("text", Line), ("id", Line), ("required", Flag), ("choices", Lines)]);
pub const ROLE: Section = section(
    "offered",
    &[],
    &[("name", Id), ("description", Line), ("risk", OneOf(Options::Labelled(&["low", "medium", "high"])))],
);

#[cfg(test)]
mod tests {
    use placet_templates::pages::console::{FieldView, FormPage, SectionView};

    use super::*;

    #[test]
    fn every_field_has_a_label() {
        let templates = placet_templates::Templates::new(chrono_tz::UTC, "").unwrap();
        let repeated = [STAGE, QUESTION, ROLE].map(|section| Section { index: Some(0), ..section });
        for section in
            [CLIENT, GROUP, THEME, PERSON, APPLICATION, CONNECT, PROVIDER, POLICY, MOVERS, BUNDLE, &repeated]
                .concat()
        {
            let fields = section
                .fields
                .iter()
                .map(|field| FieldView {
                    label: super::super::form::label(&section, field.0),
                    ..Default::default()
                })
                .collect();
            let sections = vec![SectionView {
                id: section.id,
                number: usize::from(section.index.is_some()),
                is_open: true,
                fields,
            }];
            templates
                .page(&Default::default(), &FormPage { kind: "clients", sections, ..Default::default() })
                .unwrap();
        }
    }
}
