use std::collections::BTreeMap;

use super::*;

/// Each message's id, with the variables and the other messages that it uses.
fn messages(language: Language) -> BTreeMap<String, BTreeSet<String>> {
    let (files, mut all, mut id) =
        (Files::built_in(), BTreeMap::<String, BTreeSet<String>>::new(), String::new());
    for line in
        files.within(&format!("locales/{}", <&str>::from(language))).flat_map(|(_, source)| source.lines())
    {
        if let Some((new, _)) =
            line.split_once(" =").filter(|_| line.starts_with(|c: char| c.is_ascii_lowercase()))
        {
            id = new.to_owned();
            assert!(all.insert(id.clone(), BTreeSet::new()).is_none(), "{language:?} has {id} twice");
        }
        let used = line.split("{ ").skip(1).filter_map(|rest| rest.split(' ').next());
        all.entry(id.clone()).and_modify(|own| own.extend(used.map(str::to_owned)));
    }
    all
}

#[test]
fn every_language_has_every_message_with_the_same_variables() {
    let english = messages(Language::En);
    for language in Language::VARIANTS {
        let own = messages(*language);
        let differing =
            Vec::from_iter(english.keys().chain(own.keys()).filter(|id| english.get(*id) != own.get(*id)));
        assert!(differing.is_empty(), "{language:?}: {differing:?}");
    }
}

#[test]
fn the_browsers_best_language_is_picked() {
    for (tags, expected) in [
        ("es, fr-CH;q=0.8, de; q=0.9", Some(Language::De)),
        ("nl-BE it", Some(Language::Nl)),
        ("de;q=0, *", None),
        ("", None),
    ] {
        assert_eq!(Language::preferred(tags), expected, "{tags}");
    }
}
