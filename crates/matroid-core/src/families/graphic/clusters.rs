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
use crate::grouping::group_by_key;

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
    /// Where the two arcs of each edge are.
    arcs_of: Vec<[u32; 2]>,
    cluster_of: Vec<u32>,
    clusters: Vec<Cluster>,
    /// The clusters that were merged away, whose numbers are free.
    spare: Vec<u32>,
    /// The weight up to which clusters are merged.
    heaviest: usize,
    /// The mark of the latest walk. Marks only grow, so none ever needs clearing.
    walks: u64,
    /// The arcs and clusters looked at so far.
    pub(super) steps: usize,
    /// Scratch space, for a flood and for the two walks.
    stack: Vec<Visit>,
    parts: [Vec<u32>; 2],
}

struct Visit {
    vertex: u32,
    parent: u32,
}

/// One of the two walks after a cut, through the clusters of its own part.
struct Walk {
    mark: u64,
    /// The clusters that bear the mark. The first `done` are surveyed, and their links followed.
    reached: Vec<u32>,
    done: usize,
    work: usize,
}

/// A forest, with its vertices numbered in depth-first order.
struct Numbered {
    numbers: Vec<u32>,
    /// The edges in those numbers, from the leaves up.
    edges: Vec<[u32; 2]>,
}

impl Numbered {
    fn new(vertices: usize, forest: &[[u32; 2]]) -> Self {
        let (starts, heads) =
            group_by_key(vertices, forest.iter().flat_map(|&[a, b]| [(a, b), (b, a)]));
        let (mut numbers, mut next, mut edges) = (vec![u32::MAX; vertices], 0, Vec::new());
        let mut stack = Vec::from_iter((0..vertices).map(|root| (root, None)));
        while let Some((vertex, parent)) = stack.pop() {
            if numbers[vertex] != u32::MAX {
                continue;
            }
            numbers[vertex] = next;
            if let Some(parent) = parent {
                edges.push([next, parent]);
            }
            let heads = &heads[starts[vertex] as usize..starts[vertex + 1] as usize];
            stack.extend(heads.iter().map(|&head| (head as usize, Some(next))));
            next += 1;
        }
        edges.reverse();
        Self { numbers, edges }
    }
}

impl Clusters {
    /// Takes each edge with its cost or [`IN_FOREST`]. Linear time.
    pub(super) fn new(graph: &Graphic, edges: &[(Element, Cost)]) -> Self {
        let in_forest = edges.iter().filter(|(_, cost)| *cost == IN_FOREST);
        let forest = Vec::from_iter(in_forest.map(|(edge, _)| graph.ends[edge.index()]));
        let forest = Numbered::new(graph.vertices, &forest);
        let both_arcs = |&(edge, cost): &(Element, Cost)| {
            let [a, b] = graph.ends[edge.index()].map(|end| forest.numbers[end as usize]);
            [(a, Arc { cost, edge, head: b }), (b, Arc { cost, edge, head: a })]
        };
        let (starts, arcs) = group_by_key(graph.vertices, edges.iter().flat_map(both_arcs));
        let mut arcs_of = vec![[0; 2]; graph.ends.len()];
        for (at, arc) in (0..).zip(&arcs) {
            // An edge has two arcs, so the last two that are seen are both.
            let [_, earlier] = arcs_of[arc.edge.index()];
            arcs_of[arc.edge.index()] = [earlier, at];
        }
        let mut this = Self {
            heaviest: arcs.len().isqrt() / 3,
            starts,
            arcs,
            arcs_of,
            cluster_of: vec![0; graph.vertices],
            clusters: Vec::new(),
            spare: Vec::new(),
            walks: 0,
            steps: 0,
            stack: Vec::new(),
            parts: Default::default(),
        };
        this.grow_clusters(&forest.edges);
        this
    }

