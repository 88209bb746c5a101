//! Who falls short of a minimum, and the bottleneck that forces it.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use super::{Filled, Market, Matching, SiteKind};
use crate::base::{count, quoted, some};
use crate::{AgentId, Aim, Certificate, ElementSet, Side};

/// The minimums that a matching misses. It displays as a few lines of text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Shortfall {
    agents: Vec<(Side, AgentId, usize)>,
    total: usize,
    text: String,
}

impl Shortfall {
    /// Each agent who falls short, and by how many pairs.
    pub fn agents(&self) -> &[(Side, AgentId, usize)] {
        &self.agents
    }

    /// The total by which they, and any projects, fall short.
    pub fn total(&self) -> usize {
        self.total
    }
}

impl fmt::Display for Shortfall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl Market {
    /// The agents who compete for the bottleneck's pairs need more than their suppliers have.
    fn bottleneck(
        &self,
        side: Side,
        bottleneck: &ElementSet,
        short: &[AgentId],
        matching: &ElementSet,
    ) -> String {
        let counts = self.core().side(side).counts(matching);
        let minimum = |&agent: &AgentId| self.core().minimum(side, agent);
        let within = |agent: &AgentId| {
            self.core()
                .side(side)
                .agent(*agent)
                .list()
                .iter()
                .any(|&pair| bottleneck.contains(pair))
        };
        let unable =
            |agent: &AgentId| counts[agent.index()] <= minimum(agent) && minimum(agent) > 0;
        let needy: BTreeSet<AgentId> =
            self.agents(side).filter(unable).filter(within).chain(short.iter().copied()).collect();
        let pairs = needy.iter().flat_map(|&agent| self.core().side(side).agent(agent).list());
        let suppliers: BTreeSet<AgentId> =
            pairs.map(|&pair| self.agent(pair, side.other())).collect();
        let names = |side, agents: &BTreeSet<AgentId>| {
            some(agents.iter().map(|&agent| quoted(self.name(side, agent))))
        };
        let (need, get) = (
            needy.iter().map(minimum).sum(),
            needy.iter().map(|agent| counts[agent.index()]).sum::<usize>(),
        );
        let supply = match suppliers.len() {
            0 => "nobody can be paired there".to_owned(),
            n => format!(
                "the constraints allow at most {get} with the {} who can be paired there: {}",
                count(n, "agent"),
                names(side.other(), &suppliers)
            ),
        };
        let verb = if needy.len() == 1 { "needs" } else { "together need" };
        format!("bottleneck: {} {verb} {}, and {supply}", names(side, &needy), count(need, "pair"))
    }
}

impl Matching {
    /// The certificate must be that of this matching.
    pub(crate) fn shortfall(&self, certificate: Option<&Certificate>) -> Option<Shortfall> {
        let Self { market, pairs, .. } = self;
        if !market.wished.sites.is_empty() {
            return self.shortfall_by_site();
        }
        let missing =
            |side, agent| market.core.minimum(side, agent).saturating_sub(self.held(side, agent));
        let mut agents = Vec::new();
        for side in Side::BOTH.into_iter().filter(|_| market.core.has_minimums()) {
            let all = market.agents(side).map(|agent| (side, agent, missing(side, agent)));
            agents.extend(all.filter(|short| short.2 > 0));
        }
        if agents.is_empty() {
            return None;
        }
        let total: usize = agents.iter().map(|short| short.2).sum();
        let before_filling = Aim::Minimums.value(&market.core, pairs) as usize;

        let (mut lines, mut is_forced) = (Vec::new(), true);
        for of_side in agents.chunk_by(|a, b| a.0 == b.0) {
            let (side, short) = (of_side[0].0, Vec::from_iter(of_side.iter().map(|short| short.1)));
            let figures = short.iter().map(|&agent| {
                let (held, minimum) = (self.held(side, agent), market.core.minimum(side, agent));
                format!("{} has {held} of {minimum}", quoted(market.name(side, agent)))
            });
            lines.push(format!("short on the {side}: {}", some(figures)));
            // A bottleneck is about the listed pairs, and filling may have gone beyond them.
            match certificate.and_then(|it| it.bottleneck(side)).filter(|_| total == before_filling)
            {
                Some(bottleneck) => lines.push(market.bottleneck(side, bottleneck, &short, pairs)),
                None => is_forced = false,
            }
        }
        let missed = count(total, "pair");
        let headline = if total < before_filling {
            format!(
                "the minimums are missed by {missed} even after filling, and were by {before_filling} before it"
            )
        } else if is_forced {
            format!(
                "the minimums cannot all be met: they are missed by {missed}, and no matching misses them by less"
            )
        } else {
            format!(
                "this matching misses the minimums by {missed}; the rules 'popular' and 'best' miss them by as little as possible"
            )
        };
        Some(Shortfall { agents, total, text: format!("{headline}\n  {}", lines.join("\n  ")) })
    }

    /// With wishes, a project can fall short too, each period counts apart, and what is closed misses nothing.
    fn shortfall_by_site(&self) -> Option<Shortfall> {
        let (market, mut total) = (&self.market, 0);
        let (mut agents, mut figures) = (BTreeMap::new(), [Vec::new(), Vec::new()]);
        let mut note =
            |side: Side, agent: Option<AgentId>, name: String, held: usize, least: usize| {
                if held < least {
                    total += least - held;
                    agent
                        .into_iter()
                        .for_each(|it| *agents.entry((side, it)).or_default() += least - held);
                    figures[side].push(format!("{name} has {held} of {least}"));
                }
            };
        for agent in market.agents(Side::Left).filter(|&it| market.core.minimum(Side::Left, it) > 0)
        {
            let (name, least) =
                (quoted(market.name(Side::Left, agent)), market.core.minimum(Side::Left, agent));
            note(Side::Left, Some(agent), name, self.held(Side::Left, agent), least);
        }
        for site in market.wished.sites.iter().filter(|site| !site.may_close && site.minimum > 0) {
            let agent = (site.kind != SiteKind::Project).then_some(site.owner);
            for &period in &site.periods {
                let is_there = |it: &&Filled| {
                    it.period == period
                        && it.agent(Side::Right) == site.owner
                        && (agent.is_some() || it.place() == site.name)
                };
                let held = site.held(&self.timetable, period)
                    + self.filling.pairs.iter().filter(is_there).count();
                note(
                    Side::Right,
                    agent,
                    quoted(&site.name) + &market.during(period),
                    held,
                    site.minimum,
                );
            }
        }
        let mut text = format!("the minimums are missed by {}", count(total, "pair"));
        for side in Side::BOTH.into_iter().filter(|&side| !figures[side].is_empty()) {
            text += &format!("\n  short on the {side}: {}", some(&figures[side]));
        }
        let agents =
            agents.into_iter().map(|((side, agent), missing)| (side, agent, missing)).collect();
        (total > 0).then_some(Shortfall { agents, total, text })
    }
}
