//! The reduction from Exact 3-Cover.

use matroid_core::ElementSet;

use super::{SOUND, X3c, seven, seven_edges};
use crate::b_matching::Vertex;
use crate::{BMatching, Error};

/// A b-matching instance with capacities of at most 3 and one candidate matching, which is
/// dominated if and only if an exact cover exists. m elements give 27 m + 1 agents.
///
/// Element i has the agents `a_i`, `b_i`, `c_i`, `d_i`, `s_i^1` and `s_i^2`, and there is one `t`.
/// Set j has three copies of the [example](super::example), whose names end in `_j^a`, `_j^b` and
/// `_j^c`: `x_2^a` and `u1_2^a`, for instance.
#[derive(Clone, Debug)]
pub struct Reduction {
    x3c: X3c,
    graph: BMatching,
    candidate: ElementSet,
}

type Edge = (String, String);

const LETTERS: [char; 3] = ['a', 'b', 'c'];

fn agent(letter: char, element: usize) -> String {
    format!("{letter}_{element}")
}

fn spare(element: usize, copy: usize) -> String {
    format!("s_{element}^{copy}")
}

fn suffix(set: usize, letter: char) -> String {
    format!("_{set}^{letter}")
}

fn x(set: usize, letter: char) -> String {
    format!("x{}", suffix(set, letter))
}

/// The edges from one gadget's x to its three elements.
fn top_edges(x3c: &X3c, set: usize, letter: char) -> [Edge; 3] {
    x3c.sets()[set - 1].map(|element| (x(set, letter), agent(letter, element)))
}

/// The stated edges within every gadget, and the top edges of the gadgets of these sets.
fn gadget_edges(x3c: &X3c, sets: &[usize]) -> Vec<Edge> {
    let inner = (1..=x3c.sets().len())
        .flat_map(|set| LETTERS.map(|letter| seven_edges(&suffix(set, letter))))
        .flatten();
    inner
        .chain(
            sets.iter()
                .flat_map(|&set| LETTERS.map(|letter| top_edges(x3c, set, letter)))
                .flatten(),
        )
        .collect()
}

impl Reduction {
    /// Builds the instance, in linear time.
    pub fn new(x3c: &X3c) -> Self {
        let count = x3c.sets().len();
        let (mut left, mut right): (Vec<Vertex>, Vec<Vertex>) = Default::default();
        for i in 1..=count {
            let (next, previous) = (i % count + 1, (i + count - 2) % count + 1);
            let link = |letter, best: String, worst: String| {
                let gadgets = x3c.homes(i).iter().map(|&set| x(set, letter));
                (agent(letter, i), 3, [best].into_iter().chain(gadgets).chain([worst]).collect())
            };
            left.extend([
                link('a', agent('b', i), agent('d', previous)),
                link('c', agent('d', i), agent('b', i)),
            ]);
            left.extend(
                [1, 2].map(|copy| (spare(i, copy), 1, vec![agent('d', i), "t".to_owned()])),
            );
            right.push(link('b', agent('c', i), agent('a', i)));
            right.push((
                agent('d', i),
                2,
                vec![agent('a', next), spare(i, 1), spare(i, 2), agent('c', i)],
            ));
        }
        let spares = (1..=count).flat_map(|i| [1, 2].map(|copy| (agent('d', i), spare(i, copy))));
        right.push(("t".to_owned(), 3, spares.clone().map(|edge| edge.1).collect()));
        for (set, letter) in (1..=count).flat_map(|set| LETTERS.map(|letter| (set, letter))) {
            let (with_x, with_v) =
                seven(&suffix(set, letter), 3, &top_edges(x3c, set, letter).map(|edge| edge.1));
            let (x_side, v_side) =
                if letter == 'b' { (&mut left, &mut right) } else { (&mut right, &mut left) };
            x_side.extend(with_x);
            v_side.extend(with_v);
        }
        let graph = BMatching::new(left, right).expect(SOUND);
        let candidate = graph
            .edges(gadget_edges(x3c, &Vec::from_iter(1..=count)).into_iter().chain(spares))
            .expect(SOUND);
        Self { x3c: x3c.clone(), graph, candidate }
    }

    /// The instance.
    pub fn b_matching(&self) -> &BMatching {
        &self.graph
    }

    /// The only matching that could be lexicographically popular.
    pub fn candidate(&self) -> &ElementSet {
        &self.candidate
    }

    /// The matching that an exact cover gives, which dominates the candidate by 1.
    ///
    /// # Errors
    /// If the sets with these numbers are no exact cover.
    pub fn rival(&self, cover: &[usize]) -> Result<ElementSet, Error> {
        if !self.x3c.is_cover(cover) {
            return Err(Error::NotACover);
        }
        let count = self.x3c.sets().len();
        let step = |i: usize| {
            [('a', 'b', i), ('b', 'c', i), ('c', 'd', i), ('d', 'a', i % count + 1)]
                .map(|(from, to, j)| (agent(from, i), agent(to, j)))
        };
        let cycle = (1..=count).flat_map(step).chain([("t".to_owned(), spare(1, 1))]);
        self.graph.edges(gadget_edges(&self.x3c, cover).into_iter().chain(cycle))
    }

    /// The sets whose `x_j^a` keeps its three best edges in the rival, if they are an exact cover.
    /// They are for every rival that dominates the candidate.
    pub fn cover(&self, rival: &ElementSet) -> Option<Vec<usize>> {
        let is_kept = |&set: &usize| {
            self.graph
                .edges(top_edges(&self.x3c, set, 'a'))
                .is_ok_and(|edges| edges.is_subset(rival))
        };
        Some((1..=self.x3c.sets().len()).filter(is_kept).collect())
            .filter(|cover: &Vec<_>| self.x3c.is_cover(cover))
    }
}
