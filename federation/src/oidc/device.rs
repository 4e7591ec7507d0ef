//! The device flow's code for people to type (RFC 8628, section 6.1).

use crate::{Result, secret};

pub const GRANT_TYPE: &str = "urn:ietf:params:oauth:grant-type:device_code";
/// Without vowels, so that it spells no word, and without digits, which pass for letters.
const ALPHABET: &[u8; 20] = b"BCDFGHJKLMNPQRSTVWXZ";

pub fn new_user_code() -> Result<String> {
    let number = u128::from_le_bytes(secret::random_bytes()?);
    let letters = (0..8).map(|place| char::from(ALPHABET[(number / 20_u128.pow(place) % 20) as usize]));
    Ok(user_code(&String::from_iter(letters)))
}

/// As it is shown, however it was typed.
pub fn user_code(typed: &str) -> String {
    let letters = typed.chars().filter(char::is_ascii_alphanumeric).map(|c| c.to_ascii_uppercase());
    let mut code = String::from_iter(letters.take(20));
    if code.len() > 4 {
        code.insert(4, '-');
    }
    code
}
