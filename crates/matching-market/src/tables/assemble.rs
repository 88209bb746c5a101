//! Putting the tables together into one market.
//!
//! Each table's layout is told with the help of the names in the others. Then the agents are
//! declared, and only then are lists and limits read, so that every name can be checked.

use super::capacities::Limits;
use super::detect::is_bare_list;
use super::facts::{Facts, rows_by_agent};
use super::grid::Grid;
use super::preferences::Preferences;
use super::projects::{self, Projects, master_order};
use super::quotas::Attribute;
use super::roles::Roles;
use super::roster::Roster;
use super::table::Table;
use super::values::Values;
use super::{Options, Tables, matrix};
use crate::description::{Agents, agent_noun};
use crate::lists::Lists;
use crate::names::{Names, check_name, nearest};
use crate::words::{count, quoted};
use crate::{Description, Error, Note, Side, parallel};

/// The tables, each with its layout known.
struct Parts {
    options: Options,
    left: Preferences,
    right: Option<Preferences>,
    facts: Vec<Facts>,
    supervisors: Option<Facts>,
}

pub(super) fn read(
    mut tables: Tables,
    sheets: Vec<Grid>,
    mut notes: Vec<Note>,
) -> Result<Description, Error> {
    let mut roles = Roles::read(&mut tables, sheets, &mut notes)?;
    let forbidden = std::mem::take(&mut roles.forbidden);
    let mut market = Parts::new(roles, tables.options, &mut notes)?.market(&mut notes)?;
    market.notes.splice(..0, notes);
    forbidden.iter().try_for_each(|grid| market.forbid_grid(grid))?;
    Ok(market)
}

fn gather<'a>(names: impl IntoIterator<Item = &'a str>) -> Result<Names, Error> {
    let mut gathered = Names::default();
    names
        .into_iter()
        .filter(|name| !name.is_empty())
        .try_for_each(|name| gathered.intern(name).map(drop))?;
    Ok(gathered)
}

/// Some of a grid's cells, from its first rows and columns.
fn corner(grid: &Grid) -> impl Iterator<Item = &str> {
    grid.rows(0).take(60).flat_map(|row| row.cells().take(60))
}

impl Parts {
    fn new(roles: Roles, options: Options, notes: &mut Vec<Note>) -> Result<Self, Error> {
        let Roles { preferences: [left, right], capacities, attributes, supervisors, .. } = roles;
        let left = left.ok_or_else(|| {
            Error::invalid("no table holds the left side's preferences; pass --left")
        })?;
        let limits =
            capacities.into_iter().map(|(side, grid)| Facts::limits(side, grid, &options, notes));
        let mut facts = limits.collect::<Result<Vec<_>, _>>()?;
        facts.extend(
            attributes.into_iter().map(|(side, grid)| Facts::attributes(side, grid, &options)),
        );
        let supervisors = supervisors
            .map(|grid| Facts::limits(Some(Side::Right), grid, &options, notes))
            .transpose()?;

        // The right side's names lie along an edge of its table, and in the tables of capacities.
        let edges = right.iter().flat_map(|grid| {
            let options = grid.rows(0).take(3).flat_map(|row| row.cells().skip(1).take(5000));
            grid.rows(0).map(|row| row.get(0)).chain(
                options
                    .map(|cell| super::vocabulary::bracketed(cell).map_or(cell, |split| split.1)),
            )
        });
        let places =
            facts.iter().filter(|facts| facts.limits.is_some() && facts.side != Some(Side::Left));
        let hints = gather(
            places
                .flat_map(|facts| facts.table.rows().map(|row| row.get(facts.table.id)))
                .chain(edges),
        )?;
        let (hints, elsewhere) = (Roster::new(&hints, ""), gather(right.iter().flat_map(corner))?);
        let mut table = Table::new(left, &options, |grid, first| is_bare_list(grid, first, &hints));
        table.match_id(&elsewhere);
        reserve(&mut table, &options);
        let left = Preferences::new(
            table,
            Side::Left,
            [&Roster::new(&elsewhere, ""), &hints],
            None,
            &options,
            notes,
        )?;

        let students = Roster::new(&left.declared.names, "");
        let headings =
            (0..left.table.words.len()).map(|column| matrix::option(&left.table, column));
        let cells = left.table.rows().take(300).flat_map(|row| {
            (0..row.len().min(60))
                .filter(|&column| column != left.table.id)
                .map(move |column| row.get(column))
        });
        let mentions = gather(headings.chain(cells))?;
        let places = Roster::new(&mentions, "");
        let right = right.map(|grid| {
            let mut table =
                Table::new(grid, &options, |grid, first| is_bare_list(grid, first, &students));
            reserve(&mut table, &options);
            Preferences::new(
                table,
                Side::Right,
                [&students, &places],
                Some(&left.table),
                &options,
                notes,
            )
        });
        let right = right.transpose()?;
        for facts in &mut facts {
            facts.settle_side(&students, &places);
            facts.table.match_id(if facts.side == Some(Side::Left) {
                students.names
            } else {
                &mentions
            });
            reserve(&mut facts.table, &options);
        }
        drop(students);
        let parts = Self { options, left, right, facts, supervisors };
        parts
            .options
            .id_columns
            .iter()
            .chain(&parts.options.ignored)
            .try_for_each(|heading| parts.require_heading(heading))?;
        Ok(parts)
    }

