//! Roles on demand, through the pages, the API, the mails and the webhook.

use placet_domain::{Span, Timestamp};

use crate::harness::*;

#[test]
fn a_role_on_demand_is_switched_on_and_off_and_its_application_hears_only_of_that() {
    let (placet, application) = (Placet::start(), Stub::start());
    placet.vary(
        "ail_lookup = true",
        &format!("webhook = {{ url = '{}', allow_private = true }}", application.url),
    );
    let policy = placet.signed_in("admin").get("/applications/stats/policies/BIT");
    policy.press("Save", &[("on_demand", "Power User = soon")]).is(400).shows("soon");
    policy.press("Save", &[("on_demand", "Power User = 2h")]).is(200);
    assert_has(&placet.apply(&placet.export("catalog")).1, "No changes.");

    let id = placet.request(&["Power User"]);
    placet.governor("bva").decide(&id, "approve").expect(200);
    let mail = placet.smtp.await_mail("ann", "granted");
    assert_eq!(placet.roles("ann", "stats"), json!([]));
    let ann = placet.signed_in("ann");
    ann.get(&format!("/requests/{id}")).shows("Switch these roles on");
    ann.get("/access/stats").shows("It is off, and can be switched on for 2 hours");
    let page = ann.get(mail.link("/activations"));
    page.press("Switch on Power User", &[("reason", "…")]).is(400);
    let page = page.press("Switch on Power User", &[("reason", "Fix <the> report"), ("for", "15m")]);
    let (stats, api) = (placet.application("stats"), placet.governor("ann"));
    let end = api.get("/activations").expect(200)["items"][0]["valid_until"]
        .as_str()
        .unwrap()
        .parse::<Timestamp>()
        .unwrap();
    until("a second to pass", || placet_store::Clock::default().now() + Span::seconds(899) > end);
    let tokens = stats.tokens(&ann, &[]);
    assert_eq!(jwt_part(&tokens["id_token"], 1)["roles"], json!(["Power User"]));
    assert_eq!(
        ["id_token", "access_token"].map(|name| jwt_part(&tokens[name], 1)["exp"].clone()),
        [end.seconds(); 2]
    );
    placet.signed_in("bva").get("/applications/stats/access").follow("Activations").shows("Fix <the> report");
    page.shows("On until").press("Switch off", &[]).shows("Switch on Power User");
    assert_eq!(placet.roles("ann", "stats"), json!([]));

    let body = json!({"application": "stats", "role": "Power User", "reason": "Again", "for": "3s"});
    assert_eq!(
        placet.governor("bva").post("/activations", body.clone()).expect(403)["code"],
        "not-on-demand"
    );
    let started = api.post("/activations", body).expect(201);
    assert_eq!(
        placet.governor("bva").get("/activations?application=stats").expect(200)["items"][0]["id"],
        started["id"]
    );
    until("it has ended by itself", || placet.roles("ann", "stats") == json!([]));

    let changes = || {
        let events = application
            .requests()
            .into_iter()
            .map(|(.., body)| serde_json::from_str::<Value>(&body).unwrap());
        Vec::from_iter(events.map(|own| own["data"]["changes"][0].clone()).filter(Value::is_object))
    };
    until("two starts and an end", || changes().len() == 3);
    assert!(
        changes().iter().all(|own| own["change"] == "revoked" || own["valid_until"].is_string()),
        "{:?}",
        changes()
    );
}
