//! The best rival of a matching, by MaxSAT.

use matroid_core::{Budget, ElementSet};

use crate::sat::{Formula, satisfy_most};
use crate::{Error, Instance};

/// Whether a matching is lexicographically popular.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Verdict {
    /// No rival gets more votes. The best margin is 0, which the matching itself attains.
    Popular,
    /// This rival wins, and no other wins by more.
    Dominated(Rival),
    /// The budget ended first. Nothing follows from that.
    Undecided,
}

/// A matching that dominates another.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Rival {
    matching: ElementSet,
    margin: i64,
}

impl Rival {
    /// The rival matching.
    pub fn matching(&self) -> &ElementSet {
        &self.matching
    }

    /// The votes by which it wins, recounted from the definition: at least 1.
    pub fn margin(&self) -> i64 {
        self.margin
    }
}

/// Finds the best rival of a matching. It can take exponential time; a step of the budget is one
/// conflict or one call of the SAT solver.
///
/// # Errors
/// If the set is not a matching, the formula would be [too large](Error::TooLarge), or an oracle
/// turns out to break the axioms.
pub fn verify(
    instance: &Instance,
    matching: &ElementSet,
    budget: &mut Budget,
) -> Result<Verdict, Error> {
    if !instance.is_matching(matching) {
        return Err(matroid_core::Error::Dependent(matching.clone()).into());
    }
    match best_rival(instance, matching, budget) {
        Err(Error::Stopped(_)) => Ok(Verdict::Undecided),
        rival => Ok(rival?.map_or(Verdict::Popular, Verdict::Dominated)),
    }
}

pub(crate) fn best_rival(
    instance: &Instance,
    matching: &ElementSet,
    budget: &mut Budget,
) -> Result<Option<Rival>, Error> {
    let mut formula = Formula::new(instance, budget)?;
    let votes = formula.compare_with(matching);
    let voters = votes.len() / 2;
    let Some((rival, failures)) = satisfy_most(&mut formula, votes, voters, budget)? else {
        return Ok(None);
    };
    let margin = (voters - failures) as i64;
    if !instance.is_matching(&rival) || instance.vote(&rival, matching) != margin {
        return Err(matroid_core::Error::BrokenOracle.into());
    }
    Ok(Some(Rival { matching: rival, margin }))
}
