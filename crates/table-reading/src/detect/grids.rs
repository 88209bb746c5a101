//! Proposing grids: a column for each option, with a rank or a score in each cell.

use std::collections::BTreeMap;

use super::proposal::{Evidence, Form, Proposal};
use crate::labels;
use crate::profile::{Content, TableProfile};
use crate::vocabulary::{CHOICE, MEASURE, RANK, SCORE, VETO, Words};

impl TableProfile<'_> {
    /// The grids among these columns, one for each question and one for the plain headings.
    pub(super) fn grids(&self, free: &[usize]) -> Vec<Proposal> {
        let table = self.table;
        let mut questions: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
        for &column in free.iter().filter(|&&column| !table.heading(column).is_empty()) {
            let label = self.known_label(column).unwrap_or_else(|| labels::apparent(table, column));
            // "Rank - Art - Kiln" belongs with "Rank - Loom".
            let question = questions.keys().copied().find(|&other| {
                let extends = |a: &str, b: &str| {
                    a.strip_prefix(b).is_some_and(|rest| rest.starts_with(" - "))
                };
                !table.heading(column).ends_with(']')
                    && self.known_label(column).is_none()
                    && extends(table.heading(column), other)
            });
            questions.entry(question.unwrap_or(label.question)).or_default().push(column);
        }
        // A name may have brackets of its own.
        let mut plain = questions.remove("").unwrap_or_default();
        questions.retain(|question, columns| {
            let is_name = columns.len() == 1
                && !labels::is_question(question)
                && self.known_label(columns[0]).is_none();
            plain.extend(columns.iter().filter(|_| is_name));
            !is_name
        });
        plain.sort_unstable();
        questions.insert("", self.plain_options(&plain));
        let mut grids = Vec::from_iter(questions.into_iter().filter(|grid| !grid.1.is_empty()));
        grids.sort_by_key(|grid| grid.1[0]);
        grids
            .into_iter()
            .filter_map(|(question, columns)| self.test_grid(question, columns))
            .collect()
    }

    /// The plain headings that are options. An unknown one stays in, so that a misspelt option is
    /// an error and not an ignored column.
    fn plain_options(&self, plain: &[usize]) -> Vec<usize> {
        let is_known = |column: usize| self.known_label(column).is_some();
        let is_option = |&column: &usize| {
            let words = self.table.words(column);
            let is_aside = words.is_aside() || self.is_rank_heading(column);
            match self.holds_values(column) {
                true => {
                    is_known(column)
                        || !is_aside
                        || words.numbered().is_some() && !words.is_tools_own()
                }
                false => is_known(column) && !is_aside,
            }
        };
        let mut columns = Vec::from_iter(plain.iter().copied().filter(is_option));
        if columns.iter().any(|&column| is_known(column)) {
            columns.retain(|&column| {
                is_known(column) || !self.table.words(column).is_only(&[MEASURE])
            });
        }
        // A box such as "I agree" is no part of a grid of numbers.
        if columns
            .iter()
            .any(|&column| matches!(self.content(column), Content::Numbers | Content::Ordinals))
        {
            columns.retain(|&column| self.content(column) != Content::Ticks || is_known(column));
        }
        let has_values =
            |&column: &usize| !matches!(self.content(column), Content::Text | Content::Blank);
        let in_words = columns.iter().filter(|&&column| is_known(column)).count() > 1;
        if in_words || columns.iter().any(has_values) { columns } else { Vec::new() }
    }

    fn test_grid(&self, question: &str, columns: Vec<usize>) -> Option<Proposal> {
        let table = self.table;
        let asked = Words::of(question);
        // "Rank from least to most" has a word of refusal, yet asks for an order.
        let asks_refusals = asked.has(VETO) && !asked.has(RANK) && !asked.has(SCORE);
        if asks_refusals && self.heading_says(&columns).is_none() && self.forced().is_none() {
            return None;
        }
        let names = columns.iter().any(|&column| self.known_label(column).is_some());
        let is_position = |&column: &usize| {
            let words = Words::of(labels::apparent(table, column).option);
            words.ordinal().is_some_and(|position| position as usize <= table.width().max(50))
                && words.has(CHOICE)
        };
        let lists_partners =
            self.content(columns[0]) == Content::Text && self.holds_partners(columns[0]);
        if self.forced().is_none() && (lists_partners || !names && columns.iter().all(is_position))
        {
            return None;
        }
        let cells = columns.len() > 1
            && columns.iter().take(20).any(|&column| self.content(column) == Content::Ordinals);
        let heading = self.heading_says(&columns).is_some();
        let form = Form::Grid { question: question.to_owned(), columns };
        Some(Proposal { form, evidence: Evidence { names, cells, heading } })
    }
}
