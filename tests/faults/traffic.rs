//! The cases that callers play. A person's cases are played by one thread, so they have an order.

use std::sync::Mutex;
use std::sync::atomic::Ordering::Relaxed;

use placet_domain::Span;
use placet_store::Clock;

use super::CALLERS;
use super::caller::Caller;
use super::checker::Told;
use super::site::Site;
use crate::harness::*;

const CASES_PER_PERSON: usize = 50;
const RENAME_EVERY: usize = 47;

pub struct Traffic {
    seed: u64,
    nodes: Vec<String>,
    people: Vec<Caller>,
    approvers: [Caller; 2],
    lead: Caller,
    application: Caller,
    automatic: Caller,
    told: Mutex<Vec<Told>>,
}

fn catalog(people: usize, requests: usize) -> String {
    let user = |name: String| {
        let duties = if name == "lead" { "'data-quality-lead', 'admin'" } else { "" };
        format!(
            "{{ username = '{name}', federation_id = '{name}', name = '{name}', email = '{name}@example.org', password = '{PASSWORD}', platform_roles = [{duties}] }}"
        )
    };
    let users = (0..people)
        .map(|number| format!("p{number}"))
        .chain(["a0", "a1", "lead", "probe"].map(Into::into))
        .map(user);
    let roles = Vec::from_iter((0..CASES_PER_PERSON).map(|number| format!("R{number}")));
    let names = Vec::from_iter((0..requests).step_by(RENAME_EVERY).map(|case| format!("New {case}")));
    let common = "secret = 'a-secret-0123456789'\nail_lookup = true\noidc.redirect_uris = ['https://example.org/back']";
    format!(
        "sml = {names:?}\nclients = [{{ id = 'C', name = 'C' }}]\nusers = [{}]\n\
        [[applications]]\nid = 'main'\nname = 'Main'\ngovernance_api = true\n{common}\nroles = {roles:?}\n\
        policies = [{{ client = 'C', stages = [{{ approvers = ['a0', 'a1'], quorum = 2 }}] }}]\n\
        [[applications]]\nid = 'auto'\nname = 'Auto'\n{common}\nroles = ['Automatic']\npolicies = [{{ client = 'C', auto_roles = ['Automatic'] }}]",
        Vec::from_iter(users).join(", ")
    )
}

impl Traffic {
    pub fn prepare(site: &mut Site, requests: usize, seed: u64) -> Self {
        let people = requests.div_ceil(CASES_PER_PERSON).next_multiple_of(CALLERS);
        site.heal();
        std::fs::write(site.path("catalog.toml"), catalog(people, requests)).unwrap();
        succeed(site.command().arg("apply").arg(site.path("catalog.toml")));
        let person = |name: &str| Caller::new(&site.nodes, Some(name), "main");
        Self {
            seed,
            nodes: site.nodes.clone(),
            people: (0..people).map(|number| person(&format!("p{number}"))).collect(),
            approvers: ["a0", "a1"].map(person),
            lead: person("lead"),
            application: Caller::new(&site.nodes, None, "main"),
            automatic: Caller::new(&site.nodes, None, "auto"),
            told: Mutex::default(),
        }
    }

    pub fn told(&self) -> Vec<Told> {
        self.told.lock().unwrap().clone()
    }

    pub fn repeats(&self) -> usize {
        let all =
            self.people.iter().chain(&self.approvers).chain([&self.lead, &self.application, &self.automatic]);
        all.map(|caller| caller.repeats.load(Relaxed)).sum()
    }

    fn note(&self, told: Told) {
        self.told.lock().unwrap().push(told);
    }

    pub fn play(&self, case: usize) {
        let mut random = fastrand::Rng::with_seed(self.seed << 32 | case as u64);
        let (number, round) = (case % self.people.len(), case / self.people.len());
        let person = format!("p{number}");
        if round == 1 {
            self.request(&self.automatic, "auto", &person, "Automatic");
        } else {
            self.see_through(
                self.request(&self.application, "main", &person, &format!("R{round}")),
                &mut random,
            );
        }
        if case.is_multiple_of(RENAME_EVERY) {
            self.rename(&person, case);
        } else if random.u8(..4) == 0 {
            let value = format!("V{case}");
            // An unanswered write could still arrive after the removal, and would rightly stand.
            if self.write(&person, &value) && random.bool() {
                self.application.call(
                    "PATCH",
                    &format!("/users/{person}/ail"),
                    || json!({"remove": [value]}),
                    "",
                );
                self.note(Told::Removed { person, value });
            }
        }
        if random.bool() {
            self.sign_in(number, "main");
        }
    }

