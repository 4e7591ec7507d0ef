//! express-oauth2-jwt-bearer and openid-client.

use std::process::Command;

use super::recipe::Recipe;
use crate::harness::*;

/// Runs the recipe's program, and `more` after it. openid-client must be told that plain HTTP will do.
fn node(recipe: &Recipe, more: &str) -> Command {
    let _ = std::os::unix::fs::symlink(tools().join("node_modules"), recipe.placet.path("node_modules"));
    let plain = |line: &str| match line.strip_suffix(");").filter(|_| line.contains("client.discovery(")) {
        Some(call) => format!("{call}, {{ execute: [client.allowInsecureRequests] }});\n"),
        None => format!("{line}\n"),
    };
    let program = String::from_iter(recipe.blocks("js")[0].lines().map(plain));
    let mut command = recipe.within(Command::new("node"));
    command.arg(recipe.placet.write("program.mjs", &(program + more)));
    command
}

#[test]
fn an_express_api_takes_its_own_applications_tokens_and_checks_their_roles() {
    let recipe = Recipe::read("express-api");
    recipe.register("wiki", &["Editor"]);
    let (placet, _api) = (&recipe.placet, recipe.serve(&mut node(&recipe, "")));
    let wiki = Application { redirect_uri: format!("{}/callback", recipe.url), ..placet.application("wiki") };
    let call = |method: &str, path: &str, token: &Value| {
        let request = wiki.agent.http.request(method.parse().unwrap(), format!("{}{path}", recipe.url));
        wiki.agent.send(request.bearer_auth(token.as_str().unwrap()))
    };
    let tokens = |username| {
        let callback = wiki.authorize(&placet.signed_in(username), &[("response_mode", "form_post")]);
        let fields = [
            ("grant_type", "authorization_code"),
            ("code", &callback.field("code").unwrap()),
            ("redirect_uri", &wiki.redirect_uri),
            ("code_verifier", VERIFIER),
        ];
        wiki.call("/oidc/token", &fields).expect(200)
    };
    let (editor, other) = (tokens("ann"), tokens("bva"));
    assert_eq!(call("GET", "/me", &editor["access_token"]).expect(200)["client"], "HQ");
    call("POST", "/pages", &editor["access_token"]).is(201);
    call("GET", "/me", &other["access_token"]).is(200);
    call("POST", "/pages", &other["access_token"]).is(401);
    call("GET", "/me", &editor["id_token"]).is(401);
    call("GET", "/me", &placet.application("stats").tokens(&placet.signed_in("ann"), &[])["access_token"])
        .is(401);
}

#[test]
fn a_command_line_tool_signs_in_by_a_code_that_is_entered_in_chromium() {
    let recipe = Recipe::read("openid-client-device");
    recipe.register("tool", &["Reader", "Editor"]);
    let renew = "console.log('Renewed for', (await client.refreshTokenGrant(placet, tokens.refresh_token)).claims().sub);";
    let tool = Process::start(&mut node(&recipe, renew), &recipe.placet.path("tool.log"));
    let code = eventually("the code", || Some(tool.output().split_once("enter ")?.1.get(..9)?.to_owned()));
    recipe.placet.chromium("device.py", &[&code, "allow"]);
    until("the tokens", || tool.output().contains("Renewed for fed-ann"));
    assert_has(&tool.output(), "Signed in as Zoë O'Brien, with the roles Editor,Reader");
    recipe.placet.chromium("device.py", &[&code, "end"]);
}

#[test]
fn openid_client_pushes_its_request() {
    let recipe = Recipe::read("openid-client-pushed");
    recipe.register("wiki", &["Reader"]);
    let run = |call: &str| -> Value {
        serde_json::from_str(&succeed(&mut node(
            &recipe,
            &format!("console.log(JSON.stringify(await {call}));"),
        )))
        .unwrap()
    };
    let (begun, browser) = (run("begin()"), recipe.placet.signed_in("ann"));
    let url = begun["url"].as_str().unwrap();
    assert!(!url.contains("redirect_uri"), "{url}");
    let back = browser.send_once(browser.http.get(url)).location().unwrap();
    assert_eq!(run(&format!("finish('{back}', {})", begun["verifier"]))["roles"], json!(["Reader"]));
}
