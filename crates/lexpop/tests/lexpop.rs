//! The verifier, the search and the gadgets against exhaustive search.

use lexpop::gadgets::{Cnf, Gates, Padding, Reduction, X3c, example};
use lexpop::{BMatching, Error, Instance, Search, Verdict, Voter, find, verify};
use matroid_core::arbitrary::{AnyPair, Choices, check};
use matroid_core::families::Uniform;
use matroid_core::{Budget, ElementSet, Matroid, from_fn};

fn matchings(instance: &Instance) -> Vec<ElementSet> {
    from_fn(instance.left().size(), |set| instance.is_matching(set)).independent_sets().collect()
}

/// Each agent compares its list's membership flags as words in a dictionary.
fn literal_vote(instance: &Instance, a: &ElementSet, b: &ElementSet) -> i64 {
    let vote = |voter| {
        let list = instance.agent(voter).list();
        list.iter().map(|&e| a.contains(e)).cmp(list.iter().map(|&e| b.contains(e))) as i64
    };
    instance.voters().map(vote).sum()
}

fn all_popular(instance: &Instance) -> Vec<ElementSet> {
    let all = matchings(instance);
    all.iter().filter(|a| all.iter().all(|b| literal_vote(instance, b, a) <= 0)).cloned().collect()
}

fn verdict(instance: &Instance, matching: &ElementSet) -> Verdict {
    verify(instance, matching, &mut Budget::unlimited()).unwrap()
}

/// Checks `find` against the list of all popular matchings, and returns that.
fn checked_popular(instance: &Instance) -> Vec<ElementSet> {
    let popular = all_popular(instance);
    match find(instance, &mut Budget::unlimited()).unwrap() {
        Search::Found(matching) => assert!(popular.contains(&matching)),
        other => assert_eq!((other, popular.len()), (Search::NoneExists, 0)),
    }
    popular
}

fn random_graph(choices: &mut Choices, sizes: [usize; 2], most: usize) -> BMatching {
    let edges: Vec<Vec<bool>> =
        (0..sizes[0]).map(|_| (0..sizes[1]).map(|_| choices.below(5) > 0).collect()).collect();
    let [left, right] = [0, 1].map(|side| {
        let agent = |own: usize| {
            let others = choices.order(sizes[1 - side]).into_iter().map(|other| other.index());
            let list = others
                .filter(|&other| if side == 0 { edges[own][other] } else { edges[other][own] })
                .map(|other| other.to_string());
            (own.to_string(), 1 + choices.below(most), list.collect())
        };
        (0..sizes[side]).map(agent).collect::<Vec<_>>()
    });
    BMatching::new(left, right).unwrap()
}

#[test]
fn the_verifier_finds_the_best_rival_and_the_search_agrees() {
    fn property(pair: AnyPair, mut choices: Choices) {
        let (left, right) = pair.into_parts();
        let instance = Instance::new(left, right).unwrap();
        let all = matchings(&instance);
        for matching in [
            choices.independent(&[instance.left(), instance.right()]),
            all[choices.below(all.len())].clone(),
        ] {
            assert!(all.iter().all(|other| instance.vote(other, &matching)
                == literal_vote(&instance, other, &matching)));
            let best =
                all.iter().map(|other| literal_vote(&instance, other, &matching)).max().unwrap();
            match verdict(&instance, &matching) {
                Verdict::Dominated(rival) => assert!(
                    rival.margin() == best && instance.dominates(rival.matching(), &matching)
                ),
                other => assert_eq!((other, best), (Verdict::Popular, 0)),
            }
        }
        checked_popular(&instance);
    }
    check(1000, 9, property as fn(_, _));
}

#[test]
fn the_search_agrees_on_dense_graphs_with_and_without_a_solution() {
    let mut choices = Choices::new(1);
    let without = (0..400)
        .filter(|_| checked_popular(random_graph(&mut choices, [5, 2], 2).instance()).is_empty())
        .count();
    assert!((1..400).contains(&without));
}

