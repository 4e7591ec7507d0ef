//! Every way to sign in. The other side is always software that others wrote.

mod accounts;
mod company;
mod directory;
mod eid;
mod guards;
mod oidc_upstream;
mod passkeys;
mod saml_upstream;
mod totp;

use crate::harness::*;

const MATCHING: &str = "Do you have an account?";

impl Placet {
    #[track_caller]
    pub fn configure(&self, catalog: &str) {
        let (applied, printed) = self.apply(catalog);
        assert!(applied, "{printed}");
    }

    fn claims_of(&self, browser: &Browser) -> Value {
        self.application("stats").claims(browser, &[])
    }

    /// Whether the text is anywhere in the log, the store or the engine's histories.
    fn has_kept(&self, text: &str) -> bool {
        let mut search = std::process::Command::new("grep");
        outcome(search.args(["-rqaF", text]).args([self.path("placet-data"), self.path("placet.log")])).0
    }
}

fn is_signed_in(browser: &Browser) -> bool {
    browser.get("/account").url.path() == "/account"
}
