//! Hands mails to an SMTP server, or writes them to files.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, bail};
use lettre::Address;
use lettre::message::header::{HeaderName, HeaderValue};
use lettre::message::{Mailbox, MultiPart};
use lettre::transport::smtp::authentication::Credentials;
use lettre::transport::smtp::client::{Certificate, Tls, TlsParameters};
use lettre::{AsyncSmtpTransport, AsyncTransport, Message, Tokio1Executor};
use percent_encoding::percent_decode_str;
use placet_domain::people::person::Person;
use placet_federation::secret;
use placet_store::Sending;
use placet_templates::RenderedMail;
use url::{Host, Url};

use crate::journal::connection_limit::ConnectionLimit;

/// For the whole conversation with the server.
pub const SEND_TIMEOUT: Duration = Duration::from_secs(25);

pub struct Mailer {
    from: Mailbox,
    transport: Transport,
}

enum Transport {
    Smtp(Box<AsyncSmtpTransport<Tokio1Executor>>, ConnectionLimit),
    Files(PathBuf),
}

impl Mailer {
    pub fn to_files(from: &str, folder: PathBuf) -> anyhow::Result<Self> {
        Ok(Self { from: sender(from)?, transport: Transport::Files(folder) })
    }

    /// `url` is `smtps://` for TLS or `smtp://` for STARTTLS, with a user and password if the server wants them.
    pub fn to_server(from: &str, url: &str, authority_pem: Option<&[u8]>) -> anyhow::Result<Self> {
        let url =
            Url::parse(url).context("mail.smtp_url is not an address such as smtp://mail.example.org:587")?;
        let host = Host::parse(url.host_str().unwrap_or_default()).context("mail.smtp_url has no host")?;
        let (host, is_local) = match host {
            Host::Domain(name) => (name.clone(), name == "localhost"),
            Host::Ipv4(address) => (address.to_string(), address.is_loopback()),
            Host::Ipv6(address) => (address.to_string(), address.is_loopback()),
        };
        let mut trust = TlsParameters::builder(host.clone());
        if let Some(pem) = authority_pem {
            trust = trust.add_root_certificate(
                Certificate::from_pem(pem).context("mail.ca_file holds no certificate")?,
            );
        }
        let (tls, usual_port) = match (url.scheme(), url.query()) {
            ("smtps", None) => (Tls::Wrapper(trust.build()?), 465),
            ("smtp", None) if is_local => (Tls::None, 25),
            ("smtp", Some("tls=none")) => (Tls::None, 25),
            ("smtp", Some("tls=opportunistic")) => (Tls::Opportunistic(trust.build()?), 587),
            ("smtp", None | Some("tls=required")) => (Tls::Required(trust.build()?), 587),
            _ => bail!(
                "mail.smtp_url must be smtps://…, or smtp://… with at most ?tls=required, opportunistic or none"
            ),
        };
        let port = url.port().unwrap_or(usual_port);
        let mut server = AsyncSmtpTransport::<Tokio1Executor>::builder_dangerous(host).port(port).tls(tls);
        if let Some(password) = url.password() {
            let decode = |text| percent_decode_str(text).decode_utf8_lossy().into_owned();
            server = server.credentials(Credentials::new(decode(url.username()), decode(password)));
        }
        Ok(Self {
            from: sender(from)?,
            transport: Transport::Smtp(Box::new(server.build()), ConnectionLimit::default()),
        })
    }

    /// Connects and logs in, and sends nothing.
    pub async fn check(&self) -> anyhow::Result<()> {
        let Transport::Smtp(server, _) = &self.transport else { return Ok(()) };
        let answered = tokio::time::timeout(SEND_TIMEOUT, server.test_connection()).await;
        anyhow::ensure!(
            answered.context("the mail server did not answer in time")??,
            "the mail server hung up"
        );
        Ok(())
    }

