//! Capacities and minimums, from tables of their own or from columns of other tables.

use kernel::Side;
use market_files::cells::Row;
use market_files::phrases::quoted;
use market_files::roster::Roster;
use market_files::statement::Role;
use market_files::{Error, Key, Note, message};
use market_model::written::{Agents, check_minimum};
use table_reading::settings::{Options, Settings};
use table_reading::table::Table;
use table_reading::values::{count, range};

use super::attributes::Strangers;
use super::declare::{self, require};

/// The column of the minimums and the column of the capacities.
type Columns = [Option<usize>; 2];

/// The roles of the agents' minimums and capacities, or of their partners'.
pub(super) fn roles(whose: Role) -> [Role; 2] {
    match whose {
        Role::Name => [Role::Minimum, Role::Capacity],
        _ => [Role::PartnerMinimum, Role::PartnerCapacity],
    }
}

pub(super) fn columns(table: &Table, whose: Role) -> Columns {
    roles(whose).map(|role| table.column(role))
}

/// The minimum and the capacity of each agent of one side, as far as the tables have given them.
pub(super) struct Limits<'a> {
    pub(super) roster: &'a Roster<'a>,
    given: Vec<[Option<u32>; 2]>,
    /// The last table that gave a capacity, which should then give them all.
    source: Option<String>,
}

impl<'a> Limits<'a> {
    pub(super) fn new(roster: &'a Roster<'a>) -> Self {
        Self { roster, given: vec![[None; 2]; roster.names.len()], source: None }
    }

    pub(super) fn set(
        &mut self,
        agent: u32,
        row: Row,
        [minimum, capacity]: Columns,
    ) -> Result<(), Error> {
        let (name, given) = (self.roster.names.get(agent), &mut self.given[agent as usize]);
        let mut give = |which: usize, new: Option<u32>, column| match new.zip(given[which]) {
            Some((new, old)) if new != old => {
                let cause = format!("{} is given {new} here, and {old} before", quoted(name));
                Err(row.blame_cell(column, Error::invalid(cause).advise("keep one")))
            }
            _ => {
                given[which] = new.or(given[which]);
                Ok(())
            }
        };
        if let Some(column) = minimum {
            give(0, count(row, column)?, column)?;
        }
        if let Some(column) = capacity {
            match range(row.get(column)) {
                Some([low, high]) => give(0, Some(low), column).and(give(1, Some(high), column))?,
                None => give(1, count(row, column)?, column)?,
            }
        }
        match *given {
            [Some(minimum), Some(capacity)] => {
                check_minimum(name, minimum, capacity).map_err(|error| row.blame(error))
            }
            _ => Ok(()),
        }
    }

    /// Takes the limits in these rows, of their agents or of their partners.
    pub(super) fn read<'r>(
        &mut self,
        table: &'r Table,
        rows: impl Iterator<Item = Row<'r>>,
        whose: Role,
    ) -> Result<(), Error> {
        let columns = columns(table, whose);
        if columns[1].is_some() {
            self.source = Some(table.grid.source.clone());
        }
        for row in rows.take_while(|_| columns != [None; 2]) {
            let agent = require(self.roster, table.name(whose, row));
            self.set(agent.map_err(|error| table.blame_name(whose, row, error))?, row, columns)?;
        }
        Ok(())
    }

    /// Takes the limits in a table of them. One of the left side may be a whole class list.
    pub(super) fn read_facts(
        &mut self,
        table: &Table,
        settings: &Settings,
        notes: &mut Vec<Note>,
    ) -> Result<(), Error> {
        let roster = self.roster;
        let rows = declare::fact_rows(table, settings)?.rows;
        let rows = rows.iter().map(|&at| table.grid.row(at as usize));
        if let Some(columns) = table.seats_by_period(settings) {
            return self.read_most_seats(table, rows, &columns);
        }
        let is_ours =
            |row: &Row| table.side == Side::Right || roster.knows(table.name(Role::Name, *row));
        let (ours, strangers): (Vec<_>, Vec<_>) = rows.partition(is_ours);
        self.read(table, ours.into_iter(), Role::Name)?;
        let missing = (0..self.given.len()).filter(|&agent| self.given[agent] == [None; 2]);
        Strangers { table, rows: strangers }.check(missing, roster, notes)
    }

    /// With a column of seats for each period, a place's capacity is the most that it has in any.
    fn read_most_seats<'r>(
        &mut self,
        table: &'r Table,
        rows: impl Iterator<Item = Row<'r>>,
        columns: &[usize],
    ) -> Result<(), Error> {
        self.source = Some(table.grid.source.clone());
        for row in rows {
            let place = require(self.roster, table.name(Role::Name, row));
            let place = place.map_err(|error| table.blame_name(Role::Name, row, error))?;
            let seats =
                columns.iter().map(|&column| Ok((count(row, column)?.unwrap_or(0), column)));
            match seats.collect::<Result<Vec<_>, Error>>()?.into_iter().max() {
                Some((1.., most)) => {
                    self.set(place, row, [table.column(Role::Minimum), Some(most)])?
                }
                // What never runs has no minimum either.
                _ => self.given[place as usize] = [Some(0); 2],
            }
        }
        Ok(())
    }

    /// Whether any table gave a capacity.
    pub(super) fn any(&self) -> bool {
        self.given.iter().any(|given| given[1].is_some())
    }

    /// The agents without their lists. The options fill the gaps in their limits.
    pub(super) fn into_agents(self, options: &Options, side: Side) -> Result<Agents, Error> {
        // Applicants without any capacity get one of a place in each period.
        let has_no_capacity = side == Side::Left && options.capacity[side].is_none() && !self.any();
        let periods = options.periods.as_ref().filter(|_| has_no_capacity);
        let one_in_each_period = periods.map_or(0, |periods| periods.len() as u32);
        let limits =
            self.given.iter().zip(self.roster.names.iter()).map(|(&[minimum, capacity], name)| {
                let capacity = match (capacity.or(options.capacity[side]), &self.source) {
                    (None, Some(source)) => {
                        let key = [Key::LeftCapacity, Key::Capacity][side];
                        return Err(Error::invalid(message![quoted(name), " has no capacity"])
                            .advise(message!["add it, or use ", key, " for those without one"])
                            .in_file(source));
                    }
                    (capacity, _) => capacity.unwrap_or(1),
                };
                let minimum = minimum.or(options.minimum[side]).unwrap_or(0);
                check_minimum(name, minimum, capacity.max(one_in_each_period))?;
                Ok((minimum, capacity))
            });
        let (minimums, capacities) = limits.collect::<Result<_, _>>()?;
        Ok(Agents { names: self.roster.names.clone(), minimums, capacities, ..Agents::default() })
    }
}
