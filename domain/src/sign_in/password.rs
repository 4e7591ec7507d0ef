//! The passwords that a guesser tries first.

use passwords::analyzer::is_common_password;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::Refusal;
use crate::people::person::{Person, check_password};

/// A year and a mark, as in `Summer2026!`.
const LONGEST_PADDING: usize = 5;
/// What must be left of a password once the person's names are taken out.
const FEWEST_OWN_LETTERS: usize = 4;
const FEWEST_OWN_SIGNS: usize = 9;

pub fn check_new(password: &str, person: &Person) -> Result<(), Refusal> {
    let parts = [&person.given_name, &person.family_name].into_iter().flatten().map(|own| own.as_str());
    let names = [person.username.as_str(), person.email.as_str(), person.name.as_str()];
    check_password(password).and_then(|()| check_guessable(password, names.into_iter().chain(parts)))
}

pub fn check_guessable<'a>(password: &str, names: impl IntoIterator<Item = &'a str>) -> Result<(), Refusal> {
    let plain = plain(password);
    let stem = plain.trim_matches(|c: char| !c.is_alphabetic());
    let is_padded = plain.chars().count() - stem.chars().count() <= LONGEST_PADDING;
    let mut forms = vec![password.to_owned(), plain.clone(), in_letters(&plain)];
    forms.extend([stem.to_owned(), in_letters(stem)].into_iter().filter(|_| is_padded));
    let is_one_sign = plain.chars().all(|c| plain.starts_with(c));
    if is_one_sign || forms.iter().any(is_common_password) {
        return Err(Refusal::CommonPassword);
    }
    let words = words_of(names);
    if forms.iter().any(|form| is_made_of(form, &words)) { Err(Refusal::PasswordFromName) } else { Ok(()) }
}

/// In lower case, without accents.
fn plain(text: &str) -> String {
    text.nfkd().filter(|c| !is_combining_mark(*c)).collect::<String>().to_lowercase()
}

/// Undoes `p@ssw0rd`.
fn in_letters(text: &str) -> String {
    let letter =
        |sign| "@4310$57".chars().zip("aaeiosst".chars()).find(|own| own.0 == sign).map_or(sign, |own| own.1);
    text.chars().map(letter).collect()
}

/// The longest first, so that `annabel` is not taken for `ann` and a rest.
fn words_of<'a>(names: impl IntoIterator<Item = &'a str>) -> Vec<String> {
    let all = plain(&Vec::from_iter(names).join(" "));
    let mut words = Vec::from_iter(
        all.split(|c: char| !c.is_alphabetic()).filter(|own| own.chars().count() > 1).map(str::to_owned),
    );
    words.sort_by_key(|own| std::cmp::Reverse(own.len()));
    words
}

fn is_made_of(password: &str, words: &[String]) -> bool {
    let rest = words.iter().fold(password.to_owned(), |rest, word| rest.replace(word, " "));
    let count = |is_kind: fn(char) -> bool| rest.chars().filter(|c| is_kind(*c)).count();
    rest != password
        && count(char::is_alphabetic) < FEWEST_OWN_LETTERS
        && count(char::is_alphanumeric) < FEWEST_OWN_SIGNS
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    const NAMES: [&str; 3] = ["zmueller", "zoe.mueller@example.org", "Zoë Müller"];

    #[test]
    fn the_commonest_are_refused_in_their_usual_disguises() {
        for password in [
            "password",
            "PASSWORD",
            "P@ssw0rd",
            "Password2026!",
            "12345678",
            "qwertyuiop",
            "Summer2026",
            "ééééééééé",
        ] {
            assert_eq!(check_guessable(password, NAMES), Err(Refusal::CommonPassword), "{password}");
        }
    }

    #[test]
    fn a_persons_own_names_are_refused() {
        for password in [
            "zmueller",
            "ZoeMuller",
            "Müller.Zoë.1984!",
            "zoe.mueller@example.org",
            "Z0eMu3ller",
            "muller19840412",
        ] {
            assert_eq!(check_guessable(password, NAMES), Err(Refusal::PasswordFromName), "{password}");
        }
    }

    #[test]
    fn a_phrase_passes_even_with_a_name_in_it() {
        for password in [
            "correct horse battery",
            "zoe likes green kayaks",
            "test-password-1",
            "840173920561",
            "夏の夜に鳴く蝉の声",
        ] {
            assert_eq!(check_guessable(password, NAMES), Ok(()), "{password}");
        }
    }

    proptest! {
        #![proptest_config(crate::seeded())]
        #[test]
        fn a_name_with_a_year_is_refused_whatever_the_name(given in "[A-Z][a-zé]{2,9}", family in "[A-Z][a-zü]{2,9}", year in 1900..2100) {
            let (password, name) = (format!("{given}.{family}{year}"), format!("{given} {family}"));
            prop_assert!(check_guessable(&password, [name.as_str()]).is_err());
        }
    }
}
