//! Timed rounds of load. Those who are compared take turns, so that a slow minute hits them alike.

use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use futures::future::try_join_all;
use tokio::runtime::{Builder, Runtime};

use crate::report::Series;

/// How many callers keep a server busy, each waiting for its answer before it asks again.
pub const CROWD: u64 = 16;

pub struct Rig {
    runtime: Runtime,
    pub rounds: u64,
    pub round: Duration,
}

#[derive(Default)]
pub struct Round {
    pub steps: f64,
    pub took: Duration,
    pub latencies: Vec<Duration>,
}

pub struct Rounds(pub Vec<Round>);

/// Works for about so long.
pub type Trial<'a> = &'a mut dyn FnMut(Duration) -> Result<Round>;

impl Rig {
    pub fn new(rounds: u64, round: Duration) -> Result<Self> {
        Ok(Self { runtime: Builder::new_current_thread().enable_all().build()?, rounds, round })
    }

    pub fn wait<T>(&self, work: impl Future<Output = T>) -> T {
        self.runtime.block_on(work)
    }

    /// A trial in which each caller repeats the step.
    pub fn crowd<Caller>(
        &self,
        callers: impl IntoIterator<Item = Caller>,
        step: impl AsyncFn(&mut Caller) -> Result<()>,
    ) -> impl FnMut(Duration) -> Result<Round> {
        let mut callers = Vec::from_iter(callers);
        move |length| self.wait(repeat(&mut callers, &step, |took| took < length))
    }

    /// The first turn of each warms it up, and does not count.
    pub fn take_turns<const N: usize>(&self, mut trials: [Trial<'_>; N]) -> Result<[Rounds; N]> {
        let mut all = [(); N].map(|()| Rounds(Vec::new()));
        for turn in 0..=self.rounds {
            for (trial, rounds) in trials.iter_mut().zip(&mut all) {
                let round = trial(self.round)?;
                rounds.0.extend((turn > 0).then_some(round));
            }
        }
        Ok(all)
    }
}

/// Has all callers repeat the step at once, for as long as `goes_on` says.
pub async fn repeat<Caller>(
    callers: &mut [Caller],
    step: impl AsyncFn(&mut Caller) -> Result<()>,
    goes_on: impl Fn(Duration) -> bool,
) -> Result<Round> {
    let began = Instant::now();
    let one = async |caller: &mut Caller| {
        let mut latencies = Vec::new();
        while goes_on(began.elapsed()) {
            let asked = Instant::now();
            step(caller).await?;
            latencies.push(asked.elapsed());
        }
        anyhow::Ok(latencies)
    };
    let latencies = try_join_all(callers.iter_mut().map(one)).await?.concat();
    Ok(Round { steps: latencies.len() as f64, took: began.elapsed(), latencies })
}

pub async fn until(
    what: &str,
    timeout: Duration,
    mut holds: impl AsyncFnMut() -> Result<bool>,
) -> Result<()> {
    let began = Instant::now();
    while !holds().await? {
        ensure!(began.elapsed() < timeout, "gave up waiting for {what}");
        tokio::time::sleep(Duration::from_millis(10).max(began.elapsed() / 50)).await;
    }
    Ok(())
}

impl Round {
    /// In milliseconds, by the nearest rank.
    fn percentile(&self, percent: usize) -> f64 {
        let mut sorted = self.latencies.clone();
        sorted.sort();
        let rank = (sorted.len() * percent).div_ceil(100).saturating_sub(1);
        sorted.get(rank).map_or(f64::NAN, |latency| latency.as_secs_f64() * 1000.0)
    }
}

impl Rounds {
    pub fn rate(&self) -> Series {
        Series::new("/s", self.0.iter().map(|round| round.steps / round.took.as_secs_f64()))
    }

    pub fn percentile(&self, percent: usize) -> Series {
        Series::new(" ms", self.0.iter().map(|round| round.percentile(percent)))
    }
}
