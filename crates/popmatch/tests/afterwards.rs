//! Rounds after the announcement, and the letters.

use std::collections::{BTreeSet, HashMap};

use crate::common::{Folder, Run};

const TABLES: &str = "--left form.csv --capacities places.csv";

fn case(name: &str) -> Folder {
    Folder::data(&format!("afterwards/{name}"))
}

fn pairs(run: &Run) -> Vec<String> {
    let pair = |row: &str| Vec::from_iter(row.split(',').take(2)).join(" ");
    run.out.lines().skip(1).map(pair).collect()
}

fn table(folder: &Folder, name: &str) -> Vec<HashMap<String, String>> {
    csv::Reader::from_path(folder.path(name)).unwrap().deserialize().map(Result::unwrap).collect()
}

#[test]
fn a_freed_seat_goes_to_the_first_in_line_who_fits() {
    let graded = "--roster class.csv --grade-by Grade --rule best --without Jun";
    for (name, options, expected, told) in [
        (
            "stable",
            "--grade-by Grade --rule stable --without Ada",
            &["Ben North"][..],
            "Ben,North,1,2,waiting-list",
        ),
        (
            "chain",
            graded,
            &["Greta Bees", "High Maps", "Otto Optics"],
            "2 applicants, with 2 new seats",
        ),
        (
            "periods",
            "--periods Mon,Fri --rule best --without Jun",
            &["Kim Bees", "Kim Art", "Greta Bees", "Greta Optics"],
            "Greta,Bees,1,1,Mon",
        ),
        (
            "friends",
            &format!("{graded} --together friends.csv"),
            &["Kim Bees", "Ada Maps", "Ben Maps", "Cy Bees"],
            "no waiting lists",
        ),
        (
            "at-minimum",
            "--close-below-minimum --rule best --without Ada",
            &["Ben Optics", "Cy Maps", "Dev Maps"],
            "to close it, add --without Optics",
        ),
        (
            "closed",
            "--close-below-minimum --rule best",
            &["Ada Maps", "Ben Maps", "Cy Maps", "Dev Maps"],
            "moved: 0",
        ),
    ] {
        let (folder, round) = (case(name), format!("{TABLES} {options} --after first.csv"));
        let run = folder.run(&format!("solve {round} --waiting waiting.csv"), 0);
        assert_eq!(pairs(run.says(told)), expected, "{name}");
        folder.write("second.csv", &run.out);
        folder.run(&format!("verify {round} second.csv"), 0).says("nobody was passed over");
        let waiting = folder.read("waiting.csv");
        assert!(name != "closed" || waiting.lines().count() == 1, "{waiting}");
        assert!(
            name != "friends"
                || waiting.contains("Bees,1,Ada,Maps,,their group must move together"),
            "{waiting}"
        );
    }
}

#[test]
fn verify_names_who_lost_a_seat_or_was_passed_over() {
    let folder = case("stable");
    for (pairs, fault) in [
        ("Ben,South\nCy,North", "\"Ben\" was passed over: the seat at \"North\" went to \"Cy\""),
        ("Ben,South", "\"North\" has a free seat, and \"Ben\" waits for it"),
        ("Cy,North", "\"Ben\" has lost the announced seat at \"South\""),
    ] {
        folder.write("second.csv", format!("left,right\n{pairs}\n"));
        folder
            .run(
                &format!(
                    "verify {TABLES} --grade-by Grade --without Ada --after first.csv second.csv"
                ),
                1,
            )
            .says(fault);
    }
}

#[test]
fn the_published_order_wins_and_a_late_applicant_joins_its_end() {
    let (folder, round) = (case("stable"), format!("{TABLES} --grade-by Grade"));
    folder.run(&format!("solve {round} -o first.xlsx"), 0);
    folder.write("form.csv", folder.read("form.csv") + "Late,10,North,\n");
    let run = folder
        .run(&format!("solve {round} --without Ada --after first.xlsx --waiting waiting.csv"), 0);
    assert_eq!(pairs(&run), ["Ben North"]);
    assert!(folder.read("waiting.csv").contains("North,1,Cy,,,\nNorth,2,Late,,,"));
    folder.write("told.csv", "place,position,applicant\nNorth,2,Ben\nNorth,1,Cy\n");
    let run = folder
        .run(&format!("solve {round} --without Ada --after first.csv --after-waiting told.csv"), 0);
    assert_eq!(pairs(&run), ["Ben South", "Cy North"]);
}

