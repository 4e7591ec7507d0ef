//! Settings of the whole process, for which the standard library has no call.
#![expect(unsafe_code, reason = "each call takes numbers only, and has no precondition")]

use std::time::Duration;

const RELEASE_EVERY: Duration = Duration::from_secs(15);

/// SQLite and the engine create files of their own, which this reaches too.
pub fn keep_files_private() {
    // SAFETY: see above.
    unsafe { libc::umask(0o077) };
}

/// By itself glibc keeps the largest block that each of many threads has used, such as a password hash's 19 MiB.
pub fn keep_memory_small() {
    #[cfg(target_env = "gnu")]
    {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        // SAFETY: see above.
        unsafe {
            libc::mallopt(libc::M_MMAP_THRESHOLD, 1 << 20);
            libc::mallopt(libc::M_TRIM_THRESHOLD, 1 << 20);
            libc::mallopt(libc::M_ARENA_MAX, i32::try_from(2 * cores).unwrap_or(i32::MAX));
        }
    }
}

/// Gives back what is free in the middle of the heap, as after the start or a busy spell.
pub async fn keep_releasing_memory() {
    loop {
        #[cfg(target_env = "gnu")]
        // SAFETY: see above.
        unsafe {
            libc::malloc_trim(0)
        };
        tokio::time::sleep(RELEASE_EVERY).await;
    }
}
