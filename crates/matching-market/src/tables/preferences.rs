//! One side's table of preferences: detecting it, declaring its agents, and reading its lists.

use super::capacities::{self, Columns, Limits};
use super::detect::{Detector, Reading};
use super::grid::Row;
use super::lists::Ranked;
use super::matrix::{self, Matrix};
use super::pairs::Pairs;
use super::roster::Roster;
use super::table::{Declared, Table};
use super::values::Values;
use super::vocabulary::{CAPACITY, CHOICE, REMARK, SIZE};
use super::{Options, lists};
use crate::names::Names;
use crate::words::{count, quoted};
use crate::{Error, ErrorKind, Note, Side};

pub(super) struct Preferences {
    pub(super) table: Table,
    side: Side,
    reading: Reading,
    pairs: Option<Pairs>,
    /// The side that the rows are, and their agents. A table of pairs has no row for an agent.
    rows_side: Side,
    pub(super) declared: Declared,
    /// The columns of limits for each side, and a matrix's rows of limits for its columns.
    limits: [Columns; 2],
    limit_rows: [Option<usize>; 2],
}

impl Preferences {
    /// `known` holds what the other tables call each side's agents.
    pub(super) fn new(
        mut table: Table,
        side: Side,
        known: [&Roster; 2],
        left: Option<&Table>,
        options: &Options,
        notes: &mut Vec<Note>,
    ) -> Result<Self, Error> {
        let (partners, own) = (known[side.other()], (side == Side::Right).then_some(known[side]));
        let mut limits = [[None; 2]; 2];
        let names_an_agent = |column: usize| {
            known.iter().any(|roster| roster.names.find(table.heading(column)).is_some())
        };
        limits[side] = capacities::headed(&table, |column| {
            let words = &table.words[column];
            (!names_an_agent(column) || words.is(CAPACITY) && !words.is("max"))
                && (side == Side::Right || !words.has(SIZE))
        });
        limits[side].into_iter().flatten().for_each(|column| table.take(column));
        let values = Values::new(&options.unacceptable, &table.grid);
        let reading = Detector { table: &table, side, options, values, partners, own }.detect()?;
        reading.columns().into_iter().for_each(|column| table.take(column));
        let (mut pairs, mut rows_side, mut limit_rows) = (None, side, [None; 2]);
        match &reading {
            Reading::Pairs { partner, ranks } => {
                let is_left = |column| table.known(column, known[Side::Left]);
                let same_heading = |column: usize| {
                    left.is_some_and(|left| {
                        left.words[left.id].joined() == table.words[column].joined()
                    })
                };
                let left_first = side == Side::Left
                    || (is_left(table.id), same_heading(table.id))
                        > (is_left(*partner), same_heading(*partner));
                let names = if left_first { [table.id, *partner] } else { [*partner, table.id] };
                let found = Pairs::new(&table, names, ranks, side);
                limits[side].into_iter().flatten().for_each(|column| table.release(column));
                limits = Side::BOTH.map(|of| {
                    capacities::headed(&table, |column| {
                        found.side_of(&table, column).unwrap_or(Side::Right) == of
                    })
                });
                limits.into_iter().flatten().flatten().for_each(|column| table.take(column));
                pairs = Some(found);
            }
            Reading::Matrix { columns, .. } => {
                limit_rows = [
                    table.take_row("minimum minimums"),
                    table.take_row("capacity capacities seats places"),
                ];
                limit_rows[0] = limit_rows[0].or_else(|| table.take_row("minimum minimums"));
                table.drop_totals(notes);
                if let Some(left) = left {
                    rows_side = options.right_rows.map_or_else(
                        || orientation(&table, columns, known[Side::Left], left),
                        Ok,
                    )?;
                    limits.swap(side as usize, rows_side as usize);
                }
            }
            _ => {}
        }
        let declared = match &pairs {
            Some(pairs) => Declared {
                names: pairs.declare(&table, side, known[side].names, notes)?,
                rows: Vec::new(),
            },
            None => table.declare(options.repeats, notes)?,
        };
        let this = Self { table, side, reading, pairs, rows_side, declared, limits, limit_rows };
        this.check_leftovers(partners, notes)?;
        Ok(this)
    }

