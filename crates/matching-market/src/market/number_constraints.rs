//! From the side constraints as they are written to those on numbered pairs.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use foldhash::HashMap;
use market_files::message;
use market_files::phrases::{count, quoted, some};
use market_model::changes::nest::two_that_cross;
use market_model::constraint::Members;
use market_model::place::PlaceId;
use matching_plan::{Demand, Wish};

use super::Market;
use super::constraints::{NumberedConstraints, PlanNeed};
use super::places::{constrained_places, owner_of, pairs_at};
use crate::{AgentId, Element, Error, Note, Place, Side};

pub(super) fn number_side_constraints(market: &mut Market) -> Result<(), Error> {
    if market.written.side_constraints == Default::default() {
        return Ok(());
    }
    let project_pairs = pairs_of_projects(market);
    let mut numbered = NumberedConstraints { exist: true, project_pairs, ..Default::default() };
    // The look-ups of the places need this much.
    market.constraints = Arc::new(numbered.clone());
    constrained_places(market).for_each(|place| add_place(market, place, &mut numbered));
    for side in Side::BOTH {
        for (&agent, limits) in &market.written.side_constraints.limits[side] {
            if !matches!(numbered.needs.last(), Some(PlanNeed::CrossingLimits(_))) {
                numbered.needs_plan_for(PlanNeed::CrossingLimits(crossing(market, side, agent)));
            }
            add_limits(market, side, AgentId::new(agent as usize), limits.iter(), &mut numbered);
        }
    }
    let notes = add_groups(market, &mut numbered)?;
    for pair in market.core.fixed() {
        let key = [market.agent(pair, Side::Left).index() as u32, market.item(pair, Side::Left)];
        if let Some(&period) = market.written.side_constraints.fixed_periods.get(&key) {
            let elsewhere =
                Wish::new(Side::Right, [pair], Demand::AtMost(0)).only_in(|at| at != period);
            numbered.add(
                elsewhere,
                format!("{} being{}", market.describe(pair), market.during(period)),
            );
            numbered.needs_plan_for(PlanNeed::FixedPeriods);
        }
    }
    market.notes.extend(notes);
    market.constraints = Arc::new(numbered);
    Ok(())
}

/// Lets these pairs count as kept only in the periods that they had.
pub(crate) fn add_earlier_periods(market: &mut Market, earlier: &[(Element, usize)]) {
    for &(pair, period) in earlier {
        let numbered = Arc::make_mut(&mut market.constraints);
        let wish = Wish::new(Side::Right, [pair], Demand::HeldBefore).only_in(|at| at == period);
        numbered.add(wish, String::new());
        numbered.needs_plan_for(PlanNeed::EarlierTimetable);
    }
}

fn add_place(market: &Market, place: Place, numbered: &mut NumberedConstraints) {
    let (name, minimum) = (quoted(place.name()), place.minimum());
    let has_periods = market.written.period_count() > 1;
    let on_its_pairs = |demand| Wish::new(Side::Right, pairs_at(market, place), demand);
    let runs = |period| period < market.written.period_count() && place.runs_in(period);
    if place.may_close() {
        let about = format!("{name} running with at least {minimum} or not at all");
        // Once it is announced, a place runs on after withdrawals.
        if !market.is_later_round() {
            numbered.add(on_its_pairs(Demand::NoneOrAtLeast(minimum)).only_in(runs), about);
        }
        numbered.needs_plan_for(PlanNeed::Closing);
    } else if minimum > 0 && (has_periods || place.is_project()) {
        numbered.add(on_its_pairs(Demand::AtLeast(minimum)).only_in(runs), String::new());
        if place.is_project() {
            numbered.needs_plan_for(PlanNeed::ProjectMinimums);
        }
    }
    if place.periods().count() < market.written.period_count() {
        let about = format!("{name} running only in some periods");
        numbered.add(on_its_pairs(Demand::AtMost(0)).only_in(|period| !runs(period)), about);
        numbered.needs_plan_for(PlanNeed::SomePeriods);
    }
    if has_periods && !place.is_project() {
        let seats = place.seats() as usize;
        let about = format!("the {} of {name}", count(seats, "seat"));
        numbered.add(on_its_pairs(Demand::AtMost(seats)), about);
        if market.written.sides[Side::Right].constraints.contains_key(&place.owner()) {
            let classes = market.written.classes(Side::Right, place.owner());
            add_limits(market, Side::Right, owner_of(place), classes, numbered);
            numbered.needs_plan_for(PlanNeed::LimitsInEachPeriod);
        }
    }
}

/// The names of two of an agent's classes that cross, if they have any.
fn crossing(market: &Market, side: Side, agent: u32) -> Option<[String; 2]> {
    let all = Vec::from_iter(market.written.classes(side, agent));
    let [first, second] = two_that_cross(all.iter().map(|class| &class.members[..]))?;
    Some([all[first].label.as_ref()?.to_string(), all[second].label.as_ref()?.to_string()])
}

/// The pairs of each project, in its supervisor's order.
fn pairs_of_projects(market: &Market) -> Vec<Vec<Element>> {
    let Some(projects) = &market.written.projects else { return Vec::new() };
    let mut pairs = vec![Vec::new(); projects.names.len()];
    for &pair in market.core.side(Side::Right).agents().flat_map(|agent| agent.list()) {
        if let PlaceId::Project(project) = market.place(pair).id() {
            pairs[project as usize].push(pair);
        }
    }
    pairs
}

