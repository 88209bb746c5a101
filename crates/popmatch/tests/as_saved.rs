//! Made-up tables as form tools and spreadsheets save them. The right readings are model-labelled.
//!
//! Each folder of `data/as-saved`, `data/misread` and `data/questions` has a `case.json`, whose runs are `popmatch convert` in that folder.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use crate::common::{Folder, Run};
use serde::Deserialize;
use serde_json::{Value, json};

type Tiers = Vec<BTreeSet<String>>;

#[derive(Default, Deserialize)]
#[serde(default)]
struct Case {
    args: Vec<String>,
    /// Pairs that are forbidden, or that not both sides list.
    forbidden: BTreeSet<(String, String)>,
    may_stop: bool,
    must_stop: bool,
    /// Patterns for standard error. A run that may stop, and gives the right answer, need not say them.
    says: Vec<String>,
    never_says: Vec<String>,
    /// `left` has every left list. The other keys of [`Written::fact`] cover the agents that they
    /// name, and null means that there is no such agent.
    #[serde(flatten)]
    answers: BTreeMap<String, BTreeMap<String, Value>>,
}

/// The market file that a run wrote.
struct Written(Value);

fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

/// A list in which an inner array is a tie. A name counts where it first stands, unless it is `skipped`.
fn tiers(list: &Value, name: impl Fn(&str) -> String, mut skipped: BTreeSet<String>) -> Tiers {
    let tier = |entry: &Value| {
        let entries = if entry.is_array() { items(entry) } else { std::slice::from_ref(entry) };
        let names = entries.iter().map(|entry| name(entry.as_str().unwrap()));
        BTreeSet::from_iter(names.filter(|name| skipped.insert(name.clone())))
    };
    items(list).iter().map(tier).filter(|tier| !tier.is_empty()).collect()
}

impl Written {
    /// The project or the student that an entry of a side's list stands for.
    fn partner(&self, side: &str, entry: &str) -> String {
        let parts = items(&self.0["contracts"][entry]);
        let part = if side == "left" { parts.last() } else { parts.first() };
        part.and_then(Value::as_str).unwrap_or(entry).to_owned()
    }

    fn list(&self, side: &str, name: &str, skipped: BTreeSet<String>) -> Option<Tiers> {
        let agent = self.0[side].get(name)?;
        Some(tiers(&agent["prefers"], |entry| self.partner(side, entry), skipped))
    }

    /// One of `capacity`, `minimum`, `left_capacity` and `left_minimum`. A project's capacity is a class.
    fn fact(&self, key: &str, name: &str) -> Value {
        let (side, key) = key.split_once('_').unwrap_or(("right", key));
        if let Some(agent) = self.0[side].get(name) {
            return agent.get(key).cloned().unwrap_or(json!(u8::from(key == "capacity")));
        }
        let supervisors = self.0["right"].as_object().unwrap().values();
        let mut classes = supervisors.flat_map(|agent| items(&agent["constraint"]["classes"]));
        classes.find(|class| class["name"] == name).map_or(Value::Null, |it| it["max"].clone())
    }
}

impl Case {
    fn check_forbidden(&self, market: &Written) {
        let forbidden = BTreeSet::from_iter(items(&market.0["forbidden"]).iter().map(|pair| {
            let [left, right] = [0, 1].map(|at| pair[at].as_str().unwrap());
            (left.to_owned(), market.partner("left", right))
        }));
        assert!(forbidden.is_subset(&self.forbidden), "{forbidden:?} are forbidden");
        for (left, right) in self.forbidden.difference(&forbidden) {
            let lists = |side, name, other| {
                Some(market.list(side, name, [].into())?.iter().any(|tier| tier.contains(other)))
            };
            let is_possible = lists("left", left, right) == Some(true)
                && lists("right", right, left) != Some(false);
            assert!(!is_possible, "{left} and {right} may be matched");
        }
    }

    fn check_answers(&self, market: &Written) {
        if let Some(wanted) = self.answers.get("left") {
            let found = BTreeSet::from_iter(market.0["left"].as_object().unwrap().keys());
            assert_eq!(found, wanted.keys().collect());
        }
        for (key, agents) in &self.answers {
            for (name, wanted) in agents {
                if key != "left" && key != "right" {
                    assert_eq!(&market.fact(key, name), wanted, "{key} of {name}");
                    continue;
                }
                let pairs =
                    self.forbidden.iter().map(|(a, b)| if key == "left" { (a, b) } else { (b, a) });
                let barred =
                    BTreeSet::from_iter(pairs.filter(|it| it.0 == name).map(|it| it.1.clone()));
                let wanted =
                    wanted.is_array().then(|| tiers(wanted, str::to_owned, barred.clone()));
                assert_eq!(market.list(key, name, barred), wanted, "the list of {name}");
            }
        }
    }

    fn check(&self, folder: &Folder) {
        let run = Run::of(folder.command("convert").args(&self.args));
        if run.code == 0 {
            assert!(!self.must_stop, "it must stop");
            let market = Written(serde_json::from_str(&run.out).unwrap());
            self.check_forbidden(&market);
            self.check_answers(&market);
        } else {
            let may_stop = self.may_stop || self.must_stop;
            assert!(
                may_stop && run.code == 2 && !run.err.contains("unexpected argument"),
                "{run:?}"
            );
        }
        let is_said = |pattern: &String| {
            regex_lite::Regex::new(&format!("(?i){pattern}")).unwrap().is_match(&run.err)
        };
        let is_excused = run.code == 0 && self.may_stop && !self.answers.is_empty();
        assert!(is_excused || self.says.iter().all(is_said), "{:?} in {run:?}", self.says);
        assert!(!self.never_says.iter().any(is_said), "{:?} in {run:?}", self.never_says);
    }
}

/// Checks each case of a set, and counts their runs.
fn check_all(set: &str) -> usize {
    let folders = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data").join(set).read_dir();
    let mut runs = 0;
    for name in folders.unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap()) {
        let folder = Folder::data(&format!("{set}/{name}"));
        let file: Value = serde_json::from_str(&folder.read("case.json")).unwrap();
        for (at, case) in items(&file["runs"]).iter().enumerate() {
            println!("{name}, run {}", at + 1);
            Case::deserialize(case).unwrap().check(&folder);
            runs += 1;
        }
    }
    runs
}

#[test]
fn every_table_is_read_as_it_was_meant_or_stops_the_run() {
    assert!(check_all("as-saved") >= 131);
}

#[test]
fn no_table_that_invites_a_wrong_reading_gets_one() {
    assert!(check_all("misread") >= 22);
}

#[test]
fn a_table_in_doubt_gets_a_question_that_leads_on() {
    assert!(check_all("questions") >= 58);
}
