//! Reading a matching from a table or from JSON.

use serde::Deserialize;
use serde::de::IgnoredAny;

use super::lookup::Lookup;
use crate::formats::json::{Count, Name, Object, parse_file};
use crate::input::Text;
use crate::tables::cells::{self, Grid, Row, delimited};
use crate::text::fold;
use crate::words::count;
use crate::{Element, ElementSet, Error, ErrorKind, Input, Market, Note};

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
        let (name, mut pairs) = (input.name.clone(), ElementSet::new());
        self.read_pairs(input, &mut |pair| self.add_pair(&mut pairs, pair?).map(drop))?;
        self.check_matching(&pairs).map_err(|error| error.in_file(&name))?;
        Ok(pairs)
    }

    /// Takes an earlier matching, of which [`Aim::Keep`](crate::Aim::Keep) keeps the most pairs. The
    /// file is as for [`read_matching`](Self::read_matching). Its pairs may break today's limits,
    /// and those that are no longer possible are counted in a note.
    ///
    /// # Errors
    /// If it cannot be read, or names someone unknown.
    pub fn keep(mut self, input: Input) -> Result<Self, Error> {
        let (name, mut pairs, mut impossible) = (input.name.clone(), ElementSet::new(), 0);
        self.read_pairs(input, &mut |pair| match pair {
            Err(error) if error.kind() == ErrorKind::Infeasible => {
                impossible += 1;
                Ok(())
            }
            pair => self.add_pair(&mut pairs, pair?).map(drop),
        })?;
        let mut text = format!("{name}: {} to keep", count(pairs.len(), "pair"));
        if impossible > 0 {
            text += &format!("; {impossible} more can no longer be made");
        }
        self.written.notes.push(Note::info(text));
        self.core = self.core.with_previous(pairs).map_err(Error::invalid)?;
        Ok(self)
    }

    fn read_pairs(&self, input: Input, take: &mut TakePair) -> Result<(), Error> {
        let (dialect, lookup) = (input.dialect, Lookup::new(self));
        if input.is_workbook() {
            return read_table(&cells::read(input, &mut Vec::new())?, &lookup, take);
        }
        let text = input.into_text(&mut Vec::new())?;
        if text.text.trim_start().starts_with('{') {
            read_json(&text, &lookup, take)
        } else {
            read_table(&delimited::read(&text, dialect)?, &lookup, take)
        }
    }

    pub(super) fn add_pair(&self, pairs: &mut ElementSet, pair: Element) -> Result<Element, Error> {
        let repeated =
            || Error::invalid(format!("{} appears twice; keep one", self.describe(pair)));
        pairs.insert(pair).then_some(pair).ok_or_else(repeated)
    }
}

/// Takes each pair of a file, or the reason why its names are no pair.
type TakePair<'a> = dyn FnMut(Result<Element, Error>) -> Result<(), Error> + 'a;

fn read_json(text: &Text, lookup: &Lookup, take: &mut TakePair) -> Result<(), Error> {
    let file = parse_file(text, |file: &File| file.format)?;
    for (at, Object(pair)) in file.matching.iter().enumerate() {
        let [left, right, contract] =
            [&pair.left, &pair.right, &pair.contract].map(|name| name.as_ref().map(Name::as_ref));
        take(lookup.pair(left, right, contract))
            .map_err(|error| error.at(format!("pair {}", at + 1)).in_file(&text.name))?;
    }
    Ok(())
}

fn read_table(grid: &Grid, lookup: &Lookup, take: &mut TakePair) -> Result<(), Error> {
    let (first, columns) = find_columns(grid, lookup);
    for row in grid.rows(first) {
        let cell = |column: Option<usize>| {
            column.filter(|&at| !row.get(at).is_empty()).map(|at| row.raw(at))
        };
        let read = match columns.map(cell) {
            [Some(left), None, None] if columns[1].is_some() => lookup.left(left).map(drop),
            [left, right, contract] => take(lookup.pair(left, right, contract)),
        };
        read.map_err(|error| row.blame(error))?;
    }
    Ok(())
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
