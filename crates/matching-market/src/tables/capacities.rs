//! Capacities and minimums, from tables of their own or from columns of other tables.

use super::Options;
use super::grid::{Grid, Row};
use super::roster::Roster;
use super::table::Table;
use super::values::{amount, count};
use super::vocabulary::{CAPACITY, MINIMUM, PERSON};
use crate::description::check_minimum;
use crate::words::quoted;
use crate::{Error, ErrorKind};

/// The column of the minimums and the column of the capacities.
pub(super) type Columns = [Option<usize>; 2];

/// Whether a row of a table of capacities holds a number, and so is no heading.
pub(super) fn is_data(grid: &Grid, first: usize) -> bool {
    let has_number = |row: Row| row.cells().skip(1).any(|cell| amount(cell).is_some());
    let names_a_limit = |row: Row| {
        !has_number(row)
            && row.cells().any(|cell| super::vocabulary::Words::of(cell).is_about(CAPACITY))
    };
    has_number(grid.row(first))
        && !grid.rows(first).take(5).skip(1).any(|row| row.len() > 1 && names_a_limit(row))
}

/// The free columns whose headings say that they are limits, and whose cells are numbers.
pub(super) fn headed(table: &Table, keep: impl Fn(usize) -> bool) -> Columns {
    let is_minimum = |column: usize| table.words[column].is_limit(MINIMUM);
    let is_capacity = |column: usize| table.words[column].is_limit(CAPACITY) && !is_minimum(column);
    let numeric = |column: usize| {
        table.sample(column).next().is_none()
            || table.sample(column).any(|cell| amount(cell).is_some())
    };
    let mut free = table.free().filter(|&column| {
        (is_minimum(column) || is_capacity(column)) && keep(column) && numeric(column)
    });
    [free.clone().find(|&column| is_minimum(column)), free.find(|&column| is_capacity(column))]
}

/// The columns of a table that is all about limits. Unheaded ones are told by their numbers.
pub(super) fn columns(table: &mut Table) -> Result<Columns, Error> {
    let mut columns = headed(table, |_| true);
    let several = |table: &Table| {
        let message = "several columns could be the capacity; head one \"Capacity\" and any minimum \"Minimum\", \
            or pass --ignore-column for the others";
        table.grid.blame(Error::new(ErrorKind::Ambiguous, message))
    };
    if headed(table, |column| !columns.contains(&Some(column)))[1].is_some() {
        return Err(several(table));
    }
    let numeric = |&column: &usize| {
        2 * table.sample(column).filter(|cell| amount(cell).is_some()).count()
            > table.sample(column).count()
            && !table.words[column].has(MINIMUM)
    };
    if let [Some(_), capacity @ None] = &mut columns {
        *capacity =
            table.free().filter(numeric).find(|&column| table.words[column].is_limit(PERSON));
    } else if columns == [None; 2] {
        let never_above = |a: usize, b: usize| {
            table
                .rows()
                .all(|row| amount(row.get(a)).zip(amount(row.get(b))).is_none_or(|(a, b)| a <= b))
        };
        columns = match table.free().filter(numeric).collect::<Vec<_>>()[..] {
            [only] => [None, Some(only)],
            [a, b] if !table.has_header() && never_above(a, b) => [Some(a), Some(b)],
            [a, b] if !table.has_header() && never_above(b, a) => [Some(b), Some(a)],
            [] => {
                return Err(table.grid.blame(Error::invalid(
                    "found no column of whole numbers; add one headed \"Capacity\"",
                )));
            }
            _ => return Err(several(table)),
        };
    }
    columns.into_iter().flatten().for_each(|column| table.take(column));
    Ok(columns)
}

/// "capacities from column "Seats"", and so on.
pub(super) fn describe(table: &Table, columns: Columns) -> Vec<String> {
    let named = ["minimums", "capacities"].into_iter().zip(columns).rev();
    named
        .filter_map(|(what, column)| Some(format!("{what} from column {}", table.title(column?))))
        .collect()
}

/// The minimum and the capacity of each agent of one side, as far as the tables have given them.
pub(super) struct Limits<'a> {
    roster: &'a Roster<'a>,
    given: Vec<[Option<u32>; 2]>,
    /// The last table that gave a capacity, which should then give them all.
    source: Option<String>,
}

impl<'a> Limits<'a> {
    pub(super) fn new(roster: &'a Roster<'a>) -> Self {
        Self { roster, given: vec![[None; 2]; roster.names.len()], source: None }
    }

    pub(super) fn set(&mut self, agent: u32, row: Row, columns: Columns) -> Result<(), Error> {
        let (name, given) = (self.roster.names.get(agent), &mut self.given[agent as usize]);
        for (limit, column) in
            given.iter_mut().zip(columns).filter_map(|(limit, column)| Some((limit, column?)))
        {
            if let Some(new) = count(row, column)?
                && let Some(old) = limit.replace(new).filter(|&old| old != new)
            {
                return Err(row.blame_cell(
                    column,
                    Error::invalid(format!(
                        "{} is given {new} here, and {old} before; keep one",
                        quoted(name)
                    )),
                ));
            }
        }
        match *given {
            [Some(minimum), Some(capacity)] => {
                check_minimum(name, minimum, capacity).map_err(|error| row.blame(error))
            }
            _ => Ok(()),
        }
    }

    /// Takes the limits in these rows, for the agents named in one column.
    pub(super) fn read<'r>(
        &mut self,
        table: &Table,
        rows: impl Iterator<Item = Row<'r>>,
        names: usize,
        columns: Columns,
    ) -> Result<(), Error> {
        if columns[1].is_some() {
            self.source = Some(table.grid.source.clone());
        }
        for row in rows.take_while(|_| columns != [None; 2]) {
            let name = if names == table.id { table.name_in(row)? } else { row.get(names) };
            self.set(
                self.roster.require(name).map_err(|error| row.blame_cell(names, error))?,
                row,
                columns,
            )?;
        }
        Ok(())
    }

    /// Whether any table gave a capacity.
    pub(super) fn any(&self) -> bool {
        self.given.iter().any(|given| given[1].is_some())
    }

    /// The minimums and the capacities, with the options filling the gaps.
    pub(super) fn finish(
        self,
        options: &Options,
        side: crate::Side,
    ) -> Result<(Vec<u32>, Vec<u32>), Error> {
        let limits =
            self.given.iter().zip(self.roster.names.iter()).map(|(&[minimum, capacity], name)| {
                let capacity = match (capacity.or(options.capacity[side]), &self.source) {
                    (None, Some(source)) => {
                        let flag = ["--left-capacity", "--capacity"][side];
                        return Err(Error::invalid(format!(
                            "{} has no capacity; add it, or pass {flag} for those without one",
                            quoted(name)
                        ))
                        .in_file(source));
                    }
                    (capacity, _) => capacity.unwrap_or(1),
                };
                let minimum = minimum.or(options.minimum[side]).unwrap_or(0);
                check_minimum(name, minimum, capacity).map(|()| (minimum, capacity))
            });
        limits.collect()
    }
}
