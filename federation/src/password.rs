//! Argon2id at the library's defaults, which are OWASP's: 19 MiB, two passes, one lane.

use argon2::password_hash::SaltString;
use argon2::{Argon2, PasswordHash, PasswordHasher, PasswordVerifier};

use crate::{Error, Result, secret};

pub fn hash(password: &str) -> Result<String> {
    let salt = SaltString::encode_b64(&secret::random_bytes::<16>()?).map_err(Error::Password)?;
    Ok(Argon2::default().hash_password(password.as_bytes(), &salt).map_err(Error::Password)?.to_string())
}

/// With no stored hash this takes as long as with one, so the time does not tell whether a name exists.
pub fn verify(password: &str, stored: Option<&str>) -> Result<bool> {
    let Some(stored) = stored else { return hash(password).map(|_| false) };
    let stored = PasswordHash::new(stored).map_err(Error::Password)?;
    Ok(Argon2::default().verify_password(password.as_bytes(), &stored).is_ok())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_right_password_verifies() {
        let stored = hash("correct horse").unwrap();
        assert!(stored.starts_with("$argon2id$v=19$m=19456,t=2,p=1$"));
        assert!(verify("correct horse", Some(&stored)).unwrap());
        assert!(!verify("correct horse ", Some(&stored)).unwrap());
        assert!(!verify("correct horse", None).unwrap());
    }
}
