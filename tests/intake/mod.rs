//! Tables and catalogs, as organisations have them.

mod access_lists;
mod console;
mod directories;
mod leavers;
mod long;
mod people;
mod tables;

use crate::harness::*;

fn idle() -> Placet {
    Placet::prepare(Security::Plain, "").with_catalog()
}

/// A `~` in an argument is a space.
fn import(placet: &Placet, arguments: &str, content: impl AsRef<[u8]>) -> (bool, String) {
    std::fs::write(placet.path("table"), content).unwrap();
    outcome(
        placet
            .command()
            .arg("import")
            .args(arguments.split(' ').map(|own| own.replace('~', " ")))
            .arg(placet.path("table")),
    )
}

#[track_caller]
fn imported(placet: &Placet, arguments: &str, content: impl AsRef<[u8]>) -> String {
    let (succeeded, printed) = import(placet, arguments, content);
    assert!(succeeded, "{printed}");
    printed
}

#[track_caller]
fn refused(placet: &Placet, arguments: &str, content: impl AsRef<[u8]>) -> String {
    let (succeeded, printed) = import(placet, arguments, content);
    assert!(!succeeded, "{printed}");
    printed
}
