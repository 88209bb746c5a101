//! Two matchings head to head, in names.

use std::fmt;
use std::io::Write;

use popular::vote::{Election, Voting};
use serde::Serialize;

use super::{Market, Summary};
use crate::base::{count, quoted, some};
use crate::formats::json_layout::{LazyObject, write_json};
use crate::{AgentId, ElementSet, Error, Note, Side};

/// The election between two matchings A and B. It displays as a few lines of text.
///
/// Each direction takes the pairings that are worst for its first matching, so the two votes
/// can fail to be opposite only where an agent changes several pairs.
#[derive(Clone, Debug)]
pub struct Comparison<'a> {
    market: &'a Market,
    ab: Election,
    ba: Election,
    /// For each side, the agents whose pairs change only within ties.
    indifferent: [usize; 2],
    left_alone: bool,
    pub(crate) summaries: Vec<Summary>,
    pub(crate) has_filled_pairs: bool,
    pub(crate) notes: Vec<Note>,
}

impl Market {
    /// Holds the election between two matchings.
    pub(crate) fn compare(
        &self,
        [a, b]: [&ElementSet; 2],
        left_alone: bool,
    ) -> Result<Comparison<'_>, Error> {
        [a, b].iter().try_for_each(|set| self.check_matching(set))?;
        let elect = |i, j| match left_alone {
            true => Election::of_left(self.core(), i, j),
            false => Election::new(self.core(), i, j, Voting::Feasible),
        };
        let elect = |i, j| elect(i, j).map_err(|error| self.in_names(error));
        let (ab, ba) = (elect(a, b)?, elect(b, a)?);
        let indifferent = Side::BOTH.map(|side| {
            let stays_level = |&&(agent, votes): &&(AgentId, i64)| {
                let ranks = |set: &ElementSet| {
                    let list = self.core().side(side).agent(agent).list().iter();
                    Vec::from_iter(
                        list.filter(|&&pair| set.contains(pair)).map(|&pair| self.rank(pair, side)),
                    )
                };
                self.core().keeps_ties()
                    && votes <= 0
                    && ba.side(side).of(agent) <= 0
                    && ranks(a) == ranks(b)
            };
            ab.side(side).by_agent().iter().filter(stays_level).count()
        });
        let (summaries, has_filled_pairs, notes) = Default::default();
        Ok(Comparison {
            market: self,
            ab,
            ba,
            indifferent,
            left_alone,
            summaries,
            has_filled_pairs,
            notes,
        })
    }

    /// Says who gains and who loses when one matching gives way to another, given each agent's
    /// votes for the change. It names the first few of each.
    pub(crate) fn describe_change(
        &self,
        from: &ElementSet,
        to: &ElementSet,
        votes: impl IntoIterator<Item = (Side, AgentId, i64)>,
    ) -> String {
        const SHOWN: usize = 10;
        let votes: Vec<_> = votes.into_iter().collect();
        let mut lines = Vec::new();
        for (sign, verb) in [(1, "gain"), (-1, "lose"), (0, "break even")] {
            let voters: Vec<_> = votes.iter().filter(|vote| vote.2.signum() == sign).collect();
            if sign != 0 || !voters.is_empty() {
                let total = voters.iter().map(|vote| vote.2.unsigned_abs() as usize).sum();
                lines.push(format!(
                    "  {verb}: {}, {}",
                    count(voters.len(), "agent"),
                    count(total, "vote")
                ));
            }
            for &&(side, agent, _) in voters.iter().take(SHOWN) {
                let only = |this: &ElementSet, other: &ElementSet| {
                    let pairs = self
                        .core()
                        .side(side)
                        .agent(agent)
                        .list()
                        .iter()
                        .filter(|&&pair| this.contains(pair) && !other.contains(pair));
                    some(pairs.map(|&pair| {
                        format!("{} (#{})", quoted(self.option(pair, side)), self.rank(pair, side))
                    }))
                };
                let change = match (only(to, from), only(from, to)) {
                    (gets, loses) if loses.is_empty() => format!("gets {gets}"),
                    (gets, loses) if gets.is_empty() => format!("loses {loses}"),
                    (gets, loses) => format!("gets {gets} in place of {loses}"),
                };
                lines.push(format!("    {} {change}", self.describe_agent(side, agent)));
            }
            lines.extend(
                (voters.len() > SHOWN).then(|| format!("    and {} more", voters.len() - SHOWN)),
            );
        }
        lines.join("\n")
    }
}

