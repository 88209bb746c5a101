//! The candidates for lists under headings that do not count, or under none.

use std::collections::HashSet;

use super::candidate::{Candidate, Evidence, Form};
use super::grids::runs;
use super::pairs::repeats_often;
use super::profile::{Content, TableProfile};
use crate::sampling::{COLUMNS, is_most};
use crate::scale;
use crate::settings::Layout;
use crate::vocabulary::{CHOICE, FALLBACK, FAVOURITE, HISTORY, LIST, PAPERWORK, REMARK, VETO};

const TICK_BOXES: &str = "tick check apply select any";

impl TableProfile<'_> {
    /// The columns whose headings ask for a whole list, or for one choice and no more.
    pub(super) fn headed_lists(&self, open: &[usize]) -> Vec<Candidate> {
        let candidate = |&column: &usize| {
            let words = self.table.words(column);
            let is_empty_form = self.table.rows().len() == 0;
            if !self.may_be_wanted(column)
                || self.content(column) != Content::Text && !is_empty_form
            {
                return None;
            }
            let form = match self.with_unheaded(vec![column]) {
                columns if words.is(CHOICE) && !words.has(LIST) && !self.holds_partners(column) => {
                    Form::Choices(columns)
                }
                _ if !words.has(LIST) => return None,
                columns if columns[1..].iter().any(|&it| self.content(it) != Content::Blank) => {
                    Form::Choices(columns)
                }
                _ => Form::Ranking(column),
            };
            // Where names repeat, "Priority" may be about the pair in each row.
            let is_plain = words.is_only(&[LIST, CHOICE]) && !repeats_often(self.table);
            let says_so = is_plain || is_empty_form || self.has_lists(column);
            Some(form.with(Evidence::of(self.holds_partners(column), says_so)))
        };
        open.iter().filter_map(candidate).collect()
    }

    fn may_be_wanted(&self, column: usize) -> bool {
        let words = self.table.words(column);
        !words.has(REMARK) && !words.has(HISTORY) && (!words.has(VETO) || words.has(LIST))
    }

    /// The columns that hold declared partners. Those names confirm them only if the order is plain too.
    pub(super) fn named_lists(&self, open: &[usize]) -> Vec<Candidate> {
        let table = self.table;
        let is_named = |&column: &usize| {
            self.may_be_wanted(column)
                && (self.content(column) == Content::Text || !table.has_header())
                && self.holds_partners(column)
        };
        let named = Vec::from_iter(open.iter().copied().filter(is_named));
        let Some(&first) = named.first() else { return Vec::new() };
        let mut columns = self.with_unheaded(named.clone());
        if !table.has_header() {
            columns = Vec::from_iter(open.iter().copied().filter(|&column| column >= first));
        }
        let fits = |&column: &usize| {
            self.content(column) == Content::Blank
                || self.names_in(column).any(|it| self.partners.knows(it))
        };
        if !table.has_header() && !columns.iter().all(fits) {
            return [named, columns].map(|it| Form::Choices(it).with(Evidence::Possible)).into();
        }
        let is_alone = columns[1..]
            .iter()
            .all(|&it| table.heading(it).is_empty() && self.content(it) == Content::Blank);
        if !is_alone || !self.has_lists(first) {
            let may_be_pairs = is_alone && repeats_often(table);
            return match self.are_headed_in_order(&named) && !may_be_pairs {
                true => vec![Form::Choices(columns).with(Evidence::Names)],
                false => in_any_order(columns),
            };
        }
        let words = table.words(first);
        match words.has(TICK_BOXES) {
            true => vec![Form::Choices(columns).with(Evidence::Names)],
            false
                if words.has(CHOICE)
                    || words.has(FAVOURITE)
                    || self.preferred() == Some(Layout::Lists) =>
            {
                vec![Form::Ranking(first).with(Evidence::Names)]
            }
            false => order_or_tie(first).into(),
        }
    }

    /// Whether the later headings are like "Backup", or only go on with the first.
    fn are_headed_in_order(&self, columns: &[usize]) -> bool {
        let (table, first) = (self.table, columns[0]);
        let follows = |&column: &usize| {
            let heading = table.heading(column);
            let is_lettered = heading.split(' ').next_back().is_some_and(|word| word.len() == 1);
            table.words(column).has(FALLBACK)
                || ["", table.heading(first)].contains(&heading)
                || is_lettered
        };
        let leads = !table.words(first).has(FALLBACK) || table.words(first).has(FAVOURITE);
        leads && columns[1..].iter().all(follows) || self.preferred() == Some(Layout::Lists)
    }

    /// Whatever columns of text may be: choices, a ranking, or a grid of words.
    pub(super) fn texts(&self, open: &[usize]) -> Vec<Candidate> {
        let table = self.table;
        let is_text = |column: usize| {
            self.may_name_places(column)
                || table.heading(column).is_empty() && self.content(column) == Content::Blank
        };
        let runs = runs(open, is_text);
        let pools = self.pools(&runs.concat());
        let stretches = pools.iter().flat_map(|pool| pool.chunk_by(|a, b| a + 1 == *b));
        let stretches = Vec::from_iter(stretches.map(Vec::from));
        let mut candidates = Vec::new();
        for columns in stretches.iter().chain(&pools).filter(|pool| pool.len() > 1).chain(&runs) {
            let are_steps = || columns.iter().all(|&it| table.mostly(it, scale::is_a_step));
            if self.is_a_scale(columns) && (self.rows_repeat(columns) || are_steps()) {
                let options = columns.iter().copied().filter(|&it| !table.words(it).has(PAPERWORK));
                let ways = [Vec::from_iter(options), columns.clone()];
                let ways = ways.into_iter().filter(|it| !it.is_empty());
                candidates.extend(ways.map(|it| Form::Grid(it).with(Evidence::Possible)));
            }
            if self.content(columns[0]) == Content::Text && !self.rows_repeat(columns) {
                let evidence = Evidence::of(false, self.are_bare_lists(columns, open, &pools));
                candidates.push(Form::Choices(columns.clone()).with(evidence));
            }
        }
        let lists =
            runs.concat().into_iter().filter(|&it| table.mostly(it, |cell| self.is_list(cell)));
        let (several, single): (Vec<_>, Vec<_>) =
            candidates.into_iter().partition(|it| it.form.columns().len() > 1);
        several.into_iter().chain(lists.flat_map(order_or_tie)).chain(single).collect()
    }

    /// Whether a table without headings has nothing but names, each followed by choices from one pool.
    fn are_bare_lists(&self, columns: &[usize], open: &[usize], pools: &[Vec<usize>]) -> bool {
        let table = self.table;
        let is_filled =
            |&&it: &&usize| is_most(table.sample(it).count(), table.sample_rows().count());
        !table.has_header()
            && columns == open
            && pools[0].len() > 1
            && columns.iter().filter(is_filled).all(|column| pools[0].contains(column))
    }

    /// Columns in groups that draw on the same names.
    fn pools(&self, columns: &[usize]) -> Vec<Vec<usize>> {
        let mut pools: Vec<(Vec<usize>, HashSet<&str>)> = Vec::new();
        let (first, rest) = columns.split_at(columns.len().min(COLUMNS));
        for &column in first {
            let (mut members, mut names) =
                (vec![column], HashSet::from_iter(self.names_in(column)));
            let own = names.clone();
            for (others, their_names) in pools.extract_if(.., |pool| !pool.1.is_disjoint(&own)) {
                members.extend(others);
                names.extend(their_names);
            }
            members.sort_unstable();
            pools.push((members, names));
        }
        // A list with more columns than are compared goes on as it began.
        pools.last_mut().into_iter().for_each(|pool| pool.0.extend(rest));
        pools.sort_by_key(|pool| pool.0[0]);
        pools.into_iter().map(|pool| pool.0).collect()
    }
}

/// The two things that several names in one cell can be.
fn order_or_tie(column: usize) -> [Candidate; 2] {
    [Form::Ranking(column), Form::Choices(vec![column])].map(|form| form.with(Evidence::Possible))
}

/// Choices as they stand, backwards, and without the column at either end.
fn in_any_order(columns: Vec<usize>) -> Vec<Candidate> {
    let backwards = Vec::from_iter(columns.iter().rev().copied());
    let (no_first, no_last) = (columns[1..].to_vec(), columns[..columns.len() - 1].to_vec());
    let ways = [columns, backwards, no_first, no_last].into_iter().filter(|it| !it.is_empty());
    ways.map(|it| Form::Choices(it).with(Evidence::Possible)).collect()
}
