//! Deciding stability and popularity. See [`popular::verify`] for the cost.

use market_files::message;
use matroid_core::min_max_witness;
use popular::one_sided;
use popular::verify::{self, Notion, Reason, Rival, Rivals, Verdict as Decision};

use super::tally::Tally;
use super::verdict::{Evidence, Fault, Popularity, Verdict};
use crate::market::reserves::require_no_reserves;
use crate::market::solve::solve_within;
use crate::market::solver_errors::{in_names, require_no_plan};
use crate::matching::aim_values::{Amount, Improvement, Measure, lag};
use crate::{
    Aim, Aims, Answer, Budget, Element, ElementSet, Error, ErrorKind, Finding, Market, Note, Rule,
    Side,
};

/// How many blocking pairs a finding names.
const NAMED: usize = 10;

/// The rivals of the rule `popular`.
pub(super) fn usual_rivals(market: &Market) -> Rivals {
    if market.core().has_minimums() { Rivals::LeastShortfall } else { Rivals::All }
}

pub(super) fn verify_stable(market: &Market, pairs: &ElementSet) -> Result<Finding, Error> {
    require_no_plan(market, "stability")?;
    let blocking = market.blocking(pairs)?;
    let Some(first) = blocking.iter().next() else {
        return Ok(Verdict::Holds(Evidence::Stable).into());
    };
    let named = blocking.iter().take(NAMED).map(|pair| market.describe(pair)).collect();
    let verdict = Verdict::Fails(Fault::Blocked(blocking.len(), named));
    let [left, right] = Side::BOTH.map(|side| choice_among(market, side, &pairs.with(first)));
    Ok(Finding::with_witness(verdict, left.intersection(&right)))
}

/// What the agents of a side would keep of these pairs: those for any reserved seats, and then the best.
fn choice_among(market: &Market, side: Side, pairs: &ElementSet) -> ElementSet {
    let core = market.core().contracted();
    let Some(reserves) = market.reserves_on(side) else {
        return core.side(side).optimal_base_of(pairs);
    };
    let (reserved, mut kept) = (reserves.filled(market.core(), pairs), ElementSet::new());
    for agent in core.side(side).agents() {
        let (pair, mut set) =
            (|at: &Element| agent.list()[at.index()], agent.matroid().empty_set());
        let mut positions = Vec::from_iter(agent.share(pairs));
        positions.sort_by_key(|at| !reserved.contains(pair(at)));
        kept.extend(positions.iter().filter(|&&at| set.add(at)).map(pair));
    }
    kept
}

/// Checks that the first matching is stable, and does as well on the aims as the best stable one.
pub(super) fn verify_best_stable(
    market: &Market,
    [pairs, best]: [&ElementSet; 2],
    aims: Aims,
) -> Result<Finding, Error> {
    let finding = verify_stable(market, pairs)?;
    Ok(match lag(market, aims, [pairs, best]) {
        Some(lag) if finding.answer() == Answer::Yes => {
            Finding::with_witness(Verdict::Fails(Fault::BetterStable(lag)), best.clone())
        }
        _ => finding,
    })
}

pub(super) fn verify_popular(
    market: &Market,
    pairs: &ElementSet,
    notion: Notion,
    rivals: Rivals,
    budget: &mut Budget,
) -> Result<Finding, Error> {
    require_no_plan(market, "popularity")?;
    require_no_reserves(market, "deciding popularity")?;
    let decision = match rule_that_gives(market, pairs, notion, rivals, budget)? {
        Some(rule) => Decision::Holds(Reason::Certified(rule)),
        None => verify::decide_among(market.core(), pairs, notion, rivals, budget)
            .map_err(|error| in_names(market, error))?,
    };
    Ok(finding_of(market, pairs, (notion, rivals), decision))
}

/// The same, with the rival that wins by the most.
pub(super) fn verify_with_best_rival(
    market: &Market,
    pairs: &ElementSet,
    notion: Notion,
    rivals: Rivals,
    budget: &mut Budget,
) -> Result<Finding, Error> {
    let first = verify_popular(market, pairs, notion, rivals, budget)?;
    let Verdict::Fails(Fault::Beaten(..)) = first.verdict() else {
        return Ok(first.with_plain_margin());
    };
    let margin = verify::best_rival_among(market.core(), pairs, notion, rivals, budget)
        .map_err(|error| in_names(market, error))?;
    // The time may end before this search has found any rival again.
    let found = match margin.verdict() {
        Decision::Undecided => first,
        decision => finding_of(market, pairs, (notion, rivals), decision.clone()),
    };
    Ok(found.with_margin_up_to(*margin.bounds().end()))
}

