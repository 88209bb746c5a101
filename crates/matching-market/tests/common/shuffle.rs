//! The same tables with their rows in another order, and all that is announced from them.

use matching_market::{Error, Job, MatchingFormat, Request};
use matroid_core::arbitrary::Choices;

fn shuffle<T>(items: &mut [T], dice: &mut Choices) {
    (1..items.len()).for_each(|at| items.swap(at, dice.below(at + 1)));
}

/// A table with its rows below the headings in any order, and so the names within each cell.
pub fn shuffled(table: &str, dice: &mut Choices) -> String {
    let mut cell = |cell: &str| {
        let mut names = Vec::from_iter(cell.split(';'));
        shuffle(&mut names, dice);
        names.join(";")
    };
    let row = |row: &str| Vec::from_iter(row.split(',').map(&mut cell)).join(",") + "\n";
    let mut rows = Vec::from_iter(table.lines().map(row));
    shuffle(&mut rows[1..], dice);
    rows.concat()
}

/// The settings of the run, and the sorted rows of its pairs and of its waiting lists.
pub fn announced(job: &Job, request: &Request) -> Result<Vec<String>, Error> {
    let (allocation, mut files) = (job.market(job.read()?)?.allocate(request)?, Vec::new());
    allocation.write(MatchingFormat::Csv, &mut files)?;
    allocation.write_waiting(MatchingFormat::Csv, &mut files)?;
    let mut rows = Vec::from_iter(String::from_utf8(files).unwrap().lines().map(str::to_owned));
    rows.sort();
    rows.extend(allocation.settings().iter().map(ToString::to_string));
    Ok(rows)
}

/// Asserts that three other orders of the rows give what the first gives, or fail as it does.
#[track_caller]
pub fn assert_the_order_has_no_effect(
    job: impl Fn(&mut dyn FnMut(String) -> String) -> Result<Job, Error>,
    request: &Request,
    dice: &mut Choices,
) {
    let outcome = |edit: &mut dyn FnMut(String) -> String| {
        job(edit).and_then(|job| announced(&job, request)).map_err(|error| error.kind())
    };
    let first = outcome(&mut |table| table);
    for _ in 0..3 {
        assert_eq!(outcome(&mut |table| shuffled(&table, dice)), first);
    }
}