    /// The same `key` gives the same Message-ID, so a mail client folds a repeat into the first copy.
    pub async fn send(&self, key: &str, to: &Person, mail: RenderedMail) -> Sending {
        let id = secret::hash(key);
        let message = match self.compose(&id, to, mail) {
            Ok(message) => message,
            Err(cause) => return Sending::Refused(format!("{cause:#}")),
        };
        match &self.transport {
            Transport::Files(folder) => match write_file(folder, &id, &message) {
                Ok(()) => Sending::Sent,
                Err(cause) => Sending::Deferred(format!("cannot write to {}: {cause}", folder.display())),
            },
            Transport::Smtp(server, limit) => {
                let in_turn = async {
                    let _permit = limit.take().await?;
                    Some(server.send(message).await)
                };
                match tokio::time::timeout(SEND_TIMEOUT, in_turn).await.ok().flatten() {
                    Some(Ok(_)) => Sending::Sent,
                    Some(Err(cause)) if refuses_this_mail(&cause) => Sending::Refused(cause.to_string()),
                    Some(Err(cause)) => Sending::Deferred(cause.to_string()),
                    None => Sending::Deferred("the mail server did not answer in time".to_owned()),
                }
            }
        }
    }

    fn compose(&self, id: &str, to: &Person, mail: RenderedMail) -> anyhow::Result<Message> {
        // RFC 3834: keeps out-of-office replies away.
        let automatic =
            HeaderValue::new(HeaderName::new_from_ascii_str("Auto-Submitted"), "auto-generated".to_owned());
        Ok(Message::builder()
            .from(self.from.clone())
            .to(Mailbox::new(Some(to.name.to_string()), with_ascii_domain(to.email.as_str())?))
            .subject(mail.subject)
            .message_id(Some(format!("<{id}@{}>", self.from.email.domain())))
            .raw_header(automatic)
            .multipart(MultiPart::alternative_plain_html(mail.text, mail.html))?)
    }
}

/// Few servers take a domain such as `bücher.example` as it is written.
fn with_ascii_domain(address: &str) -> anyhow::Result<Address> {
    Ok(match address.rsplit_once('@').filter(|(_, domain)| !domain.is_ascii()) {
        Some((user, domain)) => Address::new(user, url::Host::parse(domain)?.to_string())?,
        None => address.parse()?,
    })
}

fn sender(from: &str) -> anyhow::Result<Mailbox> {
    from.parse().with_context(|| format!("mail.from {from:?} is not like \"Placet <placet@example.org>\""))
}

/// Only a refusal of this recipient or this message is final. One of the connection, the login, the sender
/// (5.1.7, 5.1.8) or relaying (5.7.x) is the operator's to mend, so those mails wait.
fn refuses_this_mail(error: &lettre::transport::smtp::Error) -> bool {
    let is_mendable = ["5.7.", "5.1.7", "5.1.8"].iter().any(|status| error.to_string().contains(status));
    error.status().map(u16::from).is_some_and(|code| matches!(code, 550..=553 | 556)) && !is_mendable
}

fn file_of(folder: &Path, id: &str) -> PathBuf {
    folder.join(format!("mail-{id}.eml"))
}

/// Deletes those of the mails with these keys that were written to the folder.
pub fn discard_files(folder: &Path, keys: &[String]) -> std::io::Result<()> {
    keys.iter().try_for_each(|key| match std::fs::remove_file(file_of(folder, &secret::hash(key))) {
        Err(cause) if cause.kind() == std::io::ErrorKind::NotFound => Ok(()),
        outcome => outcome,
    })
}

/// A reader of the folder never sees half a mail.
fn write_file(folder: &Path, id: &str, message: &Message) -> std::io::Result<()> {
    std::fs::create_dir_all(folder)?;
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    file.write_all(&message.formatted())?;
    file.as_file().sync_all()?;
    file.persist(file_of(folder, id))?;
    Ok(())
}
