//! Work on every core, with a result, or a first error, that does not depend on the timing.

use kernel::Side;
use market_files::Error;
use matroid_core::parallel;

pub use matroid_core::parallel::pieces;
pub use matroid_core::parallel::pieces_by_ends;
pub use matroid_core::parallel::tabulate;
pub use matroid_core::parallel::worth;

/// How many pieces are at work or waiting to be joined. It bounds the memory that they take.
const AT_ONCE: usize = 16;

/// Runs the job for each side.
pub fn both<I: Send, T: Send>(
    size: usize,
    [left, right]: [I; 2],
    job: impl Fn(Side, I) -> Result<T, Error> + Sync,
) -> Result<[T; 2], Error> {
    let (left, right) = parallel::join(size, || job(Side::Left, left), || job(Side::Right, right));
    Ok([left?, right?])
}

/// Runs the job for each piece, and hands the results over in order.
pub fn each<I: Send, T: Send>(
    size: usize,
    pieces: impl IntoIterator<Item = I>,
    job: impl Fn(I) -> Result<T, Error> + Sync,
    mut take: impl FnMut(T) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut pieces = pieces.into_iter().peekable();
    while pieces.peek().is_some() {
        let done = parallel::map(size, pieces.by_ref().take(AT_ONCE).collect(), &job);
        done.into_iter().try_for_each(|result| take(result?))?;
    }
    Ok(())
}

/// Runs the job for each item. Each piece of them has its own scratch space.
pub fn map<I: Sync, S, T: Send>(
    size: usize,
    items: &[I],
    scratch: impl Fn() -> S + Sync,
    job: impl Fn(&mut S, &I) -> Result<T, Error> + Sync,
) -> Result<Vec<T>, Error> {
    let do_piece = |piece: &[I]| {
        let mut scratch = scratch();
        piece.iter().map(|item| job(&mut scratch, item)).collect::<Result<Vec<T>, Error>>()
    };
    let mut all = Vec::with_capacity(items.len());
    // Scratch space can be as large as a side, so there are few pieces.
    let pieces = items.chunks(items.len().div_ceil(AT_ONCE).max(1));
    each(size, pieces, do_piece, |done| {
        all.extend(done);
        Ok(())
    })?;
    Ok(all)
}
