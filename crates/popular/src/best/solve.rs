//! Optimising the aims one by one, and running the engine on what is left.

use matroid_core::{Budget, Element, ElementSet};

use super::face::Face;
use super::layered::Layered;
use super::narrow::PriceList;
use super::objective::Objective;
use super::prices::Proof;
use super::{Aim, Aims};
use crate::{Certificate, Error, Market, Rule, Side, minimums};

pub(crate) fn solve(
    market: &Market,
    aims: Aims,
    proposer: Side,
    budget: &mut Budget,
) -> Result<Certificate, Error> {
    certify(market, Optimum::find(market, aims, budget)?, aims, proposer, budget)
}

/// The answer of [`Rule::Best`], unless a second optimum has other pairs. So it does not depend on how
/// the market is numbered. It is shared by the crates of this project, and is no part of the stable interface.
///
/// # Errors
/// As for [`solve_within`](crate::solve_within).
pub fn without_a_choice(
    market: &Market,
    aims: Aims,
    proposer: Side,
    budget: &mut Budget,
) -> Result<Option<Certificate>, Error> {
    let market = &*market.contracted();
    let optimum = Optimum::find(market, aims, budget)?;
    // Any other optimum is then a part of this one, and loses the vote against it.
    if optimum.layered.market().size() == optimum.matching.len() {
        return certify(market, optimum, aims, proposer, budget).map(Some);
    }
    Ok(None)
}

/// Lets the engine choose among the optimal matchings, and adds the shares that prove the aims.
fn certify(
    market: &Market,
    Optimum { layered, matching, price_lists }: Optimum,
    aims: Aims,
    proposer: Side,
    budget: &mut Budget,
) -> Result<Certificate, Error> {
    let favourites = match market.keeps_ties() {
        true => layered.inside(&with_better_contracts(market, &matching)),
        false => ElementSet::new(),
    };
    let within = minimums::meet(layered.market(), proposer, &favourites, budget)?;
    let original = |&(element, level)| (layered.original(element), level);
    let chosen = Vec::from_iter(within.chosen().iter().map(original));
    let shares =
        chosen.iter().flat_map(|chosen| shares_of(market, chosen.0, &price_lists)).collect();
    let certificate =
        Certificate::new(Rule::Best(aims), proposer, within.levels(), chosen).with_shares(shares);
    // The shares prove the shortfall least already. A bottleneck says who is to blame for it.
    minimums::with_bottlenecks(market, certificate)
}

/// Any matching that is optimal for the aims.
pub(crate) fn any_optimum(
    market: &Market,
    aims: Aims,
    budget: &mut Budget,
) -> Result<ElementSet, Error> {
    Ok(optimise(market, aims, budget)?.0.matching)
}

/// The matchings that are optimal for some aims.
pub(crate) struct Optimum {
    pub(crate) layered: Layered,
    /// One of them, as pairs of the whole market.
    pub(crate) matching: ElementSet,
    /// One for each objective.
    price_lists: Vec<PriceList>,
}

impl Optimum {
    pub(crate) fn find(market: &Market, aims: Aims, budget: &mut Budget) -> Result<Self, Error> {
        let (mut face, mut price_lists) = optimise(market, aims, budget)?;
        // With the finest layers the engine sees no pair that cannot be chosen, and needs few levels.
        let zero = Objective::zero(market);
        let proof = Proof::check(&face, &zero, face.strict_split()?);
        price_lists.push(face.narrow(&zero, proof.or(Err(matroid_core::Error::BrokenOracle))?));
        Ok(Self { matching: face.matching.clone(), layered: face.into_layered()?, price_lists })
    }
}

fn optimise<'a>(
    market: &'a Market,
    aims: Aims,
    budget: &mut Budget,
) -> Result<(Face<'a>, Vec<PriceList>), Error> {
    let (mut face, mut price_lists) = (Face::whole(market), Vec::new());
    for aim in aims.in_market(market) {
        if aim == Aim::Generous {
            lower_the_worst_rank(&mut face, budget)?;
        }
        for objective in Objective::of(market, aim, &face.matching) {
            let proof = face.optimise(&objective, budget)?;
            price_lists.push(face.narrow(&objective, proof));
        }
    }
    Ok((face, price_lists))
}

/// Moves to a matching whose worst rank on the left is the best possible, by bisection.
fn lower_the_worst_rank(face: &mut Face, budget: &mut Budget) -> Result<(), Error> {
    let market = face.whole;
    let worst = |matching: &ElementSet| Aim::Generous.value(market, matching) as usize;
    let mut lowest = 0;
    while lowest < worst(&face.matching) {
        let middle = lowest.midpoint(worst(&face.matching));
        let best = face.optimise(&Objective::none_beyond(market, middle), budget)?.prices.matching;
        if worst(&best) <= middle {
            face.matching = best;
        } else {
            lowest = middle + 1;
        }
    }
    Ok(())
}

/// The left side's share of a pair of the last face, under each objective.
fn shares_of(market: &Market, pair: Element, lists: &[PriceList]) -> impl Iterator<Item = i64> {
    let mut layer = market.side(Side::Left).locate(pair).0.index();
    lists.iter().map(move |list| {
        let share;
        (share, layer) = list.follow(pair, layer);
        share
    })
}

/// Adds the better pairs between the same two agents, which must not fall behind in the right one's tie:
/// a student would then be kept from a free project of the same supervisor.
pub(crate) fn with_better_contracts(market: &Market, pairs: &ElementSet) -> ElementSet {
    let (left, right, mut all) = (market.side(Side::Left), market.side(Side::Right), pairs.clone());
    for pair in pairs.iter() {
        let list = left.agent(left.locate(pair).0).list().iter().copied();
        let better = list
            .take_while(|&other| market.rank(Side::Left, other) < market.rank(Side::Left, pair));
        all.extend(better.filter(|&other| right.locate(other).0 == right.locate(pair).0));
    }
    all
}
