//! Kills and pauses every part under load, and compares the outcome with what the callers were told.
//! The seed fixes the cases and the order of the faults, but not how they fall together. `ops/faults` is the long run.

mod caller;
mod checker;
mod site;
mod traffic;

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::thread::sleep;
use std::time::{Duration, Instant};

use self::checker::{Outcome, Told, check};
use self::site::{Fault, Site};
use self::traffic::Traffic;
use crate::harness::*;

const CALLERS: usize = 12;
/// Settling goes on for as long as it gets anywhere in this time.
const STANDSTILL: Duration = Duration::from_secs(150);

fn setting(name: &str, usual: usize) -> usize {
    std::env::var(name).map_or(usual, |value| value.parse().unwrap())
}

/// Tells the other threads to stop, however this one ends.
struct Abort<'a>(&'a AtomicBool);

impl Drop for Abort<'_> {
    fn drop(&mut self) {
        self.0.fetch_or(std::thread::panicking(), SeqCst);
    }
}

fn run(mut site: Site) -> (Vec<Told>, Outcome) {
    let (seed, began) = (setting("FAULTS_SEED", 1) as u64, Instant::now());
    let mut random = fastrand::Rng::with_seed(seed);
    let (requests, faults) =
        (setting("FAULTS_REQUESTS", 5 * CALLERS), setting("FAULTS_COUNT", site.faults().len() + 1));
    let traffic = Traffic::prepare(&mut site, requests, seed);
    let (done, dealt, aborted) = (AtomicUsize::new(0), AtomicUsize::new(0), AtomicBool::new(false));
    // Neither side runs far ahead, so that every fault meets traffic.
    let hold_until = |may_go: &dyn Fn() -> bool| {
        while !may_go() {
            assert!(!aborted.load(SeqCst), "another thread has failed");
            sleep(Duration::from_millis(20));
        }
    };
    std::thread::scope(|scope| {
        for caller in 0..CALLERS {
            let (traffic, done, dealt, aborted, hold_until) =
                (&traffic, &done, &dealt, &aborted, &hold_until);
            scope.spawn(move || {
                let _abort = Abort(aborted);
                for case in (caller..requests).step_by(CALLERS) {
                    hold_until(&|| dealt.load(SeqCst) > case * faults / requests);
                    traffic.play(case);
                    done.fetch_add(1, SeqCst);
                }
            });
        }
        let (_abort, mut deck) = (Abort(&aborted), Vec::new());
        for number in 0..faults {
            hold_until(&|| done.load(SeqCst) + requests / faults / 2 + 2 >= number * requests / faults);
            if deck.is_empty() {
                deck = site.faults();
                random.shuffle(&mut deck);
            }
            let fault = if number == faults / 2 { Fault::DeleteEngineState } else { deck.pop().unwrap() };
            dealt.fetch_add(1, SeqCst);
            sleep(Duration::from_millis(random.u64(20..300)));
            println!("{:>5} s, {:>5} requests: {fault:?}", began.elapsed().as_secs(), done.load(SeqCst));
            site.suffer(fault, || {
                if fault.hits_the_engine() {
                    traffic.probe();
                }
                sleep(Duration::from_millis(random.u64(200..1500)));
            });
        }
    });
    let (told, outcome) = settle(&site, &traffic);
    println!(
        "{} faults, seed {seed}, {} s: {}",
        faults,
        began.elapsed().as_secs(),
        checker::summary(&told, &outcome)
    );
    println!("{} calls got no answer or a server error, and were repeated", traffic.repeats());
    (told, outcome)
}

fn settle(site: &Site, traffic: &Traffic) -> (Vec<Told>, Outcome) {
    let (mut fewest, mut since) = (usize::MAX, Instant::now());
    loop {
        let began = Instant::now();
        let outcome = Outcome::gather(site, traffic.sign_everyone_in());
        let told = traffic.told();
        let found = check(&told, &outcome);
        match found.len() {
            0 => return (told, outcome),
            count if count < fewest => (fewest, since) = (count, Instant::now()),
            count => {
                assert!(since.elapsed() < STANDSTILL, "{count} violations: {:#?}", &found[..count.min(20)])
            }
        }
        sleep(2 * began.elapsed().max(Duration::from_millis(500)));
    }
}

#[test]
fn two_web_nodes_and_two_workers_lose_nothing() {
    run(Site::cluster());
}

#[test]
fn a_single_process_loses_nothing_and_the_checker_would_notice() {
    let (told, outcome) = run(Site::single());
    let notices = |wanted: &str, damage: &dyn Fn(&mut Vec<Told>, &mut Outcome)| {
        let (mut told, mut outcome) = (told.clone(), outcome.clone());
        damage(&mut told, &mut outcome);
        assert_has(&check(&told, &outcome).join("\n"), wanted);
    };
    let live = outcome.grants.iter().find(|own| own[3] == "live" && own[2].starts_with('R')).unwrap();
    notices("lost request", &|_, own| drop(own.requests.pop()));
    notices("unexpected request", &|_, own| own.requests.push(own.requests[0].clone()));
    notices("lost decision", &|_, own| drop(own.decisions.pop()));
    notices("lost grant", &|_, own| own.grants.retain(|grant| grant != live));
    notices("unexpected grant", &|_, own| own.grants.push(live.clone()));
    notices("unexpected grant", &|told, _| {
        told.retain(|own| !matches!(own, Told::Approved { id, .. } if *id == live[0]))
    });
    notices("lost claim", &|_, own| drop(own.claims.pop()));
    notices("lost workflow", &|_, own| drop(own.workflows.pop()));
    notices("lost audit entry", &|_, own| drop(own.audit_entries.pop()));
    notices("no mail", &|_, own| own.mails.clear());
    notices("several ids", &|_, own| own.mails.values_mut().for_each(|ids| ids.extend(["other".to_owned()])));
    notices("unexpected process", &|_, own| own.processes.push(vec!["auto-role/stuck".to_owned()]));
    notices("audit log", &|_, own| own.audit_is_whole = false);
    notices("engine was down", &|told, _| told.push(Told::Probed { served: false }));
    notices("was asserted", &|told, _| {
        told.push(Told::Revoked { id: live[0].clone() });
        told.push(Told::Asserted { person: live[1].clone(), roles: vec![live[2].clone()] });
    });
}
