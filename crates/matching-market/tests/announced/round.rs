//! A small round as an organiser would describe it, and the tables and options that say so.

use std::collections::BTreeSet;

use matching_market::{
    Description, Error, Input, Job, Key, Lottery, Market, Request, Rule, Setting, Side, Ties,
};
use matroid_core::arbitrary::Choices;

/// An applicant and a place.
pub type Pair = (usize, usize);
pub type Pairs = BTreeSet<Pair>;
pub type Tiers = Vec<Vec<usize>>;

/// No name has a digit, so every number in a sentence is a figure.
pub const APPLICANTS: [&str; 6] = ["Ada", "Ben", "Cy", "Dev", "Eli", "Flo"];
pub const PLACES: [&str; 5] = ["Optics", "Bees", "Genes", "Robots", "Kiln"];
const SUPERVISORS: [&str; 2] = ["Roe", "Kim"];
const MAJORS: [&str; 2] = ["Art", "Law"];

#[derive(Clone, Debug)]
pub struct Limits {
    pub capacity: usize,
    pub minimum: usize,
    pub has_withdrawn: bool,
}

#[derive(Clone, Debug)]
pub struct Applicant {
    pub limits: Limits,
    /// `None` if it did not answer.
    pub list: Option<Tiers>,
    pub grade: usize,
    pub major: usize,
}

#[derive(Clone, Debug)]
pub enum Order {
    Indifferent,
    Grades,
    /// One for each right agent.
    Lists(Vec<Tiers>),
}

#[derive(Clone, Debug)]
pub struct Round {
    /// Those who answered come first, as in the market.
    pub applicants: Vec<Applicant>,
    pub places: Vec<Limits>,
    /// The supervisors, and the one of each place.
    pub supervisors: Option<(Vec<Limits>, Vec<usize>)>,
    pub order: Order,
    /// The most of one major in a place.
    pub quota: Option<usize>,
    pub forbidden: Pairs,
    pub fixed: Pairs,
    pub earlier: Option<Pairs>,
    pub ties: Ties,
    pub rule: Rule,
    pub proposer: Side,
    pub fills: bool,
}

pub struct Dice(pub Choices);

impl Dice {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0.below(bound)
    }

    pub fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == 0
    }

    /// Some of so many, in any order and with some ties.
    fn tiers(&mut self, count: usize, most: usize, has_ties: bool) -> Tiers {
        let (mut rest, mut tiers) = (Vec::from_iter(0..count), Tiers::new());
        for _ in 0..most.min(count) {
            let next = rest.swap_remove(self.below(rest.len()));
            match tiers.last_mut() {
                Some(last) if has_ties && self.one_in(3) => last.push(next),
                _ => tiers.push(vec![next]),
            }
        }
        tiers
    }

    fn limits(&mut self, most: usize, has_minimums: bool) -> Limits {
        let capacity = if self.one_in(12) { 0 } else { 1 + self.below(most) };
        let minimum = if has_minimums { self.below(capacity + 1) } else { 0 };
        Limits { capacity, minimum, has_withdrawn: self.one_in(14) }
    }

    fn rule(&mut self, keeps: bool) -> Rule {
        let mut pool =
            vec!["ranks", "right-ranks", "greedy", "generous", "even-left", "even-right"];
        let mut aims =
            Vec::from_iter((0..self.below(3)).map(|_| pool.swap_remove(self.below(pool.len()))));
        if keeps {
            aims.insert(self.below(aims.len() + 1), "keep");
        }
        aims.insert(if self.one_in(8) { aims.len() } else { 0 }, "size");
        let best = Rule::Best(aims.join(",").parse().unwrap());
        let others = [Rule::Stable, Rule::Largest, Rule::Levels(3), Rule::OneSided];
        match self.below(3) {
            0 => best,
            _ if keeps => best,
            1 => Rule::Popular,
            _ => others[self.below(others.len())],
        }
    }
}

