//! Gathering the proposals for a table's preferences, and taking the one that survives.

use std::collections::{BTreeSet, HashSet};

use market_files::phrases::some;
use market_files::statement::Role;
use market_files::{Error, message};

use super::proposal::{self, Evidence, Form, Proposal};
use crate::labels;
use crate::profile::TableProfile;
use crate::sampling::COLUMNS;
use crate::settings::Layout;
use crate::table::{NUMBERS_OF_PAIRS, Table};
use crate::vocabulary::{COST, RANK, SCORE, VETO};

/// The roles that detection has settled on.
#[derive(Default)]
pub(super) struct Found {
    pub(super) roles: Vec<(Role, Vec<usize>)>,
    /// Whether the roles give the names afresh, since the partners were taken for them.
    pub(super) is_reversed: bool,
    /// The columns of the readings that lost to the user's layout.
    pub(super) excused: Vec<usize>,
    /// The questions of the grids that were not taken.
    pub(super) ignored: Vec<String>,
}

impl TableProfile<'_> {
    /// Finds the other half of a table of pairs that is stated in part.
    pub(super) fn complete_pairs(&self) -> Result<Found, Error> {
        let table = self.table;
        let values = Vec::from_iter(NUMBERS_OF_PAIRS.iter().flat_map(|&role| table.columns(role)));
        let keys = [Role::Name, Role::Partner].map(|role| table.column(role));
        let mut roles = Vec::new();
        if keys[1].is_some() && values.is_empty() && table.column(Role::Choices).is_none() {
            roles = self.rank_roles(&self.rank_columns(), keys)?;
        }
        let is_of_a_pair = |&column: &usize| table.words(column).is_only(&[RANK, SCORE, COST]);
        if keys[1].is_none()
            && values.len() == 1
            && is_of_a_pair(&values[0])
            && self.known_label(values[0]).is_none()
        {
            roles.extend(
                self.partner_column(&self.rank_columns()).map(|column| (Role::Partner, column)),
            );
        }
        Ok(Found {
            roles: roles.into_iter().map(|(role, column)| (role, vec![column])).collect(),
            ..Found::default()
        })
    }

    /// Without headings, the lists are all the other columns, unless the first are unlike the rest.
    fn without_headings(&self) -> Vec<Proposal> {
        let (table, free) = (self.table, Vec::from_iter(self.table.free()));
        let numbers = Vec::from_iter(table.free().filter(|&column| self.holds_values(column)));
        let is_named = free.first().is_some_and(|&column| self.holds_partners(column));
        match self.preferred() {
            _ if self.forced() == Some(Layout::Pairs) => return Vec::from_iter(self.pairs()),
            Some(Layout::Ranks | Layout::Scores) if !is_named && !numbers.is_empty() => {
                return vec![Form::Grid { question: String::new(), columns: numbers }.into()];
            }
            _ => {}
        }
        let is_of_the_lists = |&column: &usize| match self.partners.is_empty() {
            true => {
                let own = HashSet::<_>::from_iter(table.sample(column));
                let mut others = free.iter().take(COLUMNS).filter(|&&other| other != column);
                others.any(|&other| table.sample(other).any(|cell| own.contains(cell)))
            }
            false => self.names_in(column).any(|name| self.partners.knows(name)),
        };
        let start = free.iter().take(COLUMNS).position(is_of_the_lists).unwrap_or(0);
        let evidence = Evidence { names: is_named, ..Evidence::default() };
        let starts = BTreeSet::from([0, start]).into_iter().rev();
        starts.map(|at| Proposal { form: Form::Choices(free[at..].to_vec()), evidence }).collect()
    }

    fn proposals(&self) -> Vec<Proposal> {
        let table = self.table;
        if !table.has_header() {
            return self.without_headings();
        }
        let mut proposals = self.counted_choices();
        // Counted columns of text can be nothing else, and a long list has many.
        let mut is_open = vec![true; table.width()];
        let of_text = proposals.iter().filter(|proposal| {
            proposal.evidence.cells && self.forced().is_none_or(|forced| forced == Layout::Lists)
        });
        of_text
            .flat_map(|proposal| proposal.form.columns())
            .for_each(|column| is_open[column] = false);
        let free = Vec::from_iter(table.free().filter(|&column| is_open[column]));
        proposals.extend(self.grids(&free));
        proposals.extend(self.uncounted_lists(&free));
        proposals.extend(self.pairs());
        proposals
            .retain(|proposal| self.forced().is_none_or(|forced| proposal.form.has_layout(forced)));
        let everything =
            Vec::from_iter(table.free().filter(|&column| !table.words(column).is_aside()));
        if proposals.is_empty()
            && (self.preferred() == Some(Layout::Lists) && !everything.is_empty()
                || table.is_stated(Role::Veto))
        {
            let columns = if table.is_stated(Role::Veto) { Vec::new() } else { everything };
            proposals.push(Form::Choices(columns).into());
        }
        proposals
    }

    pub(super) fn detect(&self, left: Option<&Table>) -> Result<Found, Error> {
        let proposals = self.proposals();
        let (mut survivors, mut found) = (proposal::survivors(&proposals), Found::default());
        if let Some(layout) = self.preferred() {
            let (fitting, others): (Vec<_>, Vec<_>) =
                survivors.iter().partition(|proposal| proposal.form.has_layout(layout));
            if !fitting.is_empty() {
                found.excused = others
                    .iter()
                    .flat_map(|proposal: &&Proposal| proposal.form.columns())
                    .collect();
                survivors = fitting;
            }
        }
        let [chosen] = survivors[..] else { return Err(self.undecided(&survivors)) };
        let taken = chosen.form.columns();
        for proposal in &proposals {
            match &proposal.form {
                Form::Grid { question, columns }
                    if !question.is_empty() && !taken.contains(&columns[0]) =>
                {
                    found.ignored.push(question.clone())
                }
                _ => {}
            }
        }
        match &chosen.form {
            Form::Choices(columns) => {
                self.check_order(columns)?;
                found.roles.push((Role::Choices, columns.clone()));
            }
            Form::Ranking(column) => found.roles.push((Role::Ranking, vec![*column])),
            Form::Grid { .. } => {
                let extents = self.grid_extents(chosen);
                let [columns] = &extents[..] else {
                    let sure =
                        |column: &usize| extents.iter().all(|extent| extent.contains(column));
                    let doubtful = BTreeSet::from_iter(
                        extents.iter().flatten().filter(|column| !sure(column)),
                    );
                    let titles = some(doubtful.into_iter().map(|&column| self.table.title(column)));
                    let error = Error::ambiguous(format!(
                        "no other table names the options, and {titles} may be among them or not"
                    ));
                    return Err(self.table.grid.blame(self.offer(error, chosen)));
                };
                let role = self.direction(columns, |role| self.table.state(role, columns))?;
                found.roles.push((role, columns.clone()));
            }
            Form::Pairs { partner, ranks } => {
                let mut keys = [self.table.column(Role::Name), Some(*partner)];
                found.is_reversed = self.is_reversed(*partner, left)
                    && self.table.peek(Role::Name, self.settings).is_empty();
                if left.is_none() && !chosen.evidence.names {
                    self.check_sides(*partner)?;
                }
                if found.is_reversed {
                    keys.reverse();
                }
                let roles = [Role::Name, Role::Partner]
                    .into_iter()
                    .zip(keys)
                    .filter_map(|(role, column)| Some((role, column?)));
                let roles = roles
                    .skip(usize::from(!found.is_reversed && keys[0].is_some()))
                    .chain(self.rank_roles(ranks, keys)?);
                found.roles.extend(roles.map(|(role, column)| (role, vec![column])));
            }
        }
        Ok(found)
    }

    pub(super) fn grid_extents(&self, proposal: &Proposal) -> Vec<Vec<usize>> {
        match &proposal.form {
            Form::Grid { question, columns } if question.is_empty() && !proposal.evidence.names => {
                self.extents(columns)
            }
            form => vec![form.columns()],
        }
    }

    fn ranks_its_own_rows(&self, form: &Form) -> bool {
        let option = labels::apparent(self.table, form.columns()[0]).option;
        self.table.names(Role::Name).any(|name| name == option)
    }

    /// The error for no survivor, or for several.
    fn undecided(&self, survivors: &[&Proposal]) -> Error {
        let table = self.table;
        if survivors.is_empty() {
            let what = self.forced().map_or("preferences".to_owned(), |layout| layout.to_string());
            let headings = some((0..table.width()).map(|column| table.title(column)));
            let mut error =
                Error::invalid(format!("found no {what} under the headings {headings}"))
                    .advise(message!["give the columns their roles with `column`"]);
            let has_numbers = |&column: &usize| {
                self.holds_values(column)
                    && !table.words(column).is_tools_own()
                    && !self.is_plainly_a_fact(column)
            };
            let (numbers, texts) = (
                table.free().filter(has_numbers),
                table.free().filter(|&it| self.may_name_places(it)),
            );
            let grid = Form::Grid { question: String::new(), columns: numbers.collect() };
            for form in [Form::Choices(texts.collect()), grid]
                .into_iter()
                .filter(|it| !it.columns().is_empty())
            {
                error = self.offer(error, &form.into());
            }
            if let Some(column) =
                table.free().find(|&it| table.words(it).has(VETO) && !self.holds_values(it))
            {
                error = error.or_if(
                    message!["it names places that are not wanted, with `left-unlisted=last`"],
                    table.state(Role::Veto, &[column]),
                );
            }
            if !table.words(0).says_what_it_is() {
                error = error.or_if("the first row is data", [table.state_header(0)]);
            }
            return table.grid.blame(error);
        }
        let has = |layout| survivors.iter().any(|proposal| proposal.form.has_layout(layout));
        let several = Error::ambiguous("it can be read in more than one way");
        let doubt = match (has(Layout::Lists), has(Layout::Ranks)) {
            (true, true) => several.advise(message![
                "use `layout=lists`, `layout=ranks` or `layout=scores`, ",
                "or give the columns their roles with `column`"
            ]),
            (false, true) if survivors.iter().any(|it| self.ranks_its_own_rows(&it.form)) => {
                Error::ambiguous("it has several grids, and one is about those who answered").advise(message![
                    "if both sides answered this form, give it as `right` too, and state each side's grid"
                ])
            }
            (false, true) if !has(Layout::Pairs) => Error::ambiguous("it has several grids")
                .advise("say which one holds the preferences"),
            _ => several.advise(message!["give the columns their roles with `column`"]),
        };
        table.grid.blame(
            survivors.iter().take(8).fold(doubt, |error, proposal| self.offer(error, proposal)),
        )
    }
}
