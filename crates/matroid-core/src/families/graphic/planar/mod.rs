//! The dual of a planar graph, by the left-right test of de Fraysseix and Rosenstiehl, in the form of
//! Brandes, *The Left-Right Planarity Test* (2009).
//! Two grids of a million edges take 3.7 times as long without their duals.
//!
//! A depth-first [`search`] makes each edge a *tree edge*, which points away from the root, or a
//! *back edge*, which *returns* to an ancestor. The graph is planar exactly when each back edge can
//! be given one of two [`sides`] of its tree path so that none cross. Those sides fix the order of the
//! edges around each vertex, and so the [`faces`].
//!
//! | Brandes | here |
//! |---|---|
//! | height | a vertex's number in the search |
//! | lowpt, lowpt2, lowpt_edge | `lowest`, `second_lowest`, `outermost` |
//! | interval, with high and low | `Chain`, with `latest` and `earliest` |
//! | conflict pair, ref | `Conflict`, `guide` |
//! | adding constraints, trimming | `fit`, `close` |

mod faces;
mod search;
mod sides;

use super::Graphic;
use crate::Element;

/// The graph in which each of these edges joins the two faces beside it, if they can be drawn
/// without a crossing. Its spanning forests are the complements of theirs. None may be a loop, and
/// every other edge of the graph becomes one. Takes O(n log n) time.
pub(super) fn dual(graph: &Graphic, edges: &[Element]) -> Option<Graphic> {
    let search = search::Search::new(graph, edges);
    let sides = sides::choose(&search)?;
    let (faces, beside) = faces::trace(&search, &sides);
    // By Euler's formula, only an order without crossings has this many faces.
    let dual_rank = edges.len() - search.tree_edges();
    assert_eq!(faces, dual_rank + search.roots.len(), "the sides give a drawing in the plane");
    let mut ends = vec![[0, 0]; graph.ends.len()];
    for (edge, faces) in search.edges.iter().zip(beside) {
        ends[edge.element.index()] = faces;
    }
    Some(Graphic { ends, vertices: faces.max(1) })
}

#[cfg(test)]
mod tests;
