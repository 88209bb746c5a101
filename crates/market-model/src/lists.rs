//! The preference lists of one side, with ties, in flat arrays.

use std::collections::BTreeMap;
use std::ops::Range;

use bitvec::vec::BitVec;
use market_files::{Error, limits};
use matroid_core::parallel;

/// A list for each agent. Items are partners' numbers, or contracts' numbers if there are any.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Lists {
    ends: Vec<u32>,
    /// The entries of all the lists, one list after another.
    pub items: Vec<u32>,
    /// Whether an entry is tied with the one before it. It ends at the last that is.
    tied: BitVec,
    /// For the first entry of some tiers, how many ranks before it the agent left unused.
    gaps: BTreeMap<usize, u32>,
}

impl Lists {
    /// The number of lists.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there are no lists.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Where an agent's entries lie in `items`.
    #[inline]
    pub fn range(&self, agent: usize) -> Range<usize> {
        agent.checked_sub(1).map_or(0, |before| self.ends[before] as usize)
            ..self.ends[agent] as usize
    }

    /// An agent's items, best first.
    #[inline]
    pub fn list(&self, agent: usize) -> &[u32] {
        &self.items[self.range(agent)]
    }

    /// Whether any list has a tie.
    pub fn has_ties(&self) -> bool {
        !self.tied.is_empty()
    }

    #[inline]
    fn is_tied(&self, entry: usize) -> bool {
        entry < self.tied.len() && self.tied[entry]
    }

