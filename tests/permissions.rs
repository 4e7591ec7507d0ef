//! Calls every route as every kind of caller, and compares the statuses with `permissions.txt`.

use crate::harness::*;

enum Caller {
    Anonymous,
    Person(&'static str),
    /// Signed in, but posting without the form's token.
    Forger(&'static str),
    Token(Api),
}

/// A path that exists. Routes with a request get a pending one of Ann's, or a granted one to revoke.
fn concrete(placet: &Placet, route: &str) -> String {
    let id = if route.contains("requests/{id}") || route.ends_with("/closing") {
        let api = placet.technical("stats");
        for open in api.get("/access-requests?status=pending").expect(200)["items"].as_array().unwrap() {
            api.post(&format!("/access-requests/{}/withdrawal", open["id"].as_str().unwrap()), json!({}))
                .expect(200);
        }
        // With an end date, a role can be asked for again.
        let id = placet.request(&["User"]);
        if route.ends_with("/revocation") {
            let decision = json!({"decision": "approve", "valid_until": "2131-01-01"});
            placet.governor("bva2").post(&format!("/access-requests/{id}/decisions"), decision).expect(200);
        }
        id
    } else {
        "Alpine".to_owned()
    };
    let query = match route {
        "/_pep/accessRequest" => "?appl=stats".to_owned(),
        "/_pep/accessRequest/closing" => format!("?request={id}"),
        _ => String::new(),
    };
    route.replace("{id}", &id).replace("{token}", "guess").replace("{application}", "stats") + &query
}

fn status(placet: &Placet, caller: &Caller, method: &str, route: &str) -> String {
    let browser = match caller {
        Caller::Person(name) | Caller::Forger(name) => placet.signed_in(name),
        Caller::Anonymous | Caller::Token(_) => placet.browser(),
    };
    let csrf_token =
        if matches!(caller, Caller::Forger(_)) { String::new() } else { browser.get("/login").csrf_token() };
    let mut request = browser.http.request(method.parse().unwrap(), browser.url(&concrete(placet, route)));
    if let Caller::Token(api) = caller {
        request = request.bearer_auth(&api.token);
    }
    request = match route.rsplit('/').next().unwrap() {
        _ if method == "GET" => request,
        _ if !route.starts_with("/api/") => request.form(&[
            ("csrf_token", &*csrf_token),
            ("decision", "deny"),
            ("reason", "Test"),
            ("end", "all"),
            ("username", "lead"),
            ("password", PASSWORD),
        ]),
        "decisions" => request.json(&json!({"decision": "deny"})),
        "revocation" => request.json(&json!({"reason": "Test"})),
        _ => request.json(&json!({"user": "fed-ann", "application": "stats", "roles": ["R&D"]})),
    };
    let answer = browser.send_once(request);
    match answer.location() {
        Some(next) if next.path() == "/login" => "login".to_owned(),
        _ => answer.status.to_string(),
    }
}

#[test]
fn every_route_answers_each_caller_as_the_matrix_says() {
    let placet = Placet::start();
    let stats = placet.application("stats");
    let user_token = |name| Caller::Token(stats.api(&stats.tokens(&placet.signed_in(name), &[])));
    // Made anew for each route, since some routes sign people out.
    let callers = || {
        [
            ("nobody", Caller::Anonymous),
            ("asker", Caller::Person("ann")),
            ("bva", Caller::Person("bva")),
            ("other", Caller::Person("lead")),
            ("admin", Caller::Person("admin")),
            ("no-csrf", Caller::Forger("bva")),
            ("app", Caller::Token(stats.technical())),
            ("app2", Caller::Token(placet.technical("forms"))),
            ("asker/u", user_token("ann")),
            ("bva/u", user_token("bva")),
            ("asker/g", Caller::Token(placet.governor("ann"))),
            ("bva/g", Caller::Token(placet.governor("bva"))),
        ]
    };
    let row = |title: &str, cells: Vec<String>| {
        let cells: String = cells.iter().map(|cell| format!("{cell:>8}")).collect();
        format!("{title:<48}{cells}\n")
    };
    let mut matrix =
        "app: the request's application; app2: another; /u: a user token; /g: a governance token\n\n"
            .to_owned();
    matrix += &row("", callers().iter().map(|(name, _)| (*name).to_owned()).collect());
    for route in placet_web::route_list() {
        let (method, path) = route.split_once(' ').unwrap();
        matrix +=
            &row(&route, callers().iter().map(|(_, caller)| status(&placet, caller, method, path)).collect());
    }
    assert_committed("tests/permissions.txt", &matrix);
}
