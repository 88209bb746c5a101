//! Work on two threads, with a result that does not depend on their timing.

use crate::{Error, Side};

/// Below this many items or bytes, a thread costs more than it saves.
const WORTH_A_THREAD: usize = 50_000;

/// Runs the job for each side. The left side's error comes first, whatever the timing.
pub(crate) fn both<I: Send, T: Send>(
    size: usize,
    [left, right]: [I; 2],
    job: impl Fn(Side, I) -> Result<T, Error> + Sync,
) -> Result<[T; 2], Error> {
    let right = std::sync::Mutex::new(Some(right));
    let do_right = || right.lock().ok()?.take().map(|right| job(Side::Right, right));
    std::thread::scope(|scope| {
        let spawn = || std::thread::Builder::new().spawn_scoped(scope, do_right).ok();
        let helper = (size >= WORTH_A_THREAD).then(spawn).flatten();
        let left = job(Side::Left, left)?;
        let right = match helper {
            Some(helper) => helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            None => do_right(),
        };
        Ok([left, right.expect("the right side is done once")?])
    })
}

/// Runs the job for each item, half of them on another thread. Each half has its own scratch space.
pub(crate) fn map<I: Sync, S, T: Send>(
    size: usize,
    items: &[I],
    scratch: impl Fn() -> S + Sync,
    job: impl Fn(&mut S, &I) -> Result<T, Error> + Sync,
) -> Result<Vec<T>, Error> {
    let halves = items.split_at(items.len() / 2).into();
    let [mut first, second] =
        both(if items.len() > 1 { size } else { 0 }, halves, |_, half: &[I]| {
            let mut scratch = scratch();
            half.iter().map(|item| job(&mut scratch, item)).collect::<Result<Vec<T>, Error>>()
        })?;
    first.extend(second);
    Ok(first)
}
