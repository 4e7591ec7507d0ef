//! A stand-in for another organisation's OpenID provider, so that account matching can be tried. It checks nothing.

use axum::extract::{Query, State};
use axum::response::{IntoResponse, Redirect};
use axum::routing::{get, post};
use axum::{Form, Json, Router};
use placet_domain::catalog::application::Algorithm;
use placet_federation::parameters::Parameters;
use placet_templates::pages::demo::SampleProvider;
use placet_web::{App, Result, Visitor};
use serde::Deserialize;
use serde_json::{Value, json};

const ROOT: &str = "/demo/university";
const PEOPLE: [(&str, &str); 2] = [("Noor Haddad", "noor"), ("Emil Roth", "emil")];

pub fn routes() -> Router<App> {
    let own = Router::new()
        .route("/.well-known/openid-configuration", get(discovery))
        .route("/authorize", get(authorize))
        .route("/token", post(token));
    Router::new().nest(ROOT, own)
}

async fn discovery(State(app): State<App>) -> Json<Value> {
    let at = |path: &str| format!("{}{path}", app.public_url);
    Json(json!({
        "issuer": at(ROOT),
        "authorization_endpoint": at(&format!("{ROOT}/authorize")),
        "token_endpoint": at(&format!("{ROOT}/token")),
        "jwks_uri": at("/oidc/jwks"),
        "response_types_supported": ["code"],
        "subject_types_supported": ["public"],
        "id_token_signing_alg_values_supported": ["RS256"],
    }))
}

#[derive(Deserialize)]
struct Request {
    state: String,
    nonce: String,
}

async fn authorize(visitor: Visitor, Query(request): Query<Request>) -> Result {
    let back = |name, value: &str| {
        Parameters::default()
            .with("state", &request.state)
            .with(name, value)
            .append_to("/upstream/university/callback")
    };
    let people = PEOPLE.map(|(name, id)| (name.to_owned(), back("code", &format!("{id} {}", request.nonce))));
    visitor.show(&SampleProvider { people: people.into(), cancel: back("error", "access_denied") })
}

#[derive(Deserialize)]
struct Exchange {
    code: String,
}

async fn token(State(app): State<App>, Form(Exchange { code }): Form<Exchange>) -> Result {
    let (id, nonce) = code.split_once(' ').unwrap_or_default();
    let Some((name, _)) = PEOPLE.into_iter().find(|(_, own)| *own == id) else {
        return Ok(Redirect::to("/demo").into_response());
    };
    let now = app.store.now();
    let claims = json!({
        "iss": format!("{}{ROOT}", app.public_url), "aud": "placet", "sub": id, "nonce": nonce, "iat": now.seconds(), "exp": now.seconds() + 60,
        "name": name, "email": format!("{id}@university.example.org"), "email_verified": true,
    });
    Ok(Json(json!({ "id_token": app.keys.ring(now)?.sign(Algorithm::Rs256, "JWT", &claims)?, "token_type": "Bearer" })).into_response())
}
