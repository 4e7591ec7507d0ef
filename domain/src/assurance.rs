//! How sure Placet is of who has signed in.

use serde::{Deserialize, Serialize};

use crate::Refusal;
use crate::sign_in::passkey::Shown;

const ACR: &str = "urn:placet:assurance:";
const SAML_CLASS: &str = "urn:oasis:names:tc:SAML:2.0:ac:classes:";

/// The first class of a level is the one that is asserted for it.
const CLASSES: [(&str, Level); 8] = [
    ("unspecified", Level::LOWEST),
    ("PasswordProtectedTransport", Level::PASSWORD),
    ("Password", Level::PASSWORD),
    ("TimeSyncToken", Level::TWO_FACTORS),
    ("MobileTwoFactorContract", Level::APP),
    ("SmartcardPKI", Level::CARD),
    ("Smartcard", Level::CARD),
    ("X509", Level::CARD),
];

/// From 100 to 500, on the scale of the Belgian Federal Authentication Service.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "i32")]
pub struct Level(i32);

impl Level {
    pub const LOWEST: Self = Self(100);
    pub const PASSWORD: Self = Self(200);
    pub const TWO_FACTORS: Self = Self(400);
    pub const APP: Self = Self(450);
    pub const PASSKEY: Self = Self(450);
    pub const CARD: Self = Self(500);
    pub const NAMED: [Self; 5] = [Self::LOWEST, Self::PASSWORD, Self::TWO_FACTORS, Self::APP, Self::CARD];

    pub fn number(self) -> i32 {
        self.0
    }

    pub fn acr(self) -> String {
        format!("{ACR}{}", self.0)
    }

    /// The class of the highest named level that this one reaches.
    pub fn saml_class(self) -> String {
        let reached =
            CLASSES.iter().rev().filter(|(_, level)| *level <= self).max_by_key(|(_, level)| *level);
        format!("{SAML_CLASS}{}", reached.map_or("unspecified", |(class, _)| class))
    }

    /// The level that an `acr` value or a SAML class stands for.
    pub fn named(name: &str) -> Option<Self> {
        let by_class = || {
            CLASSES
                .iter()
                .find(|(class, _)| name.strip_prefix(SAML_CLASS) == Some(class))
                .map(|(_, level)| *level)
        };
        let by_profile = (name == "https://refeds.org/profile/mfa").then_some(Self::TWO_FACTORS);
        name.strip_prefix(ACR).and_then(Self::parse).or_else(by_class).or(by_profile)
    }

    pub fn parse(number: &str) -> Option<Self> {
        number.parse::<i32>().ok()?.try_into().ok()
    }

    pub fn require(self, needed: Self) -> Result<(), Refusal> {
        if self < needed { Err(needed.missed()) } else { Ok(()) }
    }

    /// What a sign-in below this level is told.
    pub fn missed(self) -> Refusal {
        Refusal::NeedsAssurance { least: self.number() }
    }

    pub fn just_above(self) -> Self {
        Self(self.0 + 1)
    }
}

impl Default for Level {
    fn default() -> Self {
        Self::LOWEST
    }
}

impl TryFrom<i32> for Level {
    type Error = Refusal;

    fn try_from(number: i32) -> Result<Self, Refusal> {
        if (100..=500).contains(&number) {
            Ok(Self(number))
        } else {
            Err(Refusal::BadLevel { value: number })
        }
    }
}

/// What a sign-in proved, and how.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Assurance {
    pub level: Level,
    /// OIDC's `amr` (RFC 8176).
    pub methods: Vec<String>,
}

impl Assurance {
    pub fn new(level: Level, methods: &[&str]) -> Self {
        Self { level, methods: methods.iter().map(|method| (*method).to_owned()).collect() }
    }

    pub fn password() -> Self {
        Self::new(Level::PASSWORD, &["pwd"])
    }

    pub fn two_factors() -> Self {
        Self::new(Level::TWO_FACTORS, &["pwd", "otp", "mfa"])
    }

    /// `earlier` are the methods of a first step. Only after one is a mere touch enough.
    pub fn passkey(shown: &Shown, earlier: &[&str]) -> Self {
        let level = if shown.is_verified { Level::PASSKEY } else { Level::TWO_FACTORS };
        Self::new(level, &[earlier, &[shown.method(), "user", "mfa"]].concat())
    }
}

/// The means behind these `amr` values, in plain words.
pub fn means_of(methods: &[String]) -> Vec<&'static str> {
    let means = |method: &String| match method.as_str() {
        "pwd" => Some("password"),
        "otp" => Some("code"),
        "hwk" | "swk" => Some("passkey"),
        "sc" => Some("eid"),
        "fed" => Some("provider"),
        _ => None,
    };
    methods.iter().filter_map(means).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_level_is_found_again_under_both_of_its_names() {
        for level in Level::NAMED {
            assert_eq!([level.acr(), level.saml_class()].map(|name| Level::named(&name)), [Some(level); 2]);
        }
        assert!(Level(300).saml_class().ends_with(":PasswordProtectedTransport"));
        assert_eq!(Level::named("urn:placet:assurance:900"), None);
    }
}
