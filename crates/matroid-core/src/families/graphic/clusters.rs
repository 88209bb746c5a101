//! The best edge across a cut of a spanning forest, by clusters, after Frederickson.
//!
//! The forest is split into connected clusters of about √m edge ends. Each knows the tree edges
//! that leave it, and its best other edge to each neighbouring cluster. After a cut, the two parts
//! are walked in turn, a cluster at a time, and the one that ends first names its best edge out.
//! A cluster that is out of date is surveyed again only when a walk needs it.

use super::Graphic;
use super::forest::Components;
use crate::Element;
use crate::change::Cost;

/// The cost that marks an edge of the forest.
pub(super) const IN_FOREST: Cost = Cost::MAX;

/// An edge as seen from one end. The derived order compares costs first.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Arc {
    cost: Cost,
    edge: Element,
    head: u32,
}

#[derive(Default)]
struct Cluster {
    /// Any of its vertices, and the number of arcs at all of them.
    member: u32,
    weight: usize,
    /// Whether `links` and `exits` are up to date. A change to an edge at the cluster ends that.
    surveyed: bool,
    /// The far ends of the tree edges that leave it.
    links: Vec<u32>,
    exits: Vec<Arc>,
    /// The last walk that reached it.
    walk: u64,
    /// Where in the `exits` of the cluster being surveyed the arc to this one is, if anywhere.
    slot: usize,
}

pub(super) struct Clusters {
    /// The arcs by vertex. Vertices are numbered along the forest, which keeps a cluster together.
    starts: Vec<u32>,
    arcs: Vec<Arc>,
    arcs_of: Vec<[u32; 2]>,
    cluster_of: Vec<u32>,
    clusters: Vec<Cluster>,
    spare: Vec<u32>,
    heaviest: usize,
    walks: u64,
    /// The arcs and clusters looked at so far.
    pub(super) steps: usize,
    stack: Vec<[u32; 2]>,
    parts: [Vec<u32>; 2],
}

/// Where each vertex's entries start when the ends are grouped by vertex, and each edge's two.
fn by_vertex(vertices: usize, ends: &[[u32; 2]]) -> (Vec<u32>, Vec<[u32; 2]>) {
    let mut starts = vec![0; vertices + 1];
    ends.iter().flatten().for_each(|&end| starts[end as usize] += 1);
    (1..=vertices).for_each(|at| starts[at] += starts[at - 1]);
    let mut place = |end: u32| {
        starts[end as usize] -= 1;
        starts[end as usize]
    };
    let places = ends.iter().map(|&[a, b]| [place(a), place(b)]).collect();
    (starts, places)
}

/// The number of each vertex in a depth-first order of the forest, and the forest's edges in
/// those numbers, from the leaves up.
fn number(vertices: usize, forest: &[[u32; 2]]) -> (Vec<u32>, Vec<[u32; 2]>) {
    let ((starts, places), mut heads) = (by_vertex(vertices, forest), vec![0; 2 * forest.len()]);
    for (&[a, b], &[from_a, from_b]) in forest.iter().zip(&places) {
        (heads[from_a as usize], heads[from_b as usize]) = (b, a);
    }
    let (mut numbers, mut next, mut edges) = (vec![u32::MAX; vertices], 0, Vec::new());
    let mut stack = Vec::from_iter((0..vertices).map(|root| (root, None)));
    while let Some((vertex, parent)) = stack.pop() {
        if numbers[vertex] == u32::MAX {
            numbers[vertex] = next;
            edges.extend(parent.map(|parent| [next, parent]));
            let heads = &heads[starts[vertex] as usize..starts[vertex + 1] as usize];
            stack.extend(heads.iter().map(|&head| (head as usize, Some(next))));
            next += 1;
        }
    }
    edges.reverse();
    (numbers, edges)
}

