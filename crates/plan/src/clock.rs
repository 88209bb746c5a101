//! The caller's budget, which cancels the work, and the time limit, which only cuts it short.

use std::ops::ControlFlow;
use std::time::Duration;

use popular::matroid_core::{Budget, Stopped};
use web_time::Instant;

/// Asking for the time after fewer steps than this would slow the work down.
const STEPS_AT_A_TIME: u64 = 10_000;

/// Matching gives nothing until it has finished, so it may take this much longer than the time limit.
const GRACE: Duration = Duration::from_millis(300);

pub(crate) struct Clock<'a, 'b> {
    start: Instant,
    unreported: u64,
    deadline: Option<Instant>,
    budget: &'a mut Budget<'b>,
    /// Whether any work has ended early, so that the answer depends on the machine's speed.
    has_cut_short: bool,
}

impl<'a, 'b> Clock<'a, 'b> {
    pub(crate) fn new(time: Duration, budget: &'a mut Budget<'b>) -> Self {
        let start = Instant::now();
        Self {
            start,
            unreported: 0,
            deadline: start.checked_add(time),
            budget,
            has_cut_short: false,
        }
    }

    /// Sets as much time aside for the end as has passed so far.
    pub(crate) fn reserve_as_much_again(&mut self) {
        let earlier = |deadline: Instant| deadline.checked_sub(self.start.elapsed());
        self.deadline = self.deadline.map(|deadline| earlier(deadline).unwrap_or(self.start));
    }

    /// Records work done. Returns whether there is time for more; the caller must stop if not.
    pub(crate) fn allows_more(&mut self, steps: u64) -> Result<bool, Stopped> {
        self.unreported += steps;
        if self.unreported < STEPS_AT_A_TIME { Ok(!self.has_cut_short) } else { self.has_time() }
    }

    /// The same, with a look at the clock however little was done.
    pub(crate) fn has_time(&mut self) -> Result<bool, Stopped> {
        self.budget.spend(std::mem::take(&mut self.unreported))?;
        self.has_cut_short |= self.left() == Some(Duration::ZERO);
        Ok(!self.has_cut_short)
    }

    pub(crate) fn has_cut_short(&self) -> bool {
        self.has_cut_short
    }

    pub(crate) fn left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// The budget alone, for work without which there is no answer.
    pub(crate) fn budget(&mut self) -> &mut Budget<'b> {
        self.budget
    }

    /// Runs work that can be done without, under a budget that also ends soon after the time limit.
    pub(crate) fn while_there_is_time<T, E: From<Stopped>>(
        &mut self,
        work: impl FnOnce(&mut Budget) -> Result<T, E>,
    ) -> Result<Option<T>, E> {
        let end = self.deadline.and_then(|deadline| deadline.checked_add(GRACE));
        let (mut reported, mut is_late) = (0, false);
        let watch = |spent| {
            is_late = end.is_some_and(|end| Instant::now() >= end);
            match self.budget.spend(spent - std::mem::replace(&mut reported, spent)) {
                Ok(()) if !is_late => ControlFlow::Continue(()),
                _ => ControlFlow::Break(()),
            }
        };
        let outcome = work(&mut Budget::unlimited().with_observer(watch));
        self.has_cut_short |= is_late;
        match outcome {
            Err(_) if is_late => Ok(None),
            outcome => outcome.map(Some),
        }
    }
}
