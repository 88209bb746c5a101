//! The checker. It shares nothing with the engine but adding an element to an independent set.
//!
//! It tests the conditions of docs/proofs.md: A fails as [`Flaw::Blocked`], B as [`Flaw::BeyondMinimum`],
//! and C as [`Flaw::Rule`], [`Flaw::Size`] or [`Flaw::Shortfall`]. D and E are those of `best`'s prices.
//!
//! A copy is dominated exactly when the better chosen copies span it. On each side that holds from
//! some level on, in the direction that the side dislikes, so an element is safe when the two
//! ranges leave no level between them. Each side is read here as preferring low *depths*: the
//! level for the proposers, and its negative for the holders.
//!
//! With ties kept, a chosen copy counts as better than the others of its tier. That is the same as
//! checking against the lists in which each tie is broken in favour of the matching.

use std::ops::Range;

use matroid_core::{Agent, AgentId, Element, ElementSet, Matroid, parallel};

use super::{Certificate, Flaw};
use crate::best::{self, Aims};
use crate::efficient::Rights;
use crate::{Level, Market, Rule, Side, best_stable, minimums, one_sided};

impl Certificate {
    /// Checks the proof. Takes linear time for agents with capacities; any other agent costs two
    /// oracle calls for each element and each level that it uses. [`Rule::BestStable`] also costs the
    /// [lattice](crate::Lattice) and a minimum cut.
    ///
    /// # Errors
    /// The first [`Flaw`] found.
    pub fn check(&self, market: &Market) -> Result<(), Flaw> {
        if self.rule.is_efficient() {
            return Rights::default().check(market, self);
        }
        if !self.reserved.is_empty() {
            return Err(Flaw::Rule);
        }
        let market = &*market.contracted();
        self.check_levels(market)?;
        self.check_witnesses(market)
    }

    /// All but the min-max witnesses, in a contracted market.
    pub(crate) fn check_levels(&self, market: &Market) -> Result<(), Flaw> {
        self.check_form(market)?;
        if self.rule == Rule::OneSided {
            return one_sided::check(market, self);
        }
        if let Rule::Best(aims) = self.rule {
            return self.check_best(market, aims);
        }
        let (size, domination) = (market.size(), |side| Domination::new(self, market, side));
        let (proposers, holders) = parallel::join(
            size,
            || domination(self.proposer),
            || domination(self.proposer.other()),
        );
        let (proposers, holders) = (proposers?, holders?);
        let (lowest, highest) = self.levels.range().into_inner();
        let check = |elements: Range<usize>| {
            for element in elements.map(Element::new) {
                // The proposers settle most elements, and their side is the quicker to look up.
                let last_open = highest.min(proposers.first_depth(element) - 1);
                if last_open < lowest {
                    continue;
                }
                let open = lowest.max(1 - holders.first_depth(element));
                if open <= last_open && !self.matching.contains(element) {
                    return Err(Flaw::Blocked(element, open));
                }
            }
            Ok(())
        };
        parallel::map(size, parallel::pieces(size, size), check)
            .into_iter()
            .collect::<Result<(), _>>()?;
        if let Rule::BestStable(aims) = self.rule {
            best_stable::check(market, aims, &self.matching)?;
        }
        Ok(())
    }

    /// Checks the aims, and then the levels, on the layers that describe the optimal matchings.
    fn check_best(&self, market: &Market, aims: Aims) -> Result<(), Flaw> {
        let face = best::optimal_layers(market, aims, self)?;
        let levels = self.chosen.iter().map(|chosen| chosen.1);
        let chosen = face.inside(&self.matching).iter().zip(levels).collect();
        let within = Self::new(Rule::Popular, self.proposer, self.levels, chosen);
        within.check(face.market()).map_err(|flaw| match flaw {
            Flaw::Blocked(element, level) => Flaw::Blocked(face.original(element), level),
            Flaw::BeyondMinimum(side, layer) => Flaw::BeyondMinimum(side, face.owner(side, layer)),
            Flaw::Infeasible(side, layer) => Flaw::Infeasible(side, face.owner(side, layer)),
            other => other,
        })
    }

