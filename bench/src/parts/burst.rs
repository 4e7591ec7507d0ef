//! A burst of requests: how fast it is accepted, what people notice while it drains, and what it costs
//! once all of it waits for the approver.

use std::cell::{Cell, RefCell};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

use super::approvals::{LONGER, approve, approvers, ask, click_for_auto_role, settle};
use crate::load::{CROWD, Rig, Round, Rounds, repeat};
use crate::report::Target::{AtLeast, Under};
use crate::report::{Report, Series};
use crate::site::{Node, TECHNICAL};
use crate::{Options, reference};

const LONGEST_DRAIN: Duration = Duration::from_secs(1800);
const UNASKED: &str = "access_requests r WHERE state = 'pending' AND application_id = 'ledger' \
    AND id NOT IN (SELECT request_id FROM mail_deliveries WHERE state = 'sent' AND request_id IS NOT NULL)";

/// Placet's share of one core, and the engine's.
fn idle_load(node: &Node<'_>, rig: &Rig) -> Result<[Series; 2]> {
    let (processes, window) = ([node.placet(), node.engine()?], rig.round * 2);
    // Each step that has run leaves a timeout behind, which the engine looks at once.
    std::thread::sleep(Duration::from_secs(35));
    let mut shares = [Vec::new(), Vec::new()];
    for _ in 0..rig.rounds {
        let before = [processes[0].processor_time()?, processes[1].processor_time()?];
        std::thread::sleep(window);
        for ((process, before), shares) in processes.iter().zip(before).zip(&mut shares) {
            shares.push(100.0 * (process.processor_time()? - before).div_duration_f64(window));
        }
    }
    Ok(shares.map(|shares| Series::new("%", shares)))
}

pub fn measure(options: &Options, node: &Node<'_>, rig: &Rig, report: &mut Report) -> Result<()> {
    let [placet_before, engine_before] = idle_load(node, rig)?;
    let [engine] =
        rig.take_turns([&mut |length| reference::run(node, reference::SHORTEST, length * LONGER)])?;

    let (application, mut approver) =
        (rig.wait(node.bearers("ledger", TECHNICAL))?, rig.wait(approvers(node))?());
    let mut applications = Vec::from_iter((0..CROWD).map(|_| application()));
    let (began, asked, ids, mut shares) =
        (Instant::now(), Cell::new(0), RefCell::new(Vec::new()), Vec::new());
    for share in 1..=rig.rounds {
        let submit = async |application: &mut crate::agent::Agent| {
            let id = ask(application, node.site.people - 1 - asked.replace(asked.get() + 1)).await?;
            ids.borrow_mut().push(id);
            Ok(())
        };
        shares.push(rig.wait(repeat(&mut applications, submit, |_| {
            asked.get() < options.waiting * share / rig.rounds
        }))?);
    }
    report.compare(
        "Accepting a burst",
        Rounds(shares).rate(),
        ("two empty steps", engine.rate()),
        AtLeast(20.0),
    );

    let (mut clicks, mut decisions, mut early_memory) = (Round::default(), Round::default(), None);
    while let unasked @ 1.. = node.count(UNASKED)? {
        ensure!(began.elapsed() < LONGEST_DRAIN, "the backlog does not drain");
        if unasked < options.waiting * 4 / 5 && early_memory.is_none() {
            early_memory = Some(node.placet().megabytes("VmRSS")?);
        }
        clicks.latencies.push(rig.wait(click_for_auto_role(node))?);
        // The newest, whose workflow is the last in line.
        let (id, clicked) = (ids.borrow_mut().pop().context("none is left")?, Instant::now());
        rig.wait(approve(&mut approver, &id))?;
        decisions.latencies.push(clicked.elapsed());
        std::thread::sleep(Duration::from_secs(3));
    }
    report.add(
        "The backlog drains at",
        Series::new("/s", [options.waiting as f64 / began.elapsed().as_secs_f64()]),
        None,
    );
    report.add("AutoRole meanwhile, p95", Rounds(vec![clicks]).percentile(95), Under(1000.0));
    report.add("A decision meanwhile, p95", Rounds(vec![decisions]).percentile(95), Under(1000.0));

    rig.wait(settle(node, LONGEST_DRAIN))?;
    let memory = Series::new(" MB", [node.placet().megabytes("VmRSS")?]);
    report.compare(
        "Memory, all waiting",
        memory,
        ("a fifth waiting", Series::new(" MB", early_memory)),
        Under(1.2),
    );
    let [placet, engine] = idle_load(node, rig)?;
    for (who, after, before) in
        [("Idle CPU", placet, placet_before), ("The engine's idle CPU", engine, engine_before)]
    {
        report.add(&format!("{who}, before the burst"), before, None);
        report.add(&format!("{who}, all waiting"), after, None);
    }
    Ok(())
}
