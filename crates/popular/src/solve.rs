//! The rules. Each is the kernel engine with its own choice of levels.

use std::collections::BTreeSet;

use kernel::Engine;
use matroid_core::{Budget, Element, ElementSet, OrderedMatroid, min_max_witness};

use crate::efficient::Rights;
use crate::{
    Certificate, Error, Level, Levels, Market, Rule, Side, best, best_stable, favourites, minimums,
    one_sided,
};

/// A maximum popular common independent set of two ordered matroids, with the first proposing.
///
/// ```
/// use popular::matroid_core::{OrderedMatroid, catalogue};
///
/// let first = OrderedMatroid::new(catalogue::k4(), [0, 1, 2, 3, 4, 5])?;
/// let second = OrderedMatroid::new(catalogue::whirl(), [5, 4, 3, 2, 1, 0])?;
/// assert_eq!(popular::maximum_popular(&first, &second)?.len(), 3);
/// # Ok::<(), popular::Error>(())
/// ```
///
/// # Errors
/// If their ground sets differ in size, or an oracle turns out to break the axioms.
pub fn maximum_popular(
    first: &OrderedMatroid,
    second: &OrderedMatroid,
) -> Result<ElementSet, Error> {
    let market = Market::new(first.clone(), second.clone())?;
    let certificate = solve(&market, Rule::Popular, Side::Left)?;
    certificate.check(&market).map_err(|_| matroid_core::Error::BrokenOracle)?;
    Ok(certificate.matching().clone())
}

/// The matching that the rule gives when this side proposes, with its proof.
///
/// The proof is not checked here: [`Certificate::check`] does that.
///
/// With n elements, each level costs O(n log n) time for capacities and laminar quotas, and O(n²)
/// oracle calls at worst. [`Rule::Largest`] and minimums add levels only as far as needed: a few
/// in practice, and about as many as there are agents on a long path. [`Rule::Best`] first solves a
/// [weighted intersection](matroid_core::weighted::heaviest) for each aim, and so does
/// every rule for `size,ranks` if ties are kept.
///
/// # Errors
/// If the rule cannot honour the market's minimums, or asks for an impossible number of levels, or
/// the weights overflow, or an oracle turns out to break the axioms.
pub fn solve(market: &Market, rule: Rule, proposer: Side) -> Result<Certificate, Error> {
    solve_within(market, rule, proposer, &mut Budget::unlimited())
}

/// [`solve`], for a caller who wants to watch or limit it. A step of the budget is one offer,
/// or one node of a search.
///
/// # Errors
/// As for [`solve`], and [`Error::Stopped`].
pub fn solve_within(
    market: &Market,
    rule: Rule,
    proposer: Side,
    budget: &mut Budget,
) -> Result<Certificate, Error> {
    let market = &*market.contracted();
    let levels = |count: u32, favourites: &ElementSet, budget: &mut Budget| {
        let levels = Levels::new(count)?;
        let held = held_with_levels(market, proposer, count, favourites, budget)?;
        Ok(Certificate::new(rule, proposer, levels, held))
    };
    let run = |favourites: &ElementSet, budget: &mut Budget| match rule {
        Rule::Stable => levels(1, favourites, budget),
        Rule::Levels(count) => levels(count, favourites, budget),
        Rule::Largest => largest(market, proposer, favourites, budget),
        _ if market.has_minimums() => minimums::solve(market, proposer, favourites, budget),
        _ => levels(2, favourites, budget),
    };
    match rule {
        Rule::Best(aims) => best::solve(market, aims, proposer, budget),
        Rule::BestStable(aims) => best_stable::solve(market, aims, proposer, budget),
        Rule::OneSided => one_sided::solve(market, proposer, budget),
        Rule::Eadam | Rule::Ttc => Rights::default().solve(market, rule, proposer, budget),
        Rule::Levels(_) | Rule::Largest if market.has_minimums() => Err(Error::Minimums(rule)),
        _ if !market.keeps_ties() => run(&ElementSet::new(), budget),
        Rule::Stable => favourites::search(&market.without_minimums(), run, budget),
        _ => favourites::search(market, run, budget),
    }
}

/// The kernel with so many levels. They are added a few at a time, and only until one stays empty.
/// Whatever lies above an empty level is there only because of the top, and rises with it.
fn held_with_levels(
    market: &Market,
    proposer: Side,
    count: u32,
    favourites: &ElementSet,
    budget: &mut Budget,
) -> Result<Vec<(Element, Level)>, Error> {
    let first = Levels::new(count.min(4))?;
    let mut engine = Engine::with_favourites(market, proposer, first, favourites.clone());
    loop {
        engine.run(budget)?;
        let (held, missing) = (engine.held(), count - engine.levels().count());
        if missing == 0 {
            return Ok(held);
        }
        let used = BTreeSet::from_iter(held.iter().map(|&(_, level)| level));
        // With ties kept, the copies of neighbouring levels meet, so it takes two.
        let is_in_a_gap = |level: &Level| used.range(level - 1..=*level).next().is_none();
        if let Some(gap) = engine.levels().range().skip(1).find(is_in_a_gap) {
            let lifted = |level| if level > gap { level + missing as Level } else { level };
            return Ok(held.into_iter().map(|(pair, level)| (pair, lifted(level))).collect());
        }
        engine.add_levels(missing.min(engine.levels().count()))?;
    }
}

fn largest(
    market: &Market,
    proposer: Side,
    favourites: &ElementSet,
    budget: &mut Budget,
) -> Result<Certificate, Error> {
    let mut engine = Engine::with_favourites(market, proposer, Levels::new(2)?, favourites.clone());
    loop {
        engine.run(budget)?;
        let certificate = Certificate::new(Rule::Largest, proposer, engine.levels(), engine.held());
        let (matching, count) = (certificate.matching(), engine.levels().count());
        if let Some(witness) =
            min_max_witness(market.side(Side::Left), market.side(Side::Right), matching)?
        {
            return Ok(certificate.with_size_witness(witness));
        }
        // With more levels than pairs one level is empty, and that is a witness in any matroid.
        if count as usize > market.size() {
            return Err(matroid_core::Error::BrokenOracle.into());
        }
        engine.add_levels(count / 2)?;
    }
}