impl Clusters {
    /// Takes each edge with its cost or [`IN_FOREST`]. Linear time.
    pub(super) fn new(graph: &Graphic, edges: &[(Element, Cost)]) -> Self {
        let ends = |edge: &(Element, Cost)| graph.ends[edge.0.index()];
        let forest = Vec::from_iter(edges.iter().filter(|edge| edge.1 == IN_FOREST).map(ends));
        let (numbers, forest) = number(graph.vertices, &forest);
        let ends = Vec::from_iter(
            edges.iter().map(ends).map(|[a, b]| [numbers[a as usize], numbers[b as usize]]),
        );
        let (starts, places) = by_vertex(graph.vertices, &ends);
        let (mut arcs, mut arcs_of) =
            (vec![Arc::default(); 2 * edges.len()], vec![[0; 2]; graph.ends.len()]);
        for ((&(edge, cost), [a, b]), places) in edges.iter().zip(ends).zip(places) {
            arcs[places[0] as usize] = Arc { cost, edge, head: b };
            arcs[places[1] as usize] = Arc { cost, edge, head: a };
            arcs_of[edge.index()] = places;
        }

        let heaviest = arcs.len().isqrt() / 3;
        let mut weights =
            Vec::from_iter(starts.windows(2).map(|pair| (pair[1] - pair[0]) as usize));
        let mut components = Components::new(graph.vertices);
        for [a, b] in forest {
            let weight =
                weights[components.find(a) as usize] + weights[components.find(b) as usize];
            if weight <= heaviest && components.join([a, b]) {
                weights[components.find(a) as usize] = weight;
            }
        }
        let (mut clusters, mut cluster_of) = (Vec::new(), vec![0; graph.vertices]);
        for member in (0..graph.vertices as u32).filter(|&vertex| components.find(vertex) == vertex)
        {
            cluster_of[member as usize] = clusters.len() as u32;
            clusters.push(Cluster {
                member,
                weight: weights[member as usize],
                ..Cluster::default()
            });
        }
        (0..graph.vertices)
            .for_each(|at| cluster_of[at] = cluster_of[components.find(at as u32) as usize]);
        let (spare, stack, parts) = Default::default();
        Self {
            starts,
            arcs,
            arcs_of,
            cluster_of,
            clusters,
            spare,
            heaviest,
            walks: 0,
            steps: 0,
            stack,
            parts,
        }
    }

    fn cluster(&mut self, vertex: u32) -> &mut Cluster {
        &mut self.clusters[self.cluster_of[vertex as usize] as usize]
    }

    /// Gives the label `to` to what the vertex reaches within its cluster, and returns the weight
    /// of that. `leaves` sees each arc that goes to a third cluster.
    #[inline]
    fn flood(&mut self, start: u32, to: u32, mut leaves: impl FnMut(Arc, &mut Cluster)) -> usize {
        let (from, mut weight) = (self.cluster_of[start as usize], 0);
        self.stack.push([start, start]);
        while let Some([vertex, parent]) = self.stack.pop() {
            self.cluster_of[vertex as usize] = to;
            let arcs =
                self.starts[vertex as usize] as usize..self.starts[vertex as usize + 1] as usize;
            weight += arcs.len();
            for &arc in &self.arcs[arcs] {
                let other = self.cluster_of[arc.head as usize];
                if other != from && other != to {
                    leaves(arc, &mut self.clusters[other as usize]);
                } else if arc.cost == IN_FOREST && other == from && arc.head != parent {
                    self.stack.push([arc.head, vertex]);
                }
            }
        }
        self.steps += weight;
        weight
    }

    fn survey(&mut self, id: u32) {
        let mut own = std::mem::take(&mut self.clusters[id as usize]);
        own.links.clear();
        own.exits.clear();
        let mut neighbours = Vec::new();
        self.flood(own.member, id, |arc, other| {
            if arc.cost == IN_FOREST {
                own.links.push(arc.head);
            } else if neighbours.get(other.slot) == Some(&other.member) {
                own.exits[other.slot] = arc.min(own.exits[other.slot]);
            } else {
                other.slot = neighbours.len();
                neighbours.push(other.member);
                own.exits.push(arc);
            }
        });
        self.clusters[id as usize] = Cluster { surveyed: true, ..own };
    }

    /// Changes an edge's cost, and returns its ends.
    fn set_cost(&mut self, edge: Element, cost: Cost) -> [u32; 2] {
        self.arcs_of[edge.index()].map(|at| {
            self.arcs[at as usize].cost = cost;
            let end = self.arcs[at as usize].head;
            self.cluster(end).surveyed = false;
            end
        })
    }

    /// Makes two clusters of one that has lost the tree edge between these vertices.
    fn split(&mut self, [a, b]: [u32; 2]) {
        let id = self.spare.pop().unwrap_or_else(|| {
            self.clusters.push(Cluster::default());
            self.clusters.len() as u32 - 1
        });
        // A neighbour knows only its best edge to the two together.
        let weight = self.flood(a, id, |_, other| other.surveyed = false);
        let (new, old) = (self.cluster_of[a as usize] as usize, self.cluster(b));
        (old.member, old.weight) = (b, old.weight - weight);
        let new = &mut self.clusters[new];
        (new.member, new.weight, new.surveyed) = (a, weight, false);
    }

