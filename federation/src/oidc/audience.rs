//! Which API an access token is for (RFC 8707). Placet's own goes by the issuer's address.

use placet_domain::catalog::application::Application;

use super::authorize::GOVERNANCE;
use super::{OauthError, has_word};
use crate::parameters::Parameters;

/// By `resource`, or by `audience` as many libraries have it.
pub fn named(parameters: &Parameters) -> Vec<String> {
    let mut all: Vec<String> = Vec::new();
    for name in parameters.all("resource").chain(parameters.all("audience")).filter(|own| !own.is_empty()) {
        all.extend((!all.iter().any(|own| own == name)).then(|| name.to_owned()));
    }
    all
}

pub fn refused() -> OauthError {
    OauthError::new(
        "invalid_target",
        "the resource or audience is not among this application's oidc.audiences",
    )
}

pub fn require_own(application: &Application, asked: &[String], issuer: &str) -> Result<(), OauthError> {
    let is_own = |name: &String| name == issuer || application.oidc.audiences.contains(name);
    if asked.iter().all(is_own) { Ok(()) } else { Err(refused()) }
}

/// The audience of a new token, or `None` for Placet's own. `authorized` were named when the person signed in, and
/// `asked` are named now.
pub fn pick(
    application: &Application,
    (authorized, scope): (&[String], &str),
    asked: &[String],
    issuer: &str,
) -> Result<Option<String>, OauthError> {
    let usual = application.oidc.audiences.first().filter(|_| !has_word(scope, GOVERNANCE));
    let picked = match asked {
        [] => authorized.first().or(usual),
        [one] if authorized.is_empty() || authorized.contains(one) || one == issuer => Some(one),
        [_] => {
            return Err(OauthError::new("invalid_target", "the resource was not named at the authorization"));
        }
        _ => {
            return Err(OauthError::new(
                "invalid_target",
                "a token is for one resource; refresh to get another",
            ));
        }
    };
    require_own(application, picked.cloned().as_slice(), issuer)?;
    Ok(picked.filter(|own| *own != issuer).cloned())
}
