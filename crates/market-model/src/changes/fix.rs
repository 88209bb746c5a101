//! Fixing pairs by name, so that they are in the result whatever the lists say.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use kernel::Side;
use market_files::phrases::{count, quoted};
use market_files::{Error, Key, Note, message};

use crate::directory::Directory;
use crate::named_pairs::NamedPairs;
use crate::pair_names::{PairNames, PlacedBy};
use crate::place::{Place, PlaceId};
use crate::{Written, projects};

/// Fixes all these pairs.
pub fn fix(market: &mut Written, pairs: &NamedPairs) -> Result<(), Error> {
    let Promises { fixed, lapsed } = look_up(market, pairs, |_| true)?;
    let mut text = format!("fixed {}", count(fixed.len(), "pair"));
    if lapsed > 0 {
        text += &format!("; skipped {} of those who withdrew", count(lapsed, "row"));
    }
    market.origin.notes.push(Note::info(text).in_file(pairs.source()));
    market.round.fixed.extend(fixed);
    Ok(())
}

/// Fixes again the pairs that an earlier matching marks as fixed. A pair that is fixed already
/// wins over them, if its applicant has no seat for both.
pub fn keep_promises(market: &mut Written, earlier: &NamedPairs) -> Result<(), Error> {
    let newer = market.round.fixed.clone();
    let newer_periods = market.side_constraints.fixed_periods.clone();
    let promises = look_up(market, earlier, |pair| pair.placed_by == Some(PlacedBy::Fixed))?;
    market.side_constraints.fixed_periods.extend(newer_periods);
    market.round.fixed.extend(promises.fixed);
    for &pair in &newer {
        while let Some(loser) = in_the_way_of(market, pair, &newer) {
            unfix(market, loser);
        }
    }
    if let kept @ 1.. = market.round.fixed.len() - newer.len() {
        let text = format!("fixed {} again, as it marks them", count(kept, "pair"));
        market.origin.notes.push(Note::info(text).in_file(earlier.source()));
    }
    Ok(())
}

/// Fixes pairs that win over an earlier fixed pair of their applicant, if that applicant has no seat for both.
pub fn fix_over_earlier(market: &mut Written, pairs: &NamedPairs) -> Result<(), Error> {
    let Promises { fixed, lapsed } = look_up(market, pairs, |_| true)?;
    if lapsed > 0 {
        let promises = if lapsed == 1 { "a promise is" } else { "some promises are" };
        market.origin.notes.push(Note::info(message![
            promises,
            " not kept, because the applicant or the place of `fix-pair` has withdrawn"
        ]));
    }
    let newer = BTreeSet::from_iter(fixed);
    market.round.fixed.extend(&newer);
    for &pair in &newer {
        while let Some(loser) = in_the_way_of(market, pair, &newer) {
            unfix(market, loser);
            let [new, old] = [pair, loser].map(|[_, item]| market.label(Side::Left, item));
            let name = market.name(Side::Left, pair[0]);
            let note = message![
                Key::FixPair.to(format_args!("{name}={new}")),
                format!(" replaces the fixed pair {} with {}", quoted(name), quoted(old))
            ];
            market.origin.notes.push(Note::info(note));
        }
    }
    Ok(())
}

/// Lets a fixed pair go, with its period.
pub(crate) fn unfix(market: &mut Written, pair: [u32; 2]) {
    market.round.fixed.remove(&pair);
    market.side_constraints.fixed_periods.remove(&pair);
}

/// An older fixed pair of the same applicant in the same period. Failing that, if the applicant has more
/// fixed pairs than seats: of those that are not `newer`, the one that it wants least.
fn in_the_way_of(
    market: &Written,
    pair @ [agent, _]: [u32; 2],
    newer: &BTreeSet<[u32; 2]>,
) -> Option<[u32; 2]> {
    let applicants = &market.sides[Side::Left];
    let own = market.round.fixed.range([agent, 0]..=[agent, u32::MAX]);
    let periods = &market.side_constraints.fixed_periods;
    let clashes = |other: &&[u32; 2]| {
        !newer.contains(*other)
            && periods.get(&pair).is_some_and(|it| periods.get(*other) == Some(it))
    };
    if let Some(&older) = own.clone().find(clashes) {
        return Some(older);
    }
    if own.clone().count() <= applicants.capacities[agent as usize] as usize {
        return None;
    }
    let list = applicants.lists.list(agent as usize);
    let position = |item| list.iter().position(|&listed| listed == item).unwrap_or(usize::MAX);
    own.filter(|pair| !newer.contains(*pair)).max_by_key(|pair| position(pair[1])).copied()
}

