//! Stand-ins for a university's OpenID provider and for itsme, so that both can be tried. They check nothing.

use axum::extract::{Query, State};
use axum::response::{IntoResponse, Redirect};
use axum::routing::{get, post};
use axum::{Extension, Form, Json, Router};
use placet_domain::catalog::application::Algorithm;
use placet_federation::parameters::Parameters;
use placet_templates::pages::demo::SampleProvider;
use placet_web::{App, Result, Visitor};
use serde::Deserialize;
use serde_json::{Value, json};

#[derive(Clone, Copy)]
struct Provider {
    id: &'static str,
    name: &'static str,
    /// Given and family names.
    people: [(&'static str, &'static str); 2],
    acr: &'static str,
}

const PROVIDERS: [Provider; 2] = [
    Provider {
        id: "university",
        name: "Sample University",
        people: [("Noor", "Haddad"), ("Emil", "Roth")],
        acr: "0",
    },
    Provider {
        id: "itsme",
        name: "itsme (stand-in)",
        people: [("Lotte", "Claes"), ("Bram", "Maes")],
        acr: "http://itsme.services/v2/claim/acr_basic",
    },
];

pub fn routes() -> Router<App> {
    let own = Router::new()
        .route("/.well-known/openid-configuration", get(discovery))
        .route("/authorize", get(authorize))
        .route("/token", post(token));
    let nest = |all: Router<App>, provider: Provider| {
        all.nest(&format!("/demo/{}", provider.id), own.clone().layer(Extension(provider)))
    };
    PROVIDERS.into_iter().fold(Router::new(), nest)
}

async fn discovery(State(app): State<App>, Extension(provider): Extension<Provider>) -> Json<Value> {
    let issuer = format!("{}/demo/{}", app.public_url, provider.id);
    Json(json!({
        "issuer": issuer,
        "authorization_endpoint": format!("{issuer}/authorize"),
        "token_endpoint": format!("{issuer}/token"),
        "jwks_uri": format!("{}/oidc/jwks", app.public_url),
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

async fn authorize(
    visitor: Visitor,
    Extension(provider): Extension<Provider>,
    Query(request): Query<Request>,
) -> Result {
    let back = |name, value: &str| {
        Parameters::default()
            .with("state", &request.state)
            .with(name, value)
            .append_to(&format!("/upstream/{}/callback", provider.id))
    };
    let people = provider.people.map(|(given, family)| {
        (format!("{given} {family}"), back("code", &format!("{given} {}", request.nonce)))
    });
    visitor.show(&SampleProvider {
        name: provider.name,
        people: people.into(),
        cancel: back("error", "access_denied"),
    })
}

#[derive(Deserialize)]
struct Exchange {
    code: String,
}

async fn token(
    State(app): State<App>,
    Extension(provider): Extension<Provider>,
    Form(Exchange { code }): Form<Exchange>,
) -> Result {
    let (chosen, nonce) = code.split_once(' ').unwrap_or_default();
    let Some((given, family)) = provider.people.into_iter().find(|(own, _)| *own == chosen) else {
        return Ok(Redirect::to("/demo").into_response());
    };
    let (now, id) = (app.store.now(), given.to_lowercase());
    let claims = json!({
        "iss": format!("{}/demo/{}", app.public_url, provider.id), "aud": "placet", "sub": id, "nonce": nonce, "iat": now.seconds(), "exp": now.seconds() + 60,
        "name": format!("{given} {family}"), "given_name": given, "family_name": family, "acr": provider.acr,
        "email": format!("{id}@{}.example.org", provider.id), "email_verified": true,
    });
    Ok(Json(json!({ "id_token": app.keys.ring(now)?.sign(Algorithm::Rs256, "JWT", &claims)?, "token_type": "Bearer" })).into_response())
}
