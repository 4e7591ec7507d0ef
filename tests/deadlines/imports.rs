//! The workflow that finishes a long import.

use placet_domain::Actor;
use placet_domain::intake::table::Kind;

use super::*;
use crate::store::imports::{crowd, cut_off};

#[test]
fn a_worker_finishes_an_import_that_was_left() {
    let time = Skipping::start();
    let left = time.fixture.import(Kind::Users, &crowd(350), cut_off()).0.unwrap().unwrap();
    time.skip(Span::minutes(1));
    time.skip(Span::minutes(1));
    time.finish(ProcessKind::Import.of(&left.id), "import");
    let progress = time.fixture.store.import_progress(&Actor::Operator, &left.id).unwrap();
    assert_eq!((progress.done, progress.is_over), (700, true));
}
