//! Binding with a password, and what the servers mean by their refusals.

use ldap3::LdapResult;
use ldap3::asn1::{TagClass, parse_tag};
use ldap3::controls::RawControl;

use super::Connection;
use super::search::describe;

/// OpenLDAP gives its reasons only to those who send this control.
const PASSWORD_POLICY: &str = "1.3.6.1.4.1.42.2.27.8.5.1";
const INVALID_CREDENTIALS: u32 = 49;
/// Some servers' answer for an entry that has no password.
const INAPPROPRIATE_AUTHENTICATION: u32 = 48;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Verdict {
    #[error("the password is right")]
    Right,
    #[error("the name or the password is wrong")]
    Wrong,
    /// Servers say this before they look at the password, and the rest only if it is right.
    #[error("the account is locked")]
    Locked,
    #[error("the password has expired")]
    Expired,
    #[error("the account is disabled or has expired")]
    Disabled,
    #[error("the account may not sign in at this hour, or from here")]
    Restricted,
}

impl Connection<'_> {
    /// An error says why the server gave no verdict.
    pub async fn bind(&mut self, name: &str, password: &str) -> Result<Verdict, String> {
        // Many servers take an empty one for an anonymous bind, and some stop reading at a NUL.
        if password.is_empty() || password.contains('\0') {
            return Ok(Verdict::Wrong);
        }
        let control = RawControl { ctype: PASSWORD_POLICY.to_owned(), crit: false, val: None };
        let answer = self.ldap.with_controls(control).simple_bind(name, password).await;
        verdict(&answer.map_err(|_| "the connection was lost")?)
    }
}

fn verdict(answer: &LdapResult) -> Result<Verdict, String> {
    // Active Directory gives a Windows error, as in "AcceptSecurityContext error, data 532, v4563".
    let windows_error = answer.text.split_once(", data ").and_then(|(_, rest)| rest.split(',').next());
    Ok(match (answer.rc, policy_error(answer), windows_error) {
        (0 | INVALID_CREDENTIALS, Some(0 | 2), _) | (INVALID_CREDENTIALS, _, Some("532" | "773")) => {
            Verdict::Expired
        }
        (_, Some(1), _) | (INVALID_CREDENTIALS, _, Some("775")) => Verdict::Locked,
        (0, ..) => Verdict::Right,
        (INVALID_CREDENTIALS, _, Some("533" | "701")) => Verdict::Disabled,
        (INVALID_CREDENTIALS, _, Some("530" | "531")) => Verdict::Restricted,
        (INVALID_CREDENTIALS | INAPPROPRIATE_AUTHENTICATION, ..) => Verdict::Wrong,
        _ => return Err(describe(answer)),
    })
}

/// 0 is "expired", 1 "locked" and 2 "must be changed".
fn policy_error(answer: &LdapResult) -> Option<u8> {
    let control = answer.ctrls.iter().find(|own| own.1.ctype == PASSWORD_POLICY)?;
    let parts = parse_tag(control.1.val.as_ref()?).ok()?.1.expect_constructed()?;
    let error = parts.into_iter().find(|own| own.class == TagClass::Context && own.id == 1)?;
    error.expect_primitive()?.last().copied()
}
