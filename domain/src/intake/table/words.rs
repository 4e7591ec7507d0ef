//! What a heading or a cell says, by the [`super::vocabulary`].

use unicode_normalization::UnicodeNormalization;

use super::{Column, Kind, vocabulary as known};
use crate::people::person::Language;

/// Letter case, accents, spaces and signs do not count.
pub fn key(text: &str) -> String {
    text.nfkd().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// Without Google's `[Required]` and Okta's `profile.`, which say nothing about the column.
pub fn bare_key(heading: &str) -> String {
    let name = heading.split(['[', '(']).next().unwrap_or_default().to_lowercase();
    key(["profile.", "user."].iter().find_map(|prefix| name.strip_prefix(prefix)).unwrap_or(&name))
}

fn is_among(list: &str, key: &str) -> bool {
    list.split(' ').any(|own| own == key)
}

fn has_one_of(stems: &str, key: &str) -> bool {
    stems.split(' ').any(|stem| key.contains(stem))
}

fn either(key: &str, yes: &str, no: &str) -> Option<bool> {
    (is_among(yes, key) || is_among(no, key)).then(|| is_among(yes, key))
}

impl Column {
    /// How well a heading fits it, the lowest best.
    pub fn rank(&self, heading: &str) -> Option<usize> {
        let (own, whole, bare) = (key(self.name), key(heading), bare_key(heading));
        match (whole == own, self.aliases.contains(&whole.as_str())) {
            (true, _) => Some(0),
            (_, true) => Some(1),
            _ => {
                let others = self.aliases.iter().copied().chain(self.headings.split_whitespace());
                [own.as_str()].into_iter().chain(others).position(|own| own == bare).map(|place| place + 2)
            }
        }
    }
}

/// Spreadsheets write true and false in their own language. A minus is not dropped: `-1` is true to some.
pub fn yes_or_no(word: &str) -> Option<bool> {
    either(&key(word), known::YES, known::NO).filter(|_| word.chars().all(char::is_alphanumeric))
}

/// Whether a cell of a matrix gives the role.
pub fn is_ticked(cell: &str) -> Option<bool> {
    // The selector that makes a sign an emoji.
    let sign = cell.trim_end_matches('\u{fe0f}');
    let is_one_of = |signs: &str| sign.chars().count() == 1 && signs.contains(sign);
    yes_or_no(cell).or((is_one_of(known::TICKS) || is_one_of(known::DASHES)).then(|| is_one_of(known::TICKS)))
}

/// Whether the person is active, or the grant holds.
pub fn status(kind: Kind, word: &str) -> Option<bool> {
    let word = key(word);
    let of_a_grant = either(&word, known::GRANTED, known::NOT_GRANTED).filter(|_| kind == Kind::Grants);
    either(&word, known::PRESENT, known::GONE).or(of_a_grant)
}

/// By its name in any of the five.
pub fn language(word: &str) -> Option<Language> {
    known::LANGUAGES.into_iter().find(|(_, names)| is_among(names, &key(word))).map(|(language, _)| language)
}

/// Whether a heading of the column `name` cannot mean a part of the name.
pub fn names_a_whole(heading: &str) -> bool {
    !is_among(known::WHOLE_OR_PART, &bare_key(heading))
}

pub fn means_no_end(cell: &str) -> bool {
    cell == "∞" || cell.chars().all(|c| known::DASHES.contains(c)) || is_among(known::NO_END, &key(cell))
}

/// For a heading that names no column: `Some(true)` if it may say who has left, `Some(false)` if it surely does not.
pub fn looks_like_a_status(heading: &str) -> Option<bool> {
    let heading = key(heading);
    let is_harmless = has_one_of(known::NO_STATUS, &heading);
    (is_harmless || has_one_of(known::LIKE_A_STATUS, &heading)).then_some(!is_harmless)
}

/// The same for the end of a grant.
pub fn looks_like_an_end(heading: &str) -> Option<bool> {
    let heading = key(heading);
    let is_end = has_one_of(known::LIKE_AN_END, &heading) || heading.starts_with("end");
    (is_end || has_one_of(known::OTHER_DATES, &heading)).then_some(is_end)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;

    #[test]
    fn every_word_can_be_matched_and_has_one_meaning() {
        let people = Kind::Users.columns().iter().chain(&known::ATTRIBUTES);
        // A list of grants takes an address for its user too.
        let grants = Kind::Grants.columns().iter().filter(|own| own.name != "address");
        let statuses =
            [known::PRESENT, known::GONE, known::GRANTED, known::NOT_GRANTED, known::YES, known::NO];
        for lists in [
            Vec::from_iter(people.map(|own| own.headings)),
            Vec::from_iter(grants.map(|own| own.headings)),
            statuses.to_vec(),
        ] {
            let mut meanings = BTreeMap::new();
            for (list, word) in
                lists.iter().flat_map(|list| list.split_whitespace().map(move |word| (list, word)))
            {
                assert_eq!(key(word), word);
                assert_eq!(meanings.insert(word, list), None, "{word}");
            }
        }
    }
}
