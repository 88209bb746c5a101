//! Matchings and votes as clauses, on an incremental SAT solver.
//!
//! Variable e says that element e is in the matching. A capacity is a totalizer. Any other matroid
//! starts unconstrained, and each circuit that turns up in a model becomes a clause.

mod maxsat;
mod metered;

use batsat::{Callbacks, ClauseKind};
use matroid_core::{Agent, Budget, Element, ElementSet, Matroid};
pub(crate) use maxsat::satisfy_most;
use metered::Metered;
use rustsat::encodings::card::{BoundUpper, BoundUpperIncremental, Totalizer};
use rustsat::instances::{BasicVarManager, ManageVars};
use rustsat::solvers::{Solve, SolveIncremental, SolverResult};
pub(crate) use rustsat::types::Lit;
use rustsat::types::{Clause, TernaryVal, Var};

use crate::{Error, Instance};

/// The solver is interrupted after this many conflicts, to consult the budget.
const SLICE: u64 = 2000;

/// The most clauses that bounds on counts may need at once. The solver holds that many in about 2 GB.
const MOST_CLAUSES: usize = 30_000_000;

/// About how many clauses a totalizer takes to allow at most `bound` of `count` literals.
fn totalizer_size(count: usize, bound: usize) -> usize {
    if bound < count { count.saturating_mul(bound + 1) } else { 0 }
}

fn require_room(clauses: usize) -> Result<(), Error> {
    if clauses > MOST_CLAUSES { Err(Error::TooLarge(clauses)) } else { Ok(()) }
}

/// BatSat's methods fail only when it is asked in the wrong state, or memory runs out.
const SOLVER: &str = "the SAT solver accepts the request";

#[derive(Default)]
struct Conflicts(u64);

impl Callbacks for Conflicts {
    fn on_new_clause(&mut self, _: &[batsat::Lit], kind: ClauseKind) {
        self.0 += u64::from(matches!(kind, ClauseKind::Learnt));
    }

    fn stop(&self) -> bool {
        self.0 >= SLICE
    }
}

pub(crate) enum Outcome {
    Matching(ElementSet),
    /// Assumptions that cannot all hold.
    Core(Vec<Lit>),
}

/// A formula whose models are matchings of an instance.
pub(crate) struct Formula<'a> {
    instance: &'a Instance,
    solver: rustsat_batsat::Solver<Conflicts>,
    variables: BasicVarManager,
}

pub(crate) fn holds(element: Element) -> Lit {
    Lit::positive(element.index() as u32)
}

impl<'a> Formula<'a> {
    pub(crate) fn new(instance: &'a Instance, budget: &mut Budget) -> Result<Self, Error> {
        let agents = || instance.voters().map(|voter| instance.agent(voter));
        let size = |agent: Agent| Some(totalizer_size(agent.list().len(), agent.plain_capacity()?));
        require_room(agents().filter_map(size).fold(0, usize::saturating_add))?;

        let free = Var::new(instance.left().size() as u32);
        let mut formula = Self {
            instance,
            solver: Default::default(),
            variables: BasicVarManager::from_next_free(free),
        };
        formula.solver.reserve(free).expect(SOLVER);
        for agent in agents() {
            if let Some(capacity) = agent.plain_capacity() {
                let held = agent.list().iter().map(|&element| holds(element));
                formula.require_at_most(capacity, held, budget)?;
            }
        }
        Ok(formula)
    }

    pub(crate) fn add(&mut self, literals: impl IntoIterator<Item = Lit>) {
        self.solver.add_clause(literals.into_iter().collect::<Clause>()).expect(SOLVER);
    }

    /// A new variable that implies one of the literals.
    fn implying(&mut self, literals: impl IntoIterator<Item = Lit>) -> Lit {
        let new = self.variables.new_var().pos_lit();
        self.add(literals.into_iter().chain([!new]));
        new
    }

