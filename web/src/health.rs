//! Liveness and readiness.

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use placet_domain::journal::process::EngineState;
use serde_json::{Value, json};

use crate::App;

pub async fn alive() -> &'static str {
    "ok\n"
}

/// With the engine down Placet is still ready: people sign in, and decisions are recorded.
pub async fn ready(State(app): State<App>) -> (StatusCode, Json<Value>) {
    let (store_is_up, engine) = (app.store.ping().is_ok(), *app.engine.borrow());
    let ready = store_is_up && engine != EngineState::Starting;
    let status = if ready { StatusCode::OK } else { StatusCode::SERVICE_UNAVAILABLE };
    let store = if store_is_up { "up" } else { "down" };
    (status, Json(json!({ "ready": ready, "store": store, "engine": <&str>::from(engine) })))
}
