//! The store's areas form no circle. The compiler keeps each to the faces of the others; this keeps the direction.

use std::collections::BTreeMap;
use std::path::Path;

/// Each may call those before it.
const AREAS: [&str; 12] = [
    "db",
    "journal",
    "catalog",
    "people",
    "access",
    "role_names",
    "sign_in",
    "lifecycle",
    "intake",
    "privacy",
    "maintenance",
    "overview",
];

fn source(path: &Path) -> String {
    match path.read_dir() {
        Ok(entries) => entries.map(|entry| source(&entry.unwrap().path())).collect(),
        Err(_) => std::fs::read_to_string(path).unwrap(),
    }
}

fn words_after<'a>(text: &'a str, lead: &'a str) -> impl Iterator<Item = &'a str> {
    text.split(lead).skip(1).filter_map(|rest| rest.split(|c: char| !c.is_alphanumeric() && c != '_').next())
}

#[test]
fn an_area_of_the_store_calls_only_those_below_it() {
    let entries = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("store/src")
        .read_dir()
        .unwrap()
        .map(|own| own.unwrap().path());
    let mut sources = BTreeMap::from_iter(
        entries.map(|path| (path.file_stem().unwrap().display().to_string(), source(&path))),
    );
    assert!(sources.len() <= 16);
    let areas = AREAS.map(|area| sources.remove(area).unwrap());
    assert_eq!(Vec::from_iter(sources.keys()), ["lib", "released"], "a new area needs its place in AREAS");

    let mut lowest_with = BTreeMap::new();
    for (rank, source) in areas.iter().enumerate().rev() {
        lowest_with
            .extend(words_after(source, " fn ").chain(words_after(source, "\nfn ")).map(|name| (name, rank)));
    }
    let mut upward = Vec::new();
    for (rank, source) in areas.iter().enumerate() {
        // A call can be broken over lines.
        let code = source.split_whitespace().collect::<Vec<_>>().join(" ").replace(" .", ".");
        let called = ["self.", "tx."].into_iter().flat_map(|lead| {
            words_after(&code, lead)
                .filter(|name| code.contains(&format!("{lead}{name}(")))
                .collect::<Vec<_>>()
        });
        let called = called.filter(|name| lowest_with.get(name).is_some_and(|home| *home > rank));
        let named = words_after(&code, "crate::").filter(|name| AREAS[rank + 1..].contains(name));
        upward.extend(called.chain(named).map(|name| format!("{} uses {name}", AREAS[rank])));
    }
    assert_eq!(upward, [""; 0]);
}
