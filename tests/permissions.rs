//! Calls every route as every kind of caller, and compares the statuses with `permissions.txt`.

use std::sync::atomic::{AtomicUsize, Ordering};

use crate::harness::*;

/// Cases that no call ends for good, so one of each is enough. A file of this name has its id.
const LASTING: [&str; 3] = ["bundle-requests", "activations", "moves"];

/// A path that exists. Routes with an id get a fresh case of Ann's, since the call may settle it.
fn concrete(placet: &Placet, route: &str) -> String {
    static COUNT: AtomicUsize = AtomicUsize::new(0);
    let value = format!("Value {}", COUNT.fetch_add(1, Ordering::Relaxed));
    let id = |answer: &Value| answer["id"].as_str().unwrap().to_owned();
    let id = if route.contains("change-requests/{id}") || route.contains("/board/{id}") {
        id(&placet
            .governor("lead")
            .post("/change-requests", json!({"kind": "new-value", "name": value, "use_case": "Test"}))
            .expect(201))
    } else if let Some(kind) = LASTING.iter().find(|own| route.contains(&format!("/{own}/{{id}}"))) {
        std::fs::read_to_string(placet.path(kind)).unwrap()
    } else if route.contains("/campaigns/{id}") {
        let bva = placet.signed_in("bva");
        let list = bva.get("/applications/stats/campaigns");
        let open = if list.link("Review started").is_some() {
            list.follow("Review started")
        } else {
            list.press("Start the review", &[])
        };
        open.url.path().rsplit('/').next().unwrap().to_owned()
    } else if route.contains("renames/{id}") {
        let write = json!({"add": value, "client": "BIT"});
        placet.technical("stats").call("PATCH", "/users/fed-ann/ail", write).expect(200);
        id(
            &placet.governor("lead").post("/renames", json!({"old": value, "new": "End User"})).expect(201)["items"]
                [0],
        )
    } else if route.contains("requests/{id}") || route.ends_with("/closing") {
        let api = placet.technical("stats");
        for open in api.get("/access-requests?status=pending").expect(200)["items"].as_array().unwrap() {
            api.post(&format!("/access-requests/{}/withdrawal", id(open)), json!({})).expect(200);
        }
        // With an end date, a role can be asked for again.
        let asked = json!({"user": "fed-ann", "application": "stats", "client": "BIT", "roles": ["User"]});
        let id = id(&api.post("/access-requests", asked).expect(201));
        if route.ends_with("/revocation") {
            let decision = json!({"decision": "approve", "valid_until": "2131-01-01"});
            placet.governor("bva2").post(&format!("/access-requests/{id}/decisions"), decision).expect(200);
        }
        id
    } else if route.starts_with("/scim/") {
        (if route.contains("Types") { "User" } else { "unknown" }).to_owned()
    } else {
        (if route.contains("/themes/") { "Alpine" } else { "stats" }).to_owned()
    };
    let query = match route {
        "/_pep/accessRequest" => "?appl=stats&client=BIT".to_owned(),
        "/_pep/accessRequest/closing" => format!("?request={id}"),
        "/access/{id}" => "?person=fed-ann&client=BIT".to_owned(),
        "/audit/report.zip" => "?application=forms&from=2020-01-01&until=2020-12-31".to_owned(),
        "/admin/{kind}/entry" | "/admin/{kind}/action" => "?id=stats".to_owned(),
        _ => String::new(),
    };
    route
        .replace("{id}", &id)
        .replace("{token}", "guess")
        .replace("{run}", "unknown")
        .replace("{language}", "en")
        .replace("{kind}", "applications")
        .replace("{client}", "BIT")
        .replace("{table}", "sml")
        .replace("{application}", "stats")
        .replace("{federation_id}", "fed-ann")
        + &query
}

/// A body that is in order, so that the answer is about the caller.
fn json_body(method: &str, route: &str) -> Value {
    match route.rsplit('/').next().unwrap() {
        "decisions" | "votes" => json!({"decision": "deny"}),
        "revocation" => json!({"reason": "Test"}),
        "comments" => json!({"comment": "Test"}),
        "notes" => json!({"kind": "question", "text": "Why?"}),
        "absences" => json!({"deputy": "bva2", "until": "2001-01-01"}),
        "campaigns" => json!({"application": "stats", "due_at": "2001-01-01"}),
        "verdicts" => json!({"positions": [999], "verdict": "keep"}),
        "activations" => json!({"application": "forms", "role": "Editor", "reason": "Test"}),
        "requests" => json!({"user": "fed-ann"}),
        "steps" => json!({"step": "stop"}),
        "renames" => json!({"old": "Unused", "new": "User"}),
        "change-requests" => json!({"kind": "new-value", "name": "User", "use_case": "Test"}),
        "users" => json!({"email": "ann@example.org", "name": "Twin"}),
        "ail" if method == "PUT" => json!({"programs": []}),
        "ail" | "me" | "catalog" | "runs" | ".search" => json!({}),
        _ => json!({"user": "fed-ann", "application": "stats", "client": "BIT", "roles": ["R&D"]}),
    }
}

