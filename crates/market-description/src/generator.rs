//! Seeded markets for trials and benchmarks.

use market_files::Error;
use market_files::limits::{self, saturate};
use market_files::names::Names;
use market_model::Written;
use market_model::constraint::{Kind, Label, Members};
use market_model::lists::Lists;
use market_model::random::{Random, Stream};
use market_model::written::Agents;
use matroid_core::grouping::group_by_key;

use crate::Description;

/// How applicants pick their places, and places rank their applicants.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Tastes {
    /// Place i, from 0, is drawn with weight 1/(i+10)^0.8. Places rank by a shared merit plus noise.
    #[default]
    Weighted,
    /// Every place is equally likely. Places rank by a shared merit plus noise.
    Uniform,
    /// Everyone lists the first places in the same order, and places rank by merit alone.
    Identical,
}

/// The kind of constraint that each generated place gets, beside its capacity c.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Family {
    /// Applicants fall into four groups of up to c/3 each, and the first two share a quota of c/2.
    Laminar,
    /// The seats are spread over up to 1,000 slots of about four, and an applicant fits two slots.
    Transversal,
    /// Applicants are random edges on c + 1 vertices.
    Graphic,
    /// Applicants are random vectors of length c over GF(5).
    Linear,
}

/// Makes a market of applicants `a1`, `a2`, … on the left and places `p1`, `p2`, … on the right.
/// The same settings give the same market on every machine.
///
/// ```
/// use matching_market::{Generator, Market, Ties};
///
/// let description = Generator::new(100, 10).choices(3).seed(7).generate()?;
/// assert_eq!(Market::new(description, Ties::Listed)?.core().size(), 300);
/// # Ok::<(), matching_market::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Generator {
    applicants: usize,
    places: usize,
    choices: usize,
    capacity: usize,
    applicant_capacity: usize,
    minimum: usize,
    tastes: Tastes,
    family: Option<Family>,
    seed: u64,
}

