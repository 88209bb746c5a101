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
use market_files::statement::{Role, TableKind};

use crate::settings::Settings;
use crate::table::{Table, Tableset};
use hints::Hints;

impl Tableset {
    /// Gives every table its whole reading. After an error, the tables show how far it came.
    pub fn read(&mut self, settings: &Settings) -> Result<(), Error> {
        for table in self.facts.iter_mut().filter(|table| table.id.kind() != TableKind::Roster) {
            facts::read(table, Some(&self.left), settings)?;
        }

        [&self.left].into_iter().chain(&self.right).try_for_each(first_rows::check_direction)?;
        let hints = Hints::gather(self, settings)?;
        let anyone = hints.all()?;
        let elsewhere = self.right.as_ref().map(Table::corner).transpose()?.unwrap_or_default();
        preferences::prepare(&mut self.left, &settings.roster(&anyone, ""), &elsewhere, settings)?;
        let places = hints.without(&self.left)?.unwrap_or(anyone);
        preferences::read(&mut self.left, &settings.roster(&places, ""), None, settings)?;

        if self.right.is_some() || !self.facts.is_empty() {
            let (students, mentions) = hints::from_left(&self.left, &places, settings)?;
            self.read_others(&students, &mentions, settings)?;
        }
        // Any other table about the applicants has confirmed their names.
        if self.right.is_none() && self.facts.iter().all(|table| table.side == Side::Right) {
            names::confirm(&self.left, settings)?;
        }
        if let Some(right) = &mut self.right {
            odd_rows::share_out([&mut self.left, right]);
        }
        [&mut self.left].into_iter().chain(&mut self.facts).for_each(for_letters::propose);
        let mut of_applicants =
            self.all().filter(|table| table.side == Side::Left && table.has_names());
        of_applicants.try_for_each(|table| periods::check_for_others(table, settings))?;
        let options = &settings.options;
        let mut headings =
            options.id_columns.iter().chain(&options.ignored).chain(options.attributes());
        headings.try_for_each(|heading| self.require_heading(heading))?;
        self.all().try_for_each(|table| table.check_roles(settings))
    }

    /// Reads what depends on the left side's names, and on the places that it mentions.
    fn read_others(
        &mut self,
        students: &Names,
        mentions: &Names,
        settings: &Settings,
    ) -> Result<(), Error> {
        let (students, places) = (settings.roster(students, ""), settings.roster(mentions, ""));
        if let Some(right) = &mut self.right {
            preferences::prepare(right, &students, mentions, settings)?;
            preferences::read(right, &students, Some((&self.left, &places)), settings)?;
        }
        let supervisors = self.of_kind(TableKind::Supervisors);
        let supervisors =
            supervisors.map(|table| Names::gather(table.names(Role::Name))).transpose()?;
        let is_ranked = self.right.is_some() || settings.options.order.is_some();
        for table in &mut self.facts {
            if table.id.kind() == TableKind::Roster {
                facts::read_roster(table, &students, settings)?;
            }
            facts::settle(table, [&students, &places], supervisors.as_ref(), settings)?;
            if !is_ranked {
                facts::check_for_rankings(table, &students, settings)?;
            }
        }
        Ok(())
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
