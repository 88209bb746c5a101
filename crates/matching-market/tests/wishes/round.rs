//! A small round with side constraints: its tables, and what its words mean, taken literally.

use std::collections::BTreeSet;

use matching_market::{Description, Error, Input, Job, Key};
use matroid_core::arbitrary::Choices;

pub const APPLICANTS: [&str; 8] = ["Ada", "Ben", "Cy", "Dev", "Eli", "Flo", "Gus", "Hal"];
pub const PLACES: [&str; 3] = ["Optics", "Bees", "Kiln"];
pub const PERIODS: [&str; 2] = ["Mon", "Tue"];
pub const SUPERVISORS: [&str; 2] = ["Roe", "Kim"];
const TRAITS: [(&str, [&str; 2]); 2] = [("Major", ["Art", "Law"]), ("Gender", ["F", "M"])];

/// An applicant, a place and a period.
pub type Seat = (usize, usize, usize);
pub type Seats = BTreeSet<Seat>;

#[derive(Clone, Debug)]
pub struct Applicant {
    pub list: Vec<usize>,
    traits: [usize; 2],
    pub absent_in: Option<usize>,
}

#[derive(Clone, Debug)]
pub struct Place {
    pub seats: usize,
    pub minimum: usize,
    pub supervisor: usize,
    /// The one period in which it runs, if not in all.
    pub only_in: Option<usize>,
    /// The period in which it has one seat more.
    pub larger_in: Option<usize>,
    pub has_both_supervisors: bool,
}

impl Place {
    pub fn seats_in(&self, period: usize) -> usize {
        self.seats + usize::from(self.larger_in == Some(period))
    }

    pub fn counts_for(&self, supervisor: usize) -> bool {
        self.has_both_supervisors || self.supervisor == supervisor
    }
}

#[derive(Clone, Debug)]
pub struct Round {
    pub applicants: Vec<Applicant>,
    pub places: Vec<Place>,
    pub loads: Option<[usize; 2]>,
    pub periods: usize,
    pub closes: bool,
    pub quotas: [Option<usize>; 2],
    pub together: Vec<usize>,
    pub apart: Vec<usize>,
    pub withdrawn: BTreeSet<usize>,
    pub fixed: Option<(usize, usize)>,
}

fn some_of(count: usize, most: usize, dice: &mut Choices) -> Vec<usize> {
    let mut rest = Vec::from_iter(0..count);
    (0..most).map(|_| rest.swap_remove(dice.below(rest.len()))).collect()
}

impl Round {
    pub fn draw(dice: &mut Choices) -> Self {
        let periods = 1 + usize::from(dice.below(3) == 0);
        let count = if periods == 1 { 3 + dice.below(3) } else { 3 };
        Self::of_size(count, periods, dice)
    }

    pub fn of_size(count: usize, periods: usize, dice: &mut Choices) -> Self {
        let applicants = Vec::from_iter((0..count).map(|at| Applicant {
            list: some_of(3, if at == 0 { 3 } else { dice.below(4) }, dice),
            traits: [dice.below(2), dice.below(2)],
            absent_in: (periods > 1 && dice.below(6) == 0).then(|| dice.below(periods)),
        }));
        let places = Vec::from_iter((0..3).map(|at| {
            let seats = 1 + dice.below(3);
            let only_in = (periods > 1 && dice.below(4) == 0).then(|| dice.below(periods));
            let larger_in = (periods > 1 && dice.below(6) == 0).then(|| dice.below(periods));
            let (minimum, has_both_supervisors) = (dice.below(seats + 1), dice.below(6) == 0);
            Place { seats, minimum, supervisor: at % 2, only_in, larger_in, has_both_supervisors }
        }));
        let [together, apart] =
            [(); 2].map(|()| some_of(count, [0, 0, 2, 2, 3][dice.below(5)], dice));
        Self {
            loads: (dice.below(3) == 0).then(|| [1 + dice.below(4), 1 + dice.below(3)]),
            closes: dice.below(2) == 0 && places.iter().any(|place| place.minimum > 0),
            quotas: [(); 2].map(|()| (dice.below(2) == 0).then(|| 1 + dice.below(2))),
            withdrawn: BTreeSet::from_iter((dice.below(4) == 0).then(|| 1 + dice.below(count - 1))),
            fixed: (dice.below(4) == 0).then(|| (0, dice.below(3))),
            applicants,
            places,
            periods,
            together,
            apart,
        }
    }

