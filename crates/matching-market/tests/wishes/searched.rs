//! A round that is too large for the integer program, and whose optimum is known all the same: it is
//! many small ones side by side.

use std::ops::ControlFlow;

use matching_market::{
    Aim, Aims, Allocation, Budget, ErrorKind, Market, Optimality, Request, Rule, Ties,
};
use serde_json::{Map, Value, json};

use crate::common::{data, description};

const COPIES: usize = 6;

/// The same JSON, with a prefix on every name. Names are the strings and keys that end in a digit.
fn renamed(value: &Value, prefix: &str) -> Value {
    let name = |text: &str| match text.ends_with(|c: char| c.is_ascii_digit()) {
        true => format!("{prefix}{text}"),
        false => text.to_owned(),
    };
    match value {
        Value::String(text) => name(text).into(),
        Value::Array(items) => items.iter().map(|item| renamed(item, prefix)).collect(),
        Value::Object(fields) => {
            Map::from_iter(fields.iter().map(|(key, it)| (name(key), renamed(it, prefix)))).into()
        }
        other => other.clone(),
    }
}

/// The market, with its best size and sum of ranks.
fn all_vectors() -> (Market, [usize; 2]) {
    let text = std::fs::read_to_string(data("vectors").join("plans.jsonl")).unwrap();
    let (mut all, mut optimum) =
        (json!({"left": {}, "right": {}, "together": [], "apart": []}), [0; 2]);
    for (at, line) in text.repeat(COPIES).lines().enumerate() {
        let vector: Value = serde_json::from_str(line).unwrap();
        for (key, part) in renamed(&vector["market"], &format!("{at}-")).as_object().unwrap() {
            match (all.get_mut(key), part.clone()) {
                (Some(Value::Object(agents)), Value::Object(more)) => agents.extend(more),
                (Some(Value::Array(groups)), Value::Array(more)) => groups.extend(more),
                _ => assert_eq!(key, "format"),
            }
        }
        for (sum, key) in optimum.iter_mut().zip(["size", "ranks"]) {
            *sum += vector[key].as_u64().unwrap() as usize;
        }
    }
    (Market::new(description(&all.to_string()).unwrap(), Ties::Listed).unwrap(), optimum)
}

fn request() -> Request {
    Request::new().with_rule(Rule::Best(Aims::default()))
}

fn values(allocation: &Allocation) -> [usize; 2] {
    let ranks = Vec::from_iter(allocation.placements().map(|pair| pair.ranks[0].unwrap()));
    [ranks.len(), ranks.iter().sum()]
}

#[test]
fn the_search_alone_comes_close_to_the_optimum_and_its_bound_covers_that() {
    let (market, [size, ranks]) = all_vectors();
    let allocation = market.allocate(&request()).unwrap();
    let found = values(&allocation);
    assert!(1000 * found[0] >= 998 * size && 100 * found[1] <= 101 * ranks, "{found:?}");
    let Some(Optimality::Open(gap)) = allocation.optimality() else { panic!("nothing proves it") };
    assert!(!gap.is_cut_short);
    let distance = match gap.aim {
        Aim::Size => size - found[0],
        _ if found[0] == size => found[1] - ranks,
        _ => panic!("the size is said to be settled: {gap:?}"),
    };
    assert!(distance <= gap.at_most.unwrap() as usize, "{gap:?}");
}

#[test]
fn a_search_reports_its_steps_often_and_ends_when_it_is_cancelled() {
    let (mut last, mut longest) = (0, 0);
    let mut budget = Budget::unlimited().with_observer(|steps| {
        longest = longest.max(steps - std::mem::replace(&mut last, steps));
        if steps < 10_000_000 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    let outcome = all_vectors().0.allocate_within(&request(), &mut budget);
    drop(budget);
    assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Stopped);
    assert!(longest < 200_000 && last < 10_200_000, "{longest} steps at once, and {last} in all");
}
