//! Reading and writing market files: ordinary cases, edge cases and errors.

use matching_market::{
    Description, ErrorKind, Family, Generator, Input, Lottery, Market, MarketFormat, Rule, Side,
    Tastes, Ties,
};
use matroid_core::arbitrary::{AnyPair, check};

use crate::common::{allocated, assert_says, csv, description, market, solved, written};

const PARTITION: &str = "# two students\n@PartitionA\na1,a2 (2) , a3;\n@End\n@PartitionB b1 (0,2), b2 (1, 1); @End
@PreferenceListsA\na2 : (b2,b1) ; # a tie\na1:b1,b2;\n@End\n@PreferenceListsB\nb1 : a2, a1 ;\nb2 : a3, (a1), a2 ;\n@End";

/// One right agent "x" with this constraint, whom "a", "b" and "c" all list.
fn constrained(constraint: &str) -> Result<Market, matching_market::Error> {
    market(&format!(
        r#"{{"format": 1, "left": {{"a": {{"prefers": ["x"]}}, "b": {{"prefers": ["x"]}}, "c": {{"prefers": ["x"]}}, "d": {{}}}},
            "right": {{"x": {{"prefers": ["a", "b", "c"], "constraint": {constraint}}}}}}}"#
    ))
}

#[test]
fn the_partition_format_means_what_its_json_does() {
    let json = r#"{"format": 1,
        "left": {"a1": {"prefers": ["b1", "b2"]}, "a2": {"prefers": [["b2", "b1"]], "capacity": 2}, "a3": {"prefers": []}},
        "right": {"b1": {"prefers": ["a2", "a1"], "capacity": 2}, "b2": {"prefers": ["a3", "a1", "a2"], "minimum": 1}}}"#;
    assert_eq!(description(PARTITION).unwrap(), description(json).unwrap());
}

#[test]
fn ranks_count_tiers_as_written_and_one_sided_pairs_are_counted() {
    let market = market(PARTITION).unwrap();
    assert_eq!(
        csv(&allocated(&market, Rule::Stable, Side::Left)),
        "left,right,left_rank,right_rank\na1,b1,1,2\na2,b2,1,3\na2,b1,1,1\n"
    );
    let notes: Vec<_> =
        market.notes().iter().map(|note| (note.is_warning(), note.to_string())).collect();
    assert!(notes[0].1.contains("the guarantees hold for the tie-broken lists"));
    assert!(notes[1].0 && notes[1].1.starts_with("dropped 1 pair that only the place lists"));
}

#[test]
fn each_kind_of_constraint_binds() {
    for constraint in [
        r#"{"kind": "laminar", "classes": [{"members": ["a", "b", "d"], "max": 1}, {"members": ["d", "b", "a"], "max": 2}]}"#,
        r#"{"kind": "transversal", "slots": [{"members": ["a", "b"]}, {"members": ["c"], "seats": 4000000000}]}"#,
        r#"{"kind": "graphic", "edges": {"a": ["u", "v"], "b": ["v", "u"], "c": [1, 2], "d": [1, 1]}}"#,
        r#"{"kind": "linear", "field": 3, "vectors": {"a": [1, 2], "b": [2, 1], "c": [0, 1]}}"#,
        r#"{"kind": "linear", "field": "rational", "vectors": {"a": [1, 2], "b": [-2, -4], "c": [2, 1]}}"#,
        r#"{"kind": "bases", "bases": [["a", "c"], ["c", "b"]]}"#,
    ] {
        assert_eq!(
            solved(&constrained(constraint).unwrap(), Rule::Popular, Side::Left),
            ["a-x", "c-x"],
            "{constraint}"
        );
    }
}

