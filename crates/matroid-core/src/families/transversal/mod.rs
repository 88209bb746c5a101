//! Transversal matroids: the sets that can be seated.

mod holder;
mod proposer;
mod seating;
mod slots;

pub use slots::Slots;
use smallvec::SmallVec;

use crate::change::{Cost, Holder, IndependentSet, Proposer};
use crate::form::{Family, Form};
use crate::{Element, ElementSet, Error, Matroid, matroid};

/// The matroid in which a set is independent when each of its elements can get its own seat, in a
/// slot that lists it.
///
/// Adding, holding and proposing each take one alternating search, which is at worst linear in
/// the slot lists of the seated elements.
///
/// ```
/// use matroid_core::{ElementSet, Matroid, families::Transversal};
///
/// let desks = Transversal::new(3, [(vec![0, 1], 1), (vec![1, 2], 1)])?;
/// assert!(desks.is_independent(&ElementSet::from([0, 1])));
/// assert_eq!(desks.rank(), 2);
/// # Ok::<(), matroid_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Transversal {
    slots_of: Vec<SmallVec<[u32; 4]>>,
    seats: Vec<usize>,
}

impl Transversal {
    /// The matroid of `size` elements with these slots, each as its members and its number of
    /// seats. An element in no slot is a loop. Seats take no memory.
    ///
    /// # Errors
    /// If a member is out of range, or repeated in its slot.
    pub fn new<S>(size: usize, slots: impl IntoIterator<Item = (S, usize)>) -> Result<Self, Error>
    where
        S: IntoIterator<Item: Into<Element>>,
    {
        let mut this = Self { slots_of: vec![SmallVec::new(); size], seats: Vec::new() };
        for (members, seats) in slots {
            for member in Error::check_list(members, size)? {
                this.slots_of[member.index()].push(this.seats.len() as u32);
            }
            this.seats.push(seats);
        }
        Ok(this)
    }

    fn slots(&self, element: Element) -> &[u32] {
        &self.slots_of[element.index()]
    }
}

impl Matroid for Transversal {
    fn size(&self) -> usize {
        self.slots_of.len()
    }

    fn is_independent(&self, set: &ElementSet) -> bool {
        matroid::grows(self, set)
    }

    fn empty_set(&self) -> Box<dyn IndependentSet + '_> {
        Box::new(seating::Seating::new(self))
    }

    fn holder(&self) -> Box<dyn Holder + '_> {
        Box::new(holder::Bounded::new(self))
    }

    fn proposer(&self, costs: &[(Element, Cost)]) -> Box<dyn Proposer + '_> {
        Box::new(proposer::Queues::new(self, costs))
    }

    fn form(&self) -> Option<Form> {
        let mut slots = Vec::from_iter(self.seats.iter().map(|&seats| (Vec::new(), seats)));
        for element in Element::all(self.size()) {
            self.slots(element).iter().for_each(|&slot| slots[slot as usize].0.push(element));
        }
        Some(Family::Transversal(slots).into())
    }

    fn as_slots(&self) -> Option<Slots> {
        Some(Slots::of(self))
    }
}
