//! The question which columns hold the preferences, with an answer for each candidate.

use market_files::phrases::{count, quoted, some};
use market_files::statement::Role;
use market_files::{Error, Question, message};

use super::candidate::{Candidate, Form};
use super::profile::TableProfile;
use crate::labels;
use crate::settings::Layout;
use crate::vocabulary::VETO;

impl TableProfile<'_> {
    pub(super) fn ask_for_preferences(&self, candidates: &[Candidate]) -> Error {
        let (table, question) = (self.table, Question::Preferences(self.table.id));
        let has = |layout| candidates.iter().any(|it| it.form.has_layout(layout));
        let named = Vec::from_iter(
            table.free().filter(|&it| !self.holds_values(it) && self.holds_partners(it)),
        );
        let mut error = match candidates {
            [] => {
                let what = self.forced().map_or("preferences".to_owned(), |it| it.to_string());
                let headings = some((0..table.width()).map(|column| table.title(column)));
                Error::invalid(format!("found no {what} under the headings {headings}"))
                    .asking(question)
            }
            [first, ..] if first.is_strong() => {
                Error::ask(question, "it can be read in more than one way")
            }
            _ if named.len() > 1 => Error::ask(
                question,
                format!(
                    "the columns {} hold names, and their headings do not say which are choices, or in which order",
                    some(named.iter().map(|&column| table.title(column)))
                ),
            ),
            _ => Error::ask(question, "nothing says which columns hold the preferences"),
        };
        if candidates.iter().any(|it| self.ranks_its_own_rows(&it.form)) {
            error = error.advise(message![
                "if both sides answered this form, give it as `right` too, and state each side's grid"
            ]);
        } else if has(Layout::Lists)
            && has(Layout::Ranks)
            && self.preferred().is_none()
            && table.has_header()
            && candidates.len() == 2
        {
            error = error.advise(message!["use `layout=lists`, `layout=ranks` or `layout=scores`"]);
        }
        error =
            candidates.iter().fold(error, |error, candidate| self.offer(error, &candidate.form));
        let veto = table.free().find(|&it| table.words(it).has(VETO) && !self.holds_values(it));
        if let Some(column) = veto.filter(|_| candidates.is_empty()) {
            let case = message!["it names places that are not wanted, with `left-unlisted=last`"];
            error = error.or_if(case, table.state(Role::Veto, &[column]));
        }
        table.grid.blame(error)
    }

    fn ranks_its_own_rows(&self, form: &Form) -> bool {
        let Form::Grid(columns) = form else { return false };
        let label = labels::apparent(self.table, columns[0]);
        !label.question.is_empty() && self.table.names(Role::Name).any(|name| name == label.option)
    }

    /// Some columns, as an answer names them.
    fn span(&self, columns: &[usize]) -> String {
        match *columns {
            [first, .., last] => {
                format!("{} to {}", self.table.title(first), self.table.title(last))
            }
            _ => some(columns.iter().map(|&column| self.table.title(column))),
        }
    }

    /// Adds the answers that state a form.
    pub(super) fn offer(&self, error: Error, form: &Form) -> Error {
        let table = self.table;
        match form {
            Form::Choices(columns) => self.offer_choices(error, columns),
            Form::Ranking(column) => error.or_to(
                format!("read each cell of {} as a ranking", table.title(*column)),
                table.state(Role::Ranking, &[*column]),
            ),
            Form::Grid(columns) => {
                let what = match labels::apparent(table, columns[0]).question {
                    "" => format!("{} from {}", count(columns.len(), "option"), self.span(columns)),
                    question => quoted(question),
                };
                self.offer_directions(error, &what, columns, &[])
            }
            Form::Pairs { partner, ranks } => {
                let pairs = format!("a row for each pair with {}", table.title(*partner));
                let stated = table.state(Role::Partner, &[*partner]);
                match ranks[..] {
                    [] => {
                        let unread = table.state(Role::Ignore, &self.unheaded_ranks(*partner));
                        error.or_to(
                            format!("read {pairs}, with the best in the first row"),
                            [stated, unread].concat(),
                        )
                    }
                    [only] if !self.is_rank_heading(only) => self.offer_directions(
                        error,
                        &format!("{pairs}, by {}", table.title(only)),
                        ranks,
                        &[*partner],
                    ),
                    _ => error.or_to(format!("read {pairs}"), stated),
                }
            }
        }
    }

    fn offer_choices(&self, error: Error, columns: &[usize]) -> Error {
        let (table, stated) = (self.table, self.table.state(Role::Choices, columns));
        let (&last, others) = columns.split_last().unwrap_or((&0, &[]));
        if others.is_empty() && self.has_lists(last) {
            return error.or_to(
                format!("read the names in each cell of {} as tied", table.title(last)),
                stated,
            );
        }
        let error = error.or_to(format!("read the choices in {}", self.span(columns)), stated);
        let may_be_a_veto = !others.is_empty()
            && !table.heading(last).is_empty()
            && table.words(last).numbered().is_none()
            && self.holds_partners(last);
        match may_be_a_veto {
            true => error.or_if(
                format!("{} names those who are not wanted", table.title(last)),
                [table.state(Role::Choices, others), table.state(Role::Veto, &[last])].concat(),
            ),
            false => error,
        }
    }

    /// Offers each end of a scale as the best, unless the table says which it is.
    fn offer_directions(
        &self,
        error: Error,
        what: &str,
        columns: &[usize],
        partner: &[usize],
    ) -> Error {
        let table = self.table;
        let ways = match self.direction(columns) {
            Some(role) if !self.holds_values(columns[0]) => {
                vec![(role, "words say how much each is wanted")]
            }
            Some(Role::Ranks) => vec![(Role::Ranks, "1 is best")],
            Some(role)
                if self.heading_says(columns).is_some()
                    || self.numbers(columns).concat().iter().all(|&it| it <= 1.0) =>
            {
                vec![(role, "higher is better")]
            }
            _ => self.directions(columns).into(),
        };
        ways.into_iter().fold(error, |error, (role, meaning)| {
            let statements = [table.state(Role::Partner, partner), table.state(role, columns)];
            error.or_to(format!("read {what}, where {meaning}"), statements.concat())
        })
    }
}