    /// Checks each agent's constraint on the matching, whose elements must be within the market.
    pub(crate) fn check_feasible(&self, market: &Market) -> Result<(), Flaw> {
        for side in Side::BOTH {
            if let Some(agent) = market.side(side).overfull_agent(&self.matching) {
                return Err(Flaw::Infeasible(side, agent));
            }
        }
        Ok(())
    }

    /// Checks that the levels fit the rule, and that the pairs are the market's, with all fixed ones.
    pub(crate) fn check_form(&self, market: &Market) -> Result<(), Flaw> {
        let (count, plain) = (self.levels.count(), self.levels.below() + self.levels.above() == 0);
        let fits = match self.rule {
            Rule::Stable | Rule::BestStable(_) => count == 1 && plain,
            Rule::Popular | Rule::Best(_) => count == 2,
            Rule::Levels(promised) => count == promised && plain && !market.has_minimums(),
            Rule::OneSided => count == 2 && plain && !market.has_minimums(),
            Rule::Largest | Rule::Eadam | Rule::Ttc => plain && !market.has_minimums(),
        };
        if !fits {
            return Err(Flaw::Rule);
        }
        let mut previous = None;
        for &(element, level) in &self.chosen {
            let repeated = previous.replace(element) == Some(element);
            if repeated || element.index() >= market.size() || !self.levels.range().contains(&level)
            {
                return Err(Flaw::Element(element));
            }
        }
        let missing = market.fixed().iter().find(|&pair| !self.matching.contains(pair));
        missing.map_or(Ok(()), |pair| Err(Flaw::Blocked(pair, 0)))
    }

    pub(crate) fn check_witnesses(&self, market: &Market) -> Result<(), Flaw> {
        let rest = |set: &ElementSet| ElementSet::full(market.size()).difference(set);
        let bound = |set| {
            market.side(Side::Left).rank_of(set) + market.side(Side::Right).rank_of(&rest(set))
        };
        if self.rule == Rule::Largest && self.size_witness().map(bound) != Some(self.matching.len())
        {
            return Err(Flaw::Size);
        }
        for side in Side::BOTH {
            let is_claimed = match self.rule {
                Rule::Popular => true,
                Rule::Best(_) => self.bottleneck(side).is_some(),
                _ => false,
            };
            if is_claimed && market.shortfall(side, &self.matching) > 0 {
                let needs = minimums::needs(market, side);
                let bound =
                    |set| market.side(side.other()).rank_of(set) + needs.rank_of(&rest(set));
                if self.bottleneck(side).map(bound) != Some(needs.rank_of(&self.matching)) {
                    return Err(Flaw::Shortfall(side));
                }
            }
        }
        Ok(())
    }
}

/// A depth and a tier of an agent's list. Lower is better.
type Key = (Level, u32);

/// Beyond every level, with room to spare for arithmetic.
const FAR: Level = Level::MAX - 2;

/// Where domination starts, for each element on one side.
struct Domination<'a> {
    market: &'a Market,
    side: Side,
    /// For each agent, the key beyond which its capacity or its minimum rules a copy out.
    cuts: Vec<Key>,
    /// For each agent with a matroid, by position: the first depth at which that does. It ends at the
    /// last such agent.
    spanned: Vec<Vec<Level>>,
}