struct Promises {
    /// Applicants, each with an item.
    fixed: Vec<[u32; 2]>,
    /// How many more were with someone who has withdrawn.
    lapsed: usize,
}

/// Numbers the wanted pairs, and records their periods.
fn look_up(
    market: &mut Written,
    pairs: &NamedPairs,
    is_wanted: impl Fn(&PairNames) -> bool,
) -> Result<Promises, Error> {
    let NumberedPairs { pairs, lapsed } = number_pairs(market, pairs, is_wanted)?;
    let periods = pairs.iter().filter_map(|&(pair, period)| Some((pair, period?)));
    market.side_constraints.fixed_periods.extend(periods);
    Ok(Promises { fixed: pairs.into_iter().map(|(pair, _)| pair).collect(), lapsed })
}

pub(super) struct NumberedPairs {
    /// Applicants, each with an item, and any period.
    pub(super) pairs: Vec<([u32; 2], Option<usize>)>,
    /// How many more were with someone who has withdrawn.
    lapsed: usize,
}

/// A pair with a project that its applicant did not list gets a contract.
pub(super) fn number_pairs(
    market: &mut Written,
    pairs: &NamedPairs,
    is_wanted: impl Fn(&PairNames) -> bool,
) -> Result<NumberedPairs, Error> {
    let (mut fixed, mut applications, mut lapsed) = (Vec::new(), BTreeMap::new(), 0);
    let mut contracts_of: HashMap<u32, Vec<u32>> = HashMap::new();
    for (ends, contract) in market.contracts.iter().flat_map(|all| all.ends.iter().zip(0..)) {
        contracts_of.entry(ends[Side::Left]).or_default().push(contract);
    }
    let directory = Directory::new(market);
    pairs.try_for_each(&directory, |names| {
        if !is_wanted(&names) {
            return Ok(());
        }
        let (agent, place, named) = directory.ends(&names)?;
        if market.round.withdrawn[Side::Left].contains(&agent) || place.has_withdrawn() {
            lapsed += 1;
            return Ok(());
        }
        let period = market.side_constraints.period_in(&names)?;
        let own = contracts_of.get(&agent).into_iter().flatten().copied();
        let mut fitting = own.filter(|&contract| place.is_reached_by(contract));
        match (named.or_else(|| fitting.next()), place.id()) {
            (Some(_), _) if named.is_none() && fitting.next().is_some() => {
                let error = Error::ambiguous("this pair fits several contracts");
                return Err(error.advise("name its project, or add a column `contract`"));
            }
            (Some(contract), _) => fixed.push(([agent, contract], period)),
            (None, PlaceId::Agent(right)) if market.contracts.is_none() => {
                fixed.push(([agent, right], period))
            }
            (None, PlaceId::Project(project)) => {
                applications.insert((agent, place.name().to_owned()), (project, period));
            }
            (None, PlaceId::Agent(_)) => {
                return Err(lacks_a_contract(market.name(Side::Left, agent), place));
            }
        }
        Ok(())
    })?;
    for ((student, _), (project, period)) in applications {
        fixed.push(([student, projects::add_application(market, student, project)?], period));
    }
    Ok(NumberedPairs { pairs: fixed, lapsed })
}

fn lacks_a_contract(applicant: &str, place: Place) -> Error {
    let [applicant, name] = [applicant, place.name()].map(quoted);
    match place.is_supervisor() {
        true => Error::invalid(format!("{name} is a supervisor"))
            .advise(format!("name the project for {applicant}")),
        false => Error::invalid(format!("{applicant} and {name} have no contract to fix")),
    }
}
