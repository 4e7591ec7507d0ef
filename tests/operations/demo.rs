//! `placet demo`, in Chromium.

use crate::harness::*;

#[test]
fn chromium_walks_both_paths_and_the_data_survives_a_restart() {
    let mut placet = Placet::prepare(Security::Plain, "");
    let (listen, data) = (format!("127.0.0.1:{}", placet.port), placet.path("demo").display().to_string());
    let arguments = ["demo", "--listen", &listen, "--data-dir", &data];
    placet.launch(&arguments);
    until("the tour", || placet.output().contains(&format!("{}/demo/mailbox", placet.url)));
    placet.chromium("demo.py", &[]);
    placet.chromium("office.py", &[]);

    placet.launch(&arguments);
    let browser = placet.browser();
    browser.get("/demo/statistika/").press("Sample Requester", &[]).shows("Your roles R&D User");
    browser.get("/logout").press("Sign out", &[]);
    until("the sample application to hear of it", || browser.get("/demo/statistika/").url.path() == "/login");
    browser
        .get("/sml/review")
        .press("Data Quality Lead", &[])
        .shows("End-user")
        .shows("known synonym")
        .follow("View the case")
        .shows("Data Steward");
    let directory =
        placet.browser().get("/admin/directories").press("Sample Administrator", &[]).follow("Laboratory");
    directory.press("Test connection", &[]).shows("Ingrid Sample").shows("Chemists");
    directory.press("Sync now", &[]);
    until("the sync", || directory.browser.get("/admin/sync?id=lab").text().contains("New people: 5"));
    let (form, name) = (placet.browser().get("/login?with=password"), ("username", "LAB\\joao"));
    form.press("Sign in", &[name, ("password", "a guess")]).shows("is wrong");
    form.press(
        "Sign in",
        &[name, ("password", &form.attributes("input[type=hidden][name=password]", "value")[0])],
    )
    .shows("João Sample");
    assert!(placet.smtp.all().is_empty(), "the demo must not use a real mail server");
    assert_has(&fail(placet.command().arg("serve").env("PLACET_DATA_DIR", &data)), "belongs to the demo");
}

#[test]
fn the_demo_stays_on_loopback_and_out_of_real_data() {
    let placet = Placet::prepare(Security::Plain, "").with_catalog();
    assert_has(&fail(placet.command().args(["demo", "--listen", "0.0.0.0:0"])), "loopback only");
    let into_real_data = fail(
        placet
            .command()
            .args(["demo", "--listen", "127.0.0.1:0", "--data-dir"])
            .arg(placet.path("placet-data")),
    );
    assert_has(&into_real_data, "holds a real installation");
}
