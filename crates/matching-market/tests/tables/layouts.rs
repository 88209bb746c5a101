//! The layouts of preferences, and the ways in which they are saved.

use super::*;

#[test]
fn every_layout_saved_in_every_way_gives_the_same_market() {
    let clean = [LISTS, RIGHT, SEATS];
    let variants = lefts()
        .into_iter()
        .map(|text| (0, text))
        .chain(RIGHTS.map(|text| (1, text.to_owned())))
        .chain([(2, SEATS.to_owned())]);
    for (at, text) in variants {
        for (form, bytes) in
            [("clean", text.clone().into_bytes())].into_iter().chain(resave::forms(&text))
        {
            let mut files = clean.map(|text| text.as_bytes().to_vec());
            files[at] = bytes;
            assert_market(
                three(files).layout(Layout::Ranks).read(),
                MARKET,
                &format!("{form}:\n{text}"),
            );
        }
    }
}

#[test]
fn tables_need_no_headings_where_the_names_tell() {
    let bare = |text: &str| text.split_once('\n').unwrap().1.replace(",\n", "\n");
    assert_market(three([LISTS, RIGHT, SEATS].map(bare)).read(), MARKET, "no headings");
}

#[test]
fn the_sheets_of_one_workbook_are_told_apart() {
    for extension in ["xlsx", "xls", "ods"] {
        let book = || {
            Input::open(format!(
                "{}/tests/fixtures/workshops.{extension}",
                env!("CARGO_MANIFEST_DIR")
            ))
            .unwrap()
        };
        assert_market(Description::read(book()), MARKET, extension);
        let named = Tables::new()
            .preferences(Side::Left, book().with_sheet("students"))
            .preferences(Side::Right, book().with_sheet("Workshops"));
        assert_market(named.capacities(None, book()).read(), MARKET, extension);
        assert_says(
            Description::read(book().with_sheet("Pupils")),
            &["no sheet \"Pupils\"", "\"Students\""],
        );
    }
    assert_says(
        Description::read(Input::new("x.xlsx", &b"PK\x03\x04 broken"[..])),
        &["x.xlsx", "cannot be read"],
    );
}

#[test]
fn the_notes_say_how_each_table_was_read() {
    let market = three([&lefts()[2], RIGHTS[1], SEATS]).read().unwrap();
    assert_notes(
        &market,
        &[
            "left.csv: read the applicants' preferences as lists",
            "names from column \"Name\"",
            "\"Start time\", \"Why is",
        ],
    );
    assert_notes(
        &market,
        &[
            "right.csv: read the places' preferences as scores",
            "a row for each place",
            "capacities from column \"Seats\"",
        ],
    );
    assert!(!notes(&market).contains("warning"));
}

#[test]
fn a_table_with_two_readings_names_the_flag() {
    let error = three([RANKS, RIGHT, SEATS]).read().unwrap_err();
    assert_eq!((error.kind(), error.file()), (ErrorKind::Ambiguous, Some("left.csv")));
    assert!(
        error
            .settings()
            .take(2)
            .eq(&["ranks", "scores"].map(|layout| matching_market::Key::Layout.to(layout)))
    );
    assert_eq!(
        outcome(three([RANKS, RIGHT, SEATS]).layout(Layout::Scores), Rule::Stable),
        ["Zoë-Film, stills", "007-Café", "12-Café", "Max-Dance"]
    );

    let numbered = "id,1,2\n1,2,1\n2,2,1\n";
    assert_says(left(numbered).read(), &["--layout lists", "--layout ranks"]);
    let square = || {
        left(numbered)
            .preferences(Side::Right, Input::new("right.csv", "id,1,2\n1,1,2\n2,2,1\n"))
            .layout(Layout::Ranks)
    };
    assert_says(square().read(), &["right.csv", "--right-rows"]);
    assert_eq!(outcome(square().right_rows(Side::Right), Rule::Stable), ["1-1", "2-2"]);
    assert_says(
        left("Name,A,B\nx,\"1,000\",950\n").layout(Layout::Scores).read(),
        &["row 2, column B", "thousands"],
    );
}

