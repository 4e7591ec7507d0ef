//! A sign-in that is under way. It belongs to the browser that began it, and is kept sealed in the store.

use placet_domain::sign_in::identity::{Identity, Mishap};
use placet_domain::{PersonId, UpstreamId};
use placet_federation::parameters::Parameters;
use placet_federation::secret;
use serde::{Deserialize, Serialize};

use crate::{App, Result, Visitor};

/// What another party found. It is sealed into a redirect, so it reaches only the browser that the party dealt with.
pub type Answer = std::result::Result<Identity, Mishap>;

#[derive(Serialize, Deserialize)]
pub enum Stage {
    /// The first factor was right, and the code is next.
    Code {
        person: PersonId,
        by_password: bool,
        /// A mailed link was the first factor. With neither, it was a provider.
        #[serde(default)]
        by_link: bool,
        /// Of the password as it was, so that a new one ends this attempt too.
        password_hash: String,
    },
    Elsewhere(Errand),
    Matching(Identity),
}

/// The browser is away at a provider, or at the card's listener.
#[derive(Serialize, Deserialize)]
pub struct Errand {
    pub provider: UpstreamId,
    pub secret: String,
    pub passive: bool,
    /// It adds a way in to this account, and signs nobody in.
    pub for_account: Option<PersonId>,
    pub answer: Option<Answer>,
}

#[derive(Serialize, Deserialize)]
pub struct Attempt {
    pub id: String,
    browser: String,
    query: String,
    pub stage: Stage,
}

impl Attempt {
    /// The response must carry the visitor's guest cookie.
    pub fn begin(visitor: &Visitor, query: &Parameters, stage: Stage) -> Result<Self> {
        let attempt =
            Self { id: secret::token()?, browser: visitor.browser_id(), query: query.encode(), stage };
        visitor.app.store.begin_attempt(&attempt.id, &visitor.app.seal(&attempt.id, &attempt)?)?;
        Ok(attempt)
    }

    /// `None` if it has ended or expired, or is another browser's.
    pub fn find(visitor: &Visitor, id: &str) -> Result<Option<Self>> {
        let sealed = if id.contains(char::is_control) || id.is_empty() {
            None
        } else {
            visitor.app.store.attempt(id)?
        };
        Ok(sealed
            .and_then(|sealed| visitor.app.unseal::<Self>(id, &sealed))
            .filter(|attempt| attempt.browser == visitor.browser_id()))
    }

    pub fn save(&self, app: &App) -> Result<()> {
        Ok(app.store.update_attempt(&self.id, &app.seal(&self.id, self)?)?)
    }

    pub fn query(&self) -> Parameters {
        Parameters::parse(&self.query)
    }
}

/// The query that carries an answer to its attempt.
pub fn carrying(app: &App, attempt: &str, answer: &Answer) -> Result<Parameters> {
    Ok(Parameters::default()
        .with("attempt", attempt)
        .with("answer", &app.seal(&format!("answer {attempt}"), answer)?))
}

pub fn carried(app: &App, query: &Parameters) -> Option<Answer> {
    app.unseal(&format!("answer {}", query.text("attempt")), query.text("answer"))
}
