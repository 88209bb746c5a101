//! Two ordered matroids on one ground set.

use std::borrow::Cow;
use std::sync::Arc;

use matroid_core::{AgentId, Element, ElementSet, Matroid, OrderedMatroid};

use crate::{Error, Side, fixed};

/// A two-sided market. Each element is a possible pair, and has one agent on each side. A
/// *matching* is a set that is independent on both.
///
/// Markets are immutable, `Sync`, and cheap to clone.
#[derive(Clone, Debug)]
pub struct Market {
    sides: [OrderedMatroid; 2],
    /// Empty for a side on which every minimum is 0.
    minimums: [Arc<[usize]>; 2],
    /// By element. Empty for a side on which each rank is the position in the list.
    ranks: [Arc<Vec<u32>>; 2],
    keeps_ties: bool,
    /// By element. Empty if all are 0.
    weights: Arc<Vec<i64>>,
    previous: Arc<ElementSet>,
    reserved: Arc<ElementSet>,
    fixed: Arc<ElementSet>,
    /// By agent, the fixed elements that contraction took from it. Empty before that.
    handed_over: [Arc<[usize]>; 2],
}

impl Market {
    /// The market with these two sides.
    ///
    /// # Errors
    /// If their ground sets differ in size.
    pub fn new(left: OrderedMatroid, right: OrderedMatroid) -> Result<Self, Error> {
        same_count("elements on the right side, as on the left", left.size(), right.size())?;
        Ok(Self::of([left, right]))
    }

    fn of(sides: [OrderedMatroid; 2]) -> Self {
        Self {
            sides,
            minimums: Default::default(),
            ranks: Default::default(),
            keeps_ties: false,
            weights: Arc::default(),
            previous: Arc::default(),
            reserved: Arc::default(),
            fixed: Arc::default(),
            handed_over: Default::default(),
        }
    }

    /// The same two sides, without minimums, ranks, weights, fixed pairs or a previous matching.
    #[must_use]
    pub fn bare(&self) -> Self {
        Self::of(self.sides.clone())
    }

    /// The same market, in which every minimum is 0.
    #[must_use]
    pub fn without_minimums(&self) -> Self {
        Self { minimums: Default::default(), ..self.clone() }
    }

    /// The same market without minimums, where each agent has the same list under another matroid.
    /// It is shared by the crates of this project, and is no part of the stable interface.
    ///
    /// # Errors
    /// If the fixed pairs are no matching there.
    #[doc(hidden)]
    pub fn with_sides(&self, sides: [OrderedMatroid; 2]) -> Result<Self, Error> {
        Self { sides, ..self.without_minimums() }.with_fixed(self.fixed().clone())
    }

    /// Lets equal [ranks](Self::with_ranks) count as ties. A pair then blocks only if both of its
    /// agents strictly prefer it, and an exchange within a tie is no vote. Give the ranks first: a
    /// market without any tie is left as it is.
    #[must_use]
    pub fn keep_ties(mut self) -> Self {
        let has_tie = |side: Side| {
            let is_tie = |pair: &[Element]| self.rank(side, pair[0]) == self.rank(side, pair[1]);
            !self.ranks[side].is_empty()
                && self.side(side).agents().any(|agent| agent.list().windows(2).any(is_tie))
        };
        self.keeps_ties = Side::BOTH.into_iter().any(has_tie);
        self
    }

    /// Whether there are ties, and they are [kept](Self::keep_ties).
    pub fn keeps_ties(&self) -> bool {
        self.keeps_ties
    }

    /// An agent's list in groups that it likes equally, best first. Unless ties are
    /// [kept](Self::keep_ties), each has one element.
    pub fn tiers(&self, side: Side, agent: AgentId) -> impl Iterator<Item = &[Element]> {
        let list = self.side(side).agent(agent).list();
        list.chunk_by(move |&a, &b| self.keeps_ties && self.rank(side, a) == self.rank(side, b))
    }

    /// A number that is lower for the elements that their agent likes better: the rank if ties are
    /// [kept](Self::keep_ties), and otherwise the position in the list, from 1.
    #[inline]
    pub fn tier(&self, side: Side, element: Element) -> usize {
        if self.keeps_ties {
            self.rank(side, element)
        } else {
            self.side(side).locate(element).1 + 1
        }
    }

