//! Putting the tables together into one market.
//!
//! The agents are declared first, and only then are lists and limits read, so that every name can
//! be checked.

use super::capacities::Limits;
use super::facts::rows_by_agent;
use super::grid::Grid;
use super::lists::Ranked;
use super::parts::Parts;
use super::preferences::Preferences;
use super::projects::{self, Projects, master_order};
use super::quotas::Attribute;
use super::roles::Roles;
use super::roster::Roster;
use super::values::{Value, Values};
use super::{Options, Tables};
use crate::description::{Agents, agent_noun};
use crate::lists::Lists;
use crate::names::{Names, check_name};
use crate::weights::{Weighed, Weights};
use crate::words::{count, quoted};
use crate::{Description, Error, Note, Side, Weight, parallel};

pub(super) fn read(
    mut tables: Tables,
    sheets: Vec<Grid>,
    mut notes: Vec<Note>,
) -> Result<Description, Error> {
    let mut roles = Roles::read(&mut tables, sheets, &mut notes)?;
    let forbidden = std::mem::take(&mut roles.forbidden);
    let guesses = std::mem::take(&mut roles.guesses);
    let parts = Parts::new(roles, tables.options, &mut notes);
    let mut market = parts
        .and_then(|parts| parts.market(&mut notes))
        .map_err(|error| error.followed_by(&guesses))?;
    market.notes.splice(..0, notes);
    forbidden.iter().try_for_each(|grid| market.forbid_grid(grid))?;
    Ok(market)
}

/// Makes the score of each entry of the left side's lists its weight.
fn weigh(market: &mut Description, scores: &[f64], notes: &mut Vec<Note>) {
    let lists = &market.sides[Side::Left].lists;
    let entries = (0..lists.len())
        .flat_map(|agent| lists.list(agent).iter().map(move |&item| (agent as u32, item)));
    let weighed = entries.zip(scores).map(|((agent, item), &score)| {
        Some(Weighed { agent, item, weight: Weight::shown(score)? })
    });
    match weighed.collect() {
        Some(weights) => market.weights[Side::Left] = Weights::new(weights),
        None => notes.push(Note::warning(
            "some scores have more than 28 digits, so the scores give ranks and no weights"
                .to_owned(),
        )),
    }
}

impl Parts {
    /// What the left side's lists name: the right agents, or the projects.
    fn places(&self, notes: &mut Vec<Note>) -> Result<Names, Error> {
        let capacities = self
            .facts
            .iter()
            .find(|facts| facts.limits.is_some() && facts.side == Some(Side::Right));
        match (self.right.as_ref().filter(|_| self.supervisors.is_none()), capacities) {
            (Some(right), capacities) if capacities.is_none() || !right.is_pairs() => {
                let mut owners = right.owners(notes)?;
                // A place may rank nobody, and have no row. If it were a slip, one with a row would lack its capacity.
                if let Some(seated) =
                    capacities.and_then(|facts| facts.declare(&mut Vec::new()).ok())
                {
                    let (with_row, with_seats) =
                        (Roster::new(&owners, ""), Roster::new(&seated, ""));
                    if owners.iter().all(|name| with_seats.knows(name)) {
                        let others =
                            Vec::from_iter(seated.iter().filter(|name| !with_row.knows(name)));
                        others.into_iter().try_for_each(|name| owners.intern(name).map(drop))?;
                    }
                }
                Ok(owners)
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
            .map(|roster| self.supervisor_of(&place_roster, roster, notes))
            .transpose()?;
        let students = Roster::new(&self.left.declared.names, agent_noun(Side::Left));
        let rosters = [&students, &place_roster];
        for roster in rosters.into_iter().chain(&supervisor_roster) {
            roster.names.iter().try_for_each(|name| check_name(name, roster.noun))?;
        }

        let [wishes, rankings] = self.lists(rosters, supervisor_roster.as_ref(), notes)?;
        let Ranked { lists: wishes, scores } = wishes.unwrap_or_default();
        let owners = supervisors.as_ref().unwrap_or(&places).len();
        let owner = |place: u32| supervisor_of.as_ref().map_or(place, |of| of[place as usize]);
        let rankings = rankings.map_or_else(
            || master_order(&wishes, &self.master_keys(&wishes, rosters, notes)?, owners, owner),
            |ranked| Ok(ranked.lists),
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
        weigh(&mut market, &scores, notes);
        for quota in &self.options.quotas {
            quota.apply(&self.attribute(&quota.heading, rosters, notes)?, &mut market)?;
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
    ) -> Result<[Option<Ranked>; 2], Error> {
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
        let attribute = self.attribute(heading, rosters, notes)?;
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
                .map(|(row, values)| match values.of(row.get(attribute.column)) {
                    Value::Text => {
                        let message = format!("{} is not a number; an order needs numbers, so convert any letter grades", quoted(row.get(attribute.column)));
                        Err(row.blame_cell(attribute.column, Error::invalid(message)))
                    }
                    _ => values.number(row, attribute.column),
                })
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
        notes: &mut Vec<Note>,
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
            None => rows_by_agent(table, column, rosters[side], notes)?,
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
            facts.read_limits(&mut limits)?;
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
        notes: &mut Vec<Note>,
    ) -> Result<Vec<u32>, Error> {
        let mut tables = self.facts.iter_mut().filter(|facts| facts.side == Some(Side::Right));
        let (column, facts) = tables.find_map(|facts| Some((facts.take_supervisor_column(supervisors)?, facts))).ok_or_else(|| {
            Error::invalid("no table says who supervises each project; pass --capacities with a table that has a column \"Supervisor\"")
        })?;
        let rows = rows_by_agent(&facts.table, column, projects, notes)?
            .into_iter()
            .zip(projects.names.iter());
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
            facts.read_limits(&mut limits)?;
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
