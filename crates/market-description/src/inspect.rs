//! What the reader makes of each table, also where it has to stop.

use std::collections::BTreeSet;

use kernel::Side;
use market_files::cells::{Row, column_letters};
use market_files::error::Spot;
use market_files::limits::finite;
use market_files::statement::{Reading, Role, Statement, TableId};
use market_files::{Error, Note};
use market_model::Written;
use strum::VariantArray;
use table_reading::table::Table;

use crate::Description;
use crate::outline::outline;
use crate::tables::{Opened, Tables};

/// How many cells of a column are shown.
const FIRST_FEW: usize = 5;

/// How a market's files were read, or how far the reading came.
#[derive(Clone, Debug)]
pub struct Inspection {
    tables: Vec<TableSeen>,
    reading: Reading,
    notes: Vec<Note>,
    outcome: Result<Description, Error>,
}

/// One table of an [`Inspection`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TableSeen {
    /// What statements call it.
    pub id: TableId,
    /// Its file, with the sheet for a workbook.
    pub source: String,
    /// The number of rows before its data.
    pub header_rows: usize,
    /// The number of rows of data.
    pub rows: usize,
    /// Its columns, from left to right.
    pub columns: Vec<ColumnSeen>,
    /// Its headings and first rows, and any row at which the reading stopped.
    pub first_rows: Vec<RowSeen>,
    /// Each role that a column has, in the order that counts for choices.
    pub roles: Vec<(usize, Role)>,
}

/// One row of a [`TableSeen`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RowSeen {
    /// Its number in the file.
    pub number: usize,
    /// Whether it lies before the data.
    pub is_heading: bool,
    /// A cell for each column.
    pub cells: Vec<String>,
    /// The columns of the cells at which the reading stopped.
    pub faults: Vec<usize>,
}

/// One column of a [`TableSeen`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ColumnSeen {
    /// Its letter, as a spreadsheet shows it.
    pub letter: String,
    /// Its heading, which may be blank.
    pub heading: String,
    /// `None` if the reading stopped before it was settled.
    pub role: Option<Role>,
    /// Its first cells that are not blank.
    pub cells: Vec<String>,
    /// Whether the reading stopped, and a remedy gives this column a role that it lacks.
    pub is_in_doubt: bool,
}

/// An agent as it was understood.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AgentSeen {
    /// Its name.
    pub name: String,
    /// Its list, best first, as groups that are tied.
    pub list: Vec<Vec<String>>,
    /// Those on its list whom it must not get.
    pub forbidden: Vec<String>,
    /// `None` if it has no limit.
    pub capacity: Option<usize>,
    /// Its minimum.
    pub minimum: usize,
}

fn see_rows(table: &Table, stop: Option<&Error>) -> Vec<RowSeen> {
    let spot = stop.filter(|error| error.file() == Some(&table.grid.source)).and_then(Error::spot);
    let faults = |row: Row| match spot.filter(|spot| spot.row == row.number) {
        None => Vec::new(),
        Some(Spot { column: Some(column), .. }) => vec![column],
        Some(_) => (0..table.width()).collect(),
    };
    let is_shown = |row: &Row| {
        (row.index as usize) < table.header.end + FIRST_FEW
            || spot.is_some_and(|spot| spot.row == row.number)
    };
    let see = |row: Row| RowSeen {
        number: row.number as usize,
        is_heading: (row.index as usize) < table.header.end,
        cells: (0..table.width()).map(|column| row.get(column).to_owned()).collect(),
        faults: faults(row),
    };
    table.grid.rows(0).filter(is_shown).map(see).collect()
}

/// The columns to which a remedy gives a new role.
fn in_doubt(table: &Table, stop: &Error) -> BTreeSet<usize> {
    let mut columns = BTreeSet::new();
    for statement in stop.remedies().iter().flat_map(|remedy| remedy.reading().statements()) {
        if let Statement::Column(id, role, text) = statement
            && *id == table.id
        {
            let stated = table.selected(*role, text).into_iter();
            columns.extend(stated.filter(|&column| table.role(column) != Some(*role)));
        }
    }
    columns
}