#[test]
fn one_to_one_it_is_ordinary_popularity() {
    let mut choices = Choices::new(2);
    for _ in 0..150 {
        let graph = random_graph(&mut choices, [4, 3], 1);
        let market =
            popular::Market::new(graph.instance().left().clone(), graph.instance().right().clone())
                .unwrap();
        let ordinary: Vec<_> =
            popular::verify::all(&market, Default::default(), &mut Budget::unlimited())
                .map(Result::unwrap)
                .collect();
        assert_eq!(checked_popular(graph.instance()), ordinary);
    }
}

#[test]
fn the_example_has_no_solution_and_with_dummies_exactly_the_stated_one() {
    for q in 1..=3 {
        assert_eq!(checked_popular(example(q, false).0.instance()), []);
        let (graph, stated) = example(q, true);
        let inner = graph.edges([("u1", "v1"), ("u2", "v2"), ("u3", "v1"), ("u4", "v2")]).unwrap();
        assert!(inner.is_subset(&stated) && stated.len() == 4 + q);
        assert_eq!(checked_popular(graph.instance()), [stated]);
    }
}

#[test]
fn a_gadget_that_loses_a_top_edge_loses_a_vote() {
    let (graph, stated) = example(3, true);
    let tops = graph.edges([("x", "d1"), ("x", "d2"), ("x", "d3")]).unwrap();
    for other in matchings(graph.instance()) {
        let votes = graph
            .instance()
            .votes(&other, &stated)
            .into_iter()
            .filter(|vote| !graph.name(vote.0).starts_with('d'));
        assert!(
            votes.map(|vote| vote.1).sum::<i64>() <= if tops.is_subset(&other) { 0 } else { -1 },
            "{other}"
        );
    }
}

#[test]
fn the_exact_cover_solver_equals_trying_every_choice_of_sets() {
    let budget = &mut Budget::unlimited();
    for (elements, seed) in
        [6, 9, 12].into_iter().flat_map(|elements| (0..12).map(move |seed| (elements, seed)))
    {
        for (x3c, expected) in [
            (X3c::with_cover(elements, seed), true),
            (X3c::without_cover(elements, seed, budget), false),
        ] {
            let x3c = x3c.unwrap();
            let covers = |sets: ElementSet| {
                sets.iter()
                    .flat_map(|set| x3c.sets()[set.index()])
                    .map(|e| e as u32)
                    .collect::<ElementSet>()
                    .len()
                    == elements
            };
            assert_eq!(Uniform::new(elements, elements / 3).bases().any(covers), expected);
            assert_eq!(
                x3c.solve(budget).unwrap().map(|cover| x3c.is_cover(&cover)),
                expected.then_some(true)
            );
            assert_eq!(x3c.to_string().parse(), Ok(x3c));
        }
    }
    for (text, cause) in [
        ("1 2 3", "multiple of 3"),
        ("1 2 3\n1 2 3\n1 2 2", "set 3"),
        ("1 2 3\n1 2 3\n1 2 4", "set 3"),
        ("1 2 x", "line 1"),
    ] {
        assert!(text.parse::<X3c>().unwrap_err().to_string().contains(cause));
    }
    assert!(X3c::new([[1, 2, 3]; 6]).unwrap_err().to_string().contains("element 1 is in 6 sets"));
}

