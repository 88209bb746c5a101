//! Settings as data: in messages, and by name in a `Source`.

use std::path::Path;

use matching_market::{Input, Key, Market, Setting, Side, Source, Ties};

use crate::common::assert_says;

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
    let error = Market::new(crate::common::description(tied).unwrap(), Ties::Refuse).unwrap_err();
    assert_eq!(
        error.worded(|setting| setting.value().unwrap().to_owned()).message(),
        r#""`ties=keep`" and "--ties" are tied; rank them apart, or use keep, listed or lottery"#
    );
}

#[test]
fn no_message_of_the_library_spells_an_option_or_misspells_a_setting() {
    fn check(path: &Path) {
        if path.is_dir() {
            return path.read_dir().unwrap().for_each(|entry| check(&entry.unwrap().path()));
        }
        if path.extension().is_some_and(|end| end != "rs") {
            return;
        }
        let text = std::fs::read_to_string(path).unwrap();
        for line in text.lines().filter(|line| !line.trim_start().starts_with("//")) {
            let is_option = |rest: &str| rest.starts_with(|c: char| c.is_ascii_lowercase());
            assert!(!line.split("--").skip(1).any(is_option), "{}: {line}", path.display());
        }
        for rest in text.split("message![").skip(1) {
            let mut depth = 0;
            let closes = |c| {
                depth += i32::from(c == '[') - i32::from(c == ']');
                depth < 0
            };
            for setting in rest.split(closes).next().unwrap().split('`').skip(1).step_by(2) {
                let name = setting.split('=').next().unwrap();
                assert!(name.parse::<Key>().is_ok(), "{}: {setting}", path.display());
            }
        }
    }
    let crates = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    for name in [
        "market-files",
        "market-model",
        "table-reading",
        "market-description",
        "market-options",
        "matching-market",
    ] {
        check(&crates.join(name).join("src"));
    }
}

#[test]
fn settings_by_name_shape_the_market() {
    let mut source = form();
    let settings = [Key::Capacity.to(1), Key::Capacity.to(2), Key::GradeBy.to("Grade")];
    settings.iter().for_each(|setting| source.set(setting).unwrap());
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

#[test]
fn single_places_and_pairs_change_as_if_the_files_said_so() {
    let read = |seats: &str, promised: Option<&str>, settings: &[Setting]| {
        let mut source = Source::new();
        let form = "Name,Choice 1,Choice 2\n=1+1,Kiln,Loom\nBen,Kiln,\n";
        source.add_file(Key::Left, Input::new("form.csv", form))?;
        source.add_file(Key::Capacities, Input::new("seats.csv", seats))?;
        promised
            .into_iter()
            .try_for_each(|text| source.add_file(Key::Fix, Input::new("fix.csv", text)))?;
        settings.iter().try_for_each(|setting| source.set(setting))?;
        source.read()
    };
    let seats = "Place,Minimum,Seats\nKiln,2,3\nLoom,0,1\n";
    let changes =
        [Key::CapacityOf.to("Kiln=1"), Key::MinimumOf.to("Kiln=1"), Key::FixPair.to("=1+1=Loom")];
    let edited =
        read("Place,Minimum,Seats\nKiln,1,1\nLoom,0,1\n", Some("left,right\n=1+1,Loom\n"), &[]);
    assert_eq!(read(seats, None, &changes).unwrap(), edited.unwrap());
    assert_says(read(seats, None, &changes[..1]), &["minimum 2", "capacity 1"]);
    assert_says(read(seats, None, &[Key::CapacityOf.to("Klin=1")]), &["did you mean \"Kiln\""]);
    assert_says(
        read(seats, None, &[Key::FixPair.to("Bem=Kiln")]),
        &["pair 1: there is no", "\"Ben\""],
    );
}

#[test]
fn a_project_is_resized_within_its_supervisor() {
    let market = |seats| {
        let mut builder = matching_market::Builder::new();
        builder.project("lasers", "Optics", seats).project("unwanted", "Optics", 1);
        builder.agent(Side::Left, "Ada").prefers(["lasers"]);
        builder.agent(Side::Right, "Optics").prefers(["Ada"]).capacity(5);
        builder.build().unwrap()
    };
    let resized = market(1).resize("lasers", None, Some(3)).unwrap();
    assert_eq!(resized, market(3));
    let resized = resized.resize("unwanted", None, Some(0)).unwrap();
    let places = resized.places();
    assert_eq!(Vec::from_iter(places.map(|place| place.capacity())), [Some(3), Some(0)]);
    assert_eq!(
        market(1).resize("lasers", Some(1), None).unwrap().places().next().unwrap().minimum(),
        1
    );
    assert!(market(1).resize("lasers", Some(2), None).is_err());
}
