//! One browser or program: a kept-alive connection on loopback and its cookies. It is lean, because it
//! shares the cores with what it measures.

use std::collections::BTreeMap;
use std::net::Ipv4Addr;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use http_body_util::BodyExt;
use hyper::client::conn::http1::{SendRequest, handshake};
use hyper::http::request::Builder;
use hyper::{HeaderMap, Request, header};
use hyper_util::rt::TokioIo;
use serde_json::Value;
use tokio::net::TcpStream;
use url::form_urlencoded;

/// Servers close a silent connection, so one that has rested is replaced.
const REST: Duration = Duration::from_secs(2);
const TIMEOUT: Duration = Duration::from_secs(60);

pub struct Agent {
    port: u16,
    connection: Option<(SendRequest<String>, Instant)>,
    pub cookies: BTreeMap<String, String>,
    pub authorization: Option<String>,
}

pub struct Answer {
    pub status: u16,
    headers: HeaderMap,
    pub body: String,
}

impl Agent {
    pub fn new(port: u16) -> Self {
        Self { port, connection: None, cookies: BTreeMap::new(), authorization: None }
    }

    pub async fn get(&mut self, address: &str) -> Result<Answer> {
        self.send(Request::get(path_of(address)), String::new()).await
    }

    pub async fn post_form(&mut self, address: &str, fields: &[(&str, &str)]) -> Result<Answer> {
        let head = Request::post(path_of(address));
        self.send(head.header(header::CONTENT_TYPE, "application/x-www-form-urlencoded"), encode(fields))
            .await
    }

    pub async fn post_json(&mut self, path: &str, body: &Value) -> Result<Answer> {
        self.send(Request::post(path).header(header::CONTENT_TYPE, "application/json"), body.to_string())
            .await
    }

    /// Follows redirects for as long as they stay on this server.
    pub async fn follow(&mut self, mut answer: Answer) -> Result<Answer> {
        let origin = format!("http://127.0.0.1:{}/", self.port);
        for _ in 0..10 {
            match answer.header("location") {
                Ok(next) if next.starts_with('/') || next.starts_with(&origin) => {
                    answer = self.get(next).await?
                }
                _ => break,
            }
        }
        Ok(answer)
    }

    pub async fn send(&mut self, mut head: Builder, body: String) -> Result<Answer> {
        head = head.header(header::HOST, format!("127.0.0.1:{}", self.port));
        if let Some(value) = &self.authorization {
            head = head.header(header::AUTHORIZATION, value);
        }
        if !self.cookies.is_empty() {
            let pairs = self.cookies.iter().map(|(name, value)| format!("{name}={value}"));
            head = head.header(header::COOKIE, Vec::from_iter(pairs).join("; "));
        }
        let answer = tokio::time::timeout(TIMEOUT, self.exchange(head.body(body)?)).await??;
        for line in answer.headers.get_all(header::SET_COOKIE) {
            match line.to_str()?.split(';').next().and_then(|pair| pair.split_once('=')) {
                Some((name, "")) => self.cookies.remove(name),
                Some((name, value)) => self.cookies.insert(name.to_owned(), value.to_owned()),
                None => None,
            };
        }
        Ok(answer)
    }

    async fn exchange(&mut self, request: Request<String>) -> Result<Answer> {
        let mut sender = match self.connection.take() {
            Some((sender, used)) if used.elapsed() < REST && !sender.is_closed() => sender,
            _ => {
                let stream = TcpStream::connect((Ipv4Addr::LOCALHOST, self.port)).await?;
                stream.set_nodelay(true)?;
                let (sender, connection) = handshake(TokioIo::new(stream)).await?;
                tokio::spawn(connection);
                sender
            }
        };
        sender.ready().await?;
        let (head, body) = sender.send_request(request).await?.into_parts();
        let body = String::from_utf8(body.collect().await?.to_bytes().into())?;
        self.connection = Some((sender, Instant::now()));
        Ok(Answer { status: head.status.as_u16(), headers: head.headers, body })
    }
}

impl Answer {
    pub fn is(self, status: u16) -> Result<Self> {
        ensure!(self.status == status, "expected {status}, got {}: {:.600}", self.status, self.body);
        Ok(self)
    }

    pub fn has(self, text: &str) -> Result<Self> {
        ensure!(self.body.contains(text), "{text:?} is not in the answer: {:.3000}", self.body);
        Ok(self)
    }

    pub fn header(&self, name: &str) -> Result<&str> {
        let value = self.headers.get(name);
        Ok(value
            .with_context(|| format!("no {name} in the answer {}: {:.600}", self.status, self.body))?
            .to_str()?)
    }

    /// A parameter of the address that it redirects to.
    pub fn onward(&self, name: &str) -> Result<String> {
        let address = self.header("location")?;
        let mut pairs = form_urlencoded::parse(address.split_once('?').unwrap_or_default().1.as_bytes());
        Ok(pairs.find(|(key, _)| key == name).with_context(|| format!("no {name} in {address}"))?.1.into())
    }

    /// The value of a form's field.
    pub fn field(&self, name: &str) -> Result<String> {
        let value = between(&self.body, &format!("name=\"{name}\" value=\""), "\"")?;
        Ok(value.replace("&#x3D;", "=").replace("&amp;", "&"))
    }

    pub fn json(&self) -> Result<Value> {
        Ok(serde_json::from_str(&self.body)?)
    }
}

pub fn encode(fields: &[(&str, &str)]) -> String {
    form_urlencoded::Serializer::new(String::new()).extend_pairs(fields).finish()
}

pub fn between<'a>(text: &'a str, start: &str, end: &str) -> Result<&'a str> {
    let found = text.split_once(start).and_then(|(_, rest)| rest.split_once(end));
    Ok(found.with_context(|| format!("{start:?} is not in: {text:.2000}"))?.0)
}

fn path_of(address: &str) -> &str {
    address.strip_prefix("http://").and_then(|rest| rest.find('/').map(|at| &rest[at..])).unwrap_or(address)
}
