//! Which end of a scale is best: the low one, as with ranks, or the high one, as with scores.

use market_files::statement::{Role, Statement};
use market_files::{Error, Key, Question, message};

use super::profile::TableProfile;
use crate::labels;
use crate::sampling::SAMPLE;
use crate::settings::Layout;
use crate::values::{Value, labelled};
use crate::vocabulary::{COST, SCORE, Words};

const RANKING: &str = "rank ranks ranking order position choice rang rangfolge classement";
const GOOD: &str = "best most highest top favourite favorite first very love beste meilleur";
const BAD: &str = "worst least lowest last bottom not hate slechtste schlechteste";

/// A number of a scale, and whether its label calls it good.
type Mark = (u32, bool);

fn is_good(label: &[String]) -> Option<bool> {
    let words = Words::of(&label.join(" "));
    if words.has(BAD) { Some(false) } else { words.has(GOOD).then_some(true) }
}

/// The role that labelled numbers give a scale.
fn by_marks(marks: &[Mark]) -> Option<Role> {
    let find = |good| marks.iter().find(|mark| mark.1 == good).map(|mark| mark.0);
    let low_is_best = match (find(true), find(false)) {
        (Some(good), Some(bad)) => good < bad,
        (Some(good), None) => good <= 1,
        (None, bad) => bad? > 1,
    };
    Some(if low_is_best { Role::Ranks } else { Role::Scores })
}

/// The numbers that a question explains, as in "1 = best", "5 being the worst" or "best (#1)".
fn marks_in(question: &str) -> Vec<Mark> {
    let mut marks = Vec::new();
    for (at, _) in question.match_indices(|c: char| c.is_ascii_digit()).take(20) {
        let (before, rest) = question.split_at(at);
        let after = rest.trim_start_matches(|c: char| c.is_ascii_digit());
        let Ok(number @ 0..=100) = rest[..rest.len() - after.len()].parse() else { continue };
        if before.ends_with(char::is_alphanumeric) {
            continue;
        }
        let (before, after) =
            (before.trim_end_matches([' ', '#']), after.trim_start().to_lowercase());
        // A colon or a dash explains only in a list of its own, such as "(1: best, 5: worst)".
        let is_listed = before.ends_with(['(', ',', ';']) && after.starts_with([':', '-', '–']);
        let is_joined = ["=", "(", "is ", "being ", "means ", "for ", "as "]
            .iter()
            .any(|joint| after.starts_with(joint));
        let label = if is_joined || is_listed {
            let clause = after.split(|c: char| c.is_ascii_digit() || ",;).".contains(c)).next();
            Words::of(clause.unwrap_or("")).all().iter().take(4).cloned().collect()
        } else if before.ends_with('=') || before.ends_with('(') && after.starts_with(')') {
            let clause = before.rsplit(|c: char| c.is_ascii_digit() || ",;".contains(c)).next();
            Words::of(clause.unwrap_or("")).all().iter().rev().take(2).cloned().collect()
        } else {
            Vec::new()
        };
        marks.extend(is_good(&label).map(|good| (number, good)));
    }
    marks
}

/// The role that "lower is better" or "higher = better" gives a scale.
fn by_comparison(question: &str) -> Option<Role> {
    let words = Words::of(question);
    let better = words.all().iter().position(|word| word == "better")?;
    words.all()[..better].iter().rev().take(4).find_map(|word| match word.as_str() {
        "lower" | "low" | "smaller" | "less" | "fewer" => Some(Role::Ranks),
        "higher" | "high" | "larger" | "bigger" | "more" => Some(Role::Scores),
        _ => None,
    })
}

/// Whether a question has words that may turn its verb round, as "from least to most" does.
fn may_reverse(question: &str, role: Role) -> bool {
    let words = Words::of(question);
    let mut ends = words.all().chunks(1).filter_map(is_good);
    let starts_well = ends
        .next()
        .zip(ends.next_back())
        .filter(|ends| ends.0 != ends.1 && words.has("to"))
        .map(|ends| ends.0);
    words.has("dislike dissatisfaction schulnote")
        || words.has(COST)
        || starts_well == Some(role == Role::Scores)
}

/// What the cells of some columns show.
#[derive(Default)]
struct Cells {
    /// What they say in words: "2nd choice", or "5 (best)".
    say: Option<Role>,
    /// Whether some number can be no rank.
    only_scores: bool,
    has_two_values: bool,
    has_zero: bool,
    /// Whether some number is above 1.
    is_beyond_a_share: bool,
}

impl Cells {
    /// Whether fractions are as a table of scores has them: shares of 1, or with 0 for "no".
    fn show_scores(&self) -> bool {
        self.has_zero || !self.is_beyond_a_share
    }
}

