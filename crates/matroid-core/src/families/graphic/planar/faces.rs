//! From the sides of the edges to the faces of the drawing.
//!
//! A *dart* is one end of an edge: 2e is the start of edge e, and 2e + 1 its end.

use super::search::{Search, Step};
use super::sides::Side;

const UNSEEN: u32 = u32::MAX;

/// The darts around each vertex, as circular lists in clockwise order.
struct Rings {
    next: Vec<u32>,
    previous: Vec<u32>,
}

impl Rings {
    /// Each dart starts as a ring of its own.
    fn new(darts: u32) -> Self {
        Self { next: (0..darts).collect(), previous: (0..darts).collect() }
    }

    fn put_after(&mut self, dart: u32, known: u32) {
        let next = std::mem::replace(&mut self.next[known as usize], dart);
        self.previous[next as usize] = dart;
        (self.previous[dart as usize], self.next[dart as usize]) = (known, next);
    }

    fn put_before(&mut self, dart: u32, known: u32) {
        self.put_after(dart, self.previous[known as usize]);
    }
}

/// Where the back edges of the subtree being walked arrive at a vertex. Each lies outside those that
/// were walked before it on the left, and inside them on the right.
#[derive(Clone, Copy, Default)]
struct Arrivals {
    leftmost: u32,
    tree_edge: u32,
}

fn rings(search: &Search, sides: &[Side]) -> Rings {
    // From left to right: the innermost on the left, out to the outermost, and in again on the right.
    let outgoing = search.outgoing(|edge| match sides[edge] {
        Side::Left => -search.edges[edge].nesting(),
        Side::Right => search.edges[edge].nesting(),
    });
    let mut rings = Rings::new(2 * search.edges.len() as u32);
    for vertex in 0..search.vertices {
        for pair in outgoing.of(vertex).windows(2) {
            rings.put_after(2 * pair[1], 2 * pair[0]);
        }
    }
    let mut arrivals = vec![Arrivals::default(); search.vertices as usize];
    for step in search.walk(&outgoing) {
        match step {
            Step::Down(edge) => {
                let directed = search.edges[edge as usize];
                if let Some(first) = outgoing.of(directed.to).first() {
                    rings.put_before(2 * edge + 1, 2 * first);
                }
                arrivals[directed.from as usize] =
                    Arrivals { leftmost: 2 * edge, tree_edge: 2 * edge };
            }
            Step::Back { edge, .. } => {
                let (dart, at) = (2 * edge + 1, search.edges[edge as usize].to as usize);
                match sides[edge as usize] {
                    Side::Right => rings.put_after(dart, arrivals[at].tree_edge),
                    Side::Left => {
                        rings.put_before(dart, arrivals[at].leftmost);
                        arrivals[at].leftmost = dart;
                    }
                }
            }
            Step::Up { .. } => {}
        }
    }
    rings
}

/// The number of faces, and the two beside each edge. Each component has an outer face of its own.
pub(super) fn trace(search: &Search, sides: &[Side]) -> (usize, Vec<[u32; 2]>) {
    let rings = rings(search, sides);
    let (mut count, mut beside) = (0, vec![[UNSEEN; 2]; search.edges.len()]);
    let face_of = beside.as_flattened_mut();
    for first in 0..face_of.len() {
        if face_of[first] == UNSEEN {
            let mut dart = first;
            // Along the edge to its other dart, and on to the next one around that vertex.
            while face_of[dart] == UNSEEN {
                face_of[dart] = count;
                dart = rings.next[dart ^ 1] as usize;
            }
            count += 1;
        }
    }
    (count as usize, beside)
}
