//! Improving holdings that keep every row, by chains of moves that keep them too.
//!
//! In a chain each unit takes the seat that the next one leaves. It is a path or a cycle in a graph
//! whose nodes are the shared rows, and the gainful ones are found as longest paths, by Bellman and
//! Ford's method. That graph takes no notice of how moves interact, so each chain is counted again
//! when it is made, and undone if it breaks a row or gains nothing.

use smallvec::SmallVec;

use crate::model::{Choice, Entry, Holdings};
use crate::worth::Worth;

/// No longer chain is followed.
const LONGEST: usize = 40;

/// The share of the largest worth that may be a rounding error.
const NOISE: f64 = 1e-11;

/// One unit's move.
#[derive(Clone, Copy)]
struct Link {
    unit: usize,
    /// The row in which the link before this one takes over the seat. The first link of a path has none.
    after: Option<usize>,
    gives_up: Option<Choice>,
    takes: Option<Choice>,
}

/// A chain, by its last link, and what it seems to gain.
#[derive(Clone, Copy)]
struct Chain {
    last: Link,
    gain: f64,
}

pub(super) struct Chains<'a, 'b> {
    holdings: &'b mut Holdings<'a>,
    worth: &'b Worth<'a>,
    /// For each shared row, the best chain so far that enters it and needs someone to leave it.
    /// Empty if chains have only one link.
    labels: Vec<Option<Chain>>,
    has_news: bool,
    noise: f64,
    steps: u64,
}

impl<'a, 'b> Chains<'a, 'b> {
    pub(super) fn new(holdings: &'b mut Holdings<'a>, worth: &'b Worth<'a>) -> Self {
        let labels = vec![None; holdings.model.shared_rows];
        Self { labels, ..Self::of_one_link(holdings, worth) }
    }

    pub(super) fn of_one_link(holdings: &'b mut Holdings<'a>, worth: &'b Worth<'a>) -> Self {
        let noise = NOISE * worth.coarsest.max(1.0);
        Self { holdings, worth, labels: Vec::new(), has_news: false, noise, steps: 0 }
    }

    /// Whether a label has improved since the last call.
    pub(super) fn take_news(&mut self) -> bool {
        std::mem::take(&mut self.has_news)
    }

    /// The steps since the last call.
    pub(super) fn take_steps(&mut self) -> u64 {
        std::mem::take(&mut self.steps)
    }

    /// Extends the chains by each move of a unit to one of these choices. It makes the first chain
    /// that this completes and that gains, and returns whether there was one.
    pub(super) fn extend(&mut self, unit: usize, choices: &[Choice]) -> bool {
        let held = SmallVec::<[Choice; 4]>::from_slice(self.holdings.of(unit));
        if !self.holdings.is_full(unit) {
            let last = Link { unit, after: None, gives_up: None, takes: None };
            let gain = self.worth.of_next_choice(unit, held.len());
            if self.go_on(Chain { last, gain }, choices) {
                return true;
            }
        }
        for &choice in &held {
            let Some(chain) = self.best_way_out(unit, choice) else { continue };
            let without_another = chain.gain - self.worth.of_next_choice(unit, held.len() - 1);
            if self.go_on(chain, choices)
                || without_another > self.noise && self.make(chain.last, None)
            {
                return true;
            }
        }
        false
    }

    /// The best chain whose last link gives this up, and takes nothing yet.
    fn best_way_out(&self, unit: usize, choice: Choice) -> Option<Chain> {
        let left = self.holdings.model.shared(choice);
        let way = |after: Option<usize>, so_far: f64| {
            let gain =
                so_far - self.worth.of(choice) + self.gain_of_rows(left.clone(), -1, after)?;
            Some(Chain { last: Link { unit, after, gives_up: Some(choice), takes: None }, gain })
        };
        let passed = left.clone().filter(|entry| entry.pairs == 1);
        let ways = passed.filter_map(|entry| way(Some(entry.row), self.label(entry.row)?.gain));
        way(None, 0.0).into_iter().chain(ways).reduce(|a, b| if b.gain > a.gain { b } else { a })
    }

    /// Lets the last link take each of these choices. Returns whether that has made a chain.
    fn go_on(&mut self, chain: Chain, choices: &[Choice]) -> bool {
        let (model, gives_up) = (self.holdings.model, chain.last.gives_up);
        let left = gives_up.iter().flat_map(|&choice| model.shared(choice));
        let left = SmallVec::<[usize; 4]>::from_iter(left.map(|entry| entry.row));
        self.steps += choices.len() as u64;
        for &choice in choices {
            let gain = chain.gain + self.worth.of(choice);
            if !self.holdings.fits_in_place_of(choice, gives_up) {
                continue;
            }
            let last = Link { takes: Some(choice), ..chain.last };
            // A row that the unit both leaves and enters stays as it is.
            let entered = model.shared(choice).filter(|entry| !left.contains(&entry.row));
            let ends_here = self.gain_of_rows(entered.clone(), 1, None);
            if ends_here.is_some_and(|of_rows| gain + of_rows > self.noise) && self.make(last, None)
            {
                return true;
            }
            for Entry { row, .. } in entered.clone().filter(|entry| entry.pairs == 1) {
                if let Some(of_rows) = self.gain_of_rows(entered.clone(), 1, Some(row))
                    && self.enter(row, Chain { last, gain: gain + of_rows })
                {
                    return true;
                }
            }
        }
        false
    }

