//! The conversation with the mail server. It goes step by step, since the step tells whose fault a refusal is.

mod fault;
mod oauth2;
mod pool;

use std::time::Duration;

use anyhow::{Context, anyhow, bail, ensure};
use lettre::Message;
use lettre::transport::smtp::Error;
use lettre::transport::smtp::authentication::{Credentials, DEFAULT_MECHANISMS, Mechanism};
use lettre::transport::smtp::client::{AsyncSmtpConnection, Certificate, Tls, TlsParameters};
use lettre::transport::smtp::commands::{Data, Mail, Rcpt, Rset};
use lettre::transport::smtp::extension::{ClientId, Extension, MailBodyParameter, MailParameter};
use lettre::transport::smtp::response::Response;
use percent_encoding::percent_decode_str;
use tokio::net::TcpStream;
use tokio::time::timeout;
use url::{Host, Url};

use self::fault::Step;
pub use self::oauth2::Oauth2;
use self::oauth2::Tokens;
use self::pool::{MOST_CONNECTIONS, Pool};

/// RFC 5321, section 4.5.3.2. Giving up on a message sooner is how it comes to be sent twice.
const FOR_A_COMMAND: Duration = Duration::from_secs(5 * 60);
const FOR_A_MESSAGE: Duration = Duration::from_secs(13 * 60);
/// Where nothing is lost by not waiting: for the network, and on a connection that may have died while it was idle.
const BRIEFLY: Duration = Duration::from_secs(20);
/// All of those together.
pub const LONGEST_CONVERSATION: Duration = Duration::from_secs(45 * 60);
/// As many as Microsoft 365 allows.
const USUAL_CONNECTIONS: usize = 3;

#[derive(Default)]
pub struct ServerOptions<'a> {
    /// Further certificates to trust.
    pub authorities_pem: Option<&'a [u8]>,
    pub connections: Option<usize>,
    pub oauth2: Option<Oauth2>,
}

/// Each with the server's answer, or else with what went wrong.
pub enum Outcome {
    Accepted(String),
    Refused(String),
    Deferred(String),
    /// Other mails had every connection.
    Queued {
        is_moving: bool,
    },
}

enum Login {
    None,
    Password(Credentials),
    Token(String, Box<Tokens>),
}

pub struct Server {
    host: String,
    port: u16,
    tls: Tls,
    login: Login,
    pool: Pool,
}

fn is_local(host: &Host<impl AsRef<str>>) -> bool {
    match host {
        Host::Domain(name) => name.as_ref() == "localhost",
        Host::Ipv4(address) => address.is_loopback(),
        Host::Ipv6(address) => address.is_loopback(),
    }
}

/// The TLS library reads only the first of a file.
fn certificates(pem: &[u8]) -> anyhow::Result<Vec<&[u8]>> {
    let parts = std::str::from_utf8(pem).unwrap_or_default().split_inclusive("-----END CERTIFICATE-----");
    let all = Vec::from_iter(
        parts.filter_map(|own| Some(&own.as_bytes()[own.find("-----BEGIN CERTIFICATE-----")?..])),
    );
    ensure!(!all.is_empty(), "mail.ca_file holds no certificate");
    Ok(all)
}

async fn within<T>(limit: Duration, step: impl Future<Output = Result<T, Error>>) -> anyhow::Result<T> {
    Ok(timeout(limit, step).await.context("the mail server did not answer in time")??)
}

async fn close(mut connection: AsyncSmtpConnection) {
    let _ = timeout(Duration::from_secs(2), connection.abort()).await;
}

/// The code and the text, if the server has said no.
fn refusal(cause: &anyhow::Error) -> Option<(u16, String)> {
    let error = cause.downcast_ref::<Error>()?;
    Some((
        error.status()?.into(),
        std::error::Error::source(error).map(ToString::to_string).unwrap_or_default(),
    ))
}

