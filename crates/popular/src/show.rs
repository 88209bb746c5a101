//! Votes, verdicts and certificates as text. Agents and elements have the names that a printed market gives them.

use std::fmt::{Display, Formatter, Result};

use crate::verify::{Margin, Rival, Verdict};
use crate::vote::{Election, Pairing, Vote};
use crate::{Certificate, Side};

fn joined(items: impl Iterator<Item = String>) -> String {
    let items = Vec::from_iter(items);
    if items.is_empty() { "none".to_owned() } else { items.join(", ") }
}

/// Such as `#0 with #3, #2 with #1`.
impl Display for Pairing {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        f.write_str(&joined(self.iter().map(|(u, v)| format!("#{u} with #{v}"))))
    }
}

fn write_vote(
    f: &mut Formatter<'_>,
    vote: &Vote,
    name: impl Fn(matroid_core::AgentId) -> String,
) -> Result {
    let agents = vote.by_agent().iter().map(|&(agent, votes)| format!("{} {votes:+}", name(agent)));
    write!(f, "{:+} (votes: {}; pairing: {})", vote.total(), joined(agents), vote.pairing())
}

/// The total, each agent's vote, and the pairing.
impl Display for Vote {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write_vote(f, self, |agent| format!("agent {agent}"))
    }
}

/// The total, and a line for each side. A plus is for the first matching.
impl Display for Election {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "{:+} in all", self.total())?;
        Side::BOTH.into_iter().try_for_each(|side| {
            write!(f, "\n  {side}: ")?;
            write_vote(f, self.side(side), |agent| side.name(agent))
        })
    }
}

/// The rival with its margin, and then the election.
impl Display for Rival {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let whose = if self.election().total() < 0 { "the matching" } else { "the rival" };
        let (rival, margin) = (self.matching(), self.margin());
        write!(f, "the rival {rival} wins by {margin}\nwith + for {whose}: {}", self.election())
    }
}

impl Display for Verdict {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Holds(reason) => write!(f, "holds: {reason}"),
            Self::Fails(rival) => write!(f, "fails: {rival}"),
            Self::Ineligible(better) => {
                write!(f, "the matching is not itself among the rivals, since {better} does better")
            }
            Self::Undecided => f.write_str("undecided: the budget ended first"),
        }
    }
}

impl Display for Margin {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let (least, most) = self.bounds().into_inner();
        match self.exact() {
            Some(margin) => write!(f, "margin {margin}; {}", self.verdict()),
            None if matches!(self.verdict(), Verdict::Ineligible(_)) => self.verdict().fmt(f),
            None => write!(f, "margin from {least} to {most}; {}", self.verdict()),
        }
    }
}

/// The rule, a line for each level that is in use, and any witnesses.
impl Display for Certificate {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(
            f,
            "rule {:#}, {} side proposing: {}",
            self.rule(),
            self.proposer(),
            self.matching()
        )?;
        let mut by_level = self.chosen().to_vec();
        by_level.sort_by_key(|chosen| chosen.1);
        for same in by_level.chunk_by(|a, b| a.1 == b.1) {
            write!(
                f,
                "\n  level {}: {}",
                same[0].1,
                joined(same.iter().map(|it| format!("#{}", it.0)))
            )?;
        }
        if let Some(witness) = self.size_witness() {
            write!(f, "\n  size witness: {witness}")?;
        }
        for side in Side::BOTH {
            if let Some(bottleneck) = self.bottleneck(side) {
                write!(f, "\n  {side} bottleneck: {bottleneck}")?;
            }
        }
        let objectives = self.shares().len() / self.chosen().len().max(1);
        for ((pair, _), shares) in self.chosen().iter().zip(self.shares().chunks(objectives.max(1)))
        {
            write!(f, "\n  left prices of #{pair}, by objective: {shares:?}")?;
        }
        Ok(())
    }
}
