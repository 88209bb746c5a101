//! Markets from tables: every layout, every way of saving it, and what is refused.

use matching_market::{
    Description, Error, ErrorKind, Input, Layout, Market, MarketFormat, Repeats, Rule, Side,
    Tables, Ties,
};

mod common;
use common::{assert_says, description, resave, shared, solved, written};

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
    assert_eq!(
        read.map(|market| json(&market)).map_err(|error| error.to_string()),
        Ok(json(&description(expected).unwrap())),
        "{case}"
    );
}

fn outcome(tables: Tables, rule: Rule) -> Vec<String> {
    solved(&Market::new(tables.read().unwrap(), Ties::Listed).unwrap(), rule, Side::Left)
}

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
            "left.csv: read the left side's preferences as lists",
            "names from column \"Name\"",
            "\"Start time\", \"Email\", \"Why is",
        ],
    );
    assert_notes(
        &market,
        &[
            "right.csv: read the right side's preferences as scores",
            "right agents as rows",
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
        error.message().contains("--layout ranks") && error.message().contains("--layout scores")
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
            "warning: left.csv: 1 repeated submission; kept the last",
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
            .contains("1 pair that only the left side lists (the first: \"Max\" lists \"Café\")")
    );
    assert_market(three([&untidy, RIGHT, SEATS]).repeats(Repeats::First).read(), MARKET, "first");
    assert_says(
        three([&untidy, RIGHT, SEATS]).repeats(Repeats::Refuse).read(),
        &["row 7", "already has row 5"],
    );
    assert_notes(
        &left(LISTS.replace("12,Café", "12,Dancee")).read().unwrap(),
        &["possibly misspelt: \"Dancee\" for \"Dance\"", "no capacities"],
    );
    assert_notes(
        &three([&LISTS.replace("Choice 3", "Spare"), RIGHT, SEATS]).read().unwrap(),
        &["warning: left.csv: the ignored column \"Spare\""],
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
    assert_says(with_left(RANKS, "NA", "never"), &["row 5, column B", "--unacceptable \"never\""]);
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
            .read(),
        MARKET,
        "a word",
    );
}

#[test]
fn names_that_look_alike_are_never_merged() {
    let with = |names: [&str; 2]| {
        left(format!("Name,Choice 1\n{},x\n{},x\n", names[0], names[1])).capacity(Side::Right, 2)
    };
    assert_eq!(outcome(with(["007", "7"]), Rule::Stable), ["007-x", "7-x"]);
    assert_eq!(outcome(with(["1.0", "1.1"]), Rule::Stable), ["1.0-x", "1.1-x"]);
    assert_eq!(outcome(with(["Ann", "ann"]), Rule::Stable), ["Ann-x", "ann-x"]);
    assert_notes(&with(["Ann", "ann"]).read().unwrap(), &["warning", "\"ann\" and \"Ann\""]);
    for names in [["1", "1.0"], ["Ann", "Ann "], ["Zoë", "Zoe\u{308}"]] {
        assert_says(with(names).read(), &["row 3", "also in row 2"]);
    }
    assert_says(
        with(["Ann", "ann"])
            .preferences(Side::Right, Input::new("r", "Lab,Choice 1\nx,ANN\n"))
            .read(),
        &["could be", "write it exactly"],
    );
}

#[test]
fn limits_come_from_tables_columns_rows_and_options() {
    let expected = r#"{"left": {"a": {"prefers": ["x", "y"], "capacity": 2}, "b": {"prefers": ["y"]}},
        "right": {"x": {"prefers": ["a"], "capacity": 3, "minimum": 1}, "y": {"prefers": [["a", "b"]], "capacity": 2}}}"#;
    let (lists, table) =
        ("Name,Choice 1,Choice 2\na,x,y\nb,y,\n", |text: &str| Input::new("limits.csv", text));
    for limits in [
        "x,1,3\ny,0,2",
        "x,3,1\ny,2,0",
        "Seats,Minimum,Lab\n3.0E+00,1,x\n2,0,y",
        "Lab,Room,Max. students,Min. students\nx,101,3,1\ny,102,2,\nTotal,,5,1",
    ] {
        assert_market(
            left(lists).capacities(None, table(limits)).capacities(None, table("a,2\nb,1")).read(),
            expected,
            limits,
        );
    }
    let column = || left("Name,Capacity,Choice 1,Choice 2\na,2,x,y\nb,1,y,\n");
    assert_market(
        column()
            .capacities(None, table("Lab,Minimum,Capacity\nx,1,3\ny,,"))
            .capacity(Side::Right, 2)
            .read(),
        expected,
        "a column",
    );
    assert_market(
        left("Name,Capacity,x,y\na,2,1st,2nd\nb,1,,1st\nMinimum,,1,\nCapacity,,3,2\n").read(),
        expected,
        "rows",
    );
    let pairs = "Student,Lab,Lab rank,Student rank,Student capacity,Lab capacity,Lab minimum\na,x,1,1,2,3,1\na,y,1,2,2,2,\nb,y,1,1,1,2,\n";
    assert_market(left(pairs).read(), expected, "pairs");
    assert_says(
        left(lists).capacities(None, table("Lab,Min,Max\nx,4,3\ny,0,2")).read(),
        &["row 2", "minimum 4", "capacity 3"],
    );
}