    fn preferences(&self) -> impl Iterator<Item = &Preferences> {
        [&self.left].into_iter().chain(&self.right)
    }

    fn require_heading(&self, heading: &str) -> Result<(), Error> {
        let facts = || self.facts.iter().chain(&self.supervisors).map(|facts| &facts.table);
        let tables = || self.preferences().map(|preferences| &preferences.table).chain(facts());
        if tables().any(|table| table.headed(heading).next().is_some()) {
            return Ok(());
        }
        let near = nearest(heading, tables().flat_map(Table::headings))
            .map_or(String::new(), |near| format!("; did you mean {}?", quoted(near)));
        Err(Error::invalid(format!("no table has a column {}{near}", quoted(heading))))
    }

    /// What the left side's lists name: the right agents, or the projects.
    fn places(&self, notes: &mut Vec<Note>) -> Result<Names, Error> {
        let capacities = self
            .facts
            .iter()
            .find(|facts| facts.limits.is_some() && facts.side == Some(Side::Right));
        match (self.right.as_ref().filter(|_| self.supervisors.is_none()), capacities) {
            (Some(right), capacities) if capacities.is_none() || !right.is_pairs() => {
                right.owners(notes)
            }
            (_, Some(capacities)) => capacities.declare(notes),
            _ => self.left.partners(&self.options, notes),
        }
    }

    fn market(mut self, notes: &mut Vec<Note>) -> Result<Description, Error> {
        let places = self.places(notes)?;
        let supervisors =
            self.supervisors.as_ref().map(|facts| facts.declare(notes)).transpose()?;
        let place_roster = Roster::new(
            &places,
            if supervisors.is_some() { "project" } else { agent_noun(Side::Right) },
        );
        let supervisor_roster = supervisors.as_ref().map(|names| Roster::new(names, "supervisor"));
        let supervisor_of = supervisor_roster
            .as_ref()
            .map(|roster| self.supervisor_of(&place_roster, roster))
            .transpose()?;
        let students = Roster::new(&self.left.declared.names, agent_noun(Side::Left));
        let rosters = [&students, &place_roster];
        for roster in rosters.into_iter().chain(&supervisor_roster) {
            roster.names.iter().try_for_each(|name| check_name(name, roster.noun))?;
        }

        let [wishes, rankings] = self.lists(rosters, supervisor_roster.as_ref(), notes)?;
        let wishes = wishes.unwrap_or_default();
        let owners = supervisors.as_ref().unwrap_or(&places).len();
        let owner = |place: u32| supervisor_of.as_ref().map_or(place, |of| of[place as usize]);
        let rankings = rankings.map_or_else(
            || master_order(&wishes, &self.master_keys(&wishes, rosters, notes)?, owners, owner),
            Ok,
        )?;

        let mut sides = [
            self.agents(Side::Left, &students, notes)?,
            self.agents(Side::Right, &place_roster, notes)?,
        ];
        (sides[0].lists, sides[1].lists) = (wishes, rankings);
        let mut market = match supervisor_roster.as_ref().zip(supervisor_of) {
            Some((roster, supervisor_of)) => self.with_supervisors(sides, roster, supervisor_of)?,
            None => Description { sides, ..Description::default() },
        };
        for quota in &self.options.quotas {
            quota.apply(&self.attribute(&quota.heading, rosters)?, &mut market)?;
        }

        let mut reports = Vec::new();
        self.preferences().for_each(|preferences| preferences.report(&mut reports));
        let whose = |side| {
            if supervisors.is_some() && side == Side::Right {
                "the projects'".to_owned()
            } else {
                format!("the {side} side's")
            }
        };
        self.facts
            .iter()
            .for_each(|facts| facts.report(&whose(facts.side.unwrap_or_default()), &mut reports));
        self.supervisors.iter().for_each(|facts| facts.report("the supervisors'", &mut reports));
        notes.splice(..0, reports);
        Ok(market)
    }

