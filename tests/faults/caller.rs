//! A person or a program that sends each step to any node, and repeats a call until it has a clear answer.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use reqwest::blocking::{Client, RequestBuilder};

use crate::harness::*;

/// The nodes share a host name, and so their cookies.
pub struct Caller {
    http: Client,
    nodes: Vec<String>,
    /// Without one, it is the application itself.
    username: Option<String>,
    application: &'static str,
    token: Mutex<Option<String>>,
    pub repeats: AtomicUsize,
}

pub struct Answer {
    pub status: u16,
    pub body: Value,
    /// An earlier try went unanswered, and may have been carried out.
    pub was_repeated: bool,
}

impl Caller {
    pub fn new(nodes: &[String], username: Option<&str>, application: &'static str) -> Self {
        // Loading the system's authorities takes longer than all else that a caller does.
        let builder = Client::builder()
            .no_proxy()
            .tls_built_in_root_certs(false)
            .redirect(reqwest::redirect::Policy::none());
        let http = builder.cookie_store(true).pool_max_idle_per_host(0).build().unwrap();
        Self {
            http,
            nodes: nodes.to_vec(),
            username: username.map(Into::into),
            application,
            token: Mutex::default(),
            repeats: AtomicUsize::new(0),
        }
    }

    fn to(&self, method: &str, path: &str) -> RequestBuilder {
        self.http.request(
            method.parse().unwrap(),
            format!("{}{path}", self.nodes[fastrand::usize(..self.nodes.len())]),
        )
    }

    pub fn insist<T>(&self, what: &str, attempt: impl Fn() -> Option<T>) -> (T, bool) {
        let began = Instant::now();
        for tries in 0.. {
            if let Some(answer) = attempt() {
                return (answer, tries > 0);
            }
            assert!(began.elapsed() < Duration::from_secs(120), "no answer to {what}");
            self.repeats.fetch_add(1, Relaxed);
            std::thread::sleep(Duration::from_millis(200));
        }
        unreachable!()
    }

    fn code(&self, application: &str, scope: &str) -> Option<Option<String>> {
        let query = format!(
            "response_type=code&client_id={application}&scope={scope}&redirect_uri=https://example.org/back"
        );
        let answer = self.to("GET", &format!("/oidc/authorize?{query}")).send().ok()?;
        let next = answer.url().join(answer.headers().get("location")?.to_str().ok()?).ok()?;
        Some(next.query_pairs().find(|(name, _)| name == "code").map(|(_, code)| code.into_owned()))
    }

    /// One try at a sign-in to the application, with the password if need be.
    pub fn tokens(&self, application: &str, scope: &str) -> Option<Value> {
        let exchange = self.to("POST", "/oidc/token").basic_auth(application, Some("a-secret-0123456789"));
        let Some(username) = &self.username else {
            return exchange
                .form(&[("grant_type", "client_credentials")])
                .send()
                .ok()?
                .error_for_status()
                .ok()?
                .json()
                .ok();
        };
        let code = self.code(application, scope)?.or_else(|| {
            let page = self.to("GET", "/login").send().ok()?.text().ok()?;
            let token = page.split_once("name=\"csrf_token\" value=\"")?.1.split('"').next()?;
            self.to("POST", "/login")
                .form(&[("csrf_token", token), ("username", username), ("password", PASSWORD)])
                .send()
                .ok()?;
            self.code(application, scope)?
        })?;
        let form = [
            ("grant_type", "authorization_code"),
            ("code", &code),
            ("redirect_uri", "https://example.org/back"),
        ];
        exchange.form(&form).send().ok()?.error_for_status().ok()?.json().ok()
    }

    pub fn try_call(&self, method: &str, path: &str, body: &Value, key: &str) -> Option<(u16, Value)> {
        let token = {
            let mut kept = self.token.lock().unwrap();
            if kept.is_none() {
                *kept = self.tokens(self.application, "openid governance")?["access_token"]
                    .as_str()
                    .map(Into::into);
            }
            kept.clone()?
        };
        let call = self.to(method, &format!("/api/v1{path}")).bearer_auth(token).json(body);
        let answer = if key.is_empty() { call } else { call.header("Idempotency-Key", key) }.send().ok()?;
        match answer.status().as_u16() {
            401 => self.token.lock().unwrap().take().and(None),
            500.. => None,
            status => Some((status, answer.json().ok()?)),
        }
    }

    /// Only a repeat may be refused: the try before it has then done the work, which the checker confirms.
    pub fn call(&self, method: &str, path: &str, body: impl Fn() -> Value, key: &str) -> Answer {
        let ((status, body), was_repeated) = self.insist(path, || self.try_call(method, path, &body(), key));
        assert!(status < 300 || was_repeated && [403, 409].contains(&status), "{path}: {status} {body}");
        Answer { status, body, was_repeated }
    }
}
