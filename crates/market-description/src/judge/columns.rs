//! Evidence that the wrong columns were taken for preferences.

use std::collections::HashSet;

use kernel::Side;
use market_files::phrases::{count, quoted, some};
use market_files::statement::{DateOrder, Role};
use market_files::{Error, message};
use strum::VariantArray;
use table_reading::profile::{Content, is_strict_ranking};
use table_reading::sampling::{COLUMNS, SAMPLE, is_most};
use table_reading::table::Shape;
use table_reading::values::{labelled, whole};
use table_reading::vocabulary::{CHOICE, MEASURE};
use table_reading::{labels, moments};

use super::judged::JudgedTable;

/// Fewer rows or neighbours than this show no pattern.
const A_PATTERN: usize = 3;

fn doubt(cause: String) -> Error {
    Error::ambiguous(cause)
        .advise(message!["if that is meant, give the columns their roles with `column`"])
}

impl JudgedTable<'_> {
    /// A place that is unlike the rest, where no table declares them.
    pub(super) fn odd_place(&self) -> Option<Error> {
        let (table, profile) = (self.table, &self.profile);
        let (column, how) = match &self.shape {
            _ if !self.is_blind => return None,
            Shape::Grid { columns, .. } if self.behind_a_gap(columns).is_some() => {
                (self.behind_a_gap(columns)?, "stands apart from the other places")
            }
            Shape::Choices(columns) => {
                (self.numbers_among_names(columns)?, "has numbers among names")
            }
            Shape::Grid { columns, .. } => {
                let by_heading = columns.iter().find(|&&it| self.has_odd_heading(it, columns));
                let ends = [columns[0], columns[columns.len() - 1]];
                let by_cells = || ends.into_iter().find(|&it| self.has_odd_cells(it, columns));
                match by_heading {
                    Some(&column) => (column, "is not headed like a place"),
                    None => (by_cells()?, "has numbers unlike those of the other places"),
                }
            }
            _ => return None,
        };
        let title = table.title(column);
        let mut error = doubt(format!("the column {title} was read as preferences, and {how}"));
        if table.words(column).counts_something() && profile.content(column) == Content::Numbers {
            let case = format!("{title} is how many places each takes");
            error = error.or_if(case, table.state(Role::Capacity, &[column]));
        }
        let case = format!("{title} is about something else");
        Some(table.blame_heading(column, error.or_if(case, table.state(Role::Ignore, &[column]))))
    }

    /// The first column of a grid that an unread column of text parts from those before it.
    fn behind_a_gap(&self, columns: &[usize]) -> Option<usize> {
        let table = self.table;
        let is_unread_text =
            |it| table.role(it).is_none() && self.profile.content(it) == Content::Text;
        let is_asked_alike = |column| !labels::apparent(table, column).question.is_empty();
        let gap =
            columns.windows(2).skip(1).find(|pair| (pair[0] + 1..pair[1]).any(is_unread_text));
        gap.map(|pair| pair[1]).filter(|&column| !is_asked_alike(column))
    }

    /// Pairs in which no place has two applicants, as when each row's moment was taken for its place.
    pub(super) fn no_rivals(&self) -> Option<Error> {
        let (rows, places) = (self.table.rows().len(), self.partners.names.len());
        let is_odd = matches!(self.shape, Shape::Pairs)
            && self.profile.preferred().is_none()
            && self.is_blind
            && rows >= 2 * A_PATTERN
            && places == rows;
        let cause = || {
            format!(
                "each row has another {}, which was read as its place",
                self.table.names_title(Role::Partner)
            )
        };
        is_odd.then(|| self.table.grid.blame(doubt(cause())))
    }

    /// A column of numbers that no other choice has, beside a column of words.
    fn numbers_among_names(&self, columns: &[usize]) -> Option<usize> {
        let table = self.table;
        let is_apart = |&column: &usize| {
            let own = HashSet::<_>::from_iter(table.sample(column));
            let mut others = columns.iter().filter(|&&other| other != column);
            self.profile.content(column) == Content::Numbers
                && table.sample(column).nth(1).is_some()
                && !table.words(column).has(CHOICE)
                && others.all(|&other| table.sample(other).all(|cell| !own.contains(cell)))
        };
        let has_words = columns.iter().any(|&column| self.profile.content(column) == Content::Text);
        columns.iter().copied().filter(|_| has_words).find(is_apart)
    }

    fn has_odd_heading(&self, column: usize, columns: &[usize]) -> bool {
        let table = self.table;
        if !labels::apparent(table, column).question.is_empty() {
            return false;
        }
        let words = table.words(column);
        let is_a_position =
            words.has(CHOICE) && words.ordinal().is_some_and(|at| at as usize <= table.width());
        // "Essay 1", "Essay 2" and so on have one stem.
        let stem = |column: &usize| table.words(*column).numbered().map(|it| it.1.joined());
        let precedes_a_series = column == columns[0]
            && columns.len() > A_PATTERN
            && stem(&column).is_none()
            && columns[1..]
                .iter()
                .all(|other| stem(other).is_some() && stem(other) == stem(&columns[1]));
        is_a_position
            || table.heading(column).ends_with(" #")
            || precedes_a_series
            || words.counts_something()
            || words.is_only(&[MEASURE])
            || self.profile.is_plainly_a_fact(column)
    }

    /// Whether its numbers lie far beyond the others', or spoil rows that are rankings without it.
    fn has_odd_cells(&self, column: usize, columns: &[usize]) -> bool {
        let (profile, others) =
            (&self.profile, Vec::from_iter(columns.iter().copied().filter(|&it| it != column)));
        if columns.len() < A_PATTERN || !labels::apparent(self.table, column).question.is_empty() {
            return false;
        }
        let (own, rows) = (profile.numbers(&[column]).concat(), profile.numbers(&others));
        let spoilt = profile.numbers(columns).into_iter().zip(&rows).filter(|(with, without)| {
            without.len() == others.len() && !is_strict_ranking(with, columns.len())
        });
        let spoils_rankings = rows.len() >= A_PATTERN
            && is_most(spoilt.count(), rows.len())
            && rows.iter().all(|row| is_strict_ranking(row, others.len()));
        let reach = profile.reach(&others);
        let is_labelled =
            |column: usize| self.table.mostly(column, |cell| labelled(cell).is_some());
        let is_a_legend = is_labelled(column) && !others.iter().any(|&other| is_labelled(other));
        is_a_legend || spoils_rankings || own.len() > 1 && own.iter().all(|&number| number > reach)
    }

    /// A column that is not read, just where the headings skip a choice.
    pub(super) fn missing_choice(&self) -> Option<Error> {
        let (table, Shape::Choices(columns)) = (self.table, &self.shape) else { return None };
        let number = |column: usize| table.words(column).numbered().map(|it| it.0);
        let skips = |pair: &[usize]| {
            let has_gap = number(pair[0])
                .zip(number(pair[1]))
                .is_some_and(|(a, b)| b.checked_sub(a) == Some(2));
            has_gap && pair[0] + 2 == pair[1] && !columns.contains(&(pair[0] + 1))
        };
        let at = columns.windows(2).position(skips)? + 1;
        let (column, mut all) = (columns[at] - 1, columns.clone());
        all.insert(at, column);
        let error = doubt(format!(
            "the headings skip a choice at {}, which is not read",
            table.title(column)
        ))
        .or_if("it is that choice", table.state(Role::Choices, &all));
        Some(table.blame_heading(column, error))
            .filter(|_| self.profile.content(column) != Content::Blank)
    }

    /// One or two places, while a column that is not read has more names that rows share.
    pub(super) fn too_few_places(&self) -> Option<Error> {
        let (table, mut wanted) = (self.table, HashSet::new());
        for item in &self.market.sides[Side::Left].lists.items {
            wanted.insert(item);
            if !self.is_blind || wanted.len() > 2 {
                return None;
            }
        }
        let unread = Vec::from_iter(
            table.free().filter(|&it| self.profile.may_name_places(it)).take(COLUMNS),
        );
        if self.profile.shared_names(&unread) <= wanted.len().max(1) {
            return None;
        }
        let titles = some(unread.iter().map(|&column| table.title(column)));
        let mut error = doubt(format!(
            "the lists name only {}, and more stand unread under {titles}",
            count(wanted.len(), "place")
        ));
        if wanted.len() > 1 {
            error =
                error.or_if(format!("{titles} can be ignored"), table.state(Role::Ignore, &unread));
        }
        Some(table.blame_heading(unread[0], error))
    }

    /// Places that are mostly measurements, moments or whole lists, or numbers like those left unread.
    pub(super) fn no_names(&self) -> Option<Error> {
        let names = self.partners.names.iter().take(SAMPLE).filter(|_| self.is_blind);
        let profile = &self.profile;
        let is_an_option =
            |it: usize| profile.content(it) == Content::Numbers && !profile.is_plainly_a_fact(it);
        let is_part_of_a_grid =
            matches!(self.shape, Shape::Choices(_)) && self.table.free().any(is_an_option);
        let is_a_figure = |name: &str| {
            name.parse::<f64>().is_ok_and(f64::is_finite)
                && (whole(name).is_none() || is_part_of_a_grid)
        };
        let is_a_moment = |name: &str| {
            name.matches(':').count() == 2
                && DateOrder::VARIANTS.iter().any(|&it| moments::seconds(name, it).is_some())
        };
        let is_odd = |name: &&str| {
            is_a_figure(name) || is_a_moment(name) || name.split(',').count() >= A_PATTERN
        };
        let odd = Vec::from_iter(names.clone().filter(is_odd));
        let has_declared_them = matches!(self.shape, Shape::Grid { .. });
        let error = || doubt(format!("places such as {} do not look like names", quoted(odd[0])));
        (is_most(odd.len(), names.count()) && !has_declared_them)
            .then(|| self.table.grid.blame(error()))
    }

    pub(super) fn mostly_repeats(&self) -> Option<Error> {
        let (table, mut given) = (self.table, Vec::new());
        for row in table.rows().take(SAMPLE) {
            let (name, index) = (table.name(Role::Name, row), row.index);
            match &self.shape {
                Shape::Choices(columns) => given
                    .extend(columns.iter().take(COLUMNS).map(|&at| ((name, index), row.get(at)))),
                Shape::Pairs => given.push(((name, 0), table.name(Role::Partner, row))),
                _ => return None,
            }
        }
        given.retain(|choice| !self.profile.values.is_unacceptable(choice.1));
        let kept = HashSet::<_>::from_iter(&given).len();
        let cause = format!(
            "{} of the first {} choices repeat an earlier one",
            given.len() - kept,
            given.len()
        );
        (kept >= A_PATTERN && !is_most(kept, given.len())).then(|| table.grid.blame(doubt(cause)))
    }

    pub(super) fn mostly_empty(&self) -> Option<Error> {
        let (table, lists) = (self.table, &self.market.sides[Side::Left].lists);
        let answered = lists.len() - self.market.round.unanswered.len();
        let empty = (0..answered).filter(|&agent| lists.range(agent).is_empty()).count();
        let unread = table.free().filter(|&column| self.profile.content(column) != Content::Blank);
        let mut cause = format!("{empty} of the {answered} lists are empty");
        if unread.clone().next().is_some() {
            cause +=
                &format!(", and {} went unread", some(unread.map(|column| table.title(column))));
        }
        let is_thin = table.side == Side::Left && answered >= A_PATTERN && is_most(empty, answered);
        is_thin.then(|| table.grid.blame(doubt(cause)))
    }
}
