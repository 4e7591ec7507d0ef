//! JupyterHub, django-allauth and pysaml2.

use std::process::Command;

use super::HOST;
use super::recipe::Recipe;
use crate::harness::*;

#[test]
fn jupyterhub_admits_by_role_and_refreshes_several_times_at_once_after_a_sign_out() {
    let recipe = Recipe::read("jupyterhub");
    recipe.register("hub", &["User", "Admin"]);
    let (placet, url, api, own) = (&recipe.placet, &recipe.url, free_port(), free_port());
    // The hub would start its proxy itself, and leave it running when it is killed.
    let mut proxy = Command::new(tools().join("node_modules/.bin/configurable-http-proxy"));
    proxy.args([
        "--ip",
        HOST,
        "--port",
        &recipe.port.to_string(),
        "--api-ip",
        "127.0.0.1",
        "--api-port",
        &api.to_string(),
    ]);
    let _proxy = recipe.serve(proxy.env("CONFIGPROXY_AUTH_TOKEN", "only-for-this-test"));
    let around = format!(
        "c.JupyterHub.hub_bind_url = 'http://127.0.0.1:{own}'\nc.ConfigurableHTTPProxy.should_start = False\n\
         c.ConfigurableHTTPProxy.api_url = 'http://127.0.0.1:{api}'\nauth.auth_refresh_age = 1\n\
         def expire(authenticator, user, state): state['token_response']['access_token'] = 'expired'\nauth.refresh_user_hook = expire\n"
    );
    placet.write("jupyterhub_config.py", &(recipe.blocks("python").remove(0) + &around));
    let mut hub = recipe.within(tool("jupyterhub"));
    hub.env("CONFIGPROXY_AUTH_TOKEN", "only-for-this-test").env("JUPYTERHUB_CRYPT_KEY", "ab".repeat(32));
    let _hub = Process::start(&mut hub, &placet.path("hub.log")).listening_on(own);
    until("the hub's route", || placet.browser().get(&format!("{url}/hub/login")).status == 200);

    let sign_in =
        |username| placet.browser().get(&format!("{url}/hub/oauth_login?next=/hub/home")).sign_in(username);
    sign_in("bva").shows("lacks the application's coarse role");
    let home = sign_in("ann");
    home.shows("fed-ann").follow("Admin").is(200);

    // The hook spoils the access token, as its expiry would, so the hub refreshes.
    let browser = &home.browser;
    browser.get("/logout").press("Sign out", &[]);
    let refreshes = || placet.sql("SELECT count(used_at) FROM refresh_tokens").parse::<usize>().unwrap();
    let before = refreshes();
    until("two more refreshes", || {
        assert_eq!(
            race(4, |_| browser.get(&format!("{url}/hub/home")).url.path().to_owned()),
            ["/hub/home"; 4]
        );
        refreshes() >= before + 2
    });

    let why = placet.signed_in("admin").get("/access/hub?person=fed-ann");
    why.press("Revoke", &[("role", "User"), ("reason", "Left the project")]).is(200);
    until("the hub to sign her out", || browser.get(&format!("{url}/hub/home")).url.path() == "/hub/login");
}

#[test]
fn django_allauth_makes_an_account_with_its_groups_and_a_verified_address() {
    let recipe = Recipe::read("django-allauth");
    recipe.register("wiki", &["Reader", "Editor"]);
    for (name, code) in ["recipe_settings.py", "recipe_signals.py"].into_iter().zip(recipe.blocks("python")) {
        recipe.placet.write(name, &code);
    }
    let mut site = recipe.within(tool("python"));
    let _site = recipe
        .serve(site.arg(project_path("tests/peers/django_site.py")).arg(format!("{HOST}:{}", recipe.port)));
    let (browser, login) = (recipe.placet.browser(), format!("{}/accounts/oidc/placet/login/", recipe.url));
    let token = browser.get(&login).field("csrfmiddlewaretoken").unwrap();
    assert_eq!(
        browser.post(&login, &[("csrfmiddlewaretoken", &token)]).sign_in("ann").json(),
        json!({"username": "ann", "groups": ["Editor", "Reader"], "verified": ["ann@example.org"]})
    );
}

#[test]
fn pysaml2_sees_the_attributes_by_default() {
    let recipe = Recipe::read("pysaml2");
    recipe.placet.write("sp_conf.py", &recipe.blocks("python")[0]);
    let printed = |command: &mut Command| {
        let output = command.output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    };
    recipe.placet.write("wiki-sp.xml", &printed(recipe.within(tool("make_metadata")).arg("sp_conf.py")));
    recipe.register("wiki", &["Editor"]);
    let step = |arguments: &[&str]| -> Value {
        let script = project_path("tests/peers/pysaml2_provider.py");
        serde_json::from_str(&printed(recipe.within(tool("python")).arg(script).args(arguments))).unwrap()
    };
    let begun = step(&["begin"]);
    let answer = recipe.placet.browser().get(begun["url"].as_str().unwrap()).sign_in("ann");
    let told = step(&["finish", begun["id"].as_str().unwrap(), &answer.field("SAMLResponse").unwrap()]);
    let expected = json!({
        "name_id": "fed-ann", "uid": ["ann"], "mail": ["ann@example.org"], "displayName": ["Zoë O'Brien"],
        "eduPersonEntitlement": ["wiki.Editor"],
    });
    expected
        .as_object()
        .unwrap()
        .iter()
        .for_each(|(name, value)| assert_eq!(told[name], *value, "{name} in {told}"));
}