fn describe(cause: &anyhow::Error) -> String {
    match refusal(cause) {
        Some((code, text)) => format!("{code} {text}"),
        // Its own text includes its source's.
        None if cause.chain().next().is_some_and(|first| first.is::<Error>()) => cause.to_string(),
        None => format!("{cause:#}"),
    }
}

impl Server {
    /// `sender` is the mailbox to log in to with a token, unless `url` names a user.
    pub fn new(url: &str, sender: &str, options: ServerOptions<'_>) -> anyhow::Result<Self> {
        let url =
            Url::parse(url).context("mail.smtp_url is not an address such as smtp://mail.example.org:587")?;
        let parsed = Host::parse(url.host_str().unwrap_or_default()).context("mail.smtp_url has no host")?;
        let host = parsed.to_string().trim_matches(['[', ']']).to_owned();
        let authorities = options.authorities_pem.map(certificates).transpose()?.unwrap_or_default();
        let mut trust = TlsParameters::builder(host.clone());
        for pem in &authorities {
            trust = trust.add_root_certificate(
                Certificate::from_pem(pem).context("mail.ca_file has a damaged certificate")?,
            );
        }
        let (tls, usual_port) = match (url.scheme(), url.query()) {
            ("smtps", None) => (Tls::Wrapper(trust.build()?), 465),
            ("smtp", None) if is_local(&parsed) => (Tls::None, 25),
            ("smtp", Some("tls=none")) => (Tls::None, 25),
            ("smtp", Some("tls=opportunistic")) => (Tls::Opportunistic(trust.build()?), 587),
            ("smtp", None | Some("tls=required")) => (Tls::Required(trust.build()?), 587),
            _ => bail!(
                "mail.smtp_url must be smtps://…, or smtp://… with at most ?tls=required, opportunistic or none"
            ),
        };
        let decode = |text| percent_decode_str(text).decode_utf8_lossy().into_owned();
        let login = match (options.oauth2, url.password()) {
            (Some(settings), _) => {
                let user = if url.username().is_empty() { sender.to_owned() } else { decode(url.username()) };
                Login::Token(user, Box::new(Tokens::new(settings, &authorities)?))
            }
            (None, Some(password)) => {
                Login::Password(Credentials::new(decode(url.username()), decode(password)))
            }
            (None, None) => Login::None,
        };
        let pool = Pool::new(options.connections.unwrap_or(USUAL_CONNECTIONS).clamp(1, MOST_CONNECTIONS));
        Ok(Self { host, port: url.port().unwrap_or(usual_port), tls, login, pool })
    }

    pub async fn check(&self) -> anyhow::Result<()> {
        close(self.connect().await.map_err(|cause| anyhow!(describe(&cause)))?).await;
        Ok(())
    }

    async fn connect(&self) -> anyhow::Result<AsyncSmtpConnection> {
        let (address, hello) = ((self.host.as_str(), self.port), ClientId::default());
        let mut connection = if let Tls::Wrapper(trust) = &self.tls {
            let opening = AsyncSmtpConnection::connect_tokio1(
                address,
                Some(BRIEFLY),
                &hello,
                Some(trust.clone()),
                None,
            );
            within(FOR_A_COMMAND, opening).await?
        } else {
            let opened =
                timeout(BRIEFLY, TcpStream::connect(address)).await.map_err(std::io::Error::from).flatten();
            let stream = opened.with_context(|| format!("cannot connect to {}:{}", self.host, self.port))?;
            // The dot that ends a message is written by itself, and would wait for the rest to be acknowledged.
            stream.set_nodelay(true)?;
            within(FOR_A_COMMAND, AsyncSmtpConnection::connect_with_transport(Box::new(stream), &hello))
                .await?
        };
        match &self.tls {
            Tls::Opportunistic(_) if !connection.can_starttls() => {}
            Tls::Opportunistic(trust) | Tls::Required(trust) => {
                within(FOR_A_COMMAND, connection.starttls(trust.clone(), &hello)).await?
            }
            _ => {}
        }
        match &self.login {
            Login::None => {}
            Login::Password(own) => {
                drop(within(FOR_A_COMMAND, connection.auth(DEFAULT_MECHANISMS, own)).await?)
            }
            Login::Token(user, tokens) => {
                let own = Credentials::new(user.clone(), tokens.get().await?);
                if let Err(cause) = within(FOR_A_COMMAND, connection.auth(&[Mechanism::Xoauth2], &own)).await
                {
                    tokens.discard().await;
                    bail!("the login as {user} with XOAUTH2 failed: {}", describe(&cause));
                }
            }
        }
        Ok(connection)
    }

