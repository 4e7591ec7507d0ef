//! One of the fixture catalog's applications, speaking OAuth and REST.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;

use super::*;

/// The pair from RFC 7636, appendix B.
pub const VERIFIER: &str = "dBjftJeZ4CVP-mB92K27uhbUJU1p1r_wW1gFWFOEjXk";
pub const CHALLENGE: &str = "E9Melhoa2OwvFrEMTJguCHaoeK1t8URWbuGJSstw-cM";

pub struct Application {
    pub id: String,
    pub secret: String,
    pub redirect_uri: String,
    pub agent: Browser,
}

fn with_changes<'a>(usual: &Fields<'a>, changes: &Fields<'a>) -> Vec<(&'a str, &'a str)> {
    let kept = usual.iter().filter(|(name, _)| changes.iter().all(|(changed, _)| changed != name));
    kept.chain(changes).copied().collect()
}

/// One part of a JWT, unverified.
pub fn jwt_part(token: &Value, index: usize) -> Value {
    serde_json::from_slice(
        &URL_SAFE_NO_PAD.decode(token.as_str().unwrap().split('.').nth(index).unwrap()).unwrap(),
    )
    .unwrap()
}

impl Application {
    pub fn new(placet: &str, id: &str) -> Self {
        let (secret, redirect_uri) =
            (format!("{id}-secret-0123456789"), format!("https://{id}.example.org/callback"));
        Self { id: id.to_owned(), secret, redirect_uri, agent: Browser::new(placet) }
    }

    pub fn authorize(&self, browser: &Browser, changes: &Fields<'_>) -> Page {
        let usual = [
            ("response_type", "code"),
            ("client_id", &self.id),
            ("redirect_uri", &self.redirect_uri),
            ("scope", "openid profile email"),
            ("code_challenge", CHALLENGE),
            ("code_challenge_method", "S256"),
        ];
        browser.open("/oidc/authorize", &with_changes(&usual, changes))
    }

    /// Posts a form with the application's credentials.
    pub fn call(&self, path: &str, fields: &Fields<'_>) -> Page {
        self.agent.send(
            self.agent.http.post(self.agent.url(path)).basic_auth(&self.id, Some(&self.secret)).form(fields),
        )
    }

    /// Exchanges the code that `callback` carries.
    #[track_caller]
    pub fn exchange(&self, callback: &Page, changes: &Fields<'_>) -> Page {
        let code = callback.sent("code").unwrap_or_else(|| panic!("no code: {:?}", callback.location()));
        let usual = [
            ("grant_type", "authorization_code"),
            ("code", &code),
            ("redirect_uri", &self.redirect_uri),
            ("code_verifier", VERIFIER),
        ];
        self.call("/oidc/token", &with_changes(&usual, changes))
    }

    #[track_caller]
    pub fn tokens(&self, browser: &Browser, changes: &Fields<'_>) -> Value {
        self.exchange(&self.authorize(browser, changes), &[]).expect(200)
    }

    #[track_caller]
    pub fn claims(&self, browser: &Browser, changes: &Fields<'_>) -> Value {
        jwt_part(&self.tokens(browser, changes)["id_token"], 1)
    }

    pub fn refresh(&self, tokens: &Value) -> Page {
        self.call(
            "/oidc/token",
            &[("grant_type", "refresh_token"), ("refresh_token", tokens["refresh_token"].as_str().unwrap())],
        )
    }

    pub fn technical(&self) -> Api {
        self.api(&self.call("/oidc/token", &[("grant_type", "client_credentials")]).expect(200))
    }

    pub fn api(&self, tokens: &Value) -> Api {
        Api { agent: self.agent.clone(), token: tokens["access_token"].as_str().unwrap().to_owned() }
    }
}

pub struct Api {
    pub agent: Browser,
    pub token: String,
}

impl Api {
    pub fn build(&self, method: &str, path: &str) -> reqwest::blocking::RequestBuilder {
        self.agent
            .http
            .request(method.parse().unwrap(), self.agent.url(&format!("/api/v1{path}")))
            .bearer_auth(&self.token)
    }

    pub fn get(&self, path: &str) -> Page {
        self.agent.send(self.build("GET", path))
    }

    pub fn post(&self, path: &str, body: Value) -> Page {
        self.call("POST", path, body)
    }

    pub fn call(&self, method: &str, path: &str, body: Value) -> Page {
        self.agent.send(self.build(method, path).json(&body))
    }

    pub fn decide(&self, id: &str, decision: &str) -> Page {
        self.post(&format!("/access-requests/{id}/decisions"), json!({"decision": decision}))
    }

    pub fn userinfo(&self) -> Page {
        self.agent.send(self.agent.http.get(self.agent.url("/oidc/userinfo")).bearer_auth(&self.token))
    }
}
