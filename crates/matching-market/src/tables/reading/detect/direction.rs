//! Which end of a scale is best: the low one, as with ranks, or the high one, as with scores.

use super::scene::Scene;
use crate::base::{Role, Statement, message};
use crate::tables::reading::vocabulary::{SCORE, Words};
use crate::tables::reading::{Layout, SAMPLE, Value, labelled, labels};
use crate::{Error, Key};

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
    words.has("dislike dissatisfaction cost penalty schulnote")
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
}

impl Scene<'_> {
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
                    Value::Number(number) if number != 0.0 => {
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

    /// Whether columns hold ranks or scores. `state` says how the user would state either.
    pub(super) fn direction(
        &self,
        columns: &[usize],
        state: impl Fn(Role) -> Vec<Statement>,
    ) -> Result<Role, Error> {
        let role = |layout| match layout {
            Some(Layout::Ranks) => Some(Role::Ranks),
            Some(Layout::Scores) => Some(Role::Scores),
            _ => None,
        };
        if let Some(forced) = role(self.forced()) {
            return Ok(forced);
        }
        let (cells, heading) = (self.cells(columns), self.heading_says(columns));
        let disagree = match cells.say {
            Some(say) => self.explained(columns).is_some_and(|explained| explained != say),
            None => cells.only_scores && heading == Some(Role::Ranks) && columns.len() > 1,
        };
        let by_numbers = (cells.only_scores || !cells.has_two_values).then_some(Role::Scores);
        let shown = cells.say.or(heading).or(by_numbers).filter(|_| !disagree);
        let of_pairs =
            (self.preferred() == Some(Layout::Pairs) && columns.len() == 1).then_some(Role::Ranks);
        shown.or(role(self.preferred())).or(of_pairs).ok_or_else(|| {
            let key = match self.preferred() {
                Some(_) => [Key::LeftLayout, Key::RightLayout][self.table.side],
                None => Key::Layout,
            };
            let doubt = match disagree {
                true => "its headings and its cells disagree on which end is best",
                false => "its numbers can be read in more than one way",
            };
            let error = Error::ambiguous(message![
                doubt,
                "; use ",
                key.to("ranks"),
                " or ",
                key.to("scores"),
                ", or state the columns"
            ])
            .or_state("if 1 is best", state(Role::Ranks))
            .or_state("if higher is better", state(Role::Scores));
            self.table.grid.blame(error)
        })
    }
}
