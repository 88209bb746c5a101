//! Core-guided MaxSAT by the OLL method (Morgado, Dodaro and Marques-Silva, 2014).
//!
//! Assume every soft literal. Each core raises the least number of failures by one, and its
//! literals give way to one new assumption: that no second one of them fails. When that is in a
//! core itself, it gives way to "no third", and so on. The first model is optimal.

use std::collections::HashMap;

use matroid_core::{Budget, ElementSet};
use rustsat::encodings::card::Totalizer;

use super::{Formula, Lit, Outcome};
use crate::Error;

/// A matching that satisfies the most soft literals, with the number that fail. `None` if at least
/// `enough` must fail.
pub(crate) fn satisfy_most(
    formula: &mut Formula,
    mut assumed: Vec<Lit>,
    enough: usize,
    budget: &mut Budget,
) -> Result<Option<(ElementSet, usize)>, Error> {
    let mut counts: Vec<Totalizer> = Vec::new();
    let mut bounds: HashMap<Lit, (usize, usize)> = HashMap::new();
    // New assumptions wait until the old ones are satisfiable, which keeps the cores small and apart.
    let (mut failures, mut waiting) = (0, Vec::new());
    while failures < enough {
        let core = match formula.solve(&assumed, budget)? {
            Outcome::Matching(matching) if waiting.is_empty() => {
                return Ok(Some((matching, failures)));
            }
            Outcome::Matching(_) => {
                for (count, bound) in waiting.drain(..) {
                    let literals = formula.at_most(bound, &mut counts[count], budget)?;
                    bounds.extend(literals.iter().map(|&literal| (literal, (count, bound))));
                    assumed.extend(literals);
                }
                continue;
            }
            Outcome::Core(core) => shrink(formula, core, budget)?,
        };
        failures += 1;
        assumed.retain(|literal| !core.contains(literal));
        waiting.extend(
            core.iter()
                .filter_map(|literal| bounds.remove(literal))
                .map(|(count, bound)| (count, bound + 1)),
        );
        if core.is_empty() {
            return Err(matroid_core::Error::BrokenOracle.into());
        }
        formula.add(core.iter().map(|&literal| !literal));
        if core.len() > 1 {
            waiting.push((counts.len(), 1));
            counts.push(core.iter().map(|&literal| !literal).collect());
        }
    }
    Ok(None)
}

/// Drops each literal that the core is quickly shown not to need.
fn shrink(
    formula: &mut Formula,
    mut core: Vec<Lit>,
    budget: &mut Budget,
) -> Result<Vec<Lit>, Error> {
    for literal in core.clone() {
        let rest: Vec<Lit> = core.iter().copied().filter(|&other| other != literal).collect();
        if rest.len() < core.len()
            && !rest.is_empty()
            && let Some(Outcome::Core(smaller)) = formula.solve_briefly(&rest, budget)?
        {
            core = smaller;
        }
    }
    Ok(core)
}
