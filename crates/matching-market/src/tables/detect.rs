//! Telling a preference table's layout from its headings and its first rows.

use std::collections::BTreeMap;

use super::grid::Grid;
use super::lists::SEPARATORS;
use super::roster::Roster;
use super::table::{Table, repeats_often};
use super::values::{Value, Values};
use super::vocabulary::{self as vocabulary, CHOICE, LIST, RANK, REMARK, SCORE, Words, bracketed};
use super::{Layout, Options};
use crate::words::some;
use crate::{Error, ErrorKind, Side};

pub(super) enum Reading {
    /// The columns of the choices, best first.
    Columns(Vec<usize>),
    OneCell(usize),
    Matrix {
        columns: Vec<usize>,
        scores: bool,
    },
    /// The column of the partners, and up to two columns of ranks or scores.
    Pairs {
        partner: usize,
        ranks: Vec<(usize, bool)>,
    },
}

impl Reading {
    pub(super) fn columns(&self) -> Vec<usize> {
        match self {
            Self::Columns(columns) | Self::Matrix { columns, .. } => columns.clone(),
            Self::OneCell(column) => vec![*column],
            Self::Pairs { partner, ranks } => {
                ranks.iter().map(|rank| rank.0).chain([*partner]).collect()
            }
        }
    }
}

/// Whether a row is already a list of known partners, like the rows below it.
pub(super) fn is_bare_list(grid: &Grid, first: usize, partners: &Roster) -> bool {
    let row = grid.row(first);
    let words = Words::of(row.get(0));
    let headed = row.get(0).is_empty()
        || !row.get(0).contains(char::is_numeric)
            && (words.is_aside() || words.has(vocabulary::PERSON) || words.has(vocabulary::PLACE));
    let is_numeric =
        |at: usize| at < grid.len() && super::values::whole(grid.row(at).get(0)).is_some();
    let below = grid
        .rows(first + 1)
        .take(20)
        .flat_map(|row| row.cells().skip(1).take(20))
        .filter(|cell| !cell.is_empty());
    !headed
        && (is_numeric(first)
            || !(first + 1..grid.len().clamp(first + 2, first + 20)).all(is_numeric))
        && row.len() > 1
        && row.cells().skip(1).take(20).all(|cell| partners.knows(cell))
        && 2 * below.clone().filter(|cell| partners.knows(cell)).count() >= below.count()
}

pub(super) struct Detector<'a> {
    pub(super) table: &'a Table,
    pub(super) side: Side,
    pub(super) options: &'a Options,
    pub(super) values: Values<'a>,
    /// Names that the other tables give the partners. May be empty.
    pub(super) partners: &'a Roster<'a>,
    /// Names for this side's own agents, which head the columns of a transposed matrix.
    pub(super) own: Option<&'a Roster<'a>>,
}