#[test]
fn the_candidate_is_dominated_by_exactly_one_if_and_only_if_a_cover_exists() {
    let budget = &mut Budget::unlimited();
    let with = [(3, 0), (6, 0), (6, 1), (9, 0)]
        .map(|(elements, seed)| X3c::with_cover(elements, seed).unwrap());
    let without = [(6, 0), (6, 1), (9, 0)]
        .map(|(elements, seed)| X3c::without_cover(elements, seed, budget).unwrap());
    for x3c in with.iter().chain(&without) {
        let reduction = Reduction::new(x3c);
        let (graph, candidate) = (reduction.b_matching(), reduction.candidate());
        let instance = graph.instance();
        let names: std::collections::BTreeSet<_> =
            instance.voters().map(|voter| graph.name(voter)).collect();
        // No agent is on both sides, and every edge joins the two.
        assert_eq!([names.len(), instance.voters().count()], [27 * x3c.sets().len() + 1; 2]);
        assert!(instance.voters().all(|voter| (1..=3).contains(&graph.capacity(voter))));
        match (x3c.solve(budget).unwrap(), verdict(instance, candidate)) {
            (Some(cover), Verdict::Dominated(best)) => {
                let rival = reduction.rival(&cover).unwrap();
                assert!(instance.is_matching(&rival));
                assert_eq!((best.margin(), literal_vote(instance, &rival, candidate)), (1, 1));
                assert_eq!(reduction.cover(&rival), Some(cover));
                assert!(reduction.cover(best.matching()).is_some());
            }
            (cover, verdict) => assert_eq!((cover, verdict), (None, Verdict::Popular)),
        }
        assert_eq!(
            (reduction.cover(candidate), reduction.rival(&[1, 1])),
            (None, Err(Error::NotACover))
        );
    }
}

#[test]
fn the_candidate_is_all_that_the_search_can_find() {
    let budget = &mut Budget::unlimited();
    let covered = Reduction::new(&X3c::with_cover(3, 0).unwrap());
    assert_eq!(find(covered.b_matching().instance(), budget), Ok(Search::NoneExists));
    let uncovered = Reduction::new(&X3c::without_cover(6, 0, budget).unwrap());
    let (instance, short) =
        (uncovered.b_matching().instance(), || Budget::unlimited().with_steps(20));
    assert_eq!(find(instance, budget), Ok(Search::Found(uncovered.candidate().clone())));
    assert_eq!(find(instance, &mut short()), Ok(Search::Undecided));
    assert_eq!(verify(instance, uncovered.candidate(), &mut short()), Ok(Verdict::Undecided));
}

#[test]
fn the_padding_lemma_fails() {
    let (graph, popular) = Padding::counterexample();
    assert!(checked_popular(graph.instance()).contains(&popular));
    let padding = Padding::new(&graph).unwrap();
    let (padded, extended) = (padding.b_matching(), padding.extend(&popular));
    assert!(padded.instance().voters().all(|voter| padded.capacity(voter) == 2));
    assert_eq!(padding.restrict(&extended), popular);
    let swapped = padding
        .extend(&graph.edges([("l0", "r1"), ("l1", "r0"), ("l2", "r0"), ("l3", "r1")]).unwrap());
    let rival = swapped.difference(&padded.edges([("r0", "d1^r0")]).unwrap());
    assert!(padded.instance().is_matching(&rival));
    assert_eq!(literal_vote(padded.instance(), &rival, &extended), 1);
    assert_eq!(checked_popular(padded.instance()), []);
}

