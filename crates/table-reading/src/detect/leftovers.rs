//! The columns that a reading leaves over. Each must be plainly irrelevant, or else is asked about.

use market_files::phrases::quoted;
use market_files::roster::Roster;
use market_files::statement::{Role, Statement};
use market_files::{Error, Note, Question, message};

use super::profile::{Content, TableProfile};
use crate::labels;
use crate::sampling::is_most;
use crate::split::pieces;
use crate::table::Shape;
use crate::values::whole;
use crate::vocabulary::{CHOICE, FALLBACK, HISTORY, REMARK, SUPERVISOR, VETO, Words};

/// What a column without a role turns out to be.
#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    Harmless,
    /// It may be preferences, but its heading or the user speaks against that.
    Suspect,
    Choice,
    Veto,
    Option,
    /// Whole numbers right after the names, in a table without headings.
    Count,
}

/// A table with its reading.
pub(super) struct Leftovers<'a> {
    pub(super) profile: &'a TableProfile<'a>,
    pub(super) shape: Shape,
    /// The partners that are declared, or else those that the lists mention.
    pub(super) partners: &'a Roster<'a>,
}

impl Leftovers<'_> {
    /// Asks about the first column that looks like preferences, and warns of those that only may be.
    /// Whoever has stated the preferences or `excused` a column has left it out on purpose, but may have overlooked a veto or a limit.
    pub(super) fn check(&self, excused: &[usize]) -> Result<Vec<Note>, Error> {
        let table = self.profile.table;
        let (mut suspects, mut grids) = (Vec::new(), Vec::new());
        for column in table.free() {
            let verdict = match self.profile.content(column) {
                Content::Blank => continue,
                Content::Text => self.judge_text(column),
                _ => self.judge_numbers(column),
            };
            let question = labels::apparent(table, column).question;
            let is_meant = table.states_preferences() || excused.contains(&column);
            match verdict {
                Verdict::Veto | Verdict::Count => return Err(self.ask(column, verdict)),
                Verdict::Choice | Verdict::Option if !is_meant => {
                    return Err(self.ask(column, verdict));
                }
                _ if table.states_preferences() => {}
                _ if !question.is_empty() && self.profile.has_values(column) => {
                    grids.push(question)
                }
                Verdict::Harmless => {}
                _ => suspects.push(table.title(column)),
            }
        }
        grids.dedup();
        let of_columns = suspects.into_iter().map(|title| {
            Note::warning(format!("the ignored column {title} seems to name options"))
                .advise(message!["if it is a choice, give it that role with `column`"])
        });
        let of_grids =
            grids.into_iter().map(|it| Note::warning(format!("ignored the grid {}", quoted(it))));
        Ok(of_columns.chain(of_grids).collect())
    }

    fn is_blind(&self) -> bool {
        self.profile.partners.is_empty()
    }

    fn judge_text(&self, column: usize) -> Verdict {
        let (table, shape) = (self.profile.table, &self.shape);
        let (words, knows) = (table.words(column), |name: &str| self.partners.knows(name));
        let names_one =
            |cell: &str| knows(cell) || pieces(cell, self.profile.settings).into_iter().any(knows);
        let answers =
            table.sample(column).filter(|cell| !self.profile.values.is_unacceptable(cell)).take(40);
        let naming = answers.clone().filter(|cell| names_one(cell)).count();
        let names_partners = is_most(naming, answers.clone().count());
        let is_an_agent = |cell: &str| table.names(Role::Name).any(|name| name == cell);
        let is_of_lists = matches!(shape, Shape::Choices(_) | Shape::Ranking(_));
        let is_a_fact = words.is_aside() || words.has(HISTORY) || words.is_about(SUPERVISOR);
        let is_headed_as_a_choice = words.is_about(FALLBACK)
            && words.is_only(&[FALLBACK, CHOICE, "option"])
            || words.has(CHOICE) && words.ordinal().is_some();
        match () {
            _ if words.has(VETO) && !words.has(REMARK) && naming > 0 => Verdict::Veto,
            _ if words.is(VETO) && self.is_blind() => Verdict::Veto,
            _ if names_partners && (is_a_fact || matches!(shape, Shape::Pairs)) => Verdict::Suspect,
            _ if names_partners => Verdict::Choice,
            _ if !is_of_lists || is_a_fact => Verdict::Harmless,
            _ if is_headed_as_a_choice && (self.is_blind() || naming > 0) => Verdict::Choice,
            _ if words.is_about(CHOICE) && !table.mostly(column, is_an_agent) => Verdict::Suspect,
            _ => Verdict::Harmless,
        }
    }

    fn judge_numbers(&self, column: usize) -> Verdict {
        let table = self.profile.table;
        let words = table.words(column);
        let is_an_option =
            labels::known(table, column, &|name| self.partners.knows(name)).is_some();
        let follows_the_name =
            table.columns(Role::Name).last().is_some_and(|name| name + 1 == column);
        let is_small = |cell: &str| whole(cell).is_some_and(|number| number < 1000);
        match &self.shape {
            _ if words.is_aside() => Verdict::Harmless,
            Shape::Pairs => Verdict::Harmless,
            _ if is_an_option => Verdict::Option,
            _ if !table.has_header()
                && follows_the_name
                && table.column(Role::Capacity).is_none()
                && table.mostly(column, is_small) =>
            {
                Verdict::Count
            }
            Shape::Choices(columns) if table.sample(column).all(|cell| whole(cell).is_some()) => {
                // Where partners are numbers, a further choice is one that the row has not yet made.
                let is_new = table.rows().take(100).all(|row| {
                    row.get(column).is_empty()
                        || columns.iter().all(|&other| row.get(other) != row.get(column))
                });
                match is_new && table.mostly(column, |cell| self.partners.knows(cell)) {
                    true if words.has(VETO) => Verdict::Veto,
                    true => Verdict::Choice,
                    false => Verdict::Harmless,
                }
            }
            _ => Verdict::Harmless,
        }
    }

    fn ask(&self, column: usize, verdict: Verdict) -> Error {
        let table = self.profile.table;
        let title = table.title(column);
        let looks = match verdict {
            Verdict::Veto => "seems to name those who are not wanted",
            Verdict::Option => "looks like an option's ranks or scores",
            Verdict::Count => "has whole numbers",
            _ => "seems to name options",
        };
        let doubt = format!("the column {title} {looks}, and the reading has no place for it");
        let among = |columns: &[usize]| {
            let at = columns.iter().take_while(|&&it| it < column).count();
            [&columns[..at], &[column], &columns[at..]].concat()
        };
        let mut answers = Vec::from_iter(match (verdict, &self.shape) {
            (Verdict::Choice, Shape::Choices(columns)) => {
                Some(("is one more choice", Role::Choices, among(columns)))
            }
            (Verdict::Option, Shape::Grid { columns, role }) => {
                Some(("is an option", *role, among(columns)))
            }
            (Verdict::Count, _) => Some(("is how many each takes", Role::Capacity, vec![column])),
            _ => None,
        });
        if matches!(verdict, Verdict::Choice | Verdict::Veto) {
            answers.push(("names those who are not wanted", Role::Veto, vec![column]));
        }
        // One answer settles all the columns of a form's question.
        let question = labels::apparent(table, column).question;
        let is_alike = |&it: &usize| {
            it == column || !question.is_empty() && labels::apparent(table, it).question == question
        };
        answers.push((
            "is about something else",
            Role::Ignore,
            table.free().filter(is_alike).collect(),
        ));
        table.ask_about(column, Question::Preferences(table.id), &doubt, answers)
    }

    /// Asks about an option such as "No workshop", which may be no place.
    pub(super) fn check_for_a_cutoff(&self) -> Result<(), Error> {
        let TableProfile { table, settings, values, .. } = self.profile;
        let is_doubtful = |name: &&str| {
            Words::of(name).refuses()
                && !values.is_unacceptable(name)
                && !settings.is_cutoff(name)
                && !settings.aliases.has(name)
        };
        let doubtful = self.partners.names.iter().find(is_doubtful);
        let Some(name) = doubtful.filter(|_| self.is_blind() && !table.is_stated_in_full) else {
            return Ok(());
        };
        let doubt = format!("{} may be a place, or mark where a list ends", quoted(name));
        let error = Error::ask(Question::Oddity, doubt)
            .or_if("each list ends there", [Statement::Cutoff(name.to_owned())])
            .or_if("it is a place", [Statement::Alias(name.to_owned(), name.to_owned())]);
        Err(table.grid.blame(error))
    }
}
