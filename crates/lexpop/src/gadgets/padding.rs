//! The padding to equal capacities.

use std::collections::HashSet;

use matroid_core::{Element, ElementSet, Matroid};

use crate::b_matching::Vertex;
use crate::{BMatching, Error, Voter};

const MOST_DUMMIES: usize = 1_000_000;

/// An instance in which every capacity is the largest of another, with dummies in the new places.
///
/// An agent v gets the dummies `d1^v`, `d2^v` and so on, at the top of its list.
///
/// The paper claims that this keeps lexicographically popular matchings popular. **It does not**: an
/// agent can drop a dummy and use the freed place, and the new partner's vote can swing by 2.
/// [`counterexample`](Self::counterexample) is a case.
#[derive(Clone, Debug)]
pub struct Padding {
    graph: BMatching,
    /// The padded edge of each original one.
    edges: Vec<Element>,
    dummies: ElementSet,
}

impl Padding {
    /// Pads the instance, in time linear in the result.
    ///
    /// # Errors
    /// If that would take more than a million dummies.
    pub fn new(original: &BMatching) -> Result<Self, Error> {
        let voters = original.instance().voters();
        let q = voters.clone().map(|voter| original.capacity(voter)).max().unwrap_or(0);
        if voters.clone().map(|voter| q - original.capacity(voter)).fold(0, usize::saturating_add)
            > MOST_DUMMIES
        {
            return Err(Error::TooManyDummies(MOST_DUMMIES));
        }
        let mut taken: HashSet<String> =
            voters.clone().map(|voter| original.name(voter).to_owned()).collect();
        let (mut sides, mut dummies): ([Vec<Vertex>; 2], [Vec<Vertex>; 2]) = Default::default();
        for voter in voters {
            let (name, side) =
                (original.name(voter), usize::from(matches!(voter, Voter::Right(_))));
            let mut list = Vec::new();
            for number in 1..=q - original.capacity(voter) {
                let mut dummy = format!("d{number}^{name}");
                while !taken.insert(dummy.clone()) {
                    dummy.push('\'');
                }
                dummies[1 - side].push((dummy.clone(), q, vec![name.to_owned()]));
                list.push(dummy);
            }
            list.extend(original.list(voter).map(str::to_owned));
            sides[side].push((name.to_owned(), q, list));
        }
        let ([left, right], [left_dummies, right_dummies]) = (sides, dummies);
        let graph = BMatching::new(
            left.into_iter().chain(left_dummies),
            right.into_iter().chain(right_dummies),
        )?;
        // The original left agents come first, and their dummies come first in their lists.
        let lists = original.instance().left().agents().zip(graph.instance().left().agents());
        let edges: Vec<Element> = lists
            .flat_map(|(old, new)| &new.list()[new.list().len() - old.list().len()..])
            .copied()
            .collect();
        let dummies = graph.instance().left().ground_set().difference(&edges.iter().collect());
        Ok(Self { graph, edges, dummies })
    }

    /// The padded instance.
    pub fn b_matching(&self) -> &BMatching {
        &self.graph
    }

    /// A matching of the original instance, with every dummy's edge added.
    pub fn extend(&self, matching: &ElementSet) -> ElementSet {
        matching
            .iter()
            .filter_map(|edge| self.edges.get(edge.index()).copied())
            .chain(self.dummies.iter())
            .collect()
    }

    /// A matching of the padded instance, without the dummies' edges.
    pub fn restrict(&self, matching: &ElementSet) -> ElementSet {
        Element::all(self.edges.len())
            .filter(|edge| matching.contains(self.edges[edge.index()]))
            .collect()
    }

    /// Six agents with a lexicographically popular matching, whose padding has none.
    pub fn counterexample() -> (BMatching, ElementSet) {
        let left = [("l0", 1, vec!["r1", "r0"])]
            .into_iter()
            .chain(["l1", "l2", "l3"].map(|name| (name, 1, vec!["r0", "r1"])));
        let right =
            [("r0", 1, vec!["l3", "l1", "l2", "l0"]), ("r1", 2, vec!["l3", "l2", "l1", "l0"])];
        let graph = BMatching::new(left, right).expect(super::SOUND);
        let popular = graph.edges([("l1", "r1"), ("l2", "r1"), ("l3", "r0")]).expect(super::SOUND);
        (graph, popular)
    }
}
