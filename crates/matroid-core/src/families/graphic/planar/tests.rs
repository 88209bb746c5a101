use super::*;
use crate::arbitrary::Choices;
use crate::{ElementSet, Matroid};

/// The dual of all the edges, once random sets have shown that it has the ranks of the dual matroid.
fn checked_dual(edges: &[(usize, usize)], choices: &mut Choices) -> Option<Graphic> {
    let graph = Graphic::new(edges.iter().copied());
    let dual = dual(&graph, &choices.order(edges.len()))?;
    let all = ElementSet::full(edges.len());
    for density in 1..5 {
        let set: ElementSet = all.iter().filter(|_| choices.below(5) < density).collect();
        let rank = set.len() + graph.rank_of(&all.difference(&set)) - graph.rank_of(&all);
        assert_eq!(dual.rank_of(&set), rank, "{edges:?}");
    }
    Some(dual)
}

#[test]
fn the_planar_graphs_on_six_vertices_are_as_many_as_is_known() {
    let pairs = Vec::from_iter((0..6).flat_map(|a| (0..a).map(move |b| (a, b))));
    let mut choices = Choices::new(1);
    let is_planar = |subset: &u32| {
        let chosen = (0..pairs.len()).filter(|at| subset >> at & 1 == 1).map(|at| pairs[at]);
        checked_dual(&Vec::from_iter(chosen), &mut choices).is_some()
    };
    // Sequence A066537 of the OEIS.
    assert_eq!((0..1 << pairs.len()).filter(is_planar).count(), 32_071);
}

/// A grid with one diagonal in each square, or a triangle that is split into three again and again.
fn triangles(size: usize, choices: &mut Choices) -> Vec<(usize, usize)> {
    if choices.below(2) == 0 {
        let width = size.isqrt() + 1;
        let corners = (0..size).filter(|corner| (corner + 1) % width > 0);
        let square = |at: usize| {
            let diagonals = [(at, at + width + 1), (at + 1, at + width)];
            [(at, at + 1), (at, at + width), diagonals[choices.below(2)]]
        };
        return corners.flat_map(square).collect();
    }
    let (mut edges, mut faces) = (vec![(0, 1), (1, 2), (2, 0)], vec![[0, 1, 2]; 2]);
    for new in 3..size {
        let [a, b, c] = faces.swap_remove(choices.below(faces.len()));
        edges.extend([(a, new), (b, new), (c, new)]);
        faces.extend([[a, b, new], [b, c, new], [c, a, new]]);
    }
    edges
}

#[test]
fn a_planar_graph_has_a_dual_whatever_is_deleted_or_doubled() {
    let mut choices = Choices::new(2);
    for _ in 0..3000 {
        let (whole, mut edges) = (triangles(1 + choices.below(120), &mut choices), Vec::new());
        let deleted = choices.below(6);
        for at in choices.order(whole.len()) {
            let copies = if choices.below(10) < deleted { 0 } else { 1 + choices.below(6) / 4 };
            edges.extend(std::iter::repeat_n(whole[at.index()], copies));
        }
        assert!(checked_dual(&edges, &mut choices).is_some(), "{edges:?}");
    }
}

#[test]
fn a_few_more_edges_give_a_true_dual_or_none() {
    let (mut choices, mut refused) = (Choices::new(3), 0);
    for _ in 0..3000 {
        let size = 5 + choices.below(30);
        let mut edges = triangles(size, &mut choices);
        edges.retain(|_| choices.below(3) > 0);
        let more = (0..2).map(|_| (choices.below(size), choices.below(size)));
        edges.extend(more.filter(|(a, b)| a != b));
        refused += usize::from(checked_dual(&edges, &mut choices).is_none());
    }
    assert!((300..2700).contains(&refused), "{refused}");
}