    /// Joins vertices along the forest for as long as they stay light, so each cluster is connected.
    fn grow_clusters(&mut self, forest: &[[u32; 2]]) {
        let vertices = self.cluster_of.len();
        let mut weights =
            Vec::from_iter(self.starts.windows(2).map(|pair| (pair[1] - pair[0]) as usize));
        let mut components = Components::new(vertices);
        for &[a, b] in forest {
            let weight =
                weights[components.find(a) as usize] + weights[components.find(b) as usize];
            if weight <= self.heaviest && components.join([a, b]) {
                weights[components.find(a) as usize] = weight;
            }
        }
        for member in (0..vertices as u32).filter(|&vertex| components.find(vertex) == vertex) {
            self.cluster_of[member as usize] = self.clusters.len() as u32;
            let weight = weights[member as usize];
            self.clusters.push(Cluster { member, weight, ..Cluster::default() });
        }
        for vertex in 0..vertices {
            self.cluster_of[vertex] = self.cluster_of[components.find(vertex as u32) as usize];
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
        // A cluster is a subtree, so not going back to the parent visits each vertex once.
        self.stack.push(Visit { vertex: start, parent: start });
        while let Some(Visit { vertex, parent }) = self.stack.pop() {
            self.cluster_of[vertex as usize] = to;
            let arcs =
                self.starts[vertex as usize] as usize..self.starts[vertex as usize + 1] as usize;
            weight += arcs.len();
            for &arc in &self.arcs[arcs] {
                let other = self.cluster_of[arc.head as usize];
                if other != from && other != to {
                    leaves(arc, &mut self.clusters[other as usize]);
                } else if arc.cost == IN_FOREST && other == from && arc.head != parent {
                    self.stack.push(Visit { vertex: arc.head, parent: vertex });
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
                // A slot left by an earlier survey fails that test, so slots need no clearing.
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
        let mut walks = [0, 1].map(|part| self.start_walk(part, ends[part]));
        // The walk that would have done less goes on, so both cost at most twice the cheaper part.
        let finished = loop {
            let part = usize::from(self.work_after(&walks[1]) < self.work_after(&walks[0]));
            self.advance(&mut walks[part]);
            if walks[part].done == walks[part].reached.len() {
                break part;
            }
        };
        let best = self.best_exit(&walks[finished]);
        self.steps += walks[0].work + walks[1].work;
        self.parts = walks.map(|walk| walk.reached);
        best
    }

    fn start_walk(&mut self, part: usize, vertex: u32) -> Walk {
        self.walks += 1;
        let (mark, mut reached) = (self.walks, std::mem::take(&mut self.parts[part]));
        self.cluster(vertex).walk = mark;
        reached.clear();
        reached.push(self.cluster_of[vertex as usize]);
        Walk { mark, reached, done: 0, work: 0 }
    }

    /// The work that a walk will have done after its next cluster.
    fn work_after(&self, walk: &Walk) -> usize {
        let next = &self.clusters[walk.reached[walk.done] as usize];
        walk.work + if next.surveyed { next.links.len() + next.exits.len() } else { next.weight }
    }

    fn advance(&mut self, walk: &mut Walk) {
        let id = walk.reached[walk.done];
        walk.work = self.work_after(walk);
        walk.done += 1;
        if !self.clusters[id as usize].surveyed {
            self.survey(id);
        }
        for at in 0..self.clusters[id as usize].links.len() {
            let far = self.cluster_of[self.clusters[id as usize].links[at] as usize];
            if self.clusters[far as usize].walk != walk.mark {
                self.clusters[far as usize].walk = walk.mark;
                walk.reached.push(far);
            }
        }
    }

    /// The part has been walked whole, so an exit to a cluster without its mark crosses the cut.
    fn best_exit(&self, walk: &Walk) -> Option<Arc> {
        debug_assert!(walk.reached.iter().all(|&id| self.clusters[id as usize].surveyed));
        let crosses = |arc: &Arc| {
            self.clusters[self.cluster_of[arc.head as usize] as usize].walk != walk.mark
        };
        let mut best = None::<Arc>;
        for arc in walk.reached.iter().flat_map(|&id| &self.clusters[id as usize].exits) {
            if best.is_none_or(|best| arc.cost < best.cost) && crosses(arc) {
                best = Some(*arc);
            }
        }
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
