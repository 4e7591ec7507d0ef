use std::sync::atomic::{AtomicU16, Ordering};
use std::sync::{Arc, Mutex};

use axum::http::{HeaderMap, StatusCode, Uri};
use placet_federation::parameters::Parameters;

use super::*;

/// An application that records what it is sent, and shows the PEP's headers.
pub struct Stub {
    pub url: String,
    pub port: u16,
    calls: Arc<Mutex<Vec<(Uri, HeaderMap, String)>>>,
    status: Arc<AtomicU16>,
    _runtime: tokio::runtime::Runtime,
}

impl Stub {
    pub fn start() -> Self {
        let (port, calls, status) =
            (free_port(), Arc::new(Mutex::new(Vec::new())), Arc::new(AtomicU16::new(200)));
        let (seen, answer) = (calls.clone(), status.clone());
        let handler = async move |uri: Uri, headers: HeaderMap, body: String| {
            seen.lock().unwrap().push((uri.clone(), headers.clone(), body));
            let told = headers.iter().filter(|(name, _)| name.as_str().contains("placet"));
            let lines: String =
                told.map(|(name, value)| format!("{name}: [{}]\n", value.to_str().unwrap())).collect();
            (
                StatusCode::from_u16(answer.load(Ordering::Relaxed)).unwrap(),
                [("location", "/moved")],
                format!("You reached {uri}\n{lines}"),
            )
        };
        let runtime =
            tokio::runtime::Builder::new_multi_thread().worker_threads(1).enable_all().build().unwrap();
        let listener = runtime.block_on(tokio::net::TcpListener::bind(("127.0.0.1", port))).unwrap();
        runtime.spawn(axum::serve(listener, axum::Router::new().fallback(handler)).into_future());
        Self { url: format!("http://127.0.0.1:{port}/"), port, calls, status, _runtime: runtime }
    }

    pub fn answer_with(&self, status: u16) {
        self.status.store(status, Ordering::Relaxed);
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