#[test]
fn nothing_is_dropped_silently() {
    let untidy = format!("{LISTS}Max,Café,Dance,café\n");
    let market = three([&untidy, RIGHT, SEATS]).read().unwrap();
    assert_notes(
        &market,
        &[
            "warning: left.csv: 1 repeated submission; kept the latest",
            "rows 5 and 7",
            "warning: left.csv: dropped 1 repeated choice",
        ],
    );
    let market = Market::new(market, Ties::Refuse).unwrap();
    assert!(
        market
            .notes()
            .last()
            .unwrap()
            .to_string()
            .contains("1 pair that only the applicant lists (the first: \"Max\" lists \"Café\")")
    );
    assert_market(three([&untidy, RIGHT, SEATS]).repeats(Repeats::First).read(), MARKET, "first");
    assert_says(
        three([&untidy, RIGHT, SEATS]).repeats(Repeats::Refuse).read(),
        &["row 7", "already has row 5"],
    );
    assert_says(
        left(LISTS.replace("12,Café", "12,Dancee")).read(),
        &["--alias Dancee=Dance", "--alias Dancee=Dancee"],
    );
    assert_notes(&left(LISTS).read().unwrap(), &["no capacities"]);
    let third = |heading| three([&LISTS.replace("Choice 3", heading), RIGHT, SEATS]).read();
    assert_says(third("Spare"), &["row 1, column D", "\"Spare\" seems to name options"]);
    assert_notes(
        &third("Previous").unwrap(),
        &["warning: left.csv: the ignored column \"Previous\""],
    );
}

#[test]
fn a_slip_is_an_error_with_its_cell() {
    let with_left = |text: &str, from: &str, to: &str| {
        three([&text.replacen(from, to, 1), RIGHT, SEATS]).layout(Layout::Ranks).read()
    };
    assert_says(
        with_left(LISTS, "12,Café", "12,Cafe"),
        &["left.csv: row 4, column B", "did you mean \"Café\"?"],
    );
    assert_says(
        with_left(RANKS, "Dance", "Dnace"),
        &["row 1, column C", "did you mean \"Dance\"?"],
    );
    assert_says(with_left(RANKS, "NA", "never"), &["row 5, column B", "--unacceptable never"]);
    assert_says(with_left(RANKS, "NA", "0"), &["ranks start at 1"]);
    assert_says(with_left(RANKS, "12,1,,", "12,1,,,4"), &["row 4, column E", "no heading"]);
    assert_says(with_left(LISTS, "Ola,", ",Dance"), &["row 6, column A", "name", "missing"]);
    assert_says(with_left(LISTS, "12,Café", "12,\"Café"), &["line 4", "never closed"]);
    assert_says(
        three([LISTS, RIGHT, &SEATS.replace("Dance,1\n", "")]).read(),
        &["seats.csv", "\"Dance\" has no capacity"],
    );
    assert_says(
        three([LISTS, RIGHT, &SEATS.replace("Dance,1", "Dance,1.5")]).read(),
        &["row 3, column B", "whole number"],
    );
    assert_says(
        three([LISTS, RIGHT, &format!("{SEATS}Dance,4\n")]).read(),
        &["row 5", "given 4 here, and 1 before"],
    );
    assert_says(
        three([LISTS, RIGHT, SEATS]).id_column("Studnet").read(),
        &["did you mean \"Student\"?"],
    );
    assert_says(
        Tables::new().market(Input::new("m.json", MARKET)).capacity(Side::Right, 2).read(),
        &["m.json", "do not apply"],
    );
    assert_market(
        three([&RANKS.replace("NA", "Never"), RIGHT, SEATS])
            .layout(Layout::Ranks)
            .unacceptable("never")
            .refusals_forbid(false)
            .read(),
        MARKET,
        "a word",
    );
}

