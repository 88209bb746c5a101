//! Solving an objective on each layer's few best pairs.
//!
//! The proof's sweep then tells whether a pair that was left out would do better. If so, the
//! shortlist takes in more pairs, those with the least to spare under the last prices. Their number
//! doubles each time, so all tries together cost little more than one on the whole face. A dense
//! matrix of random costs needs one pair in a hundred.

use matroid_core::{Budget, Element, ElementSet, parallel};

use super::face::{Entry, Face};
use super::objective::Objective;
use super::prices::{BLOCK, Prices, Proof};
use crate::{Error, Side};

/// The pairs that a layer first brings in for each of its seats. Where most weights are equal, a few
/// at random connect everyone. Graded weights need those that nearly make it too, for their prices.
const FEW: usize = 2;
const GRADED: usize = 16;

impl Face<'_> {
    /// A matching of the face that is optimal for the objective, with the proof.
    pub(super) fn optimise(
        &self,
        objective: &Objective,
        budget: &mut Budget,
    ) -> Result<Proof, Error> {
        let broken = || Error::from(matroid_core::Error::BrokenOracle);
        let solve = |entries: &[Entry], budget: &mut Budget| {
            let split = self.heaviest_within(entries, objective, budget)?;
            let prices = Prices::new(self, objective, split).or(Err(broken()))?;
            Ok::<_, Error>(prices.prove(self, objective))
        };
        let mut breadth = if objective.is_graded() { GRADED } else { FEW };
        // The matching so far keeps the layers' least counts within reach.
        let (mut listed, mut last_prices) = (self.matching.clone(), None);
        while let Some(wanted) = self.wanted(breadth) {
            self.shortlist(objective, &wanted, last_prices.as_deref(), &mut listed);
            match solve(&self.entries_of(&listed), budget)? {
                Ok(proof) => return Ok(proof),
                Err(prices) => last_prices = Some(prices),
            }
            breadth *= 2;
        }
        solve(&self.entries, budget)?.or(Err(broken()))
    }

    /// How many pairs each layer brings in, or `None` if that would be much of the face.
    fn wanted(&self, breadth: usize) -> Option<[Vec<usize>; 2]> {
        let seats = |side: Side| self.layers[side].iter().map(|layer| u64::from(layer.most));
        let totals = Side::BOTH.map(|side| seats(side).sum::<u64>().max(1));
        let filled = totals[0].min(totals[1]);
        // Where one side has more seats than the other can fill, each layer counts its share of them.
        let wanted = Side::BOTH.map(|side| {
            let share = |seats: u64| breadth * (seats * filled).div_ceil(totals[side]) as usize;
            Vec::from_iter(seats(side).map(share))
        });
        (1..self.entries.len() / 4).contains(&wanted.iter().flatten().sum()).then_some(wanted)
    }

    /// Adds each layer's best pairs among those that are not listed yet.
    fn shortlist(
        &self,
        objective: &Objective,
        wanted: &[Vec<usize>; 2],
        prices: Option<&Prices>,
        listed: &mut ElementSet,
    ) {
        let pick = |side: Side| {
            let mut picks = Picks::new(&wanted[side]);
            let (mut weights, mut covers) = ([0; BLOCK], [0; BLOCK]);
            for (block, entries) in self.entries.chunks(BLOCK).enumerate() {
                objective.weigh(entries, &mut weights);
                if let Some(prices) = prices {
                    prices.cover(BLOCK * block, entries, &mut covers);
                }
                for ((entry, cover), &weight) in entries.iter().zip(&covers).zip(&weights) {
                    let (pair, spare) = (entry.pair, cover.saturating_sub(weight));
                    let candidate = Candidate { merit: merit(spare, pair, side), pair };
                    if candidate.merit < picks.bars[entry.layer(side)] && !listed.contains(pair) {
                        picks.take(entry.layer(side), candidate);
                    }
                }
            }
            picks.finish()
        };
        let (left, right) =
            parallel::join(self.entries.len(), || pick(Side::Left), || pick(Side::Right));
        listed.extend(left.into_iter().chain(right));
    }
}

/// Orders the pairs by what they have to spare, and equal ones by a hash, so that the layers
/// do not all want the same partners. Lower is better.
#[inline]
fn merit(spare: i64, pair: Element, side: Side) -> i128 {
    let number = pair.index() as u64 + 1;
    let mixed = number.wrapping_mul([0x9e37_79b9_7f4a_7c15, 0xc2b2_ae3d_27d4_eb4f][side]);
    let hash = (mixed ^ mixed >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93);
    i128::from(spare) << 64 | i128::from(hash)
}

#[derive(Clone, Copy, Default)]
struct Candidate {
    merit: i128,
    pair: Element,
}

/// The best candidates of each layer. It has room for twice as many as it wants, and drops the worse
/// half whenever that is full.
struct Picks {
    candidates: Vec<Candidate>,
    rooms: Vec<Room>,
    /// For each layer, a merit from which on it takes nothing.
    bars: Vec<i128>,
}

#[derive(Clone, Copy)]
struct Room {
    start: usize,
    len: usize,
    wanted: usize,
}

impl Picks {
    fn new(wanted: &[usize]) -> Self {
        let (mut rooms, mut end) = (Vec::with_capacity(wanted.len()), 0);
        for &wanted in wanted {
            rooms.push(Room { start: end, len: 0, wanted });
            end += 2 * wanted;
        }
        let bars = wanted.iter().map(|&wanted| if wanted == 0 { i128::MIN } else { i128::MAX });
        Self { candidates: vec![Candidate::default(); end], rooms, bars: bars.collect() }
    }

    fn take(&mut self, layer: usize, candidate: Candidate) {
        let room = &mut self.rooms[layer];
        self.candidates[room.start + room.len] = candidate;
        room.len += 1;
        if room.len == 2 * room.wanted {
            self.keep_the_best(layer);
        }
    }

    fn keep_the_best(&mut self, layer: usize) -> &[Candidate] {
        let Room { start, len, wanted } = self.rooms[layer];
        let own = &mut self.candidates[start..start + len];
        if len > wanted {
            self.bars[layer] = own.select_nth_unstable_by_key(wanted - 1, |it| it.merit).1.merit;
            self.rooms[layer].len = wanted;
        }
        &own[..len.min(wanted)]
    }

    fn finish(mut self) -> Vec<Element> {
        let mut pairs = Vec::new();
        for layer in 0..self.rooms.len() {
            pairs.extend(self.keep_the_best(layer).iter().map(|it| it.pair));
        }
        pairs
    }
}