impl TableProfile<'_> {
    /// The question above a column, or its whole heading if it has none.
    fn question(&self, column: usize) -> &str {
        let label = self.known_label(column).filter(|label| !label.question.is_empty());
        match label.unwrap_or_else(|| labels::apparent(self.table, column)).question {
            "" => self.table.heading(column),
            question => question,
        }
    }

    fn explained(&self, columns: &[usize]) -> Option<Role> {
        let question = self.question(columns[0]);
        let is_shared = columns.iter().all(|&column| self.question(column) == question);
        by_marks(&marks_in(question)).or_else(|| by_comparison(question)).filter(|_| is_shared)
    }

    /// What the headings say: an explanation of the scale, or failing that their verb.
    pub(super) fn heading_says(&self, columns: &[usize]) -> Option<Role> {
        let all_have =
            |list| columns.iter().all(|&column| Words::of(self.question(column)).has(list));
        let by_verb = || match all_have(SCORE) && !all_have("rank") {
            true => Some(Role::Scores),
            false => all_have(RANKING).then_some(Role::Ranks),
        };
        self.explained(columns)
            .or_else(|| by_verb().filter(|&role| !may_reverse(self.question(columns[0]), role)))
    }

    fn cells(&self, columns: &[usize]) -> Cells {
        let (mut cells, mut marks, mut first) = (Cells::default(), Vec::new(), None);
        for (at, row) in self.table.rows().enumerate() {
            if at >= SAMPLE && cells.only_scores {
                break;
            }
            for cell in columns
                .iter()
                .take_while(|&&column| column < row.len())
                .map(|&column| row.get(column))
            {
                match self.values.of(cell) {
                    Value::Ordinal(_) => return Cells { say: Some(Role::Ranks), ..cells },
                    Value::Number(0.0) => cells.has_zero = true,
                    Value::Number(number) => {
                        cells.is_beyond_a_share |= number > 1.0;
                        // Tied ranks are sometimes averaged, which gives halves.
                        let is_half = (2.0 * number).fract() == 0.0
                            && (1.0..=columns.len() as f64).contains(&number);
                        cells.only_scores |= number.fract() != 0.0 && !is_half;
                        cells.has_two_values |= *first.get_or_insert(number) != number;
                    }
                    _ => {}
                }
                if let Some((number, label)) = labelled(cell).filter(|_| marks.len() < 100) {
                    marks.extend(number.parse().ok().zip(is_good(Words::of(label).all())));
                }
            }
        }
        Cells { say: by_marks(&marks), ..cells }
    }

    /// The words around some columns: of the file's name, the titles, the corner and any one heading.
    fn words_around(&self, columns: &[usize]) -> Words {
        let (table, mut texts) = (self.table, vec![self.table.heading(0)]);
        texts.extend(table.grid.source.rsplit(['/', '\\']).next());
        texts.extend(table.grid.rows(0).take(table.header.titles).map(|row| row.get(0)));
        let is_shared = |text: &&str| columns.len() == 1 || *text != table.heading(columns[0]);
        texts.extend(Some(self.question(columns[0])).filter(is_shared));
        Words::of(&texts.join(" "))
    }

    fn is_a_cost(&self, columns: &[usize]) -> bool {
        let around = self.words_around(columns);
        around.has(COST) || around.has("time times") && !around.has("timestamp start")
    }

    /// Whether the cells contradict what the headings say.
    fn disagree(&self, columns: &[usize], cells: &Cells) -> bool {
        match cells.say {
            Some(say) => self.explained(columns).is_some_and(|explained| explained != say),
            None => {
                cells.only_scores
                    && self.heading_says(columns) == Some(Role::Ranks)
                    && columns.len() > 1
            }
        }
    }

    /// Whether columns hold ranks or scores, if the table or the user's layout tells.
    pub(super) fn direction(&self, columns: &[usize]) -> Option<Role> {
        let role = |layout| match layout {
            Some(Layout::Ranks) => Some(Role::Ranks),
            Some(Layout::Scores) => Some(Role::Scores),
            _ => None,
        };
        if let Some(forced) = role(self.forced()) {
            return Some(forced);
        }
        let (cells, around) = (self.cells(columns), self.words_around(columns));
        let are_called_scores = around.has(SCORE) || around.has("preference preferences");
        let are_scores = cells.only_scores
            && (cells.show_scores() || are_called_scores)
            && !self.is_a_cost(columns);
        // With one number or none, there is no end to ask about. Words get their order from a later question.
        let is_flat = !cells.has_two_values && !around.has(COST);
        let by_cells = match is_flat
            && self.different_answers(columns) > 2
            && !self.holds_values(columns[0])
        {
            true => Some(Role::Ranks),
            false => (are_scores || is_flat).then_some(Role::Scores),
        };
        let shown = cells
            .say
            .or(self.heading_says(columns))
            .or(by_cells)
            .filter(|_| !self.disagree(columns, &cells));
        let are_ranks_of_pairs =
            self.preferred() == Some(Layout::Pairs) && columns.len() == 1 && !cells.only_scores;
        shown.or(role(self.preferred())).or(are_ranks_of_pairs.then_some(Role::Ranks))
    }

    /// The two ways to read a scale, each with its meaning, and the likelier first.
    pub(super) fn directions(&self, columns: &[usize]) -> [(Role, &'static str); 2] {
        let low = match self.cells(columns).only_scores || self.is_a_cost(columns) {
            true => (Role::Costs, "lower is better"),
            false => (Role::Ranks, "1 is best"),
        };
        let high = (Role::Scores, "higher is better");
        let is_no_rank = self.numbers(columns).concat().iter().any(|&number| number <= 0.0);
        if is_no_rank && !self.is_a_cost(columns) { [high, low] } else { [low, high] }
    }

    /// The [direction](Self::direction), or the question for it. `state` says how the user would state either.
    pub(super) fn direction_or_ask(
        &self,
        columns: &[usize],
        state: impl Fn(Role) -> Vec<Statement>,
    ) -> Result<Role, Error> {
        self.direction(columns).ok_or_else(|| {
            let key = match self.preferred() {
                Some(_) => [Key::LeftLayout, Key::RightLayout][self.table.side],
                None => Key::Layout,
            };
            let doubt = match self.disagree(columns, &self.cells(columns)) {
                true => "its headings and its cells disagree on which end is best",
                false => "its numbers can be read in more than one way",
            };
            let error = self.table.ask(Question::Preferences, doubt).advise(message![
                "use ",
                key.to("ranks"),
                " or ",
                key.to("scores")
            ]);
            let ways = self.directions(columns).into_iter();
            self.table
                .grid
                .blame(ways.fold(error, |error, (role, meaning)| error.or_if(meaning, state(role))))
        })
    }
}