#[test]
fn typed_names_are_one_in_any_spelling_and_declared_ones_stay_apart() {
    let with = |names: [&str; 2]| {
        left(format!("Name,Choice 1\n{},x\n{},x\n", names[0], names[1])).capacity(Side::Right, 2)
    };
    assert_eq!(outcome(with(["007", "7"]), Rule::Stable), ["007-x", "7-x"]);
    assert_eq!(outcome(with(["1.0", "1.1"]), Rule::Stable), ["1.0-x", "1.1-x"]);
    for names in [["1", "1.0"], ["Ann", "ann"], ["Ann", "Ann "], ["Zoë", "Zoe\u{308}"]] {
        assert_eq!(outcome(with(names), Rule::Stable), [format!("{}-x", names[0])]);
        assert_notes(&with(names).read().unwrap(), &["warning", "1 repeated submission"]);
    }
    assert_says(
        left("Name,Choice 1\nAnn,KILN\n")
            .capacities(None, Input::new("", "Kiln,1\nkiln,1\n"))
            .read(),
        &["could be", "write it exactly"],
    );
}

#[test]
fn the_glasgow_formats_are_told_apart() {
    let json = |capacity| {
        format!(
            r#"{{"left": {{"1": {{"prefers": [["1", "2"]]}}, "2": {{"prefers": ["1"]}}}},
        "right": {{"1": {{"prefers": ["2", "1"], "capacity": {capacity}}}, "2": {{"prefers": ["1"]}}}}}}"#
        )
    };
    assert_market(description("2 2\n1 (1 2)\n2 1\n1 2 1\n2 1\n"), &json(1), "marriage");
    assert_market(
        description("2 2\r\n1: ( 1 2 )\r\n2: 1\r\n1: 2: 2 1\r\n2: 1: 1\r\n"),
        &json(2),
        "hospitals",
    );
    assert_says(description("2 1\n1 1\n2\n1 2\n"), &["--glasgow"]);
    assert_says(description("2 2\n1 (1 2\n2 1\n1 2 1\n2 1\n"), &["line 2", "brackets"]);
    assert_says(description("1000000000 2\n1 1\n"), &["line 1", "promises 1000000002 lines"]);
}

#[test]
fn a_market_written_as_a_table_reads_back() {
    let market = description(
        &MARKET
            .replace(r#"["Zoë", "Max"]"#, r#"[["Zoë", "Max"], "Ola"], "minimum": 1"#)
            .replace("Ola", "=Ola"),
    )
    .unwrap();
    for format in [MarketFormat::Csv, MarketFormat::Xlsx] {
        assert_eq!(Description::read(Input::new("", written(&market, format))).unwrap(), market);
    }
    let reversed =
        description(&MARKET.replace(r#"["Zoë", "Max"]"#, r#"[["Max", "Zoë"]]"#)).unwrap();
    assert_says(MarketFormat::Csv.write(&reversed, Vec::new()), &["order within ties"]);
}

#[test]
fn every_sample_saved_in_every_way_gives_the_expected_pairs() {
    let read =
        |name: &str| std::fs::read_to_string(data("layouts").join(format!("{name}.csv"))).unwrap();
    let expected: Vec<_> = read("expected-popular")
        .lines()
        .skip(1)
        .map(|line| line.replacen(',', "-", 1).replace('"', ""))
        .collect();
    for name in ["lists", "lists-form", "lists-one-cell", "pairs", "ranks", "ranks-form", "scores"]
    {
        let clean = [read(&format!("left-{name}")), read("right-lists"), read("capacities")];
        for (at, (form, bytes)) in
            (0..3).flat_map(|at| resave::forms(&clean[at]).into_iter().map(move |form| (at, form)))
        {
            let mut files = clean.clone().map(String::into_bytes);
            files[at] = bytes;
            let tables =
                if name == "ranks" { three(files).layout(Layout::Ranks) } else { three(files) };
            let market = tables
                .read()
                .and_then(|market| Market::new(market, Ties::Refuse))
                .map_err(|error| error.to_string());
            assert_eq!(
                market.map(|market| solved(&market, Rule::Popular, Side::Left)),
                Ok(expected.clone()),
                "{name}, file {at}, {form}"
            );
        }
    }
}
