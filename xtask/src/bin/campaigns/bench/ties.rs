//! The default run on a market with ties, and other ways to treat them, against `best` in file order.
//! Also the rules that need those ties broken.

use std::fs::File;

use anyhow::Result;
use matching_market::MarketFormat;

use super::{Args, Record, variants};
use crate::workloads::{in_tiers, market, standard};

/// Each case's name and command. The others are compared with the first.
const CASES: [(&str, &str); 5] = [
    ("ties-listed-best", "solve --rule best --ties listed"),
    ("ties-default", "solve"),
    ("ties-listed-popular", "solve --ties listed"),
    ("ties-kept-stable", "solve --rule stable"),
    ("ties-voters-left", "solve --voters left"),
];

/// Writes the standard market, in tiers of three, into the current folder.
pub fn write_market(pairs: usize) -> Result<()> {
    let description = in_tiers(&market(&standard(pairs)), 3);
    Ok(MarketFormat::Partition.write(&description, File::create("market.txt")?)?)
}

pub fn run(args: &Args, record: &mut Record) -> Result<()> {
    variants::compare(args, record, "write-tiers", "market.txt", &CASES)?;
    // A form alone leaves the places indifferent, so the default rule is `best`.
    let form =
        [("ties-form-listed", "solve --rule best --ties listed"), ("ties-form-default", "solve")];
    variants::compare(args, record, "write-round", "--left form.csv --capacity 50", &form)
}

pub fn efficient_rules(args: &Args, record: &mut Record) -> Result<()> {
    // One level is `stable`, without the second solve by which that rule compares itself with `popular`.
    let cases = [
        ("efficient-stable", "solve --levels 1 --ties lottery"),
        ("efficient-eadam", "solve --rule eadam"),
        ("efficient-ttc", "solve --rule ttc"),
    ];
    variants::compare(args, record, "write-tiers", "market.txt", &cases)
}
