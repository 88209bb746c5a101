//! Fixing, withdrawing and filling, against the same market with every pair listed.

use crate::common::{allocated, assert_says, csv, description, drawn, pairs, read_pairs, written};
use matching_market::{
    Allocation, Description, Element, ElementSet, Input, Market, MarketFormat, Request, Rule, Side,
    Tables, Ties,
};
use matroid_core::arbitrary::Choices;

fn stable_and_filled(market: &Market) -> Allocation {
    market.allocate(&Request::new().with_rule(Rule::Stable).with_fill(true)).unwrap()
}

/// The pairs of a file in another market, whatever marks they have.
fn unmarked(market: &Market, csv: &str) -> ElementSet {
    read_pairs(market, Input::new("", csv.replace("placed_by", "remark"))).unwrap()
}

/// The most of these left agents who can each be given one more pair.
fn most_placed(market: &Market, matching: &ElementSet, waiting: &[&[Element]]) -> usize {
    let Some((own, others)) = waiting.split_first() else { return 0 };
    let larger = own
        .iter()
        .map(|&pair| matching.with(pair))
        .filter(|set| market.core().check_matching(set).is_ok());
    larger
        .map(|set| 1 + most_placed(market, &set, others))
        .fold(most_placed(market, matching, others), usize::max)
}

/// Fills, and compares with exhaustive search in the market where everyone lists everyone.
fn assert_fills_the_most(description: Description, complete: Description) -> usize {
    let (market, complete) = (
        Market::new(description, Ties::Listed).unwrap(),
        Market::new(complete, Ties::Listed).unwrap(),
    );
    let before = unmarked(&complete, &csv(&allocated(&market, Rule::Stable, Side::Left)));
    let allocation = stable_and_filled(&market);
    let file = csv(&allocation);
    let after = unmarked(&complete, &file);
    let agents = complete.core().side(Side::Left).agents();
    let waiting = Vec::from_iter(
        agents.filter(|agent| agent.share(&before).next().is_none()).map(|agent| agent.list()),
    );
    assert!(before.is_subset(&after));
    assert_eq!(after.len() - before.len(), most_placed(&complete, &before, &waiting), "{file}");
    let again = market.read_matching(Input::new("", file)).unwrap();
    assert_eq!(again.pairs(), allocation.matching().pairs());
    assert_eq!(again.filled(), allocation.filled());
    after.len() - before.len()
}

fn listing_everyone(tables: Tables) -> Description {
    tables.unlisted_last(Side::Left).unlisted_last(Side::Right).read().unwrap()
}

#[test]
fn filling_places_as_many_as_any_completion_under_every_family() {
    let (mut choices, mut filled) = (Choices::new(3), 0);
    for _ in 0..1500 {
        let text = written(
            &drawn::draw(5, &mut |bound| choices.below(bound)).description,
            MarketFormat::Json,
        );
        let mut json: serde_json::Value = serde_json::from_slice(&text).unwrap();
        let names = |side: &str| Vec::from_iter(json[side].as_object().unwrap().keys().cloned());
        let (left, right) = (names("left"), names("right"));
        left.iter()
            .filter(|_| choices.below(3) > 0)
            .for_each(|name| json["left"][name]["prefers"] = serde_json::json!([]));
        let all = left.iter().flat_map(|a| right.iter().map(move |b| [a, b]));
        json["forbidden"] =
            serde_json::json!(Vec::from_iter(all.filter(|_| choices.below(4) == 0)));
        let tables = Tables::new().market(Input::new("", json.to_string()));
        filled += assert_fills_the_most(tables.clone().read().unwrap(), listing_everyone(tables));
    }
    assert!(filled > 1000, "{filled}");
}

#[test]
fn filling_heeds_the_quotas_vetoes_and_supervisors_of_tables_even_after_conversion() {
    let mut choices = Choices::new(4);
    for case in 0..600 {
        let mut pick = |bound| choices.below(bound);
        let mut form = "Name,Major,Never,Choice 1\n".to_owned();
        for at in 0..6 {
            let choice =
                if at < 3 || pick(4) == 0 { format!("p{}", at % 3) } else { String::new() };
            form += &format!(
                "s{at},{},{},{choice}\n",
                ["Art", "Law"][pick(2)],
                ["", "p0", "p1", "p2"][pick(4)]
            );
        }
        let seats =
            String::from_iter((0..3).map(|at| format!("p{at},{},t{}\n", 1 + pick(3), pick(2))));
        let mut tables = Tables::new()
            .preferences(Side::Left, Input::new("form", form))
            .capacities(None, Input::new("seats", format!("Project,Seats,Supervisor\n{seats}")))
            .reading("--column left.choices=D --column left.veto=Never".parse().unwrap())
            .quota("Major", None, 1);
        if case % 2 == 0 {
            tables = tables.supervisors(Input::new(
                "loads",
                format!("t0,{}\nt1,{}\n", 1 + pick(4), 1 + pick(4)),
            ));
        }
        let read = tables.clone().read().unwrap();
        let converted =
            Description::read(Input::new("", written(&read, MarketFormat::Json))).unwrap();
        let complete = listing_everyone(tables);
        assert_eq!(
            assert_fills_the_most(read, complete.clone()),
            assert_fills_the_most(converted, complete)
        );
    }
}

