//! Deferred acceptance one element at a time, with levels in place of copies.
//!
//! Each element has a level, and a rejection moves it up one. Proposers prefer low levels, holders
//! high ones, and each uses its own list within a level. That is Fleiner's algorithm on parallel
//! copies, of which only the lowest unrejected one can matter. A rejection stays justified as more
//! offers arrive, so the result does not depend on the order of the work.
//!
//! Against the paper, when M₁ proposes: level 0 is an element's x-copy and level 1 its y-copy, the offers are the
//! proposing side's optimal base of the copies not yet rejected, and what is held is the other
//! side's optimal base of all offers so far. `proposers` and `holders` keep those two bases up to
//! date, and `copies` turns a copy into a cost. When no offer is under way the two are one set.
//!
//! Three things go beyond the paper. A *minimum* is an agent's lower quota, which extra [`Levels`]
//! below 0 and above the top serve. A *tier* is a group of elements that an agent ties. A *fixed* pair
//! is forced, and is contracted away before the engine starts. In the private modules, levels count
//! from the lowest, so the public level 0 is `levels.below()` there.
//!
//! With k levels and n elements there are at most k n offers, or four times that with ties kept.

mod copies;
mod ends;
mod general_holder;
mod general_proposer;
mod heap;
mod holders;
mod levels;
mod offer;
mod proposers;
mod targets;

pub use levels::{Level, Levels};
use matroid_core::{Budget, Element, ElementSet, Stopped};

use crate::{Market, Side};
use copies::{Order, Strict, Tied};
use holders::Holders;
use offer::{BATCH, Bid};
use proposers::Proposers;

/// The rounds before which general proposers skip the copies that would be rejected. A *round* asks one
/// large proposer, or a batch of small ones, to make up for rejections. Each skipping costs a pass, and
/// the holders change less and less, so skipping more often gained nothing on random graphs.
const SKIPPING_ROUNDS: [usize; 4] = [2, 8, 32, 128];

/// The kernel that every agent of the proposing side likes best. Minimums play no part. With
/// [ties kept](Market::keep_ties) it is weakly stable, and at least 2/3 the size of the largest such.
///
/// Takes O(n log n) time with capacities and laminar quotas, and O(n²) oracle calls at worst.
pub fn find(market: &Market, proposer: Side) -> ElementSet {
    let market = market.contracted();
    let mut engine = Engine::new(&market, proposer, Levels::ONE);
    engine.run(&mut Budget::unlimited()).expect("an unlimited budget does not end");
    engine.held().into_iter().map(|(element, _)| element).collect()
}

/// Finds a kernel of the market in which each element has one parallel copy for each level.
///
/// One level gives a stable matching, two a maximum popular one, and more give larger ones. For
/// a market with fixed pairs, give it the [contracted](Market::contracted) one.
///
/// ```
/// use kernel::matroid_core::{Budget, OrderedMatroid};
/// use kernel::{Engine, Levels, Market, Side};
///
/// // A path of three pairs, in which both sides like the middle one best.
/// let (mut left, mut right) = (OrderedMatroid::builder(3), OrderedMatroid::builder(3));
/// left.add_capacity([1, 0], 1)?;
/// left.add_capacity([2], 1)?;
/// right.add_capacity([0], 1)?;
/// right.add_capacity([1, 2], 1)?;
/// let market = Market::new(left.build()?, right.build()?)?;
///
/// let mut engine = Engine::new(&market, Side::Left, Levels::ONE);
/// engine.run(&mut Budget::unlimited())?;
/// assert_eq!(engine.held().len(), 1);
/// engine.add_levels(1)?;
/// engine.run(&mut Budget::unlimited())?;
/// assert_eq!(engine.held().len(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Engine<'a> {
    market: &'a Market,
    proposer: Side,
    levels: Levels,
    favourites: ElementSet,
    sides: Box<dyn Sides + 'a>,
}

/// The work of a run, compiled once for each [`Order`].
trait Sides {
    fn run(&mut self, budget: &mut Budget) -> Result<(), Stopped>;
    fn reopen(&mut self, levels: Levels);
    /// The elements held, each with its level counted from the lowest.
    fn held(&self) -> Vec<(Element, u32)>;
}

struct Run<'a, O> {
    proposers: Proposers<'a, O>,
    holders: Holders<'a, O>,
    /// Made, and not yet shown to the holders. An element has at most one copy that is here, held,
    /// or in a holder's inbox.
    offers: Vec<Bid>,
    /// See [`SKIPPING_ROUNDS`].
    rounds: usize,
}

