//! The candidates for grids: a column for each option, with a rank or a score in each cell.

use std::collections::BTreeMap;

use super::candidate::{Candidate, Evidence, Form};
use super::profile::{Content, TableProfile};
use crate::labels;
use crate::sampling::is_most;
use crate::settings::Layout;
use crate::values::labelled;
use crate::vocabulary::{CHOICE, MEANS, MEASURE, PAPERWORK, RANK, SCORE, VETO, Words};

/// Fewer rows or neighbours than this show no pattern.
const A_PATTERN: usize = 3;

/// The stretches of these columns that pass a test.
pub(super) fn runs(columns: &[usize], test: impl Fn(usize) -> bool) -> Vec<Vec<usize>> {
    columns.split(|&column| !test(column)).filter(|run| !run.is_empty()).map(Vec::from).collect()
}

/// Whether numbers are different whole ranks, none beyond the last.
fn is_strict_ranking(row: &[f64], last: usize) -> bool {
    let mut seen = vec![false; last + 1];
    row.iter().all(|&rank| {
        rank.fract() == 0.0
            && (1.0..=last as f64).contains(&rank)
            && !std::mem::replace(&mut seen[rank as usize], true)
    })
}

impl TableProfile<'_> {
    /// The grids among these columns: one for each question of a form, and those under plain headings.
    pub(super) fn grids(&self, open: &[usize]) -> Vec<Candidate> {
        let mut questions = self.by_question(open);
        let plain = questions.remove("").unwrap_or_default();
        let mut grids = Vec::from_iter(
            questions
                .into_iter()
                .filter_map(|(question, columns)| self.under_a_question(question, columns)),
        );
        let declared = self.of_declared_options(&plain);
        grids.extend(if declared.is_empty() { self.of_numbers(&plain) } else { declared });
        grids.sort_by_key(|grid| grid.form.columns()[0]);
        grids
    }

    fn by_question(&self, open: &[usize]) -> BTreeMap<&str, Vec<usize>> {
        let table = self.table;
        let mut questions: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
        for &column in
            open.iter().filter(|&&it| !table.has_header() || !table.heading(it).is_empty())
        {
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
        questions.insert("", plain);
        questions
    }

    fn under_a_question(&self, question: &str, columns: Vec<usize>) -> Option<Candidate> {
        let is_known = columns.iter().any(|&column| self.known_label(column).is_some());
        let is_text = self.content(columns[0]) == Content::Text;
        let is_position = |&column: &usize| {
            let words = Words::of(labels::apparent(self.table, column).option);
            words.ordinal().is_some() && words.has(CHOICE)
        };
        let holds_choices = is_text
            && (self.holds_partners(columns[0]) || !is_known && !self.is_a_scale(&columns))
            || !is_known && columns.iter().all(is_position);
        if holds_choices && self.forced().is_none() {
            return None;
        }
        let (asked, says_so) = (Words::of(question), self.heading_says(&columns).is_some());
        // "Rank from least to most" has a word of refusal, yet asks for an order.
        let asks_for_order = says_so || asked.has(RANK) || asked.has(SCORE);
        if asked.has(VETO) && !asks_for_order && self.forced().is_none() {
            return None;
        }
        let evidence = Evidence::of(is_known, asks_for_order || self.has_ordinals(&columns));
        Some(Form::Grid(columns).with(evidence))
    }

    fn has_ordinals(&self, columns: &[usize]) -> bool {
        columns.len() > 1
            && columns.iter().take(20).any(|&it| self.content(it) == Content::Ordinals)
    }

    /// Plain headings that another table declares. An unknown one among them stays in, so that a
    /// misspelt option is an error and not an ignored column.
    fn of_declared_options(&self, plain: &[usize]) -> Vec<Candidate> {
        let is_known = |column: usize| self.known_label(column).is_some();
        let is_box = |column: usize| self.content(column) == Content::Ticks;
        let known = Vec::from_iter(plain.iter().copied().filter(|&it| is_known(it)));
        let is_option = |&column: &usize| {
            let words = self.table.words(column);
            let is_aside = words.is_aside() || self.is_rank_heading(column);
            match self.holds_values(column) {
                true if is_known(column) => true,
                // A box such as "I agree" is no part of a grid of numbers.
                true if is_box(column) && !is_box(known[0]) || words.is_only(&[MEASURE]) => false,
                true => !is_aside || words.numbered().is_some() && !words.is_tools_own(),
                false => is_known(column) && !is_aside && !self.holds_partners(column),
            }
        };
        let columns =
            Vec::from_iter(plain.iter().copied().filter(|it| !known.is_empty() && is_option(it)));
        let declared = Vec::from_iter(columns.iter().copied().filter(|&it| is_known(it)));
        // One heading may be a name by chance, unless there are no others to find.
        let is_grid = declared.len() > 1
            || self.partners.names.len() == 1 && declared.iter().any(|&it| self.has_values(it));
        if !is_grid {
            return Vec::new();
        }
        // The answer about the direction states the columns, so it must be able to leave the unknown ones out.
        let narrower = self.direction(&columns).is_none().then_some(declared);
        let all = [columns].into_iter().chain(narrower);
        all.map(|columns| Form::Grid(columns).with(Evidence::Names)).collect()
    }

    /// Each stretch of numbers, with and without the columns that are unlike the rest.
    fn of_numbers(&self, plain: &[usize]) -> Vec<Candidate> {
        let table = self.table;
        let is_a_fact = |column: usize| {
            let words = table.words(column);
            self.is_plainly_a_fact(column) || words.is_tools_own() || words.is_only(&[MEASURE])
        };
        let open = Vec::from_iter(plain.iter().copied().filter(|&it| !is_a_fact(it)));
        let is_alone = table.free().filter(|&it| !is_a_fact(it)).nth(1).is_none();
        let mut all = runs(&open, |column| self.holds_values(column));
        all.retain(|run| run.iter().any(|&it| self.has_values(it)) && (run.len() > 1 || is_alone));
        let is_everything = |run: &[usize]| {
            table.free().all(|it| {
                run.binary_search(&it).is_ok()
                    || is_a_fact(it)
                    || table.words(it).is_aside()
                    || self.content(it) == Content::Blank
            })
        };
        let mut candidates = Vec::new();
        for run in all {
            let core = Vec::from_iter(run.iter().copied().filter(|&it| !self.is_odd(it, &run)));
            let says_so = core == run
                && table.has_header()
                && (self.has_ordinals(&run)
                    || is_everything(&run) && self.direction(&run).is_some());
            let options = run.len();
            let has_a_core = core.len() > 1 && core.iter().any(|&it| self.has_values(it));
            for columns in has_a_core.then_some(core).into_iter().chain([run]) {
                let are_choices = self.may_be_numbered_places(&columns, options);
                candidates.push(Form::Grid(columns.clone()).with(Evidence::of(false, says_so)));
                candidates
                    .extend(are_choices.then(|| Form::Choices(columns).with(Evidence::Possible)));
            }
        }
        candidates
    }

    /// Numbers under worded headings are taken for ranks as long as they go at most one beyond the options.
    fn may_be_numbered_places(&self, columns: &[usize], options: usize) -> bool {
        let is_beyond =
            || self.numbers(columns).concat().iter().any(|&it| it > options as f64 + 1.0);
        self.preferred() == Some(Layout::Lists)
            || self.could_be_choices(columns)
                && (!self.table.has_header() || self.holds_partners(columns[0]) || is_beyond())
    }

    /// Whether a column may be no option, unlike the others in its stretch.
    fn is_odd(&self, column: usize, run: &[usize]) -> bool {
        let (table, words) = (self.table, self.table.words(column));
        let is_at_an_end = column == run[0] || column == run[run.len() - 1];
        let is_worded_oddly = words.is_aside() && words.numbered().is_none()
            || self.is_rank_heading(column)
            || words.has(PAPERWORK)
            || words.is(MEANS)
            || table.heading(column).ends_with(" #");
        // Cells such as "2nd choice" are those of an option, whatever its name.
        let names_positions = table.mostly(column, |cell| Words::of(cell).has(CHOICE));
        self.has_values(column)
            && !names_positions
            && (is_worded_oddly || is_at_an_end && self.is_unlike(column, run))
    }

    fn is_unlike(&self, column: usize, run: &[usize]) -> bool {
        let (table, others) =
            (self.table, Vec::from_iter(run.iter().copied().filter(|&it| it != column)));
        if run.len() < A_PATTERN {
            return false;
        }
        let is_numbered = |column: usize| table.words(column).numbered().is_some();
        let is_labelled = |column: usize| table.mostly(column, |cell| labelled(cell).is_some());
        let kind = |column: usize| (is_numbered(column), self.content(column), is_labelled(column));
        let kinds = others.iter().filter(|&&it| self.has_values(it)).take(20).map(|&it| kind(it));
        let kinds = Vec::from_iter(kinds);
        // The other end may be odd as well.
        let is_usual = |usual| {
            let alike = kinds.iter().filter(|&it| it == usual).count();
            alike == kinds.len() || alike + 1 == kinds.len() && alike >= A_PATTERN
        };
        let is_of_another_kind = kinds.iter().any(|it| *it != kind(column) && is_usual(it));

        let (own, rows) = (self.numbers(&[column]).concat(), self.numbers(&others));
        let spoilt = self.numbers(run).into_iter().zip(&rows).filter(|(with, without)| {
            without.len() == others.len() && !is_strict_ranking(with, run.len())
        });
        let spoils_rankings = rows.len() >= A_PATTERN
            && is_most(spoilt.count(), rows.len())
            && rows.iter().all(|row| is_strict_ranking(row, others.len()));
        let reach = self.reach(&others);
        is_of_another_kind || spoils_rankings || own.len() > 1 && own.iter().all(|&it| it > reach)
    }
}
