//! Changing a reading by pointing at columns.

use market_files::cells::column_letters;
use market_files::statement::{Reading, Role, Statement, TableId};
use strum::VariantArray;
use table_reading::apply::can_hold;
use table_reading::table::{NUMBERS, PREFERENCES};

use crate::inspect::{Inspection, TableSeen};

impl TableSeen {
    /// The roles that its columns can have.
    pub fn possible_roles(&self) -> impl Iterator<Item = Role> + Clone {
        Role::VARIANTS.iter().copied().filter(|&role| can_hold(self.id.kind(), role))
    }

    /// A column by its heading, so that its role follows it in a newer export, or else by its letter.
    pub fn spell(&self, column: usize) -> String {
        let heading = self.columns.get(column).map_or("", |seen| &seen.heading);
        let is_its_own = self.columns.iter().filter(|other| other.heading == heading).count() == 1;
        match is_its_own && !["", "#"].contains(&heading) {
            true => heading.to_owned(),
            false => format!("${}", column_letters(column)),
        }
    }

    fn roles_after(&self, pointed: &[usize], role: Role) -> Vec<(usize, Role)> {
        let mut roles = Vec::new();
        for &(column, old) in &self.roles {
            match successor(old, role) {
                // A column that is shown keeps its other role.
                _ if pointed.contains(&column) && (role != Role::Show || old == Role::Ignore) => {}
                Some(kept) => roles.push((column, kept)),
                None => {}
            }
        }
        for &column in pointed {
            // Choices keep the order that they had, and a new one goes before the first to its right.
            let later = roles.iter().position(|&(other, has)| has == role && other > column);
            roles.insert(later.unwrap_or(roles.len()), (column, role));
        }
        roles
    }
}

/// What becomes of another column's role when the new one is given. `None` leaves it to detection.
fn successor(old: Role, new: Role) -> Option<Role> {
    let is_for_several = |role| {
        matches!(role, Role::Choices | Role::Ranks | Role::Scores | Role::Costs | Role::Veto)
            || matches!(role, Role::Attribute | Role::Show | Role::Ignore)
    };
    match (old, new) {
        // A grid has one direction.
        _ if NUMBERS.contains(&old) && NUMBERS.contains(&new) => Some(new),
        _ if old == new => is_for_several(new).then_some(old),
        _ if PREFERENCES.contains(&old) && PREFERENCES.contains(&new) => None,
        _ => Some(old),
    }
}

impl Inspection {
    /// The reading in which these columns of a table, counted from 0, have a role.
    ///
    /// The others keep theirs, unless the two cannot stand together: a new name or capacity replaces
    /// the old, and ranks turn the rest of a grid of scores into ranks. Of other tables, it states
    /// no more than `given`, which is the reading that was inspected.
    pub fn restate(
        &self,
        given: &Reading,
        table: TableId,
        columns: &[usize],
        role: Role,
    ) -> Reading {
        let Some(seen) = self.tables().iter().find(|seen| seen.id == table) else {
            return given.clone();
        };
        let stays = |statement: &&Statement| match statement {
            Statement::Column(id, Role::Name, text) if text == "#" => {
                *id != table || role != Role::Name
            }
            Statement::Column(id, ..) => *id != table,
            _ => true,
        };
        let state = |(column, role)| Statement::Column(table, role, seen.spell(column));
        let restated = seen.roles_after(columns, role).into_iter().map(state);
        given.statements().iter().filter(stays).cloned().chain(restated).collect()
    }
}
