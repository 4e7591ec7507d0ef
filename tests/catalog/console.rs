//! The console, and the rules that it shares with the API and `placet apply`.

use crate::harness::*;

const SETTINGS: &str = "/admin/applications/entry?id=stats";

#[test]
fn chromium_moves_into_an_empty_installation_without_editing_a_file() {
    let (placet, application) = (Placet::prepare(Security::Plain, "").serving(), Stub::start());
    let link = eventually("the link", || {
        placet.output().split_whitespace().find(|word| word.contains("/setup/")).map(str::to_owned)
    });
    placet.chromium("console.py", &[&link, &application.url]);
}

#[test]
fn saving_any_form_untouched_changes_nothing() {
    let placet = Placet::start();
    let more = "[[groups]]\nid = 'g'\nname = 'G'\nmembers = ['ann']\n[[upstreams]]\nid = 'itsme'\nname = 'itsme'\npreset = 'itsme'\n\
        oidc = { issuer = 'http://127.0.0.1:1/', client_id = 'p', service_code = 'S', secret = 'upstream-secret' }";
    assert!(placet.apply(more).0);
    let (admin, before) = (placet.signed_in("admin"), placet.export("catalog"));
    for kind in ["applications", "people", "groups", "clients", "providers", "themes"] {
        for entry in admin.get(&format!("/admin/{kind}")).attributes("a.cover", "href") {
            admin.get(&entry).press("Save", &[]).shows("Done.");
        }
    }
    admin.get("/applications/stats/policies/BIT").press("Save", &[]).shows("Done.");
    assert_eq!(placet.export("catalog"), before);
    assert_has(&placet.apply(&before).1, "No changes.");
    assert_has(&placet.apply(more).1, "No changes.");
}

#[test]
fn the_console_the_api_and_apply_refuse_alike() {
    let placet = Placet::start();
    let (admin, api) = (placet.signed_in("admin"), placet.governor("admin"));
    let fault = "coarse_role is \"Boss\", which is not in roles";
    let form = admin.get(SETTINGS);
    assert_eq!(
        form.press("Save", &[("coarse_role", "Boss")])
            .is(400)
            .shows("“Boss” is not one of")
            .field("coarse_role")
            .unwrap(),
        "Boss"
    );
    let entry = |keys: Value| json!({"applications": [keys]});
    assert_has(api.post("/catalog", entry(json!({"id": "a", "name": "A", "coarse_role": "Boss"}))).expect(400)["detail"].as_str().unwrap(), fault);
    assert_has(&placet.apply("[[applications]]\nid = 'a'\nname = 'A'\ncoarse_role = 'Boss'").1, fault);
    assert_has(
        &api.post("/catalog", entry(json!({"id": "a", "name": "A", "secret": {"env": "HOME"}}))).is(400).body,
        "only a catalog file",
    );
    assert_eq!(api.post("/catalog", api.get("/catalog").expect(200)).expect(200)["changes"], json!([]));

    form.press("Save", &[("name", "Renamed")]).shows("Done.");
    form.press("Save", &[("name", "Stale")]).is(409).shows("Someone has changed this");
    admin
        .get("/admin/clients/entry")
        .press("Save", &[("id", "BIT"), ("name", "Twin")])
        .is(409)
        .shows("exists already");
    admin
        .get("/admin/people/entry")
        .press("Save", &[("name", "Twin"), ("email", "twin@example.org"), ("username", "ann")])
        .is(400)
        .shows("already belongs");
    let own = admin.get("/admin/people/entry?id=fed-admin");
    own.press("Save", &[("platform_roles", "board")]).is(400).shows("last administrator");
    own.press("Erase this person", &[("sure", "1")]).is(409).shows("last administrator");
    admin.get(SETTINGS).press("Retire", &[]).is(400).shows("Tick the box");
}

