//! A table of those who have withdrawn.

use market_files::{Error, Input, cells};
use market_model::Written;
use market_model::changes::withdraw::withdraw;
use market_model::directory::Directory;
use table_reading::vocabulary::{self, Words};

/// Withdraws each name in the first column of a table. A heading is optional.
pub fn withdraw_all(market: &mut Written, input: Input) -> Result<(), Error> {
    if input.is_blank() {
        return Ok(());
    }
    let grid = cells::read(input, None, &mut market.origin.notes)?;
    let (known, mut leavers) = (Directory::new(market), Vec::new());
    for row in grid.rows(0) {
        // In a bare list, the comma of "Doe, Jo" divides no cells.
        let whole = Vec::from_iter(row.filled()).join(", ");
        match known.member(&whole).or_else(|_| known.member(row.get(0))) {
            Ok(leaver) => leavers.push(leaver),
            Err(_) if row.index == 0 && is_heading_of_names(row.get(0)) => {}
            Err(error) => return Err(row.blame_cell(0, error)),
        }
    }
    withdraw(market, leavers);
    Ok(())
}

fn is_heading_of_names(cell: &str) -> bool {
    let words = Words::of(cell);
    let lists = [vocabulary::PERSON, vocabulary::PLACE, "withdrawn withdrawals who"];
    words.is_aside() || lists.iter().any(|list| words.has(list))
}
