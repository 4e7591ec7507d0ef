//! The office's people and applications.

use std::collections::BTreeSet;

use fastrand::Rng;
use placet_domain::text::without_accents;
use serde_json::{Value, json};

pub const CLIENT: &str = "OFFICE";
/// The sample account that heads the first team, and approves for the first applications.
pub const MANAGER: &str = "fed-manager";
/// A researcher who also looks after the website.
pub const MOVER: &str = "e0045";
pub const MANAGERS_APPLICATIONS: usize = 13;
pub const ROLES: [&str; 3] = ["Reader", "Editor", "Administrator"];

const PEOPLE: usize = 2000;
const TEAM: usize = 20;
/// Each with its usual job, and the category of the applications that it works in.
pub const DEPARTMENTS: [(&str, &str, &str); 10] = [
    ("Finance", "Accountant", "Finance"),
    ("Human Resources", "HR Adviser", "People"),
    ("Research", "Analyst", "Analysis"),
    ("Permits", "Case Officer", "Public services"),
    ("Information Technology", "Engineer", "IT"),
    ("Purchasing", "Buyer", "Finance"),
    ("Planning", "Planner", "Analysis"),
    ("Inspection", "Inspector", "Public services"),
    ("Communication", "Editor", "Collaboration"),
    ("Legal Affairs", "Lawyer", "Public services"),
];
const GIVEN: &str = "Ada Aline Amir Anouk Bastian Beatrice Chiara Cédric Daan Dario Elif Elodie Emre Fatima Femke Florian Giulia Greta \
    Hugo Ilse Imane Jan Jasmin Joris Julie Kai Katrin Lars Lea Leila Livia Lorenzo Maëlle Marco Matteo Mei Milan Nadia Nils Noémie Omar \
    Paula Pieter Priya Rafael Rosa Samir Sanne Selin Simon Sofia Tariq Thijs Timo Ursula Valentin Wout Yara Yves Zoë";
const FAMILY: &str = "Achermann Aydin Bakker Baumann Bernasconi Bianchi Blanc Brunner Claes Colombo Costa Dubois Ferrari Fischer Fontana \
    Frei Gerber Girard Graf Haddad Huber Jacobs Janssens Kaufmann Kovač Lambert Lehmann Lüthi Maes Martin Meier Mertens Moreau Müller \
    Nguyen Novak Okafor Peeters Pereira Perrin Ricci Rochat Romano Rossi Santos Schmid Sharma Silva Steiner Suter Vermeulen Visser Vogel \
    Weber Widmer Willems Wyss Yilmaz Zanetti Zimmermann";

pub struct Employee {
    pub id: String,
    username: String,
    name: String,
    pub department: usize,
    manager: Option<usize>,
    pub leads: bool,
}

pub struct Tool {
    pub id: String,
    name: &'static str,
    pub category: &'static str,
    description: &'static str,
    pub approver: String,
}

pub struct Cast {
    pub people: Vec<Employee>,
    pub applications: Vec<Tool>,
}

impl Cast {
    pub fn new(dice: &mut Rng) -> Self {
        let (given, family) = (Vec::from_iter(GIVEN.split(' ')), Vec::from_iter(FAMILY.split(' ')));
        let (mut people, mut taken) = (Vec::new(), BTreeSet::new());
        while people.len() < PEOPLE {
            let (number, name) = (
                people.len(),
                format!("{} {}", given[dice.usize(..given.len())], family[dice.usize(..family.len())]),
            );
            let username = without_accents(&name).replace(' ', ".");
            let (team, lead) = (number / TEAM, number / TEAM * TEAM);
            let department = team % DEPARTMENTS.len();
            // A team's first member leads it, and a department's first team leads the others.
            let manager =
                Some(if number == lead { department * TEAM } else { lead }).filter(|own| *own != number);
            if taken.insert(username.clone()) {
                people.push(Employee {
                    id: format!("e{number:04}"),
                    username,
                    name,
                    department,
                    manager,
                    leads: number == lead,
                });
            }
        }
        (people[0].id, people[0].username, people[0].name) =
            (MANAGER.into(), "manager".into(), "Sample Manager".into());
        let tool = |(number, line): (usize, &'static str)| {
            let mut cells = line.split('|');
            let (category, name, description) = (cells.next()?, cells.next()?, cells.next()?);
            let approver = people[if number < MANAGERS_APPLICATIONS { 0 } else { number * TEAM }].id.clone();
            Some(Tool { id: name.to_lowercase().replace(' ', "-"), name, category, description, approver })
        };
        let applications = include_str!("applications.txt").lines().enumerate().filter_map(tool).collect();
        Self { people, applications }
    }

    pub fn user(&self, own: &Employee, department: usize) -> Value {
        let (department, job, _) = DEPARTMENTS[department];
        json!({
            "federation_id": own.id, "username": own.username, "name": own.name, "email": format!("{}@example.org", own.username),
            "manager": own.manager.map(|lead| &self.people[lead].id),
            "attributes": { "department": department, "title": if own.leads { "Team Lead" } else { job } },
        })
    }

    pub fn catalog(&self, base: &str) -> Value {
        let application = |(number, own): (usize, &Tool)| {
            let is_open = own.category == "Collaboration";
            let roles = json!([
                { "name": ROLES[0], "description": format!("Sees what is in {}, and changes nothing.", own.name), "risk": "low" },
                { "name": ROLES[1], "description": "Adds and changes the entries of their own department." },
                { "name": ROLES[2], "description": "Changes anyone’s entries, and the settings.", "risk": "high" },
            ]);
            let policy = json!({
                "client": CLIENT, "stages": [{ "approvers": [own.approver] }], "auto_roles": &ROLES[..usize::from(is_open)],
                "require_justification": !is_open, "max_duration": (number % 3 == 1).then_some("90d"), "remind_after": "14d",
            });
            json!({
                "id": own.id, "name": own.name, "category": own.category, "description": own.description, "roles": roles,
                "approval_only": [ROLES[2]], "policies": [policy],
                // There is no real application behind it, so it opens what a sign-in would carry.
                "home_url": format!("{base}/access/{}", own.id),
            })
        };
        json!({
            "sml": ROLES,
            "clients": [{ "id": CLIENT, "name": "Sample Office" }],
            "users": Vec::from_iter(self.people.iter().map(|own| self.user(own, own.department))),
            "applications": Vec::from_iter(self.applications.iter().enumerate().map(application)),
        })
    }
}
