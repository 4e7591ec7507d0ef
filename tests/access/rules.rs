//! Rules, eligibility and movers, through the commands, the pages and the API.

use crate::harness::*;
use crate::people::scim::Directory;

const RULE: &str = "[[rules]]\nid = 'staff'\nwhen = 'groups eq \"Staff\"'\nclient = 'BIT'\ngrants = [{ application = 'stats', roles = ['User'] }]\n";

fn status(admin: &Api) -> Value {
    admin.get("/rules").expect(200)["rules"][0].clone()
}

#[test]
fn a_directory_gives_and_takes_a_role_with_no_engine_and_a_changed_rule_outlasts_a_kill() {
    let mut placet = Placet::start();
    let (applied, printed) = placet.apply(&RULE.replace("groups eq", "language eq \"de\" or groups eq"));
    assert!(applied && printed.contains("warning: rule \"staff\": it rests on the language"), "{printed}");
    assert_has(&placet.apply(&RULE.replace("groups", "team")).1, "\"team\" is none of");
    placet.hold_engine_down();

    let directory = Directory(placet.browser());
    let group =
        directory.create("/Groups", json!({"displayName": "staff", "members": [{"value": "fed-ann"}]}));
    assert_eq!(placet.roles("ann", "stats"), json!(["User"]));
    let why = placet.signed_in("ann").get("/access/stats");
    why.shows("Given by a rule").shows("The condition of the rule “staff” is met");
    assert!(why.shows("groups: staff").attributes("textarea", "name").is_empty());
    directory.patch(&group, json!({"op": "remove", "path": "members[value eq \"fed-ann\"]"}));
    assert_eq!(placet.roles("ann", "stats"), json!([]));

    placet.configure(&RULE.replace("groups eq \"Staff\"", "username pr"));
    assert_eq!(status(&placet.governor("admin"))["working"], true);
    placet.kill();
    placet.release_engine();
    let placet = placet.serving();
    let admin = placet.governor("admin");
    until("everyone holds it", || status(&admin)["holders"] == 6);
    assert_has(&placet.apply(&placet.export("catalog")).1, "No changes.");
}

#[test]
fn chromium_builds_a_rule_from_menus_and_confirms_a_large_loss() {
    let placet = Placet::start();
    let row = |number: usize| {
        format!("p{number}@example.org,Person {number},{}\n", ["Finance", "Finance", "Legal"][number % 3])
    };
    let people = format!(
        "email,name,department\n{}ann@example.org,Zoë O'Brien,Finance\n",
        String::from_iter((0..90).map(row))
    );
    succeed(placet.command().args(["import", "users"]).arg(placet.write("people.csv", &people)));
    placet.chromium("rules.py", &[]);
    let admin = placet.governor("admin");
    until("the loss is through", || status(&admin)["holders"] == 30);

    // What is saved is what was previewed.
    let form = placet.signed_in("admin").get("/admin/rules/entry?id=finance").press("Preview", &[]);
    form.press("Save", &[("value.0", "Finance")]).shows("61 people gain");
    assert_eq!(status(&admin)["when"], "attributes.department eq \"Legal\"");
    form.press("Preview", &[("when", "department eq")]).is(400).shows("The condition cannot be read");
    form.press("Preview", &[("role.1", "stats Power User")]).is(403).shows("Power User");
}

#[test]
fn the_form_of_a_rule_with_many_roles_loses_none() {
    let placet = Placet::start();
    let roles = json!(Vec::from_iter((0..120).map(|number| format!("Role {number}"))));
    let application =
        format!("[[applications]]\nid = 'big'\nname = 'Big'\nclients = ['BIT']\nroles = {roles}\n");
    placet.configure(
        &(application + &RULE.replace("'stats', roles = ['User']", &format!("'big', roles = {roles}"))),
    );
    let form = placet.signed_in("admin").get("/admin/rules/entry?id=staff");
    assert_eq!(form.press("Preview", &[]).attributes("optgroup option[selected]", "value").len(), 120);
}

#[test]
fn someone_who_is_not_eligible_sees_no_application_and_is_told_why() {
    let placet = Placet::start();
    placet
        .vary("remind_after = \"2d\"", "eligible = 'email ew \"@corp.example.org\" or username eq \"lead\"'");
    placet.configure("[[clients]]\nid = 'BFS'\nname = 'Statistical Office'\njoin = 'members'");
    let (ann, admin) = (placet.signed_in("ann"), placet.signed_in("admin"));
    assert!(["/request", "/"].iter().all(|page| !ann.get(page).body.contains("Statistics")));
    placet.signed_in("lead").get("/request").shows("R&D Statistics");
    ann.get("/_pep/accessRequest?appl=stats")
        .is(403)
        .shows("only for people who meet this condition: email ew");
    ann.get("/access/stats").shows("Not eligible");
    let body = json!({"user": "fed-ann", "application": "stats", "roles": ["User"]});
    assert_eq!(placet.technical("stats").post("/access-requests", body).expect(403)["code"], "not-eligible");
    admin.get("/applications/stats/policies/BIT").shows("rests on the e-mail address");

    ann.get("/_pep/accessRequest?appl=payments").shows("Office of Information Technology").shows("Viewer");
    ann.get("/_pep/accessRequest?appl=payments&client=BFS")
        .is(403)
        .shows("Statistical Office is open to its members only");
    admin.get("/admin/people/entry?id=fed-ann").press("Save", &[("clients", "BFS")]).shows("Done.");
    ann.get("/_pep/accessRequest?appl=payments&client=BFS").is(200);
}

