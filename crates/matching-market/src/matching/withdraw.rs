//! Withdrawing agents and projects by name.

use crate::base::{count, quoted, some};
use crate::io::cells;
use crate::model::{Directory, Member};
use crate::{Description, Error, Input, Note, Side};

impl Description {
    /// Withdraws an agent of either side, or a project. Where both sides have the name, write
    /// `left:NAME` or `right:NAME`. Any fixed pair of theirs is dropped.
    ///
    /// # Errors
    /// If the name is unknown, or could mean two.
    pub fn without(self, name: &str) -> Result<Self, Error> {
        let leaver = Directory::new(&self).member(name)?;
        Ok(self.withdraw(vec![leaver]))
    }

    /// [`without`](Self::without), for each name in the first column of a table. A heading is optional.
    ///
    /// # Errors
    /// As for `without`, with the row.
    pub fn without_all(mut self, input: Input) -> Result<Self, Error> {
        if input.bytes.trim_ascii().is_empty() {
            return Ok(self);
        }
        let grid = cells::read(input, &mut self.notes)?;
        let (known, mut leavers) = (Directory::new(&self), Vec::new());
        for row in grid.rows(0) {
            // In a bare list, the comma of "Doe, Jo" divides no cells.
            let whole = Vec::from_iter(row.filled()).join(", ");
            let is_heading = row.index == 0 && crate::tables::is_heading_of_names(row.get(0));
            match known.member(&whole).or_else(|_| known.member(row.get(0))) {
                Ok(leaver) => leavers.push(leaver),
                Err(_) if is_heading => {}
                Err(error) => return Err(row.blame_cell(0, error)),
            }
        }
        Ok(self.withdraw(leavers))
    }

    fn withdraw(mut self, leavers: Vec<Member>) -> Self {
        for leaver in leavers {
            match leaver {
                Member::Agent(side, agent) => _ = self.round.withdrawn[side].insert(agent),
                Member::Project(project) => _ = self.round.closed_projects.insert(project),
            }
        }
        let fixed = std::mem::take(&mut self.round.fixed);
        let (gone, kept): (std::collections::BTreeSet<_>, _) = fixed
            .into_iter()
            .partition(|&[agent, item]| self.is_withdrawn(Side::Left, agent, item));
        self.round.fixed = kept;
        if !gone.is_empty() {
            let names = some(gone.iter().map(|&[agent, _]| quoted(self.name(Side::Left, agent))));
            self.notes.push(Note::info(format!(
                "dropped {} after withdrawals: {names}",
                count(gone.len(), "fixed pair")
            )));
        }
        self
    }
}
