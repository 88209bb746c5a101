//! Markets from tables: every layout, every way of saving it, and what is refused.

use matching_market::reading::AgentSeen;
use matching_market::{
    Description, Error, ErrorKind, Input, Layout, Market, MarketFormat, Repeats, Rule, Side,
    Tables, Ties,
};

mod doubts;
mod exports;
mod extras;
mod layouts;
mod questions;
mod random;
mod stated;
mod workbooks;

use crate::common::{assert_says, data, description, resave, solved, written};

const MARKET: &str = r#"{"left": {
    "Zoë": {"prefers": ["Dance", "Café", "Film, stills"]}, "007": {"prefers": ["Film, stills", "Café"]},
    "12": {"prefers": ["Café"]}, "Max": {"prefers": ["Dance"]}, "Ola": {}},
  "right": {"Café": {"prefers": ["Zoë", "12", "007"], "capacity": 2}, "Dance": {"prefers": ["Zoë", "Max"]},
    "Film, stills": {"prefers": ["007", "Zoë"]}}}"#;

const LISTS: &str = "Student,Choice 1,Choice 2,Choice 3\nZoë,Dance,Café,\"Film, stills\"\n007,\"Film, stills\",Café,\n12,Café,,\nMax,Dance,,\nOla,,,\n";
const RANKS: &str =
    "Student,Café,Dance,\"Film, stills\"\nZoë,2,1,3\n007,2,,1\n12,1,,\nMax,NA,1,\nOla,,,\n";
const RIGHT: &str = "Workshop,Choice 1,Choice 2,Choice 3\nCafé,Zoë,12,007\nDance,Zoë,Max,\n\"Film, stills\",007,Zoë,\n";
const SEATS: &str = "Workshop,Seats\nCafé,2\nDance,1\n\"Film, stills\",1\n";

fn lefts() -> Vec<String> {
    let headed = |headings: &str| LISTS.replace("Choice 1,Choice 2,Choice 3", headings);
    let form = "ID,Start time,Email,Name,Your first choice?,Why is it your first choice?,2nd choice,Third choice,Comments
1,9/1/26,z@example.org,Zoë,Dance,fun,Café,\"Film, stills\",\n2,9/1/26,b@example.org,007,\"Film, stills\",,Café,N/A,hi
3,9/2/26,t@example.org,12,Café,,,,\n4,9/2/26,m@example.org,Max,Dance,,-,,\n5,9/3/26,o@example.org,Ola,,,,,\n";
    let grid = "Timestamp,Name,Rank them [Café],Rank them [Dance],\"Rank them [Film, stills]\"
9/1,Zoë,2nd choice,1st choice,3rd choice\n9/1,007,Preference 2,,Preference 1\n9/2,12,First,,\n9/2,Max,,1,\n9/3,Ola,,,\n";
    let one_cell = "Name,Your order\nZoë,\"Dance;Café;Film, stills;\"\n007,\"Film, stills;Café;\"\n12,Café;\nMax,Dance;\nOla,\n";
    let scores = "Student,Café,Dance,\"Film, stills\"\nZoë,0.5,1.25,0.125\n007,0.5,0,2\n12,0.5,,0\nMax,NA,0.5,0\nOla,0,0,0\n";
    let pairs = "Student,Workshop,Rank\nZoë,Café,2\nZoë,Dance,1\nZoë,\"Film, stills\",3\n007,Café,2\n007,\"Film, stills\",1\n12,Café,1\nMax,Dance,1\nOla,,\n";
    let fixed = [LISTS, RANKS, form, grid, one_cell, &one_cell.replace(';', ", "), scores, pairs]
        .map(str::to_owned);
    fixed
        .into_iter()
        .chain(
            [
                "Voorkeur 1,Voorkeur 2,Voorkeur 3",
                "0,1,2",
                "Workshop 1,Workshop 2,Workshop 3",
                "Favourite,Backup,If all else fails",
            ]
            .map(headed),
        )
        .collect()
}

