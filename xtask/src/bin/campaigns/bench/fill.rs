//! Filling the seats of those who did not answer, against the same run without; and a later round against the first.

use anyhow::Result;
use matching_market::Side;
use matroid_core::arbitrary::Choices;

use super::{Args, Record, variants};
use crate::workloads::{lists_csv, market, standard};

const TABLES: &str =
    "--left form.csv --roster class.csv --left-capacity 1 --capacity 50 --ties lottery";

/// Writes the applicants of the standard market as a roster, and a form that lacks every twentieth.
pub fn write_tables(pairs: usize) -> Result<()> {
    let lists = lists_csv(&market(&standard(pairs)), Side::Left);
    let answers = lists
        .lines()
        .enumerate()
        .filter(|(at, _)| at % 20 != 1)
        .map(|(_, line)| format!("{line}\n"));
    std::fs::write("form.csv", String::from_iter(answers))?;
    let names = lists.lines().filter_map(|line| line.split(',').next());
    let leavers = names.clone().skip(2).step_by(50).map(|name| format!("left:{name}\n"));
    std::fs::write("gone.txt", String::from_iter(leavers))?;
    let mut random = Choices::new(1);
    let rows = names.enumerate().map(|(at, name)| match at {
        0 => format!("{name},Major\n"),
        _ => format!("{name},major {}\n", random.below(8)),
    });
    Ok(std::fs::write("class.csv", String::from_iter(rows))?)
}

pub fn later_rounds(args: &Args, record: &mut Record) -> Result<()> {
    let tables = [
        ("after-none", "solve -o 1.csv --waiting w1.csv --people p1.csv"),
        (
            "after",
            "solve --without-file gone.txt --after 1.csv --after-waiting w1.csv -o 2.csv --waiting w2.csv --changes c2.csv",
        ),
    ];
    variants::compare(args, record, "write-round", TABLES, &tables)
}

pub fn run(args: &Args, record: &mut Record) -> Result<()> {
    let plain = [("fill-none", "solve --rule popular"), ("fill", "solve --rule popular --fill")];
    variants::compare(args, record, "write-round", TABLES, &plain)?;
    let quotas = [
        ("fill-none-quotas", "solve --rule stable --quota Major=5"),
        ("fill-quotas", "solve --rule stable --quota Major=5 --fill"),
    ];
    variants::compare(args, record, "write-round", TABLES, &quotas)
}