    /// Gives each agent of a side, in order, the number of elements that it should hold at least.
    /// Minimums are aims: a matching that misses one is still a matching, and kernels ignore them.
    ///
    /// # Errors
    /// Unless there is one for each agent, and none is above a plain capacity.
    pub fn with_minimums(
        mut self,
        side: Side,
        minimums: impl IntoIterator<Item = usize>,
    ) -> Result<Self, Error> {
        let minimums: Arc<[usize]> = minimums.into_iter().collect();
        let mut agents = self.side(side).agents();
        same_count("minimums, one for each agent", agents.len(), minimums.len())?;
        if let Some(agent) =
            agents.find(|a| a.plain_capacity().is_some_and(|most| most < minimums[a.id().index()]))
        {
            return Err(Error::Minimum(side, agent.id()));
        }
        drop(agents);
        self.minimums[side] =
            if minimums.iter().any(|&minimum| minimum > 0) { minimums } else { Arc::default() };
        Ok(self)
    }

    /// Gives each element, in order, its [rank](Self::rank) on one side. Equal ranks in one list
    /// are a tie, which the order of the list breaks unless ties are [kept](Self::keep_ties).
    ///
    /// # Errors
    /// Unless there is one for each element, from 1, and they never fall along a list.
    pub fn with_ranks(mut self, side: Side, ranks: Vec<u32>) -> Result<Self, Error> {
        same_count("ranks, one for each element", self.size(), ranks.len())?;
        let rises = |id: &AgentId| {
            let listed = self.side(side).agent(*id).list().iter().map(|it| ranks[it.index()]);
            std::iter::once(1).chain(listed).is_sorted()
        };
        // Where everyone is tied, as at places that do not rank, no list need be read.
        if ranks.iter().any(|&rank| rank != 1)
            && let Some(agent) = self.side(side).agents().map(|it| it.id()).find(|id| !rises(id))
        {
            return Err(Error::Ranks(side, agent));
        }
        self.ranks[side] = Arc::new(ranks);
        Ok(self)
    }

    /// Gives each element, in order, its [weight](Self::weight).
    ///
    /// # Errors
    /// Unless there is one for each element.
    pub fn with_weights(mut self, weights: Vec<i64>) -> Result<Self, Error> {
        same_count("weights, one for each element", self.size(), weights.len())?;
        self.weights = Arc::new(weights);
        Ok(self)
    }

    /// Sets the [previous](Self::previous) pairs. They need not be a matching any more.
    ///
    /// # Errors
    /// If an element is out of range.
    pub fn with_previous(mut self, pairs: ElementSet) -> Result<Self, Error> {
        self.check_range(&pairs)?;
        self.previous = Arc::new(pairs);
        Ok(self)
    }

    /// Marks the elements that stand for reserved seats, in the market that `popular::reserves` makes. It is
    /// no part of the stable interface.
    #[doc(hidden)]
    #[must_use]
    pub fn with_reserved(self, contracts: ElementSet) -> Self {
        Self { reserved: Arc::new(contracts), ..self }
    }

    /// The elements that stand for reserved seats. Kernels ignore the mark.
    #[doc(hidden)]
    pub fn reserved(&self) -> &ElementSet {
        &self.reserved
    }

    /// Fixes these pairs: every matching then holds them, and they count towards minimums.
    ///
    /// # Errors
    /// If they are no matching.
    pub fn with_fixed(mut self, pairs: ElementSet) -> Result<Self, Error> {
        self.check_matching(&pairs)?;
        self.fixed = Arc::new(pairs);
        Ok(self)
    }

    /// The [fixed](Self::with_fixed) pairs.
    pub fn fixed(&self) -> &ElementSet {
        &self.fixed
    }

