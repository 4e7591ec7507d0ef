//! Argon2id at the library's defaults, which are OWASP's: 19 MiB, two passes, one lane.

use argon2::password_hash::{Output, Salt, SaltString};
use argon2::{Algorithm, Argon2, Block, Params, PasswordHash, PasswordHasher, Version};

use crate::{Error, Result, secret};

pub fn hash(password: &str) -> Result<String> {
    let salt = SaltString::encode_b64(&secret::random_bytes::<16>()?).map_err(Error::Password)?;
    Ok(Argon2::default().hash_password(password.as_bytes(), &salt).map_err(Error::Password)?.to_string())
}

/// Keeps a hash's memory for the next.
#[derive(Default)]
pub struct Hasher(Vec<Block>);

impl Hasher {
    /// With no stored hash this takes as long as with one, so the time does not tell whether a name exists.
    pub fn verify(&mut self, password: &str, stored: Option<&str>) -> Result<bool> {
        match stored {
            Some(stored) => self.matches(password, stored),
            None => self.output(&Argon2::default(), password, &[0; 16]).map(|_| false),
        }
        .map_err(Error::Password)
    }

    fn matches(&mut self, password: &str, stored: &str) -> argon2::password_hash::Result<bool> {
        let stored = PasswordHash::new(stored)?;
        let (Some(salt), Some(expected)) = (stored.salt, stored.hash) else { return Ok(false) };
        let version = stored.version.map_or(Ok(Version::default()), Version::try_from)?;
        let argon2 = Argon2::new(Algorithm::try_from(stored.algorithm)?, version, Params::try_from(&stored)?);
        // Outputs are compared in constant time.
        Ok(self.output(&argon2, password, salt.decode_b64(&mut [0; Salt::MAX_LENGTH])?)? == expected)
    }

    fn output(
        &mut self,
        argon2: &Argon2<'_>,
        password: &str,
        salt: &[u8],
    ) -> argon2::password_hash::Result<Output> {
        self.0.resize(argon2.params().block_count(), Block::new());
        Output::init_with(argon2.params().output_len().unwrap_or(Params::DEFAULT_OUTPUT_LEN), |output| {
            Ok(argon2.hash_password_into_with_memory(password.as_bytes(), salt, output, &mut self.0)?)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_right_password_verifies() {
        let (stored, mut hasher) = (hash("correct horse").unwrap(), Hasher::default());
        assert!(stored.starts_with("$argon2id$v=19$m=19456,t=2,p=1$"));
        assert!(hasher.verify("correct horse", Some(&stored)).unwrap());
        assert!(!hasher.verify("correct horse ", Some(&stored)).unwrap());
        assert!(!hasher.verify("correct horse", None).unwrap());
        assert!(hasher.verify("correct horse", Some(&stored)).unwrap(), "in used memory");
    }
}
