//! Who gains and who loses when one matching gives way to another.

use std::fmt;

use market_files::phrases::{count, quoted, some};

use crate::{AgentId, ElementSet, Market, Side};

/// How many voters of each kind are named.
const NAMED: usize = 10;

/// The voters who see a change. It displays as a few lines of text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tally {
    gain: Voters,
    lose: Voters,
    break_even: Voters,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Voters {
    count: usize,
    votes: usize,
    first_few: Vec<Change>,
}

/// The options that one voter gets and loses, each with its rank.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Change {
    noun: &'static str,
    name: String,
    gets: Vec<(String, usize)>,
    loses: Vec<(String, usize)>,
}

impl Tally {
    /// Takes each agent's votes for the change.
    pub(super) fn new(
        market: &Market,
        [from, to]: [&ElementSet; 2],
        votes: impl IntoIterator<Item = (Side, AgentId, i64)>,
    ) -> Self {
        let change = |&(side, agent, _): &(Side, AgentId, i64)| {
            let only_in = |this: &ElementSet, other: &ElementSet| {
                let pairs = market.held_by(side, agent, this).filter(|&pair| !other.contains(pair));
                pairs
                    .map(|pair| (market.option(pair, side).to_owned(), market.rank(pair, side)))
                    .collect()
            };
            let (noun, name) = (market.written.noun(side), market.name(side, agent).to_owned());
            Change { noun, name, gets: only_in(to, from), loses: only_in(from, to) }
        };
        let votes = Vec::from_iter(votes);
        let [gain, lose, break_even] = [1, -1, 0].map(|sign| {
            let own = votes.iter().filter(|vote| vote.2.signum() == sign);
            Voters {
                count: own.clone().count(),
                votes: own.clone().map(|vote| vote.2.unsigned_abs() as usize).sum(),
                first_few: own.take(NAMED).map(change).collect(),
            }
        });
        Self { gain, lose, break_even }
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "  gain: {}\n  lose: {}", self.gain, self.lose)?;
        if self.break_even.count > 0 {
            write!(f, "\n  break even: {}", self.break_even)?;
        }
        Ok(())
    }
}

impl fmt::Display for Voters {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, {}", count(self.count, "voter"), count(self.votes, "vote"))?;
        self.first_few.iter().try_for_each(|change| write!(f, "\n    {change}"))?;
        match self.count - self.first_few.len() {
            0 => Ok(()),
            more => write!(f, "\n    and {more} more"),
        }
    }
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [gets, loses] = [&self.gets, &self.loses].map(|options| {
            some(options.iter().map(|(name, rank)| format!("{} (#{rank})", quoted(name))))
        });
        write!(f, "{} {} ", self.noun, quoted(&self.name))?;
        match (self.gets.is_empty(), self.loses.is_empty()) {
            (_, true) => write!(f, "gets {gets}"),
            (true, false) => write!(f, "loses {loses}"),
            (false, false) => write!(f, "gets {gets} in place of {loses}"),
        }
    }
}
