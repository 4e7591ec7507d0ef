//! The TLS listener that asks browsers for the eID card's certificate.

use std::convert::Infallible;
use std::net::SocketAddr;
use std::path::Path;
use std::time::Duration;

use axum::extract::ConnectInfo;
use axum::serve::{IncomingStream, Listener};
use axum::{Extension, Router};
use openssl::ssl::{Ssl, SslAcceptor, SslOptions, SslSessionCacheMode, SslVerifyMode, SslVersion};
use placet_web::Presented;
use tokio::net::{TcpListener, TcpStream};
use tokio::task::JoinSet;
use tokio_openssl::SslStream;

/// Time to find the card and type the PIN.
const HANDSHAKE: Duration = Duration::from_secs(120);
const MOST_HANDSHAKES: usize = 512;

pub struct CardListener {
    socket: TcpListener,
    acceptor: SslAcceptor,
    handshakes: JoinSet<Option<(SslStream<TcpStream>, SocketAddr)>>,
}

impl CardListener {
    pub fn new(socket: TcpListener, certificate: &Path, key: &Path) -> anyhow::Result<Self> {
        let mut tls = crate::server::acceptor("eid", certificate, key)?;
        // Older cards cannot make the RSA-PSS signatures that TLS 1.3 demands.
        tls.set_max_proto_version(Some(SslVersion::TLS1_2))?;
        tls.set_sigalgs_list("RSA+SHA256:RSA+SHA384:ECDSA+SHA384:ECDSA+SHA256")?;
        // The handshake proves the key. The certificate is judged afterwards, where a refusal can be explained.
        tls.set_verify_callback(SslVerifyMode::PEER, |_, _| true);
        // A resumed session would sign in with the card long gone.
        tls.set_session_cache_mode(SslSessionCacheMode::OFF);
        tls.set_options(SslOptions::NO_TICKET | SslOptions::NO_RENEGOTIATION);
        Ok(Self { socket, acceptor: tls.build(), handshakes: JoinSet::new() })
    }
}

impl Listener for CardListener {
    type Io = SslStream<TcpStream>;
    type Addr = SocketAddr;

    /// Handshakes run side by side, since each waits for a person.
    async fn accept(&mut self) -> (Self::Io, SocketAddr) {
        loop {
            tokio::select! {
                (stream, peer) = Listener::accept(&mut self.socket), if self.handshakes.len() < MOST_HANDSHAKES => {
                    let tls = Ssl::new(self.acceptor.context()).and_then(|ssl| SslStream::new(ssl, stream));
                    self.handshakes.spawn(async move {
                        let mut tls = tls.ok()?;
                        tokio::time::timeout(HANDSHAKE, std::pin::Pin::new(&mut tls).accept()).await.ok()?.ok()?;
                        Some((tls, peer))
                    });
                }
                Some(ended) = self.handshakes.join_next() => if let Ok(Some(connection)) = ended {
                    return connection;
                },
            }
        }
    }

    fn local_addr(&self) -> std::io::Result<SocketAddr> {
        self.socket.local_addr()
    }
}

fn presented(tls: &SslStream<TcpStream>) -> Presented {
    let others = tls.ssl().peer_cert_chain().into_iter().flatten().map(ToOwned::to_owned);
    Presented(tls.ssl().peer_certificate().into_iter().chain(others).collect())
}

/// Serves each connection with the certificates that its browser presented.
pub async fn serve(listener: CardListener, router: Router) -> std::io::Result<()> {
    let per_connection = tower::service_fn(move |stream: IncomingStream<'_, CardListener>| {
        std::future::ready(Ok::<_, Infallible>(
            router.clone().layer(Extension(ConnectInfo(presented(stream.io())))),
        ))
    });
    axum::serve(listener, per_connection).await
}