    pub fn description(&self) -> Result<Description, Error> {
        self.job(|table| table)?.read()
    }

    /// The job of its market, with each table as a function has changed it.
    pub fn job(&self, mut edit: impl FnMut(String) -> String) -> Result<Job, Error> {
        let mut job = Job::new();
        for (key, text) in self.tables() {
            job.add_file(key, Input::new(format!("{key}.csv"), edit(text)).with_delimiter(b','))?;
        }
        let mut settings = vec![Key::Column.to("left.name=A"), Key::Column.to("left.choices=B:D")];
        for ((column, _), most) in TRAITS.iter().zip(self.quotas) {
            settings.extend(most.map(|most| Key::Quota.to(format!("{column}={most}"))));
        }
        settings.extend((self.periods > 1).then(|| Key::Periods.to(PERIODS.join(","))));
        settings.extend(self.closes.then(|| Key::CloseBelowMinimum.into()));
        settings.extend(self.withdrawn.iter().map(|&at| Key::Without.to(APPLICANTS[at])));
        let promise = |(a, p): (usize, usize)| format!("{}={}", APPLICANTS[a], PLACES[p]);
        settings.extend(self.fixed.map(|pair| Key::FixPair.to(promise(pair))));
        settings.into_iter().try_for_each(|setting| job.set(setting))?;
        Ok(job)
    }

    fn tables(&self) -> Vec<(Key, String)> {
        let mut form = "Name,Choice 1,Choice 2,Choice 3,Major,Gender,Periods\n".to_owned();
        for (Applicant { list, traits, absent_in }, name) in self.applicants.iter().zip(APPLICANTS)
        {
            let choices = [0, 1, 2].map(|at| list.get(at).map_or("", |&place| PLACES[place]));
            let [major, gender] = [0, 1].map(|at| TRAITS[at].1[traits[at]]);
            let attends = absent_in.map_or("", |period| PERIODS[1 - period]);
            form += &format!("{name},{},{major},{gender},{attends}\n", choices.join(","));
        }
        let has_period_seats = self.places.iter().any(|place| place.larger_in.is_some());
        let headings = match (has_period_seats, self.periods) {
            (true, _) => PERIODS.join(","),
            (false, 1) => "Seats".to_owned(),
            (false, _) => "Seats,Periods".to_owned(),
        };
        let mut places = vec![vec!["Project".to_owned(), headings, "Minimum".into()]];
        places[0].extend(self.loads.map(|_| "Supervisor".into()));
        for (place, name) in self.places.iter().zip(PLACES) {
            let in_period = |at| match place.only_in.is_none_or(|own| own == at) {
                true => place.seats_in(at).to_string(),
                false => String::new(),
            };
            let seats = match (has_period_seats, self.periods) {
                (true, _) => [0, 1].map(in_period).join(","),
                (false, 1) => place.seats.to_string(),
                (false, _) => {
                    format!("{},{}", place.seats, place.only_in.map_or("", |at| PERIODS[at]))
                }
            };
            let supervisors = [place.supervisor, 1 - place.supervisor].map(|at| SUPERVISORS[at]);
            let supervisors = supervisors[..=usize::from(place.has_both_supervisors)].join(";");
            let mut row = vec![name.into(), seats, place.minimum.to_string()];
            row.extend(self.loads.map(|_| supervisors));
            places.push(row);
        }
        let places = places.iter().map(|row| row.join(",") + "\n").collect();
        let mut tables = vec![(Key::Left, form), (Key::Capacities, places)];
        if let Some([roe, kim]) = self.loads {
            tables.push((Key::Supervisors, format!("Supervisor,Capacity\nRoe,{roe}\nKim,{kim}\n")));
        }
        for (key, group) in [(Key::Together, &self.together), (Key::Apart, &self.apart)] {
            let names = Vec::from_iter(group.iter().map(|&at| APPLICANTS[at]));
            tables.extend((!names.is_empty()).then(|| (key, names.join(","))));
        }
        tables
    }

