//! Pairs that must not be matched, whatever the lists say.

use super::grid::Grid;
use super::roster::Roster;
use crate::description::agent_noun;
use crate::words::count;
use crate::{Description, Error, Input, Note, Side};

impl Description {
    /// Forbids the pairs in a table: a left agent in one of the first two columns, and a right agent
    /// or a project in the other. Headings are optional. The lists, and so the ranks, stay as written.
    ///
    /// # Errors
    /// If the table cannot be read, or names someone unknown.
    pub fn forbid(mut self, input: Input) -> Result<Self, Error> {
        let grid = Grid::read(input, &mut self.notes)?;
        self.forbid_grid(&grid)?;
        Ok(self)
    }

    pub(super) fn forbid_grid(&mut self, grid: &Grid) -> Result<(), Error> {
        let [left, right] =
            Side::BOTH.map(|side| Roster::new(&self.sides[side].names, agent_noun(side)));
        let projects = self
            .contracts
            .as_ref()
            .filter(|all| all.projects.len() > 0)
            .map(|all| Roster::new(&all.projects, "project"));
        let places = |name: &str| {
            projects
                .as_ref()
                .filter(|projects| projects.knows(name) || !right.knows(name))
                .unwrap_or(&right)
        };
        let is_heading = |row: &super::grid::Row| {
            !row.cells().any(|cell| {
                left.knows(cell)
                    || places(cell).knows(cell)
                    || row.len() > 1 && cell.contains(char::is_numeric)
            })
        };
        let headings = grid
            .rows(0)
            .take_while(is_heading)
            .position(|row| row.len() > 1)
            .map_or(0, |at| at + 1);
        let has_left = |column| grid.rows(headings).any(|row| left.knows(row.get(column)));
        let who = usize::from(!has_left(0) && has_left(1));
        let (mut forbidden, mut unlisted) = (Vec::new(), 0);
        for row in grid.rows(headings) {
            if row.len() < 2 {
                return Err(row.blame(Error::invalid("a forbidden pair needs two names")));
            }
            let agent = left.require(row.get(who)).map_err(|error| row.blame_cell(who, error))?;
            let roster = places(row.get(1 - who));
            let place =
                roster.require(row.get(1 - who)).map_err(|error| row.blame_cell(1 - who, error))?;
            let is_meant = |&&item: &&u32| match std::ptr::eq(roster, &right) {
                true => self.partner(Side::Left, item) == place,
                false => self.label(Side::Left, item) == roster.names.get(place),
            };
            let before = forbidden.len();
            forbidden.extend(
                self.sides[Side::Left]
                    .lists
                    .list(agent as usize)
                    .iter()
                    .filter(is_meant)
                    .map(|&item| [agent, item]),
            );
            unlisted += usize::from(forbidden.len() == before);
        }
        let mut text = format!("{}: forbade {}", grid.source, count(forbidden.len(), "pair"));
        if unlisted > 0 {
            text += &format!(
                "; {} named a pair that the left side does not list anyway",
                count(unlisted, "row")
            );
        }
        if headings > 0 {
            text += &format!("; read row {} as headings", grid.row(headings - 1).number);
        }
        self.notes.push(Note::info(text));
        self.add_forbidden(forbidden);
        Ok(())
    }
}
