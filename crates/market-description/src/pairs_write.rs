//! Writing a market as one table of pairs.

use std::collections::HashMap;
use std::io::Write;

use kernel::Side;
use market_files::cells::sheet::{self, Cell, Rows, headings};
use market_files::{Error, Input, message};
use market_model::Written;
use market_model::formats::plain::require_plain;

use crate::tables::Tables;

/// Writes CSV or a workbook, but only if reading it back gives the same market.
pub fn write(market: &Written, workbook: bool, out: &mut impl Write) -> Result<(), Error> {
    require_plain(market, "a table of pairs")?;
    let mut bytes = Vec::new();
    match workbook {
        true => sheet::write_xlsx(&mut bytes, &mut [("Pairs", &mut |rows| table(market, rows))])?,
        false => sheet::write_csv(&mut bytes, |rows| table(market, rows))?,
    }
    let mut expected = market.clone();
    expected.sides.iter_mut().for_each(|agents| agents.lists.forget_gaps());
    let read = Tables::new().market(Input::new("", bytes.clone())).read();
    if read.is_ok_and(|read| read.written().has_the_lists_of(&expected)) {
        return Ok(out.write_all(&bytes)?);
    }
    let cause = message![
        "a table of pairs cannot keep this market's order within ties, or its look-alike ",
        "names"
    ];
    Err(Error::unsupported(cause)
        .advise(message!["use `ties` to break the ties, or write JSON instead"])
        .in_file(&market.origin.file))
}

/// A row for each agent with its capacity and minimum, and then one for each pair.
fn table(market: &Written, rows: &mut Rows) -> Result<(), Error> {
    let mut columns = vec!["left", "right", "left_rank", "right_rank"];
    columns.extend(["left_capacity", "right_capacity", "left_minimum", "right_minimum"]);
    headings(rows, &columns)?;
    let name = |side: Side, agent: u32| Cell::Text(market.name(side, agent));
    for (side, agents) in Side::BOTH.into_iter().zip(&market.sides) {
        for agent in 0..agents.names.len() {
            let mut row = [Cell::Blank; 8];
            row[side as usize] = name(side, agent as u32);
            row[4 + side as usize] = Cell::Number(agents.capacities[agent] as usize);
            row[6 + side as usize] = Cell::Number(agents.minimums[agent] as usize);
            rows(&row)?;
        }
    }
    let entries = |side: Side| {
        let lists = &market.sides[side].lists;
        (0..lists.len()).flat_map(move |agent| {
            lists.ranked(agent).map(move |(entry, rank)| {
                (agent as u32, lists.items[entry], Cell::Number(rank as usize))
            })
        })
    };
    let mut right_ranks: HashMap<_, _> =
        entries(Side::Right).map(|(right, left, rank)| ((left, right), rank)).collect();
    let mut pair = |left, right, ranks: [Cell; 2]| {
        rows(
            &[&[name(Side::Left, left), name(Side::Right, right)][..], &ranks, &[Cell::Blank; 4]]
                .concat(),
        )
    };
    for (left, right, rank) in entries(Side::Left) {
        pair(left, right, [rank, right_ranks.remove(&(left, right)).unwrap_or(Cell::Blank)])?;
    }
    entries(Side::Right)
        .filter(|entry| right_ranks.contains_key(&(entry.1, entry.0)))
        .try_for_each(|(right, left, rank)| pair(left, right, [Cell::Blank, rank]))
}
