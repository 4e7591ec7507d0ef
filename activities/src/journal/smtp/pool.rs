//! The connections to the mail server, and the mails that wait for one. A worker runs 100 steps at once, and a slow
//! server must not get them all, or no decision would be carried out.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use lettre::transport::smtp::client::AsyncSmtpConnection;
use tokio::sync::{Semaphore, SemaphorePermit};
use tokio::time::{Instant, sleep, timeout};

use crate::journal::mailer::SEND_TIMEOUT;

pub const MOST_CONNECTIONS: usize = 32;
const MOST_WAITING: usize = 40;
/// For a place among those.
const ADMISSION: Duration = Duration::from_millis(250);
const KEPT_IDLE: Duration = Duration::from_secs(30);

pub struct Pool {
    places: Semaphore,
    connections: Semaphore,
    state: Arc<Mutex<State>>,
}

struct State {
    /// Each since then.
    idle: Vec<(AsyncSmtpConnection, Instant)>,
    last_turn: Instant,
}

/// The right to one connection.
pub struct Turn<'a>(#[expect(dead_code, reason = "held until dropped")] [SemaphorePermit<'a>; 2]);

impl Pool {
    pub fn new(connections: usize) -> Self {
        Self {
            places: Semaphore::new(connections + MOST_WAITING),
            connections: Semaphore::new(connections),
            state: Arc::new(Mutex::new(State { idle: Vec::new(), last_turn: Instant::now() })),
        }
    }

    pub async fn turn(&self) -> Option<Turn<'_>> {
        let place = timeout(ADMISSION, self.places.acquire()).await.ok()?.ok()?;
        let connection = timeout(SEND_TIMEOUT, self.connections.acquire()).await.ok()?.ok()?;
        lock(&self.state).last_turn = Instant::now();
        Some(Turn([place, connection]))
    }

    /// Whether mails get their turn, or the server holds every connection up.
    pub fn is_moving(&self) -> bool {
        lock(&self.state).last_turn.elapsed() < SEND_TIMEOUT
    }

    pub fn take(&self, _: &Turn<'_>) -> Option<AsyncSmtpConnection> {
        lock(&self.state).idle.pop().map(|(connection, _)| connection)
    }

    /// For the next mail. If none comes, it is closed, since the server may allow only so many.
    pub fn keep(&self, _: &Turn<'_>, connection: AsyncSmtpConnection) {
        lock(&self.state).idle.push((connection, Instant::now()));
        let state = self.state.clone();
        tokio::spawn(async move {
            sleep(KEPT_IDLE).await;
            let unused =
                Vec::from_iter(lock(&state).idle.extract_if(.., |(_, since)| since.elapsed() >= KEPT_IDLE));
            for (connection, _) in unused {
                super::close(connection).await;
            }
        });
    }
}

fn lock(state: &Mutex<State>) -> MutexGuard<'_, State> {
    state.lock().unwrap_or_else(PoisonError::into_inner)
}
