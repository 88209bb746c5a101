//! The periods that the options name, and what the tables say about them.

use kernel::Side;
use market_files::statement::Role;
use market_files::{Error, Note, message};
use market_model::Written;
use market_model::changes::periods::{name_periods, with_a_place_in_each_period};
use market_model::place::Place;
use table_reading::settings::Options;
use table_reading::split::periods_in;
use table_reading::values::count;

use super::attributes::rows_by_agent;
use super::parts::{Parts, Rosters};

/// Gives the market any periods. A capacity that was set for the applicants stays, even if it is 1.
pub(crate) fn add_periods(market: Written, options: &Options) -> Result<Written, Error> {
    let Some(names) = &options.periods else { return Ok(market) };
    let market = name_periods(market, names)?;
    Ok(match options.capacity[Side::Left] {
        Some(_) => market,
        None => with_a_place_in_each_period(market),
    })
}

impl Parts<'_> {
    pub(super) fn with_periods(
        &self,
        market: Written,
        rosters: &Rosters,
        notes: &mut Vec<Note>,
    ) -> Result<Written, Error> {
        let mut market = add_periods(market, &self.settings.options)?;
        self.read_columns_of_periods(&mut market, rosters, notes)?;
        self.read_period_seats(&mut market, rosters, notes)?;
        Ok(market)
    }

    /// Reads when places run, and when applicants attend.
    fn read_columns_of_periods(
        &self,
        market: &mut Written,
        rosters: &Rosters,
        notes: &mut Vec<Note>,
    ) -> Result<(), Error> {
        let constraints = &mut market.side_constraints;
        for source @ (table, _) in self.sources() {
            let Some(column) = table.column(Role::Periods) else { continue };
            if constraints.periods.is_empty() {
                let cause = message!["a column of periods needs `periods`"];
                return Err(table.blame_heading(column, Error::invalid(cause)));
            }
            let read = Self::column_of(source, column, rosters, notes)?;
            for (row, agent) in
                read.rows.iter().zip(0..).filter_map(|(row, at)| Some(((*row)?, at)))
            {
                let periods = periods_in(row.get(column));
                let outcome = match read.side {
                    Side::Left => constraints.set_attends(agent, &periods),
                    Side::Right => constraints.set_runs(read.names.get(agent), &periods),
                };
                outcome.map_err(|error| row.blame_cell(column, error))?;
            }
        }
        Ok(())
    }

    fn read_period_seats(
        &self,
        market: &mut Written,
        rosters: &Rosters,
        notes: &mut Vec<Note>,
    ) -> Result<(), Error> {
        let places = rosters.sides[Side::Right];
        let minimums = Vec::from_iter(Place::all(market).map(|place| place.minimum() as u32));
        for table in self.facts(Side::Right) {
            let Some(columns) = table.seats_by_period(self.settings) else { continue };
            // Where a place has several rows, they must agree in every period.
            let mut rows = Vec::new();
            for &column in &columns {
                rows = rows_by_agent(table, Some(column), places, notes)?;
            }
            for ((row, name), &minimum) in rows.into_iter().zip(places.names.iter()).zip(&minimums)
            {
                let Some(row) = row else { continue };
                let seats = columns.iter().map(|&column| Ok(count(row, column)?.unwrap_or(0)));
                let seats = seats.collect::<Result<_, Error>>()?;
                let outcome = market.side_constraints.set_period_seats(name, minimum, seats);
                outcome.map_err(|error| row.blame(error))?;
            }
        }
        Ok(())
    }
}