    /// The market on which the rules run, in which nothing competes with a fixed pair. It has the
    /// same elements and matchings. Each agent keeps its id, with the constraint and the minimum that
    /// its fixed pairs leave, and each fixed pair has a new agent of its own on each side.
    ///
    /// Takes linear time, or none without fixed pairs.
    pub fn contracted(&self) -> Cow<'_, Self> {
        if self.fixed.is_empty() || !self.handed_over[0].is_empty() {
            return Cow::Borrowed(self);
        }
        let mut market = self.clone();
        for side in Side::BOTH {
            let (matroid, counts) = fixed::contract(self.side(side), &self.fixed)
                .expect("the fixed pairs are a matching");
            if !self.minimums[side].is_empty() {
                let left = self.minimums[side]
                    .iter()
                    .zip(&counts)
                    .map(|(minimum, &fixed)| minimum.saturating_sub(fixed));
                market.minimums[side] = left.collect();
            }
            if self.ranks[side].is_empty() {
                market.ranks[side] = Arc::new(
                    Element::all(self.size()).map(|pair| self.rank(side, pair) as u32).collect(),
                );
            }
            (market.sides[side], market.handed_over[side]) = (matroid, counts.into());
        }
        Cow::Owned(market)
    }

    /// In a [contracted](Self::contracted) market, how many fixed pairs an agent has beside its list.
    #[doc(hidden)]
    #[inline]
    pub fn handed_over(&self, side: Side, agent: AgentId) -> usize {
        self.handed_over[side].get(agent.index()).copied().unwrap_or(0)
    }

    /// The rank that an element's agent on this side gives it, from 1. By default it is the
    /// position in the list.
    ///
    /// # Panics
    /// If the element is out of range.
    #[inline]
    pub fn rank(&self, side: Side, element: Element) -> usize {
        match self.ranks[side].get(element.index()) {
            Some(&rank) => rank as usize,
            None => self.side(side).locate(element).1 + 1,
        }
    }

    /// An element's weight, or 0. Kernels ignore it.
    #[inline]
    pub fn weight(&self, element: Element) -> i64 {
        self.weights.get(element.index()).copied().unwrap_or(0)
    }

    /// The pairs of an earlier matching, which a rule may try to keep. Kernels ignore them.
    pub fn previous(&self) -> &ElementSet {
        &self.previous
    }

    /// One side's ordered matroid.
    #[inline]
    pub fn side(&self, side: Side) -> &OrderedMatroid {
        &self.sides[side]
    }

    /// Both ordered matroids, the left one first. They know nothing of minimums, ties or fixed pairs.
    pub fn sides(&self) -> [OrderedMatroid; 2] {
        self.sides.clone()
    }

    /// The number of elements.
    pub fn size(&self) -> usize {
        self.sides[0].size()
    }

    /// An agent's minimum, or 0.
    #[inline]
    pub fn minimum(&self, side: Side, agent: AgentId) -> usize {
        self.minimums[side].get(agent.index()).copied().unwrap_or(0)
    }

    /// Whether any agent has a minimum above 0.
    pub fn has_minimums(&self) -> bool {
        self.minimums.iter().any(|minimums| !minimums.is_empty())
    }

    /// The total by which the set misses one side's minimums. Linear in the set and the agents.
    pub fn shortfall(&self, side: Side, set: &ElementSet) -> usize {
        if self.minimums[side].is_empty() {
            return 0;
        }
        let counts = self.side(side).counts(set);
        let missing = self.minimums[side]
            .iter()
            .zip(counts)
            .map(|(minimum, held)| minimum.saturating_sub(held));
        missing.fold(0, usize::saturating_add)
    }

    /// Checks that the set is a matching. At most one oracle call for each agent.
    ///
    /// # Errors
    /// [`Error::Infeasible`] with the first agent whose constraint it breaks, or an element that
    /// is out of range, or fixed and missing.
    pub fn check_matching(&self, set: &ElementSet) -> Result<(), Error> {
        self.check_range(set)?;
        for side in Side::BOTH {
            if let Some(agent) = self.side(side).overfull_agent(set) {
                return Err(Error::Infeasible(side, agent));
            }
        }
        self.fixed
            .iter()
            .find(|&pair| !set.contains(pair))
            .map_or(Ok(()), |pair| Err(Error::Unfixed(pair)))
    }

    fn check_range(&self, set: &ElementSet) -> Result<(), matroid_core::Error> {
        match set.last().filter(|last| last.index() >= self.size()) {
            Some(element) => Err(matroid_core::Error::OutOfRange { element, size: self.size() }),
            None => Ok(()),
        }
    }
}

impl TryFrom<[OrderedMatroid; 2]> for Market {
    type Error = Error;

    fn try_from([left, right]: [OrderedMatroid; 2]) -> Result<Self, Error> {
        Self::new(left, right)
    }
}

/// The same sides, ranks, minimums and weights, and the same fixed and previous pairs. Two agents'
/// matroids of different families, or of none, are compared by their bases.
impl PartialEq for Market {
    fn eq(&self, other: &Self) -> bool {
        let figures = |market: &Self, pair| {
            (Side::BOTH.map(|side| market.rank(side, pair)), market.weight(pair))
        };
        self.sides == other.sides
            && Element::all(self.size()).all(|pair| figures(self, pair) == figures(other, pair))
            && self.minimums == other.minimums
            && self.keeps_ties == other.keeps_ties
            && self.fixed == other.fixed
            && self.previous == other.previous
    }
}

impl Eq for Market {}

fn same_count(what: &'static str, expected: usize, found: usize) -> Result<(), Error> {
    if expected == found { Ok(()) } else { Err(Error::Count { what, expected, found }) }
}
