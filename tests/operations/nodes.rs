//! Several nodes, an external engine, and the move there.

use super::*;

#[test]
fn throttles_and_one_time_codes_hold_across_nodes() {
    let url = new_postgres_database();
    let one = web_only(on_database(idle(), &url).with_catalog());
    // Its port opens before it has made the master key, and it answers only afterwards.
    let browser = one.signed_in("ann");
    let shared = format!(
        "public_url = '{}'\nmaster_key = {{ file = '{}' }}",
        one.url,
        one.path("placet-data/master.key").display()
    );
    let two = web_only(on_database(idle(), &url).with_settings(&shared, ""));
    let nodes = [&one, &two];

    let callback =
        one.application("stats").authorize(&Browser { base: two.url.parse().unwrap(), ..browser }, &[]);
    let mut statuses =
        race(4, |number| nodes[number % 2].application("stats").exchange(&callback, &[]).status);
    statuses.sort();
    assert_eq!(statuses, [200, 400, 400, 400]);

    let guess = |number: usize| {
        nodes[number % 2]
            .browser()
            .get("/login")
            .press("Sign in", &[("username", "bva"), ("password", "wrong")])
            .status
    };
    assert_eq!(Vec::from_iter((0..7).map(guess)), [200, 200, 200, 200, 200, 429, 429]);
}

/// nginx stands in front of the engine, and demands a client certificate and an API key.
fn guard_engine(placet: &Placet, port: u16, engine: u16) -> Process {
    let folders = String::from_iter(
        ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map(|own| format!("{own}_temp_path .;")),
    );
    let settings = format!(
        "daemon off; master_process off; pid nginx.pid; events {{}} http {{ access_log off; {folders} server {{
        listen 127.0.0.1:{port} ssl http2; ssl_certificate engine.pem; ssl_certificate_key engine.key;
        ssl_client_certificate ca.pem; ssl_verify_client on;
        location / {{ if ($http_authorization != 'Bearer the-key') {{ return 401; }} grpc_pass 127.0.0.1:{engine}; grpc_read_timeout 90s; }} }} }}"
    );
    let mut nginx = Command::new("nginx");
    nginx
        .args(["-e", "stderr", "-p"])
        .arg(placet.path(""))
        .arg("-c")
        .arg(placet.write("nginx.conf", &settings));
    Process::start(&mut nginx, &placet.path("nginx.log")).listening_on(port)
}

#[test]
fn an_installation_moves_to_postgres_and_goes_on_with_an_engine_behind_mutual_tls() {
    let mut placet = Placet::start();
    let open = placet.request(&["User"]);
    placet.smtp.await_mail("bva", "requests access");
    let (url, exported, browser) =
        (new_postgres_database(), placet.export("catalog"), placet.signed_in("ann"));
    let logo = browser.get("/_pep/themes/Alpine/logo").is(200).body.clone();
    let move_to = |placet: &Placet, url: &str| {
        outcome(placet.command().arg("move-to-postgres").env("PLACET_DATABASE__URL", url)).1
    };
    assert_has(&move_to(&placet, &url), "stop it first");
    placet.kill();
    let taken = new_postgres_database();
    on_database(idle(), &taken).with_catalog();
    assert_has(&move_to(&placet, &taken), "is not empty");
    assert_has(&move_to(&placet, &url), "Moved ");

    let (engine, guarded) = (free_port(), free_port());
    let _engine = Process::start(&mut temporal_server(&placet.path(""), engine), &placet.path("engine.log"))
        .listening_on(engine);
    ["engine", "placet"].iter().for_each(|name| issue_certificate(&placet, name));
    let _nginx = guard_engine(&placet, guarded, engine);
    let placet = placet.with_settings(
        "",
        &format!("address = '127.0.0.1:{guarded}'\nca_file = 'ca.pem'\napi_key = 'the-key'"),
    );
    let doctor =
        |placet: &Placet, key| outcome(placet.command().arg("doctor").env("PLACET_TEMPORAL__API_KEY", key)).1;
    assert_has(&doctor(&placet, "the-key"), "FAULT  engine");
    let placet =
        on_database(placet.with_settings("", "certificate = 'placet.pem'\nkey = 'placet.key'"), &url)
            .serving();
    assert_has(&doctor(&placet, "another"), "FAULT  engine");
    assert_has(&doctor(&placet, "the-key"), "ok     engine");

    assert_eq!((placet.export("catalog"), browser.get("/_pep/themes/Alpine/logo").body), (exported, logo));
    until("the open case to be started", || {
        succeed(Command::new(&*TEMPORAL).args([
            "workflow",
            "list",
            "--address",
            &format!("127.0.0.1:{engine}"),
        ]))
        .contains(&open)
    });
    placet.governor("bva").decide(&open, "approve").expect(200);
    placet.smtp.await_mail("ann", "granted");
    assert_eq!(placet.application("stats").claims(&placet.signed_in("ann"), &[])["roles"], json!(["User"]));
    succeed(placet.command().args(["audit", "verify"]));
}
