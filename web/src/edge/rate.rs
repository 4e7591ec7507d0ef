//! Counts by network address, a minute at a time.

use std::collections::HashMap;
use std::net::IpAddr;
use std::sync::{Mutex, PoisonError};

use placet_domain::Timestamp;

/// Further addresses are not counted in that minute.
const MOST_ADDRESSES: usize = 100_000;

#[derive(Default)]
pub struct Tally(Mutex<(i64, HashMap<IpAddr, u32>)>);

impl Tally {
    /// This one included.
    pub fn count(&self, address: IpAddr, now: Timestamp) -> u32 {
        let (minute, counts) = &mut *self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if std::mem::replace(minute, now.seconds() / 60) != now.seconds() / 60 {
            *counts = HashMap::new();
        }
        let network = super::network_of(address);
        let count = counts.get(&network).map_or(1, |count| count.saturating_add(1));
        if count > 1 || counts.len() < MOST_ADDRESSES {
            counts.insert(network, count);
        }
        count
    }
}