    fn request(&self, caller: &Caller, application: &str, person: &str, role: &str) -> String {
        let body = || json!({"user": person, "application": application, "roles": [role]});
        let id = caller.call("POST", "/access-requests", body, &format!("{person} {role}")).body["id"]
            .as_str()
            .unwrap()
            .to_owned();
        self.note(Told::Requested { id: id.clone(), person: person.to_owned(), role: role.to_owned() });
        id
    }

    fn see_through(&self, id: String, random: &mut fastrand::Rng) {
        let step = |caller: &Caller, step: &str, body: Value| {
            caller.call("POST", &format!("/access-requests/{id}/{step}"), || body.clone(), "")
        };
        let approve = |number: usize| {
            step(&self.approvers[number], "decisions", json!({"decision": "approve"}));
            self.note(Told::Approved { id: id.clone(), by: format!("a{number}") });
        };
        match random.u8(..20) {
            0 => approve(0),
            1..3 => {
                approve(0);
                step(&self.approvers[1], "decisions", json!({"decision": "deny"}));
                self.note(Told::Denied { id, by: "a1".to_owned() });
            }
            3..5 => {
                step(&self.application, "withdrawal", json!({}));
                self.note(Told::Withdrawn { id });
            }
            fate => {
                race(2, approve);
                if fate < 9 {
                    step(&self.approvers[0], "revocation", json!({"reason": "No longer needed"}));
                    self.note(Told::Revoked { id });
                }
            }
        }
    }

    /// Whether the first try was answered.
    fn write(&self, person: &str, value: &str) -> bool {
        let answer =
            self.application.call("PATCH", &format!("/users/{person}/ail"), || json!({"add": [value]}), "");
        self.note(Told::Written { person: person.to_owned(), value: value.to_owned() });
        !answer.was_repeated
    }

    fn rename(&self, person: &str, case: usize) {
        let (old, new) = (format!("Old {case}"), format!("New {case}"));
        self.write(person, &old);
        let mut answer = self.lead.call("POST", "/renames", || json!({"old": old, "new": new}), "");
        if answer.status >= 300 {
            answer = self.lead.call("GET", "/renames", || Value::Null, "");
        }
        let made = answer.body["items"].as_array().unwrap().iter().find(|own| own["old"] == old).unwrap();
        let id = made["id"].as_str().unwrap().to_owned();
        let agree = || json!({"step": "agree", "cutover_at": Clock::default().now() + Span::seconds(3)});
        self.approvers[0].call("POST", &format!("/renames/{id}/steps"), agree, "");
        self.note(Told::Renamed { id, person: person.to_owned(), old, new });
    }

    /// Gives a row of person and role for each role that it carried.
    fn sign_in(&self, number: usize, application: &str) -> Vec<Vec<String>> {
        let caller = &self.people[number];
        let claims =
            jwt_part(&caller.insist("a sign-in", || caller.tokens(application, "openid")).0["id_token"], 1);
        let (person, roles): (_, Vec<String>) =
            (format!("p{number}"), serde_json::from_value(claims["roles"].clone()).unwrap());
        self.note(Told::Asserted { person: person.clone(), roles: roles.clone() });
        roles.into_iter().map(|role| vec![person.clone(), role]).collect()
    }

    pub fn sign_everyone_in(&self) -> Vec<Vec<String>> {
        (0..self.people.len())
            .flat_map(|number| ["main", "auto"].map(|own| self.sign_in(number, own)).concat())
            .collect()
    }

    /// With no second try.
    pub fn probe(&self) {
        let signs_in = Caller::new(&self.nodes, Some("probe"), "main").tokens("main", "openid").is_some();
        let read =
            Caller::new(&self.nodes, None, "main").try_call("GET", "/users/probe/ail", &Value::Null, "");
        self.note(Told::Probed { served: signs_in && read.is_some_and(|(status, _)| status == 200) });
    }
}
