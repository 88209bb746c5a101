//! Consulting a budget from loops whose steps are too small to count.

use matroid_core::{Budget, Stopped};

/// The work between two looks at the budget, in arcs or list entries. A small market gets none.
const STRIDE: usize = 1 << 12;

/// Lets a time limit or an observer end a loop, without spending any steps.
pub(super) struct BudgetCheck<'a, 'b> {
    budget: &'a mut Budget<'b>,
    work: usize,
}

impl<'a, 'b> BudgetCheck<'a, 'b> {
    pub(super) fn new(budget: &'a mut Budget<'b>) -> Self {
        Self { budget, work: 0 }
    }

    #[inline]
    pub(super) fn record(&mut self, work: usize) -> Result<(), Stopped> {
        self.work += work;
        if self.work < STRIDE {
            return Ok(());
        }
        self.work = 0;
        self.budget.spend(0)
    }
}
