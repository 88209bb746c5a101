//! Tables that only list names: those who have withdrawn, and those who waive no priority.

use market_files::{Error, Input, Note, cells};
use market_model::Written;
use market_model::changes::withdraw::withdraw;
use market_model::directory::Directory;
use table_reading::vocabulary::{self, Words};

/// Withdraws each name in the first column of a table. A heading is optional.
pub fn withdraw_all(market: &mut Written, input: Input) -> Result<(), Error> {
    let (known, mut notes) = (Directory::new(market), Vec::new());
    let leavers = look_up_all(input, |name| known.member(name), &mut notes)?;
    market.origin.notes.extend(notes);
    withdraw(market, leavers);
    Ok(())
}

/// Lets each applicant of such a table keep every priority under the rule `eadam`.
pub fn keep_priorities(market: &mut Written, input: Input) -> Result<(), Error> {
    let (known, mut notes) = (Directory::new(market), Vec::new());
    let applicants = look_up_all(input, |name| known.left(name), &mut notes)?;
    market.origin.notes.extend(notes);
    market.round.no_waiver.extend(applicants);
    Ok(())
}

fn look_up_all<T>(
    input: Input,
    look_up: impl Fn(&str) -> Result<T, Error>,
    notes: &mut Vec<Note>,
) -> Result<Vec<T>, Error> {
    let mut found = Vec::new();
    if input.is_blank() {
        return Ok(found);
    }
    for row in cells::read(input, None, notes)?.rows(0) {
        // In a bare list, the comma of "Doe, Jo" divides no cells.
        let whole = Vec::from_iter(row.filled()).join(", ");
        match look_up(&whole).or_else(|_| look_up(row.get(0))) {
            Ok(one) => found.push(one),
            Err(_) if row.index == 0 && is_heading_of_names(row.get(0)) => {}
            Err(error) => return Err(row.blame_cell(0, error)),
        }
    }
    Ok(found)
}

fn is_heading_of_names(cell: &str) -> bool {
    let words = Words::of(cell);
    let lists = [vocabulary::PERSON, vocabulary::PLACE, "withdrawn withdrawals waiver who"];
    words.is_aside() || lists.iter().any(|list| words.has(list))
}
