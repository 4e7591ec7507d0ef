use std::path::{Path, PathBuf};
use std::process::Command;

use mail_parser::MessageParser;

use super::*;

#[derive(Clone, Copy)]
pub enum Security {
    Plain,
    StartTls,
    Tls,
}

pub struct Smtp {
    pub folder: PathBuf,
    /// The `[mail]` section that reaches it.
    pub settings: String,
    port: u16,
    command: Command,
    process: Option<Process>,
}

/// Makes `cert.pem` and `key.pem` in the folder.
pub fn self_signed_certificate(folder: &Path) {
    let arguments = "req -x509 -newkey rsa:2048 -nodes -days 2 -keyout key.pem -out cert.pem -subj /CN=localhost \
                     -addext subjectAltName=IP:127.0.0.1";
    succeed(Command::new("openssl").args(arguments.split_whitespace()).current_dir(folder));
}

impl Smtp {
    pub fn start(folder: &Path, security: Security) -> Self {
        std::fs::create_dir_all(folder).unwrap();
        let port = free_port();
        let (mode, url) = match security {
            Security::Plain => ("plain", format!("smtp://127.0.0.1:{port}")),
            Security::StartTls => {
                ("starttls", format!("smtp://placet:p%40ss%20word@127.0.0.1:{port}?tls=required"))
            }
            Security::Tls => ("tls", format!("smtps://placet:p%40ss%20word@127.0.0.1:{port}")),
        };
        let mut settings = format!("[mail]\nsmtp_url = \"{url}\"\nfrom = \"Placet <placet@example.org>\"\n");
        if mode != "plain" {
            self_signed_certificate(folder);
            settings += "ca_file = \"smtp/cert.pem\"\n";
        }
        let mut server = tool("python");
        server.arg(project_path("tests/peers/smtp_server.py")).arg(port.to_string()).arg(folder).arg(mode);
        let mut this = Self { folder: folder.to_owned(), settings, port, command: server, process: None };
        this.restart();
        this
    }

    /// Its connections are cut.
    pub fn restart(&mut self) {
        self.process = None;
        self.process =
            Some(Process::start(&mut self.command, &self.folder.join("log")).listening_on(self.port));
    }

    pub fn all(&self) -> Vec<Mail> {
        read_mails(&self.folder, "eml")
    }

    pub fn to(&self, username: &str) -> Vec<Mail> {
        self.all().into_iter().filter(|mail| mail.to == format!("{username}@example.org")).collect()
    }

    #[track_caller]
    pub fn await_mail(&self, username: &str, subject: &str) -> Mail {
        let find = || self.to(username).into_iter().find(|mail| mail.subject.contains(subject));
        eventually(&format!("a mail to {username} about {subject:?}"), find)
    }
}

#[derive(Debug)]
pub struct Mail {
    pub to: String,
    pub id: String,
    pub subject: String,
    pub text: String,
    pub html: String,
}

pub fn read_mails(folder: &Path, extension: &str) -> Vec<Mail> {
    let files = std::fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path());
    let mails = files.filter(|path| path.extension().is_some_and(|own| own == extension)).map(|path| {
        let bytes = std::fs::read(path).unwrap();
        let message = MessageParser::new().parse(&bytes).unwrap();
        Mail {
            to: message.to().unwrap().first().unwrap().address().unwrap().to_owned(),
            id: message.message_id().unwrap().to_owned(),
            subject: message.subject().unwrap().to_owned(),
            text: message.body_text(0).unwrap().into_owned(),
            html: message.body_html(0).unwrap().into_owned(),
        }
    });
    mails.collect()
}

impl Mail {
    /// The link in the text part that contains `part`.
    pub fn link(&self, part: &str) -> &str {
        self.text.split_whitespace().find(|word| word.starts_with("http") && word.contains(part)).unwrap()
    }

    pub fn html_links(&self) -> Vec<String> {
        let links = scraper::Selector::parse("a").unwrap();
        scraper::Html::parse_document(&self.html)
            .select(&links)
            .map(|link| link.attr("href").unwrap().to_owned())
            .collect()
    }
}
