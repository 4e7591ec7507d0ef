//! The TLS settings with which Placet asks browsers for the eID card's certificate.

use std::path::Path;
use std::time::Duration;

use openssl::ssl::{SslAcceptorBuilder, SslOptions, SslSessionCacheMode, SslVerifyMode, SslVersion};

/// Time to find the card and type the PIN.
pub const HANDSHAKE: Duration = Duration::from_secs(120);

pub fn acceptor(certificate: &Path, key: &Path) -> anyhow::Result<SslAcceptorBuilder> {
    let mut tls = crate::server::acceptor("eid", certificate, key)?;
    // Older cards cannot make the RSA-PSS signatures that TLS 1.3 demands.
    tls.set_max_proto_version(Some(SslVersion::TLS1_2))?;
    tls.set_sigalgs_list("RSA+SHA256:RSA+SHA384:ECDSA+SHA384:ECDSA+SHA256")?;
    // The handshake proves the key. The certificate is judged afterwards, where a refusal can be explained.
    tls.set_verify_callback(SslVerifyMode::PEER, |_, _| true);
    // A resumed session would sign in with the card long gone.
    tls.set_session_cache_mode(SslSessionCacheMode::OFF);
    tls.set_options(SslOptions::NO_TICKET | SslOptions::NO_RENEGOTIATION);
    Ok(tls)
}
