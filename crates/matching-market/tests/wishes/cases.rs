//! Single rounds with side constraints: the vectors, the odds, and what is refused.

use matching_market::{
    Aims, Allocation, Answer, Budget, Error, Input, Lottery, Market, Optimality, Request, Rule,
    Ties,
};
use serde_json::{Value, json};

use crate::common::{assert_says, data, description};

fn best() -> Request {
    Request::new().with_rule(Rule::Best(Aims::default()))
}

fn allocate(market: &Value, ties: Ties, request: &Request) -> Result<Allocation, Error> {
    Market::new(description(&market.to_string())?, ties)?.allocate(request)
}

/// Only one lab can run, and it takes two of the three.
fn labs() -> Value {
    let lab =
        json!({"prefers": [["Ada", "Ben", "Cy"]], "capacity": 2, "minimum": 2, "closable": true});
    let student = json!({"prefers": [["Bees", "Optics"]]});
    json!({
        "left": {"Ada": student, "Ben": student, "Cy": student},
        "right": {"Bees": lab, "Optics": lab},
    })
}

#[test]
fn every_vector_reaches_its_optimum() {
    let text = std::fs::read_to_string(data("vectors").join("plans.jsonl")).unwrap();
    for line in text.lines() {
        let vector: Value = serde_json::from_str(line).unwrap();
        let allocation = allocate(&vector["market"], Ties::Listed, &best()).unwrap();
        let ranks = Vec::from_iter(allocation.placements().map(|pair| pair.ranks[0].unwrap()));
        let found = [ranks.len(), ranks.iter().sum()].map(Value::from);
        assert_eq!(found, ["size", "ranks"].map(|key| vector[key].clone()), "{line}");
        assert!(!matches!(allocation.optimality(), Some(Optimality::Open(_))));
    }
    assert!(text.lines().count() >= 100);
}

#[test]
fn twins_have_equal_odds_of_a_seat_and_of_closing() {
    for ties in crate::common::LOTTERIES {
        let mut names = String::new();
        for seed in 0..300 {
            let allocation = allocate(&labs(), ties(seed), &best()).unwrap();
            names.extend(allocation.placements().map(|pair| pair.names[0]));
            names.extend(allocation.closed().map(|closed| closed.0));
        }
        // Each range is four standard deviations wide on either side.
        for (name, mean) in [("Ada", 200), ("Ben", 200), ("Cy", 200), ("Bees", 150)] {
            assert!(names.matches(name).count().abs_diff(mean) < 35, "{name}, {:?}", ties(0));
        }
    }
}

#[test]
fn twins_have_equal_odds_of_the_first_period() {
    let market = json!({
        "left": {"Ada": {"prefers": ["Kiln"]}, "Ben": {"prefers": ["Kiln"]}},
        "right": {"Kiln": {"prefers": [["Ada", "Ben"]]}},
        "round": {"periods": ["Mon", "Tue"]},
    });
    let on_monday = (0..200).filter(|&seed| {
        let allocation = allocate(&market, Ties::Keep(Lottery::Seed(seed)), &best()).unwrap();
        allocation.placements().any(|pair| pair.names[0] == "Ada" && pair.period == Some("Mon"))
    });
    assert!(on_monday.count().abs_diff(100) < 29);
}

#[test]
fn other_rules_take_nested_limits_and_refuse_the_rest() {
    let limited = |groups: Value| {
        let student = json!({"prefers": ["Kiln"]});
        json!({
            "left": {"Ada": student, "Ben": student, "Cy": student},
            "right": {"Kiln": {"prefers": ["Ben", "Ada", "Cy"], "capacity": 3, "limits": groups}},
        })
    };
    let pair = json!({"members": ["Ada", "Ben"], "max": 1});
    let nested = limited(json!([pair, {"members": ["Ada", "Ben", "Cy"], "max": 2}]));
    let crossing = limited(json!([pair, {"members": ["Ben", "Cy"], "max": 1}]));
    let placed = |market, request: &Request| {
        let allocation = allocate(market, Ties::Listed, request).unwrap();
        String::from_iter(allocation.placements().map(|pair| pair.names[0]))
    };
    assert_eq!(placed(&crossing, &best()), "AdaCy");
    for rule in [Rule::Stable, Rule::Popular, Rule::Largest] {
        let request = Request::new().with_rule(rule);
        assert_eq!(placed(&nested, &request), "BenCy");
        assert_says(allocate(&crossing, Ties::Listed, &request), &["cross", "--rule best"]);
        assert_says(allocate(&labs(), Ties::Listed, &request), &["closing", "need not exist"]);
    }
}

#[test]
fn wishes_that_contradict_the_fixed_pairs_are_named() {
    let mut market = labs();
    market["fixed"] = json!([["Ada", "Bees"], ["Ben", "Optics"]]);
    assert_says(allocate(&market, Ties::Listed, &best()), &["running with at least 2"]);
    market["fixed"] = json!([["Ada", "Bees"], ["Ben", "Bees"]]);
    market["together"] = json!([["Ada", "Cy"]]);
    assert_says(allocate(&market, Ties::Listed, &best()), &[r#"keeping "Ada", "Cy" together"#]);
    market["together"] = json!([["Ada", "Zed"]]);
    assert_says(
        allocate(&market, Ties::Listed, &best()),
        &["line 1", "no applicant named \"Zed\""],
    );
}

#[test]
fn a_certificate_holds_only_for_its_plan_and_its_wishes() {
    let (mut market, mut proof) = (labs(), Vec::new());
    let allocation = allocate(&market, Ties::Listed, &best()).unwrap();
    allocation.write_certificate(&mut proof).unwrap();
    let proof: Value = serde_json::from_slice(&proof).unwrap();
    let pairs = Vec::from_iter(allocation.placements().map(|pair| pair.names));
    let passes = |market: &Value, proof: &Value| {
        let market = Market::new(description(&market.to_string()).unwrap(), Ties::Listed).unwrap();
        let rows = String::from_iter(pairs.iter().map(|names| names.join(",") + "\n"));
        let files = [rows, proof.to_string()].map(|text| Input::new("file", text));
        let [rows, proof] = files;
        let finding = market.verify(
            &Request::new(),
            &crate::common::named(rows),
            Some(&crate::common::certificate(proof)),
            &mut Budget::unlimited(),
        );
        finding.is_ok_and(|finding| finding.answer() == Answer::Yes)
    };
    assert!(passes(&market, &proof));

    let mut all_open = proof.clone();
    for share in all_open["plan"].as_array_mut().unwrap() {
        (share["least"], share["cells"]) = (json!(0), json!([2]));
    }
    assert!(!passes(&market, &all_open));
    market["apart"] = json!([[pairs[0][0], pairs[1][0]]]);
    assert!(!passes(&market, &proof));
}
