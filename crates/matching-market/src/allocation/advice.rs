//! Answers that follow the rule, and are hardly what was meant. Each remark is a claim, so each is
//! made only once its remedy is known to work.

use matroid_core::{Matroid, min_max_witness};

use super::Allocation;
use crate::base::{Message, message, quoted};
use crate::market::Matching;
use crate::{AgentId, Aim, Aims, Budget, Error, Key, Note, Rule, Side};

pub(super) fn on(allocation: &Allocation, budget: &mut Budget) -> Result<Vec<Note>, Error> {
    let (matching, rule) = (&allocation.matching, allocation.certificate().rule());
    // A wish may be what keeps a seat empty, or someone out.
    let is_a_matroid = !matching.market.needs_plan();
    let advice = [
        empty_seats(matching, rule).filter(|_| is_a_matroid),
        if is_a_matroid { uneven_shares(matching, rule, budget)? } else { None },
    ];
    Ok(advice.into_iter().flatten().collect())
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
        false => "leave out pairs that both sides have room for",
    };
    Some(Note::warning(message![
        format!("the aims {harm}, because 'size' is not the first of them; "),
        &settings_for(leading_with(&[Aim::Size], rule), rule),
        " makes the most pairs first"
    ]))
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
    // The most even counts place the most applicants, unless a minimum makes someone take several.
    let needs_several = |agent| market.core.minimum(Side::Left, agent) > 1;
    let would_help = match market.agents(Side::Left).any(needs_several) {
        true => {
            let even = market.solve_within(Rule::Best(aims), Side::Left, budget)?;
            market.placed(even.matching()) > market.placed(pairs)
        }
        false => can_place_more(matching).map_err(popular::Error::from)?,
    };
    let [rich_name, poor_name] = [rich, poor].map(|agent| quoted(market.name(Side::Left, agent)));
    Ok(would_help.then(|| {
        Note::warning(message![
            format!("{rich_name} has {} places while {poor_name} has none; ", held(&rich)),
            &settings_for(aims, rule),
            " gives more applicants a place that they listed"
        ])
    }))
}

/// Whether one search finds a matching in which more left agents have a pair.
fn can_place_more(Matching { market, pairs, .. }: &Matching) -> Result<bool, matroid_core::Error> {
    let core = market.core.contracted();
    let first_seat = |agent| usize::from(core.handed_over(Side::Left, agent) == 0);
    let left = core.side(Side::Left).truncate_agents(first_seat);
    Ok(min_max_witness(&left, core.side(Side::Right), &left.optimal_base_of(pairs))?.is_none())
}