struct Caller {
    name: &'static str,
    browser: Browser,
    csrf_token: String,
    bearer: Option<String>,
}

impl Caller {
    fn at(name: &'static str, browser: Browser) -> Self {
        Self { name, csrf_token: browser.get("/login").csrf_token(), browser, bearer: None }
    }

    fn with(placet: &Placet, name: &'static str, api: Api) -> Self {
        Self { bearer: Some(api.token), ..Self::at(name, placet.browser()) }
    }

    fn status(&self, placet: &Placet, method: &str, route: &str) -> String {
        let mut request =
            self.browser.http.request(method.parse().unwrap(), self.browser.url(&concrete(placet, route)));
        if let Some(token) = &self.bearer {
            request = request.bearer_auth(token);
        }
        let step = if route.starts_with("/board") { "deny" } else { "stop" };
        let fields = [
            ("csrf_token", self.csrf_token.as_str()),
            ("decision", "deny"),
            ("reason", "Test"),
            ("step", step),
            ("end", "all"),
            ("kind", "question"),
            ("text", "Why?"),
            ("role", "Unheld"),
            ("due", "2001-01-01"),
            ("unanswered", "keep"),
            ("verdict", "keep"),
            ("old", "Unused"),
            ("new", "User"),
            ("name", "User"),
            ("use_case", "Test"),
            ("username", "lead"),
            ("password", PASSWORD),
        ];
        let answer = self.browser.send_once(match method {
            "GET" => request,
            _ if route.starts_with("/api/") || route.starts_with("/scim/") => {
                request.json(&json_body(method, route))
            }
            _ => request.form(&fields),
        });
        match answer.location() {
            Some(next) if next.path() == "/login" => "login".to_owned(),
            _ => answer.status.to_string(),
        }
    }
}

fn auditor(placet: &Placet) -> Browser {
    let names = "username = 'aud'\nemail = 'aud@example.org'\nname = 'Aud'";
    assert!(
        placet.apply(&format!("[[users]]\n{names}\npassword = '{PASSWORD}'\nplatform_roles = ['auditor']")).0
    );
    placet.signed_in("aud")
}

fn callers(placet: &Placet) -> Vec<Caller> {
    let stats = placet.application("stats");
    let (at, with) = (Caller::at, |name, api| Caller::with(placet, name, api));
    let user_token = |username| stats.api(&stats.tokens(&placet.signed_in(username), &[]));
    vec![
        at("nobody", placet.browser()),
        at("asker", placet.signed_in("ann")),
        at("bva", placet.signed_in("bva")),
        at("lead", placet.signed_in("lead")),
        at("admin", placet.signed_in("admin")),
        at("auditor", auditor(placet)),
        Caller { csrf_token: String::new(), ..at("no-csrf", placet.signed_in("bva")) },
        with("app", stats.technical()),
        with("app2", placet.technical("forms")),
        with("scim", placet.technical("automation")),
        with("asker/u", user_token("ann")),
        with("bva/u", user_token("bva")),
        with("asker/g", placet.governor("ann")),
        with("bva/g", placet.governor("bva")),
        with("admin/g", placet.governor("admin")),
    ]
}

/// R&D Statistics gets an owner and a second client, Ann a manager, and her approver a deputy.
fn with_relations() -> Placet {
    let placet = Placet::start();
    let person = |name: &str| {
        format!(
            "[[users]]\nusername = '{name}'\nemail = '{name}@example.org'\nname = '{name}'\npassword = '{PASSWORD}'\n"
        )
    };
    let catalog = include_str!("fixtures/catalog.toml")
        .replace("logo = \"logo.svg\"", "")
        .replace("username = \"ann\"", "username = 'ann'\nmanager = 'manager'")
        .replace("ail_lookup = true", "ail_lookup = true\nowners = ['owner']")
        .replace(
            "expire_after = \"14d\"",
            "[[applications.policies]]\nclient = 'BFS'\nstages = [{ approvers = ['other'] }]",
        );
    let (applied, printed) =
        placet.apply(&(catalog + &["owner", "manager", "deputy", "other"].map(person).concat()));
    assert!(applied, "{printed}");
    let absence = [("deputy", "deputy"), ("until", &in_days(7))];
    placet.signed_in("bva").get("/absence").press("Save", &absence).shows("stands in for you");
    placet
}

fn relations(placet: &Placet) -> Vec<Caller> {
    let at_pages =
        ["owner", "manager", "deputy", "other"].map(|name| Caller::at(name, placet.signed_in(name)));
    let at_the_api = [("owner/g", "owner"), ("mgr/g", "manager"), ("dep/g", "deputy"), ("other/g", "other")]
        .map(|(name, username)| Caller::with(placet, name, placet.governor(username)));
    at_pages.into_iter().chain(at_the_api).collect()
}

fn give_a_grant_to_review(placet: &Placet) {
    let write = json!({"add": "User", "client": "BIT"});
    placet.technical("stats").call("PATCH", "/users/fed-lead/ail", write).expect(200);
}

