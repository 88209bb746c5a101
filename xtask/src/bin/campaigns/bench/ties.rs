//! Ties kept, and the left side voting alone, against the same market with its ties broken.

use std::fs::File;

use anyhow::Result;
use matching_market::MarketFormat;

use super::{Args, Record, variants};
use crate::workloads::{in_tiers, market, standard};

/// Each case's name and command. The others are compared with the first.
const CASES: [(&str, &str); 4] = [
    ("ties-broken", "solve"),
    ("ties-kept", "solve --ties keep"),
    ("ties-kept-stable", "solve --ties keep --rule stable"),
    ("ties-voters-left", "solve --voters left"),
];

/// Writes the standard market, in tiers of three, into the current folder.
pub fn write_market(pairs: usize) -> Result<()> {
    let description = in_tiers(&market(&standard(pairs)), 3);
    Ok(description.write(MarketFormat::Partition, File::create("market.txt")?)?)
}

pub fn run(args: &Args, record: &mut Record) -> Result<()> {
    variants::compare(args, record, "write-tiers", "market.txt", &CASES)
}
