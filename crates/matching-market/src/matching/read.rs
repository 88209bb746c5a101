//! Reading a matching from a table or from JSON.

use serde::Deserialize;
use serde::de::IgnoredAny;

use super::lookup::Lookup;
use crate::formats::json::{Count, Name, Object, parse_file};
use crate::input::Text;
use crate::tables::cell::fold;
use crate::tables::delimited;
use crate::tables::grid::{Grid, Row};
use crate::{Element, ElementSet, Error, Input, Market};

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
}

impl Market {
    /// Reads a matching of this market from CSV, JSON or a workbook's first sheet.
    ///
    /// A table needs the columns `left` and `right`, or `contract`. Without those headings, its
    /// first two columns are the names. Ranks are ignored, and a row without a partner is skipped.
    ///
    /// # Errors
    /// [`ErrorKind::Infeasible`](crate::ErrorKind::Infeasible) if the file is in order and its
    /// pairs are no matching. Any other kind means that it could not be read.
    pub fn read_matching(&self, input: Input) -> Result<ElementSet, Error> {
        let (name, delimiter, lookup) = (input.name.clone(), input.delimiter, Lookup::new(self));
        let pairs = if input.is_workbook() {
            self.read_table(&Grid::read(input, &mut Vec::new())?, &lookup)?
        } else {
            let text = input.into_text(&mut Vec::new())?;
            match text.text.trim_start().starts_with('{') {
                true => self.read_json(&text, &lookup)?,
                false => self.read_table(&delimited::from_text(&text, delimiter)?, &lookup)?,
            }
        };
        self.check_matching(&pairs).map_err(|error| error.in_file(&name))?;
        Ok(pairs)
    }

    pub(super) fn add_pair(&self, pairs: &mut ElementSet, pair: Element) -> Result<Element, Error> {
        let repeated =
            || Error::invalid(format!("{} appears twice; keep one", self.describe(pair)));
        pairs.insert(pair).then_some(pair).ok_or_else(repeated)
    }

    fn read_json(&self, text: &Text, lookup: &Lookup) -> Result<ElementSet, Error> {
        let mut pairs = ElementSet::new();
        for (at, Object(pair)) in
            parse_file(text, |file: &File| file.format)?.matching.iter().enumerate()
        {
            let [left, right, contract] = [&pair.left, &pair.right, &pair.contract]
                .map(|name| name.as_ref().map(Name::as_ref));
            let added =
                lookup.pair(left, right, contract).and_then(|pair| self.add_pair(&mut pairs, pair));
            added.map_err(|error| error.at(format!("pair {}", at + 1)).in_file(&text.name))?;
        }
        Ok(pairs)
    }

    fn read_table(&self, grid: &Grid, lookup: &Lookup) -> Result<ElementSet, Error> {
        let (first, columns) = find_columns(grid, lookup);
        let mut pairs = ElementSet::new();
        for row in grid.rows(first) {
            let cell = |column: Option<usize>| {
                column.filter(|&at| !row.get(at).is_empty()).map(|at| row.raw(at))
            };
            let read = match columns.map(cell) {
                [Some(left), None, None] if columns[1].is_some() => lookup.left(left).map(drop),
                [left, right, contract] => lookup
                    .pair(left, right, contract)
                    .and_then(|pair| self.add_pair(&mut pairs, pair))
                    .map(drop),
            };
            read.map_err(|error| row.blame(error))?;
        }
        Ok(pairs)
    }
}

/// The first row of pairs, and the columns of the left name, the right name and the contract.
fn find_columns(grid: &Grid, lookup: &Lookup) -> (usize, [Option<usize>; 3]) {
    let headed = |row: Row| {
        ["left", "right", "contract"]
            .map(|heading| row.cells().position(|cell| fold(cell) == heading))
    };
    for (at, columns) in grid.rows(0).take(10).map(headed).enumerate() {
        if matches!(columns, [Some(_), Some(_), _] | [.., Some(_)]) {
            return (at + 1, columns);
        }
    }
    // Other headings, such as "Student,Project", name nobody. A misspelt pair still names someone.
    let heading = |row: Row, left: usize| {
        row.len() > 1
            && !lookup.knows_left(row.raw(left))
            && !lookup.knows_right(row.raw(1 - left))
            && !row.cells().any(|cell| cell.contains(char::is_numeric))
    };
    let has_left = |column| grid.rows(0).any(|row| lookup.knows_left(row.raw(column)));
    let left = usize::from(!has_left(0) && has_left(1));
    (usize::from(grid.len() > 1 && heading(grid.row(0), left)), [Some(left), Some(1 - left), None])
}
