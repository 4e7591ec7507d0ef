//! The parameters of `/_pep/accessRequest`, and what they point at.

use crate::address::{WebAddress, decode_base64_text};
use crate::catalog::application::{Application, at_address, by_name};
use crate::catalog::policy::Policy;
use crate::{Refusal, text};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Entry {
    pub appl: Option<String>,
    pub appl_url: Option<String>,
    pub client: Option<String>,
    pub return_url: Option<String>,
    pub return_url_b64: Option<String>,
}

/// One application and client that fit the parameters.
#[derive(Clone, Debug, PartialEq)]
pub struct Target<'a> {
    pub application: &'a Application,
    pub policy: &'a Policy,
    pub return_to: Option<WebAddress>,
}

impl Entry {
    /// Everything that fits, never nothing. If several do, the person chooses.
    pub fn targets<'a>(&self, all: &'a [Application]) -> Result<Vec<Target<'a>>, Refusal> {
        let (mut targets, mut objection) = (Vec::new(), Refusal::ApplicationsDiffer);
        for application in self.applications(all)? {
            match self.targets_in(application) {
                Ok(found) => targets.extend(found),
                Err(refusal) => objection = refusal,
            }
        }
        if targets.is_empty() { Err(objection) } else { Ok(targets) }
    }

    /// Where the closing page links to, once it is known to belong to `application`.
    pub fn return_address(&self, application: &Application) -> Result<Option<WebAddress>, Refusal> {
        let check = |field, sent: &str, text: Option<String>| {
            let address = text.and_then(|text| WebAddress::parse(&text).ok());
            let address = address.ok_or_else(|| Refusal::BadValue { field, value: sent.to_owned() })?;
            if application.owns(&address) {
                return Ok(address);
            }
            let application = application.name.to_string();
            Err(Refusal::ForeignAddress { field, value: address.url().to_string(), application })
        };
        let plain = self.return_url.as_deref().map(|sent| check("returnURL", sent, Some(sent.to_owned())));
        let encoded =
            self.return_url_b64.as_deref().map(|sent| check("returnURLb64", sent, decode_base64_text(sent)));
        match (plain.transpose()?, encoded.transpose()?) {
            (Some(plain), Some(encoded)) if plain != encoded => Err(Refusal::ReturnAddressesDiffer),
            (plain, encoded) => Ok(plain.or(encoded)),
        }
    }

    fn applications<'a>(&self, all: &'a [Application]) -> Result<Vec<&'a Application>, Refusal> {
        let named = self.appl.as_deref().map(|name| found(by_name(all, name), "appl", name)).transpose()?;
        let located = self.appl_url.as_deref().map(|address| by_address(all, address)).transpose()?;
        match (named, located) {
            (Some(named), Some(located)) => {
                Ok(named.into_iter().filter(|one| located.contains(one)).collect())
            }
            (named, located) => named.or(located).ok_or(Refusal::NoApplicationGiven),
        }
    }

    fn targets_in<'a>(&self, application: &'a Application) -> Result<Vec<Target<'a>>, Refusal> {
        let return_to = self.return_address(application)?;
        let wanted = self.client.as_deref().map(text::fold);
        let targets: Vec<Target<'a>> = application
            .policies
            .iter()
            .filter(|policy| {
                wanted.as_ref().is_none_or(|wanted| *wanted == text::fold(policy.client.as_str()))
            })
            .map(|policy| Target { application, policy, return_to: return_to.clone() })
            .collect();
        let application = application.name.to_string();
        match &self.client {
            _ if !targets.is_empty() => Ok(targets),
            Some(client) => Err(Refusal::UnknownClient { value: client.clone(), application }),
            None => Err(Refusal::NoPolicy { application }),
        }
    }
}

fn found<'a>(
    applications: Vec<&'a Application>,
    field: &'static str,
    value: &str,
) -> Result<Vec<&'a Application>, Refusal> {
    if applications.is_empty() {
        Err(Refusal::UnknownApplication { field, value: value.to_owned() })
    } else {
        Ok(applications)
    }
}

fn by_address<'a>(all: &'a [Application], sent: &str) -> Result<Vec<&'a Application>, Refusal> {
    let address = WebAddress::parse(sent)
        .map_err(|_| Refusal::BadValue { field: "applURL", value: sent.to_owned() })?;
    found(at_address(all, &address), "applURL", sent)
}