#[test]
fn a_constraint_that_is_no_matroid_is_refused_with_its_sets() {
    let crossing = r#"{"kind": "laminar", "classes": [{"name": "women", "members": ["a", "b"], "max": 1}, {"members": ["b", "c"], "max": 1}]}"#;
    assert_says(
        constrained(crossing),
        &["place \"x\"", "\"women\" [\"a\", \"b\"] and 2 [\"b\", \"c\"]", "nested or disjoint"],
    );
    assert_says(
        constrained(r#"{"kind": "bases", "bases": [["a", "b"], ["c", "d"]]}"#),
        &["[\"c\", \"d\"] can replace \"a\""],
    );
    assert_says(
        constrained(r#"{"kind": "bases", "bases": [["a"], ["b", "c"]]}"#),
        &["differ in size"],
    );
    assert_says(constrained(r#"{"kind": "bases", "bases": []}"#), &["no base"]);
    assert_says(
        constrained(r#"{"kind": "graphic", "edges": {"a": [1, 2], "b": [1, 2]}}"#),
        &["\"c\"", "no edge"],
    );
    assert_says(
        constrained(r#"{"kind": "graphic", "edges": {"a": [1, 2], "a": [1, 2]}}"#),
        &["more than one edge"],
    );
    assert_says(
        constrained(r#"{"kind": "linear", "field": 4, "vectors": {"a": [1], "b": [1], "c": [1]}}"#),
        &["4 is not a prime"],
    );
    assert_says(
        constrained(r#"{"kind": "linear", "field": 2, "vectors": {"a": [1], "b": [], "c": [1]}}"#),
        &["\"a\" and \"b\" differ"],
    );
    assert_says(
        constrained(r#"{"kind": "laminar", "classes": [], "slots": []}"#),
        &["line 2", "takes the key `classes`"],
    );
    assert_says(constrained(r#"{"kind": "cubic"}"#), &["unknown kind \"cubic\""]);
}

#[test]
fn malformed_json_is_refused_with_its_place_and_cause() {
    let with_left = |left: &str| {
        market(&format!("{{\"format\": 1,\n\"left\": {left},\n\"right\": {{\"optics\": {{}}}}}}"))
    };
    assert_says(
        with_left(r#"{"s": {"prefers": ["optcis"]}}"#),
        &["market: line 2, column 29", "did you mean \"optics\"?"],
    );
    assert_says(with_left(r#"{"s": {"prefer": []}}"#), &["line 2", "unknown key `prefer`"]);
    assert_says(
        with_left(r#"{"s": {"constraint": {"kind": "linear", "feild": 2}}}"#),
        &["unknown key `feild`", "`field`"],
    );
    assert_says(
        with_left(r#"{"s": {"capacity": 1, "capacity": 2}}"#),
        &["duplicate key `capacity`"],
    );
    assert_says(with_left(r#"{"s": {}, "s": {}}"#), &["line 2", "\"s\" is declared twice"]);
    assert_says(
        with_left(r#"{"s": {"prefers": ["optics", "optics"]}}"#),
        &["applicant \"s\"", "twice"],
    );
    assert_says(with_left(r#"{"s": {"prefers": [[["optics"]]]}}"#), &["line 2", "expected a name"]);
    assert_says(with_left(r#"{"s": {"capacity": -1}}"#), &["a whole number"]);
    assert_says(with_left(r#"{"s": {"capacity": 1.5}}"#), &["a whole number"]);
    assert_says(with_left(r#"{"s": {"minimum": 2}}"#), &["minimum 2", "capacity 1"]);
    assert_says(with_left(r#"{"s": ["optics"]}"#), &["expected an object"]);
    assert_says(with_left(r#"{"s": {},}"#), &["not valid JSON", "trailing comma"]);
    assert_says(market(r#"{"couples": [], "format": 2}"#), &["format 2 is newer"]);
    assert_says(market(" \n"), &["empty"]);
    let foreign = r#"{"contracts": {"c": ["s", "p"]}, "left": {"s": {}, "t": {"prefers": ["c"]}}, "right": {"p": {}}}"#;
    assert_says(market(foreign), &["applicant \"t\"", "belongs to \"s\""]);
}

#[test]
fn a_malformed_partition_file_is_refused_with_its_place_and_cause() {
    let changed = |from: &str, to: &str| market(&PARTITION.replacen(from, to, 1));
    assert_says(
        changed("a1:b1,b2;", "a1:b1 b2;"),
        &["line 8, column 7", "expected \",\" or \";\", found \"b2;\""],
    );
    assert_says(changed("a1:b1,b2;", "a1:b1,b22;"), &["line 8, column 7", "did you mean \"b2\"?"]);
    assert_says(changed("a1:b1,b2;", "a2:b1;"), &["two lists"]);
    assert_says(changed("a3;\n@End", "a3;"), &["line 2", "@PartitionA is not closed"]);
    assert_says(changed("(2)", "(two)"), &["whole number"]);
    assert_says(changed("@PreferenceListsB", "@PreferenceListsA"), &["appears twice"]);
}

#[test]
fn edge_cases_are_ordinary() {
    let empty = market(r#"{"format": 1, "left": {}, "right": {}}"#).unwrap();
    let closed = market("@PartitionA a, b (0); @End @PartitionB x (0), y; @End @PreferenceListsA a: x, y; b: y; @End @PreferenceListsB x: a; y: b, a; @End").unwrap();
    let crowded = Market::new(
        Generator::new(7, 2).capacity(2).tastes(Tastes::Identical).generate().unwrap(),
        Ties::Refuse,
    )
    .unwrap();
    for (rule, side) in [Rule::Stable, Rule::Popular, Rule::Largest]
        .into_iter()
        .flat_map(|rule| Side::BOTH.map(|side| (rule, side)))
    {
        assert!(solved(&empty, rule, side).is_empty());
        assert_eq!(solved(&closed, rule, side), ["a-y"]);
        let summary = allocated(&crowded, rule, side).summary().clone();
        assert_eq!(
            (summary.side(Side::Left).unplaced(), summary.side(Side::Right).free_seats()),
            (3, 0)
        );
    }
}

#[test]
fn writing_and_reading_back_is_the_identity() {
    let families = [Family::Laminar, Family::Transversal, Family::Graphic, Family::Linear];
    let generated = families.map(|family| {
        Generator::new(30, 5).choices(3).minimum(1).family(Some(family)).generate().unwrap()
    });
    for market in
        generated.iter().chain([&description(PARTITION).unwrap(), &Description::default()])
    {
        assert_eq!(
            &Description::read(Input::new("", written(market, MarketFormat::Json))).unwrap(),
            market
        );
    }
    // Large enough to be read in pieces, on several threads.
    for market in [
        description(PARTITION).unwrap(),
        Description::default(),
        Generator::new(6000, 70).generate().unwrap(),
    ] {
        for format in [MarketFormat::Json, MarketFormat::Partition] {
            assert_eq!(
                Description::read(Input::new("", written(&market, format))).unwrap(),
                market
            );
        }
    }
    assert_eq!(
        MarketFormat::Partition.write(&generated[0], Vec::new()).unwrap_err().kind(),
        ErrorKind::Unsupported
    );
}

#[test]
fn a_saved_market_has_the_same_answers_as_the_one_in_memory() {
    fn property(pair: AnyPair) {
        let (left, right) = pair.into_parts();
        let core = popular::Market::new(left, right).unwrap();
        let saved = written(&matching_market::describe(&core).unwrap(), MarketFormat::Json);
        let market =
            Market::new(Description::read(Input::new("", saved)).unwrap(), Ties::Refuse).unwrap();
        let answer = market.solve(Rule::Popular, Side::Right).unwrap();
        let contracts = answer
            .matching()
            .iter()
            .map(|pair| market.contract(pair).unwrap()[1..].parse::<u32>().unwrap());
        assert_eq!(
            &contracts.collect::<popular::matroid_core::ElementSet>(),
            popular::solve(&core, Rule::Popular, Side::Right).unwrap().matching()
        );
    }
    check(200, 8, property as fn(_));
}

#[test]
fn a_lottery_is_fair_repeatable_and_pinned() {
    let text = "@PartitionA a, b, c; @End @PartitionB x; @End @PreferenceListsA a: x; b: x; c: x; @End @PreferenceListsB x: (a, b, c); @End";
    let winner = |seed| {
        solved(
            &Market::new(description(text).unwrap(), Ties::Lottery(Lottery::Seed(seed))).unwrap(),
            Rule::Stable,
            Side::Left,
        )[0]
        .replace("-x", "")
    };
    let winners: String = (0..900).map(winner).collect();
    assert!(
        ['a', 'b', 'c'].iter().all(|&name| (250..350).contains(&winners.matches(name).count()))
    );
    // A published seed must give the same allocation for ever.
    assert_eq!(&winners[..20], "aaccbccacaabccaabbbc");
    assert_says(
        Market::new(description(text).unwrap(), Ties::Refuse),
        &["place \"x\"", "\"a\" and \"b\" are tied"],
    );
}

#[test]
fn weights_that_share_no_unit_keep_all_their_digits() {
    let weights = ["0.000000000000000000000000001", "-7000000000000000000000000001", "0.5"];
    let [x, y, z] = weights;
    let market = description(&format!(
        r#"{{"format": 1, "right": {{"x": {{}}, "y": {{}}, "z": {{}}}},
            "left": {{"a": {{"prefers": ["x", "y", "z"], "weights": {{"z": {z}, "y": {y}, "x": {x}}}}}}}}}"#
    ))
    .unwrap();
    let kept = market.agent(Side::Left, "a").unwrap().weights().map(|it| it.1.to_string());
    assert_eq!(Vec::from_iter(kept), weights);
}

#[test]
fn markets_that_differ_in_a_weight_or_a_quota_are_unequal() {
    let with = |weight: u32, max: u32| {
        let market = serde_json::json!({
            "format": 1,
            "left": {"a": {"prefers": ["x"], "weights": {"x": weight}}},
            "right": {"x": {"prefers": ["a"], "capacity": 3}},
            "round": {"quotas": [
                {"side": "right", "max": max, "groups": [{"name": "all", "members": ["a"]}]}
            ]},
        });
        description(&market.to_string()).unwrap()
    };
    assert_eq!(with(1, 1), with(1, 1));
    assert_ne!(with(1, 1), with(2, 1));
    assert_ne!(with(1, 1), with(1, 2));
}

#[test]
fn the_name_of_a_class_is_never_parsed() {
    let name = "at most = one physicist";
    let class = format!(r#"{{"name": "{name}", "members": ["a", "b"], "max": 1}}"#);
    let market = constrained(&format!(r#"{{"kind": "laminar", "classes": [{class}]}}"#)).unwrap();
    let allocation = allocated(&market, Rule::Stable, Side::Left);
    let (side, agent) = market.identify(None, "b").unwrap();
    let explanation = allocation.explainer().unwrap().explain(side, agent);
    assert!(explanation.to_string().contains(&format!("\"{name}\"")), "{explanation}");
    assert!(!explanation.message().unwrap().unwrap().contains("physicist"));
}
