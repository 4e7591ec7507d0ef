//! Takes turns at hashing passwords. One hash per core at a time bounds their memory, and leaves room for
//! other requests.

use std::sync::{Mutex, MutexGuard, PoisonError};

use axum::http::StatusCode;
use placet_federation::password::Hasher;
use tokio::sync::Semaphore;

use crate::{Failure, Result};

/// A few seconds' worth. Whoever comes later is refused at once.
const PLACES_PER_CORE: usize = 64;

pub struct Hashing {
    permits: Semaphore,
    places: Semaphore,
    all_places: usize,
    /// Kept while anyone else is in line, because the kernel must map and clear every page of fresh memory.
    spare: Mutex<Vec<Hasher>>,
}

impl Default for Hashing {
    fn default() -> Self {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let all_places = cores * PLACES_PER_CORE;
        Self {
            permits: Semaphore::new(cores),
            places: Semaphore::new(all_places),
            all_places,
            spare: Mutex::default(),
        }
    }
}

impl Hashing {
    /// Runs work that hashes a password, when a core is free for it.
    pub async fn in_turn<T>(&self, work: impl FnOnce(&mut Hasher) -> Result<T>) -> Result<T> {
        let _place =
            self.places.try_acquire().map_err(|_| Failure::Status(StatusCode::SERVICE_UNAVAILABLE))?;
        let _permit = self.permits.acquire().await.map_err(Failure::internal)?;
        let mut hasher = self.spare().pop().unwrap_or_default();
        let outcome = tokio::task::block_in_place(|| work(&mut hasher));
        if self.places.available_permits() + 1 < self.all_places {
            self.spare().push(hasher);
        } else {
            self.spare().clear();
        }
        outcome
    }

    fn spare(&self) -> MutexGuard<'_, Vec<Hasher>> {
        self.spare.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
