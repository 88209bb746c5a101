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
        let table = self.table;
        let has = |layout| candidates.iter().any(|it| it.form.has_layout(layout));
        let named = Vec::from_iter(
            table.free().filter(|&it| !self.holds_values(it) && self.holds_partners(it)),
        );
        let titles = |columns: &[usize]| some(columns.iter().map(|&column| table.title(column)));
        let doubt = match candidates.first() {
            None => {
                let what = self.forced().map_or("preferences".to_owned(), |it| it.to_string());
                let all = Vec::from_iter(0..table.width());
                format!("found no {what} under the headings {}", titles(&all))
            }
            Some(first) if first.is_strong() => "it can be read in more than one way".to_owned(),
            _ if named.len() > 1 => {
                format!("nothing says which of {} are choices, or in which order", titles(&named))
            }
            _ => "nothing says which columns hold the preferences".to_owned(),
        };
        let mut error = table.ask(Question::Preferences, &doubt);
        if candidates.iter().any(|it| self.ranks_its_own_rows(&it.form)) {
            error = error.advise(message![
                "if both sides answered this form, give it as `right` too, and state each side's grid"
            ]);
        } else if has(Layout::Lists) && has(Layout::Ranks) && candidates.len() == 2 {
            error = error.advise(message!["use `layout=lists`, `layout=ranks` or `layout=scores`"]);
        }
        error =
            candidates.iter().fold(error, |error, candidate| self.offer(error, &candidate.form));
        let veto = table.free().find(|&it| table.words(it).has(VETO) && !self.holds_values(it));
        if let Some(column) = veto.filter(|_| candidates.is_empty()) {
            let case = message!["it names places that are not wanted, with `left-unlisted=last`"];
            error = error.or_if(case, table.state(Role::Veto, &[column]));
        }
        error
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
    fn offer(&self, error: Error, form: &Form) -> Error {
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
            Form::Pairs { partner, ranks } => self.offer_pairs(error, *partner, ranks),
        }
    }

    fn offer_pairs(&self, error: Error, partner: usize, ranks: &[usize]) -> Error {
        let (table, stated) = (self.table, self.table.state(Role::Partner, &[partner]));
        let pairs = format!("a row for each pair with {}", table.title(partner));
        match *ranks {
            [] => {
                let unread = table.state(Role::Ignore, &self.unheaded_ranks(partner));
                error.or_to(format!("read {pairs}, best row first"), [stated, unread].concat())
            }
            [only] => {
                let what = format!("{pairs}, by {}", table.title(only));
                self.offer_directions(error, &what, ranks, &[partner])
            }
            _ => error.or_to(format!("read {pairs}"), stated),
        }
    }

    /// The question which one of these columns ranks the pairs.
    pub(super) fn ask_for_ranks(&self, partner: usize, columns: &[usize]) -> Error {
        let error = self.table.ask(Question::Preferences, "nothing says what ranks the pairs");
        let ways = columns.chunks(1).chain([&[][..]]);
        ways.fold(error, |error, ranks| self.offer_pairs(error, partner, ranks))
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
        let is_said = self.heading_says(columns).is_some();
        let are_ticks = || self.numbers(columns).concat().iter().all(|&it| it <= 1.0);
        let ways = match self.direction(columns) {
            Some(role) if !self.holds_values(columns[0]) => vec![(role, "words give the order")],
            Some(Role::Ranks) => vec![(Role::Ranks, "1 is best")],
            Some(role) if is_said || are_ticks() => vec![(role, "higher is better")],
            _ => self.directions(columns).into(),
        };
        ways.into_iter().fold(error, |error, (role, meaning)| {
            let statements = [table.state(Role::Partner, partner), table.state(role, columns)];
            error.or_to(format!("read {what}, where {meaning}"), statements.concat())
        })
    }
}
