//! The proof's reduction of two independent sets to two disjoint bases.

use matroid_core::ops::{Contraction, Restriction, Truncation};
use matroid_core::{Element, ElementSet, OrderedMatroid};

use super::ballot::require_independent;
use crate::Error;

/// A minor whose ground set splits into two bases, one from I and one from J.
///
/// Each agent's matroid is contracted by the common elements and by enough of the larger set to
/// even out the sizes, restricted to what is left of the two, and truncated. A perfect matching of
/// exchanges from the first base is then a feasible pairing for (I, J), and one from the second is
/// feasible for (J, I). So `bipartite_lp::Exchange` on the minor bounds vote(I, J) + vote(J, I).
#[derive(Clone, Debug)]
pub struct Minor {
    matroid: OrderedMatroid,
    bases: [ElementSet; 2],
    originals: Vec<Element>,
}

impl Minor {
    /// Reduces (I, J), with one oracle call for each of their elements.
    ///
    /// # Errors
    /// If a set is dependent or out of range.
    pub fn new(matroid: &OrderedMatroid, i: &ElementSet, j: &ElementSet) -> Result<Self, Error> {
        require_independent(matroid, [i, j])?;
        let (mut minors, mut originals) = (Vec::new(), Vec::new());
        for agent in matroid.agents() {
            let mut shares = [i, j].map(|set| agent.share(set).collect::<ElementSet>());
            shares.sort_by_key(ElementSet::len);
            let [smaller, larger] = shares;
            let mut grown = agent.matroid().independent_set(&smaller)?;
            let only_larger = larger.difference(&smaller);
            let excess =
                only_larger.iter().filter(|&e| grown.add(e)).take(larger.len() - smaller.len());
            let contracted = smaller.intersection(&larger).union(&excess.collect());
            let kept = smaller.union(&larger).difference(&contracted);
            let minor = Contraction::new(agent.shared_matroid(), &contracted)?;
            let positions = Element::all(minor.originals().len())
                .filter(|e| kept.contains(minor.originals()[e.index()]));
            let positions: Vec<_> = positions.collect();
            let numbers = originals.len()..originals.len() + kept.len();
            minors.push((
                numbers,
                Truncation::new(Restriction::new(minor, positions)?, kept.len() / 2),
            ));
            originals.extend(kept.iter().map(|position| agent.list()[position.index()]));
        }
        let mut builder = OrderedMatroid::builder(originals.len());
        for (numbers, minor) in minors {
            builder.add_matroid(numbers.map(Element::new), minor)?;
        }
        let bases = [i, j].map(|set| {
            Element::all(originals.len()).filter(|e| set.contains(originals[e.index()])).collect()
        });
        Ok(Self { matroid: builder.build()?, bases, originals })
    }

    /// The minor, with the same agents, and the same order within each.
    pub fn matroid(&self) -> &OrderedMatroid {
        &self.matroid
    }

    /// The base that comes from I, and the one that comes from J.
    pub fn bases(&self) -> (&ElementSet, &ElementSet) {
        (&self.bases[0], &self.bases[1])
    }

    /// For each element of the minor, what it was called before. They come agent by agent, and best
    /// first within each, so the list need not be sorted.
    pub fn originals(&self) -> &[Element] {
        &self.originals
    }
}
