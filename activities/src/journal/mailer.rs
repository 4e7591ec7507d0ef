//! Hands mails to an SMTP server, or writes them to files.

use std::collections::BTreeSet;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use anyhow::Context;
use lettre::message::header::{HeaderName, HeaderValue};
use lettre::message::{Mailbox, MultiPart};
use lettre::{Address, Message};
use placet_domain::people::person::Person;
use placet_federation::secret;
use placet_store::Sending;
use placet_templates::RenderedMail;

pub use super::smtp::{LONGEST_CONVERSATION, Oauth2, ServerOptions};
use super::smtp::{Outcome, Server};

/// How long a mail waits for a connection, and a check for the server.
pub const SEND_TIMEOUT: Duration = Duration::from_secs(25);

pub struct Mailer {
    from: Mailbox,
    transport: Transport,
    under_way: Mutex<BTreeSet<String>>,
}

enum Transport {
    Smtp(Box<Server>),
    Files(PathBuf),
}

/// While it is held, no other step of this worker sends that mail.
pub(super) struct Claim<'a>(&'a Mailer, String);

impl Drop for Claim<'_> {
    fn drop(&mut self) {
        self.0.under_way().remove(&self.1);
    }
}

impl From<&Outcome> for Sending {
    fn from(outcome: &Outcome) -> Self {
        match outcome {
            Outcome::Accepted(_) => Self::Sent,
            Outcome::Refused(cause) => Self::Refused(cause.clone()),
            Outcome::Deferred(cause) => Self::Deferred(cause.clone()),
            Outcome::Queued { is_moving: true } => {
                Self::Deferred("it waits for a connection to the mail server".to_owned())
            }
            Outcome::Queued { is_moving: false } => {
                Self::Deferred("the mail server did not answer in time".to_owned())
            }
        }
    }
}

impl Mailer {
    pub fn to_files(from: &str, folder: PathBuf) -> anyhow::Result<Self> {
        Ok(Self { from: sender(from)?, transport: Transport::Files(folder), under_way: Mutex::default() })
    }

    /// `url` is `smtps://` for TLS or `smtp://` for STARTTLS, with a user and password if the server wants them.
    pub fn to_server(from: &str, url: &str, authority_pem: Option<&[u8]>) -> anyhow::Result<Self> {
        Self::to_server_with(
            from,
            url,
            ServerOptions { authorities_pem: authority_pem, ..Default::default() },
        )
    }

    pub fn to_server_with(from: &str, url: &str, options: ServerOptions<'_>) -> anyhow::Result<Self> {
        let from = sender(from)?;
        let server = Server::new(url, from.email.as_ref(), options)?;
        Ok(Self { from, transport: Transport::Smtp(Box::new(server)), under_way: Mutex::default() })
    }

    /// Connects and logs in, and sends nothing.
    pub async fn check(&self) -> anyhow::Result<()> {
        let Transport::Smtp(server) = &self.transport else { return Ok(()) };
        tokio::time::timeout(SEND_TIMEOUT, server.check())
            .await
            .context("the mail server did not answer in time")?
    }

    /// The same `key` gives the same Message-ID, so a mail client folds a repeat into the first copy.
    pub async fn send(&self, key: &str, to: &Person, mail: RenderedMail) -> Sending {
        (&self.hand_over(key, to, mail).await).into()
    }

    pub(super) async fn hand_over(&self, key: &str, to: &Person, mail: RenderedMail) -> Outcome {
        let id = secret::hash(key);
        let message = match self.compose(&id, to, mail) {
            Ok(message) => message,
            Err(cause) => return Outcome::Refused(format!("{cause:#}")),
        };
        match &self.transport {
            Transport::Files(folder) => match write_file(folder, &id, &message) {
                Ok(()) => Outcome::Accepted(file_of(folder, &id).display().to_string()),
                Err(cause) => Outcome::Deferred(format!("cannot write to {}: {cause}", folder.display())),
            },
            Transport::Smtp(server) => server.send(&message).await,
        }
    }

    /// The engine repeats a step that it has lost sight of, though the server may still be answering the first.
    pub(super) fn claim(&self, key: String) -> Option<Claim<'_>> {
        let is_free = self.under_way().insert(key.clone());
        is_free.then(|| Claim(self, key))
    }

    fn under_way(&self) -> MutexGuard<'_, BTreeSet<String>> {
        self.under_way.lock().unwrap_or_else(PoisonError::into_inner)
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
