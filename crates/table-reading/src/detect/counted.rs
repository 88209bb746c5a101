//! The candidates for choices under headings that count, such as "Choice 1" and "Choice 2".

use std::collections::{BTreeMap, HashSet};

use market_files::statement::Role;

use super::candidate::{Candidate, Evidence, Form};
use super::profile::{Content, TableProfile};
use crate::labels;
use crate::table::Table;
use crate::values::whole;
use crate::vocabulary::{CHOICE, KIND_OF_PLACE, LIST, PLACE, REMARK, Words};

/// Columns whose headings count, each with its number.
type Counted = Vec<(u32, usize)>;

/// The number in a heading, or in its option, and the other words there.
fn number(table: &Table, column: usize) -> Option<(u32, Words)> {
    let label = labels::apparent(table, column);
    match label.option == table.heading(column) {
        true => table.words(column).numbered(),
        false => Words::of(label.option).numbered(),
    }
}

impl TableProfile<'_> {
    /// The columns with a number in their headings, by question, and by their other words unless
    /// those speak of a choice.
    fn counted(&self) -> BTreeMap<(&str, Option<String>), Counted> {
        let table = self.table;
        let (mut groups, mut uncounted) = (BTreeMap::<_, Counted>::new(), HashSet::new());
        for column in table.free().filter(|&column| !table.words(column).has(REMARK)) {
            let question = labels::apparent(table, column).question;
            let Some((number, rest)) = number(table, column) else {
                uncounted.insert(question);
                continue;
            };
            let asks_for_a_list =
                table.words(column).has(LIST) && table.words(column).ordinal().is_none();
            let holds_lists = || {
                let is_plain_list = |cell: &str| cell.contains([';', '\n']);
                table.sample(column).any(|cell| self.is_list(cell))
                    && (table.sample(column).any(is_plain_list) || self.holds_partners(column))
            };
            let is_ranking = asks_for_a_list && question.is_empty() && holds_lists();
            // A declared name beats any word in it.
            let is_option =
                rest.has(CHOICE) && self.holds_values(column) && self.known_label(column).is_some();
            if !is_ranking && !is_option {
                let others = (!rest.has(CHOICE)).then(|| rest.joined());
                groups.entry((question, others)).or_default().push((number, column));
            }
        }
        // One option of a question may happen to have a number.
        groups.retain(|(question, _), _| question.is_empty() || !uncounted.contains(question));
        groups.values_mut().for_each(|group| group.sort_unstable());
        groups
    }

    pub(super) fn counted_choices(&self) -> Vec<Candidate> {
        let mut candidates = Vec::new();
        for ((_, others), group) in self.counted() {
            for series in self.series(group) {
                candidates.extend(match &others {
                    None => self.asked_for(&series),
                    Some(stem) => self.only_numbered(&series, &Words::of(stem)),
                });
            }
        }
        candidates
    }

    /// Takes a group apart where a number comes twice, as it does with a list for each day.
    fn series(&self, mut group: Counted) -> Vec<Counted> {
        if group.windows(2).all(|pair| pair[0].0 < pair[1].0) {
            return vec![group];
        }
        // A quiz adds blank columns such as "Points - First choice".
        group.retain(|it| self.content(it.1) != Content::Blank);
        group.sort_unstable_by_key(|it| it.1);
        let blocks = Vec::from_iter(group.chunk_by(|a, b| a.0 < b.0).map(Vec::from));
        if blocks.iter().all(|block| self.counts_up(block)) { blocks } else { Vec::new() }
    }

    /// Whether the numbers count from the start without a gap, unless the user has ignored a column.
    fn counts_up(&self, series: &Counted) -> bool {
        series[0].0 <= 1 && series.windows(2).all(|pair| pair[0].0 + 1 == pair[1].0)
            || series[0].0 as usize <= self.table.width()
                && self.table.column(Role::Ignore).is_some()
    }

    /// Headings with a word such as "choice".
    fn asked_for(&self, series: &Counted) -> Option<Candidate> {
        let (table, first) = (self.table, series[0].1);
        let columns = self.with_unheaded(series.iter().map(|it| it.1).collect());
        let (is_known, content) = (self.holds_partners(first), self.content(first));
        // Above numbers, "Learning to rank, part 1" may as well be an option.
        let is_plain = content == Content::Text
            || table.rows().len() == 0
            || table.words(first).ordinal().is_some()
            || series.len() > 1 && self.is_worded_alike([first, series[1].1]);
        if !is_known && (content == Content::Ordinals || !is_plain) {
            return None;
        }
        if self.counts_up(series) {
            return Some(Form::Choices(columns).with(Evidence::of(is_known, true)));
        }
        // A choice that the headings skip may be misspelt, and stand in its place all the same.
        let start = first.saturating_sub(usize::from(series[0].0 == 2));
        let span = table.free().filter(|it| (start..=columns[columns.len() - 1]).contains(it));
        let span =
            Vec::from_iter(span.filter(|&it| columns.contains(&it) || self.content(it) == content));
        (span.len() > 1).then(|| Form::Choices(span).with(Evidence::Possible))
    }

    /// Headings such as "Workshop 1", which may as well be options, or ask for friends.
    fn only_numbered(&self, series: &Counted, stem: &Words) -> Option<Candidate> {
        let (table, first) = (self.table, series[0].1);
        let columns = self.with_unheaded(series.iter().map(|it| it.1).collect());
        let (is_known, is_text) =
            (self.holds_partners(first), self.content(first) == Content::Text);
        let are_names = match is_text {
            true => is_known || !self.rows_repeat(&columns),
            false => self.could_be_choices(&columns),
        };
        if series.len() < 2 || !self.counts_up(series) || !are_names {
            return None;
        }
        let is_an_export = (0..table.width()).any(|column| table.words(column).is_tools_own());
        let is_of_places = stem.all().is_empty() || stem.is_only(&[PLACE, KIND_OF_PLACE]);
        let is_a_question = !labels::apparent(table, first).question.is_empty();
        let says_so = is_text && (is_of_places || is_an_export && is_a_question);
        Some(Form::Choices(columns).with(Evidence::of(is_known, says_so)))
    }

    /// Whether two headings differ only in their numbers.
    fn is_worded_alike(&self, pair: [usize; 2]) -> bool {
        let [one, other] = pair.map(|it| number(self.table, it).map(|found| found.1.joined()));
        one == other
    }

    /// Whether columns of numbers could be partners' names, which leave no gaps in a row.
    pub(super) fn could_be_choices(&self, columns: &[usize]) -> bool {
        let is_known = self.holds_partners(columns[0]);
        let is_name =
            |cell: &&str| whole(cell).is_some() && (!is_known || self.partners.knows(cell));
        let has_no_gaps = self.table.sample_rows().all(|row| {
            let rest = columns.iter().map(|&column| row.get(column)).skip_while(is_name);
            rest.into_iter().all(|cell| self.values.is_unacceptable(cell))
        });
        has_no_gaps && !self.rows_repeat(columns)
    }
}
