//! The constraints that are not matroids, as they are written: closing, limits that cross, groups and periods.

use std::collections::{BTreeMap, BTreeSet};

use kernel::Side;
use market_files::Error;
use market_files::cell_text::fold;
use market_files::names::nearest;
use market_files::phrases::{quoted, some};

use crate::constraint::Members;
use crate::pair_names::PairNames;
use crate::written::check_minimum;

/// The side constraints of a market.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct SideConstraints {
    /// For some agents of each side, classes that may cross.
    pub limits: [BTreeMap<u32, Vec<Members<u32>>>; 2],
    /// The right agents that hold nobody, or at least their minimum.
    pub closable: BTreeSet<u32>,
    /// The projects that hold nobody, or at least their minimum.
    pub closable_projects: BTreeSet<String>,
    /// Those that are not 0.
    pub project_minimums: BTreeMap<String, u32>,
    /// Groups of applicants who get the same places.
    pub together: Vec<Vec<u32>>,
    /// Groups of applicants of whom no two share a place.
    pub apart: Vec<Vec<u32>>,
    /// The names of the periods, if the round has any.
    pub periods: Vec<String>,
    /// For the places that do not run in every period, those in which they do.
    pub runs_in: BTreeMap<String, BTreeSet<usize>>,
    /// For the places whose seats differ between the periods in which they run, those of each period.
    /// The place's capacity is the largest.
    pub period_seats: BTreeMap<String, Vec<u32>>,
    /// For the applicants who do not attend every period, those that they do.
    pub attends: BTreeMap<u32, BTreeSet<usize>>,
    /// For the projects with several supervisors, those after the first.
    pub co_supervisors: BTreeMap<String, Vec<u32>>,
    /// The fixed pairs whose period is fixed too.
    pub fixed_periods: BTreeMap<[u32; 2], usize>,
}

impl SideConstraints {
    /// The period that a person means by a name.
    pub fn period(&self, name: &str) -> Result<usize, Error> {
        self.periods.iter().position(|period| fold(period) == fold(name)).ok_or_else(|| {
            let all = some(self.periods.iter().map(|period| quoted(period)));
            Error::invalid(format!("{} is not among the periods, which are {all}", quoted(name)))
                .suggest(nearest(name, self.periods.iter().map(String::as_str)))
        })
    }

    /// The period that a row of a matching names, if the round has periods.
    pub fn period_in(&self, names: &PairNames) -> Result<Option<usize>, Error> {
        names.period.filter(|_| !self.periods.is_empty()).map(|name| self.period(name)).transpose()
    }

    /// The same, where every row must have one. A round without periods has the period 0.
    pub fn required_period(&self, names: &PairNames) -> Result<usize, Error> {
        let lack = || Error::invalid("the round has periods, so each pair needs its `period`");
        self.period_in(names)?.or(self.periods.is_empty().then_some(0)).ok_or_else(lack)
    }

    /// Records whether an agent may close, which only a place can.
    pub fn set_closable(&mut self, side: Side, agent: u32, is_closable: bool) -> Result<(), Error> {
        if is_closable && side == Side::Left {
            return Err(Error::unsupported("only a place can be closable"));
        }
        self.closable.extend(is_closable.then_some(agent));
        Ok(())
    }

    /// Gives a project its minimum.
    pub fn set_project_minimum(&mut self, project: &str, minimum: u32) {
        match minimum {
            0 => self.project_minimums.remove(project),
            _ => self.project_minimums.insert(project.to_owned(), minimum),
        };
    }

    /// The periods with these names, unless they are all. No name stands for all.
    fn some_periods(&self, names: &[&str]) -> Result<Option<BTreeSet<usize>>, Error> {
        let periods: BTreeSet<usize> =
            names.iter().map(|name| self.period(name)).collect::<Result<_, _>>()?;
        Ok((1..self.periods.len()).contains(&periods.len()).then_some(periods))
    }

    /// Sets the periods in which a place runs. None stands for all.
    pub fn set_runs(&mut self, place: &str, names: &[&str]) -> Result<(), Error> {
        let periods = self.some_periods(names)?;
        self.runs_in.extend(periods.map(|periods| (place.to_owned(), periods)));
        Ok(())
    }

    /// Sets the periods that an applicant attends. None stands for all.
    pub fn set_attends(&mut self, applicant: u32, names: &[&str]) -> Result<(), Error> {
        let periods = self.some_periods(names)?;
        let earlier = self.attends.get(&applicant).filter(|_| !names.is_empty());
        if earlier.is_some_and(|earlier| Some(earlier) != periods.as_ref()) {
            let cause = "another table gives this applicant other periods";
            return Err(Error::invalid(cause).advise("make them agree, or leave one blank"));
        }
        self.attends.extend(periods.map(|periods| (applicant, periods)));
        Ok(())
    }

    /// Whether an applicant can have a seat in a period.
    pub fn attends(&self, applicant: u32, period: usize) -> bool {
        self.attends.get(&applicant).is_none_or(|periods| periods.contains(&period))
    }

    /// Sets a place's seats in each period. It does not run in a period without any.
    pub fn set_period_seats(
        &mut self,
        place: &str,
        minimum: u32,
        mut seats: Vec<u32>,
    ) -> Result<(), Error> {
        let runs_in = self.runs_in.get(place);
        let runs =
            |&period: &usize| seats[period] > 0 && runs_in.is_none_or(|it| it.contains(&period));
        let running = BTreeSet::from_iter((0..seats.len()).filter(runs));
        if running.is_empty() && seats.iter().any(|&own| own > 0) {
            let cause =
                format!("{} has seats only in periods in which it does not run", quoted(place));
            return Err(Error::invalid(cause));
        }
        for &period in &running {
            let advice = || format!("that is its capacity in {}", quoted(&self.periods[period]));
            check_minimum(place, minimum, seats[period]).map_err(|it| it.advise(advice()))?;
        }
        let most = seats.iter().copied().max().unwrap_or(0);
        self.period_seats.remove(place);
        if running.iter().any(|&period| seats[period] < most) {
            (0..seats.len()).filter(|at| !running.contains(at)).for_each(|at| seats[at] = 0);
            self.period_seats.insert(place.to_owned(), seats.clone());
        }
        if (1..seats.len()).contains(&running.len()) {
            self.runs_in.insert(place.to_owned(), running);
        }
        Ok(())
    }

    /// Gives a project its supervisors after the `first`. One who is named twice counts once.
    pub fn set_co_supervisors(&mut self, project: &str, first: u32, others: &[u32]) {
        let mut seen = BTreeSet::from([first]);
        let others = Vec::from_iter(others.iter().copied().filter(|&other| seen.insert(other)));
        self.co_supervisors.extend((!others.is_empty()).then(|| (project.to_owned(), others)));
    }
}
