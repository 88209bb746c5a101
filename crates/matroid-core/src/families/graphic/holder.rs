//! Holding in a graphic matroid: a minimum spanning forest under additions.
//!
//! The first batches of offers are the largest, and each is settled by a pass of Kruskal's algorithm.
//! From the first small one on, a [`LinkCut`] takes the offers one at a time.

use super::forest::Components;
use super::link_cut::LinkCut;
use super::{Edge, GraphRef, Graphic};
use crate::Element;
use crate::change::{Cost, Holder};

/// One offer to the link-cut trees takes about as long as this many edges of a pass.
const OFFER: usize = 128;

pub(super) enum HeldForest<G> {
    /// The edges that are held, best first.
    Sorted(G, Vec<Edge>),
    Trees(LinkCut<G>),
}

impl<G: GraphRef> HeldForest<G> {
    fn trees(&mut self) -> &mut LinkCut<G> {
        if let Self::Sorted(graph, held) = self {
            *self = Self::Trees(LinkCut::new(graph.clone(), held));
        }
        let Self::Trees(trees) = self else { unreachable!("they have just been built") };
        trees
    }
}

/// Keeps the best forest among the held edges and the offers.
fn pass(
    graph: &Graphic,
    held: &mut Vec<Edge>,
    offers: &[(Element, Cost)],
    evicted: &mut Vec<Element>,
) {
    graph.merge(held, offers);
    let mut components = Components::new(graph.vertices);
    held.retain(|edge| {
        let stays = components.join(edge.ends);
        if !stays {
            evicted.push(edge.element);
        }
        stays
    });
}

impl<G: GraphRef> Holder for HeldForest<G> {
    fn offer(&mut self, element: Element, cost: Cost) -> Option<Element> {
        self.trees().offer(element, cost)
    }

    /// Two random graphs of a million edges take 1.2 times as long without the passes.
    fn offer_all(&mut self, offers: &[(Element, Cost)], evicted: &mut Vec<Element>) {
        match self {
            Self::Sorted(graph, held) if offers.len() * OFFER >= graph.vertices => {
                pass(graph, held, offers, evicted);
            }
            _ => self.trees().offer_all(offers, evicted),
        }
    }

    fn drop_worst(&mut self, element: Element) {
        self.trees().drop_worst(element);
    }
}
