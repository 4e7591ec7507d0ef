//! The PEP's own endpoints, with the test in the proxy's place.

use crate::harness::*;

const HOST: &str = "gate.example.org";

struct Gate<'a> {
    browser: &'a Browser,
    /// The cookies of the application's host.
    cookies: String,
}

impl Gate<'_> {
    fn check(&self, query: &str, host: &str, uri: &str) -> Page {
        let request = self
            .browser
            .http
            .get(self.browser.url(&format!("/_pep/auth{query}")))
            .header("Cookie", &self.cookies);
        self.browser.send_once(
            request
                .header("X-Forwarded-Proto", "https")
                .header("X-Forwarded-Host", host)
                .header("X-Forwarded-Uri", uri),
        )
    }

    /// Follows a redirect to the application's host, as its proxy would pass it on.
    fn pass_on(&mut self, page: &Page) -> Page {
        let address = self.browser.url(&page.header("location").replace(&format!("https://{HOST}"), ""));
        let answer = self.browser.send_once(self.browser.http.get(address).header("Cookie", &self.cookies));
        self.cookies += &format!("{}; ", answer.header("set-cookie").split(';').next().unwrap());
        answer
    }

    /// As far as the redirect that carries the code.
    fn begin(&mut self, uri: &str) -> Page {
        let to_placet = self.pass_on(&self.check("", HOST, uri));
        self.browser.get(to_placet.header("location"))
    }
}

#[test]
fn the_hand_over_is_bound_to_its_browser_and_the_pass_to_its_host() {
    let placet = Placet::start();
    placet.register("other", "urls = [\"https://other.example.org/\"]");
    let browser = placet.signed_in("ann");
    let (mut gate, mut thief) = (
        Gate { browser: &browser, cookies: String::new() },
        Gate { browser: &browser, cookies: String::new() },
    );
    gate.check("", HOST, "/stats/").is(401);
    gate.check("?redirect=true", HOST, "/stats/").is(302);
    browser.get("/_pep/signIn?returnURL=https://evil.example.org/").is(400).shows("returnURL");

    let callback = gate.begin("/stats/x?y=1");
    thief.begin("/stats/");
    thief.pass_on(&callback).is(400);
    let stats =
        Application { redirect_uri: format!("https://{HOST}/stats/x?y=1"), ..placet.application("stats") };
    let verifier = gate.cookies.split(['=', ';']).nth(1).unwrap().to_owned();
    stats.exchange(&callback, &[("code_verifier", &verifier)]).expect(400);

    let done = gate.pass_on(&callback);
    assert_eq!(done.header("location"), stats.redirect_uri);
    assert!(done.header("set-cookie").starts_with("__Host-") && done.header("set-cookie").contains("Secure"));
    assert_eq!(gate.check("", HOST, "/stats/").is(200).header("x-placet-user"), "fed-ann");
    assert_has(gate.check("", HOST, "/form").is(200).header("x-placet-ail-applications"), "forms:");

    let name_elsewhere = &placet_federation::secret::hash("https://other.example.org")[..8];
    thief.cookies = gate
        .cookies
        .replace(&placet_federation::secret::hash(&format!("https://{HOST}"))[..8], name_elsewhere);
    thief.check("", "other.example.org", "/").is(401);
}

#[test]
fn an_address_that_could_be_routed_two_ways_is_refused() {
    let placet = Placet::start();
    let browser = placet.signed_in("ann");
    let mut gate = Gate { browser: &browser, cookies: String::new() };
    let callback = gate.begin("/");
    gate.pass_on(&callback);
    for uri in [
        "/%73tats/",
        "//stats/",
        "/x/../stats/",
        "/stats/%2e%2e/x",
        "/x/..%2fstats/",
        "/stats%2fx",
        "/stats;a=b/x",
        "/STATS/x",
        "/x\\..\\stats",
        "stats",
    ] {
        gate.check("", HOST, uri).is(400);
    }
    gate.check("", "unknown.example.org", "/").is(400);
    gate.check("", "gate.example.org/stats/?", "/").is(400);
    gate.check("?application=stats", HOST, "/form").is(400);
    gate.check("?application=stats", HOST, "/stats/a%20b%2Fc//d?next=../x").is(200);
    browser.get("/_pep/auth").is(400).shows("X-Forwarded-Proto");
}

#[test]
fn the_coarse_role_is_checked_in_the_chosen_client_on_every_request() {
    let placet = Placet::start();
    let policies = ["BIT", "BFS"]
        .map(|client| format!("{{ client = \"{client}\", stages = [{{ approvers = [\"bva\"] }}] }}"))
        .join(",");
    let entry = format!(
        "id = \"two\"\nname = \"Two\"\nurls = [\"https://{HOST}/two\"]\nroles = [\"In\"]\ncoarse_role = \"In\"\npolicies = [{policies}]"
    );
    assert!(placet.apply(&format!("[[applications]]\n{entry}")).0);
    let browser = placet.signed_in("ann");
    let mut gate = Gate { browser: &browser, cookies: String::new() };
    let callback = gate.begin("/two").follow("Statistical Office");
    gate.pass_on(&callback);

    let form = browser.get(gate.check("", HOST, "/two/deep").is(403).header("location"));
    let closing = form.shows("Statistical Office").press("Request access", &[]);
    assert_eq!(closing.link("Back to").unwrap(), format!("https://{HOST}/two/deep"));
    let request = closing.link("View the request").unwrap();
    placet.signed_in("bva").get(&request).press("Approve", &[]);
    assert_eq!(gate.check("", HOST, "/two").is(200).header("x-placet-client"), "BFS");

    placet.revoke(request.rsplit('/').next().unwrap());
    gate.check("", HOST, "/two").is(403);
}
