//! Work on every core, shared by the crates of this project. It is no part of the stable interface.
//!
//! Results come back in order, so none depends on the threads. Each function takes the `size` of the
//! whole job, in items or bytes. A small job runs on the caller's thread, and so does any without the
//! feature `parallel`, or where there are no threads.

use std::cell::Cell;
use std::ops::Range;

#[cfg(feature = "parallel")]
use rayon::prelude::*;

/// Below this size, waking a thread costs more than it saves.
const WORTH_A_THREAD: usize = 50_000;

/// More pieces than cores even out the work. Their number does not depend on the machine.
const MOST_PIECES: usize = 64;

thread_local! {
    static STAYS_HERE: Cell<bool> = const { Cell::new(false) };
}

/// Keeps all the work on this thread, for oracles that must not be called from another.
pub fn on_this_thread<T>(work: impl FnOnce() -> T) -> T {
    struct Restore(bool);
    impl Drop for Restore {
        fn drop(&mut self) {
            STAYS_HERE.set(self.0);
        }
    }
    let _restore = Restore(STAYS_HERE.replace(true));
    work()
}

/// The threads for a job of this size, if it gets any.
#[cfg(feature = "parallel")]
fn pool(size: usize) -> Option<&'static rayon::ThreadPool> {
    // A forked child has its parent's pool without the threads, and would wait for ever.
    let process = || if cfg!(unix) { std::process::id() } else { 0 };
    static POOL: std::sync::OnceLock<Option<(u32, rayon::ThreadPool)>> = std::sync::OnceLock::new();
    if size < WORTH_A_THREAD || STAYS_HERE.get() {
        return None;
    }
    let start = || Some((process(), rayon::ThreadPoolBuilder::new().build().ok()?));
    let (owner, pool) = POOL.get_or_init(start).as_ref()?;
    (*owner == process()).then_some(pool)
}

/// How many threads a job of this size gets. It is for scratch space, and no result may depend on it.
pub fn threads(size: usize) -> usize {
    #[cfg(feature = "parallel")]
    if let Some(pool) = pool(size) {
        return pool.current_num_threads();
    }
    let _ = size;
    1
}

/// Runs two jobs.
pub fn join<A: Send, B: Send>(
    size: usize,
    a: impl FnOnce() -> A + Send,
    b: impl FnOnce() -> B + Send,
) -> (A, B) {
    #[cfg(feature = "parallel")]
    if let Some(pool) = pool(size) {
        return pool.join(a, b);
    }
    let _ = size;
    (a(), b())
}

/// Runs a job for each of a few large items.
pub fn map<I: Send, T: Send>(
    size: usize,
    items: Vec<I>,
    job: impl Fn(I) -> T + Sync + Send,
) -> Vec<T> {
    #[cfg(feature = "parallel")]
    if let Some(pool) = pool(size) {
        return pool.install(|| items.into_par_iter().with_max_len(1).map(job).collect());
    }
    let _ = size;
    items.into_iter().map(job).collect()
}

/// The values of a cheap function at 0 to `len` − 1.
pub fn tabulate<T: Send>(len: usize, value: impl Fn(usize) -> T + Sync + Send) -> Vec<T> {
    #[cfg(feature = "parallel")]
    if let Some(pool) = pool(len) {
        return pool
            .install(|| (0..len).into_par_iter().with_min_len(1 << 14).map(value).collect());
    }
    (0..len).map(value).collect()
}

/// How many pieces a job of this size is worth.
pub fn worth(size: usize) -> usize {
    (2 * size / WORTH_A_THREAD).clamp(1, MOST_PIECES)
}

/// Cuts 0 to `count` into ranges of about equal length, as many as a job of this size is worth.
pub fn pieces(size: usize, count: usize) -> Vec<Range<usize>> {
    let length = count.div_ceil(worth(size)).max(1);
    (0..count).step_by(length).map(|start| start..count.min(start + length)).collect()
}

/// Cuts some lists, given by where each ends, into at most so many ranges of lists with about
/// equally many entries. None is empty.
pub fn pieces_by_ends(ends: &[u32], most: usize) -> Vec<Range<usize>> {
    let size = ends.last().map_or(0, |&end| end as usize);
    let cut = |piece: usize| ends.partition_point(|&end| (end as usize) < size / most * piece);
    let mut cuts = Vec::from_iter((0..most).map(cut).chain([ends.len()]));
    cuts.dedup();
    cuts.windows(2).map(|pair| pair[0]..pair[1]).collect()
}
