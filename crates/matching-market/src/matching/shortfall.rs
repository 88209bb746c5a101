//! Who falls short of a minimum, and the bottleneck that forces it.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use market_files::phrases::{count, quoted, some};
use market_model::written::agent_noun;

use super::changes::Session;
use crate::market::places::{constrained_places, owner_of};
use crate::{AgentId, Aim, Certificate, ElementSet, Matching, Side};

/// The minimums that a matching misses. It displays as a few lines of text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shortfall {
    agents: Vec<(Side, AgentId, usize)>,
    /// Those of the applicants come first.
    misses: Vec<Miss>,
    necessity: Necessity,
    bottlenecks: Vec<Bottleneck>,
}

/// One minimum that is missed.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Miss {
    side: Side,
    /// A project has none.
    agent: Option<AgentId>,
    who: Session,
    held: usize,
    minimum: usize,
}

/// Whether another matching could miss the minimums by less.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Necessity {
    /// A certificate shows that none can.
    Proved,
    /// Nothing is proved, and the rules that honour minimums would settle it.
    Unproved,
    /// Filling has brought the shortfall down from this.
    AfterFilling(usize),
    /// With side constraints or after an announcement, no bottleneck tells.
    Unknown,
}

/// Some agents of a side need more pairs than their possible partners can give.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Bottleneck {
    side: Side,
    needy: Vec<String>,
    needed: usize,
    partners: Vec<String>,
    possible: usize,
}

impl Shortfall {
    /// `None` if all minimums are met. The certificate must be that of this matching.
    pub(crate) fn of(matching: &Matching, certificate: Option<&Certificate>) -> Option<Self> {
        let Matching { market, pairs, .. } = matching;
        let mut misses = misses_of_agents(matching, Side::Left);
        misses.extend(match market.constraints.exist {
            true => misses_of_sessions(matching),
            false => misses_of_agents(matching, Side::Right),
        });
        misses.first()?;
        let mut by_agent = BTreeMap::new();
        for miss in &misses {
            if let Some(agent) = miss.agent {
                *by_agent.entry((miss.side, agent)).or_default() += miss.minimum - miss.held;
            }
        }
        let agents =
            by_agent.into_iter().map(|((side, agent), missing)| (side, agent, missing)).collect();
        let mut this =
            Self { agents, misses, necessity: Necessity::Unknown, bottlenecks: Vec::new() };
        if market.constraints.exist || market.is_later_round() {
            return Some(this);
        }
        // A bottleneck is about the listed pairs, and filling may have gone beyond them.
        let before_filling = Aim::Minimums.value(&market.core, pairs) as usize;
        if this.total() < before_filling {
            return Some(Self { necessity: Necessity::AfterFilling(before_filling), ..this });
        }
        this.necessity = Necessity::Proved;
        for short in this.agents.chunk_by(|a, b| a.0 == b.0) {
            let side = short[0].0;
            match certificate.and_then(|certificate| certificate.bottleneck(side)) {
                Some(set) => this.bottlenecks.push(Bottleneck::of(
                    matching,
                    side,
                    set,
                    short.iter().map(|it| it.1),
                )),
                None => this.necessity = Necessity::Unproved,
            }
        }
        Some(this)
    }

    /// Each agent who falls short, and by how many pairs.
    pub fn agents(&self) -> &[(Side, AgentId, usize)] {
        &self.agents
    }

    /// The total by which they, and any projects, fall short.
    pub fn total(&self) -> usize {
        self.misses.iter().map(|miss| miss.minimum - miss.held).sum()
    }
}

fn misses_of_agents(matching: &Matching, side: Side) -> Vec<Miss> {
    let market = &matching.market;
    let miss = |agent| {
        let (held, minimum) = (matching.held(side, agent), market.core.minimum(side, agent));
        let who = || Session { place: market.name(side, agent).to_owned(), period: None };
        (held < minimum).then(|| Miss { side, agent: Some(agent), who: who(), held, minimum })
    };
    market.agents(side).filter_map(miss).collect()
}

