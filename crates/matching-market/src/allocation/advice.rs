//! Answers that follow the rule, and are probably not what was meant. Each remark is a claim, so each is
//! made only once its remedy is known to work.

use market_files::message;
use market_files::messages::Message;
use market_files::phrases::{count, quoted, some};
use matroid_core::{Matroid, min_max_witness};

use crate::market::solve::solve_within;
use crate::market::solver_errors::in_names;
use crate::{AgentId, Aim, Aims, Budget, Error, Key, Matching, Note, Rule, Side};

/// The market must need no plan, since a side constraint may be what keeps a seat empty or someone out.
pub(super) fn on(matching: &Matching, rule: Rule, budget: &mut Budget) -> Result<Vec<Note>, Error> {
    let advice = [
        denied_reserves(matching, rule)?,
        unused_waivers(matching, rule),
        empty_seats(matching, rule),
        uneven_shares(matching, rule, budget)?,
    ];
    Ok(advice.into_iter().flatten().collect())
}

/// A higher level has outranked a reserve. Under `best`, no allocation fills more reserved seats.
fn denied_reserves(
    Matching { market, pairs, .. }: &Matching,
    rule: Rule,
) -> Result<Option<Note>, Error> {
    let Some(reserves) =
        market.reserves().filter(|_| !matches!(rule, Rule::Stable | Rule::Best(_)))
    else {
        return Ok(None);
    };
    let denied = reserves.denied(&market.core, pairs).map_err(|error| in_names(market, error))?;
    let cause = format!(
        "the rule '{rule}' denies a reserved seat to {} that would fill one: {}",
        count(denied.len(), "pair"),
        some(denied.iter().map(|pair| market.describe(pair)))
    );
    Ok((!denied.is_empty())
        .then(|| Note::warning(cause).advise(message!["`rule=stable` denies none"])))
}

fn unused_waivers(Matching { market, .. }: &Matching, rule: Rule) -> Option<Note> {
    let is_unused = rule != Rule::Eadam && !market.written.round.no_waiver.is_empty();
    is_unused.then(|| Note::warning(message!["`no-waiver` has no effect without `rule=eadam`"]))
}

/// These aims, and then the rule's others.
fn leading_with(first: &[Aim], rule: Rule) -> Aims {
    let own = if let Rule::Best(aims) = rule { aims } else { Aims::default() };
    let others = own.iter().filter(|aim| !first.contains(aim));
    Aims::new(first.iter().copied().chain(others)).expect("each aim stands once")
}

fn settings_for(aims: Aims, rule: Rule) -> Message {
    match rule {
        Rule::Best(_) => message![Key::Aims.to(aims)],
        _ => message!["`rule=best` with ", Key::Aims.to(aims)],
    }
}

/// The aims leave out a pair that both sides have room for.
fn empty_seats(Matching { market, pairs, .. }: &Matching, rule: Rule) -> Option<Note> {
    let Rule::Best(aims) = rule else { return None };
    if aims.iter().next() == Some(Aim::Size) {
        return None;
    }
    let [left, right] = Side::BOTH.map(|side| market.core.side(side).span(pairs));
    if left.union(&right).len() == market.core.size() {
        return None;
    }
    let harm = match pairs == market.core.fixed() {
        true => "place nobody",
        false => "leave out pairs that both the applicant and the place have room for",
    };
    let advice = message![
        &settings_for(leading_with(&[Aim::Size], rule), rule),
        " makes the most pairs first"
    ];
    Some(
        Note::warning(format!("the aims {harm}, because 'size' is not the first of them"))
            .advise(advice),
    )
}

/// Someone has several places and another none, although more applicants could have one.
fn uneven_shares(
    matching: &Matching,
    rule: Rule,
    budget: &mut Budget,
) -> Result<Option<Note>, Error> {
    let Matching { market, pairs, .. } = matching;
    let held = |agent: &AgentId| matching.held(Side::Left, *agent);
    let has_a_list = |agent: &AgentId| market.partners(Side::Left, *agent).len() > 0;
    let richest = market.agents(Side::Left).max_by_key(held).filter(|agent| held(agent) > 1);
    let Some((rich, poor)) = richest.zip(matching.unplaced().find(has_a_list)) else {
        return Ok(None);
    };
    let aims = leading_with(&[Aim::Size, Aim::Even(Side::Left)], rule);
    // The most even counts place the most applicants, unless a minimum or a reserve makes someone take several.
    let needs_several = |agent| market.core.minimum(Side::Left, agent) > 1;
    let would_help =
        match market.agents(Side::Left).any(needs_several) || market.reserves().is_some() {
            true => {
                let even = solve_within(market, Rule::Best(aims), Side::Left, budget)?;
                market.placed(even.matching()) > market.placed(pairs)
            }
            false => can_place_more(matching).map_err(|error| in_names(market, error.into()))?,
        };
    let [rich_name, poor_name] = [rich, poor].map(|agent| quoted(market.name(Side::Left, agent)));
    let cause = format!("{rich_name} has {} places while {poor_name} has none", held(&rich));
    let advice =
        message![&settings_for(aims, rule), " gives more applicants a place that they listed"];
    Ok(would_help.then(|| Note::warning(cause).advise(advice)))
}

/// Whether one search finds a matching in which more applicants have a pair.
fn can_place_more(Matching { market, pairs, .. }: &Matching) -> Result<bool, matroid_core::Error> {
    let core = market.core.contracted();
    let first_seat = |agent| usize::from(core.handed_over(Side::Left, agent) == 0);
    let left = core.side(Side::Left).truncate_agents(first_seat);
    Ok(min_max_witness(&left, core.side(Side::Right), &left.optimal_base_of(pairs))?.is_none())
}
