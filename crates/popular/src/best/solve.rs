//! Optimising the aims one by one, and running the engine on what is left.

use matroid_core::weighted::{self, Heaviest};
use matroid_core::{Budget, Element, ElementSet};

use super::face::Face;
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
    let optimum = Optimum::find(market, aims, budget)?;
    let favourites = match market.keeps_ties() {
        true => optimum.face.inside(&with_better_contracts(market, &optimum.matching)),
        false => ElementSet::new(),
    };
    let within = minimums::meet(optimum.face.market(), proposer, &favourites, budget)?;
    let chosen: Vec<_> = within
        .chosen()
        .iter()
        .map(|&(element, level)| (optimum.face.original(element), level))
        .collect();
    let shares = optimum.shares_of(chosen.iter().map(|chosen| chosen.0));
    let mut certificate =
        Certificate::new(Rule::Best(aims), proposer, within.levels(), chosen).with_shares(shares);
    // The shares prove the shortfall least already. A bottleneck says who is to blame for it.
    for side in Side::BOTH {
        if market.shortfall(side, certificate.matching()) > 0
            && let Some(bottleneck) = minimums::bottleneck(market, side, certificate.matching())?
        {
            certificate = certificate.with_bottleneck(side, bottleneck);
        }
    }
    Ok(certificate)
}

/// Any matching that is optimal for the aims.
pub(crate) fn any_optimum(
    market: &Market,
    aims: Aims,
    budget: &mut Budget,
) -> Result<ElementSet, Error> {
    Ok(Optimum::reach(market, aims, budget)?.matching)
}

/// The matchings that are optimal for the objectives so far.
pub(crate) struct Optimum {
    pub(crate) face: Face,
    /// One of them, as pairs of the whole market.
    pub(crate) matching: ElementSet,
    /// For each objective, the left side's shares of the pairs that it left in.
    shares: Vec<Shares>,
}

struct Shares {
    pairs: Vec<Element>,
    shares: Vec<i64>,
}

impl Optimum {
    fn reach(market: &Market, aims: Aims, budget: &mut Budget) -> Result<Self, Error> {
        let mut this = Self {
            face: Face::whole(market),
            matching: market.fixed().clone(),
            shares: Vec::new(),
        };
        for aim in aims.in_market(market) {
            if aim == Aim::Generous {
                this.lower_the_worst_rank(market, budget)?;
            }
            for objective in Objective::of(market, aim, &this.matching) {
                let (matching, shares) = {
                    let best = this.heaviest(&objective, budget)?;
                    let shares = best.set().iter().map(|element| best.shares()[element.index()]);
                    (best.set().clone(), Vec::from_iter(shares))
                };
                this.narrow(&objective, &matching, shares)?;
            }
        }
        Ok(this)
    }

    pub(crate) fn find(market: &Market, aims: Aims, budget: &mut Budget) -> Result<Self, Error> {
        let mut this = Self::reach(market, aims, budget)?;
        // With the finest layers the engine sees no pair that cannot be chosen, and needs few levels.
        let matching = this.face.inside(&this.matching);
        let shares = this.face.strict_shares(market, &matching)?;
        this.narrow(&Objective::zero(market), &matching, shares)?;
        this.face.inherit_ties(market)?;
        Ok(this)
    }

    fn heaviest(&self, objective: &Objective, budget: &mut Budget) -> Result<Heaviest, Error> {
        let weights: Vec<i64> =
            self.face.originals.iter().map(|&pair| objective.weight(pair)).collect();
        let left = self.face.valuation(objective, Side::Left)?;
        let right = self.face.valuation(objective, Side::Right)?;
        Ok(weighted::heaviest(&left, &right, &weights, budget)?)
    }

    /// Moves to a matching whose worst rank on the left is the best possible, by bisection.
    fn lower_the_worst_rank(&mut self, market: &Market, budget: &mut Budget) -> Result<(), Error> {
        let mut lowest = 0;
        loop {
            let worst = Aim::Generous.value(market, &self.matching) as usize;
            if lowest >= worst {
                return Ok(());
            }
            let middle = lowest.midpoint(worst);
            let best = self.heaviest(&Objective::none_beyond(market, middle), budget)?;
            if best.weight() == 0 {
                self.matching = self.face.outside(best.set());
            } else {
                lowest = middle + 1;
            }
        }
    }

    /// Takes a matching of the face, and the shares of its elements.
    fn narrow(
        &mut self,
        objective: &Objective,
        matching: &ElementSet,
        shares: Vec<i64>,
    ) -> Result<(), Error> {
        let broken = matroid_core::Error::BrokenOracle;
        let proof =
            Proof::check(&self.face, objective, matching, shares.into_iter()).or(Err(broken))?;
        self.matching = self.face.outside(matching);
        self.face = self.face.narrow(objective, matching, &proof)?;
        // The prices of the tight elements are the same for every optimal matching, so they prove
        // the engine's choice too.
        let prices = &proof.prices[Side::Left].of_elements;
        let shares = proof.tight.iter().map(|element| prices[element.index()]).collect();
        self.shares.push(Shares { pairs: self.face.originals.clone(), shares });
        Ok(())
    }

    /// For each of these pairs of the face, in increasing order, its share under each objective.
    fn shares_of(&self, pairs: impl ExactSizeIterator<Item = Element> + Clone) -> Vec<i64> {
        let steps = self.shares.len();
        let mut table = vec![0; pairs.len() * steps];
        for (step, known) in self.shares.iter().enumerate() {
            let mut at = 0;
            for (row, pair) in pairs.clone().enumerate() {
                at += known.pairs[at..].iter().take_while(|&&other| other < pair).count();
                table[row * steps + step] = known.shares[at];
            }
        }
        table
    }
}

impl Face {
    /// The matching's shares of no weight at all, under which the layers are as fine as can be.
    pub(super) fn strict_shares(
        &self,
        whole: &Market,
        matching: &ElementSet,
    ) -> Result<Vec<i64>, Error> {
        let zero = Objective::zero(whole);
        let (left, right) =
            (self.valuation(&zero, Side::Left)?, self.valuation(&zero, Side::Right)?);
        let shares = weighted::strict_shares(&left, &right, matching)?;
        Ok(matching.iter().map(|element| shares[element.index()]).collect())
    }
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
