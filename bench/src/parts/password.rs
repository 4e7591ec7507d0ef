//! Password sign-ins against the bare hash, and what they do to other requests.

use std::time::{Duration, Instant};

use anyhow::{Result, anyhow, ensure};
use argon2::{Argon2, Block, Params};
use futures::future::try_join;

use crate::data;
use crate::load::{CROWD, Rig, Round, Rounds, repeat};
use crate::process::cores;
use crate::report::Report;
use crate::report::Target::{AtLeast, Under};
use crate::site::{Node, TECHNICAL};

/// On every core, in memory that is allocated once.
fn bare_hashes(length: Duration) -> Result<Round> {
    let began = Instant::now();
    let hash_on = || {
        let (mut memory, mut count) = (vec![Block::new(); Params::DEFAULT.block_count()], 0.0);
        while began.elapsed() < length {
            Argon2::default()
                .hash_password_into_with_memory(
                    data::PASSWORD.as_bytes(),
                    &[7; 16],
                    &mut [0; 32],
                    &mut memory,
                )
                .map_err(|cause| anyhow!("{cause}"))?;
            count += 1.0;
        }
        Ok(count)
    };
    let steps = std::thread::scope(|scope| {
        let threads = Vec::from_iter((0..cores()).map(|_| scope.spawn(hash_on)));
        threads
            .into_iter()
            .map(|thread| thread.join().map_err(|_| anyhow!("hashing panicked"))?)
            .sum::<Result<f64>>()
    })?;
    Ok(Round { steps, took: began.elapsed(), latencies: Vec::new() })
}

pub fn measure(node: &Node<'_>, rig: &Rig, report: &mut Report) -> Result<()> {
    // A new browser each time: it connects, fetches the form and sends it.
    let sign_in = async |(): &mut ()| {
        let browser = node.signed_in_as(&format!("person{}", fastrand::u64(..node.site.people))).await?;
        ensure!(browser.cookies.contains_key("placet_session"), "no session");
        Ok(())
    };
    let (mut reader, mut others) = (rig.wait(node.bearers("portal", TECHNICAL))?(), Vec::new());
    let mut with_a_reader = |length: Duration| {
        let read_on = async {
            let (began, mut round) = (Instant::now(), Round::default());
            while began.elapsed() < length {
                tokio::time::sleep(Duration::from_millis(20)).await;
                let asked = Instant::now();
                super::reads::read_ail(&mut reader, node.site.people).await?;
                round.latencies.push(asked.elapsed());
            }
            Ok(round)
        };
        let (own, other) =
            rig.wait(try_join(repeat(&mut [(); CROWD as usize], sign_in, |took| took < length), read_on))?;
        others.push(other);
        Ok(own)
    };
    let [placet, bare] = rig.take_turns([&mut with_a_reader, &mut bare_hashes])?;
    report.compare("Password sign-in", placet.rate(), ("Argon2id", bare.rate()), AtLeast(0.9));
    report.add("An AIL read meanwhile, p99", Rounds(others.split_off(1)).percentile(99), Under(50.0));
    Ok(())
}
