//! Named instances with capacities alone.

use std::collections::HashMap;
use std::fmt::Write;

use matroid_core::{AgentId, Element, ElementSet, OrderedMatroid};

use crate::{Error, Instance, Voter};

/// A bipartite graph whose vertices have names, capacities and strict lists.
///
/// Its edges are the elements of its [`instance`](Self::instance), numbered down the left side's
/// lists. Methods that take a voter or an edge panic on one that is not of this graph.
///
/// ```
/// use lexpop::BMatching;
///
/// let graph = BMatching::new([("u", 2, vec!["v", "w"])], [("v", 1, vec!["u"]), ("w", 1, vec!["u"])])?;
/// let (best, other) = (graph.edges([("u", "v")])?, graph.edges([("w", "u")])?);
/// assert_eq!(graph.instance().vote(&best, &other), 1);
/// # Ok::<(), lexpop::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct BMatching {
    instance: Instance,
    names: [Vec<String>; 2],
    edges: HashMap<[String; 2], Element>,
}

/// An agent's name, capacity and list.
pub(crate) type Vertex = (String, usize, Vec<String>);

impl BMatching {
    /// The graph with these agents, each as its name, its capacity and its list, best first.
    ///
    /// # Errors
    /// If a name is repeated on its side, or an entry is repeated or not returned.
    pub fn new<S: Into<String>>(
        left: impl IntoIterator<Item = (S, usize, Vec<S>)>,
        right: impl IntoIterator<Item = (S, usize, Vec<S>)>,
    ) -> Result<Self, Error> {
        let own = |(name, capacity, list): (S, usize, Vec<S>)| {
            (name.into(), capacity, list.into_iter().map(Into::into).collect())
        };
        let sides: [Vec<Vertex>; 2] =
            [left.into_iter().map(own).collect(), right.into_iter().map(own).collect()];
        let ends: Vec<[String; 2]> = sides[0]
            .iter()
            .flat_map(|(name, _, list)| list.iter().map(|other| [name.clone(), other.clone()]))
            .collect();
        let edges: HashMap<_, _> = ends.iter().cloned().zip(Element::all(ends.len())).collect();
        let no_edge = |[a, b]: [String; 2]| Error::NoEdge(a, b);
        let blame = |error| match error {
            matroid_core::Error::Repeated(edge) | matroid_core::Error::Missing(edge) => {
                no_edge(ends[edge.index()].clone())
            }
            other => other.into(),
        };
        let build = |side: usize| {
            let (mut builder, mut seen) = (OrderedMatroid::builder(ends.len()), HashMap::new());
            for (name, capacity, list) in &sides[side] {
                if seen.insert(name, ()).is_some() {
                    return Err(Error::RepeatedName(name.clone()));
                }
                let edge = |other: &String| {
                    let ends =
                        if side == 0 { [name, other] } else { [other, name] }.map(String::clone);
                    edges.get(&ends).copied().ok_or_else(|| no_edge(ends))
                };
                builder
                    .add_capacity(list.iter().map(edge).collect::<Result<Vec<_>, _>>()?, *capacity)
                    .map_err(blame)?;
            }
            builder.build().map_err(blame)
        };
        let instance = Instance::new(build(0)?, build(1)?)?;
        Ok(Self {
            instance,
            names: sides.map(|side| side.into_iter().map(|vertex| vertex.0).collect()),
            edges,
        })
    }

    /// The graph without its names.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// A voter's name.
    pub fn name(&self, voter: Voter) -> &str {
        match voter {
            Voter::Left(id) => &self.names[0][id.index()],
            Voter::Right(id) => &self.names[1][id.index()],
        }
    }

    /// A voter's capacity.
    pub fn capacity(&self, voter: Voter) -> usize {
        self.instance.agent(voter).plain_capacity().unwrap_or(0)
    }

    /// The names on a voter's list, best first.
    pub fn list(&self, voter: Voter) -> impl Iterator<Item = &str> {
        self.instance
            .agent(voter)
            .list()
            .iter()
            .map(move |&edge| self.ends(edge)[usize::from(matches!(voter, Voter::Left(_)))])
    }

    /// The names of an edge's left and right end.
    pub fn ends(&self, edge: Element) -> [&str; 2] {
        self.places(edge).map(|(voter, _)| self.name(voter))
    }

    fn places(&self, edge: Element) -> [(Voter, usize); 2] {
        let place = |side: &OrderedMatroid, voter: fn(AgentId) -> Voter| {
            (voter(side.locate(edge).0), side.locate(edge).1)
        };
        [place(self.instance.left(), Voter::Left), place(self.instance.right(), Voter::Right)]
    }

    /// The set of the edges with these ends. The left end goes first if both orders fit.
    ///
    /// # Errors
    /// If one of them is no edge.
    pub fn edges<S: Into<String>>(
        &self,
        ends: impl IntoIterator<Item = (S, S)>,
    ) -> Result<ElementSet, Error> {
        let edge = |(a, b): (S, S)| {
            let (a, b): (String, String) = (a.into(), b.into());
            self.edges
                .get(&[a.clone(), b.clone()])
                .or_else(|| self.edges.get(&[b.clone(), a.clone()]))
                .ok_or(Error::NoEdge(a, b))
        };
        ends.into_iter().map(edge).collect()
    }

    /// The graph in the Graphviz language. Left agents are boxes, and the edges of the matching are bold.
    /// An edge labelled `1:2` is its left agent's first choice, and its right agent's second.
    pub fn to_dot(&self, matching: &ElementSet) -> String {
        self.draw(matching, |_| None)
    }

    /// The same, with a remark under some names.
    pub(crate) fn draw(
        &self,
        matching: &ElementSet,
        remark: impl Fn(Voter) -> Option<String>,
    ) -> String {
        let escape =
            |text: &str| text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
        let id = |voter| match voter {
            Voter::Left(id) => format!("l{id}"),
            Voter::Right(id) => format!("r{id}"),
        };
        let mut dot =
            "graph {\n  rankdir=LR; ranksep=1.2;\n  edge [fontsize=11, color=gray60];\n".to_owned();
        for voter in self.instance.voters() {
            let name = escape(self.name(voter));
            let remark =
                remark(voter).map(|text| format!("\\n{}", escape(&text))).unwrap_or_default();
            let shape = if matches!(voter, Voter::Left(_)) { "box" } else { "ellipse" };
            let _ = writeln!(
                dot,
                "  {} [label=\"{name} ({}){remark}\", shape={shape}];",
                id(voter),
                self.capacity(voter)
            );
        }
        for edge in Element::all(self.edges.len()) {
            let [(left, tail), (right, head)] =
                self.places(edge).map(|(voter, position)| (id(voter), position + 1));
            let style = if matching.contains(edge) { ", color=black, penwidth=3" } else { "" };
            let _ = writeln!(dot, "  {left} -- {right} [label=\"{tail}:{head}\"{style}];");
        }
        dot + "}\n"
    }
}
