//! A full grid of fine scores, where `greedy` and `generous` have an objective for each of 500 ranks.

use std::fmt::Write;

use anyhow::Result;
use matroid_core::arbitrary::Choices;

use super::{Args, Record, variants};

const PLACES: usize = 500;
const GRID: &str = "--left grid.csv --layout scores --capacity 4 --rule best";

/// Half of a score is the place's quality, so that some applicants must go far down their lists.
pub fn write_grid(pairs: usize) -> Result<()> {
    let mut random = Choices::new(1);
    let qualities = Vec::from_iter((0..PLACES).map(|_| random.below(50_000)));
    let mut text = (0..PLACES).fold("Name".to_owned(), |text, place| format!("{text},p{place}"));
    for applicant in 0..pairs / PLACES {
        write!(text, "\na{applicant}")?;
        for quality in &qualities {
            write!(text, ",{}", (1 + quality + random.below(50_000)) as f64 / 1000.0)?;
        }
    }
    Ok(std::fs::write("grid.csv", text)?)
}

pub fn run(args: &Args, record: &mut Record) -> Result<()> {
    let cases = [
        ("grid-weights", "solve --aims size,weights"),
        ("grid-greedy", "solve --aims size,greedy"),
        ("grid-generous", "solve --aims size,generous"),
        ("grid-greedy-explain", "explain --all --aims size,greedy"),
    ];
    variants::compare(args, record, "write-grid", GRID, &cases)
}
