use std::sync::{Arc, Mutex};

use axum::http::{HeaderMap, StatusCode, Uri};
use placet_federation::parameters::Parameters;

use super::*;

/// An application that records what it is sent, and shows the PEP's headers.
pub struct Stub {
    pub url: String,
    pub port: u16,
    calls: Arc<Mutex<Vec<(Uri, HeaderMap, String)>>>,
    status: Arc<Mutex<(u16, HeaderMap)>>,
    _runtime: tokio::runtime::Runtime,
}

impl Stub {
    pub fn start() -> Self {
        let (port, calls, status) =
            (free_port(), Arc::new(Mutex::new(Vec::new())), Arc::new(Mutex::new((200, HeaderMap::new()))));
        let (seen, answer) = (calls.clone(), status.clone());
        let handler = async move |uri: Uri, headers: HeaderMap, body: String| {
            seen.lock().unwrap().push((uri.clone(), headers.clone(), body));
            let told = headers.iter().filter(|(name, _)| name.as_str().contains("placet"));
            let lines: String =
                told.map(|(name, value)| format!("{name}: [{}]\n", value.to_str().unwrap())).collect();
            let origin = headers.get("origin").map_or("*", |own| own.to_str().unwrap());
            let mut sent = HeaderMap::new();
            for (name, value) in [("location", "/moved"), ("access-control-allow-origin", origin)] {
                sent.insert(name, value.parse().unwrap());
            }
            let (status, more) = answer.lock().unwrap().clone();
            sent.extend(more);
            (StatusCode::from_u16(status).unwrap(), sent, format!("You reached {uri}\n{lines}"))
        };
        let runtime =
            tokio::runtime::Builder::new_multi_thread().worker_threads(1).enable_all().build().unwrap();
        let listener = runtime.block_on(tokio::net::TcpListener::bind(("127.0.0.1", port))).unwrap();
        runtime.spawn(axum::serve(listener, axum::Router::new().fallback(handler)).into_future());
        Self { url: format!("http://127.0.0.1:{port}/"), port, calls, status, _runtime: runtime }
    }

    pub fn answer_with(&self, status: u16) {
        *self.status.lock().unwrap() = (status, HeaderMap::new());
    }

    pub fn answer_with_header(&self, status: u16, name: &'static str, value: &str) {
        *self.status.lock().unwrap() =
            (status, HeaderMap::from_iter([(name.parse().unwrap(), value.parse().unwrap())]));
    }

    /// The parameters of each call so far.
    pub fn calls(&self) -> Vec<Parameters> {
        self.requests()
            .iter()
            .map(|(uri, _, body)| Parameters::parse(format!("{}&{body}", uri.query().unwrap_or_default())))
            .collect()
    }

    pub fn requests(&self) -> Vec<(Uri, HeaderMap, String)> {
        self.calls.lock().unwrap().clone()
    }

    pub fn logout_tokens(&self) -> Vec<Value> {
        self.calls().iter().map(|call| jwt_part(&json!(call.text("logout_token")), 1)).collect()
    }
}
