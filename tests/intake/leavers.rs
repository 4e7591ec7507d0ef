//! Leavers stay gone, and a mistake makes no crowd of them.

use super::*;

fn is_active(placet: &Placet, username: &str) -> bool {
    placet.sql(&format!("SELECT active FROM people WHERE username = '{username}'")) == "1"
}

fn entry(name: &str, active: bool) -> String {
    format!(
        "[[users]]\nusername = '{name}'\nemail = '{name}@example.org'\nname = '{name}'\nactive = {active}\n"
    )
}

fn apply(placet: &Placet, flags: &[&str], catalog: &str) -> (bool, String) {
    outcome(placet.command().arg("apply").args(flags).arg(placet.write("people.toml", catalog)))
}

#[test]
fn a_file_undoes_only_what_its_own_kind_has_done() {
    let placet = Placet::start();
    let by_table = |flags: &str, active| {
        imported(&placet, &format!("users{flags}"), format!("email,active\nann@example.org,{active}"))
    };
    let by_catalog = |flags: &[&str], active| apply(&placet, flags, &entry("ann", active)).1;
    let (directory, browser) = (placet.technical("automation"), placet.browser());
    let by_directory = |active: bool| {
        let message = json!({"Operations": [{"op": "replace", "path": "active", "value": active}]});
        let call = browser.http.patch(browser.url("/scim/v2/Users/fed-ann")).bearer_auth(&directory.token);
        browser.send(call.json(&message)).expect(200);
    };

    by_table("", false);
    assert_has(&by_catalog(&[], true), "leave user ann disabled");
    assert!(!is_active(&placet, "ann"));
    by_table("", true);
    assert!(is_active(&placet, "ann"));

    by_catalog(&[], false);
    assert_has(&by_table("", true), "row 2 stays disabled");
    assert!(!is_active(&placet, "ann"));
    by_catalog(&[], true);
    assert!(is_active(&placet, "ann"));

    by_table("", false);
    by_directory(false);
    by_table("", true);
    assert!(!is_active(&placet, "ann"), "the directory has said so too");
    by_table(" --revive", true);
    assert!(is_active(&placet, "ann"));

    let form = placet.signed_in("admin").get("/admin/people/entry?id=fed-ann");
    form.press("Save", &[("active", "")]).press("Yes, disable them", &[]).is(200);
    by_catalog(&[], true);
    assert!(!is_active(&placet, "ann"), "the console is no catalog");
    by_catalog(&["--revive"], true);
    by_table("", false);
    form.browser.get(form.url.as_str()).press("Save", &[("active", "1")]).is(200);
    assert!(is_active(&placet, "ann"));
}

#[test]
fn a_leaver_who_matches_nobody_but_resembles_someone_stops_the_import() {
    let placet = idle();
    imported(&placet, "users", "email,Employee ID\nbva@example.org,77");
    for (table, person) in [
        ("email,name,active\nzoe@old.example,zoë o'brien,no", "ann@"),
        ("email,name,Employee ID,active\nf@old.example,F. A.,77,no", "bva@"),
        ("sAMAccountName,mail,cn,userAccountControl\nlead,,T. Lead,514", "lead@"),
    ] {
        let printed = refused(&placet, "users", table);
        assert!(
            printed.contains("row 2, column email: this leaver matches nobody") && printed.contains(person),
            "{printed}"
        );
    }
    let namesakes = "email,name,active\nother@example.org,Team Lead,no\nlead@example.org,Team Lead,yes";
    assert_has(&imported(&placet, "users", namesakes), "row 2 matches nobody, and adds a disabled person");
}

#[test]
fn a_limit_holds_back_a_change_that_disables_many() {
    let placet = Placet::prepare(Security::Plain, "[limits]\ndisabled_at_once = 1").with_catalog().serving();
    let (table, catalog) =
        ("email,active\nann@example.org,no\nbva@example.org,no", entry("ann", false) + &entry("bva", false));
    assert_has(&refused(&placet, "users", table), "--max-disabled 2");
    assert_has(&apply(&placet, &[], &catalog).1, "would disable 2 people");
    let document: Value = toml::from_str(&catalog).unwrap();
    assert_eq!(placet.governor("admin").post("/catalog", document).expect(400)["code"], "too-many-disabled");
    assert_has(&imported(&placet, "users --dry-run", table), "disable First Approver <bva@example.org>");
    assert!(is_active(&placet, "ann") && is_active(&placet, "bva"));
    assert_has(&imported(&placet, "users --max-disabled 2", table), "Of those changed, 2 disabled.");
    assert!(apply(&placet, &[], &catalog).0, "it disables nobody any more");
}
