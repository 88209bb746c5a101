//! Two matchings head to head, in names.

use std::fmt;
use std::io::Write;
use std::sync::Arc;

use market_files::json_layout::{LazyObject, write_json};
use market_model::written::agent_noun;
use popular::vote::{Election, Voting};
use serde::Serialize;

use crate::fill::{Filling, check_filling};
use crate::market::check::check_matching;
use crate::market::solver_errors::in_names;
use crate::matching::read::look_up_pairs;
use crate::matching::summary::summary_of;
use crate::{
    AgentId, ElementSet, Error, Market, Matching, NamedPairs, Note, Request, Shortfall, Side,
    Summary,
};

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
    summaries: Vec<Summary>,
    has_filled_pairs: bool,
    notes: Vec<Note>,
}

/// Holds the election between two matchings.
pub(crate) fn elect<'a>(
    market: &'a Market,
    [a, b]: [&ElementSet; 2],
    left_alone: bool,
) -> Result<Comparison<'a>, Error> {
    [a, b].iter().try_for_each(|set| check_matching(market, set))?;
    let hold = |i, j| match left_alone {
        true => Election::of_left(market.core(), i, j),
        false => Election::new(market.core(), i, j, Voting::Feasible),
    };
    let hold = |i, j| hold(i, j).map_err(|error| in_names(market, error));
    let (ab, ba) = (hold(a, b)?, hold(b, a)?);
    let indifferent = Side::BOTH.map(|side| {
        let stays_level = |&&(agent, votes): &&(AgentId, i64)| {
            let ranks = |set: &ElementSet| {
                let list = market.core().side(side).agent(agent).list().iter();
                Vec::from_iter(
                    list.filter(|&&pair| set.contains(pair)).map(|&pair| market.rank(pair, side)),
                )
            };
            market.core().keeps_ties()
                && votes <= 0
                && ba.side(side).of(agent) <= 0
                && ranks(a) == ranks(b)
        };
        ab.side(side).by_agent().iter().filter(stays_level).count()
    });
    let (summaries, has_filled_pairs, notes) = Default::default();
    Ok(Comparison { market, ab, ba, indifferent, left_alone, summaries, has_filled_pairs, notes })
}

/// Looks both matchings up, and holds the election between them.
pub(crate) fn compare_named<'a>(
    market: &'a Market,
    request: &Request,
    [a, b]: [&NamedPairs; 2],
) -> Result<Comparison<'a>, Error> {
    let mut notes = Vec::new();
    let mut look_up = |title: &str, named: &NamedPairs| {
        let (timetable, filled) = look_up_pairs(market, named)?;
        let filling = check_filling(market, &timetable, &filled).unwrap_or_else(|fault| {
            notes.push(Note::warning(format!("its filling is left out: {fault}")).in_file(title));
            Filling::default()
        });
        let matching = Matching::of_checked(market, timetable, Arc::new(filling));
        notes.extend(
            Shortfall::of(&matching, None).map(|missed| Note::warning(missed).in_file(title)),
        );
        Ok::<_, Error>(matching)
    };
    let (a, b) = (look_up("A", a)?, look_up("B", b)?);
    let comparison = elect(market, [&a.pairs, &b.pairs], request.left_votes_alone())?;
    let has_filled_pairs = !a.filling.pairs.is_empty() || !b.filling.pairs.is_empty();
    Ok(Comparison {
        summaries: vec![summary_of(&a), summary_of(&b)],
        has_filled_pairs,
        notes,
        ..comparison
    })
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

    /// The figures of A and of B, with their filled pairs.
    pub fn summaries(&self) -> &[Summary] {
        &self.summaries
    }

    /// What was noticed about A and B, such as missed minimums.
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
                "A does not lose; B draws or loses, depending on how voters pair up their changes"
            }
            (_, 0) => {
                "B does not lose; A draws or loses, depending on how voters pair up their changes"
            }
            _ => "either can win, depending on how voters pair up their changes",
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
                "\n  {:11} {for_a} prefer A, {for_b} prefer B, {mixed} mixed, {tied}{same} unchanged; votes {ab} and {ba}",
                format!("{}s:", agent_noun(side))
            )?;
        }
        if self.has_filled_pairs {
            f.write_str("\n  the votes cover the pairs before filling")?;
        }
        Ok(())
    }
}