/// The bundle has the id that other routes get too.
fn open_lasting_cases(placet: &Placet) {
    let ann = |department| {
        format!(
            "[[users]]\nusername = 'ann'\nemail = 'ann@example.org'\nname = 'Ann'\nattributes.department = '{department}'\n"
        )
    };
    let catalog = "movers.attributes = ['department']\n\
        [[bundles]]\nid = 'stats'\nname = 'Stats'\nclient = 'BIT'\ngrants = [{ application = 'stats', roles = ['Power User'] }]\n\
        [[applications]]\nid = 'forms'\nname = 'Forms'\nroles = ['Editor']\n\
        policies = [{ client = 'BIT', stages = [{ approvers = ['bva'] }], on_demand = [{ role = 'Editor', for = '1h' }] }]\n";
    assert!(placet.apply(&(catalog.to_owned() + &ann("Finance"))).0);
    placet.technical("forms").call("PATCH", "/users/fed-ann/ail", json!({"add": "Editor"})).expect(200);
    assert!(placet.apply(&ann("Legal")).0);
    let api = placet.governor("ann");
    let cases = [
        api.post("/bundles/stats/requests", json!({})).expect(201),
        api.post("/activations", json_body("POST", "/activations")).expect(201),
        placet.governor("admin").get("/moves?application=forms").expect(200)["items"][0].clone(),
    ];
    LASTING.iter().zip(cases).for_each(|(kind, case)| drop(placet.write(kind, case["id"].as_str().unwrap())));
}

fn ends_sign_ins(method: &str, path: &str) -> bool {
    method == "POST" && ["login", "logout", "sign-ins"].iter().any(|part| path.contains(part))
        || path.ends_with("/second-factors")
}

fn matrix(placet: &Placet, legend: &str, callers: fn(&Placet) -> Vec<Caller>) -> String {
    let row = |title: &str, cells: Vec<String>| {
        format!("{title:<54}{}\n", cells.iter().map(|cell| format!("{cell:>8}")).collect::<String>())
    };
    give_a_grant_to_review(placet);
    open_lasting_cases(placet);
    let mut all = callers(placet);
    let mut matrix =
        format!("{legend}\n\n{}", row("", all.iter().map(|caller| caller.name.to_owned()).collect()));
    for route in placet_web::route_list() {
        let (method, path) = route.split_once(' ').unwrap();
        matrix += &row(&route, all.iter().map(|caller| caller.status(placet, method, path)).collect());
        if ends_sign_ins(method, path) {
            all = callers(placet);
        }
    }
    matrix
}

#[test]
fn every_route_answers_each_caller_as_the_matrix_says() {
    let by_role = "app: the request's application; app2: another; scim: a directory; /u: a user token; /g: a governance token";
    let by_relation = "owner: of the application; manager: the asker's; deputy: the BVA's; other: the BVA of another client";
    let tables =
        [matrix(&Placet::start(), by_role, callers), matrix(&with_relations(), by_relation, relations)];
    assert_committed("tests/permissions.txt", &tables.join("\n"));
}

/// A second node has the guard, since making each route's case takes platform roles at the level of a password.
#[test]
fn below_admin_assurance_no_route_gives_a_platform_role_more_than_anyone_gets() {
    let (placet, port) = (Placet::start(), free_port());
    let person = |name: &str, roles: &str| {
        format!(
            "[[users]]\nusername = '{name}'\nemail = '{name}@example.org'\nname = '{name}'\npassword = '{PASSWORD}'\nplatform_roles = [{roles}]\n"
        )
    };
    let all_roles = "'admin', 'auditor', 'helpdesk', 'board', 'data-quality-lead'";
    assert!(placet.apply(&(person("chief", all_roles) + &person("plain", ""))).0);
    give_a_grant_to_review(&placet);
    open_lasting_cases(&placet);
    let mut node = placet.command();
    node.args(["serve", "--only", "web"]).env("PLACET_LISTEN", format!("127.0.0.1:{port}"));
    node.env("PLACET_PUBLIC_URL", &placet.url).env("PLACET_ADMIN_ASSURANCE", "400");
    let _guarded = Process::start(&mut node, &placet.path("guarded.log")).listening_on(port);

    let at_node = |caller: Caller| {
        let base = format!("http://127.0.0.1:{port}").parse().unwrap();
        Caller { browser: Browser { base, ..caller.browser }, ..caller }
    };
    let callers = || {
        ["chief", "plain"].map(|name| {
            [Caller::at(name, placet.signed_in(name)), Caller::with(&placet, name, placet.governor(name))]
                .map(at_node)
        })
    };
    let (mut both, mut stepped_up) = (callers(), 0);
    for route in placet_web::route_list() {
        let (method, path) = route.split_once(' ').unwrap();
        let kind = usize::from(path.starts_with("/api/") || path.starts_with("/scim/"));
        let [chief, plain] = both.each_ref().map(|own| own[kind].status(&placet, method, path));
        assert!(
            chief == plain || ["login", "403"].contains(&chief.as_str()),
            "{route}: {chief}, and {plain} for anyone"
        );
        stepped_up += usize::from(chief == "login" && plain != "login");
        if ends_sign_ins(method, path) {
            both = callers();
        }
    }
    assert!(stepped_up > 20, "{stepped_up}");
}
