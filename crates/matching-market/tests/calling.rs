//! What a program that depends on this crate reaches for.

use std::error::Error as _;
use std::fmt::{Debug, Display};
use std::io;
use std::str::FromStr;

use matching_market::popular::verify::Notion;
use matching_market::{
    Builder, Description, ElementSet, ErrorKind, Input, Lottery, Market, MarketFormat, Matching,
    Rule, Side, Ties,
};
use matroid_core::arbitrary::Choices;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::json;

fn labs() -> Description {
    let mut builder = Builder::new();
    builder.agent(Side::Left, "Ada").tie(["optics", "robotics"]).weight("optics", 3);
    builder.agent(Side::Left, "Ben").prefers(["optics"]);
    builder.agent(Side::Right, "optics").prefers(["Ben", "Ada"]).capacity(2).minimum(1);
    builder.agent(Side::Right, "robotics").prefers(["Ada"]);
    builder.build().unwrap()
}

#[track_caller]
fn spelled<T>(value: T, text: &str)
where
    T: Debug + Display + FromStr + PartialEq + Serialize + DeserializeOwned,
{
    assert_eq!(format!("{value:#}"), text);
    assert_eq!(text.parse().ok().as_ref(), Some(&value));
    assert_eq!(serde_json::to_value(&value).unwrap(), json!(text));
    assert_eq!(serde_json::from_value::<T>(json!(text)).unwrap(), value);
    assert!(format!("{text} x").parse::<T>().is_err());
}

#[test]
fn settings_come_back_from_their_text() {
    spelled(Side::Right, "right");
    spelled(Rule::Stable, "stable");
    spelled(Rule::OneSided, "one-sided");
    spelled(Rule::Levels(3), "levels 3");
    spelled(Rule::Best("size,greedy".parse().unwrap()), "best size,greedy");
    spelled(Notion::WeaklyDefendable, "weakly defendable");
    spelled(Ties::Listed, "listed");
    spelled(Ties::Lottery(Lottery::Seed(7)), "lottery 7");
    spelled(Ties::Keep(Lottery::Seed(0)), "keep 0");
    spelled(Ties::default(), "keep");
    let by_name = Ties::Lottery(Lottery::Draw("spring 7".to_owned()));
    assert_eq!(by_name.to_string().parse(), Ok(by_name));
    assert_eq!("super-popular".parse(), Ok(Notion::SuperPopular));
    let set = ElementSet::from([1, 70]);
    assert_eq!(serde_json::to_value(&set).unwrap(), json!([1, 70]));
    assert_eq!(serde_json::from_value::<ElementSet>(json!([70, 1])).unwrap(), set);
}

#[test]
fn a_description_shows_its_agents_and_can_be_changed() {
    let description = labs();
    let ada = description.agent(Side::Left, "Ada").unwrap();
    assert_eq!(Vec::from_iter(ada.tiers()), [["optics", "robotics"]]);
    assert_eq!(Vec::from_iter(ada.weights()), [("optics", 3.into())]);
    let optics = description.agents(Side::Right).next().unwrap();
    assert_eq!((optics.name(), optics.capacity(), optics.minimum()), ("optics", Some(2), 1));

    let mut builder = Builder::from(description);
    builder.agent(Side::Left, "Cy").prefers(["robotics"]);
    builder.find(Side::Right, "robotics").unwrap().clear_list().prefers(["Cy"]);
    let market = Market::new(builder.build().unwrap(), Ties::Listed).unwrap();
    let robotics = market.find(Side::Right, "robotics").unwrap();
    let partners = market.partners(Side::Right, robotics).map(|it| market.name(Side::Left, it.1));
    assert_eq!(Vec::from_iter(partners), ["Cy"]);
}

#[test]
fn a_description_survives_the_trip_through_a_builder() {
    let mut choices = Choices::new(8);
    let json = |description: &Description| crate::common::written(description, MarketFormat::Json);
    for _ in 0..300 {
        let drawn = crate::common::drawn::draw(6, &mut |bound| choices.below(bound)).description;
        assert_eq!(json(&Builder::from(drawn.clone()).build().unwrap()), json(&drawn));
    }
}

#[test]
fn a_market_finds_pairs_and_partners_by_name() {
    let market = Market::new(labs(), Ties::Listed).unwrap();
    let optics = market.find(Side::Right, "optics").unwrap();
    let expected = ["Ben", "Ada"].map(|name| {
        let row = market.read_matching(Input::new("", format!("{name},optics"))).unwrap();
        (row.pairs().iter().next().unwrap(), market.find(Side::Left, name).unwrap())
    });
    assert_eq!(Vec::from_iter(market.partners(Side::Right, optics)), expected);
}

#[test]
fn a_foreign_element_makes_no_matching() {
    let market = Market::new(labs(), Ties::Listed).unwrap();
    assert_eq!(Matching::new(&market, &[0, 3].into()).unwrap_err().kind(), ErrorKind::Invalid);
}

#[test]
fn a_failed_read_has_its_source() {
    let error = Input::open("no such file.json").unwrap_err();
    let source = error.source().and_then(|source| source.downcast_ref::<io::Error>());
    assert_eq!(source.map(io::Error::kind), Some(io::ErrorKind::NotFound));
}

#[test]
fn values_and_errors_can_cross_threads() {
    use matching_market::popular::{self, kernel, matroid_core};
    use matching_market::{Certificate, Finding, Source, lexpop, reading};

    // These hold at compile time.
    fn shared<T: Clone + std::fmt::Debug + Send + Sync + 'static>() {}
    fn error<T: std::error::Error + Send + Sync + 'static>() {}
    shared::<(Source, matching_market::Tables, reading::Inspection, Builder, Description)>();
    shared::<(Market, popular::Market, Certificate, Finding, lexpop::Instance)>();
    error::<matching_market::Error>();
    error::<matching_market::ParseError>();
    error::<popular::Error>();
    error::<kernel::Error>();
    error::<matroid_core::Error>();
    error::<lexpop::Error>();

    let market = crate::common::market(
        r#"{"left": {"a": {"prefers": ["x"]}}, "right": {"x": {"prefers": ["a"]}}}"#,
    )
    .unwrap();
    let solve = || market.solve(Rule::Popular, Side::Left).unwrap();
    let answers = std::thread::scope(|scope| [scope.spawn(solve).join().unwrap(), solve()]);
    assert_eq!(std::collections::HashSet::from(answers).len(), 1);
}