    pub fn attends(&self, applicant: usize, period: usize) -> bool {
        self.applicants[applicant].absent_in != Some(period)
    }

    pub fn held(seats: &Seats, place: usize, period: usize) -> usize {
        seats.iter().filter(|seat| (seat.1, seat.2) == (place, period)).count()
    }

    /// Each place with each period in which it is meant to run.
    pub fn sessions(&self) -> impl Iterator<Item = (usize, usize)> {
        let all = (0..3).flat_map(|place| (0..self.periods).map(move |period| (place, period)));
        all.filter(|&(place, period)| self.places[place].only_in.is_none_or(|own| own == period))
    }

    /// Whether these seats keep every limit and every side constraint.
    pub fn allows(&self, seats: &Seats) -> bool {
        let count = |is_in: &dyn Fn(&Seat) -> bool| seats.iter().filter(|seat| is_in(seat)).count();
        let fits = |&(applicant, at, period): &Seat| {
            let (place, held) = (&self.places[at], Self::held(seats, at, period));
            let load = |of| count(&|it| it.2 == period && self.places[it.1].counts_for(of));
            let within_quota = |kind: usize| {
                let value = |of: usize| self.applicants[of].traits[kind];
                let alike =
                    count(&|it| (it.1, it.2) == (at, period) && value(it.0) == value(applicant));
                self.quotas[kind].is_none_or(|most| alike <= most)
            };
            !self.withdrawn.contains(&applicant)
                && count(&|it| it.0 == applicant && (it.1 == at || it.2 == period)) == 1
                && place.only_in.is_none_or(|own| own == period)
                && self.attends(applicant, period)
                && held <= place.seats_in(period)
                && (!self.closes || held >= place.minimum)
                && self.loads.is_none_or(|loads| (0..2).all(|of| load(of) <= loads[of]))
                && within_quota(0)
                && within_quota(1)
        };
        let has = |applicant: usize, seat: &Seat| seats.contains(&(applicant, seat.1, seat.2));
        let keeps_groups = |seat: &Seat| {
            let present = self.together.iter().filter(|it| !self.withdrawn.contains(it));
            let mut friends = present.filter(|&&it| self.attends(it, seat.2));
            let rivals = self.apart.iter().filter(|&&it| has(it, seat));
            (!self.together.contains(&seat.0) || friends.all(|&it| has(it, seat)))
                && rivals.count() < 2
        };
        seats.iter().all(|seat| fits(seat) && keeps_groups(seat))
            && self.fixed.is_none_or(|pair| seats.iter().any(|seat| (seat.0, seat.1) == pair))
    }

    /// Every allowed choice of seats that were asked for.
    pub fn timetables(&self) -> Vec<Seats> {
        let mut all = vec![Seats::new()];
        for (applicant, Applicant { list, .. }) in self.applicants.iter().enumerate() {
            for period in 0..self.periods {
                let with = |seats: &Seats, place| seats | &[(applicant, place, period)].into();
                let more =
                    all.iter().flat_map(|seats| list.iter().map(|&place| with(seats, place)));
                all.extend(Vec::from_iter(more));
            }
        }
        all.retain(|seats| self.allows(seats));
        all
    }

    pub fn shortfall(&self, seats: &Seats) -> usize {
        let short = |(place, period): (usize, usize)| {
            self.places[place].minimum.saturating_sub(Self::held(seats, place, period))
        };
        if self.closes { 0 } else { self.sessions().map(short).sum() }
    }

    /// The minimums and the aims `size,keep,ranks`, where less is better.
    pub fn cost(&self, seats: &Seats, earlier: &Seats) -> [isize; 4] {
        let rank = |seat: &Seat| self.applicants[seat.0].list.iter().position(|&it| it == seat.1);
        let ranks: usize = seats.iter().map(|seat| rank(seat).unwrap() + 1).sum();
        let (size, kept) = (seats.len() as isize, seats.intersection(earlier).count() as isize);
        [self.shortfall(seats) as isize, -size, -kept, ranks as isize]
    }
}