macro_rules! setters {
    ($($(#[$doc:meta])* $name:ident: $type:ty,)*) => {$(
        $(#[$doc])*
        #[must_use]
        pub fn $name(mut self, $name: $type) -> Self {
            self.$name = $name;
            self
        }
    )*};
}

impl Generator {
    /// A market of this size, with 10 choices each and just enough seats.
    pub fn new(applicants: usize, places: usize) -> Self {
        let capacity = applicants.div_ceil(places.max(1));
        Self {
            applicants,
            places,
            choices: 10,
            capacity,
            applicant_capacity: 1,
            minimum: 0,
            tastes: Tastes::Weighted,
            family: None,
            seed: 0,
        }
    }

    setters! {
        /// The length of each applicant's list, if there are that many places.
        choices: usize,
        /// The seats of each place.
        capacity: usize,
        /// The places that each applicant may take. 1 by default.
        applicant_capacity: usize,
        /// The minimum of each place. 0 by default.
        minimum: usize,
        /// How the lists are drawn.
        tastes: Tastes,
        /// The constraint of each place. None by default.
        family: Option<Family>,
        /// The seed. 0 by default.
        seed: u64,
    }

    /// Draws the market, in O(n log n) time for n pairs.
    ///
    /// # Errors
    /// If it would be beyond the [`limits`], or the minimum is above the capacity.
    pub fn generate(&self) -> Result<Description, Error> {
        limits::check(self.applicants.max(self.places), limits::AGENTS, "applicants or places")?;
        let pairs = self.applicants.saturating_mul(self.choices.min(self.places));
        limits::check(pairs, limits::PAIRS, "pairs")?;
        if self.family == Some(Family::Linear) {
            limits::check(self.capacity, limits::VECTOR_LENGTH, "entries in a vector")?;
        }
        let [capacity, applicant_capacity, minimum] =
            [self.capacity, self.applicant_capacity, self.minimum].map(|n| saturate(n as u64));
        market_model::written::check_minimum("p1", minimum, capacity)?;
        let agents = |prefix, count, lists, minimum, capacity| -> Result<Agents, Error> {
            let (minimums, capacities) = (vec![minimum; count], vec![capacity; count]);
            Ok(Agents {
                names: Names::numbered(prefix, count)?,
                lists,
                capacities,
                minimums,
                ..Agents::default()
            })
        };
        let mut random = Random::new(self.seed, Stream::Generator);
        let choices = self.draw_choices(&mut random)?;
        let priorities = self.priorities(&choices, &mut random)?;
        let mut places = agents("p", self.places, priorities, minimum, capacity)?;
        if let Some(family) = self.family {
            let constraint =
                |at| (at as u32, constraint(family, places.lists.list(at), capacity, &mut random));
            places.constraints = (0..self.places).map(constraint).collect();
        }
        let sides = [agents("a", self.applicants, choices, 0, applicant_capacity)?, places];
        Ok(Written { sides, ..Written::default() }.into())
    }

    fn draw_choices(&self, random: &mut Random) -> Result<Lists, Error> {
        let exponent = if self.tastes == Tastes::Weighted { -0.8 } else { 0.0 };
        let mut total = 0.0;
        let running_total = |place| {
            total += libm::pow(place as f64 + 10.0, exponent);
            total
        };
        let totals: Vec<f64> = (0..self.places).map(running_total).collect();
        let (mut lists, mut last_chosen_by) = (Lists::default(), vec![usize::MAX; self.places]);
        for applicant in 0..self.applicants {
            for choice in 0..self.choices.min(self.places) {
                let place = loop {
                    if self.tastes == Tastes::Identical {
                        break choice;
                    }
                    let point = random.unit() * total;
                    let place = totals.partition_point(|&sum| sum <= point).min(self.places - 1);
                    if std::mem::replace(&mut last_chosen_by[place], applicant) != applicant {
                        break place;
                    }
                };
                lists.items.push(place as u32);
            }
            lists.end_list()?;
        }
        Ok(lists)
    }

    fn priorities(&self, choices: &Lists, random: &mut Random) -> Result<Lists, Error> {
        let noise = if self.tastes == Tastes::Identical { 0.0 } else { 0.5 };
        let merits: Vec<f64> = (0..self.applicants).map(|_| random.unit()).collect();
        let applications =
            |applicant| choices.list(applicant).iter().map(move |&place| (place, applicant as u32));
        let (starts, applicants) =
            group_by_key(self.places, (0..self.applicants).flat_map(applications));
        let mut lists = Lists::default();
        for range in starts.windows(2) {
            let score = |&applicant: &u32| {
                ((merits[applicant as usize] + noise * random.unit()).to_bits(), applicant)
            };
            let mut scored: Vec<_> =
                applicants[range[0] as usize..range[1] as usize].iter().map(score).collect();
            scored.sort_unstable();
            lists.items.extend(scored.iter().rev().map(|scored| scored.1));
            lists.end_list()?;
        }
        Ok(lists)
    }
}

fn constraint(family: Family, applicants: &[u32], capacity: u32, random: &mut Random) -> Kind<u32> {
    let seats = capacity as usize;
    match family {
        Family::Laminar => {
            let class = |name: &str, groups: std::ops::Range<u32>, share: u32| {
                let members = applicants
                    .iter()
                    .copied()
                    .filter(|applicant| groups.contains(&(applicant % 4)))
                    .collect();
                Members {
                    label: Some(Label::Named(name.to_owned())),
                    members,
                    limit: capacity.div_ceil(share),
                }
            };
            let groups = ["A", "B", "C", "D"]
                .into_iter()
                .zip(0..)
                .map(|(name, at)| class(name, at..at + 1, 3));
            Kind::Laminar(groups.chain([class("A and B", 0..2, 2)]).collect())
        }
        Family::Transversal => {
            let count = seats.div_ceil(4).clamp(1, 1000);
            let mut slots = vec![
                Members {
                    label: None,
                    members: Vec::new(),
                    limit: capacity.div_ceil(count as u32)
                };
                count
            ];
            for &applicant in applicants {
                let fits = [random.below(count), random.below(count)];
                fits[usize::from(fits[0] == fits[1])..]
                    .iter()
                    .for_each(|&slot| slots[slot].members.push(applicant));
            }
            Kind::Transversal(slots)
        }
        Family::Graphic => {
            let edge = |&applicant: &u32| {
                let from = random.below(seats + 1);
                (
                    applicant,
                    [from, (from + 1 + random.below(seats)) % (seats + 1)]
                        .map(|end| end.to_string().into()),
                )
            };
            Kind::Graphic(applicants.iter().map(edge).collect())
        }
        Family::Linear => {
            let vector = |&applicant: &u32| {
                (applicant, (0..seats).map(|_| random.below(5) as i64).collect())
            };
            Kind::Linear(Some(5), applicants.iter().map(vector).collect())
        }
    }
}