#[test]
fn the_emptiest_places_fill_first_and_those_who_answered_go_first() {
    let fill = |seats: &str| {
        let tables = Tables::new()
            .preferences(Side::Left, Input::new("", "Name,Choice 1\nc,x\nd,x\n"))
            .roster(Input::new("", "Name\na\nb\nc\nd\n"))
            .capacities(None, Input::new("", seats));
        let market = Market::new(tables.read().unwrap(), Ties::Listed).unwrap();
        Vec::from_iter(stable_and_filled(&market).filled().iter().map(|pair| {
            format!("{}-{}", market.name(Side::Left, pair.agent(Side::Left)), pair.place())
        }))
    };
    assert_eq!(fill("x,1\ny,1\n"), ["d-y"]);
    assert_eq!(fill("x,3\ny,3\nz,3\n"), ["a-y", "b-z"]);
}

const LABS: &str = r#"{"left": {"a": {"prefers": ["x"]}, "b": {"prefers": ["x", "y"]}, "c": {}},
    "right": {"x": {"prefers": ["a", "b"]}, "y": {"prefers": ["b"], "minimum": 1}}}"#;

#[test]
fn a_fixed_pair_needs_no_list_and_must_fit() {
    let fixing = |rows: &str| {
        description(LABS)
            .unwrap()
            .fix(&crate::common::named(Input::new("fixed.csv", rows)))
            .unwrap()
    };
    let fixed = fixing("c,x\n");
    assert_eq!(
        description(std::str::from_utf8(&written(&fixed, MarketFormat::Json)).unwrap()).unwrap(),
        fixed
    );
    let market = Market::new(fixed, Ties::Listed).unwrap();
    for rule in [Rule::Stable, Rule::Popular, Rule::Best(Default::default())] {
        assert_eq!(
            csv(&allocated(&market, rule, Side::Left)),
            "left,right,left_rank,right_rank,placed_by\nb,y,2,1,\nc,x,,,fixed\n"
        );
    }
    assert_says(
        market.read_matching(Input::new("", "a,x\n")),
        &["lacks the fixed pair \"c\" with \"x\""],
    );
    assert_says(
        Market::new(fixing("c,x\na,x\n"), Ties::Listed),
        &["fixed pairs", "\"x\"", "\"a\", \"c\""],
    );
    let forbidden = crate::common::forbidding(fixing("c,x\n"), Input::new("", "c,x\n")).unwrap();
    assert_says(Market::new(forbidden, Ties::Listed), &["\"c\" with \"x\" is forbidden"]);
}

#[test]
fn a_fixed_pair_that_nobody_listed_counts_towards_quotas_and_projects() {
    let tables = Tables::new()
        .preferences(Side::Left, Input::new("", "Name,Major,Choice 1\na,Art,p\nb,Art,\nc,Law,\n"))
        .capacities(None, Input::new("", "Project,Seats,Supervisor\np,2,Roe\nq,1,Roe\n"))
        .supervisors(Input::new("", "Roe,3\n"))
        .quota("Major", None, 1);
    let solved = |rows: &str| {
        let market = Market::new(
            tables.clone().read()?.fix(&crate::common::named(Input::new("", rows)))?,
            Ties::Listed,
        )?;
        Ok(pairs(&market, market.solve(Rule::Popular, Side::Left)?.matching()))
    };
    assert_eq!(solved("b,p\n"), Ok(vec!["b-p".to_owned()]));
    assert_eq!(solved("c,q\n"), Ok(vec!["a-p".to_owned(), "c-q".to_owned()]));
    assert_says(solved("b,q\nc,q\n"), &["fixed pairs do not fit"]);
}

#[test]
fn those_who_withdrew_are_not_unplaced_and_the_others_keep_their_ranks() {
    let without = |name| description(LABS).unwrap().without(name);
    let description = without("a").unwrap().without("y").unwrap();
    let again =
        Description::read(Input::new("", written(&description, MarketFormat::Json))).unwrap();
    assert_eq!(again, description);
    let request = crate::common::keeping(Input::new("", "a,x\nb,y\n"));
    let allocation = Market::new(again, Ties::Listed).unwrap().allocate(&request).unwrap();
    assert_eq!(csv(&allocation), "left,right,left_rank,right_rank\nb,x,1,2\n");
    let summary = allocation.summary();
    assert_eq!(Side::BOTH.map(|side| summary.side(side).unplaced()), [1, 0]);
    assert!(
        summary.to_string().contains("\"b\" from \"y\" to \"x\"")
            && allocation.shortfall().is_none()
    );
    assert_says(without("bb"), &["did you mean \"b\"?"]);
}
