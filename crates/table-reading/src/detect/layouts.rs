//! Every layout that a table's cells allow, whatever its headings say, to be offered as remedies.

use std::collections::HashSet;

use market_files::Error;
use market_files::phrases::{count, quoted, some};
use market_files::statement::Role;

use super::proposal::{Form, Proposal};
use crate::profile::{Content, TableProfile};
use crate::sampling::COLUMNS;
use crate::table::PREFERENCES;
use crate::vocabulary::CHOICE;

/// A column of words is a scale if it has no more than these.
const STEPS_OF_A_SCALE: usize = 7;

impl TableProfile<'_> {
    /// Adds remedies for other layouts, unless the user has stated one. Each is tried before it is shown.
    pub fn offer_layouts(&self, error: Error) -> Error {
        let table = self.table;
        if table.states_preferences() || !table.has_names() {
            return error;
        }
        let is_open = |&column: &usize| {
            table
                .role(column)
                .is_none_or(|role| PREFERENCES.contains(&role) || role == Role::Partner)
        };
        let open = Vec::from_iter((0..table.width()).filter(is_open));
        let mut forms = self.as_pairs(&open[..open.len().min(COLUMNS)]);
        forms.extend(self.pools(&open).into_iter().filter_map(|pool| self.form_of_pool(pool)));
        forms.extend(self.numbered_choices(&open));
        forms.retain(|form| self.forced().is_none_or(|forced| form.has_layout(forced)));
        forms.into_iter().fold(error, |error, form| self.offer(error, &form.into()))
    }

    /// Columns of text, in groups that draw on the same names.
    fn pools(&self, open: &[usize]) -> Vec<Vec<usize>> {
        let mut pools: Vec<(Vec<usize>, HashSet<&str>)> = Vec::new();
        for &column in open.iter().filter(|&&column| self.may_name_places(column)) {
            let names = HashSet::from_iter(self.names_in(column));
            match pools.iter_mut().find(|pool| !pool.1.is_disjoint(&names)) {
                Some(pool) => {
                    pool.0.push(column);
                    pool.1.extend(names);
                }
                None => pools.push((vec![column], names)),
            }
        }
        pools.into_iter().map(|pool| pool.0).collect()
    }

    fn form_of_pool(&self, columns: Vec<usize>) -> Option<Form> {
        let names_places = self.partners.is_empty() || self.holds_partners(columns[0]);
        match columns[..] {
            [only] if names_places && self.table.mostly(only, |cell| self.is_list(cell)) => {
                Some(Form::Ranking(only))
            }
            [only] => self.holds_partners(only).then_some(Form::Choices(columns)),
            // The words of a scale recur within a row, and choices do not.
            _ if self.rows_repeat(&columns) => {
                let is_a_scale = self.shared_names(&columns) <= STEPS_OF_A_SCALE
                    && !self.holds_partners(columns[0]);
                is_a_scale.then_some(Form::Grid { question: String::new(), columns })
            }
            _ => names_places.then_some(Form::Choices(columns)),
        }
    }

    /// Numbers as the names of places, under headings that allow it.
    fn numbered_choices(&self, open: &[usize]) -> Option<Form> {
        let is_choice = |&column: &usize| {
            self.content(column) == Content::Numbers && self.table.words(column).has(CHOICE)
        };
        let columns = Vec::from_iter(open.iter().copied().filter(is_choice));
        (columns.len() > 1 && self.table.words(columns[0]).ordinal() == Some(1))
            .then_some(Form::Choices(columns))
    }

    /// A row for each pair: with each column that tells an agent's rows apart, and what may rank them.
    fn as_pairs(&self, open: &[usize]) -> Vec<Form> {
        let (table, rows) = (self.table, self.table.sample_rows().count());
        if !super::pairs::repeats_often(table) {
            return Vec::new();
        }
        let (agents, headed) = (self.answers(&[]), self.rank_columns_among(open.iter().copied()));
        let may_rank = |&column: &usize| {
            let is_scale = HashSet::<_>::from_iter(table.sample(column)).len() <= STEPS_OF_A_SCALE;
            !table.words(column).is_aside()
                && table.words(column).ordinal().is_none()
                && self.answers(&[column]) > agents
                && (is_scale || self.holds_values(column))
        };
        let mut forms = Vec::new();
        for &partner in
            open.iter().filter(|it| !headed.contains(it) && self.answers(&[**it]) == rows)
        {
            let others = open.iter().copied().filter(|&it| it != partner && headed.is_empty());
            let scales = Vec::from_iter(others.filter(may_rank));
            forms.extend(scales.iter().map(|&rank| Form::Pairs { partner, ranks: vec![rank] }));
            forms.extend(scales.is_empty().then(|| Form::Pairs { partner, ranks: Vec::new() }));
        }
        forms
    }

    /// Adds the remedies that state a proposal.
    pub(super) fn offer(&self, error: Error, proposal: &Proposal) -> Error {
        let table = self.table;
        let span = |columns: &[usize]| match columns {
            [first, .., last] => format!("{} to {}", table.title(*first), table.title(*last)),
            _ => some(columns.iter().map(|&column| table.title(column))),
        };
        let with_direction = |error: Error, what: String, columns: &[usize], partner: &[usize]| {
            let known = self
                .direction(columns, |_| Vec::new())
                .ok()
                .filter(|_| self.holds_values(columns[0]));
            let ways = [(Role::Ranks, "1 is best"), (Role::Scores, "higher is better")];
            let possible = ways.into_iter().filter(|way| known.is_none_or(|known| known == way.0));
            possible.fold(error, |error, (role, meaning)| {
                let statements = [table.state(Role::Partner, partner), table.state(role, columns)];
                error.or_to(format!("read {what}, where {meaning}"), statements.concat())
            })
        };
        match &proposal.form {
            Form::Choices(columns) => error.or_to(
                format!("read the choices in {}", span(columns)),
                table.state(Role::Choices, columns),
            ),
            Form::Ranking(column) => error.or_to(
                format!("read the rankings in {}", span(&[*column])),
                table.state(Role::Ranking, &[*column]),
            ),
            Form::Pairs { partner, ranks } => {
                let pairs = format!("a row for each pair with {}", span(&[*partner]));
                match ranks[..] {
                    [only] if !self.is_rank_heading(only) => with_direction(
                        error,
                        format!("{pairs}, by {}", span(ranks)),
                        ranks,
                        &[*partner],
                    ),
                    _ => error
                        .or_to(format!("read {pairs}"), table.state(Role::Partner, &[*partner])),
                }
            }
            Form::Grid { question, .. } => {
                self.grid_extents(proposal).iter().fold(error, |error, columns| {
                    let what = match question.as_str() {
                        "" => format!("{} from {}", count(columns.len(), "option"), span(columns)),
                        question => quoted(question),
                    };
                    with_direction(error, what, columns, &[])
                })
            }
        }
    }
}
