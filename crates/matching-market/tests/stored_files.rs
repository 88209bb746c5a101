//! Files of every released format, which every later version must open. The fixtures never change.

use matching_market::{
    Description, Input, Lottery, Market, MarketFormat, Request, Rule, Side, Ties,
};
use serde_json::Value;

fn stored(name: &str) -> Input {
    Input::open(format!("{}/tests/fixtures/format-1/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn market(name: &str, ties: Ties) -> Market {
    Market::new(Description::read(stored(name)).unwrap(), ties).unwrap()
}

/// Whether `whole` holds every key and value of `part`. It may spell defaults out.
fn holds(whole: &Value, part: &Value) -> bool {
    match (whole, part) {
        (_, Value::Object(part)) => part.iter().all(|(key, value)| holds(&whole[key], value)),
        (Value::Array(whole), Value::Array(part)) => {
            whole.len() == part.len()
                && whole.iter().zip(part).all(|(whole, part)| holds(whole, part))
        }
        _ => whole == part,
    }
}

#[track_caller]
fn assert_nothing_lost(name: &str, written: &[u8]) {
    let original = serde_json::from_str(&stored(name).into_string().unwrap()).unwrap();
    assert!(holds(&serde_json::from_slice(written).unwrap(), &original), "{name}");
}

#[test]
fn markets_of_format_1_open_whole() {
    for name in ["market.json", "minimums.json", "weights.json"] {
        let mut written = Vec::new();
        MarketFormat::Json.write(&Description::read(stored(name)).unwrap(), &mut written).unwrap();
        assert_nothing_lost(name, &written);
    }
}

#[test]
fn matchings_of_format_1_open_whole() {
    let market = market("market.json", Ties::Listed);
    for name in ["matching.csv", "matching.json", "matching.xlsx"] {
        let matching = market.read_matching(stored(name)).unwrap();
        let contracts =
            Vec::from_iter(matching.pairs().iter().filter_map(|pair| market.contract(pair)));
        assert_eq!(contracts, ["a1", "a3", "b1", "b3", "z1", "z3"], "{name}");
    }
}

#[test]
fn certificates_of_format_1_open_whole_and_still_prove_their_rule() {
    let best = |aims: &str| Rule::Best(aims.parse().unwrap());
    for (name, of, ties, rule, proposer) in [
        ("popular.json", "market.json", Ties::Listed, Rule::Popular, Side::Left),
        ("stable.json", "market.json", Ties::Listed, Rule::Stable, Side::Right),
        ("levels.json", "market.json", Ties::Listed, Rule::Levels(3), Side::Left),
        ("largest.json", "market.json", Ties::Lottery(Lottery::Seed(7)), Rule::Largest, Side::Left),
        ("shortfall.json", "minimums.json", Ties::Listed, Rule::Popular, Side::Left),
        ("best.json", "minimums.json", Ties::Listed, best("size,generous"), Side::Left),
        (
            "heaviest.json",
            "weights.json",
            Ties::Listed,
            best("weights,greedy,even-right"),
            Side::Right,
        ),
    ] {
        let market = market(of, ties);
        let checked = market
            .allocation_from(&crate::common::certificate(stored(name)), &Request::new())
            .unwrap();
        let certificate = checked.certificate().unwrap();
        assert_eq!((certificate.rule(), certificate.proposer()), (rule, proposer));
        let mut written = Vec::new();
        checked.write_certificate(&mut written).unwrap();
        assert_nothing_lost(name, &written);
    }
}
