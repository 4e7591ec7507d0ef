//! Webhooks, checked by the Standard Webhooks project's own library.

use crate::harness::*;

const VERIFY: &str = "import json, sys; from standardwebhooks import Webhook; Webhook(sys.argv[1]).verify(sys.argv[2], json.loads(sys.argv[3]))";

fn with_webhook(placet: &Placet, keys: &str) {
    placet.vary("ail_lookup = true", &format!("webhook = {{ {keys} }}"));
}

fn event(application: &Stub, wanted: impl Fn(&Value) -> bool) -> Value {
    eventually("an event", || {
        application.requests().iter().map(|(.., body)| serde_json::from_str(body).unwrap()).find(&wanted)
    })
}

#[test]
fn an_application_hears_of_decisions_grants_and_renames_under_a_valid_signature() {
    let (placet, application) = (Placet::start(), Stub::start());
    with_webhook(&placet, &format!("url = '{}', allow_private = true", application.url));
    let id = placet.request(&["R&D"]);
    placet.governor("bva").decide(&id, "approve").expect(200);
    placet.revoke(&id);
    placet.technical("forms").call("PATCH", "/users/fed-ann/ail", json!({"add": "Foreign"})).expect(200);
    placet.technical("stats").call("PATCH", "/users/fed-ann/ail", json!({"add": "End-user"})).expect(200);
    placet.governor("lead").post("/renames", json!({"old": "End-user", "new": "End User"})).expect(201);

    let decided = event(&application, |own| own["type"] == "request.decided");
    assert_eq!((&decided["data"]["id"], &decided["data"]["status"]), (&json!(id), &json!("granted")));
    let revoked = event(&application, |own| own["data"]["changes"][0]["change"] == "revoked");
    assert_eq!(
        revoked["data"]["changes"],
        json!([{"change": "revoked", "user": "fed-ann", "client": "BIT", "role": "R&D"}])
    );
    assert_eq!(event(&application, |own| own["type"] == "rename.step")["data"]["state"], "proposed");
    until("all five events", || application.requests().len() == 5);

    let log = placet.signed_in("admin").get("/applications/stats/webhook");
    let secret = log.body.split(['<', '>']).find(|part| part.starts_with("whsec_")).unwrap();
    let (_, headers, body) = application.requests().remove(0);
    let headers: Value =
        headers.iter().map(|(name, value)| (name.as_str(), value.to_str().unwrap())).collect();
    let verifies =
        |body: &str| outcome(tool("python").args(["-c", VERIFY, secret, body, &headers.to_string()])).0;
    assert!(verifies(&body) && !verifies(&body.replace("fed-ann", "fed-bva")));
    assert!(!placet.export("catalog").contains("whsec_"));
}

#[test]
fn private_addresses_and_redirects_are_not_followed_and_a_delivery_can_be_sent_again() {
    let (placet, application) = (Placet::start(), Stub::start());
    let literal =
        format!("[[applications]]\nid = 'a'\nname = 'A'\nwebhook = {{ url = '{}' }}", application.url);
    assert_has(&placet.apply(&literal).1, "needs webhook.allow_private");
    with_webhook(&placet, &format!("url = 'http://localhost:{}/'", application.port));
    placet.technical("stats").call("PATCH", "/users/fed-ann/ail", json!({"add": "User"})).expect(200);
    let admin = placet.signed_in("admin");
    let listed = |text: &str| {
        eventually(text, || Some(admin.get("/admin/mail")).filter(|page| page.text().contains(text)))
    };
    let page = listed("localhost has a private address");
    assert!(application.requests().is_empty());

    application.answer_with(307);
    with_webhook(&placet, &format!("url = '{}', allow_private = true", application.url));
    for (cause, next_status) in
        [("redirects are not followed", 410), ("410 Gone", 204), ("Everything has arrived", 204)]
    {
        page.press("Send again", &[]);
        listed(cause);
        application.answer_with(next_status);
    }
    until("the delivery", || admin.get("/applications/stats/webhook").text().contains("Delivered"));
    let requests = application.requests();
    assert!(
        requests.iter().all(
            |(uri, headers, _)| uri.path() == "/" && headers["webhook-id"] == requests[0].1["webhook-id"]
        )
    );
}

#[test]
fn retry_after_puts_off_the_next_attempt() {
    let (placet, application) = (Placet::start(), Stub::start());
    with_webhook(&placet, &format!("url = '{}', allow_private = true", application.url));
    application.answer_with_header(429, "retry-after", "12");
    placet.technical("stats").call("PATCH", "/users/fed-ann/ail", json!({"add": "User"})).expect(200);
    until("two attempts", || application.requests().len() == 2);
    let sent_at = |index: usize| -> i64 {
        application.requests()[index].1["webhook-timestamp"].to_str().unwrap().parse().unwrap()
    };
    assert!(sent_at(1) - sent_at(0) >= 11);
}