const RIGHTS: [&str; 5] = [
    RIGHT,
    "Workshop,Zoë,007,12,Max\nCafé,0.9,0.1,0.5,0\nDance,0.9,0,0,0.2\n\"Film, stills\",0.3,0.4,0,0\n",
    "Student,Café,Dance,\"Film, stills\"\nZoë,1,1,2\n007,3,,1\n12,2,,\nMax,,2,\n",
    "Workshop,Student,Rank\nCafé,007,3\nCafé,Zoë,1\nCafé,12,2\nDance,Zoë,1\nDance,Max,2\n\"Film, stills\",007,1\n\"Film, stills\",Zoë,2\n",
    "Student,Workshop,Score\n007,Café,1\nZoë,Café,9\n12,Café,5\nZoë,Dance,2\nMax,Dance,1\n007,\"Film, stills\",7\nZoë,\"Film, stills\",2\n",
];

fn left(text: impl Into<Vec<u8>>) -> Tables {
    Tables::new().preferences(Side::Left, Input::new("left.csv", text))
}

fn three(files: [impl Into<Vec<u8>>; 3]) -> Tables {
    let [wishes, right, seats] = files;
    left(wishes)
        .preferences(Side::Right, Input::new("right.csv", right))
        .capacities(None, Input::new("seats.csv", seats))
}

fn notes(market: &Description) -> String {
    market
        .notes()
        .iter()
        .map(|note| format!("{}{note}\n", if note.is_warning() { "warning: " } else { "" }))
        .collect()
}

#[track_caller]
fn assert_notes(market: &Description, parts: &[&str]) {
    assert!(
        parts.iter().all(|part| notes(market).contains(part)),
        "{} lacks one of {parts:?}",
        notes(market)
    );
}

fn json(market: &Description) -> String {
    String::from_utf8(written(market, MarketFormat::Json)).unwrap()
}

#[track_caller]
fn assert_market(read: Result<Description, Error>, expected: &str, case: &str) {
    // Scores give weights as well as lists. Those have tests of their own, as the e-mail addresses have.
    let lists = |line: &str| {
        line.split(", \"weights\"").next().unwrap().trim_end_matches([' ', '}', ',']).to_owned()
    };
    let is_about_the_rest = |line: &String| {
        !["", "  \"round\": {"].contains(&&**line) && !line.starts_with("    \"emails\": [")
    };
    let json = |market: &Description| {
        Vec::from_iter(json(market).lines().map(lists).filter(is_about_the_rest))
    };
    assert_eq!(
        read.map(|market| json(&market)).map_err(|error| error.to_string()),
        Ok(json(&description(expected).unwrap())),
        "{case}"
    );
}

/// The lists of one side, as in "a: x > y = z".
fn lists_of(tables: Tables, side: Side) -> Result<Vec<String>, Error> {
    let inspection = tables.inspect()?;
    inspection.outcome().map_err(Error::clone)?;
    let list = |agent: AgentSeen| {
        let tiers = Vec::from_iter(agent.list.iter().map(|tier| tier.join(" = ")));
        format!("{}: {}", agent.name, tiers.join(" > "))
    };
    Ok(inspection.agents(side).map(list).collect())
}

#[track_caller]
fn assert_lists(tables: Tables, expected: &[&str]) {
    let lists = lists_of(tables, Side::Left).map_err(|error| error.to_string());
    assert_eq!(lists, Ok(expected.iter().map(ToString::to_string).collect()));
}

fn stating(tables: Tables, options: &str) -> Tables {
    tables.reading(options.parse().unwrap())
}

/// The tables after exactly so many questions, each with its first answer.
#[track_caller]
fn with_first_answers(tables: Tables, questions: usize) -> Tables {
    (0..questions).fold(tables, |tables, _| {
        let stop = tables.clone().read().unwrap_err();
        assert!(stop.question().is_some(), "{stop}");
        tables.reading(stop.remedies()[0].reading().clone())
    })
}

fn outcome(tables: Tables, rule: Rule) -> Vec<String> {
    solved(&Market::new(tables.read().unwrap(), Ties::Listed).unwrap(), rule, Side::Left)
}
