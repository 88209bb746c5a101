//! What the layouts and the options of tables cost, against plain lists in columns.

use std::path::Path;
use std::process::Command;

use anyhow::Result;
use matroid_core::arbitrary::Choices;

use super::process::{in_turns, measure};
use super::{Args, Record, cases, heading};

const APPLICANTS: usize = 20_000;
const PLACES: usize = 400;
const CHOICES: usize = 20;

/// Each case with its table of lists, and the lines of its file of options.
fn options() -> Vec<(&'static str, &'static str, Vec<String>)> {
    let many = |count, option: fn(usize) -> String| Vec::from_iter((0..count).map(option));
    vec![
        ("columns", "columns.csv", Vec::new()),
        ("one-cell", "one-cell.csv", Vec::new()),
        ("open-to", "columns.csv", vec!["--open-to Year".to_owned()]),
        ("capacity-of", "columns.csv", many(200, |at| format!("--capacity-of 'Place {at}=+1'"))),
        ("without", "columns.csv", many(1000, |at| format!("--without 'Pupil {at}'"))),
        ("alias", "columns.csv", many(1000, |at| format!("--alias 'Pupil {at}=Guest {at}'"))),
    ]
}

pub fn run(args: &Args, record: &mut Record) -> Result<()> {
    let (popmatch, folder, all) = (cases::popmatch()?, tempfile::tempdir()?, options());
    write_tables(folder.path())?;
    for (name, lists, lines) in &all {
        let text = format!("--left {lists} --capacities places.csv\n{}", lines.join("\n"));
        std::fs::write(folder.path().join(name), text)?;
    }
    let medians = in_turns(if args.quick { 1 } else { 7 }, all.len(), |at| {
        let mut command = Command::new(&popmatch);
        command.args(["convert", &format!("@{}", all[at].0), "-o", "market.json"]);
        Ok(measure(command.current_dir(&folder))?.0)
    })?;
    heading(&["case", "time", "memory", "time against the first", "memory against the first"]);
    for ((name, ..), &figure) in all.iter().zip(&medians) {
        let cells = record.cells(name, APPLICANTS, figure);
        println!("| {name} | {cells} | {} |", figure.over(medians[0]));
    }
    Ok(())
}

fn write_tables(folder: &Path) -> Result<()> {
    let headings = String::from_iter((1..=CHOICES).map(|at| format!(",Choice {at}")));
    let (mut columns, mut one_cell) =
        (format!("Name,Year{headings}\n"), "Name,Year,Ranking\n".to_owned());
    let mut dice = Choices::new(1);
    for applicant in 0..APPLICANTS {
        let (first, step) = (dice.below(PLACES), 1 + dice.below(PLACES / CHOICES));
        let list = Vec::from_iter(
            (0..CHOICES).map(|at| format!("Place {}", (first + at * step) % PLACES)),
        );
        let start = format!("Pupil {applicant},{}", 7 + dice.below(6));
        columns += &format!("{start},{}\n", list.join(","));
        one_cell += &format!("{start},\"{}\"\n", list.join("; "));
    }
    let places = (0..PLACES).map(|at| format!("Place {at},55,{}-{}\n", 7 + at % 4, 9 + at % 4));
    std::fs::write(
        folder.join("places.csv"),
        format!("Place,Seats,Year\n{}", String::from_iter(places)),
    )?;
    std::fs::write(folder.join("columns.csv"), columns)?;
    Ok(std::fs::write(folder.join("one-cell.csv"), one_cell)?)
}