    /// Each side's lists, if a table gives them.
    fn lists(
        &self,
        rosters: [&Roster; 2],
        supervisors: Option<&Roster>,
        notes: &mut Vec<Note>,
    ) -> Result<[Option<Lists>; 2], Error> {
        let mut for_right = self.preferences().filter(|table| table.ranks_for(Side::Right));
        let tables = [Some(&self.left), for_right.next()];
        if tables[1].is_some() && (self.options.order.is_some() || for_right.next().is_some()) {
            return Err(Error::invalid(
                "the right side's preferences are given twice; keep one of its table, its column of ranks, and a master order",
            ));
        }
        let read = parallel::both(10 * rosters[0].names.len(), tables, |side, table| {
            let (mut notes, right) = (Vec::new(), supervisors.filter(|_| side == Side::Right));
            let lists = table
                .map(|table| {
                    table.lists(
                        side,
                        [rosters[0], right.unwrap_or(rosters[1])],
                        &self.options,
                        &mut notes,
                    )
                })
                .transpose()?;
            Ok((lists, notes))
        })?;
        Ok(read.map(|(lists, more)| {
            notes.extend(more);
            lists
        }))
    }

    /// The key by which every right agent ranks each left agent.
    fn master_keys(
        &self,
        wishes: &Lists,
        rosters: [&Roster; 2],
        notes: &mut Vec<Note>,
    ) -> Result<Vec<f64>, Error> {
        let Some((heading, higher_is_better)) = &self.options.order else {
            let text = "the right side has no preferences, so all applicants are tied; \
                        pass --rank-by or --grade-by for an order, or --ties lottery to draw one";
            notes.push(Note::info(text.to_owned()));
            return Ok(vec![0.0; wishes.len()]);
        };
        let attribute = self.attribute(heading, rosters)?;
        if attribute.side != Side::Left {
            return Err(Error::invalid(format!(
                "the column {} is about the right side, and cannot order the left",
                quoted(heading)
            ))
            .in_file(attribute.source));
        }
        let values = attribute.rows.iter().flatten().next().map(|row| Values::new(&[], row.grid()));
        let key = |(agent, row): (usize, &Option<super::grid::Row>)| {
            let number = row
                .zip(values.as_ref())
                .map(|(row, values)| values.number(row, attribute.column))
                .transpose()?
                .flatten();
            number
                .or(wishes.range(agent).is_empty().then_some(0.0))
                .map(|number| if *higher_is_better { -number } else { number })
                .ok_or_else(|| {
                    let error = Error::invalid(format!(
                        "{} has no {}; everyone with a list needs one",
                        quoted(attribute.names.get(agent as u32)),
                        quoted(heading)
                    ));
                    row.map_or(error.clone().in_file(attribute.source), |row| {
                        row.blame_cell(attribute.column, error)
                    })
                })
        };
        let order = if *higher_is_better { "highest" } else { "lowest" };
        notes.push(Note::info(format!(
            "the right side ranks everyone by {}, {order} first",
            quoted(heading)
        )));
        attribute.rows.iter().enumerate().map(key).collect()
    }

