//! The candidates for a row for each pair.

use std::collections::HashSet;

use market_files::statement::Role;

use super::candidate::{Candidate, Evidence, Form};
use super::profile::{Content, TableProfile};
use crate::sampling::{COLUMNS, SAMPLE};
use crate::settings::Layout;
use crate::table::Table;
use crate::vocabulary::{
    CAPACITY, COST, GROUPING, HISTORY, ID, KIND_OF_PLACE, MEASURE, MINIMUM, PERSON, PLACE, RANK,
    SCORE, VETO,
};

/// Whether at least one in five of the first names repeats an earlier one.
pub(super) fn repeats_often(table: &Table) -> bool {
    let names = table.names(Role::Name).take(SAMPLE).filter(|name| !name.is_empty());
    5 * names.clone().collect::<HashSet<_>>().len() <= 4 * names.count()
}

impl TableProfile<'_> {
    fn holds_agents(&self, column: usize) -> bool {
        let mut rosters = [self.partners].into_iter().chain(self.own);
        rosters.any(|roster| {
            !roster.is_empty() && self.table.mostly(column, |cell| roster.knows(cell))
        })
    }

    /// Whether a column tells an agent's rows apart. What is the same in all of them is about the agent.
    fn varies(&self, column: usize) -> bool {
        self.answers(&[column]) > self.answers(&[])
    }

    /// Whether its heading leaves it free to be about the pair.
    fn may_be_of_a_pair(&self, column: usize) -> bool {
        let words = self.table.words(column);
        (!words.is_aside() || words.has(PLACE) || self.holds_agents(column))
            && ![HISTORY, VETO].iter().any(|list| words.has(list))
            && ![CAPACITY, MINIMUM].iter().any(|list| words.is_about(list))
            && self.content(column) != Content::Blank
    }

    /// Those of these columns that are headed like a pair's rank or score.
    pub(super) fn rank_columns(&self, columns: &[usize]) -> Vec<usize> {
        let holds_ranks = |column: usize| {
            self.holds_values(column)
                || self.is_a_scale(&[column]) && !self.holds_agents(column) && self.varies(column)
        };
        let is_rank = |&column: &usize| self.is_rank_heading(column) && holds_ranks(column);
        columns.iter().copied().filter(is_rank).collect()
    }

    pub(super) fn pairs(&self, open: &[usize]) -> Vec<Candidate> {
        let (table, ranks) = (self.table, self.rank_columns(open));
        let repeats = repeats_often(table);
        let is_stated = self.preferred() == Some(Layout::Pairs) || table.states_preferences();
        if !repeats && ranks.is_empty() && !is_stated {
            return Vec::new();
        }
        let is_left = |column: &usize| {
            !ranks.contains(column)
                && self.may_be_of_a_pair(*column)
                && (!repeats || self.varies(*column))
        };
        let others = Vec::from_iter(open.iter().copied().take(COLUMNS).filter(is_left));
        let partners = self.partner_columns(&others, repeats);
        let mut candidates = Vec::new();
        for &partner in &partners {
            let rest = Vec::from_iter(
                others.iter().copied().filter(|&it| it != partner && self.may_rank(it)),
            );
            let is_plain = match repeats {
                true => !ranks.is_empty() || rest.is_empty() && self.is_named_or_headed(partner),
                false => !ranks.is_empty() && self.is_plain_without_repeats(partner, &ranks, &rest),
            };
            let stands = is_plain && partners.len() == 1;
            let evidence = Evidence::of(stands && self.holds_agents(partner), stands);
            let mut all = vec![ranks.clone()];
            if ranks.is_empty() {
                all.splice(..0, rest.iter().map(|&rank| vec![rank]));
            }
            if repeats || stands || is_stated {
                candidates.extend(
                    all.into_iter().map(|ranks| Form::Pairs { partner, ranks }.with(evidence)),
                );
            }
        }
        candidates
    }

    /// The free columns that may rank an agent's pairs, though no heading says so.
    pub(super) fn unheaded_ranks(&self, partner: usize) -> Vec<usize> {
        let may_rank = |&it: &usize| {
            it != partner && self.may_be_of_a_pair(it) && self.may_rank(it) && self.varies(it)
        };
        self.table.free().take(COLUMNS).filter(may_rank).collect()
    }

    fn may_rank(&self, column: usize) -> bool {
        let words = self.table.words(column);
        let is_a_fact = words.has(GROUPING) || words.is_only(&[MEASURE]) && !words.has(COST);
        !is_a_fact
            && (self.holds_values(column) || self.is_a_scale(&[column]) && self.varies(column))
    }

    fn is_named_or_headed(&self, column: usize) -> bool {
        let words = self.table.words(column);
        self.holds_agents(column) || words.is_about(PLACE) || words.is(KIND_OF_PLACE)
    }

    /// The columns that may hold the partners: those with declared names, or else those headed like places, or else any.
    fn partner_columns(&self, others: &[usize], repeats: bool) -> Vec<usize> {
        let table = self.table;
        let rows = table.sample_rows().count();
        let may_be = |&column: &usize| {
            let has_one_each = repeats && !table.mostly(column, |cell| cell.contains([';', '{']))
                || !self.has_lists(column);
            // Each row has a moment or a duration of its own.
            let is_measured = self.content(column) == Content::Text
                && table.mostly(column, |cell| cell.starts_with(|c: char| c.is_ascii_digit()))
                && 10 * self.different_answers(&[column]) > 9 * rows;
            matches!(self.content(column), Content::Text | Content::Numbers)
                && has_one_each
                && (!is_measured || self.holds_agents(column))
        };
        let mut columns = Vec::from_iter(others.iter().copied().filter(may_be));
        let tests: [&dyn Fn(usize) -> bool; 4] = [
            &|column| self.holds_agents(column),
            // No agent has a partner twice, but for a few repeated rows.
            &|column| 10 * self.answers(&[column]) >= 9 * rows,
            &|column| table.words(column).is_about(PLACE),
            &|column| ![GROUPING, MEASURE, COST].iter().any(|list| table.words(column).has(list)),
        ];
        for test in tests {
            if columns.iter().any(|&column| test(column)) {
                columns.retain(|&column| test(column));
            }
        }
        columns
    }

    /// With one row for each agent, only the headings tell pairs from a grid with "Weight Training".
    fn is_plain_without_repeats(&self, partner: usize, ranks: &[usize], rest: &[usize]) -> bool {
        let (table, words) = (self.table, self.table.words(partner));
        let is_plainly_a_rank = |&column: &usize| {
            table.words(column).is_only(&[RANK, SCORE, PERSON, PLACE, &words.joined()])
        };
        let is_a_partner = match self.content(partner) {
            _ if self.holds_agents(partner) => true,
            Content::Text => {
                !words.has(GROUPING)
                    && (words.is_about(PLACE) || ranks.iter().all(is_plainly_a_rank))
            }
            _ => words.is_only(&[PLACE, ID]) && ranks.iter().all(is_plainly_a_rank),
        };
        is_a_partner && rest.is_empty()
    }
}
