//! Proposing lists: a column for each choice, or the whole ranking in one cell.

use std::collections::{BTreeMap, HashSet};

use market_files::Error;
use market_files::phrases::some;
use market_files::statement::Role;

use super::proposal::{Evidence, Form, Proposal};
use crate::labels;
use crate::profile::{Content, TableProfile};
use crate::settings::Layout;
use crate::table::Table;
use crate::values::whole;
use crate::vocabulary::{CHOICE, FALLBACK, FAVOURITE, HISTORY, LIST, REMARK, VETO, Words};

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

/// These columns, and those without a heading after them: rows may run on beyond the last heading.
fn with_unheaded(table: &Table, mut columns: Vec<usize>) -> Vec<usize> {
    let last = columns.iter().copied().max().unwrap_or(0);
    let is_unheaded =
        |&column: &usize| table.heading(column).is_empty() && table.role(column).is_none();
    columns.extend((last + 1..table.width()).take_while(is_unheaded));
    columns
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

    /// Whether any column is headed like "Choice 2".
    pub(super) fn has_counted_choices(&self) -> bool {
        self.counted().keys().any(|key| key.1.is_none())
    }

    pub(super) fn counted_choices(&self) -> Vec<Proposal> {
        let mut proposals = Vec::new();
        for ((_, others), mut group) in self.counted() {
            // A quiz adds blank columns such as "Points - First choice".
            let taken = |number| group.iter().filter(|other| other.0 == number).count() > 1;
            let blank_twins =
                Vec::from_iter(group.iter().take(60).copied().filter(|&(number, column)| {
                    taken(number) && self.content(column) == Content::Blank
                }));
            group.retain(|member| !blank_twins.contains(member));
            let counts_up = group.len() >= 2
                && group[0].0 <= 1
                && group.windows(2).all(|pair| pair[0].0 + 1 == pair[1].0);
            if !group.is_empty() && (others.is_none() || counts_up) {
                let columns =
                    with_unheaded(self.table, group.iter().map(|member| member.1).collect());
                proposals.extend(self.test_choices(columns, others.is_none()));
            }
        }
        proposals
    }

    /// Tests columns of choices against their cells, which may refute them.
    fn test_choices(&self, columns: Vec<usize>, heading: bool) -> Option<Proposal> {
        let is_text = self.content(columns[0]) == Content::Text;
        let names = self.holds_partners(columns[0]);
        if self.content(columns[0]) == Content::Ordinals && !names {
            return None;
        }
        let is_asked_for = heading || self.forced() == Some(Layout::Lists);
        if !is_asked_for && !self.have_cells_of_choices(&columns, names) {
            return None;
        }
        // Among other columns of numbers, "Learning to rank, part 1" may as well be an option.
        let counts_up = columns
            .iter()
            .zip(1..)
            .all(|(&column, at)| self.table.words(column).ordinal() == Some(at))
            || columns.len() > 1
                && columns
                    .windows(2)
                    .all(|pair| pair[0] + 1 == pair[1] && self.is_worded_alike(pair));
        let mut neighbours = self.table.free().filter(|other| {
            !columns.contains(other) && columns.iter().any(|column| column.abs_diff(*other) == 1)
        });
        let may_be_an_option =
            !is_text && !names && !counts_up && neighbours.any(|other| self.holds_values(other));
        let heading = heading && !may_be_an_option;
        Some(Proposal {
            form: Form::Choices(columns),
            evidence: Evidence { names, cells: is_text, heading },
        })
    }

    /// Choices differ within a row, all come from one pool, and are names.
    fn have_cells_of_choices(&self, columns: &[usize], are_known: bool) -> bool {
        let (table, firsts) = (self.table, HashSet::<_>::from_iter(self.table.sample(columns[0])));
        let are_too_few_to_tell = table.rows().len() < 8;
        let share_a_pool = are_known
            || are_too_few_to_tell
            || table.sample(columns[1]).any(|it| firsts.contains(it));
        let are_names =
            self.content(columns[0]) == Content::Text || self.could_be_names(columns, are_known);
        share_a_pool && are_names && !self.rows_repeat(columns)
    }

    /// Whether two headings differ only in their numbers.
    fn is_worded_alike(&self, pair: &[usize]) -> bool {
        let rest = |column| number(self.table, column).map(|found| found.1.joined());
        rest(pair[0]) == rest(pair[1])
    }

    /// Whether columns of numbers could be partners' names, which leave no gaps in a row.
    fn could_be_names(&self, columns: &[usize], known: bool) -> bool {
        let is_name = |cell: &&str| whole(cell).is_some() && (!known || self.partners.knows(cell));
        self.table.sample_rows().all(|row| {
            columns.iter().map(|&column| row.get(column)).skip_while(is_name).all(str::is_empty)
        })
    }

    /// Lists under headings that do not count, among these columns.
    pub(super) fn uncounted_lists(&self, free: &[usize]) -> Vec<Proposal> {
        let table = self.table;
        let may_be_wanted = |&column: &usize| {
            let words = table.words(column);
            ![REMARK, HISTORY].iter().any(|list| words.has(list))
                && (!words.has(VETO) || words.has(LIST))
        };
        let candidates = free.iter().copied().filter(may_be_wanted);
        let holds_text = |&column: &usize| self.content(column) == Content::Text;
        let named = Vec::from_iter(
            candidates.clone().filter(holds_text).filter(|&column| self.holds_partners(column)),
        );
        let is_ranking = |column: usize| {
            table.words(column).has(LIST) && table.mostly(column, |cell| self.is_list(cell))
        };
        let proposal = |columns: Vec<usize>, names: bool| {
            let first = columns[0];
            let columns = with_unheaded(table, columns);
            let is_alone = columns[1..].iter().all(|&column| {
                table.heading(column).is_empty() && self.content(column) == Content::Blank
            });
            // Ticked boxes have no order, and one choice is no list.
            let words = table.words(first);
            let is_unordered = !words.has(LIST)
                && (words.has("tick check apply select any") || !names && words.is(CHOICE));
            let form = if is_alone && !is_unordered {
                Form::Ranking(first)
            } else {
                Form::Choices(columns)
            };
            Proposal {
                form,
                evidence: Evidence { names, cells: false, heading: is_ranking(first) },
            }
        };
        if named.iter().any(|&column| is_ranking(column)) {
            return named.into_iter().map(|column| proposal(vec![column], true)).collect();
        }
        if !named.is_empty() {
            return vec![proposal(named, true)];
        }
        let asks = |&column: &usize| {
            let words = table.words(column);
            words.has(LIST) && matches!(self.content(column), Content::Text | Content::Blank)
                || words.is(CHOICE) && holds_text(&column)
        };
        let mut rankings = Vec::from_iter(candidates.filter(asks));
        if rankings.iter().any(holds_text) {
            rankings.retain(holds_text);
        }
        rankings.into_iter().map(|column| proposal(vec![column], false)).collect()
    }

    /// Stops unless the headings say that these choices come in this order.
    pub(super) fn check_order(&self, columns: &[usize]) -> Result<(), Error> {
        let table = self.table;
        let headed = Vec::from_iter(
            columns.iter().copied().filter(|&column| !table.heading(column).is_empty()),
        );
        let numbers: Option<Vec<u32>> =
            headed.iter().map(|&column| Some(number(table, column)?.0)).collect();
        let as_they_stand = |error: Error| {
            error.or_to("take them as they stand", table.state(Role::Choices, columns))
        };
        let Some(numbers) = numbers.filter(|numbers| !numbers.is_empty()) else {
            return self.check_uncounted_order(columns, &headed);
        };
        if let Some(at) = (1..numbers.len()).find(|&at| numbers[at - 1] == numbers[at]) {
            let [a, b] = [headed[at - 1], headed[at]];
            let (one, other, number) = (table.title(a), table.title(b), numbers[at]);
            let error = Error::ambiguous(format!(
                "the columns {one} and {other} both look like choice {number}"
            ))
            .or_if(format!("it is {one}"), table.state(Role::Ignore, &[b]))
            .or_if(format!("it is {other}"), table.state(Role::Ignore, &[a]));
            return Err(table.blame_heading(b, error));
        }
        if numbers[0] >= 2 && table.column(Role::Ignore).is_none() {
            let cause =
                format!("this looks like choice {}, and no column like choice 1", numbers[0]);
            let mut error = Error::invalid(cause).advise("head that one \"Choice 1\"");
            if let Some(before) =
                table.free().rfind(|&column| column < headed[0] && !table.words(column).is_aside())
            {
                let case = format!("{} is the first choice", table.title(before));
                error =
                    error.or_if(case, table.state(Role::Choices, &[&[before], columns].concat()));
            }
            return Err(table.blame_heading(headed[0], as_they_stand(error)));
        }
        Ok(())
    }

    fn check_uncounted_order(&self, columns: &[usize], headed: &[usize]) -> Result<(), Error> {
        let table = self.table;
        let Some((&first, later)) = headed.split_first() else { return Ok(()) };
        let follows = |&column: &usize| {
            let is_letter =
                table.heading(column).split(' ').next_back().is_some_and(|word| word.len() == 1);
            table.words(column).has(FALLBACK)
                || table.heading(column) == table.heading(first)
                || is_letter
        };
        let leads = !table.words(first).has(FALLBACK) || table.words(first).has(FAVOURITE);
        if leads && later.iter().all(follows) || self.preferred() == Some(Layout::Lists) {
            return Ok(());
        }
        let named = table
            .free()
            .filter(|&column| self.content(column) == Content::Text && self.holds_partners(column));
        let message = format!(
            "the columns {} hold names, and their headings do not say which are choices, or in which order",
            some(named.map(|column| table.title(column)))
        );
        let (&last, others) = headed.split_last().unwrap_or((&first, &[]));
        let error = Error::ambiguous(message)
            .or_if(
                format!("{} to {} are choices, best first", table.title(first), table.title(last)),
                table.state(Role::Choices, columns),
            )
            .or_if(
                format!("{} names those who are not wanted", table.title(last)),
                [table.state(Role::Choices, others), table.state(Role::Veto, &[last])].concat(),
            );
        Err(table.grid.blame(error))
    }
}
