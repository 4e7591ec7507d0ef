//! A long import that is killed.

use super::*;
use crate::store::imports::crowd;

#[test]
fn a_worker_finishes_an_import_that_is_killed_halfway() {
    let placet = Placet::start();
    let (file, admin) = (placet.write("crowd.csv", &crowd(8000)), placet.signed_in("admin"));
    let count = || placet.sql("SELECT count(*) FROM people WHERE email LIKE 'p%'");
    let command =
        Process::start(placet.command().args(["import", "users"]).arg(&file), &placet.path("import.log"));
    until("the first people", || count() != "0");
    drop(command);
    assert_ne!(count(), "8000");
    admin.get("/admin/import").shows("An import is being carried out");
    assert_eq!(placet.roles("ann", "stats"), json!([]));
    until("the worker", || placet.sql("SELECT count(*) FROM imports WHERE state = 'over'") == "1");
    assert_eq!(count(), "8000");
}

#[test]
fn the_console_leaves_the_rest_to_a_worker_and_follows_it() {
    let placet = Placet::start();
    let file = placet.write("crowd.csv", &crowd(8000));
    placet.chromium("long_import.py", &[file.to_str().unwrap()]);
    assert_eq!(placet.sql("SELECT count(manager_id) FROM people"), "8000");
}

#[test]
fn the_console_says_how_far_a_long_check_is() {
    let placet = Placet::start();
    let admin = placet.signed_in("admin");
    let token = admin.get("/admin/import").csrf_token();
    let part = |name, content: &str| {
        format!("--end\r\nContent-Disposition: form-data; name={name}\r\n\r\n{content}\r\n")
    };
    let form = [
        part("csrf_token", &token),
        part("table", "users"),
        part("file; filename=crowd.csv", &crowd(60_000)),
    ];
    let upload = admin
        .http
        .post(admin.url("/admin/import"))
        .header("content-type", "multipart/form-data; boundary=end");
    let checking = admin.send(upload.body(form.concat() + "--end--\r\n"));
    assert_eq!(checking.shows("Rows so far").header("refresh"), "2");
    let address = checking.url.as_str();
    placet.signed_in("ann").get(address).is(403);
    let preview = eventually("the preview", || {
        Some(admin.get(address)).filter(|page| page.header("refresh").is_empty())
    });
    preview.shows("60000 New").shows("Import now");
    assert_eq!(placet.sql("SELECT count(*) FROM people WHERE email LIKE 'p%'"), "0");
}
