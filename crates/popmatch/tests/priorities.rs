//! Priorities, weighted draws, conflicts and odds.

use std::collections::BTreeMap;

use crate::common::Folder;

const PUPILS: &str = "\
Name,Choice 1,Sibling,Zone,Grade,Tickets
Ada,Oak,,,9,1
Ben,Oak,,Oak; Elm,5,
Cy,Oak,oak,none,1,3
Dev,Oak,Elm,Oak,7,5
";

fn district() -> Folder {
    let folder = Folder::new();
    folder.write("pupils.csv", PUPILS);
    folder.write("schools.csv", "School,Seats\nOak,1\nElm,1\n");
    folder
}

const TABLES: &str = "--left pupils.csv --capacities schools.csv";

/// The pupils at a school, in the order of their rows.
fn at(folder: &Folder, school: &str, options: &str) -> String {
    folder.run(&format!("solve {options} -o out.csv"), 0);
    folder.run(&format!("verify {options} out.csv"), 0);
    let rows = folder.read("out.csv");
    let pairs = rows.lines().map(|line| Vec::from_iter(line.split(',')));
    Vec::from_iter(pairs.filter(|cells| cells[1] == school).map(|cells| cells[0])).join(" ")
}

#[test]
fn priorities_count_in_their_order_and_before_the_grades() {
    let folder = district();
    let by = |columns: &str| format!("{TABLES} {columns} --grade-by Grade");
    let both = by("--priority Sibling --priority Zone");
    for (seats, pupils) in [(1, "Cy"), (2, "Cy Dev"), (3, "Ben Cy Dev")] {
        assert_eq!(at(&folder, "Oak", &format!("{both} --capacity-of Oak={seats}")), pupils);
    }
    assert_eq!(at(&folder, "Oak", &by("--priority Zone --priority Sibling")), "Dev");
    folder
        .run(&format!("solve {both}"), 0)
        .says("the rule is stable, because some applicants have a right");

    // Nobody listed Elm, where Dev has a sibling. A market file keeps all that.
    folder.run(&format!("convert {both} -o round.json"), 0);
    for round in [&both, "round.json"] {
        assert_eq!(at(&folder, "Elm", &format!("{round} --fill")), "Dev");
    }

    folder.write("pupils.csv", PUPILS.replace("Cy,Oak,oak", "Cy,Oak,Oakk"));
    folder.run(&format!("solve {both}"), 2).says("row 4, column C").says("Oak");
}

#[test]
fn a_freed_seat_goes_by_priority() {
    let folder = district();
    let round = format!("{TABLES} --priority Sibling --priority Zone --rank-by Grade");
    folder.run(&format!("solve {round} -o first.xlsx"), 0);
    assert_eq!(at(&folder, "Oak", &format!("{round} --after first.xlsx --without Cy")), "Ben");
}

#[test]
fn an_order_settles_only_the_ties_of_the_places_rankings() {
    let folder = Folder::new();
    folder.write("pupils.csv", "Name,Choice 1,Grade\nAda,Oak,9\nBen,Oak,5\nCy,Oak,1\nDev,Oak,7\n");
    folder.write("ranks.csv", "School,Rank [Ada],Rank [Ben],Rank [Cy],Rank [Dev]\nOak,3,2,1,2\n");
    let round = "--left pupils.csv --right ranks.csv --capacity 2";
    assert_eq!(at(&folder, "Oak", &format!("{round} --grade-by Grade")), "Cy Dev");
    assert_eq!(at(&folder, "Oak", &format!("{round} --rank-by Grade")), "Ben Cy");
    folder.run(&format!("solve {round} --rank-by Grade"), 0).says("the rule is popular");
}

/// The share of each row of `odds`, by applicant and place.
fn odds(folder: &Folder, options: &str) -> BTreeMap<String, f64> {
    folder.run(&format!("odds {options} -o odds.csv"), 0);
    let row = |line: &str| {
        let cells = Vec::from_iter(line.split(','));
        (format!("{} {}", cells[0], cells[1]), cells[3].parse().unwrap())
    };
    folder.read("odds.csv").lines().skip(1).map(row).collect()
}

#[test]
fn the_odds_follow_the_tickets() {
    let folder = district();
    let round = format!("{TABLES} --ignore-column Sibling --ignore-column Zone");
    let weighted = odds(&folder, &format!("{round} --chances Tickets --draw spring --draws 2000"));
    let equal = odds(&folder, &format!("{round} --draws 2000"));
    for (pupil, tickets) in [("Ada", 1.0), ("Ben", 1.0), ("Cy", 3.0), ("Dev", 5.0)] {
        let (oak, none) = (format!("{pupil} Oak"), format!("{pupil} "));
        assert!((weighted[&oak] - tickets / 10.0).abs() < 0.035, "{weighted:?}");
        assert!((equal[&oak] - 0.25).abs() < 0.035, "{equal:?}");
        assert!((weighted[&oak] + weighted[&none] - 1.0).abs() < 1e-9);
    }
    let certain = odds(&folder, &format!("{TABLES} --priority Sibling --priority Zone --draws 9"));
    assert_eq!((certain["Cy Oak"], certain["Ada "], certain.len()), (1.0, 1.0, 4));
    folder
        .run(&format!("solve {round} --chances Tickets"), 2)
        .says("--chances needs a draw by name");
    folder.run(&format!("odds {round} --ties listed"), 2).says("with a lottery");
    folder.write("pupils.csv", PUPILS.replace("9,1", "9,0"));
    folder.run(&format!("solve {round} --chances Tickets --draw x"), 2).says("from 1 to 1000");
}

#[test]
fn the_lowest_ticket_is_the_one_that_sha256sum_gives() {
    let folder = district();
    let round = format!("{TABLES} --ignore-column Sibling --ignore-column Zone --chances Tickets");
    for (text, winner) in [
        ("a", "Cy"),
        ("b", "Ben"),
        ("c", "Dev"),
        ("d", "Dev"),
        ("e", "Dev"),
        ("f", "Cy"),
        ("g", "Dev"),
        ("h", "Dev"),
    ] {
        assert_eq!(at(&folder, "Oak", &format!("{round} --draw {text}")), winner);
    }
}

#[test]
fn a_shared_value_forbids_a_pair_even_for_filling() {
    let folder = Folder::new();
    let reviewers =
        "Name,Choice 1,Choice 2,Institution\nAda,P1,P2,ETH; MIT\nBen,P1,,n/a\nCy,P1,,Oxford\n";
    folder.write("reviewers.csv", reviewers);
    folder.write("papers.csv", "Paper,Seats,Institution\nP1,1,mit;Oxford\nP2,5,Oxford;N/A\n");
    let round = "--left reviewers.csv --capacities papers.csv --conflict Institution";
    folder.run(&format!("convert {round} -o round.json"), 0).says("rules out 2 choices");
    for round in [round, "round.json"] {
        let filled = format!("{round} --fill");
        assert_eq!([at(&folder, "P1", &filled), at(&folder, "P2", &filled)], ["Ben", "Ada"]);
    }

    folder.write("reviewers.csv", reviewers.replace("ETH; MIT", "\"ETH, MIT\""));
    folder
        .run(&format!("solve {round}"), 2)
        .says(r#""Ada" and "P1" are in conflict only if a comma"#);
    folder.run(&format!("solve {round} --separator ,"), 0).says("rules out 2 choices");
    folder.run(&format!("solve {round} --separator ;"), 0).says("rules out 1 choice");
}
