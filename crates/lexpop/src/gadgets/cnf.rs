//! Formulas in conjunctive normal form, which the reduction to popularity starts from.

use rand_pcg::Pcg64;
use rand_pcg::rand_core::Rng;

use crate::Error;

/// The most variables, clauses or literals. Each becomes two or three agents.
const MOST: usize = 500_000;

/// Clauses of literals, as DIMACS writes them: `3` is the third variable, and `-3` its negation.
///
/// A clause may be empty, and then nothing satisfies the formula. An *assignment* has a value for each
/// variable in turn. With the feature `sat`, a formula parses from DIMACS.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Cnf {
    variables: usize,
    clauses: Vec<Vec<i32>>,
}

impl Cnf {
    /// The formula with these clauses. A literal that stands twice in a clause counts once.
    ///
    /// # Errors
    /// If a literal is 0 or beyond the variables, or there are over 500,000 variables, clauses or literals.
    pub fn new(
        variables: usize,
        clauses: impl IntoIterator<Item: IntoIterator<Item = i32>>,
    ) -> Result<Self, Error> {
        let mut clauses = Vec::from_iter(clauses.into_iter().map(Vec::from_iter));
        for (number, clause) in (1..).zip(&mut clauses) {
            let is_stray = |it: &&i32| !(1..=variables).contains(&(it.unsigned_abs() as usize));
            if let Some(stray) = clause.iter().find(is_stray) {
                return Err(Error::Cnf(format!(
                    "clause {number} has the literal {stray}, and the number of variables is {variables}"
                )));
            }
            clause.sort_unstable_by_key(|&literal| (literal.unsigned_abs(), literal));
            clause.dedup();
        }
        let literals = clauses.iter().map(Vec::len).sum();
        check_size(variables.max(clauses.len()).max(literals))?;
        Ok(Self { variables, clauses })
    }

    /// Clauses of three literals, each drawn from the seed on its own.
    ///
    /// # Errors
    /// As for [`new`](Self::new), or if there is a clause and no variable.
    pub fn random(variables: usize, clauses: usize, seed: u64) -> Result<Self, Error> {
        check_size(variables.max(clauses))?;
        let mut random = Pcg64::new(seed.into(), 2);
        let mut literal = || {
            let drawn = random.next_u64();
            let variable = 1 + (drawn / 2 % variables.max(1) as u64) as i32;
            if drawn.is_multiple_of(2) { variable } else { -variable }
        };
        Self::new(variables, (0..clauses).map(|_| [literal(), literal(), literal()]))
    }

    /// The number of variables.
    pub fn variables(&self) -> usize {
        self.variables
    }

    /// The clauses, each in the order of its variables.
    pub fn clauses(&self) -> &[Vec<i32>] {
        &self.clauses
    }

    /// Whether it has a value for each variable, and makes a literal of each clause true.
    pub fn is_satisfied_by(&self, assignment: &[bool]) -> bool {
        let is_met = |clause: &Vec<i32>| clause.iter().any(|&it| is_true(it, assignment));
        assignment.len() == self.variables && self.clauses.iter().all(is_met)
    }
}

pub(super) fn is_true(literal: i32, assignment: &[bool]) -> bool {
    assignment[literal.unsigned_abs() as usize - 1] == (literal > 0)
}

pub(super) fn check_size(count: usize) -> Result<(), Error> {
    if count > MOST {
        return Err(Error::Cnf(format!("it has over {MOST} variables, clauses or literals")));
    }
    Ok(())
}
