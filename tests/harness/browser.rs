//! A browser without a renderer: cookies, redirects, links and forms.

use std::sync::Arc;

use reqwest::blocking::{Client, RequestBuilder};
use reqwest::cookie::{CookieStore, Jar};
use reqwest::header::HeaderMap;
use scraper::{ElementRef, Html, Selector};
use url::Url;

use super::*;

pub type Fields<'a> = [(&'a str, &'a str)];

#[derive(Clone)]
pub struct Browser {
    pub http: Client,
    pub base: Url,
    pub jar: Arc<Jar>,
}

impl Browser {
    pub fn new(base: &str) -> Self {
        let builder = Client::builder().no_proxy().redirect(reqwest::redirect::Policy::none());
        let jar = Arc::new(Jar::default());
        Self { http: builder.cookie_provider(jar.clone()).build().unwrap(), base: base.parse().unwrap(), jar }
    }

    /// The `Cookie` header that it would send there.
    pub fn cookies(&self, address: &str) -> String {
        self.jar.cookies(&self.url(address)).unwrap().to_str().unwrap().to_owned()
    }

    pub fn url(&self, address: &str) -> Url {
        self.base.join(address).unwrap()
    }

    pub fn get(&self, address: &str) -> Page {
        self.send(self.http.get(self.url(address)))
    }

    pub fn open(&self, path: &str, query: &Fields<'_>) -> Page {
        self.send(self.http.get(self.url(path)).query(query))
    }

    pub fn post(&self, address: &str, fields: &Fields<'_>) -> Page {
        self.send(self.http.post(self.url(address)).form(fields))
    }

    /// Follows redirects on loopback, and stops at one that leads anywhere else.
    pub fn send(&self, request: RequestBuilder) -> Page {
        let page = self.send_once(request);
        match page.location() {
            Some(next)
                if next.host_str().is_some_and(|host| {
                    host.starts_with("127.") || host == "localhost" && next.port() == self.base.port()
                }) =>
            {
                self.send(self.http.get(next))
            }
            _ => page,
        }
    }

    pub fn send_once(&self, request: RequestBuilder) -> Page {
        let response = request.send().unwrap();
        let (status, url, headers) =
            (response.status().as_u16(), response.url().clone(), response.headers().clone());
        Page { browser: self.clone(), status, url, headers, body: response.text().unwrap() }
    }
}

pub struct Page {
    pub browser: Browser,
    pub status: u16,
    pub url: Url,
    pub headers: HeaderMap,
    pub body: String,
}

fn selector(css: &str) -> Selector {
    Selector::parse(css).unwrap()
}

fn words(element: ElementRef<'_>) -> String {
    element.text().collect::<String>().split_whitespace().collect::<Vec<_>>().join(" ")
}

fn value_of(control: ElementRef<'_>) -> String {
    let option = |css| control.select(&selector(css)).next();
    let chosen = option("option[selected]").or(option("option")).unwrap_or(control);
    chosen.attr("value").map_or_else(|| chosen.text().collect(), Into::into)
}

impl Page {
    pub fn header(&self, name: &str) -> &str {
        self.headers.get(name).map_or("", |value| value.to_str().unwrap())
    }

    pub fn location(&self) -> Option<Url> {
        (300..400).contains(&self.status).then(|| self.url.join(self.header("location")).unwrap())
    }

    /// A parameter of the address that it redirects to.
    #[track_caller]
    pub fn sent(&self, name: &str) -> Option<String> {
        let location = self.location().unwrap_or_else(|| panic!("no redirect: {}", self.text()));
        location.query_pairs().find(|(key, _)| key == name).map(|(_, value)| value.into_owned())
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.body).unwrap_or_else(|_| panic!("not JSON: {}", self.body))
    }

    #[track_caller]
    pub fn expect(&self, status: u16) -> Value {
        assert_eq!(self.status, status, "{}", self.body);
        self.json()
    }

    pub fn text(&self) -> String {
        words(Html::parse_document(&self.body).root_element())
    }

    #[track_caller]
    pub fn shows(&self, text: &str) -> &Self {
        assert_has(&self.text(), text);
        self
    }

    #[track_caller]
    pub fn is(&self, status: u16) -> &Self {
        assert_eq!(self.status, status, "{}", self.text());
        self
    }

    pub fn attributes(&self, css: &str, name: &str) -> Vec<String> {
        Html::parse_document(&self.body)
            .select(&selector(css))
            .filter_map(|element| element.attr(name))
            .map(Into::into)
            .collect()
    }

    pub fn link(&self, text: &str) -> Option<String> {
        let document = Html::parse_document(&self.body);
        document.select(&selector("a")).find(|link| words(*link).contains(text))?.attr("href").map(Into::into)
    }

    pub fn follow(&self, text: &str) -> Page {
        let link = self.link(text).unwrap_or_else(|| panic!("no link {text:?} in: {}", self.text()));
        self.browser.get(self.url.join(&link).unwrap().as_str())
    }

    pub fn field(&self, name: &str) -> Option<String> {
        self.attributes(&format!("[name={name}]"), "value").pop()
    }

    pub fn csrf_token(&self) -> String {
        self.attributes("[name=csrf_token]", "value").remove(0)
    }

    /// Presses the button with this text. `changes` replace what the form holds under the same names.
    #[track_caller]
    pub fn press(&self, label: &str, changes: &Fields<'_>) -> Page {
        let document = Html::parse_document(&self.body);
        let with_button = document.select(&selector("form")).find_map(|form| {
            Some((form, form.select(&selector("button")).find(|button| words(*button).contains(label))?))
        });
        let Some((form, button)) = with_button else { panic!("no button {label:?} in: {}", self.text()) };
        let controls = selector("input:not([type=checkbox], [type=radio]), input[checked], textarea, select");
        let mut fields: Vec<(&str, String)> = form
            .select(&controls)
            .chain([button])
            .filter_map(|control| Some((control.attr("name")?, value_of(control))))
            .filter(|(name, _)| changes.iter().all(|(changed, _)| changed != name))
            .collect();
        fields.extend(changes.iter().map(|(name, value)| (*name, (*value).to_owned())));
        let action = self.url.join(form.attr("action").unwrap()).unwrap();
        self.browser.send(self.browser.http.post(action).form(&fields))
    }

    pub fn sign_in(&self, username: &str) -> Page {
        self.press("Sign in", &[("username", username), ("password", PASSWORD)])
    }
}