impl<'a> Domination<'a> {
    fn new(certificate: &Certificate, market: &'a Market, side: Side) -> Result<Self, Flaw> {
        let (matroid, levels) = (market.side(side), certificate.levels);
        let (sign, last_ordinary) =
            if side == certificate.proposer { (1, levels.count() as Level - 1) } else { (-1, 0) };
        let mut held = vec![(0, (-FAR, 0)); matroid.agents().len()];
        let mut general = Vec::new();
        for &(element, level) in &certificate.chosen {
            let (agent, position) = matroid.locate(element);
            let key = (sign * level, market.tier(side, element) as u32);
            let (count, worst) = &mut held[agent.index()];
            (*count, *worst) = (*count + 1, key.max(*worst));
            if matroid.agent(agent).plain_capacity().is_none() {
                general.push((agent, (key.0, position as u32)));
            }
        }
        general.sort_unstable();
        let depths = levels.range().into_inner();
        let depths = if sign == 1 { depths } else { (-depths.1, -depths.0) };
        let mut this =
            Self { market, side, cuts: Vec::with_capacity(held.len()), spanned: Vec::new() };
        // A flaw in the counts waits for the sweeps of the agents before it, which may have an earlier one.
        let (mut general, mut sweeps, mut flaw) = (&general[..], Vec::new(), None);
        for (agent, (count, worst)) in matroid.agents().zip(held) {
            let minimum = market.minimum(side, agent.id());
            if agent.plain_capacity().is_some_and(|capacity| count > capacity) {
                flaw = Some(Flaw::Infeasible(side, agent.id()));
                break;
            }
            if worst.0 > last_ordinary && count > minimum {
                flaw = Some(Flaw::BeyondMinimum(side, agent.id()));
                break;
            }
            this.cuts.push(match agent.plain_capacity() {
                Some(capacity) if count == capacity => worst,
                _ if count >= minimum => worst.max((last_ordinary, u32::MAX)),
                _ => (FAR, 0),
            });
            if agent.plain_capacity().is_none() {
                let (own, others) = general.split_at(count);
                general = others;
                sweeps.push((agent, own));
            }
        }
        let sweep_piece = |piece: Range<usize>| {
            let sweep = |&(agent, own)| this.sweep(agent, own, depths);
            sweeps[piece].iter().map(sweep).collect::<Result<Vec<_>, _>>()
        };
        let swept = parallel::map(
            market.size(),
            parallel::pieces(market.size(), sweeps.len()),
            sweep_piece,
        );
        let swept = swept.into_iter().collect::<Result<Vec<_>, _>>()?;
        for ((agent, _), depths) in sweeps.iter().zip(swept.into_iter().flatten()) {
            this.spanned.resize(agent.id().index() + 1, Vec::new());
            this.spanned[agent.id().index()] = depths;
        }
        flaw.map_or(Ok(this), Err)
    }

    /// Walks down the agent's list at the first depth, at each that it uses, and at the one after
    /// each: nothing changes at the others. The chosen copies come with their positions.
    fn sweep(
        &self,
        agent: Agent<'_>,
        chosen: &[(AgentId, (Level, u32))],
        (first, last): (Level, Level),
    ) -> Result<Vec<Level>, Flaw> {
        let mut depths: Vec<Level> =
            chosen.iter().flat_map(|(_, key)| [key.0, key.0 + 1]).chain([first]).collect();
        depths.sort_unstable();
        depths.dedup();
        let mut better = agent.matroid().empty_set();
        let mut chosen = chosen.iter().map(|chosen| chosen.1).peekable();
        let mut by_position = vec![FAR; agent.list().len()];
        for depth in depths.into_iter().filter(|&depth| depth <= last) {
            let mut start = 0;
            for tier in self.market.tiers(self.side, agent.id()) {
                let end = start + tier.len() as u32;
                while let Some((_, position)) = chosen.next_if(|&next| next < (depth, end)) {
                    if !better.add(position.into()) {
                        return Err(Flaw::Infeasible(self.side, agent.id()));
                    }
                    by_position[position as usize] = depth;
                }
                for (position, spanned) in (start..end).zip(&mut by_position[start as usize..]) {
                    if *spanned == FAR && !better.can_add(position.into()) {
                        *spanned = depth;
                    }
                }
                start = end;
            }
        }
        Ok(by_position)
    }

    /// The least depth at which an element outside the matching is dominated.
    #[inline]
    fn first_depth(&self, element: Element) -> Level {
        let (agent, position) = self.market.side(self.side).locate(element);
        let (depth, last) = self.cuts[agent.index()];
        let cut = depth + Level::from((self.market.tier(self.side, element) as u32) < last);
        let spanned = self.spanned.get(agent.index()).and_then(|depths| depths.get(position));
        spanned.map_or(cut, |&spanned| spanned.min(cut))
    }
}