fn add_limits<'a>(
    market: &Market,
    side: Side,
    agent: AgentId,
    limits: impl Iterator<Item = &'a Members<u32>>,
    numbered: &mut NumberedConstraints,
) {
    let list = market.core.side(side).agent(agent).list().iter();
    let pair_of = HashMap::from_iter(list.map(|&pair| (market.item(pair, side), pair)));
    for Members { label, members, limit } in limits {
        let pairs = BTreeSet::from_iter(members.iter().filter_map(|item| pair_of.get(item)));
        let names = || some(members.iter().map(|&item| quoted(market.item_option(side, item))));
        let (owner, whom) = (
            quoted(market.name(side, agent)),
            label.as_ref().map_or_else(names, |label| quoted(&label.to_string())),
        );
        let about = format!("the limit of {limit} that {owner} has for {whom}");
        numbered.add(Wish::new(side, pairs, Demand::AtMost(*limit as usize)), about);
    }
}

/// Returns a warning for each group that can go nowhere together.
fn add_groups(market: &Market, numbered: &mut NumberedConstraints) -> Result<Vec<Note>, Error> {
    let (written, mut notes) = (&market.written.side_constraints, Vec::new());
    if written.together.is_empty() && written.apart.is_empty() {
        return Ok(notes);
    }
    numbered.friends = groups_of_friends(market);
    // Projects come last, and so take their pairs over from the supervisors.
    let mut place_of = vec![0; market.core.size()];
    for (at, place) in constrained_places(market).enumerate() {
        pairs_at(market, place).iter().for_each(|pair| place_of[pair.index()] = at);
    }
    let together = written.together.iter().map(|group| (group, true));
    let groups = together.chain(written.apart.iter().map(|group| (group, false)));
    for (number, (group, is_together)) in groups.enumerate() {
        let members = market.members(group);
        if members.len() < 2 {
            continue;
        }
        // An announcement stands, even if a group has been formed or has grown since.
        if is_together && market.is_later_round() && were_split(market, &members) {
            continue;
        }
        let names = some(members.iter().map(|&agent| quoted(market.name(Side::Left, agent))));
        let mut by_place: BTreeMap<usize, Vec<Element>> = BTreeMap::new();
        for &member in &members {
            if !is_together {
                numbered.apart.entry(member).or_default().push(number);
            }
            for (pair, _) in market.partners(Side::Left, member) {
                let own = by_place.entry(place_of[pair.index()]).or_default();
                if own.last().is_some_and(|&last| market.agent(last, Side::Left) == member) {
                    let cause = "a group's member cannot have several contracts with one partner";
                    return Err(market.written.blame(
                        Side::Left,
                        member.index(),
                        Error::unsupported(cause),
                    ));
                }
                own.push(pair);
            }
        }
        if is_together && by_place.values().all(|pairs| pairs.len() < members.len()) {
            notes.push(
                Note::warning(format!("no place is possible for all of {names}, so they get none"))
                    .advise(message!["to place them singly, take them out of `together`"]),
            );
        }
        let about = format!("keeping {names} {}", if is_together { "together" } else { "apart" });
        for pairs in by_place.values() {
            let mut add = |pairs: &[Element], demand| {
                numbered.add(Wish::new(Side::Right, pairs, demand), about.clone())
            };
            match is_together {
                false => add(pairs, Demand::AtMost(1)),
                true if pairs.len() == members.len() => add(pairs, Demand::AllOrNone),
                // A limit on one pair crosses no other.
                true => pairs.chunks(1).for_each(|pair| add(pair, Demand::AtMost(0))),
            }
        }
        numbered.needs_plan_for(PlanNeed::Groups);
    }
    Ok(notes)
}

fn were_split(market: &Market, members: &BTreeSet<AgentId>) -> bool {
    let sessions = |&member: &AgentId| {
        Vec::from_iter(market.earlier_seats(member).iter().map(|it| (it.place, it.period)))
    };
    BTreeSet::from_iter(members.iter().map(sessions)).len() > 1
}

/// Each applicant with everyone whom a chain of groups ties to them.
fn groups_of_friends(market: &Market) -> HashMap<AgentId, Arc<[AgentId]>> {
    let groups = Vec::from_iter(
        market.written.side_constraints.together.iter().map(|it| market.members(it)),
    );
    let mut groups_of: HashMap<AgentId, Vec<usize>> = HashMap::default();
    for (number, group) in groups.iter().enumerate() {
        group.iter().for_each(|&member| groups_of.entry(member).or_default().push(number));
    }
    let (mut friends, mut is_merged) = (HashMap::default(), vec![false; groups.len()]);
    for first in 0..groups.len() {
        let (mut members, mut to_merge) = (BTreeSet::new(), vec![first]);
        while let Some(number) = to_merge.pop() {
            if !std::mem::replace(&mut is_merged[number], true) {
                let joining = groups[number].iter().filter(|&&member| members.insert(member));
                to_merge.extend(joining.flat_map(|member| &groups_of[member]));
            }
        }
        if members.len() > 1 {
            let members = Arc::<[AgentId]>::from_iter(members);
            friends.extend(members.iter().map(|&member| (member, Arc::clone(&members))));
        }
    }
    friends
}
