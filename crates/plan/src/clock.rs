//! The caller's budget, which cancels the work, and the time limit, which only cuts it short.

use std::ops::ControlFlow;
use std::time::Duration;

use popular::matroid_core::{Budget, Stopped};
use web_time::Instant;

/// Asking for the time after fewer steps than this would slow the work down.
const STEPS_AT_A_TIME: u64 = 10_000;

/// No step begins after the time limit. One that is under way gives little until it has finished, and may take this much longer.
const GRACE: Duration = Duration::from_millis(300);

pub(crate) struct Clock<'a, 'b> {
    start: Instant,
    deadline: Option<Instant>,
    budget: &'a mut Budget<'b>,
    unreported: u64,
    /// Whether the grace has ended too.
    is_up: bool,
    /// Whether any work has ended early, so that the answer depends on the machine's speed.
    has_cut_short: bool,
}

impl<'a, 'b> Clock<'a, 'b> {
    pub(crate) fn new(time: Duration, budget: &'a mut Budget<'b>) -> Self {
        let start = Instant::now();
        let deadline = start.checked_add(time);
        Self { start, deadline, budget, unreported: 0, is_up: false, has_cut_short: false }
    }

    /// Sets as much time aside for the end as has passed so far, beyond what the grace covers.
    pub(crate) fn reserve_as_much_again(&mut self) {
        let reserve = self.start.elapsed().saturating_sub(GRACE);
        self.deadline = self.deadline.map(|it| it.checked_sub(reserve).unwrap_or(self.start));
    }

    /// Records work done. Returns whether the step that is under way may go on.
    pub(crate) fn allows_more(&mut self, steps: u64) -> Result<bool, Stopped> {
        self.unreported += steps;
        if self.unreported >= STEPS_AT_A_TIME {
            self.report()?;
        }
        Ok(!self.is_up)
    }

    fn report(&mut self) -> Result<(), Stopped> {
        self.budget.spend(std::mem::take(&mut self.unreported))?;
        self.is_up = self.ends(self.deadline.and_then(|deadline| deadline.checked_add(GRACE)));
        Ok(())
    }

    /// Whether another step may begin.
    pub(crate) fn has_time(&mut self) -> Result<bool, Stopped> {
        self.report()?;
        Ok(!self.ends(self.deadline))
    }

    /// Whether this moment has come. The caller must then end what it does.
    pub(crate) fn ends(&mut self, moment: Option<Instant>) -> bool {
        let has_come = moment.is_some_and(|moment| Instant::now() >= moment);
        self.has_cut_short |= has_come;
        has_come
    }

    pub(crate) fn is_up(&self) -> bool {
        self.is_up
    }

    pub(crate) fn has_cut_short(&self) -> bool {
        self.has_cut_short
    }

    pub(crate) fn left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// The moment at which one part in so many of the time that is left has passed, if there is a limit.
    pub(crate) fn part_of_the_rest(&self, parts: u32) -> Option<Instant> {
        Instant::now().checked_add(self.left()? / parts)
    }

    /// The budget alone, for work that no time limit may end.
    pub(crate) fn budget(&mut self) -> &mut Budget<'b> {
        self.budget
    }

    /// Runs work under a budget that also ends with the grace. Then there is no result.
    pub(crate) fn while_there_is_time<T, E: From<Stopped>>(
        &mut self,
        work: impl FnOnce(&mut Budget) -> Result<T, E>,
    ) -> Result<Option<T>, E> {
        self.report()?;
        if self.is_up {
            return Ok(None);
        }
        let mut reported = 0;
        let watch = |spent| match self.allows_more(spent - std::mem::replace(&mut reported, spent))
        {
            Ok(true) => ControlFlow::Continue(()),
            Ok(false) | Err(_) => ControlFlow::Break(()),
        };
        let outcome = work(&mut Budget::unlimited().with_observer(watch));
        match outcome {
            Err(_) if self.is_up => Ok(None),
            outcome => outcome.map(Some),
        }
    }
}
