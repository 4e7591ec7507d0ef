//! The pages about directories.

use placet_domain::intake::sync::account::{Account, Entry};
use placet_domain::intake::sync::run::{Fault, Kind, Note, Order, Outcome, Run, Status};
use placet_domain::people::link::Standing;
use placet_domain::sign_in::session::Lockout;

use super::*;
use crate::pages::sync::*;

fn fault() -> Fault {
    Refusal::ReadIncomplete { cause: text() }.into()
}

pub fn status(is_well: bool) -> Status {
    let entry = json!({"id": "corp", "name": HOSTILE, "preset": "openldap", "url": "ldaps://ldap.example.org", "people": "dc=org", "sign_in": true, "every": is_well.then_some("15m")});
    let read_at = is_well.then(Timestamp::default);
    Status {
        directory: serde_json::from_value(entry).unwrap(),
        read_at,
        fully_read_at: read_at,
        failure: (!is_well).then(fault),
        is_running: is_well,
        is_stale: true,
        waiting: 60,
    }
}

impl Renderer {
    pub(super) fn sync_pages(&mut self) {
        self.check(DirectoryList { directories: vec![status(true), status(false)] });
        let details = [
            "username",
            "email",
            "name",
            "given_name",
            "family_name",
            "language",
            "manager",
            "disabled",
            "expired",
            "vanished",
        ];
        let details = Vec::from_iter(
            details
                .map(str::to_owned)
                .into_iter()
                .chain(["attributes", "groups"].map(|own| format!("{own}.{HOSTILE}"))),
        );
        let note = |kind: &Kind| Note {
            members: Some((1, 2)),
            fault: Some(fault()),
            ..Note::about(*kind, &person(), details.clone())
        };
        let notes =
            Vec::from_iter(Kind::VARIANTS.iter().map(note).chain([Note::new(Kind::GroupAdded, HOSTILE)]));
        let outcomes = [
            None,
            Some(Outcome::default()),
            Some(Outcome { failure: Some(fault()), ..Outcome::default() }),
            Some(Outcome {
                counts: Kind::VARIANTS.iter().map(|kind| (*kind, 2)).collect(),
                ..Outcome::default()
            }),
        ];
        let runs = Vec::from_iter(outcomes.into_iter().zip(0..).map(|(outcome, number)| Run {
            id: "run".parse().unwrap(),
            order: (number != 1).then_some(Order { is_preview: true, ..Order::default() }),
            created_at: Timestamp::default(),
            outcome,
        }));
        for is_well in [true, false] {
            let account = Account {
                dn: text(),
                standing: Standing::Expired,
                attributes: [(text(), text())].into(),
                ..Account::default()
            };
            let people = vec![Entry {
                account,
                faults: vec![Refusal::BadEmail { value: text() }],
                ..Entry::default()
            }];
            let sample = Sample {
                people,
                groups: vec![text()],
                lockout: is_well.then_some(Lockout { threshold: 3, window: Lockout::USUAL_WINDOW }),
            };
            let tests = vec![
                ServerTest { server: text(), fault: Some(fault()), sample: None },
                ServerTest { server: text(), fault: None, sample: Some(sample) },
            ];
            self.check(SyncPage {
                status: status(is_well),
                waiting: notes.clone(),
                tests,
                runs: runs.clone(),
                next: "run".parse().ok(),
                refusal: None,
            });
            runs.iter().for_each(|run| self.check(RunPage::new(status(is_well), run.clone(), notes.clone())));
        }
    }
}