    /// Cells that were not read must not be preferences in disguise.
    fn check_leftovers(&self, partners: &Roster, notes: &mut Vec<Note>) -> Result<(), Error> {
        let table = &self.table;
        let last_heading =
            (0..table.words.len()).rfind(|&column| !table.heading(column).is_empty()).unwrap_or(0);
        if let Some(column) =
            table.free().find(|&column| column > last_heading && table.has_header())
            && let Some(row) = table.rows().find(|row| row.len() > column)
        {
            let message = "this cell has no heading; add one, or put quotation marks around a cell that holds the delimiter";
            return Err(row.blame_cell(row.len() - 1, Error::invalid(message)));
        }
        let is_name = |cell: &&str| {
            partners.names.find(cell).is_some() && super::values::whole(cell).is_none()
        };
        for column in table.free().filter(|&column| {
            let (words, cells) = (&table.words[column], table.sample(column));
            2 * cells.clone().filter(is_name).count() > cells.count()
                || words.is_about(CHOICE)
                    && !words.has(REMARK)
                    && matches!(self.reading, Reading::Columns(_))
        }) {
            let (source, title) = (&table.grid.source, table.title(column));
            notes.push(Note::warning(format!("{source}: the ignored column {title} seems to name options; if it is a choice, head it like the others")));
        }
        Ok(())
    }

    /// The agents whose preferences these are.
    pub(super) fn owners(&self, notes: &mut Vec<Note>) -> Result<Names, Error> {
        match &self.reading {
            Reading::Matrix { columns, .. } if self.rows_side != self.side => {
                matrix::declare(&self.table, columns, notes)
            }
            _ => Ok(self.declared.names.clone()),
        }
    }

    /// The partners that the table mentions, for when no other declares them.
    pub(super) fn partners(
        &self,
        options: &Options,
        notes: &mut Vec<Note>,
    ) -> Result<Names, Error> {
        match (&self.reading, &self.pairs) {
            (_, Some(pairs)) => {
                pairs.declare(&self.table, self.side.other(), &Names::default(), notes)
            }
            (Reading::Matrix { columns, .. }, _) => matrix::declare(&self.table, columns, notes),
            _ => lists::mentioned(&self.table, &self.reading, &self.values(options), notes),
        }
    }

    pub(super) fn rows_side(&self) -> Side {
        self.rows_side
    }

    pub(super) fn is_pairs(&self) -> bool {
        self.pairs.is_some()
    }

    /// Whether the table ranks for this side: a table of pairs may do so for both.
    pub(super) fn ranks_for(&self, side: Side) -> bool {
        side == self.side || self.pairs.as_ref().is_some_and(|pairs| pairs.ranks[side].is_some())
    }

    fn values<'a>(&'a self, options: &'a Options) -> Values<'a> {
        Values::new(&options.unacceptable, &self.table.grid)
    }

    pub(super) fn lists(
        &self,
        side: Side,
        rosters: [&Roster; 2],
        options: &Options,
        notes: &mut Vec<Note>,
    ) -> Result<Ranked, Error> {
        let (table, values) = (&self.table, &self.values(options));
        match (&self.reading, &self.pairs) {
            (_, Some(pairs)) => pairs.read(table, side, rosters, values, notes),
            (Reading::Matrix { columns, scores }, _) => {
                let agents = matrix::agents(table, columns, rosters[self.rows_side.other()])?;
                let rows = self.row_agents(rosters[self.rows_side])?;
                let matrix = Matrix {
                    table,
                    values,
                    scores: *scores,
                    rows,
                    columns: columns.iter().copied().zip(agents).collect(),
                };
                matrix.read(rosters[side].names.len(), self.rows_side != side)
            }
            _ => {
                let lists = lists::read(
                    table,
                    &self.reading,
                    &self.declared.rows,
                    rosters[side.other()],
                    values,
                    notes,
                )?;
                if self.declared.names == *rosters[side].names {
                    return Ok(Ranked { lists, scores: Vec::new() });
                }
                let owners: Vec<u32> =
                    self.row_agents(rosters[side])?.iter().map(|row| row.1).collect();
                Ok(Ranked {
                    lists: lists.by_owner(&owners, rosters[side].names.len())?,
                    scores: Vec::new(),
                })
            }
        }
    }

