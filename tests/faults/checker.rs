//! Works out from what the callers were told what the store and the mailboxes must hold.

use std::collections::{BTreeMap, BTreeSet};

use super::site::Site;
use crate::harness::*;

const QUORUM: usize = 2;

#[derive(Clone, Debug)]
pub enum Told {
    Requested {
        id: String,
        person: String,
        role: String,
    },
    Approved {
        id: String,
        by: String,
    },
    Denied {
        id: String,
        by: String,
    },
    Withdrawn {
        id: String,
    },
    Revoked {
        id: String,
    },
    Written {
        person: String,
        value: String,
    },
    Removed {
        person: String,
        value: String,
    },
    Renamed {
        id: String,
        person: String,
        old: String,
        new: String,
    },
    Asserted {
        person: String,
        roles: Vec<String>,
    },
    /// A sign-in and an AIL read while the engine was down.
    Probed {
        served: bool,
    },
}

type Rows = Vec<Vec<String>>;

#[derive(Clone, Default)]
pub struct Outcome {
    pub requests: Rows,
    pub decisions: Rows,
    /// Request, person, role and `live`.
    pub grants: Rows,
    pub renames: Rows,
    pub processes: Rows,
    pub workflows: Rows,
    /// Person and role, from a last sign-in of everyone.
    pub claims: Rows,
    pub audit_entries: Rows,
    /// The Message-IDs, by recipient, subject and the case that the mail links to.
    pub mails: BTreeMap<[String; 3], BTreeSet<String>>,
    pub mail_count: usize,
    pub audit_is_whole: bool,
}

impl Outcome {
    pub fn gather(site: &Site, claims: Rows) -> Self {
        let (read, all) = (site.reader(), read_mails(&site.path("mail"), "eml"));
        let mut mails = BTreeMap::<_, BTreeSet<_>>::new();
        for mail in &all {
            let link = ["/requests/", "/renames/"].iter().find_map(|path| mail.text.split_once(path));
            let about = link.map_or(mail.id.as_str(), |(_, rest)| &rest[..36]);
            mails
                .entry([mail.to.replace("@example.org", ""), mail.subject.clone(), about.to_owned()])
                .or_default()
                .insert(mail.id.clone());
        }
        Self {
            requests: read(
                "SELECT id, CASE WHEN revoked_at IS NULL THEN state ELSE 'revoked' END FROM access_requests",
            ),
            decisions: read("SELECT request_id, person_id, verdict FROM decisions"),
            grants: read(
                "SELECT coalesce(request_id, ''), person_id, role, 'live' FROM grants WHERE revoked_at IS NULL",
            ),
            renames: read("SELECT id, state FROM renames"),
            processes: read(
                "SELECT id FROM open_processes UNION ALL SELECT 'outbox of ' || process_id FROM outbox WHERE delivered_at IS NULL",
            ),
            mails,
            mail_count: all.len(),
            claims,
            workflows: site.running_workflows(),
            audit_entries: read(
                "SELECT subject, action FROM audit_log WHERE action IN ('request.submitted', 'request.decided', 'request.withdrawn', 'request.revoked')",
            ),
            audit_is_whole: outcome(site.command().args(["audit", "verify"])).0,
        }
    }
}

struct Request<'a> {
    person: &'a str,
    role: &'a str,
    approvals: usize,
    state: &'a str,
}

fn row<const WIDTH: usize>(cells: [&str; WIDTH]) -> Vec<String> {
    cells.map(str::to_owned).to_vec()
}

/// Each row counts as often as it occurs.
fn compare(what: &str, expected: &Rows, actual: &Rows) -> Vec<String> {
    let mut balance = BTreeMap::<_, i64>::new();
    expected.iter().for_each(|row| *balance.entry(row).or_default() -= 1);
    actual.iter().for_each(|row| *balance.entry(row).or_default() += 1);
    let uneven = balance.into_iter().filter(|(_, count)| *count != 0);
    uneven
        .map(|(row, count)| format!("{} {what} {row:?}", if count < 0 { "lost" } else { "unexpected" }))
        .collect()
}

