//! Who falls short of a minimum, and the bottleneck that forces it.

use std::collections::BTreeSet;
use std::fmt;

use super::Market;
use crate::words::{count, quoted, some};
use crate::{AgentId, Certificate, ElementSet, Side};

/// The minimums that a matching misses. It displays as a few lines of text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Shortfall {
    agents: Vec<(Side, AgentId, usize)>,
    text: String,
}

impl Shortfall {
    /// Each agent who falls short, and by how many pairs.
    pub fn agents(&self) -> &[(Side, AgentId, usize)] {
        &self.agents
    }

    /// The total by which they fall short.
    pub fn total(&self) -> usize {
        self.agents.iter().map(|short| short.2).sum()
    }
}

impl fmt::Display for Shortfall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl Market {
    /// The minimums that a matching misses, if any. With its checked certificate of the rule
    /// `popular` or `best`, the text also names the bottleneck that forces them. Takes about linear time.
    pub fn shortfall(
        &self,
        matching: &ElementSet,
        certificate: Option<&Certificate>,
    ) -> Option<Shortfall> {
        let certificate = certificate.filter(|certificate| certificate.matching() == matching);
        let (mut agents, mut lines, mut forced) = (Vec::new(), Vec::new(), true);
        for side in Side::BOTH.into_iter().filter(|&side| self.core().shortfall(side, matching) > 0)
        {
            let counts = self.core().side(side).counts(matching);
            let (held, minimum) =
                (|agent: AgentId| counts[agent.index()], |agent| self.core().minimum(side, agent));
            let short: Vec<AgentId> =
                self.agents(side).filter(|&agent| held(agent) < minimum(agent)).collect();
            agents.extend(short.iter().map(|&agent| (side, agent, minimum(agent) - held(agent))));
            let figures = short.iter().map(|&agent| {
                format!(
                    "{} has {} of {}",
                    quoted(self.name(side, agent)),
                    held(agent),
                    minimum(agent)
                )
            });
            lines.push(format!("short on the {side}: {}", some(figures)));
            match certificate.and_then(|certificate| certificate.bottleneck(side)) {
                Some(bottleneck) => lines.push(self.bottleneck(side, bottleneck, &short, &counts)),
                None => forced = false,
            }
        }
        let mut shortfall = Shortfall { agents, text: String::new() };
        let total = count(shortfall.total(), "pair");
        let headline = match forced {
            true => format!(
                "the minimums cannot all be met: they are missed by {total}, and no matching misses them by less"
            ),
            false => format!(
                "this matching misses the minimums by {total}; the rules 'popular' and 'best' miss them by as little as possible"
            ),
        };
        shortfall.text = format!("{headline}\n  {}", lines.join("\n  "));
        (!shortfall.agents.is_empty()).then_some(shortfall)
    }

    /// The agents who compete for the bottleneck's pairs need more than their suppliers have.
    fn bottleneck(
        &self,
        side: Side,
        bottleneck: &ElementSet,
        short: &[AgentId],
        counts: &[usize],
    ) -> String {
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