    /// The row of each agent of the side that the rows are.
    pub(super) fn rows_by_agent(&self, roster: &Roster) -> Result<Vec<Option<Row<'_>>>, Error> {
        let mut rows = vec![None; roster.names.len()];
        self.row_agents(roster)?
            .into_iter()
            .for_each(|(at, agent)| rows[agent as usize] = Some(self.table.row(at)));
        Ok(rows)
    }

    /// Each declared row, with its agent in the roster.
    fn row_agents(&self, roster: &Roster) -> Result<Vec<(u32, u32)>, Error> {
        let (table, mut taken) = (&self.table, vec![false; roster.names.len()]);
        let agent = |(&at, name): (&u32, &str)| {
            let agent =
                roster.require(name).map_err(|error| table.row(at).blame_cell(table.id, error))?;
            if std::mem::replace(&mut taken[agent as usize], true) {
                let message = format!(
                    "{} already has a row under another spelling; keep one",
                    quoted(roster.names.get(agent))
                );
                return Err(table.row(at).blame(Error::invalid(message)));
            }
            Ok((at, agent))
        };
        self.declared.rows.iter().zip(self.declared.names.iter()).map(agent).collect()
    }

    /// Takes what the table says about one side's capacities and minimums.
    pub(super) fn limits(
        &self,
        side: Side,
        roster: &Roster,
        limits: &mut Limits,
    ) -> Result<(), Error> {
        let table = &self.table;
        match (&self.reading, &self.pairs) {
            (_, Some(pairs)) => {
                let named = table.rows().filter(|row| !row.get(pairs.names[side]).is_empty());
                limits.read(table, named, pairs.names[side], self.limits[side])
            }
            _ if side == self.rows_side => limits.read(
                table,
                self.declared.rows.iter().map(|&at| table.row(at)),
                table.id,
                self.limits[side],
            ),
            (Reading::Matrix { columns, .. }, _) if self.limit_rows != [None; 2] => {
                for (&column, agent) in columns.iter().zip(matrix::agents(table, columns, roster)?)
                {
                    for (which, row) in self
                        .limit_rows
                        .iter()
                        .enumerate()
                        .filter_map(|(which, row)| Some((which, (*row)?)))
                    {
                        limits.set(
                            agent,
                            table.grid.row(row),
                            [0, 1].map(|at| (at == which).then_some(column)),
                        )?;
                    }
                }
                Ok(())
            }
            _ => Ok(()),
        }
    }

    pub(super) fn report(&self, notes: &mut Vec<Note>) {
        let (table, side) = (&self.table, self.side);
        let direction =
            |scores: bool| if scores { "scores (higher is better)" } else { "ranks (1 is best)" };
        let how = match (&self.reading, &self.pairs) {
            (_, Some(pairs)) => {
                let ranks = Side::BOTH.into_iter().filter_map(|side| {
                    pairs.ranks[side].map(|(column, scores)| {
                        format!(
                            "the {side} side's {} in {}",
                            direction(scores),
                            table.title(column)
                        )
                    })
                });
                let ranks = ranks
                    .reduce(|a, b| format!("{a} and {b}"))
                    .unwrap_or("each agent's rows from best to worst".to_owned());
                format!(
                    "pairs of {} and {}, with {ranks}",
                    table.title(pairs.names[0]),
                    table.title(pairs.names[1])
                )
            }
            (Reading::Matrix { columns, scores }, _) => {
                format!(
                    "{}, with {} agents as rows and {}",
                    direction(*scores),
                    self.rows_side,
                    count(columns.len(), "column")
                )
            }
            (Reading::OneCell(column), _) => {
                format!("lists, each in one cell under {}", table.title(*column))
            }
            _ => {
                let columns = self.reading.columns();
                let [first, last] = [columns.first(), columns.last()]
                    .map(|column| column.map_or(String::new(), |&column| table.title(column)));
                format!("lists, in the columns {first} to {last}")
            }
        };
        let mut parts = vec![format!("read the {side} side's preferences as {how}")];
        for of in Side::BOTH {
            parts.extend(
                capacities::describe(table, self.limits[of])
                    .into_iter()
                    .map(|limits| format!("{of} {limits}")),
            );
        }
        let rows = ["minimums", "capacities"].into_iter().zip(self.limit_rows);
        parts.extend(rows.filter_map(|(what, row)| {
            Some(format!("{what} from row {}", table.grid.row(row?).number))
        }));
        table.report(&parts.join("; "), notes);
    }
}

/// The side that the rows of the right side's matrix are. The left side's names lie along one edge.
fn orientation(
    table: &Table,
    columns: &[usize],
    known: &Roster,
    left: &Table,
) -> Result<Side, Error> {
    let fit = |names: Vec<&str>| {
        let matched = names.iter().filter(|name| known.knows(name)).count();
        matched as f64 / names.len().max(known.names.len()).max(1) as f64
    };
    let rows = fit(table.rows().map(|row| row.get(table.id)).collect());
    let headings = fit(columns.iter().map(|&column| matrix::option(table, column)).collect());
    let heading = table.words[table.id].joined();
    match () {
        _ if rows != headings => Ok(if rows > headings { Side::Left } else { Side::Right }),
        _ if rows == 0.0 => Ok(Side::Right),
        _ if !heading.is_empty()
            && heading == left.words[left.id].joined()
            && !table.words[table.id].is_aside() =>
        {
            Ok(Side::Left)
        }
        _ => {
            let message = "both sides have the same names, so its rows could be either; pass --right-rows left or --right-rows right";
            Err(table.grid.blame(Error::new(ErrorKind::Ambiguous, message)))
        }
    }
}
