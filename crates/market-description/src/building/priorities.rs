//! The columns that put applicants first at some places, or give them more tickets.

use market_files::phrases::{count, quoted};
use market_files::{Error, Key, Note, message};
use market_model::lottery::MOST_CHANCES;
use market_model::round::Priorities;
use table_reading::values::{Values, whole};

use super::choices::names_in;
use super::declare::require;
use super::parts::{Parts, Rosters};

impl Parts<'_> {
    /// Each column is one binary digit of the points, so that it counts for more than all the later ones.
    pub(super) fn priorities(
        &self,
        rosters: &Rosters,
        notes: &mut Vec<Note>,
    ) -> Result<Option<Priorities>, Error> {
        let (headings, places) = (&self.settings.options.priorities, rosters.sides[1]);
        if headings.is_empty() {
            return Ok(None);
        }
        if self.supervisors.is_some() {
            let cause = message![
                "`priority` names places, and here the supervisors rank for all their projects"
            ];
            return Err(Error::unsupported(cause)
                .advise("put those students first in the supervisors' rankings"));
        }
        market_files::limits::check(headings.len(), u32::BITS as usize, "columns of priority")?;
        let (mut priorities, mut described) = (Priorities::new(), Vec::new());
        for (digit, heading) in (0..headings.len()).rev().zip(headings) {
            let attribute = self.attribute_of_applicants(Key::Priority, heading, rosters, notes)?;
            let (words, mut holders) = (Values::new(self.settings, &attribute.table.grid), 0);
            let rows =
                attribute.rows.iter().zip(0..).filter_map(|(row, agent)| Some(((*row)?, agent)));
            for (row, applicant) in rows {
                let cell = row.get(attribute.column);
                let mut names = names_in(cell, self.settings.separator.as_deref(), places);
                let is_dropped = |name| self.settings.drops_unknown || words.is_unacceptable(name);
                names.retain(|name| places.knows(name) || !is_dropped(name));
                holders += usize::from(!names.is_empty());
                for name in names {
                    let place = require(places, name)
                        .map_err(|error| row.blame_cell(attribute.column, error))?;
                    *priorities.entry([applicant, place]).or_default() |= 1 << digit;
                }
            }
            described.push(format!(
                "{} ({})",
                attribute.table.title(attribute.column),
                count(holders, "applicant")
            ));
        }
        notes.push(Note::info(format!("priority goes by {}", described.join(", and then by "))));
        Ok(Some(priorities))
    }

    /// Each applicant's number of tickets, if a column gives them.
    pub(super) fn chances(
        &self,
        rosters: &Rosters,
        notes: &mut Vec<Note>,
    ) -> Result<Vec<u32>, Error> {
        let Some(heading) = &self.settings.options.chances else { return Ok(Vec::new()) };
        let attribute = self.attribute_of_applicants(Key::Chances, heading, rosters, notes)?;
        let mut chances = Vec::new();
        for (row, cell) in attribute.rows.iter().zip(attribute.cells()) {
            chances.push(match (row, whole(cell)) {
                (_, Some(tickets @ 1..=MOST_CHANCES)) => tickets,
                (Some(row), _) if !cell.is_empty() => {
                    let cause = format!("{} is not a number of tickets", quoted(cell));
                    let advice = format!("write a whole number from 1 to {MOST_CHANCES}");
                    return Err(
                        row.blame_cell(attribute.column, Error::invalid(cause).advise(advice))
                    );
                }
                _ => 1,
            });
        }
        let (title, total) =
            (attribute.table.title(attribute.column), chances.iter().map(|&it| it as usize).sum());
        notes.push(Note::info(format!(
            "by {title}, the applicants have {}",
            count(total, "ticket")
        )));
        Ok(chances)
    }
}
