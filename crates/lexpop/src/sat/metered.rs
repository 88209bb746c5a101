//! Letting a budget end an encoding that is under way.

use matroid_core::{Budget, Stopped};
use rustsat::OutOfMemory;
use rustsat::encodings::CollectClauses;
use rustsat::types::Clause;

/// The budget is consulted whenever the solver's clauses pass a multiple of this.
const STRIDE: usize = 1 << 12;

/// Passes clauses on to the solver. When the budget ends, it gives the encoder the one error that
/// the encoder knows, and keeps the true one.
pub(super) struct Metered<'a, 'b, S> {
    solver: &'a mut S,
    budget: &'a mut Budget<'b>,
    outcome: Result<(), Stopped>,
}

impl<'a, 'b, S> Metered<'a, 'b, S> {
    pub(super) fn new(solver: &'a mut S, budget: &'a mut Budget<'b>) -> Self {
        Self { solver, budget, outcome: Ok(()) }
    }

    pub(super) fn finish(self) -> Result<(), Stopped> {
        self.outcome
    }
}

impl<S: CollectClauses> CollectClauses for Metered<'_, '_, S> {
    fn n_clauses(&self) -> usize {
        self.solver.n_clauses()
    }

    fn extend_clauses<T: IntoIterator<Item = Clause>>(
        &mut self,
        clauses: T,
    ) -> Result<(), OutOfMemory> {
        let before = self.n_clauses();
        self.solver.extend_clauses(clauses)?;
        if self.n_clauses() / STRIDE != before / STRIDE {
            self.outcome = self.budget.spend(0);
        }
        self.outcome.map_err(|_| OutOfMemory::ExternalApi)
    }
}
