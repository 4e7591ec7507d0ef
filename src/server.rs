//! Accepts connections, with or without TLS, and bounds how many there are and how slow they can be.

use std::collections::HashMap;
use std::io::Write;
use std::net::{IpAddr, SocketAddr};
use std::path::Path;
use std::pin::{Pin, pin};
use std::time::Duration;

use anyhow::Context;
use axum::Router;
use axum::extract::ConnectInfo;
use axum::http::Request;
use axum::serve::Listener;
use hyper::body::Incoming;
use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use openssl::ssl::{Ssl, SslAcceptor, SslAcceptorBuilder, SslFiletype, SslMethod};
use placet_web::{Presented, Proxies, network_of};
use tokio::io::{AsyncRead, AsyncWrite};
use tokio::net::{TcpListener, TcpStream};
use tokio::signal::unix::{SignalKind, signal};
use tokio::task::JoinSet;
use tokio_openssl::SslStream;
use tokio_util::sync::CancellationToken;
use tower::ServiceExt;

/// How long open requests get to finish at shutdown.
const DRAIN: Duration = Duration::from_secs(6);
const BUSY: &[u8] = b"HTTP/1.1 503 Service Unavailable\r\nretry-after: 5\r\nconnection: close\r\ncontent-length: 21\r\n\r\nToo many connections\n";

/// `section` is the one of the configuration that names the files.
pub fn acceptor(section: &str, certificate: &Path, key: &Path) -> anyhow::Result<SslAcceptorBuilder> {
    let mut tls = SslAcceptor::mozilla_intermediate_v5(SslMethod::tls_server())?;
    tls.set_certificate_chain_file(certificate)
        .with_context(|| format!("{section}.certificate: cannot use {}", certificate.display()))?;
    tls.set_private_key_file(key, SslFiletype::PEM)
        .and_then(|()| tls.check_private_key())
        .with_context(|| format!("{section}.key: cannot use {}", key.display()))?;
    Ok(tls)
}

type Reader = Box<dyn Fn() -> anyhow::Result<SslAcceptorBuilder> + Send>;

pub struct Tls {
    read: Reader,
    acceptor: SslAcceptor,
}

impl Tls {
    pub fn load(
        read: impl Fn() -> anyhow::Result<SslAcceptorBuilder> + Send + 'static,
    ) -> anyhow::Result<Self> {
        Ok(Self { acceptor: read()?.build(), read: Box::new(read) })
    }

    fn reload(&mut self) {
        match (self.read)() {
            Ok(renewed) => {
                self.acceptor = renewed.build();
                tracing::info!("the certificate has been read again");
            }
            Err(cause) => tracing::error!("the old certificate stays in use: {cause:#}"),
        }
    }
}

pub struct Server {
    pub listener: TcpListener,
    pub router: Router,
    pub tls: Option<Tls>,
    pub proxies: Proxies,
    pub most_connections: usize,
    pub timeout: Duration,
}

impl Server {
    pub async fn run(mut self, stop: CancellationToken) -> anyhow::Result<()> {
        let mut open = JoinSet::new();
        let mut hangup = self.tls.as_ref().map(|_| signal(SignalKind::hangup())).transpose()?;
        let (mut networks, mut counts) = (HashMap::new(), HashMap::<IpAddr, usize>::new());
        loop {
            tokio::select! {
                biased;
                () = stop.cancelled() => break,
                Some(()) = async { hangup.as_mut()?.recv().await } => self.tls.iter_mut().for_each(Tls::reload),
                Some(ended) = open.join_next_with_id() => {
                    let network = networks.remove(&ended.map_or_else(|failed| failed.id(), |(id, _)| id));
                    if let Some(network) = network && let Some(count @ 2..) = counts.remove(&network) {
                        counts.insert(network, count - 1);
                    }
                }
                (stream, peer) = Listener::accept(&mut self.listener) => {
                    let network = network_of(peer.ip());
                    // A proxy speaks for everyone. Nobody else can take every place.
                    let share = self.most_connections / if self.proxies.include(peer.ip()) { 1 } else { 2 };
                    if open.len() >= self.most_connections || counts.get(&network).is_some_and(|own| *own >= share) {
                        let _ = stream.into_std().ok().filter(|_| self.tls.is_none()).map(|mut plain| plain.write(BUSY));
                        continue;
                    }
                    *counts.entry(network).or_default() += 1;
                    let visit = Visit { router: self.router.clone(), peer, timeout: self.timeout, stop: stop.clone() };
                    networks.insert(open.spawn(visit.receive(stream, self.tls.as_ref().map(|tls| tls.acceptor.clone()))).id(), network);
                }
            }
        }
        drop(self.listener);
        let _ = tokio::time::timeout(DRAIN, async { while open.join_next().await.is_some() {} }).await;
        Ok(())
    }
}

struct Visit {
    router: Router,
    peer: SocketAddr,
    timeout: Duration,
    stop: CancellationToken,
}

impl Visit {
    async fn receive(self, stream: TcpStream, tls: Option<SslAcceptor>) -> Option<()> {
        stream.set_nodelay(true).ok()?;
        // Drops a peer that does not read its answer.
        #[cfg(target_os = "linux")]
        socket2::SockRef::from(&stream).set_tcp_user_timeout(Some(self.timeout)).ok()?;
        let Some(tls) = tls else { return self.converse(stream, Presented(Vec::new())).await };
        let mut stream = Ssl::new(tls.context()).and_then(|ssl| SslStream::new(ssl, stream)).ok()?;
        tokio::time::timeout(self.timeout, Pin::new(&mut stream).accept()).await.ok()?.ok()?;
        let others = stream.ssl().peer_cert_chain().into_iter().flatten().map(ToOwned::to_owned);
        let presented = Presented(stream.ssl().peer_certificate().into_iter().chain(others).collect());
        self.converse(stream, presented).await
    }

    async fn converse(self, stream: impl AsyncRead + AsyncWrite + Unpin, presented: Presented) -> Option<()> {
        let Self { router, peer, timeout, stop } = self;
        let service = router.map_request(move |mut request: Request<Incoming>| {
            request.extensions_mut().insert(ConnectInfo(peer));
            request.extensions_mut().insert(ConnectInfo(presented.clone()));
            request
        });
        let mut http = http1::Builder::new();
        http.timer(TokioTimer::new()).header_read_timeout(timeout).max_buf_size(placet_web::LARGEST_HEAD);
        let mut connection =
            pin!(http.serve_connection(TokioIo::new(stream), TowerToHyperService::new(service)));
        if let Some(ended) = stop.run_until_cancelled(connection.as_mut()).await {
            return ended.ok();
        }
        connection.as_mut().graceful_shutdown();
        connection.await.ok()
    }
}