fn finding_of(
    market: &Market,
    pairs: &ElementSet,
    (notion, rivals): (Notion, Rivals),
    decision: Decision,
) -> Finding {
    let popularity = Popularity::Among(notion, rivals);
    match decision {
        Decision::Holds(reason) => Verdict::Holds(Evidence::Popular(popularity, reason)).into(),
        Decision::Undecided => Verdict::Undecided.into(),
        Decision::Ineligible(better) => {
            let fault = Fault::NotAmong(rivals, improvement(market, rivals, [pairs, &better]));
            Finding::with_witness(Verdict::Fails(fault), better)
        }
        Decision::Fails(rival) => {
            let hints = hints(market, [pairs, rival.matching()], notion, rivals);
            Finding { hints, ..beaten_by(market, pairs, &rival, popularity) }
        }
    }
}

/// Decides popularity when only the applicants vote, in polynomial time.
pub(super) fn verify_for_applicants(
    market: &Market,
    pairs: &ElementSet,
    budget: &mut Budget,
) -> Result<Finding, Error> {
    require_no_plan(market, "popularity")?;
    require_no_reserves(market, "deciding popularity")?;
    let decision = one_sided::decide(market.core(), pairs, budget);
    Ok(match decision.map_err(|error| in_names(market, error))? {
        Decision::Holds(reason) => {
            Verdict::Holds(Evidence::Popular(Popularity::ForApplicants, reason)).into()
        }
        Decision::Fails(rival) => beaten_by(market, pairs, &rival, Popularity::ForApplicants),
        Decision::Ineligible(_) | Decision::Undecided => Verdict::Undecided.into(),
    })
}

fn beaten_by(
    market: &Market,
    pairs: &ElementSet,
    rival: &Rival,
    popularity: Popularity,
) -> Finding {
    let sides = Side::BOTH
        .into_iter()
        .filter(|&side| side == Side::Left || popularity != Popularity::ForApplicants);
    let votes =
        sides.flat_map(|side| rival.votes(side).map(move |(agent, votes)| (side, agent, votes)));
    let fault = Fault::Beaten(
        popularity,
        rival.margin(),
        Tally::new(market, [pairs, rival.matching()], votes),
    );
    Finding::with_witness(Verdict::Fails(fault), rival.matching().clone())
}

/// The rule for these rivals, if it gives this very matching. The deciders spare themselves a
/// search in the same way, but know nothing of the lottery by which kept ties are settled.
fn rule_that_gives(
    market: &Market,
    pairs: &ElementSet,
    notion: Notion,
    rivals: Rivals,
    budget: &mut Budget,
) -> Result<Option<Rule>, Error> {
    let rule = match rivals {
        _ if notion != Notion::WeaklyPopular || !market.core.keeps_ties() => return Ok(None),
        Rivals::Best(aims) => Rule::Best(aims),
        Rivals::Largest if !market.core.has_minimums() => Rule::Largest,
        Rivals::LeastShortfall if market.core.has_minimums() => Rule::Popular,
        _ => return Ok(None),
    };
    for proposer in Side::BOTH {
        match solve_within(market, rule, proposer, budget) {
            Ok(own) if own.matching() == pairs => return Ok(Some(rule)),
            Err(error) if error.kind() != ErrorKind::Stopped => return Err(error),
            _ => {}
        }
    }
    Ok(None)
}

/// What makes the second matching one of the rivals, and the first not.
fn improvement(market: &Market, rivals: Rivals, [pairs, better]: [&ElementSet; 2]) -> Improvement {
    if let Rivals::Best(aims) = rivals
        && let Some(difference) = aims.difference(market.core(), pairs, better)
    {
        return Improvement::of(market, &difference);
    }
    let aim = if rivals == Rivals::Largest { Aim::Size } else { Aim::Minimums };
    let [own, possible] =
        [pairs, better].map(|set| Amount::of(market, aim, aim.value(market.core(), set)));
    Improvement { measure: Measure { aim, rank: None }, own, possible }
}

/// Advice for someone who tests a rule's result against more than the rule promises.
fn hints(
    market: &Market,
    [pairs, rival]: [&ElementSet; 2],
    notion: Notion,
    rivals: Rivals,
) -> Vec<Note> {
    let [left, right] = Side::BOTH.map(|side| market.core().side(side));
    let is_largest = || min_max_witness(left, right, pairs).is_ok_and(|proof| proof.is_some());
    let mut hints = Vec::new();
    if rivals == Rivals::All && rival.len() < pairs.len() && is_largest() {
        let hint = Note::info("the rival has fewer pairs, and no matching has more than this one");
        hints.push(hint.advise(message![
            "to check `rule=largest` or `rule=best`, use `among=largest` or `among=best`"
        ]));
    }
    if notion == Notion::Popular && market.core().keeps_ties() {
        let hint = Note::info("ties abstain here");
        hints.push(
            hint.advise(message![
                "what solving with `ties=keep` promises is `notion=weakly-popular`"
            ]),
        );
    }
    hints
}
