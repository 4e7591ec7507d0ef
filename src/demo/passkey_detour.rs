//! Browsers allow no passkey at an IP address, so the demo's forms make a detour to `localhost` for that one step.

use axum::Router;
use axum::routing::get;
use placet_templates::pages::demo::PasskeyDetour;
use placet_web::{App, Visitor};

const SCRIPT: &str = include_str!("passkey_detour.js");

pub fn routes() -> Router<App> {
    Router::new().route("/demo/passkey", get(async |visitor: Visitor| visitor.show(&PasskeyDetour {}))).route(
        "/demo/passkey.js",
        get(async || ([("content-type", "text/javascript; charset=utf-8")], SCRIPT)),
    )
}
