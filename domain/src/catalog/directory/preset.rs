//! Where each kind of server keeps what.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Preset {
    Openldap,
    ActiveDirectory,
}

/// A key of `mapping`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, strum::VariantArray)]
#[serde(rename_all = "snake_case")]
pub enum Field {
    Id,
    Username,
    /// The `name` of `DOMAIN\name`, and what a POSIX group lists.
    AccountName,
    PrincipalName,
    Email,
    Name,
    GivenName,
    FamilyName,
    Language,
    Manager,
    GroupName,
}

impl Preset {
    pub(super) fn people_filter(self) -> &'static str {
        match self {
            Self::Openldap => "(objectClass=inetOrgPerson)",
            // A computer is a `user` too, and a contact a `person`.
            Self::ActiveDirectory => "(&(objectCategory=person)(objectClass=user))",
        }
    }

    pub(super) fn groups_filter(self) -> &'static str {
        match self {
            Self::Openldap => {
                "(|(objectClass=groupOfNames)(objectClass=groupOfUniqueNames)(objectClass=groupOfMembers)(objectClass=posixGroup))"
            }
            Self::ActiveDirectory => "(objectClass=group)",
        }
    }

    pub(super) fn sources(self, field: Field) -> &'static str {
        match (field, self) {
            (Field::Id, Self::Openldap) => "entryUUID",
            (Field::Id, Self::ActiveDirectory) => "objectGUID",
            (Field::Username | Field::AccountName, Self::Openldap) => "uid",
            (Field::Username | Field::AccountName, Self::ActiveDirectory) => "sAMAccountName",
            (Field::PrincipalName, Self::Openldap) => "krbPrincipalName",
            (Field::PrincipalName, Self::ActiveDirectory) => "userPrincipalName",
            (Field::Email, _) => "mail",
            (Field::Name, _) => "displayName, cn",
            (Field::GivenName, _) => "givenName",
            (Field::FamilyName, _) => "sn",
            (Field::Language, _) => "preferredLanguage",
            (Field::Manager, _) => "manager",
            (Field::GroupName, _) => "cn",
        }
    }

    /// Under the names that SCIM and tables give them.
    pub(super) fn attributes(self) -> &'static [(&'static str, &'static str)] {
        match self {
            Self::Openldap => &[
                ("title", "title"),
                ("department", "departmentNumber, ou"),
                ("employee_number", "employeeNumber"),
                ("employee_type", "employeeType"),
                ("company", "o"),
            ],
            Self::ActiveDirectory => &[
                ("title", "title"),
                ("department", "department"),
                ("employee_number", "employeeID, employeeNumber"),
                ("employee_type", "employeeType"),
                ("company", "company"),
                ("division", "division"),
            ],
        }
    }
}
