//! Proposing a row for each pair, and telling whose each column is.

use std::collections::HashSet;

use kernel::Side;
use market_files::Error;
use market_files::statement::Role;

use super::proposal::{Evidence, Form, Proposal};
use crate::labels;
use crate::profile::{Content, TableProfile};
use crate::sampling::{COLUMNS, SAMPLE};
use crate::settings::Layout;
use crate::table::Table;
use crate::vocabulary::{
    CAPACITY, COST, GROUPING, HISTORY, ID, LIST, MEASURE, MINIMUM, PERSON, PLACE, RANK, SCORE, VETO,
};

/// Whether at least one in five of the first names repeats an earlier one.
pub(super) fn repeats_often(table: &Table) -> bool {
    let names = table.names(Role::Name).take(SAMPLE).filter(|name| !name.is_empty());
    5 * names.clone().collect::<HashSet<_>>().len() <= 4 * names.count()
}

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

/// Why a column might hold the partners. The order of the fields is their weight.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Fit {
    /// What is the same in all of an agent's rows is about the agent.
    varies: bool,
    holds_agents: bool,
    is_headed_like_a_place: bool,
    is_plain: bool,
    is_no_fact: bool,
}

impl TableProfile<'_> {
    fn is_plain(&self, column: usize) -> bool {
        let words = self.table.words(column);
        (!words.is_aside() || words.has(PLACE))
            && !words.has(HISTORY)
            && !words.is_about(CAPACITY)
            && !words.is_about(MINIMUM)
    }

    fn holds_agents(&self, column: usize) -> bool {
        let mut rosters = [self.partners].into_iter().chain(self.own);
        rosters.any(|roster| {
            !roster.is_empty() && self.table.mostly(column, |cell| roster.knows(cell))
        })
    }

    /// The columns that are headed like a pair's rank or score.
    pub(super) fn rank_columns(&self) -> Vec<usize> {
        self.rank_columns_among(self.table.free())
    }

    pub(super) fn rank_columns_among(&self, columns: impl Iterator<Item = usize>) -> Vec<usize> {
        columns
            .filter(|&column| self.is_rank_heading(column) && self.holds_values(column))
            .collect()
    }

    /// The likeliest column of partners, if the columns of ranks are these.
    pub(super) fn partner_column(&self, ranks: &[usize]) -> Option<usize> {
        let table = self.table;
        let is_limit = |column: usize| {
            table.words(column).is_about(CAPACITY) || table.words(column).is_about(MINIMUM)
        };
        let others = table.free().take(COLUMNS).filter(|&column| {
            !ranks.contains(&column)
                && !is_limit(column)
                && ![HISTORY, VETO].iter().any(|list| table.words(column).has(list))
        });
        let agents = self.answers(&[]);
        let fit = |&column: &usize| Fit {
            varies: self.answers(&[column]) > agents,
            holds_agents: self.holds_agents(column),
            is_headed_like_a_place: table.words(column).is_about(PLACE),
            is_plain: self.is_plain(column),
            is_no_fact: ![GROUPING, MEASURE].iter().any(|list| table.words(column).has(list)),
        };
        let partner = Vec::from_iter(others).into_iter().rev().max_by_key(fit)?;
        Some(partner).filter(|&column| self.is_plain(column) || self.holds_agents(column))
    }

    fn has_a_grid(&self) -> bool {
        let table = self.table;
        let heads_an_option = |column: usize| {
            self.holds_values(column)
                && !self.is_rank_heading(column)
                && self.known_label(column).is_some()
        };
        let shares_a_question = |column: usize| {
            let question = labels::apparent(table, column).question;
            !question.is_empty()
                && column > 0
                && labels::apparent(table, column - 1).question == question
        };
        let is_of_a_grid = |column| {
            heads_an_option(column)
                || shares_a_question(column)
                    && (self.holds_values(column) || self.holds_values(column - 1))
        };
        table.free().any(is_of_a_grid)
    }

    /// Whether a column beside those of a pair could be a further option of a grid.
    fn may_be_an_option(&self, column: usize) -> bool {
        let words = self.table.words(column);
        let is_a_limit_or_history = !self.is_plain(column) && !words.is_aside();
        let is_a_fact =
            self.is_plainly_a_fact(column) || words.is_tools_own() || words.is_only(&[MEASURE]);
        !matches!(self.content(column), Content::Text | Content::Blank)
            && !is_a_limit_or_history
            && !is_a_fact
    }

    pub(super) fn pairs(&self) -> Option<Proposal> {
        let (table, forced) = (self.table, self.forced() == Some(Layout::Pairs));
        if !forced && (self.has_counted_choices() || self.has_a_grid()) {
            return None;
        }
        let ranks = self.rank_columns();
        let partner = self.partner_column(&ranks)?;
        let others = Vec::from_iter(
            table
                .free()
                .take(COLUMNS)
                .filter(|column| *column != partner && !ranks.contains(column)),
        );
        let is_number = |&column: &usize| {
            self.is_plain(column)
                && self.holds_values(column)
                && (!table.words(column).is_only(&[MEASURE])
                    || ranks.is_empty() && table.words(column).has(COST))
        };
        let numbers = Vec::from_iter(others.iter().copied().filter(is_number));

        let repeats = repeats_often(table);
        let has_one_each = table.sample(partner).all(|cell| !self.is_list(cell))
            || repeats && !table.words(partner).has(LIST);
        let is_single = self.holds_values(partner)
            || !others.iter().any(|&column| {
                self.content(column) == Content::Text
                    && self.holds_agents(column)
                    && !table.words(column).has(HISTORY)
            });
        // With one row for each agent, only the headings tell pairs from a grid with "Weight Training".
        let is_plainly_a_rank = |&column: &usize| {
            table.words(column).is_only(&[
                RANK,
                SCORE,
                PERSON,
                PLACE,
                &table.words(partner).joined(),
            ])
        };
        let words = table.words(partner);
        let is_alone = !others.iter().any(|&column| self.may_be_an_option(column));
        let is_likely = match self.content(partner) {
            Content::Ordinals | Content::Ticks => false,
            Content::Text if ranks.is_empty() => repeats && numbers.len() <= 2,
            _ if ranks.is_empty() => false,
            _ if repeats => true,
            _ if self.holds_agents(partner) => numbers.is_empty(),
            Content::Text => {
                is_alone
                    && !words.has(GROUPING)
                    && (words.is_about(PLACE) || ranks.iter().all(is_plainly_a_rank))
            }
            _ => is_alone && words.is_only(&[PLACE, ID]) && ranks.iter().all(is_plainly_a_rank),
        };
        let evidence = Evidence {
            names: self.holds_agents(partner),
            cells: repeats,
            heading: !ranks.is_empty(),
        };
        let form = Form::Pairs { partner, ranks: if ranks.is_empty() { numbers } else { ranks } };
        (forced || is_likely && has_one_each && is_single).then_some(Proposal { form, evidence })
    }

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
        let error = Error::ambiguous(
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
        let direction = |column: usize| self.direction(&[column], |role| state(&[(role, column)]));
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
                let error = Error::ambiguous(format!(
                    "the only ranks are under {title}, which seem to be the {other}'"
                ))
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
                let error = Error::ambiguous(format!(
                    "{} may weigh each pair, or be the partner's score",
                    table.title(other)
                ))
                .or_if("it is the pair's weight", state(&[roles[0], (Role::Weight, other)]))
                .or_if("the partner ranks by it", state(&roles));
                Err(table.blame_heading(other, error))
            }
            [_, _, third, ..] => {
                let error = Error::ambiguous("a table of pairs has at most two columns of ranks");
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
