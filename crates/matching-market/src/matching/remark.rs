//! The lines of a summary that set a round apart from a plain one.

use std::fmt;

use market_files::phrases::{count, quoted, some};
use market_model::written::Bid;

use super::aim_values::{AimValue, in_a_row};
use super::changes::Session;
use super::plan_facts::{PlanCost, PlanStanding};
use crate::market::PairLabel;
use crate::{Matching, Move, Side};

/// How many moves a remark names.
const MOVES_SHOWN: usize = 30;

/// A fact about a matching beyond its counts.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Remark {
    /// The applicants, places and projects that have withdrawn.
    Withdrawn(Vec<String>),
    /// The places that do not run, because they miss their minimum.
    Closed(Vec<Session>),
    /// The applicants who sent no preferences.
    Unanswered(Vec<String>),
    /// The fixed pairs.
    Fixed(Vec<PairLabel>),
    /// The pairs that were filled in after the rule had run.
    Filled(Vec<PairLabel>),
    /// Each applicant who lost a place of the earlier matching, by name.
    Moved(Vec<(String, Move)>),
    /// So many applicants have other seats than in the earlier matching, and so many seats are new.
    Changed {
        /// The applicants.
        applicants: usize,
        /// Their new seats.
        new_seats: usize,
    },
    /// Those whose announced seat is gone, each with that seat.
    Displaced(Vec<(String, Session)>),
    /// The applicants who have a seat, and a period without one.
    EmptyPeriods(Vec<String>),
    /// How many pairs have each word of the applicants' bids, best first, and how many have none.
    Bids(Vec<(String, usize)>, usize),
    /// How far the reserved seats went to those for whom they are reserved, before any filling.
    Reserves {
        /// Those that did.
        filled: usize,
        /// All of them.
        seats: usize,
        /// The agents where some did not.
        short: Vec<String>,
    },
    /// What the rule `best` reached.
    Aims(Vec<AimValue>),
    /// The same, if seats were then filled. The second value is about any minimums after that.
    AimsBeforeFilling(Vec<AimValue>, Option<AimValue>),
    /// What the side constraints cost.
    PlanCost(PlanCost),
    /// How far the plan is proved.
    PlanStanding(PlanStanding),
}

impl fmt::Display for Remark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fn counted(what: &str, items: impl ExactSizeIterator<Item: fmt::Display>) -> String {
            format!("{what}: {} ({})", items.len(), some(items))
        }
        f.write_str(&match self {
            Self::Withdrawn(names) => counted("withdrawn", names.iter().map(|name| quoted(name))),
            Self::Closed(sessions) => counted("closed", sessions.iter()),
            Self::Unanswered(names) => {
                counted("did not answer", names.iter().map(|name| quoted(name)))
            }
            Self::Fixed(pairs) => counted("fixed", pairs.iter()),
            Self::Filled(pairs) => {
                counted("filled in afterwards, outside the certificate", pairs.iter())
            }
            Self::Moved(moves) => describe_moves(moves),
            &Self::Changed { applicants, new_seats } => {
                format!(
                    "to be told of a change: {}, with {}",
                    count(applicants, "applicant"),
                    count(new_seats, "new seat")
                )
            }
            Self::Displaced(seats) => counted(
                "displaced",
                seats.iter().map(|(name, seat)| format!("{} from {seat}", quoted(name))),
            ),
            Self::EmptyPeriods(names) => {
                counted("placed, but with an empty period", names.iter().map(|name| quoted(name)))
            }
            Self::Bids(words, without) => {
                let named = words.iter().map(|(word, pairs)| format!("{}: {pairs}", quoted(word)));
                let others = (*without > 0).then(|| format!("none of these: {without}"));
                format!("pairs by bid: {}", Vec::from_iter(named.chain(others)).join(", "))
            }
            Self::Reserves { filled, seats, short } => {
                let line = format!("reserved seats: {filled} of {seats} went to those eligible");
                let names = short.iter().map(|name| quoted(name));
                if short.is_empty() {
                    line
                } else {
                    format!("{line}; {}", counted("with fewer than reserved", names))
                }
            }
            Self::Aims(values) => format!("aims: {}", in_a_row(values)),
            Self::AimsBeforeFilling(values, minimums) => {
                let after = minimums.as_ref().map(|value| format!("; {value} after it"));
                format!("aims: {} before filling{}", in_a_row(values), after.unwrap_or_default())
            }
            Self::PlanCost(cost) => cost.to_string(),
            Self::PlanStanding(standing) => {
                format!("the result is certified for its plan; {standing}")
            }
        })
    }
}

