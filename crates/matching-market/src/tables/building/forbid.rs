//! Pairs that must not be matched, whatever the lists say.

use super::choices::{names_in, partner};
use super::declare::require;
use super::preferences::Preferences;
use crate::base::{Role, Roster, count, nearest};
use crate::io::cells::{self, Grid, Row};
use crate::model::{Directory, Target};
use crate::tables::reading::separator;
use crate::{Description, Error, Input, Note, Side};

/// Forbids the pairs in a table's columns of vetoes. The rosters are those of its two sides,
/// and `are_mentions` says that no table declares the places.
pub(super) fn vetoes(
    preferences: &Preferences,
    rosters: [&Roster; 2],
    are_mentions: bool,
    market: &mut Description,
) -> Result<(), Error> {
    let (table, side) = (preferences.table, preferences.table.side);
    let (partners, mut forbidden, mut vetoes) = (rosters[side.other()], Vec::new(), 0);
    for column in table.columns(Role::Veto) {
        let separator = Some(separator(table, column, partners));
        let rows = if preferences.is_pairs() {
            Vec::from_iter(table.rows())
        } else {
            Vec::from_iter(preferences.rows())
        };
        for row in rows.into_iter().filter(|row| !row.get(column).is_empty()) {
            let owner = require(rosters[side], table.name(Role::Name, row))
                .map_err(|error| table.blame_name(Role::Name, row, error))?;
            for name in names_in(row.get(column), separator, partners) {
                let other = match partner(preferences, name, partners) {
                    Ok(Some(other)) => other,
                    Ok(None) => continue,
                    // Where the lists alone name the places, one that nobody wants is none.
                    Err(_)
                        if are_mentions
                            && side == Side::Left
                            && nearest(name, partners.names.iter()).is_none() =>
                    {
                        continue;
                    }
                    Err(error) => return Err(row.blame_cell(column, error)),
                };
                vetoes += 1;
                forbidden.extend(veto(side, [owner, other], partners, market));
            }
        }
    }
    if table.column(Role::Veto).is_some() {
        let (source, names) = (&table.grid.source, count(vetoes, "vetoed name"));
        market.notes.push(
            Note::info(format!("{names} forbade {}", count(forbidden.len(), "listed pair")))
                .in_file(&source),
        );
        market.add_forbidden(forbidden);
    }
    Ok(())
}

/// Forbids the pairs that the agents of a side have turned down in their lists.
pub(super) fn refusals(
    side: Side,
    pairs: &[[u32; 2]],
    partners: &Roster,
    market: &mut Description,
) {
    let forbidden = pairs.iter().flat_map(|&pair| veto(side, pair, partners, market)).collect();
    market.add_forbidden(forbidden);
}

/// Bars an agent of a side from one of its partners. Returns the listed pairs that this forbids.
fn veto(
    side: Side,
    [owner, other]: [u32; 2],
    partners: &Roster,
    market: &mut Description,
) -> Vec<[u32; 2]> {
    match side {
        Side::Left if market.contracts.is_some() => {
            market.bar(owner, Target::Project(partners.names.get(other).to_owned()))
        }
        Side::Left => market.bar(owner, Target::Agent(other)),
        Side::Right => market.bar(other, Target::Agent(owner)),
    }
}

impl Description {
    /// Forbids the pairs in a table: a left agent in one of the first two columns, and a right agent
    /// or a project in the other. Headings are optional. The lists, and so the ranks, stay as written.
    ///
    /// # Errors
    /// If the table cannot be read, or names someone unknown.
    pub fn forbid(mut self, input: Input) -> Result<Self, Error> {
        let grid = cells::read(input, &mut self.notes)?;
        self.forbid_grid(&grid)?;
        Ok(self)
    }

    /// The entries of a left agent's list that lead to a target. If there are none, or the target is
    /// a supervisor with more projects, it is barred for any pair that is made up later.
    pub(super) fn bar(&mut self, agent: u32, target: Target) -> Vec<[u32; 2]> {
        let list = self.sides[Side::Left].lists.list(agent as usize).iter();
        let listed = Vec::from_iter(
            list.filter(|&&item| self.leads_to(item, &target)).map(|&item| [agent, item]),
        );
        if listed.is_empty() || self.has_projects() && matches!(target, Target::Agent(_)) {
            self.round.barred.insert((agent, target));
        }
        listed
    }

    pub(crate) fn forbid_grid(&mut self, grid: &Grid) -> Result<(), Error> {
        let known = Directory::new(self);
        let is_heading = |row: &Row| {
            !row.cells().any(|cell| {
                known.knows_left(cell)
                    || known.knows_right(cell)
                    || row.len() > 1 && cell.contains(char::is_numeric)
            })
        };
        let headings = grid
            .rows(0)
            .take_while(is_heading)
            .position(|row| row.len() > 1)
            .map_or(0, |at| at + 1);
        let has_left = |column| grid.rows(headings).any(|row| known.knows_left(row.get(column)));
        let who = usize::from(!has_left(0) && has_left(1));
        let mut pairs = Vec::new();
        for row in grid.rows(headings) {
            if row.len() < 2 {
                return Err(row.blame(Error::invalid("a forbidden pair needs two names")));
            }
            let agent = known.left(row.get(who)).map_err(|error| row.blame_cell(who, error))?;
            let place =
                known.target(row.get(1 - who)).map_err(|error| row.blame_cell(1 - who, error))?;
            pairs.push((agent, place));
        }
        let (mut forbidden, mut unlisted) = (Vec::new(), 0);
        for (agent, place) in pairs {
            let listed = self.bar(agent, place);
            unlisted += usize::from(listed.is_empty());
            forbidden.extend(listed);
        }
        let mut text = format!("forbade {}", count(forbidden.len(), "pair"));
        if unlisted > 0 {
            text += &format!(
                "; {} named a pair that the applicant does not list anyway",
                count(unlisted, "row")
            );
        }
        if headings > 0 {
            text += &format!("; read row {} as headings", grid.row(headings - 1).number);
        }
        self.notes.push(Note::info(text).in_file(&grid.source));
        self.add_forbidden(forbidden);
        Ok(())
    }
}
