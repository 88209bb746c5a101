//! One market of a million pairs, solved with several sets of options.

use std::process::Command;

use anyhow::Result;

use super::process::{in_turns, job, measure};
use super::{Args, Record, cases, heading};

/// Lets the job `writer` make the files, and times each case's command on `source`.
/// The cases run in turns, so one can read what an earlier one has written.
pub fn compare(
    args: &Args,
    record: &mut Record,
    writer: &str,
    source: &str,
    cases: &[(&str, &str)],
) -> Result<()> {
    if !cases.iter().any(|case| args.wants(case.0)) {
        return Ok(());
    }
    let (popmatch, folder) = (cases::popmatch()?, tempfile::tempdir()?);
    let pairs = if args.quick { 100_000 } else { 1_000_000 };
    xtask::run(job(&[writer, "", &pairs.to_string()])?.current_dir(&folder))?;

    let medians = in_turns(7, cases.len(), |at| {
        let mut command = Command::new(&popmatch);
        let output = if cases[at].1.contains(" -o ") { "" } else { "-o ours.csv" };
        command.args(format!("{} {source} {output}", cases[at].1).split_whitespace());
        Ok(measure(command.current_dir(&folder))?.0)
    })?;
    heading(&[
        "case",
        "pairs",
        "time",
        "memory",
        "time against the first",
        "memory against the first",
    ]);
    for ((name, _), &figure) in cases.iter().zip(&medians) {
        println!(
            "| {name} | {pairs} | {} | {} |",
            record.cells(name, pairs, figure),
            figure.over(medians[0])
        );
    }
    Ok(())
}