#[derive(Serialize)]
struct Votes {
    vote_ab: i64,
    vote_ba: i64,
}

#[derive(Serialize)]
struct VotesByAgent<Agents> {
    #[serde(flatten)]
    total: Votes,
    left: Agents,
    right: Agents,
}

impl Comparison<'_> {
    /// vote(A, B): at least 0 if A does not lose.
    pub fn ab(&self) -> &Election {
        &self.ab
    }

    /// vote(B, A): at least 0 if B does not lose.
    pub fn ba(&self) -> &Election {
        &self.ba
    }

    /// The figures of A and of B, if [`Market::compare_files`] read them.
    pub fn summaries(&self) -> &[Summary] {
        &self.summaries
    }

    /// What [`Market::compare_files`] met in the files, such as missed minimums.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// How many agents of a side prefer A, however they pair up their changes.
    pub fn for_a(&self, side: Side) -> usize {
        self.ab.side(side).by_agent().iter().filter(|vote| vote.1 > 0).count()
    }

    /// The same for B.
    pub fn for_b(&self, side: Side) -> usize {
        self.ba.side(side).by_agent().iter().filter(|vote| vote.1 > 0).count()
    }

    /// How many agents of a side only move within [kept ties](crate::Ties::Keep).
    pub fn indifferent(&self, side: Side) -> usize {
        self.indifferent[side]
    }

    /// How many other agents of a side see a change.
    pub fn mixed(&self, side: Side) -> usize {
        let undecided = |vote: &&(AgentId, i64)| vote.1 <= 0 && self.ba.side(side).of(vote.0) <= 0;
        self.ab.side(side).by_agent().iter().filter(undecided).count() - self.indifferent(side)
    }

    /// Writes `vote_ab`, `vote_ba`, and under `left` and `right` the two votes of each agent.
    ///
    /// # Errors
    /// If writing fails.
    pub fn write_json(&self, out: impl Write) -> Result<(), Error> {
        let [left, right] = Side::BOTH.map(|side| {
            LazyObject(self.market.agents(side).map(move |agent| {
                let [vote_ab, vote_ba] = [&self.ab, &self.ba].map(|it| it.side(side).of(agent));
                (self.market.name(side, agent), Votes { vote_ab, vote_ba })
            }))
        });
        let total = Votes { vote_ab: self.ab.total(), vote_ba: self.ba.total() };
        Ok(write_json(out, 2, &VotesByAgent { total, left, right })?)
    }
}

impl fmt::Display for Comparison<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (ab, ba) = (self.ab.total(), self.ba.total());
        let outcome = match (ab.signum(), ba.signum()) {
            (1, _) => "A wins",
            (_, 1) => "B wins",
            (0, 0) => "a draw",
            (0, _) => {
                "A does not lose; B draws or loses, depending on how agents pair up their changes"
            }
            (_, 0) => {
                "B does not lose; A draws or loses, depending on how agents pair up their changes"
            }
            _ => "either can win, depending on how agents pair up their changes",
        };
        write!(f, "{outcome}: vote(A,B) = {ab}, vote(B,A) = {ba}")?;
        for side in Side::BOTH.into_iter().filter(|&side| side == Side::Left || !self.left_alone) {
            let ([for_a, for_b, mixed], [ab, ba]) = (
                [self.for_a(side), self.for_b(side), self.mixed(side)],
                [&self.ab, &self.ba].map(|election| election.side(side).total()),
            );
            let same = self.market.agents(side).len() - self.ab.side(side).by_agent().len();
            let tied = match self.market.core().keeps_ties() {
                true => format!("{} indifferent, ", self.indifferent(side)),
                false => String::new(),
            };
            write!(
                f,
                "\n  {:6} {for_a} prefer A, {for_b} prefer B, {mixed} mixed, {tied}{same} unchanged; votes {ab} and {ba}",
                format!("{side}:")
            )?;
        }
        if self.has_filled_pairs {
            f.write_str("\n  the votes cover the pairs before filling")?;
        }
        Ok(())
    }
}
