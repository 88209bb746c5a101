//! Taking the one candidate that has strong evidence, or else asking.

use std::cmp::Reverse;

use market_files::statement::Role;
use market_files::{Error, Question};

use super::candidate::{Candidate, Evidence, Form};
use super::names;
use super::pairs::repeats_often;
use super::profile::{Content, TableProfile};
use crate::labels;
use crate::sampling::COLUMNS;
use crate::table::{NUMBERS_OF_PAIRS, Table};
use crate::values::whole;
use crate::vocabulary::{CHOICE, Words};

/// The roles that detection has settled on.
#[derive(Default)]
pub(super) struct Found {
    pub(super) roles: Vec<(Role, Vec<usize>)>,
    /// Whether the roles give the names afresh, since the partners were taken for them.
    pub(super) is_reversed: bool,
    /// The columns of the strong candidates that lost to the user's layout.
    pub(super) excused: Vec<usize>,
}

impl Found {
    fn of_single_columns(roles: impl IntoIterator<Item = (Role, usize)>) -> Self {
        let roles = roles.into_iter().map(|(role, column)| (role, vec![column]));
        Self { roles: roles.collect(), ..Self::default() }
    }
}

impl TableProfile<'_> {
    /// Finds the other half of a table of pairs that is stated in part.
    pub(super) fn complete_pairs(&self) -> Result<Found, Error> {
        let (table, free) = (self.table, Vec::from_iter(self.table.free()));
        let values = Vec::from_iter(NUMBERS_OF_PAIRS.iter().flat_map(|&role| table.columns(role)));
        let keys = [Role::Name, Role::Partner].map(|role| table.column(role));
        match (keys[1], &values[..]) {
            (Some(partner), []) if table.column(Role::Choices).is_none() => {
                let (ranks, unread) = (self.rank_columns(&free), self.unheaded_ranks(partner));
                if ranks.is_empty() && !unread.is_empty() {
                    return Err(self.ask_for_ranks(partner, &unread));
                }
                Ok(Found::of_single_columns(self.rank_roles(&ranks, keys)?))
            }
            (None, &[only]) if self.is_only_of_a_pair(only) || repeats_often(table) => {
                let partner =
                    self.pairs(&free).first().map(|it| (Role::Partner, it.form.columns()[0]));
                Ok(Found::of_single_columns(partner))
            }
            _ => Ok(Found::default()),
        }
    }

    /// Every reading that the cells and any fixed layout allow, with the strongest first.
    pub(super) fn candidates(&self) -> Vec<Candidate> {
        let fits = |it: &Candidate| self.forced().is_none_or(|layout| it.form.has_layout(layout));
        let mut all = self.counted_choices();
        all.retain(fits);

        // Counted choices can be nothing else, unless their headings may be the names of places. A long list has many.
        let mut is_open = vec![true; self.table.width()];
        for column in all.iter().flat_map(|it| it.form.columns()) {
            let is_text = self.content(column) == Content::Text;
            let option = labels::apparent(self.table, column).option;
            let is_a_position = Words::of(option).has(CHOICE)
                || self.table.words(column).has(CHOICE) && whole(option).is_some();
            is_open[column] = !is_text && !is_a_position;
        }
        let open = Vec::from_iter(self.table.free().filter(|&column| is_open[column]));

        all.extend(self.grids(&open));
        all.extend(self.headed_lists(&open));
        all.retain(fits);
        // Beside a plain reading, a stray column of partners or of numbers is no table of its own.
        for more in [Self::pairs, Self::named_lists, Self::texts] {
            let is_settled = all.iter().any(|it| it.evidence >= self.best_evidence());
            let mut found = more(self, &open);
            found.iter_mut().filter(|_| is_settled).for_each(|it| it.evidence = Evidence::Possible);
            all.extend(found.into_iter().filter(fits));
        }
        all.sort_by_key(|candidate| Reverse(candidate.evidence));
        let mut distinct: Vec<Candidate> = Vec::new();
        for candidate in all.into_iter().take(COLUMNS) {
            if distinct.iter().all(|it| it.form != candidate.form) {
                distinct.push(candidate);
            }
        }
        distinct
    }

    fn best_evidence(&self) -> Evidence {
        Evidence::of(!self.partners.is_empty(), true)
    }

    pub(super) fn detect(&self, left: Option<&Table>) -> Result<Found, Error> {
        let candidates = self.candidates();
        if let Some(likeliest) = candidates.first() {
            names::check_against(self, &likeliest.form)?;
        }
        candidates
            .iter()
            .filter(|it| it.evidence == candidates[0].evidence)
            .try_for_each(|it| self.check_for_a_limit(&it.form))?;

        let strongest = candidates.iter().filter(|it| it.evidence == candidates[0].evidence);
        let has_layout =
            |it: &&Candidate| self.preferred().is_some_and(|layout| it.form.has_layout(layout));
        let (wanted, others): (Vec<_>, Vec<_>) = strongest.partition(has_layout);
        let chosen = match (&wanted[..], &others[..]) {
            ([only], _) => only,
            ([], [only]) if only.is_strong() || self.lacks_only_a_direction(&only.form) => only,
            ([], []) if self.table.is_stated(Role::Veto) => return Ok(Found::default()),
            _ => return Err(self.ask_for_preferences(&candidates)),
        };
        let mut found = self.roles_of(chosen, left)?;
        found.excused =
            others.iter().filter(|it| it.is_strong()).flat_map(|it| it.form.columns()).collect();
        Ok(found)
    }

    /// The question which end of a grid's scale is best names its columns too, so it settles both.
    fn lacks_only_a_direction(&self, form: &Form) -> bool {
        matches!(form, Form::Grid(columns) if self.direction(columns).is_none())
    }

    /// Asks about a column such as "Max reviews", among options that no table declares.
    pub(super) fn check_for_a_limit(&self, form: &Form) -> Result<(), Error> {
        let (table, Form::Grid(columns)) = (self.table, form) else { return Ok(()) };
        let is_a_limit =
            |&&it: &&usize| table.words(it).counts_something() && self.known_label(it).is_none();
        let Some(&column) = columns.iter().find(is_a_limit) else { return Ok(()) };
        let doubt = format!("the column {} is not headed like a place", table.title(column));
        let answers = [
            ("is how many places each takes", Role::Capacity, vec![column]),
            ("is about something else", Role::Ignore, vec![column]),
        ];
        Err(table.ask_about(column, Question::Meaning(Vec::new()), &doubt, answers))
    }

    fn roles_of(&self, chosen: &Candidate, left: Option<&Table>) -> Result<Found, Error> {
        let table = self.table;
        let only = |role, columns: &[usize]| Found {
            roles: vec![(role, columns.to_vec())],
            ..Found::default()
        };
        let (partner, ranks) = match &chosen.form {
            Form::Choices(columns) => return Ok(only(Role::Choices, columns)),
            Form::Ranking(column) => return Ok(only(Role::Ranking, &[*column])),
            Form::Grid(columns) => {
                return Ok(only(
                    self.direction_or_ask(columns, |role| table.state(role, columns))?,
                    columns,
                ));
            }
            Form::Pairs { partner, ranks } => (*partner, ranks),
        };
        if left.is_none() && chosen.evidence < Evidence::Names {
            self.check_sides(partner)?;
        }
        let is_reversed =
            self.is_reversed(partner, left) && table.peek(Role::Name, self.settings).is_empty();
        let mut keys = [table.column(Role::Name), Some(partner)];
        if is_reversed {
            keys.reverse();
        }
        let names = keys[0].filter(|_| is_reversed).map(|column| (Role::Name, column));
        let roles = names.into_iter().chain(keys[1].map(|column| (Role::Partner, column)));
        Ok(Found {
            is_reversed,
            ..Found::of_single_columns(roles.chain(self.rank_roles(ranks, keys)?))
        })
    }
}
