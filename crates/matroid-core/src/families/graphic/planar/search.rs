//! The depth-first search, which directs the edges and finds how far each one's subtree returns.

use super::Graphic;
use crate::Element;
use crate::grouping::group_by_key;

const UNSEEN: u32 = u32::MAX;

/// An edge in the direction of the search. Vertices are numbered in the order of the search.
#[derive(Clone, Copy)]
pub(super) struct Directed {
    pub(super) element: Element,
    pub(super) from: u32,
    pub(super) to: u32,
    /// The two earliest vertices before `from` that it, or a back edge of its subtree, returns to.
    /// `from` stands in for a missing one. Among a vertex's ancestors, earlier is nearer to the root.
    pub(super) lowest: u32,
    second_lowest: u32,
}

impl Directed {
    pub(super) fn is_in_tree(self) -> bool {
        self.to > self.from
    }

    /// Whether it, or an edge of its subtree, returns to before its start.
    pub(super) fn returns(self) -> bool {
        self.lowest < self.from
    }

    /// Of two edges from one vertex and on one side, that with the greater value lies inside. One with
    /// a second return lies inside one without. No value is 0, so a sign can tell the sides apart.
    pub(super) fn nesting(self) -> i64 {
        1 + 2 * i64::from(self.lowest) + i64::from(self.second_lowest < self.from)
    }

    /// Takes in the returns of an edge that starts at its end.
    fn include(&mut self, next: Self) {
        for vertex in [next.lowest, next.second_lowest] {
            if vertex < self.lowest {
                (self.lowest, self.second_lowest) = (vertex, self.lowest);
            } else if vertex > self.lowest {
                self.second_lowest = self.second_lowest.min(vertex);
            }
        }
    }
}

/// A vertex on the path from the root, in the graph's own numbers.
struct Visit {
    vertex: u32,
    /// Its next arc.
    arc: u32,
    /// The tree edge that led to it.
    through: Option<usize>,
}

#[derive(Default)]
pub(super) struct Search {
    /// In the order of the search.
    pub(super) edges: Vec<Directed>,
    /// The first vertex of each component. Vertices without an edge are left out.
    pub(super) roots: Vec<u32>,
    pub(super) vertices: u32,
}

/// The edges that start at each vertex, as indices into [`Search::edges`].
pub(super) struct Outgoing {
    starts: Vec<u32>,
    edges: Vec<u32>,
}

impl Outgoing {
    pub(super) fn of(&self, vertex: u32) -> &[u32] {
        &self.edges
            [self.starts[vertex as usize] as usize..self.starts[vertex as usize + 1] as usize]
    }
}

impl Search {
    pub(super) fn new(graph: &Graphic, edges: &[Element]) -> Self {
        let both_arcs = |&edge: &Element| {
            let [a, b] = graph.ends[edge.index()];
            debug_assert_ne!(a, b, "loops are left out");
            [(a, (edge, b)), (b, (edge, a))]
        };
        let (starts, arcs) = group_by_key(graph.vertices, edges.iter().flat_map(both_arcs));
        let mut this = Self { edges: Vec::with_capacity(edges.len()), ..Self::default() };
        let (mut numbers, mut path) = (vec![UNSEEN; graph.vertices], Vec::new());
        for root in 0..graph.vertices {
            if numbers[root] != UNSEEN || starts[root] == starts[root + 1] {
                continue;
            }
            numbers[root] = this.new_vertex();
            this.roots.push(numbers[root]);
            path.push(Visit { vertex: root as u32, arc: starts[root], through: None });
            while let Some(visit) = path.last_mut() {
                let through = visit.through;
                if visit.arc == starts[visit.vertex as usize + 1] {
                    path.pop();
                    if let (Some(done), Some(before)) = (through, path.last()) {
                        this.hand_up(done, before.through);
                    }
                    continue;
                }
                let (element, head) = arcs[visit.arc as usize];
                visit.arc += 1;
                let (from, to) = (numbers[visit.vertex as usize], numbers[head as usize]);
                let is_way_back = through.is_some_and(|edge| this.edges[edge].element == element);
                if to == UNSEEN {
                    numbers[head as usize] = this.new_vertex();
                    let edge = this.new_edge(element, from, numbers[head as usize]);
                    path.push(Visit {
                        vertex: head,
                        arc: starts[head as usize],
                        through: Some(edge),
                    });
                } else if to < from && !is_way_back {
                    // An arc to a later vertex is a back edge too, but was taken from its other end.
                    let edge = this.new_edge(element, from, to);
                    this.hand_up(edge, through);
                }
            }
        }
        this
    }

    fn new_vertex(&mut self) -> u32 {
        self.vertices += 1;
        self.vertices - 1
    }

    fn new_edge(&mut self, element: Element, from: u32, to: u32) -> usize {
        self.edges.push(Directed { element, from, to, lowest: from.min(to), second_lowest: from });
        self.edges.len() - 1
    }

    /// Tells the tree edge before a finished edge where that one returns to.
    fn hand_up(&mut self, finished: usize, before: Option<usize>) {
        if let Some(before) = before {
            let finished = self.edges[finished];
            self.edges[before].include(finished);
        }
    }

    pub(super) fn tree_edges(&self) -> usize {
        self.vertices as usize - self.roots.len()
    }

    /// The edges from each vertex, in the order of a key.
    pub(super) fn outgoing(&self, key: impl Fn(usize) -> i64) -> Outgoing {
        let by_start = self.edges.iter().enumerate().map(|(at, edge)| (edge.from, at as u32));
        let (starts, mut edges) = group_by_key(self.vertices as usize, by_start);
        for range in starts.windows(2) {
            edges[range[0] as usize..range[1] as usize].sort_by_key(|&edge| key(edge as usize));
        }
        Outgoing { starts, edges }
    }

    /// Goes through the trees again, the last first, and takes the edges from each vertex in this order.
    pub(super) fn walk<'a>(&'a self, outgoing: &'a Outgoing) -> impl Iterator<Item = Step> + 'a {
        let visit = |vertex, through| (outgoing.of(vertex).iter(), through);
        let mut path = Vec::from_iter(self.roots.iter().map(|&root| visit(root, None)));
        std::iter::from_fn(move || {
            loop {
                let (rest, through) = path.last_mut()?;
                let through = *through;
                if let Some(&edge) = rest.next() {
                    let directed = self.edges[edge as usize];
                    if !directed.is_in_tree() {
                        // A root has no back edge, so there is a tree edge before this one.
                        return Some(Step::Back { edge, before: through? });
                    }
                    path.push(visit(directed.to, Some(edge)));
                    return Some(Step::Down(edge));
                }
                path.pop();
                if let (Some(edge), Some(&(_, before))) = (through, path.last()) {
                    return Some(Step::Up { edge, before });
                }
            }
        })
    }
}

/// One step of a [`walk`](Search::walk). `before` is the tree edge that ends where `edge` starts.
#[derive(Clone, Copy)]
pub(super) enum Step {
    Down(u32),
    Back {
        edge: u32,
        before: u32,
    },
    /// The whole subtree of the edge has been walked.
    Up {
        edge: u32,
        before: Option<u32>,
    },
}