#[test]
fn the_displaced_are_named_and_seated_first_and_an_appeal_displaces_nobody() {
    let (folder, round) = (case("stable"), format!("{TABLES} --grade-by Grade --after first.csv"));
    folder.write("form.csv", folder.read("form.csv") + "Top,10,South,\n");
    let run = folder.run(&format!("solve {round} --without North --capacity-of South=+1"), 0);
    assert_eq!(
        pairs(run.says("displaced: 1 (\"Ada\" from \"North\")")),
        ["Ada South", "Ben South"]
    );

    folder.run(&format!("solve {round} --fix-pair Cy=North"), 2).says("--capacity-of North=2");
    let run = folder.run(&format!("solve {round} --fix-pair Cy=North --capacity-of North=+1"), 0);
    assert_eq!(pairs(&run), ["Ada North", "Ben South", "Cy North"]);
    folder.run(&format!("solve {round} --keep first.csv"), 2).says("use one of them");
    assert!(
        folder
            .run(&format!("solve {round} --certificate proof.json"), 2)
            .says("no certificate")
            .out
            .is_empty()
    );
}

#[test]
fn a_withdrawal_lasts_until_the_applicant_returns_and_a_forgotten_option_is_noticed() {
    let (folder, round) = (case("stable"), format!("{TABLES} --grade-by Grade"));
    folder.run(&format!("solve {round} --without Ada --capacity-of North=3 -o first.xlsx"), 0);
    let later = |options: &str, code| {
        folder.run(&format!("solve {round} --after first.xlsx {options}"), code)
    };
    assert_eq!(pairs(&later("--capacity-of North=3", 0)), ["Ben North", "Cy North"]);
    assert_eq!(pairs(&later("--capacity-of North=3 --returning Ada", 0))[0], "Ada North");
    later("", 0).says("fewer seats than were announced, since a limit is tighter now: \"Cy\"");
    case("periods").run(&format!("solve {TABLES} --after first.csv"), 2).says("the same --periods");
    folder.write("places.csv", "School,Seats\nSouth,1\n");
    folder.write("form.csv", "Name,Grade,Choice 1\nBen,8,South\nCy,1,South\n");
    later("", 2).says("keep the row and use --without");
}

#[test]
fn a_place_that_everyone_left_goes_to_those_who_wait() {
    let folder = case("at-minimum");
    let round =
        format!("{TABLES} --close-below-minimum --after first.csv --without Ada --without Ben");
    folder.write("form.csv", folder.read("form.csv") + "Eli,Optics,\nFlo,Optics,\n");
    assert_eq!(pairs(&folder.run(&format!("solve {round}"), 0))[2..], ["Eli Optics", "Flo Optics"]);
    folder.write("second.csv", "left,right\nCy,Maps\nDev,Maps\n");
    folder.run(&format!("verify {round} second.csv"), 1).says("has a free seat");
}

#[test]
fn an_appeal_gets_the_same_answer_in_the_third_round() {
    let (folder, round) = (Folder::new(), "--left responses.csv --capacities projects.csv");
    let first = folder.run(&format!("explain {round} Elif"), 0).out;
    assert!(first.contains("missed:"), "{first}");
    folder.run(&format!("solve {round} -o 1.xlsx"), 0);
    folder.run(&format!("solve {round} --without Femi --after 1.xlsx -o 2.xlsx"), 0);
    folder
        .run(&format!("solve {round} --without Femi --without Chiara --after 2.xlsx -o 3.xlsx"), 0);
    let third = folder
        .run(&format!("explain {round} --without Femi --without Chiara --after 3.xlsx Elif"), 0);
    assert_eq!(third.out, first);
}

