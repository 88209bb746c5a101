//! PrefLib's files of orders, as a table with a row for each voter, who are named 1, 2 and so on.

use std::collections::BTreeMap;

use super::grid::Grid;
use crate::Error;
use crate::input::Text;
use crate::limits;
use crate::phrases::quoted;

/// The keys and values of the comment lines that open a PrefLib file.
fn metadata(text: &str) -> impl Iterator<Item = (&str, &str)> {
    let comments = text.lines().map_while(|line| line.strip_prefix('#'));
    comments.filter_map(|line| line.split_once(':')).map(|(key, value)| (key.trim(), value.trim()))
}

/// The data type that the file declares, if it is PrefLib's.
pub(super) fn data_type(text: &str) -> Option<&str> {
    metadata(text).find(|(key, _)| *key == "DATA TYPE").map(|(_, value)| value)
}

/// A line of the file: how many voters gave the order, and its tiers as cells.
struct Order {
    voters: usize,
    tiers: Vec<String>,
}

pub(super) fn read(file: &Text, data_type: &str) -> Result<Grid, Error> {
    if !["soc", "soi", "toc", "toi"].contains(&data_type) {
        let cause = format!("PrefLib's {} holds no orders", quoted(data_type));
        return Err(
            file.blame(data_type, Error::unsupported(cause).advise("use soc, soi, toc or toi"))
        );
    }
    let named = metadata(&file.text).filter_map(|(key, name)| {
        Some((key.strip_prefix("ALTERNATIVE NAME ")?.trim().parse::<u64>().ok()?, name))
    });
    let names: BTreeMap<u64, &str> = named.collect();

    let (mut orders, mut cells, mut bytes) = (Vec::new(), 0usize, 0usize);
    for line in file.text.lines().filter(|line| !line.starts_with('#') && !line.trim().is_empty()) {
        let order = order(line, &names).map_err(|error| file.blame(line, error))?;
        // One short line can stand for any number of voters.
        let length: usize = order.tiers.iter().map(String::len).sum();
        cells = cells.saturating_add(order.voters.saturating_mul(order.tiers.len() + 1));
        bytes = bytes.saturating_add(order.voters.saturating_mul(length));
        limits::check(cells, limits::WORKBOOK_CELLS, "choices of all voters")
            .and(limits::check(bytes, limits::WORKBOOK_BYTES, "bytes in the orders of all voters"))
            .map_err(|error| file.blame(line, error))?;
        orders.push(order);
    }
    let voters: usize = orders.iter().map(|order| order.voters).sum();
    if let Some((_, promised)) = metadata(&file.text).find(|(key, _)| *key == "NUMBER VOTERS")
        && promised.parse() != Ok(voters)
    {
        let message = format!("this line promises {promised} voters, and the orders have {voters}");
        return Err(file.blame(promised, Error::invalid(message)));
    }

    let mut grid = Grid::new(file.name.clone(), None, bytes);
    grid.options = names.values().map(|&name| name.to_owned()).collect();
    grid.push_cell("Name");
    let longest = orders.iter().map(|order| order.tiers.len()).max().unwrap_or(0);
    (1..=longest.max(1)).for_each(|choice| grid.push_cell(&format!("Choice {choice}")));
    grid.end_row(1);
    let all = orders.iter().flat_map(|order| std::iter::repeat_n(order, order.voters));
    for (order, voter) in all.zip(1u32..) {
        grid.push_cell(&voter.to_string());
        order.tiers.iter().for_each(|tier| grid.push_cell(tier));
        grid.end_row(voter + 1);
    }
    Ok(grid)
}

/// Reads a line such as `2: 1,{3,4},2`.
fn order(line: &str, names: &BTreeMap<u64, &str>) -> Result<Order, Error> {
    let malformed =
        || Error::invalid("expected a number of voters and their order, such as 2: 1,{3,4},2");
    let (voters, ranking) = line.split_once(':').ok_or_else(malformed)?;
    let (mut tiers, mut in_tie): (Vec<String>, _) = (Vec::new(), false);
    for entry in
        ranking.split(',').map(str::trim).filter(|&entry| !entry.is_empty() && entry != "{}")
    {
        let (opens, closes) = (entry.starts_with('{'), entry.ends_with('}'));
        let digits = entry.trim_matches(['{', '}', ' ']);
        let number: u64 = digits.parse().map_err(|_| malformed())?;
        if opens && in_tie || closes && !opens && !in_tie {
            return Err(malformed());
        }
        let name = match names.get(&number) {
            Some(name) => name,
            None if names.is_empty() => digits,
            None => return Err(Error::invalid(format!("the alternative {number} has no name"))),
        };
        match tiers.last_mut().filter(|_| in_tie) {
            Some(tier) => tier.extend([";", name]),
            None => tiers.push(name.to_owned()),
        }
        in_tie = (in_tie || opens) && !closes;
    }
    let voters = voters.trim().parse().ok().filter(|_| !in_tie).ok_or_else(malformed)?;
    Ok(Order { voters, tiers })
}
