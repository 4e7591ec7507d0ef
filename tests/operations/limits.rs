//! What a sender can take, and how Placet listens.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::time::{Duration, Instant};

use super::*;

fn send(placet: &Placet, text: &str) -> TcpStream {
    let mut stream = TcpStream::connect(("127.0.0.1", placet.port)).unwrap();
    stream.set_read_timeout(Some(Duration::from_secs(40))).unwrap();
    let _ = stream.write_all(text.as_bytes());
    stream
}

/// Empty if it was closed without one.
fn status(stream: &mut TcpStream) -> String {
    let mut line = [0; 12];
    match stream.read_exact(&mut line) {
        Ok(()) => String::from_utf8_lossy(&line[9..]).into_owned(),
        Err(cause) if cause.kind() == std::io::ErrorKind::WouldBlock => panic!("still open"),
        Err(_) => String::new(),
    }
}

fn token_call(length: usize, sent: usize) -> String {
    format!("POST /oidc/token HTTP/1.1\r\nhost: x\r\ncontent-length: {length}\r\n\r\n{}", "a".repeat(sent))
}

fn peak_megabytes(placet: &Placet) -> usize {
    let status =
        std::fs::read_to_string(format!("/proc/{}/status", placet.process.as_ref().unwrap().child.id()))
            .unwrap();
    status.split_once("VmHWM:").unwrap().1.split_whitespace().next().unwrap().parse::<usize>().unwrap() / 1024
}

#[test]
fn slow_senders_are_dropped_and_nobody_takes_every_connection() {
    let placet =
        web_only(idle().with_settings("trusted_proxies = []", "[limits]\nconnections = 8\npatience = '3s'"));
    until("the port's probe to be forgotten", || placet.browser().get("/healthz").status == 200);
    std::thread::sleep(Duration::from_millis(500));
    let mut slow = [
        "",
        "GET / HT",
        &token_call(100, 1),
        &token_call(100, 0).replace("POST /oidc/token", "GET /oidc/userinfo"),
    ]
    .map(|text| send(&placet, text));
    assert_eq!(status(&mut send(&placet, "")), "503");
    let other = reqwest::blocking::Client::builder()
        .no_proxy()
        .local_address("127.0.0.2".parse().ok())
        .build()
        .unwrap();
    assert_eq!(other.get(format!("{}/healthz", placet.url)).send().unwrap().status(), 200);
    assert_eq!(slow.each_mut().map(status), ["", "", "408", "408"]);
}

#[test]
fn large_requests_are_refused_under_a_memory_cap() {
    let placet = web_only(idle().with_catalog());
    assert_eq!(status(&mut send(&placet, &token_call(1 << 30, 300_000))), "413");
    assert_eq!(
        status(&mut send(&placet, &format!("GET / HTTP/1.1\r\nx: {}\r\n\r\n", "a".repeat(150_000)))),
        "431"
    );

    let mut unfinished = Vec::from_iter((0..450).map(|_| send(&placet, &token_call(250_001, 250_000))));
    placet.browser().get("/healthz").is(200);
    let is_refused = |stream: &mut TcpStream| {
        stream.set_nonblocking(true).is_ok() && stream.peek(&mut [0]).is_ok_and(|count| count > 0)
    };
    let refused = eventually("a refusal", || unfinished.iter_mut().position(is_refused));
    assert_eq!(status(&mut unfinished[refused]), "503");
    assert!(peak_megabytes(&placet) < 400, "{}", peak_megabytes(&placet));
    placet.technical("stats");
    drop(unfinished);
    until("the room to be free", || {
        status(&mut send(&placet, &token_call(250_000, 250_000))).starts_with('4')
    });
}