    /// The column with this heading, in whichever table has it.
    fn attribute<'a>(
        &'a self,
        heading: &str,
        rosters: [&'a Roster; 2],
    ) -> Result<Attribute<'a>, Error> {
        self.require_heading(heading)?;
        let facts = self
            .facts
            .iter()
            .rev()
            .map(|facts| (&facts.table, facts.side.unwrap_or_default(), None));
        let preferences = self.preferences().map(|table| {
            (&table.table, table.rows_side(), Some(table).filter(|table| !table.is_pairs()))
        });
        let found = facts.chain(preferences).find_map(|(table, side, declared)| {
            Some((table, side, declared, table.headed(heading).next()?))
        });
        let (table, side, declared, column) = found.ok_or_else(|| {
            Error::unsupported(format!(
                "the column {} is about the supervisors, and cannot be used here",
                quoted(heading)
            ))
        })?;
        let rows = match declared {
            Some(preferences) => preferences.rows_by_agent(rosters[side])?,
            None => rows_by_agent(table, column, rosters[side])?,
        };
        Ok(Attribute { side, names: rosters[side].names, source: &table.grid.source, column, rows })
    }

    /// The left agents or the places, with their limits and without lists.
    fn agents(&self, side: Side, roster: &Roster, notes: &mut Vec<Note>) -> Result<Agents, Error> {
        let mut limits = Limits::new(roster);
        let about_them = |table: &&Preferences| {
            side == Side::Left || self.supervisors.is_none() || std::ptr::eq(*table, &self.left)
        };
        self.preferences()
            .filter(about_them)
            .try_for_each(|table| table.limits(side, roster, &mut limits))?;
        for facts in self.facts.iter().filter(|facts| facts.side == Some(side)) {
            limits.read(
                &facts.table,
                facts.table.rows(),
                facts.table.id,
                facts.limits.unwrap_or_default(),
            )?;
        }
        if side == Side::Right
            && !limits.any()
            && self.options.capacity[side].is_none()
            && roster.names.len() > 0
        {
            let places = count(roster.names.len(), agent_noun(side));
            notes.push(Note::warning(format!("no capacities are given, so each of the {places} takes one; pass --capacities or --capacity")));
        }
        let (minimums, capacities) = limits.finish(&self.options, side)?;
        Ok(Agents { names: roster.names.clone(), minimums, capacities, ..Agents::default() })
    }

    fn supervisor_of(
        &mut self,
        projects: &Roster,
        supervisors: &Roster,
    ) -> Result<Vec<u32>, Error> {
        let mut tables = self.facts.iter_mut().filter(|facts| facts.side == Some(Side::Right));
        let (column, facts) = tables.find_map(|facts| Some((facts.take_supervisor_column(supervisors)?, facts))).ok_or_else(|| {
            Error::invalid("no table says who supervises each project; pass --capacities with a table that has a column \"Supervisor\"")
        })?;
        let rows =
            rows_by_agent(&facts.table, column, projects)?.into_iter().zip(projects.names.iter());
        let missing = |name| {
            facts.table.grid.blame(Error::invalid(format!(
                "the project {} has no supervisor; add one",
                quoted(name)
            )))
        };
        rows.map(|(row, name)| {
            let row = row.filter(|row| !row.get(column).is_empty()).ok_or_else(|| missing(name))?;
            supervisors.require(row.get(column)).map_err(|error| row.blame_cell(column, error))
        })
        .collect()
    }

    /// Takes the projects as the right side, with the supervisors' lists.
    fn with_supervisors(
        &self,
        [students, places]: [Agents; 2],
        roster: &Roster,
        supervisors: Vec<u32>,
    ) -> Result<Description, Error> {
        if let Some(project) = places.minimums.iter().position(|&minimum| minimum > 0) {
            let name = quoted(places.names.get(project as u32));
            return Err(Error::unsupported(format!(
                "the project {name} has a minimum, but with supervisors only they can have one; move or remove it"
            )));
        }
        let mut limits = Limits::new(roster);
        if let Some(facts) = &self.supervisors {
            limits.read(
                &facts.table,
                facts.table.rows(),
                facts.table.id,
                facts.limits.unwrap_or_default(),
            )?;
        }
        self.right.iter().try_for_each(|table| table.limits(Side::Right, roster, &mut limits))?;
        let (minimums, capacities) = limits.finish(&Options::default(), Side::Right)?;
        let right = Agents {
            names: roster.names.clone(),
            lists: places.lists,
            minimums,
            capacities,
            ..Agents::default()
        };
        projects::market(
            [students, right],
            &Projects { names: places.names, capacities: places.capacities, supervisors },
        )
    }
}

/// Keeps the columns of the master order and the quotas from being read as anything else.
fn reserve(table: &mut Table, options: &Options) {
    let headings = options
        .order
        .iter()
        .map(|order| &order.0)
        .chain(options.quotas.iter().map(|quota| &quota.heading));
    let columns: Vec<_> = headings.flat_map(|heading| table.headed(heading)).collect();
    columns.into_iter().for_each(|column| table.take(column));
}
