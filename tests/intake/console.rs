//! Importing in the console, in Chromium.

use super::*;

#[test]
fn chromium_says_what_headings_mean_and_confirms_who_is_disabled() {
    let placet = Placet::start();
    placet.chromium("tables.py", &[]);
    assert_eq!(
        placet.sql("SELECT count(*), sum(active) FROM people WHERE email LIKE '%@corp.example'"),
        "300|294"
    );
    assert_eq!(
        placet.sql("SELECT username FROM people WHERE NOT active AND id LIKE 'fed-%' ORDER BY 1"),
        "bva2\nlead"
    );
    assert_eq!(placet.roles("ann", "stats"), json!(["R&D", "User"]));
}
