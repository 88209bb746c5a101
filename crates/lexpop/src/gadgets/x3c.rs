//! Exact 3-Cover, in the form that the reduction starts from.

use std::fmt;
use std::str::FromStr;

use matroid_core::Budget;
use rand_pcg::Pcg64;
use rand_pcg::rand_core::Rng;

use crate::Error;

/// 3n sets of three of the elements 1 to 3n, with each element in exactly three sets.
///
/// Sets are numbered from 1 too, and may repeat. As text, each is a line of three numbers; commas,
/// braces and comments after `#` are allowed.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct X3c {
    sets: Vec<[usize; 3]>,
    /// The three sets of each element, in increasing order.
    homes: Vec<Vec<usize>>,
}

impl X3c {
    /// The instance with these sets.
    ///
    /// # Errors
    /// With the set or the element that breaks the form.
    pub fn new(sets: impl IntoIterator<Item = [usize; 3]>) -> Result<Self, Error> {
        let mut sets = Vec::from_iter(sets);
        let count = check_count(sets.len(), "sets")?;
        let mut homes = vec![Vec::new(); count];
        for (set, number) in sets.iter_mut().zip(1..) {
            set.sort_unstable();
            if set[0] == 0 || set[2] > count || set[0] == set[1] || set[1] == set[2] {
                return Err(Error::X3c(format!(
                    "set {number} must hold three different numbers from 1 to {count}"
                )));
            }
            set.iter().for_each(|element| homes[element - 1].push(number));
        }
        match homes.iter().zip(1..).find(|(sets, _)| sets.len() != 3) {
            Some((sets, element)) => Err(Error::X3c(format!(
                "element {element} is in {} sets, and must be in exactly 3",
                sets.len()
            ))),
            None => Ok(Self { sets, homes }),
        }
    }

    /// A random instance with an exact cover. The seed gives the same one on every machine.
    ///
    /// # Errors
    /// Unless the number of elements is a positive multiple of 3.
    pub fn with_cover(elements: usize, seed: u64) -> Result<Self, Error> {
        let mut random = Pcg64::new(seed.into(), 0);
        let mut sets = draw(check_count(elements, "elements")?, 1, &mut random);
        sets.extend(draw(elements, 2, &mut random));
        shuffle(&mut sets, &mut random);
        Self::new(sets)
    }

    /// A random instance without an exact cover: the first draw that [`solve`](Self::solve) finds
    /// none in.
    ///
    /// # Errors
    /// Unless the number of elements is a multiple of 3 and at least 6, or if the budget ends.
    pub fn without_cover(elements: usize, seed: u64, budget: &mut Budget) -> Result<Self, Error> {
        if check_count(elements, "elements")? == 3 {
            return Err(Error::X3c("every instance with 3 elements has an exact cover".to_owned()));
        }
        let mut random = Pcg64::new(seed.into(), 1);
        loop {
            let instance = Self::new(draw(elements, 3, &mut random))?;
            if instance.solve(budget)?.is_none() {
                return Ok(instance);
            }
        }
    }

    /// The sets, each in increasing order. There are as many as there are elements.
    pub fn sets(&self) -> &[[usize; 3]] {
        &self.sets
    }

    pub(super) fn homes(&self, element: usize) -> &[usize] {
        &self.homes[element - 1]
    }

    /// Whether the sets with these numbers hold each element exactly once.
    pub fn is_cover(&self, cover: &[usize]) -> bool {
        let sets = cover.iter().filter_map(|number| self.sets.get(number.checked_sub(1)?));
        let mut elements: Vec<usize> = sets.flatten().copied().collect();
        elements.sort_unstable();
        elements.len() == 3 * cover.len() && elements.into_iter().eq(1..=self.sets.len())
    }

    /// The numbers of the sets in an exact cover, if there is one. It backtracks on the element with
    /// the fewest sets left, in exponential time; a step of the budget is one node.
    ///
    /// # Errors
    /// If the budget ends first.
    pub fn solve(&self, budget: &mut Budget) -> Result<Option<Vec<usize>>, Error> {
        let mut covered = vec![false; self.sets.len() + 1];
        // For each depth, the sets still to try there, with the one in use on top.
        let mut stack: Vec<Vec<usize>> = Vec::new();
        loop {
            budget.spend(1)?;
            let fits = |&set: &usize| self.sets[set - 1].iter().all(|&element| !covered[element]);
            let options = |element| self.homes(element).iter().copied().filter(fits);
            let Some(element) = (1..=self.sets.len())
                .filter(|&element| !covered[element])
                .min_by_key(|&element| options(element).count())
            else {
                let mut cover: Vec<usize> =
                    stack.iter().filter_map(|options| options.last().copied()).collect();
                cover.sort_unstable();
                return Ok(Some(cover));
            };
            stack.push(options(element).collect());
            while stack.pop_if(|options| options.is_empty()).is_some() {
                let Some(tried) = stack.last_mut().and_then(Vec::pop) else { return Ok(None) };
                self.sets[tried - 1].iter().for_each(|&element| covered[element] = false);
            }
            stack
                .last()
                .and_then(|options| options.last())
                .into_iter()
                .flat_map(|set| self.sets[set - 1])
                .for_each(|element| covered[element] = true);
        }
    }
}

fn check_count(count: usize, what: &str) -> Result<usize, Error> {
    let message = || {
        Error::X3c(format!("the number of {what} must be a positive multiple of 3, and is {count}"))
    };
    (count > 0 && count.is_multiple_of(3)).then_some(count).ok_or_else(message)
}

fn shuffle<T>(items: &mut [T], random: &mut Pcg64) {
    (1..items.len()).for_each(|at| items.swap(at, (random.next_u64() % (at as u64 + 1)) as usize));
}

/// Sets that hold each element this many times. A fixed share of all shuffles has no repeat in a set.
fn draw(elements: usize, times: usize, random: &mut Pcg64) -> Vec<[usize; 3]> {
    let mut slots: Vec<usize> = (1..=elements).cycle().take(times * elements).collect();
    loop {
        shuffle(&mut slots, random);
        let sets = slots.as_chunks().0;
        if sets.iter().all(|[a, b, c]| a != b && b != c && a != c) {
            return sets.to_vec();
        }
    }
}

impl FromStr for X3c {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let mut sets = Vec::new();
        for (line, number) in text.lines().zip(1..) {
            let words = line
                .split('#')
                .take(1)
                .flat_map(|line| line.split(|c: char| c.is_whitespace() || ",{}".contains(c)));
            match words
                .filter(|word| !word.is_empty())
                .map(str::parse)
                .collect::<Result<Vec<usize>, _>>()
                .as_deref()
            {
                Ok([]) => {}
                Ok(&[a, b, c]) => sets.push([a, b, c]),
                _ => {
                    return Err(Error::X3c(format!("line {number}: expected three whole numbers")));
                }
            }
        }
        Self::new(sets)
    }
}

impl fmt::Display for X3c {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.sets.iter().try_for_each(|[a, b, c]| writeln!(f, "{a} {b} {c}"))
    }
}
