//! Settings as data: in messages, and by name in a `Source`.

use std::path::Path;

use matching_market::{Input, Key, Market, Setting, Side, Source, Ties};

mod common;
use common::assert_says;

fn form() -> Source {
    let mut source = Source::new();
    let text = "Name,Grade,Choice 1,Choice 2\nAda,7,Kiln,Loom\nBen,9,Kiln,\n";
    source.add_file(Key::Left, Input::new("form.csv", text)).unwrap();
    source
}

#[test]
fn a_note_keeps_its_settings_through_any_wording() {
    let market = form().read().unwrap();
    let note = market.notes().iter().find(|note| note.is_warning()).unwrap();
    let advised = [Key::Capacities, Key::Capacity].map(Setting::from);
    assert!(note.to_string().ends_with("use `capacities` or `capacity`"), "{note}");
    let shouted = note.worded(|setting| setting.key().name().to_uppercase());
    assert!(shouted.to_string().ends_with("use CAPACITIES or CAPACITY"));
    assert!(shouted.settings().eq(&advised));
    assert_eq!(shouted.worded(Setting::to_option), note.worded(Setting::to_option));
}

#[test]
fn a_name_that_looks_like_a_setting_is_not_respelled() {
    let tied = r#"{"left": {"a": {"prefers": [["`ties=keep`", "--ties"]]}}, "right": {"`ties=keep`": {}, "--ties": {}}}"#;
    let error = Market::new(common::description(tied).unwrap(), Ties::Refuse).unwrap_err();
    assert_eq!(
        error.worded(|setting| setting.value().unwrap().to_owned()).message(),
        r#""`ties=keep`" and "--ties" are tied; rank them apart, or use keep, listed or lottery"#
    );
}

#[test]
fn no_message_of_the_library_spells_an_option() {
    fn check(path: &Path) {
        if path.is_dir() {
            return path.read_dir().unwrap().for_each(|entry| check(&entry.unwrap().path()));
        }
        let text = std::fs::read_to_string(path).unwrap();
        for line in text.lines().filter(|line| !line.trim_start().starts_with("//")) {
            let spelled = Key::ALL.iter().find(|key| line.contains(&format!("--{key}")));
            assert_eq!(spelled, None, "{}: {line}", path.display());
        }
    }
    check(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"));
}

#[test]
fn settings_by_name_shape_the_market() {
    let mut source = form();
    let settings = [
        Key::Capacity.to(1),
        Key::Capacity.to(2),
        Key::GradeBy.to("Grade"),
        Key::Seed.to(7),
        Key::Ties.to("lottery"),
    ];
    settings.iter().for_each(|setting| source.set(setting).unwrap());
    assert_eq!(source.ties(), Some(Ties::Lottery(7)));
    let market = source.read().unwrap();
    let kiln = market.agent(Side::Right, "Kiln").unwrap();
    assert_eq!(
        (kiln.capacity(), Vec::from_iter(kiln.tiers())),
        (Some(2), vec![vec!["Ben"], vec!["Ada"]])
    );
}

#[test]
fn a_setting_that_does_not_fit_is_refused() {
    let mut source = form();
    assert_says(source.set(&Key::Capacity.to(-1)), &["--capacity", "whole number"]);
    assert_says(source.set(&Key::Layout.to("grid")), &["\"grid\"", "lists, ranks"]);
    assert_says(source.set(&Key::Quota.to("Major")), &["COLUMN=N"]);
    assert_says(source.set(&Key::Rule.to("best")), &["does not say how a market is read"]);
    assert_says(source.set(&Key::Right.to("x.csv")), &["expected a file"]);
    assert_says(source.set(&Key::Seed.into()), &["needs a value"]);
    assert_says(source.add_file(Key::Seed, Input::new("x", "")), &["takes no file"]);
    assert_says(source.add_file(Key::Left, Input::new("x", "")), &["x: --left takes one file"]);
    source.set(&Key::RankBy.to("Grade")).unwrap();
    assert_says(source.set(&Key::GradeBy.to("Grade")), &["two orders"]);
}
