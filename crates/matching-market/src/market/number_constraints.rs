//! From the side constraints as they are written to those on numbered pairs.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use foldhash::HashMap;
use market_files::phrases::{count, quoted, some};
use market_model::changes::nest::two_that_cross;
use market_model::constraint::Members;
use market_model::place::PlaceId;
use matching_plan::{Demand, Wish};

use super::Market;
use super::constraints::{NumberedConstraints, PlanNeed};
use super::number_groups::add_groups;
use super::places::{constrained_places, owner_of, pairs_at};
use crate::{AgentId, Element, Error, Place, Side};

pub(super) fn number_side_constraints(market: &mut Market) -> Result<(), Error> {
    if market.written.side_constraints == Default::default() {
        return Ok(());
    }
    let project_pairs = pairs_of_projects(market);
    let shared_loads = shared_loads(market, &project_pairs);
    let mut numbered =
        NumberedConstraints { exist: true, project_pairs, shared_loads, ..Default::default() };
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
    add_absences(market, &mut numbered);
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
        numbered.earlier_periods.push((pair, period));
        numbered.needs_plan_for(PlanNeed::EarlierTimetable);
    }
}

fn add_place(market: &Market, place: Place, numbered: &mut NumberedConstraints) {
    let (name, minimum) = (quoted(place.name()), place.minimum());
    let has_periods = market.written.period_count() > 1;
    let on_its_pairs = |demand| Wish::new(Side::Right, pairs_at(market, place), demand);
    let runs = |period| period < market.written.period_count() && place.runs_in(period);
    let shares_projects = !place.is_project() && numbered.shared_loads.contains_key(&place.owner());
    if shares_projects {
        numbered.needs_plan_for(PlanNeed::CoSupervisors);
    }
    if place.may_close() {
        let about = format!("{name} running with at least {minimum} or not at all");
        // Once it is announced, a place runs on after withdrawals.
        if !market.is_later_round() {
            numbered.add(on_its_pairs(Demand::NoneOrAtLeast(minimum)).only_in(runs), about);
        }
        numbered.needs_plan_for(PlanNeed::Closing);
    } else if minimum > 0 && (has_periods || place.is_project() || shares_projects) {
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
    let seats = by_limit(
        market,
        |period| if runs(period) { place.seats_in(period) } else { place.seats() },
    );
    if seats.keys().any(|&own| own < place.seats()) {
        numbered.needs_plan_for(PlanNeed::PeriodSeats);
    }
    for (&seats, periods) in &seats {
        if shares_projects || has_periods && (!place.is_project() || seats < place.seats()) {
            let about = format!("the {} of {name}", count(seats as usize, "seat"));
            numbered.add(periods.apply_to(on_its_pairs(Demand::AtMost(seats as usize))), about);
        }
    }
    let has_classes = market.written.sides[Side::Right].constraints.contains_key(&place.owner());
    if has_periods && !place.is_project() && has_classes {
        let classes = market.written.classes(Side::Right, place.owner());
        add_limits(market, Side::Right, owner_of(place), classes, numbered);
        numbered.needs_plan_for(PlanNeed::LimitsInEachPeriod);
    }
}

/// The periods in which a limit has one value.
enum Periods {
    All,
    Only(BTreeSet<usize>),
}

impl Periods {
    fn apply_to(&self, constraint: Wish) -> Wish {
        match self {
            Self::All => constraint,
            Self::Only(periods) => constraint.only_in(|period| periods.contains(&period)),
        }
    }
}

/// Each value that a limit takes, with its periods.
fn by_limit(market: &Market, limit_in: impl Fn(usize) -> u32) -> BTreeMap<u32, Periods> {
    let (mut all, count) = (BTreeMap::<_, BTreeSet<_>>::new(), market.written.period_count());
    (0..count).for_each(|period| _ = all.entry(limit_in(period)).or_default().insert(period));
    let periods =
        |own: BTreeSet<_>| if own.len() == count { Periods::All } else { Periods::Only(own) };
    all.into_iter().map(|(limit, own)| (limit, periods(own))).collect()
}

fn add_absences(market: &Market, numbered: &mut NumberedConstraints) {
    for (&applicant, periods) in &market.written.side_constraints.attends {
        let applicant = AgentId::new(applicant as usize);
        let pairs = market.core.side(Side::Left).agent(applicant).list();
        let absent =
            Wish::new(Side::Left, pairs, Demand::AtMost(0)).only_in(|it| !periods.contains(&it));
        let name = quoted(market.name(Side::Left, applicant));
        numbered.add(absent, format!("{name} attending only some periods"));
        numbered.needs_plan_for(PlanNeed::Attendance);
    }
}

/// See [`NumberedConstraints::shared_loads`].
fn shared_loads(market: &Market, project_pairs: &[Vec<Element>]) -> HashMap<u32, Vec<Element>> {
    let mut loads = HashMap::<u32, Vec<Element>>::default();
    for (project, pairs) in Place::all(&market.written).zip(project_pairs) {
        for supervisor in project.co_supervisors() {
            let own = || market.core.side(Side::Right).agent(owner_of(supervisor)).list().to_vec();
            loads.entry(supervisor.owner()).or_insert_with(own).extend(pairs);
        }
    }
    loads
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
    for class @ Members { label, members, limit } in limits {
        let pairs = BTreeSet::from_iter(members.iter().filter_map(|item| pair_of.get(item)));
        let names = || some(members.iter().map(|&item| quoted(market.item_option(side, item))));
        let (owner, whom) = (
            quoted(market.name(side, agent)),
            label.as_ref().map_or_else(names, |label| quoted(&label.to_string())),
        );
        let limit_in = |period| match side {
            Side::Left => *limit,
            Side::Right => Place::new(&market.written, PlaceId::Agent(agent.index() as u32))
                .limit_in(class, period),
        };
        for (limit, periods) in by_limit(market, limit_in) {
            let about = format!("the limit of {limit} that {owner} has for {whom}");
            numbered.add(
                periods.apply_to(Wish::new(
                    side,
                    pairs.iter().copied(),
                    Demand::AtMost(limit as usize),
                )),
                about,
            );
        }
    }
}