    /// Makes one cluster of two that a new tree edge joins, if it is light enough.
    fn merge(&mut self, [a, b]: [u32; 2]) {
        let [light, heavy] =
            if self.cluster(a).weight < self.cluster(b).weight { [a, b] } else { [b, a] };
        let weight = self.cluster(a).weight + self.cluster(b).weight;
        if weight <= self.heaviest {
            self.spare.push(self.cluster_of[light as usize]);
            self.flood(light, self.cluster_of[heavy as usize], |_, _| {});
            self.cluster(heavy).weight = weight;
        }
    }

    /// The best edge between the two trees that hold these vertices.
    fn best_between(&mut self, ends: [u32; 2]) -> Option<Arc> {
        let (mut parts, mut done, mut work) = (std::mem::take(&mut self.parts), [0; 2], [0; 2]);
        self.walks += 2;
        for (side, part) in parts.iter_mut().enumerate() {
            part.clear();
            part.push(self.cluster_of[ends[side] as usize]);
            self.cluster(ends[side]).walk = self.walks + side as u64;
        }
        let mut side = 0;
        while done[side] < parts[side].len() {
            let after = |side: usize| {
                let next = &self.clusters[parts[side][done[side]] as usize];
                work[side]
                    + if next.surveyed { next.links.len() + next.exits.len() } else { next.weight }
            };
            side = usize::from(after(1) < after(0));
            work[side] = after(side);
            let id = parts[side][done[side]];
            done[side] += 1;
            if !self.clusters[id as usize].surveyed {
                self.survey(id);
            }
            for at in 0..self.clusters[id as usize].links.len() {
                let (far, walk) = (self.clusters[id as usize].links[at], self.walks + side as u64);
                if std::mem::replace(&mut self.cluster(far).walk, walk) != walk {
                    parts[side].push(self.cluster_of[far as usize]);
                }
            }
        }
        // One part has been walked whole, so an exit to a cluster without its mark crosses the cut.
        let (mut best, walk) = (None::<Arc>, self.walks + side as u64);
        for arc in parts[side].iter().flat_map(|&id| &self.clusters[id as usize].exits) {
            if best.is_none_or(|best| arc.cost < best.cost)
                && self.clusters[self.cluster_of[arc.head as usize] as usize].walk != walk
            {
                best = Some(*arc);
            }
        }
        self.steps += work[0] + work[1];
        self.parts = parts;
        best
    }

    /// Raises the cost of a tree edge, and returns the edge that takes its place.
    pub(super) fn replace(&mut self, edge: Element, cost: Cost) -> Element {
        let ends @ [a, b] = self.set_cost(edge, cost);
        if self.cluster_of[a as usize] == self.cluster_of[b as usize] {
            self.split(ends);
        }
        debug_assert_ne!(
            self.cluster_of[a as usize], self.cluster_of[b as usize],
            "clusters are connected"
        );
        let found = self.best_between(ends).map_or(edge, |arc| arc.edge);
        let ends = self.set_cost(found, IN_FOREST);
        self.merge(ends);
        found
    }
}

#[test]
fn the_replacement_is_the_best_edge_across_the_cut() {
    let mut choices = crate::arbitrary::Choices::new(3);
    for (size, vertices, reach) in
        [(5, 4, 3), (200, 120, 2), (600, 300, 17), (600, 40, 39), (400, 500, 499)]
    {
        let edge = |_| {
            let from = choices.below(vertices) * usize::from(choices.below(9) > 0);
            (from, (from + 1 + choices.below(reach)) % vertices)
        };
        let graph = Graphic::new((0..size).map(edge));
        let mut costs = Vec::from_iter(choices.order(size).iter().map(|edge| edge.index() as Cost));
        let best = |costs: &[Cost]| -> crate::ElementSet {
            let (mut order, mut parts) =
                (Vec::from_iter(Element::all(size)), Components::new(graph.vertices));
            order.sort_by_key(|edge| costs[edge.index()]);
            order.into_iter().filter(|edge| parts.join(graph.ends[edge.index()])).collect()
        };
        let mut forest = best(&costs);
        let marked = |edge: Element| {
            (edge, if forest.contains(edge) { IN_FOREST } else { costs[edge.index()] })
        };
        let mut clusters = Clusters::new(&graph, &Vec::from_iter(Element::all(size).map(marked)));
        for _ in 0..1500 {
            let edge = forest.iter().nth(choices.below(forest.len())).unwrap();
            costs[edge.index()] += size as Cost;
            forest = forest.without(edge).with(clusters.replace(edge, costs[edge.index()]));
            assert_eq!(forest, best(&costs));
        }
    }
}
