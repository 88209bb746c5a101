//! The lottery by name: its tickets, its odds, and that no row or column has a say in it.

use std::collections::BTreeSet;

use crate::common::Folder;

/// By `printf 'spring:Ada' | sha256sum` and so on, and by `spring:place:Kiln`, lowest first.
const APPLICANTS: [&str; 5] = ["Inès", "Zoë Lee", "Cy", "Ben", "Ada"];
const PLACES: [&str; 3] = ["Oven", "Loom", "Kiln"];

/// Everyone ties all three places.
fn indifferent() -> Folder {
    let folder = Folder::new();
    let rows =
        ["Zoë Lee", "Ada", "Inès", "Cy", "Ben"].map(|name| format!("{name},Oven;Kiln;Loom\n"));
    folder.write("form.csv", format!("Name,Choice 1\n{}", rows.concat()));
    folder
}

fn sorted_rows(table: &str) -> BTreeSet<String> {
    table.lines().map(str::to_owned).collect()
}

#[test]
fn the_tickets_are_those_that_anyone_can_compute() {
    let folder = indifferent();
    let solve = "solve --left form.csv --capacity 1 --draw spring --rule stable";
    let run = folder.run(&format!("{solve} --people people.csv --waiting waiting.csv"), 0);
    for (applicant, place) in APPLICANTS.into_iter().zip(PLACES) {
        run.says(&format!("{applicant},{place},"));
    }
    let people = folder.read("people.csv");
    for (applicant, position) in APPLICANTS.into_iter().zip(1..) {
        let row = people.lines().find(|row| row.starts_with(applicant)).unwrap();
        assert!(
            row.contains(&format!(".\",{position},")) || row.contains(&format!(".,{position},")),
            "{row}"
        );
    }
    let waiting = format!("Kiln,1,{},,,\nKiln,2,{},,,\n", APPLICANTS[3], APPLICANTS[4]);
    assert!(folder.read("waiting.csv").contains(&waiting));
    folder.run(&format!("{solve} --seed 1"), 2).says("two lotteries");
    folder.run("solve --left form.csv --draw ''", 2).says("expected some text");
}

#[test]
fn the_default_text_is_a_digest_of_the_names_and_outlasts_a_withdrawal() {
    let folder = indifferent();
    let solve = "solve --left form.csv --capacity 1";
    let first = folder.run(solve, 0);
    first.says("(--ties keep --draw ced6b56a)");
    assert_eq!(folder.run(&format!("{solve} --ties keep --draw ced6b56a"), 0).out, first.out);
    folder.run(&format!("{solve} --without Cy --without Kiln"), 0).says("--draw ced6b56a");
}

#[test]
fn with_other_names_the_same_rows_win_no_more_often_than_any() {
    let (folder, mut wins) = (Folder::new(), [0; 3]);
    for year in 0..90 {
        let rows = ["Ada", "Ben", "Cy"].map(|name| format!("{name} {year},Kiln\n"));
        folder.write("form.csv", format!("Name,Choice 1\n{}", rows.concat()));
        let winner = folder.run("solve --left form.csv --capacity 1", 0).out;
        wins[["Ada", "Ben", "Cy"].iter().position(|name| winner.contains(name)).unwrap()] += 1;
    }
    // The range is four standard deviations wide on either side.
    assert!(wins.iter().all(|times| (12..=48).contains(times)), "{wins:?}");
}

/// The same table with its rows, and its columns after the first, in reverse order.
fn reversed(table: &str) -> String {
    let row = |row: &str| {
        let mut cells = Vec::from_iter(row.split(','));
        cells[1..].reverse();
        cells.join(",") + "\n"
    };
    let mut rows = Vec::from_iter(table.lines().map(row));
    rows[1..].reverse();
    rows.concat()
}

#[test]
fn neither_rows_nor_columns_affect_the_pairs_the_letters_or_the_waiting_lists() {
    let folder = Folder::new();
    let scores = |at: usize| [at % 2, at % 3, 1, 0].map(|score| score.to_string()).join(",");
    let rows = String::from_iter((0..30).map(|at| format!("Pupil {at},{}\n", scores(at))));
    let form = format!("Name,Kiln,Loom,Oven,Yard\n{rows}");
    let announced = |form: &str, options: &str| {
        folder.write("form.csv", form);
        let solve =
            "solve --left form.csv --layout scores --people people.csv --waiting waiting.csv";
        let pairs = folder.run(&format!("{solve} {options}"), 0).out;
        sorted_rows(&(pairs + &folder.read("people.csv") + &folder.read("waiting.csv")))
    };
    for options in ["--capacity 7", "--capacity 7 --fill", "--capacity 6 --periods Mon,Tue --fill"]
    {
        assert_eq!(announced(&reversed(&form), options), announced(&form, options), "{options}");
    }
}

#[test]
#[ignore = "needs POPMATCH_SHARED"]
fn at_wpi_the_default_uses_the_ties_in_any_order_of_the_tables() {
    let folder = Folder::shared("wpi-2017-2018");
    let files = ["student_preference.csv", "project_preference.csv", "project_capacity.csv"];
    let tables = format!("--left {} --right {} --capacities {}", files[0], files[1], files[2]);
    let first = folder.run(&format!("solve {tables}"), 0).out;
    let on_top = first.lines().filter(|row| row.split(',').nth(2) == Some("1")).count();
    assert!(first.lines().count() == 929 && on_top >= 860, "{on_top}");
    folder.write("first.csv", &first);
    folder.run(&format!("verify {tables} first.csv"), 0);
    files.iter().for_each(|file| folder.write(file, reversed(&folder.read(file))));
    assert_eq!(sorted_rows(&folder.run(&format!("solve {tables}"), 0).out), sorted_rows(&first));
}

#[test]
fn of_two_answers_the_later_counts_in_any_order_of_the_rows() {
    let folder = Folder::new();
    for [earlier, later] in
        [["2026-10-01 09:00", "2026-10-02 08:00"], ["30/09/2026 9:00:00", "01/10/2026 8:00:00"]]
    {
        let rows = [format!("{earlier},Ada,Kiln\n"), format!("{later},Ada,Loom\n")];
        for [first, second] in [[0, 1], [1, 0]].map(|order| order.map(|at| &rows[at])) {
            let others = format!("{later},Ben,Kiln\n{later},Cy,Loom\n");
            folder.write("form.csv", format!("Timestamp,Name,Choice 1\n{first}{others}{second}"));
            folder.run("solve --left form.csv --capacity 2", 0).says("Ada,Loom,");
        }
    }
}
