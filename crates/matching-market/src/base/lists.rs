//! The preference lists of one side, with ties, in flat arrays.

use std::ops::Range;

use bitvec::vec::BitVec;

use crate::Error;
use crate::base::limits;

/// A list for each agent. Items are partners' numbers, or contracts' numbers if there are any.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Lists {
    ends: Vec<u32>,
    pub(crate) items: Vec<u32>,
    /// Whether an entry is tied with the one before it. It ends at the last that is.
    tied: BitVec,
}

impl Lists {
    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    #[inline]
    pub(crate) fn range(&self, agent: usize) -> Range<usize> {
        agent.checked_sub(1).map_or(0, |before| self.ends[before] as usize)
            ..self.ends[agent] as usize
    }

    #[inline]
    pub(crate) fn list(&self, agent: usize) -> &[u32] {
        &self.items[self.range(agent)]
    }

    pub(crate) fn has_ties(&self) -> bool {
        !self.tied.is_empty()
    }

    #[inline]
    fn is_tied(&self, entry: usize) -> bool {
        entry < self.tied.len() && self.tied[entry]
    }

    /// The ranges of the agent's entries that share a rank.
    pub(crate) fn tiers(&self, agent: usize) -> impl Iterator<Item = Range<usize>> + '_ {
        let Range { mut start, end } = self.range(agent);
        std::iter::from_fn(move || {
            let first = start;
            start = (first + 1..end).find(|&entry| !self.is_tied(entry)).unwrap_or(end);
            (first < end).then_some(first..start)
        })
    }

    /// The agent's entries, each with its rank from 1.
    pub(crate) fn ranked(&self, agent: usize) -> impl Iterator<Item = (usize, u32)> + '_ {
        self.tiers(agent).zip(1..).flat_map(|(tier, rank)| tier.map(move |entry| (entry, rank)))
    }

    /// Ties an entry with the one before it.
    pub(crate) fn tie(&mut self, entry: usize) {
        if entry >= self.tied.len() {
            self.tied.resize(entry + 1, false);
        }
        self.tied.set(entry, true);
    }

    pub(crate) fn push(&mut self, item: u32, tied: bool) {
        if tied {
            self.tie(self.items.len());
        }
        self.items.push(item);
    }

    /// Adds entries that are sorted by a key, and ties those whose keys are equal.
    pub(crate) fn push_ranked<K: PartialEq>(
        &mut self,
        entries: impl IntoIterator<Item = (K, u32)>,
    ) {
        let mut last = None;
        for (key, item) in entries {
            self.push(item, last.as_ref() == Some(&key));
            last = Some(key);
        }
    }

    /// Makes the entries since the last call the next agent's list.
    pub(crate) fn end_list(&mut self) -> Result<(), Error> {
        limits::check(self.items.len(), limits::PAIRS, "list entries")?;
        self.ends.push(self.items.len() as u32);
        Ok(())
    }

    /// Adds the lists of further agents.
    pub(crate) fn append(&mut self, more: Self) -> Result<(), Error> {
        let before = self.items.len();
        limits::check(before + more.items.len(), limits::PAIRS, "list entries")?;
        self.ends.extend(more.ends.iter().map(|end| end + before as u32));
        self.items.extend(&more.items);
        if more.has_ties() {
            self.tied.resize(before, false);
            self.tied.extend_from_bitslice(&more.tied);
        }
        Ok(())
    }

    /// The agents in at most so many ranges with about equally many entries.
    pub(crate) fn pieces(&self, most: usize) -> Vec<Range<usize>> {
        crate::base::threads::pieces_by_ends(&self.ends, most)
    }

    pub(crate) fn forget_ties(&mut self) {
        self.tied.clear();
    }

    /// The same lists, each with a last tie of those of its `others` that it lacks. All items are
    /// below `items`.
    pub(crate) fn with_last<'a>(
        &self,
        items: usize,
        others: impl Fn(usize) -> &'a [u32],
    ) -> Result<Self, Error> {
        let (mut longer, mut listed_by) = (Self::default(), vec![usize::MAX; items]);
        for agent in 0..self.len() {
            longer.push_ranked(self.ranked(agent).map(|(entry, rank)| (rank, self.items[entry])));
            self.list(agent).iter().for_each(|&item| listed_by[item as usize] = agent);
            let is_new =
                |item: &&u32| std::mem::replace(&mut listed_by[**item as usize], agent) != agent;
            longer.push_ranked(others(agent).iter().filter(is_new).map(|&item| ((), item)));
            longer.end_list()?;
        }
        Ok(longer)
    }

    /// The lists in agent order, when the i-th belongs to `owners[i]`. Other agents get none.
    pub(crate) fn by_owner(mut self, owners: &[u32], agents: usize) -> Result<Self, Error> {
        if owners.iter().copied().eq(0..owners.len() as u32) {
            self.ends.resize(agents, self.items.len() as u32);
            return Ok(self);
        }
        let mut list_of = vec![None; agents];
        owners.iter().zip(0u32..).for_each(|(&owner, list)| list_of[owner as usize] = Some(list));
        let mut sorted = Self { items: Vec::with_capacity(self.items.len()), ..Self::default() };
        for list in list_of {
            let entries = list.map_or(0..0, |list| self.range(list as usize));
            entries.for_each(|entry| sorted.push(self.items[entry], self.is_tied(entry)));
            sorted.end_list()?;
        }
        Ok(sorted)
    }
}