fn describe_moves(moves: &[(String, Move)]) -> String {
    let mut text = format!("moved: {}", moves.len());
    for (name, change) in moves.iter().take(MOVES_SHOWN) {
        text += &format!("\n    {} {change}", quoted(name));
    }
    if let more @ 1.. = moves.len().saturating_sub(MOVES_SHOWN) {
        text += &format!("\n    and {}, which a workbook lists", count(more, "other move"));
    }
    text
}

/// The remarks that any matching can have.
pub(crate) fn remarks_on(matching: &Matching) -> Vec<Remark> {
    fn any<T>(remark: fn(Vec<T>) -> Remark, items: impl Iterator<Item = T>) -> Option<Remark> {
        Some(Vec::from_iter(items)).filter(|items| !items.is_empty()).map(remark)
    }
    let Matching { market, filling, changes, moves, .. } = matching;
    let applicant = |agent| market.name(Side::Left, agent).to_owned();
    let closed = matching.closed().map(|(place, period)| Session::of(market, place.name(), period));
    let filled = filling.pairs.iter().map(|pair| PairLabel {
        names: [applicant(pair.agent(Side::Left)), pair.place().to_owned()],
        contract: None,
    });
    let moved = moves.iter().map(|change| (applicant(change.agent), change.clone()));
    let new_seats = changes.iter().map(|change| change.gained().count()).sum();
    let with_periods = market.present(Side::Left).take_while(|_| !market.periods().is_empty());
    let with_gaps = with_periods.filter(|&agent| !matching.empty_periods(agent).is_empty());
    let remarks = [
        remark_on_bids(matching),
        remark_on_reserves(matching),
        any(Remark::EmptyPeriods, with_gaps.map(applicant)),
        any(Remark::Withdrawn, market.withdrawn().map(str::to_owned)),
        any(Remark::Closed, closed),
        any(Remark::Unanswered, market.unanswered().map(applicant)),
        any(Remark::Fixed, market.core.fixed().iter().map(|pair| market.describe(pair))),
        any(Remark::Filled, filled),
        market.earlier.is_some().then(|| Remark::Moved(moved.collect())),
        market
            .earlier
            .is_some()
            .then_some(Remark::Changed { applicants: changes.len(), new_seats }),
    ];
    remarks.into_iter().flatten().collect()
}

fn remark_on_bids(Matching { market, pairs, filling, .. }: &Matching) -> Option<Remark> {
    let has_bid = |pair, bid| match bid {
        Bid::Rank(rank) => market.choice(pair) == Some(rank as usize),
        Bid::Score(score) => market.choice(pair).is_some() && market.weight([pair]) == Some(score),
    };
    let count = |bid| pairs.iter().filter(|&pair| has_bid(pair, bid)).count();
    let bids = market.written.origin.bids.iter();
    let words = Vec::from_iter(bids.map(|(bid, word)| (word.clone(), count(*bid))));
    let with_a_word: usize = words.iter().map(|it| it.1).sum();
    let others = pairs.len() + filling.pairs.len() - with_a_word;
    (!words.is_empty()).then_some(Remark::Bids(words, others))
}

fn remark_on_reserves(Matching { market, pairs, .. }: &Matching) -> Option<Remark> {
    let reserves = market.reserves()?;
    let side = reserves.side();
    let counts = market.core.side(side).counts(&reserves.filled(&market.core, pairs));
    let agents = market.present(side).map(|agent| (agent, market.reserved_seats(side, agent)));
    let short = agents.clone().filter(|&(agent, seats)| counts[agent.index()] < seats);
    Some(Remark::Reserves {
        filled: counts.iter().sum(),
        seats: agents.map(|it| it.1).sum(),
        short: short.map(|it| market.name(side, it.0).to_owned()).collect(),
    })
}
