//! Whose each column is, in a table with a row for each pair.

use kernel::Side;
use market_files::statement::Role;
use market_files::{Error, Question};

use super::names;
use super::profile::TableProfile;
use crate::sampling::SAMPLE;
use crate::table::Table;
use crate::vocabulary::{ID, PERSON, PLACE};

/// Whether a heading such as "Lab rank" or "right_capacity" is about the agent or about the partner.
pub(super) fn whose(
    table: &Table,
    column: usize,
    [name, partner]: [Option<usize>; 2],
) -> Option<Role> {
    let words = table.words(column);
    let is_about = |side: Side, names: Option<usize>| {
        words.has(["left", "right"][side])
            || names.is_some_and(|names| words.shares_a_word(table.words(names)))
    };
    match (is_about(table.side, name), is_about(table.side.other(), partner)) {
        (true, false) => Some(Role::Name),
        (false, true) => Some(Role::Partner),
        _ => None,
    }
}

/// The role of a rank or a score if the partner gives it.
fn partners(role: Role) -> Role {
    if role == Role::Scores { Role::PartnerScores } else { Role::PartnerRanks }
}

impl TableProfile<'_> {
    /// Whether the column that was taken for the names holds the partners, and the other the agents.
    pub(super) fn is_reversed(&self, partner: usize, left: Option<&Table>) -> bool {
        let (table, Some(left)) = (self.table, left) else { return false };
        let Some(name) = table.column(Role::Name) else { return false };
        let is_left = |column: usize| {
            let heading = left.column(Role::Name).map(|own| left.words(own).joined());
            let known = table.sample(column).filter(|cell| self.partners.knows(cell)).count();
            (
                known * SAMPLE / table.sample(column).count().max(1),
                heading == Some(table.words(column).joined()),
            )
        };
        is_left(name) > is_left(partner)
    }

    /// Stops if the left side's table of pairs starts with what is headed like the places.
    pub(super) fn check_sides(&self, partner: usize) -> Result<(), Error> {
        let table = self.table;
        let Some(name) = table.column(Role::Name).filter(|_| !table.is_stated(Role::Name)) else {
            return Ok(());
        };
        let is_of_places = table.words(name).is_only(&[PLACE, ID]) && table.words(name).has(PLACE);
        if !is_of_places || !table.words(partner).is_about(PERSON) {
            return Ok(());
        }
        let doubt =
            "the first column is headed like the places, so either column may be those who choose";
        Err(names::ask(table, doubt, vec![vec![partner], vec![name]]))
    }

    /// The role of each column of ranks. Of two, each goes to the side that its heading names, and
    /// failing that the first is the agent's own. `names` has the columns of the agents and of the partners.
    pub(super) fn rank_roles(
        &self,
        ranks: &[usize],
        names: [Option<usize>; 2],
    ) -> Result<Vec<(Role, usize)>, Error> {
        let table = self.table;
        let state = |roles: &[(Role, usize)]| {
            let mut all = table.state(Role::Name, names[0].as_slice());
            all.extend(table.state(Role::Partner, names[1].as_slice()));
            all.extend(roles.iter().flat_map(|&(role, column)| table.state(role, &[column])));
            all
        };
        let direction = |it: usize| self.direction_or_ask(&[it], |role| state(&[(role, it)]));
        let ask =
            |column, doubt| table.blame_heading(column, table.ask(Question::Preferences, doubt));
        match *ranks {
            [] => Ok(Vec::new()),
            [only] => {
                let (role, words) = (direction(only)?, table.words(only));
                // "Project rank" may be the rank of the project, but "right_rank" is the right side's.
                let names_a_side = words.has(["right", "left"][table.side]) || words.has("by");
                if whose(table, only, names) != Some(Role::Partner) || !names_a_side {
                    return Ok(vec![(role, only)]);
                }
                Err(ask(only, "the only ranks seem to be the other side's")
                    .or_if(
                        "they are, and the best row comes first",
                        state(&[(partners(role), only)]),
                    )
                    .or_if("they are this side's", state(&[(role, only)])))
            }
            [a, b] => {
                let is_weight = |column: usize| table.words(column).is("weight");
                let reversed = whose(table, a, names) == Some(Role::Partner)
                    || whose(table, b, names) == Some(Role::Name)
                    || is_weight(a);
                let (own, other) = if reversed { (b, a) } else { (a, b) };
                let roles = [(direction(own)?, own), (partners(direction(other)?), other)];
                if !is_weight(other) {
                    return Ok(roles.into());
                }
                Err(ask(other, "this column may weigh each pair, or be the partner's score")
                    .or_if("it is the pair's weight", state(&[roles[0], (Role::Weight, other)]))
                    .or_if("the partner ranks by it", state(&roles)))
            }
            _ => Err(self.ask_for_ranks(names[1].unwrap_or_default(), ranks)),
        }
    }
}
