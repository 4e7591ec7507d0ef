//! When two role names are the same name, differently written.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::RoleName;

/// In lower case and without accents, split at punctuation and at camel case.
fn words(name: &str) -> Vec<String> {
    let (mut spaced, mut after_lower) = (String::new(), false);
    for letter in name.nfkd().filter(|letter| !is_combining_mark(*letter)) {
        if letter.is_uppercase() && after_lower {
            spaced.push(' ');
        }
        after_lower = letter.is_lowercase();
        spaced.extend(letter.to_lowercase());
    }
    spaced
        .replace('ß', "ss")
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(str::to_owned)
        .collect()
}

fn singular(word: &str) -> String {
    let ends = |endings: &[&str]| endings.iter().any(|ending| word.ends_with(ending));
    match word.len() {
        ..4 => word.to_owned(),
        _ if ends(&["ss", "us", "is"]) => word.to_owned(),
        length if ends(&["ies"]) => format!("{}y", &word[..length - 3]),
        length if ends(&["sses", "xes", "ches", "shes"]) => word[..length - 2].to_owned(),
        _ => word.strip_suffix('s').unwrap_or(word).to_owned(),
    }
}

fn fold(name: &str) -> String {
    words(name).iter().filter(|word| *word != "and").map(|word| singular(word)).collect()
}

/// A name in the forms that are compared, for one that is compared with many.
#[derive(Clone, Debug)]
pub struct Spelling {
    written: String,
    /// Letters alone as well as folded, because where words end decides what counts as a plural.
    letters: String,
    folded: String,
    length: usize,
    /// A bit for each letter in it.
    alphabet: u64,
}

impl Spelling {
    pub fn of(name: &str) -> Self {
        let folded = fold(name);
        Self {
            written: name.to_owned(),
            letters: singular(&words(name).concat()),
            length: folded.chars().count(),
            alphabet: folded.chars().fold(0, |bits, letter| bits | 1 << (u32::from(letter) % 64)),
            folded,
        }
    }

    pub fn is_same(&self, other: &Self) -> bool {
        [(&self.letters, &other.letters), (&self.folded, &other.folded), (&self.written, &other.written)]
            .iter()
            .any(|(own, theirs)| !own.is_empty() && own == theirs)
    }

    /// The edit distance, if it is at most a quarter of the length.
    pub fn distance_if_near(&self, other: &Self) -> Option<usize> {
        let allowed = self.length.max(other.length) / 4;
        // Each letter that only one of them has takes an edit.
        let foreign = (self.alphabet & !other.alphabet)
            .count_ones()
            .max((other.alphabet & !self.alphabet).count_ones());
        (self.length > 0 && self.length.abs_diff(other.length).max(foreign as usize) <= allowed)
            .then(|| strsim::osa_distance(&self.folded, &other.folded))
            .filter(|distance| *distance <= allowed)
    }
}

pub fn is_same(one: &RoleName, other: &RoleName) -> bool {
    Spelling::of(one.as_str()).is_same(&Spelling::of(other.as_str()))
}

/// How many names' forms a thread keeps.
const REMEMBERED: usize = 2048;

/// As it is written, as it looks, and as it looks in lower case. Working these out costs far more than comparing
/// them, and one write compares up to a thousand names with every guarded one.
fn forms(name: &RoleName) -> Rc<[Spelling; 3]> {
    thread_local!(static KNOWN: RefCell<HashMap<RoleName, Rc<[Spelling; 3]>>> = RefCell::default());
    let looks = |text: &str| Spelling::of(&unicode_security::skeleton(text).collect::<String>());
    KNOWN.with_borrow_mut(|known| {
        if let Some(forms) = known.get(name) {
            return forms.clone();
        }
        if known.len() >= REMEMBERED {
            known.clear();
        }
        let text = name.as_str();
        let forms = Rc::new([Spelling::of(text), looks(text), looks(&words(text).join(" "))]);
        known.insert(name.clone(), forms.clone());
        forms
    })
}

/// Stricter, for guarding a name: letters of other alphabets that look alike count too.
pub fn could_pass_for(one: &RoleName, other: &RoleName) -> bool {
    forms(one).iter().zip(forms(other).iter()).any(|(one, other)| one.is_same(other))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn name(text: &str) -> RoleName {
        text.parse().unwrap()
    }

    #[test]
    fn case_spacing_punctuation_accents_and_plurals_do_not_count() {
        for (one, other) in [
            ("End User", "endUsers"),
            ("Sécurité", "SECURITE"),
            ("Policies Admin", "policy_admin"),
            ("R&D", "R and D"),
            ("Bosses", "Boss"),
        ] {
            assert!(is_same(&name(one), &name(other)), "{one}");
        }
        for (one, other) in [("User", "Power User"), ("Payer", "Player"), ("Level 1", "Level 2"), ("+", "*")]
        {
            assert!(!could_pass_for(&name(one), &name(other)), "{one}");
        }
        for disguise in
            ["P\u{43e}wer User", "Power\u{200b}User", "Ｐｏｗｅｒ User", "P0wer User", "\u{420}OWER USERS"]
        {
            assert!(could_pass_for(&name(disguise), &name("Power User")), "{disguise}");
        }
    }

    proptest! {
        #![proptest_config(crate::seeded())]

        #[test]
        fn no_recasing_or_separator_makes_another_name(letters in prop::collection::vec(("[a-z]", any::<bool>(), "[ _.-]?"), 1..14)) {
            let plain: String = letters.iter().map(|(letter, ..)| letter.as_str()).collect();
            let varied: String = letters.iter().map(|(letter, upper, gap)| if *upper { letter.to_uppercase() + gap } else { letter.clone() + gap }).collect();
            prop_assert!(is_same(&name(&plain), &name(&varied)));
        }
    }
}
