//! One agent's reserved seats, and who can fill them together.

use std::fmt;

use matroid_core::change::IndependentSet;
use matroid_core::families::Transversal;
use matroid_core::{Element, Matroid};

/// The reserves of one agent.
#[derive(Clone, Debug)]
pub struct ReservedSeats {
    reserves: Vec<(Vec<Element>, usize)>,
    /// In increasing order.
    eligible: Vec<Element>,
    /// On the positions in `eligible`.
    matroid: Transversal,
}

/// Some pairs in an agent's reserved seats. A pair may change its reserve to make room for another.
pub struct Seating<'a> {
    eligible: &'a [Element],
    seated: Box<dyn IndependentSet + 'a>,
    count: usize,
}

impl ReservedSeats {
    /// The members of each reserve are distinct.
    pub(super) fn new(reserves: Vec<(Vec<Element>, usize)>) -> Self {
        let mut eligible = Vec::from_iter(reserves.iter().flat_map(|it| &it.0).copied());
        eligible.sort_unstable();
        eligible.dedup();
        let slots = reserves.iter().map(|(members, seats)| {
            (members.iter().filter_map(|&pair| position(&eligible, pair)), *seats)
        });
        let matroid = Transversal::new(eligible.len(), slots).expect("the members are distinct");
        Self { reserves, eligible, matroid }
    }

    pub(super) fn reserves(&self) -> impl Iterator<Item = (&[Element], usize)> {
        self.reserves.iter().map(|(members, seats)| (&members[..], *seats))
    }

    pub(super) fn overlap(&self) -> bool {
        self.reserves().map(|it| it.0.len()).sum::<usize>() > self.eligible.len()
    }

    /// The pairs that are in some reserve, in increasing order.
    pub fn eligible(&self) -> &[Element] {
        &self.eligible
    }

    /// The seats, with nobody in them.
    pub fn seating(&self) -> Seating<'_> {
        Seating { eligible: &self.eligible, seated: self.matroid.empty_set(), count: 0 }
    }

    /// The seats, as far as the pairs that are held can fill them.
    pub fn seating_of(&self, mut is_held: impl FnMut(Element) -> bool) -> Seating<'_> {
        let mut seating = self.seating();
        self.eligible
            .iter()
            .filter(|&&pair| is_held(pair))
            .for_each(|&pair| _ = seating.fill(pair));
        seating
    }
}

fn position(eligible: &[Element], pair: Element) -> Option<Element> {
    eligible.binary_search(&pair).ok().map(Element::new)
}

impl Seating<'_> {
    /// Whether a pair that has no seat yet would fill one more.
    pub fn could_fill(&mut self, pair: Element) -> bool {
        position(self.eligible, pair).is_some_and(|at| self.seated.can_add(at))
    }

    /// Seats such a pair if it does, and says so.
    pub fn fill(&mut self, pair: Element) -> bool {
        let fits = position(self.eligible, pair).is_some_and(|at| self.seated.add(at));
        self.count += usize::from(fits);
        fits
    }

    /// How many seats are filled.
    pub fn count(&self) -> usize {
        self.count
    }
}

impl fmt::Debug for Seating<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Seating").field("count", &self.count).finish_non_exhaustive()
    }
}