    pub async fn send(&self, message: &Message) -> Outcome {
        let Some(turn) = self.pool.turn().await else {
            return Outcome::Queued { is_moving: self.pool.is_moving() };
        };
        let content = message.formatted();
        let mut connection = match self.begin(self.pool.take(&turn), message, &content).await {
            Ok(connection) => connection,
            Err(cause) => return Outcome::Deferred(describe(&cause)),
        };
        let (step, cause) = match finish(&mut connection, message, &content).await {
            Ok(answer) => {
                self.pool.keep(&turn, connection);
                return Outcome::Accepted(format!(
                    "{} {}",
                    answer.code(),
                    Vec::from_iter(answer.message()).join(" ")
                ));
            }
            Err(failure) => failure,
        };
        let refused = refusal(&cause);
        if refused.is_some() && within(BRIEFLY, connection.command(Rset)).await.is_ok() {
            self.pool.keep(&turn, connection);
        }
        match refused {
            Some((code, text)) if fault::is_recipients(step, code, &text) => {
                Outcome::Refused(describe(&cause))
            }
            _ => Outcome::Deferred(describe(&cause)),
        }
    }

    /// Up to the sender. Servers end a connection after so long or so many mails, so a used one may need replacing.
    async fn begin(
        &self,
        used: Option<AsyncSmtpConnection>,
        message: &Message,
        content: &[u8],
    ) -> anyhow::Result<AsyncSmtpConnection> {
        if let Some(mut connection) = used {
            match name_sender(&mut connection, message, content, BRIEFLY).await {
                Ok(()) => return Ok(connection),
                Err(_) => close(connection).await,
            }
        }
        let mut connection = self.connect().await?;
        match name_sender(&mut connection, message, content, FOR_A_COMMAND).await {
            Ok(()) => Ok(connection),
            Err(cause) => {
                close(connection).await;
                Err(cause)
            }
        }
    }
}

async fn name_sender(
    connection: &mut AsyncSmtpConnection,
    message: &Message,
    content: &[u8],
    limit: Duration,
) -> anyhow::Result<()> {
    let envelope = message.envelope();
    let is_international = envelope.to().iter().chain(envelope.from()).any(|own| !own.to_string().is_ascii());
    let needs = [
        (is_international, Extension::SmtpUtfEight, MailParameter::SmtpUtfEight),
        (!content.is_ascii(), Extension::EightBitMime, MailParameter::Body(MailBodyParameter::EightBitMime)),
    ];
    let mut parameters = Vec::new();
    for (_, extension, parameter) in needs.into_iter().filter(|(is_needed, ..)| *is_needed) {
        ensure!(
            connection.server_info().supports_feature(extension),
            "this mail needs {extension}, which the server lacks"
        );
        parameters.push(parameter);
    }
    within(limit, connection.command(Mail::new(envelope.from().cloned(), parameters))).await.map(drop)
}

async fn finish(
    connection: &mut AsyncSmtpConnection,
    message: &Message,
    content: &[u8],
) -> Result<Response, (Step, anyhow::Error)> {
    for recipient in message.envelope().to() {
        within(FOR_A_COMMAND, connection.command(Rcpt::new(recipient.clone(), Vec::new())))
            .await
            .map_err(|cause| (Step::Recipient, cause))?;
    }
    within(FOR_A_COMMAND, connection.command(Data)).await.map_err(|cause| (Step::Message, cause))?;
    within(FOR_A_MESSAGE, connection.message(content)).await.map_err(|cause| (Step::Message, cause))
}
