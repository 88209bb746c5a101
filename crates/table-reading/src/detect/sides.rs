//! Whose each column is, in a table with a row for each pair.

use kernel::Side;
use market_files::statement::Role;
use market_files::{Error, Question};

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
        if !table.words(name).is_only(&[PLACE, ID])
            || !table.words(name).has(PLACE)
            || !table.words(partner).is_about(PERSON)
        {
            return Ok(());
        }
        let offer = |error: Error, column: usize| {
            error.or_if(
                format!("each {} chooses", table.title(column)),
                table.state(Role::Name, &[column]),
            )
        };
        let error = Error::ask(
            Question::Names(table.id),
            "the first column is headed like the places, so either column may be those who choose",
        );
        Err(table.blame_heading(name, [partner, name].into_iter().fold(error, offer)))
    }

    /// The role of each column of ranks. Of two, each goes to the side that its heading names, and
    /// failing that the first is the agent's own.
    pub(super) fn rank_roles(
        &self,
        ranks: &[usize],
        names: [Option<usize>; 2],
    ) -> Result<Vec<(Role, usize)>, Error> {
        let table = self.table;
        let state = |roles: &[(Role, usize)]| {
            let keys = [Role::Name, Role::Partner]
                .into_iter()
                .zip(names)
                .filter_map(|(role, column)| Some((role, column?)));
            Vec::from_iter(
                keys.chain(roles.iter().copied())
                    .flat_map(|(role, column)| table.state(role, &[column])),
            )
        };
        let direction =
            |column: usize| self.direction_or_ask(&[column], |role| state(&[(role, column)]));
        match *ranks {
            [] => Ok(Vec::new()),
            [only] => {
                let (role, words) = (direction(only)?, table.words(only));
                // "Project rank" may be the rank of the project, but "right_rank" is the right side's.
                let names_a_side = words.has(["right", "left"][table.side]) || words.has("by");
                if whose(table, only, names) != Some(Role::Partner) || !names_a_side {
                    return Ok(vec![(role, only)]);
                }
                let [own, other] = match table.side {
                    Side::Left => ["applicants", "places"],
                    Side::Right => ["places", "applicants"],
                };
                let title = table.title(only);
                let error = Error::ask(
                    Question::Preferences(table.id),
                    format!("the only ranks are under {title}, which seem to be the {other}'"),
                )
                .or_if(
                    format!("they are, and the order of the rows ranks for the {own}"),
                    state(&[(partners(role), only)]),
                )
                .or_if(format!("they are the {own}'"), state(&[(role, only)]));
                Err(table.blame_heading(only, error))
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
                let error = Error::ask(
                    Question::Preferences(table.id),
                    format!(
                        "{} may weigh each pair, or be the partner's score",
                        table.title(other)
                    ),
                )
                .or_if("it is the pair's weight", state(&[roles[0], (Role::Weight, other)]))
                .or_if("the partner ranks by it", state(&roles));
                Err(table.blame_heading(other, error))
            }
            [_, _, third, ..] => {
                let error = Error::ask(
                    Question::Preferences(table.id),
                    "a table of pairs has at most two columns of ranks",
                );
                let offer = |error: Error, &column: &usize| {
                    let role = self.heading_says(&[column]).unwrap_or(Role::Ranks);
                    error.or_to(
                        format!("read the {role} under {}", table.title(column)),
                        state(&[(role, column)]),
                    )
                };
                Err(table.blame_heading(third, ranks.iter().take(6).fold(error, offer)))
            }
        }
    }
}