/// Every violation.
pub fn check(told: &[Told], outcome: &Outcome) -> Vec<String> {
    let (mut found, mut due, mut mails) = (Vec::new(), Outcome::default(), Vec::new());
    let mut requests = BTreeMap::<&str, Request<'_>>::new();
    let (mut written, mut allowed) = (BTreeSet::<(&str, &str)>::new(), BTreeSet::<(&str, &str)>::new());
    for event in told {
        match event {
            Told::Requested { id, person, role } => {
                let state = if role == "Automatic" {
                    (allowed.insert((person, role)), "granted").1
                } else {
                    "pending"
                };
                requests.insert(id, Request { person, role, approvals: 0, state });
            }
            Told::Approved { id, by } => {
                due.decisions.push(row([id, by, "approve"]));
                let request = requests.get_mut(id.as_str()).unwrap();
                request.approvals += 1;
                if request.approvals == QUORUM {
                    request.state = "granted";
                    allowed.insert((request.person, request.role));
                }
            }
            Told::Denied { id, by } => {
                due.decisions.push(row([id, by, "deny"]));
                requests.get_mut(id.as_str()).unwrap().state = "denied";
            }
            Told::Withdrawn { id } => requests.get_mut(id.as_str()).unwrap().state = "withdrawn",
            Told::Revoked { id } => {
                let request = requests.get_mut(id.as_str()).unwrap();
                request.state = "revoked";
                allowed.remove(&(request.person, request.role));
            }
            Told::Written { person, value } => {
                [&mut written, &mut allowed].into_iter().for_each(|own| own.extend([(&**person, &**value)]))
            }
            Told::Removed { person, value } => [&mut written, &mut allowed]
                .into_iter()
                .for_each(|own| _ = own.remove(&(&**person, &**value))),
            Told::Renamed { id, person, old, new } => {
                written.remove(&(&**person, &**old));
                [&mut written, &mut allowed].into_iter().for_each(|own| own.extend([(&**person, &**new)]));
                due.renames.push(row([id, "rewritten"]));
                due.processes.push(row([&format!("rename/{id}")]));
            }
            Told::Asserted { person, roles } => {
                let undue = roles.iter().filter(|role| !allowed.contains(&(person.as_str(), role.as_str())));
                found.extend(undue.map(|role| format!("{role} was asserted for {person}")));
            }
            Told::Probed { served } => {
                found.extend((!served).then(|| "no service while the engine was down".to_owned()))
            }
        }
    }
    due.grants.extend(written.into_iter().map(|(person, value)| row(["", person, value, "live"])));
    for (id, Request { person, role, approvals, state }) in requests {
        due.requests.push(row([id, state]));
        due.audit_entries.push(row([id, "request.submitted"]));
        due.audit_entries.extend(
            ["withdrawn", "revoked"].contains(&state).then(|| row([id, &format!("request.{state}")])),
        );
        match state {
            "pending" => {
                due.processes.push(row([&format!("approval/{id}")]));
                mails.push(["a1".to_owned(), format!("{person} requests access to Main"), id.to_owned()]);
            }
            "granted" => due.grants.push(row([id, person, role, "live"])),
            _ => {}
        }
        if approvals > 0 && ["granted", "denied"].contains(&state) {
            mails.push([person.to_owned(), format!("Access to Main {state}"), id.to_owned()]);
        }
    }
    due.audit_entries.extend(due.decisions.iter().map(|own| row([&own[0], "request.decided"])));
    due.claims.extend(due.grants.iter().map(|own| own[1..3].to_vec()));
    found.extend(compare("audit entry", &due.audit_entries, &outcome.audit_entries));
    found.extend(compare("claim", &due.claims, &outcome.claims));
    found.extend(compare("workflow", &due.processes, &outcome.workflows));
    found.extend(compare("request", &due.requests, &outcome.requests));
    found.extend(compare("decision", &due.decisions, &outcome.decisions));
    found.extend(compare("grant", &due.grants, &outcome.grants));
    found.extend(compare("rename", &due.renames, &outcome.renames));
    found.extend(compare("process", &due.processes, &outcome.processes));
    found.extend(
        mails
            .iter()
            .filter(|mail| !outcome.mails.contains_key(*mail))
            .map(|mail| format!("no mail {mail:?}")),
    );
    found.extend(
        outcome
            .mails
            .iter()
            .filter(|(_, ids)| ids.len() > 1)
            .map(|(mail, _)| format!("several ids for {mail:?}")),
    );
    found.extend((!outcome.audit_is_whole).then(|| "the audit log does not verify".to_owned()));
    found
}

pub fn summary(told: &[Told], outcome: &Outcome) -> String {
    let count = |is_meant: fn(&Told) -> bool| told.iter().filter(|own| is_meant(own)).count();
    format!(
        "{} requests, {} decisions, {} AIL writes, {} renames, {} sign-ins, {} mails of which {} were repeats",
        outcome.requests.len(),
        outcome.decisions.len(),
        count(|own| matches!(own, Told::Written { .. } | Told::Removed { .. })),
        outcome.renames.len(),
        count(|own| matches!(own, Told::Asserted { .. })),
        outcome.mail_count,
        outcome.mail_count - outcome.mails.len()
    )
}
