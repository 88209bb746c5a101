//! Two ordered matroids on one ground set.

use std::fmt;
use std::ops::{Index, IndexMut};
use std::sync::Arc;

use matroid_core::{AgentId, ElementSet, Matroid, OrderedMatroid};

use crate::Error;

/// One of the two sides of a market. It indexes a `[T; 2]`, left first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Side {
    /// The first side: students, say.
    #[default]
    Left,
    /// The second side: projects, say.
    Right,
}

impl Side {
    /// Left, then right.
    pub const BOTH: [Self; 2] = [Self::Left, Self::Right];

    /// The opposite side.
    #[must_use]
    #[inline]
    pub fn other(self) -> Self {
        match self {
            Self::Left => Self::Right,
            Self::Right => Self::Left,
        }
    }
}

impl fmt::Display for Side {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["left", "right"][*self])
    }
}

impl<T> Index<Side> for [T; 2] {
    type Output = T;

    #[inline]
    fn index(&self, side: Side) -> &T {
        &self[side as usize]
    }
}

impl<T> IndexMut<Side> for [T; 2] {
    #[inline]
    fn index_mut(&mut self, side: Side) -> &mut T {
        &mut self[side as usize]
    }
}

/// A two-sided market. Each element is a possible pair, and has one agent on each side. A
/// *matching* is a set that is independent on both.
///
/// Markets are immutable, `Sync`, and cheap to clone.
#[derive(Clone, Debug)]
pub struct Market {
    sides: [OrderedMatroid; 2],
    /// Empty for a side on which every minimum is 0.
    minimums: [Arc<[usize]>; 2],
}

impl Market {
    /// The market with these two sides.
    ///
    /// # Errors
    /// If their ground sets differ in size.
    pub fn new(left: OrderedMatroid, right: OrderedMatroid) -> Result<Self, Error> {
        same_size(left.size(), right.size())?;
        Ok(Self { sides: [left, right], minimums: Default::default() })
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
        same_size(agents.len(), minimums.len())?;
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

    /// One side's ordered matroid.
    #[inline]
    pub fn side(&self, side: Side) -> &OrderedMatroid {
        &self.sides[side]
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
    /// is out of range.
    pub fn check_matching(&self, set: &ElementSet) -> Result<(), Error> {
        if let Some(element) = set.last().filter(|last| last.index() >= self.size()) {
            return Err(matroid_core::Error::OutOfRange { element, size: self.size() }.into());
        }
        for side in Side::BOTH {
            if let Some(agent) = self.side(side).overfull_agent(set) {
                return Err(Error::Infeasible(side, agent));
            }
        }
        Ok(())
    }
}

fn same_size(expected: usize, found: usize) -> Result<(), matroid_core::Error> {
    if expected == found {
        Ok(())
    } else {
        Err(matroid_core::Error::SizeMismatch { expected, found })
    }
}