    /// The ranges of the agent's entries that share a rank.
    pub fn tiers(&self, agent: usize) -> impl Iterator<Item = Range<usize>> + '_ {
        let Range { mut start, end } = self.range(agent);
        std::iter::from_fn(move || {
            let first = start;
            start = first + 1;
            if start < end && self.is_tied(start) {
                start += self.tied[start..end.min(self.tied.len())].leading_ones();
            }
            (first < end).then_some(first..start)
        })
    }

    /// The agent's entries, each with its rank from 1.
    pub fn ranked(&self, agent: usize) -> impl Iterator<Item = (usize, u32)> + '_ {
        let mut rank = 0;
        self.tiers(agent).flat_map(move |tier| {
            rank += 1 + self.gap_before(tier.start);
            tier.map(move |entry| (entry, rank))
        })
    }

    /// Whether any list leaves a rank unused.
    pub fn has_gaps(&self) -> bool {
        !self.gaps.is_empty()
    }

    /// How many ranks are unused before the tier that starts at this entry.
    #[inline]
    pub(crate) fn gap_before(&self, entry: usize) -> u32 {
        self.gaps.get(&entry).copied().unwrap_or(0)
    }

    /// Leaves ranks unused before the tier that starts at this entry.
    pub(crate) fn skip_ranks(&mut self, entry: usize, unused: u32) {
        if unused > 0 {
            self.gaps.insert(entry, unused);
        }
    }

    /// Lets a function change the order within each tie. It also gets the tie's agent.
    pub(crate) fn reorder_ties(&mut self, reorder: impl Fn(usize, &mut [u32]) + Sync) {
        let mut items = std::mem::take(&mut self.items);
        let (size, mut rest, mut pieces) = (items.len(), &mut items[..], Vec::new());
        for agents in self.pieces(parallel::worth(size)) {
            let entries = self.range(agents.start).start..self.range(agents.end - 1).end;
            let own;
            (own, rest) = rest.split_at_mut(entries.len());
            pieces.push((agents, entries.start, own));
        }
        parallel::map(size, pieces, |(agents, first, own)| {
            for agent in agents {
                for tie in self.tiers(agent).filter(|tier| tier.len() > 1) {
                    reorder(agent, &mut own[tie.start - first..tie.end - first]);
                }
            }
        });
        self.items = items;
    }

    /// Ties an entry with the one before it.
    pub(crate) fn tie(&mut self, entry: usize) {
        if entry >= self.tied.len() {
            self.tied.resize(entry + 1, false);
        }
        self.tied.set(entry, true);
    }

    /// Adds an entry to the list that is being made, perhaps tied with the one before.
    pub fn push(&mut self, item: u32, tied: bool) {
        if tied {
            self.tie(self.items.len());
        }
        self.items.push(item);
    }

    /// Adds entries that are sorted by a key, and ties those whose keys are equal.
    pub fn push_ranked<K: PartialEq>(&mut self, entries: impl IntoIterator<Item = (K, u32)>) {
        let (mut last, mut tier_start) = (None, self.items.len());
        for (key, item) in entries {
            if last.as_ref() != Some(&key) {
                self.tie_all_from(tier_start);
                (last, tier_start) = (Some(key), self.items.len());
            }
            self.items.push(item);
        }
        self.tie_all_from(tier_start);
    }

    /// Makes one tier of this entry and all that have been added after it.
    #[inline]
    fn tie_all_from(&mut self, first: usize) {
        if first + 1 < self.items.len() {
            self.tied.resize(first + 1, false);
            self.tied.resize(self.items.len(), true);
        }
    }

    /// Adds all the entries of one list, each with its rank from 1. They are sorted by it.
    pub fn push_at_ranks(&mut self, entries: impl IntoIterator<Item = (u32, u32)>) {
        let mut last = 0;
        for (rank, item) in entries {
            self.skip_ranks(self.items.len(), rank.saturating_sub(last + 1));
            self.push(item, rank == last);
            last = rank;
        }
    }

    /// An agent's items, each after its rank.
    pub fn with_ranks(&self, agent: usize) -> impl Iterator<Item = (u32, u32)> {
        self.ranked(agent).map(|(entry, rank)| (rank, self.items[entry]))
    }

    /// An agent's worst rank, or 0 if its list is empty.
    pub fn worst_rank(&self, agent: usize) -> u32 {
        self.ranked(agent).last().map_or(0, |(_, rank)| rank)
    }

    /// Makes the entries since the last call the next agent's list.
    pub fn end_list(&mut self) -> Result<(), Error> {
        limits::check(self.items.len(), limits::PAIRS, "list entries")?;
        self.ends.push(self.items.len() as u32);
        Ok(())
    }

    /// Adds the lists of further agents.
    pub fn append(&mut self, more: Self) -> Result<(), Error> {
        let before = self.items.len();
        limits::check(before + more.items.len(), limits::PAIRS, "list entries")?;
        self.ends.extend(more.ends.iter().map(|end| end + before as u32));
        self.items.extend(&more.items);
        self.gaps.extend(more.gaps.iter().map(|(entry, &unused)| (before + entry, unused)));
        if more.has_ties() {
            self.tied.resize(before, false);
            self.tied.extend_from_bitslice(&more.tied);
        }
        Ok(())
    }

    /// The agents in at most so many ranges with about equally many entries.
    pub fn pieces(&self, most: usize) -> Vec<Range<usize>> {
        parallel::pieces_by_ends(&self.ends, most)
    }

    pub(crate) fn forget_ties(&mut self) {
        self.tied.clear();
    }

    /// Makes each rank the position of its tier.
    pub fn forget_gaps(&mut self) {
        self.gaps.clear();
    }

    /// The [worst rank](Self::worst_rank) of each list.
    pub fn worst_ranks(&self) -> Vec<u32> {
        (0..self.len()).map(|agent| self.worst_rank(agent)).collect()
    }

    /// The same lists, each with a last tie of those of its `others` that it lacks. All items are
    /// below `items`.
    pub(crate) fn with_last<'a>(
        &self,
        items: usize,
        others: impl Fn(usize) -> &'a [u32],
    ) -> Result<Self, Error> {
        self.with_last_behind(items, others, |_| 0)
    }

    /// `with_last`, where each agent's last tie also comes behind a given rank.
    pub fn with_last_behind<'a>(
        &self,
        items: usize,
        others: impl Fn(usize) -> &'a [u32],
        behind: impl Fn(usize) -> u32,
    ) -> Result<Self, Error> {
        let at_least = (0..self.len()).map(|agent| others(agent).len().max(self.list(agent).len()));
        limits::check(at_least.fold(0, usize::saturating_add), limits::PAIRS, "pairs")?;
        let (mut longer, mut listed_by) = (Self::default(), vec![usize::MAX; items]);
        for agent in 0..self.len() {
            self.list(agent).iter().for_each(|&item| listed_by[item as usize] = agent);
            let is_new =
                |item: &&u32| std::mem::replace(&mut listed_by[**item as usize], agent) != agent;
            let last = 1 + self.worst_rank(agent).max(behind(agent));
            let added = others(agent).iter().filter(is_new).map(|&item| (last, item));
            longer.push_at_ranks(self.with_ranks(agent).chain(added));
            longer.end_list()?;
        }
        Ok(longer)
    }

    /// The lists in agent order, when the i-th belongs to `owners[i]`. Other agents get none.
    pub fn by_owner(mut self, owners: &[u32], agents: usize) -> Result<Self, Error> {
        if owners.iter().copied().eq(0..owners.len() as u32) {
            self.ends.resize(agents, self.items.len() as u32);
            return Ok(self);
        }
        let mut list_of = vec![None; agents];
        owners.iter().zip(0u32..).for_each(|(&owner, list)| list_of[owner as usize] = Some(list));
        let mut sorted = Self { items: Vec::with_capacity(self.items.len()), ..Self::default() };
        for list in list_of {
            if let Some(list) = list {
                sorted.push_at_ranks(self.with_ranks(list as usize));
            }
            sorted.end_list()?;
        }
        Ok(sorted)
    }
}
