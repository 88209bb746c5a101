//! Wishes that are no matroid, as they are written: closing, limits that cross, groups and periods.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashMap;
use matching_plan::MOST_PERIODS;

use crate::base::{Roster, count, fold, limits, nearest, quoted, some, tidy};
use crate::model::{Kind, Members, PairNames, agent_noun};
use crate::{Description, Error, Note, Side};

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Wishes {
    /// For some agents of each side, classes that may cross.
    pub(crate) limits: [BTreeMap<u32, Vec<Members<u32>>>; 2],
    /// The right agents that hold nobody, or at least their minimum.
    pub(crate) closable: BTreeSet<u32>,
    pub(crate) closable_projects: BTreeSet<String>,
    /// Those that are not 0.
    pub(crate) project_minimums: BTreeMap<String, u32>,
    pub(crate) together: Vec<Vec<u32>>,
    pub(crate) apart: Vec<Vec<u32>>,
    pub(crate) periods: Vec<String>,
    /// For the places that do not run in every period, those in which they do.
    pub(crate) runs_in: BTreeMap<String, BTreeSet<usize>>,
    /// The fixed pairs whose period is fixed too.
    pub(crate) fixed_periods: BTreeMap<[u32; 2], usize>,
}

impl Wishes {
    /// The period that a person means by a name.
    pub(crate) fn period(&self, name: &str) -> Result<usize, Error> {
        self.periods.iter().position(|period| fold(period) == fold(name)).ok_or_else(|| {
            let all = some(self.periods.iter().map(|period| quoted(period)));
            Error::invalid(format!("{} is not among the periods, which are {all}", quoted(name)))
                .suggest(nearest(name, self.periods.iter().map(String::as_str)))
        })
    }

    /// The period that a row of a matching names, if the round has periods.
    pub(crate) fn period_in(&self, names: &PairNames) -> Result<Option<usize>, Error> {
        names.period.filter(|_| !self.periods.is_empty()).map(|name| self.period(name)).transpose()
    }

    /// The same, where every row must have one. A round without periods has the period 0.
    pub(crate) fn required_period(&self, names: &PairNames) -> Result<usize, Error> {
        let lack = || Error::invalid("the round has periods, so each pair needs its `period`");
        self.period_in(names)?.or(self.periods.is_empty().then_some(0)).ok_or_else(lack)
    }

    pub(crate) fn set_closable(
        &mut self,
        side: Side,
        agent: u32,
        is_closable: bool,
    ) -> Result<(), Error> {
        if is_closable && side == Side::Left {
            return Err(Error::unsupported("only a place can be closable"));
        }
        self.closable.extend(is_closable.then_some(agent));
        Ok(())
    }

    pub(crate) fn set_project_minimum(&mut self, project: &str, minimum: u32) {
        match minimum {
            0 => self.project_minimums.remove(project),
            _ => self.project_minimums.insert(project.to_owned(), minimum),
        };
    }

    /// Sets the periods in which a place runs. None stands for all.
    pub(crate) fn set_runs(&mut self, place: &str, names: &[&str]) -> Result<(), Error> {
        let periods: BTreeSet<usize> =
            names.iter().map(|name| self.period(name)).collect::<Result<_, _>>()?;
        if (1..self.periods.len()).contains(&periods.len()) {
            self.runs_in.insert(place.to_owned(), periods);
        }
        Ok(())
    }
}

/// Two of these sets that overlap, with neither holding the other, by their places in increasing order.
pub(crate) fn two_that_cross<'a>(sets: impl Iterator<Item = &'a [u32]>) -> Option<[usize; 2]> {
    // Taken from large to small, the members of a set must share their smallest set so far.
    let mut sets = Vec::from_iter(sets.enumerate());
    sets.sort_by_key(|(_, set)| std::cmp::Reverse(set.len()));
    let mut homes: HashMap<u32, usize> = HashMap::default();
    sets.iter().enumerate().find_map(|(at, &(own, set))| {
        let before = set.iter().map(|&member| homes.insert(member, at));
        let before = BTreeSet::from_iter(before.filter(|&home| home != Some(at)));
        // Otherwise the smallest of those holds some of its members, and not all.
        let other = sets[before.last().copied().filter(|_| before.len() > 1)??].0;
        Some([own.min(other), own.max(other)])
    })
}

impl Description {
    /// Lets every place or project run with at least its minimum, or not at all. Closed, it misses
    /// nothing. The minimums of supervisors stay aims.
    #[must_use]
    pub fn close_below_minimum(mut self) -> Self {
        let projects =
            self.projects().map(|all| Vec::from_iter(all.names.iter().map(str::to_owned)));
        match projects {
            Some(names) => self.wishes.closable_projects.extend(names),
            None => self.wishes.closable.extend(0..self.sides[Side::Right].names.len() as u32),
        }
        self
    }