#[test]
fn a_graph_needs_mutual_lists_and_draws_its_names_as_text() {
    let with_right = |list| BMatching::new([("a\"\\", 1, vec!["x"])], [("x", 2, list)]);
    assert_eq!(with_right(vec![]).unwrap_err(), Error::NoEdge("a\"\\".into(), "x".into()));
    assert_eq!(with_right(vec!["b"]).unwrap_err(), Error::NoEdge("b".into(), "x".into()));
    let graph = with_right(vec!["a\"\\"]).unwrap();
    assert_eq!(graph.list(Voter::Left(Default::default())).collect::<Vec<_>>(), ["x"]);
    let dot = graph.to_dot(&[0].into());
    assert!(
        dot.contains(r#"l0 [label="a\"\\ (1)""#)
            && dot.contains(r#"l0 -- r0 [label="1:1", color=black, penwidth=3]"#)
    );
}

/// Applicants who all want one place, with seats for half of them.
fn one_place(applicants: usize) -> Instance {
    use matroid_core::{Element, OrderedMatroid};
    let mut left = OrderedMatroid::builder(applicants);
    for pair in Element::all(applicants) {
        left.add_capacity([pair], 1).unwrap();
    }
    let place =
        OrderedMatroid::new(Uniform::new(applicants, applicants / 2), Element::all(applicants));
    Instance::new(left.build().unwrap(), place.unwrap()).unwrap()
}

#[test]
fn a_large_formula_is_refused_or_answers_to_the_budget_while_it_is_built() {
    let refusal = find(&one_place(20_000), &mut Budget::unlimited());
    assert!(matches!(refusal, Err(Error::TooLarge(_))), "{refusal:?}");

    let mut cancelled = Budget::unlimited().with_observer(|_| std::ops::ControlFlow::Break(()));
    assert_eq!(find(&one_place(1000), &mut cancelled), Ok(Search::Undecided));
    assert_eq!(cancelled.spent(), 0, "the solver was called");
}

#[test]
fn dimacs_is_read_by_its_zeros_and_not_by_its_lines() {
    let text = "c a comment\r\n\r\np  cnf 3 4\r\n1 -2\r\nc within\r\n 3 0 2 2 -1 0\r\n0\r\n+3 0\r\n%\r\n0\r\n";
    assert_eq!(text.parse(), Cnf::new(3, [vec![1, -2, 3], vec![-1, 2], vec![], vec![3]]));
    assert_eq!("p cnf 0 0".parse(), Cnf::new(0, [[0; 0]; 0]));
}

#[test]
fn a_bad_formula_is_refused_with_its_line_and_cause() {
    for (text, message) in [
        ("", "line 1: expected the header `p cnf VARIABLES CLAUSES`"),
        ("c\n1 2 0", "line 2: expected the header `p cnf VARIABLES CLAUSES`"),
        ("p wcnf 2 1 9\n1 2 0", "line 1: expected the header `p cnf VARIABLES CLAUSES`"),
        ("p cnf 2 1\n1 3 0", "line 2: \"3\" is no literal of the header's 2 variables"),
        ("p cnf 2 1\n\n1 2x 0", "line 3: \"2x\" is no literal of the header's 2 variables"),
        (
            "p cnf 2 1\n-2147483648 0",
            "line 2: \"-2147483648\" is no literal of the header's 2 variables",
        ),
        ("p cnf 2 2\n1 0\n2\n-1", "line 3: the last clause does not end in 0"),
        ("p cnf 2 3\n1 0\n2 0", "line 1: the header counts 3 clauses, and the file has 2"),
        ("p cnf 4000000000 0", "it has over 500000 variables, clauses or literals"),
    ] {
        assert_eq!(text.parse::<Cnf>().unwrap_err().to_string(), message);
    }
    assert!(
        Cnf::new(1, [[0]]).is_err() && Cnf::new(1, [[2]]).is_err() && Cnf::random(0, 1, 0).is_err()
    );
}

#[test]
fn exactly_the_satisfying_assignments_give_a_rival_and_come_back_from_it() {
    for seed in 0..40 {
        let cnf = Cnf::random(4, 16, seed).unwrap();
        let (gates, mut is_satisfiable) = (Gates::new(&cnf), false);
        for bits in 0..16 {
            let values = Vec::from_iter((0..4).map(|at| bits >> at & 1 == 1));
            let is_true = |it: &i32| values[it.unsigned_abs() as usize - 1] == (*it > 0);
            if cnf.clauses().iter().all(|clause| clause.iter().any(is_true)) {
                let rival = gates.rival(&values).unwrap();
                assert!(gates.instance().is_matching(&rival));
                assert_eq!(gates.assignment(&rival), Some(values));
                is_satisfiable = true;
            } else {
                assert_eq!(gates.rival(&values), Err(Error::NotSatisfying));
            }
        }
        assert_eq!(cnf.solve(&mut Budget::unlimited()).unwrap().is_some(), is_satisfiable);
    }
}
