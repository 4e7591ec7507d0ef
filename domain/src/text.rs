//! Checks and folding for text that people type.

use unicode_normalization::UnicodeNormalization;

use crate::Refusal;

pub const LONGEST_NAME: usize = 200;
pub const LONGEST_PARAGRAPH: usize = 2000;

/// The form in which names are compared: trimmed, composed, lower case.
pub fn fold(text: &str) -> String {
    if text.is_ascii() {
        return text.trim().to_ascii_lowercase();
    }
    text.trim().nfc().collect::<String>().to_lowercase()
}

/// Whether it changes the direction of the text that follows, as U+202E does. The marks that right-to-left
/// names need, U+200E and U+200F, reach no further than themselves.
pub fn overrides_direction(c: char) -> bool {
    matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Whether it ends a line, though it is no control character.
pub fn separates_lines(c: char) -> bool {
    matches!(c, '\u{2028}' | '\u{2029}')
}

/// Without what would reach into the text around it. Stored text may have some, so it cannot be refused.
pub fn contained(text: &str) -> String {
    text.replace(overrides_direction, "").replace(separates_lines, " ")
}

/// A required, single-line text such as a name.
pub fn line(field: &'static str, text: &str) -> Result<String, Refusal> {
    let text = text.trim();
    if text.is_empty() {
        return Err(Refusal::Missing { field });
    }
    check(field, text, LONGEST_NAME, &[])
}

/// An optional text that may have several lines, such as a justification.
pub fn paragraph(field: &'static str, text: &str) -> Result<String, Refusal> {
    check(field, contained(text).replace("\r\n", "\n").trim(), LONGEST_PARAGRAPH, &['\n', '\t'])
}

/// Whether each word of a search is in one of the texts, whatever its case and accents.
pub fn has_words<'a>(texts: impl IntoIterator<Item = &'a str>, search: &str) -> bool {
    let all = without_accents(&Vec::from_iter(texts).join(" "));
    without_accents(search).split_whitespace().all(|word| all.contains(word))
}

/// Folded too.
pub fn without_accents(text: &str) -> String {
    fold(text).nfd().filter(|c| !unicode_normalization::char::is_combining_mark(*c)).collect()
}

pub fn required_paragraph(field: &'static str, text: &str) -> Result<String, Refusal> {
    Some(paragraph(field, text)?).filter(|text| !text.is_empty()).ok_or(Refusal::Missing { field })
}

fn check(field: &'static str, text: &str, most: usize, allowed: &[char]) -> Result<String, Refusal> {
    if text.chars().count() > most {
        return Err(Refusal::TooLong { field, most });
    }
    // XML cannot carry the two non-characters.
    let unprintable = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    if text.chars().any(|c| unprintable(c) && !allowed.contains(&c)) {
        return Err(Refusal::ControlCharacter { field });
    }
    Ok(text.to_owned())
}

/// Defines a string that only `$check` can make, whether it comes from a file, a form or the store.
macro_rules! checked_string {
    ($(#[$doc:meta])* $name:ident, $check:expr) => {
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize)]
        #[serde(try_from = "String")]
        pub struct $name(String);

        impl $name {
            pub fn as_str(&self) -> &str {
                &self.0
            }
        }

        impl std::str::FromStr for $name {
            type Err = $crate::Refusal;

            fn from_str(text: &str) -> Result<Self, Self::Err> {
                $check(text).map(Self)
            }
        }

        impl TryFrom<String> for $name {
            type Error = $crate::Refusal;

            fn try_from(text: String) -> Result<Self, Self::Error> {
                text.parse()
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str(&self.0)
            }
        }
    };
}
pub(crate) use checked_string;

checked_string!(
    /// What a person, client, application or theme is called on a page.
    Name,
    // A stored name that has nothing else must still be read.
    |text: &str| line("name", Some(&contained(text)).filter(|rest| !rest.trim().is_empty()).map_or(text, |rest| rest))
);