impl Round {
    pub fn draw(dice: &mut Dice) -> Self {
        let (people, places, keeps) = (3 + dice.below(3), 2 + dice.below(3), dice.one_in(6));
        let rule = dice.rule(keeps);
        let has_minimums =
            matches!(rule, Rule::Stable | Rule::Popular | Rule::Best(_)) && !dice.one_in(3);
        let seats = if rule != Rule::OneSided && dice.one_in(4) { 2 } else { 1 };
        let (has_ties, answered) = (dice.one_in(2), people - dice.below(people.min(3)));
        let applicant = |at: usize| {
            let (length, is_needy) =
                (usize::from(at < 3) + dice.below(4), has_minimums && dice.one_in(4));
            Applicant {
                limits: dice.limits(seats, is_needy),
                list: (at < answered).then(|| dice.tiers(places, length.min(3), has_ties)),
                grade: dice.below(4),
                major: dice.below(2),
            }
        };
        let applicants = (0..people).map(applicant).collect();
        let supervisors = dice.one_in(3).then(|| {
            let loads = Vec::from_iter((0..2).map(|_| dice.limits(4, has_minimums)));
            (loads, Vec::from_iter((0..places).map(|_| dice.below(2))))
        });
        let owners = if supervisors.is_some() { 2 } else { places };
        let order = match dice.below(3) {
            0 => Order::Indifferent,
            1 => Order::Grades,
            _ => {
                let mut list = |_| {
                    let length = people - dice.below(2);
                    dice.tiers(people, length, has_ties)
                };
                Order::Lists((0..owners).map(&mut list).collect())
            }
        };
        let seed = dice.below(1000) as u64;
        let mut round = Self {
            applicants,
            places: (0..places)
                .map(|_| dice.limits(2, has_minimums && supervisors.is_none()))
                .collect(),
            supervisors,
            order,
            quota: dice.one_in(4).then(|| 1 + dice.below(2)),
            forbidden: Pairs::new(),
            fixed: Pairs::new(),
            earlier: None,
            ties: match rule {
                Rule::OneSided => Ties::Keep(Lottery::Seed(seed)),
                _ => [
                    Ties::Listed,
                    Ties::Lottery(Lottery::Seed(seed)),
                    Ties::Keep(Lottery::Seed(seed)),
                ][dice.below(3)]
                .clone(),
            },
            rule,
            proposer: Side::BOTH[usize::from(dice.one_in(4))],
            fills: dice.one_in(2),
        };
        round.draw_pairs(dice, keeps);
        round
    }

    fn draw_pairs(&mut self, dice: &mut Dice, keeps: bool) {
        let [has_vetoes, has_promises] = [dice.one_in(3), dice.one_in(3)];
        for pair in Vec::from_iter(self.all_pairs()) {
            if has_vetoes && dice.one_in(4) {
                self.forbidden.insert(pair);
            } else if has_promises
                && dice.one_in(6)
                && self.may_be_filled(pair)
                && self.fits(&self.fixed, pair)
            {
                self.fixed.insert(pair);
            }
        }
        let earlier = |applicant| (applicant, dice.below(self.places.len()));
        self.earlier = keeps.then(|| (0..self.applicants.len() - 1).map(earlier).collect());
    }

