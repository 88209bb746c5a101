//! Ties kept, and the left side voting alone, against the same market with its ties broken.

use std::fs::File;
use std::process::Command;

use anyhow::Result;
use matching_market::MarketFormat;

use super::process::{Figure, job, measure};
use super::{Args, Record, cases, heading};
use crate::workloads::{in_tiers, market, standard};

/// Each case's name and options. The others are compared with the first.
const CASES: [(&str, &[&str]); 4] = [
    ("ties-broken", &[]),
    ("ties-kept", &["--ties", "keep"]),
    ("ties-kept-stable", &["--ties", "keep", "--rule", "stable"]),
    ("ties-voters-left", &["--voters", "left"]),
];

/// Writes the standard market, in tiers of three, into the current folder.
pub fn write_market(pairs: usize) -> Result<()> {
    let description = in_tiers(&market(&standard(pairs)), 3);
    Ok(description.write(MarketFormat::Partition, File::create("market.txt")?)?)
}

pub fn run(args: &Args, record: &mut Record) -> Result<()> {
    if !CASES.iter().any(|case| args.wants(case.0)) {
        return Ok(());
    }
    let (popmatch, folder) = (cases::popmatch()?, tempfile::tempdir()?);
    let pairs = if args.quick { 100_000 } else { 1_000_000 };
    crate::run(job(&["write-tiers", "", &pairs.to_string()])?.current_dir(&folder))?;

    // The cases take turns, so that a busy moment of the machine slows them alike.
    let mut runs = CASES.map(|_| Vec::new());
    for _ in 0..7 {
        for ((_, options), figures) in CASES.iter().zip(&mut runs) {
            let mut command = Command::new(&popmatch);
            command.args(["solve", "market.txt", "-o", "ours.csv"]).args(*options);
            figures.push(measure(command.current_dir(&folder))?.0);
        }
    }
    let medians = runs.map(Figure::median);
    heading(&["case", "pairs", "time", "memory", "times as long as broken"]);
    for ((name, _), figure) in CASES.into_iter().zip(medians) {
        let ratio = figure.seconds / medians[0].seconds;
        println!("| {name} | {pairs} | {} | {ratio:.1} |", record.cells(name, pairs, figure));
    }
    Ok(())
}