#[test]
fn letters_say_only_what_is_so() {
    for (name, options, said, unsaid) in [
        (
            "cancelled",
            "--close-below-minimum --rule best",
            "Optics was cancelled. The best plan",
            "Fewer applicants",
        ),
        (
            "unlisted",
            "--left-unlisted last --rule best",
            "You have a seat in Loom. ",
            "second choice",
        ),
        (
            "unlisted",
            "--periods Mon,Fri --rule best",
            "You have no seat in the period Fri",
            "could not give",
        ),
        (
            "turned-down",
            "--roster class.csv --grade-by Grade --periods Mon,Fri --rule popular",
            "still short of a seat",
            "turned down",
        ),
        (
            "friends-fill",
            "--together friends.csv --fill --rule best",
            "Ben,Loom,,\"You have a seat in Loom",
            "left over",
        ),
    ] {
        let letters =
            case(name).run(&format!("solve {TABLES} {options} -o out.csv --people -"), 0).out;
        assert!(letters.contains(said) && !letters.contains(unsaid), "{letters}");
    }
    case("unlisted")
        .run(&format!("solve {TABLES} --periods Mon,Fri"), 0)
        .says("with an empty period: 2");
}

#[test]
fn a_letter_gives_the_title_and_the_supervisor_and_can_be_translated() {
    let folder = Folder::new();
    folder.write("form.csv", "Name,Choice 1,Choice 2\nAda,P1,P2\nBen,P1,P2\nCy,P1,\n");
    folder.write(
        "places.csv",
        "Project,Title,Seats,Supervisor\nP1,Moss,1,Roe\nP2,{{ 7 * 7 }},1,Roe\n",
    );
    folder.write("loads.csv", "Supervisor,Capacity\nRoe,2\n");
    let solve = format!("solve {TABLES} --supervisors loads.csv -o out.csv --people people.csv");
    folder.run(&solve, 0).says("titles from column \"Title\"");
    let english = folder.read("people.csv");
    assert!(
        english.contains("P1 (“Moss”) with Roe, your first") && english.contains("“{{ 7 * 7 }}”"),
        "{english}"
    );

    folder.run("wording de -o de.txt", 0);
    let words = |folder: &Folder| {
        let letters = Vec::from_iter(
            table(folder, "people.csv").into_iter().map(|row| row["message"].clone()),
        )
        .join(" ");
        BTreeSet::from_iter(
            letters
                .split(|c: char| !c.is_alphabetic())
                .filter(|word| word.len() > 2)
                .map(str::to_owned),
        )
    };
    let before = words(&folder);
    folder.run(&format!("{solve} --wording de.txt"), 0);
    assert_eq!(Vec::from_iter(before.intersection(&words(&folder))), ["Moss", "Roe"]);
    for row in table(&folder, "people.csv") {
        let pieces = Vec::from_iter(
            (1..).map_while(|at| row.get(&format!("text_{at}"))).map(String::as_str),
        );
        assert!(pieces.iter().all(|it| it.chars().count() <= 255));
        assert_eq!(pieces.join(" ").trim_end(), row["message"]);
    }
}

#[test]
fn changes_count_new_seats_and_compare_runs_with_other_seats() {
    let (folder, round) = (case("stable"), format!("{TABLES} --grade-by Grade"));
    folder.run(&format!("solve {round} --capacity-of North=+2 -o more.csv"), 0);
    folder
        .run(&format!("compare {round} first.csv more.csv --changes changes.csv"), 0)
        .says("there is no vote");
    let changes = Vec::from_iter(
        table(&folder, "changes.csv")
            .into_iter()
            .map(|row| ["name", "had", "has"].map(|it| row[it].clone())),
    );
    assert_eq!(changes, [["Ben", "South", "North"], ["Cy", "", "North"]]);
    folder
        .run(&format!("solve {round} --capacity-of North=+1 --keep first.csv"), 0)
        .says("moved: 0")
        .says("1 applicant, with 1 new seat");
}

#[test]
fn filling_gives_earlier_seats_back_in_their_own_periods() {
    let folder = Folder::new();
    folder.write("form.csv", "Name,Choice 1\nAda,Kiln\n");
    folder.write("class.csv", "Name,Class\nAda,a\nBen,b\nCy,c\n");
    folder.write("places.csv", "Place,Seats,Minimum\nKiln,1,0\nLoom,1,0\nForge,1,0\nPress,1,0\n");
    folder.write("first.csv", "left,right,period,placed_by\nAda,Kiln,Mon,\nBen,Forge,Mon,filled\nBen,Press,Tue,filled\nCy,Press,Mon,filled\nCy,Forge,Tue,filled\nAda,Loom,Tue,filled\n");
    folder
        .run(
            &format!("solve {TABLES} --roster class.csv --periods Mon,Tue --keep first.csv --fill"),
            0,
        )
        .says("moved: 0");
}
