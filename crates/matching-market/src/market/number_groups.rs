//! From the groups that stay together or apart to side constraints on their pairs.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use foldhash::HashMap;
use market_files::message;
use market_files::phrases::{count, quoted, some};
use matching_plan::{Demand, Wish};

use super::Market;
use super::constraints::{NumberedConstraints, PlanNeed};
use super::places::{constrained_places, pairs_at, with_supervisors};
use crate::{AgentId, Element, Error, Note, Place, Side};

/// Returns a warning of the groups that can go nowhere together.
pub(super) fn add_groups(
    market: &Market,
    numbered: &mut NumberedConstraints,
) -> Result<Option<Note>, Error> {
    let written = &market.written.side_constraints;
    if written.together.is_empty() && written.apart.is_empty() {
        return Ok(None);
    }
    numbered.friends = groups_of_friends(market);
    let (places, merged) = (PlacesOfPairs::new(market), numbered.groups_of_friends());

    // Where friends attend alike, the groups count as they are written, even if they overlap.
    let attend_alike = |group: &[AgentId]| attending(market, group).len() == 1;
    let as_written = written.together.iter().map(|group| Vec::from_iter(market.members(group)));
    let as_written =
        as_written.filter(|group| group.len() > 1 && attend_alike(&numbered.friends[&group[0]]));
    let others = merged.iter().filter(|group| !attend_alike(group)).map(|group| group.to_vec());
    for group in Vec::from_iter(as_written.chain(others)) {
        for (members, absent_in) in attending(market, &group) {
            // An announcement stands, even if a group has been formed or has grown since.
            if members.len() > 1
                && !(market.is_later_round() && were_split(market, &members, &absent_in))
            {
                keep_together(market, &members, &absent_in, &places, numbered)?;
            }
        }
    }

    for (number, group) in (written.together.len()..).zip(&written.apart) {
        let members = Vec::from_iter(market.members(group));
        if members.len() > 1 {
            members.iter().for_each(|&it| numbered.apart.entry(it).or_default().push(number));
            let about = format!("keeping {} apart", names(market, &members));
            for pairs in places.of_group(market, &members)?.values() {
                numbered.add(Wish::new(Side::Right, pairs, Demand::AtMost(1)), about.clone());
            }
            numbered.needs_plan_for(PlanNeed::Groups);
        }
    }
    warn_of_groups_without_a_place(market, &merged, &places)
}

pub(super) fn names(market: &Market, members: &[AgentId]) -> String {
    some(members.iter().map(|&agent| quoted(market.name(Side::Left, agent))))
}

/// The place or the project of each pair.
struct PlacesOfPairs<'a> {
    places: Vec<Place<'a>>,
    of_pair: Vec<u32>,
}

impl<'a> PlacesOfPairs<'a> {
    fn new(market: &'a Market) -> Self {
        let (places, mut of_pair) =
            (Vec::from_iter(constrained_places(market)), vec![0; market.core.size()]);
        // Projects come last, and so take their pairs over from the supervisors.
        for (&place, at) in places.iter().zip(0..) {
            pairs_at(market, place).iter().for_each(|pair| of_pair[pair.index()] = at);
        }
        Self { places, of_pair }
    }

    /// The members' pairs at each place.
    fn of_group(
        &self,
        market: &Market,
        members: &[AgentId],
    ) -> Result<BTreeMap<u32, Vec<Element>>, Error> {
        let mut by_place = BTreeMap::<u32, Vec<Element>>::new();
        for &member in members {
            for (pair, _) in market.partners(Side::Left, member) {
                let own = by_place.entry(self.of_pair[pair.index()]).or_default();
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
        Ok(by_place)
    }
}

/// Each part of a group that attends some period, with the periods in which another part does.
fn attending(market: &Market, group: &[AgentId]) -> Vec<(Vec<AgentId>, BTreeSet<usize>)> {
    let present =
        |period| Vec::from_iter(group.iter().copied().filter(|&it| market.attends(it, period)));
    let by_period = Vec::from_iter((0..market.written.period_count()).map(present));
    let parts = BTreeSet::from_iter(by_period.iter().filter(|part| !part.is_empty()));
    let others = |part: &Vec<AgentId>| {
        (0..by_period.len())
            .filter(|&at| !by_period[at].is_empty() && by_period[at] != *part)
            .collect()
    };
    parts.into_iter().map(|part| (part.clone(), others(part))).collect()
}

fn keep_together(
    market: &Market,
    members: &[AgentId],
    except_in: &BTreeSet<usize>,
    places: &PlacesOfPairs,
    numbered: &mut NumberedConstraints,
) -> Result<(), Error> {
    let about = format!("keeping {} together", names(market, members));
    let mut add = |pairs: &[Element], demand| {
        let constraint = Wish::new(Side::Right, pairs, demand);
        numbered.add(constraint.only_in(|period| !except_in.contains(&period)), about.clone());
    };
    for pairs in places.of_group(market, members)?.values() {
        match pairs.len() == members.len() {
            true => add(pairs, Demand::AllOrNone),
            // A limit on one pair crosses no other.
            false => pairs.chunks(1).for_each(|pair| add(pair, Demand::AtMost(0))),
        }
    }
    numbered.needs_plan_for(PlanNeed::Groups);
    Ok(())
}

fn were_split(market: &Market, members: &[AgentId], except_in: &BTreeSet<usize>) -> bool {
    let sessions = |&member: &AgentId| {
        let sessions = market.earlier_seats(member).iter().map(|seat| (seat.place, seat.period));
        Vec::from_iter(sessions.filter(|it| it.1.is_none_or(|period| !except_in.contains(&period))))
    };
    BTreeSet::from_iter(members.iter().map(sessions)).len() > 1
}

/// The most applicants that a place and its supervisors can take at once.
pub(super) fn most_seats(market: &Market, place: Place) -> usize {
    with_supervisors(market, place.id()).map(Place::seats).min().unwrap_or(0) as usize
}

fn warn_of_groups_without_a_place(
    market: &Market,
    groups: &[Arc<[AgentId]>],
    places: &PlacesOfPairs,
) -> Result<Option<Note>, Error> {
    let mut homeless = Vec::new();
    for group in groups.iter().filter(|group| attending(market, group).len() == 1) {
        let has_room = |(&at, pairs): (&u32, &Vec<Element>)| {
            pairs.len() == group.len()
                && group.len() <= most_seats(market, places.places[at as usize])
        };
        let is_seated = !market.earlier_seats(group[0]).is_empty() && market.is_later_round();
        if !is_seated && !places.of_group(market, group)?.iter().any(has_room) {
            homeless.push(names(market, group));
        }
    }
    let cause = match &homeless[..] {
        [] => return Ok(None),
        [only] => {
            format!("the group of {only} fits nowhere, since no place is possible for all of them")
        }
        _ => {
            let groups = some(homeless.iter().map(|names| format!("({names})")));
            format!(
                "{} fit nowhere, since no place is possible for all their members: {groups}",
                count(homeless.len(), "group")
            )
        }
    };
    let advice = message![
        "to place them singly, take them out of `together`; `fill` may seat them where they did not choose"
    ];
    Ok(Some(Note::warning(cause).advise(advice)))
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