impl<'a, O: Order> Run<'a, O> {
    fn new(market: &'a Market, proposer: Side, levels: Levels, favourites: &ElementSet) -> Self {
        let order = |side| O::new(market, side, favourites);
        let holders = Holders::new(market, proposer.other(), levels, order(proposer.other()));
        let proposers = Proposers::new(market, proposer, levels, order(proposer), &holders);
        Self { proposers, holders, offers: Vec::new(), rounds: 0 }
    }
}

impl<O: Order> Sides for Run<'_, O> {
    fn run(&mut self, budget: &mut Budget) -> Result<(), Stopped> {
        let mut rejected = Vec::new();
        loop {
            self.proposers.ask_new(&self.holders, &mut self.offers);
            // Agents with a matroid work best on large batches, so they wait until the others rest.
            if self.offers.is_empty()
                && self.proposers.all_are_asked()
                && !self.holders.read_inboxes(&mut rejected)
            {
                self.rounds += 1;
                if SKIPPING_ROUNDS.contains(&self.rounds) {
                    self.proposers.skip_dominated(&self.holders);
                }
                self.proposers.ask_rejected(&self.holders, &mut self.offers);
                if self.offers.is_empty() {
                    // Every offer is held, and no proposer has another: this is the kernel.
                    return Ok(());
                }
            }
            let rest = self.offers.len().saturating_sub(BATCH);
            let count = self.offers.len() - rest;
            self.holders.offer(&self.offers[rest..], &mut rejected);
            self.offers.truncate(rest);
            for batch in rejected.chunks(BATCH) {
                self.proposers.prefetch(batch, &self.holders);
                for &offer in batch {
                    self.proposers.reject(offer, &self.holders, &mut self.offers);
                }
            }
            rejected.clear();
            // Every rejection has been answered, so a later run can carry on from here.
            budget.spend((count + self.proposers.take_skipped()) as u64)?;
        }
    }

    fn reopen(&mut self, levels: Levels) {
        self.proposers.reopen(levels);
    }

    fn held(&self) -> Vec<(Element, u32)> {
        self.holders.held().into_iter().map(|(element, step)| (element, step / O::STEPS)).collect()
    }
}

impl<'a> Engine<'a> {
    /// Sets up the agents' structures. Nothing is offered until [`run`](Self::run).
    pub fn new(market: &'a Market, proposer: Side, levels: Levels) -> Self {
        Self::with_favourites(market, proposer, levels, ElementSet::new())
    }

    /// The same, where these elements come first within each [kept tie](Market::keep_ties). The
    /// guarantees hold for any favourites, and a good matching among them gives a better result.
    pub fn with_favourites(
        market: &'a Market,
        proposer: Side,
        levels: Levels,
        favourites: ElementSet,
    ) -> Self {
        let sides: Box<dyn Sides> = match market.keeps_ties() {
            true => Box::new(Run::<Tied>::new(market, proposer, levels, &favourites)),
            false => Box::new(Run::<Strict>::new(market, proposer, levels, &favourites)),
        };
        Self { market, proposer, levels, favourites, sides }
    }

    /// Makes offers until none is left. A step of the budget is one offer, even if it is hopeless
    /// and therefore skipped.
    ///
    /// # Errors
    /// If the budget ends first. Another call carries on from there.
    pub fn run(&mut self, budget: &mut Budget) -> Result<(), Stopped> {
        self.sides.run(budget)
    }

    /// Adds ordinary levels on top. The next [`run`](Self::run) gives what a new engine would, and
    /// repeats no work unless there are levels for minimums above.
    ///
    /// # Errors
    /// If there would be too many levels.
    pub fn add_levels(&mut self, more: u32) -> Result<(), crate::Error> {
        let levels = Levels::new(self.levels.count().saturating_add(more))?;
        self.levels = levels.with_minimums(self.levels.below(), self.levels.above())?;
        if self.levels.above() == 0 {
            self.sides.reopen(self.levels);
        } else {
            *self = Self::with_favourites(
                self.market,
                self.proposer,
                self.levels,
                self.favourites.clone(),
            );
        }
        Ok(())
    }

    /// The levels in use.
    pub fn levels(&self) -> Levels {
        self.levels
    }

    /// The elements now held, each with its level, in increasing order. They always form a
    /// matching, and after a full run they are the kernel.
    pub fn held(&self) -> Vec<(Element, Level)> {
        let level = |(element, level)| (element, level as Level - self.levels.below() as Level);
        let mut held = Vec::from_iter(self.sides.held().into_iter().map(level));
        held.sort_unstable_by_key(|held| held.0);
        held
    }
}

impl std::fmt::Debug for Engine<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Engine")
            .field("proposer", &self.proposer)
            .field("levels", &self.levels)
            .finish_non_exhaustive()
    }
}