/// With side constraints, a project can fall short too, each period counts apart, and what is closed misses nothing.
fn misses_of_sessions(matching: &Matching) -> Vec<Miss> {
    let (market, mut misses) = (&matching.market, Vec::new());
    for place in
        constrained_places(market).filter(|place| !place.may_close() && place.minimum() > 0)
    {
        let agent = (!place.is_project()).then(|| owner_of(place));
        for period in place.periods() {
            let held = matching.held_in(place, period);
            if held < place.minimum() {
                let who = Session::of(market, place.name(), period);
                misses.push(Miss { side: Side::Right, agent, who, held, minimum: place.minimum() });
            }
        }
    }
    misses
}

impl Bottleneck {
    /// Those who compete for the pairs of the certificate's set, with those who fall short.
    fn of(
        matching: &Matching,
        side: Side,
        set: &ElementSet,
        short: impl Iterator<Item = AgentId>,
    ) -> Self {
        let market = &matching.market;
        let counts = market.core.side(side).counts(&matching.pairs);
        let minimum = |agent: AgentId| market.core.minimum(side, agent);
        let list = |agent: AgentId| market.core.side(side).agent(agent).list();
        let has_none_to_spare =
            |&agent: &AgentId| minimum(agent) > 0 && counts[agent.index()] <= minimum(agent);
        let competes = |&agent: &AgentId| list(agent).iter().any(|&pair| set.contains(pair));
        let needy = BTreeSet::from_iter(
            market.agents(side).filter(has_none_to_spare).filter(competes).chain(short),
        );
        let pairs = needy.iter().flat_map(|&agent| list(agent));
        let partners = BTreeSet::from_iter(pairs.map(|&pair| market.agent(pair, side.other())));
        let names = |side, agents: &BTreeSet<AgentId>| {
            agents.iter().map(|&agent| market.name(side, agent).to_owned()).collect()
        };
        Self {
            side,
            needy: names(side, &needy),
            needed: needy.iter().map(|&agent| minimum(agent)).sum(),
            partners: names(side.other(), &partners),
            possible: needy.iter().map(|agent| counts[agent.index()]).sum(),
        }
    }
}

impl fmt::Display for Bottleneck {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [needy, partners] =
            [&self.needy, &self.partners].map(|names| some(names.iter().map(|name| quoted(name))));
        let verb = if self.needy.len() == 1 { "needs" } else { "together need" };
        write!(f, "bottleneck: {needy} {verb} {}, and ", count(self.needed, "pair"))?;
        if self.partners.is_empty() {
            return write!(f, "nobody can be paired there");
        }
        let all = count(self.partners.len(), agent_noun(self.side.other()));
        write!(
            f,
            "the constraints allow at most {} with the {all} that can be paired there: {partners}",
            self.possible
        )
    }
}

impl fmt::Display for Shortfall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let missed = count(self.total(), "pair");
        match self.necessity {
            Necessity::Proved => write!(
                f,
                "the minimums cannot all be met: they are missed by {missed}, and no matching misses them by less"
            ),
            Necessity::Unproved => write!(
                f,
                "this matching misses the minimums by {missed}; the rules 'popular' and 'best' miss them by as little as possible"
            ),
            Necessity::AfterFilling(before) => write!(
                f,
                "the minimums are missed by {missed} even after filling, and were by {before} before it"
            ),
            Necessity::Unknown => write!(f, "the minimums are missed by {missed}"),
        }?;
        for misses in self.misses.chunk_by(|a, b| a.side == b.side) {
            let side = misses[0].side;
            let figures =
                some(misses.iter().map(|Miss { who, held, minimum, .. }| {
                    format!("{who} has {held} of {minimum}")
                }));
            write!(f, "\n  {}s below their minimum: {figures}", agent_noun(side))?;
            let mut bottlenecks =
                self.bottlenecks.iter().filter(|bottleneck| bottleneck.side == side);
            bottlenecks.try_for_each(|bottleneck| write!(f, "\n  {bottleneck}"))?;
        }
        Ok(())
    }
}