    pub fn name(&self, side: Side, agent: usize) -> &'static str {
        match side {
            Side::Left => APPLICANTS[agent],
            Side::Right if self.supervisors.is_some() => SUPERVISORS[agent],
            Side::Right => PLACES[agent],
        }
    }

    pub fn market(&self) -> Result<Market, Error> {
        Market::new(self.description()?, self.ties.clone())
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
        self.settings().into_iter().try_for_each(|setting| job.set(setting))?;
        Ok(job)
    }

    pub fn request(&self) -> Request {
        let earlier = self.earlier.as_ref().map(|pairs| Input::new("earlier.csv", file_of(pairs)));
        let request = earlier.map_or_else(Request::new, crate::common::keeping);
        request.with_rule(self.rule).with_proposer(self.proposer).with_fill(self.fills)
    }

    fn tables(&self) -> Vec<(Key, String)> {
        let lists = self.applicants.iter().filter_map(|applicant| applicant.list.as_ref());
        let mut tables = vec![(Key::Left, table_of_lists(&APPLICANTS, lists, &PLACES))];
        let facts = self.applicants.iter().zip(APPLICANTS);
        let facts = facts.map(|(it, name)| format!("{name},{},{}\n", it.grade, MAJORS[it.major]));
        tables.push((Key::Roster, format!("Name,Grade,Major\n{}", String::from_iter(facts))));

        let row = |(it, name): (&Limits, &str)| format!("{name},{},{}\n", it.capacity, it.minimum);
        if let Some((loads, of)) = &self.supervisors {
            let projects = self.places.iter().zip(PLACES).zip(of);
            let projects = projects
                .map(|((it, name), &of)| format!("{name},{},{}\n", it.capacity, SUPERVISORS[of]));
            tables.push((
                Key::Capacities,
                format!("Project,Capacity,Supervisor\n{}", String::from_iter(projects)),
            ));
            let loads = String::from_iter(loads.iter().zip(SUPERVISORS).map(row));
            tables.push((Key::Supervisors, format!("Supervisor,Capacity,Minimum\n{loads}")));
        } else {
            let places = String::from_iter(self.places.iter().zip(PLACES).map(row));
            tables.push((Key::Capacities, format!("Place,Capacity,Minimum\n{places}")));
        }
        if let Order::Lists(lists) = &self.order {
            let owners =
                Vec::from_iter((0..lists.len()).map(|owner| self.name(Side::Right, owner)));
            tables.push((Key::Right, table_of_lists(&owners, lists.iter(), &APPLICANTS)));
        }
        // The first promise is a setting.
        let in_file = self.fixed.iter().skip(1).copied().collect();
        for (key, pairs) in [(Key::Forbid, &self.forbidden), (Key::Fix, &in_file)] {
            tables.extend((!pairs.is_empty()).then(|| (key, file_of(pairs))));
        }
        tables
    }

    fn settings(&self) -> Vec<Setting> {
        let mut settings = vec![Key::Column.to("left.name=A"), Key::Column.to("left.choices=B:G")];
        match self.order {
            Order::Indifferent => {}
            Order::Grades => settings.push(Key::GradeBy.to("Grade")),
            Order::Lists(_) => {
                settings.extend(["right.name=A", "right.choices=B:G"].map(|it| Key::Column.to(it)));
                settings.push(Key::Unlisted.to("never"));
            }
        }
        settings.extend(self.quota.map(|most| Key::Quota.to(format!("Major={most}"))));
        settings.extend(
            self.fixed
                .first()
                .map(|&(a, p)| Key::FixPair.to(format!("{}={}", APPLICANTS[a], PLACES[p]))),
        );
        for (Applicant { limits, .. }, name) in self.applicants.iter().zip(APPLICANTS) {
            settings.push(Key::CapacityOf.to(format!("{name}={}", limits.capacity)));
            settings.push(Key::MinimumOf.to(format!("{name}={}", limits.minimum)));
        }
        settings.extend(self.withdrawn().map(|name| Key::Without.to(name)));
        settings
    }

    pub fn withdrawn(&self) -> impl Iterator<Item = &'static str> {
        let applicants = self.applicants.iter().map(|it| &it.limits).zip(APPLICANTS);
        let supervisors = self.supervisors.iter().flat_map(|all| all.0.iter().zip(SUPERVISORS));
        let all = applicants.chain(supervisors).chain(self.places.iter().zip(PLACES));
        all.filter(|found| found.0.has_withdrawn).map(|found| found.1)
    }
}

pub fn file_of(pairs: &Pairs) -> String {
    let rows = pairs.iter().map(|&(a, p)| format!("{},{}\n", APPLICANTS[a], PLACES[p]));
    format!("left,right\n{}", String::from_iter(rows))
}

fn table_of_lists<'a>(
    owners: &[&str],
    lists: impl Iterator<Item = &'a Tiers>,
    names: &[&str],
) -> String {
    let mut table = "Name,Choice 1,Choice 2,Choice 3,Choice 4,Choice 5,Choice 6\n".to_owned();
    for (owner, list) in owners.iter().zip(lists) {
        let cell = |tier: &Vec<usize>| Vec::from_iter(tier.iter().map(|&at| names[at])).join(";");
        let cells = Vec::from_iter((0..6).map(|at| list.get(at).map_or(String::new(), cell)));
        table += &format!("{owner},{}\n", cells.join(","));
    }
    table
}