#[test]
fn a_crowd_of_passwords_is_turned_away_before_it_is_hashed() {
    let placet = web_only(idle().with_settings("", "[limits]\nsign_ins_per_minute = 100000"));
    let page = placet.browser().get("/login");
    let (cookie, token) = (page.header("set-cookie").split(';').next().unwrap(), page.csrf_token());
    let guess = |number: usize| {
        let form = format!("csrf_token={token}&username=u{number}&password=wrong");
        send(
            &placet,
            &format!(
                "POST /login HTTP/1.1\r\nhost: x\r\ncookie: {cookie}\r\ncontent-length: {}\r\n\r\n{form}",
                form.len()
            ),
        )
    };
    let cores = std::thread::available_parallelism().unwrap().get();
    let mut crowd = Vec::from_iter((0..(120 * cores).min(750)).map(guess));
    let statuses = std::collections::BTreeSet::from_iter(crowd.iter_mut().map(status));
    // With many cores, the queue holds all that one process can connect.
    assert!(
        Vec::from_iter(&statuses) == ["200", "503"] || cores > 7 && statuses.contains("200"),
        "{statuses:?}"
    );
    assert!(peak_megabytes(&placet) < 250 + 60 * cores, "{}", peak_megabytes(&placet));
}

#[test]
fn sign_ins_are_counted_by_address_which_only_a_trusted_proxy_can_name() {
    let placet = web_only(
        idle()
            .with_catalog()
            .with_settings("trusted_proxies = ['127.0.0.2']", "[limits]\nsign_ins_per_minute = 2"),
    );
    let from = |address: &str| {
        reqwest::blocking::Client::builder().no_proxy().local_address(address.parse().ok()).build().unwrap()
    };
    let post = |client: &reqwest::blocking::Client, number: usize| {
        placet.browser().send_once(
            client
                .post(format!("{}/login", placet.url))
                .header("x-forwarded-for", format!("192.0.2.{number}")),
        )
    };
    let (stranger, proxy) = (from("127.0.0.1"), from("127.0.0.2"));
    let refused = (0..6).map(|number| post(&stranger, number)).find(|page| page.status == 429).unwrap();
    assert_eq!(refused.shows("Too many requests").header("retry-after"), "30");
    assert!((0..6).all(|number| post(&proxy, number).status == 403));
    assert!((0..6).any(|_| post(&proxy, 9).status == 429));

    let check = |client: &reqwest::blocking::Client| {
        let call = client.get(format!("{}/_pep/auth", placet.url)).header("x-forwarded-proto", "https");
        placet
            .browser()
            .send_once(call.header("x-forwarded-host", "gate.example.org").header("x-forwarded-uri", "/"))
    };
    check(&stranger).is(400).shows("X-Forwarded-Proto");
    assert_has(&placet.output(), "not in trusted_proxies");
}

#[test]
fn https_is_served_and_a_renewed_certificate_is_taken_on_hangup() {
    let placet = idle().with_settings("", "[tls]\ncertificate = 'site.pem'\nkey = 'site.key'");
    assert_has(&fail(placet.command().arg("serve")), "tls.certificate: cannot use");
    issue_certificate(&placet, "site");
    let placet = web_only(placet);
    let address = format!("https://127.0.0.1:{}/login", placet.port);
    let fetch = || {
        outcome(
            Command::new("curl")
                .args(["-si", "--noproxy", "*", &address, "--cacert"])
                .arg(placet.path("ca.pem")),
        )
    };
    ["strict-transport-security: max-age=", "Secure", "x-content-type-options"]
        .iter()
        .for_each(|own| assert_has(&fetch().1, own));

    std::fs::remove_file(placet.path("ca.pem")).unwrap();
    issue_certificate(&placet, "site");
    assert!(!fetch().0);
    signal("HUP", placet.process.as_ref().unwrap().child.id());
    until("the new certificate", || fetch().0);
}

#[test]
fn a_request_under_way_is_answered_before_the_shutdown() {
    let mut placet = web_only(idle());
    let (mut under_way, mut idle) =
        (send(&placet, &token_call(2, 1)), send(&placet, "GET /healthz HTTP/1.1\r\nhost: x\r\n\r\n"));
    assert_eq!(status(&mut idle), "200");
    std::thread::sleep(Duration::from_millis(500));
    let (port, child, began) = (placet.port, &mut placet.process.as_mut().unwrap().child, Instant::now());
    signal("TERM", child.id());
    until("the port to close", || TcpStream::connect(("127.0.0.1", port)).is_err());
    under_way.write_all(b"a").unwrap();
    assert!(status(&mut under_way).starts_with('4'));
    assert!(child.wait().unwrap().success() && began.elapsed() < Duration::from_secs(6));
}