    /// Literals that together bound the count, or none if the bound is idle.
    fn at_most(
        &mut self,
        bound: usize,
        count: &mut Totalizer,
        budget: &mut Budget,
    ) -> Result<Vec<Lit>, Error> {
        let mut sink = Metered::new(&mut self.solver, budget);
        let encoded = count.encode_ub_change(bound..=bound, &mut sink, &mut self.variables);
        sink.finish()?;
        encoded.expect(SOLVER);
        Ok(count.enforce_ub(bound).expect("the bound was just encoded"))
    }

    pub(crate) fn require_at_most(
        &mut self,
        bound: usize,
        literals: impl IntoIterator<Item = Lit>,
        budget: &mut Budget,
    ) -> Result<(), Error> {
        let literals = Vec::from_iter(literals);
        require_room(totalizer_size(literals.len(), bound))?;
        if bound < literals.len() {
            for unit in self.at_most(bound, &mut literals.into_iter().collect(), budget)? {
                self.add([unit]);
            }
        }
        Ok(())
    }

    /// Two literals for each agent with a list: one implies that it likes the model no worse than
    /// `other`, and one that it likes it better. The model's margin is the number that can be true,
    /// less half of all.
    pub(crate) fn compare_with(&mut self, other: &ElementSet) -> Vec<Lit> {
        let agents = self
            .instance
            .voters()
            .map(|voter| self.instance.agent(voter))
            .filter(|agent| !agent.list().is_empty());
        agents.flat_map(|agent| self.compare_agent(agent, other)).collect()
    }

    fn compare_agent(&mut self, agent: Agent, other: &ElementSet) -> [Lit; 2] {
        let (no_worse, mut gains) = (self.variables.new_var().pos_lit(), Vec::new());
        for &element in agent.list() {
            if !other.contains(element) {
                gains.push(holds(element));
                continue;
            }
            if gains.len() > 4 {
                gains = vec![self.implying(gains)];
            }
            // An element may be lost only below one that is gained.
            self.add(gains.iter().copied().chain([holds(element), !no_worse]));
        }
        let better = self.implying(gains);
        self.add([!better, no_worse]);
        [no_worse, better]
    }

    /// A matching that meets the assumptions. A step of the budget is one conflict or one call.
    pub(crate) fn solve(
        &mut self,
        assumptions: &[Lit],
        budget: &mut Budget,
    ) -> Result<Outcome, Error> {
        loop {
            if let Some(outcome) = self.solve_briefly(assumptions, budget)? {
                return Ok(outcome);
            }
        }
    }

    /// The same for one slice of work, which may settle nothing.
    fn solve_briefly(
        &mut self,
        assumptions: &[Lit],
        budget: &mut Budget,
    ) -> Result<Option<Outcome>, Error> {
        let result = self.solver.solve_assumps(assumptions).expect(SOLVER);
        budget.spend(1 + std::mem::take(&mut self.solver.batsat_mut().cb_mut().0))?;
        Ok(match result {
            SolverResult::Interrupted => None,
            SolverResult::Unsat => Some(Outcome::Core(
                self.solver.core().expect(SOLVER).into_iter().map(|literal| !literal).collect(),
            )),
            SolverResult::Sat => {
                let is_held = |&element: &Element| {
                    self.solver.lit_val(holds(element)).expect(SOLVER) == TernaryVal::True
                };
                let model = Element::all(self.instance.left().size()).filter(is_held).collect();
                (!self.forbid_circuits(&model)?).then_some(Outcome::Matching(model))
            }
        })
    }

    /// Adds a clause for each fundamental circuit of the set, and says whether there was one.
    fn forbid_circuits(&mut self, set: &ElementSet) -> Result<bool, Error> {
        let mut found = false;
        for agent in self
            .instance
            .voters()
            .map(|voter| self.instance.agent(voter))
            .filter(|agent| agent.plain_capacity().is_none())
        {
            let mut kept = agent.matroid().empty_set();
            for position in agent.share(set) {
                if !kept.add(position) {
                    let circuit =
                        kept.circuit(position).ok_or(matroid_core::Error::BrokenOracle)?;
                    self.add(circuit.iter().map(|at| !holds(agent.list()[at.index()])));
                    found = true;
                }
            }
        }
        Ok(found)
    }
}