#[test]
fn a_new_manager_gets_one_mail_and_reviews_a_movers_roles_on_one_page() {
    let placet = Placet::start();
    let settings = placet.signed_in("admin").get("/admin/movers");
    settings.press("Save", &[("lasts", "soon")]).is(400).shows("soon");
    settings.press("Save", &[("attributes", "department")]).shows("Done.");
    assert_has(&placet.export("catalog"), "[movers]");
    placet.technical("stats").call("PATCH", "/users/fed-ann/ail", json!({"add": "User"})).expect(200);
    placet.technical("forms").call("PATCH", "/users/fed-ann/ail", json!({"add": "Editor"})).expect(200);
    // So long that its managers are linked well after the department has changed.
    let others = |department| {
        String::from_iter((0..600).map(|number| format!("\np{number}@example.org,P,,{department}")))
    };
    for (manager, department) in [("bva2", "Finance"), ("lead", "R&D <2>")] {
        let table = format!(
            "email,name,manager,department\nann@example.org,,{manager}@example.org,{department}{}",
            others(department)
        );
        succeed(placet.command().args(["import", "users"]).arg(placet.write("people.csv", &table)));
    }
    let mail = placet.smtp.await_mail("lead", "has moved");
    assert_has(&mail.text, "Finance → R&D <2>");
    let moved = placet.governor("lead").get("/moves").expect(200)["items"][0].clone();
    let [forms, stats] = [0, 1].map(|part| format!("{}.1", moved["campaigns"][part].as_str().unwrap()));

    let lead = placet.signed_in("lead");
    let page = lead.get("/inbox").follow("Open the review");
    assert_eq!(page.url.as_str(), mail.link("/moves/"));
    page.press("Save my choices", &[]).is(400);
    page.press("Save my choices", &[(&forms, "keep"), (&stats, "revoke")]).shows("Decisions recorded: 2");
    assert_eq!([placet.roles("ann", "forms"), placet.roles("ann", "stats")], [json!(["Editor"]), json!([])]);
    until("its workflow has ended", || {
        placet.open_processes().iter().all(|own| !own.starts_with("campaign"))
    });
    assert_eq!(["lead", "bva2"].map(|name| placet.smtp.to(name).len()), [1, 0]);
    placet.signed_in("bva").get("/applications/stats/campaigns").follow("Zoë O'Brien").shows("It closed on");
}

#[test]
fn a_suggestion_shows_its_evidence_and_one_press_opens_the_preview() {
    let placet = Placet::start();
    let (mut people, mut grants) =
        ("email,name,department\n".to_owned(), "user,application,client,role\n".to_owned());
    for number in 0..120 {
        people += &format!(
            "p{number}@example.org,Person {number},{}\n",
            if number < 48 { "R&D \u{201c}1\u{201d}" } else { "Legal" }
        );
        let usual =
            ["stats,BIT,User", "stats,BIT,Power User"].into_iter().filter(|_| (2..49).contains(&number));
        let together = ["stats,BIT,R&D", "forms,BIT,Editor"].into_iter().filter(|_| number % 8 == 0);
        grants.extend(usual.chain(together).map(|role| format!("p{number}@example.org,{role}\n")));
    }
    for (table, content) in [("users", people), ("grants", grants)] {
        succeed(placet.command().args(["import", table]).arg(placet.write("table.csv", &content)));
    }
    let (api, admin) = (placet.governor("admin"), placet.signed_in("admin"));
    let found = api.get("/suggestions").expect(200);
    let evidence = &found["rules"][0]["evidence"];
    // Only an approver gives Power User.
    assert_eq!(evidence.as_array().unwrap().len(), 1, "{found}");
    assert_eq!([&evidence[0]["gainers"]["count"], &evidence[0]["exceptions"]["count"]], [2, 1]);
    api.post(
        "/catalog?dry_run=true",
        json!({"rules": [found["rules"][0]["rule"]], "bundles": [found["bundles"][0]["bundle"]]}),
    )
    .expect(200);

    let page = admin.get("/admin/rules").follow("Suggestions");
    page.shows("46 of 48 people in R&D “1” hold User in R&D Statistics").shows("15 of 15 people who hold");
    let preview = page.follow("Preview");
    assert_eq!(api.get("/rules").expect(200)["rules"], json!([]));
    preview.shows("48 people meet the condition").press("Save", &[]).shows("Done.");
    page.follow("Open as a new bundle").press("Save", &[]).shows("Done.");
    until("the rule is through", || status(&api)["holders"] == 48);
    admin.get("/admin/suggestions").shows("No pattern found");
}