#[test]
fn lists_are_searched_and_paged_and_a_bva_sees_only_their_own() {
    let placet = Placet::start();
    let many =
        |entry: &dyn Fn(u32) -> String| assert!(placet.apply(&String::from_iter((10..70).map(entry))).0);
    many(&|n| {
        format!(
            "[[users]]\nusername = 'p{n}'\nemail = 'p{n}@example.org'\nname = 'Émile {n}'\n[[clients]]\nid = 'c{n}'\nname = 'Émile {n}'\n"
        )
    });
    for kind in ["people", "clients"] {
        let first = placet.signed_in("admin").open(&format!("/admin/{kind}"), &[("search", "éMILE")]);
        assert_eq!(
            [&first, &first.follow("Next page")].map(|page| page.attributes("a.cover", "href").len()),
            [50, 10]
        );
    }
    let lead = placet.signed_in("lead");
    assert_eq!(lead.get("/applications").attributes(".tiles a", "href"), ["/applications/payments/access"]);
    lead.get("/admin/applications/entry?id=payments").shows("Only administrators change");
    for foreign in [
        SETTINGS,
        "/applications/stats/access",
        "/applications/stats/preview",
        "/admin/people/entry?id=fed-ann",
    ] {
        lead.get(foreign).is(403);
    }
}

#[test]
fn a_rotated_secret_overlaps_with_the_old_one() {
    let placet = Placet::start();
    let page = placet.signed_in("admin").get(SETTINGS).press("Make a new secret", &[]);
    let secret = page.body.split("id=\"secret\">").nth(1).unwrap().split('<').next().unwrap().to_owned();
    let both = [placet.application("stats"), Application { secret, ..placet.application("stats") }];
    let statuses =
        || both.each_ref().map(|own| own.call("/oidc/token", &[("grant_type", "client_credentials")]).status);
    assert_eq!(statuses(), [200, 200]);
    page.press("End the old secret now", &[]);
    assert_eq!(statuses(), [401, 200]);
}

#[test]
fn the_preview_is_what_a_sign_in_carries_and_leaves_no_trace() {
    let placet = Placet::start();
    placet.register("app", "oidc = { redirect_uris = ['https://app.example.org/callback'] }\nsaml = { entity_id = 'app', acs_urls = ['https://app.example.org/acs'] }");
    let (bva, address) = (placet.signed_in("bva"), "/applications/app/preview?person=ann");
    bva.get(address).is(400);
    let id = placet.grant("app", None);
    let page = bva.get(address);
    page.shows("<saml:AttributeValue>app.R&amp;D &lt;EU&gt;</saml:AttributeValue>");
    assert_eq!(
        placet.technical("app").get(&format!("/access-requests/{id}")).expect(200)["effective_at"],
        Value::Null
    );

    let text = page.text();
    let mut previewed = serde_json::Deserializer::from_str(&text[text.find('{').unwrap()..])
        .into_iter::<Value>()
        .next()
        .unwrap()
        .unwrap();
    let real = placet.application("app").claims(&placet.signed_in("ann"), &[]);
    ["iat", "exp", "auth_time", "sid"].into_iter().for_each(|claim| previewed[claim] = real[claim].clone());
    assert_eq!(previewed, real);
}

#[test]
fn a_failed_mail_is_sent_again_once_the_address_is_mended() {
    let placet = Placet::start();
    placet
        .technical("forms")
        .post("/access-requests", json!({"user": "fed-ann", "application": "forms", "roles": ["Editor"]}))
        .expect(201);
    let admin = placet.signed_in("admin");
    let overview = eventually("the failure", || {
        Some(admin.get("/admin")).filter(|page| page.text().contains("have not arrived: 1"))
    });
    overview.shows("open requests1").shows("Zoë O'Brien · Forms Portal");
    admin
        .get("/admin/people/entry?id=fed-gone")
        .press("Save", &[("email", "gone@example.org")])
        .shows("Done.");
    overview.follow("have not arrived").press("Send again", &[]);
    placet.smtp.await_mail("gone", "requests access");
    until("the list to empty", || admin.get("/admin/mail").text().contains("Everything has arrived"));
}
