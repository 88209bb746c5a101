//! Proposing in a planar graph, by holding in its dual.
//!
//! The edges outside the best spanning forest are the worst spanning forest of the dual graph. So a
//! rejected edge is an offer there, with the costs turned round, and what it evicts is its replacement.

use std::rc::Rc;

use super::holder::HeldForest;
use super::{Edge, Graphic, planar};
use crate::Element;
use crate::change::{Cost, Holder};

/// Reverses the order of the costs, which are below 2⁶³.
fn turned(cost: Cost) -> Cost {
    Cost::MAX / 2 - cost
}

pub(super) struct Dual(Rc<Graphic>);

/// The edges outside the forest.
pub(super) struct Outside(HeldForest<Rc<Graphic>>);

impl Dual {
    /// The dual of these edges, if they are planar.
    pub(super) fn new(graph: &Graphic, edges: &[Edge]) -> Option<Self> {
        let elements = Vec::from_iter(edges.iter().map(|edge| edge.element));
        planar::dual(graph, &elements).map(|dual| Self(Rc::new(dual)))
    }

    /// Takes the edges outside a spanning forest, worst first.
    pub(super) fn hold<'a>(&self, outside: impl Iterator<Item = &'a Edge>) -> Outside {
        let in_dual = |&Edge { cost, element, .. }| Edge {
            cost: turned(cost),
            element,
            ends: self.0.ends[element.index()],
        };
        Outside(HeldForest::Sorted(Rc::clone(&self.0), outside.map(in_dual).collect()))
    }
}

impl Outside {
    /// Takes edges of the forest with their new costs, and appends those that take their places.
    pub(super) fn replace(
        &mut self,
        rejected: impl Iterator<Item = (Element, Cost)>,
        replacements: &mut Vec<Element>,
    ) {
        let mut offers = Vec::from_iter(rejected.map(|(edge, cost)| (edge, turned(cost))));
        offers.sort_unstable_by_key(|&(_, cost)| cost);
        self.0.offer_all(&offers, replacements);
    }
}
