//! A growing forest: union-find for additions, and rooted trees for circuits.

use super::Graphic;
use crate::change::IndependentSet;
use crate::{Circuit, Element};

/// Disjoint sets of vertices, by size and with path halving.
pub(super) struct Components {
    /// The parent of a vertex, or minus the size of the set for its root.
    up: Vec<i32>,
}

impl Components {
    pub(super) fn new(vertices: usize) -> Self {
        Self { up: vec![-1; vertices] }
    }

    #[inline]
    pub(super) fn find(&mut self, vertex: u32) -> u32 {
        let mut at = vertex as usize;
        while let Ok(parent) = usize::try_from(self.up[at]) {
            let Ok(grandparent) = usize::try_from(self.up[parent]) else { return parent as u32 };
            self.up[at] = grandparent as i32;
            at = grandparent;
        }
        at as u32
    }

    /// Joins the sets of the two vertices, and says whether they were apart. As a call in the loop of
    /// Kruskal's algorithm, it costs a random graph 5% more instructions.
    #[inline(always)]
    pub(super) fn join(&mut self, ends: [u32; 2]) -> bool {
        let (a, b) = (self.find(ends[0]) as usize, self.find(ends[1]) as usize);
        if a != b {
            let (large, small) = if self.up[a] <= self.up[b] { (a, b) } else { (b, a) };
            self.up[large] += self.up[small];
            self.up[small] = large as i32;
        }
        a != b
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Link {
    pub(super) parent: u32,
    pub(super) edge: Element,
    /// When the vertex was peeled off its tree, from 1. Parents go later than their children.
    peeled: u32,
}

impl Link {
    pub(super) fn is_of_a_root(self) -> bool {
        self.peeled == u32::MAX
    }
}

pub(super) struct Forest<'a> {
    graph: &'a Graphic,
    components: Components,
    edges: Vec<Element>,
    /// Built for the first circuit that is asked for, and dropped by an addition.
    links: Option<Vec<Link>>,
}

impl<'a> Forest<'a> {
    pub(super) fn new(graph: &'a Graphic) -> Self {
        Self { graph, components: Components::new(graph.vertices), edges: Vec::new(), links: None }
    }
}

/// The edges at a vertex that are not peeled off yet.
#[derive(Clone, Copy, Default)]
struct Incident {
    degree: u32,
    /// The XOR of their indices, which at a leaf is its one edge.
    mixed: usize,
}

/// Roots the trees by peeling leaves, and returns each vertex's link.
pub(super) fn root(graph: &Graphic, edges: &[Element]) -> Vec<Link> {
    let mut incident = vec![Incident::default(); graph.vertices];
    for edge in edges {
        for end in graph.ends[edge.index()] {
            incident[end as usize].degree += 1;
            incident[end as usize].mixed ^= edge.index();
        }
    }
    let mut links = vec![Link { peeled: u32::MAX, ..Link::default() }; graph.vertices];
    let mut peeled = 0;
    for mut leaf in 0..graph.vertices {
        while let Incident { degree: 1, mixed: edge } = incident[leaf] {
            let [a, b] = graph.ends[edge];
            let parent = a ^ b ^ leaf as u32;
            peeled += 1;
            links[leaf] = Link { parent, edge: Element::new(edge), peeled };
            incident[leaf].degree = 0;
            leaf = parent as usize;
            incident[leaf].degree -= 1;
            incident[leaf].mixed ^= edge;
        }
    }
    debug_assert_eq!(peeled as usize, edges.len(), "a forest can be peeled whole");
    links
}

impl IndependentSet for Forest<'_> {
    fn can_add(&mut self, element: Element) -> bool {
        let [a, b] = self.graph.ends[element.index()];
        self.components.find(a) != self.components.find(b)
    }

    fn add(&mut self, element: Element) -> bool {
        let joined = self.components.join(self.graph.ends[element.index()]);
        if joined {
            self.edges.push(element);
            self.links = None;
        }
        joined
    }

    fn circuit(&mut self, element: Element) -> Option<Circuit> {
        if self.can_add(element) {
            return None;
        }
        let links = self.links.get_or_insert_with(|| root(self.graph, &self.edges));
        let [mut a, mut b] = self.graph.ends[element.index()].map(|end| end as usize);
        // The end that was peeled first cannot be an ancestor of the other, so its edge is on the path.
        let path = std::iter::from_fn(|| {
            (a != b).then(|| {
                let lower = if links[a].peeled < links[b].peeled { &mut a } else { &mut b };
                let link = links[*lower];
                *lower = link.parent as usize;
                link.edge
            })
        });
        Some(path.chain([element]).collect())
    }
}
