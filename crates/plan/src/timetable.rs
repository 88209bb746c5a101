//! A matching with its periods, and finding them by König's colouring of a bipartite graph's edges.

use popular::matroid_core::{AgentId, Element, ElementSet};
use popular::{Market, Side};

use crate::wish::Span;

/// The pairs of each period. A round without periods has one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Timetable(Vec<ElementSet>);

impl Timetable {
    /// These pairs in each period.
    pub fn new(periods: Vec<ElementSet>) -> Self {
        Self(periods)
    }

    /// Gives each pair of a matching a period, so that each agent's pairs are spread over them as
    /// evenly as can be. The result depends on the `order` of the left agents, which has each once,
    /// and on no other numbering. It takes O(n log n) time on usual markets.
    ///
    /// # Panics
    /// If there are no periods, or a pair or an agent is not of the market.
    pub fn spread(
        market: &Market,
        matching: &ElementSet,
        periods: usize,
        order: impl IntoIterator<Item = AgentId>,
    ) -> Self {
        if periods == 1 {
            return Self(vec![matching.clone()]);
        }
        // Everyone's first pair comes before anyone's second. So many vertices lack a colour until
        // the very end, and the paths, which end at those, stay short.
        let mut turns: Vec<Vec<Element>> = Vec::new();
        for agent in order {
            let list = market.side(Side::Left).agent(agent).list().iter();
            for (turn, &pair) in list.filter(|&&pair| matching.contains(pair)).enumerate() {
                turns.resize_with(turns.len().max(turn + 1), Vec::new);
                turns[turn].push(pair);
            }
        }
        let pairs = turns.concat();
        let mut parts =
            Side::BOTH.map(|side| Parts::new(market.side(side).counts(matching), periods));
        let vertices = parts.each_ref().map(|own| own.total);
        let mut colouring = Colouring::new(vertices[0] + vertices[1], periods);
        for &pair in &pairs {
            let [left, right] =
                Side::BOTH.map(|side| parts[side].next(market.side(side).locate(pair).0));
            colouring.add([left, vertices[0] + right], pair);
        }
        let of_colour = |colour| {
            (0..vertices[0]).filter_map(|left| Some(colouring.edge(left, colour)?.pair)).collect()
        };
        Self((0..periods).map(of_colour).collect())
    }

    /// The pairs of each period.
    pub fn periods(&self) -> &[ElementSet] {
        &self.0
    }

    /// The pairs of all periods.
    pub fn pairs(&self) -> ElementSet {
        self.0.iter().fold(ElementSet::new(), |all, period| all.union(period))
    }

    /// The period of a pair, if it has one.
    pub fn period_of(&self, pair: Element) -> Option<usize> {
        self.0.iter().position(|period| period.contains(pair))
    }

    pub(crate) fn holds(&self, pair: Element, span: Span) -> bool {
        span.map_or_else(|| self.period_of(pair).is_some(), |at| self.0[at].contains(pair))
    }

    pub(crate) fn count(&self, pairs: &[Element], span: Span) -> usize {
        pairs.iter().filter(|&&pair| self.holds(pair, span)).count()
    }
}

/// One side, with each agent split into vertices that have a pair for each period, and one for the rest.
struct Parts {
    periods: usize,
    counts: Vec<usize>,
    first: Vec<usize>,
    dealt: Vec<usize>,
    total: usize,
}

impl Parts {
    fn new(counts: Vec<usize>, periods: usize) -> Self {
        let (mut first, mut total) = (Vec::new(), 0);
        for count in &counts {
            first.push(total);
            total += count.div_ceil(periods);
        }
        Self { periods, dealt: vec![0; counts.len()], counts, first, total }
    }

    /// The vertex of the agent's next pair. They are dealt in turn to the vertices that will be full.
    fn next(&mut self, agent: AgentId) -> usize {
        let at = agent.index();
        let (dealt, full) = (self.dealt[at], self.counts[at] / self.periods);
        self.dealt[at] += 1;
        self.first[at] + if dealt < full * self.periods { dealt % full } else { full }
    }
}

#[derive(Clone, Copy)]
struct Edge {
    to: u32,
    pair: Element,
}

/// The edge of each colour at each vertex.
struct Colouring {
    colours: usize,
    edges: Vec<Option<Edge>>,
}

impl Colouring {
    fn new(vertices: usize, colours: usize) -> Self {
        Self { colours, edges: vec![None; vertices * colours] }
    }

    fn edge(&self, vertex: usize, colour: usize) -> Option<Edge> {
        self.edges[vertex * self.colours + colour]
    }

    fn free(&self, vertex: usize) -> impl Iterator<Item = usize> {
        (0..self.colours).filter(move |&colour| self.edge(vertex, colour).is_none())
    }

    fn add(&mut self, [left, right]: [usize; 2], pair: Element) {
        let shared = self.free(left).find(|&colour| self.edge(right, colour).is_none());
        let colour = shared.unwrap_or_else(|| {
            let [wanted, spare] = [left, right]
                .map(|end| self.free(end).next().expect("no vertex has more edges than colours"));
            // This path enters left vertices by the wanted colour, so it never reaches `left`.
            self.swap_along_path(right, [wanted, spare]);
            wanted
        });
        self.edges[left * self.colours + colour] = Some(Edge { to: right as u32, pair });
        self.edges[right * self.colours + colour] = Some(Edge { to: left as u32, pair });
    }

    fn swap_along_path(&mut self, start: usize, [mut onward, mut back]: [usize; 2]) {
        let mut next = Some(start);
        while let Some(vertex) = next {
            next = self.edge(vertex, onward).map(|edge| edge.to as usize);
            self.edges.swap(vertex * self.colours + onward, vertex * self.colours + back);
            (onward, back) = (back, onward);
        }
    }
}
