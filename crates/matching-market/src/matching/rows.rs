//! The rows of a matching file, from a table or from JSON, as names.

use serde::Deserialize;
use serde::de::IgnoredAny;

use crate::base::fold;
use crate::formats::json::{Count, Name, Object, parse_file};
use crate::io::Text;
use crate::io::cells::{self, Grid, Row, delimited};
use crate::model::{Directory, PairNames};
use crate::{Error, Input};

/// How an output marks a pair that was filled in, and one that was fixed.
pub(crate) const FILLED: &str = "filled";
pub(crate) const FIXED: &str = "fixed";

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File<'a> {
    format: Option<Count>,
    #[serde(borrow)]
    matching: Vec<Object<Pair<'a>>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Pair<'a> {
    #[serde(borrow)]
    left: Option<Name<'a>>,
    right: Option<Name<'a>>,
    contract: Option<Name<'a>>,
    #[serde(rename = "left_rank")]
    _left_rank: Option<IgnoredAny>,
    #[serde(rename = "right_rank")]
    _right_rank: Option<IgnoredAny>,
    placed_by: Option<Name<'a>>,
    period: Option<Name<'a>>,
    #[serde(rename = "left_shown")]
    _left_shown: Option<IgnoredAny>,
    #[serde(rename = "right_shown")]
    _right_shown: Option<IgnoredAny>,
}

/// Takes each pair of a file.
pub(crate) type Take<'a> = dyn FnMut(PairNames) -> Result<(), Error> + 'a;

pub(crate) fn read_names(
    input: Input,
    directory: &Directory,
    take: &mut Take,
) -> Result<(), Error> {
    let dialect = input.dialect;
    if input.is_workbook() {
        return read_table(&cells::read(input, &mut Vec::new())?, directory, take);
    }
    let text = input.into_text(&mut Vec::new())?;
    if text.text.trim_start().starts_with('{') {
        read_json(&text, take)
    } else {
        read_table(&delimited::read(&text, dialect)?, directory, take)
    }
}

fn read_json(text: &Text, take: &mut Take) -> Result<(), Error> {
    let file = parse_file(text, |file: &File| file.format)?;
    for (at, Object(pair)) in file.matching.iter().enumerate() {
        let [left, right, contract, placed_by, period] =
            [&pair.left, &pair.right, &pair.contract, &pair.placed_by, &pair.period]
                .map(|name| name.as_ref().map(Name::as_ref));
        take(PairNames { left, right, contract, period, placed_by })
            .map_err(|error| error.at(format!("pair {}", at + 1)).in_file(&text.name))?;
    }
    Ok(())
}

fn read_table(grid: &Grid, directory: &Directory, take: &mut Take) -> Result<(), Error> {
    let (first, columns) = find_columns(grid, directory);
    for row in grid.rows(first) {
        let cell = |column: Option<usize>| {
            column.filter(|&at| !row.get(at).is_empty()).map(|at| row.raw(at))
        };
        let read = match columns.map(cell) {
            [Some(left), None, None, ..] if columns[1].is_some() => directory.left(left).map(drop),
            [left, right, contract, placed_by, period] => {
                take(PairNames { left, right, contract, period, placed_by })
            }
        };
        read.map_err(|error| row.blame(error))?;
    }
    Ok(())
}

/// The first row of pairs, and the columns of the left name, the right name, the contract, the mark and
/// the period.
fn find_columns(grid: &Grid, directory: &Directory) -> (usize, [Option<usize>; 5]) {
    let headed = |row: Row| {
        ["left", "right", "contract", "placed_by", "period"]
            .map(|heading| row.cells().position(|cell| fold(cell) == heading))
    };
    for (at, columns) in grid.rows(0).take(10).map(headed).enumerate() {
        if matches!(columns, [Some(_), Some(_), ..] | [_, _, Some(_), ..]) {
            return (at + 1, columns);
        }
    }
    // Other headings, such as "Student,Project", name nobody. A misspelt pair still names someone.
    let heading = |row: Row, left: usize| {
        row.len() > 1
            && !directory.knows_left(row.raw(left))
            && !directory.knows_right(row.raw(1 - left))
            && !row.cells().any(|cell| cell.contains(char::is_numeric))
    };
    let has_left = |column| grid.rows(0).any(|row| directory.knows_left(row.raw(column)));
    let left = usize::from(!has_left(0) && has_left(1));
    let first = usize::from(grid.len() > 1 && heading(grid.row(0), left));
    (first, [Some(left), Some(1 - left), None, None, None])
}