impl Detector<'_> {
    pub(super) fn detect(&self) -> Result<Reading, Error> {
        let table = self.table;
        let forced = self.options.layouts[self.side];
        let allows = |layouts: &[Layout]| forced.is_none_or(|forced| layouts.contains(&forced));
        if !table.has_header() {
            return Ok(Reading::Columns(table.free().collect()));
        }
        let mut numbered = None;
        if allows(&[Layout::Lists]) {
            numbered = self.choice_columns()?;
            match numbered {
                Some((columns, sure)) if sure || forced.is_some() => {
                    return Ok(Reading::Columns(columns));
                }
                _ => {}
            }
        }
        let options = self.option_columns();
        let named_options = options.iter().filter(|&&column| self.names_option(column)).count();
        if allows(&[Layout::Pairs])
            && (named_options == 0 || forced.is_some())
            && let Some(pairs) = self.pairs(forced.is_some())?
        {
            return Ok(pairs);
        }
        let by_names = self.columns_of_names();
        let blind = self.partners.names.len() == 0;
        if allows(&[Layout::Ranks, Layout::Scores])
            && !options.is_empty()
            && (named_options > 0
                || forced.is_some()
                || by_names.is_none() && (blind || numbered.is_none()))
        {
            let lists =
                numbered.map(|found| found.0).filter(|columns| self.could_be_names(columns));
            return Ok(match self.settle(&options, lists.is_some())? {
                Layout::Lists => Reading::Columns(lists.unwrap_or_default()),
                layout => Reading::Matrix { columns: options, scores: layout == Layout::Scores },
            });
        }
        let everything =
            Vec::from_iter(table.free().filter(|&column| !table.words[column].is_aside()));
        let everything = (forced.or(self.options.layout) == Some(Layout::Lists)
            && !everything.is_empty())
        .then_some(Reading::Columns(everything));
        let lists = numbered.map(|found| Reading::Columns(found.0)).or(by_names).or(everything);
        lists.filter(|_| allows(&[Layout::Lists])).ok_or_else(|| {
            let headings = some(table.headings().map(crate::words::quoted));
            table.grid.blame(Error::invalid(format!(
                "found no {} under the headings {headings}; use headings such as \"Choice 1\", a column for each option, or a row \
                 for each pair with a column \"Rank\"",
                forced.map_or("preferences".to_owned(), |layout| layout.to_string())
            )))
        })
    }

    /// Whether most of a column's cells are numbers or positions. A blank column passes.
    fn holds_values(&self, column: usize) -> bool {
        let values = self
            .table
            .sample(column)
            .map(|cell| self.values.of(cell))
            .filter(|&value| value != Value::Unacceptable);
        let (all, text) = values
            .fold((0, 0), |(all, text), value| (all + 1, text + usize::from(value == Value::Text)));
        2 * text <= all
    }

    fn names_option(&self, column: usize) -> bool {
        let heading = self.table.heading(column);
        let knows =
            |name: &str| self.partners.knows(name) || self.own.is_some_and(|own| own.knows(name));
        bracketed(heading).is_some()
            || knows(heading) && self.holds_values(column) && !self.is_rank_heading(column)
    }

    fn is_rank_heading(&self, column: usize) -> bool {
        self.table.words[column].is_about(RANK) || self.table.words[column].is_about(SCORE)
    }

    /// Columns whose headings count upwards, and whether they can only be choices.
    fn choice_columns(&self) -> Result<Option<(Vec<usize>, bool)>, Error> {
        let table = self.table;
        let mut groups: BTreeMap<Option<String>, Vec<(u32, usize)>> = BTreeMap::new();
        for column in table.free().filter(|&column| !table.words[column].has(REMARK)) {
            let inner = bracketed(table.heading(column)).map(|(_, option)| Words::of(option));
            if let Some((number, rest)) = inner.as_ref().unwrap_or(&table.words[column]).numbered()
            {
                groups
                    .entry((!rest.has(CHOICE)).then(|| rest.joined()))
                    .or_default()
                    .push((number, column));
            }
        }
        groups.values_mut().for_each(|group| group.sort_unstable());
        let columns = |group: &[(u32, usize)]| {
            let last = group.iter().map(|choice| choice.1).max().unwrap_or(0);
            // Rows may run on beyond the last heading.
            let unheaded = (last + 1..table.words.len())
                .take_while(|&column| table.heading(column).is_empty());
            group.iter().map(|choice| choice.1).chain(unheaded).collect::<Vec<_>>()
        };
        if let Some(group) = groups.get(&None) {
            if let Some(pair) = group.windows(2).find(|pair| pair[0].0 == pair[1].0) {
                let [a, b] = [pair[0].1, pair[1].1].map(|column| table.title(column));
                let message = format!(
                    "the columns {a} and {b} both look like choice {}; rename one, or pass --ignore-column",
                    pair[0].0
                );
                return Err(
                    table.blame_heading(pair[1].1, Error::new(ErrorKind::Ambiguous, message))
                );
            }
            if let (second @ 2.., column) = group[0]
                && self.options.ignored.is_empty()
            {
                let message = format!(
                    "this looks like choice {second}, and no column like choice 1; head that one \"Choice 1\""
                );
                return Err(table.blame_heading(column, Error::invalid(message)));
            }
            return Ok(Some((columns(group), true)));
        }
        let counts_up = |group: &&Vec<(u32, usize)>| {
            group.len() >= 2
                && group[0].0 <= 1
                && group.windows(2).all(|pair| pair[0].0 + 1 == pair[1].0)
        };
        let known =
            |group: &[(u32, usize)]| (100.0 * table.known(group[0].1, self.partners)) as u32;
        let best =
            groups.values().filter(counts_up).max_by_key(|group| (known(group), group.len()));
        Ok(best.map(|group| (columns(group), !self.holds_values(group[0].1))))
    }

    /// Whether columns of numbers could be partners' names: known ones, without gaps in a row.
    fn could_be_names(&self, columns: &[usize]) -> bool {
        let is_name = |cell: &str| {
            super::values::whole(cell).is_some()
                && (self.partners.names.len() == 0 || self.partners.knows(cell))
        };
        self.table.rows().take(super::table::SAMPLE).all(|row| {
            columns
                .iter()
                .map(|&column| row.get(column))
                .skip_while(|cell| is_name(cell))
                .all(str::is_empty)
        })
    }

    /// The columns of a matrix. One with an unknown heading stays in, so that a misspelt option is
    /// an error and not an ignored column.
    fn option_columns(&self) -> Vec<usize> {
        let table = self.table;
        let headed = table.free().filter(|&column| !table.heading(column).is_empty());
        let in_brackets: Vec<_> =
            headed.clone().filter(|&column| bracketed(table.heading(column)).is_some()).collect();
        if !in_brackets.is_empty() {
            return in_brackets;
        }
        let is_option = |&column: &usize| {
            let aside = table.words[column].is_aside() || self.is_rank_heading(column);
            let numbered = table.words[column].numbered().is_some();
            self.partners.knows(table.heading(column)) && !aside
                || self.names_option(column)
                || (!aside || numbered) && self.holds_values(column)
        };
        let columns: Vec<_> = headed.filter(is_option).collect();
        let has_a_number =
            |&column: &usize| self.holds_values(column) && table.sample(column).next().is_some();
        let in_words =
            columns.iter().filter(|&&column| self.partners.knows(table.heading(column))).count()
                > 1;
        if in_words || columns.iter().any(has_a_number) { columns } else { Vec::new() }
    }

    fn pairs(&self, forced: bool) -> Result<Option<Reading>, Error> {
        let table = self.table;
        let (ranks, others): (Vec<_>, Vec<_>) = table
            .free()
            .partition(|&column| self.is_rank_heading(column) && self.holds_values(column));
        let is_limit = |column: usize| {
            table.words[column].is_about(vocabulary::CAPACITY)
                || table.words[column].is_about(vocabulary::MINIMUM)
        };
        let others: Vec<_> = others.into_iter().filter(|&column| !is_limit(column)).collect();
        let plain = |column: usize| {
            !table.words[column].is_aside() || table.words[column].has(vocabulary::PLACE)
        };
        let known = |column| {
            table
                .known(column, self.partners)
                .max(self.own.map_or(0.0, |own| table.known(column, own)))
        };
        let partner = others.iter().rev().max_by_key(|&&column| {
            (known(column) > 0.5, table.words[column].is_about(vocabulary::PLACE), plain(column))
        });
        let Some(&partner) = partner.filter(|&&column| plain(column) || known(column) > 0.5) else {
            return Ok(None);
        };
        let numbers: Vec<_> = others
            .iter()
            .copied()
            .filter(|&column| column != partner && plain(column) && self.holds_values(column))
            .collect();
        let is_ranking = |cell: &str| cell.contains(SEPARATORS) && !self.partners.knows(cell);
        let one_each = table.sample(partner).all(|cell| !is_ranking(cell))
            || repeats_often(table, table.id) && !table.words[partner].has(LIST);
        let single = others.iter().filter(|&&column| known(column) > 0.5).count() <= 1
            || self.holds_values(partner);
        let likely = match ranks.is_empty() {
            false => numbers.is_empty() || repeats_often(table, table.id),
            true => {
                repeats_often(table, table.id) && numbers.len() <= 2 && !self.holds_values(partner)
            }
        };
        if !(forced || likely && one_each && single) {
            return Ok(None);
        }
        let direction =
            |column: usize| Ok((column, self.settle(&[column], false)? == Layout::Scores));
        let ranks = if ranks.is_empty() { numbers } else { ranks };
        if let [_, _, third, ..] = ranks[..] {
            let message = "a table of pairs has at most two columns of ranks; pass --ignore-column for the others";
            return Err(table.blame_heading(third, Error::new(ErrorKind::Ambiguous, message)));
        }
        Ok(Some(Reading::Pairs {
            partner,
            ranks: ranks.into_iter().map(direction).collect::<Result<_, Error>>()?,
        }))
    }

    /// Columns that hold partners' names, under headings that do not count.
    fn columns_of_names(&self) -> Option<Reading> {
        let table = self.table;
        let holds_names = |&column: &usize| {
            let starts_with_name = |cell: &&str| {
                self.partners.knows(cell)
                    || cell
                        .split(SEPARATORS)
                        .any(|part| self.partners.knows(super::lists::bare(part)))
            };
            let named = 2 * table.sample(column).filter(starts_with_name).count()
                > table.sample(column).count();
            named && !table.words[column].has(REMARK) && !self.holds_values(column)
        };
        let columns: Vec<_> = table.free().filter(holds_names).collect();
        let is_ranking = |&column: &usize| {
            table.words[column].has(LIST)
                && !table.words[column].has(REMARK)
                && (!self.holds_values(column) || table.sample(column).next().is_none())
        };
        let unheaded = |column: usize| {
            (column + 1..table.words.len()).take_while(|&next| table.heading(next).is_empty())
        };
        let is_last = |column| unheaded(column).all(|next| table.sample(next).next().is_none());
        match columns[..] {
            [] => table.free().find(is_ranking).map(Reading::OneCell),
            [column] if is_last(column) => Some(Reading::OneCell(column)),
            [.., last] => {
                Some(Reading::Columns(columns.iter().copied().chain(unheaded(last)).collect()))
            }
        }
    }

    /// Whether columns of numbers are ranks, scores or, if they may be, lists.
    fn settle(&self, columns: &[usize], or_lists: bool) -> Result<Layout, Error> {
        let table = self.table;
        let question = |&column: &usize| {
            bracketed(table.heading(column))
                .map_or_else(|| table.words[column].clone(), |split| Words::of(split.0))
        };
        let says = |list| columns.iter().map(question).all(|words| words.has(list));
        let (mut ordinal, mut only_scores, mut distinct, mut first) = (false, false, false, None);
        for value in table.rows().flat_map(|row| {
            columns
                .iter()
                .take_while(move |&&column| column < row.len())
                .map(move |&column| self.values.of(row.get(column)))
        }) {
            ordinal |= matches!(value, Value::Ordinal(_));
            if let Value::Number(number) = value
                && number != 0.0
            {
                // Tied ranks are sometimes averaged, which gives halves.
                let half_rank =
                    (2.0 * number).fract() == 0.0 && (1.0..=columns.len() as f64).contains(&number);
                only_scores |= number.fract() != 0.0 && !half_rank;
                distinct |= *first.get_or_insert(number) != number;
            }
        }
        let readings: &[Layout] = match self.options.layouts[self.side] {
            Some(layout @ (Layout::Ranks | Layout::Scores)) => return Ok(layout),
            _ if ordinal => return Ok(Layout::Ranks),
            _ if says(SCORE) && !says("rank") => return Ok(Layout::Scores),
            _ if says("rank ranks ranking order position choice rang rangfolge classement")
                && !columns.iter().map(question).any(|words| words.praises_a_high_number()) =>
            {
                return Ok(Layout::Ranks);
            }
            _ if only_scores || !distinct && !or_lists => return Ok(Layout::Scores),
            _ if or_lists => &[Layout::Lists, Layout::Ranks, Layout::Scores],
            _ => &[Layout::Ranks, Layout::Scores],
        };
        match self.options.layouts[self.side].or(self.options.layout) {
            Some(Layout::Pairs) if columns.len() == 1 => Ok(Layout::Ranks),
            Some(layout) if readings.contains(&layout) => Ok(layout),
            given => {
                let flag = if given.is_some() {
                    format!("--{}-layout", self.side)
                } else {
                    "--layout".to_owned()
                };
                let meaning = |layout: &Layout| {
                    format!(
                        "{flag} {layout} ({})",
                        ["they name the choices", "1 is best", "higher is better"]
                            [*layout as usize]
                    )
                };
                let flags = readings.iter().map(meaning).collect::<Vec<_>>().join(" or ");
                Err(table.grid.blame(Error::new(
                    ErrorKind::Ambiguous,
                    format!("its numbers can be read in more than one way; pass {flags}"),
                )))
            }
        }
    }
}
