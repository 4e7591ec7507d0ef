//! Role names.

use std::collections::BTreeSet;

use crate::Refusal;
use crate::text::{self, checked_string};

checked_string!(
    /// A role's name. It has no comma, because roles travel as comma-separated values.
    RoleName,
    |value| match text::line("role", value)? {
        name if name.contains(',') => Err(Refusal::CommaInRole { value: name }),
        name => Ok(name),
    }
);

/// Sorted and distinct, as the claims carry them.
pub type Roles = BTreeSet<RoleName>;

/// In one request, decision or proposal.
pub const MOST_AT_ONCE: usize = 1000;

pub fn parse_all<S: AsRef<str>>(names: impl IntoIterator<Item = S>) -> Result<Roles, Refusal> {
    names.into_iter().map(|name| name.as_ref().parse()).collect()
}

/// Call it before the roles are compared with others, which is done under locks.
pub fn check_count(roles: &Roles) -> Result<(), Refusal> {
    if roles.len() > MOST_AT_ONCE { Err(Refusal::TooManyRoles { most: MOST_AT_ONCE }) } else { Ok(()) }
}

pub fn join(roles: &Roles, separator: &str) -> String {
    roles.iter().map(RoleName::as_str).collect::<Vec<_>>().join(separator)
}

/// Reads `User,Power User, BMS Partner ,` as three roles.
pub fn parse_csv(text: &str) -> Result<Roles, Refusal> {
    parse_all(text.split(',').filter(|name| !name.trim().is_empty()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_trimmed_and_has_no_comma_or_line_break() {
        assert_eq!(" R&D <EU> ".parse::<RoleName>().unwrap().as_str(), "R&D <EU>");
        for bad in ["", "  ", "a,b", "a\nb", "a\0"] {
            assert!(bad.parse::<RoleName>().is_err(), "{bad:?}");
        }
    }
}
