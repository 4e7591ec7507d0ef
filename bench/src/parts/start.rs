//! Starting, and memory.

use std::time::Duration;

use anyhow::Result;

use crate::Options;
use crate::load::Rig;
use crate::report::Target::Under;
use crate::report::{Report, Series};
use crate::site::{Node, Site};

pub fn measure(options: &Options, site: &Site, rig: &Rig, report: &mut Report) -> Result<()> {
    let [mut first, mut later, mut placet, mut heap, mut engine] = [(); 5].map(|()| Vec::new());
    drop(site.serve(rig)?);
    for _ in 0..rig.rounds {
        first.push(Site::empty(options, site.store)?.serve(rig)?.ready_after.as_secs_f64());
        let node = site.serve(rig)?;
        later.push(node.ready_after.as_secs_f64());
        std::thread::sleep(Duration::from_secs(3));
        placet.push(node.placet().megabytes("VmRSS")?);
        heap.push(node.placet().megabytes("RssAnon")?);
        engine.push(node.engine()?.megabytes("VmRSS")?);
    }
    report.add("Ready, first start", Series::new(" s", first), Under(2.0));
    report.add("Ready, later start", Series::new(" s", later), Under(2.0));
    report.add("Memory, idle", Series::new(" MB", placet), Under(60.0));
    report.add("Memory, idle, without the mapped code", Series::new(" MB", heap), None);
    report.add("The engine's memory, idle", Series::new(" MB", engine), None);
    Ok(())
}

/// Of the one process that has served every part.
pub fn peak_memory(node: &Node<'_>, report: &mut Report) -> Result<()> {
    report.add(
        "Memory, peak of the run",
        Series::new(" MB", [node.placet().megabytes("VmHWM")?]),
        Under(200.0),
    );
    report.add("The engine's memory, peak", Series::new(" MB", [node.engine()?.megabytes("VmHWM")?]), None);
    Ok(())
}