    /// Gives these left agents the same places, which may be none.
    ///
    /// # Errors
    /// If a name is unknown.
    pub fn together(mut self, names: impl IntoIterator<Item: AsRef<str>>) -> Result<Self, Error> {
        self.wishes.together.push(self.group(names)?);
        Ok(self)
    }

    /// Gives no two of these left agents the same place, or with periods the same place at once.
    ///
    /// # Errors
    /// If a name is unknown.
    pub fn apart(mut self, names: impl IntoIterator<Item: AsRef<str>>) -> Result<Self, Error> {
        self.wishes.apart.push(self.group(names)?);
        Ok(self)
    }

    fn group(&self, names: impl IntoIterator<Item: AsRef<str>>) -> Result<Vec<u32>, Error> {
        let roster = Roster::new(&self.sides[Side::Left].names, agent_noun(Side::Left));
        names.into_iter().map(|name| roster.require(name.as_ref())).collect()
    }

    /// Lets each place run in each of these periods, with all its limits and its minimum in each. A
    /// left agent gets at most one place in a period, and none twice. If every one has a capacity
    /// of 1, each now takes a place in every period.
    ///
    /// # Errors
    /// If there are none or too many, or one is blank or named twice, or the market has other periods.
    pub fn with_periods(self, names: impl IntoIterator<Item: AsRef<str>>) -> Result<Self, Error> {
        Ok(self.name_periods(names)?.with_a_place_in_each_period())
    }

    pub(crate) fn name_periods(
        mut self,
        names: impl IntoIterator<Item: AsRef<str>>,
    ) -> Result<Self, Error> {
        let names = Vec::from_iter(names.into_iter().map(|name| tidy(name.as_ref()).into_owned()));
        limits::check(names.len(), MOST_PERIODS, "periods")?;
        let distinct = BTreeSet::from_iter(names.iter().map(|name| fold(name)));
        if names.is_empty() || distinct.len() < names.len() || distinct.contains("") {
            return Err(Error::invalid("each period needs a name of its own"));
        }
        if let [only] = &names[..]
            && only.parse::<u32>().is_ok_and(|number| number > 1)
        {
            let doubt = format!("{only} would be the name of one period");
            return Err(Error::ambiguous(doubt).advise("name each, as in 1,2,3"));
        }
        if !self.wishes.periods.is_empty() && self.wishes.periods != names {
            return Err(
                Error::invalid("the market has other periods already").in_file(&self.source)
            );
        }
        self.wishes.periods = names;
        Ok(self)
    }

    pub(crate) fn with_a_place_in_each_period(mut self) -> Self {
        let (capacities, periods) =
            (&mut self.sides[Side::Left].capacities, self.wishes.periods.len());
        if periods > 1 && capacities.iter().all(|&capacity| capacity == 1) {
            capacities.fill(periods as u32);
            let periods = count(periods, "period");
            self.notes
                .push(Note::info(format!("each applicant takes a place in each of the {periods}")));
        }
        self
    }

    /// An agent's laminar classes, and then its limits that may cross.
    pub(crate) fn classes(&self, side: Side, agent: u32) -> impl Iterator<Item = &Members<u32>> {
        let nested = match self.sides[side].constraints.get(&agent) {
            Some(Kind::Laminar(classes)) => &classes[..],
            _ => &[],
        };
        nested.iter().chain(self.wishes.limits[side].get(&agent).into_iter().flatten())
    }

    /// Makes the limits part of the agents' matroids, if none crosses another.
    pub(crate) fn nest_limits(&mut self) -> Result<(), Error> {
        let mut are_all_nested = true;
        for side in Side::BOTH {
            for &agent in self.wishes.limits[side].keys() {
                if self.sides[side]
                    .constraints
                    .get(&agent)
                    .is_some_and(|it| !matches!(it, Kind::Laminar(_)))
                {
                    let cause = "limits cannot be added to a constraint that is not laminar";
                    return Err(self.blame(side, agent as usize, Error::unsupported(cause)));
                }
                are_all_nested &=
                    two_that_cross(self.classes(side, agent).map(|it| &it.members[..])).is_none();
            }
        }
        for side in Side::BOTH.into_iter().filter(|_| are_all_nested) {
            for (agent, limits) in std::mem::take(&mut self.wishes.limits[side]) {
                self.laminar_classes(side, agent)?.extend(limits);
            }
        }
        Ok(())
    }

    /// The classes of an agent's constraint, which it gets if it has none.
    pub(crate) fn laminar_classes(
        &mut self,
        side: Side,
        agent: u32,
    ) -> Result<&mut Vec<Members<u32>>, Error> {
        let refusal =
            Error::unsupported("a quota cannot be added to a constraint that is not laminar");
        let refusal = self.blame(side, agent as usize, refusal);
        match self.sides[side].constraints.entry(agent).or_insert(Kind::Laminar(Vec::new())) {
            Kind::Laminar(classes) => Ok(classes),
            _ => Err(refusal),
        }
    }
}
