//! The rules side by side.

use std::cmp::Ordering;

use serde::Serialize;

use super::Report;
use crate::matching::aim_values::{aim_values, all_aims, in_a_row};
use crate::verify::comparison::elect;
use crate::{Aim, Certificate, ElementSet, Error, Market, Rule, Side, Summary};

/// Ranks beyond this one share a row of the chart.
const LAST_BAND: usize = 6;

#[derive(Serialize)]
pub(super) struct Column {
    pub(super) name: String,
    pairs: usize,
    placed: usize,
    unplaced: usize,
    /// The left side's pairs in each band of ranks.
    ranks: [usize; LAST_BAND],
    blocking: usize,
    /// An efficient rule has steps in their place.
    levels: Option<u32>,
    shortfall: usize,
    /// For the rule `best`: each aim with its value.
    aims: Option<String>,
}

/// The change from one rule's matching to another's.
#[derive(Serialize)]
pub(super) struct Contest {
    from: String,
    to: String,
    same: bool,
    /// For each side: the agents who gain, lose, and do some of both.
    voters: [[usize; 3]; 2],
    /// The applicants who gain, lose, and move within a tie, by the ranks as they wrote them.
    as_written: Option<[usize; 3]>,
    /// With ties kept: the applicants who move within one, and abstain.
    indifferent: usize,
    /// Each side's votes for the change, under the pairings that are worst for it.
    votes: [i64; 2],
    /// The total under the pairings that are best for it.
    at_best: i64,
}

pub(super) fn name(answer: &Certificate) -> String {
    match answer.rule() {
        Rule::Levels(count) => format!("{count}-level"),
        Rule::BestStable(_) => "best stable".to_owned(),
        rule => rule.to_string(),
    }
}

pub(super) fn columns(report: &Report) -> Result<Vec<Column>, Error> {
    let market = report.allocation.market();
    let column = |(answer, summary): (&Certificate, &Summary)| {
        let (left, mut ranks) = (summary.side(Side::Left), [0; LAST_BAND]);
        left.ranks().iter().for_each(|&(rank, pairs)| ranks[rank.min(LAST_BAND) - 1] += pairs);
        Ok(Column {
            name: name(answer),
            pairs: summary.pairs(),
            placed: left.placed(),
            unplaced: left.unplaced(),
            ranks,
            blocking: market.blocking(answer.matching())?.len(),
            levels: (!answer.rule().is_efficient()).then(|| answer.levels().count()),
            shortfall: Aim::Minimums.value(market.core(), answer.matching()) as usize,
            aims: match answer.rule() {
                Rule::Best(aims) => {
                    // With a plan, the minimums are not all in the core.
                    let shown = all_aims(market, market.core(), aims)
                        .filter(|&aim| aim != Aim::Minimums || !market.needs_plan());
                    Some(in_a_row(&aim_values(market, shown, answer.matching())))
                }
                _ => None,
            },
        })
    };
    report.answers.iter().zip(&report.summaries).map(column).collect()
}

/// The labels of the bands of ranks, up to the last that any rule uses.
pub(super) fn bands(columns: &[Column]) -> Vec<String> {
    let used =
        columns.iter().filter_map(|column| column.ranks.iter().rposition(|&pairs| pairs > 0)).max();
    let label = |rank| format!("Choice {rank}{}", if rank == LAST_BAND { " or lower" } else { "" });
    (1..=used.map_or(0, |last| last + 1)).map(label).collect()
}

/// Each rule against `stable` and `popular`, which come first. A rule that repeats an earlier one's
/// matching stands against that one alone.
pub(super) fn contests(report: &Report) -> Result<Vec<Contest>, Error> {
    let (market, answers) = (report.allocation.market(), &report.answers);
    let left_votes_alone = report.chosen.rule() == Rule::OneSided;
    let mut contests = Vec::new();
    for (at, to) in answers.iter().enumerate().skip(1) {
        let same = answers[..at].iter().rposition(|earlier| earlier.matching() == to.matching());
        for from in &answers[same.map_or(0..at.min(2), |same| same..same + 1)] {
            let comparison = elect(market, [to.matching(), from.matching()], left_votes_alone)?;
            contests.push(Contest {
                from: name(from),
                to: name(to),
                same: from.matching() == to.matching(),
                voters: Side::BOTH.map(|side| {
                    [comparison.for_a(side), comparison.for_b(side), comparison.mixed(side)]
                }),
                as_written: as_written(market, from.matching(), to.matching()),
                indifferent: comparison.indifferent(Side::Left),
                votes: Side::BOTH.map(|side| comparison.ab().side(side).total()),
                at_best: -comparison.ba().total(),
            });
        }
    }
    Ok(contests)
}

/// `None` unless ties were broken, someone moves within one, and nobody holds several pairs.
fn as_written(market: &Market, from: &ElementSet, to: &ElementSet) -> Option<[usize; 3]> {
    if market.core().keeps_ties() {
        return None;
    }
    let (mut gain, mut lose, mut within_a_tie) = (0, 0, 0);
    for agent in market.core().side(Side::Left).agents() {
        let [before, after] = [from, to].map(|matching| {
            let mut held = agent.list().iter().filter(|&&pair| matching.contains(pair));
            let only = held.next().copied();
            held.next().is_none().then_some(only)
        });
        let [old, new] = [before?, after?]
            .map(|pair| pair.map_or(usize::MAX, |pair| market.rank(pair, Side::Left)));
        match new.cmp(&old) {
            Ordering::Less => gain += 1,
            Ordering::Greater => lose += 1,
            Ordering::Equal if before != after => within_a_tie += 1,
            Ordering::Equal => {}
        }
    }
    (within_a_tie > 0).then_some([gain, lose, within_a_tie])
}