#[test]
fn a_master_order_or_a_lottery_stands_in_for_the_right_side() {
    let form = "Name;Grade;Choice 1\na;6,5;x\nb;8,25;x\nc;7;x\nd;;\n";
    assert_eq!(outcome(left(form).grade_by("grade"), Rule::Stable), ["b-x"]);
    assert_eq!(outcome(left(form).rank_by("Grade"), Rule::Stable), ["a-x"]);
    assert_eq!(
        outcome(
            left(form)
                .attributes(None, Input::new("", "Name,Rank\nc,1\nb,2\na,3\n"))
                .rank_by("Rank"),
            Rule::Stable
        ),
        ["c-x"]
    );
    assert_says(
        left(form.replace(";7;", ";;")).grade_by("Grade").read(),
        &["row 4, column B", "\"c\" has no \"Grade\""],
    );
    let winner = |seed| {
        solved(
            &Market::new(left(form).read().unwrap(), Ties::Lottery(seed)).unwrap(),
            Rule::Stable,
            Side::Left,
        )
    };
    assert_eq!((0..30).map(winner).collect::<std::collections::BTreeSet<_>>().len(), 3);
}

#[test]
fn quotas_bind_on_either_side_and_crossing_ones_are_refused() {
    let students = || left("Name,Choice 1\na,x\nb,x\nc,x\nd,x\n").capacity(Side::Right, 3);
    let info = || Input::new("info.csv", "Name,Major,Year\na,CS,1\nb,cs,2\nc,Art,2\nd,Art,3\n");
    assert_eq!(
        outcome(students().attributes(None, info()).quota("Major", None, 1), Rule::Popular),
        ["a-x", "c-x"]
    );
    assert_eq!(
        outcome(students().attributes(None, info()).quota("Major", Some("CS"), 1), Rule::Popular),
        ["a-x", "c-x", "d-x"]
    );
    let crossing = students()
        .attributes(None, info())
        .quota("Major", None, 1)
        .quota("Year", None, 1)
        .read()
        .unwrap();
    assert_says(
        Market::new(crossing, Ties::Listed),
        &["\"Major = ", "\"Year = 2\"", "neither holds the other"],
    );

    let courses =
        Input::new("courses.csv", "Course,Seats,Slot\nlogic,9,Mon\nlatin,9,Mon\njazz,9,Tue\n");
    let timetable = left("Name,1,2,3\na,latin,logic,jazz\n")
        .capacity(Side::Left, 2)
        .capacities(None, courses)
        .quota("Slot", None, 1);
    assert_eq!(outcome(timetable, Rule::Popular), ["a-latin", "a-jazz"]);
}

#[test]
fn supervisors_share_their_load_over_their_projects() {
    let tables = || {
        left("Name,Rank,1,2\na,1,p,q\nb,2,p,q\nc,3,q,r\n")
            .capacities(
                None,
                Input::new(
                    "projects.csv",
                    "Project,Capacity,Supervisor\np,1,Kim\nq,2,Kim\nr,1,Lee\n",
                ),
            )
            .supervisors(Input::new("loads.csv", "Name,Load\nLee,1\nKim,2\n"))
    };
    assert_eq!(outcome(tables().rank_by("Rank"), Rule::Stable), ["a-p", "b-q", "c-r"]);
    let own_lists = || {
        tables().preferences(Side::Right, Input::new("", "Supervisor,1,2,3\nKim,c,b,a\nLee,a,c\n"))
    };
    assert_eq!(outcome(own_lists(), Rule::Stable), ["b-p", "c-q"]);
    let glasgow = description(
        "3 3 2\na p q\nb p q\nc q r\np 1 Kim\nq 2 Kim\nr 1 Lee\nLee 1 a c\nKim 2 c b a\n",
    )
    .unwrap();
    assert_eq!(json(&own_lists().read().unwrap()), json(&glasgow));

    let market = Market::new(tables().rank_by("Rank").read().unwrap(), Ties::Refuse).unwrap();
    let (matching, mut csv) =
        (market.solve(Rule::Stable, Side::Left).unwrap().matching().clone(), Vec::new());
    market.write_matching(&matching, Default::default(), &mut csv).unwrap();
    assert_eq!(csv, b"left,right,left_rank,right_rank\na,p,1,1\nb,q,2,2\nc,r,2,1\n");
    assert_eq!(market.read_matching(Input::new("", csv)).unwrap(), matching);
    assert_eq!(description(&json(&glasgow)).unwrap(), glasgow);
}

#[test]
fn a_forbidden_pair_is_never_matched_and_keeps_the_ranks() {
    let forbid = |text: &str| description(MARKET).unwrap().forbid(Input::new("no.csv", text));
    let forbidden = forbid("Student,Workshop\nzoë,Dance\nOla,Dance\n").unwrap();
    assert_notes(&forbidden, &["forbade 1 pair; 1 row named a pair"]);
    assert_eq!(description(&json(&forbidden)).unwrap(), forbidden);
    let market = Market::new(forbidden, Ties::Refuse).unwrap();
    let first = market.solve(Rule::Stable, Side::Left).unwrap().matching().iter().next().unwrap();
    assert_eq!((market.label(first, Side::Right), market.rank(first, Side::Left)), ("Café", 2));
    assert_says(forbid("Zoe,Dance\n"), &["no.csv: row 1, column A", "did you mean \"Zoë\"?"]);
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
    assert_says(reversed.write(MarketFormat::Csv, Vec::new()), &["order within ties"]);
}

#[test]
#[ignore = "needs POPMATCH_SHARED"]
fn every_sample_saved_in_every_way_gives_the_expected_pairs() {
    let read = |name: &str| {
        std::fs::read_to_string(shared("data/layouts").join(format!("{name}.csv"))).unwrap()
    };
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
