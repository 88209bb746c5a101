//! The constructions behind the hardness of lexicographic popularity, with the paper's names, and
//! [`Gates`], which shows the same for popularity itself.

mod cnf;
#[cfg(feature = "sat")]
mod dimacs;
mod gates;
mod padding;
mod reduction;
mod x3c;

pub use cnf::Cnf;
pub use gates::Gates;
use matroid_core::ElementSet;
pub use padding::Padding;
pub use reduction::Reduction;
pub use x3c::X3c;

use crate::BMatching;
use crate::b_matching::Vertex;

const SOUND: &str = "a gadget's lists are mutual";

/// The seven agents, in which `x` has capacity `q`, and the matching that the paper states.
///
/// Without dummies, no matching is lexicographically popular for any q ≥ 1, and the stated one is
/// dominated. With `d1` to `dq`, whom x likes best, the stated one is the only popular one.
pub fn example(q: usize, dummies: bool) -> (BMatching, ElementSet) {
    let tops: Vec<String> = (1..=q).filter(|_| dummies).map(|i| format!("d{i}")).collect();
    let (left, mut right) = seven("", q, &tops);
    right.extend(tops.iter().map(|dummy| (dummy.clone(), 1, vec!["x".to_owned()])));
    let graph = BMatching::new(left, right).expect(SOUND);
    let stated = graph
        .edges(
            seven_edges("")
                .into_iter()
                .chain(tops.into_iter().map(|dummy| ("x".to_owned(), dummy))),
        )
        .expect(SOUND);
    (graph, stated)
}

/// The side of x and the side of the v's, with a suffix on each name and `tops` ahead in x's list.
fn seven(suffix: &str, q: usize, tops: &[String]) -> (Vec<Vertex>, Vec<Vertex>) {
    let vertex = |name: &str, capacity, list: &[&str]| {
        (
            format!("{name}{suffix}"),
            capacity,
            list.iter().map(|name| format!("{name}{suffix}")).collect(),
        )
    };
    let mut x: Vertex = vertex("x", q, &["v1", "v2"]);
    x.2.splice(..0, tops.iter().cloned());
    let us = [
        vertex("u1", 1, &["v1", "v2"]),
        vertex("u2", 2, &["v1", "v2"]),
        vertex("u3", 2, &["v2", "v1"]),
        vertex("u4", 1, &["v2", "v1"]),
    ];
    let vs = vec![
        vertex("v1", 2, &["u3", "u4", "u1", "x", "u2"]),
        vertex("v2", 2, &["u2", "u1", "x", "u4", "u3"]),
    ];
    ([x].into_iter().chain(us).collect(), vs)
}

/// The stated matching within the seven.
fn seven_edges(suffix: &str) -> [(String, String); 4] {
    [("u1", "v1"), ("u2", "v2"), ("u3", "v1"), ("u4", "v2")]
        .map(|(u, v)| (format!("{u}{suffix}"), format!("{v}{suffix}")))
}