    /// Labels the row if the chain is its best. One that has passed the row before holds a gainful
    /// cycle. Returns whether that has been made.
    fn enter(&mut self, row: usize, chain: Chain) -> bool {
        let is_better =
            |known: &Option<Chain>| known.is_none_or(|it| chain.gain > it.gain + self.noise);
        if !self.labels.get(row).is_some_and(is_better) {
            return false;
        }
        let links = self.links_back_from(chain.last);
        if links.iter().any(|link| link.after == Some(row)) {
            return self.make(chain.last, Some(row));
        }
        if links.len() < LONGEST && links[1..].iter().all(|link| link.unit != chain.last.unit) {
            self.labels[row] = Some(chain);
            self.has_news = true;
        }
        false
    }

    fn label(&self, row: usize) -> Option<Chain> {
        *self.labels.get(row)?
    }

    /// What the rows gain when these pairs enter them, or leave if `sign` is −1, unless one does not
    /// allow that. The row in which another link makes up for it is left out.
    fn gain_of_rows(
        &self,
        entries: impl Iterator<Item = Entry>,
        sign: i32,
        passed: Option<usize>,
    ) -> Option<f64> {
        let of_row = |Entry { row, pairs }| {
            let count = self.holdings.count(row);
            self.gain_of_row(row, count, count + sign * pairs)
        };
        entries.filter(|entry| Some(entry.row) != passed).map(of_row).sum()
    }

    fn gain_of_row(&self, row: usize, from: i32, to: i32) -> Option<f64> {
        self.holdings.model.rows[row].allows(to).then(|| self.worth.of_change(row, from, to))
    }

    fn links_back_from(&mut self, last: Link) -> Vec<Link> {
        let before = |link: &Link| Some(self.label(link.after?)?.last);
        let links = Vec::from_iter(std::iter::successors(Some(last), before).take(LONGEST));
        self.steps += links.len() as u64;
        links
    }

    /// Makes the path that ends with this link, or the cycle through a row, if it keeps every row and gains.
    fn make(&mut self, last: Link, cycle_through: Option<usize>) -> bool {
        let (model, mut links) = (self.holdings.model, self.links_back_from(last));
        if let Some(first) = links.iter().position(|link| link.after == cycle_through) {
            links.truncate(first + 1);
        }
        let choices = links.iter().flat_map(|link| [link.gives_up, link.takes]).flatten();
        let rows = choices.flat_map(|choice| model.shared(choice));
        let mut counts = Vec::from_iter(rows.map(|it| (it.row, self.holdings.count(it.row))));
        counts.sort_unstable();
        counts.dedup();

        self.steps += 8 * links.len() as u64;
        let mut flips = Vec::new();
        let of_units = self.move_units(&links, &mut flips);
        let of_row = |&(row, before): &_| self.gain_of_row(row, before, self.holdings.count(row));
        let of_rows = counts.iter().map(of_row).sum::<Option<f64>>();
        let gains = of_units.zip(of_rows).is_some_and(|(units, rows)| units + rows > self.noise);
        if !gains {
            flips.into_iter().rev().for_each(|choice| self.holdings.flip(choice));
        } else if !self.labels.is_empty() {
            counts.iter().for_each(|&(row, _)| self.labels[row] = None);
        }
        gains
    }

    /// Returns what the units gain, unless a move has become impossible since it was labelled.
    fn move_units(&mut self, links: &[Link], flips: &mut Vec<Choice>) -> Option<f64> {
        let mut gain = 0.0;
        for &Link { unit, gives_up, takes, .. } in links {
            let worth = |holdings: &Holdings, choice| {
                self.worth.of(choice) + self.worth.of_next_choice(unit, holdings.of(unit).len())
            };
            if let Some(choice) = gives_up {
                self.holdings.holds(choice).then(|| self.holdings.give_up(choice))?;
                gain -= worth(self.holdings, choice);
                flips.push(choice);
            }
            if let Some(choice) = takes {
                gain += worth(self.holdings, choice);
                self.holdings.fits(choice).then(|| self.holdings.take(choice))?;
                flips.push(choice);
            }
        }
        Some(gain)
    }
}
