//! Imports that are too long for one transaction.

use std::io::Cursor;
use std::time::Instant;

use placet_domain::intake::table::date::Reading;
use placet_domain::intake::table::{Kind, Options, Outcome, Progress};
use placet_store::Oversight;

use super::*;

on_both!(
    a_fault_between_far_rows_is_found_before_anything_changes,
    others_go_on_between_batches_and_their_changes_count,
    an_import_that_is_cut_off_is_finished_before_it_is_exported_or_erased_from,
);

const DATES: Reading = Reading { zone: chrono_tz::UTC, order: None };

/// Each reports to the next, and the last to Ann.
pub fn crowd(count: usize) -> String {
    let boss =
        |number| if number + 1 == count { "ann".to_owned() } else { format!("p{}@example.org", number + 1) };
    let rows = (0..count).map(|number| format!("p{number}@example.org,P {number},{},,\n", boss(number)));
    format!("email,name,manager,username,active\n{}", String::from_iter(rows))
}

fn grants(count: usize) -> String {
    let rows = (0..count).map(|number| format!("p{number}@example.org,stats,User; R&D\n"));
    format!("user,application,role\n{}", String::from_iter(rows))
}

impl Fixture {
    /// With the faults that it has reported.
    pub fn import(
        &self,
        kind: Kind,
        table: &str,
        oversight: Oversight<'_>,
    ) -> (placet_store::Result<Option<Progress>>, Vec<Refusal>) {
        let mut table = placet_tables::Table::open(Cursor::new(table), kind, &Default::default()).unwrap();
        let (within, mut faults) = ((Options { dates: DATES, revive: false }, oversight), Vec::new());
        let mut note = |remark: placet_domain::intake::table::Remark| {
            faults.extend(remark.refusal.filter(|_| remark.outcome == Outcome::Fault))
        };
        (self.store.import_within(&self.actor("admin"), &mut table, within, Mode::Apply, &mut note), faults)
    }

    pub fn exported(&self, kind: Kind) -> usize {
        let mut rows = 0;
        self.store
            .export(&Actor::Operator, kind, DATES, &mut |cells| {
                rows += usize::from(cells[0].starts_with('p'));
                true
            })
            .unwrap();
        rows
    }
}

/// As a request that has run out of time leaves it, or a command that is killed.
pub fn cut_off() -> Oversight<'static> {
    Oversight { wait_until: Some(Instant::now()), ..Oversight::default() }
}

fn a_fault_between_far_rows_is_found_before_anything_changes(it: &Fixture) {
    let far_apart = crowd(350).replacen("p1@example.org,,", "p1@example.org,first,", 1)
        + "p0@example.org,Another,,,\nnew@example.org,New,,first,\nadmin@example.org,,,,no\np2@example.org,P 2,,,\n";
    let (outcome, faults) = it.import(Kind::Users, &far_apart, Oversight::default());
    assert_eq!(refusal(outcome), Refusal::TableHasFaults { count: 3 });
    assert!(matches!(
        faults[..],
        [Refusal::RepeatedRow { .. }, Refusal::NameTaken { .. }, Refusal::LastAdministrator]
    ));
    assert_eq!(it.exported(Kind::Users), 0);

    it.import(Kind::Users, &crowd(350), Oversight::default()).0.unwrap();
    it.stats_with("conflicts = [['User', 'Power User']]");
    let (_, faults) =
        it.import(Kind::Grants, &(grants(350) + "p0@example.org,stats,Power User"), Oversight::default());
    assert!(matches!(faults[..], [Refusal::RolesConflict { .. }]), "{faults:?}");
    assert_eq!(it.exported(Kind::Grants), 0);
}

fn others_go_on_between_batches_and_their_changes_count(it: &Fixture) {
    it.import(Kind::Users, &crowd(350), Oversight::default()).0.unwrap();
    let meanwhile = |progress: &Progress| {
        if progress.done == 500 {
            it.sign_in_to("stats");
            let address = "email = 'moved@example.org'\nname = 'P'";
            let last = it
                .store
                .find_person(&Actor::Operator, &"p349@example.org".parse().unwrap())
                .unwrap()
                .unwrap();
            it.apply(
                &format!("[[users]]\nusername = 'moved'\nfederation_id = '{}'\n{address}", last.id),
                Mode::Apply,
            )
            .unwrap();
            it.apply("[[users]]\nusername = 'p348@example.org'\nemail = 'p348@example.org'\nname = 'P'\nactive = false", Mode::Apply).unwrap();
        }
    };
    let (outcome, faults) = it.import(
        Kind::Grants,
        &grants(350),
        Oversight { progress: Some(&meanwhile), ..Oversight::default() },
    );
    let progress = outcome.unwrap().unwrap();
    assert_eq!((progress.done, progress.left_out, faults.len()), (700, 2, 2));
    assert_eq!(it.exported(Kind::Grants), 696);
}

fn an_import_that_is_cut_off_is_finished_before_it_is_exported_or_erased_from(it: &Fixture) {
    let left = it.import(Kind::Users, &crowd(350), cut_off()).0.unwrap().unwrap();
    assert_eq!((left.done, left.rows), (100, 700));
    assert_eq!(it.exported(Kind::Users), 350);
    let person =
        |name: &str| it.store.find_person(&Actor::Operator, &name.parse().unwrap()).unwrap().unwrap();
    assert_eq!(person("p0@example.org").manager, Some(person("p1@example.org").id));
    assert_eq!(it.actions(&left.id), ["import.committed", "import.finished"]);

    it.import(Kind::Grants, &grants(350), cut_off()).0.unwrap();
    it.store.erase(&Actor::Operator, &person("p349@example.org").id).unwrap();
    assert_eq!(it.store.running_imports(&Actor::Operator).unwrap(), []);
    assert_eq!(it.exported(Kind::Grants), 698);
}