fn see(table: &Table, stop: Option<&Error>) -> TableSeen {
    let is_settled = stop.is_none();
    let doubted = stop.map(|error| in_doubt(table, error)).unwrap_or_default();
    let with_role =
        |&role: &Role| table.columns(role).into_iter().map(move |column| (column, role));
    let shown = table.shown.iter().map(|&column| (column, Role::Show));
    let column = |column: usize| {
        let unread = if table.shown.contains(&column) {
            Some(Role::Show)
        } else {
            is_settled.then_some(Role::Ignore)
        };
        ColumnSeen {
            letter: column_letters(column),
            heading: table.heading(column).to_owned(),
            role: table
                .role(column)
                .filter(|&role| role != Role::Ignore || unread.is_none())
                .or(unread),
            cells: table.sample(column).take(FIRST_FEW).map(str::to_owned).collect(),
            is_in_doubt: doubted.contains(&column),
        }
    };
    TableSeen {
        id: table.id,
        source: table.grid.source.clone(),
        header_rows: table.header_rows(table.header.end),
        rows: table.rows().len(),
        columns: (0..table.width()).map(column).collect(),
        first_rows: see_rows(table, stop),
        roles: Role::VARIANTS.iter().flat_map(with_role).chain(shown).collect(),
    }
}

impl Tables {
    /// Reads the tables as [`read`](Self::read) does, and keeps how.
    ///
    /// # Errors
    /// Only if there is no table to show, as when a file is damaged. Any other is in the inspection.
    pub fn inspect(self) -> Result<Inspection, Error> {
        let opened = match self.open()? {
            Opened::Tables(opened) => opened,
            Opened::Market(market) => {
                let notes = market.origin.notes.clone();
                return Ok(Inspection {
                    tables: Vec::new(),
                    reading: Reading::new(),
                    notes,
                    outcome: Ok((*market).into()),
                });
            }
        };
        let (read, outcome) = opened.read()?;
        let mut reading = opened.options.reading.clone();
        if outcome.is_ok() {
            reading = reading.into_iter().filter(|statement| statement.table().is_none()).collect();
            reading.extend(read.all().flat_map(Table::statements));
        }
        let tables = read.all().map(|table| see(table, outcome.as_ref().err())).collect();
        let notes = outcome.as_ref().map_or(opened.notes, |market| market.origin.notes.clone());
        Ok(Inspection { tables, reading, notes, outcome: outcome.map(Description::from) })
    }
}

impl Inspection {
    /// The tables. A market file has none.
    pub fn tables(&self) -> &[TableSeen] {
        &self.tables
    }

    /// The statements that give the same market with nothing left to detect. If the reading
    /// stopped, they are those that were given.
    pub fn reading(&self) -> &Reading {
        &self.reading
    }

    /// What was noticed on the way.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// The market, or why the reading stopped.
    ///
    /// # Errors
    /// With what [`Tables::read`] would return.
    pub fn outcome(&self) -> Result<&Description, &Error> {
        self.outcome.as_ref()
    }

    /// What the reading gives, with a side's first list, as a [remedy](market_files::remedy::Remedy::preview) would say it.
    pub fn preview(&self, side: Side) -> String {
        match &self.outcome {
            Ok(market) => outline(market.written(), side, false),
            Err(stop) if stop.remedies().is_empty() => {
                format!("stops: {}", stop.diagnostic().cause())
            }
            Err(stop) => format!("leads to another question: {}", stop.diagnostic().cause()),
        }
    }

    /// Goes on with the market, as with [`Description::forbid`]. An error becomes the outcome.
    #[must_use]
    pub fn and_then(
        mut self,
        step: impl FnOnce(Description) -> Result<Description, Error>,
    ) -> Self {
        self.outcome = self.outcome.and_then(step);
        if let Ok(market) = &self.outcome {
            self.notes = market.notes().to_vec();
        }
        self
    }

    /// The agents of a side, in order. There are none if the reading stopped.
    pub fn agents(&self, side: Side) -> impl ExactSizeIterator<Item = AgentSeen> + '_ {
        let market = self.outcome.as_ref().ok().map(Description::written);
        let agents = market.map_or(0, |market| market.sides[side].names.len());
        (0..agents)
            .map(move |agent| see_agent(market.expect("only a market has agents"), side, agent))
    }
}

fn see_agent(market: &Written, side: Side, agent: usize) -> AgentSeen {
    let agents = &market.sides[side];
    let labels = |items: &mut dyn Iterator<Item = &u32>| {
        let mut labels = Vec::from_iter(items.map(|&item| market.label(side, item).to_owned()));
        // A supervisor lists a student once for each project.
        labels.dedup();
        labels
    };
    let is_forbidden = |item: &&u32| market.is_forbidden(side, agent as u32, **item);
    AgentSeen {
        name: agents.names.get(agent as u32).to_owned(),
        list: agents
            .lists
            .tiers(agent)
            .map(|tier| labels(&mut agents.lists.items[tier].iter()))
            .collect(),
        forbidden: labels(&mut agents.lists.list(agent).iter().filter(is_forbidden)),
        capacity: finite(agents.capacities[agent]),
        minimum: agents.minimums[agent] as usize,
    }
}
