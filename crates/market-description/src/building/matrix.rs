//! Reading a grid of ranks or scores, with either side as its rows.

use std::collections::HashSet;

use kernel::Side;
use market_files::Question;
use market_files::cells::{Row, column_letters};
use market_files::names::Names;
use market_files::phrases::quoted;
use market_files::roster::Roster;
use market_files::statement::{Role, Statement};
use market_files::{Error, Note};
use table_reading::labels;
use table_reading::table::Table;
use table_reading::values::Value;
use table_reading::vocabulary::Words;

use super::declare::{Spelling, require, warn_of_look_alikes};
use super::preferences::Preferences;
use super::ranked::Ranked;

/// The error for an option with two columns.
fn twice(table: &Table, name: &str, columns: [usize; 2]) -> Error {
    let [first, second] = columns.map(column_letters);
    let error = Error::ask(
        Question::Oddity,
        format!("{} heads both column {first} and column {second}", quoted(name)),
    )
    .or_to(format!("read column {first}"), table.state(Role::Ignore, &columns[1..]))
    .or_to(format!("read column {second}"), table.state(Role::Ignore, &columns[..1]));
    table.blame_heading(columns[1], error)
}

/// The options as the headings declare them.
pub(super) fn declare(
    preferences: &Preferences,
    columns: &[usize],
    notes: &mut Vec<Note>,
) -> Result<Names, Error> {
    let (table, settings) = (preferences.table, preferences.settings);
    let mut names = Names::default();
    let options = labels::options(table, columns, &Roster::new(&names, ""));
    let spell = Spelling::new(options.iter().copied());
    for (&column, option) in
        columns.iter().zip(options).filter(|found| !settings.is_cutoff(found.1))
    {
        if option.is_empty() {
            return Err(table.blame_heading(
                column,
                Error::invalid("this option has no heading").advise("give it one"),
            ));
        }
        names.intern(&spell.of(settings.aliases.resolve(option)))?;
    }
    warn_of_look_alikes(&table.grid.source, &names, notes);
    Ok(names)
}

/// Each column with the agent that heads it, or with none for a cutoff. They come from left to right.
pub(super) fn agents(
    preferences: &Preferences,
    columns: &[usize],
    roster: &Roster,
) -> Result<Vec<(usize, Option<u32>)>, Error> {
    let (table, mut column_of) = (preferences.table, vec![None; roster.names.len()]);
    let mut agents = Vec::new();
    for (&column, name) in columns.iter().zip(labels::options(table, columns, roster)) {
        if preferences.settings.is_cutoff(name) {
            agents.push((column, None));
            continue;
        }
        if preferences.drops(name, roster) {
            continue;
        }
        let advise = |error: Error| match Words::of(name).refuses() {
            true => error.or_if("each list ends there", [Statement::Cutoff(name.to_owned())]),
            false => {
                error.or_if("the column is not an option", table.state(Role::Ignore, &[column]))
            }
        };
        let agent =
            require(roster, name).map_err(|error| table.blame_heading(column, advise(error)))?;
        if let Some(other) = column_of[agent as usize].replace(column) {
            return Err(twice(table, name, [other, column]));
        }
        agents.push((column, Some(agent)));
    }
    agents.sort_unstable();
    Ok(agents)
}

/// A grid whose rows and columns have been matched to agents.
pub(super) struct Matrix<'a> {
    pub(super) preferences: &'a Preferences<'a>,
    /// Whether its cells are ranks, scores or costs.
    pub(super) role: Role,
    pub(super) rows: Vec<(Row<'a>, u32)>,
    pub(super) options: Vec<(usize, Option<u32>)>,
}

impl Matrix<'_> {
    /// Stops at a first row that has a different word for each option, above rows that have none.
    fn check_first_row(&self, columns: &[usize]) -> Result<(), Error> {
        let Preferences { table, values, .. } = self.preferences;
        let words = |row: Row<'_>| {
            let cells = columns.iter().map(|&column| row.get(column));
            HashSet::<_>::from_iter(cells.filter(|cell| values.of(cell) == Value::Text)).len()
        };
        let [(first, _), (second, _), ..] = self.rows[..] else { return Ok(()) };
        if columns.len() < 2 || words(first) < columns.len() || words(second) > 0 {
            return Ok(());
        }
        let error = Error::ask(
            Question::Headings(table.id),
            "this row has words where the others have numbers",
        )
        .or_if("it is headings too", [table.state_header(first.index as usize + 1)]);
        Err(first.blame(error))
    }

    /// A list for each of the `owners`, who are the rows, or else the columns. Equal cells are
    /// tied, in file order.
    pub(super) fn read(&self, owners: usize) -> Result<Ranked, Error> {
        let table = self.preferences.table;
        let columns = Vec::from_iter(self.options.iter().map(|option| option.0));
        self.check_first_row(&columns)?;
        let mut ranked = match self.role {
            Role::Ranks => Ranked::for_ranks_in(self.preferences, &columns),
            _ => Ranked::default(),
        };
        let mut entries = vec![Vec::new(); owners];
        for &(row, agent) in &self.rows {
            let mut cutoff = f64::INFINITY;
            for &(column, option) in self.options.iter().take_while(|option| option.0 < row.len()) {
                let pair =
                    |option| if table.has_names() { [agent, option] } else { [option, agent] };
                match (self.preferences.key(row, column, self.role)?, option.map(pair)) {
                    (Some(key), Some([owner, partner])) => {
                        entries[owner as usize].push((key, partner))
                    }
                    (Some(key), None) => cutoff = cutoff.min(key),
                    (None, Some(pair)) => {
                        ranked.leave_out(self.preferences, table.side, pair, row.get(column))
                    }
                    (None, None) => {}
                }
            }
            if table.has_names() {
                let behind = entries[agent as usize].extract_if(.., |entry| entry.0 > cutoff);
                ranked.refused.extend(behind.map(|(_, partner)| [agent, partner]));
            }
        }
        for (mut list, owner) in entries.into_iter().zip(0..) {
            list.sort_by(|a, b| a.0.total_cmp(&b.0));
            // A weight is a score, or the negative of a cost, and so always that of the key.
            if self.role != Role::Ranks && table.side == Side::Left {
                ranked.weights.extend(list.iter().map(|entry| (owner, -entry.0)));
            }
            ranked.push(list.into_iter());
            ranked.lists.end_list()?;
        }
        Ok(ranked)
    }
}
