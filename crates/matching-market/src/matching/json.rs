//! Writing a matching as JSON.

use std::collections::BTreeMap;
use std::io::{self, Write};

use market_files::json::FORMAT;
use market_files::json_layout::{LazyArray, write_json};
use serde::Serialize;

use super::placement::{Placement, placements_of};
use crate::{Market, Matching, Side};

#[derive(Serialize)]
struct File<Pairs> {
    format: u32,
    matching: Pairs,
}

#[derive(Serialize)]
struct Pair<'a> {
    left: &'a str,
    right: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    contract: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    period: Option<&'a str>,
    left_rank: Option<usize>,
    right_rank: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    placed_by: Option<&'a str>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    left_shown: BTreeMap<String, &'a str>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    right_shown: BTreeMap<String, &'a str>,
}

pub(super) fn write(matching: &Matching, out: impl Write) -> io::Result<()> {
    let pairs = placements_of(matching).map(|placement| pair(&matching.market, placement));
    write_json(out, 2, &File { format: FORMAT, matching: LazyArray(pairs) })
}

fn pair<'a>(market: &'a Market, placement: Placement<'a>) -> Pair<'a> {
    let Placement { names: [left, right], ranks, contract, period, placed_by, .. } = placement;
    Pair {
        left,
        right,
        contract,
        period,
        left_rank: ranks[Side::Left],
        right_rank: ranks[Side::Right],
        placed_by: placed_by.map(Into::into),
        left_shown: shown(market, Side::Left, left),
        right_shown: shown(market, Side::Right, right),
    }
}

/// The cells to show for an agent, by their headings. Two tables may have the same heading.
fn shown<'a>(market: &'a Market, side: Side, name: &'a str) -> BTreeMap<String, &'a str> {
    let mut cells = BTreeMap::new();
    for (heading, cell) in market.shown(side, name) {
        let mut key = heading.to_owned();
        while cells.contains_key(&key) {
            key += " (shown)";
        }
        cells.insert(key, cell);
    }
    cells
}
