//! Detection: taking the roles for which there is strong evidence, and asking for the others.
//!
//! The tables help each other. Those of capacities are read first, since their names tell what the
//! left side's choices look like, and the left side's names tell the same of the right side's.

mod answers;
mod candidate;
mod counted;
mod decide;
mod direction;
mod facts;
mod first_rows;
mod for_letters;
mod grids;
mod hints;
mod leftovers;
mod limits;
mod lists;
mod names;
mod odd_rows;
mod pairs;
mod periods;
mod preferences;
mod profile;
mod sides;

use kernel::Side;
use market_files::Error;
use market_files::names::{Names, nearest};
use market_files::phrases::quoted;
use market_files::roster::Roster;
use market_files::statement::{Role, TableKind};

use crate::settings::Settings;
use crate::table::{Table, Tableset};
use hints::Hints;

impl Tableset {
    /// Gives every table its whole reading. After an error, the tables show how far it came.
    pub fn read(&mut self, settings: &Settings) -> Result<(), Error> {
        for table in self.facts.iter_mut().filter(|table| table.id.kind() != TableKind::Roster) {
            facts::read(table, self.left.as_ref(), settings)?;
        }
        self.left.iter().chain(&self.right).try_for_each(first_rows::check_direction)?;
        match self.left {
            Some(_) => self.read_preferences(settings)?,
            None => self.read_without_preferences(settings)?,
        }
        self.left.iter_mut().chain(&mut self.facts).for_each(for_letters::propose);
        let mut of_applicants =
            self.all().filter(|table| table.side == Side::Left && table.has_names());
        of_applicants.try_for_each(|table| periods::check_for_others(table, settings))?;
        let options = &settings.options;
        let mut headings =
            options.id_columns.iter().chain(&options.ignored).chain(options.attributes());
        headings.try_for_each(|heading| self.require_heading(heading))?;
        self.all().try_for_each(|table| table.check_roles(settings))
    }

    /// Reads the left side's table, and then what depends on its names and on the places that it mentions.
    fn read_preferences(&mut self, settings: &Settings) -> Result<(), Error> {
        let hints = Hints::gather(self, settings)?;
        let Self { left: Some(left), right, facts } = self else { return Ok(()) };
        let anyone = hints.all()?;
        let elsewhere = right.as_ref().map(Table::corner).transpose()?.unwrap_or_default();
        preferences::prepare(left, &settings.roster(&anyone, ""), &elsewhere, settings)?;
        let places = hints.without(left)?.unwrap_or(anyone);
        preferences::read(left, &settings.roster(&places, ""), None, settings)?;

        if right.is_some() || !facts.is_empty() {
            let (students, mentions) = hints::from_left(left, &places, settings)?;
            let (students, places) =
                (settings.roster(&students, ""), settings.roster(&mentions, ""));
            if let Some(right) = right {
                preferences::prepare(right, &students, &mentions, settings)?;
                preferences::read(right, &students, Some((left, &places)), settings)?;
            }
            let is_ranked = right.is_some() || settings.options.order.is_some();
            let read_roster = |table: &mut _| facts::read_roster(table, &students, settings);
            settle_facts(facts, [&students, &places], is_ranked, read_roster, settings)?;
        }
        match right {
            Some(right) => odd_rows::share_out([left, right]),
            // Any other table about the applicants has confirmed their names.
            None if facts.iter().all(|it| it.side == Side::Right) => {
                names::confirm(left, settings)?
            }
            None => {}
        }
        Ok(())
    }

    /// The roster names the applicants, and the tables of capacities name the places.
    fn read_without_preferences(&mut self, settings: &Settings) -> Result<(), Error> {
        let nobody = Names::default();
        for table in self.facts.iter_mut().filter(|table| table.id.kind() == TableKind::Roster) {
            facts::read_roster(table, &settings.roster(&nobody, ""), settings)?;
        }
        let names_in = |kind| {
            let tables = self.facts.iter().filter(move |table| table.id.kind() == kind);
            tables.flat_map(|table| table.names(Role::Name))
        };
        let students = Names::gather(names_in(TableKind::Roster))?;
        let students = settings.roster(&students, "");
        let places =
            Names::gather(names_in(TableKind::Capacities).filter(|it| !students.knows(it)))?;
        let rosters = [&students, &settings.roster(&places, "")];
        settle_facts(
            &mut self.facts,
            rosters,
            settings.options.order.is_some(),
            |_| Ok(()),
            settings,
        )
    }

    fn require_heading(&self, heading: &str) -> Result<(), Error> {
        if self.all().any(|table| !table.headed(heading).is_empty()) {
            return Ok(());
        }
        let headings =
            self.all().flat_map(|table| &table.headings).map(|heading| &heading.text[..]);
        let error =
            Error::invalid(format!("no table has a column {}", quoted(heading))).lacking(heading);
        Err(error.suggest(nearest(heading, headings)))
    }
}

/// Finishes the tables of facts, now that the names of both sides are known.
fn settle_facts(
    tables: &mut [Table],
    rosters: [&Roster; 2],
    is_ranked: bool,
    read_roster: impl Fn(&mut Table) -> Result<(), Error>,
    settings: &Settings,
) -> Result<(), Error> {
    let supervisors = tables.iter().find(|table| table.id.kind() == TableKind::Supervisors);
    let supervisors =
        supervisors.map(|table| Names::gather(table.names(Role::Name))).transpose()?;
    for table in tables {
        if table.id.kind() == TableKind::Roster {
            read_roster(table)?;
        }
        facts::settle(table, rosters, supervisors.as_ref(), settings)?;
        if !is_ranked {
            facts::check_for_rankings(table, rosters[Side::Left], settings)?;
        }
    }
    Ok(())
}
