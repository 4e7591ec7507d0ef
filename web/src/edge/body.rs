//! Keeps slow bodies from holding a connection, and large ones together from filling the memory.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::Duration;

use axum::body::{Body, Bytes};
use axum::extract::Request;
use axum::http::StatusCode;
use futures::StreamExt;
use tokio::sync::{OwnedSemaphorePermit, Semaphore};
use tokio::time::{Instant, timeout_at};

/// Beyond the timeout, a body gets a second for so many bytes.
const SLOWEST: f64 = 8192.0;

/// So much of each body needs no room, so that large ones cannot crowd out a sign-in.
const FREE: usize = 16 * 1024;

/// It holds the body's room until the handler is done.
#[derive(Default)]
pub struct Intake {
    taken: Mutex<Option<OwnedSemaphorePermit>>,
    received: AtomicUsize,
    objection: OnceLock<StatusCode>,
}

impl Intake {
    pub fn objection(&self) -> Option<StatusCode> {
        self.objection.get().copied()
    }

    fn object(&self, status: StatusCode) -> axum::Error {
        axum::Error::new(self.objection.get_or_init(|| status).to_string())
    }

    /// Room is taken as bytes arrive, so that announcing a length takes none.
    fn admit(&self, chunk: Bytes, room: Arc<Semaphore>) -> Result<Bytes, axum::Error> {
        if self.received.fetch_add(chunk.len(), Ordering::Relaxed) + chunk.len() <= FREE {
            return Ok(chunk);
        }
        let permit =
            u32::try_from(chunk.len()).ok().and_then(|length| room.try_acquire_many_owned(length).ok());
        let permit = permit.ok_or_else(|| self.object(StatusCode::SERVICE_UNAVAILABLE))?;
        match &mut *self.taken.lock().unwrap_or_else(PoisonError::into_inner) {
            Some(taken) => taken.merge(permit),
            nothing => *nothing = Some(permit),
        }
        Ok(chunk)
    }
}

pub fn watch(request: Request, room: Arc<Semaphore>, timeout: Duration) -> (Request, Arc<Intake>) {
    let intake = Arc::new(Intake::default());
    let watched = |body: Body| {
        let start = (body.into_data_stream(), Instant::now() + timeout, intake.clone(), room);
        Body::from_stream(futures::stream::try_unfold(
            start,
            move |(mut chunks, due, intake, room)| async move {
                let next = timeout_at(due.min(Instant::now() + timeout), chunks.next()).await;
                let Some(chunk) = next.map_err(|_| intake.object(StatusCode::REQUEST_TIMEOUT))? else {
                    return Ok(None);
                };
                let chunk = intake.admit(chunk?, room.clone())?;
                let due = due + Duration::from_secs_f64(chunk.len() as f64 / SLOWEST);
                Ok::<_, axum::Error>(Some((chunk, (chunks, due, intake, room))))
            },
        ))
    };
    (request.map(watched), intake)
}
