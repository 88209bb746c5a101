//! Limits on long computations, and a way to watch and cancel them.

use std::fmt;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

type Observer<'a> = Box<dyn FnMut(u64) -> ControlFlow<()> + Send + 'a>;

/// How long a computation may run, and who watches it.
///
/// A step is the unit of work that the computation documents, such as an offer or a node of a
/// search. A step limit gives the same outcome on every machine; a time limit does not.
///
/// ```
/// use std::ops::ControlFlow;
/// use matroid_core::Budget;
///
/// let mut budget = Budget::unlimited()
///     .with_observer(|steps| if steps < 10 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) });
/// assert!(budget.spend(9).is_ok());
/// assert!(budget.spend(1).is_err());
/// ```
#[derive(Default)]
pub struct Budget<'a> {
    deadline: Option<Instant>,
    limit: Option<u64>,
    spent: u64,
    observer: Option<Observer<'a>>,
}

/// The budget ran out, or its observer cancelled the computation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("stopped before an answer was found")]
#[non_exhaustive]
pub struct Stopped;

impl<'a> Budget<'a> {
    /// A budget that never ends.
    pub fn unlimited() -> Self {
        Self::default()
    }

    /// Ends this long from now.
    #[must_use]
    pub fn with_time(mut self, time: Duration) -> Self {
        self.deadline = Instant::now().checked_add(time);
        self
    }

    /// Ends once more than this many steps are spent.
    #[must_use]
    pub fn with_steps(mut self, steps: u64) -> Self {
        self.limit = Some(steps);
        self
    }

    /// Tells the observer the steps spent so far, now and then. It cancels by returning `Break`.
    #[must_use]
    pub fn with_observer(
        mut self,
        observer: impl FnMut(u64) -> ControlFlow<()> + Send + 'a,
    ) -> Self {
        self.observer = Some(Box::new(observer));
        self
    }

    /// The steps spent so far.
    pub fn spent(&self) -> u64 {
        self.spent
    }

    /// Records work done. Computations call this between pieces of work.
    ///
    /// # Errors
    /// [`Stopped`] if the computation must end.
    pub fn spend(&mut self, steps: u64) -> Result<(), Stopped> {
        self.spent = self.spent.saturating_add(steps);
        let over = self.limit.is_some_and(|limit| self.spent > limit)
            || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
            || self.observer.as_mut().is_some_and(|observer| observer(self.spent).is_break());
        if over { Err(Stopped) } else { Ok(()) }
    }
}

impl fmt::Debug for Budget<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Budget")
            .field("deadline", &self.deadline)
            .field("limit", &self.limit)
            .field("spent", &self.spent)
            .finish_non_exhaustive()
    }
}
